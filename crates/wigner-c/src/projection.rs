//! Projection onto good angular momentum.

use std::borrow::Cow;
use std::ffi::c_int;

use wigner_big_d::internal::element_count;
use wigner_big_d::{AxialProjector, Coefficient, Error, Nodes, Scratch, Spin, Symmetry, TriaxialProjector};

use crate::arrangement::{Ladder, transpose};
use crate::buffers::{OutputBuffer, input, optional, present};
use crate::handle::{Handle, create, open};
use crate::options::wigner_options;
use crate::status::{Outcome, guard, no_such};
use crate::values::{half, spin};
use crate::wigner_complex;

type wigner_axial = Handle;
type wigner_triaxial = Handle;

/// No symmetry.
pub const WIGNER_SYMMETRY_NONE: i32 = 0;
/// Half turns about x, y and z leave the states alone, as for even-even nuclei.
pub const WIGNER_SYMMETRY_D2: i32 = 1;

/// For `twice_highest_spin` on your own mesh: ask only for enough points, and not for exactness.
pub const WIGNER_NO_HIGHEST_SPIN: i32 = -1;

/// One axis of your own mesh.
#[repr(C)]
pub struct wigner_nodes {
    /// The angles.
    pub angles: *const f64,
    /// Their weights, which in theta are for sin(theta) d theta. NULL suits equal steps in phi and psi,
    /// and gives theta the most exact weights, such as Gauss-Legendre's for its nodes.
    pub weights: *const f64,
    /// The length of both.
    pub length: usize,
}

struct Triaxial(TriaxialProjector<f64>, wigner_options);

fn symmetry_of(symmetry: i32) -> Outcome<Symmetry> {
    match symmetry {
        WIGNER_SYMMETRY_NONE => Ok(Symmetry::None),
        WIGNER_SYMMETRY_D2 => Ok(Symmetry::D2),
        other => no_such("symmetry", other, "WIGNER_SYMMETRY"),
    }
}

fn highest(twice: i32) -> Outcome<Option<Spin>> {
    Ok((twice != WIGNER_NO_HIGHEST_SPIN).then(|| spin(twice)).transpose()?)
}

unsafe fn nodes<'a>(name: &str, axis: Option<&wigner_nodes>) -> Outcome<Nodes<'a, f64>> {
    let axis = present(name, axis)?;
    unsafe {
        Ok(Nodes::new(input(name, axis.angles, axis.length)?, optional(name, axis.weights, axis.length)?))
    }
}

/// The values and the share of a projection.
struct Kernels<'a, E: Clone> {
    values: Cow<'a, [E]>,
    share: Option<Cow<'a, [usize]>>,
    count: usize,
}

unsafe fn kernels<'a, E: Clone, R>(
    parts: &OutputBuffer<R>,
    values: (*const E, usize),
    count: usize,
    share: (*const usize, usize),
) -> Outcome<Kernels<'a, E>> {
    let share = (!share.0.is_null() || share.1 > 0)
        .then(|| unsafe { parts.input("share", share.0, share.1) })
        .transpose()?;
    Ok(Kernels { values: unsafe { parts.input("values", values.0, values.1) }?, share, count })
}

fn axial<E: Coefficient<f64>>(
    projector: &AxialProjector<f64>,
    kernels: Kernels<E>,
    parts: OutputBuffer<E>,
) -> Outcome {
    let parts = parts.first(element_count([kernels.count, projector.spins().len()]))?;
    Ok(projector.project_into(&kernels.values, kernels.share.as_deref(), parts, &mut Scratch::new())?)
}

fn triaxial<E: Coefficient<f64>>(
    Triaxial(projector, options): &Triaxial,
    kernels: Kernels<E>,
    parts: OutputBuffer<wigner_complex>,
) -> Outcome {
    let ladder = Ladder::new(projector.spin(), options);
    ladder.write(kernels.count, parts.first(ladder.size() * kernels.count as u128)?, |joined| {
        projector.project_into(&kernels.values, kernels.share.as_deref(), joined, &mut Scratch::new())?;
        if options.column_major != 0 {
            ladder.matrices(joined).for_each(|(j, matrix)| transpose(j.dimension(), matrix));
        }
        Ok(())
    })
}

/// A projector for axial states, which gives (j + 1/2) times the integral of d^j_mk K sin(theta) for each j
/// from max(|m|, |k|) to j_max. Its mesh is exact for states with no spin above the highest.
#[unsafe(no_mangle)]
pub extern "C" fn wigner_axial_new(
    twice_j_max: i32,
    twice_highest_spin: i32,
    twice_m: i32,
    twice_k: i32,
    symmetry: i32,
    options: Option<&wigner_options>,
    projector: Option<&mut *mut wigner_axial>,
) -> c_int {
    guard(|| {
        create(projector, || {
            let j_max = spin(twice_j_max)?;
            let highest = spin(twice_highest_spin)?;
            let options = &wigner_options::read(options).library()?;
            Ok(AxialProjector::<f64>::with_symmetry(
                j_max,
                highest,
                half(twice_m)?,
                half(twice_k)?,
                symmetry_of(symmetry)?,
                options,
            )?)
        })
    })
}

/// The same on your own mesh, which must be exact for the highest spin unless that is WIGNER_NO_HIGHEST_SPIN.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wigner_axial_on_mesh(
    twice_j_max: i32,
    twice_highest_spin: i32,
    twice_m: i32,
    twice_k: i32,
    theta: Option<&wigner_nodes>,
    symmetry: i32,
    options: Option<&wigner_options>,
    projector: Option<&mut *mut wigner_axial>,
) -> c_int {
    guard(|| {
        create(projector, || {
            let j_max = spin(twice_j_max)?;
            let theta = unsafe { nodes("theta", theta) }?;
            let options = &wigner_options::read(options).library()?;
            Ok(AxialProjector::on_mesh(
                j_max,
                highest(twice_highest_spin)?,
                half(twice_m)?,
                half(twice_k)?,
                theta,
                symmetry_of(symmetry)?,
                options,
            )?)
        })
    })
}

/// Frees a handle.
#[unsafe(no_mangle)]
pub extern "C" fn wigner_axial_free(axial: Option<Box<wigner_axial>>) {
    drop(axial);
}

/// The number of angles at which the kernel is needed, and of spins in a result.
#[unsafe(no_mangle)]
pub extern "C" fn wigner_axial_shape(
    projector: Option<&wigner_axial>,
    points: Option<&mut usize>,
    spins: Option<&mut usize>,
) -> c_int {
    guard(|| {
        let projector = open::<AxialProjector<f64>>("projector", projector)?;
        let points = present("points", points)?;
        *present("spins", spins)? = projector.spins().len();
        *points = projector.theta().len();
        Ok(())
    })
}

/// The angles at which the kernel is needed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wigner_axial_points(
    projector: Option<&wigner_axial>,
    points: *mut f64,
    points_length: usize,
) -> c_int {
    guard(|| {
        OutputBuffer::fill_all([(
            unsafe { OutputBuffer::new("points", points, points_length) },
            open::<AxialProjector<f64>>("projector", projector)?.theta(),
        )])
    })
}

/// Projects kernels that stand one after another, each with a value for each point.
///
/// Unless `share` is NULL, the values are those of the points with these numbers alone, counted from 0.
/// The parts from shares that cover the mesh add up to the whole.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wigner_axial_project(
    projector: Option<&wigner_axial>,
    values: *const wigner_complex,
    values_length: usize,
    kernel_count: usize,
    share: *const usize,
    share_length: usize,
    parts: *mut wigner_complex,
    parts_length: usize,
) -> c_int {
    guard(|| unsafe {
        let parts = OutputBuffer::new("parts", parts, parts_length);
        axial(
            open("projector", projector)?,
            kernels(&parts, (values, values_length), kernel_count, (share, share_length))?,
            parts,
        )
    })
}

/// The same for real kernels.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wigner_axial_project_real(
    projector: Option<&wigner_axial>,
    values: *const f64,
    values_length: usize,
    kernel_count: usize,
    share: *const usize,
    share_length: usize,
    parts: *mut f64,
    parts_length: usize,
) -> c_int {
    guard(|| unsafe {
        let parts = OutputBuffer::new("parts", parts, parts_length);
        axial(
            open("projector", projector)?,
            kernels(&parts, (values, values_length), kernel_count, (share, share_length))?,
            parts,
        )
    })
}

/// A projector that gives (2j + 1) / (8 pi^2) times the integral of conj(D^j_mk) K over all rotations: a
/// matrix for each spin up to j_max. Its mesh is exact for states with no spin above the highest.
#[unsafe(no_mangle)]
pub extern "C" fn wigner_triaxial_new(
    twice_j_max: i32,
    twice_highest_spin: i32,
    symmetry: i32,
    options: Option<&wigner_options>,
    projector: Option<&mut *mut wigner_triaxial>,
) -> c_int {
    guard(|| {
        create(projector, || {
            let j_max = spin(twice_j_max)?;
            let highest = spin(twice_highest_spin)?;
            let options = wigner_options::read(options);
            Ok(Triaxial(
                TriaxialProjector::with_symmetry(
                    j_max,
                    highest,
                    symmetry_of(symmetry)?,
                    &options.library()?,
                )?,
                options,
            ))
        })
    })
}

/// The same on your own product mesh. Phi and psi fill 2 pi. With WIGNER_SYMMETRY_D2 they may fill pi, and
/// two of the three angles may stop at pi/2.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wigner_triaxial_on_mesh(
    twice_j_max: i32,
    twice_highest_spin: i32,
    phi: Option<&wigner_nodes>,
    theta: Option<&wigner_nodes>,
    psi: Option<&wigner_nodes>,
    symmetry: i32,
    options: Option<&wigner_options>,
    projector: Option<&mut *mut wigner_triaxial>,
) -> c_int {
    guard(|| {
        create(projector, || {
            let j_max = spin(twice_j_max)?;
            let highest = highest(twice_highest_spin)?;
            let options = wigner_options::read(options);
            let mesh = unsafe { [nodes("phi", phi)?, nodes("theta", theta)?, nodes("psi", psi)?] };
            Ok(Triaxial(
                TriaxialProjector::on_mesh(
                    j_max,
                    highest,
                    mesh,
                    symmetry_of(symmetry)?,
                    &options.library()?,
                )?,
                options,
            ))
        })
    })
}

/// Frees a handle.
#[unsafe(no_mangle)]
pub extern "C" fn wigner_triaxial_free(triaxial: Option<Box<wigner_triaxial>>) {
    drop(triaxial);
}

fn point_count(projector: &TriaxialProjector<f64>) -> u128 {
    element_count([projector.phi(), projector.theta(), projector.psi()].map(<[f64]>::len))
}

/// The number of points at which the kernel is needed, and 2 j_max + 1.
#[unsafe(no_mangle)]
pub extern "C" fn wigner_triaxial_shape(
    projector: Option<&wigner_triaxial>,
    points: Option<&mut usize>,
    side: Option<&mut usize>,
) -> c_int {
    guard(|| {
        let Triaxial(projector, _) = open("projector", projector)?;
        let points = present("points", points)?;
        let side = present("side", side)?;
        let count = point_count(projector);
        *points = usize::try_from(count).map_err(|_| Error::OutOfMemory { bytes: 16 * count })?;
        *side = projector.spin().dimension();
        Ok(())
    })
}

/// phi, theta and psi of each point in turn. Among the points psi runs fastest, and phi slowest.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wigner_triaxial_points(
    projector: Option<&wigner_triaxial>,
    points: *mut f64,
    points_length: usize,
) -> c_int {
    guard(|| {
        let Triaxial(projector, _) = open("projector", projector)?;
        let points = unsafe { OutputBuffer::new("points", points, points_length) }
            .first(3 * point_count(projector))?;
        points.iter_mut().zip(projector.points().flatten()).for_each(|(slot, angle)| *slot = angle);
        Ok(())
    })
}

/// As wigner_axial_project. `parts` gets the matrices of the first kernel, then those of the next.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wigner_triaxial_project(
    projector: Option<&wigner_triaxial>,
    values: *const wigner_complex,
    values_length: usize,
    kernel_count: usize,
    share: *const usize,
    share_length: usize,
    parts: *mut wigner_complex,
    parts_length: usize,
) -> c_int {
    guard(|| unsafe {
        let parts = OutputBuffer::new("parts", parts, parts_length);
        triaxial(
            open("projector", projector)?,
            kernels(&parts, (values, values_length), kernel_count, (share, share_length))?,
            parts,
        )
    })
}

/// The same for real kernels, at half the cost.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wigner_triaxial_project_real(
    projector: Option<&wigner_triaxial>,
    values: *const f64,
    values_length: usize,
    kernel_count: usize,
    share: *const usize,
    share_length: usize,
    parts: *mut wigner_complex,
    parts_length: usize,
) -> c_int {
    guard(|| unsafe {
        let parts = OutputBuffer::new("parts", parts, parts_length);
        triaxial(
            open("projector", projector)?,
            kernels(&parts, (values, values_length), kernel_count, (share, share_length))?,
            parts,
        )
    })
}

//! The Fourier transform on SO(3).

use std::ffi::c_int;

use wigner_big_d::internal::{element_count, require_length, swap_azimuths};
use wigner_big_d::{Coefficient, Scratch, So3Transform};

use crate::arrangement::Ladder;
use crate::buffers::{OutputBuffer, present};
use crate::handle::{Handle, create, open};
use crate::options::wigner_options;
use crate::status::{Outcome, guard};
use crate::values::spin;
use crate::wigner_complex;

type wigner_so3 = Handle;

/// Column-major values are those of the function with phi and psi exchanged, so they are not moved.
struct So3(So3Transform<f64>, wigner_options);

unsafe fn synthesis<E: Coefficient<f64>>(
    So3(so3, options): &So3,
    (matrices, length): (*const wigner_complex, usize),
    values: OutputBuffer<E>,
) -> Outcome {
    let given = unsafe { values.input("matrices", matrices, length) }?;
    let ladder = Ladder::new(so3.spin(), options);
    require_length("matrices", &given, ladder.size())?;
    let values = values.first(element_count([so3.phi().len(), so3.theta().len(), so3.psi().len()]))?;
    let mut joined = ladder.read(&given);
    if options.column_major != 0 {
        ladder.matrices(&mut joined).for_each(|(j, matrix)| swap_azimuths(j, matrix));
    }
    let matrices: Vec<&[wigner_complex]> = ladder.matrices(&mut joined).map(|(_, matrix)| &*matrix).collect();
    Ok(so3.synthesis_into(&matrices, values, &mut Scratch::new())?)
}

unsafe fn analysis<E: Coefficient<f64>>(
    So3(so3, options): &So3,
    (values, length): (*const E, usize),
    matrices: OutputBuffer<wigner_complex>,
) -> Outcome {
    let values = unsafe { matrices.input("values", values, length) }?;
    let ladder = Ladder::new(so3.spin(), options);
    ladder.write(1, matrices.first(ladder.size())?, |joined| {
        so3.analysis_into(&values, joined, &mut Scratch::new())?;
        if options.column_major != 0 {
            ladder.matrices(joined).for_each(|(j, matrix)| swap_azimuths(j, matrix));
        }
        Ok(())
    })
}

/// The transform between f = sum of c^j_mk D^j_mk, as values[phi][theta][psi], and its matrices c^j for the
/// spins up to j_max. It keeps the options.
#[unsafe(no_mangle)]
pub extern "C" fn wigner_so3_new(
    twice_j_max: i32,
    options: Option<&wigner_options>,
    so3: Option<&mut *mut wigner_so3>,
) -> c_int {
    let options = wigner_options::read(options);
    guard(|| {
        create(so3, || Ok(So3(So3Transform::with_options(spin(twice_j_max)?, &options.library()?)?, options)))
    })
}

/// Frees a handle.
#[unsafe(no_mangle)]
pub extern "C" fn wigner_so3_free(so3: Option<Box<wigner_so3>>) {
    drop(so3);
}

/// 2 j_max + 1, and the number of angles in phi, which is also that in psi, and in theta.
#[unsafe(no_mangle)]
pub extern "C" fn wigner_so3_shape(
    so3: Option<&wigner_so3>,
    side: Option<&mut usize>,
    azimuths: Option<&mut usize>,
    rings: Option<&mut usize>,
) -> c_int {
    guard(|| {
        let So3(so3, _) = open("so3", so3)?;
        let azimuths = present("azimuths", azimuths)?;
        let rings = present("rings", rings)?;
        *present("side", side)? = so3.spin().dimension();
        (*azimuths, *rings) = (so3.phi().len(), so3.theta().len());
        Ok(())
    })
}

/// The mesh: the azimuths of phi and psi, the angles theta, and for each theta the weight of each of its
/// points. Over the whole mesh the weights add up to 8 pi^2.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wigner_so3_mesh(
    so3: Option<&wigner_so3>,
    azimuths: *mut f64,
    azimuths_length: usize,
    theta: *mut f64,
    theta_length: usize,
    weights: *mut f64,
    weights_length: usize,
) -> c_int {
    guard(|| unsafe {
        let So3(so3, _) = open("so3", so3)?;
        OutputBuffer::fill_all([
            (OutputBuffer::new("azimuths", azimuths, azimuths_length), so3.phi()),
            (OutputBuffer::new("theta", theta, theta_length), so3.theta()),
            (OutputBuffer::new("weights", weights, weights_length), so3.weights()),
        ])
    })
}

/// From the matrices to the values.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wigner_so3_synthesis(
    so3: Option<&wigner_so3>,
    matrices: *const wigner_complex,
    matrices_length: usize,
    values: *mut wigner_complex,
    values_length: usize,
) -> c_int {
    guard(|| unsafe {
        synthesis(
            open("so3", so3)?,
            (matrices, matrices_length),
            OutputBuffer::new("values", values, values_length),
        )
    })
}

/// From the values to the matrices.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wigner_so3_analysis(
    so3: Option<&wigner_so3>,
    values: *const wigner_complex,
    values_length: usize,
    matrices: *mut wigner_complex,
    matrices_length: usize,
) -> c_int {
    guard(|| unsafe {
        analysis(
            open("so3", so3)?,
            (values, values_length),
            OutputBuffer::new("matrices", matrices, matrices_length),
        )
    })
}

/// From the matrices to the real part of the values, at half the cost.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wigner_so3_synthesis_real(
    so3: Option<&wigner_so3>,
    matrices: *const wigner_complex,
    matrices_length: usize,
    values: *mut f64,
    values_length: usize,
) -> c_int {
    guard(|| unsafe {
        synthesis(
            open("so3", so3)?,
            (matrices, matrices_length),
            OutputBuffer::new("values", values, values_length),
        )
    })
}

/// From real values to the matrices, at half the cost.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wigner_so3_analysis_real(
    so3: Option<&wigner_so3>,
    values: *const f64,
    values_length: usize,
    matrices: *mut wigner_complex,
    matrices_length: usize,
) -> c_int {
    guard(|| unsafe {
        analysis(
            open("so3", so3)?,
            (values, values_length),
            OutputBuffer::new("matrices", matrices, matrices_length),
        )
    })
}

//! Rotating arrays.

use std::ffi::c_int;

use wigner_big_d::internal::{element_count, require_length};
use wigner_big_d::{Coefficient, Error, Layout, LayoutPlan, Real, Result, Rotation, Rotations, Scratch};

use crate::buffers::{Output, whole_items};
use crate::handle::open;
use crate::layouts::{Layouts, wigner_layout};
use crate::options::wigner_options;
use crate::status::{Failure, Outcome, WIGNER_ERROR_LENGTH, guard, no_such};
use crate::{wigner_complex, wigner_complex_f32};

/// A rotation as 3 numbers: phi, theta, psi.
pub const WIGNER_EULER: i32 = 3;
/// A rotation as 4 numbers: w, x, y, z, of any length but zero.
pub const WIGNER_QUATERNION: i32 = 4;
/// A rotation as the 9 numbers of a matrix that acts on column vectors. A layout also takes mirrors.
pub const WIGNER_MATRIX: i32 = 9;

/// The rotations, and which are mirrors.
pub fn read_rotations(
    form: i32,
    numbers: &[f64],
    mirrors: bool,
    options: &wigner_options,
) -> Outcome<(Vec<Rotation<f64>>, Vec<bool>)> {
    if ![WIGNER_EULER, WIGNER_QUATERNION, WIGNER_MATRIX].contains(&form) {
        return no_such("form", form, "WIGNER_EULER, WIGNER_QUATERNION and WIGNER_MATRIX");
    }
    whole_items("rotations", numbers.len(), form as u128)?;
    let one = |x: &[f64]| -> Result<_> {
        let entry = |row: usize, column: usize| {
            if options.column_major != 0 { x[3 * column + row] } else { x[3 * row + column] }
        };
        let rows = || [0, 1, 2].map(|row| [0, 1, 2].map(|column| entry(row, column)));
        Ok(match form {
            WIGNER_EULER => (Rotation::from_euler(x[0], x[1], x[2])?, false),
            WIGNER_QUATERNION => (Rotation::from_quaternion([x[0], x[1], x[2], x[3]])?, false),
            _ if mirrors => Rotation::from_orthogonal(rows())?,
            _ => (Rotation::from_matrix(rows())?, false),
        })
    };
    let located = |(index, x)| {
        one(x).map_err(|error| Error::InvalidRequest {
            reason: format!("{error} (in rotation {index}, counted from 0)"),
        })
    };
    Ok(numbers.chunks_exact(form as usize).enumerate().map(located).collect::<Result<_>>()?)
}

unsafe fn rotate<T: Real, E: Coefficient<T>>(
    layout: &Layout<T>,
    (data, data_length, inner): (*const E, usize, usize),
    (form, numbers, numbers_length): (i32, *const f64, usize),
    out: Output<E>,
    options: wigner_options,
) -> Outcome {
    let (data, numbers) =
        unsafe { (out.input("data", data, data_length)?, out.input("rotations", numbers, numbers_length)?) };
    let (exact, inverted) = read_rotations(form, &numbers, true, &options)?;
    let members = exact.iter().map(Rotation::cast).collect::<Result<Vec<Rotation<T>>>>()?;
    let outer =
        whole_items("data", data.len(), element_count(layout.shape().iter().copied().chain([inner])))?;
    let stack = match members.len() {
        1 => [1, 1],
        count if count == outer => [outer, 1],
        count if count == outer * inner => [outer, inner],
        count => {
            let reason = format!(
                "there are {count} rotations, but there must be 1, or {outer} for the outer index, or {} for all vectors",
                outer * inner
            );
            return Err(Failure(WIGNER_ERROR_LENGTH, reason));
        }
    };
    let (shape, rotations) = (
        [&[outer], layout.shape(), &[inner]].concat(),
        Rotations::from(&members).with_shape(&stack)?.inverted(&inverted)?,
    );
    let out = out.first(element_count(layout.rotated_shape(&shape, 1, rotations)?))?;
    Ok(LayoutPlan::with_options(layout.clone(), &options.library()?)?.rotate_into(
        &data,
        &shape,
        1,
        rotations,
        out,
        &mut Scratch::new(),
    )?)
}

/// The orthogonal polar factor of a 3x3 matrix that may also scale or shear, as a WIGNER_MATRIX.
/// A mirror stays one. Of a pose or an affine matrix, give the 3x3 part.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wigner_nearest_rotation(
    matrix: *const f64,
    matrix_length: usize,
    out: *mut f64,
    out_length: usize,
) -> c_int {
    guard(|| {
        let out = unsafe { Output::new("out", out, out_length) };
        let given = unsafe { out.input("matrix", matrix, matrix_length) }?;
        require_length("matrix", &given, 9)?;
        // The factor of the transpose is the transposed factor, so rows and columns need no option.
        let (rotation, is_mirror) =
            Rotation::nearest([0, 3, 6].map(|row| [0, 1, 2].map(|column| given[row + column])))?;
        let entries = rotation.to_matrix().map(|row| row.map(|x| if is_mirror { 0.0 - x } else { x }));
        Output::fill_all([(out, entries.as_flattened())])
    })
}

/// Rotates real data[outer][entry][inner], in which `inner` vectors are interleaved: f(x) becomes f(R^-1 x).
///
/// The rotations are numbers in the `form` WIGNER_EULER, WIGNER_QUATERNION or WIGNER_MATRIX. There is one
/// for all, one for each outer index, or one for each vector. NaN stays within its own degree and vector.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wigner_layout_rotate(
    layout: Option<&wigner_layout>,
    data: *const f64,
    data_length: usize,
    inner: usize,
    form: i32,
    rotations: *const f64,
    rotations_length: usize,
    out: *mut f64,
    out_length: usize,
    options: Option<&wigner_options>,
) -> c_int {
    guard(|| unsafe {
        let layouts = open::<Layouts>("layout", layout)?;
        rotate(
            &layouts.double,
            (data, data_length, inner),
            (form, rotations, rotations_length),
            Output::new("out", out, out_length),
            wigner_options::read(options),
        )
    })
}

/// The same for complex data, which a complex basis needs.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wigner_layout_rotate_complex(
    layout: Option<&wigner_layout>,
    data: *const wigner_complex,
    data_length: usize,
    inner: usize,
    form: i32,
    rotations: *const f64,
    rotations_length: usize,
    out: *mut wigner_complex,
    out_length: usize,
    options: Option<&wigner_options>,
) -> c_int {
    guard(|| unsafe {
        let layouts = open::<Layouts>("layout", layout)?;
        rotate(
            &layouts.double,
            (data, data_length, inner),
            (form, rotations, rotations_length),
            Output::new("out", out, out_length),
            wigner_options::read(options),
        )
    })
}

/// The same for real data in single precision. The rotations are not rounded to that.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wigner_layout_rotate_f32(
    layout: Option<&wigner_layout>,
    data: *const f32,
    data_length: usize,
    inner: usize,
    form: i32,
    rotations: *const f64,
    rotations_length: usize,
    out: *mut f32,
    out_length: usize,
    options: Option<&wigner_options>,
) -> c_int {
    guard(|| unsafe {
        let layouts = open::<Layouts>("layout", layout)?;
        rotate(
            layouts.single.as_ref().map_err(Clone::clone)?,
            (data, data_length, inner),
            (form, rotations, rotations_length),
            Output::new("out", out, out_length),
            wigner_options::read(options),
        )
    })
}

/// The same for complex data in single precision.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wigner_layout_rotate_complex_f32(
    layout: Option<&wigner_layout>,
    data: *const wigner_complex_f32,
    data_length: usize,
    inner: usize,
    form: i32,
    rotations: *const f64,
    rotations_length: usize,
    out: *mut wigner_complex_f32,
    out_length: usize,
    options: Option<&wigner_options>,
) -> c_int {
    guard(|| unsafe {
        let layouts = open::<Layouts>("layout", layout)?;
        rotate(
            layouts.single.as_ref().map_err(Clone::clone)?,
            (data, data_length, inner),
            (form, rotations, rotations_length),
            Output::new("out", out, out_length),
            wigner_options::read(options),
        )
    })
}

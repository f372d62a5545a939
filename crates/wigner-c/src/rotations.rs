//! Rotations from the caller's numbers.

use std::ffi::c_int;

use wigner_big_d::internal::{invalid, nearest_to_rows, require_length};
use wigner_big_d::{Result, Rotation};

use crate::buffers::{OutputBuffer, whole_items};
use crate::options::wigner_options;
use crate::status::{Outcome, guard, no_such};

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
    let located =
        |(index, x)| one(x).map_err(|error| invalid!("{error} (in rotation {index}, counted from 0)"));
    Ok(numbers.chunks_exact(form as usize).enumerate().map(located).collect::<Result<_>>()?)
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
        let out = unsafe { OutputBuffer::new("out", out, out_length) };
        let given = unsafe { out.input("matrix", matrix, matrix_length) }?;
        require_length("matrix", &given, 9)?;
        // The factor of the transpose is the transposed factor, so rows and columns need no option.
        let entries = nearest_matrix(&[&given[..3], &given[3..6], &given[6..]])?;
        OutputBuffer::fill_all([(out, entries.as_flattened())])
    })
}

/// The rows of the nearest rotation or mirror.
pub fn nearest_matrix(rows: &[&[f64]]) -> Result<[[f64; 3]; 3]> {
    let (rotation, is_mirror) = nearest_to_rows(rows)?;
    Ok(rotation.to_matrix().map(|row| row.map(|x| if is_mirror { 0.0 - x } else { x })))
}

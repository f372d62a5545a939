//! What only the Fortran module calls. None of it is in the header.
//!
//! Elemental procedures must be pure, and a pure function may not write through its arguments.
//! These are therefore subroutines, with the status as an argument.

mod kept;
mod lists;
mod plans;
mod recipe;
mod store;

use std::ffi::c_int;

use wigner_big_d::internal::Listed;

use crate::buffers::{OutputBuffer, input};
use crate::coupling::coefficient;
use crate::handle::{Handle, open};
use crate::layouts::Layouts;
use crate::options::wigner_options;
use crate::pairs::{wigner_big_d_dd, wigner_complex_dd, wigner_dd, wigner_small_d_dd};
use crate::rotations::nearest_matrix;
use crate::status::{guard, with_last_error};
use crate::values::{TwiceIndices, one_big_d, one_small_d, wigner_small_d_derivative};
use crate::{wigner_complex, wigner_complex_f32};

/// One value of d.
#[unsafe(no_mangle)]
pub extern "C" fn wigner_fortran_small_d(
    twice: &TwiceIndices,
    theta: f64,
    options: Option<&wigner_options>,
    d: &mut f64,
    status: &mut c_int,
) {
    *status = guard(|| one_small_d(*twice, theta, options).map(|value| *d = value));
}

/// One value of D.
#[unsafe(no_mangle)]
pub extern "C" fn wigner_fortran_big_d(
    twice: &TwiceIndices,
    angles: &[f64; 3],
    options: Option<&wigner_options>,
    d: &mut wigner_complex,
    status: &mut c_int,
) {
    *status = guard(|| one_big_d(*twice, *angles, options).map(|value| *d = value));
}

/// One value of d.
#[unsafe(no_mangle)]
pub extern "C" fn wigner_fortran_small_d_f32(
    twice: &TwiceIndices,
    theta: f32,
    options: Option<&wigner_options>,
    d: &mut f32,
    status: &mut c_int,
) {
    *status = guard(|| one_small_d(*twice, theta, options).map(|value| *d = value));
}

/// One value of D.
#[unsafe(no_mangle)]
pub extern "C" fn wigner_fortran_big_d_f32(
    twice: &TwiceIndices,
    angles: &[f32; 3],
    options: Option<&wigner_options>,
    d: &mut wigner_complex_f32,
    status: &mut c_int,
) {
    *status = guard(|| one_big_d(*twice, *angles, options).map(|value| *d = value));
}

/// One value of d.
#[unsafe(no_mangle)]
pub extern "C" fn wigner_fortran_small_d_dd(
    &[j, m, k]: &TwiceIndices,
    theta: wigner_dd,
    options: Option<&wigner_options>,
    d: &mut wigner_dd,
    status: &mut c_int,
) {
    *status = wigner_small_d_dd(j, m, k, theta, Some(d), options);
}

/// One value of D.
#[unsafe(no_mangle)]
pub extern "C" fn wigner_fortran_big_d_dd(
    &[j, m, k]: &TwiceIndices,
    &[phi, theta, psi]: &[wigner_dd; 3],
    options: Option<&wigner_options>,
    d: &mut wigner_complex_dd,
    status: &mut c_int,
) {
    *status = wigner_big_d_dd(j, m, k, phi, theta, psi, Some(d), options);
}

/// One derivative of d.
#[unsafe(no_mangle)]
pub extern "C" fn wigner_fortran_derivative(
    &[j, m, k]: &TwiceIndices,
    theta: f64,
    order: i32,
    d: &mut f64,
    status: &mut c_int,
) {
    *status = wigner_small_d_derivative(j, m, k, theta, order, Some(d));
}

/// A coupling coefficient, by its place in `fortran/templates/coupling.fypp`. Only 9j uses all nine numbers.
#[unsafe(no_mangle)]
pub extern "C" fn wigner_fortran_couple(which: i32, twice: &[i32; 9], value: &mut f64, status: &mut c_int) {
    let zero_outside = which >= ZERO_OUTSIDE;
    // Each arm is compiled for its own function.
    *status = match which & (ZERO_OUTSIDE - 1) {
        0 => coefficient(Listed::ThreeJ, *twice, zero_outside, Some(value)),
        1 => coefficient(Listed::ClebschGordan, *twice, zero_outside, Some(value)),
        2 => coefficient(Listed::SixJ, *twice, zero_outside, Some(value)),
        3 => coefficient(Listed::Gaunt, *twice, zero_outside, Some(value)),
        _ => coefficient(Listed::NineJ, *twice, zero_outside, Some(value)),
    };
}

/// Added to the number of a coefficient, this asks for zero_outside.
const ZERO_OUTSIDE: i32 = 8;

/// The rotation in a matrix of so many rows and columns. Both matrices are row-major.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wigner_fortran_nearest_rotation(
    matrix: *const f64,
    rows: usize,
    columns: usize,
    rotation: &mut [[f64; 3]; 3],
) -> c_int {
    guard(|| {
        let numbers = unsafe { input("matrix", matrix, rows * columns) }?;
        *rotation = nearest_matrix(&numbers.chunks(columns).collect::<Vec<_>>())?;
        Ok(())
    })
}

/// This thread's last message, padded with blanks.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wigner_fortran_last_error(message: *mut u8, length: usize) {
    let Ok(text) = unsafe { OutputBuffer::new("message", message, length) }.first(length as u128) else {
        return;
    };
    text.fill(b' ');
    with_last_error(|message| text.iter_mut().zip(message.as_bytes()).for_each(|(slot, &byte)| *slot = byte));
}

/// The rank of a layout, or 0 if it is none, and its shape in Fortran's order.
#[unsafe(no_mangle)]
pub extern "C" fn wigner_fortran_layout_shape(layout: Option<&Handle>, lengths: &mut [usize; 3]) -> c_int {
    let shape = open::<Layouts>("layout", layout).map_or(&[][..], |layouts| layouts.double.shape());
    lengths.iter_mut().zip(shape.iter().rev()).for_each(|(slot, &length)| *slot = length);
    shape.len() as c_int
}

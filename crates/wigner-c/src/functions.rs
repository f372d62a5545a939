//! Coefficients as functions on the sphere: converting and evaluating them.

use std::ffi::{c_int, c_void};

use wigner_big_d::internal::element_count;
use wigner_big_d::{Coefficient, Complex, Real};

use crate::buffers::{OutputBuffer, whole_items};
use crate::handle::open;
use crate::layouts::{InPrecision, Layouts, outer_length, wigner_layout};
use crate::options::wigner_options;
use crate::status::{Failure, Outcome, WIGNER_ERROR_LENGTH, WIGNER_ERROR_VALUE, guard};

/// An array of double.
pub const WIGNER_REAL: i32 = 1;
/// An array of wigner_complex.
pub const WIGNER_COMPLEX: i32 = 2;
/// An array of float.
pub const WIGNER_REAL_F32: i32 = 3;
/// An array of wigner_complex_f32.
pub const WIGNER_COMPLEX_F32: i32 = 4;

/// Calls `$function` with the precision, and the types of the data and of the result.
macro_rules! for_types {
    ($data:expr, $out:expr, $function:ident $arguments:tt) => {
        match ($data, $out) {
            (WIGNER_REAL, WIGNER_REAL) => $function::<f64, f64, f64> $arguments,
            (WIGNER_REAL, WIGNER_COMPLEX) => $function::<f64, f64, Complex<f64>> $arguments,
            (WIGNER_COMPLEX, WIGNER_REAL) => $function::<f64, Complex<f64>, f64> $arguments,
            (WIGNER_COMPLEX, WIGNER_COMPLEX) => $function::<f64, Complex<f64>, Complex<f64>> $arguments,
            (WIGNER_REAL_F32, WIGNER_REAL_F32) => $function::<f32, f32, f32> $arguments,
            (WIGNER_REAL_F32, WIGNER_COMPLEX_F32) => $function::<f32, f32, Complex<f32>> $arguments,
            (WIGNER_COMPLEX_F32, WIGNER_REAL_F32) => $function::<f32, Complex<f32>, f32> $arguments,
            (WIGNER_COMPLEX_F32, WIGNER_COMPLEX_F32) => $function::<f32, Complex<f32>, Complex<f32>> $arguments,
            (data, out) => Err(Failure(
                WIGNER_ERROR_VALUE,
                format!(
                    "data_type = {data} and out_type = {out} are not allowed: both must be WIGNER_REAL or \
                     WIGNER_COMPLEX, or both their _F32 forms"
                ),
            )),
        }
    };
}

/// The caller's data and output, with their lengths, and the count of interleaved vectors.
struct Arrays {
    data: (*const c_void, usize),
    out: (*mut c_void, usize),
    inner: usize,
}

unsafe fn convert<T: Real, E: Coefficient<T>, F: Coefficient<T>>(
    [from, to]: [&Layouts; 2],
    arrays: Arrays,
    truncate: bool,
) -> Outcome
where
    Layouts: InPrecision<T>,
{
    let from = from.get()?;
    let to = to.get()?;
    let out = unsafe { OutputBuffer::new("out", arrays.out.0.cast::<F>(), arrays.out.1) };
    let data = unsafe { out.input("data", arrays.data.0.cast::<E>(), arrays.data.1) }?;
    let shape = [&[outer_length(from, data.len(), arrays.inner)?], from.shape(), &[arrays.inner]].concat();
    let out = out.first(element_count(from.converted_shape(&shape, 1, to)?))?;
    Ok(from.convert_into(&data, &shape, 1, to, truncate, out)?)
}

unsafe fn evaluate<T: Real, E: Coefficient<T>, F: Coefficient<T>>(
    layouts: &Layouts,
    arrays: Arrays,
    (directions, length, paired): (*const f64, usize, bool),
    options: wigner_options,
) -> Outcome
where
    Layouts: InPrecision<T>,
{
    let layout = layouts.get()?;
    let out = unsafe { OutputBuffer::new("out", arrays.out.0.cast::<F>(), arrays.out.1) };
    let data = unsafe { out.input("data", arrays.data.0.cast::<E>(), arrays.data.1) }?;
    let directions = unsafe { out.input("directions", directions, length) }?;
    let count = whole_items("directions", length, 3)?;
    let outer = outer_length(layout, data.len(), arrays.inner)?;
    if paired && count != outer {
        let reason = format!(
            "there are {count} directions, but paired ones must be {outer}, one for each outer index"
        );
        return Err(Failure(WIGNER_ERROR_LENGTH, reason));
    }
    let shape = [&[outer, 1], layout.shape(), &[arrays.inner]].concat();
    let stack = if paired { [count, 1] } else { [1, count] };
    let out = out.first(element_count(layout.evaluated_shape(&shape, 2, &stack)?))?;
    Ok(layout.evaluate_into(&data, &shape, 2, directions.as_chunks().0, &stack, out, &options.library()?)?)
}

/// From data[outer][entry][inner] to the coefficients of the same functions in the layout `to`.
///
/// Each type is WIGNER_REAL or WIGNER_COMPLEX, or both are their _F32 forms. What the source lacks is zero.
/// A degree that `to` lacks is refused, unless `truncate` is not zero.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wigner_layout_convert(
    layout: Option<&wigner_layout>,
    data_type: i32,
    data: *const c_void,
    data_length: usize,
    inner: usize,
    to: Option<&wigner_layout>,
    truncate: i32,
    out_type: i32,
    out: *mut c_void,
    out_length: usize,
) -> c_int {
    guard(|| {
        let layouts = [open("layout", layout)?, open("to", to)?];
        let arrays = Arrays { data: (data, data_length), out: (out, out_length), inner };
        unsafe { for_types!(data_type, out_type, convert(layouts, arrays, truncate != 0)) }
    })
}

/// The values of data[outer][entry][inner] in directions[count][3], as out[outer][count][inner].
///
/// If `paired` is not zero, each outer index has its own direction, and the result is out[outer][inner].
/// The types are as above. A direction has any length but zero.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wigner_layout_evaluate(
    layout: Option<&wigner_layout>,
    data_type: i32,
    data: *const c_void,
    data_length: usize,
    inner: usize,
    directions: *const f64,
    directions_length: usize,
    paired: i32,
    out_type: i32,
    out: *mut c_void,
    out_length: usize,
    options: Option<&wigner_options>,
) -> c_int {
    guard(|| {
        let layouts = open("layout", layout)?;
        let options = wigner_options::read(options);
        let arrays = Arrays { data: (data, data_length), out: (out, out_length), inner };
        let directions = (directions, directions_length, paired != 0);
        unsafe { for_types!(data_type, out_type, evaluate(layouts, arrays, directions, options)) }
    })
}

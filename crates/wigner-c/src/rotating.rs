//! Rotating arrays.

use std::ffi::c_int;

use wigner_big_d::internal::element_count;
use wigner_big_d::{Coefficient, Layout, LayoutPlan, Real, Result, Rotation, Rotations, Scratch};

use crate::buffers::OutputBuffer;
use crate::handle::open;
use crate::layouts::{InPrecision, Layouts, outer_length, wigner_layout};
use crate::options::wigner_options;
use crate::rotations::read_rotations;
use crate::status::{Failure, Outcome, WIGNER_ERROR_LENGTH, guard};
use crate::{wigner_complex, wigner_complex_f32};

unsafe fn rotate<T: Real, E: Coefficient<T>>(
    layout: &Layout<T>,
    (data, data_length, inner): (*const E, usize, usize),
    (form, numbers, numbers_length): (i32, *const f64, usize),
    out: OutputBuffer<E>,
    options: wigner_options,
) -> Outcome {
    let (data, numbers) =
        unsafe { (out.input("data", data, data_length)?, out.input("rotations", numbers, numbers_length)?) };
    let (exact, inverted) = read_rotations(form, &numbers, true, &options)?;
    let members = exact.iter().map(Rotation::cast).collect::<Result<Vec<Rotation<T>>>>()?;
    let outer = outer_length(layout, data.len(), inner)?;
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
    let shape = [&[outer], layout.shape(), &[inner]].concat();
    let rotations = Rotations::from(&members).with_shape(&stack)?.inverted(&inverted)?;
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
            OutputBuffer::new("out", out, out_length),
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
            OutputBuffer::new("out", out, out_length),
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
            layouts.get()?,
            (data, data_length, inner),
            (form, rotations, rotations_length),
            OutputBuffer::new("out", out, out_length),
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
            layouts.get()?,
            (data, data_length, inner),
            (form, rotations, rotations_length),
            OutputBuffer::new("out", out, out_length),
            wigner_options::read(options),
        )
    })
}

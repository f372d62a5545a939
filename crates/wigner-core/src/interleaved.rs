//! Complex numbers as pairs of reals, without a copy.
//!
//! One kernel then serves real and complex data, where two would double the time to build it.
//! bytemuck does this safely, but only for `Copy` types, which a `Real` need not be.
#![allow(unsafe_code)]

use num_complex::Complex;

/// re, im, re, im, ...
pub fn as_reals<T>(values: &[Complex<T>]) -> &[T] {
    // SAFETY: `Complex<T>` is `repr(C)` with two fields of type `T`, so it has the layout of `[T; 2]`.
    unsafe { std::slice::from_raw_parts(values.as_ptr().cast::<[T; 2]>(), values.len()) }.as_flattened()
}

/// re, im, re, im, ...
pub fn as_reals_mut<T>(values: &mut [Complex<T>]) -> &mut [T] {
    // SAFETY: as above, and any two values of `T` make a valid `Complex<T>`.
    unsafe { std::slice::from_raw_parts_mut(values.as_mut_ptr().cast::<[T; 2]>(), values.len()) }
        .as_flattened_mut()
}

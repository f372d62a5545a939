//! The C interface. `include/wigner.h` is generated from it, and states the rules that callers keep.
//!
//! Pointers are trusted in one place, [`buffers`]. The functions are `unsafe` only in that they
//! hand it a caller's pointer with the length that came with it.
#![allow(unsafe_code, reason = "a C interface takes raw pointers")]
#![allow(clippy::missing_safety_doc, reason = "the header states the one rule for all")]
#![allow(clippy::too_many_arguments, non_camel_case_types, reason = "the signatures and names are C's")]

mod arrangement;
mod buffers;
mod coupling;
/// cbindgen:ignore
mod fortran;
mod functions;
mod handle;
mod layouts;
mod matrices;
mod options;
mod pairs;
mod projection;
mod rotating;
mod rotations;
mod status;
mod sums;
mod transform;
mod values;

type wigner_complex = wigner_big_d::Complex<f64>;
type wigner_complex_f32 = wigner_big_d::Complex<f32>;

//! Lanes: what lets one kernel source serve every number type and instruction set.
//!
//! - [`f64s::F64s`] is a vector of `f64`: a SIMD register, two of them, or a single `f64`.
//! - [`pack::Pack`] is a vector of reals: such a vector itself, a double-double [`pair::Pair`] of
//!   them, or one value of any `Real`.
//! - [`floats::Floats`] is a vector of the caller's own numbers, so f32 stays f32.
//! - [`arithmetic::Arithmetic`] is what packs and floats have in common.
//! - [`backend::Backend`] names the packs that a kernel works and sets up in.
//!
//! Vector code runs at full speed only when inlined into [`f64s::Token::run`], hence `with_simd!`, the
//! `#[inline(always)]` throughout, and `for` loops where closures would read better.
// Other processors have no register of ours, and work on a single `f64` at a time.
#![cfg_attr(not(any(target_arch = "x86_64", target_arch = "aarch64")), allow(dead_code, unused_imports))]

pub(crate) mod arithmetic;
pub(crate) mod backend;
pub(crate) mod emulated;
pub(crate) mod f64s;
pub(crate) mod floats;
pub(crate) mod hardware;
pub(crate) mod instruction_set;
pub(crate) mod mirror;
pub(crate) mod pack;
pub(crate) mod pair;
mod register;
pub(crate) mod scalar;
pub(crate) mod scaled;
pub(crate) mod sine_cosine;
pub(crate) mod trigonometry;
pub(crate) mod unrolled;

//! The numbers that the wigner crates work in: reals of any precision, spins and matrices.
//!
//! | item | is |
//! |---|---|
//! | [`Real`], [`Scalar`] | a real number of any precision, with the elementary functions |
//! | [`DoubleDouble`], `Mp<BITS>` | about 32 digits, and any number of them with the feature `rug` |
//! | [`Complex`], [`ComplexFunctions`] | a complex number of any `Real` |
//! | [`Spin`], [`HalfInt`] | the quantum numbers j, and m or k |
//! | [`Matrix`] | the square matrix of one spin, indexed by (m, k) |
//! | [`parse_angle`], [`convert`] | an angle from text, and a number from another type |
//! | [`gauss_legendre()`] | a quadrature rule |
//! | [`Error`] | why a call was refused |
//!
//! Write a function once, and let its caller pick the precision.
//!
//! ```
//! use wigner_core::{DoubleDouble, Result, Scalar, gauss_legendre};
//!
//! /// The error of a quadrature for the integral of exp(x) from -1 to 1.
//! fn error<T: Scalar>() -> Result<f64> {
//!     let rule = gauss_legendre::<T>(15)?;
//!     let integral: T = rule.nodes().iter().zip(rule.weights()).map(|(x, w)| x.exp() * w).sum();
//!     Ok((integral - T::one().sinh() * T::from_integer(2)).abs().to_f64())
//! }
//! assert!(error::<f64>()? < 1e-15 && error::<DoubleDouble>()? < 1e-30);
//! # Ok::<(), wigner_core::Error>(())
//! ```
//!
//! `wigner-methods` computes d with these, and `wigner-big-d` computes D. Most programs depend on that last crate
//! alone, which re-exports everything here.

mod angle;
#[allow(missing_docs, reason = "internal")]
mod backends;
mod big_integer;
mod buffer;
mod compensated;
mod complex;
mod double_double;
mod elementary;
mod error;
mod float_mode;
mod gauss_legendre;
mod half_integer;
mod hardware_math;
mod hardware_real;
mod interleaved;
#[allow(missing_docs, reason = "internal, and most names say all there is")]
mod lanes;
mod lazy;
mod matrix;
mod memory_hints;
#[cfg(feature = "rug")]
mod mp;
#[cfg(any(feature = "nalgebra", feature = "ndarray"))]
mod older_approx;
mod operators;
mod real;
mod scaling;

pub use angle::parse_angle;
pub use complex::ComplexFunctions;
pub use double_double::DoubleDouble;
pub use error::{Error, Result};
pub use gauss_legendre::{GaussLegendre, gauss_legendre};
pub use half_integer::checked::ToHalfInt;
pub use half_integer::{HalfInt, Spin};
pub use lanes::instruction_set::InstructionSet;
pub use matrix::Matrix;
#[cfg(feature = "rug")]
pub use mp::Mp;
pub use num_complex::Complex;
pub use real::{Real, Scalar, convert};
#[cfg(feature = "rug")]
pub use rug;
pub use {approx, num_complex, num_traits, twofloat};

/// What the wigner crates share among themselves. Not part of the API: any release may change it.
#[doc(hidden)]
pub mod internal {
    pub use crate::angle::{half_sin_cos, parse_cosine, require_angle, require_finite};
    pub use crate::backends::{Double, Generic, Mixed, Plain, Rounded};
    pub use crate::big_integer::from_big_integer;
    pub use crate::buffer::{
        check_result_size, element_count, filled, grow, grow_aligned, padded_stride, require_length, reserve,
        zeros,
    };
    pub use crate::compensated::{TERMS_PER_CARRY, carry};
    pub use crate::float_mode::in_default_mode;
    pub use crate::gauss_legendre::unrounded_rule;
    pub use crate::hardware_math::HardwareMath;
    pub use crate::interleaved::{as_reals, as_reals_mut};
    pub use crate::lanes::arithmetic::{Arithmetic, copies, transpose};
    pub use crate::lanes::backend::{Backend, CellOf, MAX_LANES};
    pub use crate::lanes::f64s::{F64s, Token};
    pub use crate::lanes::floats::{Floats, MAX_FLOATS, Native};
    pub use crate::lanes::instruction_set::{Constructor, Tokens, no_rounded_mode};
    pub use crate::lanes::pack::{Heading, Pack, TILE, Table, tile_from, tile_of};
    pub use crate::lanes::pair::Pair;
    pub use crate::lanes::scaled::{Scaled, ScaledTable};
    pub use crate::lanes::sine_cosine::{LARGEST_SHORT_ANGLE, SineCosine};
    pub use crate::lanes::trigonometry::sin_cos;
    pub use crate::lazy::Lazy;
    pub use crate::matrix::{entry_count, matrix_from_parts};
    pub use crate::memory_hints::{CACHE_LINE, prefetch, prefetch_far};
    #[cfg(feature = "rug")]
    pub use crate::mp::narrowest_width;
    pub use crate::real::{has_wider_type, integer, is_built_in, is_hardware, type_label, with_sign};
    pub use crate::scaling::{largest_exponent, near_one};
}

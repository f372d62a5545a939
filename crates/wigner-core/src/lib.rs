//! Number types, half-integers, matrices and errors for the wigner crates.
//!
//! Most programs depend on `wigner-big-d`, which re-exports everything here.

mod angle;
#[allow(missing_docs, reason = "internal")]
mod backends;
mod big_integer;
mod buffer;
mod double_double;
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

pub use angle::parse_angle;
pub use double_double::DoubleDouble;
pub use error::{Error, Result};
pub use gauss_legendre::{GaussLegendre, gauss_legendre};
pub use half_integer::checked::ToHalfInt;
pub use half_integer::{HalfInt, Spin};
pub use lanes::instruction_set::InstructionSet;
pub use matrix::Matrix;
#[cfg(feature = "rug")]
pub use mp::Mp;
pub use real::{Real, convert};

/// What the wigner crates share among themselves. Not part of the API: any release may change it.
#[doc(hidden)]
pub mod internal {
    pub use crate::angle::{atan2, half_sin_cos, parse_cosine, require_angle, require_finite};
    pub use crate::backends::{Double, Generic, Mixed, Plain, Rounded};
    pub use crate::big_integer::from_big_integer;
    pub use crate::buffer::{
        check_result_size, element_count, filled, grow, grow_aligned, require_length, reserve, zeros,
    };
    pub use crate::float_mode::in_default_mode;
    pub use crate::gauss_legendre::unrounded_rule;
    pub use crate::hardware_math::HardwareMath;
    pub use crate::interleaved::{as_reals, as_reals_mut};
    pub use crate::lanes::arithmetic::{Arithmetic, copies, transpose};
    pub use crate::lanes::backend::{Backend, CellOf, MAX_LANES};
    pub use crate::lanes::floats::{Floats, MAX_FLOATS, Native};
    pub use crate::lanes::instruction_set::{Constructor, Tokens, no_rounded_mode};
    pub use crate::lanes::pack::{Heading, Pack, TILE, Table, tile_from, tile_of};
    pub use crate::lanes::pair::Pair;
    pub use crate::lanes::scaled::{Scaled, ScaledTable};
    pub use crate::lanes::trigonometry::sin_cos;
    pub use crate::lanes::words::{Token, Words};
    pub use crate::lazy::Lazy;
    pub use crate::matrix::{entry_count, matrix_from_parts};
    pub use crate::memory_hints::{CACHE_LINE, prefetch, prefetch_far};
    pub use crate::real::{has_wider_type, integer, type_label, with_sign};
}

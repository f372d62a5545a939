//! Wigner's small d, `d^j_mk(theta) = <jm| exp(-i theta Jy) |jk>`, at any spin and any precision.
//!
//! | job | one-shot | reusable plan |
//! |---|---|---|
//! | a value, or one for each j | [`small_d()`], [`small_d_range`] | [`SmallDPlan`] |
//! | a matrix, or one for each j | [`small_d_matrix()`], [`small_d_matrices`] | [`SmallDMatrixPlan`] |
//! | a sum over j, and its transpose | [`small_d_series`], [`small_d_moments`] | [`SeriesPlan`] |
//! | one number type against another | [`cross_check()`], [`cross_check_value`] | |
//!
//! The default [`Method`] is the Jacobi recurrence of [Wang, Gao, Wang and Sun](https://arxiv.org/abs/2208.03691),
//! which stays accurate at high spin. A plan's [`Options`] can name Wigner's sum or Tajima's Fourier series instead.
//!
//! ```
//! use wigner_methods::{DoubleDouble, Method, Options, SmallDPlan, small_d};
//!
//! let exact = small_d::<DoubleDouble>(50, 0, 0, 1.5.into())?.to_f64();
//! assert!((small_d::<f64>(50, 0, 0, 1.5)? - exact).abs() < 1e-15);
//!
//! // The textbook formula has lost most of its digits by this spin.
//! let textbook = SmallDPlan::<f64>::with_options(50, &Options::new().method(Method::Wigner))?;
//! assert!((textbook.value(0, 0, &1.5)? - exact).abs() > 1e-6);
//! # Ok::<(), wigner_methods::Error>(())
//! ```
//!
//! For the complex D, depend on `wigner-big-d`, which re-exports everything here.

mod budget;
mod coefficient;
mod cross_check;
mod formula;
#[allow(missing_docs, reason = "internal")]
mod half_angle;
mod in_f64;
mod indices;
mod jacobi;
mod jacobi_engine;
mod jacobi_range;
mod matrix_plan;
mod one_shot;
mod options;
mod overflow;
mod parallel;
mod pool;
mod scratch;
mod small_d;
mod small_d_matrix;
mod sums;
#[allow(missing_docs, reason = "internal")]
mod wedge;

pub use coefficient::Coefficient;
pub use cross_check::{CrossCheck, cross_check, cross_check_value, cross_check_with};
pub use matrix_plan::{Argument, MatrixPlan};
pub use options::{Method, Options};
pub use scratch::Scratch;
pub use small_d::{SmallDPlan, small_d, small_d_range};
pub use small_d_matrix::{SmallDMatrixPlan, small_d_matrices, small_d_matrix};
pub use sums::series::{SeriesPlan, small_d_moments, small_d_series};
pub use wigner_core::{
    Complex, ComplexFunctions, DoubleDouble, Error, HalfInt, InstructionSet, Matrix, Real, Result, Scalar,
    Spin, ToHalfInt, convert, parse_angle,
};
#[cfg(feature = "rug")]
pub use wigner_core::{Mp, with_precision};

/// What the wigner crates share among themselves. Not part of the API: any release may change it.
#[doc(hidden)]
pub mod internal {
    pub use crate::cross_check::{Comparison, require_wide_reference, same_number, sampled_places};
    pub use crate::formula::cancellation::heavy_loss;
    pub use crate::half_angle::HalfAngle;
    pub use crate::in_f64::{FEW_ANGLES, POLYNOMIAL_TWICE_J, for_each_entry, half_angle, rounded, value_at};
    pub use crate::indices::Indices;
    pub use crate::jacobi::Element;
    pub use crate::jacobi_engine::jacobi_engine;
    pub use crate::matrix_plan::{
        MatrixEngine, matrix_plan, plan_for_all_degrees, plan_for_one_matrix, size_of_degrees,
    };
    pub use crate::one_shot::{fill_without_plan, one_matrix};
    pub use crate::options::Settings;
    pub use crate::overflow::{first_overflow_risk, refuse_overflow_risk};
    pub use crate::parallel::{COST_PER_THREAD, STEP_COST, for_each_chunk, slowdown};
    pub use crate::scratch::{with_buffer, with_held, workspace};
    pub use crate::small_d::small_d_plan;
    pub use crate::sums::accumulator::{Accumulator, Direction};
    pub use crate::sums::legendre_transform::{Degrees, LegendreTransform, first_norm, first_powers};
    pub use crate::sums::orders::{Orders, Powers};
    pub use crate::sums::recurrence::{
        RecurrenceState, Steps, degree_block_length, degree_blocks, input_scale,
    };
    pub use crate::sums::series::last_spin;
    pub use crate::wedge::Wedge;
    pub use crate::wedge::across_angles::{AcrossAngles, scatter};
    pub use crate::wedge::factorials::Factorials;
    pub use crate::wedge::fill::MatrixFill;
    pub use crate::wedge::rows::Rows;
    pub use crate::wedge::side::Side;
    pub use crate::wedge::strip::{Strip, Tables, Tile};
    pub use crate::wedge::tiles::Epilogue;
}

//! Wigner's small d, `d^j_mk(theta) = <jm| exp(-i theta Jy) |jk>`: values and whole matrices.
//!
//! Most programs depend on `wigner-big-d`, which re-exports everything here.

mod budget;
mod coefficient;
mod cross_check;
mod formula;
#[allow(missing_docs, reason = "internal")]
mod half_angle;
mod headroom;
mod indices;
mod jacobi;
mod jacobi_engine;
mod jacobi_quick;
mod jacobi_range;
mod matrix_plan;
mod options;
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

/// What the wigner crates share among themselves. Not part of the API: any release may change it.
#[doc(hidden)]
pub mod internal {
    pub use crate::cross_check::{Comparison, same_number, sampled_places};
    pub use crate::formula::cancellation::heavy_loss;
    pub use crate::half_angle::HalfAngle;
    pub use crate::headroom::{first_without_headroom, require_headroom};
    pub use crate::indices::Indices;
    pub use crate::jacobi::Element;
    pub use crate::jacobi_quick::QUICK_TWICE_J;
    pub use crate::matrix_plan::{MatrixEngine, ladder_size};
    pub use crate::options::Settings;
    pub use crate::parallel::{cost_in, for_each_chunk, for_each_task, workers_for};
    pub use crate::scratch::{with_buffer, with_held, workspace};
    pub use crate::sums::ascent::{Ascent, Degrees, clear, first_norm, first_powers, scale_for};
    pub use crate::sums::climber::{Climber, Steps, flight_length};
    pub use crate::sums::orders::{Orders, Powers};
    pub use crate::sums::series::last_spin;
    pub use crate::sums::sweep::{Direction, Flight};
    pub use crate::wedge::Wedge;
    pub use crate::wedge::across_angles::{AcrossAngles, scatter};
    pub use crate::wedge::factorials::Factorials;
    pub use crate::wedge::rows::Rows;
    pub use crate::wedge::side::Side;
    pub use crate::wedge::strip::{Strip, Tables, Tile};
    pub use crate::wedge::sweep::Sweep;
    pub use crate::wedge::tiles::Painter;
}

//! Rotations, and their Wigner matrices D.
//!
//! Most programs depend on `wigner-big-d`, which re-exports everything here, and adds rotating, transforms and
//! projection. One that needs only values and matrices builds sooner with this crate.

mod big_d;
mod rotation;

pub use approx;
/// The version of approx that nalgebra and ndarray implement. With their features, our types do too.
#[cfg(any(feature = "nalgebra", feature = "ndarray"))]
pub use approx_05;
pub use num_complex::Complex;
pub use num_traits;
#[cfg(feature = "rug")]
pub use wigner_core::Mp;
pub use wigner_core::{
    DoubleDouble, Error, GaussLegendre, HalfInt, InstructionSet, Matrix, Real, Result, Spin, ToHalfInt,
    convert, gauss_legendre, parse_angle,
};
pub use wigner_methods::{
    Argument, Coefficient, CrossCheck, MatrixPlan, Method, Options, Scratch, SeriesPlan, SmallDMatrixPlan,
    SmallDPlan, cross_check, cross_check_value, cross_check_with, small_d, small_d_matrices, small_d_matrix,
    small_d_moments, small_d_range, small_d_series,
};

pub use crate::big_d::cross_check::cross_check_big_d;
pub use crate::big_d::derivative::{
    DerivativeMatrixPlan, big_d_derivative_matrices, small_d_derivative, small_d_derivative_matrix,
};
pub use crate::big_d::element::{BigDPlan, big_d};
pub use crate::big_d::matrix::{BigDMatrixPlan, big_d_matrices, big_d_matrix};
pub use crate::big_d::real_basis::{RealBasis, RealDMatrixPlan, real_d_matrix};
pub use crate::rotation::Rotation;

/// What the wigner crates share among themselves. Not part of the API: any release may change it.
#[doc(hidden)]
pub mod internal {
    pub use wigner_core::internal::{
        check_result_size, element_count, in_default_mode, parse_cosine, require_finite, require_length,
    };
    pub use wigner_methods::internal::{
        QUICK_TWICE_J, Settings, first_without_headroom, for_each_task, heavy_loss, ladder_size, last_spin,
        require_headroom,
    };

    pub use crate::big_d::by_method::{phase, with_phase};
    pub use crate::big_d::derivative::{apply_generators, generator_entry};
    pub use crate::big_d::phases::{ComplexPack, Phases, lowest_phase};
    pub use crate::big_d::real_basis::{degree, to_real_basis};
    pub use crate::rotation::half_angles::HalfAngles;
    pub use crate::rotation::nearest::nearest_to_rows;
}

//! Wigner rotation matrices, fast and accurate at any precision.
//!
//! `D^j_mk(phi, theta, psi) = exp(-i m phi) d^j_mk(theta) exp(-i k psi)`: active z-y-z rotations
//! with Condon-Shortley phases, for integer and half-integer j. Rows m and columns k ascend from
//! -j, and a state rotates as `a' = D a`.
//!
//! ```
//! use wigner_big_d::{Complex, DoubleDouble, Rotation, big_d_matrix, cross_check, small_d};
//!
//! assert!((small_d::<f64>(1, 0, 0, 0.3)? - 0.3_f64.cos()).abs() < 1e-15);
//!
//! // The corner of D is cos(theta / 2)^(2j) exp(i j (phi + psi)).
//! let d = big_d_matrix::<f64>(40.5, &Rotation::from_euler(0.3, 1.1, 0.7)?)?;
//! let corner = Complex::from_polar(0.55_f64.cos().powi(81), 40.5);
//! assert!((d[(-40.5, -40.5)] / corner - 1.0).norm() < 1e-13);
//! assert!(d[(0.5, -1.5)].norm() < 1.0);
//!
//! assert!(cross_check::<f64, DoubleDouble>(40.5, 1.1)?.within_budget());
//! # Ok::<(), wigner_big_d::Error>(())
//! ```
//!
//! Each job has a one-shot function, and a reusable plan whose `_into` methods fill a buffer of
//! yours. A plan takes [`Options`]: the method, rounded mode and threads.
//!
//! | job | one-shot | plan |
//! |---|---|---|
//! | values of d | [`small_d`], [`small_d_range`] | [`SmallDPlan`] |
//! | d matrices | [`small_d_matrix`], [`small_d_matrices`] | [`SmallDMatrixPlan`] |
//! | values of D | [`big_d`] | [`BigDPlan`] |
//! | D matrices | [`big_d_matrix`], [`big_d_matrices`] | [`BigDMatrixPlan`] |
//! | real D matrices | [`real_d_matrix`] | [`RealDMatrixPlan`] |
//! | derivatives | [`small_d_derivative`], [`small_d_derivative_matrix`], [`big_d_derivative_matrices`] | [`DerivativeMatrixPlan`] |
//! | rotating | [`rotate`], [`rotate_batch`], [`rotate_harmonics`], [`rotate_alm`], [`rotate_real_harmonics`] | [`RotatePlan`] |
//! | rotating any array | [`Layout::rotate`] | [`LayoutPlan`] |
//! | converting and evaluating | [`Layout::convert`], [`Layout::evaluate`], [`Layout::point_source`] | |
//! | maps on a grid | [`SphereGrid`] | [`SpherePlan`] |
//! | scattered samples on the sphere | [`Layout::fit`], [`Layout::basis`], [`Layout::weighted_point_source`] | |
//! | scattered samples on the rotations | [`big_d_moments`], [`Layout::correlation`] | [`So3Series`] |
//! | aligning | [`Layout::align`] | |
//! | sums over j | [`small_d_series`], [`small_d_moments`] | [`SeriesPlan`] |
//! | harmonics | [`spin_weighted_harmonics`] | [`HarmonicsPlan`] |
//! | the transform on SO(3) | | [`So3Transform`] |
//! | projecting | | [`AxialProjector`], [`TriaxialProjector`] |
//! | coupling | [`three_j`], [`clebsch_gordan`], [`gaunt`], [`six_j`], [`nine_j`], [`three_j_range`], [`six_j_range`], [`real_gaunt`], [`real_clebsch_gordan_array`], [`zero_outside`] | [`Symbol`] |
//! | cross-checks | [`cross_check()`], [`cross_check_with`], [`cross_check_value`], [`cross_check_big_d`] | |
//!
//! The number type is `f32`, `f64`, [`DoubleDouble`], `Mp<BITS>` (feature `rug`), or any [`Real`].
//! [`Real`] has the elementary functions, so your own formulas can be generic too: see [`Scalar`].
//! The features `nalgebra` and `ndarray` add conversions of [`Matrix`] and [`Rotation`].

mod cross_check;
mod derivative;
mod element;
mod matrix;
mod real_matrix;

pub use approx;
/// The version of approx that nalgebra and ndarray implement. With their features, our types do too.
#[cfg(any(feature = "nalgebra", feature = "ndarray"))]
pub use approx_05;
pub use num_complex::{self, Complex};
pub use num_traits;
pub use wigner_core::{
    ComplexFunctions, DoubleDouble, Error, GaussLegendre, HalfInt, InstructionSet, Matrix, Real, Result,
    Scalar, Spin, ToHalfInt, convert, gauss_legendre, parse_angle, twofloat,
};
#[cfg(feature = "rug")]
pub use wigner_core::{Mp, rug, with_precision};
pub use wigner_coupling::{
    Exact, Row, Symbol, clebsch_gordan, clebsch_gordan_array, clebsch_gordan_array_into, gaunt, nine_j,
    real_clebsch_gordan_array, real_gaunt, six_j, six_j_range, three_j, three_j_range, zero_outside,
};
pub use wigner_layout::{
    DipyBasis, FitOptions, Layout, LayoutPlan, Normalization, RealBasis, RotatePlan, Rotations, SphereGrid,
    SpherePlan, rotate, rotate_alm, rotate_batch, rotate_harmonics, rotate_real_harmonics,
};
pub use wigner_methods::{
    Argument, Coefficient, CrossCheck, MatrixPlan, Method, Options, Scratch, SeriesPlan, SmallDMatrixPlan,
    SmallDPlan, cross_check, cross_check_value, cross_check_with, small_d, small_d_matrices, small_d_matrix,
    small_d_moments, small_d_range, small_d_series,
};
pub use wigner_rotation::Rotation;
pub use wigner_transform::{
    AxialProjector, GridKind, HarmonicsPlan, MomentOptions, Nodes, So3Series, So3Transform, Symmetry,
    TriaxialProjector, big_d_moments, spin_weighted_harmonics,
};

pub use crate::cross_check::cross_check_big_d;
pub use crate::derivative::{
    DerivativeMatrixPlan, big_d_derivative_matrices, small_d_derivative, small_d_derivative_matrix,
};
pub use crate::element::{BigDPlan, big_d};
pub use crate::matrix::{BigDMatrixPlan, big_d_matrices, big_d_matrix};
pub use crate::real_matrix::{RealDMatrixPlan, real_d_matrix};

/// What the front ends need of the crates below. Not part of the API: any release may change it.
#[doc(hidden)]
pub mod internal {
    pub use wigner_core::internal::{
        check_result_size, element_count, in_default_mode, parse_cosine, require_finite, require_length,
    };
    pub use wigner_core::invalid;
    pub use wigner_coupling::internal::{
        DoubledNumbers, Listed, clebsch_gordan_array_while, real_array_while, square_in_hex,
    };
    pub use wigner_layout::internal::*;
    pub use wigner_methods::internal::{
        COST_PER_THREAD, STEP_COST, Settings, fill_without_plan, first_overflow_risk, heavy_loss, last_spin,
        plan_for_one_matrix, size_of_degrees,
    };
    pub use wigner_rotation::internal::{apply_generators, euler_angles, nearest_to_rows, unit_products};
    pub use wigner_transform::internal::{
        RotationSource, RunWith, analysis_into_temporary, mesh_cost, mode_count, moments_at, swap_azimuths,
        values_at,
    };
}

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
//! | aligning | [`Layout::align`] | |
//! | sums over j | [`small_d_series`], [`small_d_moments`] | [`SeriesPlan`] |
//! | harmonics | [`spin_weighted_harmonics`] | [`HarmonicsPlan`] |
//! | the transform on SO(3) | | [`So3Transform`] |
//! | projecting | | [`AxialProjector`], [`TriaxialProjector`] |
//! | cross-checks | [`cross_check()`], [`cross_check_with`], [`cross_check_value`], [`cross_check_big_d`] | |
//!
//! The number type is `f32`, `f64`, [`DoubleDouble`], `Mp<BITS>` (feature `rug`), or any [`Real`].
//! The features `nalgebra` and `ndarray` add conversions of [`Matrix`] and [`Rotation`].

mod layout;
mod projection;
mod rotate;
mod transform;

pub use wigner_matrices::*;

pub use crate::layout::description::Layout;
pub use crate::layout::presets::{DipyBasis, Normalization};
pub use crate::projection::{AxialProjector, Nodes, Symmetry, TriaxialProjector};
pub use crate::rotate::{
    LayoutPlan, RotatePlan, Rotations, rotate, rotate_alm, rotate_batch, rotate_harmonics,
    rotate_real_harmonics,
};
pub use crate::transform::harmonics::{HarmonicsPlan, spin_weighted_harmonics};
pub use crate::transform::so3::So3Transform;

/// What the front ends share with this crate. Not part of the API: any release may change it.
#[doc(hidden)]
pub mod internal {
    pub use wigner_matrices::internal::*;

    pub use crate::rotate::array::checks::Screening;
    pub use crate::rotate::choose::Way;
    pub use crate::transform::harmonics::mode_count;
    pub use crate::transform::so3::swap_azimuths;
}

//! Every public path of the last release. `tests/public-paths` writes this file.
//!
//! The compiler checks the items and the variants. A generic method cannot be named without its types, so
//! methods, constants and fields are links, which rustdoc checks in `.ci/run`.
#![allow(unused_imports)]

/// - [`wigner_big_d::Argument::Entry`]
/// - [`wigner_big_d::Argument::Real`]
/// - [`wigner_big_d::AxialProjector::new`]
/// - [`wigner_big_d::AxialProjector::on_mesh`]
/// - [`wigner_big_d::AxialProjector::project`]
/// - [`wigner_big_d::AxialProjector::project_into`]
/// - [`wigner_big_d::AxialProjector::project_values`]
/// - [`wigner_big_d::AxialProjector::spins`]
/// - [`wigner_big_d::AxialProjector::theta`]
/// - [`wigner_big_d::AxialProjector::with_symmetry`]
/// - [`wigner_big_d::BigDPlan::digits_lost`]
/// - [`wigner_big_d::BigDPlan::new`]
/// - [`wigner_big_d::BigDPlan::spin`]
/// - [`wigner_big_d::BigDPlan::value`]
/// - [`wigner_big_d::BigDPlan::values`]
/// - [`wigner_big_d::BigDPlan::values_into`]
/// - [`wigner_big_d::BigDPlan::with_options`]
/// - [`wigner_big_d::CrossCheck::budget_used`]
/// - [`wigner_big_d::CrossCheck::max_error`]
/// - [`wigner_big_d::CrossCheck::max_tail_error`]
/// - [`wigner_big_d::CrossCheck::rms_error`]
/// - [`wigner_big_d::CrossCheck::within_budget`]
/// - [`wigner_big_d::CrossCheck::worst`]
/// - [`wigner_big_d::DerivativeMatrixPlan::batch_into`]
/// - [`wigner_big_d::DerivativeMatrixPlan::matrix`]
/// - [`wigner_big_d::DerivativeMatrixPlan::matrix_into`]
/// - [`wigner_big_d::DerivativeMatrixPlan::new`]
/// - [`wigner_big_d::DerivativeMatrixPlan::with_options`]
/// - [`wigner_big_d::Exact::sign`]
/// - [`wigner_big_d::Exact::to_real`]
/// - [`wigner_big_d::FitOptions::new`]
/// - [`wigner_big_d::FitOptions::penalties`]
/// - [`wigner_big_d::FitOptions::smoothing`]
/// - [`wigner_big_d::FitOptions::weights`]
/// - [`wigner_big_d::GaussLegendre::nodes`]
/// - [`wigner_big_d::GaussLegendre::weights`]
/// - [`wigner_big_d::HalfInt::from_twice`]
/// - [`wigner_big_d::HalfInt::is_integer`]
/// - [`wigner_big_d::HalfInt::new`]
/// - [`wigner_big_d::HalfInt::to_real`]
/// - [`wigner_big_d::HalfInt::twice`]
/// - [`wigner_big_d::HarmonicsPlan::new`]
/// - [`wigner_big_d::HarmonicsPlan::values_into`]
/// - [`wigner_big_d::HarmonicsPlan::with_options`]
/// - [`wigner_big_d::InstructionSet::available`]
/// - [`wigner_big_d::Layout::align`]
/// - [`wigner_big_d::Layout::ambix`]
/// - [`wigner_big_d::Layout::ambix_n3d`]
/// - [`wigner_big_d::Layout::basis`]
/// - [`wigner_big_d::Layout::complex_harmonics`]
/// - [`wigner_big_d::Layout::convert`]
/// - [`wigner_big_d::Layout::convert_into`]
/// - [`wigner_big_d::Layout::convert_into_with`]
/// - [`wigner_big_d::Layout::converted_shape`]
/// - [`wigner_big_d::Layout::correlation`]
/// - [`wigner_big_d::Layout::dipy`]
/// - [`wigner_big_d::Layout::e3nn`]
/// - [`wigner_big_d::Layout::ecmwf`]
/// - [`wigner_big_d::Layout::evaluate`]
/// - [`wigner_big_d::Layout::evaluate_into`]
/// - [`wigner_big_d::Layout::evaluated_shape`]
/// - [`wigner_big_d::Layout::fit`]
/// - [`wigner_big_d::Layout::from_entries`]
/// - [`wigner_big_d::Layout::from_padded_entries`]
/// - [`wigner_big_d::Layout::fuma`]
/// - [`wigner_big_d::Layout::gaussian_splatting`]
/// - [`wigner_big_d::Layout::generators`]
/// - [`wigner_big_d::Layout::geomagnetic`]
/// - [`wigner_big_d::Layout::healpy`]
/// - [`wigner_big_d::Layout::is_real`]
/// - [`wigner_big_d::Layout::l`]
/// - [`wigner_big_d::Layout::l_max`]
/// - [`wigner_big_d::Layout::m`]
/// - [`wigner_big_d::Layout::matrix`]
/// - [`wigner_big_d::Layout::matrix_into`]
/// - [`wigner_big_d::Layout::molden`]
/// - [`wigner_big_d::Layout::molden_orca`]
/// - [`wigner_big_d::Layout::mrtrix`]
/// - [`wigner_big_d::Layout::point_source`]
/// - [`wigner_big_d::Layout::point_source_into`]
/// - [`wigner_big_d::Layout::pyscf`]
/// - [`wigner_big_d::Layout::real_harmonics`]
/// - [`wigner_big_d::Layout::rotate`]
/// - [`wigner_big_d::Layout::rotate_array`]
/// - [`wigner_big_d::Layout::rotated_shape`]
/// - [`wigner_big_d::Layout::shape`]
/// - [`wigner_big_d::Layout::shtools`]
/// - [`wigner_big_d::Layout::shtools_complex`]
/// - [`wigner_big_d::Layout::spin`]
/// - [`wigner_big_d::Layout::stevens`]
/// - [`wigner_big_d::Layout::wannier90`]
/// - [`wigner_big_d::Layout::weighted_point_source`]
/// - [`wigner_big_d::Layout::with_parities`]
/// - [`wigner_big_d::Layout::with_shape`]
/// - [`wigner_big_d::LayoutPlan::layout`]
/// - [`wigner_big_d::LayoutPlan::new`]
/// - [`wigner_big_d::LayoutPlan::rotate_into`]
/// - [`wigner_big_d::LayoutPlan::with_options`]
/// - [`wigner_big_d::Matrix::as_mut_slice`]
/// - [`wigner_big_d::Matrix::as_slice`]
/// - [`wigner_big_d::Matrix::dimension`]
/// - [`wigner_big_d::Matrix::entries`]
/// - [`wigner_big_d::Matrix::from_vec`]
/// - [`wigner_big_d::Matrix::get`]
/// - [`wigner_big_d::Matrix::into_vec`]
/// - [`wigner_big_d::Matrix::rows`]
/// - [`wigner_big_d::Matrix::spin`]
/// - [`wigner_big_d::Matrix::try_mul`]
/// - [`wigner_big_d::MatrixPlan::batch`]
/// - [`wigner_big_d::MatrixPlan::batch_into`]
/// - [`wigner_big_d::MatrixPlan::batch_matrices_into`]
/// - [`wigner_big_d::MatrixPlan::digits_lost`]
/// - [`wigner_big_d::MatrixPlan::matrices`]
/// - [`wigner_big_d::MatrixPlan::matrices_into`]
/// - [`wigner_big_d::MatrixPlan::matrix`]
/// - [`wigner_big_d::MatrixPlan::matrix_into`]
/// - [`wigner_big_d::MatrixPlan::new`]
/// - [`wigner_big_d::MatrixPlan::spin`]
/// - [`wigner_big_d::MatrixPlan::stream`]
/// - [`wigner_big_d::MatrixPlan::with_options`]
/// - [`wigner_big_d::Method::ALL`]
/// - [`wigner_big_d::Method::name`]
/// - [`wigner_big_d::MomentOptions::k_max`]
/// - [`wigner_big_d::MomentOptions::left`]
/// - [`wigner_big_d::MomentOptions::new`]
/// - [`wigner_big_d::MomentOptions::right`]
/// - [`wigner_big_d::Nodes::new`]
/// - [`wigner_big_d::Options::instruction_set`]
/// - [`wigner_big_d::Options::interrupt`]
/// - [`wigner_big_d::Options::method`]
/// - [`wigner_big_d::Options::new`]
/// - [`wigner_big_d::Options::rounded`]
/// - [`wigner_big_d::Options::spin`]
/// - [`wigner_big_d::Options::threads`]
/// - [`wigner_big_d::Options::tolerance`]
/// - [`wigner_big_d::Options::zero_outside`]
/// - [`wigner_big_d::Real::MIN_EXPONENT`]
/// - [`wigner_big_d::Real::PRECISION`]
/// - [`wigner_big_d::Real::Wide`]
/// - [`wigner_big_d::Real::abs`]
/// - [`wigner_big_d::Real::exponent`]
/// - [`wigner_big_d::Real::from_f64`]
/// - [`wigner_big_d::Real::is_finite`]
/// - [`wigner_big_d::Real::narrow`]
/// - [`wigner_big_d::Real::pi`]
/// - [`wigner_big_d::Real::sin_cos`]
/// - [`wigner_big_d::Real::sqrt`]
/// - [`wigner_big_d::Real::times_plus`]
/// - [`wigner_big_d::Real::times_power_of_two`]
/// - [`wigner_big_d::Real::to_f64`]
/// - [`wigner_big_d::Real::unit`]
/// - [`wigner_big_d::Real::widen`]
/// - [`wigner_big_d::RealBasis::name`]
/// - [`wigner_big_d::RealDMatrixPlan::batch_into`]
/// - [`wigner_big_d::RealDMatrixPlan::matrix`]
/// - [`wigner_big_d::RealDMatrixPlan::matrix_into`]
/// - [`wigner_big_d::RealDMatrixPlan::new`]
/// - [`wigner_big_d::RealDMatrixPlan::with_options`]
/// - [`wigner_big_d::RotatePlan::new`]
/// - [`wigner_big_d::RotatePlan::rotate_alm_into`]
/// - [`wigner_big_d::RotatePlan::rotate_batch_into`]
/// - [`wigner_big_d::RotatePlan::rotate_harmonics_into`]
/// - [`wigner_big_d::RotatePlan::rotate_into`]
/// - [`wigner_big_d::RotatePlan::rotate_real_harmonics_into`]
/// - [`wigner_big_d::RotatePlan::spin`]
/// - [`wigner_big_d::RotatePlan::with_options`]
/// - [`wigner_big_d::Rotation::cast`]
/// - [`wigner_big_d::Rotation::from_axis_angle`]
/// - [`wigner_big_d::Rotation::from_axis_angle_degrees`]
/// - [`wigner_big_d::Rotation::from_euler`]
/// - [`wigner_big_d::Rotation::from_euler_degrees`]
/// - [`wigner_big_d::Rotation::from_matrix`]
/// - [`wigner_big_d::Rotation::from_orthogonal`]
/// - [`wigner_big_d::Rotation::from_quaternion`]
/// - [`wigner_big_d::Rotation::identity`]
/// - [`wigner_big_d::Rotation::inverse`]
/// - [`wigner_big_d::Rotation::nearest`]
/// - [`wigner_big_d::Rotation::to_euler`]
/// - [`wigner_big_d::Rotation::to_euler_degrees`]
/// - [`wigner_big_d::Rotation::to_matrix`]
/// - [`wigner_big_d::Rotation::to_quaternion`]
/// - [`wigner_big_d::Rotations::inverted`]
/// - [`wigner_big_d::Rotations::with_shape`]
/// - [`wigner_big_d::Row::iter`]
/// - [`wigner_big_d::Row::lowest`]
/// - [`wigner_big_d::Row::values`]
/// - [`wigner_big_d::Scratch::new`]
/// - [`wigner_big_d::SeriesPlan::moments_into`]
/// - [`wigner_big_d::SeriesPlan::new`]
/// - [`wigner_big_d::SeriesPlan::series_into`]
/// - [`wigner_big_d::SeriesPlan::terms`]
/// - [`wigner_big_d::SeriesPlan::with_options`]
/// - [`wigner_big_d::SmallDPlan::digits_lost`]
/// - [`wigner_big_d::SmallDPlan::new`]
/// - [`wigner_big_d::SmallDPlan::range`]
/// - [`wigner_big_d::SmallDPlan::range_into`]
/// - [`wigner_big_d::SmallDPlan::spin`]
/// - [`wigner_big_d::SmallDPlan::value`]
/// - [`wigner_big_d::SmallDPlan::values`]
/// - [`wigner_big_d::SmallDPlan::values_into`]
/// - [`wigner_big_d::SmallDPlan::with_options`]
/// - [`wigner_big_d::So3Series::is_real`]
/// - [`wigner_big_d::So3Series::k_max`]
/// - [`wigner_big_d::So3Series::matrices`]
/// - [`wigner_big_d::So3Series::new`]
/// - [`wigner_big_d::So3Series::spin`]
/// - [`wigner_big_d::So3Series::values`]
/// - [`wigner_big_d::So3Series::values_into`]
/// - [`wigner_big_d::So3Transform::analysis`]
/// - [`wigner_big_d::So3Transform::analysis_into`]
/// - [`wigner_big_d::So3Transform::new`]
/// - [`wigner_big_d::So3Transform::phi`]
/// - [`wigner_big_d::So3Transform::psi`]
/// - [`wigner_big_d::So3Transform::spin`]
/// - [`wigner_big_d::So3Transform::synthesis`]
/// - [`wigner_big_d::So3Transform::synthesis_into`]
/// - [`wigner_big_d::So3Transform::theta`]
/// - [`wigner_big_d::So3Transform::weights`]
/// - [`wigner_big_d::So3Transform::with_options`]
/// - [`wigner_big_d::SphereGrid::analysis`]
/// - [`wigner_big_d::SphereGrid::directions`]
/// - [`wigner_big_d::SphereGrid::from_lat_lon`]
/// - [`wigner_big_d::SphereGrid::kind`]
/// - [`wigner_big_d::SphereGrid::new`]
/// - [`wigner_big_d::SphereGrid::phi`]
/// - [`wigner_big_d::SphereGrid::shape`]
/// - [`wigner_big_d::SphereGrid::synthesis`]
/// - [`wigner_big_d::SphereGrid::theta`]
/// - [`wigner_big_d::Spin::MAX`]
/// - [`wigner_big_d::Spin::dimension`]
/// - [`wigner_big_d::Spin::from_twice`]
/// - [`wigner_big_d::Spin::indices`]
/// - [`wigner_big_d::Spin::is_integer`]
/// - [`wigner_big_d::Spin::ladder`]
/// - [`wigner_big_d::Spin::new`]
/// - [`wigner_big_d::Spin::position`]
/// - [`wigner_big_d::Spin::positions`]
/// - [`wigner_big_d::Spin::to_real`]
/// - [`wigner_big_d::Spin::twice`]
/// - [`wigner_big_d::Symbol::clebsch_gordan`]
/// - [`wigner_big_d::Symbol::exact`]
/// - [`wigner_big_d::Symbol::nine_j`]
/// - [`wigner_big_d::Symbol::six_j`]
/// - [`wigner_big_d::Symbol::three_j`]
/// - [`wigner_big_d::Symbol::value`]
/// - [`wigner_big_d::ToHalfInt::to_half_int`]
/// - [`wigner_big_d::TriaxialProjector::new`]
/// - [`wigner_big_d::TriaxialProjector::on_mesh`]
/// - [`wigner_big_d::TriaxialProjector::phi`]
/// - [`wigner_big_d::TriaxialProjector::points`]
/// - [`wigner_big_d::TriaxialProjector::project`]
/// - [`wigner_big_d::TriaxialProjector::project_into`]
/// - [`wigner_big_d::TriaxialProjector::project_values`]
/// - [`wigner_big_d::TriaxialProjector::psi`]
/// - [`wigner_big_d::TriaxialProjector::spin`]
/// - [`wigner_big_d::TriaxialProjector::theta`]
/// - [`wigner_big_d::TriaxialProjector::with_options`]
/// - [`wigner_big_d::TriaxialProjector::with_symmetry`]
pub mod of_wigner_big_d {
    use wigner_big_d::Argument;
    use wigner_big_d::AxialProjector;
    use wigner_big_d::BigDMatrixPlan;
    use wigner_big_d::BigDPlan;
    use wigner_big_d::Coefficient;
    use wigner_big_d::Complex;
    use wigner_big_d::CrossCheck;
    use wigner_big_d::DerivativeMatrixPlan;
    use wigner_big_d::DipyBasis;
    use wigner_big_d::DipyBasis::{Descoteaux07 as _, Tournier07 as _};
    use wigner_big_d::DoubleDouble;
    use wigner_big_d::Error;
    use wigner_big_d::Error::{
        IndexOutOfRange as _, Interrupted as _, InvalidRequest as _, MixedParity as _, NegativeSpin as _,
        NotARotation as _, NotFinite as _, NotHalfInteger as _, OutOfMemory as _, PastLimit as _,
        QuantumNumberTooLarge as _, ResultTooLarge as _, Unreadable as _, Unrepresentable as _,
        WrongLength as _,
    };
    use wigner_big_d::Exact;
    use wigner_big_d::FitOptions;
    use wigner_big_d::GaussLegendre;
    use wigner_big_d::GridKind;
    use wigner_big_d::GridKind::{
        DriscollHealy as _, Gauss as _, McEwenWiaux as _, Midpoints as _, Poles as _,
    };
    use wigner_big_d::HalfInt;
    use wigner_big_d::HarmonicsPlan;
    use wigner_big_d::InstructionSet;
    use wigner_big_d::InstructionSet::{Avx2 as _, Avx512 as _, Baseline as _, Neon as _};
    use wigner_big_d::Layout;
    use wigner_big_d::LayoutPlan;
    use wigner_big_d::Matrix;
    use wigner_big_d::MatrixPlan;
    use wigner_big_d::Method;
    use wigner_big_d::Method::{
        Fourier as _, Jacobi as _, JacobiExplicit as _, JacobiPlain as _, Wigner as _,
    };
    use wigner_big_d::MomentOptions;
    #[cfg(feature = "rug")]
    use wigner_big_d::Mp;
    use wigner_big_d::Nodes;
    use wigner_big_d::Normalization;
    use wigner_big_d::Normalization::{FourPi as _, Orthonormal as _, Schmidt as _, Unnormalized as _};
    use wigner_big_d::Options;
    use wigner_big_d::Real;
    use wigner_big_d::RealBasis;
    use wigner_big_d::RealBasis::{CondonShortley as _, NoCondonShortley as _};
    use wigner_big_d::RealDMatrixPlan;
    use wigner_big_d::Result;
    use wigner_big_d::RotatePlan;
    use wigner_big_d::Rotation;
    use wigner_big_d::Rotations;
    use wigner_big_d::Row;
    use wigner_big_d::Scratch;
    use wigner_big_d::SeriesPlan;
    use wigner_big_d::SmallDMatrixPlan;
    use wigner_big_d::SmallDPlan;
    use wigner_big_d::So3Series;
    use wigner_big_d::So3Transform;
    use wigner_big_d::SphereGrid;
    use wigner_big_d::Spin;
    use wigner_big_d::Symbol;
    use wigner_big_d::Symmetry;
    use wigner_big_d::Symmetry::{D2 as _, None as _};
    use wigner_big_d::ToHalfInt;
    use wigner_big_d::TriaxialProjector;
    use wigner_big_d::approx;
    #[cfg(feature = "interop")]
    use wigner_big_d::approx_05;
    use wigner_big_d::big_d;
    use wigner_big_d::big_d_derivative_matrices;
    use wigner_big_d::big_d_matrices;
    use wigner_big_d::big_d_matrix;
    use wigner_big_d::big_d_moments;
    use wigner_big_d::clebsch_gordan;
    use wigner_big_d::clebsch_gordan_array;
    use wigner_big_d::clebsch_gordan_array_into;
    use wigner_big_d::convert;
    use wigner_big_d::cross_check;
    use wigner_big_d::cross_check_big_d;
    use wigner_big_d::cross_check_value;
    use wigner_big_d::cross_check_with;
    use wigner_big_d::gaunt;
    use wigner_big_d::gauss_legendre;
    use wigner_big_d::nine_j;
    use wigner_big_d::num_traits;
    use wigner_big_d::parse_angle;
    use wigner_big_d::real_clebsch_gordan_array;
    use wigner_big_d::real_d_matrix;
    use wigner_big_d::real_gaunt;
    use wigner_big_d::rotate;
    use wigner_big_d::rotate_alm;
    use wigner_big_d::rotate_batch;
    use wigner_big_d::rotate_harmonics;
    use wigner_big_d::rotate_real_harmonics;
    use wigner_big_d::six_j;
    use wigner_big_d::six_j_range;
    use wigner_big_d::small_d;
    use wigner_big_d::small_d_derivative;
    use wigner_big_d::small_d_derivative_matrix;
    use wigner_big_d::small_d_matrices;
    use wigner_big_d::small_d_matrix;
    use wigner_big_d::small_d_moments;
    use wigner_big_d::small_d_range;
    use wigner_big_d::small_d_series;
    use wigner_big_d::spin_weighted_harmonics;
    use wigner_big_d::three_j;
    use wigner_big_d::three_j_range;
}

/// - [`wigner_core::GaussLegendre::nodes`]
/// - [`wigner_core::GaussLegendre::weights`]
/// - [`wigner_core::HalfInt::from_twice`]
/// - [`wigner_core::HalfInt::is_integer`]
/// - [`wigner_core::HalfInt::new`]
/// - [`wigner_core::HalfInt::to_real`]
/// - [`wigner_core::HalfInt::twice`]
/// - [`wigner_core::InstructionSet::available`]
/// - [`wigner_core::Matrix::as_mut_slice`]
/// - [`wigner_core::Matrix::as_slice`]
/// - [`wigner_core::Matrix::dimension`]
/// - [`wigner_core::Matrix::entries`]
/// - [`wigner_core::Matrix::from_vec`]
/// - [`wigner_core::Matrix::get`]
/// - [`wigner_core::Matrix::into_vec`]
/// - [`wigner_core::Matrix::rows`]
/// - [`wigner_core::Matrix::spin`]
/// - [`wigner_core::Matrix::try_mul`]
/// - [`wigner_core::Real::MIN_EXPONENT`]
/// - [`wigner_core::Real::PRECISION`]
/// - [`wigner_core::Real::Wide`]
/// - [`wigner_core::Real::abs`]
/// - [`wigner_core::Real::exponent`]
/// - [`wigner_core::Real::from_f64`]
/// - [`wigner_core::Real::is_finite`]
/// - [`wigner_core::Real::narrow`]
/// - [`wigner_core::Real::pi`]
/// - [`wigner_core::Real::sin_cos`]
/// - [`wigner_core::Real::sqrt`]
/// - [`wigner_core::Real::times_plus`]
/// - [`wigner_core::Real::times_power_of_two`]
/// - [`wigner_core::Real::to_f64`]
/// - [`wigner_core::Real::unit`]
/// - [`wigner_core::Real::widen`]
/// - [`wigner_core::Spin::MAX`]
/// - [`wigner_core::Spin::dimension`]
/// - [`wigner_core::Spin::from_twice`]
/// - [`wigner_core::Spin::indices`]
/// - [`wigner_core::Spin::is_integer`]
/// - [`wigner_core::Spin::ladder`]
/// - [`wigner_core::Spin::new`]
/// - [`wigner_core::Spin::position`]
/// - [`wigner_core::Spin::positions`]
/// - [`wigner_core::Spin::to_real`]
/// - [`wigner_core::Spin::twice`]
/// - [`wigner_core::ToHalfInt::to_half_int`]
pub mod of_wigner_core {
    use wigner_core::DoubleDouble;
    use wigner_core::Error;
    use wigner_core::Error::{
        IndexOutOfRange as _, Interrupted as _, InvalidRequest as _, MixedParity as _, NegativeSpin as _,
        NotARotation as _, NotFinite as _, NotHalfInteger as _, OutOfMemory as _, PastLimit as _,
        QuantumNumberTooLarge as _, ResultTooLarge as _, Unreadable as _, Unrepresentable as _,
        WrongLength as _,
    };
    use wigner_core::GaussLegendre;
    use wigner_core::HalfInt;
    use wigner_core::InstructionSet;
    use wigner_core::InstructionSet::{Avx2 as _, Avx512 as _, Baseline as _, Neon as _};
    use wigner_core::Matrix;
    #[cfg(feature = "rug")]
    use wigner_core::Mp;
    use wigner_core::Real;
    use wigner_core::Result;
    use wigner_core::Spin;
    use wigner_core::ToHalfInt;
    use wigner_core::convert;
    use wigner_core::gauss_legendre;
    use wigner_core::parse_angle;
}

/// - [`wigner_coupling::Exact::sign`]
/// - [`wigner_coupling::Exact::to_real`]
/// - [`wigner_coupling::HalfInt::from_twice`]
/// - [`wigner_coupling::HalfInt::is_integer`]
/// - [`wigner_coupling::HalfInt::new`]
/// - [`wigner_coupling::HalfInt::to_real`]
/// - [`wigner_coupling::HalfInt::twice`]
/// - [`wigner_coupling::Real::MIN_EXPONENT`]
/// - [`wigner_coupling::Real::PRECISION`]
/// - [`wigner_coupling::Real::Wide`]
/// - [`wigner_coupling::Real::abs`]
/// - [`wigner_coupling::Real::exponent`]
/// - [`wigner_coupling::Real::from_f64`]
/// - [`wigner_coupling::Real::is_finite`]
/// - [`wigner_coupling::Real::narrow`]
/// - [`wigner_coupling::Real::pi`]
/// - [`wigner_coupling::Real::sin_cos`]
/// - [`wigner_coupling::Real::sqrt`]
/// - [`wigner_coupling::Real::times_plus`]
/// - [`wigner_coupling::Real::times_power_of_two`]
/// - [`wigner_coupling::Real::to_f64`]
/// - [`wigner_coupling::Real::unit`]
/// - [`wigner_coupling::Real::widen`]
/// - [`wigner_coupling::Row::iter`]
/// - [`wigner_coupling::Row::lowest`]
/// - [`wigner_coupling::Row::values`]
/// - [`wigner_coupling::Spin::MAX`]
/// - [`wigner_coupling::Spin::dimension`]
/// - [`wigner_coupling::Spin::from_twice`]
/// - [`wigner_coupling::Spin::indices`]
/// - [`wigner_coupling::Spin::is_integer`]
/// - [`wigner_coupling::Spin::ladder`]
/// - [`wigner_coupling::Spin::new`]
/// - [`wigner_coupling::Spin::position`]
/// - [`wigner_coupling::Spin::positions`]
/// - [`wigner_coupling::Spin::to_real`]
/// - [`wigner_coupling::Spin::twice`]
/// - [`wigner_coupling::Symbol::clebsch_gordan`]
/// - [`wigner_coupling::Symbol::exact`]
/// - [`wigner_coupling::Symbol::nine_j`]
/// - [`wigner_coupling::Symbol::six_j`]
/// - [`wigner_coupling::Symbol::three_j`]
/// - [`wigner_coupling::Symbol::value`]
/// - [`wigner_coupling::ToHalfInt::to_half_int`]
pub mod of_wigner_coupling {
    use wigner_coupling::DoubleDouble;
    use wigner_coupling::Error;
    use wigner_coupling::Error::{
        IndexOutOfRange as _, Interrupted as _, InvalidRequest as _, MixedParity as _, NegativeSpin as _,
        NotARotation as _, NotFinite as _, NotHalfInteger as _, OutOfMemory as _, PastLimit as _,
        QuantumNumberTooLarge as _, ResultTooLarge as _, Unreadable as _, Unrepresentable as _,
        WrongLength as _,
    };
    use wigner_coupling::Exact;
    use wigner_coupling::HalfInt;
    use wigner_coupling::Real;
    use wigner_coupling::Result;
    use wigner_coupling::Row;
    use wigner_coupling::Spin;
    use wigner_coupling::Symbol;
    use wigner_coupling::ToHalfInt;
    use wigner_coupling::clebsch_gordan;
    use wigner_coupling::clebsch_gordan_array;
    use wigner_coupling::clebsch_gordan_array_into;
    use wigner_coupling::gaunt;
    use wigner_coupling::nine_j;
    use wigner_coupling::real_clebsch_gordan_array;
    use wigner_coupling::real_gaunt;
    use wigner_coupling::six_j;
    use wigner_coupling::six_j_range;
    use wigner_coupling::three_j;
    use wigner_coupling::three_j_range;
}

/// - [`wigner_layout::FitOptions::new`]
/// - [`wigner_layout::FitOptions::penalties`]
/// - [`wigner_layout::FitOptions::smoothing`]
/// - [`wigner_layout::FitOptions::weights`]
/// - [`wigner_layout::Layout::align`]
/// - [`wigner_layout::Layout::ambix`]
/// - [`wigner_layout::Layout::ambix_n3d`]
/// - [`wigner_layout::Layout::basis`]
/// - [`wigner_layout::Layout::complex_harmonics`]
/// - [`wigner_layout::Layout::convert`]
/// - [`wigner_layout::Layout::convert_into`]
/// - [`wigner_layout::Layout::convert_into_with`]
/// - [`wigner_layout::Layout::converted_shape`]
/// - [`wigner_layout::Layout::correlation`]
/// - [`wigner_layout::Layout::dipy`]
/// - [`wigner_layout::Layout::e3nn`]
/// - [`wigner_layout::Layout::ecmwf`]
/// - [`wigner_layout::Layout::evaluate`]
/// - [`wigner_layout::Layout::evaluate_into`]
/// - [`wigner_layout::Layout::evaluated_shape`]
/// - [`wigner_layout::Layout::fit`]
/// - [`wigner_layout::Layout::from_entries`]
/// - [`wigner_layout::Layout::from_padded_entries`]
/// - [`wigner_layout::Layout::fuma`]
/// - [`wigner_layout::Layout::gaussian_splatting`]
/// - [`wigner_layout::Layout::generators`]
/// - [`wigner_layout::Layout::geomagnetic`]
/// - [`wigner_layout::Layout::healpy`]
/// - [`wigner_layout::Layout::is_real`]
/// - [`wigner_layout::Layout::l`]
/// - [`wigner_layout::Layout::l_max`]
/// - [`wigner_layout::Layout::m`]
/// - [`wigner_layout::Layout::matrix`]
/// - [`wigner_layout::Layout::matrix_into`]
/// - [`wigner_layout::Layout::molden`]
/// - [`wigner_layout::Layout::molden_orca`]
/// - [`wigner_layout::Layout::mrtrix`]
/// - [`wigner_layout::Layout::point_source`]
/// - [`wigner_layout::Layout::point_source_into`]
/// - [`wigner_layout::Layout::pyscf`]
/// - [`wigner_layout::Layout::real_harmonics`]
/// - [`wigner_layout::Layout::rotate`]
/// - [`wigner_layout::Layout::rotate_array`]
/// - [`wigner_layout::Layout::rotated_shape`]
/// - [`wigner_layout::Layout::shape`]
/// - [`wigner_layout::Layout::shtools`]
/// - [`wigner_layout::Layout::shtools_complex`]
/// - [`wigner_layout::Layout::spin`]
/// - [`wigner_layout::Layout::stevens`]
/// - [`wigner_layout::Layout::wannier90`]
/// - [`wigner_layout::Layout::weighted_point_source`]
/// - [`wigner_layout::Layout::with_parities`]
/// - [`wigner_layout::Layout::with_shape`]
/// - [`wigner_layout::LayoutPlan::layout`]
/// - [`wigner_layout::LayoutPlan::new`]
/// - [`wigner_layout::LayoutPlan::rotate_into`]
/// - [`wigner_layout::LayoutPlan::with_options`]
/// - [`wigner_layout::RealBasis::name`]
/// - [`wigner_layout::RotatePlan::new`]
/// - [`wigner_layout::RotatePlan::rotate_alm_into`]
/// - [`wigner_layout::RotatePlan::rotate_batch_into`]
/// - [`wigner_layout::RotatePlan::rotate_harmonics_into`]
/// - [`wigner_layout::RotatePlan::rotate_into`]
/// - [`wigner_layout::RotatePlan::rotate_real_harmonics_into`]
/// - [`wigner_layout::RotatePlan::spin`]
/// - [`wigner_layout::RotatePlan::with_options`]
/// - [`wigner_layout::Rotations::inverted`]
/// - [`wigner_layout::Rotations::with_shape`]
/// - [`wigner_layout::SphereGrid::analysis`]
/// - [`wigner_layout::SphereGrid::directions`]
/// - [`wigner_layout::SphereGrid::from_lat_lon`]
/// - [`wigner_layout::SphereGrid::kind`]
/// - [`wigner_layout::SphereGrid::new`]
/// - [`wigner_layout::SphereGrid::phi`]
/// - [`wigner_layout::SphereGrid::shape`]
/// - [`wigner_layout::SphereGrid::synthesis`]
/// - [`wigner_layout::SphereGrid::theta`]
pub mod of_wigner_layout {
    use wigner_layout::DipyBasis;
    use wigner_layout::DipyBasis::{Descoteaux07 as _, Tournier07 as _};
    use wigner_layout::FitOptions;
    use wigner_layout::Layout;
    use wigner_layout::LayoutPlan;
    use wigner_layout::Normalization;
    use wigner_layout::Normalization::{FourPi as _, Orthonormal as _, Schmidt as _, Unnormalized as _};
    use wigner_layout::RealBasis;
    use wigner_layout::RealBasis::{CondonShortley as _, NoCondonShortley as _};
    use wigner_layout::RotatePlan;
    use wigner_layout::Rotations;
    use wigner_layout::SphereGrid;
    use wigner_layout::rotate;
    use wigner_layout::rotate_alm;
    use wigner_layout::rotate_batch;
    use wigner_layout::rotate_harmonics;
    use wigner_layout::rotate_real_harmonics;
}

/// - [`wigner_matrices::Argument::Entry`]
/// - [`wigner_matrices::Argument::Real`]
/// - [`wigner_matrices::BigDPlan::digits_lost`]
/// - [`wigner_matrices::BigDPlan::new`]
/// - [`wigner_matrices::BigDPlan::spin`]
/// - [`wigner_matrices::BigDPlan::value`]
/// - [`wigner_matrices::BigDPlan::values`]
/// - [`wigner_matrices::BigDPlan::values_into`]
/// - [`wigner_matrices::BigDPlan::with_options`]
/// - [`wigner_matrices::CrossCheck::budget_used`]
/// - [`wigner_matrices::CrossCheck::max_error`]
/// - [`wigner_matrices::CrossCheck::max_tail_error`]
/// - [`wigner_matrices::CrossCheck::rms_error`]
/// - [`wigner_matrices::CrossCheck::within_budget`]
/// - [`wigner_matrices::CrossCheck::worst`]
/// - [`wigner_matrices::DerivativeMatrixPlan::batch_into`]
/// - [`wigner_matrices::DerivativeMatrixPlan::matrix`]
/// - [`wigner_matrices::DerivativeMatrixPlan::matrix_into`]
/// - [`wigner_matrices::DerivativeMatrixPlan::new`]
/// - [`wigner_matrices::DerivativeMatrixPlan::with_options`]
/// - [`wigner_matrices::GaussLegendre::nodes`]
/// - [`wigner_matrices::GaussLegendre::weights`]
/// - [`wigner_matrices::HalfInt::from_twice`]
/// - [`wigner_matrices::HalfInt::is_integer`]
/// - [`wigner_matrices::HalfInt::new`]
/// - [`wigner_matrices::HalfInt::to_real`]
/// - [`wigner_matrices::HalfInt::twice`]
/// - [`wigner_matrices::InstructionSet::available`]
/// - [`wigner_matrices::Matrix::as_mut_slice`]
/// - [`wigner_matrices::Matrix::as_slice`]
/// - [`wigner_matrices::Matrix::dimension`]
/// - [`wigner_matrices::Matrix::entries`]
/// - [`wigner_matrices::Matrix::from_vec`]
/// - [`wigner_matrices::Matrix::get`]
/// - [`wigner_matrices::Matrix::into_vec`]
/// - [`wigner_matrices::Matrix::rows`]
/// - [`wigner_matrices::Matrix::spin`]
/// - [`wigner_matrices::Matrix::try_mul`]
/// - [`wigner_matrices::MatrixPlan::batch`]
/// - [`wigner_matrices::MatrixPlan::batch_into`]
/// - [`wigner_matrices::MatrixPlan::batch_matrices_into`]
/// - [`wigner_matrices::MatrixPlan::digits_lost`]
/// - [`wigner_matrices::MatrixPlan::matrices`]
/// - [`wigner_matrices::MatrixPlan::matrices_into`]
/// - [`wigner_matrices::MatrixPlan::matrix`]
/// - [`wigner_matrices::MatrixPlan::matrix_into`]
/// - [`wigner_matrices::MatrixPlan::new`]
/// - [`wigner_matrices::MatrixPlan::spin`]
/// - [`wigner_matrices::MatrixPlan::stream`]
/// - [`wigner_matrices::MatrixPlan::with_options`]
/// - [`wigner_matrices::Method::ALL`]
/// - [`wigner_matrices::Method::name`]
/// - [`wigner_matrices::Options::instruction_set`]
/// - [`wigner_matrices::Options::interrupt`]
/// - [`wigner_matrices::Options::method`]
/// - [`wigner_matrices::Options::new`]
/// - [`wigner_matrices::Options::rounded`]
/// - [`wigner_matrices::Options::spin`]
/// - [`wigner_matrices::Options::threads`]
/// - [`wigner_matrices::Options::tolerance`]
/// - [`wigner_matrices::Options::zero_outside`]
/// - [`wigner_matrices::Real::MIN_EXPONENT`]
/// - [`wigner_matrices::Real::PRECISION`]
/// - [`wigner_matrices::Real::Wide`]
/// - [`wigner_matrices::Real::abs`]
/// - [`wigner_matrices::Real::exponent`]
/// - [`wigner_matrices::Real::from_f64`]
/// - [`wigner_matrices::Real::is_finite`]
/// - [`wigner_matrices::Real::narrow`]
/// - [`wigner_matrices::Real::pi`]
/// - [`wigner_matrices::Real::sin_cos`]
/// - [`wigner_matrices::Real::sqrt`]
/// - [`wigner_matrices::Real::times_plus`]
/// - [`wigner_matrices::Real::times_power_of_two`]
/// - [`wigner_matrices::Real::to_f64`]
/// - [`wigner_matrices::Real::unit`]
/// - [`wigner_matrices::Real::widen`]
/// - [`wigner_matrices::RealBasis::name`]
/// - [`wigner_matrices::RealDMatrixPlan::batch_into`]
/// - [`wigner_matrices::RealDMatrixPlan::matrix`]
/// - [`wigner_matrices::RealDMatrixPlan::matrix_into`]
/// - [`wigner_matrices::RealDMatrixPlan::new`]
/// - [`wigner_matrices::RealDMatrixPlan::with_options`]
/// - [`wigner_matrices::Rotation::cast`]
/// - [`wigner_matrices::Rotation::from_axis_angle`]
/// - [`wigner_matrices::Rotation::from_axis_angle_degrees`]
/// - [`wigner_matrices::Rotation::from_euler`]
/// - [`wigner_matrices::Rotation::from_euler_degrees`]
/// - [`wigner_matrices::Rotation::from_matrix`]
/// - [`wigner_matrices::Rotation::from_orthogonal`]
/// - [`wigner_matrices::Rotation::from_quaternion`]
/// - [`wigner_matrices::Rotation::identity`]
/// - [`wigner_matrices::Rotation::inverse`]
/// - [`wigner_matrices::Rotation::nearest`]
/// - [`wigner_matrices::Rotation::to_euler`]
/// - [`wigner_matrices::Rotation::to_euler_degrees`]
/// - [`wigner_matrices::Rotation::to_matrix`]
/// - [`wigner_matrices::Rotation::to_quaternion`]
/// - [`wigner_matrices::Scratch::new`]
/// - [`wigner_matrices::SeriesPlan::moments_into`]
/// - [`wigner_matrices::SeriesPlan::new`]
/// - [`wigner_matrices::SeriesPlan::series_into`]
/// - [`wigner_matrices::SeriesPlan::terms`]
/// - [`wigner_matrices::SeriesPlan::with_options`]
/// - [`wigner_matrices::SmallDPlan::digits_lost`]
/// - [`wigner_matrices::SmallDPlan::new`]
/// - [`wigner_matrices::SmallDPlan::range`]
/// - [`wigner_matrices::SmallDPlan::range_into`]
/// - [`wigner_matrices::SmallDPlan::spin`]
/// - [`wigner_matrices::SmallDPlan::value`]
/// - [`wigner_matrices::SmallDPlan::values`]
/// - [`wigner_matrices::SmallDPlan::values_into`]
/// - [`wigner_matrices::SmallDPlan::with_options`]
/// - [`wigner_matrices::Spin::MAX`]
/// - [`wigner_matrices::Spin::dimension`]
/// - [`wigner_matrices::Spin::from_twice`]
/// - [`wigner_matrices::Spin::indices`]
/// - [`wigner_matrices::Spin::is_integer`]
/// - [`wigner_matrices::Spin::ladder`]
/// - [`wigner_matrices::Spin::new`]
/// - [`wigner_matrices::Spin::position`]
/// - [`wigner_matrices::Spin::positions`]
/// - [`wigner_matrices::Spin::to_real`]
/// - [`wigner_matrices::Spin::twice`]
/// - [`wigner_matrices::ToHalfInt::to_half_int`]
pub mod of_wigner_matrices {
    use wigner_matrices::Argument;
    use wigner_matrices::BigDMatrixPlan;
    use wigner_matrices::BigDPlan;
    use wigner_matrices::Coefficient;
    use wigner_matrices::Complex;
    use wigner_matrices::CrossCheck;
    use wigner_matrices::DerivativeMatrixPlan;
    use wigner_matrices::DoubleDouble;
    use wigner_matrices::Error;
    use wigner_matrices::Error::{
        IndexOutOfRange as _, Interrupted as _, InvalidRequest as _, MixedParity as _, NegativeSpin as _,
        NotARotation as _, NotFinite as _, NotHalfInteger as _, OutOfMemory as _, PastLimit as _,
        QuantumNumberTooLarge as _, ResultTooLarge as _, Unreadable as _, Unrepresentable as _,
        WrongLength as _,
    };
    use wigner_matrices::GaussLegendre;
    use wigner_matrices::HalfInt;
    use wigner_matrices::InstructionSet;
    use wigner_matrices::InstructionSet::{Avx2 as _, Avx512 as _, Baseline as _, Neon as _};
    use wigner_matrices::Matrix;
    use wigner_matrices::MatrixPlan;
    use wigner_matrices::Method;
    use wigner_matrices::Method::{
        Fourier as _, Jacobi as _, JacobiExplicit as _, JacobiPlain as _, Wigner as _,
    };
    #[cfg(feature = "rug")]
    use wigner_matrices::Mp;
    use wigner_matrices::Options;
    use wigner_matrices::Real;
    use wigner_matrices::RealBasis;
    use wigner_matrices::RealBasis::{CondonShortley as _, NoCondonShortley as _};
    use wigner_matrices::RealDMatrixPlan;
    use wigner_matrices::Result;
    use wigner_matrices::Rotation;
    use wigner_matrices::Scratch;
    use wigner_matrices::SeriesPlan;
    use wigner_matrices::SmallDMatrixPlan;
    use wigner_matrices::SmallDPlan;
    use wigner_matrices::Spin;
    use wigner_matrices::ToHalfInt;
    use wigner_matrices::approx;
    #[cfg(feature = "interop")]
    use wigner_matrices::approx_05;
    use wigner_matrices::big_d;
    use wigner_matrices::big_d_derivative_matrices;
    use wigner_matrices::big_d_matrices;
    use wigner_matrices::big_d_matrix;
    use wigner_matrices::convert;
    use wigner_matrices::cross_check;
    use wigner_matrices::cross_check_big_d;
    use wigner_matrices::cross_check_value;
    use wigner_matrices::cross_check_with;
    use wigner_matrices::gauss_legendre;
    use wigner_matrices::num_traits;
    use wigner_matrices::parse_angle;
    use wigner_matrices::real_d_matrix;
    use wigner_matrices::small_d;
    use wigner_matrices::small_d_derivative;
    use wigner_matrices::small_d_derivative_matrix;
    use wigner_matrices::small_d_matrices;
    use wigner_matrices::small_d_matrix;
    use wigner_matrices::small_d_moments;
    use wigner_matrices::small_d_range;
    use wigner_matrices::small_d_series;
}

/// - [`wigner_methods::Argument::Entry`]
/// - [`wigner_methods::Argument::Real`]
/// - [`wigner_methods::CrossCheck::budget_used`]
/// - [`wigner_methods::CrossCheck::max_error`]
/// - [`wigner_methods::CrossCheck::max_tail_error`]
/// - [`wigner_methods::CrossCheck::rms_error`]
/// - [`wigner_methods::CrossCheck::within_budget`]
/// - [`wigner_methods::CrossCheck::worst`]
/// - [`wigner_methods::MatrixPlan::batch`]
/// - [`wigner_methods::MatrixPlan::batch_into`]
/// - [`wigner_methods::MatrixPlan::batch_matrices_into`]
/// - [`wigner_methods::MatrixPlan::digits_lost`]
/// - [`wigner_methods::MatrixPlan::matrices`]
/// - [`wigner_methods::MatrixPlan::matrices_into`]
/// - [`wigner_methods::MatrixPlan::matrix`]
/// - [`wigner_methods::MatrixPlan::matrix_into`]
/// - [`wigner_methods::MatrixPlan::new`]
/// - [`wigner_methods::MatrixPlan::spin`]
/// - [`wigner_methods::MatrixPlan::stream`]
/// - [`wigner_methods::MatrixPlan::with_options`]
/// - [`wigner_methods::Method::ALL`]
/// - [`wigner_methods::Method::name`]
/// - [`wigner_methods::Options::instruction_set`]
/// - [`wigner_methods::Options::interrupt`]
/// - [`wigner_methods::Options::method`]
/// - [`wigner_methods::Options::new`]
/// - [`wigner_methods::Options::rounded`]
/// - [`wigner_methods::Options::spin`]
/// - [`wigner_methods::Options::threads`]
/// - [`wigner_methods::Options::tolerance`]
/// - [`wigner_methods::Options::zero_outside`]
/// - [`wigner_methods::Scratch::new`]
/// - [`wigner_methods::SeriesPlan::moments_into`]
/// - [`wigner_methods::SeriesPlan::new`]
/// - [`wigner_methods::SeriesPlan::series_into`]
/// - [`wigner_methods::SeriesPlan::terms`]
/// - [`wigner_methods::SeriesPlan::with_options`]
/// - [`wigner_methods::SmallDPlan::digits_lost`]
/// - [`wigner_methods::SmallDPlan::new`]
/// - [`wigner_methods::SmallDPlan::range`]
/// - [`wigner_methods::SmallDPlan::range_into`]
/// - [`wigner_methods::SmallDPlan::spin`]
/// - [`wigner_methods::SmallDPlan::value`]
/// - [`wigner_methods::SmallDPlan::values`]
/// - [`wigner_methods::SmallDPlan::values_into`]
/// - [`wigner_methods::SmallDPlan::with_options`]
pub mod of_wigner_methods {
    use wigner_methods::Argument;
    use wigner_methods::Coefficient;
    use wigner_methods::CrossCheck;
    use wigner_methods::MatrixPlan;
    use wigner_methods::Method;
    use wigner_methods::Method::{
        Fourier as _, Jacobi as _, JacobiExplicit as _, JacobiPlain as _, Wigner as _,
    };
    use wigner_methods::Options;
    use wigner_methods::Scratch;
    use wigner_methods::SeriesPlan;
    use wigner_methods::SmallDMatrixPlan;
    use wigner_methods::SmallDPlan;
    use wigner_methods::cross_check;
    use wigner_methods::cross_check_value;
    use wigner_methods::cross_check_with;
    use wigner_methods::small_d;
    use wigner_methods::small_d_matrices;
    use wigner_methods::small_d_matrix;
    use wigner_methods::small_d_moments;
    use wigner_methods::small_d_range;
    use wigner_methods::small_d_series;
}

/// - [`wigner_rotation::Rotation::cast`]
/// - [`wigner_rotation::Rotation::from_axis_angle`]
/// - [`wigner_rotation::Rotation::from_axis_angle_degrees`]
/// - [`wigner_rotation::Rotation::from_euler`]
/// - [`wigner_rotation::Rotation::from_euler_degrees`]
/// - [`wigner_rotation::Rotation::from_matrix`]
/// - [`wigner_rotation::Rotation::from_orthogonal`]
/// - [`wigner_rotation::Rotation::from_quaternion`]
/// - [`wigner_rotation::Rotation::identity`]
/// - [`wigner_rotation::Rotation::inverse`]
/// - [`wigner_rotation::Rotation::nearest`]
/// - [`wigner_rotation::Rotation::to_euler`]
/// - [`wigner_rotation::Rotation::to_euler_degrees`]
/// - [`wigner_rotation::Rotation::to_matrix`]
/// - [`wigner_rotation::Rotation::to_quaternion`]
pub mod of_wigner_rotation {
    use wigner_rotation::Rotation;
}

/// - [`wigner_transform::AxialProjector::new`]
/// - [`wigner_transform::AxialProjector::on_mesh`]
/// - [`wigner_transform::AxialProjector::project`]
/// - [`wigner_transform::AxialProjector::project_into`]
/// - [`wigner_transform::AxialProjector::project_values`]
/// - [`wigner_transform::AxialProjector::spins`]
/// - [`wigner_transform::AxialProjector::theta`]
/// - [`wigner_transform::AxialProjector::with_symmetry`]
/// - [`wigner_transform::HarmonicsPlan::new`]
/// - [`wigner_transform::HarmonicsPlan::values_into`]
/// - [`wigner_transform::HarmonicsPlan::with_options`]
/// - [`wigner_transform::MomentOptions::k_max`]
/// - [`wigner_transform::MomentOptions::left`]
/// - [`wigner_transform::MomentOptions::new`]
/// - [`wigner_transform::MomentOptions::right`]
/// - [`wigner_transform::Nodes::new`]
/// - [`wigner_transform::So3Series::is_real`]
/// - [`wigner_transform::So3Series::k_max`]
/// - [`wigner_transform::So3Series::matrices`]
/// - [`wigner_transform::So3Series::new`]
/// - [`wigner_transform::So3Series::spin`]
/// - [`wigner_transform::So3Series::values`]
/// - [`wigner_transform::So3Series::values_into`]
/// - [`wigner_transform::So3Transform::analysis`]
/// - [`wigner_transform::So3Transform::analysis_into`]
/// - [`wigner_transform::So3Transform::new`]
/// - [`wigner_transform::So3Transform::phi`]
/// - [`wigner_transform::So3Transform::psi`]
/// - [`wigner_transform::So3Transform::spin`]
/// - [`wigner_transform::So3Transform::synthesis`]
/// - [`wigner_transform::So3Transform::synthesis_into`]
/// - [`wigner_transform::So3Transform::theta`]
/// - [`wigner_transform::So3Transform::weights`]
/// - [`wigner_transform::So3Transform::with_options`]
/// - [`wigner_transform::TriaxialProjector::new`]
/// - [`wigner_transform::TriaxialProjector::on_mesh`]
/// - [`wigner_transform::TriaxialProjector::phi`]
/// - [`wigner_transform::TriaxialProjector::points`]
/// - [`wigner_transform::TriaxialProjector::project`]
/// - [`wigner_transform::TriaxialProjector::project_into`]
/// - [`wigner_transform::TriaxialProjector::project_values`]
/// - [`wigner_transform::TriaxialProjector::psi`]
/// - [`wigner_transform::TriaxialProjector::spin`]
/// - [`wigner_transform::TriaxialProjector::theta`]
/// - [`wigner_transform::TriaxialProjector::with_options`]
/// - [`wigner_transform::TriaxialProjector::with_symmetry`]
pub mod of_wigner_transform {
    use wigner_transform::AxialProjector;
    use wigner_transform::GridKind;
    use wigner_transform::GridKind::{
        DriscollHealy as _, Gauss as _, McEwenWiaux as _, Midpoints as _, Poles as _,
    };
    use wigner_transform::HarmonicsPlan;
    use wigner_transform::MomentOptions;
    use wigner_transform::Nodes;
    use wigner_transform::So3Series;
    use wigner_transform::So3Transform;
    use wigner_transform::Symmetry;
    use wigner_transform::Symmetry::{D2 as _, None as _};
    use wigner_transform::TriaxialProjector;
    use wigner_transform::big_d_moments;
    use wigner_transform::spin_weighted_harmonics;
}

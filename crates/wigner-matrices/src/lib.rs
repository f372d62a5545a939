//! Rotations, and their Wigner matrices d and D: a part of `wigner-big-d`, under the same names.

#[cfg(any(feature = "nalgebra", feature = "ndarray"))]
pub use wigner_big_d::approx_05;
pub use wigner_big_d::{
    Argument, BigDMatrixPlan, BigDPlan, Coefficient, Complex, ComplexFunctions, CrossCheck,
    DerivativeMatrixPlan, DoubleDouble, Error, GaussLegendre, HalfInt, InstructionSet, Matrix, MatrixPlan,
    Method, Options, Real, RealBasis, RealDMatrixPlan, Result, Rotation, Scalar, Scratch, SeriesPlan,
    SmallDMatrixPlan, SmallDPlan, Spin, ToHalfInt, approx, big_d, big_d_derivative_matrices, big_d_matrices,
    big_d_matrix, convert, cross_check, cross_check_big_d, cross_check_value, cross_check_with,
    gauss_legendre, num_traits, parse_angle, real_d_matrix, small_d, small_d_derivative,
    small_d_derivative_matrix, small_d_matrices, small_d_matrix, small_d_moments, small_d_range,
    small_d_series,
};
#[cfg(feature = "rug")]
pub use wigner_big_d::{Mp, with_precision};

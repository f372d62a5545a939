//! Whole D matrices. The kernel that paints the phases on d is `wigner-rotation`'s, since layouts need it too.

use num_complex::Complex;
use wigner_core::{Matrix, Real, Result, ToHalfInt};
use wigner_methods::MatrixPlan;
use wigner_methods::internal::{one_matrix, plan_for_all_degrees};
use wigner_rotation::Rotation;

/// The plan for D matrices: a [`MatrixPlan`] whose argument is a [`Rotation`].
///
/// ```
/// use wigner_big_d::{BigDMatrixPlan, Rotation};
/// let rotations = [Rotation::from_euler(0.3, 1.1, 0.7)?, Rotation::from_quaternion([1.0, 2.0, 3.0, 4.0])?];
/// let entries = BigDMatrixPlan::<f32>::new(4)?.batch(&rotations)?;
/// assert_eq!(entries.len(), 2 * 9 * 9);
/// # Ok::<(), wigner_big_d::Error>(())
/// ```
pub type BigDMatrixPlan<T> = MatrixPlan<Rotation<T>>;

/// The matrix D^j of a rotation, in O(j^2).
pub fn big_d_matrix<T: Real>(j: impl ToHalfInt, rotation: &Rotation<T>) -> Result<Matrix<Complex<T>>> {
    one_matrix(j, rotation)
}

/// The matrices D^j for j = 0, 1, ... `j_max`, or j = 1/2, 3/2, ... `j_max`.
pub fn big_d_matrices<T: Real>(
    j_max: impl ToHalfInt,
    rotation: &Rotation<T>,
) -> Result<Vec<Matrix<Complex<T>>>> {
    plan_for_all_degrees(j_max)?.matrices(rotation)
}

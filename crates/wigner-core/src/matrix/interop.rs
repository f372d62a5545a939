//! Matrices to and from nalgebra and ndarray.

use super::Matrix;
use crate::{Error, Result, Spin, invalid};

/// The spin whose matrices have this shape.
fn spin_of((rows, columns): (usize, usize)) -> Result<Spin> {
    if rows == columns && rows > 0 {
        return Spin::from_twice(rows as i64 - 1);
    }
    Err(invalid!("the shape ({rows}, {columns}) is that of no spin: it must be square, and not empty"))
}

#[cfg(feature = "nalgebra")]
impl<E: nalgebra::Scalar> From<Matrix<E>> for nalgebra::DMatrix<E> {
    fn from(matrix: Matrix<E>) -> Self {
        Self::from_row_iterator(matrix.dimension(), matrix.dimension(), matrix.entries)
    }
}

#[cfg(feature = "nalgebra")]
impl<E: nalgebra::Scalar> TryFrom<nalgebra::DMatrix<E>> for Matrix<E> {
    type Error = Error;

    fn try_from(matrix: nalgebra::DMatrix<E>) -> Result<Self> {
        // nalgebra stores columns.
        Self::from_vec(spin_of(matrix.shape())?, matrix.transpose().data.into())
    }
}

/// Hands the entries over without a copy.
#[cfg(feature = "ndarray")]
impl<E> From<Matrix<E>> for ndarray::Array2<E> {
    fn from(matrix: Matrix<E>) -> Self {
        let shape = (matrix.dimension(), matrix.dimension());
        Self::from_shape_vec(shape, matrix.entries).expect("a Matrix is square")
    }
}

#[cfg(feature = "ndarray")]
impl<E> TryFrom<ndarray::Array2<E>> for Matrix<E> {
    type Error = Error;

    fn try_from(array: ndarray::Array2<E>) -> Result<Self> {
        Self::from_vec(spin_of(array.dim())?, array.into_iter().collect())
    }
}

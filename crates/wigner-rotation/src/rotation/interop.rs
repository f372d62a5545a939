//! Rotations to and from nalgebra and ndarray.

use wigner_core::{Error, Real, Result};

use super::Rotation;

wigner_core::forward_approx!([T: Real] Rotation<T>);

#[cfg(feature = "nalgebra")]
mod with_nalgebra {
    use nalgebra::{Matrix3, Quaternion, Rotation3, UnitQuaternion};

    use super::{Error, Real, Result, Rotation};

    impl<T: Real> TryFrom<Quaternion<T>> for Rotation<T> {
        type Error = Error;

        fn try_from(quaternion: Quaternion<T>) -> Result<Self> {
            let [x, y, z, w] = quaternion.coords.into();
            Self::from_quaternion([w, x, y, z])
        }
    }

    impl<T: Real> TryFrom<UnitQuaternion<T>> for Rotation<T> {
        type Error = Error;

        fn try_from(quaternion: UnitQuaternion<T>) -> Result<Self> {
            quaternion.into_inner().try_into()
        }
    }

    impl<T: Real> TryFrom<Matrix3<T>> for Rotation<T> {
        type Error = Error;

        fn try_from(matrix: Matrix3<T>) -> Result<Self> {
            // nalgebra's arrays are columns.
            Self::from_matrix(matrix.transpose().into())
        }
    }

    impl<T: Real> TryFrom<Rotation3<T>> for Rotation<T> {
        type Error = Error;

        fn try_from(rotation: Rotation3<T>) -> Result<Self> {
            rotation.into_inner().try_into()
        }
    }

    impl<T: Real> From<Rotation<T>> for UnitQuaternion<T> {
        fn from(rotation: Rotation<T>) -> Self {
            let [w, x, y, z] = rotation.to_quaternion();
            Self::new_unchecked(Quaternion::new(w, x, y, z))
        }
    }

    impl<T: Real> From<Rotation<T>> for Rotation3<T> {
        fn from(rotation: Rotation<T>) -> Self {
            Self::from_matrix_unchecked(Matrix3::from(rotation.to_matrix()).transpose())
        }
    }
}

#[cfg(feature = "ndarray")]
mod with_ndarray {
    use ndarray::{Array2, ArrayView2};

    use super::{Error, Real, Result, Rotation};

    impl<T: Real> TryFrom<ArrayView2<'_, T>> for Rotation<T> {
        type Error = Error;

        fn try_from(matrix: ArrayView2<T>) -> Result<Self> {
            if matrix.dim() != (3, 3) {
                let reason = format!("the array has the shape {:?}, and must be (3, 3)", matrix.dim());
                return Err(Error::NotARotation { reason });
            }
            Self::from_matrix(std::array::from_fn(|row| {
                std::array::from_fn(|column| matrix[(row, column)].clone())
            }))
        }
    }

    impl<T: Real> From<Rotation<T>> for Array2<T> {
        fn from(rotation: Rotation<T>) -> Self {
            ndarray::arr2(&rotation.to_matrix())
        }
    }
}

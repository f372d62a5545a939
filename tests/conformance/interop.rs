//! Conversions to and from nalgebra and ndarray.

use nalgebra::{DMatrix, Rotation3, UnitQuaternion, Vector3};
use ndarray::Array2;
use wigner_big_d::approx::assert_abs_diff_eq;
use wigner_big_d::*;

use crate::errors::assert_refused;
use crate::support::*;

#[test]
fn nalgebra_means_the_same_rotation() {
    let about = UnitQuaternion::from_axis_angle;
    let theirs =
        about(&Vector3::z_axis(), 0.3) * about(&Vector3::y_axis(), 1.1) * about(&Vector3::z_axis(), 0.7);
    let ours = euler(0.3, 1.1, 0.7);
    assert_abs_diff_eq!(Rotation::try_from(theirs).unwrap(), ours, epsilon = 1e-15);
    assert_abs_diff_eq!(Rotation::try_from(theirs.to_rotation_matrix()).unwrap(), ours, epsilon = 1e-15);
    assert!((UnitQuaternion::from(ours.clone()).coords - theirs.coords).norm() < 1e-15);
    assert!((Rotation3::from(ours).matrix() - theirs.to_rotation_matrix().matrix()).norm() < 1e-15);
}

#[test]
fn matrices_keep_their_rows() {
    let d = small_d_matrix(0.5, 1.0).unwrap();
    assert_eq!(DMatrix::from(d.clone())[(1, 0)], d[(0.5, -0.5)]);
    assert_eq!(Array2::from(d.clone())[(1, 0)], d[(0.5, -0.5)]);

    let rotation = euler(0.3, 1.1, 0.7);
    let array = Array2::from(rotation.clone());
    assert_abs_diff_eq!(Rotation::try_from(array.t()).unwrap(), rotation.inverse(), epsilon = 1e-15);
    assert_refused(Rotation::<f64>::try_from(Array2::eye(2).view()), &["(2, 2)", "(3, 3)"]);
}

#[test]
fn a_transposed_view_is_rotated_as_it_is_seen() {
    // Two sources of first-order ambisonics (W, Y, Z, X) in columns: in front, and above.
    let columns = ndarray::array![[1.0, 1.0], [0.0, 0.0], [0.0, 1.0], [1.0, 0.0]];
    let left = euler(std::f64::consts::FRAC_PI_2, 0.0, 0.0);
    let turned = Layout::ambix(1).unwrap().rotate_array(&columns.t(), 1, &left).unwrap();
    assert_eq!(turned.shape(), [2, 4]);
    let expected = [1.0, 1.0, 0.0, 0.0, 1.0, 0.0, 1.0, 0.0];
    assert_abs_diff_eq!(turned.as_slice().unwrap(), &expected[..], epsilon = 1e-15);
}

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

#[test]
fn matrices_come_back() {
    let d = small_d_matrix(1.5, 1.0).unwrap();
    assert_eq!(Matrix::try_from(DMatrix::from(d.clone())), Ok(d.clone()));
    assert_eq!(Matrix::try_from(Array2::from(d.clone()).reversed_axes()), Ok(d.transpose()));
    assert_refused(Matrix::try_from(DMatrix::<f64>::zeros(2, 3)), &["(2, 3)", "square"]);
    assert_refused(Matrix::try_from(Array2::<f64>::zeros((0, 0))), &["(0, 0)", "not empty"]);
}

/// H f = E N f, with a norm matrix that is too nearly singular for f64.
#[test]
fn nalgebra_solves_hill_wheeler_in_double_double() {
    // The states are 1, x, ... x^12 on (0, 1), and H = -d/dx x (1 - x) d/dx has the eigenvalues l (l + 1).
    let moment = |power: usize| Dd::from(1) / (power as f64 + 1.0);
    let norm = DMatrix::from_fn(13, 13, |a, b| moment(a + b));
    let energy = DMatrix::from_fn(13, 13, |a, b| match a * b {
        0 => Dd::from(0),
        product => (moment(a + b - 1) - moment(a + b)) * product as f64,
    });
    let natural = norm.symmetric_eigen();
    let basis =
        natural.eigenvectors * DMatrix::from_diagonal(&natural.eigenvalues.map(|n| n.powf((-0.5).into())));
    let mut levels: Vec<f64> =
        (basis.transpose() * energy * basis).symmetric_eigenvalues().cast().data.into();
    levels.sort_by(f64::total_cmp);
    let expected: Vec<f64> = (0..13).map(|l| f64::from(l * (l + 1))).collect();
    assert_abs_diff_eq!(levels[..], expected[..], epsilon = 1e-10);
}

#[test]
fn nalgebra_and_ndarray_compute_with_double_double_matrices() {
    let rotation = euler(0.3, 1.1, 0.7).cast::<Dd>().unwrap();
    let d = big_d_matrix(2.5, &rotation).unwrap();
    let inverse = Matrix::try_from(DMatrix::from(d.clone()).try_inverse().unwrap()).unwrap();
    assert_close(inverse.as_slice(), d.adjoint().as_slice(), 1e-29);

    let d = Array2::from(small_d_matrix(2.5, Dd::from(1.1)).unwrap()) * Dd::from(2);
    assert!((d.dot(&d.t()).sum() - 24.0).abs() < 1e-28.into());
}

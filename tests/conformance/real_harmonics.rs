//! The two real bases.

use fastrand::Rng;
use wigner_big_d::*;

use crate::support::*;

/// Every (l, m) up to `l_max` at a point, in the order l^2 + l + m.
fn real_harmonics(l_max: usize, basis: RealBasis, point: [f64; 3]) -> Vec<f64> {
    let one = |l, m: i64| {
        let sign = if basis == RealBasis::CondonShortley { 1.0 } else { (-1.0_f64).powi(m as i32) };
        let complex = harmonic(l, m.abs(), point) * if m == 0 { 1.0 } else { sign * 2.0_f64.sqrt() };
        if m < 0 { complex.im } else { complex.re }
    };
    (0..=l_max).flat_map(|l| (-(l as i64)..=l as i64).map(move |m| one(l, m))).collect()
}

fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

#[test]
fn the_harmonics_used_here_are_those_of_ambisonics_and_of_splatting() {
    let ([x, y, z], first, second) = ([0.48, 0.6, 0.64], 0.488_602_511_902_919_9, 1.092_548_430_592_079_2);
    for (basis, sign) in [(RealBasis::NoCondonShortley, 1.0), (RealBasis::CondonShortley, -1.0)] {
        let expected = [sign * first * y, first * z, sign * first * x, second * x * y, sign * second * y * z];
        assert!(
            real_harmonics(2, basis, [x, y, z])[1..].iter().zip(expected).all(|(a, b)| (a - b).abs() < 1e-15)
        );
    }
}

#[test]
fn matrices_and_coefficients_follow_the_harmonics_at_rotated_points() {
    let (mut rng, l_max) = (Rng::with_seed(25), 18);
    for basis in [RealBasis::NoCondonShortley, RealBasis::CondonShortley] {
        for _ in 0..10 {
            let (angles, point) =
                ([7.0 * rng.f64(), random_angle(&mut rng), -7.0 * rng.f64()], random_point(&mut rng));
            let rotation = euler(angles[0], angles[1], angles[2]);
            let (here, there) =
                (real_harmonics(l_max, basis, point), real_harmonics(l_max, basis, turn(angles, point)));
            for l in 0..=l_max {
                let matrix = real_d_matrix(l, &rotation, basis).unwrap();
                for (row, expected) in matrix.rows().zip(&there[l * l..]) {
                    assert!((dot(row, &here[l * l..]) - expected).abs() < 2e-13, "{basis} at l = {l}");
                    assert!((dot(row, row) - 1.0).abs() < 1e-14);
                }
            }
            let before: Vec<f64> = here.iter().map(|_| rng.f64() - 0.5).collect();
            let after = rotate_real_harmonics(l_max, &before, &rotation, basis).unwrap();
            assert!((dot(&after, &there) - dot(&before, &here)).abs() < 5e-13, "{basis}");
        }
    }
}

#[test]
fn degree_one_is_the_rotation_in_the_order_y_z_x() {
    let rotation = euler(0.3, 1.1, 0.7);
    let expected = [1, 2, 0].map(|row| [1, 2, 0].map(|column| rotation.to_matrix()[row][column]));
    let expected = Matrix::from_vec(1, expected.concat()).unwrap();
    approx::assert_abs_diff_eq!(
        real_d_matrix(1, &rotation, RealBasis::default()).unwrap(),
        expected,
        epsilon = 1e-15
    );
    crate::errors::assert_refused(real_d_matrix(0.5, &rotation, RealBasis::default()), &["1/2", "integer"]);
}

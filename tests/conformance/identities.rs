//! Symmetries, unitarity, composition, and the links to Legendre functions.

use std::f64::consts::PI;

use fastrand::Rng;
use wigner_big_d::*;

use crate::support::*;

fn sign(twice: i64) -> Dd {
    Dd::from(if twice % 4 == 0 { 1 } else { -1 })
}

#[test]
fn d_has_its_symmetries() {
    let mut rng = Rng::with_seed(5);
    for _ in 0..500 {
        let twice_j = rng.i64(0..120);
        let Case { j, m, k, theta } = random_case(&mut rng, twice_j);
        let theta = Dd::from(theta);
        let d = |m, k, theta| small_d::<Dd>(j, m, k, theta).unwrap();
        let swap = sign(m.twice() - k.twice());
        for other in [
            swap * d(-m, -k, theta),
            swap * d(k, m, theta),
            d(-k, -m, theta),
            swap * d(m, k, -theta),
            sign(twice_j + m.twice()) * d(m, -k, Dd::pi() - theta),
            sign(2 * twice_j) * d(m, k, theta + Dd::pi() * Dd::from(2)),
        ] {
            approx::assert_abs_diff_eq!(d(m, k, theta), other, epsilon = 1e-28.into());
        }
    }
}

#[test]
fn big_d_is_unitary_and_composes() {
    let mut rng = Rng::with_seed(6);
    for j in [0, 1, 2, 7, 24, 81].map(spin) {
        for _ in 0..5 {
            let (a, b) = (random_rotation(&mut rng), random_rotation(&mut rng));
            let of = |rotation: &Rotation<f64>| big_d_matrix(j, rotation).unwrap();
            assert_close(product(&of(&a), &of(&b)).as_slice(), of(&(&a * &b)).as_slice(), 4.0 * budget(j));

            let d = of(&a);
            let adjoint =
                Matrix::from_vec(j, d.entries().map(|(m, k, _)| d[(k, m)].conj()).collect()).unwrap();
            assert_close(
                product(&d, &adjoint).as_slice(),
                of(&Rotation::identity()).as_slice(),
                4.0 * budget(j),
            );
            assert_close(adjoint.as_slice(), of(&a.inverse()).as_slice(), 4.0 * budget(j));
        }
    }
}

#[test]
fn the_middle_column_is_a_spherical_harmonic() {
    let (phi, theta) = (0.9, 2.1);
    let point = turn([phi, theta, 0.0], [0.0, 0.0, 1.0]);
    for l in [0, 1, 2, 9, 30] {
        let d = big_d_matrix(l, &euler(phi, theta, 0.4)).unwrap();
        for m in -(l as i64)..=l as i64 {
            let expected = harmonic(l, m, point).conj() * (4.0 * PI / (2 * l + 1) as f64).sqrt();
            assert_close(&[d[(m, 0)]], &[expected], 1e-14);
        }
    }
}

#[test]
fn the_middle_entry_is_a_legendre_polynomial() {
    let (z, mut before, mut p) = (0.7_f64.cos(), 0.0, 1.0);
    for (l, ours) in small_d_range(50, 0, 0, 0.7).unwrap().into_iter().enumerate() {
        assert!((ours - p).abs() < 1e-14);
        let l = l as f64;
        (before, p) = (p, ((2.0 * l + 1.0) * z * p - l * before) / (l + 1.0));
    }
}

//! The short path that one value takes at low spin, and zero outside the matrix.

use fastrand::Rng;
use wigner_big_d::*;

use crate::errors::assert_refused;
use crate::support::*;

#[test]
fn every_value_at_low_spin_holds_at_awkward_angles() {
    for twice_j in (0..=12).chain([41, 128, 255, 256, 257]) {
        for theta in awkward_angles() {
            let exact = small_d_matrix::<Dd>(spin(twice_j), theta.into()).unwrap();
            for (m, k, exact) in exact.entries().step_by(if twice_j > 41 { 17 } else { 1 }) {
                let case = Case { j: spin(twice_j), m, k, theta };
                case.check(&small_d(case.j, m, k, theta).unwrap(), exact, false);
            }
        }
    }
}

#[test]
fn random_values_at_low_spin_hold() {
    let mut rng = Rng::with_seed(70);
    for _ in 0..200_000 {
        let twice_j = rng.i64(0..=260);
        let case @ Case { j, m, k, theta } = random_case(&mut rng, twice_j);
        case.check(&small_d(j, m, k, theta).unwrap(), &small_d::<Dd>(j, m, k, theta.into()).unwrap(), false);
        let (short, case) = (theta as f32, Case { theta: f64::from(theta as f32), ..case });
        case.check(
            &small_d(j, m, k, short).unwrap(),
            &small_d::<Dd>(j, m, k, case.theta.into()).unwrap(),
            false,
        );
    }
}

#[test]
fn values_outside_the_matrix_are_zero_on_request() {
    let options = Options::new().zero_outside(true);
    let value = |j: f64, m: f64| SmallDPlan::with_options(j, &options).unwrap().value(m, 0.5, &1.0);
    assert_eq!(value(0.5, 1.5).unwrap(), 0.0);
    let exact = -f64::sqrt(3.0) * 0.5_f64.cos().powi(2) * 0.5_f64.sin();
    assert!((value(1.5, 1.5).unwrap() - exact).abs() < 1e-15);
    assert_refused(value(0.5, 2.0), &["m = 2"]);
    assert_refused(small_d(0.5, 1.5, 0.5, 1.0), &["m = 3/2"]);
}

#[test]
fn quantum_numbers_with_large_exponents_are_read_exactly() {
    assert_eq!(Spin::new("1e3000/1e2999").unwrap(), spin(20));
    assert_refused(Spin::new("1e3000/1e2000"), &["1e3000"]);
}

#[cfg(feature = "rug")]
#[test]
fn mpfr_prints_and_refuses_extreme_exponents() {
    let tiny: Mp<256> = parse_angle("3.8e-2603").unwrap();
    assert_eq!(format!("{tiny:.2610}"), format!("0.{}38000000", "0".repeat(2602)));
    let huge: Mp<256> = parse_angle("1e2603").unwrap();
    assert!(matches!(format!("{huge:.0}").len(), 2603 | 2604));
    let vast: Mp<256> = parse_angle("1e300000000").unwrap();
    assert_refused(small_d(1, 0, 0, vast.clone()), &["theta", "1e1000000"]);
    assert_refused(Rotation::from_euler(vast, tiny.clone(), tiny), &["phi", "1e1000000"]);
}

#[cfg(feature = "interop")]
#[test]
fn one_approx_compares_our_values_and_those_of_nalgebra() {
    use wigner_big_d::approx_05::assert_abs_diff_eq;
    let (d, back) = (small_d_matrix(2, 0.3).unwrap(), small_d_matrix(2, -0.3).unwrap());
    assert_abs_diff_eq!(d, small_d_matrix(2, 0.3 + 1e-16).unwrap(), epsilon = 1e-15);
    assert_abs_diff_eq!(euler(0.3, 0.0, 0.7), euler(1.0, 0.0, 0.0), epsilon = 1e-15);
    assert_abs_diff_eq!(
        nalgebra::DMatrix::from(d),
        nalgebra::DMatrix::from(back).transpose(),
        epsilon = 1e-15
    );
}

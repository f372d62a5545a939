//! Textbook closed forms, and values of kinds that other libraries have got wrong.

use std::f64::consts::{FRAC_1_SQRT_2, FRAC_PI_2, PI};

use wigner_big_d::*;

use crate::support::*;

/// (2j, 2m, 2k, d) for every m >= |k| with j <= 2.
pub fn closed_forms<T: Real>(theta: &T) -> Vec<(i64, i64, i64, T)> {
    let (s, c) = theta.times_power_of_two(-1).sin_cos();
    // The sum of `factor * c^a * s^(2j - a)`, times the root of `square`.
    let form = |twice_j: usize, square: f64, terms: &[(f64, usize)]| {
        let term = |&(factor, a): &(f64, usize)| {
            T::from_f64(factor) * num_traits::pow(c.clone(), a) * num_traits::pow(s.clone(), twice_j - a)
        };
        terms.iter().map(term).fold(T::zero(), |sum, term| sum + term) * T::from_f64(square).sqrt()
    };
    vec![
        (0, 0, 0, T::one()),
        (1, 1, 1, form(1, 1.0, &[(1.0, 1)])),
        (1, 1, -1, form(1, 1.0, &[(-1.0, 0)])),
        (2, 2, 2, form(2, 1.0, &[(1.0, 2)])),
        (2, 2, 0, form(2, 2.0, &[(-1.0, 1)])),
        (2, 2, -2, form(2, 1.0, &[(1.0, 0)])),
        (2, 0, 0, form(2, 1.0, &[(1.0, 2), (-1.0, 0)])),
        (3, 3, 3, form(3, 1.0, &[(1.0, 3)])),
        (3, 3, 1, form(3, 3.0, &[(-1.0, 2)])),
        (3, 3, -1, form(3, 3.0, &[(1.0, 1)])),
        (3, 3, -3, form(3, 1.0, &[(-1.0, 0)])),
        (3, 1, 1, form(3, 1.0, &[(1.0, 3), (-2.0, 1)])),
        (3, 1, -1, form(3, 1.0, &[(-2.0, 2), (1.0, 0)])),
        (4, 4, 4, form(4, 1.0, &[(1.0, 4)])),
        (4, 4, 2, form(4, 1.0, &[(-2.0, 3)])),
        (4, 4, 0, form(4, 6.0, &[(1.0, 2)])),
        (4, 4, -2, form(4, 1.0, &[(-2.0, 1)])),
        (4, 4, -4, form(4, 1.0, &[(1.0, 0)])),
        (4, 2, 2, form(4, 1.0, &[(1.0, 4), (-3.0, 2)])),
        (4, 2, 0, form(4, 6.0, &[(-1.0, 3), (1.0, 1)])),
        (4, 2, -2, form(4, 1.0, &[(3.0, 2), (-1.0, 0)])),
        (4, 0, 0, form(4, 1.0, &[(1.0, 4), (-4.0, 2), (1.0, 0)])),
    ]
}

/// The default options, then each method.
pub fn every_algorithm() -> impl Iterator<Item = Options> {
    [Options::new()].into_iter().chain(Method::ALL.iter().map(|&method| Options::new().method(method)))
}

pub fn check_closed_forms<T: Real>() {
    for options in every_algorithm() {
        for theta in [0.0, 0.3, 1.1, 2.9, -0.8, 4.0, 9.0].map(T::from_f64) {
            for (twice_j, m, k, exact) in closed_forms(&theta) {
                let values = SmallDPlan::<T>::with_options(spin(twice_j), &options).unwrap();
                let matrix =
                    SmallDMatrixPlan::with_options(spin(twice_j), &options).unwrap().matrix(&theta).unwrap();
                let signed = if (m - k) % 4 == 0 { exact.clone() } else { -exact.clone() };
                for (m, k, exact) in [(m, k, &exact), (-k, -m, &exact), (k, m, &signed), (-m, -k, &signed)] {
                    for ours in
                        [values.value(half(m), half(k), &theta).unwrap(), matrix[(half(m), half(k))].clone()]
                    {
                        let error = (ours - exact).abs() / T::unit();
                        assert!(
                            error.to_f64() <= 10.0,
                            "{options:?} 2j, 2m, 2k = {twice_j}, {m}, {k} at {theta:?}"
                        );
                    }
                }
            }
        }
    }
}

#[test]
fn every_method_gives_the_closed_forms_in_every_type() {
    check_closed_forms::<f32>();
    check_closed_forms::<f64>();
    check_closed_forms::<Dd>();
    #[cfg(feature = "rug")]
    check_closed_forms::<Mp<200>>();
}

#[test]
fn every_method_agrees_at_moderate_spin() {
    for twice_j in [30, 41] {
        for theta in [0.0, 1e-9, 0.4, FRAC_PI_2, 2.8, PI, -5.0].map(Dd::from) {
            let exact = small_d_matrix(spin(twice_j), theta).unwrap();
            for options in every_algorithm() {
                let ours =
                    SmallDMatrixPlan::with_options(spin(twice_j), &options).unwrap().matrix(&theta).unwrap();
                assert!(approx::abs_diff_eq!(ours, exact, epsilon = 1e-25.into()), "{options:?} at {theta}");
            }
        }
    }
}

/// One value, and the same entry of the matrix.
fn both(j: f64, m: f64, k: f64, theta: f64) -> [f64; 2] {
    [small_d(j, m, k, theta).unwrap(), small_d_matrix(j, theta).unwrap()[(m, k)]]
}

#[test]
fn known_values_come_out() {
    for (j, m, k, theta, exact) in [
        (17.0, 17.0, 0.0, FRAC_PI_2, -0.368_556_318_029_305_3),
        (50.0, 0.0, 0.0, FRAC_PI_2, -0.112_275_172_659_217_05),
        (600.0, 0.0, 600.0, FRAC_PI_2, 0.151_750_272_713_437_6),
        (0.5, 0.5, -0.5, -FRAC_PI_2, FRAC_1_SQRT_2),
        (0.5, 0.5, 0.5, -FRAC_PI_2, FRAC_1_SQRT_2),
        (0.5, 0.5, 0.5, 2.0 * PI, -1.0),
        (0.5, -0.5, -0.5, 2.0 * PI, -1.0),
    ] {
        for ours in both(j, m, k, theta) {
            assert!((ours - exact).abs() < 3e-16, "d^{j}_({m}, {k}) = {ours}");
        }
    }
}

#[test]
fn a_subnormal_value_comes_out_subnormal() {
    for ours in both(16.0, 16.0, -16.0, 2e-10) {
        assert!((ours / 1e-320 - 1.0).abs() < 1e-3, "{ours:e}");
    }
}

#[test]
fn zeros_leave_their_neighbours_unharmed() {
    for (m, k, theta) in [(0.0, 2.0, FRAC_PI_2), (2.0, 2.0, (2.0_f64 / 3.0).acos())] {
        assert!(both(3.0, m, k, theta).iter().all(|zero| zero.abs() < 5e-16));
        let wigner = Options::new().method(Method::Wigner);
        for j in [3, 4, 5] {
            let exact =
                SmallDMatrixPlan::<Dd>::with_options(j, &wigner).unwrap().matrix(&theta.into()).unwrap();
            check_matrix(&small_d_matrix(j, theta).unwrap(), &exact, theta, false);
            for (m, k, exact) in exact.entries() {
                Case { j: Spin::new(j).unwrap(), m, k, theta }.check(
                    &small_d(j, m, k, theta).unwrap(),
                    exact,
                    false,
                );
            }
        }
    }
}

fn check_identity<T: Real>(j: Spin) {
    let big = big_d_matrix::<T>(j, &Rotation::identity()).unwrap();
    for (m, k, entry) in small_d_matrix(j, T::zero()).unwrap().entries() {
        let exact = if m == k { T::one() } else { T::zero() };
        assert_eq!((entry, entry.to_f64().is_sign_positive()), (&exact, true));
        assert_eq!(small_d(j, m, k, T::zero()).unwrap(), exact);
        assert_eq!(big[(m, k)], Complex::from(exact));
    }
    assert!(
        small_d_range(j, j.indices().nth(j.dimension() / 2).unwrap(), half(j.twice() % 2), T::zero())
            .unwrap()
            .iter()
            .all(T::is_one)
    );
}

#[test]
fn theta_zero_gives_the_identity_exactly() {
    for j in [0, 1, 2, 15, 16, 101].map(spin) {
        check_identity::<f32>(j);
        check_identity::<f64>(j);
        check_identity::<Dd>(j);
        #[cfg(feature = "rug")]
        check_identity::<Mp<200>>(j);
    }
}

#[test]
fn the_poles_and_their_nearest_neighbours_are_right() {
    for ours in both(20.0, 3.0, 4.0, 1e-300) {
        assert!((ours / (0.5e-300 * (24.0_f64 * 17.0).sqrt()) - 1.0).abs() < 1e-15);
    }
    for m in [-20.5, 0.5, 3.5] {
        for ours in both(20.5, m, -m, PI) {
            assert!((ours - (-1.0_f64).powf(20.5 + m)).abs() < 1e-15);
        }
    }
}

#[test]
fn the_cancelling_sums_know_what_they_lose() {
    let quarter_turn = Rotation::from_euler(0.3, FRAC_PI_2, 0.7).unwrap();
    for method in [Method::Wigner, Method::JacobiExplicit] {
        let options = Options::new().method(method);
        let plan = SmallDPlan::<f64>::with_options(40, &options).unwrap();
        // The terms of d^40_00(pi/2) add up to C(80, 40) / 2^40 in size, and to C(40, 20) / 2^40.
        let expected = (1.075_072_087_333_361_8e23_f64 / 137_846_528_820.0).log10();
        assert!((plan.digits_lost(0, 0, &FRAC_PI_2).unwrap().unwrap() - expected).abs() < 0.01);
        assert_eq!(plan.digits_lost(40, 3, &1.0).unwrap(), Some(0.0));
        let in_big_d = BigDPlan::with_options(40, &options).unwrap().digits_lost(0, 0, &quarter_turn);
        assert!((in_big_d.unwrap().unwrap() - expected).abs() < 0.01);
        let whole = SmallDMatrixPlan::<f64>::with_options(40, &options).unwrap().digits_lost(&FRAC_PI_2);
        assert!((whole.unwrap().unwrap() - (1.075e23 / 2_f64.powi(40)).log10()).abs() < 0.01);
    }
    assert_eq!(SmallDPlan::<f64>::new(40).unwrap().digits_lost(0, 0, &1.0), Ok(None));
    assert_eq!(BigDPlan::new(40).unwrap().digits_lost(0, 0, &quarter_turn), Ok(None));
}

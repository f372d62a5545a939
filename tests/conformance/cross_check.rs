//! The cross-check reports what is there.

use std::f64::consts::FRAC_PI_2;

use wigner_big_d::*;

use crate::errors::assert_refused;
use crate::support::*;
use crate::sweeps::exact_matrix;

#[test]
fn the_report_matches_a_comparison_by_hand() {
    let (j, theta) = (spin(61), 0.9);
    let (ours, exact) = (small_d_matrix(j, theta).unwrap(), exact_matrix(j, theta));
    let (mut largest, mut squares, mut tail, mut used) = (0.0_f64, 0.0, 0.0_f64, 0.0_f64);
    for ((m, k, value), exact) in ours.entries().zip(exact.as_slice()) {
        let (case, error) = (Case { j, m, k, theta }, (Dd::from(*value) - exact).abs().to_f64());
        (largest, squares, used) =
            (worse(largest, error), squares + error * error, worse(used, case.share(value, exact, false)));
        if case.in_tail() {
            tail = worse(tail, error / exact.abs().to_f64());
        }
    }
    let report = cross_check::<f64, Dd>(j, theta).unwrap();
    let rms = (squares / ours.as_slice().len() as f64).sqrt();
    let reported = [
        report.max_error(),
        report.rms_error(),
        report.max_tail_error().unwrap(),
        report.budget_used().into(),
    ];
    for (reported, expected) in reported.into_iter().zip([largest, rms, tail, used]) {
        approx::assert_relative_eq!(reported.to_f64(), expected, max_relative = 1e-9);
    }
    assert_eq!((Dd::from(ours[report.worst()]) - exact[report.worst()]).abs(), report.max_error());
}

#[test]
fn a_cancelling_sum_fails_and_the_default_passes() {
    let wigner = Options::new().method(Method::Wigner);
    let rotation = euler(0.3, FRAC_PI_2, 0.7);
    for (options, passes) in [(wigner, false), (Options::new(), true), (Options::new().rounded(true), true)] {
        for report in [
            cross_check_with::<f64, Dd>(40, FRAC_PI_2, &options).unwrap(),
            cross_check_value::<f64, Dd>(40, 1, 1, FRAC_PI_2, &options).unwrap(),
            cross_check_big_d::<f64, Dd>(40, &rotation, &options).unwrap(),
        ] {
            assert_eq!(
                (report.within_budget(), report.max_error() < 1e-8.into()),
                (passes, passes),
                "{report}"
            );
        }
    }
}

#[test]
fn it_holds_at_the_poles_at_high_j_and_for_other_types() {
    for theta in awkward_angles() {
        assert!(cross_check::<f64, Dd>(20.5, theta).unwrap().within_budget(), "{theta}");
        assert!(
            cross_check_big_d::<f64, Dd>(8, &euler(1.0, theta, 2.0), &Options::new())
                .unwrap()
                .within_budget(),
            "{theta}"
        );
        for (j, m, k) in [(30, 30, -30), (900, 400, 0), (100_000, 2, 3)] {
            assert!(
                cross_check_value::<f64, Dd>(j, m, k, theta, &Options::new()).unwrap().within_budget(),
                "{j} {theta}"
            );
        }
    }
    assert!(cross_check::<f64, Dd>(600, 0.3).unwrap().within_budget());
    assert!(cross_check::<f32, f64>(50, 0.3).unwrap().within_budget());
}

#[test]
fn a_reference_that_cannot_hold_the_angle_is_refused() {
    assert_refused(cross_check::<f64, f32>(3, 0.1), &["f32", "0.1", "wider"]);
}

#[test]
fn a_narrower_reference_is_refused_even_if_it_holds_the_angle() {
    let (theta, options, words) = (Dd::from(0.5), Options::new(), ["f64", "DoubleDouble", "wider"]);
    assert_refused(cross_check::<Dd, f64>(3, theta), &words);
    assert_refused(cross_check_value::<Dd, f64>(3, 1, 0, theta, &options), &words);
    assert_refused(cross_check_big_d::<Dd, f64>(3, &Rotation::identity(), &options), &words);
}

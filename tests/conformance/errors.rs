//! Bad input gets an error that names the value and the rule.

use std::fmt::Debug;

use wigner_big_d::*;

use crate::support::*;

#[track_caller]
pub fn assert_refused<T: Debug>(outcome: Result<T>, words: &[&str]) {
    assert!(
        words.iter().all(|word| word.len() > 2),
        "one of {words:?} is so short that any message may have it"
    );
    let message = outcome.expect_err("this should be refused").to_string();
    assert!(words.iter().all(|word| message.contains(word)), "{message:?} lacks one of {words:?}");
}

#[test]
fn quantum_numbers_are_checked() {
    assert_refused(small_d(2, 3, 0, 0.1), &["m = 3", "j = 2"]);
    assert_refused(small_d(2, 0, -3, 0.1), &["k = -3", "j = 2"]);
    assert_refused(small_d(2, 0.5, 0, 0.1), &["m = 1/2", "half-integers"]);
    assert_refused(small_d_range(2.5, 0.5, 1, 0.1), &["k = 1", "j = 5/2"]);
    assert_refused(small_d(0.3, 0, 0, 0.1), &["0.3", "half-integer"]);
    assert_refused(small_d(f64::NAN, 0, 0, 0.1), &["NaN", "half-integer"]);
    assert_refused(small_d_matrix(-1, 0.1), &["j = -1", "negative"]);
    assert_refused(big_d(1, 2, 0, &euler(0.0, 0.0, 0.0)), &["m = 2"]);
    assert_refused(small_d_matrix(1, 0.1).unwrap().get(0, 2), &["k = 2"]);
    for text in ["", "1/3", "0.3", "1/0", "x", "1/2/2", "40.50000000000000000001", "1e-999999999", "--1"] {
        assert_refused(text.parse::<HalfInt>(), &[&format!("{text:?} is not"), "half-integer"]);
    }
    for (text, twice) in
        [("40", 80), ("81/2", 81), ("40.5", 81), ("-3/2", -3), ("+4/2", 4), (" 1e2 ", 200), ("-.5", -1)]
    {
        assert_eq!(text.parse(), Ok(half(twice)));
    }
}

#[test]
fn angles_must_be_finite() {
    for bad in [f64::NAN, f64::INFINITY, f64::NEG_INFINITY] {
        let words = [&format!("{bad}"), "finite"];
        assert_refused(small_d(1, 0, 0, bad), &words);
        assert_refused(small_d_range(1, 0, 0, bad as f32), &words);
        assert_refused(small_d_matrix::<Dd>(1, bad.into()), &words);
        assert_refused(small_d_matrices(1, bad), &words);
        assert_refused(small_d_derivative(0, 0, 0, bad, 1), &words);
        assert_refused(cross_check::<f64, Dd>(1, bad), &words);
        assert_refused(Rotation::from_euler(0.0, 0.0, bad), &["psi", "finite"]);
        let mut out = [7.0; 18];
        assert_refused(
            SmallDMatrixPlan::new(1).unwrap().batch_into(&[0.1, bad], &mut out, &mut Scratch::new()),
            &words,
        );
        assert_eq!(out, [7.0; 18]);
    }
    for text in ["nan", "inf", "1e999", "pi/0", "", "deg", "1 2", "2pi3", "0x10"] {
        assert_refused(parse_angle::<f64>(text), &[&format!("read {text:?}"), "angle"]);
        assert_refused(parse_angle::<Dd>(text), &[&format!("read {text:?}"), "angle"]);
    }
}

#[test]
fn buffers_must_have_the_right_size() {
    let (scratch, mut out) = (&mut Scratch::new(), [0.0; 8]);
    let plan = SmallDMatrixPlan::new(1).unwrap();
    assert_refused(plan.matrix_into(&0.1, &mut out, scratch), &["has 8 elements, but must have 9"]);
    assert_refused(plan.batch_into(&[0.1, 0.2], &mut out, scratch), &["has 8 elements, but must have 18"]);
    assert_refused(plan.matrices_into(&0.1, &mut out, scratch), &["has 8 elements, but must have 10"]);
    assert_refused(
        SmallDPlan::new(1).unwrap().values_into(0, 0, &[0.1], &mut out),
        &["has 8 elements, but must have 1"],
    );
    assert_refused(
        SmallDPlan::new(1).unwrap().range_into(0, 0, &0.1, &mut out),
        &["has 8 elements, but must have 2"],
    );
    assert_refused(Matrix::from_vec(1, vec![0; 8]), &["has 8 elements, but must have 9"]);
}

#[test]
fn limits_are_stated() {
    assert_refused(small_d(10_000_001, 0, 0, 0.1), &["10000001", "10000000"]);
    assert_refused(Spin::new(u64::MAX), &["18446744073709551615", "10000000"]);
    assert_refused(Spin::new(1e300), &["1e300", "10000000"]);
    assert_refused(Spin::new("1e30"), &["1e30", "10000000"]);
    assert_refused(small_d_matrix(23_170, 0.1), &["16 GiB"]);
    assert_refused(small_d_matrices(10_000_000, 0.1), &["16 GiB"]);
    assert_refused(big_d_matrix(17_000, &euler(0.0, 0.0, 0.0)), &["16 GiB"]);
    assert_refused(cross_check::<f64, Dd>(10_000_000, 0.1), &["16 GiB"]);
    assert_refused(
        SmallDPlan::<f64>::with_options(2000.5, &Options::new().method(Method::Fourier)),
        &["4001/2", "2000"],
    );
    assert_refused(gauss_legendre::<f64>(0), &["n = 0"]);
    assert_refused(gauss_legendre::<f64>(usize::MAX), &["100000"]);
    assert!(small_d(10_000_000, 3, -4, 1.0_f64).unwrap().abs() < 1e-3);
}

#[test]
fn a_method_out_of_range_says_so_and_is_otherwise_finite() {
    for method in [Method::Wigner, Method::JacobiExplicit, Method::JacobiPlain] {
        let options = Options::new().method(method);
        assert_refused(
            SmallDPlan::with_options(3000, &options).unwrap().value(1500, 0, &1.0),
            &[method.name(), "f64", "3000"],
        );
        assert_refused(
            SmallDMatrixPlan::with_options(200, &options).unwrap().matrix(&1.0_f32),
            &[method.name(), "f32"],
        );
    }
    // The printed recurrence is stable, so whatever it does not refuse must be right.
    let mut rng = fastrand::Rng::with_seed(11);
    for _ in 0..2000 {
        let twice_j = rng.i64(600..3000);
        let Case { j, m, k, theta } = random_case(&mut rng, twice_j);
        let plan = SmallDPlan::with_options(j, &Options::new().method(Method::JacobiPlain)).unwrap();
        if let Ok(plain) = plan.value(m, k, &theta) {
            assert!((plain - small_d(j, m, k, theta).unwrap()).abs() < 1e-9, "{j} {m} {k} {theta}");
        }
    }
}

#[test]
fn options_must_go_together() {
    let rounded = Options::new().rounded(true);
    assert_refused(SmallDPlan::<Dd>::with_options(1, &rounded), &["DoubleDouble", "f32 and f64"]);
    assert_refused(
        SmallDPlan::<f64>::with_options(1, &rounded.clone().method(Method::Wigner)),
        &["wigner", "rounded"],
    );
    assert_refused(RotatePlan::<f64>::with_options(1, &rounded), &["rounded"]);
    assert_refused("jacoby".parse::<Method>(), &["jacoby", "jacobi-plain"]);
    assert_refused(small_d_derivative_matrix(1, 0.1, 3), &["order = 3"]);
}

//! MPFR as the judge: of each double-double operation, and of d on fresh inputs.

use fastrand::Rng;
use rug::Float;
use rug::float::Constant;
use rug::ops::Pow;
use twofloat::TwoFloat;
use wigner_big_d::*;

use crate::double_double::random_double_double;
use crate::support::*;

/// Enough for any double-double, exactly.
const BITS: u32 = 2200;
type Exact = Mp<400>;

fn exact(x: Dd) -> Float {
    let words = TwoFloat::from(x);
    Float::with_val(BITS, words.hi()) + words.lo()
}

#[track_caller]
fn assert_accurate(ours: Dd, expected: Float, input: impl std::fmt::Debug) {
    let error = ((exact(ours) - &expected) / &expected).abs().to_f64();
    assert!(error < 0.5_f64.powi(103), "relative error {error:e} at {input:?}");
}

#[test]
fn double_double_arithmetic_is_accurate() {
    let mut rng = Rng::with_seed(13);
    for round in 0..20_000 {
        let spread = if round % 2 == 0 { 2 } else { 300 };
        let (a, b) = (random_double_double(&mut rng, spread), random_double_double(&mut rng, spread));
        let (x, y) = (exact(a), exact(b));
        assert_accurate(a + b, x.clone() + &y, (a, b));
        assert_accurate(a - b, x.clone() - &y, (a, b));
        assert_accurate(a * b, x.clone() * &y, (a, b));
        assert_accurate(a / b, x.clone() / &y, (a, b));
        assert_accurate(a % b, x.clone() % &y, (a, b));
        assert_accurate(
            a.abs().times_plus(&b.abs(), &a.abs()),
            x.clone().abs() * (y.clone().abs() + 1),
            (a, b),
        );
        assert_accurate(a.abs().sqrt(), x.clone().abs().sqrt(), a);
        assert_eq!(exact(-a.times_power_of_two(-77)), -x.clone() >> 77);
        assert_eq!(a.exponent(), x.get_exp().map(|exponent| i64::from(exponent) - 1));
        assert_eq!((a.partial_cmp(&b), a.to_f64()), (x.partial_cmp(&y), x.to_f64()));
        assert_eq!(Float::from(convert::<Dd, Exact>(&a)), x);
        assert_eq!(convert::<Exact, Dd>(&x.into()), a);
    }
    assert_accurate(Dd::pi(), Float::with_val(BITS, Constant::Pi), "pi");
    assert_eq!((Dd::from(1) - Dd::from(1e-20)).exponent(), Some(-1));
}

#[test]
fn double_double_trigonometry_is_accurate_next_to_zeros_and_far_out() {
    let mut rng = Rng::with_seed(14);
    let mut arguments = vec![Dd::from(f64::MAX), Dd::from(6_381_956_970_095_103.0 * 2_f64.powi(797))];
    for round in 0..4000 {
        arguments.push(random_double_double(&mut rng, [2, 2, 40, 900][round % 4]));
        let multiple = Dd::pi() * Dd::from(rng.i64(1..2 << (round % 40)) as f64 / 2.0);
        let nudge = random_double_double(&mut rng, 0).times_power_of_two(-rng.i64(0..110));
        arguments.extend([multiple, -multiple + nudge, multiple.to_f64().into()]);
    }
    for x in arguments {
        let ((sin, cos), (exact_sin, exact_cos)) = (x.sin_cos(), exact(x).sin_cos(Float::new(BITS)));
        assert_accurate(sin, exact_sin, x);
        assert_accurate(cos, exact_cos, x);
    }
}

#[test]
fn decimals_are_read_and_printed_accurately() {
    let mut rng = Rng::with_seed(15);
    for _ in 0..2000 {
        let text = format!("-{}.{}e{}", rng.u64(1..), rng.u128(..), rng.i32(-280..280));
        let (ours, expected): (Dd, _) =
            (text.parse().unwrap(), Float::with_val(BITS, Float::parse(&text).unwrap()));
        assert_accurate(ours, expected.clone(), &text);
        assert_accurate(ours, Float::with_val(BITS, Float::parse(ours.to_string()).unwrap()), &text);
        let wide = Mp::<256>::from(expected);
        assert_eq!(wide.to_string().parse(), Ok(wide));
    }
}

/// Wigner's sum, straight from its factorials, with bits to spare for all that cancels.
fn wigner_sum(case: &Case) -> Exact {
    let bits = case.j.twice() as u32 + 600;
    let (row, column) = case.j.positions(case.m, case.k).unwrap();
    let (twice_j, row, column) = (case.j.twice() as i32, row as i32, column as i32);
    let factorials = |of: [i32; 4]| {
        of.iter()
            .fold(Float::with_val(bits, 1), |p, &n| p * Float::with_val(bits, Float::factorial(n as u32)))
    };
    let (sin, cos) = (Float::with_val(bits, case.theta) / 2_u32).sin_cos(Float::new(bits));
    let (difference, first) = (row - column, 0.max(column - row));
    let mut term = factorials([row, twice_j - row, column, twice_j - column]).sqrt()
        / factorials([twice_j - row - first, column - first, first + difference, first])
        * cos.clone().pow(twice_j - difference - 2 * first)
        * (-sin.clone()).pow(difference + 2 * first)
        * (1 - 2 * (first % 2));
    let (ratio, mut sum) = (-(sin / cos).square(), Float::new(bits));
    for n in first..=column.min(twice_j - row) {
        sum += &term;
        term = term * &ratio * ((twice_j - row - n) * (column - n)) / ((n + 1 + difference) * (n + 1));
    }
    sum.into()
}

#[test]
fn every_type_meets_its_budget_on_fresh_inputs() {
    let mut rng = Rng::with_seed(16);
    let awkward = awkward_angles();
    for (largest, count) in [(30, 1500), (200, 1500), (1500, 150), (12_000, 30)] {
        for round in 0..count {
            let twice_j = rng.i64(0..=largest);
            let mut case = random_case(&mut rng, twice_j);
            if round % 4 == 0 {
                case.theta = awkward[rng.usize(..awkward.len())];
            }
            let (Case { j, m, k, theta }, exact) = (case, wigner_sum(&case));
            case.check(&small_d(j, m, k, theta).unwrap(), &exact, false);
            case.check(&small_d::<Dd>(j, m, k, theta.into()).unwrap(), &exact, false);
            case.check(small_d_range::<Dd>(j, m, k, theta.into()).unwrap().last().unwrap(), &exact, false);
            case.check(&small_d::<Mp<256>>(j, m, k, theta.into()).unwrap(), &exact, false);
            if largest <= 1500 {
                case.check(&small_d_matrix(j, theta).unwrap()[(m, k)], &exact, false);
                case.check(&small_d_matrix::<Dd>(j, theta.into()).unwrap()[(m, k)], &exact, false);
            }
            if largest <= 30 {
                case.check(&small_d_matrix::<Mp<256>>(j, theta.into()).unwrap()[(m, k)], &exact, false);
            }
        }
    }
}

/// The study needs its reference good to 1e-25; the budget is a thousand times tighter.
#[test]
fn whole_double_double_matrices_meet_their_budget() {
    for (j, step) in (0..=36).map(|step| (spin(200 - step % 2), step)) {
        let theta = step as f64 * std::f64::consts::PI / 36.0;
        let exact = small_d_matrix::<Mp<200>>(j, theta.into()).unwrap();
        check_matrix(&small_d_matrix::<Dd>(j, theta.into()).unwrap(), &exact, theta, false);
    }
    assert!(cross_check::<Dd, Mp<200>>(30.5, parse_angle("pi").unwrap()).unwrap().within_budget());
    assert!(cross_check::<Mp<128>, Mp<256>>(20, parse_angle("0.3").unwrap()).unwrap().within_budget());
}

#[test]
fn big_d_from_a_quaternion_meets_the_double_double_budget() {
    for wxyz in
        [[0.3, -0.5, 0.1, 0.8], [1.0, 1e-10, 0.0, 0.0], [0.0, 0.6, -0.8, 0.0], [1e-20, 0.6, 0.8, -1e-21]]
    {
        let rotation = Rotation::from_quaternion(wxyz.map(Dd::from)).unwrap();
        let report = cross_check_big_d::<Dd, Mp<200>>(20.5, &rotation, &Options::new()).unwrap();
        assert!(report.within_budget(), "{wxyz:?}: {report}");
    }
}

#[test]
fn gauss_legendre_has_the_precision_of_its_type() {
    let (ours, exact) = (gauss_legendre::<Dd>(301).unwrap(), gauss_legendre::<Mp<200>>(301).unwrap());
    let gap = |a: &Dd, b: &Mp<200>| (convert::<Dd, Mp<200>>(a) - b).abs().to_f64();
    assert!(ours.nodes().iter().zip(exact.nodes()).all(|(a, b)| gap(a, b) < Dd::unit().to_f64()));
    assert!(
        ours.weights()
            .iter()
            .zip(exact.weights())
            .all(|(a, b)| gap(a, b) < 4.0 * Dd::unit().to_f64() * b.to_f64())
    );
}

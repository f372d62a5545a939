//! What the double-double type must do that needs no MPFR to judge.

use fastrand::Rng;
use twofloat::TwoFloat;
use wigner_big_d::*;

use crate::support::*;

/// With both words full, and a size from 2^-spread to 2^spread.
pub fn random_double_double(rng: &mut Rng, spread: i64) -> Dd {
    let sign = if rng.bool() { 1.0 } else { -1.0 };
    let significand = Dd::from(sign * (1.0 + rng.f64())) + Dd::from((rng.f64() - 0.5) / 3.0 * 7e-16);
    significand.times_power_of_two(rng.i64(-spread..=spread))
}

#[test]
fn printed_numbers_read_back() {
    let mut rng = Rng::with_seed(12);
    let awkward = [
        Dd::from(1) + Dd::from(1e-200),
        Dd::from(0.3),
        Dd::from(5e-324),
        Dd::from(f64::MAX),
        Dd::from(-1e15),
    ];
    for x in awkward.into_iter().chain((0..2000).map(|_| random_double_double(&mut rng, 1020))) {
        assert_eq!(x.to_string().parse(), Ok(x));
    }
    for text in ["0.3", "-12.5", "1e-20", "1.25e100", "100.0", "0.0", "0.0001"] {
        assert_eq!(text.parse::<Dd>().unwrap().to_string(), text);
    }
    assert_eq!(format!("{:>8.2}", Dd::from(-0.996)), "   -1.00");
}

#[test]
fn a_third_has_a_low_word() {
    let third = TwoFloat::from(Dd::from(1) / Dd::from(3));
    assert_eq!((third.hi(), third.lo()), (1.0 / 3.0, 1.0 / 3.0 / 2_f64.powi(54)));
    assert_eq!(Dd::from(third) * Dd::from(3), Dd::from(1));
}

#[test]
fn angles_are_read_at_full_precision() {
    let close = |text, exact: Dd| {
        approx::assert_relative_eq!(parse_angle::<Dd>(text).unwrap(), exact, max_relative = 1e-31.into())
    };
    close("0.3", Dd::from(3) / Dd::from(10));
    close("30deg", Dd::pi() / Dd::from(6));
    close("-2pi/3", Dd::pi() / Dd::from(-1.5));
    close("0.5*PI", "1.5707963267948966192313216916397514421".parse().unwrap());
    assert_eq!(parse_angle("180deg"), Ok(std::f64::consts::PI));
}

#[test]
fn comparisons_see_the_low_word_and_the_spin() {
    let (one, above) = (Dd::from(1), Dd::from(1) + Dd::from(1e-25));
    assert!(one < above && approx::abs_diff_ne!(one, above) && approx::relative_ne!(one, above));
    assert!(approx::relative_eq!(one, above, max_relative = 1e-24.into()));
    assert!(approx::abs_diff_ne!(small_d_matrix(0, 0.0).unwrap(), small_d_matrix(1, 0.0).unwrap()));
    let of = |psi| big_d_matrix(2, &euler(0.1, 0.2, psi)).unwrap();
    assert!(
        approx::abs_diff_eq!(of(0.3), of(0.3 + 1e-12), epsilon = 1e-11)
            && approx::relative_ne!(of(0.3), of(0.31))
    );
}

#[test]
fn scientific_notation_is_that_of_f64() {
    for x in [1.0_f64, -1536.0, 0.0009765625, 9.96875, 0.0, 1e22, f64::INFINITY] {
        let wide = DoubleDouble::from(x);
        assert_eq!(
            format!("{wide:e} {wide:.0e} {wide:+12.1e} {wide:.20e}"),
            format!("{x:e} {x:.0e} {x:+12.1e} {x:.20e}")
        );
    }
    assert_eq!(format!("{:.25e}", 2.0 / (DoubleDouble::from(1.5) * 200.0)), "6.6666666666666666666666667e-3");
}

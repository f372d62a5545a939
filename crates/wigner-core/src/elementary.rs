//! The elementary functions of any [`Real`], from the methods that it is required to have.
//!
//! exp reduces its argument by ln 2 and sums a Taylor series. ln and atan2 refine the value that f64 gives, by
//! iterations that triple the number of correct bits. The other functions are written in terms of these, in forms
//! that do not cancel. Zeros, infinities and NaN are left to f64.

use std::f64::consts::{FRAC_PI_4, LN_2, SQRT_2};

use crate::real::{Real, integer};

/// So many bits of a value from f64's own functions are taken to be right.
const TRUSTED_BITS: u32 = 48;

/// What rounding to f64 takes from ln 2.
const LN_2_REST: f64 = 2.3190468138462996e-17;

/// Up to this whole exponent, a power is a product, and so is exact if the type can hold it.
const LARGEST_PRODUCT: f64 = 128.0;

/// Whether the sign is minus, for a zero too.
pub(crate) fn has_minus<T: Real>(x: &T) -> bool {
    if x.is_zero() { x.to_f64().is_sign_negative() } else { *x < T::zero() }
}

/// `size` with the sign of `x`.
pub(crate) fn signed_like<T: Real>(x: &impl Real, size: T) -> T {
    if has_minus(x) { -size } else { size }
}

/// A zero, an infinity or NaN as it is, and ±1 for any other number, which f64 might not hold.
fn special_or_sign<T: Real>(x: &T) -> f64 {
    if x.exponent().is_some() { signed_like(x, 1.0) } else { x.to_f64() }
}

/// Applies a cubically convergent `correction` to `guess`, until it has the precision of `T`.
fn refine<T: Real>(guess: f64, correction: impl Fn(&T) -> T) -> T {
    let mut value = T::from_f64(guess);
    let mut correct_bits = TRUSTED_BITS;
    while correct_bits < T::PRECISION {
        value += correction(&value);
        correct_bits *= 3;
    }
    value
}

fn ln_2<T: Real>() -> T {
    if T::PRECISION <= 2 * f64::PRECISION {
        T::from_f64(LN_2) + T::from_f64(LN_2_REST)
    } else {
        small_ln_1p(&T::one())
    }
}

/// exp(x) - 1 for |x| <= 1: the series at x / 2^n, and then n doublings of the argument.
fn small_exp_m1<T: Real>(x: &T) -> T {
    let Some(exponent) = x.exponent() else { return x.clone() };
    // This makes the terms about as many as the doublings.
    let bits_per_term = T::PRECISION.isqrt();
    let halvings = (exponent + 1 + i64::from(bits_per_term)).max(0);
    let reduced = x.times_power_of_two(-halvings);
    let mut series = T::one();
    for term in (2..=T::PRECISION / bits_per_term + 1).rev() {
        series = series * &reduced / integer::<T>(term as usize) + T::one();
    }
    let mut result = series * reduced;
    for _ in 0..halvings {
        result *= integer::<T>(2) + &result;
    }
    result
}

/// ln(1 + x) for -1/2 <= x <= 1, by Halley's iteration.
fn small_ln_1p<T: Real>(x: &T) -> T {
    refine(x.to_f64().ln_1p(), |log| {
        let back = small_exp_m1(log);
        (x.clone() - &back).times_power_of_two(1) / (integer::<T>(2) + x + back)
    })
}

fn is_below_a_half<T: Real>(x: &T) -> bool {
    x.exponent().is_some_and(|exponent| exponent < -1)
}

/// exp(x) 2^shift, which may be finite where exp(x) is not.
fn shifted_exp<T: Real>(x: &T, shift: i64) -> T {
    let rough = x.to_f64();
    let far_out_of_range = f64::from(T::PRECISION) - f64::from(T::MIN_EXPONENT);
    if rough.is_nan() || rough.abs() > far_out_of_range {
        return T::from_f64((rough * f64::INFINITY).exp());
    }
    let octaves = (rough / LN_2).round();
    let rest = x.clone() - ln_2::<T>() * T::from_f64(octaves);
    (small_exp_m1(&rest) + T::one()).times_power_of_two(octaves as i64 + shift)
}

pub(crate) fn exp<T: Real>(x: &T) -> T {
    shifted_exp(x, 0)
}

pub(crate) fn exp_m1<T: Real>(x: &T) -> T {
    if is_below_a_half(x) || x.is_zero() { small_exp_m1(x) } else { exp(x) - T::one() }
}

pub(crate) fn ln<T: Real>(x: &T) -> T {
    let Some(exponent) = x.exponent().filter(|_| !has_minus(x)) else {
        return T::from_f64(special_or_sign(x).ln());
    };
    // With a significand on either side of 1, nothing cancels just below 1.
    let octaves = exponent + i64::from(x.times_power_of_two(-exponent).to_f64() > SQRT_2);
    small_ln_1p(&(x.times_power_of_two(-octaves) - T::one())) + ln_2::<T>() * T::from_f64(octaves as f64)
}

pub(crate) fn ln_1p<T: Real>(x: &T) -> T {
    match x.exponent() {
        None => T::from_f64(x.to_f64().ln_1p()),
        Some(_) if is_below_a_half(x) => small_ln_1p(x),
        Some(_) => ln(&(T::one() + x)),
    }
}

pub(crate) fn sinh<T: Real>(x: &T) -> T {
    let size = if is_below_a_half(x) {
        let rise = small_exp_m1(&x.abs());
        (rise.clone() / (T::one() + &rise) + rise).times_power_of_two(-1)
    } else {
        let half = shifted_exp(&x.abs(), -1);
        half.clone() - T::from_f64(0.25) / half
    };
    signed_like(x, size)
}

pub(crate) fn cosh<T: Real>(x: &T) -> T {
    let half = shifted_exp(&x.abs(), -1);
    T::from_f64(0.25) / &half + half
}

pub(crate) fn tanh<T: Real>(x: &T) -> T {
    if x.is_zero() {
        return x.clone();
    }
    let fall = exp_m1(&-x.abs().times_power_of_two(1));
    signed_like(x, -fall.clone() / (fall + integer::<T>(2)))
}

pub(crate) fn powi<T: Real>(x: &T, power: i32) -> T {
    if x.exponent().is_none() {
        return T::from_f64(x.to_f64().powi(power));
    }
    let base = if power < 0 { T::one() / x } else { x.clone() };
    num_traits::pow(base, power.unsigned_abs() as usize)
}

pub(crate) fn powf<T: Real>(x: &T, power: &T) -> T {
    let rough = power.to_f64();
    if rough.abs() <= LARGEST_PRODUCT && T::from_f64(rough.round()) == *power {
        return powi(x, rough as i32);
    }
    if x.is_one() || (x.abs().is_one() && !power.is_finite() && !rough.is_nan()) {
        return T::one();
    }
    let size = exp(&(ln(&x.abs()) * power));
    if !has_minus(x) || !power.is_finite() {
        return size;
    }
    match (power.clone() % integer::<T>(2)).abs() {
        rest if rest.is_one() => -size,
        rest if rest.is_zero() || x.exponent().is_none() => size,
        _ => T::from_f64(f64::NAN),
    }
}

/// Two finite numbers other than zero, scaled alike so that the larger is from 1 to 2, and its exponent.
fn scaled_alike<T: Real>(a: &T, b: &T) -> Option<(T, T, i64)> {
    let exponent = a.exponent()?.max(b.exponent()?);
    Some((a.times_power_of_two(-exponent), b.times_power_of_two(-exponent), exponent))
}

pub(crate) fn hypot<T: Real>(x: &T, y: &T) -> T {
    match scaled_alike(x, y) {
        Some((x, y, exponent)) => (x.clone() * x + y.clone() * y).sqrt().times_power_of_two(exponent),
        None if x.is_finite() && y.is_finite() => x.abs() + y.abs(),
        None => T::from_f64(special_or_sign(x).hypot(special_or_sign(y))),
    }
}

pub(crate) fn atan2<T: Real>(y: &T, x: &T) -> T {
    let size = match scaled_alike(x, &y.abs()) {
        Some((x, y, _)) => refine(y.to_f64().atan2(x.to_f64()), |angle: &T| {
            let (sin, cos) = angle.sin_cos();
            (cos.clone() * &y - sin.clone() * &x) / (cos * &x + sin * &y)
        }),
        None => {
            let eighths = special_or_sign(y).abs().atan2(special_or_sign(x)) / FRAC_PI_4;
            T::pi() * T::from_f64(eighths.round() / 4.0)
        }
    };
    signed_like(y, size)
}

/// sqrt(1 - x^2), in the form that keeps its digits next to ±1.
fn other_leg<T: Real>(x: &T) -> T {
    ((T::one() - x) * (T::one() + x)).sqrt()
}

pub(crate) fn asin<T: Real>(x: &T) -> T {
    atan2(x, &other_leg(x))
}

pub(crate) fn acos<T: Real>(x: &T) -> T {
    atan2(&other_leg(x), x)
}

/// The conformance tests have no type wider than double-double that leaves these functions to us.
#[cfg(all(test, feature = "rug"))]
#[test]
fn they_keep_a_thousand_bits() {
    type Wide = crate::Mp<1000>;
    type Function = fn(&Wide) -> Wide;
    let pairs: [[Function; 2]; 7] = [
        [exp, Real::exp],
        [ln, Real::ln],
        [sinh, Real::sinh],
        [cosh, Real::cosh],
        [tanh, Real::tanh],
        [|x| atan2(x, &Wide::from(-0.5)), |x| x.atan2(Wide::from(-0.5))],
        [|x| powf(&Wide::from(1.5), x), |x| Wide::from(1.5).powf(x.clone())],
    ];
    for text in ["1e-400", "3e-20", "0.3", "0.69", "0.999999999", "1.5", "3.9"] {
        let x: Wide = text.parse().unwrap();
        for (which, [ours, of_mpfr]) in pairs.iter().enumerate() {
            let error = (ours(&x) / of_mpfr(&x) - 1.0).abs();
            assert!(error <= Wide::unit(), "function {which} at {text}: {error:e}");
        }
    }
}

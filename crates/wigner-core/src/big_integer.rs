//! Exact arithmetic at the edges: decimals in, decimals out, and big integers to reals.

use std::fmt;

use num_bigint::{BigInt, Sign};
use num_traits::{Float, Signed, ToPrimitive, Zero};

use crate::Real;

/// Far past the range of every user of [`parse_ratio`]; it keeps `1e999999999` cheap.
const MAX_DECIMAL_EXPONENT: i64 = 2000;

pub(crate) struct Ratio {
    pub numerator: BigInt,
    pub denominator: BigInt,
}

/// Splits `-12.5e3` into the digits `-125` and the power of ten, 2.
pub(crate) fn split_decimal(text: &str) -> Option<(String, i64)> {
    let (number, exponent) = match text.split_once(['e', 'E']) {
        Some((number, exponent)) => (number, i64::from(exponent.parse::<i32>().ok()?)),
        None => (text, 0),
    };
    let sign = if number.starts_with('-') { "-" } else { "" };
    let unsigned = number.strip_prefix(['+', '-']).unwrap_or(number);
    let (whole, fraction) = unsigned.split_once('.').unwrap_or((unsigned, ""));
    let mut digits = whole.bytes().chain(fraction.bytes()).peekable();
    let valid = digits.peek().is_some() && digits.all(|byte| byte.is_ascii_digit());
    valid.then(|| (format!("{sign}{whole}{fraction}"), exponent - fraction.len() as i64))
}

/// The ratio of two decimals. One that is beyond 1e2000, or below 1e-2000, comes out only as being so.
pub(crate) fn parse_ratio(top: &str, bottom: &str) -> Option<Ratio> {
    let (top, above) = split_decimal(top)?;
    let (bottom, below) = split_decimal(bottom)?;
    let exponent = (above - below)
        .clamp(-MAX_DECIMAL_EXPONENT - top.len() as i64, MAX_DECIMAL_EXPONENT + bottom.len() as i64);
    let top = top.parse::<BigInt>().ok()?;
    let bottom = bottom.parse::<BigInt>().ok()?;
    Some(Ratio { numerator: top * power_of_ten(exponent), denominator: bottom * power_of_ten(-exponent) })
}

/// 10^exponent, or 1 for a negative exponent.
pub(crate) fn power_of_ten(exponent: i64) -> BigInt {
    BigInt::from(10).pow(exponent.max(0) as u32)
}

/// `x * 2^point`, which is exact from `point` = 1074.
pub(crate) fn to_fixed_point(x: f64, point: i64) -> BigInt {
    let (significand, exponent, sign) = x.integer_decode();
    shift(BigInt::from(significand) * sign, i64::from(exponent) + point)
}

fn shift(value: BigInt, bits: i64) -> BigInt {
    if bits >= 0 { value << bits as u64 } else { value >> bits.unsigned_abs() }
}

/// `value * 2^exponent`, rounded to `T`.
pub fn from_big_integer<T: Real>(value: &BigInt, exponent: i64) -> T {
    const WORD_BITS: u32 = 32;
    let length = value.bits() as i64;
    let words = i64::from(T::PRECISION / WORD_BITS + 2);
    let leading = shift(value.abs(), words * i64::from(WORD_BITS) - length);
    // Least significant first, so that only the last additions round.
    let mut fraction = T::Wide::zero();
    for word in leading.iter_u32_digits() {
        fraction += T::Wide::from_f64(word.into());
        fraction = fraction.times_power_of_two(-i64::from(WORD_BITS));
    }
    let size = T::narrow(&fraction.times_power_of_two(length + exponent));
    if value.sign() == Sign::Minus { -size } else { size }
}

/// `x` rounded toward zero, if it is finite and below 2^128 in size.
pub(crate) fn whole_part<T: Real>(x: &T) -> Option<BigInt> {
    if !x.is_finite() || x.exponent() >= Some(128) {
        return None;
    }
    let (mut whole, mut rest) = (BigInt::ZERO, x.abs());
    // Three words of f64 cover 128 bits, and leave a rest of less than 1 in size.
    for _ in 0..3 {
        let word = rest.to_f64().round();
        whole += to_fixed_point(word, 0);
        rest -= T::from_f64(word);
    }
    whole -= u8::from(rest < T::zero());
    Some(if *x < T::zero() { -whole } else { whole })
}

/// The `f64` nearest to `value * 2^-point`.
pub(crate) fn nearest_f64(value: &BigInt, point: i64) -> f64 {
    // Keep 53 bits, or fewer among the subnormals, so that the scaling is exact.
    let dropped = (value.bits() as i64 - 53).max(point - 1074).max(1);
    let kept = ((value.abs() >> (dropped - 1) as u64) + 1_u32) >> 1_u32;
    let size = crate::real::scale(kept.to_f64().unwrap_or(f64::INFINITY), dropped - point);
    if value.is_negative() { -size } else { size }
}

/// Lays out `d.ddd * 10^exponent` the way `{:?}` does an `f64`.
pub(crate) fn lay_out(negative: bool, digits: &str, exponent: i64) -> String {
    let sign = if negative { "-" } else { "" };
    let digits = digits.trim_end_matches('0');
    match exponent {
        -4..0 => format!("{sign}0.{}{digits}", "0".repeat((-exponent - 1) as usize)),
        0..16 => {
            let whole = exponent as usize + 1;
            let padded = format!("{digits:0<0$}", whole + 1);
            format!("{sign}{}.{}", &padded[..whole], &padded[whole..])
        }
        _ if digits.len() == 1 => format!("{sign}{digits}e{exponent}"),
        _ => format!("{sign}{}.{}e{exponent}", &digits[..1], &digits[1..]),
    }
}

/// Writes a decimal with the formatter's width, sign and number of places.
pub(crate) fn write_decimal(text: &str, f: &mut fmt::Formatter<'_>) -> fmt::Result {
    let unsigned = text.trim_start_matches('-');
    let positive = unsigned.len() == text.len();
    match (f.precision(), split_decimal(unsigned)) {
        (Some(places), Some((digits, exponent))) => {
            let mut fixed =
                scaled_digits(&digits, exponent + places as i64).trim_start_matches('0').to_string();
            fixed.insert_str(0, &"0".repeat((places + 1).saturating_sub(fixed.len())));
            if places > 0 {
                fixed.insert(fixed.len() - places, '.');
            }
            f.pad_integral(positive, "", &fixed)
        }
        _ => f.pad_integral(positive, "", unsigned),
    }
}

/// Writes a decimal that is not zero as `d.ddde5`, with the formatter's width, sign and number of places.
pub(crate) fn write_scientific(text: &str, f: &mut fmt::Formatter<'_>) -> fmt::Result {
    let unsigned = text.trim_start_matches('-');
    let (digits, last_place) = split_decimal(unsigned).ok_or(fmt::Error)?;
    let digits = digits.trim_start_matches('0');
    let count = f.precision().map_or(digits.trim_end_matches('0').len(), |places| places + 1);
    let dropped = digits.len() as i64 - count as i64;
    // Rounding up may add a digit in front.
    let kept = scaled_digits(digits, -dropped);
    let exponent = last_place + dropped + kept.len() as i64 - 1;
    let point = if count > 1 { "." } else { "" };
    let text_out = format!("{}{point}{}e{exponent}", &kept[..1], &kept[1..count]);
    f.pad_integral(unsigned.len() == text.len(), "", &text_out)
}

/// The digits of the whole number nearest to `digits * 10^exponent`.
fn scaled_digits(digits: &str, exponent: i64) -> String {
    if exponent >= 0 {
        return format!("{digits}{}", "0".repeat(exponent as usize));
    }
    // One digit more than is kept decides the rounding.
    let deciding = (digits.len() as i64 + exponent + 1).max(0) as usize;
    ((digits[..deciding].parse::<BigInt>().unwrap_or_default() + 5_u32) / 10_u32).to_string()
}

//! Angles: reading them, checking them, and recovering them from a sine and cosine.

use num_traits::{Num, One};

use crate::big_integer::split_decimal;
use crate::real::integer;
use crate::{Error, Real, Result, invalid};

/// Reducing an angle takes this many bits of pi at most, which is about a second.
const ANGLE_BITS: i64 = 3_321_929;

/// Reads an angle in radians (`0.3`, `-1e-3`), degrees (`30deg`) or with pi (`pi/2`, `2pi/3`).
///
/// The text is read at the precision of `T` or better, never through `f64`.
///
/// ```
/// use wigner_core::parse_angle;
/// assert_eq!(parse_angle::<f64>("90deg")?, std::f64::consts::FRAC_PI_2);
/// assert_eq!(parse_angle::<f32>("-2pi/2")?, -std::f32::consts::PI);
/// # Ok::<(), wigner_core::Error>(())
/// ```
pub fn parse_angle<T: Real>(text: &str) -> Result<T> {
    let unreadable = |expected| Error::Unreadable { text: text.into(), expected };
    let spelling = text.trim().to_lowercase().replace('π', "pi").replace('°', "deg");
    let angle = decimal(&spelling)
        .or_else(|| expression(&spelling).map(|wide| T::narrow(&wide)))
        .ok_or_else(|| unreadable("a finite angle, such as 0.3, -1e-3, 30deg or 2pi/3"))?;
    if angle.is_finite() { Ok(angle) } else { Err(unreadable("an angle that is finite at this precision")) }
}

/// The angle from 0 to pi whose cosine is this decimal.
pub fn parse_cosine<T: Real>(text: &str) -> Result<T> {
    let cos = decimal::<T::Wide>(text.trim()).filter(|cos| cos.abs() <= T::Wide::one());
    let cos =
        cos.ok_or_else(|| Error::Unreadable { text: text.into(), expected: "a cosine, from -1 to 1" })?;
    Ok(T::narrow(&cos.acos()))
}

fn decimal<T: Num>(text: &str) -> Option<T> {
    split_decimal(text).and_then(|_| T::from_str_radix(text, 10).ok())
}

fn expression<T: Real>(text: &str) -> Option<T> {
    if let Some(degrees) = text.strip_suffix("deg") {
        return Some(decimal::<T>(degrees.trim_end())? / integer::<T>(180) * T::pi());
    }
    let (top, bottom) = text.split_once('/').unwrap_or((text, "1"));
    let top = match top.trim_end().strip_suffix("pi").map(str::trim_end) {
        Some("" | "+") => T::pi(),
        Some("-") => -T::pi(),
        Some(factor) => decimal::<T>(factor.strip_suffix('*').unwrap_or(factor).trim_end())? * T::pi(),
        None => decimal(top.trim_end())?,
    };
    Some(top / decimal::<T>(bottom.trim_start())?)
}

/// Refuses NaN and the infinities.
#[inline]
pub fn require_finite<T: Real>(name: &'static str, value: &T) -> Result<()> {
    if value.is_finite() { Ok(()) } else { Err(Error::NotFinite { name, value: value.to_f64() }) }
}

/// Refuses an angle that is not finite, or so large that reducing it would take minutes and gigabytes.
#[inline]
pub fn require_angle<T: Real>(name: &'static str, angle: &T) -> Result<()> {
    require_finite(name, angle)?;
    if !T::IS_BUILT_IN && angle.exponent().is_some_and(|exponent| exponent >= ANGLE_BITS) {
        return Err(invalid!(
            "{name} = {angle:?} is too large: an angle must be below 2^{ANGLE_BITS}, about 1e1000000"
        ));
    }
    Ok(())
}

/// The sine and cosine of half of `angle`, in the wide type.
pub fn half_sin_cos<T: Real>(angle: &T) -> (T::Wide, T::Wide) {
    angle.widen().times_power_of_two(-1).sin_cos()
}

//! Reading and printing double-doubles, through exact integers.

use std::str::FromStr;

use num_bigint::BigInt;
use num_traits::Signed;

use super::{DoubleDouble, POINT};
use crate::big_integer::{lay_out, nearest_f64, parse_ratio, power_of_ten, to_fixed_point};
use crate::real::exponent_of;
use crate::{Error, Result};

/// Reading keeps this many bits below the smallest subnormal, to round the low word.
const READING_POINT: i64 = POINT + 64;

/// A decimal this long survives the trip through 106 bits.
const SAFE_DIGITS: usize = 31;

impl FromStr for DoubleDouble {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let unreadable = || Error::Unreadable { text: text.into(), expected: "a decimal number" };
        let ratio = parse_ratio(text, "1").ok_or_else(unreadable)?;
        let exact = (ratio.numerator << READING_POINT as u64) / ratio.denominator;
        let hi = nearest_f64(&exact, READING_POINT);
        if !hi.is_finite() {
            return Ok(Self::from_f64(hi));
        }
        let lo = nearest_f64(&(exact - to_fixed_point(hi, READING_POINT)), READING_POINT);
        Ok(Self::from_f64s(hi, lo))
    }
}

impl DoubleDouble {
    /// A decimal that reads back to this finite, non-zero value.
    pub(super) fn decimal(&self) -> String {
        let short = self.with_digits(SAFE_DIGITS);
        if short.parse().is_ok_and(|back: Self| back == *self) {
            return short;
        }
        // The gap between the words decides how many digits it takes.
        let top = exponent_of(self.0.hi()).unwrap_or(0);
        let last_place = exponent_of(self.0.lo()).map_or(-POINT, |lo| (lo - 52).max(-POINT));
        self.with_digits(((top - last_place) as f64 * std::f64::consts::LOG10_2) as usize + 3)
    }

    fn with_digits(&self, count: usize) -> String {
        let places = count as i64 - 1 - self.to_f64().abs().log10().floor() as i64;
        let scaled = self.fixed_point().abs() * power_of_ten(places) / power_of_ten(-places);
        let rounded: BigInt = ((scaled >> (POINT - 1) as u64) + 1) / 2;
        let digits = rounded.to_string();
        lay_out(self.to_f64() < 0.0, &digits, digits.len() as i64 - 1 - places)
    }
}

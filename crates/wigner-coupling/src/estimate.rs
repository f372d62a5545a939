//! A double-double with an exponent of its own, and a running bound on its error.

use std::ops::{Add, Mul};

use wigner_core::{DoubleDouble, Real};

/// More than the relative error of one operation.
pub const ROUNDING: f64 = power_of_two(-102);
/// With this relative error, rounding to f64 stays within one unit in the last place.
const GOOD_ENOUGH: f64 = power_of_two(-56);

pub const fn power_of_two(exponent: i64) -> f64 {
    f64::from_bits(((1023 + exponent) as u64) << 52)
}

/// `x` times a power of two, which is exact.
#[inline]
pub fn scaled(x: DoubleDouble, factor: f64) -> DoubleDouble {
    <[f64; 2]>::from(x).map(|part| part * factor).into()
}

/// The product of two integers below 2^53, exactly.
#[inline]
pub fn product(a: i64, b: i64) -> DoubleDouble {
    integer(i128::from(a) * i128::from(b))
}

/// An integer below 2^115: exactly, if it fits.
#[inline]
pub fn integer(n: i128) -> DoubleDouble {
    const LOW_BITS: i64 = 52;
    let (high, low) = ((n >> LOW_BITS) as i64, n as i64 & ((1 << LOW_BITS) - 1));
    let nearest = high as f64;
    let rest = (high - nearest as i64) as f64 * power_of_two(LOW_BITS) + low as f64;
    [nearest * power_of_two(LOW_BITS), rest].into()
}

/// `(value +- error) * 2^exponent`.
#[derive(Clone, Copy)]
pub struct Estimate {
    pub value: DoubleDouble,
    pub error: f64,
    pub exponent: i64,
}

impl Estimate {
    pub fn exactly(x: f64) -> Self {
        Self { value: x.into(), error: 0.0, exponent: 0 }
    }

    pub fn root_of(n: i64) -> Self {
        let value = DoubleDouble::from(n as f64).sqrt();
        Self { value, error: ROUNDING * value.to_f64(), exponent: 0 }
    }

    pub fn size(&self) -> f64 {
        self.value.to_f64().abs()
    }

    /// Whether it gives the last place of an f64. An overflow never does.
    pub fn is_sharp(&self) -> bool {
        self.size().is_finite() && self.error <= GOOD_ENOUGH * self.size()
    }

    pub fn negated_if(self, is_negative: bool) -> Self {
        Self { value: if is_negative { -self.value } else { self.value }, ..self }
    }

    /// The same number with a value or an error near 1, so that products stay in range.
    pub fn normalized(self) -> Self {
        self.with_exponent(self.exponent + self.size().max(self.error).exponent().unwrap_or(0))
    }

    fn with_exponent(self, exponent: i64) -> Self {
        // What is shifted further than this is lost in the rounding of any sum.
        let factor = power_of_two((self.exponent - exponent).clamp(-1000, 1000));
        Self { value: scaled(self.value, factor), error: self.error * factor, exponent }
    }

    fn is_nothing(&self) -> bool {
        self.size() == 0.0 && self.error == 0.0
    }
}

impl Mul for Estimate {
    type Output = Self;

    #[inline]
    fn mul(self, other: Self) -> Self {
        let error =
            self.error * (other.size() + other.error) + self.size() * (other.error + ROUNDING * other.size());
        Self { value: self.value * other.value, error, exponent: self.exponent + other.exponent }
    }
}

impl Add for Estimate {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        if self.is_nothing() || other.is_nothing() {
            return if self.is_nothing() { other } else { self };
        }
        let exponent = self.exponent.max(other.exponent);
        let (a, b) = (self.with_exponent(exponent), other.with_exponent(exponent));
        Self {
            value: a.value + b.value,
            error: a.error + b.error + ROUNDING * (a.size() + b.size()),
            exponent,
        }
    }
}

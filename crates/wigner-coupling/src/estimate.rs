//! A double-double with an exponent of its own, and a running bound on its error.

use std::ops::{Add, Mul};

use wigner_core::internal::{Arithmetic, F64s, Pack, Pair, Token, Tokens};
use wigner_core::{Real, with_token};

/// More than the relative error of one operation.
pub const ROUNDING: f64 = power_of_two(-102);
/// With this relative error, rounding to f64 stays within one unit in the last place.
pub const GOOD_ENOUGH: f64 = power_of_two(-56);

pub const fn power_of_two(exponent: i64) -> f64 {
    f64::from_bits(((1023 + exponent) as u64) << 52)
}

/// Runs `kernel`, which must be inlined, with the processor's own multiply-add.
#[inline(always)]
pub fn with_fma<R>(kernel: impl FnOnce() -> R) -> R {
    with_token!(Tokens::best(), |token| token.run(kernel))
}

/// `(value +- error) * 2^exponent`.
#[derive(Clone, Copy)]
pub struct Estimate {
    pub value: Pair<f64>,
    pub error: f64,
    pub exponent: i64,
}

impl Estimate {
    pub const ZERO: Self = Self::exactly(0.0);

    pub const fn exactly(x: f64) -> Self {
        Self { value: Pair { hi: x, lo: 0.0 }, error: 0.0, exponent: 0 }
    }

    #[inline(always)]
    pub fn root_of(n: i64) -> Self {
        let value = Pair::exact(n as f64).square_root();
        Self { value, error: ROUNDING * value.hi, exponent: 0 }
    }

    #[inline(always)]
    pub fn size(&self) -> f64 {
        self.value.hi.abs()
    }

    /// Whether it gives the last place of an f64. An overflow never does.
    #[inline(always)]
    pub fn is_accurate(&self) -> bool {
        self.size().is_finite() && self.error <= GOOD_ENOUGH * self.size()
    }

    /// Whether it is surely less than half as large as `other`, which is known closely.
    pub fn is_far_below(&self, other: &Self) -> bool {
        let most = (self.size() + self.error).times_power_of_two(self.exponent - other.exponent);
        most < 0.5 * other.size()
    }

    /// Adding zero turns -0 into 0.
    #[inline]
    pub fn to_f64(self) -> f64 {
        self.value.hi.times_power_of_two(self.exponent) + 0.0
    }

    #[inline(always)]
    pub fn negated_if(self, is_negative: bool) -> Self {
        // A branch would be mispredicted half of the time.
        let sign = f64::from_bits(1.0_f64.to_bits() | u64::from(is_negative) << 63);
        Self { value: Pair { hi: self.value.hi * sign, lo: self.value.lo * sign }, ..self }
    }

    /// The same number with a value or an error near 1, so that products stay in range.
    #[inline(always)]
    pub fn normalised(self) -> Self {
        let shift = (self.size() + self.error).binary_exponent() as i64;
        self.with_exponent(self.exponent + shift)
    }

    #[inline(always)]
    fn with_exponent(self, exponent: i64) -> Self {
        // What is shifted further than this is lost in the rounding of any sum.
        let factor = power_of_two((self.exponent - exponent).clamp(-1022, 1023));
        let value = Pair { hi: self.value.hi * factor, lo: self.value.lo * factor };
        Self { value, error: self.error * factor, exponent }
    }

    #[inline(always)]
    fn is_nothing(&self) -> bool {
        self.size() + self.error == 0.0
    }
}

impl Mul for Estimate {
    type Output = Self;

    #[inline(always)]
    fn mul(self, other: Self) -> Self {
        let error =
            self.error * (other.size() + other.error) + self.size() * (other.error + ROUNDING * other.size());
        Self { value: self.value.times(&other.value), error, exponent: self.exponent + other.exponent }
    }
}

impl Add for Estimate {
    type Output = Self;

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        if self.is_nothing() || other.is_nothing() {
            return if self.is_nothing() { other } else { self };
        }
        let exponent = self.exponent.max(other.exponent);
        let (a, b) = (self.with_exponent(exponent), other.with_exponent(exponent));
        let error = a.error + b.error + ROUNDING * (a.size() + b.size());
        Self { value: a.value.plus(&b.value), error, exponent }
    }
}

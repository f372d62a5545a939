//! Set-up arithmetic for the textbook formulas: the wide type, with a separate exponent.

use num_traits::One;
use wigner_core::internal::{filled, integer};
use wigner_core::{Real, Result};

/// A product that cannot overflow or underflow on the way.
#[derive(Clone)]
pub(super) struct Unbounded<T: Real> {
    significand: T::Wide,
    exponent: i64,
}

impl<T: Real> Unbounded<T> {
    pub fn one() -> Self {
        Self { significand: T::Wide::one(), exponent: 0 }
    }

    pub fn binomial(n: usize, k: usize) -> Self {
        (0..k.min(n - k)).fold(Self::one(), |product, i| product.times_ratio(n - i, i + 1))
    }

    pub fn times_ratio(self, above: usize, below: usize) -> Self {
        let significand = self.significand * integer::<T::Wide>(above) / integer::<T::Wide>(below);
        Self { significand, exponent: self.exponent }.normalised()
    }

    pub fn times(self, other: &Self) -> Self {
        Self { significand: self.significand * &other.significand, exponent: self.exponent + other.exponent }
            .normalised()
    }

    pub fn div_by(self, other: &Self) -> Self {
        Self { significand: self.significand / &other.significand, exponent: self.exponent - other.exponent }
            .normalised()
    }

    pub fn sqrt(self) -> Self {
        let significand = self.significand.times_power_of_two(self.exponent.rem_euclid(2)).sqrt();
        Self { significand, exponent: self.exponent.div_euclid(2) }
    }

    /// The number in `T`, unless it is so large that a factor beside it could underflow while
    /// their product still mattered.
    pub fn coefficient(&self) -> Option<T> {
        (self.exponent < largest_safe_exponent::<T>())
            .then(|| T::narrow(&self.significand).times_power_of_two(self.exponent))
    }

    fn normalised(self) -> Self {
        let shift = self.significand.exponent().unwrap_or(0);
        Self { significand: self.significand.times_power_of_two(-shift), exponent: self.exponent + shift }
    }
}

/// log2 of the largest number whose product with an underflowed one is still negligible.
pub(super) fn largest_safe_exponent<T: Real>() -> i64 {
    -i64::from(T::MIN_EXPONENT) - i64::from(T::PRECISION)
}

/// base^0, base^1, ... base^(count - 1).
pub(super) fn powers<T: Real>(base: &T::Wide, count: usize) -> Result<Vec<T>> {
    let mut table = filled(count, T::zero())?;
    let mut power = T::Wide::one();
    for slot in &mut table {
        *slot = T::narrow(&power);
        power *= base;
    }
    Ok(table)
}

//! Products of factorials in double-double, from tables that are made when they are first needed.

use std::sync::LazyLock;

use wigner_core::{DoubleDouble, Real};

use crate::estimate::{Estimate, ROUNDING, power_of_two, scaled};
use crate::symbol::MOST_TWICE_J;

/// Each of these has an entry, which serves j up to 1000.
const LISTED: usize = 4096;
/// Above them, one in this many has.
const STRIDE: usize = 64;

/// A positive `value * 2^exponent`, with a value from 1 to 2.
#[derive(Clone, Copy)]
struct Large {
    value: DoubleDouble,
    exponent: i64,
}

impl Large {
    fn times(self, n: usize) -> Self {
        let value = self.value * DoubleDouble::from(n.max(1) as f64);
        let shift = value.to_f64().exponent().unwrap_or(0);
        Self { value: scaled(value, power_of_two(-shift)), exponent: self.exponent + shift }
    }
}

/// 0!, 1!, 2! and so on.
fn all() -> impl Iterator<Item = Large> {
    (0..).scan(Large { value: 1.0.into(), exponent: 0 }, |factorial, n| {
        *factorial = factorial.times(n);
        Some(*factorial)
    })
}

static SMALL: LazyLock<[Large; LISTED]> = LazyLock::new(|| {
    let mut table = [Large { value: 1.0.into(), exponent: 0 }; LISTED];
    table.iter_mut().zip(all()).for_each(|(slot, factorial)| *slot = factorial);
    table
});

static SPARSE: LazyLock<Vec<Large>> =
    LazyLock::new(|| all().take(2 * MOST_TWICE_J as usize + 2).step_by(STRIDE).collect());

#[inline]
fn factorial(n: usize) -> Large {
    match SMALL.get(n) {
        Some(&listed) => listed,
        None => (n - n % STRIDE + 1..=n).fold(SPARSE[n / STRIDE], Large::times),
    }
}

/// A product of factorials, and how many roundings are in it.
#[derive(Clone, Copy)]
pub struct Factorials {
    product: Large,
    roundings: i64,
}

impl Factorials {
    #[inline]
    pub fn of(numbers: &[i64]) -> Self {
        let (mut product, mut roundings) = (Large { value: 1.0.into(), exponent: 0 }, 0);
        for &n in numbers.iter().filter(|&&n| n > 1) {
            let factor = factorial(n as usize);
            product =
                Large { value: product.value * factor.value, exponent: product.exponent + factor.exponent };
            roundings += n;
        }
        Self { product, roundings }
    }

    pub fn estimate(self) -> Estimate {
        let Large { value, exponent } = self.product;
        Estimate { value, error: ROUNDING * self.roundings as f64 * value.to_f64(), exponent }
    }
}

/// `sqrt(above / below)`, of positive numbers that are known closely.
#[inline]
pub fn root_of_ratio(above: Estimate, below: Estimate) -> Estimate {
    let exponent = above.exponent - below.exponent;
    let value = (scaled(above.value, power_of_two(exponent & 1)) / below.value).sqrt();
    let relative = above.error / above.size() + below.error / below.size() + 2.0 * ROUNDING;
    Estimate { value, error: relative * value.to_f64(), exponent: exponent >> 1 }
}

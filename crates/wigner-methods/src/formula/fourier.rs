//! Tajima's Fourier series (Phys. Rev. C 91, 014320, 2015).
//!
//! ```text
//! d_mk(theta) = sum over rho = j, j - 1, ... >= 0 of t_rho f(rho theta)
//! t_rho = (-1)^floor(mu/2) * 2 / (1 + [rho = 0]) * d_(rho m)(pi/2) d_(rho k)(pi/2)      (k >= m)
//! ```
//!
//! where f is the cosine for even mu = k - m, and minus the sine for odd. No |t_rho| exceeds 1, so
//! nothing large cancels. The table of d(pi/2) is made in integers and rounded once:
//!
//! ```text
//! d_(rho m)(pi/2) = K(j - rho) * sqrt(C(2j, j - m) / (4^j C(2j, j - rho)))
//! K(0) = (-1)^(j - m)      (i + 1) K(i + 1) = 2m K(i) - (2j - i + 1) K(i - 1)
//! ```
//!
//! K is a Krawtchouk polynomial. Rows and columns from 0 up suffice: (j + 1)^2 numbers.

use num_bigint::BigInt;
use num_traits::{One, Zero};
use wigner_core::internal::{from_big_integer, half_sin_cos, zeros};
use wigner_core::{Error, Real, Result, Spin};

use super::textbook::{Formula, FormulaValue};
use crate::indices::Indices;
use crate::options::Settings;

/// The set-up takes O(j^3) bit operations: seconds at this j.
const MAX_J: usize = 2000;

/// Bits kept beyond the type's own in the square roots.
const GUARD_BITS: u64 = 64;

pub(super) struct Fourier<T> {
    twice_j: usize,
    /// d_(rho m)(pi/2): a line for each j - m, along which runs j - rho.
    table: Vec<T>,
}

/// `significand * 2^exponent`.
struct Truncated {
    significand: BigInt,
    exponent: i64,
}

impl Truncated {
    fn new(value: &BigInt, bits: u64) -> Self {
        let dropped = value.bits().saturating_sub(bits);
        Self { significand: value >> dropped, exponent: dropped as i64 }
    }

    fn root_of_ratio(above: &BigInt, below: &BigInt, bits: u64) -> Self {
        let shift = bits + below.bits().saturating_sub(above.bits()).div_ceil(2);
        let root = Self::new(&((above << (2 * shift)) / below).sqrt(), bits);
        Self { exponent: root.exponent - shift as i64, ..root }
    }
}

impl<T: Real> Fourier<T> {
    pub fn new(j: Spin, settings: &Settings) -> Result<Self> {
        let twice_j = j.dimension() - 1;
        if twice_j > 2 * MAX_J {
            return Err(Error::PastLimit {
                name: "j",
                value: j.to_string(),
                limit: MAX_J,
                what: "the fourier method",
            });
        }
        let side = twice_j / 2 + 1;
        let bits = u64::from(T::PRECISION) + GUARD_BITS;
        let mut table = zeros::<T, T>((side * side) as u128)?;

        let (one, four_to_j) = (BigInt::one(), BigInt::one() << twice_j);
        let mut binomial = one.clone();
        let mut of_m = Vec::new();
        let mut of_rho = Vec::new();
        for i in 0..side {
            of_m.push(Truncated::root_of_ratio(&binomial, &four_to_j, bits));
            of_rho.push(Truncated::root_of_ratio(&one, &binomial, bits));
            binomial = binomial * (twice_j - i) / (i + 1);
        }
        for (line, (values, of_m)) in table.chunks_exact_mut(side).zip(&of_m).enumerate() {
            settings.check_interrupt()?;
            let mut before = BigInt::zero();
            let mut krawtchouk = if line % 2 == 0 { one.clone() } else { -&one };
            for (i, (value, of_rho)) in values.iter_mut().zip(&of_rho).enumerate() {
                let whole = Truncated::new(&krawtchouk, bits);
                let product = whole.significand * &of_m.significand * &of_rho.significand;
                *value = from_big_integer(&product, whole.exponent + of_m.exponent + of_rho.exponent);
                let next = (&krawtchouk * (twice_j - 2 * line) - before * (twice_j - i + 1)) / (i + 1);
                before = std::mem::replace(&mut krawtchouk, next);
            }
        }
        Ok(Self { twice_j, table })
    }

    /// d_(rho m)(pi/2) for rho = j, j - 1, ..., given j - m.
    fn column(&self, from_top: usize) -> impl Iterator<Item = T> + '_ {
        let side = self.twice_j / 2 + 1;
        let line = from_top.min(self.twice_j - from_top);
        // d_(rho, -m)(pi/2) = (-1)^(j + rho) d_(rho m)(pi/2).
        let flipped = move |i: usize| line != from_top && (self.twice_j - i) % 2 == 1;
        let values = self.table[line * side..][..side].iter().cloned().enumerate();
        values.map(move |(i, value)| if flipped(i) { -value } else { value })
    }
}

impl<T: Real> Formula<T> for Fourier<T> {
    /// cos(rho theta) and sin(rho theta), from rho = j down.
    type Angle = [Vec<T>; 2];
    /// mu modulo 2, and the coefficients from rho = j down.
    type Entry = (usize, Vec<T>);

    fn angle(&self, theta: &T) -> Result<Self::Angle> {
        let (half_sin, half_cos) = half_sin_cos(theta);
        let (step_sin, step_cos) = theta.widen().sin_cos();
        let (mut sin, mut cos) =
            if self.twice_j % 2 == 1 { (half_sin, half_cos) } else { (Zero::zero(), One::one()) };
        let mut waves = [Vec::new(), Vec::new()];
        // By rotation in the wide type, so that rho theta is never rounded.
        for _ in 0..=self.twice_j / 2 {
            waves[0].push(T::narrow(&cos));
            waves[1].push(T::narrow(&sin));
            (sin, cos) =
                (sin.clone() * &step_cos + cos.clone() * &step_sin, cos * &step_cos - sin * &step_sin);
        }
        waves.iter_mut().for_each(|wave| wave.reverse());
        Ok(waves)
    }

    fn entry(&self, Indices { mu, n, .. }: Indices) -> Option<Self::Entry> {
        // The entry with k = j - n and m = k - mu.
        let negative = (mu / 2 + mu) % 2 == 1;
        let coefficient = |(i, (of_m, of_k)): (usize, (T, T))| {
            let product = of_m * of_k;
            let size = if 2 * i == self.twice_j { product } else { product.clone() + product };
            if negative { -size } else { size }
        };
        Some((mu % 2, self.column(n + mu).zip(self.column(n)).enumerate().map(coefficient).collect()))
    }

    fn evaluate(&self, (parity, coefficients): &Self::Entry, waves: &Self::Angle) -> Option<FormulaValue<T>> {
        let terms = coefficients.iter().zip(&waves[*parity]);
        Some(FormulaValue::plain(terms.fold(T::zero(), |sum, (t, wave)| sum + t.clone() * wave)))
    }
}

#[cfg(test)]
mod tests {
    use num_traits::ToPrimitive;

    use super::*;
    use crate::Options;

    fn fourier(twice_j: i64) -> Fourier<f64> {
        Fourier::new(Spin::from_twice(twice_j).unwrap(), &Settings::new(&Options::new()).unwrap()).unwrap()
    }

    fn factorial(n: i64) -> BigInt {
        (1..=n).map(BigInt::from).product()
    }

    fn double_factorial(n: i64) -> BigInt {
        (1..=n).rev().step_by(2).map(BigInt::from).product()
    }

    /// Tajima's closed formula, in exact integers up to the last square root. Arguments are
    /// 2j, j + m, j + k and 2 rho.
    fn closed_coefficient(twice_j: i64, row: i64, column: i64, twice_rho: i64) -> f64 {
        let difference = row - column;
        let sign = |power: i64| if power % 2 == 0 { 1 } else { -1 };
        let p = difference.abs() % 2;
        let mut sum = BigInt::zero();
        for n in 0.max(-difference)..=column.min(twice_j - row) {
            let below = [twice_j - row - n, column - n, n + difference, n].map(factorial);
            let weight = factorial(twice_j) / below.iter().product::<BigInt>();
            for r in (0..).take_while(|r| 2 * r + p <= twice_rho) {
                let a = twice_j + twice_rho - 2 * (n + r) - difference - p;
                let b = 2 * (n + r) + difference + p;
                let binomial = factorial(twice_rho) / factorial(2 * r + p) / factorial(twice_rho - 2 * r - p);
                sum += &weight * binomial * double_factorial(a - 1) * double_factorial(b - 1) * sign(n + r);
            }
        }
        let real = |value: BigInt| value.to_f64().unwrap();
        let root =
            real([row, twice_j - row, column, twice_j - column].map(factorial).iter().product()).sqrt();
        let front = f64::from(sign(difference) * if twice_rho == 0 { 1 } else { 2 });
        front * root * real(sum) / real(factorial(twice_j) * double_factorial(twice_j + twice_rho))
    }

    #[test]
    fn coefficients_match_tajimas_closed_formula() {
        for twice_j in [0, 1, 2, 3, 4, 7, 12, 21] {
            let j = Spin::from_twice(twice_j).unwrap();
            let table = fourier(twice_j);
            for (row, column) in (0..=twice_j).flat_map(|row| (0..=twice_j).map(move |column| (row, column)))
            {
                let indices = Indices::at(j, row as usize, column as usize);
                let (parity, ours) = table.entry(indices).unwrap();
                for (i, ours) in ours.into_iter().enumerate() {
                    let twice_rho = twice_j - 2 * i as i64;
                    let ours = if indices.negative { -ours } else { ours };
                    let expected = closed_coefficient(twice_j, row, column, twice_rho);
                    let multiplies_zero = twice_rho == 0 && parity == 1;
                    assert!(
                        multiplies_zero || (ours - expected).abs() <= 1e-15 * expected.abs(),
                        "{j} {row} {column} {i}"
                    );
                }
            }
        }
    }

    #[test]
    fn the_table_for_j_100_is_under_a_megabyte() {
        assert!(size_of_val(fourier(200).table.as_slice()) < 1_000_000);
    }
}

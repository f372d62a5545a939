//! Racah's formulas (Phys. Rev. 62, 438 (1942)), in one form for 3j and 6j:
//!
//! ```text
//! sign * sqrt(above! / below!) * sum over z of (-1)^z [(z + 1)!] / ((z - lows)! (highs - z)!)
//! ```
//!
//! A list's factorial is the product of its members', and only 6j has the factor in brackets. The terms
//! alternate, and cancel by about a bit each.

use std::ops::RangeInclusive;

use wigner_core::{DoubleDouble, Real};

use crate::estimate::{Estimate, ROUNDING, power_of_two, product, scaled};
use crate::factorials::{Factorials, root_of_ratio};

/// Whether doubled spins can couple.
pub fn is_triangle([a, b, c]: [i64; 3]) -> bool {
    (a + b + c) % 2 == 0 && (a - b).abs() <= c && c <= a + b
}

/// The three excesses of a triangle, and its perimeter plus one. Delta^2 has the former above the latter.
pub fn triangle([a, b, c]: [i64; 3]) -> ([i64; 3], i64) {
    ([(b + c - a) / 2, (a + c - b) / 2, (a + b - c) / 2], (a + b + c) / 2 + 1)
}

#[derive(Clone, Copy)]
pub struct Racah {
    pub is_negative: bool,
    pub is_six_j: bool,
    pub above: [[i64; 3]; 4],
    pub below: [i64; 4],
    /// A 3j symbol has only the first three.
    lows: [i64; 4],
    highs: [i64; 3],
}

impl Racah {
    /// From doubled numbers. It is `None` if a selection rule makes the symbol zero.
    pub fn three_j(j @ [j1, j2, j3]: [i64; 3], m @ [m1, m2, m3]: [i64; 3]) -> Option<Self> {
        if m1 + m2 + m3 != 0 || !is_triangle(j) || (0..3).any(|i| m[i].abs() > j[i]) {
            return None;
        }
        let (excesses, perimeter) = triangle(j);
        let [less, more] = [-1, 1].map(|sign| [0, 1, 2].map(|i| (j[i] + sign * m[i]) / 2));
        if perimeter % 2 == 0 && has_equal_lines([excesses, less, more]) {
            return None;
        }
        Some(Self {
            is_negative: (j1 - j2 - m3) / 2 % 2 != 0,
            is_six_j: false,
            above: [excesses, less, more, [0; 3]],
            below: [perimeter, 0, 0, 0],
            lows: [0, (j2 - j3 - m1) / 2, (j1 - j3 + m2) / 2, 0],
            highs: [excesses[2], less[0], more[1]],
        })
    }

    pub fn six_j([a, b, c]: [i64; 3], [d, e, f]: [i64; 3]) -> Option<Self> {
        let triads = [[a, b, c], [a, e, f], [d, b, f], [d, e, c]];
        triads.into_iter().all(is_triangle).then(|| {
            let below = triads.map(|triad| triangle(triad).1);
            Self {
                is_negative: false,
                is_six_j: true,
                above: triads.map(|triad| triangle(triad).0),
                below,
                lows: below.map(|perimeter| perimeter - 1),
                highs: [a + b + d + e, b + c + e + f, a + c + d + f].map(|sum| sum / 2),
            }
        })
    }

    pub fn range(&self) -> RangeInclusive<i64> {
        self.lows.into_iter().fold(0, i64::max)..=self.highs.into_iter().fold(i64::MAX, i64::min)
    }

    pub fn terms(&self) -> i64 {
        self.range().end() - self.range().start() + 1
    }

    /// Whether the first term, with the sign in front, is negative.
    pub fn starts_negative(&self) -> bool {
        self.is_negative != (self.range().start() % 2 == 1)
    }

    /// The numbers whose factorials stand above and below in the first term.
    pub fn first_term(&self) -> (i64, [i64; 7]) {
        let (z, [a, b, c, d], [e, f, g]) = (*self.range().start(), self.lows, self.highs);
        let (above, fourth) = if self.is_six_j { (z + 1, z - d) } else { (0, 0) };
        (above, [z - a, z - b, z - c, fourth, e - z, f - z, g - z])
    }

    /// The size of term z + 1 over that of term z, as two factors above and two below.
    #[inline]
    pub fn ratio(&self, z: i64) -> [[i64; 2]; 2] {
        let ([a, b, c, d], [e, f, g]) = (self.lows.map(|low| z + 1 - low), self.highs.map(|high| high - z));
        let (above, fourth) = if self.is_six_j { (z + 2, d) } else { (1, 1) };
        [[e * f, g * above], [a * b, c * fourth]]
    }

    pub fn estimate(&self) -> Estimate {
        let (sum, denominator) = self.sum_over_first_term();
        let (top, bottom) = self.first_term();
        let (top, bottom) =
            (Factorials::of(&[top]).estimate(), Factorials::of(&bottom).estimate() * denominator);
        let above = Factorials::of(self.above.as_flattened()).estimate() * top * top;
        let below = Factorials::of(&self.below).estimate() * bottom * bottom;
        (sum * root_of_ratio(above, below)).negated_if(self.starts_negative())
    }

    /// As a fraction, by Horner's rule.
    fn sum_over_first_term(&self) -> (Estimate, Estimate) {
        const LARGE: i64 = 200;
        let (mut numerator, mut denominator) = (DoubleDouble::from(1.0), DoubleDouble::from(1.0));
        // The numerator that the sum would have without its signs.
        let (mut bound, mut is_exact) = (1.0, true);
        for z in (*self.range().start()..*self.range().end()).rev() {
            let [above, below] = self.ratio(z).map(|[a, b]| product(a, b));
            denominator *= below;
            numerator = denominator - above * numerator;
            bound = denominator.to_f64() + above.to_f64() * bound;
            is_exact &= bound < power_of_two(96);
            if denominator.to_f64() > power_of_two(LARGE) {
                let factor = power_of_two(-LARGE);
                (numerator, denominator, bound) =
                    (scaled(numerator, factor), scaled(denominator, factor), bound * factor);
            }
        }
        let rounding = if is_exact { 0.0 } else { 3.0 * ROUNDING * self.terms() as f64 };
        let estimate = |value, size: f64| Estimate { value, error: rounding * size, exponent: 0 };
        (estimate(numerator, bound), estimate(denominator, denominator.to_f64()))
    }
}

/// Exchanging two rows or columns of Regge's square changes the sign of a 3j symbol with an odd perimeter.
fn has_equal_lines(square: [[i64; 3]; 3]) -> bool {
    let equal = |(a, b): (usize, usize)| square[a] == square[b] || square.iter().all(|row| row[a] == row[b]);
    [(0, 1), (0, 2), (1, 2)].into_iter().any(equal)
}

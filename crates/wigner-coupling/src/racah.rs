//! Racah's formulas (Phys. Rev. 62, 438 (1942)), in one form for 3j and 6j:
//!
//! ```text
//! sign * sqrt(above! / below!) * sum over z of (-1)^z [(z + 1)!] / ((z - lows)! (highs - z)!)
//! ```
//!
//! A list's factorial is the product of its members', and only 6j has the factor in brackets. The terms
//! alternate, and cancel by about a bit each.

use wigner_core::internal::{Arithmetic, HardwareMath, Pack, Pair};

use crate::estimate::{Estimate, ROUNDING, power_of_two};
use crate::factorials::RootFactorials;

/// Whether doubled spins can couple.
#[inline(always)]
pub fn is_triangle([a, b, c]: [i64; 3]) -> bool {
    ((a + b + c) & 1 == 0) & ((a - b).abs() <= c) & (c <= a + b)
}

/// Delta^2 of a triangle is the factorial of its excesses, over that of its `perimeter`.
#[inline(always)]
pub fn excesses([a, b, c]: [i64; 3]) -> [i64; 3] {
    [(b + c - a) >> 1, (a + c - b) >> 1, (a + b - c) >> 1]
}

/// j1 + j2 + j3 + 1.
#[inline(always)]
pub fn perimeter([a, b, c]: [i64; 3]) -> i64 {
    ((a + b + c) >> 1) + 1
}

#[derive(Clone, Copy)]
pub struct Racah {
    is_negative: bool,
    pub is_six_j: bool,
    pub above: [[i64; 3]; 4],
    pub below: [i64; 4],
    /// A 3j symbol has only the first three.
    lows: [i64; 4],
    highs: [i64; 3],
    /// The ends of the range of z.
    pub first: i64,
    pub last: i64,
}

impl Racah {
    /// From doubled numbers. It is `None` if a selection rule makes the symbol zero.
    #[inline(always)]
    pub fn three_j(j @ [j1, j2, j3]: [i64; 3], [m1, m2, m3]: [i64; 3]) -> Option<Self> {
        if m1 + m2 + m3 != 0 || !is_triangle(j) || m1.abs() > j1 || m2.abs() > j2 || m3.abs() > j3 {
            return None;
        }
        let less = [(j1 - m1) >> 1, (j2 - m2) >> 1, (j3 - m3) >> 1];
        let more = [(j1 + m1) >> 1, (j2 + m2) >> 1, (j3 + m3) >> 1];
        if (perimeter(j) & 1 == 0) & has_equal_lines([excesses(j), less, more]) {
            return None;
        }
        let lows = [0, (j2 - j3 - m1) >> 1, (j1 - j3 + m2) >> 1, 0];
        let highs = [excesses(j)[2], less[0], more[1]];
        Some(Self {
            is_negative: (j1 - j2 - m3) & 2 != 0,
            is_six_j: false,
            above: [excesses(j), less, more, [0; 3]],
            below: [perimeter(j), 0, 0, 0],
            lows,
            highs,
            first: lows[1].max(lows[2]).max(0),
            last: highs[0].min(highs[1]).min(highs[2]),
        })
    }

    #[inline(always)]
    pub fn six_j(top @ [a, b, c]: [i64; 3], bottom @ [d, e, f]: [i64; 3]) -> Option<Self> {
        let is_allowed =
            is_triangle(top) & is_triangle([a, e, f]) & is_triangle([d, b, f]) & is_triangle([d, e, c]);
        if is_allowed { Some(Self::allowed_six_j(top, bottom)) } else { None }
    }

    /// The same, where the four triangles are known to hold.
    #[inline(always)]
    pub fn allowed_six_j([a, b, c]: [i64; 3], [d, e, f]: [i64; 3]) -> Self {
        let [p, q, r, s] = [[a, b, c], [a, e, f], [d, b, f], [d, e, c]];
        let below = [perimeter(p), perimeter(q), perimeter(r), perimeter(s)];
        let lows = [below[0] - 1, below[1] - 1, below[2] - 1, below[3] - 1];
        let highs = [(a + b + d + e) >> 1, (b + c + e + f) >> 1, (a + c + d + f) >> 1];
        Self {
            is_negative: false,
            is_six_j: true,
            above: [excesses(p), excesses(q), excesses(r), excesses(s)],
            below,
            lows,
            highs,
            first: lows[0].max(lows[1]).max(lows[2]).max(lows[3]),
            last: highs[0].min(highs[1]).min(highs[2]),
        }
    }

    #[inline(always)]
    pub fn terms(&self) -> i64 {
        self.last - self.first + 1
    }

    #[inline(always)]
    pub fn largest_factorial(&self) -> i64 {
        self.below[0].max(self.last + 1)
    }

    /// Whether the first term, with the sign in front, is negative.
    #[inline(always)]
    pub fn starts_negative(&self) -> bool {
        self.is_negative != (self.first & 1 == 1)
    }

    /// The number whose factorial stands above in the first term.
    #[inline(always)]
    pub fn first_above(&self) -> i64 {
        if self.is_six_j { self.first + 1 } else { 0 }
    }

    /// The numbers whose factorials stand below in the first term, but with those that rise taken at `z`.
    #[inline(always)]
    pub fn first_below(&self, z: i64) -> [i64; 7] {
        let [a, b, c, d] = self.lows;
        let [e, f, g] = self.highs;
        let fourth = if self.is_six_j { z - d } else { 0 };
        [z - a, z - b, z - c, fourth, e - self.first, f - self.first, g - self.first]
    }

    /// The size of term z + 1 over that of term z, as two factors above and two below.
    #[inline(always)]
    pub fn ratio(&self, z: i64) -> [[i64; 2]; 2] {
        let [a, b, c, d] = self.lows;
        let [e, f, g] = self.highs;
        let next = z + 1;
        let (rising, fourth) = if self.is_six_j { (z + 2, next - d) } else { (1, 1) };
        [[(e - z) * (f - z), (g - z) * rising], [(next - a) * (next - b), (next - c) * fourth]]
    }

    /// The symbol.
    #[inline(always)]
    pub fn estimate(&self) -> Estimate {
        let above = self.above.as_flattened();
        RootFactorials::up_to(
            self.largest_factorial(),
            #[inline(always)]
            |factorials| {
                let root = match self.is_six_j {
                    true => factorials.root_of_ratio(above, &self.below),
                    false => factorials.root_of_ratio(&above[..9], &self.below[..1]),
                };
                self.sum(factorials) * root
            },
        )
    }

    /// The sum with the sign in front, but without the root.
    #[inline(always)]
    pub fn sum(&self, factorials: &RootFactorials) -> Estimate {
        let unit = factorials.ratio(&[self.first_above()], &self.first_below(self.last));
        (self.numerator() * unit).negated_if(self.starts_negative())
    }

    /// The sum over its first term is a fraction, by Horner's rule. Its denominator is a ratio of factorials.
    #[inline(always)]
    fn numerator(&self) -> Estimate {
        const LARGE: i64 = 200;
        let (mut numerator, mut denominator) = (Pair::exact(1.0), Pair::exact(1.0));
        let mut exponent = 0;
        // The numerator that the sum would have without its signs.
        let mut bound = 1.0;
        for z in (self.first..self.last).rev() {
            let [[a, b], [c, d]] = self.ratio(z);
            let (above, below) = (Pair::product(a as f64, b as f64), Pair::product(c as f64, d as f64));
            denominator = denominator.times(&below);
            numerator = above.negated().times_plus(&numerator, &denominator);
            bound = above.hi.fused(bound, denominator.hi);
            if bound > power_of_two(LARGE) {
                numerator = numerator.shifted(-LARGE as f64);
                denominator = denominator.shifted(-LARGE as f64);
                bound *= power_of_two(-LARGE);
                exponent += LARGE;
            }
        }
        let is_exact = exponent == 0 && bound < power_of_two(96);
        let error = if is_exact { 0.0 } else { 3.0 * ROUNDING * self.terms() as f64 * bound };
        Estimate { value: numerator, error, exponent }
    }
}

/// Exchanging two rows or columns of Regge's square changes the sign of a 3j symbol with an odd perimeter.
#[inline(always)]
fn has_equal_lines(square @ [top, middle, bottom]: [[i64; 3]; 3]) -> bool {
    let mut found = false;
    for (a, b) in [(0, 1), (0, 2), (1, 2)] {
        // All lines have the same sum, so two equal entries make the third equal.
        found |= (square[a][0] == square[b][0]) & (square[a][1] == square[b][1]);
        found |= (top[a] == top[b]) & (middle[a] == middle[b]) & (bottom[a] == bottom[b]);
    }
    found
}

//! The 9j symbol, as the sum over x of (-1)^(2x) (2x + 1) times three 6j symbols that begin with x.
//!
//! Each order of the columns gives another such sum. The shortest comes first, and the others if it cancels too far.

use num_bigint::BigInt;
use num_traits::Zero;
use wigner_core::Result;

use crate::estimate::{Estimate, with_fma};
use crate::exact::{Exact, Proceed, require_time, whole_sum, work};
use crate::factored::{Factored, primes};
use crate::factorials::RootFactorials;
use crate::j_range::JRange;
use crate::racah::{Racah, excesses, is_triangle, perimeter};

/// Up to this many x, each 6j symbol is first summed on its own. That allocates nothing.
const FEW_TERMS: i64 = 12;

/// The even orders of three columns, and then the odd ones.
const ORDERS: [[usize; 3]; 6] = [[0, 1, 2], [1, 2, 0], [2, 0, 1], [0, 2, 1], [2, 1, 0], [1, 0, 2]];

/// A symbol that no selection rule makes zero. All numbers are doubled.
pub struct NineJ {
    rows: [[i64; 3]; 3],
    /// The rows and the columns.
    triads: [[i64; 3]; 6],
    /// Whether exchanging two rows or columns changes the sign.
    is_odd: bool,
}

/// The sum for one order of the columns.
#[derive(Clone, Copy)]
struct NineJSum {
    rows: [[i64; 3]; 3],
    is_negated: bool,
    lowest: i64,
    highest: i64,
}

impl NineJ {
    pub fn new(rows @ [[a, b, c], [d, e, f], [g, h, i]]: [[i64; 3]; 3]) -> Option<Self> {
        let triads = [rows[0], rows[1], rows[2], [a, d, g], [b, e, h], [c, f, i]];
        let is_odd = rows.as_flattened().iter().sum::<i64>() / 2 % 2 == 1;
        let has_twins =
            [(0, 1), (0, 2), (1, 2), (3, 4), (3, 5), (4, 5)].iter().any(|&(x, y)| triads[x] == triads[y]);
        (triads.into_iter().all(is_triangle) && !(is_odd && has_twins)).then_some(Self {
            rows,
            triads,
            is_odd,
        })
    }

    fn sum(&self, order: usize) -> NineJSum {
        let [first, second, third] = ORDERS[order];
        let rows @ [[a, b, _], [d, _, f], [_, h, i]] =
            self.rows.map(|row| [row[first], row[second], row[third]]);
        NineJSum {
            rows,
            is_negated: self.is_odd && order >= 3,
            lowest: (a - i).abs().max((b - f).abs()).max((d - h).abs()),
            highest: (a + i).min(b + f).min(d + h),
        }
    }

    fn shortest_sum(&self) -> NineJSum {
        let shortest = (0..ORDERS.len()).min_by_key(|&order| self.sum(order).terms());
        self.sum(shortest.unwrap_or(0))
    }

    /// The value to the last place of an f64, unless every sum cancels too far.
    pub fn estimate(&self) -> Option<Estimate> {
        let shortest = self.shortest_sum();
        let (unit, short_sum) = with_fma(
            #[inline(always)]
            || {
                RootFactorials::up_to(
                    self.largest_factorial(),
                    #[inline(always)]
                    |factorials| {
                        let unit = self.unit(factorials);
                        let is_short = shortest.terms() <= FEW_TERMS;
                        (unit, if is_short { Some(shortest.over_unit(factorials) * unit) } else { None })
                    },
                )
            },
        );
        let settled = |sum: Estimate| match sum.is_accurate() {
            true => Some(sum),
            false => sum.is_far_below(&unit).then_some(Estimate::ZERO),
        };
        if let Some(value) = short_sum.and_then(settled) {
            return Some(value);
        }
        let others = (0..ORDERS.len()).map(|order| self.sum(order)).filter(|sum| sum.rows != shortest.rows);
        [shortest].into_iter().chain(others).find_map(|sum| settled(sum.by_recurrence()))
    }

    /// A bound: no z of its 6j symbols passes the sum of four of the spins.
    #[inline(always)]
    fn largest_factorial(&self) -> i64 {
        self.rows.as_flattened().iter().sum::<i64>() / 2 + 1
    }

    /// The product of the six Deltas. Schwinger's generating function shows the symbol to be a whole multiple of it.
    #[inline(always)]
    fn unit(&self, factorials: &RootFactorials) -> Estimate {
        let (mut above, mut below) = ([[0; 3]; 6], [0; 6]);
        for (place, &triad) in self.triads.iter().enumerate() {
            (above[place], below[place]) = (excesses(triad), perimeter(triad));
        }
        factorials.root_of_ratio(above.as_flattened(), &below)
    }

    pub fn exact(&self, proceed: Proceed) -> Result<Exact> {
        let sum = self.shortest_sum();
        let all = || sum.spins().flat_map(|x| sum.factors(x));
        require_time(all().map(|racah| work(&racah)).sum())?;
        let primes = primes(all().map(|racah| racah.largest_factorial()).fold(1, i64::max));
        let deltas_squared = |triads: &[[i64; 3]]| {
            triads.iter().fold(Factored::one(&primes), |all, &triad| {
                all.times_factorials(&excesses(triad), 1).times_factorials(&[perimeter(triad)], -1)
            })
        };
        let weight = |x| deltas_squared(&sum.triads(x));
        let common = sum.spins().fold(Factored::one(&primes), |common, x| common.with(&weight(x), i64::min));
        let mut total = BigInt::zero();
        for x in sum.spins() {
            let whole = BigInt::from(weight(x).with(&common, |own, common| own - common).numerator());
            let mut term = whole * sum.signed_dimension(x);
            for racah in &sum.factors(x) {
                term *= whole_sum(racah, &primes, proceed)?;
            }
            total += term;
        }
        Ok(Exact::new(total, &deltas_squared(&self.triads).with(&common, |own, common| own + 2 * common)))
    }
}

impl NineJSum {
    fn terms(&self) -> i64 {
        (self.highest - self.lowest) / 2 + 1
    }

    #[inline(always)]
    fn spins(&self) -> impl Iterator<Item = i64> + use<> {
        (self.lowest..self.highest + 1).step_by(2)
    }

    #[inline(always)]
    fn signed_dimension(&self, x: i64) -> i64 {
        if self.is_negated != (x % 2 == 1) { -(x + 1) } else { x + 1 }
    }

    /// The three triangles with x. Each stands in two of the 6j symbols, so its Delta is squared.
    #[inline(always)]
    fn triads(&self, x: i64) -> [[i64; 3]; 3] {
        let [[a, b, _], [d, _, f], [_, h, i]] = self.rows;
        [[x, a, i], [x, b, f], [x, d, h]]
    }

    /// The rest of the top row, and the bottom row, of each 6j symbol.
    #[inline(always)]
    fn six_j_symbols(&self) -> [([i64; 2], [i64; 3]); 3] {
        let [[a, b, c], [d, e, f], [g, h, i]] = self.rows;
        [([a, i], [g, h, d]), ([b, f], [e, d, h]), ([a, i], [c, f, b])]
    }

    fn factors(&self, x: i64) -> [Racah; 3] {
        self.six_j_symbols().map(|([j2, j3], bottom)| Racah::allowed_six_j([x, j2, j3], bottom))
    }

    /// The symbol over its six Deltas, from Racah's sums.
    #[inline(always)]
    fn over_unit(&self, factorials: &RootFactorials) -> Estimate {
        let mut total = Estimate::ZERO;
        for x in self.spins() {
            let [p, q, r] = self.triads(x);
            let above = [excesses(p), excesses(q), excesses(r)];
            let deltas = factorials.ratio(above.as_flattened(), &[perimeter(p), perimeter(q), perimeter(r)]);
            let mut term = deltas * Estimate::exactly(self.signed_dimension(x) as f64);
            for ([j2, j3], bottom) in self.six_j_symbols() {
                term = term * Racah::allowed_six_j([x, j2, j3], bottom).sum(factorials);
            }
            total = total + term.normalised();
        }
        total
    }

    /// The symbol, from three rows of 6j symbols.
    fn by_recurrence(&self) -> Estimate {
        let terms = self.terms() as usize;
        let mut rows = vec![Estimate::ZERO; 3 * terms];
        for ((top, bottom), row) in self.six_j_symbols().into_iter().zip(rows.chunks_exact_mut(terms)) {
            JRange::SixJ(top, bottom).estimates(self.lowest, row);
        }
        with_fma(
            #[inline(always)]
            || {
                let mut total = Estimate::ZERO;
                for (place, x) in self.spins().enumerate() {
                    let mut term = Estimate::exactly(self.signed_dimension(x) as f64);
                    for row in 0..3 {
                        term = term * rows[row * terms + place].normalised();
                    }
                    total = total + term;
                }
                total
            },
        )
    }
}

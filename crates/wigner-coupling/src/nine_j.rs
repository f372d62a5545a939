//! The 9j symbol, as the sum over x of (-1)^(2x) (2x + 1) times three 6j symbols that begin with x.

use num_bigint::BigInt;
use num_traits::Zero;
use wigner_core::Result;

use crate::estimate::Estimate;
use crate::exact::{Exact, largest_factorial, require_time, whole_sum, work};
use crate::factored::{Factored, primes};
use crate::racah::{Racah, is_triangle, triangle};
use crate::recurrence::Family;

/// Up to this many x, each 6j symbol is summed on its own.
const FEW_TERMS: usize = 8;

/// A symbol that no selection rule makes zero. All numbers are doubled.
pub struct NineJ {
    triads: [[i64; 3]; 6],
    families: [Family; 3],
}

impl NineJ {
    pub fn new(rows @ [[a, b, c], [d, e, f], [g, h, i]]: [[i64; 3]; 3]) -> Option<Self> {
        let triads = [rows[0], rows[1], rows[2], [a, d, g], [b, e, h], [c, f, i]];
        // Exchanging two rows or columns changes the sign if the sum of all spins is odd.
        let is_odd = rows.as_flattened().iter().sum::<i64>() / 2 % 2 == 1;
        let has_twins =
            [(0, 1), (0, 2), (1, 2), (3, 4), (3, 5), (4, 5)].iter().any(|&(x, y)| triads[x] == triads[y]);
        let families = [
            Family::SixJ([a, i], [g, h, d]),
            Family::SixJ([b, f], [e, d, h]),
            Family::SixJ([a, i], [c, f, b]),
        ];
        (triads.into_iter().all(is_triangle) && !(is_odd && has_twins)).then_some(Self { triads, families })
    }

    fn range(&self) -> impl Iterator<Item = i64> + use<> {
        let ends = self.families.map(Family::ends);
        let (lowest, highest) =
            ends.iter().fold((0, i64::MAX), |(low, high), ends| (ends[0].max(low), ends[1].min(high)));
        (lowest..=highest).step_by(2)
    }

    fn factors(&self, x: i64) -> impl Iterator<Item = Racah> {
        self.families.iter().filter_map(move |family| family.racah(x))
    }

    pub fn estimate(&self) -> Estimate {
        let rows = (self.range().count() > FEW_TERMS).then(|| self.families.map(Family::estimates));
        let term = |x: i64| {
            let weight = Estimate::exactly((x + 1) as f64).negated_if(x % 2 == 1);
            let Some(rows) = &rows else {
                return self.factors(x).fold(weight, |all, racah| all * racah.estimate().normalized());
            };
            let factors =
                rows.iter().zip(self.families).map(|(row, family)| row[(x - family.ends()[0]) as usize / 2]);
            factors.fold(weight, |all, factor| all * factor.normalized())
        };
        self.range().map(term).fold(Estimate::exactly(0.0), |sum, term| sum + term)
    }

    pub fn exact(&self) -> Result<Exact> {
        let all = || self.range().flat_map(|x| self.factors(x));
        require_time(all().map(|racah| work(&racah)).sum())?;
        let primes = primes(all().map(|racah| largest_factorial(&racah)).fold(1, i64::max));
        let deltas_squared = |triads: &[[i64; 3]]| {
            triads.iter().map(|&triad| triangle(triad)).fold(Factored::one(&primes), |all, (above, below)| {
                all.times_factorials(&above, 1).times_factorials(&[below], -1)
            })
        };
        // Each triangle with x stands in two of the 6j symbols, so its root goes.
        let [[a, b, _], [d, _, f], [_, h, i], ..] = self.triads;
        let weight = |x| deltas_squared(&[[x, a, i], [x, b, f], [x, d, h]]);
        let common = self.range().fold(Factored::one(&primes), |common, x| common.with(&weight(x), i64::min));
        let mut sum = BigInt::zero();
        for x in self.range() {
            let whole = BigInt::from(weight(x).with(&common, |own, common| own - common).numerator());
            let signed = whole * if x % 2 == 1 { -(x + 1) } else { x + 1 };
            sum += self.factors(x).fold(signed, |all, racah| all * whole_sum(&racah, &primes));
        }
        Ok(Exact::new(sum, &deltas_squared(&self.triads).with(&common, |own, common| own + 2 * common)))
    }
}

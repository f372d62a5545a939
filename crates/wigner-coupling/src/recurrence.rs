//! The three-term recurrence of 3j and 6j in their first spin (Schulten and Gordon, J. Math. Phys. 16, 1961
//! (1975)). With doubled spins it is
//!
//! ```text
//! j A(j + 2) f(j + 2) + B(j) f(j) + (j + 2) A(j) f(j - 2) = 0
//! ```
//!
//! where B and A^2 are integers. The walk carries f times the running product of its leading coefficients, so it
//! needs no root until a value is asked for. It starts at an end, where Racah's sum has one term, and is stable
//! until it leaves the oscillating middle for the far tail. After n steps the error is at most about n^2
//! roundings of the local size of f, times the square of how far that has fallen from its peak.

use wigner_core::{DoubleDouble, Real};

use crate::estimate::{Estimate, ROUNDING, integer, power_of_two, product, scaled};
use crate::factorials::root_of_ratio;
use crate::racah::Racah;

/// Up to this many terms, Racah's sum is tried first.
const SHORT_SUM: i64 = 48;

/// In a family that reaches past this doubled spin, exact integers are too slow for a value near a zero. There
/// the error need only be this small beside the neighbouring values.
const SHARP_UP_TO: i64 = 40_000;
const LOOSE_ERROR: f64 = power_of_two(-46);

/// The symbols that differ only in their first spin. All numbers are doubled.
#[derive(Clone, Copy)]
pub enum Family {
    /// j2 and j3, and the three m.
    ThreeJ([i64; 2], [i64; 3]),
    /// j2 and j3, and the bottom row.
    SixJ([i64; 2], [i64; 3]),
}

impl Family {
    pub fn racah(self, j: i64) -> Option<Racah> {
        match self {
            Self::ThreeJ([j2, j3], m) => Racah::three_j([j, j2, j3], m),
            Self::SixJ([j2, j3], bottom) => Racah::six_j([j, j2, j3], bottom),
        }
    }

    /// The lowest and the highest first spin.
    pub fn ends(self) -> [i64; 2] {
        match self {
            Self::ThreeJ([j2, j3], m) => [(j2 - j3).abs().max(m[0].abs()), j2 + j3],
            Self::SixJ([j2, j3], [_, l2, l3]) => {
                [(j2 - j3).abs().max((l2 - l3).abs()), (j2 + j3).min(l2 + l3)]
            }
        }
    }

    /// The two factors of A^2.
    #[inline]
    fn root_squared(self, j: i64) -> [DoubleDouble; 2] {
        let area = |a: i64, b: i64| product(j * j - (a - b).pow(2), (a + b + 2).pow(2) - j * j);
        match self {
            Self::ThreeJ([j2, j3], m) => [area(j2, j3), ((j * j - m[0] * m[0]) as f64).into()],
            Self::SixJ([j2, j3], [_, l2, l3]) => [area(j2, j3), area(l2, l3)],
        }
    }

    /// B.
    #[inline]
    fn middle(self, j: i64) -> DoubleDouble {
        let square = |j: i64| i128::from(j * (j + 2));
        let factor = match self {
            Self::ThreeJ([j2, j3], [m1, m2, m3]) => {
                square(j) * i128::from(m3 - m2) - (square(j2) - square(j3)) * i128::from(m1)
            }
            Self::SixJ([j2, j3], bottom) => {
                let ([j, j2, j3], [l1, l2, l3]) = ([j, j2, j3].map(square), bottom.map(square));
                j * (j2 + j3 - j - 2 * l1) + l2 * (j + j2 - j3) + l3 * (j - j2 + j3)
            }
        };
        integer(i128::from(2 * (j + 1)) * factor)
    }

    /// Below 1 where f oscillates, and growing into either tail.
    fn steepness(self, j: i64) -> f64 {
        let root = |j| self.root_squared(j).map(|factor| factor.to_f64().sqrt()).into_iter().product::<f64>();
        self.middle(j).to_f64().powi(2) / (4.0 * (j * (j + 2)) as f64 * root(j) * root(j + 2))
    }

    /// The value at `j` to the last place of an f64, unless it lies too near a zero.
    pub fn estimate(self, j: i64) -> Option<Estimate> {
        let Some(racah) = self.racah(j) else { return Some(Estimate::exactly(0.0)) };
        if racah.terms() <= SHORT_SUM
            && let Some(sum) = Some(racah.estimate()).filter(Estimate::is_sharp)
        {
            return Some(sum);
        }
        let ([lowest, highest], here) = (self.ends(), self.steepness(j));
        let upwards = if here < 1.0 { j - lowest < highest - j } else { self.steepness(j + 2) < here };
        [upwards, !upwards].into_iter().find_map(|upwards| {
            let mut walk = Walk::new(self, upwards)?;
            while walk.j != j {
                walk.step();
            }
            walk.result()
        })
    }

    /// Every value, ascending, of a family that has some.
    pub fn estimates(self) -> Vec<Estimate> {
        self.each(Walk::value, Estimate { error: 1.0, ..Estimate::exactly(0.0) })
    }

    /// The same, with only those that are good enough to be results.
    pub fn results(self) -> Vec<Option<Estimate>> {
        self.each(Walk::result, None)
    }

    fn each<V: Clone>(self, take: fn(&Walk) -> V, unknown: V) -> Vec<V> {
        let [lowest, highest] = self.ends();
        let mut values = vec![unknown; (highest - lowest) as usize / 2 + 1];
        let mut remaining = values.len();
        // A family that starts at j = 0 has no lower tail.
        if let Some(mut walk) = Walk::new(self, false) {
            while remaining > 0 && (lowest == 0 || !walk.has_fallen()) {
                remaining -= 1;
                values[remaining] = take(&walk);
                walk.step();
            }
        }
        if let Some(mut walk) = Walk::new(self, true).filter(|_| remaining > 0) {
            for value in &mut values[..remaining] {
                *value = take(&walk);
                walk.step();
            }
        }
        values
    }
}

struct Walk {
    family: Family,
    upwards: bool,
    j: i64,
    steps: i64,
    start: Estimate,
    /// f(j) / start, times the root of `divisor`, over 2^exponent.
    current: DoubleDouble,
    exponent: i64,
    divisor: DoubleDouble,
    divisor_exponent: i64,
    /// What the last value adds to the next, but for the factor j or j + 2.
    behind: DoubleDouble,
    /// The size of the last value, and of the largest, on the scale of `current`.
    last: f64,
    peak: f64,
}

impl Walk {
    /// The recurrence says nothing at j = 0, so none starts there.
    fn new(family: Family, upwards: bool) -> Option<Self> {
        let j = family.ends()[usize::from(!upwards)];
        let start = family.racah(j).filter(|_| j > 0 || !upwards)?.estimate().normalized();
        let (current, divisor, behind) = (1.0.into(), 1.0.into(), 0.0.into());
        Some(Self {
            family,
            upwards,
            j,
            steps: 0,
            start,
            current,
            exponent: 0,
            divisor,
            divisor_exponent: 0,
            behind,
            last: 0.0,
            peak: 1.0,
        })
    }

    fn step(&mut self) {
        const LARGE: i64 = 300;
        let j = self.j;
        let (next, leading, trailing) = if self.upwards { (j + 2, j, j + 2) } else { (j - 2, j + 2, j) };
        let [first, second] = self.family.root_squared(j.max(next));
        let ahead = first * second * DoubleDouble::from(leading as f64);
        let value =
            -(self.family.middle(j) * self.current + self.behind * DoubleDouble::from(trailing as f64));
        let growth = (ahead.to_f64() * leading as f64).sqrt();

        self.last = self.current.to_f64().abs() * growth;
        self.peak = (self.peak * growth).max(value.to_f64().abs());
        (self.behind, self.current) = (ahead * self.current, value);
        self.divisor *= ahead * DoubleDouble::from(leading as f64);
        (self.j, self.steps) = (next, self.steps + 1);

        let shrink = power_of_two(-LARGE);
        if self.peak > power_of_two(LARGE) {
            (self.current, self.behind) = (scaled(self.current, shrink), scaled(self.behind, shrink));
            (self.last, self.peak, self.exponent) =
                (self.last * shrink, self.peak * shrink, self.exponent + LARGE);
        }
        if self.divisor.to_f64() > power_of_two(LARGE) {
            (self.divisor, self.divisor_exponent) =
                (scaled(self.divisor, shrink), self.divisor_exponent + LARGE);
        }
    }

    fn local_size(&self) -> f64 {
        self.last.max(self.current.to_f64().abs())
    }

    /// Whether the walk has gone so far into the other tail that the one from there does better.
    fn has_fallen(&self) -> bool {
        self.peak > 64.0 * self.local_size()
    }

    /// Over the local size.
    fn error(&self) -> f64 {
        ROUNDING * ((self.steps + 2) as f64 * self.peak / self.local_size()).powi(2)
    }

    fn result(&self) -> Option<Estimate> {
        let is_enough = self.family.ends()[1] > SHARP_UP_TO && self.error() < LOOSE_ERROR;
        Some(self.value()).filter(|value| is_enough || value.is_sharp())
    }

    fn value(&self) -> Estimate {
        let error = self.error() * self.local_size();
        let divisor_error = 4.0 * ROUNDING * self.steps as f64 * self.divisor.to_f64();
        let divisor = Estimate { value: self.divisor, error: divisor_error, exponent: self.divisor_exponent };
        let current = Estimate { value: self.current, error, exponent: self.exponent };
        current * self.start * root_of_ratio(Estimate::exactly(1.0), divisor)
    }
}

//! The Schulten-Gordon recursion, run in double-double from one end of a range of j: J. Math. Phys. 16, 1961 (1975).
//!
//! It starts where Racah's sum has one term, and is stable through the near tail and the oscillating middle.
//! The lanes hold consecutive segments of the recursion, whose starts are not yet known. So a round has three steps:
//!
//! 1. each lane finds the two solutions that start from (1, 0) and from (0, 1);
//! 2. their ends carry the true start from one lane to the next;
//! 3. each lane combines its two solutions.
//!
//! A rounding grows by about 1 / sin(t), where f advances by the phase t in a step. The sum of those factors,
//! times the largest value so far, bounds the error. The start has a binary exponent of its own.

mod segments;
mod target;

use wigner_core::internal::{F64s, Native, Tokens};
use wigner_core::{with_simd, with_token};

use self::segments::{RecursionStart, Segments, longest_segment};
pub use self::target::RecursionTarget;
use crate::estimate::Estimate;
use crate::j_range::JRange;
use crate::recurrence::SpinRecurrence;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Course {
    Up,
    Down,
}

pub struct Recursion {
    j_range: JRange,
    direction: Course,
    /// How many values there are from the end to the last one wanted.
    length: usize,
}

impl Recursion {
    pub fn new(j_range: JRange, direction: Course, length: usize) -> Self {
        Self { j_range, direction, length }
    }

    pub fn run(&self, target: RecursionTarget) {
        self.run_on(Tokens::best(), target);
    }

    pub fn run_on(&self, tokens: Tokens, target: RecursionTarget) {
        fn on<K: Native>(token: K, recursion: &Recursion, target: RecursionTarget) {
            with_simd!(token, || recursion.rounds::<K::F64s>(token, target));
        }
        with_token!(tokens, |token| on(token, self, target));
    }

    #[inline(always)]
    fn rounds<V: F64s>(&self, token: V::Token, mut target: RecursionTarget) {
        let [lowest, highest] = self.j_range.ends();
        let (end, step) = if self.direction == Course::Up { (lowest, 2.0) } else { (highest, -2.0) };
        let recurrence = SpinRecurrence::new(self.j_range);
        let mut start = RecursionStart::new(self.j_range.short_sum(end).unwrap_or(Estimate::ZERO));
        let skipped = self.length - target.len();
        let longest = longest_segment(highest);

        let mut segments = Segments::<V>::new(token);
        let mut done = 0;
        while done < self.length {
            let remaining = self.length - done;
            segments.steps = remaining.div_ceil(V::LANES).clamp(2, longest);
            let lanes = remaining.div_ceil(segments.steps).min(V::LANES);
            let places = V::counting(token, 0) * segments.steps as f64 + done as f64;
            segments.solve(&recurrence, places * step + end as f64, step);
            let starts = segments.carry(&mut start, lanes, self.length);
            if done + lanes * segments.steps > skipped {
                target.take(&segments, starts, done as isize - skipped as isize);
            }
            done += lanes * segments.steps;
        }
    }
}

#[cfg(test)]
mod tests {
    use fastrand::Rng;
    use wigner_core::{DoubleDouble, InstructionSet, Real};

    use super::*;
    use crate::exact::Exact;

    /// Often with a small or a stretched number, where the phase advances slowly.
    fn random_range(random: &mut Rng, most: i64) -> JRange {
        let mut between = |low: i64, high: i64| match random.u8(..4) {
            0 => (low + 2 * random.i64(0..3)).min(high),
            1 => (high - 2 * random.i64(0..3)).max(low),
            _ => low + 2 * random.i64(0..=(high - low) / 2),
        };
        let (j2, j3, l1) = (between(1, most - 1), between(0, most), between(0, most));
        let (m2, m3) = (between(-j2, j2), between(-j3, j3));
        let bottom = [l1, between((l1 - j3).abs(), l1 + j3), between((l1 - j2).abs(), l1 + j2)];
        if random.bool() {
            JRange::ThreeJ([j2, j3], [-m2 - m3, m2, m3])
        } else {
            JRange::SixJ([j2, j3], bottom)
        }
    }

    /// The error over its bound.
    fn share_of_bound(found: Estimate, j_range: JRange, j: i64) -> f64 {
        let exact = j_range.racah(j).map_or_else(Exact::zero, |racah| Exact::of(&racah, &|| Ok(())).unwrap());
        let (right, exponent) = exact.to_scaled::<DoubleDouble>();
        let value = DoubleDouble::from([found.value.hi, found.value.lo]);
        (value - right.times_power_of_two(exponent - found.exponent)).to_f64().abs() / found.error
    }

    #[test]
    fn the_bound_holds_on_every_instruction_set() {
        let random = &mut Rng::with_seed(3);
        let mut worst = 0.0_f64;
        for (most, j_ranges) in [(20, 2000), (200, 1000), (3000, 50)] {
            for j_range in std::iter::repeat_with(|| random_range(random, most)).take(j_ranges) {
                let [lowest, highest] = j_range.ends();
                let meeting_point = j_range.meeting_point().clamp(lowest, highest);
                let upwards = (Course::Up, lowest, 2, (meeting_point - lowest + 1) / 2);
                let downwards = (Course::Down, highest, -2, (highest - meeting_point) / 2 + 1);
                for (direction, end, step, length) in
                    [upwards, downwards].into_iter().filter(|recursion| recursion.3 > 0)
                {
                    for set in InstructionSet::available() {
                        let mut found = vec![Estimate::ZERO; length as usize];
                        let recursion = Recursion::new(j_range, direction, found.len());
                        recursion.run_on(
                            Tokens::choose(Some(set)).unwrap(),
                            RecursionTarget::Estimates(&mut found),
                        );
                        for place in [length / 3, length * 2 / 3, length - 1] {
                            let share = share_of_bound(found[place as usize], j_range, end + step * place);
                            assert!(share < 0.5, "{j_range:?} at {place} on {set}: {share} of the bound");
                            worst = worst.max(share);
                        }
                    }
                }
            }
        }
        assert!(worst > 1e-3, "a bound that is never neared sends too many symbols to exact integers");
    }
}

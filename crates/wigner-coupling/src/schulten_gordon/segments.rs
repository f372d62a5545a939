//! One round of the recursion: each lane solves its own segment of the range, and the segments are then joined.

use wigner_core::internal::{Arithmetic, F64s, Pack, Pair, TILE};

use crate::estimate::{Estimate, ROUNDING, power_of_two};
use crate::recurrence::SpinRecurrence;

pub const LONGEST_SEGMENT: usize = 32;
/// A segment may grow by this many bits, and its start may have as many as `LARGE_START`, without overflow.
const MOST_GROWTH: u32 = 900;
const LARGE_START: f64 = power_of_two(60);
/// More than the error of one step, whose words are left to overlap until its segment ends.
const STEP_ERROR: f64 = 16.0 * ROUNDING;

/// The most steps that are sure not to overflow, up to this doubled spin. None multiplies by more than j^2.
#[inline(always)]
pub fn longest_segment(highest: i64) -> usize {
    let bits_of_a_step = 2 * ((highest + 2).ilog2() + 1);
    LONGEST_SEGMENT.min((MOST_GROWTH / bits_of_a_step) as usize)
}

/// Where a segment starts. Its first four numbers are over 2^exponent.
#[derive(Clone, Copy)]
pub struct RecursionStart {
    current: Pair<f64>,
    previous: Pair<f64>,
    peak: f64,
    /// Over the peak, and good until the segment ends.
    error: f64,
    exponent: f64,
}

/// The starts of all lanes.
pub struct Starts<V> {
    current: Pair<V>,
    previous: Pair<V>,
    peak: V,
    error: V,
    pub exponent: V,
}

/// The segments of one round.
pub struct Segments<V> {
    pub steps: usize,
    /// After each step: the solution whose current value was 1, and the one whose previous value was.
    solutions: [[Pair<V>; 2]; LONGEST_SEGMENT + 1],
    /// What a rounding grows by, at the last step.
    growth: V,
}

impl RecursionStart {
    #[inline(always)]
    pub fn new(first: Estimate) -> Self {
        Self {
            current: first.value,
            previous: Pair::exact(0.0),
            peak: first.size(),
            error: first.error / first.size(),
            exponent: first.exponent as f64,
        }
    }

    #[inline(always)]
    fn keep_in_range(&mut self) {
        if self.peak > LARGE_START {
            let shift = self.peak.binary_exponent();
            self.current = self.current.shifted(-shift);
            self.previous = self.previous.shifted(-shift);
            self.peak = self.peak.shifted(-shift);
            self.exponent += shift;
        }
    }
}

/// `a x + b y`, with words that may overlap.
#[inline(always)]
fn combined<V: F64s>([a, b]: [&Pair<V>; 2], [x, y]: [&Pair<V>; 2]) -> Pair<V> {
    a.loose_product(x).loose_sum(&b.loose_product(y))
}

#[inline(always)]
pub fn lane_of<V: F64s>(pair: &Pair<V>, lane: usize) -> Pair<f64> {
    Pair { hi: pair.hi.lane(lane), lo: pair.lo.lane(lane) }
}

impl<V: F64s> Segments<V> {
    #[inline(always)]
    pub fn new(token: V::Token) -> Self {
        let solutions = [[Pair::number(token, 1.0), Pair::number(token, 0.0)]; LONGEST_SEGMENT + 1];
        Self { steps: 0, solutions, growth: V::splat(token, 1.0) }
    }

    /// Step 1, from the spins `j`. Lanes that run past the far end fill with NaN, and are never read.
    #[inline(always)]
    pub fn solve(&mut self, recurrence: &SpinRecurrence, j: V, step: f64) {
        self.find_factors(recurrence, j, step);
        let mut current = self.solutions[0];
        let mut previous = [current[1], current[0]];
        for place in &mut self.solutions[1..=self.steps] {
            let [of_current, of_previous] = *place;
            *place = [
                combined([&of_current, &of_previous], [&current[0], &previous[0]]),
                combined([&of_current, &of_previous], [&current[1], &previous[1]]),
            ];
            (previous, current) = (current, *place);
        }
    }

    /// This loop replaces each step's solutions by its two coefficients: of the current value, and of the previous one.
    /// It is separate so that the latency of the square roots stays out of the recursion.
    #[inline(always)]
    fn find_factors(&mut self, recurrence: &SpinRecurrence, first_j: V, step: f64) {
        // Going up, j + 2 is the argument of the root ahead and the factor of the root behind. Going down, j is.
        let ahead = 1.0 + 0.5 * step;
        let behind = 1.0 - 0.5 * step;
        let places = &mut self.solutions[1..=self.steps];

        // The leading coefficient is a factor times the root ahead.
        let mut j = first_j;
        for place in places.iter_mut() {
            let leading_times_root = recurrence.root_squared(j + ahead).loose_multiple(j + behind);
            *place = [leading_times_root, leading_times_root.loose_multiple(j + behind).loose_inverse_root()];
            j = j + step;
        }

        let mut j = first_j;
        let mut root_behind = recurrence.root_squared(j + behind).normalised().square_root();
        for place in places.iter_mut() {
            let [leading_times_root, over_leading] = *place;
            let trailing = root_behind.loose_multiple(j + ahead);
            let negated = over_leading.negated();
            *place = [recurrence.middle(j).loose_product(&negated), trailing.loose_product(&negated)];
            root_behind = leading_times_root.loose_product(&over_leading);
            j = j + step;
        }

        let [of_current, of_previous] = self.solutions[self.steps];
        let fourfold = of_previous.hi * 4.0;
        self.growth = (fourfold / of_current.hi.fma(of_current.hi, fourfold)).abs().sqrt();
    }

    /// Step 2. It leaves in `start` that of the next round.
    #[inline(always)]
    pub fn carry(&self, start: &mut RecursionStart, lanes: usize, length: usize) -> Starts<V> {
        let mut each = [[0.0; TILE]; 7];
        let last = &self.solutions[self.steps];
        let before_last = &self.solutions[self.steps - 1];
        for lane in 0..lanes {
            // With `min` and `max` in this order, NaN counts as the largest growth.
            let growth = f64::max(f64::min(self.growth.lane(lane), length as f64), 1.0);
            start.error += STEP_ERROR * growth * self.steps as f64;
            let RecursionStart { current, previous, peak, error, exponent } = *start;
            let numbers = [current.hi, current.lo, previous.hi, previous.lo, peak, error, exponent];
            for (list, number) in each.iter_mut().zip(numbers) {
                list[lane] = number;
            }

            let from = [&current, &previous];
            start.current = combined(from, [&lane_of(&last[0], lane), &lane_of(&last[1], lane)]).normalised();
            start.previous =
                combined(from, [&lane_of(&before_last[0], lane), &lane_of(&before_last[1], lane)])
                    .normalised();
            start.peak = f64::max(peak, start.current.hi.abs() + start.previous.hi.abs());
            start.keep_in_range();
        }
        let token = self.growth.token();
        Starts {
            current: Pair { hi: V::read(token, &each[0]), lo: V::read(token, &each[1]) },
            previous: Pair { hi: V::read(token, &each[2]), lo: V::read(token, &each[3]) },
            peak: V::read(token, &each[4]),
            error: V::read(token, &each[5]),
            exponent: V::read(token, &each[6]),
        }
    }

    /// Step 3, for each step in turn: the values and the bounds on their errors, over 2^exponent.
    #[inline(always)]
    pub fn combine(&self, starts: &mut Starts<V>, step: usize) -> (Pair<V>, V) {
        let [first, second] = &self.solutions[step];
        let value = combined([&starts.current, &starts.previous], [first, second]).normalised();
        starts.peak = starts.peak.max(value.hi.abs());
        (value, starts.error * starts.peak)
    }
}

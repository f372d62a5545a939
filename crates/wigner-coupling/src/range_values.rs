//! The symbols of a range of j: by Racah's sum where that is short, and otherwise by a recursion from each end.

use crate::estimate::{Estimate, with_fma};
use crate::j_range::JRange;
use crate::racah::Racah;
use crate::recurrence::SpinRecurrence;
use crate::schulten_gordon::{Course, Recursion, RecursionTarget};

/// Up to this many terms, Racah's sum is tried first.
const SHORT_SUM: i64 = 48;

/// In a range of j that reaches past this doubled spin, exact integers are too slow for a value near a zero. There
/// an error that is small beside the neighbouring values has to do.
const ACCURATE_UP_TO: i64 = 40_000;

impl JRange {
    /// The value at `j` to the last place of an f64, unless it lies too near a zero.
    #[inline(always)]
    pub fn estimate(self, j: i64) -> Option<Estimate> {
        self.short_sum(j).filter(Estimate::is_accurate).or_else(|| self.by_recurrence(j))
    }

    fn by_recurrence(self, j: i64) -> Option<Estimate> {
        let mut found = [Estimate::ZERO];
        self.estimates(j, &mut found);
        Some(found[0])
            .filter(|value| value.is_accurate() || !self.must_be_accurate() && value.size().is_finite())
    }

    /// Racah's sum at `j`, unless it is long. Each kind of symbol gets a kernel of its own, with fixed loops.
    #[inline(always)]
    pub fn short_sum(self, j: i64) -> Option<Estimate> {
        match self {
            Self::ThreeJ([j2, j3], m) => short_three_j([j, j2, j3], m),
            Self::SixJ([j2, j3], bottom) => short_six_j([j, j2, j3], bottom),
        }
    }

    /// The values from `first` upwards, which the range of j must have.
    pub fn estimates(self, first: i64, out: &mut [Estimate]) {
        self.fill(first, out, |part| RecursionTarget::Estimates(part));
    }

    /// The same to the last place of an f64, with NaN for those that lie too near a zero.
    pub fn values(self, first: i64, out: &mut [f64]) {
        match self.must_be_accurate() {
            true => self.fill(first, out, |part| RecursionTarget::AccurateValues(part)),
            false => self.fill(first, out, |part| RecursionTarget::Values(part)),
        }
        if SpinRecurrence::new(self).skips_every_other() {
            let first_zero = usize::from((self.ends()[1] - first) % 4 == 0);
            out.iter_mut().skip(first_zero).step_by(2).for_each(|value| *value = 0.0);
        }
    }

    fn must_be_accurate(self) -> bool {
        self.ends()[1] <= ACCURATE_UP_TO
    }

    fn fill<V>(self, first: i64, out: &mut [V], target: fn(&mut [V]) -> RecursionTarget) {
        let [lowest, highest] = self.ends();
        let count = |from: i64, below: i64| ((below - from).max(0) as usize).div_ceil(2);
        let (lower, upper) = out.split_at_mut(count(first, self.meeting_point()).min(out.len()));
        let first_upper = first + 2 * lower.len() as i64;
        if !lower.is_empty() {
            Recursion::new(self, Course::Up, count(lowest, first_upper)).run(target(lower));
        }
        if !upper.is_empty() {
            Recursion::new(self, Course::Down, count(first_upper, highest + 2)).run(target(upper));
            upper.reverse();
        }
    }
}

fn short_three_j(j: [i64; 3], m: [i64; 3]) -> Option<Estimate> {
    with_fma(
        #[inline(always)]
        || if_short(Racah::three_j(j, m)),
    )
}

fn short_six_j(top: [i64; 3], bottom: [i64; 3]) -> Option<Estimate> {
    with_fma(
        #[inline(always)]
        || if_short(Racah::six_j(top, bottom)),
    )
}

#[inline(always)]
fn if_short(racah: Option<Racah>) -> Option<Estimate> {
    match racah {
        None => Some(Estimate::ZERO),
        Some(racah) if racah.terms() <= SHORT_SUM => Some(racah.estimate()),
        Some(_) => None,
    }
}

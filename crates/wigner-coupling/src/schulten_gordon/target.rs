//! Moves the values of a round from their lanes to where they are wanted.

use std::ops::Range;

use wigner_core::internal::{F64s, Pack};

use super::segments::{LONGEST_SEGMENT, Segments, Starts, lane_of};
use crate::estimate::{Estimate, GOOD_ENOUGH};

/// Takes the last values of a recursion, in the order in which they are reached.
pub enum RecursionTarget<'a> {
    Estimates(&'a mut [Estimate]),
    Values(&'a mut [f64]),
    /// With NaN for those that may be wrong in the last place.
    AccurateValues(&'a mut [f64]),
}

impl RecursionTarget<'_> {
    #[inline(always)]
    pub fn len(&self) -> usize {
        match self {
            Self::Estimates(out) => out.len(),
            Self::Values(out) | Self::AccurateValues(out) => out.len(),
        }
    }

    /// Takes a round whose first value belongs at `place`, which may lie before the first that is wanted.
    #[inline(always)]
    pub fn take<V: F64s>(&mut self, segments: &Segments<V>, starts: Starts<V>, place: isize) {
        match self {
            Self::Estimates(out) => take_estimates(segments, starts, place, out),
            Self::Values(out) => take_values(segments, starts, place, f64::INFINITY, out),
            Self::AccurateValues(out) => take_values(segments, starts, place, GOOD_ENOUGH, out),
        }
    }
}

#[inline(always)]
fn take_estimates<V: F64s>(
    segments: &Segments<V>,
    mut starts: Starts<V>,
    place: isize,
    out: &mut [Estimate],
) {
    for step in 0..segments.steps {
        let (value, error) = segments.combine(&mut starts, step);
        for lane in 0..V::LANES {
            if let Some(slot) = out.get_mut((lane * segments.steps + step).wrapping_add_signed(place)) {
                let exponent = starts.exponent.lane(lane) as i64;
                *slot = Estimate { value: lane_of(&value, lane), error: error.lane(lane), exponent };
            }
        }
    }
}

/// A value whose relative error may pass `tolerance` becomes NaN.
#[inline(always)]
fn take_values<V: F64s>(
    segments: &Segments<V>,
    mut starts: Starts<V>,
    place: isize,
    tolerance: f64,
    out: &mut [f64],
) {
    let unknown = starts.exponent.constant(f64::NAN);
    let mut found = [unknown; LONGEST_SEGMENT];
    for (step, slot) in found[..segments.steps].iter_mut().enumerate() {
        let (value, error) = segments.combine(&mut starts, step);
        let is_doubtful = (value.hi.abs() * tolerance).less(error);
        // Adding zero turns -0 into 0.
        *slot = V::choose(is_doubtful, unknown, value.hi.scaled(starts.exponent) + 0.0);
    }
    for lane in 0..V::LANES {
        let (wanted, first_step) = share(place, lane, segments.steps, out.len());
        for (slot, values) in out[wanted].iter_mut().zip(&found[first_step..]) {
            *slot = values.lane(lane);
        }
    }
}

/// The places below `length` that a lane fills, and the step that goes to the first of them.
#[inline(always)]
fn share(place: isize, lane: usize, steps: usize, length: usize) -> (Range<usize>, usize) {
    let steps = steps as isize;
    let length = length as isize;
    let own = place + lane as isize * steps;
    let wanted = own.clamp(0, length) as usize..(own + steps).clamp(0, length) as usize;
    (wanted, (-own).clamp(0, steps) as usize)
}

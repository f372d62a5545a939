//! The equally spaced longitudes of one ring.

use wigner_core::internal::{integer, require_angle, with_sign};
use wigner_core::{Real, Result, convert, ensure, invalid};

/// Longitudes within this many degrees of equal steps are taken to be those. That covers six digits, and f32.
const TOLERANCE: f64 = 1e-3;
/// But no more than this share of a step, unless f32 cannot hold them so well.
const SHARE_OF_A_STEP: f64 = 0.02;

#[derive(Clone, PartialEq)]
pub(crate) struct Longitudes<Wide> {
    pub count: usize,
    pub first: Wide,
    /// It is negative if they descend.
    pub step: Wide,
    /// How many steps make a turn, if a whole number does.
    pub turn: Option<usize>,
}

impl<Wide: Real> Longitudes<Wide> {
    pub fn round_the_circle(count: usize, first: Wide) -> Result<Self> {
        ensure!(count != 0, "a grid cannot have 0 longitudes: it needs at least one");
        require_angle("phi0", &first)?;
        Ok(Self { count, first, step: turn_over(count), turn: Some(count) })
    }

    pub fn angles(&self) -> impl Iterator<Item = Wide> {
        (0..self.count).map(|index| integer::<Wide>(index) * &self.step + &self.first)
    }

    /// How many of them make a whole turn, if they do.
    pub fn whole_turn(&self) -> Option<usize> {
        self.turn.filter(|&turn| turn <= self.count)
    }

    /// With `are_rounded`, they may miss equal steps by a tenth of a step.
    pub fn from_degrees<D: Real>(given: &[D], are_rounded: bool) -> Result<Self> {
        given.iter().try_for_each(|lon| require_angle("lon", lon))?;
        let [start, _, ..] = given else {
            return Self::round_the_circle(
                given.len(),
                radians(given.first().map_or_else(|| integer(0), convert)),
            );
        };
        let count = given.len();
        let offsets = unwrapped_offsets(given);
        let span = offsets[count - 1];
        let step = span / (count - 1) as f64;
        let tolerance =
            TOLERANCE.min(SHARE_OF_A_STEP * step.abs()).max(rounding(given).min(step.abs() / 4.0));
        let tolerance = if are_rounded { tolerance.max(step.abs() / 10.0) } else { tolerance };
        let is_off = |&(i, offset): &(usize, &f64)| (offset - step * i as f64).abs() >= tolerance;
        if let Some((i, _)) = offsets.iter().enumerate().find(is_off) {
            return Err(invalid!(
                "lon[{i}] = {:?} is not on equal steps from {start:?} to {:?}: the longitudes must differ and be equally spaced. Scattered points take evaluate and fit",
                given[i],
                given[count - 1]
            ));
        }
        // A patch is snapped only if it would be so over a whole turn too.
        let steps = (360.0 / step.abs()).round();
        let turn = (steps >= 1.0 && (steps * step.abs() - 360.0).abs() < tolerance).then_some(steps as usize);
        let size =
            turn.map_or_else(|| radians(Wide::from_f64(span.abs())) / integer::<Wide>(count - 1), turn_over);
        Ok(Self { count, first: radians(convert(start)), step: with_sign(size, step < 0.0), turn })
    }
}

/// The angle of so many degrees.
pub(super) fn radians<Wide: Real>(degrees: Wide) -> Wide {
    degrees / Wide::from_f64(180.0) * Wide::pi()
}

/// How far rounding may have moved longitudes that were once stored in f32, and 0 for others.
fn rounding<D: Real>(longitudes: &[D]) -> f64 {
    let mut sizes = longitudes.iter().map(|lon| lon.to_f64().abs());
    let largest =
        sizes.try_fold(0.0, |largest, size| (f64::from(size as f32) == size).then_some(size.max(largest)));
    (largest.unwrap_or(0.0) * f64::from(f32::EPSILON)).min(TOLERANCE)
}

fn turn_over<Wide: Real>(count: usize) -> Wide {
    Wide::pi().times_power_of_two(1) / integer::<Wide>(count)
}

/// From the first longitude to each. A jump back by a turn, as from 359 to 0, counts as a step.
fn unwrapped_offsets<D: Real>(longitudes: &[D]) -> Vec<f64> {
    let mut offsets = vec![0.0];
    let mut turns = 0.0;
    for pair in longitudes.windows(2) {
        let step = pair[1].to_f64() - pair[0].to_f64();
        if step.abs() > 180.0 && longitudes.len() > 2 {
            turns -= (step / 360.0).round();
        }
        offsets.push(pair[1].to_f64() - longitudes[0].to_f64() + 360.0 * turns);
    }
    offsets
}

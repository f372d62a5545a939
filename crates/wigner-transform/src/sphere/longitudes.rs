//! The equally spaced longitudes of a user's grid.

use wigner_core::internal::{integer, require_angle};
use wigner_core::{Error, Real, Result, Spin, convert};

use crate::azimuthal_dft::Azimuths;

/// Longitudes within this many degrees of equal steps are taken to be those. That covers six digits, and f32.
const TOLERANCE: f64 = 1e-3;
/// But no more than this share of a step, unless f32 cannot hold them so well.
const SHARE_OF_A_STEP: f64 = 0.02;
/// For each point of the circle, an FFT costs about as much as so many terms of the plain sum.
const FFT_TERMS: usize = 4;

pub(super) struct Longitudes<T: Real> {
    /// In the user's order.
    pub phi: Vec<T>,
    pub is_descending: bool,
    /// The least of them.
    first: T::Wide,
    /// How many steps make a turn, if a whole number does.
    pub turn: Option<usize>,
}

impl<T: Real> Longitudes<T> {
    pub fn round_the_circle(count: usize, first: &T::Wide) -> Result<Self> {
        if count == 0 {
            return Err(Error::InvalidRequest {
                reason: "a grid cannot have 0 longitudes: it needs at least one".into(),
            });
        }
        require_angle("phi0", first)?;
        Ok(Self::stepping(count, first.clone(), &turn_over(count), Some(count), false))
    }

    fn stepping(
        count: usize,
        first: T::Wide,
        step: &T::Wide,
        turn: Option<usize>,
        is_descending: bool,
    ) -> Self {
        let mut phi: Vec<T> =
            (0..count).map(|i| T::narrow(&(integer::<T::Wide>(i) * step + &first))).collect();
        if is_descending {
            phi.reverse();
        }
        Self { phi, is_descending, first, turn }
    }

    pub fn from_degrees<D: Real>(given: &[D]) -> Result<Self> {
        given.iter().try_for_each(|lon| require_angle("lon", lon))?;
        let radians = |degrees: T::Wide| degrees / T::Wide::from_f64(180.0) * T::Wide::pi();
        let [start, _, ..] = given else {
            return Self::round_the_circle(
                given.len(),
                &radians(given.first().map_or_else(|| integer(0), convert)),
            );
        };
        let count = given.len();
        let offsets = unwrapped_offsets(given);
        let span = offsets[count - 1];
        let step = span / (count - 1) as f64;
        let tolerance =
            TOLERANCE.min(SHARE_OF_A_STEP * step.abs()).max(rounding(given).min(step.abs() / 4.0));
        let is_off = |&(i, offset): &(usize, &f64)| (offset - step * i as f64).abs() >= tolerance;
        if let Some((i, _)) = offsets.iter().enumerate().find(is_off) {
            let reason = format!(
                "lon[{i}] = {:?} is not on equal steps from {start:?} to {:?}: the longitudes must differ and be equally spaced. Scattered points take evaluate and fit",
                given[i],
                given[count - 1]
            );
            return Err(Error::InvalidRequest { reason });
        }
        // A patch is snapped only if it would be so over a whole turn too.
        let steps = (360.0 / step.abs()).round();
        let turn = (steps >= 1.0 && (steps * step.abs() - 360.0).abs() < tolerance).then_some(steps as usize);
        let size = turn.map_or_else(
            || radians(T::Wide::from_f64(span.abs())) / integer::<T::Wide>(count - 1),
            turn_over,
        );
        let back = if step < 0.0 { size.clone() * integer::<T::Wide>(count - 1) } else { integer(0) };
        Ok(Self::stepping(count, radians(convert(start)) - back, &size, turn, step < 0.0))
    }

    /// The different ones, ascending, for sums up to the order `m_max`.
    pub fn azimuths(&self, m_max: Spin) -> Azimuths<T> {
        let mut angles = self.phi.clone();
        if self.is_descending {
            angles.reverse();
        }
        angles.truncate(self.turn.unwrap_or(usize::MAX));
        let is_worth_an_fft =
            |&turn: &usize| turn == angles.len() || FFT_TERMS * turn <= angles.len() * m_max.dimension();
        let steps = self.turn.filter(is_worth_an_fft).map(|turn| (self.first.clone(), turn));
        Azimuths { angles, weights: None, steps }
    }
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

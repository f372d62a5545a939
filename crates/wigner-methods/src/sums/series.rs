//! Sums of d over j, and their transposes, at many angles.

use std::fmt;

use wigner_core::internal::{element_count, require_angle, require_length, zeros};
use wigner_core::{Error, HalfInt, Real, Result, Spin, ToHalfInt};

use super::across_angles::{AnySeries, Column, Piece, series_engine};
use super::sweep::Direction;
use crate::coefficient::Coefficient;
use crate::headroom::require_headroom;
use crate::indices::Indices;
use crate::options::Settings;
use crate::parallel::for_each_task;
use crate::scratch::with_buffer;
use crate::{Options, Scratch};

/// Each task works out the coefficients again, which cost as much as 200 angles.
const ANGLES_PER_TASK: usize = 2048;
/// Real series that share one run of the recurrence.
const COLUMNS_PER_TASK: usize = 8;
/// Tasks are done in waves, whose results are then added in order, so that threads change no bit.
const TASKS_PER_WAVE: usize = 64;
const NUMBERS_PER_WAVE: usize = 1 << 22;

/// The sum over j of `c[j] d^j_mk(theta)` at each angle, for j = max(|m|, |k|), ... in steps of 1.
///
/// ```
/// // P_0 + 2 P_1
/// let values = wigner_methods::small_d_series(&[1.0, 2.0], 0, 0, &[0.3_f64])?;
/// assert!((values[0] - 1.0 - 2.0 * 0.3_f64.cos()).abs() < 1e-15);
/// # Ok::<(), wigner_core::Error>(())
/// ```
pub fn small_d_series<T: Real, E: Coefficient<T>>(
    c: &[E],
    m: impl ToHalfInt,
    k: impl ToHalfInt,
    theta: &[T],
) -> Result<Vec<E>> {
    let (m, k) = (m.to_half_int()?, k.to_half_int()?);
    let plan = SeriesPlan::new(last_spin(m, k, c.len())?, m, k)?;
    let mut values = zeros::<T, E>(theta.len() as u128)?;
    plan.series_into(c, theta, &mut values, &mut Scratch::new())?;
    Ok(values)
}

/// The transpose of [`small_d_series`]: the sum over i of `v[i] d^j_mk(theta[i])`, for each j from
/// max(|m|, |k|) to `j_max`.
pub fn small_d_moments<T: Real, E: Coefficient<T>>(
    v: &[E],
    j_max: impl ToHalfInt,
    m: impl ToHalfInt,
    k: impl ToHalfInt,
    theta: &[T],
) -> Result<Vec<E>> {
    let plan = SeriesPlan::new(j_max, m, k)?;
    require_length("v", v, theta.len() as u128)?;
    let mut moments = zeros::<T, E>(plan.terms() as u128)?;
    plan.moments_into(v, theta, &mut moments, &mut Scratch::new())?;
    Ok(moments)
}

/// The j of the last of `terms` coefficients.
pub fn last_spin(m: HalfInt, k: HalfInt, terms: usize) -> Result<Spin> {
    if terms == 0 {
        return Err(Error::InvalidRequest {
            reason: "the series has 0 coefficients: it needs at least one".into(),
        });
    }
    Spin::new(m.twice().abs().max(k.twice().abs()) as f64 / 2.0 + (terms - 1) as f64)
}

/// A reusable plan for [`small_d_series`] and [`small_d_moments`] at one (m, k), for stacks of series.
///
/// It is vectorised across the angles, and stores no table. It is immutable, and threads may share it.
pub struct SeriesPlan<T> {
    indices: Indices,
    settings: Settings,
    engine: Box<AnySeries<T>>,
}

impl<T: Real> SeriesPlan<T> {
    /// A plan with the default options.
    pub fn new(j_max: impl ToHalfInt, m: impl ToHalfInt, k: impl ToHalfInt) -> Result<Self> {
        Self::with_options(j_max, m, k, &Options::new())
    }

    /// A plan with the given options, which may name no method and no rounded mode.
    pub fn with_options(
        j_max: impl ToHalfInt,
        m: impl ToHalfInt,
        k: impl ToHalfInt,
        options: &Options,
    ) -> Result<Self> {
        let indices = Indices::new(Spin::new(j_max)?, m, k)?;
        let settings = Settings::without_method(options, "a series")?;
        Ok(Self { indices, engine: series_engine(&settings)?, settings })
    }

    /// The number of spins: j_max - max(|m|, |k|) + 1.
    pub fn terms(&self) -> usize {
        self.indices.n + 1
    }

    /// `c` holds any number of series, one after another. `out` gets the values of each at every angle.
    pub fn series_into<E: Coefficient<T>>(
        &self,
        c: &[E],
        theta: &[T],
        out: &mut [E],
        scratch: &mut Scratch,
    ) -> Result<()> {
        let count = c.len().div_ceil(self.terms());
        require_length("the coefficients", c, element_count([count, self.terms()]))?;
        require_length("the output", out, element_count([count, theta.len()]))?;
        require_headroom("a coefficient", E::reals(c))?;
        self.run(Direction::Series, (E::reals(c), count, E::PARTS), theta, E::reals_mut(out), scratch)
    }

    /// `v` holds any number of rows, with a value for each angle. `out` gets the moments of each.
    pub fn moments_into<E: Coefficient<T>>(
        &self,
        v: &[E],
        theta: &[T],
        out: &mut [E],
        scratch: &mut Scratch,
    ) -> Result<()> {
        let count = if theta.is_empty() { out.len() / self.terms() } else { v.len().div_ceil(theta.len()) };
        require_length("v", v, element_count([count, theta.len()]))?;
        require_length("the output", out, element_count([count, self.terms()]))?;
        require_headroom("a value", E::reals(v))?;
        self.run(Direction::Moments, (E::reals(v), count, E::PARTS), theta, E::reals_mut(out), scratch)
    }

    fn run(
        &self,
        direction: Direction,
        (input, count, parts): (&[T], usize, usize),
        theta: &[T],
        out: &mut [T],
        scratch: &mut Scratch,
    ) -> Result<()> {
        theta.iter().try_for_each(|theta| require_angle("theta", theta))?;
        out.fill(T::zero());
        let is_series = direction == Direction::Series;
        let (input_length, out_length) =
            if is_series { (self.terms(), theta.len()) } else { (theta.len(), self.terms()) };
        let chunks = theta.len().div_ceil(ANGLES_PER_TASK);
        let columns = count * parts;
        // The first column and the first angle of a task, and how many it has of each.
        let task = |index: usize| {
            let column = index / chunks * COLUMNS_PER_TASK;
            let angle = index % chunks * ANGLES_PER_TASK;
            (column..columns.min(column + COLUMNS_PER_TASK), angle..theta.len().min(angle + ANGLES_PER_TASK))
        };
        let place = |column: usize, length: usize, index: usize| {
            (column / parts * length + index) * parts + column % parts
        };
        let tasks = chunks * columns.div_ceil(COLUMNS_PER_TASK);
        let size = columns.min(COLUMNS_PER_TASK)
            * if is_series { theta.len().min(ANGLES_PER_TASK) } else { self.terms() };
        let wave = (NUMBERS_PER_WAVE / size.max(1)).clamp(1, TASKS_PER_WAVE).min(tasks.max(1));
        let cost = self.terms().saturating_add(100).saturating_mul(theta.len().min(ANGLES_PER_TASK) + 200);
        with_buffer(scratch, wave * size, |partial: &mut [T], scratch| {
            for first in (0..tasks).step_by(wave) {
                let these = (first..tasks.min(first + wave)).map(task);
                let work = these.clone().zip(partial.chunks_exact_mut(size));
                for_each_task::<T, _>(
                    &self.settings,
                    cost.saturating_mul(these.len()),
                    work,
                    scratch,
                    |((columns, angles), out), scratch, _| {
                        let start = if is_series { 0 } else { angles.start };
                        let length = if is_series { input_length } else { angles.len() };
                        let all: [_; COLUMNS_PER_TASK] = std::array::from_fn(|index| {
                            let start = place(columns.start + index, input_length, start);
                            let elements = input
                                .iter()
                                .skip(start)
                                .step_by(parts)
                                .take(if index < columns.len() { length } else { 0 });
                            Column { start, step: parts, scale: scale_for(elements) }
                        });
                        let indices = self.indices;
                        let settings = &self.settings;
                        out.fill(T::zero());
                        self.engine.add(
                            &Piece {
                                direction,
                                indices,
                                angles: &theta[angles],
                                input,
                                columns: &all[..columns.len()],
                                settings,
                            },
                            out,
                            scratch,
                        )?;
                        for row in out.chunks_exact_mut(columns.len()) {
                            row.iter_mut().zip(&all).for_each(|(value, column)| *value /= &column.scale);
                        }
                        Ok(())
                    },
                )?;
                for ((columns, angles), partial) in these.zip(partial.chunks_exact(size)) {
                    let rows = if is_series { angles } else { 0..self.terms() };
                    for (index, row) in rows.zip(partial.chunks_exact(columns.len())) {
                        columns
                            .clone()
                            .zip(row)
                            .for_each(|(column, value)| out[place(column, out_length, index)] += value);
                    }
                }
            }
            Ok(())
        })
    }
}

/// See [`Column::scale`]. It is 1 unless the elements are far from that.
fn scale_for<'a, T: Real>(elements: impl Iterator<Item = &'a T>) -> T {
    let largest = elements
        .fold(T::zero(), |largest, element| if element.abs() > largest { element.abs() } else { largest });
    let limit = -i64::from(T::MIN_EXPONENT);
    let exponent = largest.exponent().filter(|exponent| exponent.abs() > limit / 8).unwrap_or(0);
    T::one().times_power_of_two(-exponent.clamp(-limit, limit))
}

impl<T> fmt::Debug for SeriesPlan<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("SeriesPlan").field("terms", &(self.indices.n + 1)).finish_non_exhaustive()
    }
}

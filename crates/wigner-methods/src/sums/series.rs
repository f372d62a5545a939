//! Sums of d over j, and their transposes, at many angles.

use std::fmt;

use wigner_core::internal::{element_count, require_length, zeros};
use wigner_core::{HalfInt, Real, Result, Spin, ToHalfInt, ensure};

use super::accumulator::Direction;
use super::across_angles::series_engine;
use super::tasks::{Series, SeriesJob};
use crate::coefficient::Coefficient;
use crate::indices::Indices;
use crate::options::Settings;
use crate::overflow::refuse_overflow_risk;
use crate::{Options, Scratch};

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
    ensure!(terms != 0, "the series has 0 coefficients: it needs at least one");
    Spin::new(m.twice().abs().max(k.twice().abs()) as f64 / 2.0 + (terms - 1) as f64)
}

/// A reusable plan for [`small_d_series`] and [`small_d_moments`] at one (m, k), for stacks of series.
///
/// It is vectorised across the angles, and stores no table. It is immutable, and threads may share it.
pub struct SeriesPlan<T>(Series<T>);

impl<T: Real> SeriesPlan<T> {
    /// A plan with the default options.
    pub fn new(j_max: impl ToHalfInt, m: impl ToHalfInt, k: impl ToHalfInt) -> Result<Self> {
        Self::with_options(j_max, m, k, &Options::new())
    }

    /// A plan with the given options. It heeds only the common [`Options`].
    pub fn with_options(
        j_max: impl ToHalfInt,
        m: impl ToHalfInt,
        k: impl ToHalfInt,
        options: &Options,
    ) -> Result<Self> {
        let indices = Indices::new(Spin::new(j_max)?, m, k)?;
        let settings = Settings::without_method(options, "a series")?;
        Ok(Self(Series { indices, engine: series_engine(&settings)?, settings }))
    }

    /// The number of spins: j_max - max(|m|, |k|) + 1.
    pub fn terms(&self) -> usize {
        self.0.indices.n + 1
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
        refuse_overflow_risk("a coefficient", E::reals(c))?;
        let job = SeriesJob::new(&self.0, Direction::Synthesis, c, count, theta);
        job.run(E::reals_mut(out), scratch)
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
        refuse_overflow_risk("a value", E::reals(v))?;
        let job = SeriesJob::new(&self.0, Direction::Adjoint, v, count, theta);
        job.run(E::reals_mut(out), scratch)
    }
}

impl<T> fmt::Debug for SeriesPlan<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("SeriesPlan").field("terms", &(self.0.indices.n + 1)).finish_non_exhaustive()
    }
}

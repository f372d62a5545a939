//! Spin-weighted spherical harmonics: the column k = -s of every D.

mod kernel;

use std::fmt;

use num_complex::Complex;
use wigner_core::internal::{element_count, integer, near_one, require_angle, require_length, zeros};
use wigner_core::{Error, HalfInt, Real, Result, Spin, ToHalfInt};
use wigner_methods::internal::Settings;
use wigner_methods::{Options, Scratch};

use self::kernel::{AnyHarmonics, Points, Request, harmonics_engine};

/// Points that share the recurrence's coefficients.
const POINTS_PER_TASK: usize = 32;

/// `exp(i pi s) sqrt((2l + 1) / (4 pi)) conj(D^l_(m,-s)(phi, theta, 0))` at each point, for
/// l = |s| ... `l_max` and then m ascending. A point costs O(`l_max`^2).
///
/// ```
/// let y = wigner_big_d::spin_weighted_harmonics(0, 1, &[0.3_f64], &[0.7])?;
/// assert!((y[2].re - (0.75 / std::f64::consts::PI).sqrt() * 0.3_f64.cos()).abs() < 1e-15);
/// # Ok::<(), wigner_big_d::Error>(())
/// ```
pub fn spin_weighted_harmonics<T: Real>(
    s: impl ToHalfInt,
    l_max: impl ToHalfInt,
    theta: &[T],
    phi: &[T],
) -> Result<Vec<Complex<T>>> {
    let s = s.to_half_int()?;
    let l_max = Spin::new(l_max)?;
    let mut values = zeros::<T, _>(mode_count(s, l_max)? * theta.len() as u128)?;
    HarmonicsPlan::new(s, l_max)?.values_into(theta, phi, &mut values, &mut Scratch::new())?;
    Ok(values)
}

/// The number of (l, m) at one point.
pub fn mode_count(s: HalfInt, l_max: Spin) -> Result<u128> {
    l_max.position(s).map_err(|error| match error {
        Error::MixedParity { value, j, .. } => Error::MixedParity { name: "s", value, j },
        _ => Error::IndexOutOfRange { name: "s", value: s, j: l_max },
    })?;
    Ok((element_count([l_max.dimension() + 1; 2]) - s.twice().unsigned_abs().pow(2) as u128) / 4)
}

/// A reusable plan for [`spin_weighted_harmonics`]. It is immutable, and threads may share it.
pub struct HarmonicsPlan<T: Real> {
    s: HalfInt,
    l_max: Spin,
    /// sqrt((2l + 1) / (4 pi)) for each l.
    norms: Vec<T>,
    /// Where each l starts among the harmonics of a point.
    starts: Vec<Option<usize>>,
    settings: Settings,
    engine: Box<AnyHarmonics<T>>,
}

impl<T: Real> HarmonicsPlan<T> {
    /// A plan with the default options.
    pub fn new(s: impl ToHalfInt, l_max: impl ToHalfInt) -> Result<Self> {
        Self::with_options(s, l_max, &Options::new())
    }

    /// A plan with the given options. It heeds only the common [`Options`].
    pub fn with_options(s: impl ToHalfInt, l_max: impl ToHalfInt, options: &Options) -> Result<Self> {
        let s = s.to_half_int()?;
        let l_max = Spin::new(l_max)?;
        let settings = Settings::without_method(options, "a harmonic")?;
        mode_count(s, l_max)?;
        let norm = |l: Spin| {
            T::narrow(&(integer::<T::Wide>(l.dimension()) / T::Wide::pi().times_power_of_two(2)).sqrt())
        };
        let engine = harmonics_engine(l_max, &settings)?;
        let start = |l: Spin| Some(mode_count(s, l).ok()? as usize - l.dimension());
        let (norms, starts) = l_max.ladder().map(|l| (norm(l), start(l))).unzip();
        Ok(Self { s, l_max, norms, starts, settings, engine })
    }

    /// Writes the harmonics at each point to `out`, one point after another.
    pub fn values_into(
        &self,
        theta: &[T],
        phi: &[T],
        out: &mut [Complex<T>],
        scratch: &mut Scratch,
    ) -> Result<()> {
        require_length("phi", phi, theta.len() as u128)?;
        require_length("the output", out, mode_count(self.s, self.l_max)? * theta.len() as u128)?;
        theta.iter().try_for_each(|theta| require_angle("theta", theta))?;
        phi.iter().try_for_each(|phi| require_angle("phi", phi))?;
        let Some(modes) = out.len().checked_div(theta.len()) else { return Ok(()) };
        let cost = 2.0 * out.len() as f64 + 500.0 * theta.len() as f64;
        let size = modes.saturating_mul(POINTS_PER_TASK);
        let tasks = theta.chunks(POINTS_PER_TASK).zip(phi.chunks(POINTS_PER_TASK)).zip(out.chunks_mut(size));
        self.settings.workers::<T>(cost).run_in(scratch, tasks, |((theta, phi), out), scratch| {
            self.engine.values(&self.request(Points::Angles { theta, phi }), out, scratch)
        })
    }

    fn request<'a>(&'a self, points: Points<'a, T>) -> Request<'a, T> {
        Request { s: self.s, norms: &self.norms, starts: &self.starts, points, settings: &self.settings }
    }
}

/// The harmonics in a few directions, on this thread. Each l stands where `starts` says, and is left out for `None`.
pub fn harmonics_in_directions<T: Real>(
    plan: &HarmonicsPlan<T>,
    directions: impl Iterator<Item = [T::Wide; 3]>,
    starts: &[Option<usize>],
    out: &mut [Complex<T>],
    scratch: &mut Scratch,
) -> Result<()> {
    let vectors: Vec<_> = directions.map(near_one).collect();
    plan.engine.values(&Request { starts, ..plan.request(Points::Directions(&vectors)) }, out, scratch)
}

impl<T: Real> fmt::Debug for HarmonicsPlan<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("HarmonicsPlan")
            .field("s", &self.s)
            .field("l_max", &self.l_max)
            .finish_non_exhaustive()
    }
}

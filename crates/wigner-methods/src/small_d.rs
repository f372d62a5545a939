//! Values of d: one, one at many angles, and one for every j.

use std::fmt;

use wigner_core::internal::{Tokens, is_hardware, require_angle, require_length, zeros};
use wigner_core::{Real, Result, Spin, ToHalfInt, invalid};

use crate::formula::{Evaluator, ValueSink, digits_between, evaluator};
use crate::in_f64::{FEW_ANGLES, one_value, rounded};
use crate::indices::Indices;
use crate::jacobi_engine::{AnyJacobi, jacobi_engine};
use crate::options::Settings;
use crate::parallel::for_each_chunk;
use crate::{Method, Options, Scratch};

/// One value d^j_mk(theta), in O(j) time and O(1) memory.
///
/// In f32 and f64 it has no set-up, so a plan gains only for many angles at once.
///
/// ```
/// let d = wigner_methods::small_d::<f64>(50, 0, 0, std::f64::consts::FRAC_PI_2)?;
/// assert!((d + 0.11227517265921705).abs() < 1e-15);
/// # Ok::<(), wigner_core::Error>(())
/// ```
#[inline]
pub fn small_d<T: Real>(j: impl ToHalfInt, m: impl ToHalfInt, k: impl ToHalfInt, theta: T) -> Result<T> {
    let j = Spin::new(j)?;
    if const { is_hardware::<T>() } {
        let indices = Indices::new(j, m, k)?;
        require_angle("theta", &theta)?;
        Ok(rounded(one_value(Tokens::best(), &indices, theta.to_f64())))
    } else {
        SmallDPlan::new(j)?.value(m, k, &theta)
    }
}

/// d^j_mk(theta) for every j from max(|m|, |k|) to `j_max`, in O(`j_max`).
pub fn small_d_range<T: Real>(
    j_max: impl ToHalfInt,
    m: impl ToHalfInt,
    k: impl ToHalfInt,
    theta: T,
) -> Result<Vec<T>> {
    SmallDPlan::new(j_max)?.range(m, k, &theta)
}

/// A reusable plan for values of d at one spin j, by any [`Method`].
///
/// It is immutable, and threads may share it. Only the Fourier method has much to set up.
///
/// ```
/// use wigner_methods::{Method, Options, SmallDPlan};
/// let plan = SmallDPlan::<f64>::with_options(40, &Options::new().method(Method::Wigner))?;
/// assert!(plan.digits_lost(0, 0, &1.5)?.is_some_and(|digits| digits > 10.0));
/// # Ok::<(), wigner_core::Error>(())
/// ```
pub struct SmallDPlan<T> {
    j: Spin,
    settings: Settings,
    algorithm: Algorithm<T>,
}

enum Algorithm<T> {
    Jacobi(Box<AnyJacobi<T>>),
    Textbook(Box<dyn Evaluator<T>>),
}

impl<T: Real> SmallDPlan<T> {
    /// A plan with the default options.
    pub fn new(j: impl ToHalfInt) -> Result<Self> {
        Self::with_options(j, &Options::new())
    }

    /// A plan that heeds the common [`Options`], the method, rounded mode and `zero_outside`.
    pub fn with_options(j: impl ToHalfInt, options: &Options) -> Result<Self> {
        small_d_plan(Spin::new(j)?, Settings::new(options)?)
    }

    /// The spin j.
    pub fn spin(&self) -> Spin {
        self.j
    }

    /// d^j_mk(theta).
    #[inline]
    pub fn value(&self, m: impl ToHalfInt, k: impl ToHalfInt, theta: &T) -> Result<T> {
        let place = self.settings.place(self.j, m, k)?;
        require_angle("theta", theta)?;
        place.map_or(Ok(T::zero()), |place| self.value_at(place, theta))
    }

    #[inline]
    fn value_at(&self, place @ (row, column): (usize, usize), theta: &T) -> Result<T> {
        if self.settings.works_in_f64::<T>() {
            self.settings.check_interrupt()?;
            return Ok(rounded(one_value(
                self.settings.tokens,
                &Indices::at(self.j, row, column),
                theta.to_f64(),
            )));
        }
        let mut value = T::zero();
        self.values_at(place, std::slice::from_ref(theta), std::slice::from_mut(&mut value))?;
        Ok(value)
    }

    /// d^j_mk at each angle.
    pub fn values(&self, m: impl ToHalfInt, k: impl ToHalfInt, angles: &[T]) -> Result<Vec<T>> {
        let mut values = zeros::<T, T>(angles.len() as u128)?;
        self.values_into(m, k, angles, &mut values)?;
        Ok(values)
    }

    /// Writes d^j_mk at each angle to `out`. The default method is vectorised across the angles.
    pub fn values_into(
        &self,
        m: impl ToHalfInt,
        k: impl ToHalfInt,
        angles: &[T],
        out: &mut [T],
    ) -> Result<()> {
        let place = self.settings.place(self.j, m, k)?;
        angles.iter().try_for_each(|theta| require_angle("theta", theta))?;
        require_length("the output", out, angles.len() as u128)?;
        match place {
            None => out.fill(T::zero()),
            Some(place) if angles.len() <= FEW_ANGLES && self.settings.works_in_f64::<T>() => {
                for (slot, theta) in out.iter_mut().zip(angles) {
                    *slot = self.value_at(place, theta)?;
                }
            }
            Some(place) => self.values_at(place, angles, out)?,
        }
        Ok(())
    }

    fn values_at(&self, place: (usize, usize), angles: &[T], out: &mut [T]) -> Result<()> {
        let indices = Indices::at(self.j, place.0, place.1);
        let work = |angles: &[T], out: &mut [T], _: &mut Scratch| match &self.algorithm {
            Algorithm::Jacobi(engine) => {
                engine.values(indices, angles, out);
                Ok(())
            }
            Algorithm::Textbook(evaluator) => {
                at(&**evaluator, place, angles, &mut |_, index, found| out[index] = found.value)
            }
        };
        for_each_chunk::<T, _, _>(&self.settings, indices.cost(), (angles, out), &mut Scratch::new(), work)
    }

    /// d_mk(theta) for every spin from max(|m|, |k|) to j. Only the default method has this.
    pub fn range(&self, m: impl ToHalfInt, k: impl ToHalfInt, theta: &T) -> Result<Vec<T>> {
        let (m, k) = (m.to_half_int()?, k.to_half_int()?);
        let mut values = zeros::<T, T>(Indices::new(self.j, m, k)?.n as u128 + 1)?;
        self.range_into(m, k, theta, &mut values)?;
        Ok(values)
    }

    /// Writes the j - max(|m|, |k|) + 1 values of [`range`](Self::range) to `out`.
    pub fn range_into(&self, m: impl ToHalfInt, k: impl ToHalfInt, theta: &T, out: &mut [T]) -> Result<()> {
        let indices = Indices::new(self.j, m, k)?;
        require_angle("theta", theta)?;
        require_length("the output", out, indices.n as u128 + 1)?;
        let Algorithm::Jacobi(engine) = &self.algorithm else {
            let method = self.settings.method.unwrap_or_default();
            return Err(invalid!("the {method} method gives no range of j: only jacobi, the default, does"));
        };
        self.settings.check_interrupt()?;
        engine.range(indices, theta, out);
        Ok(())
    }

    /// For the two cancelling sums, how many decimal digits of d^j_mk(theta) are lost: log10 of the
    /// sum of the terms' sizes over the size of their sum. `None` for the other methods.
    pub fn digits_lost(&self, m: impl ToHalfInt, k: impl ToHalfInt, theta: &T) -> Result<Option<f64>> {
        let place = self.settings.place(self.j, m, k)?;
        require_angle("theta", theta)?;
        self.settings.check_interrupt()?;
        let mut digits = None;
        if let Algorithm::Textbook(evaluator) = &self.algorithm
            && let Some(place) = place
            && self.settings.method.is_some_and(Method::cancels)
        {
            at(&**evaluator, place, std::slice::from_ref(theta), &mut |_, _, found| {
                digits = found.term_sizes.map(|sizes| digits_between(&sizes, &found.value));
            })?;
        }
        Ok(digits)
    }
}

/// A plan from options that have been checked.
pub fn small_d_plan<T: Real>(j: Spin, settings: Settings) -> Result<SmallDPlan<T>> {
    let algorithm = match settings.method.unwrap_or_default() {
        Method::Jacobi => Algorithm::Jacobi(jacobi_engine(&settings)?),
        _ => Algorithm::Textbook(evaluator(j, &settings)?),
    };
    Ok(SmallDPlan { j, settings, algorithm })
}

fn at<T>(
    evaluator: &dyn Evaluator<T>,
    place: (usize, usize),
    angles: &[T],
    sink: &mut ValueSink<T>,
) -> Result<()> {
    evaluator.grid(&|visit| visit(place), angles, sink)
}

impl<T> fmt::Debug for SmallDPlan<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("SmallDPlan").field("j", &self.j).finish_non_exhaustive()
    }
}

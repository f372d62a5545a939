//! The plan for states and for the three plainest layouts of harmonics.

use std::fmt;
use std::sync::OnceLock;

use num_complex::Complex;
use wigner_core::internal::require_length;
use wigner_core::{Real, Result, Spin, ToHalfInt};
use wigner_methods::internal::Settings;
use wigner_methods::{Options, Scratch};

use super::array::checks::{Screening, alm_length, harmonics_length, require_whole_states};
use super::plan::Array;
use super::schedule::Scheduler;
use crate::big_d::real_basis::degree;
use crate::{Coefficient, Layout, RealBasis, Rotation};

#[derive(Clone, Copy)]
enum Preset {
    State,
    Harmonics,
    Alm,
    Real(RealBasis),
}

/// A reusable plan that rotates states of spin j, or coefficients up to l_max = j.
///
/// It is a [`LayoutPlan`](crate::LayoutPlan) for those layouts that also refuses data that are not
/// finite. It is immutable, and threads may share it. `out` has the length of the input, and is
/// not touched if the input is refused.
pub struct RotatePlan<T: Real> {
    j: Spin,
    scheduler: Scheduler<T>,
    /// Each is made when it is first needed.
    layouts: [OnceLock<Result<Layout<T>>>; 5],
}

impl<T: Real> RotatePlan<T> {
    /// A plan with the default options.
    pub fn new(j: impl ToHalfInt) -> Result<Self> {
        Self::with_options(j, &Options::new())
    }

    /// A plan with the given options, which may name no method and no rounded mode.
    pub fn with_options(j: impl ToHalfInt, options: &Options) -> Result<Self> {
        let (j, settings) = (Spin::new(j)?, Settings::without_method(options, "rotating")?);
        Ok(Self { j, scheduler: Scheduler::new(j, settings)?, layouts: Default::default() })
    }

    /// The spin j, or l_max.
    pub fn spin(&self) -> Spin {
        self.j
    }

    /// [`rotate`](crate::rotate()) into `out`.
    pub fn rotate_into(
        &self,
        state: &[Complex<T>],
        rotation: &Rotation<T>,
        out: &mut [Complex<T>],
        scratch: &mut Scratch,
    ) -> Result<()> {
        require_length("the state", state, self.j.dimension() as u128)?;
        self.rotate_batch_into(state, rotation, out, scratch)
    }

    /// [`rotate_batch`](crate::rotate_batch) into `out`.
    pub fn rotate_batch_into(
        &self,
        states: &[Complex<T>],
        rotation: &Rotation<T>,
        out: &mut [Complex<T>],
        scratch: &mut Scratch,
    ) -> Result<()> {
        require_whole_states(self.j, states)?;
        self.run(Preset::State, states, rotation, out, scratch)
    }

    /// [`rotate_harmonics`](crate::rotate_harmonics) into `out`.
    pub fn rotate_harmonics_into(
        &self,
        coefficients: &[Complex<T>],
        rotation: &Rotation<T>,
        out: &mut [Complex<T>],
        scratch: &mut Scratch,
    ) -> Result<()> {
        require_length("the coefficients", coefficients, harmonics_length(self.j))?;
        self.run(Preset::Harmonics, coefficients, rotation, out, scratch)
    }

    /// [`rotate_alm`](crate::rotate_alm) into `out`.
    pub fn rotate_alm_into(
        &self,
        alm: &[Complex<T>],
        rotation: &Rotation<T>,
        out: &mut [Complex<T>],
        scratch: &mut Scratch,
    ) -> Result<()> {
        require_length("alm", alm, alm_length(degree(self.j)?))?;
        self.run(Preset::Alm, alm, rotation, out, scratch)
    }

    /// [`rotate_real_harmonics`](crate::rotate_real_harmonics) into `out`.
    pub fn rotate_real_harmonics_into(
        &self,
        coefficients: &[T],
        rotation: &Rotation<T>,
        basis: RealBasis,
        out: &mut [T],
        scratch: &mut Scratch,
    ) -> Result<()> {
        degree(self.j)?;
        require_length("the coefficients", coefficients, harmonics_length(self.j))?;
        self.run(Preset::Real(basis), coefficients, rotation, out, scratch)
    }

    fn run<E: Coefficient<T>>(
        &self,
        preset: Preset,
        data: &[E],
        rotation: &Rotation<T>,
        out: &mut [E],
        scratch: &mut Scratch,
    ) -> Result<()> {
        let j = self.j;
        let layout = match preset {
            Preset::State => self.layouts[0].get_or_init(|| Layout::spin(j, false)),
            Preset::Harmonics => {
                self.layouts[1].get_or_init(|| Layout::complex_harmonics(j, j.to_real::<f64>().fract()))
            }
            Preset::Alm => self.layouts[2].get_or_init(|| Layout::healpy(j, j)),
            Preset::Real(basis) => {
                self.layouts[3 + basis as usize].get_or_init(|| Layout::real_harmonics(j, 0, basis))
            }
        };
        let layout = layout.as_ref().map_err(Clone::clone)?;
        let shape = &[data.len() / layout.length(), layout.length()];
        Array { layout, shape, axis: 1, rotations: rotation.into(), screening: Screening::Before }.rotate(
            &self.scheduler,
            data,
            out,
            scratch,
        )
    }
}

impl<T: Real> fmt::Debug for RotatePlan<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("RotatePlan").field("j", &self.j).finish_non_exhaustive()
    }
}

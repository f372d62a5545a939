//! The plan for states and for the three plainest layouts of harmonics.

use std::fmt;

use num_complex::Complex;
use once_cell::race::OnceBox;
use wigner_core::internal::require_length;
use wigner_core::{Error, Real, Result, Spin, ToHalfInt};
use wigner_methods::internal::Settings;
use wigner_methods::{Coefficient, Options, Scratch};
use wigner_rotation::Rotation;

use super::packing::checks::{OverflowCheck, alm_length, harmonics_length, require_whole_states};
use super::plan::{LayoutPlan, set_overflow_check};
use crate::describe::layout::Layout;
use crate::describe::real_basis::{RealBasis, degree};

#[derive(Clone, Copy)]
enum PlainLayout {
    State,
    Harmonics,
    Alm,
    Real(RealBasis),
}

impl PlainLayout {
    const COUNT: usize = 5;

    fn index(self) -> usize {
        match self {
            Self::State => 0,
            Self::Harmonics => 1,
            Self::Alm => 2,
            Self::Real(basis) => 3 + basis as usize,
        }
    }

    fn layout<T: Real>(self, j: Spin) -> Result<Layout<T>> {
        match self {
            Self::State => Layout::spin(j, false),
            Self::Harmonics => Layout::complex_harmonics(j, j.to_real::<f64>().fract()),
            Self::Alm => Layout::healpy(j, j),
            Self::Real(basis) => Layout::real_harmonics(j, 0, basis),
        }
    }
}

/// A reusable plan that rotates states of spin j, or coefficients up to l_max = j.
///
/// It is a [`LayoutPlan`] for those layouts that also refuses data that are not
/// finite. It is immutable, and threads may share it. `out` has the length of the input, and is
/// not touched if the input is refused.
pub struct RotatePlan<T: Real> {
    j: Spin,
    options: Options,
    /// Each is made when it is first needed, without a lock that a fork could leave held.
    plans: [OnceBox<LayoutPlan<T>>; PlainLayout::COUNT],
}

impl<T: Real> RotatePlan<T> {
    /// A plan with the default options.
    pub fn new(j: impl ToHalfInt) -> Result<Self> {
        Self::with_options(j, &Options::new())
    }

    /// A plan with the given options. It heeds only the common [`Options`].
    pub fn with_options(j: impl ToHalfInt, options: &Options) -> Result<Self> {
        let j = Spin::new(j)?;
        Settings::without_method(options, "rotating")?;
        Ok(Self { j, options: options.clone(), plans: Default::default() })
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
        self.run(PlainLayout::State, states, rotation, out, scratch)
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
        self.run(PlainLayout::Harmonics, coefficients, rotation, out, scratch)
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
        self.run(PlainLayout::Alm, alm, rotation, out, scratch)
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
        self.run(PlainLayout::Real(basis), coefficients, rotation, out, scratch)
    }

    fn run<E: Coefficient<T>>(
        &self,
        preset: PlainLayout,
        data: &[E],
        rotation: &Rotation<T>,
        out: &mut [E],
        scratch: &mut Scratch,
    ) -> Result<()> {
        let plan = self.plans[preset.index()].get_or_try_init(|| {
            let mut plan = LayoutPlan::with_options(preset.layout(self.j)?, &self.options)?;
            set_overflow_check(&mut plan, OverflowCheck::Before);
            Ok::<_, Error>(Box::new(plan))
        })?;
        let length = plan.layout().length();
        plan.rotate_into(data, &[data.len() / length, length], 1, rotation, out, scratch)
    }
}

impl<T: Real> fmt::Debug for RotatePlan<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("RotatePlan").field("j", &self.j).finish_non_exhaustive()
    }
}

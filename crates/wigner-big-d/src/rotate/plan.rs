//! The layouts that coefficients come in, and how their degrees are shared among threads.

use std::fmt;
use std::sync::{Mutex, PoisonError};

use num_complex::Complex;
use wigner_core::internal::{integer, require_length};
use wigner_core::{Real, Result, Spin, ToHalfInt};
use wigner_methods::internal::{Settings, for_each_task, with_buffer};
use wigner_methods::{Options, Scratch};

use super::engine::{AnyEngine, rotate_engine};
use super::input::{
    harmonics_length, require_usable, require_usable_alm, require_usable_reals, require_whole_states,
};
use crate::big_d::real_basis::degree;
use crate::{RealBasis, Rotation};

/// States are handed to a thread in runs of about this many matrix entries.
const ENTRIES_PER_TASK: usize = 100_000;

/// A reusable plan that rotates states of spin j, or coefficients up to l_max = j.
///
/// It stores no matrix: each thread needs O(j) memory. It is immutable, and threads may share it.
/// `out` has the length of the input, and is not touched if the input is refused.
pub struct RotatePlan<T: Real> {
    j: Spin,
    settings: Settings,
    engine: Box<AnyEngine<T>>,
}

impl<T: Real> RotatePlan<T> {
    /// A plan with the default options.
    pub fn new(j: impl ToHalfInt) -> Result<Self> {
        Self::with_options(j, &Options::new())
    }

    /// A plan with the given options, which may name no method and no rounded mode.
    pub fn with_options(j: impl ToHalfInt, options: &Options) -> Result<Self> {
        let (j, settings) = (Spin::new(j)?, Settings::without_method(options, "rotating")?);
        Ok(Self { j, engine: rotate_engine(j, &settings)?, settings })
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
        require_length("the output", out, states.len() as u128)?;
        require_usable(states)?;
        let dimension = self.j.dimension();
        let each = dimension.pow(2) + 1000;
        let length = ENTRIES_PER_TASK.div_ceil(each) * dimension;
        let tasks = states.chunks(length).zip(out.chunks_mut(length));
        self.run(
            rotation,
            each.saturating_mul(states.len() / dimension),
            tasks,
            scratch,
            |(states, out), scratch| self.engine.states(self.j, states, out, scratch),
        )
    }

    /// [`rotate_harmonics`](crate::rotate_harmonics) into `out`.
    pub fn rotate_harmonics_into(
        &self,
        coefficients: &[Complex<T>],
        rotation: &Rotation<T>,
        out: &mut [Complex<T>],
        scratch: &mut Scratch,
    ) -> Result<()> {
        self.require_harmonics(coefficients, out)?;
        require_usable(coefficients)?;
        self.run(
            rotation,
            2 * self.ladder_cost(),
            self.degrees(coefficients, out),
            scratch,
            |(l, state, out), scratch| self.engine.states(l, state, out, scratch),
        )
    }

    /// [`rotate_alm`](crate::rotate_alm) into `out`.
    pub fn rotate_alm_into(
        &self,
        alm: &[Complex<T>],
        rotation: &Rotation<T>,
        out: &mut [Complex<T>],
        scratch: &mut Scratch,
    ) -> Result<()> {
        let l_max = degree(self.j)?;
        require_usable_alm(self.j, alm)?;
        require_length("the output", out, alm.len() as u128)?;
        let places = |l: usize| (0..l + 1).map(move |m| m * (2 * l_max + 1 - m) / 2 + l);
        // A degree's coefficients are spread through the array. The lock is held for O(l) of O(l^2).
        let out = Mutex::new(out);
        self.run(rotation, self.ladder_cost(), self.j.ladder().rev(), scratch, |spin, scratch| {
            let l = spin.dimension() / 2;
            with_buffer(scratch, l_max + 1, |field: &mut [Complex<T>], scratch| {
                field.iter_mut().zip(places(l)).for_each(|(slot, place)| slot.clone_from(&alm[place]));
                field[0].im.set_zero();
                self.engine.real_field(spin, &mut field[..=l], scratch)?;
                let mut out = out.lock().unwrap_or_else(PoisonError::into_inner);
                field.iter().zip(places(l)).for_each(|(value, place)| out[place].clone_from(value));
                Ok(())
            })
        })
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
        let l_max = degree(self.j)?;
        self.require_harmonics(coefficients, out)?;
        require_usable_reals(coefficients)?;
        let root_two = integer::<T>(2).sqrt();
        self.run(
            rotation,
            self.ladder_cost(),
            self.degrees(coefficients, out),
            scratch,
            |(spin, real, out), scratch| {
                let l = spin.dimension() / 2;
                if l == 0 {
                    out.clone_from_slice(real);
                    return Ok(());
                }
                // sqrt(2) a_lm, so that only m = 0 takes a rounded factor.
                with_buffer(scratch, l_max + 1, |field: &mut [Complex<T>], scratch| {
                    field[0] = Complex::new(real[l].clone() * &root_two, T::zero());
                    for m in 1..=l {
                        field[m] = Complex::new(
                            basis.signed(m, real[l + m].clone()),
                            basis.signed(m, -real[l - m].clone()),
                        );
                    }
                    self.engine.real_field(spin, &mut field[..=l], scratch)?;
                    out[l] = field[0].re.clone() / &root_two;
                    for m in 1..=l {
                        out[l + m] = basis.signed(m, field[m].re.clone());
                        out[l - m] = basis.signed(m, T::zero() - &field[m].im);
                    }
                    Ok(())
                })
            },
        )
    }

    fn require_harmonics<E>(&self, coefficients: &[E], out: &[E]) -> Result<()> {
        require_length("the coefficients", coefficients, harmonics_length(self.j))?;
        require_length("the output", out, coefficients.len() as u128)
    }

    fn ladder_cost(&self) -> usize {
        self.j.dimension().saturating_pow(3) / 12
    }

    /// Each degree with its part of the input and of the output, largest first.
    fn degrees<'a, E>(
        &self,
        mut input: &'a [E],
        mut out: &'a mut [E],
    ) -> impl Iterator<Item = (Spin, &'a [E], &'a mut [E])> + use<'a, E, T> {
        self.j.ladder().rev().map_while(move |l| {
            let start = input.len() - l.dimension();
            Some((l, input.split_off(start..)?, out.split_off_mut(start..)?))
        })
    }

    fn run<Task>(
        &self,
        rotation: &Rotation<T>,
        cost: usize,
        tasks: impl Iterator<Item = Task> + Send,
        scratch: &mut Scratch,
        work: impl Fn(Task, &mut Scratch) -> Result<()> + Sync,
    ) -> Result<()> {
        for_each_task::<T, _>(&self.settings, cost, tasks, scratch, |task, scratch, first| {
            if first {
                self.engine.prepare(rotation, scratch)?;
            }
            work(task, scratch)
        })
    }
}

impl<T: Real> fmt::Debug for RotatePlan<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("RotatePlan").field("j", &self.j).finish_non_exhaustive()
    }
}

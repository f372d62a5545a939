//! FFTs: those of RustFFT for f32 and f64, and one of radix 2 for other types.

use std::any::Any;
use std::sync::Arc;

use num_complex::Complex;
use num_traits::Zero;
use rustfft::{FftNum, FftPlanner};
use wigner_core::internal::{grow, integer, is_built_in};
use wigner_core::{Real, Result};

use crate::azimuthal_dft::phase_of;

/// The sign of the exponent in exp(±i m angle).
#[derive(Clone, Copy)]
pub(crate) enum Sign {
    Minus = -1,
    Plus = 1,
}

pub(crate) trait Fft<T>: Send + Sync {
    /// Transforms each line in place, without normalising.
    fn run(&self, lines: &mut [Complex<T>], spare: &mut Vec<Complex<T>>) -> Result<()>;
}

type PlanFft<T> = Box<dyn FnMut(usize, Sign) -> Box<dyn Fft<T>>>;

/// The FFTs that one planner makes share what they can.
pub(crate) struct Planner<T>(Option<PlanFft<T>>);

impl<T: Real> Planner<T> {
    /// RustFFT takes as long to compile as all our kernels for one job. It is reached through this
    /// generic function alone, so only programs that transform or project pay for it.
    pub fn new() -> Self {
        let planner: Box<dyn Any> = if const { is_built_in::<T, f64>() } {
            Box::new(of_rustfft::<f64>())
        } else if const { is_built_in::<T, f32>() } {
            Box::new(of_rustfft::<f32>())
        } else {
            return Self(None);
        };
        Self(planner.downcast().ok().map(|planner| *planner))
    }

    pub fn serves(&self, length: usize) -> bool {
        self.0.is_some() || length.is_power_of_two()
    }

    /// The least length from `count` on that it is quick at.
    pub fn quick_length(&self, count: usize) -> usize {
        if self.0.is_some() { quick_length(count) } else { count.next_power_of_two() }
    }

    /// For a length that it serves.
    pub fn plan(&mut self, length: usize, sign: Sign) -> Box<dyn Fft<T>> {
        if let Some(plan) = &mut self.0 {
            return plan(length, sign);
        }
        let turn = T::Wide::pi().times_power_of_two(1) * T::Wide::from_f64(f64::from(sign as i8));
        let root =
            |index: usize| phase_of(&(turn.clone() * integer::<T::Wide>(index) / integer::<T::Wide>(length)));
        Box::new(Radix2 { length, roots: (0..length / 2).map(root).collect() })
    }
}

fn of_rustfft<F: FftNum>() -> PlanFft<F> {
    let mut planner = FftPlanner::new();
    Box::new(move |length, sign| match sign {
        Sign::Minus => Box::new(planner.plan_fft_forward(length)),
        Sign::Plus => Box::new(planner.plan_fft_inverse(length)),
    })
}

impl<F: FftNum> Fft<F> for Arc<dyn rustfft::Fft<F>> {
    fn run(&self, lines: &mut [Complex<F>], spare: &mut Vec<Complex<F>>) -> Result<()> {
        grow(spare, self.get_inplace_scratch_len(), Complex::zero)?;
        self.process_with_scratch(lines, spare);
        Ok(())
    }
}

/// Cooley and Tukey's, by decimation in time.
struct Radix2<T> {
    length: usize,
    roots: Vec<Complex<T>>,
}

impl<T: Real> Fft<T> for Radix2<T> {
    fn run(&self, lines: &mut [Complex<T>], _: &mut Vec<Complex<T>>) -> Result<()> {
        let stages = self.length.ilog2();
        for line in lines.chunks_exact_mut(self.length) {
            for index in 1..self.length {
                let reversed = index.reverse_bits() >> (usize::BITS - stages);
                line.swap(index, reversed.max(index));
            }
            for stage in 0..stages {
                for both in line.chunks_exact_mut(2 << stage) {
                    let (evens, odds) = both.split_at_mut(1 << stage);
                    let roots = self.roots.iter().step_by(self.length / (2 << stage));
                    for ((even, odd), root) in evens.iter_mut().zip(odds).zip(roots) {
                        let turned = &*odd * root;
                        (*even, *odd) = (&*even + &turned, &*even - turned);
                    }
                }
            }
        }
        Ok(())
    }
}

/// The least length from `count` on that RustFFT is quick at: 2^a 3^b, times at most one 5 or 7.
pub(crate) fn quick_length(count: usize) -> usize {
    let is_quick = |&length: &usize| {
        let mut rest = length >> length.trailing_zeros();
        while rest.is_multiple_of(3) {
            rest /= 3;
        }
        matches!(rest, 1 | 5 | 7) && (length < 8 || length.is_multiple_of(4))
    };
    (count..).find(is_quick).unwrap_or(count)
}

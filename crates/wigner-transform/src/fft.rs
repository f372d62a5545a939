//! RustFFT, for the two types that it serves.

use std::any::Any;
use std::sync::Arc;

use num_complex::Complex;
use num_traits::Zero;
use rustfft::{FftNum, FftPlanner};
use wigner_core::internal::{grow, is_built_in};
use wigner_core::{Real, Result};

/// That of the exponent in exp(±i m angle).
#[derive(Clone, Copy)]
pub(crate) enum Sign {
    Minus,
    Plus,
}

pub(crate) trait Fft<T>: Send + Sync {
    /// Transforms each line in place, without normalising.
    fn run(&self, sign: Sign, lines: &mut [Complex<T>], spare: &mut Vec<Complex<T>>) -> Result<()>;
}

/// The transforms of this length, if `T` is f32 or f64.
///
/// RustFFT takes as long to compile as all our kernels for one job. It is reached through this
/// generic function alone, so only programs that transform or project pay for it.
pub(crate) fn plan_fft<T: Real>(length: usize) -> Option<Box<dyn Fft<T>>> {
    let planned: Box<dyn Any> = if const { is_built_in::<T, f64>() } {
        Box::new(both_ways::<f64>(length))
    } else if const { is_built_in::<T, f32>() } {
        Box::new(both_ways::<f32>(length))
    } else {
        return None;
    };
    planned.downcast().ok().map(|fft| *fft)
}

fn both_ways<F: FftNum>(length: usize) -> Box<dyn Fft<F>> {
    let mut planner = FftPlanner::new();
    Box::new([planner.plan_fft_forward(length), planner.plan_fft_inverse(length)])
}

impl<F: FftNum> Fft<F> for [Arc<dyn rustfft::Fft<F>>; 2] {
    fn run(&self, sign: Sign, lines: &mut [Complex<F>], spare: &mut Vec<Complex<F>>) -> Result<()> {
        let fft = &self[sign as usize];
        grow(spare, fft.get_inplace_scratch_len(), Complex::zero)?;
        fft.process_with_scratch(lines, spare);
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

//! Moving one block of a few vectors between the user's array and the complex numbers that are streamed.

use num_complex::Complex;
use num_traits::Zero;
use wigner_core::internal::{as_reals_mut, grow};
use wigner_core::{Real, Result};

use crate::array::broadcast::Offsets;
use crate::describe::block::Block;
use crate::describe::layout::Kind;
use crate::rotate::packing::Job;
use crate::rotate::packing::factors::{Factors, list_factors};
use crate::rotate::packing::window::Window;

pub(super) struct Staging<T> {
    /// The block's entries in a vector, with m ascending.
    entries: Vec<usize>,
    /// Empty if all are 1.
    factors: Vec<Factors<T>>,
    /// The states or real fields, one after another.
    numbers: Vec<Complex<T>>,
    /// The numbers in each of those.
    length: usize,
}

impl<T> Default for Staging<T> {
    fn default() -> Self {
        Self { entries: Vec::new(), factors: Vec::new(), numbers: Vec::new(), length: 0 }
    }
}

impl<T: Real> Staging<T> {
    pub fn vectors_mut(&mut self, count: usize) -> &mut [Complex<T>] {
        &mut self.numbers[..count * self.length]
    }

    fn describe(&mut self, kind: Kind, block: &Block<T>, count: usize) -> Result<()> {
        self.entries.clear();
        block.list_entries(&mut self.entries);
        self.factors.clear();
        if matches!(kind, Kind::Real(_)) || block.scales.len() > 1 {
            list_factors(kind, block, &mut self.factors);
        }
        self.length = if kind == Kind::Complex { block.j.dimension() } else { block.j.dimension() / 2 + 1 };
        grow(&mut self.numbers, count * self.length, Complex::zero)
    }

    pub fn gather(&mut self, job: &Job<T>, block: &Block<T>, starts: &[Offsets]) -> Result<()> {
        self.describe(job.layout.kind, block, starts.len())?;
        let step = job.geometry.entry.input;
        let given = job.layout.length();
        for (start, numbers) in starts.iter().zip(self.numbers.chunks_exact_mut(self.length)) {
            let input = &job.input[start.input..];
            if job.layout.is_real() {
                let cosines = &self.entries[self.length - 1..];
                let sines = self.entries[..self.length].iter().rev();
                for ((number, cosine), sine) in numbers.iter_mut().zip(cosines).zip(sines) {
                    *number = Complex::new(input[cosine * step].clone(), input[sine * step].clone());
                }
                continue;
            }
            for (number, &entry) in numbers.iter_mut().zip(&self.entries) {
                // A truncated a_lm lacks its highest orders.
                let pair = (entry < given).then(|| &input[entry * step..][..2]);
                *number =
                    pair.map_or_else(Complex::zero, |pair| Complex::new(pair[0].clone(), pair[1].clone()));
            }
        }
        self.scale(job.layout.kind, starts.len(), |factors| &factors.inward);
        Ok(())
    }

    pub fn scatter(&mut self, job: &Job<T>, block: &Block<T>, starts: &[Offsets], window: &mut Window<T>) {
        self.scale(job.layout.kind, starts.len(), |factors| &factors.outward);
        if block.odd && job.rotations.is_inverted(starts[0].in_stack) {
            as_reals_mut(self.vectors_mut(starts.len())).iter_mut().for_each(|x| *x = -x.clone());
        }
        // Adding zero leaves no negative zero.
        let put = |target: &mut [T], x: &T| target[0] = x.clone() + T::zero();
        let put_pair = |target: &mut [T], z: &Complex<T>| {
            put(&mut target[1..], &z.im);
            put(target, &z.re);
        };
        let mut out = window.open(job.geometry.entry.output);
        for (start, numbers) in starts.iter().zip(self.numbers.chunks_exact(self.length)) {
            let places = self.entries[self.entries.len() - self.length..].iter().copied();
            if job.layout.is_real() {
                // The cosines go last, since m = 0 has no sine.
                let sines = self.entries[..self.length].iter().rev().copied();
                out.scatter(start.output, sines.zip(numbers.iter().map(|z| &z.im)), put);
                out.scatter(start.output, places.zip(numbers.iter().map(|z| &z.re)), put);
            } else {
                out.scatter(start.output, places.zip(numbers), put_pair);
            }
        }
    }

    /// Applies the factors of one direction, and makes the a_0 of a real field real.
    fn scale(&mut self, kind: Kind, count: usize, direction: impl Fn(&Factors<T>) -> &[T; 2]) {
        let length = self.length;
        let factors = self.factors.iter().map(&direction);
        for numbers in self.numbers.chunks_exact_mut(length).take(count) {
            if kind == Kind::Complex {
                for ([upper, lower], position) in factors.clone().zip(length / 2..) {
                    numbers[position] = &numbers[position] * upper;
                    numbers[length - 1 - position] = &numbers[length - 1 - position] * lower;
                }
                continue;
            }
            for ([cosine, sine], number) in factors.clone().zip(&mut *numbers) {
                number.re *= cosine;
                number.im *= sine;
            }
            numbers[0].im.set_zero();
        }
    }
}

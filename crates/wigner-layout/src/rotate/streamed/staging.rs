//! Moving some blocks of a few vectors between the user's array and the complex numbers that are streamed.

use std::ops::Range;

use num_complex::Complex;
use num_traits::Zero;
use wigner_core::internal::{as_reals_mut, grow, prefetch_far};
use wigner_core::{Real, Result};

use crate::array::lineup::Offsets;
use crate::describe::layout::Kind;
use crate::rotate::moving::Job;
use crate::rotate::moving::factors::{Factors, list_factors};
use crate::rotate::moving::window::Window;

const PAGE_BYTES: usize = 4096;
/// With so few, the pages of a whole block stay cached until the next one.
const CACHED_PAGES: usize = 512;
/// A block that is spread over more pages shares its cache lines with its neighbours, as in healpy's
/// layout. This many are then moved together.
const NEIGHBOURS: usize = 8;
/// They are moved this many numbers at a time, whose pages stay within reach of the processor's nearest
/// table of them. It is also how far ahead the prefetch looks.
const NUMBERS_TOGETHER: usize = 16;

/// How many blocks of so many vectors are best moved together.
pub(super) fn blocks_together<T: Real>(job: &Job<T>, vectors: usize) -> usize {
    let largest = &job.layout.blocks[0];
    let reach = largest.place(0).abs_diff(largest.place(largest.j.dimension() / 2));
    let pages =
        (reach * job.geometry.entry.input * size_of::<T>() / PAGE_BYTES).min(largest.j.dimension() / 2);
    if 2 * pages * vectors > CACHED_PAGES { NEIGHBOURS } else { 1 }
}

/// One block's share of the lists in [`Staging`].
struct Staged {
    entries: Range<usize>,
    /// Where its first vector's numbers start, and how many each vector has.
    first: usize,
    length: usize,
    /// Empty if all are 1.
    factors: Range<usize>,
}

pub(super) struct Staging<T> {
    blocks: Vec<Staged>,
    entries: Vec<usize>,
    factors: Vec<Factors<T>>,
    numbers: Vec<Complex<T>>,
}

impl<T> Default for Staging<T> {
    fn default() -> Self {
        Self { blocks: Vec::new(), entries: Vec::new(), factors: Vec::new(), numbers: Vec::new() }
    }
}

impl<T: Real> Staging<T> {
    /// The states or real fields of one of the blocks, one after another.
    pub fn vectors_mut(&mut self, index: usize, count: usize) -> &mut [Complex<T>] {
        &mut self.numbers[self.blocks[index].first..][..count * self.blocks[index].length]
    }

    fn describe(&mut self, job: &Job<T>, blocks: Range<usize>, count: usize) -> Result<()> {
        let kind = job.layout.kind;
        self.blocks.clear();
        self.entries.clear();
        self.factors.clear();
        let mut first = 0;
        for block in blocks.map(|number| job.layout.block(number)) {
            let first_entry = self.entries.len();
            let first_factor = self.factors.len();
            block.list_entries(&mut self.entries);
            if job.layout.is_real() || block.scales.len() > 1 {
                list_factors(kind, block, &mut self.factors);
            }
            let length =
                if kind == Kind::Complex { block.j.dimension() } else { block.j.dimension() / 2 + 1 };
            let entries = first_entry..self.entries.len();
            let factors = first_factor..self.factors.len();
            self.blocks.push(Staged { entries, first, length, factors });
            first += count * length;
        }
        grow(&mut self.numbers, first, Complex::zero)
    }

    pub fn gather(&mut self, job: &Job<T>, blocks: Range<usize>, starts: &[Offsets]) -> Result<()> {
        self.describe(job, blocks, starts.len())?;
        let step = job.geometry.entry.input;
        let given = job.layout.length();
        for (vector, start) in starts.iter().enumerate() {
            let input = &job.input[start.input..];
            for_each_piece(&self.blocks, |block, piece, prefetched| {
                let entries = &self.entries[block.entries.clone()];
                let numbers = &mut self.numbers[block.first + vector * block.length..][piece.clone()];
                let upper = &entries[entries.len() - block.length..];
                upper[prefetched].iter().for_each(|entry| prefetch_far(input, entry * step));
                if job.layout.is_real() {
                    for (number, m) in numbers.iter_mut().zip(piece) {
                        let sine = entries[block.length - 1 - m];
                        *number = Complex::new(input[upper[m] * step].clone(), input[sine * step].clone());
                    }
                    return;
                }
                for (number, &entry) in numbers.iter_mut().zip(&entries[piece]) {
                    // A truncated a_lm lacks its highest orders.
                    let pair = (entry < given).then(|| &input[entry * step..][..2]);
                    *number = pair
                        .map_or_else(Complex::zero, |pair| Complex::new(pair[0].clone(), pair[1].clone()));
                }
            });
        }
        self.scale(job.layout.kind, starts.len(), |factors| &factors.inward);
        Ok(())
    }

    pub fn scatter(
        &mut self,
        job: &Job<T>,
        blocks: Range<usize>,
        starts: &[Offsets],
        window: &mut Window<T>,
    ) {
        self.scale(job.layout.kind, starts.len(), |factors| &factors.outward);
        if job.rotations.is_inverted(starts[0].member) {
            for (index, _) in blocks.enumerate().filter(|&(_, number)| job.layout.block(number).odd) {
                as_reals_mut(self.vectors_mut(index, starts.len())).iter_mut().for_each(|x| *x = -x.clone());
            }
        }
        // Adding zero leaves no negative zero.
        let put = |target: &mut [T], x: &T| target[0] = x.clone() + T::zero();
        let put_pair = |target: &mut [T], z: &Complex<T>| {
            put(&mut target[1..], &z.im);
            put(target, &z.re);
        };
        let mut out = window.open(job.geometry.entry.output);
        for (vector, start) in starts.iter().enumerate() {
            for_each_piece(&self.blocks, |block, piece, prefetched| {
                let entries = &self.entries[block.entries.clone()];
                let numbers = &self.numbers[block.first + vector * block.length..][piece.clone()];
                let upper = &entries[entries.len() - block.length..];
                out.scatter(start.output, upper[prefetched].iter().map(|&entry| (entry, ())), |line, ()| {
                    prefetch_far(line, 0)
                });
                let places = upper[piece.clone()].iter().copied();
                if job.layout.is_real() {
                    // The cosines go last, since m = 0 has no sine.
                    let sines = piece.map(|m| entries[block.length - 1 - m]);
                    out.scatter(start.output, sines.zip(numbers.iter().map(|z| &z.im)), put);
                    out.scatter(start.output, places.zip(numbers.iter().map(|z| &z.re)), put);
                } else {
                    out.scatter(start.output, places.zip(numbers), put_pair);
                }
            });
        }
    }

    /// Applies the factors of one direction, and makes the a_0 of a real field real.
    fn scale(&mut self, kind: Kind, count: usize, direction: impl Fn(&Factors<T>) -> &[T; 2]) {
        for block in &self.blocks {
            let factors = self.factors[block.factors.clone()].iter().map(&direction);
            for numbers in self.numbers[block.first..].chunks_exact_mut(block.length).take(count) {
                if kind == Kind::Complex {
                    for ([upper, lower], position) in factors.clone().zip(block.length / 2..) {
                        numbers[position] = &numbers[position] * upper;
                        numbers[block.length - 1 - position] = &numbers[block.length - 1 - position] * lower;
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
}

/// Gives `visit` each block with some of its numbers, and with those that it should prefetch.
#[inline(always)]
fn for_each_piece(blocks: &[Staged], mut visit: impl FnMut(&Staged, Range<usize>, Range<usize>)) {
    let longest = blocks.iter().map(|block| block.length).max().unwrap_or(0);
    let together = if blocks.len() > 1 { NUMBERS_TOGETHER } else { longest };
    for first in (0..longest).step_by(together) {
        for (index, block) in blocks.iter().enumerate().filter(|(_, block)| first < block.length) {
            let end = block.length.min(first + together);
            // Every fourth block and the last reach all the cache lines that the neighbours share.
            let prefetches = index % 4 == 0 || index + 1 == blocks.len();
            visit(block, first..end, end..if prefetches { block.length.min(end + together) } else { end });
        }
    }
}

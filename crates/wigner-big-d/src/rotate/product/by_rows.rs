//! Short rows of low degree, multiplied where they stand: the same product with its sides exchanged.
//!
//! The data are now the matrix, and the folded rotation is the lines, so the lanes run along a row. The rotation
//! is block diagonal, and each *section* of one or two registers takes only the reals that it depends on.

use std::ops::Range;

use num_traits::Zero;
use wigner_core::internal::{CACHE_LINE, Floats, Token, prefetch_far};
use wigner_core::{Real, Result};

use super::degrees::Batch;
use super::multiply::{Lines, Rows, Start, tallest};
use crate::rotate::array::Job;
use crate::rotate::array::checks::is_screened;
use crate::rotate::array::panel::Aligned;

/// The most registers in a row.
pub(crate) const LONGEST_ROW: usize = 64;
/// A multiple of every [`tallest`]. So many rows are checked for NaN at a time.
const ROWS_TOGETHER: usize = 60;
const PREFETCH_BYTES: usize = 4 << 10;

struct Section {
    reals: Range<usize>,
    /// The reals of the row that it depends on. For each it has a line of `lines`, from `first` on.
    support: Range<usize>,
    first: usize,
}

pub(crate) struct ByRows<T> {
    /// The reals in a row. Short rows of the array are joined, to fill the registers.
    width: usize,
    sections: Vec<Section>,
    lines: Aligned<T>,
    /// For each real of one row of the array: its block and its line there, and the reals that it depends on.
    owners: Vec<Option<(usize, usize)>>,
    supports: Vec<Range<usize>>,
    counting: Vec<usize>,
    /// The last rows, padded to a whole patch, and their result.
    spare: Aligned<T>,
}

impl<T> Default for ByRows<T> {
    fn default() -> Self {
        let (sections, lines, owners, supports, counting, spare) = Default::default();
        Self { width: 0, sections, lines, owners, supports, counting, spare }
    }
}

impl<T: Real> ByRows<T> {
    /// Cuts the job's rows into sections.
    pub fn prepare<F: Floats>(&mut self, job: &Job<T>) -> Result<()> {
        let register = F::LANES;
        self.find_owners(job);
        let row = self.owners.len();
        self.width = row;
        while self.width < 2 * register || self.width < 4 * register && !self.width.is_multiple_of(register) {
            self.width += row;
        }
        let support = |reals: Range<usize>| {
            let each = reals.map(|real| (real - real % row, &self.supports[real % row]));
            let ranges = each.map(|(start, own)| start + own.start..start + own.end);
            ranges.reduce(|a, b| a.start.min(b.start)..a.end.max(b.end)).unwrap_or_default()
        };
        // The last section steps back, to end with the row.
        let registers = |from: usize, count: usize| {
            let start = from.min(self.width - count * register);
            start..start + count * register
        };
        self.sections.clear();
        let mut done = 0;
        let mut first = 0;
        while done < self.width {
            let apart = support(registers(done, 1)).len() + support(registers(done + register, 1)).len();
            let is_pair = done + register < self.width && 3 * support(registers(done, 2)).len() <= 2 * apart;
            let reals = registers(done, 1 + usize::from(is_pair));
            let section = Section { support: support(reals.clone()), reals, first };
            done = section.reals.end;
            first += section.reals.len() * section.support.len();
            self.sections.push(section);
        }
        self.counting.extend(self.counting.len()..self.width);
        self.spare.make_room(2 * tallest::<F>() * self.width)?;
        self.lines.make_room(first)
    }

    fn find_owners(&mut self, job: &Job<T>) {
        let line = job.geometry.entry.output;
        let parts = job.layout.kind.parts();
        self.owners.clear();
        self.owners.resize(job.layout.length() * line, None);
        self.supports.clear();
        self.supports.extend((0..self.owners.len()).map(|real| real..real));
        for number in 0..job.layout.blocks.len() {
            let block = job.layout.block(number);
            let span = block.span();
            for position in 0..block.j.dimension() {
                for within in 0..line {
                    let real = block.place(position) * line + within;
                    let vector = within - within % parts;
                    self.owners[real] = Some((number, position * parts + within % parts));
                    self.supports[real] = span.start * line + vector..(span.end - 1) * line + vector + parts;
                }
            }
        }
    }

    /// Takes the batch's folded matrices.
    pub fn set(&mut self, job: &Job<T>, batch: &Batch<T>) {
        let row = self.owners.len();
        let line = job.geometry.entry.output;
        let parts = job.layout.kind.parts();
        for section in &self.sections {
            let lines =
                &mut self.lines.get_mut()[section.first..][..section.reals.len() * section.support.len()];
            lines.iter_mut().for_each(Zero::set_zero);
            for (lane, real) in section.reals.clone().enumerate() {
                let Some((number, own)) = self.owners[real % row] else { continue };
                let block = job.layout.block(number);
                let degree = batch.degree_of(number);
                let vector = real - real % row + real % line - real % parts;
                let weights = degree.folded.get()[own * degree.folded_stride..].chunks_exact(parts);
                for (position, weights) in weights.take(block.j.dimension()).enumerate() {
                    let input = vector + block.place(position) * line - section.support.start;
                    for (part, weight) in weights.iter().enumerate() {
                        lines[(input + part) * section.reals.len() + lane].clone_from(weight);
                    }
                }
            }
        }
    }

    /// Says whether all of `input` is finite, and far from overflow.
    pub fn multiply<F: Floats<Real = T>>(
        &mut self,
        token: F::Token,
        job: &Job<T>,
        input: &[T],
        out: &mut [T],
    ) -> Result<bool> {
        let size = ROWS_TOGETHER * self.width;
        let mut is_clean = true;
        let patch = tallest::<F>() * self.width;
        let whole = input.len() - input.len() % patch;
        for (input, out) in input[..whole].chunks(size).zip(out[..whole].chunks_mut(size)) {
            job.settings.check_interrupt()?;
            is_clean &= self.some_rows::<F>(token, input, out);
        }
        if whole < input.len() {
            let mut spare = std::mem::take(&mut self.spare);
            let rest = input.len() - whole;
            let (padded, result) = spare.get_mut()[..2 * patch].split_at_mut(patch);
            padded[..rest].clone_from_slice(&input[whole..]);
            padded[rest..].iter_mut().for_each(Zero::set_zero);
            is_clean &= self.some_rows::<F>(token, padded, result);
            out[whole..].clone_from_slice(&result[..rest]);
            self.spare = spare;
        }
        Ok(is_clean)
    }

    fn some_rows<F: Floats<Real = T>>(&self, token: F::Token, input: &[T], out: &mut [T]) -> bool {
        token.run(
            #[inline(always)]
            || {
                if const { tallest::<F>() == 6 } {
                    self.patches::<F, 6, false>(token, input, out);
                } else {
                    self.patches::<F, 5, false>(token, input, out);
                }
                // Zero times NaN would reach other degrees and vectors, so such rows are done again with care.
                let is_clean = is_screened::<F>(token, input);
                if !is_clean {
                    self.patches::<F, 1, true>(token, input, out);
                }
                is_clean
            },
        )
    }

    #[inline(always)]
    fn patches<F: Floats<Real = T>, const ROWS: usize, const CAREFUL: bool>(
        &self,
        token: F::Token,
        input: &[T],
        out: &mut [T],
    ) {
        let width = self.width;
        let ahead = PREFETCH_BYTES / size_of::<T>();
        for (input, out) in input.chunks_exact(ROWS * width).zip(out.chunks_exact_mut(ROWS * width)) {
            for place in (ahead..ahead + input.len()).step_by(CACHE_LINE / size_of::<T>()) {
                prefetch_far(input, place);
                prefetch_far(out, place);
            }
            for Section { reals, support, first } in &self.sections {
                let mut rest = &mut *out;
                let mut rows = Rows::<F, ROWS, CAREFUL> {
                    token,
                    weights: std::array::from_fn(
                        #[inline(always)]
                        |row| &input[row * width..][..width][support.clone()],
                    ),
                    source: &Lines {
                        reals: &self.lines.get()[*first..],
                        places: &self.counting[..support.len()],
                        step: reals.len(),
                    },
                    targets: std::array::from_fn(
                        #[inline(always)]
                        |_| rest.split_off_mut(..width).expect("the rows are whole"),
                    ),
                    start: Start::Zero,
                    has_pairs: false,
                    ahead: None,
                };
                if reals.len() > F::LANES {
                    rows.patch::<2>(0, reals.start)
                } else {
                    rows.patch::<1>(0, reals.start)
                }
            }
        }
    }
}

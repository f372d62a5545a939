//! Short rows of low degree, multiplied where they stand: the product with its sides exchanged.
//!
//! The data are now the matrix, and the dense rotation is the lines, so the lanes run along a row. The rotation
//! is block diagonal, and each *section* of one or two registers takes only the reals that it depends on.

use std::ops::Range;

use num_traits::Zero;
use wigner_core::internal::{Floats, Token};
use wigner_core::{Real, Result, with_simd};

use super::degrees::Batch;
use super::section::{Section, SectionPass};
use crate::array::aligned::Aligned;
use crate::array::multiply::tallest;
use crate::rotate::packing::Job;
use crate::rotate::packing::checks::is_checked;

/// The most registers in a row.
pub(crate) const LONGEST_ROW: usize = 64;
/// About so many bytes of rows stay in the first level of cache while each section passes them.
const BYTES_TOGETHER: usize = 4 << 10;

pub(crate) struct ByRows<T> {
    /// The reals in a row. Short rows of the array are joined, to fill a register.
    width: usize,
    sections: Vec<Section>,
    lines: Aligned<T>,
    /// For each real of one row of the array: its block and its line there, and the reals that it depends on.
    owners: Vec<Option<(usize, usize)>>,
    supports: Vec<Range<usize>>,
    /// The last rows, padded to a whole patch, and their result.
    spare: Aligned<T>,
}

impl<T> Default for ByRows<T> {
    fn default() -> Self {
        let (sections, lines, owners, supports, spare) = Default::default();
        Self { width: 0, sections, lines, owners, supports, spare }
    }
}

impl<T: Real> ByRows<T> {
    /// Cuts the job's rows into sections.
    pub fn prepare<F: Floats>(&mut self, job: &Job<T>) -> Result<()> {
        self.find_owners(job);
        let size = self.cut_into_sections(F::LANES.next_multiple_of(self.owners.len()), F::LANES);
        self.spare.make_room(2 * tallest::<F>() * self.width)?;
        self.lines.make_room(size)
    }

    /// For rows of `width` reals. Returns the size of their lines.
    fn cut_into_sections(&mut self, width: usize, register: usize) -> usize {
        let row = self.owners.len();
        let support = |reals: Range<usize>| {
            let each = reals.map(|real| (real - real % row, &self.supports[real % row]));
            let ranges = each.map(|(start, own)| start + own.start..start + own.end);
            ranges.reduce(|a, b| a.start.min(b.start)..a.end.max(b.end)).unwrap_or_default()
        };
        // The last section overlaps the one before, to end with the row.
        let registers = |from: usize, count: usize| {
            let start = from.min(width - count * register);
            start..start + count * register
        };
        self.width = width;
        self.sections.clear();
        let mut done = 0;
        let mut first = 0;
        while done < width {
            let apart = support(registers(done, 1)).len() + support(registers(done + register, 1)).len();
            let has_room = done + register < width && 2 * register <= width;
            let is_pair = has_room && 3 * support(registers(done, 2)).len() <= 2 * apart;
            let reals = registers(done, 1 + usize::from(is_pair));
            let section = Section { support: support(reals.clone()), reals, first };
            done = section.reals.end;
            first += section.reals.len() * section.support.len();
            self.sections.push(section);
        }
        first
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

    /// Copies the batch's dense matrices into the lines of each section.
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
                let weights = degree.dense.get()[own * degree.dense_stride..].chunks_exact(parts);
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
        let mut is_clean = true;
        let patch = tallest::<F>() * self.width;
        let size = (BYTES_TOGETHER / size_of::<T>()).next_multiple_of(patch);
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
        with_simd!(token, || {
            // Each section prefetches its share of the next rows.
            let share = (tallest::<F>() * self.width).div_ceil(self.sections.len());
            for (number, section) in self.sections.iter().enumerate() {
                let first = input.len() + number * share;
                let pass = self.pass::<F>(token, section, first..first + share);
                match section.reals.len() > F::LANES {
                    true if const { tallest::<F>() == 6 } => pass.run::<6, 2, false>(input, out),
                    false if const { tallest::<F>() == 6 } => pass.run::<6, 1, false>(input, out),
                    true => pass.run::<5, 2, false>(input, out),
                    false => pass.run::<5, 1, false>(input, out),
                }
            }
            // Zero times NaN would spread to other degrees and vectors, so such rows are done again without the zeros.
            let is_clean = is_checked::<F>(token, input);
            if !is_clean {
                for section in &self.sections {
                    let pass = self.pass::<F>(token, section, 0..0);
                    if section.reals.len() > F::LANES {
                        pass.run::<1, 2, true>(input, out)
                    } else {
                        pass.run::<1, 1, true>(input, out)
                    }
                }
            }
            is_clean
        })
    }

    #[inline(always)]
    fn pass<'a, F: Floats<Real = T>>(
        &'a self,
        token: F::Token,
        section: &'a Section,
        ahead: Range<usize>,
    ) -> SectionPass<'a, F> {
        SectionPass { token, section, lines: &self.lines.get()[section.first..], width: self.width, ahead }
    }
}

//! The dense product with the lanes across many interleaved vectors, whose entries make lines.
#![allow(clippy::needless_range_loop, reason = "loops of a fixed length keep the arrays in registers")]

use std::ops::Range;

use num_traits::Zero;
use wigner_core::internal::{Floats, Token};

use super::array::window::Open;
use super::lookahead::Lookahead;
use super::slots::Job;

/// Above this side, half as many operations in f64 lanes are quicker.
pub(super) const LARGEST_DIMENSION: usize = 49;

/// Lines of the result that are summed together.
const LINES: usize = 3;
/// A degree is done for this many bytes of its lines at a time, which stay in the first level of cache.
const STRETCH_BYTES: usize = 1024;
const MAX_LANES: usize = 16;

/// The entries of one degree's matrix, which is packed in groups of rows, each by columns.
pub(super) fn line_size(dimension: usize) -> usize {
    dimension * dimension.next_multiple_of(LINES)
}

#[inline(always)]
pub(super) fn line_place(dimension: usize, row: usize, column: usize) -> usize {
    (row / LINES * dimension + column) * LINES + row % LINES
}

pub(super) struct ByLines<F: Floats> {
    pub token: F::Token,
    /// From one entry of the matrix to the next.
    pub stride: usize,
}

impl<F: Floats> ByLines<F> {
    pub fn multiply(
        &self,
        job: &Job<F::Real>,
        entries: &[F::Real],
        vectors: Range<usize>,
        out: &mut Open<F::Real>,
    ) {
        let (line, stretch) = (job.geometry.entry.output, STRETCH_BYTES / size_of::<F::Real>());
        let mut starts = [0; LARGEST_DIMENSION];
        for run in job.geometry.runs(vectors) {
            let (mut entries, mut lookahead) = (entries, Lookahead::default());
            if line <= stretch {
                let (first, length) = (run.start.output, job.layout.length());
                lookahead = Lookahead::new(
                    &job.input[first..],
                    out.from(first),
                    length * line,
                    length.div_ceil(LINES),
                );
            }
            for block in &job.layout.blocks {
                let starts = &mut starts[..block.j.dimension()];
                starts
                    .iter_mut()
                    .enumerate()
                    .for_each(|(position, start)| *start = run.start.output + block.place(position) * line);
                if run.length < F::LANES {
                    self.short_lines(job.input, entries, starts, run.length, out);
                }
                let mut first = 0;
                while first < run.length && run.length >= F::LANES {
                    let stretch = first.min(run.length - F::LANES)..run.length.min(first + stretch);
                    first = stretch.end;
                    self.lines(job.input, entries, starts, stretch, out, &mut lookahead);
                }
                entries = entries.get(line_size(starts.len()) * self.stride..).unwrap_or_default();
            }
        }
    }

    /// Lines shorter than a register, by way of a copy.
    #[inline(never)]
    fn short_lines(
        &self,
        input: &[F::Real],
        entries: &[F::Real],
        starts: &[usize],
        length: usize,
        out: &mut Open<F::Real>,
    ) {
        let [mut padded, mut result] = [[F::Real::zero(); LARGEST_DIMENSION * MAX_LANES]; 2];
        let places: [usize; LARGEST_DIMENSION] = std::array::from_fn(|position| position * MAX_LANES);
        for (&start, &place) in starts.iter().zip(&places) {
            padded[place..][..length].copy_from_slice(&input[start..][..length]);
        }
        let mut copy = Open::Part { start: 0, reals: &mut result };
        self.lines(
            &padded,
            entries,
            &places[..starts.len()],
            0..F::LANES,
            &mut copy,
            &mut Lookahead::default(),
        );
        drop(copy);
        for (&start, &place) in starts.iter().zip(&places) {
            out.from(start)[..length].copy_from_slice(&result[place..][..length]);
        }
    }

    /// One degree, on a stretch of its lines that fills at least a register.
    #[inline(always)]
    fn lines(
        &self,
        input: &[F::Real],
        entries: &[F::Real],
        starts: &[usize],
        stretch: Range<usize>,
        out: &mut Open<F::Real>,
        lookahead: &mut Lookahead,
    ) {
        self.token.run(
            #[inline(always)]
            || {
                for (group, targets) in starts.chunks(LINES).enumerate() {
                    let (weights, lines, mut first) = (
                        &entries[group * starts.len() * LINES * self.stride..],
                        [starts, targets],
                        stretch.start,
                    );
                    lookahead.advance();
                    while first < stretch.end {
                        first += match (stretch.end - first) / F::LANES {
                            4.. => self.tile::<4>(input, weights, lines, first, out),
                            2.. => self.tile::<2>(input, weights, lines, first, out),
                            _ => {
                                self.tile::<1>(input, weights, lines, first.min(stretch.end - F::LANES), out)
                            }
                        };
                    }
                }
            },
        );
    }

    /// `WIDTH` registers of a group of lines. Returns their length.
    #[inline(always)]
    fn tile<const WIDTH: usize>(
        &self,
        input: &[F::Real],
        weights: &[F::Real],
        [starts, targets]: [&[usize]; 2],
        first: usize,
        out: &mut Open<F::Real>,
    ) -> usize {
        let (token, stride) = (self.token, self.stride);
        let mut sums = [[F::splat(token, Zero::zero()); WIDTH]; LINES];
        for (index, &start) in starts.iter().enumerate() {
            let (source, weights) =
                (&input[start + first..][..WIDTH * F::LANES], &weights[index * LINES * stride..]);
            for line in (0..LINES).rev() {
                let weight = F::splat(token, weights[line * stride]);
                for column in 0..WIDTH {
                    sums[line][column] =
                        F::read(token, &source[column * F::LANES..]).fma(weight, sums[line][column]);
                }
            }
        }
        for line in 0..LINES {
            if let Some(&start) = targets.get(line) {
                let target = &mut out.from(start + first)[..WIDTH * F::LANES];
                for column in 0..WIDTH {
                    sums[line][column].write(&mut target[column * F::LANES..]);
                }
            }
        }
        WIDTH * F::LANES
    }
}

//! A stored real matrix times f32 or f64 data, where they stand and in their own precision.
//!
//! At low degree this costs little more than a copy. The matrix is block diagonal, and the product
//! skips the zeros: all of them by lines, and by rows all that a register does not straddle.

use std::any::Any;
use std::ops::Range;

use num_traits::Zero;
use wigner_core::internal::{Floats, NativeFloats, Token, Tokens};
use wigner_core::{Real, with_token};

use super::dense_matrix::{DenseMatrix, Form, LINES, ROWS, Tile};
use super::slots::Job;
use super::window::Open;

/// A result that is still finite after this factor came from input with the headroom that it needs.
const SCREEN: f64 = (1_u64 << 40) as f64;

/// Registers of a line that are summed together.
const COLUMNS: usize = 4;
/// A degree is done for this many bytes of its lines at a time, which stay in the first level of cache.
const STRETCH_BYTES: usize = 1024;
const MAX_LANES: usize = 16;
const MAX_DIMENSION: usize = 64;

pub(super) trait DenseEngine<T: Real>: Send + Sync {
    fn lanes(&self) -> usize;
    /// Says whether it found all results finite and far from overflow.
    fn multiply(
        &self,
        job: &Job<T>,
        form: Form,
        matrix: &mut DenseMatrix<T>,
        vectors: Range<usize>,
        out: &mut Open<T>,
    ) -> bool;
}

pub(super) type AnyDense<T> = dyn DenseEngine<T>;

/// The engine, if `T` has registers of its own.
pub(super) fn dense_engine<T: Real>(tokens: Tokens) -> Option<Box<AnyDense<T>>> {
    type Constructor<T> = fn(Tokens) -> Option<Box<AnyDense<T>>>;
    #[inline(never)]
    fn singles(tokens: Tokens) -> Option<Box<AnyDense<f32>>> {
        fn on<K: NativeFloats + Token>(token: K) -> Box<AnyDense<f32>> {
            Box::new(Dense::<K::Singles>(token))
        }
        with_token!(tokens, |token| Some(on(token)), baseline | () | None)
    }
    #[inline(never)]
    fn doubles(tokens: Tokens) -> Option<Box<AnyDense<f64>>> {
        fn on<K: NativeFloats + Token>(token: K) -> Box<AnyDense<f64>> {
            Box::new(Dense::<K::Doubles>(token))
        }
        with_token!(tokens, |token| Some(on(token)), baseline | () | None)
    }
    let constructors: [&dyn Any; 2] = [&(singles as Constructor<f32>), &(doubles as Constructor<f64>)];
    constructors.iter().find_map(|any| any.downcast_ref::<Constructor<T>>())?(tokens)
}

struct Dense<F: Floats>(F::Token);

impl<F: Floats> DenseEngine<F::Real> for Dense<F> {
    fn lanes(&self) -> usize {
        F::LANES
    }

    fn multiply(
        &self,
        job: &Job<F::Real>,
        form: Form,
        matrix: &mut DenseMatrix<F::Real>,
        vectors: Range<usize>,
        out: &mut Open<F::Real>,
    ) -> bool {
        let DenseMatrix { entries, start, tiles, width, spare, .. } = matrix;
        let entries = &entries[*start..];
        if form == Form::Lines {
            self.by_lines(job, entries, vectors, out);
            return false;
        }
        let first = job.geometry.locate(vectors.start).output;
        let length = vectors.len() * job.layout.length() * job.layout.kind.parts();
        let (input, out) = (&job.input[first..][..length], &mut out.from(first)[..length]);
        let (group, whole) = (ROWS * *width, length - length % (ROWS * *width));
        let mut clean = self.by_rows(tiles, entries, group, &input[..whole], &mut out[..whole]);
        if whole < length {
            let (padded, result) = spare[..2 * group].split_at_mut(group);
            padded.fill(Zero::zero());
            padded[..length - whole].copy_from_slice(&input[whole..]);
            clean &= self.by_rows(tiles, entries, group, padded, result);
            out[whole..].copy_from_slice(&result[..length - whole]);
        }
        clean
    }
}

impl<F: Floats> Dense<F> {
    fn by_rows(
        &self,
        tiles: &[Tile],
        entries: &[F::Real],
        group: usize,
        input: &[F::Real],
        out: &mut [F::Real],
    ) -> bool {
        self.0.run(
            #[inline(always)]
            || {
                let mut clean = true;
                for (input, out) in input.chunks_exact(group).zip(out.chunks_exact_mut(group)) {
                    // Zero times NaN would reach other degrees and rows, so such rows are done again with care.
                    if !self.group_of_rows::<false>(tiles, entries, input, out) {
                        self.group_of_rows::<true>(tiles, entries, input, out);
                        clean = false;
                    }
                }
                clean
            },
        )
    }

    #[inline(always)]
    fn group_of_rows<const CAREFUL: bool>(
        &self,
        tiles: &[Tile],
        mut entries: &[F::Real],
        input: &[F::Real],
        out: &mut [F::Real],
    ) -> bool {
        let (token, width) = (self.0, input.len() / ROWS);
        let (zero, factor) = (F::splat(token, Zero::zero()), F::splat(token, Real::from_f64(SCREEN)));
        let mut screen = zero;
        for tile in tiles {
            let (length, own) = (tile.support.len(), entries);
            entries = &entries[length * F::LANES..];
            let mut rows = [&input[..length]; ROWS];
            for (index, row) in rows.iter_mut().enumerate() {
                *row = &input[index * width + tile.support.start..][..length];
            }
            let mut sums = [zero; ROWS];
            for (column, weights) in (0..length).zip(own.chunks_exact(F::LANES)) {
                let weights = F::read(token, weights);
                for row in 0..ROWS {
                    let x = F::splat(token, rows[row][column]);
                    sums[row] = if CAREFUL { x.where_non_zero(weights) } else { x }.fma(weights, sums[row]);
                }
            }
            for (row, sum) in sums.into_iter().enumerate() {
                sum.write(&mut out[row * width + tile.first..]);
                screen = sum.fma(factor, screen);
            }
        }
        screen.all_finite()
    }

    fn by_lines(
        &self,
        job: &Job<F::Real>,
        entries: &[F::Real],
        vectors: Range<usize>,
        out: &mut Open<F::Real>,
    ) {
        let (line, stretch) = (job.geometry.entry.output, STRETCH_BYTES / size_of::<F::Real>());
        for run in job.geometry.runs(vectors) {
            let mut entries = entries;
            for block in &job.layout.blocks {
                let dimension = block.j.dimension();
                let Some(own) = entries.split_off(..dimension * dimension.next_multiple_of(LINES)) else {
                    return;
                };
                let mut starts = [0; MAX_DIMENSION];
                let starts = &mut starts[..dimension];
                starts
                    .iter_mut()
                    .enumerate()
                    .for_each(|(position, start)| *start = run.start.output + block.place(position) * line);
                if run.length < F::LANES {
                    self.short_lines(job.input, own, starts, run.length, out);
                    continue;
                }
                for first in (0..run.length).step_by(stretch) {
                    self.lines(
                        job.input,
                        own,
                        starts,
                        first.min(run.length - F::LANES)..run.length.min(first + stretch),
                        out,
                    );
                }
            }
        }
    }

    /// Lines shorter than a register, by way of a copy.
    fn short_lines(
        &self,
        input: &[F::Real],
        entries: &[F::Real],
        starts: &[usize],
        length: usize,
        out: &mut Open<F::Real>,
    ) {
        let [mut padded, mut result] = [[F::Real::zero(); MAX_DIMENSION * MAX_LANES]; 2];
        let places: [usize; MAX_DIMENSION] = std::array::from_fn(|position| position * MAX_LANES);
        for (&start, &place) in starts.iter().zip(&places) {
            padded[place..][..length].copy_from_slice(&input[start..][..length]);
        }
        self.lines(
            &padded,
            entries,
            &places[..starts.len()],
            0..F::LANES,
            &mut Open::Part { start: 0, reals: &mut result },
        );
        for (&start, &place) in starts.iter().zip(&places) {
            out.from(start)[..length].copy_from_slice(&result[place..][..length]);
        }
    }

    /// One degree, on a stretch of its lines that fills at least a register.
    fn lines(
        &self,
        input: &[F::Real],
        entries: &[F::Real],
        starts: &[usize],
        stretch: Range<usize>,
        out: &mut Open<F::Real>,
    ) {
        self.0.run(
            #[inline(always)]
            || {
                for (targets, weights) in starts.chunks(LINES).zip(entries.chunks_exact(starts.len() * LINES))
                {
                    let mut first = stretch.start;
                    while first + COLUMNS * F::LANES <= stretch.end {
                        self.tile::<COLUMNS>(input, weights, [starts, targets], first, out);
                        first += COLUMNS * F::LANES;
                    }
                    while first < stretch.end {
                        self.tile::<1>(
                            input,
                            weights,
                            [starts, targets],
                            first.min(stretch.end - F::LANES),
                            out,
                        );
                        first += F::LANES;
                    }
                }
            },
        );
    }

    #[inline(always)]
    fn tile<const WIDTH: usize>(
        &self,
        input: &[F::Real],
        weights: &[F::Real],
        [starts, targets]: [&[usize]; 2],
        first: usize,
        out: &mut Open<F::Real>,
    ) {
        let token = self.0;
        let mut sums = [[F::splat(token, Zero::zero()); WIDTH]; LINES];
        for (&start, weights) in starts.iter().zip(weights.as_chunks::<LINES>().0) {
            let source = &input[start + first..][..WIDTH * F::LANES];
            for column in 0..WIDTH {
                let x = F::read(token, &source[column * F::LANES..]);
                for (sums, &weight) in sums.iter_mut().zip(weights) {
                    sums[column] = x.fma(F::splat(token, weight), sums[column]);
                }
            }
        }
        for (index, sums) in sums.into_iter().enumerate() {
            let Some(&start) = targets.get(index) else { break };
            let target = &mut out.from(start + first)[..WIDTH * F::LANES];
            for (column, sum) in sums.into_iter().enumerate() {
                sum.write(&mut target[column * F::LANES..]);
            }
        }
    }
}

//! Low degrees: the whole rotation, with its signs and scales, as one dense real matrix over a block's lines.
//!
//! The matrix is found by taking unit vectors through the factors, so nothing is described twice.

use std::ops::Range;

use num_traits::{One, Zero};
use wigner_core::internal::{Backend, Floats};
use wigner_core::{Real, Result};

use super::Products;
use super::degrees::Degree;
use super::factored::Middle;
use super::phases::PhaseSource;
use crate::array::aligned::line_stride;
use crate::array::cuts::cut_at_multiples;
use crate::array::multiply::{Lines, Product, Start, Target};
use crate::rotate::packing::Job;
use crate::rotate::packing::panel::BlockLines;
use crate::rotate::packing::window::{Open, Window};

/// A block's lines are multiplied in place in chunks of this size, which stay in the first level of cache.
const CHUNK_BYTES: usize = 16 << 10;

/// A smaller array is likely to be in the second level of cache, and is not prefetched.
const CACHED_BYTES: usize = 256 << 10;

/// Of many rotations, this many have their matrices found at a time.
pub(crate) fn rotations_together<B: Backend>() -> usize {
    2 * B::LANES
}

impl<T: Real> Products<T> {
    /// Finds each degree's matrices for the first `count` rotations of the phase table.
    pub fn make_dense<F: Floats<Real = T>>(
        &mut self,
        token: F::Token,
        job: &Job<T>,
        count: usize,
        middle: Middle<F>,
    ) -> Result<()> {
        for degree in self.batch.degrees_mut() {
            // Lane i of a rotation is unit vector i, so the lines that come out are the rows of its matrix.
            let side = job.layout.kind.reals(job.layout.block(degree.block).j);
            let registers = side.div_ceil(F::LANES);
            let lanes = count * registers * F::LANES;
            let stride = line_stride::<T>(lanes);
            if degree.units_of != Some([side, count]) {
                degree.units.make_room(side * stride)?;
                for (unit, line) in degree.units.get_mut().chunks_exact_mut(stride).take(side).enumerate() {
                    line.iter_mut().for_each(Zero::set_zero);
                    line[unit..lanes].iter_mut().step_by(registers * F::LANES).for_each(One::set_one);
                }
                degree.units_of = Some([side, count]);
            }
            self.phases.sources.clear();
            (0..count).for_each(|index| {
                self.phases.sources.extend((0..registers).map(|_| PhaseSource::Shared(index)))
            });

            let mut dense = std::mem::take(&mut degree.dense);
            dense.make_room(side * stride)?;
            let lines = BlockLines { source: degree.units.get(), target: dense.get_mut(), stride, lanes };
            self.factored.rotate::<F>(token, job, degree, &self.phases, middle, lines);
            degree.dense = dense;
            degree.dense_stride = stride;
        }
        Ok(())
    }

    /// Rotates `vectors` by the matrices that [`make_dense`](Self::make_dense) found for the rotation `index`.
    pub fn multiply_dense<F: Floats<Real = T>>(
        &mut self,
        token: F::Token,
        job: &Job<T>,
        index: usize,
        vectors: Range<usize>,
        window: &mut Window<T>,
    ) -> Result<()> {
        if job.recipe.in_place {
            self.panels.is_clean = false;
            return self.multiply_in_place::<F>(token, job, index, vectors, window);
        }
        let Self { batch, panels, factored, .. } = self;
        panels.rotate_all::<F>(token, job, vectors, window, &mut |number, lines| {
            let degree = batch.degree_of(number);
            let places = &factored.counting[..job.layout.kind.reals(job.layout.block(number).j)];
            let source = Lines { reals: lines.source, places, step: lines.stride };
            let target = Lines { reals: lines.target, places, step: lines.stride };
            let matrix = matrix::<F>(degree, places.len(), index);
            Product::new(matrix, degree.dense_stride, source, target, lines.lanes).run::<F>(token);
        })
    }

    fn multiply_in_place<F: Floats<Real = T>>(
        &self,
        token: F::Token,
        job: &Job<T>,
        index: usize,
        vectors: Range<usize>,
        window: &mut Window<T>,
    ) -> Result<()> {
        let packing = &self.panels.packing;
        let step = job.geometry.entry;
        let parts = job.layout.kind.parts();
        let longest =
            (CHUNK_BYTES / size_of::<T>().max(1) * parts / packing.lines).next_multiple_of(2 * F::LANES);
        // Prefetch the next chunk of a long line, or else what follows in memory.
        let ahead = if step.output > longest {
            longest
        } else {
            (CHUNK_BYTES / size_of::<T>().max(1)).max(packing.lines / parts * step.output)
        };
        let ahead = (size_of_val(job.input) > CACHED_BYTES).then_some(ahead);
        let mut out = window.open(step.output);
        for run in job.geometry.runs(vectors) {
            let length = run.length * parts;
            // Without transposing, each segment is one block.
            for segment in &packing.segments {
                let degree = self.batch.degree_of(segment.blocks.start);
                let places = &packing.entries[segment.entries.clone()];
                for chunk in cut_at_multiples(0..length, longest) {
                    job.settings.check_interrupt()?;
                    let first = chunk.start.min(length - F::LANES);
                    let target = match &mut out {
                        Open::Pieces { start, lines } => {
                            Target::Pieces { pieces: lines, places, first: run.start.output + first - *start }
                        }
                        whole => Target::Lines(Lines {
                            reals: whole.line(run.start.output + first, 0),
                            places,
                            step: step.output,
                        }),
                    };
                    let product = Product {
                        matrix: matrix::<F>(degree, places.len() * parts, index),
                        // For complex lines the rows of the real parts are enough, since they determine the others.
                        stride: parts * degree.dense_stride,
                        source: Lines {
                            reals: &job.input[run.start.input + first..],
                            places,
                            step: step.input,
                        },
                        target,
                        lanes: chunk.end - first,
                        start: Start::Zero,
                        has_pairs: parts == 2,
                        ahead,
                    };
                    product.run::<F>(token);
                }
            }
        }
        Ok(())
    }
}

#[inline]
fn matrix<F: Floats>(degree: &Degree<F::Real>, side: usize, index: usize) -> &[F::Real] {
    &degree.dense.get()[index * side.next_multiple_of(F::LANES)..]
}

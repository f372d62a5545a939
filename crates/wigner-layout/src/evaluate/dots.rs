//! Values where each vector meets too few directions for a product: a sum for each, several side by side.

use std::array::from_fn;

use wigner_core::Real;

use crate::array::broadcast::Offsets;
use crate::describe::rules::Sum;

/// So many sums run side by side, in registers. The stride of every table is a multiple.
const TOGETHER: usize = 8;

/// A real of a vector, times a factor and a line of the table.
pub(super) struct Term<T> {
    offset: usize,
    factor: T,
    line_start: usize,
}

/// From the coefficient of each line of a table with this `stride`.
pub(super) fn list_terms<T: Real>(sums: &[Sum<T>], stride: usize, terms: &mut Vec<Term<T>>) {
    terms.clear();
    for (line, sum) in sums.iter().enumerate() {
        for (&offset, factor) in sum.offsets.iter().zip(&sum.factors).take(sum.count) {
            terms.push(Term { offset, factor: factor.clone(), line_start: line * stride });
        }
    }
}

/// One part of the values of some vectors, at each lane of a tile.
pub(super) struct Dots<'a, T> {
    pub data: &'a [T],
    /// The reals in an element of the data.
    pub parts: usize,
    /// Where each vector starts, in elements from the first one of a lane.
    pub vectors: &'a [usize],
    pub lanes: &'a [Offsets],
    pub terms: &'a [Term<T>],
    pub lines: &'a [T],
}

impl<T: Real> Dots<'_, T> {
    /// Gives each vector a row of `values`, with rows `step` apart.
    pub fn write(&self, values: &mut [T], step: usize) {
        for (lanes, first) in self.lanes.chunks(TOGETHER).zip((0..).step_by(TOGETHER)) {
            for (vector, row) in self.vectors.iter().zip(values.chunks_mut(step)) {
                let starts = from_fn(|index| vector + lanes[index.min(lanes.len() - 1)].input);
                let totals = self.sums(starts, first);
                row[first..][..TOGETHER].clone_from_slice(&totals);
            }
        }
    }

    /// For the vectors at `starts`. They have the lanes of the table from `first` on.
    #[inline(always)]
    fn sums(&self, starts: [usize; TOGETHER], first: usize) -> [T; TOGETHER] {
        // With all slices cut to the same length, the compiler needs only one bounds check.
        let length = self.data.len() - starts.into_iter().fold(0, usize::max) * self.parts;
        let vectors = starts.map(|start| &self.data[start * self.parts..][..length]);
        let mut totals = from_fn(|_| T::zero());
        for term in self.terms {
            let reals = vectors.map(|vector| vector[term.offset].clone());
            let harmonics = &self.lines[term.line_start + first..][..TOGETHER];
            for ((total, real), harmonic) in totals.iter_mut().zip(reals).zip(harmonics) {
                *total += real * &term.factor * harmonic;
            }
        }
        totals
    }
}

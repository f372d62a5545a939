//! Where each vector of an array stands, and which rotation turns it.
//!
//! A vector is one run along the coefficient axis. Vectors are counted in the order of the result,
//! and offsets in reals.

use std::ops::Range;

use wigner_core::{Real, Result};

use crate::Layout;
use crate::array::broadcast::{Broadcast, Offsets, Strides};

/// Vectors that follow each other by [`Geometry::step`].
#[derive(Clone, Copy, Default)]
pub(crate) struct Run {
    pub start: Offsets,
    pub length: usize,
}

#[derive(Default)]
pub(crate) struct Geometry {
    strides: Strides,
    /// The number of vectors.
    pub count: usize,
    /// The number of vectors that are interleaved, along the axes after the coefficients.
    pub inner: usize,
    /// This many vectors in a row have the same rotation.
    pub shared: usize,
    /// Within each group of this many consecutive vectors, the index of the rotation never decreases.
    pub ascending: usize,
    /// From one entry of a vector to the next.
    pub entry: Offsets,
    /// Whether some input is used more than once.
    pub broadcasts: bool,
}

impl Geometry {
    /// For elements of `parts` reals. The result must exist, and not be empty.
    pub fn new<T: Real>(layout: &Layout<T>, broadcast: &Broadcast, parts: usize) -> Result<Self> {
        let mut geometry = Self { count: 1, shared: 1, ascending: 1, ..Self::default() };
        if parts > layout.kind.parts() {
            // Complex data in a real basis have one more axis.
            geometry.push(2, Offsets { input: 1, output: 1, in_stack: 0 })?;
        }
        let [before, after] = broadcast.axes();
        let element = Offsets { input: parts, output: parts, in_stack: 1 };
        let entry = broadcast.visit(after, element, |length, step| geometry.push(length, step))?;
        (geometry.entry, geometry.inner) = (entry, geometry.count);
        let row = Offsets {
            input: entry.input * layout.length(),
            output: entry.output * layout.result_length,
            ..entry
        };
        broadcast.visit(before, row, |length, step| geometry.push(length, step))?;
        Ok(geometry)
    }

    fn push(&mut self, length: usize, step: Offsets) -> Result<()> {
        if self.ascending == self.count && (step.in_stack != 0 || self.shared == self.count) {
            self.ascending *= length;
        }
        if self.shared == self.count && step.in_stack == 0 {
            self.shared *= length;
        }
        self.count *= length;
        self.broadcasts |= step.input == 0;
        self.strides.push(length, step)
    }

    /// From one vector of a run to the next.
    #[inline]
    pub fn step(&self) -> Offsets {
        self.strides.fastest().1
    }

    pub fn run_length(&self) -> usize {
        self.strides.fastest().0
    }

    /// Whether each entry is a line of at least `lanes` vectors, side by side in the input and the result.
    pub fn has_lines(&self, lanes: usize) -> bool {
        self.inner > 1
            && self.step().input == self.step().output
            && self.run_length().min(self.inner) >= lanes
    }

    /// Cuts `vectors` where the rotation changes, and after every `length` vectors of one rotation.
    pub fn groups(
        &self,
        mut vectors: Range<usize>,
        length: usize,
    ) -> impl Iterator<Item = Range<usize>> + use<> {
        let shared = self.shared;
        std::iter::from_fn(move || {
            let done = vectors.start % shared;
            let count = vectors.len().min(shared - done).min(length - done % length);
            vectors.start += count;
            (count > 0).then_some(vectors.start - count..vectors.start)
        })
    }

    #[inline]
    pub fn locate(&self, vector: usize) -> Offsets {
        self.strides.locate(vector, Offsets::default())
    }

    #[inline]
    pub fn runs(&self, mut vectors: Range<usize>) -> impl Iterator<Item = Run> {
        std::iter::from_fn(move || {
            let length = vectors.len().min(self.run_length() - vectors.start % self.run_length());
            let run = Run { start: self.locate(vectors.start), length };
            vectors.start += length;
            (length > 0).then_some(run)
        })
    }
}

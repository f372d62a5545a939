//! Where each vector of an array stands, and which rotation turns it.
//!
//! A vector is one run along the coefficient axis. Vectors are counted in the order of the result,
//! and offsets in reals.

use std::ops::Range;

use wigner_core::internal::element_count;
use wigner_core::{Error, Real, Result};

use crate::{Layout, Rotations};

/// Axes that cannot be merged with a neighbour. Each at least doubles the size.
const MAX_AXES: usize = 32;

/// The offsets of a vector, or their steps along an axis.
#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) struct Offsets {
    pub input: usize,
    pub output: usize,
    pub rotation: usize,
}

impl Offsets {
    fn times(self, count: usize) -> Self {
        Self { input: self.input * count, output: self.output * count, rotation: self.rotation * count }
    }

    fn plus(self, other: Self) -> Self {
        Self {
            input: self.input + other.input,
            output: self.output + other.output,
            rotation: self.rotation + other.rotation,
        }
    }
}

/// Vectors that follow each other by [`Geometry::step`].
#[derive(Clone, Copy, Default)]
pub(crate) struct Run {
    pub start: Offsets,
    pub length: usize,
}

/// An array's shape, checked against a layout and a stack of rotations.
pub(crate) struct Shapes<'a, T: Real> {
    layout: &'a Layout<T>,
    before: &'a [usize],
    after: &'a [usize],
    rotations: Rotations<'a, T>,
}

impl<'a, T: Real> Shapes<'a, T> {
    pub fn new(
        layout: &'a Layout<T>,
        shape: &'a [usize],
        axis: usize,
        rotations: Rotations<'a, T>,
    ) -> Result<Self> {
        let fits = |axis: usize| shape.get(axis..).is_some_and(|rest| rest.starts_with(&layout.shape));
        if !fits(axis) {
            let hint = (0..shape.len())
                .find(|&axis| fits(axis))
                .map_or("no axis fits".into(), |axis| format!("axis = {axis} would fit"));
            let reason = format!(
                "the data have the shape {shape:?}, but from axis {axis} the layout needs {:?}: {hint}",
                layout.shape
            );
            return Err(Error::InvalidRequest { reason });
        }
        let before = &shape[..axis];
        let after = &shape[axis + layout.shape.len()..];
        let others = before.iter().chain(after);
        let lines_up =
            |(axis, &length): (usize, &usize)| length == 1 || [1, length].contains(&rotations.length(axis));
        let too_many = (1..rotations.rank()).contains(&(before.len() + after.len()));
        if too_many || !others.clone().enumerate().all(lines_up) {
            let stack: Vec<_> = (0..rotations.rank()).map(|axis| rotations.length(axis)).collect();
            let reason = format!(
                "a stack of rotations of shape {stack:?} does not line up with the data's other axes, {:?}: from the left, each length must be the same or 1",
                others.collect::<Vec<_>>()
            );
            return Err(Error::InvalidRequest { reason });
        }
        Ok(Self { layout, before, after, rotations })
    }

    /// How many of the other axes come before the coefficients, and how many there are.
    fn ranks(&self) -> (usize, usize) {
        match self.before.len() + self.after.len() {
            0 => (self.rotations.rank(), self.rotations.rank()),
            all => (self.before.len(), all),
        }
    }

    /// The length of one of the other axes: in the input, and in the result.
    fn lengths(&self, axis: usize) -> (usize, usize) {
        let length = self.before.iter().chain(self.after).nth(axis).copied().unwrap_or(1);
        (length, if length == 1 { self.rotations.length(axis) } else { length })
    }

    pub fn of_result(&self) -> impl Iterator<Item = usize> {
        let (before, all) = self.ranks();
        let layout = self.layout;
        let own =
            if layout.shape.len() == 1 { std::slice::from_ref(&layout.result_length) } else { &layout.shape };
        let length = |axis| self.lengths(axis).1;
        (0..before).map(length).chain(own.iter().copied()).chain((before..all).map(length))
    }

    pub fn result_size(&self) -> u128 {
        element_count(self.of_result())
    }

    /// For elements of `parts` reals. The result must exist, and not be empty.
    pub fn geometry(&self, parts: usize) -> Result<Geometry> {
        let (before, all) = self.ranks();
        let mut geometry = Geometry::default();
        let mut size =
            Offsets { input: self.layout.kind.parts(), output: self.layout.kind.parts(), rotation: 1 };
        // Complex data in a real basis have one more axis.
        let extra = parts / size.input;
        geometry.push(extra, Offsets { rotation: 0, ..size })?;
        (size.input, size.output) = (parts, parts);
        for axis in (0..=all).rev() {
            if axis < all {
                let (input, output) = self.lengths(axis);
                let rotation = self.rotations.length(axis);
                let step = |length, size| if length == 1 { 0 } else { size };
                geometry.push(
                    output,
                    Offsets {
                        input: step(input, size.input),
                        output: size.output,
                        rotation: step(rotation, size.rotation),
                    },
                )?;
                geometry.broadcasts |= input != output;
                size = Offsets {
                    input: size.input * input,
                    output: size.output * output,
                    rotation: size.rotation * rotation,
                };
            }
            if axis == before {
                (geometry.entry, geometry.inner) = (size, geometry.count);
                size.input *= self.layout.length();
                size.output *= self.layout.result_length;
            }
        }
        Ok(geometry)
    }
}

pub(crate) struct Geometry {
    /// Lengths and steps, the fastest first.
    axes: [(usize, Offsets); MAX_AXES],
    rank: usize,
    /// The number of vectors.
    pub count: usize,
    /// The number of vectors that are interleaved, along the axes after the coefficients.
    pub inner: usize,
    /// This many vectors in a row have the same rotation.
    pub shared: usize,
    /// Over this many vectors in a row, the number of the rotation never goes back.
    pub ascending: usize,
    /// From one entry of a vector to the next.
    pub entry: Offsets,
    /// Whether some input is used more than once.
    pub broadcasts: bool,
}

impl Default for Geometry {
    fn default() -> Self {
        let axes = [(1, Offsets::default()); MAX_AXES];
        Self {
            axes,
            rank: 0,
            count: 1,
            inner: 1,
            shared: 1,
            ascending: 1,
            entry: Offsets::default(),
            broadcasts: false,
        }
    }
}

impl Geometry {
    fn push(&mut self, length: usize, step: Offsets) -> Result<()> {
        if length == 1 {
            return Ok(());
        }
        if self.ascending == self.count && (step.rotation != 0 || self.shared == self.count) {
            self.ascending *= length;
        }
        if self.shared == self.count && step.rotation == 0 {
            self.shared *= length;
        }
        self.count *= length;
        if let Some(last) = self.axes[..self.rank].last_mut().filter(|last| last.1.times(last.0) == step) {
            last.0 *= length;
            return Ok(());
        }
        let too_many = || Error::PastLimit {
            name: "the number of axes",
            value: (MAX_AXES + 1).to_string(),
            limit: MAX_AXES,
            what: "rotating",
        };
        *self.axes.get_mut(self.rank).ok_or_else(too_many)? = (length, step);
        self.rank += 1;
        Ok(())
    }

    /// From one vector of a run to the next.
    #[inline]
    pub fn step(&self) -> Offsets {
        self.axes[0].1
    }

    pub fn run_length(&self) -> usize {
        self.axes[0].0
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
    pub fn locate(&self, mut vector: usize) -> Offsets {
        let mut offsets = Offsets::default();
        for &(length, step) in &self.axes[..self.rank] {
            offsets = offsets.plus(step.times(vector % length));
            vector /= length;
        }
        offsets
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

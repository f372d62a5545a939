//! How the data's other axes line up with a stack of directions.

use wigner_core::internal::element_count;
use wigner_core::{Error, Real, Result};

use crate::{Layout, Rotations};

/// The place of one vector in the data, one direction, and one value in the result, counted in elements.
#[derive(Clone, Copy, Default)]
pub(super) struct Place {
    pub data: usize,
    pub direction: usize,
    pub result: usize,
}

/// Some axes, each with its length and its steps, the fastest first.
#[derive(Default)]
pub(super) struct Group(Vec<(usize, Place)>);

impl Group {
    pub fn count(&self) -> usize {
        self.0.iter().map(|axis| axis.0).product()
    }

    /// Whether the first `count` of its places, which make up whole axes, are neighbours in the result.
    pub fn stands_together(&self, count: usize) -> bool {
        self.locate(count - 1, Place::default()).result == count - 1
    }

    #[inline]
    pub fn locate(&self, mut index: usize, mut place: Place) -> Place {
        for (number, &(length, step)) in self.0.iter().enumerate() {
            // The last axis needs no division.
            let (along, rest) =
                if number + 1 == self.0.len() { (index, 0) } else { (index % length, index / length) };
            place.data += along * step.data;
            place.direction += along * step.direction;
            place.result += along * step.result;
            index = rest;
        }
        place
    }
}

pub(super) struct Axes {
    pub shape: Vec<usize>,
    /// Those along which only the data vary, only the directions, and both.
    pub vectors: Group,
    pub directions: Group,
    pub both: Group,
    /// The vectors that stand side by side in the data.
    pub inner: usize,
}

impl Axes {
    pub fn new<T: Real>(layout: &Layout<T>, shape: &[usize], axis: usize, stack: &[usize]) -> Result<Self> {
        layout.rotated_shape(shape, axis, Rotations::outline(&[]))?;
        let others = [&shape[..axis], &shape[axis + layout.shape.len()..]].concat();
        let rank = if others.is_empty() { stack.len() } else { others.len() };
        let lengths = |index: usize| [&others[..], stack].map(|all| all.get(index).copied().unwrap_or(1));
        if stack.len() > rank
            || (0..rank).map(lengths).any(|[ours, theirs]| ours != theirs && ours != 1 && theirs != 1)
        {
            let reason = format!(
                "directions of shape {stack:?} do not line up with the data's other axes, {others:?}: from the left, each length must be the same or 1. For every vector at every direction, give each an axis of length 1 where the other has its own"
            );
            return Err(Error::InvalidRequest { reason });
        }
        let result: Vec<usize> =
            (0..rank).map(lengths).map(|[ours, theirs]| if ours == 1 { theirs } else { ours }).collect();
        let (vectors, directions, both) = Default::default();
        let mut axes = Self { shape: result, vectors, directions, both, inner: 1 };
        // Steps are needed only where there is a result, and cannot overflow only where it fits in memory.
        let sizes = [&axes.shape, shape].map(|shape| element_count(shape.iter().copied()));
        if sizes.iter().any(|&size| size == 0 || size > isize::MAX as u128) {
            return Ok(axes);
        }
        axes.inner = shape[axis + layout.shape.len()..].iter().product();
        let mut size = Place { data: 1, direction: 1, result: 1 };
        for index in (0..rank).rev() {
            size.data *= if index + 1 == axis { layout.length() } else { 1 };
            let [ours, theirs] = lengths(index);
            let length = axes.shape[index];
            match (ours > 1, theirs > 1) {
                (true, true) => axes.both.0.push((length, size)),
                (true, false) => axes.vectors.0.push((length, Place { direction: 0, ..size })),
                (false, true) => axes.directions.0.push((length, Place { data: 0, ..size })),
                (false, false) => {}
            }
            size = Place {
                data: size.data * ours,
                direction: size.direction * theirs,
                result: size.result * length,
            };
        }
        Ok(axes)
    }
}

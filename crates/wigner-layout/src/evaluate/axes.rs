//! The other axes of the data, sorted by whether the directions vary along them.

use wigner_core::internal::element_count;
use wigner_core::{Real, Result};

use crate::array::broadcast::{Broadcast, Offsets, StackShape, Strides};
use crate::describe::layout::Layout;

#[derive(Default)]
pub(super) struct Axes {
    pub shape: Vec<usize>,
    /// Those along which only the data vary, only the directions, and both. Their steps count elements.
    pub vectors: Strides,
    pub directions: Strides,
    pub both: Strides,
    /// The vectors that stand side by side in the data.
    pub inner: usize,
}

impl Axes {
    pub fn new<T: Real>(layout: &Layout<T>, shape: &[usize], axis: usize, stack: &[usize]) -> Result<Self> {
        let broadcast = Broadcast::new(
            layout.other_axes(shape, axis)?,
            StackShape::Axes(stack),
            |stack, others| {
                format!(
                    "directions of shape {stack:?} do not line up with the data's other axes, {others:?}: from the left, each length must be the same or 1. For every vector at every direction, give each an axis of length 1 where the other has its own"
                )
            },
        )?;
        let mut axes = Self { shape: broadcast.result_shape(&[]).collect(), ..Self::default() };
        // Steps are needed only where there is a result, and cannot overflow only where it fits in memory.
        let sizes = [&axes.shape, shape].map(|shape| element_count(shape.iter().copied()));
        if sizes.iter().any(|&size| size == 0 || size > isize::MAX as u128) {
            return Ok(axes);
        }
        let [before, after] = broadcast.axes();
        let element = Offsets { input: 1, output: 1, in_stack: 1 };
        let entry = broadcast.visit(after, element, |length, step| axes.push(length, step))?;
        let row = Offsets { input: entry.input * layout.length(), ..entry };
        broadcast.visit(before, row, |length, step| axes.push(length, step))?;
        Ok(Self { inner: entry.input, ..axes })
    }

    fn push(&mut self, length: usize, step: Offsets) -> Result<()> {
        match step {
            Offsets { input: 0, .. } => self.directions.push(length, step),
            Offsets { in_stack: 0, .. } => self.vectors.push(length, step),
            _ => self.both.push(length, step),
        }
    }
}

/// Whether the first `count` places of `strides`, which make up whole axes, are neighbours in the result.
pub(super) fn stand_together(strides: &Strides, count: usize) -> bool {
    strides.locate(count - 1, Offsets::default()).output == count - 1
}

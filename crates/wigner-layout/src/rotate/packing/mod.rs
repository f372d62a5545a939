//! Packing: copying the user's numbers into panels that suit the kernels, and back.
//!
//! A *vector* is one run along the coefficient axis, and a *block* is one copy of one degree in it.
//! A *panel* holds some blocks of many vectors: it has a *line* for each real of a block, and along
//! each line a *lane* for each vector.

pub(crate) mod checks;
pub(super) mod factors;
pub(super) mod geometry;
pub(crate) mod panel;
pub(crate) mod plan;
mod runs;
mod transposed;
pub(super) mod window;

use std::ops::Range;

use wigner_core::Real;
use wigner_methods::internal::Settings;

use self::geometry::{Geometry, Run};
use self::window::Window;
use super::recipe::Recipe;
use crate::array::broadcast::Offsets;
use crate::{Layout, Rotations};

/// What all the tasks of one call share.
pub(crate) struct Job<'a, T: Real> {
    pub layout: &'a Layout<T>,
    pub geometry: &'a Geometry,
    pub rotations: Rotations<'a, T>,
    pub input: &'a [T],
    pub settings: &'a Settings,
    /// Whether to look out for values near overflow, where that comes cheaply.
    pub checks_overflow: bool,
    pub recipe: Recipe,
}

/// One thread's piece of a job.
pub(super) struct Task<'a, 'out, T> {
    pub vectors: Range<usize>,
    /// Counted in the order of memory.
    pub blocks: Range<usize>,
    pub window: Window<'a, 'out, T>,
}

impl<T: Real> Job<'_, T> {
    /// Copies the entries that belong to no degree.
    pub fn pass_on_gaps(&self, vectors: Range<usize>, window: &mut Window<T>) {
        if self.layout.gaps.is_empty() {
            return;
        }
        let step = self.geometry.entry;
        let parts = self.layout.kind.parts();
        let mut out = window.open(step.output);
        let source = |start: Offsets, entry: usize| &self.input[start.input + entry * step.input..];
        if self.geometry.has_lines(2) {
            for Run { start, length } in self.geometry.runs(vectors) {
                let reals = length * parts;
                for entry in self.layout.unused_entries() {
                    out.line(start.output, entry)[..reals].clone_from_slice(&source(start, entry)[..reals]);
                }
            }
            return;
        }
        // Copy one real at a time, since a copy of a short slice would cost a function call.
        for start in vectors.map(|vector| self.geometry.locate(vector)) {
            let values = self.layout.unused_entries().map(|entry| (entry, source(start, entry)));
            out.scatter(start.output, values, |place, value| {
                place[0].clone_from(&value[0]);
                if parts == 2 {
                    place[1].clone_from(&value[1]);
                }
            });
        }
    }
}

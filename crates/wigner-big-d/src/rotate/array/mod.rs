//! Where the user's numbers stand, and moving them in and out.
//!
//! A *vector* is one run along the coefficient axis, and a *block* is one copy of one degree in it.
//! A *panel* holds some blocks of many vectors: it has a *line* for each real of a block, and along
//! each line a *lane* for each vector.

pub(crate) mod checks;
pub(super) mod factors;
pub(super) mod geometry;
pub(crate) mod panel;
pub(crate) mod route;
mod runs;
mod transposed;
pub(super) mod window;

use std::ops::Range;

use wigner_core::Real;
use wigner_methods::internal::Settings;

use self::geometry::{Geometry, Offsets, Run};
use self::window::Window;
use crate::{Layout, Rotations};

/// What all the tasks of one call share.
pub(crate) struct Job<'a, T: Real> {
    pub layout: &'a Layout<T>,
    pub geometry: &'a Geometry,
    pub rotations: Rotations<'a, T>,
    pub input: &'a [T],
    pub settings: &'a Settings,
    /// Whether to look out for values near overflow, where that comes cheaply.
    pub screens: bool,
    /// Whether the product runs along its rows, which must then stay whole.
    pub goes_by_rows: bool,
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
        // A real at a time, since copying a slice costs a call.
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

/// `range`, cut at the multiples of `length`.
pub(crate) fn cut_at_multiples(mut range: Range<usize>, length: usize) -> impl Iterator<Item = Range<usize>> {
    std::iter::from_fn(move || {
        let piece = range.start..range.end.min((range.start / length + 1) * length);
        range.start = piece.end;
        (!piece.is_empty()).then_some(piece)
    })
}

/// Cuts `lines`, which are equally long, into stretches of `length`, and gives the pieces of each. The last
/// stretch takes the rest, so that none is shorter than a register.
pub(crate) fn cut_lines<T>(
    mut lines: Vec<&mut [T]>,
    length: usize,
) -> impl Iterator<Item = (Range<usize>, Vec<&mut [T]>)> {
    let total = lines[0].len();
    let count = (total / length).max(1);
    (0..count).map(move |index| {
        let stretch = index * length..if index + 1 < count { (index + 1) * length } else { total };
        let pieces = lines.iter_mut().filter_map(|line| line.split_off_mut(..stretch.len())).collect();
        (stretch, pieces)
    })
}

/// `start`, if `count` elements from there lie within `length`. In a loop that is one check, where slicing takes two.
#[inline(always)]
pub(super) fn checked_start(start: usize, count: usize, length: usize) -> usize {
    assert!(start <= length.checked_sub(count).expect("a line holds a register"));
    start
}

//! Taking one segment of some vectors into a panel, through a kernel, and out to the result.

use std::ops::Range;

use wigner_core::internal::Floats;
use wigner_core::{Real, Result};

use super::Job;
use super::checks::is_checked;
use super::geometry::Run;
use super::plan::{Lanes, PackingPlan};
use super::runs::Runs;
use super::transposed::Transposed;
use super::window::Window;
use crate::array::aligned::Aligned;

/// The lines of one block, before and after it is rotated.
pub(crate) struct BlockLines<'a, T> {
    pub source: &'a [T],
    pub target: &'a mut [T],
    /// From one line to the next.
    pub stride: usize,
    /// A whole number of registers. Those past the last vector hold anything.
    pub lanes: usize,
}

pub(crate) struct Panels<T> {
    pub packing: PackingPlan,
    source: Aligned<T>,
    target: Aligned<T>,
    runs: Vec<Run>,
    /// Whether all that was loaded is known to be finite, and far from overflow.
    pub is_clean: bool,
}

impl<T> Default for Panels<T> {
    fn default() -> Self {
        let (source, target) = Default::default();
        Self { packing: PackingPlan::default(), source, target, runs: Vec::new(), is_clean: false }
    }
}

impl<T: Real> Panels<T> {
    /// Gets ready for `blocks` of at most `count` vectors.
    pub fn prepare<F: Floats>(
        &mut self,
        job: &Job<T>,
        blocks: Range<usize>,
        count: usize,
        may_transpose: bool,
    ) -> Result<()> {
        self.packing.set(job, blocks, count, F::LANES, may_transpose);
        self.source.make_room(self.packing.lines * self.packing.stride)?;
        self.target.make_room(self.packing.lines * self.packing.stride)
    }

    /// [`rotate`](Self::rotate) for each panel of `vectors`.
    pub fn rotate_all<F: Floats<Real = T>>(
        &mut self,
        token: F::Token,
        job: &Job<T>,
        vectors: Range<usize>,
        window: &mut Window<T>,
        rotate: &mut dyn FnMut(usize, BlockLines<T>),
    ) -> Result<()> {
        for lanes in self.packing.panels(job, vectors) {
            self.rotate::<F>(token, job, &lanes, window, rotate)?;
        }
        Ok(())
    }

    /// Loads each segment, gives `rotate` the number and the lines of each block in it, and stores it.
    pub fn rotate<F: Floats<Real = T>>(
        &mut self,
        token: F::Token,
        job: &Job<T>,
        lanes: &Lanes,
        window: &mut Window<T>,
        rotate: &mut dyn FnMut(usize, BlockLines<T>),
    ) -> Result<()> {
        job.settings.check_interrupt()?;
        let packing = &self.packing;
        let stride = self.packing.stride;
        let line = job.geometry.entry.output;
        let start = job.geometry.locate(lanes.vectors.start).output;
        let ahead = job.geometry.locate(lanes.vectors.end).output.saturating_sub(start);
        let whole_lanes = lanes.vectors.len().next_multiple_of(F::LANES);
        self.runs.clear();
        if lanes.in_a_row.is_none() {
            self.runs.extend(job.geometry.runs(lanes.vectors.clone()));
        }
        for segment in &packing.segments {
            let runs =
                Runs { runs: &self.runs, entries: &packing.entries[segment.entries.clone()], stride, ahead };
            let transposed = lanes.in_a_row.map(|in_a_row| Transposed {
                rows: lanes.vectors.len() / in_a_row,
                step: job.layout.length() * line,
                destinations: &packing.destinations[segment.entries.start * line..]
                    [..segment.entries.len() * line],
                in_a_row,
            });
            let source =
                &mut self.source.get_mut()[..segment.entries.len() * job.layout.kind.parts() * stride];
            match &transposed {
                Some(rows) if const { F::IS_REGISTER } => {
                    rows.load::<F>(token, &job.input[start + segment.first_entry * line..], source);
                }
                _ => runs.load::<F>(token, job, source),
            }
            self.is_clean = self.is_clean && is_checked::<F>(token, source);

            let mut first = 0;
            for number in segment.blocks.clone() {
                let target = &mut self.target.get_mut()[first..];
                rotate(number, BlockLines { source: &source[first..], target, stride, lanes: whole_lanes });
                first += job.layout.kind.reals(job.layout.block(number).j) * stride;
            }

            let mut out = window.open(line);
            match &transposed {
                Some(rows) if const { F::IS_REGISTER } => {
                    rows.store::<F>(token, self.target.get(), out.line(start, segment.first_entry));
                }
                _ => runs.store::<F>(token, job, self.target.get(), &mut out),
            }
        }
        Ok(())
    }
}

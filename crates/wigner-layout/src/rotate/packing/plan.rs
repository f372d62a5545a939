//! The packing plan: which vectors and blocks share a panel, and the place of each real in it.

use std::ops::Range;

use wigner_core::Real;

use super::Job;
use crate::array::aligned::line_stride;

/// A panel of this size, and its result, stay in the first level of cache.
const PANEL_BYTES: usize = 10 << 10;
/// Longer lines save no more overhead.
const LONGEST_LINE_BYTES: usize = 1 << 10;
/// A transposed panel that must be larger than this would leave the second level of cache.
const LARGEST_TRANSPOSED_BYTES: usize = 512 << 10;
/// A transposed segment has at least this many registers of a row, so that few are moved twice.
const SEGMENT_REGISTERS: usize = 6;

/// Neighbouring blocks that are moved together.
pub(crate) struct Segment {
    pub blocks: Range<usize>,
    /// Its part of [`PackingPlan::entries`].
    pub entries: Range<usize>,
    /// The one of those that stands first in the array.
    pub first_entry: usize,
}

/// The vectors of one panel.
pub(crate) struct Lanes {
    pub vectors: Range<usize>,
    /// For a transposed panel, the vectors in one row of the array. A register then holds the same vector
    /// of neighbouring rows, and that of the next vector follows it. Otherwise the vectors keep their order.
    pub in_a_row: Option<usize>,
}

#[derive(Default)]
pub(crate) struct PackingPlan {
    /// The entries of each block in turn, in the order of the panel's lines.
    pub entries: Vec<usize>,
    pub segments: Vec<Segment>,
    /// The most vectors in a panel.
    pub width: usize,
    /// From one line of a panel to the next.
    pub stride: usize,
    /// The lines of the largest segment.
    pub lines: usize,
    is_transposed: bool,
    /// For each real of a transposed row, the offset in the panel of the register that receives it.
    pub destinations: Vec<usize>,
    register: usize,
}

/// The lanes of a panel with so many lines: whole pairs of registers, which the product takes.
pub(crate) fn panel_width<T>(lines: usize, register: usize) -> usize {
    let lanes = (PANEL_BYTES / lines).min(LONGEST_LINE_BYTES) / size_of::<T>().max(1);
    (lanes / (2 * register)).max(2) * 2 * register
}

impl PackingPlan {
    /// For `blocks` of at most `count` vectors, and registers of `register` lanes.
    pub fn set<T: Real>(
        &mut self,
        job: &Job<T>,
        blocks: Range<usize>,
        count: usize,
        register: usize,
        may_transpose: bool,
    ) {
        self.register = register;
        self.entries.clear();
        blocks.clone().for_each(|number| job.layout.block(number).list_entries(&mut self.entries));
        self.is_transposed = may_transpose && count >= register * job.geometry.inner && {
            let fewest = (SEGMENT_REGISTERS * register).div_ceil(job.geometry.entry.output);
            self.cut_into_segments(job, blocks.clone(), fewest);
            self.suits_transposing(job)
        };
        let step = if self.is_transposed {
            register * job.geometry.inner
        } else {
            self.cut_into_segments(job, blocks, 1);
            register
        };
        let most = panel_width::<T>(self.lines, register).min(count.next_multiple_of(register));
        self.width = (most / step).max(1) * step;
        self.stride = line_stride::<T>(self.width);
        if self.is_transposed {
            self.find_destinations(job.geometry.inner, job.layout.kind.parts());
        }
    }

    /// Whether each segment is a contiguous part of the row that fills a register, and a panel of them stays in cache.
    fn suits_transposing<T: Real>(&self, job: &Job<T>) -> bool {
        let line = job.geometry.entry.output;
        let is_contiguous = |segment: &Segment| {
            let end = segment.first_entry + segment.entries.len();
            self.entries[segment.entries.clone()].iter().all(|&entry| entry < end)
        };
        let fills_a_register = |segment: &Segment| segment.entries.len() * line >= self.register;
        let panel_bytes = self.lines * self.register * job.geometry.inner * size_of::<T>();
        u32::try_from(job.layout.length() * line).is_ok()
            && panel_bytes <= LARGEST_TRANSPOSED_BYTES
            && self.segments.iter().all(|segment| fills_a_register(segment) && is_contiguous(segment))
    }

    /// Segments of at least `fewest` entries, unless all the blocks have fewer.
    fn cut_into_segments<T: Real>(&mut self, job: &Job<T>, blocks: Range<usize>, fewest: usize) {
        self.segments.clear();
        let mut first_block = blocks.start;
        let mut start = 0;
        let mut end = 0;
        for number in blocks.clone() {
            end += job.layout.kind.entries(job.layout.block(number).j);
            if number + 1 == blocks.end || end - start >= fewest && self.entries.len() - end >= fewest {
                let first_entry = self.entries[start..end].iter().copied().min().unwrap_or(0);
                self.segments.push(Segment {
                    blocks: first_block..number + 1,
                    entries: start..end,
                    first_entry,
                });
                (first_block, start) = (number + 1, end);
            }
        }
        let longest = self.segments.iter().map(|segment| segment.entries.len()).max().unwrap_or(0);
        self.lines = longest * job.layout.kind.parts();
    }

    /// For rows in which `inner` vectors stand side by side, with `parts` reals in each entry.
    fn find_destinations(&mut self, inner: usize, parts: usize) {
        let line = inner * parts;
        self.destinations.clear();
        self.destinations.resize(self.entries.len() * line, 0);
        for segment in &self.segments {
            let destinations = &mut self.destinations[segment.entries.start * line..];
            for (index, entry) in self.entries[segment.entries.clone()].iter().enumerate() {
                let of_entry = &mut destinations[(entry - segment.first_entry) * line..][..line];
                for (real, destination) in of_entry.iter_mut().enumerate() {
                    let (vector, part) = (real / parts, real % parts);
                    *destination = (index * parts + part) * self.stride + vector * self.register;
                }
            }
        }
    }

    /// Cuts `vectors` into panels.
    pub fn panels<T: Real>(
        &self,
        job: &Job<T>,
        mut vectors: Range<usize>,
    ) -> impl Iterator<Item = Lanes> + use<T> {
        let width = self.width;
        let register = self.register;
        let inner = job.geometry.inner;
        let run = job.geometry.run_length();
        let in_a_row = (self.is_transposed && vectors.start.is_multiple_of(inner)).then_some(inner);
        std::iter::from_fn(move || {
            let mut count = vectors.len().min(width);
            let in_a_row = in_a_row.filter(|&in_a_row| count >= register * in_a_row);
            if let Some(in_a_row) = in_a_row {
                count -= count % (register * in_a_row);
            } else if count < vectors.len() {
                // Do not end with less than a register of a new run, which would have to be copied one number at a time.
                let begun = (vectors.start + count) % run;
                count -= if begun < register && 8 * begun <= count { begun } else { 0 };
            }
            vectors.start += count;
            (count > 0).then_some(Lanes { vectors: vectors.start - count..vectors.start, in_a_row })
        })
    }
}

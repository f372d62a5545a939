//! Cutting a job into tasks, each with the part of the result that it may write.
//!
//! No kernel's arithmetic depends on the cuts, so threads never change a bit.

use std::ops::Range;
use std::sync::Mutex;

use wigner_core::Real;

use super::packing::window::Window;
use super::packing::{Job, Task};
use super::recipe::Algorithm;
use super::streamed;
use crate::array::cuts::{cut_at_multiples, cut_lines};

/// With this many tasks for each thread, they end at about the same time.
const TASKS_PER_THREAD: usize = 8;
/// Every task of the product makes its own matrices, which this many vectors pay for.
const PRODUCT_VECTORS: usize = 256;
/// A multiple of every panel's width, so that a cut between tasks leaves no panel partly empty.
const PER_ITEM_VECTORS: usize = 64;

pub(super) type Tasks<'t, 'a, 'out, T> = &'t mut (dyn Iterator<Item = Task<'a, 'out, T>> + Send);

/// Gives `perform` the tasks of `job`, for so many threads.
pub(super) fn with_tasks<T: Real, R>(
    job: &Job<T>,
    threads: usize,
    out: &mut [T],
    perform: &mut dyn FnMut(Tasks<T>) -> R,
) -> R {
    let algorithm = job.recipe.algorithm;
    let geometry = job.geometry;
    let blocks = job.layout.blocks.len();
    let all_blocks = |vectors, window| Task { vectors, blocks: 0..blocks, window };
    if threads == 1 {
        return perform(&mut std::iter::once(all_blocks(
            0..geometry.count,
            Window::Part { start: 0, reals: out },
        )));
    }
    let wanted = TASKS_PER_THREAD * threads;
    let fewest = match algorithm {
        Algorithm::Streamed => streamed::TOGETHER,
        Algorithm::Product | Algorithm::Rows => PRODUCT_VECTORS,
        Algorithm::PerItem => PER_ITEM_VECTORS,
    };
    let length = geometry.count.div_ceil(wanted).next_multiple_of(fewest);
    let row = job.layout.result_length * geometry.entry.output;

    // With too few vectors for the threads, the degrees are shared out too. The last ones, which are mostly the largest, go
    // first.
    let is_few = geometry.count < 2 * threads * length;
    if algorithm == Algorithm::Streamed || is_few && blocks > 1 && algorithm != Algorithm::Rows {
        let all = Mutex::new(out);
        let together = if is_few { blocks.div_ceil(wanted) } else { blocks };
        let with_each_degree = |vectors: Range<usize>| {
            let all = &all;
            (0..blocks).step_by(together).rev().map(move |first| Task {
                vectors: vectors.clone(),
                blocks: first..blocks.min(first + together),
                window: Window::Locked(all),
            })
        };
        return match algorithm {
            Algorithm::Streamed => {
                perform(&mut geometry.groups(0..geometry.count, length).flat_map(with_each_degree))
            }
            _ => perform(&mut with_each_degree(0..geometry.count)),
        };
    }
    if length >= geometry.inner || geometry.run_length() < geometry.inner {
        let length = length.next_multiple_of(geometry.inner);
        let size = (length / geometry.inner).saturating_mul(row);
        let parts = out
            .chunks_mut(size)
            .enumerate()
            .map(|(index, reals)| Window::Part { start: index * size, reals });
        let pieces = cut_at_multiples(0..geometry.count, length);
        return perform(&mut pieces.zip(parts).map(|(vectors, window)| all_blocks(vectors, window)));
    }
    // The rows are too long to be one task each, so their lines are cut.
    let parts = job.layout.kind.parts();
    perform(&mut out.chunks_mut(row).enumerate().flat_map(|(outer, reals)| {
        let lines = reals.chunks_mut(geometry.entry.output).collect();
        let first = outer * geometry.inner;
        cut_lines(lines, length * parts).map(move |(chunk, lines)| {
            let vectors = first + chunk.start / parts..first + chunk.end / parts;
            let start = geometry.locate(vectors.start).output;
            all_blocks(vectors, Window::Pieces { start, lines })
        })
    }))
}

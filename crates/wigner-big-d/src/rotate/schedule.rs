//! Choosing how to rotate an array, and sharing the work among threads.
//!
//! | the data | regime | kernel |
//! |---|---|---|
//! | few vectors for each rotation | `Streamed` | [`super::streamed`]: d is never stored |
//! | many rotations, low degree | `EachLane` | [`super::panel`], with a rotation in each lane |
//! | the same with lines of vectors, f32 or f64 | `DenseEach` | that panel finds the matrices, and [`super::dense`] applies them |
//! | many vectors for each rotation | `Shared` | [`super::panel`], with d stored |
//! | very many, low degree, f32 or f64 | `Dense` | [`super::dense`]: the user's own matrix, on the data where they stand |
//!
//! The choice depends on the shapes alone, and no kernel mixes vectors, so threads never change a bit.

use std::ops::Range;
use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, Ordering};

use wigner_core::{Real, Result, Spin};
use wigner_methods::Scratch;
use wigner_methods::internal::{Settings, cost_in, for_each_task, with_held, workers_for};

use super::array::window::Window;
use super::dense::dense_engine;
use super::dense_matrix::Form;
use super::engine::rotate_engine;
use super::few::{STREAMED_TOGETHER, degrees_together};
use super::slots::Job;
use super::worker::{Kernels, Regime, Task, Worker};

/// Up to this many rotations, their set-up is too little to be worth sharing.
const FEW_ROTATIONS: usize = 16;
/// Above this side, two products with d(pi/2) cost more than one with a streamed d.
const EACH_LANE_DIMENSION: usize = 65;
/// From this many vectors, a rotation pays for a matrix of its own at low degree.
const OWN_MATRIX: usize = 512;
/// Fewer vectors leave most of a panel empty.
const FEW_VECTORS: usize = 16;
/// Up to this side, d is stored whatever the size of the data. Above, only if it is no larger than they are.
const ALWAYS_STORED: usize = 257;

const COST_PER_TASK: usize = 400_000;
/// With this many tasks of vectors, the threads are balanced without cutting the degrees apart.
const ENOUGH_TASKS: usize = 8;
/// Tasks start on a multiple of the widest panel.
const PANEL: usize = 32;

/// Rotates any layout up to one degree.
pub(super) struct Scheduler<T: Real> {
    settings: Settings,
    kernels: Kernels<T>,
}

impl<T: Real> Scheduler<T> {
    pub fn new(l_max: Spin, settings: Settings) -> Result<Self> {
        let kernels =
            Kernels { engine: rotate_engine(l_max, &settings)?, dense: dense_engine(settings.tokens) };
        Ok(Self { settings, kernels })
    }

    fn regime(&self, job: &Job<T>) -> Regime {
        let (shared, dimension) = (job.geometry.shared, job.layout.l_max().dimension());
        let form = || Form::suited(job, self.kernels.dense.as_ref()?.lanes());
        if job.geometry.count / shared > FEW_ROTATIONS
            && shared < OWN_MATRIX
            && dimension <= EACH_LANE_DIMENSION
        {
            // Finding the matrices costs as much as rotating `dimension` vectors.
            let by_lines = form() == Some(Form::Lines) && shared >= 3 * dimension;
            return if by_lines { Regime::DenseEach } else { Regime::EachLane };
        }
        if shared < FEW_VECTORS || dimension > ALWAYS_STORED.max(2 * shared) {
            return Regime::Streamed;
        }
        form().filter(|_| shared >= OWN_MATRIX).map_or(Regime::Shared, Regime::Dense)
    }

    /// Says whether the input is now known to be finite and far from overflow.
    pub fn run(&self, job: &Job<T>, out: &mut [T], scratch: &mut Scratch) -> Result<bool> {
        let (regime, geometry, blocks) = (self.regime(job), job.geometry, job.layout.blocks.len());
        let cost_of = |j: Spin| match regime {
            Regime::Streamed => j.dimension().saturating_pow(2) / 2 + 1000,
            _ => j.dimension().saturating_mul(j.dimension() / 8 + 4),
        };
        let each =
            job.layout.blocks.iter().fold(0, |cost: usize, block| cost.saturating_add(cost_of(block.j)));
        let cost = each.saturating_mul(geometry.count);
        let fewest = match regime {
            Regime::Streamed => STREAMED_TOGETHER,
            Regime::EachLane => PANEL,
            Regime::DenseEach => PANEL * geometry.shared,
            Regime::Shared | Regime::Dense(_) => OWN_MATRIX,
        };
        let mut length = (COST_PER_TASK / cost_in::<T>(each)).max(1).next_multiple_of(fewest);
        let whole_rows = length >= geometry.inner || regime == Regime::Dense(Form::Rows);
        if whole_rows {
            length = length.next_multiple_of(geometry.inner);
        }
        let pieces = move |vectors: Range<usize>| {
            vectors.clone().step_by(length).map(move |first| first..vectors.end.min(first + length))
        };
        let long_tasks = each / 64 > COST_PER_TASK / length;
        let alone = workers_for::<T>(&self.settings, cost) == 1;
        let few_tasks = geometry.count < ENOUGH_TASKS * length && !(alone && regime == Regime::Streamed);
        let by_degrees =
            matches!(regime, Regime::Streamed | Regime::Shared) && blocks > 1 && (few_tasks || long_tasks);

        let screened = AtomicBool::new(regime == Regime::Dense(Form::Rows));
        let mut perform = |tasks: &mut (dyn Iterator<Item = Task<T>> + Send)| {
            for_each_task::<T, _>(&self.settings, cost, tasks, scratch, |task, scratch, first| {
                let clean = with_held(scratch, |worker: &mut Worker<T>, scratch| {
                    worker.perform(&self.kernels, job, regime, task, first, scratch)
                })?;
                screened.fetch_and(clean, Ordering::Relaxed);
                Ok(())
            })
        };
        let row = job.layout.result_length * geometry.entry.output;
        if by_degrees || alone {
            let (all, together) = (Mutex::new(out), if by_degrees { degrees_together(job) } else { blocks });
            let with_each_degree = |vectors: Range<usize>| {
                let all = &all;
                (0..blocks).step_by(together).map(move |first| Task {
                    vectors: vectors.clone(),
                    blocks: first..blocks.min(first + together),
                    window: Window::Locked(all),
                })
            };
            perform(&mut pieces(0..geometry.count).flat_map(with_each_degree))?;
        } else if whole_rows {
            let size = (length / geometry.inner).saturating_mul(row);
            let parts = out
                .chunks_mut(size)
                .enumerate()
                .map(|(index, reals)| Window::Part { start: index * size, reals });
            perform(&mut pieces(0..geometry.count).zip(parts).map(|(vectors, window)| Task {
                vectors,
                blocks: 0..blocks,
                window,
            }))?;
        } else {
            let (step, width) = (geometry.entry.output, length * job.layout.kind.parts());
            perform(&mut out.chunks_mut(row).enumerate().flat_map(|(outer, reals)| {
                let mut lines: Vec<_> = reals.chunks_mut(step).map(|line| line.chunks_mut(width)).collect();
                pieces(outer * geometry.inner..(outer + 1) * geometry.inner).map(move |vectors| {
                    let (start, lines) = (
                        geometry.locate(vectors.start).output,
                        lines.iter_mut().filter_map(Iterator::next).collect(),
                    );
                    Task { vectors, blocks: 0..blocks, window: Window::Strips { start, step, lines } }
                })
            }))?;
        }
        Ok(screened.into_inner())
    }
}

//! Choosing how to rotate an array, and sharing the work among threads.
//!
//! | the data | regime | kernel |
//! |---|---|---|
//! | few vectors for each rotation | `Streamed` | [`super::streamed`]: d is never stored |
//! | many rotations, low degree | `EachLane` | [`super::panel`], with a rotation in each lane |
//! | many vectors for each rotation | `Shared` | [`super::panel`], with d stored |
//! | very many, low degree, f32 or f64 | `Dense` | [`super::dense`]: the user's own matrix, on the data where they stand |
//!
//! The choice depends on the shapes alone, and no kernel mixes vectors, so threads never change a bit.

use std::ops::Range;
use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, Ordering};

use num_complex::Complex;
use num_traits::Zero;
use wigner_core::internal::{as_reals_mut, grow};
use wigner_core::{Real, Result, Spin};
use wigner_methods::Scratch;
use wigner_methods::internal::{Settings, cost_in, for_each_task, with_held, workers_for};

use super::dense::{AnyDense, dense_engine};
use super::dense_matrix::{DenseMatrix, Form};
use super::engine::{AnyEngine, rotate_engine};
use super::slots::{Job, Slots};
use super::window::Window;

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
/// Real fields that share one pass of the streamed kernel. A complex state counts as two.
const STREAMED_TOGETHER: usize = 4;

const COST_PER_TASK: usize = 400_000;
/// With this many tasks of vectors, the threads are balanced without cutting the degrees apart.
const ENOUGH_TASKS: usize = 8;
/// Tasks start on a multiple of the widest panel.
const PANEL: usize = 32;

#[derive(Clone, Copy, PartialEq)]
enum Regime {
    Streamed,
    EachLane,
    Shared,
    Dense(Form),
}

struct Task<'a, 'out, T> {
    vectors: Range<usize>,
    blocks: Range<usize>,
    window: Window<'a, 'out, T>,
}

/// What a thread keeps from task to task.
struct Worker<T> {
    /// The rotation that the engine is prepared for.
    rotation: Option<usize>,
    slots: Slots<T>,
    staged: Vec<Complex<T>>,
    matrix: DenseMatrix<T>,
}

impl<T> Default for Worker<T> {
    fn default() -> Self {
        Self { rotation: None, slots: Slots::default(), staged: Vec::new(), matrix: DenseMatrix::default() }
    }
}

/// Rotates any layout up to one degree.
pub(super) struct Scheduler<T: Real> {
    settings: Settings,
    engine: Box<AnyEngine<T>>,
    dense: Option<Box<AnyDense<T>>>,
}

impl<T: Real> Scheduler<T> {
    pub fn new(l_max: Spin, settings: Settings) -> Result<Self> {
        Ok(Self { engine: rotate_engine(l_max, &settings)?, dense: dense_engine(settings.tokens), settings })
    }

    fn regime(&self, job: &Job<T>) -> Regime {
        let (shared, dimension) = (job.geometry.shared, job.layout.l_max().dimension());
        if job.geometry.count / shared > FEW_ROTATIONS
            && shared < OWN_MATRIX
            && dimension <= EACH_LANE_DIMENSION
        {
            return Regime::EachLane;
        }
        if shared < FEW_VECTORS || dimension > ALWAYS_STORED.max(2 * shared) {
            return Regime::Streamed;
        }
        let dense = self.dense.as_ref().filter(|_| shared >= OWN_MATRIX);
        dense.and_then(|dense| Form::suited(job, dense.lanes())).map_or(Regime::Shared, Regime::Dense)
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
        let by_degrees = matches!(regime, Regime::Streamed | Regime::Shared)
            && blocks > 1
            && (geometry.count < ENOUGH_TASKS * length || long_tasks);

        let screened = AtomicBool::new(regime == Regime::Dense(Form::Rows));
        let mut perform = |tasks: &mut (dyn Iterator<Item = Task<T>> + Send)| {
            for_each_task::<T, _>(&self.settings, cost, tasks, scratch, |task, scratch, first| {
                let clean = with_held(scratch, |worker, scratch| {
                    self.perform(job, regime, task, first, worker, scratch)
                })?;
                screened.fetch_and(clean, Ordering::Relaxed);
                Ok(())
            })
        };
        let row = job.layout.result_length * geometry.entry.output;
        if by_degrees || workers_for::<T>(&self.settings, cost) == 1 {
            let (all, together) = (Mutex::new(out), if by_degrees { 1 } else { blocks });
            let with_each_degree = |vectors: Range<usize>| {
                let all = &all;
                (0..blocks).step_by(together).map(move |first| Task {
                    vectors: vectors.clone(),
                    blocks: first..first + together,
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

    fn perform(
        &self,
        job: &Job<T>,
        regime: Regime,
        task: Task<T>,
        first: bool,
        worker: &mut Worker<T>,
        scratch: &mut Scratch,
    ) -> Result<bool> {
        let (Task { vectors, blocks, mut window }, mut clean) = (task, true);
        if first {
            worker.rotation = None;
        }
        let (shared, mut next) = (job.geometry.shared, vectors.start);
        if regime == Regime::EachLane {
            self.engine.each_lane(job, vectors.clone(), first, &mut window, scratch)?;
            next = vectors.end;
        }
        while next < vectors.end {
            let group = next..vectors.end.min((next / shared + 1) * shared);
            let rotation = job.geometry.locate(next).rotation;
            let inverted = job.rotations.is_inverted(rotation);
            next = group.end;
            if worker.rotation.replace(rotation) != Some(rotation) {
                self.engine.prepare(&job.rotations.members[rotation], job.layout.cycled, scratch)?;
                if let (Regime::Dense(form), Some(dense)) = (regime, &self.dense) {
                    worker.matrix.build(job, (form, dense.lanes()), rotation, &*self.engine, scratch)?;
                }
            }
            if let (Regime::Dense(form), Some(dense)) = (regime, &self.dense) {
                clean &= dense.multiply(job, form, &mut worker.matrix, group, &mut window.open());
                continue;
            }
            for block in &job.layout.blocks[blocks.clone()] {
                if regime == Regime::Shared {
                    self.engine.shared(job, block, group.clone(), &mut window, scratch)?;
                    continue;
                }
                worker.slots.set(job.layout.kind, block, job.geometry.entry);
                self.stream(job, group.clone(), inverted, worker, &mut window, scratch)?;
            }
        }
        if blocks.start == 0 && !job.layout.gaps.is_empty() {
            pass_on_gaps(job, vectors, &mut window);
        }
        Ok(clean)
    }

    fn stream(
        &self,
        job: &Job<T>,
        vectors: Range<usize>,
        inverted: bool,
        worker: &mut Worker<T>,
        window: &mut Window<T>,
        scratch: &mut Scratch,
    ) -> Result<()> {
        let Worker { slots, staged, .. } = worker;
        let length = slots.places.len() / 2;
        let together =
            vectors.len().min(if slots.is_field { STREAMED_TOGETHER } else { STREAMED_TOGETHER / 2 });
        grow(staged, together * length, Complex::zero)?;
        for first in vectors.clone().step_by(together) {
            let starts = (first..vectors.end.min(first + together)).map(|vector| job.geometry.locate(vector));
            let staged = &mut staged[..starts.len() * length];
            for (start, state) in starts.clone().zip(staged.chunks_exact_mut(length)) {
                slots.gather(job.input, start.input, as_reals_mut(state));
            }
            if slots.j.twice() > 0 {
                self.engine.streamed(slots.j, slots.is_field, staged, scratch)?;
            }
            let mut out = window.open();
            for (start, state) in starts.zip(staged.chunks_exact_mut(length)) {
                slots.scatter(as_reals_mut(state), inverted, &mut out, start.output);
            }
        }
        Ok(())
    }
}

fn pass_on_gaps<T: Real>(job: &Job<T>, vectors: Range<usize>, window: &mut Window<T>) {
    let (mut out, entry) = (window.open(), job.geometry.entry);
    for start in vectors.map(|vector| job.geometry.locate(vector)) {
        for place in job.layout.gaps.iter().cloned().flatten() {
            out.from(start.output + place * entry.output)[0]
                .clone_from(&job.input[start.input + place * entry.input]);
        }
    }
}

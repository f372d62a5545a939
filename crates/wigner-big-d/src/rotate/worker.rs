//! One thread's part in rotating an array: taking a task to the kernel of its regime.

use std::ops::Range;

use wigner_core::internal::grow;
use wigner_core::{Real, Result};
use wigner_methods::Scratch;

use super::array::window::Window;
use super::dense::AnyDense;
use super::dense_lines::line_size;
use super::dense_matrix::{DenseMatrix, Form};
use super::engine::AnyEngine;
use super::few::Few;
use super::slots::Job;

/// See [`super::schedule`].
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Regime {
    Streamed,
    EachLane,
    DenseEach,
    Shared,
    Dense(Form),
}

pub(super) struct Kernels<T: Real> {
    pub engine: Box<AnyEngine<T>>,
    pub dense: Option<Box<AnyDense<T>>>,
}

pub(super) struct Task<'a, 'out, T> {
    pub vectors: Range<usize>,
    pub blocks: Range<usize>,
    pub window: Window<'a, 'out, T>,
}

/// What a thread keeps from task to task.
pub(super) struct Worker<T> {
    /// The rotation that it is prepared for, or the first of a panel of them.
    rotation: Option<usize>,
    few: Few<T>,
    matrix: DenseMatrix<T>,
}

impl<T> Default for Worker<T> {
    fn default() -> Self {
        Self { rotation: None, few: Few::default(), matrix: DenseMatrix::default() }
    }
}

impl<T: Real> Worker<T> {
    /// Unless it is the `first`, the last task was of the same job. Says whether it met nothing near overflow.
    pub fn perform(
        &mut self,
        kernels: &Kernels<T>,
        job: &Job<T>,
        regime: Regime,
        task: Task<T>,
        first: bool,
        scratch: &mut Scratch,
    ) -> Result<bool> {
        let (Task { vectors, blocks, mut window }, engine, mut clean) = (task, &*kernels.engine, true);
        if first {
            self.rotation = None;
            if matches!(regime, Regime::EachLane | Regime::DenseEach) {
                engine.prepare_lanes(job, scratch)?;
            }
        }
        let (shared, mut next) = (job.geometry.shared, vectors.start);
        while next < vectors.end {
            let end = if regime == Regime::EachLane {
                vectors.end
            } else {
                vectors.end.min((next / shared + 1) * shared)
            };
            let (group, rotation) = (next..end, job.geometry.locate(next).rotation);
            self.prepare(kernels, job, regime, rotation, scratch)?;
            match (regime, &kernels.dense) {
                (Regime::EachLane, _) => engine.each_lane(job, group, &mut window, scratch)?,
                (Regime::Streamed, _) => self.few.rotate(
                    engine,
                    job,
                    &job.layout.blocks[blocks.clone()],
                    group,
                    &mut window,
                    scratch,
                )?,
                (Regime::DenseEach, Some(dense)) => {
                    let width = engine.panel_width();
                    dense.by_lines(
                        job,
                        &self.matrix.entries[rotation % width..],
                        width,
                        group,
                        &mut window.open(),
                    );
                }
                (Regime::Dense(Form::Lines), Some(dense)) => dense.by_lines(
                    job,
                    &self.matrix.entries[self.matrix.start..],
                    1,
                    group,
                    &mut window.open(),
                ),
                (Regime::Dense(Form::Rows), Some(dense)) => {
                    clean &= dense.by_rows(job, &mut self.matrix, group, &mut window.open())
                }
                _ => job.layout.blocks[blocks.clone()]
                    .iter()
                    .try_for_each(|block| engine.shared(job, block, group.clone(), &mut window, scratch))?,
            }
            next = end;
        }
        if blocks.start == 0 && !job.layout.gaps.is_empty() {
            pass_on_gaps(job, vectors, &mut window);
        }
        Ok(clean)
    }

    fn prepare(
        &mut self,
        Kernels { engine, dense }: &Kernels<T>,
        job: &Job<T>,
        regime: Regime,
        rotation: usize,
        scratch: &mut Scratch,
    ) -> Result<()> {
        let rotation =
            if regime == Regime::DenseEach { rotation - rotation % engine.panel_width() } else { rotation };
        if regime == Regime::EachLane || self.rotation.replace(rotation) == Some(rotation) {
            return Ok(());
        }
        if regime == Regime::DenseEach {
            let size: usize = job.layout.blocks.iter().map(|block| line_size(block.j.dimension())).sum();
            grow(&mut self.matrix.entries, size * engine.panel_width(), T::zero)?;
            return engine.matrices(job, rotation, &mut self.matrix.entries, scratch);
        }
        engine.prepare(&job.rotations.members[rotation], job.layout.cycled, scratch)?;
        match (regime, dense) {
            (Regime::Dense(form), Some(dense)) => {
                self.matrix.build(job, (form, dense.lanes()), rotation, &**engine, scratch)
            }
            _ => Ok(()),
        }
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

//! Sharing tasks among threads.
//!
//! A *cost* is an estimate of the nanoseconds that one thread takes in f64, here and in all our crates. No kernel's
//! arithmetic depends on how its work is cut up, so threads never change a result.

use std::sync::{Mutex, PoisonError};

use wigner_core::internal::in_default_mode;
use wigner_core::{Real, Result};

use crate::options::Settings;
use crate::pool::with_threads;
use crate::{Method, Scratch};

/// A textbook method prepares so many angles at a time.
pub(crate) const ANGLES_AT_ONCE: usize = 256;

/// The cost of one entry of a matrix, or of one step of a recurrence.
pub const STEP_COST: f64 = 0.5;

/// Waking a thread takes tens of microseconds, so each one should get at least this much work.
pub const COST_PER_THREAD: f64 = 200_000.0;

/// Batches are cut into pieces this large, to balance the threads and to notice an interrupt.
const COST_PER_CHUNK: f64 = 100_000.0;

/// A chunk of a batch is a multiple of the widest vector, so that no lanes go unused.
const CHUNK_MULTIPLE: usize = 32;

/// About how many times as long as f64 the type `T` takes.
pub fn slowdown<T: Real>() -> usize {
    match T::PRECISION {
        ..=53 => 1,
        54..=106 => 4,
        _ => 500,
    }
}

/// How many threads this much work could keep busy.
pub(crate) fn threads_worth<T: Real>(cost: f64) -> usize {
    (cost * slowdown::<T>() as f64 * (1.0 / COST_PER_THREAD)) as usize
}

/// The threads that share one piece of work.
#[derive(Clone, Copy)]
pub struct Workers<'a> {
    settings: &'a Settings,
    /// At least 1.
    pub count: usize,
}

impl Settings {
    /// As many threads as are allowed, and as work of this cost in the type `T` is worth.
    pub fn workers<T: Real>(&self, cost: f64) -> Workers<'_> {
        let worth = threads_worth::<T>(cost);
        Workers { settings: self, count: if worth > 1 { self.threads().min(worth) } else { 1 } }
    }
}

impl Workers<'_> {
    /// Runs `work` on each task. Each thread has a scratch of its own.
    pub fn run<Task>(
        self,
        tasks: impl Iterator<Item = Task> + Send,
        work: impl Fn(Task, &mut Scratch) -> Result<()> + Sync,
    ) -> Result<()> {
        self.run_in(&mut Scratch::new(), tasks, work)
    }

    /// The same, with the threads' working memory kept in `scratch`.
    pub fn run_in<Task>(
        self,
        scratch: &mut Scratch,
        tasks: impl Iterator<Item = Task> + Send,
        work: impl Fn(Task, &mut Scratch) -> Result<()> + Sync,
    ) -> Result<()> {
        self.run_marking_first(scratch, tasks, |task, scratch, _| work(task, scratch))
    }

    /// The same, where `work` is also told whether this is its thread's first task.
    pub(crate) fn run_marking_first<Task>(
        self,
        scratch: &mut Scratch,
        mut tasks: impl Iterator<Item = Task> + Send,
        work: impl Fn(Task, &mut Scratch, bool) -> Result<()> + Sync,
    ) -> Result<()> {
        let drain = |next: &mut dyn FnMut() -> Option<Task>, scratch: &mut Scratch| {
            let mut first = true;
            while let Some(task) = next() {
                self.settings.check_interrupt()?;
                work(task, scratch, std::mem::take(&mut first))?;
            }
            Ok(())
        };
        let count = self.count.min(tasks.size_hint().1.unwrap_or(usize::MAX));
        if count <= 1 {
            return drain(&mut || tasks.next(), scratch);
        }
        if scratch.workers.len() < count {
            scratch.workers.resize_with(count, Scratch::new);
        }
        let queue = Mutex::new(tasks);
        let next = || queue.lock().unwrap_or_else(PoisonError::into_inner).next();
        share(&mut scratch.workers[..count], &|scratch| drain(&mut &next, scratch))
    }
}

type Worker<'a> = &'a (dyn Fn(&mut Scratch) -> Result<()> + Sync);

fn share(scratches: &mut [Scratch], worker: Worker) -> Result<()> {
    with_threads(|| fan_out(scratches, worker)).unwrap_or_else(|| worker(&mut scratches[0]))
}

fn fan_out(scratches: &mut [Scratch], worker: Worker) -> Result<()> {
    if let [scratch] = scratches {
        // A pool's threads inherit the floating-point mode of whoever started them.
        return in_default_mode(|| worker(scratch));
    }
    let (some, others) = scratches.split_at_mut(scratches.len() / 2);
    let (first, second) = rayon::join(|| fan_out(some, worker), || fan_out(others, worker));
    first.and(second)
}

/// Runs `work` on matching pieces of `inputs` and `out`, where each input has `cost`.
pub fn for_each_chunk<T: Real, Input: Sync, Output: Send>(
    settings: &Settings,
    cost: f64,
    (inputs, out): (&[Input], &mut [Output]),
    scratch: &mut Scratch,
    work: impl Fn(&[Input], &mut [Output], &mut Scratch) -> Result<()> + Sync,
) -> Result<()> {
    let Some(outputs_each) = out.len().checked_div(inputs.len()) else { return Ok(()) };
    // A textbook method sets up each entry once for all the angles of a chunk.
    let shortest = if settings.method.unwrap_or_default() == Method::Jacobi { 1 } else { ANGLES_AT_ONCE };
    let fitting = (COST_PER_CHUNK / cost) as usize / slowdown::<T>();
    let length = fitting.max(shortest).next_multiple_of(CHUNK_MULTIPLE);
    let chunks = inputs.chunks(length).zip(out.chunks_mut(length * outputs_each));
    let workers = settings.workers::<T>(cost * inputs.len() as f64);
    workers.run_in(scratch, chunks, |(inputs, out), scratch| work(inputs, out, scratch))
}

//! Sharing tasks among threads.
//!
//! Costs are rough counts of matrix entries or recurrence steps, each a fraction of a nanosecond.
//! No kernel's arithmetic depends on how its work is cut up, so threads never change a result.

use std::sync::{Mutex, PoisonError};

use wigner_core::internal::in_default_mode;
use wigner_core::{Real, Result};

use crate::options::Settings;
use crate::pool::with_threads;
use crate::{Method, Scratch};

/// A printed formula prepares so many angles at a time.
pub(crate) const ANGLES_AT_ONCE: usize = 256;

/// Waking a thread takes tens of microseconds, so each one should get at least this much work.
const COST_PER_THREAD: usize = 400_000;

/// Batches are cut into pieces this large, to balance the threads and to notice an interrupt.
const COST_PER_CHUNK: usize = 200_000;

/// A chunk of a batch is a multiple of the widest vector, so that no lanes go unused.
const CHUNK_MULTIPLE: usize = 32;

/// `cost`, counted for f64, in the type `T`.
pub fn cost_in<T: Real>(cost: usize) -> usize {
    cost.saturating_mul(match T::PRECISION {
        ..=53 => 1,
        54..=106 => 4,
        _ => 500,
    })
}

/// Whether this much work is enough for two threads.
pub(crate) fn worth_sharing<T: Real>(cost: usize) -> bool {
    cost_in::<T>(cost) >= 2 * COST_PER_THREAD
}

/// How many threads are worth waking for this much work.
pub fn workers_for<T: Real>(settings: &Settings, cost: usize) -> usize {
    if worth_sharing::<T>(cost) { settings.threads().min(cost_in::<T>(cost) / COST_PER_THREAD) } else { 1 }
}

/// Runs `work` on each task in turn, on as many threads as their total `cost` is worth.
///
/// Each thread has its own scratch. `work` is also told whether this is that thread's first task.
pub fn for_each_task<T: Real, Task>(
    settings: &Settings,
    cost: usize,
    mut tasks: impl Iterator<Item = Task> + Send,
    scratch: &mut Scratch,
    work: impl Fn(Task, &mut Scratch, bool) -> Result<()> + Sync,
) -> Result<()> {
    let drain = |next: &mut dyn FnMut() -> Option<Task>, scratch: &mut Scratch| {
        let mut first = true;
        while let Some(task) = next() {
            settings.check_interrupt()?;
            work(task, scratch, std::mem::take(&mut first))?;
        }
        Ok(())
    };
    let workers = match tasks.size_hint().1 {
        Some(0 | 1) => 1,
        count => workers_for::<T>(settings, cost).min(count.unwrap_or(usize::MAX)),
    };
    if workers == 1 {
        return drain(&mut || tasks.next(), scratch);
    }
    if scratch.workers.len() < workers {
        scratch.workers.resize_with(workers, Scratch::new);
    }
    let queue = Mutex::new(tasks);
    let next = || queue.lock().unwrap_or_else(PoisonError::into_inner).next();
    share(&mut scratch.workers[..workers], &|scratch| drain(&mut &next, scratch))
}

type Worker<'a> = &'a (dyn Fn(&mut Scratch) -> Result<()> + Sync);

fn share(scratches: &mut [Scratch], worker: Worker) -> Result<()> {
    with_threads(|| fan_out(scratches, worker)).unwrap_or_else(|| worker(&mut scratches[0]))
}

fn fan_out(scratches: &mut [Scratch], worker: Worker) -> Result<()> {
    if let [scratch] = scratches {
        // A pool's threads have the mode of whoever started them.
        return in_default_mode(|| worker(scratch));
    }
    let (some, others) = scratches.split_at_mut(scratches.len() / 2);
    let (first, second) = rayon::join(|| fan_out(some, worker), || fan_out(others, worker));
    first.and(second)
}

/// Runs `work` on matching pieces of `inputs` and `out`, where each input has `cost`.
pub fn for_each_chunk<T: Real, Input: Sync, Output: Send>(
    settings: &Settings,
    cost: usize,
    (inputs, out): (&[Input], &mut [Output]),
    scratch: &mut Scratch,
    work: impl Fn(&[Input], &mut [Output], &mut Scratch) -> Result<()> + Sync,
) -> Result<()> {
    let Some(outputs_each) = out.len().checked_div(inputs.len()) else { return Ok(()) };
    // A printed formula sets up each entry once for all the angles of a chunk.
    let shortest = if settings.method.unwrap_or_default() == Method::Jacobi { 1 } else { ANGLES_AT_ONCE };
    let length = (COST_PER_CHUNK / cost_in::<T>(cost.max(1))).max(shortest).next_multiple_of(CHUNK_MULTIPLE);
    let chunks = inputs.chunks(length).zip(out.chunks_mut(length * outputs_each));
    let total = cost.saturating_mul(inputs.len());
    for_each_task::<T, _>(settings, total, chunks, scratch, |(inputs, out), scratch, _| {
        work(inputs, out, scratch)
    })
}

//! Which of rayon's pools runs the work. The global one does not survive a fork.
//!
//! Nothing here takes a lock, since a fork could leave it held.

use std::sync::atomic::{AtomicU32, Ordering};

use once_cell::race::OnceBox;
use rayon::{ThreadPool, ThreadPoolBuilder};

/// The process that first used the global pool, or 0.
static OWNER: AtomicU32 = AtomicU32::new(0);

/// The pools of the forked processes that this one descends from, and last its own.
static CHILDREN: OnceBox<Child> = OnceBox::new();

struct Child {
    process: u32,
    pool: ThreadPool,
    next: OnceBox<Child>,
}

/// Runs `work` where it can use rayon: in the caller's pool, the global one, or a forked child's own.
///
/// It gives `None` if a child cannot start threads.
pub(crate) fn with_threads<R: Send>(work: impl FnOnce() -> R + Send) -> Option<R> {
    match forked_process() {
        Some(process) => Some(pool_of_child(process)?.install(work)),
        None => Some(work()),
    }
}

/// How many threads [`with_threads`] has.
pub(crate) fn thread_count() -> usize {
    match forked_process() {
        Some(process) => pool_of_child(process).map_or(1, ThreadPool::current_num_threads),
        None => rayon::current_num_threads(),
    }
}

/// The number of this process, if it needs a pool of its own.
fn forked_process() -> Option<u32> {
    if rayon::current_thread_index().is_some() {
        return None;
    }
    let process = std::process::id();
    let owner = OWNER.compare_exchange(0, process, Ordering::Relaxed, Ordering::Relaxed).err()?;
    (owner != process).then_some(process)
}

fn pool_of_child(process: u32) -> Option<&'static ThreadPool> {
    let start = || {
        ThreadPoolBuilder::new().build().map(|pool| Box::new(Child { process, pool, next: OnceBox::new() }))
    };
    let mut child = CHILDREN.get_or_try_init(start).ok()?;
    while child.process != process {
        child = child.next.get_or_try_init(start).ok()?;
    }
    Some(&child.pool)
}

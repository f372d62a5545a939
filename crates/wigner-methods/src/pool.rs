//! Which of rayon's pools runs the work. The global one does not survive a fork.

use std::sync::atomic::{AtomicU32, Ordering};
use std::sync::{Arc, Mutex, PoisonError};

use rayon::{ThreadPool, ThreadPoolBuilder};

/// The process that first used the global pool, or 0.
static OWNER: AtomicU32 = AtomicU32::new(0);

/// A forked child's own pool, with that child's number.
static OF_CHILD: Mutex<Option<(u32, Arc<ThreadPool>)>> = Mutex::new(None);

/// Runs `work` where it can use rayon: in the caller's pool, the global one, or a forked child's own.
///
/// It gives `None` if a child cannot start threads.
pub(crate) fn with_threads<R: Send>(work: impl FnOnce() -> R + Send) -> Option<R> {
    if rayon::current_thread_index().is_some() {
        return Some(work());
    }
    let process = std::process::id();
    match OWNER.compare_exchange(0, process, Ordering::Relaxed, Ordering::Relaxed) {
        Err(owner) if owner != process => Some(pool_of_child(process)?.install(work)),
        _ => Some(work()),
    }
}

fn pool_of_child(process: u32) -> Option<Arc<ThreadPool>> {
    let mut kept = OF_CHILD.lock().unwrap_or_else(PoisonError::into_inner);
    if kept.as_ref().is_none_or(|(owner, _)| *owner != process) {
        let pool = Arc::new(ThreadPoolBuilder::new().build().ok()?);
        // A grandchild has its parent's pool without the threads, and so cannot stop them.
        std::mem::forget(kept.replace((process, pool)));
    }
    kept.as_ref().map(|(_, pool)| pool.clone())
}

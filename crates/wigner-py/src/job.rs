//! Running a computation without the GIL, on threads that survive a fork, and until Ctrl-C.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

use pyo3::exceptions::{PyOverflowError, PyRuntimeError, PyValueError};
use pyo3::prelude::*;
use rayon::{ThreadPool, ThreadPoolBuilder};
use wigner_big_d::{Options, Result};

use crate::convert::OrRaise;

// Costs are counts of matrix entries or recurrence steps, each a fraction of a nanosecond.

/// Below this, winning the GIL back could take longer than the work.
const KEEP_THE_GIL: f64 = 1e4;
/// Below this the library would wake no second thread.
const ONE_THREAD: f64 = 8e5;
/// Below this nobody has time to press Ctrl-C.
const UNWATCHED: f64 = 1e8;

const SIGNAL_INTERVAL: Duration = Duration::from_millis(50);

/// The argument `threads`, with 0 for None: all of them.
#[derive(Clone, Copy)]
pub struct Threads(usize);

impl<'py> FromPyObject<'_, 'py> for Threads {
    type Error = PyErr;

    fn extract(count: Borrowed<'_, 'py, PyAny>) -> PyResult<Self> {
        match count.extract() {
            Ok(Some(count @ 1..)) => Ok(Self(count)),
            Ok(None) => Ok(Self(0)),
            Err(error) if !error.is_instance_of::<PyOverflowError>(count.py()) => Err(error),
            _ => Err(PyValueError::new_err(format!(
                "threads = {} is not allowed: it must be a count from 1 up, or None for all",
                *count
            ))),
        }
    }
}

pub struct Job {
    cost: f64,
    /// 0 for all.
    threads: usize,
}

impl Job {
    pub fn new(cost: f64, threads: Threads) -> Self {
        Self { cost, threads: if cost < ONE_THREAD { 1 } else { threads.0 } }
    }

    /// Whether the work stays on the calling thread, with options that never differ.
    pub fn is_small(&self) -> bool {
        self.cost < ONE_THREAD
    }

    pub fn is_serial(&self) -> bool {
        self.threads == 1
    }

    pub fn threads(&self) -> usize {
        self.threads
    }

    pub fn run<R: Send>(&self, py: Python, work: impl FnOnce(Options) -> Result<R> + Send) -> PyResult<R> {
        let options = Options::new().threads(self.threads);
        if self.cost < KEEP_THE_GIL {
            return work(options).or_raise();
        }
        if self.is_serial() && self.cost < UNWATCHED {
            return py.detach(|| work(options)).or_raise();
        }
        // Python handles signals on this thread only, so it waits while the pool works.
        let (pool, stop) = (pool(py)?, Arc::new(AtomicBool::new(false)));
        let options = options.interrupt(stop.clone());
        py.detach(|| {
            let (sender, receiver) = channel();
            pool.in_place_scope(|scope| {
                scope.spawn(move |_| drop(sender.send(work(options))));
                loop {
                    match receiver.recv_timeout(SIGNAL_INTERVAL) {
                        Ok(outcome) => return outcome.or_raise(),
                        Err(RecvTimeoutError::Timeout) => {
                            Python::attach(|py| py.check_signals())
                                .inspect_err(|_| stop.store(true, Ordering::Relaxed))?;
                        }
                        Err(RecvTimeoutError::Disconnected) => {
                            return Err(PyRuntimeError::new_err("the worker thread ended"));
                        }
                    }
                }
            })
        })
    }
}

/// This process's pool. A forked child inherits a pool without its threads, so it makes its own;
/// rayon's global pool cannot be replaced, and is never used.
///
/// The GIL is held here, so no fork can come while the lock is.
fn pool(_: Python) -> PyResult<&'static ThreadPool> {
    static POOL: Mutex<Option<(u32, &ThreadPool)>> = Mutex::new(None);
    let mut slot = POOL.lock().unwrap_or_else(PoisonError::into_inner);
    if let Some((_, pool)) = slot.filter(|(owner, _)| *owner == std::process::id()) {
        return Ok(pool);
    }
    let pool = ThreadPoolBuilder::new()
        .build()
        .map_err(|error| PyRuntimeError::new_err(format!("cannot start threads: {error}")))?;
    Ok(slot.insert((std::process::id(), Box::leak(Box::new(pool)))).1)
}

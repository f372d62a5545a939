//! Running a computation without the GIL, on threads that survive a fork, and until Ctrl-C.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

use pyo3::exceptions::{PyOverflowError, PyRuntimeError, PyValueError};
use pyo3::prelude::*;
use rayon::{ThreadPool, ThreadPoolBuilder};
use wigner_big_d::internal::{COST_PER_THREAD, in_default_mode};
use wigner_big_d::{HalfInt, Options, Result};

use crate::convert::{OrRaise, half_int};

/// Below this cost in nanoseconds, winning the GIL back could take longer than the work.
const KEEP_THE_GIL: f64 = 5e3;
/// Below this the library would wake no second thread.
const ONE_THREAD: f64 = 2.0 * COST_PER_THREAD;
/// Below this nobody has time to press Ctrl-C.
const UNWATCHED: f64 = 5e7;

const MOST_IDLE_POOLS: usize = 4;

const SIGNAL_INTERVAL: Duration = Duration::from_millis(50);

/// The argument `threads`, with 0 for None: all of them.
#[derive(Clone, Copy)]
pub struct Threads(usize);

impl Threads {
    pub const ONE: Self = Self(1);
}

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

/// The arguments `(spin, tolerance, threads)`.
pub struct Sampling {
    pub spin: HalfInt,
    tolerance: Option<f64>,
    threads: Threads,
}

impl<'py> FromPyObject<'_, 'py> for Sampling {
    type Error = PyErr;

    fn extract(all: Borrowed<'_, 'py, PyAny>) -> PyResult<Self> {
        let (spin, tolerance, threads): (Bound<PyAny>, _, _) = all.extract()?;
        Ok(Self { spin: half_int(&spin)?, tolerance, threads })
    }
}

impl Sampling {
    /// [`Call::run`], with the spin and the tolerance among the options.
    pub fn run<R: Send>(
        &self,
        py: Python,
        cost: f64,
        work: impl FnOnce(Options) -> Result<R> + Send,
    ) -> PyResult<R> {
        let with_ours =
            |options: Options| self.tolerance.into_iter().fold(options.spin(self.spin), Options::tolerance);
        Call::new(cost, self.threads).run(py, |options| work(with_ours(options)))
    }
}

pub struct Call {
    cost: f64,
    /// 0 for all.
    threads: usize,
}

impl Call {
    pub fn new(cost: f64, threads: Threads) -> Self {
        Self { cost, threads: if cost < ONE_THREAD { 1 } else { threads.0 } }
    }

    /// Whether the work stays on the calling thread, with options that never differ.
    pub fn is_small(&self) -> bool {
        self.cost < ONE_THREAD
    }

    pub fn run<R: Send>(&self, py: Python, work: impl FnOnce(Options) -> Result<R> + Send) -> PyResult<R> {
        let mut work = Some(work);
        let mut outcome = None;
        // Through a trait object, so that the machinery below is compiled once.
        self.perform(py, &mut |options| outcome = work.take().map(|work| in_default_mode(|| work(options))))?;
        outcome.ok_or_else(|| PyRuntimeError::new_err("the worker thread ended"))?.or_raise()
    }

    fn perform(&self, py: Python, work: &mut (dyn FnMut(Options) + Send)) -> PyResult<()> {
        let options = Options::new().threads(self.threads);
        if self.cost < KEEP_THE_GIL {
            work(options);
            return Ok(());
        }
        // Python gives signals to its main thread alone. Any other must not ask for them, since
        // the interpreter may be shutting down by then.
        let watched = self.cost >= UNWATCHED && is_main_thread(py)?;
        if self.threads == 1 && !watched {
            py.detach(|| work(options));
            return Ok(());
        }
        let pool = take_pool(py, self.threads)?;
        let outcome = py.detach(|| match watched {
            true => watch(&pool, options, work),
            false => {
                pool.install(|| work(options));
                Ok(())
            }
        });
        return_pool(py, self.threads, pool);
        outcome
    }
}

fn is_main_thread(py: Python) -> PyResult<bool> {
    let threading = py.import("threading")?;
    threading.call_method0("main_thread")?.getattr("ident")?.eq(threading.call_method0("get_ident")?)
}

/// Runs `work` in `pool`, while this thread looks out for Ctrl-C.
fn watch(pool: &ThreadPool, options: Options, work: &mut (dyn FnMut(Options) + Send)) -> PyResult<()> {
    let stop = Arc::new(AtomicBool::new(false));
    let options = options.interrupt(stop.clone());
    let (running, ended) = channel::<()>();
    pool.in_place_scope(|scope| {
        scope.spawn(move |_| {
            work(options);
            drop(running);
        });
        while ended.recv_timeout(SIGNAL_INTERVAL) == Err(RecvTimeoutError::Timeout) {
            let signals = Python::try_attach(|py| py.check_signals()).unwrap_or(Ok(()));
            signals.inspect_err(|_| stop.store(true, Ordering::Relaxed))?;
        }
        Ok(())
    })
}

/// Pools that no call is using, with the process that made them. Each call has one to itself, so
/// a short call never queues behind a long one. rayon's global pool would not survive a fork, and
/// is never used.
///
/// The GIL is held whenever this lock is, so no fork can come in between.
static IDLE: Mutex<Vec<Idle>> = Mutex::new(Vec::new());

struct Idle {
    process: u32,
    /// What was asked for: 0 for all.
    threads: usize,
    pool: ThreadPool,
}

fn take_pool(_: Python, threads: usize) -> PyResult<ThreadPool> {
    let mut idle = IDLE.lock().unwrap_or_else(PoisonError::into_inner);
    // A forked child has the pools without their threads, and so cannot stop them.
    idle.extract_if(.., |idle| idle.process != std::process::id()).for_each(std::mem::forget);
    if let Some(place) = idle.iter().rposition(|idle| idle.threads == threads) {
        return Ok(idle.remove(place).pool);
    }
    // More threads than cores would gain nothing, and 0 leaves the count to rayon.
    let cores = std::thread::available_parallelism().map_or(1, usize::from);
    ThreadPoolBuilder::new()
        .num_threads(if threads > cores { 0 } else { threads })
        .build()
        .map_err(|error| PyRuntimeError::new_err(format!("cannot start threads: {error}")))
}

fn return_pool(_: Python, threads: usize, pool: ThreadPool) {
    let mut idle = IDLE.lock().unwrap_or_else(PoisonError::into_inner);
    if idle.len() == MOST_IDLE_POOLS {
        idle.remove(0);
    }
    idle.push(Idle { process: std::process::id(), threads, pool });
}

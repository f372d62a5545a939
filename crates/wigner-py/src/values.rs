//! Values of d and D, for arrays of quantum numbers and angles.

use std::ffi::CString;
use std::sync::OnceLock;

use pyo3::exceptions::{PyRuntimeWarning, PyValueError};
use pyo3::prelude::*;
use wigner_big_d::internal::{STEP_COST, Settings, heavy_loss};
use wigner_big_d::num_traits::Zero;
use wigner_big_d::{Argument, BigDPlan, Complex, HalfInt, Method, Options, Real, Result, SmallDPlan, Spin};

use crate::convert::{Flat, OrRaise, angles, collected, half_int, spin};
use crate::dtypes::with_output;
use crate::job::{Call, Threads};
use crate::rotations::rotations;

/// The set-up of one value costs about as much as this many steps.
const SET_UP: f64 = 100.0;

/// Mixed elements are cut into this many tasks, or into more if those would be longer than this.
const TASKS: usize = 256;
const LONGEST_TASK: usize = 1 << 14;

/// Values that are taken one at a time are cut into tasks of about this many steps.
const STEPS_PER_TASK: f64 = 2e5;

type IndexArrays = (Spin, HalfInt, HalfInt);

/// The method, whether to round, whether |m| > j gives zero, and the threads.
pub type Choices = (String, bool, bool, Threads);

/// One (j, m, k) from three floats, or one for each element of three arrays.
pub fn indices([j, m, k]: &[Bound<PyAny>; 3], zero_outside: bool) -> PyResult<Vec<IndexArrays>> {
    let (j, m, k) = (Flat::new(j)?, Flat::new(m)?, Flat::new(k)?);
    let shape = j.shape();
    let j = j.slice()?;
    let m = m.slice()?;
    let k = k.slice()?;
    if m.len() != j.len() || k.len() != j.len() {
        return Err(PyValueError::new_err("j, m and k must have the same shape"));
    }
    let settings = Settings::new(&Options::new().zero_outside(zero_outside)).or_raise()?;
    collected(shape, |place| {
        let (j, m, k) = (Spin::new(j[place])?, HalfInt::new(m[place])?, HalfInt::new(k[place])?);
        settings.place(j, m, k).map(|_| (j, m, k))
    })
}

/// Elements with the same j share a plan, and those with the same m and k too share its vectors.
fn evaluate<A: Argument + Clone + Send, Plan>(
    py: Python,
    (indices, arguments, out): (&[IndexArrays], &[A], &mut [A::Entry]),
    (method, rounded, zero_outside, threads): Choices,
    plan: impl Fn(Spin, &Options) -> Result<Plan> + Sync,
    values: impl Fn(&Plan, HalfInt, HalfInt, &[A], &mut [A::Entry]) -> Result<()> + Sync,
    digits_lost: impl Fn(&Plan, HalfInt, HalfInt, &A) -> Result<Option<f64>> + Sync,
) -> PyResult<()> {
    let first_loss = OnceLock::new();
    let values = |plan: &Plan, m, k, arguments: &[A], out: &mut [A::Entry]| {
        values(plan, m, k, arguments, out)?;
        // One such value is enough for the warning.
        for argument in arguments.iter().take_while(|_| first_loss.get().is_none()) {
            let Some(lost) = digits_lost(plan, m, k, argument)? else { break };
            if let Some(loss) = heavy_loss::<A::Real>(lost) {
                first_loss.get_or_init(|| loss);
            }
        }
        Ok(())
    };
    let method: Method = method.parse().or_raise()?;
    let largest = indices.iter().map(|indices| indices.0).max().unwrap_or_default().to_real::<f64>();
    let steps = (largest + SET_UP) * out.len() as f64;
    let cost =
        STEP_COST * if method == Method::Jacobi { steps } else { 20.0 * steps + 300.0 * largest * largest };
    Call::new(cost, threads).run(py, |options| {
        let options = options.method(method).rounded(rounded).zero_outside(zero_outside);
        if let [(j, m, k)] = *indices {
            return values(&plan(j, &options)?, m, k, arguments, out);
        }
        let mut elements: Vec<_> = indices
            .iter()
            .zip(arguments)
            .zip(out)
            .map(|((indices, argument), slot)| (*indices, argument, slot))
            .collect();
        elements.sort_unstable_by_key(|element| element.0);
        // Each task makes its own plans, and only the Fourier method's are dear.
        let length = if method == Method::Fourier {
            elements.len().div_ceil(4)
        } else {
            elements.len().div_ceil(TASKS).min(LONGEST_TASK)
        };
        let tasks = elements.chunks_mut(length.max(1));
        let alone = options.clone().threads(1);
        Settings::new(&options)?.workers::<A::Real>(cost).run(tasks, |elements, _| {
            let mut arguments = Vec::new();
            let mut found = Vec::new();
            for of_spin in elements.chunk_by_mut(|a, b| a.0.0 == b.0.0) {
                let plan = plan(of_spin[0].0.0, &alone)?;
                for run in of_spin.chunk_by_mut(|a, b| a.0 == b.0) {
                    arguments.clear();
                    arguments.extend(run.iter().map(|element| element.1.clone()));
                    found.resize(run.len(), A::Entry::zero());
                    values(&plan, run[0].0.1, run[0].0.2, &arguments, &mut found)?;
                    run.iter_mut().zip(&found).for_each(|(element, value)| element.2.clone_from(value));
                }
            }
            Ok(())
        })
    })?;
    let Some(loss) = first_loss.get() else { return Ok(()) };
    let message = format!("a sum {loss}");
    // Level 2 is the line that called the Python wrapper.
    PyErr::warn(py, &py.get_type::<PyRuntimeWarning>(), &CString::new(message)?, 2)
}

/// Values whose (j, m, k) seldom repeat are quickest one at a time.
fn one_by_one<T: Real + Copy>(
    py: Python,
    (indices, angles, out): (&[IndexArrays], &[T], &mut [T]),
    threads: Threads,
) -> PyResult<()> {
    let steps = indices.iter().map(|(j, ..)| j.to_real::<f64>()).fold(0.0, f64::max) + SET_UP;
    let cost = STEP_COST * steps * out.len() as f64;
    Call::new(cost, threads).run(py, |options| {
        let length = (STEPS_PER_TASK / steps).ceil() as usize;
        let tasks = indices.chunks(length).zip(angles.chunks(length)).zip(out.chunks_mut(length));
        Settings::new(&options)?.workers::<T>(cost).run(tasks, |((indices, angles), out), _| {
            for ((&(j, m, k), &theta), slot) in indices.iter().zip(angles).zip(out) {
                let outside = m.twice().abs().max(k.twice().abs()) > j.twice();
                *slot = if outside { T::zero() } else { wigner_big_d::small_d(j, m, k, theta)? };
            }
            Ok(())
        })
    })
}

/// `repeats` says whether each (j, m, k) comes with many angles.
#[pyfunction]
#[pyo3(signature = (numbers, theta, out, choices, repeats, /))]
pub fn small_d(
    numbers: [Bound<PyAny>; 3],
    theta: &Bound<PyAny>,
    out: &Bound<PyAny>,
    choices: Choices,
    repeats: bool,
) -> PyResult<()> {
    with_output!(out: T, T, (indices, arguments) = (indices(&numbers, choices.2)?, angles::<T>("theta", theta)?) => {
        let arrays = (&indices[..], &arguments[..], out);
        let is_plain = choices.0 == Method::Jacobi.name() && !choices.1;
        if is_plain && !repeats && indices.len() > 1 {
            return one_by_one(theta.py(), arrays, choices.3);
        }
        let values = SmallDPlan::values_into;
        let digits_lost = SmallDPlan::digits_lost;
        evaluate(theta.py(), arrays, choices, SmallDPlan::with_options, values, digits_lost)
    })
}

#[pyfunction]
#[pyo3(signature = (numbers, source, out, choices, /))]
pub fn big_d(
    numbers: [Bound<PyAny>; 3],
    source: &Bound<PyAny>,
    out: &Bound<PyAny>,
    choices: Choices,
) -> PyResult<()> {
    with_output!(out: Complex<T>, T, (indices, arguments) = (indices(&numbers, choices.2)?, rotations::<T>(source)?) => {
        let arrays = (&indices[..], &arguments[..], out);
        let values = BigDPlan::values_into;
        let digits_lost = BigDPlan::digits_lost;
        evaluate(source.py(), arrays, choices, BigDPlan::with_options, values, digits_lost)
    })
}

#[pyfunction]
#[pyo3(signature = (numbers, theta, out, rounded, threads, /))]
pub fn small_d_range(
    numbers: [Bound<PyAny>; 3],
    theta: &Bound<PyAny>,
    out: &Bound<PyAny>,
    rounded: bool,
    threads: Threads,
) -> PyResult<()> {
    let j_max = spin(&numbers[0])?;
    let m = half_int(&numbers[1])?;
    let k = half_int(&numbers[2])?;
    with_output!(out: T, T, angles = angles::<T>("theta", theta)? => {
        let cost = 5.0 * out.len() as f64;
        Call::new(cost, threads).run(theta.py(), |options| {
            let plan = SmallDPlan::with_options(j_max, &options.clone().rounded(rounded))?;
            let length = out.len().checked_div(angles.len()).unwrap_or(1).max(1);
            let count = LONGEST_TASK.div_ceil(length);
            let tasks = angles.chunks(count).zip(out.chunks_mut(count * length));
            Settings::new(&options)?.workers::<T>(cost).run(tasks, |(angles, out), _| {
                angles.iter().zip(out.chunks_mut(length)).try_for_each(|(theta, out)| plan.range_into(m, k, theta, out))
            })
        })
    })
}

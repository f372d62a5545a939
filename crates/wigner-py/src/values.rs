//! Values of d and D, for arrays of quantum numbers and angles.

use std::ffi::CString;
use std::sync::OnceLock;

use pyo3::exceptions::PyRuntimeWarning;
use pyo3::prelude::*;
use rayon::prelude::*;
use wigner_big_d::internal::heavy_loss;
use wigner_big_d::num_traits::Zero;
use wigner_big_d::{Argument, BigDPlan, Complex, HalfInt, Method, Options, Result, SmallDPlan, Spin};

use crate::convert::{OrRaise, half_int, reals, rotations, spin, with_output};
use crate::job::{Job, Threads};

/// The set-up of one value costs about as much as this many steps.
const SET_UP: f64 = 100.0;

type Indices = (Spin, HalfInt, HalfInt);

/// One (j, m, k) from three floats, or one for each element of three arrays.
fn indices([j, m, k]: &[Bound<PyAny>; 3]) -> PyResult<Vec<Indices>> {
    let (j, m, k) = (reals::<f64>(j)?, reals::<f64>(m)?, reals::<f64>(k)?);
    let checked = |((&j, &m), &k)| {
        let (j, m, k) = (Spin::new(j)?, HalfInt::new(m)?, HalfInt::new(k)?);
        j.positions(m, k).map(|_| (j, m, k))
    };
    j.iter().zip(&m).zip(&k).map(checked).collect::<Result<_>>().or_raise()
}

/// Elements with the same j share a plan, and those with the same m and k too share its vectors.
fn evaluate<A: Argument + Clone + Send, Plan: Sync>(
    py: Python,
    (indices, arguments, out): (&[Indices], &[A], &mut [A::Entry]),
    (method, rounded, threads): (&str, bool, Threads),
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
    let job = Job::new(
        if method == Method::Jacobi { steps } else { 20.0 * steps + 300.0 * largest * largest },
        threads,
    );
    job.run(py, |options| {
        let options = options.method(method).rounded(rounded);
        if let [(j, m, k)] = *indices {
            return values(&plan(j, &options)?, m, k, arguments, out);
        }
        arguments.iter().try_for_each(A::validate)?;
        let mut elements: Vec<_> = indices
            .iter()
            .zip(arguments)
            .zip(out)
            .map(|((indices, argument), slot)| (*indices, argument, slot))
            .collect();
        elements.sort_unstable_by_key(|element| element.0);
        for of_spin in elements.chunk_by_mut(|a, b| a.0.0 == b.0.0) {
            let plan = plan(of_spin[0].0.0, &options)?;
            let share = |elements: &mut [(Indices, &A, &mut A::Entry)]| {
                let (mut arguments, mut found) = (Vec::new(), Vec::new());
                for run in elements.chunk_by_mut(|a, b| a.0 == b.0) {
                    arguments.clear();
                    arguments.extend(run.iter().map(|element| element.1.clone()));
                    found.resize(run.len(), A::Entry::zero());
                    values(&plan, run[0].0.1, run[0].0.2, &arguments, &mut found)?;
                    run.iter_mut().zip(&found).for_each(|(element, value)| element.2.clone_from(value));
                }
                Ok(())
            };
            match job.threads() {
                1 => share(of_spin)?,
                0 => of_spin
                    .par_chunks_mut(of_spin.len().div_ceil(4 * rayon::current_num_threads()))
                    .try_for_each(share)?,
                threads => of_spin.par_chunks_mut(of_spin.len().div_ceil(threads)).try_for_each(share)?,
            }
        }
        Ok(())
    })?;
    let Some(loss) = first_loss.get() else { return Ok(()) };
    let message = format!("a sum {loss}");
    // Level 2 is the line that called the Python wrapper.
    PyErr::warn(py, &py.get_type::<PyRuntimeWarning>(), &CString::new(message)?, 2)
}

#[pyfunction]
#[pyo3(signature = (numbers, theta, out, method, rounded, threads, /))]
pub fn small_d(
    numbers: [Bound<PyAny>; 3],
    theta: &Bound<PyAny>,
    out: &Bound<PyAny>,
    method: &str,
    rounded: bool,
    threads: Threads,
) -> PyResult<()> {
    with_output!(out: T, T, (indices, arguments) = (indices(&numbers)?, reals::<T>(theta)?) => {
        let arrays = (&indices[..], &arguments[..], out);
        let (values, digits_lost) = (SmallDPlan::values_into, SmallDPlan::digits_lost);
        evaluate(theta.py(), arrays, (method, rounded, threads), SmallDPlan::with_options, values, digits_lost)
    })
}

#[pyfunction]
#[pyo3(signature = (numbers, source, out, method, rounded, threads, /))]
pub fn big_d(
    numbers: [Bound<PyAny>; 3],
    source: &Bound<PyAny>,
    out: &Bound<PyAny>,
    method: &str,
    rounded: bool,
    threads: Threads,
) -> PyResult<()> {
    with_output!(out: Complex<T>, T, (indices, arguments) = (indices(&numbers)?, rotations::<T>(source)?) => {
        let arrays = (&indices[..], &arguments[..], out);
        let (values, digits_lost) = (BigDPlan::values_into, BigDPlan::digits_lost);
        evaluate(source.py(), arrays, (method, rounded, threads), BigDPlan::with_options, values, digits_lost)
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
    let (j_max, m, k) = (spin(&numbers[0])?, half_int(&numbers[1])?, half_int(&numbers[2])?);
    with_output!(out: T, T, angles = reals::<T>(theta)? => {
        let job = Job::new(10.0 * out.len() as f64, threads);
        job.run(theta.py(), |options| {
            angles.iter().try_for_each(T::validate)?;
            let plan = SmallDPlan::with_options(j_max, &options.rounded(rounded))?;
            let length = out.len().checked_div(angles.len()).unwrap_or(1).max(1);
            let one = |(theta, out)| plan.range_into(m, k, theta, out);
            if job.is_serial() {
                return angles.iter().zip(out.chunks_mut(length)).try_for_each(one);
            }
            let shortest = angles.len().checked_div(job.threads()).unwrap_or(1);
            angles.par_iter().zip(out.par_chunks_mut(length)).with_min_len(shortest).try_for_each(one)
        })
    })
}

//! Stored matrices.

use std::any::Any;
use std::cell::Cell;

use numpy::{Element, PyArrayDyn, PyArrayMethods};
use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use pyo3::types::{PySlice, PyTuple};
use wigner_big_d::internal::{STEP_COST, apply_generators};
use wigner_big_d::{
    Argument, BigDMatrixPlan, Complex, DerivativeMatrixPlan, DoubleDouble, MatrixPlan, Method, Options, Real,
    RealDMatrixPlan, Result, Scratch, Spin, cross_check_with,
};

use crate::convert::{OrRaise, angles, spin};
use crate::dtypes::with_output;
use crate::job::{Call, Threads};
use crate::rotations::rotations;

/// The set-up of one matrix costs about as much as this many entries.
const SET_UP: f64 = 200.0;

struct Prepared<A: Argument> {
    plan: MatrixPlan<A>,
    rounded: bool,
    scratch: Scratch,
}

thread_local! {
    /// The plan of this thread's last small call, where making one would be half the time.
    static LAST: Cell<Option<Box<dyn Any>>> = const { Cell::new(None) };
}

/// One matrix for each argument, or with `ladder` those of every spin up to j.
fn fill<A: Argument>(
    py: Python,
    j: Spin,
    arguments: &[A],
    out: &mut [A::Entry],
    ladder: bool,
    rounded: bool,
    threads: Threads,
) -> PyResult<()> {
    let job = Call::new(STEP_COST * (out.len() as f64 + SET_UP * arguments.len() as f64), threads);
    if arguments.is_empty() {
        return Ok(());
    }
    let last =
        if job.is_small() { LAST.take().and_then(|any| any.downcast::<Prepared<A>>().ok()) } else { None };
    let last = last.filter(|last| (last.plan.spin(), last.rounded) == (j, rounded));
    let prepared = job.run(py, |options| {
        let mut prepared = match last {
            Some(last) => last,
            None => Box::new(Prepared {
                plan: MatrixPlan::with_options(j, &options.rounded(rounded))?,
                rounded,
                scratch: Scratch::new(),
            }),
        };
        let Prepared { plan, scratch, .. } = &mut *prepared;
        match arguments {
            [only] if ladder => plan.matrices_into(only, out, scratch)?,
            _ if ladder => plan.batch_matrices_into(arguments, out, scratch)?,
            _ => plan.batch_into(arguments, out, scratch)?,
        }
        Ok(prepared)
    })?;
    if job.is_small() {
        LAST.set(Some(prepared));
    }
    Ok(())
}

#[pyfunction]
#[pyo3(signature = (j, theta, out, ladder, rounded, threads, /))]
pub fn small_d_matrix(
    j: &Bound<PyAny>,
    theta: &Bound<PyAny>,
    out: &Bound<PyAny>,
    ladder: bool,
    rounded: bool,
    threads: Threads,
) -> PyResult<()> {
    with_output!(out: T, T, arguments = angles::<T>("theta", theta)? => {
        fill(j.py(), spin(j)?, &arguments, out, ladder, rounded, threads)
    })
}

#[pyfunction]
#[pyo3(signature = (j, source, out, ladder, rounded, threads, /))]
pub fn big_d_matrix(
    j: &Bound<PyAny>,
    source: &Bound<PyAny>,
    out: &Bound<PyAny>,
    ladder: bool,
    rounded: bool,
    threads: Threads,
) -> PyResult<()> {
    with_output!(out: Complex<T>, T, arguments = rotations::<T>(source)? => {
        fill(j.py(), spin(j)?, &arguments, out, ladder, rounded, threads)
    })
}

/// Views of the matrices that stand end to end in `joined`, each spin's with the `leading` axes. In
/// Python this loop would take a quarter of the whole call at j_max = 32.
#[pyfunction]
#[pyo3(signature = (joined, j_max, leading, /))]
pub fn split<'py>(
    joined: &Bound<'py, PyAny>,
    j_max: &Bound<PyAny>,
    leading: &Bound<PyTuple>,
) -> PyResult<Vec<Bound<'py, PyAny>>> {
    fn views<'py, E: Element>(
        joined: &Bound<'py, PyAny>,
        j_max: Spin,
        leading: &[usize],
    ) -> Option<PyResult<Vec<Bound<'py, PyAny>>>> {
        let py = joined.py();
        let array = joined.cast::<PyArrayDyn<E>>().ok()?;
        let count = leading.iter().product::<usize>();
        let mut end = 0;
        let view = |j: Spin| {
            let side = j.dimension();
            let start = end;
            end += count * side * side;
            let part = PySlice::new(py, start as isize, end as isize, 1);
            Ok(match leading {
                [] => array.get_item(part)?.cast::<PyArrayDyn<E>>()?.reshape([side, side])?.into_any(),
                _ => array.get_item(part)?.call_method1("reshape", ([leading, &[side, side]].concat(),))?,
            })
        };
        Some(j_max.ladder().map(view).collect())
    }

    let any_dtype = [views::<f64>, views::<Complex<f64>>, views::<f32>, views::<Complex<f32>>];
    let (j_max, leading): (_, Vec<usize>) =
        (spin(j_max)?, leading.iter().map(|length| length.extract()).collect::<PyResult<_>>()?);
    any_dtype
        .iter()
        .find_map(|views| views(joined, j_max, &leading))
        .unwrap_or_else(|| Err(PyTypeError::new_err("not an array of matrices")))
}

#[pyfunction]
#[pyo3(signature = (l, source, out, basis, threads, /))]
pub fn real_d_matrix(
    l: &Bound<PyAny>,
    source: &Bound<PyAny>,
    out: &Bound<PyAny>,
    basis: &str,
    threads: Threads,
) -> PyResult<()> {
    let py = l.py();
    let l = spin(l)?;
    let basis = basis.parse().or_raise()?;
    with_output!(out: T, T, rotations = rotations::<T>(source)? => {
        Call::new(2.0 * out.len() as f64, threads).run(py, |options| {
            RealDMatrixPlan::with_options(l, basis, &options)?.batch_into(&rotations, out, &mut Scratch::new())
        })
    })
}

#[pyfunction]
#[pyo3(signature = (j, theta, out, order, threads, /))]
pub fn derivative_matrix(
    j: &Bound<PyAny>,
    theta: &Bound<PyAny>,
    out: &Bound<PyAny>,
    order: u32,
    threads: Threads,
) -> PyResult<()> {
    let (py, j) = (j.py(), spin(j)?);
    with_output!(out: T, T, angles = angles::<T>("theta", theta)? => {
        Call::new(2.0 * out.len() as f64, threads).run(py, |options| {
            DerivativeMatrixPlan::with_options(j, order, &options)?.batch_into(&angles, out, &mut Scratch::new())
        })
    })
}

#[pyfunction]
#[pyo3(signature = (j, source, out, threads, /))]
pub fn big_d_derivatives(
    j: &Bound<PyAny>,
    source: &Bound<PyAny>,
    out: &Bound<PyAny>,
    threads: Threads,
) -> PyResult<()> {
    let (py, j) = (j.py(), spin(j)?);
    with_output!(out: Complex<T>, T, rotations = rotations::<T>(source)? => {
        Call::new(5.0 * out.len() as f64, threads).run(py, |options| {
            let plan = BigDMatrixPlan::with_options(j, &options)?;
            let size = j.dimension().pow(2);
            let count = out.len() / 3;
            for (index, rotation) in rotations.iter().enumerate() {
                let slopes = apply_generators(j, plan.matrix(rotation)?.as_slice(), j.dimension())?;
                for (axis, slopes) in slopes.iter().enumerate() {
                    out[axis * count + index * size..][..size].copy_from_slice(slopes);
                }
            }
            Ok(())
        })
    })
}

/// The fields of the Python `CrossCheck`.
type Report = (f64, f64, Option<f64>, (f64, f64), f64, bool);

#[pyfunction]
#[pyo3(signature = (j, theta, single, method, rounded, threads, /))]
pub fn cross_check(
    j: &Bound<PyAny>,
    theta: f64,
    single: bool,
    method: Option<&str>,
    rounded: bool,
    threads: Threads,
) -> PyResult<Report> {
    fn check<T: Real>(j: Spin, theta: f64, options: &Options) -> Result<Report> {
        let report = cross_check_with::<T, DoubleDouble>(j, T::from_f64(theta), options)?;
        let worst = report.worst();
        let tail = report.max_tail_error().map(|error| error.to_f64());
        let largest = report.max_error().to_f64();
        let rms = report.rms_error().to_f64();
        Ok((
            largest,
            rms,
            tail,
            (worst.0.to_real(), worst.1.to_real()),
            report.budget_used(),
            report.within_budget(),
        ))
    }

    let py = j.py();
    let j = spin(j)?;
    let method = method.map(str::parse::<Method>).transpose().or_raise()?;
    Call::new(5.0 * (j.dimension() as f64).powi(3), threads).run(py, |options| {
        let options = method.into_iter().fold(options.rounded(rounded), Options::method);
        if single { check::<f32>(j, theta, &options) } else { check::<f64>(j, theta, &options) }
    })
}

//! Coupling coefficients, for arrays of quantum numbers.

use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use wigner_big_d::internal::{Settings, for_each_task};
use wigner_big_d::{Error, Real, Result, Scratch};
use wigner_coupling::{self as coupling, Row};

use crate::convert::{Flat, array, half_int, with_output};
use crate::job::{Job, Threads};

/// The costs of the work that every symbol needs, and of each unit of j.
const SET_UP: f64 = 600.0;
const STEP: f64 = 50.0;
const COST_PER_TASK: f64 = 1e6;

fn value<T: Real>(name: &str, n: &[f64]) -> Result<T> {
    match (name, n) {
        ("3j", &[a, b, c, d, e, f]) => coupling::three_j([a, b, c], [d, e, f]),
        ("cg", &[a, b, c, d, e, f]) => coupling::clebsch_gordan([a, b], [c, d], [e, f]),
        ("gaunt", &[a, b, c, d, e, f]) => coupling::gaunt([a, b, c], [d, e, f]),
        ("6j", &[a, b, c, d, e, f]) => coupling::six_j([a, b, c], [d, e, f]),
        ("9j", &[a, b, c, d, e, f, g, h, i]) => coupling::nine_j([a, b, c], [d, e, f], [g, h, i]),
        _ => Err(Error::InvalidRequest { reason: format!("{name:?} with {} numbers is no symbol", n.len()) }),
    }
}

/// Each column has one number for all, or one for each element of `out`.
fn fill<T: Real>(
    py: Python,
    name: &str,
    columns: &[&[f64]],
    out: &mut [T],
    threads: Threads,
) -> PyResult<()> {
    if columns.len() > 9 || columns.iter().any(|column| column.len() != 1 && column.len() != out.len()) {
        return Err(PyValueError::new_err("the quantum numbers must have the shape of the result"));
    }
    let largest = columns.iter().copied().flatten().copied().fold(0.0, f64::max).min(1e6);
    let each = (SET_UP + STEP * largest) * if name == "9j" { 20.0 } else { 1.0 };
    let (cost, length) = (each * out.len() as f64, (COST_PER_TASK / each).ceil() as usize);
    let is_array = out.len() > 1;
    let located = |error, place| match is_array {
        true => Error::InvalidRequest { reason: format!("{error} (at flat index {place})") },
        false => error,
    };
    Job::new(cost, threads).run(py, |options| {
        let tasks = out.chunks_mut(length).enumerate();
        for_each_task::<T, _>(
            &Settings::new(&options)?,
            cost as usize,
            tasks,
            &mut Scratch::new(),
            |(task, out), _, _| {
                let mut numbers = [0.0; 9];
                for (slot, place) in out.iter_mut().zip(task * length..) {
                    numbers
                        .iter_mut()
                        .zip(columns)
                        .for_each(|(number, column)| *number = column[place.min(column.len() - 1)]);
                    *slot = value(name, &numbers[..columns.len()]).map_err(|error| located(error, place))?;
                }
                Ok(())
            },
        )
    })
}

#[pyfunction]
#[pyo3(signature = (name, numbers, out, threads, /))]
pub fn couple(name: &str, numbers: Vec<Bound<PyAny>>, out: &Bound<PyAny>, threads: Threads) -> PyResult<()> {
    let (py, numbers) = (out.py(), numbers.iter().map(Flat::new).collect::<PyResult<Vec<_>>>()?);
    with_output!(out: T, T, columns = numbers.iter().map(Flat::slice).collect::<PyResult<Vec<_>>>()? => {
        fill(py, name, &columns, out, threads)
    })
}

/// The lowest first spin and the values: of 3j for four numbers, and of 6j for five.
#[pyfunction]
#[pyo3(signature = (numbers, /))]
pub fn coupling_row<'py>(py: Python<'py>, numbers: Vec<Bound<PyAny>>) -> PyResult<(f64, Bound<'py, PyAny>)> {
    let numbers = numbers.iter().map(half_int).collect::<PyResult<Vec<_>>>()?;
    let cost = numbers.iter().map(|number| 10.0 * STEP * number.to_real::<f64>().abs()).sum();
    let Row::<f64> { lowest, values } = Job::new(cost, Threads::ONE).run(py, |_| match numbers[..] {
        [j2, j3, m2, m3] => coupling::three_j_range([j2, j3], [m2, m3]),
        [j2, j3, j4, j5, j6] => coupling::six_j_range([j2, j3], [j4, j5, j6]),
        _ => Err(Error::InvalidRequest { reason: format!("{} numbers make no row", numbers.len()) }),
    })?;
    let length = values.len();
    Ok((lowest.to_real(), array(py, values, &[length])?))
}

#[pyfunction]
#[pyo3(signature = (spins, out, /))]
pub fn clebsch_gordan_array(spins: [Bound<PyAny>; 3], out: &Bound<PyAny>) -> PyResult<()> {
    let py = out.py();
    with_output!(out: T, T, j = [half_int(&spins[0])?, half_int(&spins[1])?, half_int(&spins[2])?] => {
        Job::new(STEP * out.len() as f64, Threads::ONE).run(py, |_| coupling::clebsch_gordan_array_into(j, out))
    })
}

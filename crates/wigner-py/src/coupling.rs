//! Coupling coefficients, for arrays of quantum numbers.

use numpy::{IntoPyArray, PyArray1};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use wigner_big_d::internal::{Settings, for_each_task};
use wigner_big_d::internal::{clebsch_gordan_array_while, value_while};
use wigner_big_d::{self as coupling, Row, Symbol};
use wigner_big_d::{Error, Real, Result, Scratch};

use crate::convert::{Flat, half_int, with_output};
use crate::job::{Call, Threads};

/// The costs of the work that every symbol needs, and of each unit of j.
const SET_UP: f64 = 200.0;
const STEP: f64 = 4.0;
const COST_PER_TASK: f64 = 1e6;

/// The most numbers in a symbol. Those with fewer ignore the rest.
const MOST_NUMBERS: usize = 9;
type CouplingKind<T> = fn(&[f64; MOST_NUMBERS], &Settings) -> Result<T>;

fn coefficient<T: Real>(name: &str, count: usize) -> PyResult<CouplingKind<T>> {
    Ok(match (name, count) {
        ("3j", 6) => |&[a, b, c, d, e, f, ..], _| coupling::three_j([a, b, c], [d, e, f]),
        ("cg", 6) => |&[a, b, c, d, e, f, ..], _| coupling::clebsch_gordan([a, b], [c, d], [e, f]),
        ("gaunt", 6) => |&[a, b, c, d, e, f, ..], _| coupling::gaunt([a, b, c], [d, e, f]),
        ("6j", 6) => |&[a, b, c, d, e, f, ..], _| coupling::six_j([a, b, c], [d, e, f]),
        ("9j", 9) => |&[a, b, c, d, e, f, g, h, i], settings| {
            value_while(&Symbol::nine_j([a, b, c], [d, e, f], [g, h, i])?, &|| settings.check_interrupt())
        },
        _ => return Err(PyValueError::new_err(format!("{name:?} with {count} numbers is no symbol"))),
    })
}

/// The cost of one symbol, judged by the largest number.
fn cost_of_one(columns: &[&[f64]]) -> f64 {
    let numbers = columns.iter().copied().flatten();
    let largest = numbers.fold(0, |largest, &number| largest.max(number as i32)).min(1_000_000);
    let single = SET_UP + STEP * f64::from(largest);
    // A long 9j symbol may need exact integers. At j = 1000 that takes seconds, and Ctrl-C has to be watched for.
    if columns.len() == MOST_NUMBERS { single * (4.0 + (f64::from(largest) / 40.0).powi(5)) } else { single }
}

/// Each column has one number for all, or one for each element of `out`, which is a piece of an array from `first` on.
fn fill<T: Real>(
    py: Python,
    name: &str,
    columns: &[&[f64]],
    out: &mut [T],
    first: Option<usize>,
    threads: Threads,
) -> PyResult<()> {
    let coefficient = coefficient::<T>(name, columns.len())?;
    if columns.iter().any(|column| column.len() != 1 && column.len() != out.len()) {
        return Err(PyValueError::new_err("the quantum numbers must have the shape of the result"));
    }
    let each = cost_of_one(columns);
    let cost = each * out.len() as f64;
    let length = (COST_PER_TASK / each).ceil() as usize;
    let located = |error, place: usize| match first {
        Some(first) => Error::InvalidRequest { reason: format!("{error} (at flat index {})", first + place) },
        None => error,
    };
    Call::new(cost, threads).run(py, |options| {
        let settings = &Settings::new(&options)?;
        let tasks = out.chunks_mut(length).enumerate();
        for_each_task::<T, _>(settings, cost as usize, tasks, &mut Scratch::new(), |(task, out), _, _| {
            let mut numbers = [0.0; MOST_NUMBERS];
            for (slot, place) in out.iter_mut().zip(task * length..) {
                for (number, column) in numbers.iter_mut().zip(columns) {
                    *number = column[place.min(column.len() - 1)];
                }
                settings.check_interrupt()?;
                *slot = coefficient(&numbers, settings).map_err(|error| located(error, place))?;
            }
            Ok(())
        })
    })
}

#[pyfunction]
#[pyo3(signature = (name, numbers, out, first, threads, /))]
pub fn couple(
    name: &str,
    numbers: Vec<Bound<PyAny>>,
    out: &Bound<PyAny>,
    first: Option<usize>,
    threads: Threads,
) -> PyResult<()> {
    let py = out.py();
    let numbers = numbers.iter().map(Flat::new).collect::<PyResult<Vec<_>>>()?;
    with_output!(out: T, T, columns = numbers.iter().map(Flat::slice).collect::<PyResult<Vec<_>>>()? => {
        fill(py, name, &columns, out, first, threads)
    })
}

/// The first spins and the values: of 3j for four numbers, and of 6j for five.
#[pyfunction]
#[pyo3(signature = (numbers, /))]
pub fn coupling_row<'py>(
    py: Python<'py>,
    numbers: Vec<Bound<PyAny>>,
) -> PyResult<[Bound<'py, PyArray1<f64>>; 2]> {
    let numbers = numbers.iter().map(half_int).collect::<PyResult<Vec<_>>>()?;
    let cost = numbers.iter().map(|number| 5.0 * STEP * number.to_real::<f64>().abs()).sum();
    let Row::<f64> { lowest, values } = Call::new(cost, Threads::ONE).run(py, |_| match numbers[..] {
        [j2, j3, m2, m3] => coupling::three_j_range([j2, j3], [m2, m3]),
        [j2, j3, j4, j5, j6] => coupling::six_j_range([j2, j3], [j4, j5, j6]),
        _ => Err(Error::InvalidRequest { reason: format!("{} numbers make no row", numbers.len()) }),
    })?;
    let lowest: f64 = lowest.to_real();
    let spins: Vec<f64> = (0..values.len() as i32).map(|step| lowest + f64::from(step)).collect();
    Ok([spins.into_pyarray(py), values.into_pyarray(py)])
}

#[pyfunction]
#[pyo3(signature = (spins, out, /))]
pub fn clebsch_gordan_array(spins: [Bound<PyAny>; 3], out: &Bound<PyAny>) -> PyResult<()> {
    let py = out.py();
    with_output!(out: T, T, j = [half_int(&spins[0])?, half_int(&spins[1])?, half_int(&spins[2])?] => {
        Call::new(10.0 * out.len() as f64, Threads::ONE).run(py, |options| {
            let settings = Settings::new(&options)?;
            clebsch_gordan_array_while(j, out, &|| settings.check_interrupt())
        })
    })
}

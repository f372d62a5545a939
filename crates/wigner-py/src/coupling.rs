//! Coupling coefficients, for arrays of quantum numbers.

use numpy::{IntoPyArray, PyArray1};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::PyTuple;
use wigner_big_d::internal::{
    DoubledNumbers, Listed, STEP_COST, Settings, clebsch_gordan_array_while, invalid, real_array_while,
    square_in_hex,
};
use wigner_big_d::{self as coupling, HalfInt, Real, Result, Row};

use crate::convert::{Flat, half_int};
use crate::dtypes::with_output;
use crate::job::{Call, Threads};

/// The costs of the work that every symbol needs, and of each unit of j.
const SET_UP: f64 = 100.0;
const STEP: f64 = 2.0;
const COST_PER_TASK: f64 = 5e5;

/// The numbers in a 9j symbol.
const MOST_NUMBERS: usize = 9;

/// The function with this place in [`Listed::ALL`].
pub fn listed(number: usize) -> PyResult<Listed> {
    Listed::ALL.get(number).copied().ok_or_else(|| PyValueError::new_err(format!("{number} is no symbol")))
}

fn doubled(numbers: impl Iterator<Item = f64>) -> Result<DoubledNumbers> {
    let mut twice = [0; MOST_NUMBERS];
    for (slot, number) in twice.iter_mut().zip(numbers) {
        *slot = HalfInt::new(number)?.twice();
    }
    Ok(twice)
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
    (function, zero_outside): (Listed, bool),
    columns: &[&[f64]],
    out: &mut [T],
    first: Option<usize>,
    threads: Threads,
) -> PyResult<()> {
    if columns.iter().any(|column| column.len() != 1 && column.len() != out.len()) {
        return Err(PyValueError::new_err("the quantum numbers must have the shape of the result"));
    }
    let each = cost_of_one(columns);
    let cost = each * out.len() as f64;
    let length = (COST_PER_TASK / each).ceil() as usize;
    let located = |error, place: usize| match first {
        Some(first) => invalid!("{error} (at flat index {})", first + place),
        None => error,
    };
    Call::new(cost, threads).run(py, |options| {
        let settings = &Settings::new(&options)?;
        let tasks = out.chunks_mut(length).enumerate();
        settings.workers::<T>(cost).run(tasks, |(task, out), _| {
            let proceed = &|| settings.check_interrupt();
            for (slot, place) in out.iter_mut().zip(task * length..) {
                proceed()?;
                let twice = doubled(columns.iter().map(|column| column[place.min(column.len() - 1)]));
                let value = twice.and_then(|twice| function.value(&twice, zero_outside, proceed));
                *slot = value.map_err(|error| located(error, place))?;
            }
            Ok(())
        })
    })
}

#[pyfunction]
#[pyo3(signature = (function, numbers, out, first, zero_outside, threads, /))]
pub fn couple(
    function: usize,
    numbers: Vec<Bound<PyAny>>,
    out: &Bound<PyAny>,
    first: Option<usize>,
    zero_outside: bool,
    threads: Threads,
) -> PyResult<()> {
    let py = out.py();
    let numbers = numbers.iter().map(Flat::new).collect::<PyResult<Vec<_>>>()?;
    with_output!(out: T, T, columns = numbers.iter().map(Flat::slice).collect::<PyResult<Vec<_>>>()? => {
        fill(py, (listed(function)?, zero_outside), &columns, out, first, threads)
    })
}

/// The sign, the two parts of the square in hexadecimal, the text and the nearest float.
#[pyfunction]
#[pyo3(signature = (function, numbers, zero_outside, /))]
pub fn exact_symbol(
    py: Python,
    function: usize,
    numbers: Vec<f64>,
    zero_outside: bool,
) -> PyResult<(i32, [String; 2], String, f64)> {
    let function = listed(function)?;
    let cost = cost_of_one(&numbers.chunks(1).collect::<Vec<_>>()).powi(2) / STEP_COST;
    Call::new(cost, Threads::ONE).run(py, |options| {
        let settings = Settings::new(&options)?;
        let exact =
            function.exact(&doubled(numbers.into_iter())?, zero_outside, &|| settings.check_interrupt())?;
        Ok((exact.sign(), square_in_hex(&exact), exact.to_string(), exact.to_real()))
    })
}

type Doubles<'py> = Bound<'py, PyArray1<f64>>;

/// The first spins and the values: of 3j for four numbers, and of 6j for five.
#[pyfunction]
#[pyo3(signature = (numbers, /))]
pub fn coupling_row<'py>(numbers: &Bound<'py, PyTuple>) -> PyResult<(Doubles<'py>, Doubles<'py>)> {
    let py = numbers.py();
    let numbers = numbers.iter_borrowed().map(|number| half_int(&number)).collect::<PyResult<Vec<_>>>()?;
    let cost = numbers.iter().map(|number| 5.0 * STEP * number.to_real::<f64>().abs()).sum();
    let Row::<f64> { lowest, values } = Call::new(cost, Threads::ONE).run(py, |_| match numbers[..] {
        [j2, j3, m2, m3] => coupling::three_j_range([j2, j3], [m2, m3]),
        [j2, j3, j4, j5, j6] => coupling::six_j_range([j2, j3], [j4, j5, j6]),
        _ => Err(invalid!("{} numbers make no row", numbers.len())),
    })?;
    let lowest: f64 = lowest.to_real();
    let spins: Vec<f64> = (0..values.len() as i32).map(|step| lowest + f64::from(step)).collect();
    // A copy of a short row is quicker than the object that would keep a vector alive.
    Ok((PyArray1::from_slice(py, &spins), PyArray1::from_slice(py, &values)))
}

#[pyfunction]
#[pyo3(signature = (spins, out, /))]
pub fn clebsch_gordan_array(spins: [Bound<PyAny>; 3], out: &Bound<PyAny>) -> PyResult<()> {
    let py = out.py();
    with_output!(out: T, T, j = [half_int(&spins[0])?, half_int(&spins[1])?, half_int(&spins[2])?] => {
        Call::new(5.0 * out.len() as f64, Threads::ONE).run(py, |options| {
            let settings = Settings::new(&options)?;
            clebsch_gordan_array_while(j, out, &|| settings.check_interrupt())
        })
    })
}

#[pyfunction]
#[pyo3(signature = (degrees, /))]
pub fn real_clebsch_gordan_array<'py>(py: Python<'py>, degrees: [Bound<PyAny>; 3]) -> PyResult<Doubles<'py>> {
    let l = [half_int(&degrees[0])?, half_int(&degrees[1])?, half_int(&degrees[2])?];
    let cost = 500.0 * (l[0].twice() as f64 + 1.0) * (l[1].twice() as f64 + 1.0);
    let values = Call::new(cost, Threads::ONE).run(py, |options| {
        let settings = Settings::new(&options)?;
        real_array_while(l, &|| settings.check_interrupt())
    })?;
    Ok(values.into_pyarray(py))
}

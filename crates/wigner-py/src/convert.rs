//! From Python objects to the library's types, and from its errors to exceptions.

use numpy::{
    Element, IntoPyArray, PyArrayDyn, PyArrayMethods, PyReadonlyArrayDyn, PyReadwriteArrayDyn,
    PyUntypedArrayMethods,
};
use pyo3::exceptions::{PyMemoryError, PyTypeError, PyValueError};
use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;
use pyo3::types::{PyFloat, PyInt, PyTuple};
use wigner_big_d::internal::{
    check_result_size, element_count, first_overflow_risk, invalid, require_finite,
};
use wigner_big_d::{Coefficient, Error, HalfInt, Real, Result, Spin};

/// So many rotations take some milliseconds to make.
const ITEMS_BETWEEN_SIGNALS: usize = 1 << 16;

pub trait OrRaise<T> {
    fn or_raise(self) -> PyResult<T>;
}

impl<T> OrRaise<T> for Result<T> {
    fn or_raise(self) -> PyResult<T> {
        self.map_err(|error| match error {
            Error::OutOfMemory { .. } => PyMemoryError::new_err(error.to_string()),
            _ => PyValueError::new_err(error.to_string()),
        })
    }
}

/// An int, a float, a Fraction, or another number that equals one.
pub fn half_int(number: &Bound<PyAny>) -> PyResult<HalfInt> {
    // An int that is read as a float makes a new object.
    if let Some(whole) = number.cast_exact::<PyInt>().ok().and_then(|whole| whole.extract::<i32>().ok()) {
        return HalfInt::new(whole).or_raise();
    }
    let plain = number.is_exact_instance_of::<PyFloat>() || number.is_exact_instance_of::<PyInt>();
    let is_array =
        !plain && number.getattr("ndim").and_then(|ndim| ndim.extract()).is_ok_and(|ndim: usize| ndim > 0);
    match number.extract::<f64>() {
        Ok(value) if plain || !is_array && number.eq(value)? => HalfInt::new(value).or_raise(),
        // Not a float, or too large for one: the library reads its text exactly.
        _ if number.hasattr("denominator")? => HalfInt::new(number.str()?.to_cow()?.as_ref()).or_raise(),
        _ => Err(PyTypeError::new_err(format!(
            "{} is not a quantum number: it must be one int, float or Fraction",
            number.repr()?
        ))),
    }
}

pub fn spin(number: &Bound<PyAny>) -> PyResult<Spin> {
    Spin::new(half_int(number)?).or_raise()
}

/// 2j + 1.
#[pyfunction]
pub fn dimension(j: &Bound<PyAny>) -> PyResult<usize> {
    Ok(spin(j)?.dimension())
}

/// The number of spins from max(|m|, |k|) to j_max.
#[pyfunction]
pub fn range_length(j_max: &Bound<PyAny>, m: &Bound<PyAny>, k: &Bound<PyAny>) -> PyResult<usize> {
    let j = spin(j_max)?;
    let (row, column) = j.positions(half_int(m)?, half_int(k)?).or_raise()?;
    Ok(row.min(column).min(j.dimension() - 1 - row.max(column)) + 1)
}

/// Refuses a result of this many bytes if it is past the library's limit.
#[pyfunction]
pub fn check_size(bytes: f64) -> PyResult<()> {
    check_result_size::<f32, u8>(bytes as u128).map(drop).or_raise()
}

fn unusable(name: &str, error: impl std::fmt::Display) -> PyErr {
    PyValueError::new_err(format!("{name} cannot be used: {error}"))
}

/// A contiguous array, borrowed for reading.
pub struct Input<'py, E: Element>(PyReadonlyArrayDyn<'py, E>);

impl<'py, E: Element> Input<'py, E> {
    pub fn new(array: &Bound<'py, PyAny>) -> PyResult<Self> {
        array.cast::<PyArrayDyn<E>>()?.try_readonly().map(Self).map_err(|error| unusable("an input", error))
    }

    pub fn shape(&self) -> &[usize] {
        self.0.shape()
    }

    pub fn slice(&self) -> PyResult<&[E]> {
        self.0.as_slice().map_err(|error| unusable("an input", error))
    }
}

/// A contiguous array, borrowed for writing. Another thread that holds it makes this an error.
pub struct OutputArray<'py, E: Element>(PyReadwriteArrayDyn<'py, E>);

impl<'py, E: Element> OutputArray<'py, E> {
    pub fn new(array: &Bound<'py, PyAny>) -> PyResult<Self> {
        array.cast::<PyArrayDyn<E>>()?.try_readwrite().map(Self).map_err(|error| unusable("out", error))
    }

    pub fn slice(&mut self) -> PyResult<&mut [E]> {
        self.0.as_slice_mut().map_err(|error| unusable("out", error))
    }
}

/// Says which element of an array of this shape `error` is about.
pub fn at_index(error: impl std::fmt::Display, mut place: usize, shape: &[usize]) -> PyErr {
    let mut index = vec![0; shape.len()];
    for (index, &length) in index.iter_mut().zip(shape).rev() {
        (*index, place) = (place % length.max(1), place / length.max(1));
    }
    PyValueError::new_err(match index[..] {
        [] => error.to_string(),
        [only] => format!("{error} (at index {only})"),
        _ => format!("{error} (at index {index:?})"),
    })
}

/// The outcome of a call on `data`. If it failed on a value that could overflow, the error says where that is.
pub fn locating<T: Real, E: Coefficient<T> + Element, R>(
    outcome: PyResult<R>,
    data: &Input<E>,
) -> PyResult<R> {
    locating_by(outcome, data, &|reals| Ok(first_overflow_risk(reals)))
}

/// The same, where `find` knows which values count. If it finds none, the error is passed on.
pub fn locating_by<T: Real, E: Coefficient<T> + Element, R>(
    outcome: PyResult<R>,
    data: &Input<E>,
    find: &dyn Fn(&[T]) -> Result<Option<usize>>,
) -> PyResult<R> {
    let error = match outcome {
        Err(error) if error.is_instance_of::<PyValueError>(data.0.py()) => error,
        other => return other,
    };
    let message = error.value(data.0.py()).to_string();
    let about_a_value =
        message.contains("must be a finite number") || message.contains("must still be finite");
    match find(E::reals(data.slice()?)).or_raise()?.filter(|_| about_a_value) {
        Some(place) => Err(at_index(message, place / E::PARTS, data.shape())),
        None => Err(error),
    }
}

/// One item for each element of an array of this shape.
pub fn collected<E>(shape: &[usize], mut item: impl FnMut(usize) -> Result<E>) -> PyResult<Vec<E>> {
    let mut items = Vec::new();
    let count = shape.iter().product();
    items.try_reserve_exact(count).map_err(|error| PyMemoryError::new_err(error.to_string()))?;
    for place in 0..count {
        if place % ITEMS_BETWEEN_SIGNALS == ITEMS_BETWEEN_SIGNALS - 1 {
            Python::attach(|py| py.check_signals())?;
        }
        items.push(item(place).map_err(|error| at_index(error, place, shape))?);
    }
    Ok(items)
}

/// A float, or a float64 array.
pub enum Flat<'py> {
    One([f64; 1]),
    Array(Input<'py, f64>),
}

impl<'py> Flat<'py> {
    pub fn new(numbers: &Bound<'py, PyAny>) -> PyResult<Self> {
        match numbers.cast::<PyFloat>() {
            Ok(number) => Ok(Self::One([number.value()])),
            Err(_) => Input::new(numbers).map(Self::Array),
        }
    }

    pub fn slice(&self) -> PyResult<&[f64]> {
        match self {
            Self::One(number) => Ok(number),
            Self::Array(input) => input.slice(),
        }
    }

    pub fn shape(&self) -> &[usize] {
        match self {
            Self::One(_) => &[],
            Self::Array(input) => input.shape(),
        }
    }
}

/// `x` in the type `T`, unless that would overflow.
#[inline]
pub fn rounded<T: Real>(x: f64) -> Result<T> {
    match T::from_f64(x) {
        overflow if x.is_finite() && !overflow.is_finite() => Err(invalid!("{x:e} is too large for float32")),
        value => Ok(value),
    }
}

/// Finite angles, rounded to `T`.
pub fn angles<T: Real>(name: &'static str, numbers: &Bound<PyAny>) -> PyResult<Vec<T>> {
    let numbers = Flat::new(numbers)?;
    let values = numbers.slice()?;
    // With no early exit, this is vectorised. The careful way below is for naming a fault.
    if values.iter().fold(true, |all, &x| all & T::from_f64(x).is_finite()) {
        let mut angles = Vec::new();
        angles.try_reserve_exact(values.len()).map_err(|error| PyMemoryError::new_err(error.to_string()))?;
        angles.extend(values.iter().map(|&x| T::from_f64(x)));
        return Ok(angles);
    }
    collected(numbers.shape(), |place| {
        require_finite(name, &values[place]).and_then(|()| rounded(values[place]))
    })
}

/// An array that takes over `values`.
pub fn array<'py, E: Element>(
    py: Python<'py>,
    values: Vec<E>,
    shape: &[usize],
) -> PyResult<Bound<'py, PyAny>> {
    Ok(values.into_pyarray(py).reshape(shape)?.into_any())
}

/// A new array that holds anything, within the limit on results.
pub fn empty<'py, E: Element>(py: Python<'py>, shape: &[usize]) -> PyResult<Bound<'py, PyAny>> {
    static EMPTY: PyOnceLock<Py<PyAny>> = PyOnceLock::new();
    check_result_size::<f32, E>(element_count(shape.iter().copied())).or_raise()?;
    EMPTY.import(py, "numpy", "empty")?.call1((PyTuple::new(py, shape)?, E::get_dtype(py)))
}

/// A new array, all of which `write` must fill.
pub fn filled<'py, E: Element>(
    py: Python<'py>,
    shape: &[usize],
    write: impl FnOnce(&mut [E]) -> PyResult<()>,
) -> PyResult<Bound<'py, PyAny>> {
    let array = empty::<E>(py, shape)?;
    write(OutputArray::new(&array)?.slice()?)?;
    Ok(array)
}

//! From Python objects to the library's types, and from its errors to exceptions.

use numpy::{Element, PyArrayDyn, PyArrayMethods, PyReadonlyArrayDyn, PyReadwriteArrayDyn};
use pyo3::exceptions::{PyMemoryError, PyTypeError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::{PyFloat, PyInt};
use wigner_big_d::internal::check_result_size;
use wigner_big_d::{Error, HalfInt, Real, Result, Rotation, Spin};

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

    pub fn slice(&self) -> PyResult<&[E]> {
        self.0.as_slice().map_err(|error| unusable("an input", error))
    }
}

/// A contiguous array, borrowed for writing. Another thread that holds it makes this an error.
pub struct Output<'py, E: Element>(PyReadwriteArrayDyn<'py, E>);

impl<'py, E: Element> Output<'py, E> {
    pub fn new(array: &Bound<'py, PyAny>) -> PyResult<Self> {
        array.cast::<PyArrayDyn<E>>()?.try_readwrite().map(Self).map_err(|error| unusable("out", error))
    }

    pub fn slice(&mut self) -> PyResult<&mut [E]> {
        self.0.as_slice_mut().map_err(|error| unusable("out", error))
    }
}

/// Evaluates `$body` with `$out` as a slice of `$Entry`, and `$T` as whichever of f64 and f32 fits it.
///
/// The inputs are read before `$out` is borrowed, since they may be the same array.
macro_rules! with_output {
    ($out:ident: $Entry:ty, $T:ident, $inputs:pat = $read:expr => $body:expr) => {{
        type $T = f64;
        if $out.is_instance_of::<numpy::PyArrayDyn<$Entry>>() {
            with_output!(@run $out: $Entry, $inputs = $read => $body)
        } else {
            type $T = f32;
            with_output!(@run $out: $Entry, $inputs = $read => $body)
        }
    }};
    (@run $out:ident: $Entry:ty, $inputs:pat = $read:expr => $body:expr) => {{
        let $inputs = $read;
        let mut array = $crate::convert::Output::<$Entry>::new($out)?;
        let $out = array.slice()?;
        $body
    }};
}
pub(crate) use with_output;

fn collected<E>(count: usize, mut item: impl FnMut(usize) -> Result<E>) -> PyResult<Vec<E>> {
    let mut items = Vec::new();
    items.try_reserve_exact(count).map_err(|error| PyMemoryError::new_err(error.to_string()))?;
    for index in 0..count {
        items.push(item(index).or_raise()?);
    }
    Ok(items)
}

/// A float or a float64 array, rounded to `T`.
pub fn reals<T: Real>(numbers: &Bound<PyAny>) -> PyResult<Vec<T>> {
    let rounded = |x: f64| match T::from_f64(x) {
        overflow if x.is_finite() && !overflow.is_finite() => {
            Err(Error::InvalidRequest { reason: format!("{x:e} is too large for float32") })
        }
        value => Ok(value),
    };
    if let Ok(number) = numbers.cast::<PyFloat>() {
        return collected(1, |_| rounded(number.value()));
    }
    let input = Input::<f64>::new(numbers)?;
    let numbers = input.slice()?;
    collected(numbers.len(), |index| rounded(numbers[index]))
}

/// From `(phi, theta, psi)`, or from `(array, width)`: 4 for quaternions, and 9 for matrices.
pub fn rotations<T: Real + Copy>(source: &Bound<PyAny>) -> PyResult<Vec<Rotation<T>>> {
    if let Ok([phi, theta, psi]) = source.extract::<[Bound<PyAny>; 3]>() {
        let (phi, theta, psi) = (reals(&phi)?, reals(&theta)?, reals(&psi)?);
        let count = phi.len().min(theta.len()).min(psi.len());
        return collected(count, |index| Rotation::from_euler(phi[index], theta[index], psi[index]));
    }
    let (numbers, width): (Bound<PyAny>, usize) = source.extract()?;
    let numbers = reals::<T>(&numbers)?;
    if width == 4 {
        let quaternions = numbers.as_chunks().0;
        return collected(quaternions.len(), |index| Rotation::from_quaternion(quaternions[index]));
    }
    let matrices = numbers.as_chunks().0.as_chunks().0;
    collected(matrices.len(), |index| Rotation::from_matrix(matrices[index]))
}

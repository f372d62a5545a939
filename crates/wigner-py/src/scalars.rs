//! One number at a time, where the checks and the arrays of the general functions would be nearly all of the cost.
//!
//! Each function gives `None` for anything but plain numbers of low spin that are allowed. The general one then takes
//! over, and words any error.

use pyo3::prelude::*;
use pyo3::types::{PyComplex, PyFloat, PyInt, PyTuple};
use wigner_big_d::internal::in_default_mode;
use wigner_big_d::{HalfInt, Rotation, big_d, small_d};

use crate::convert::half_int;
use crate::coupling::listed;

/// Up to this doubled spin, no call is long enough to let go of the GIL.
const MOST_TWICE_J: i64 = 100;

#[inline]
fn plain(number: &Bound<PyAny>) -> Option<f64> {
    if number.is_exact_instance_of::<PyInt>() {
        return number.extract::<i32>().ok().map(f64::from);
    }
    number.cast::<PyFloat>().ok().map(PyFloatMethods::value)
}

#[inline]
fn low(number: &Bound<PyAny>) -> Option<HalfInt> {
    let found = match plain(number) {
        Some(value) => HalfInt::new(value).ok()?,
        // NumPy's integers, and fractions.
        None if number.hasattr(pyo3::intern!(number.py(), "denominator")).ok()? => half_int(number).ok()?,
        None => return None,
    };
    (found.twice().abs() <= MOST_TWICE_J).then_some(found)
}

/// Each group must be a tuple of `length` numbers.
#[pyfunction]
#[pyo3(signature = (function, length, zero_outside, first, second, third = None, /))]
pub fn one_symbol(
    function: usize,
    length: usize,
    zero_outside: bool,
    first: &Bound<PyAny>,
    second: &Bound<PyAny>,
    third: Option<&Bound<PyAny>>,
) -> Option<f64> {
    let mut twice = [0; 9];
    for (slots, group) in twice.chunks_mut(length).zip([first, second].into_iter().chain(third)) {
        let group = group.cast_exact::<PyTuple>().ok().filter(|group| group.len() == length)?;
        for (slot, number) in slots.iter_mut().zip(group.iter_borrowed()) {
            *slot = low(&number)?.twice();
        }
    }
    let function = listed(function).ok()?;
    in_default_mode(|| function.value(&twice, zero_outside, &|| Ok(())).ok())
}

#[pyfunction]
#[pyo3(signature = (j, m, k, theta, /))]
pub fn one_small_d(
    j: &Bound<PyAny>,
    m: &Bound<PyAny>,
    k: &Bound<PyAny>,
    theta: &Bound<PyAny>,
) -> Option<f64> {
    let (j, m, k, theta) = (low(j)?, low(m)?, low(k)?, plain(theta)?);
    in_default_mode(|| small_d(j, m, k, theta).ok())
}

#[pyfunction]
#[pyo3(signature = (j, m, k, phi, theta, psi, /))]
pub fn one_big_d<'py>(
    j: &Bound<'py, PyAny>,
    m: &Bound<PyAny>,
    k: &Bound<PyAny>,
    phi: &Bound<PyAny>,
    theta: &Bound<PyAny>,
    psi: &Bound<PyAny>,
) -> Option<Bound<'py, PyComplex>> {
    let py = j.py();
    let (j, m, k) = (low(j)?, low(m)?, low(k)?);
    let rotation = Rotation::from_euler(plain(phi)?, plain(theta)?, plain(psi)?).ok()?;
    let entry = in_default_mode(|| big_d(j, m, k, &rotation).ok())?;
    Some(PyComplex::from_doubles(py, entry.re, entry.im))
}

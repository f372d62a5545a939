//! Rotations from arrays of numbers, and back.
//!
//! A source is `[phi, theta, psi]`, or `(array, width)` with that many numbers on the last axes:
//! 3 for Euler angles, 4 for a quaternion and 9 for a matrix.

use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::PyList;
use wigner_big_d::internal::{euler_angles, in_default_mode, nearest_to_rows, unit_products};
use wigner_big_d::{Real, Result, Rotation};

use crate::convert::{Flat, Input, OutputArray, array, collected, empty, rounded};

/// The rotations of `source`, each made by `finish`, and the shape of their stack.
fn read<T: Real + Copy, R>(
    source: &Bound<PyAny>,
    finish: impl Fn(Rotation<T>) -> Result<R>,
) -> PyResult<(Vec<R>, Vec<usize>)> {
    if source.is_instance_of::<PyList>() {
        let [phi, theta, psi] = source.extract::<[Bound<PyAny>; 3]>()?;
        let phi = Flat::new(&phi)?;
        let theta = Flat::new(&theta)?;
        let psi = Flat::new(&psi)?;
        let shape = phi.shape();
        let phi = phi.slice()?;
        let theta = theta.slice()?;
        let psi = psi.slice()?;
        require_same_length(&[phi.len(), theta.len(), psi.len()])?;
        let one =
            |i: usize| finish(Rotation::from_euler(rounded(phi[i])?, rounded(theta[i])?, rounded(psi[i])?)?);
        return Ok((collected(shape, one)?, shape.to_vec()));
    }
    let (numbers, width): (Bound<PyAny>, usize) = source.extract()?;
    let input = Input::<f64>::new(&numbers)?;
    let shape = stack_shape(&input, width)?;
    let numbers = input.slice()?;
    let one = |index: usize| finish(member(numbers, width, index)?);
    Ok((collected(shape, one)?, shape.to_vec()))
}

/// The rotation with this index, among `numbers` that have `width` for each.
#[inline]
pub fn member<T: Real + Copy>(numbers: &[f64], width: usize, index: usize) -> Result<Rotation<T>> {
    let x = |place: usize| rounded::<T>(numbers[index * width + place]);
    match width {
        3 => Rotation::from_euler(x(0)?, x(1)?, x(2)?),
        4 => Rotation::from_quaternion([x(0)?, x(1)?, x(2)?, x(3)?]),
        _ => Rotation::from_matrix([[x(0)?, x(1)?, x(2)?], [x(3)?, x(4)?, x(5)?], [x(6)?, x(7)?, x(8)?]]),
    }
}

fn stack_shape<'a>(input: &'a Input<f64>, width: usize) -> PyResult<&'a [usize]> {
    let own: &[usize] = if width == 9 { &[3, 3] } else { &[width] };
    input
        .shape()
        .strip_suffix(own)
        .ok_or_else(|| PyValueError::new_err(format!("the last axes must be {own:?}")))
}

fn require_same_length(lengths: &[usize]) -> PyResult<()> {
    if lengths.iter().all(|&length| length == lengths[0]) {
        return Ok(());
    }
    Err(PyValueError::new_err(format!("the arrays have the lengths {lengths:?}, which must be the same")))
}

/// With every number rounded to `T` first.
pub fn rotations<T: Real + Copy>(source: &Bound<PyAny>) -> PyResult<Vec<Rotation<T>>> {
    Ok(read(source, Ok)?.0)
}

/// The rotations as they were given, whatever the type of the data that they will turn.
pub trait Unrounded: Real {
    fn rotations(source: &Bound<PyAny>) -> PyResult<(Vec<Rotation<Self>>, Vec<usize>)>;
}

impl Unrounded for f64 {
    fn rotations(source: &Bound<PyAny>) -> PyResult<(Vec<Rotation<f64>>, Vec<usize>)> {
        read(source, Ok)
    }
}

impl Unrounded for f32 {
    fn rotations(source: &Bound<PyAny>) -> PyResult<(Vec<Rotation<f32>>, Vec<usize>)> {
        read(source, |rotation: Rotation<f64>| rotation.cast())
    }
}

/// As numbers of this width.
pub fn write<'py>(
    py: Python<'py>,
    rotations: &[Rotation<f64>],
    shape: &[usize],
    width: usize,
) -> PyResult<Bound<'py, PyAny>> {
    let all = rotations.iter();
    let (numbers, own): (Vec<f64>, &[usize]) = match width {
        3 => (all.flat_map(Rotation::to_euler).collect(), &[3]),
        4 => (all.flat_map(Rotation::to_quaternion).collect(), &[4]),
        _ => (all.flat_map(Rotation::to_matrix).flatten().collect(), &[3, 3]),
    };
    array(py, numbers, &[shape, own].concat())
}

#[pyfunction]
#[pyo3(signature = (source, /))]
pub fn check_rotations(source: &Bound<PyAny>) -> PyResult<()> {
    read::<f64, ()>(source, |_| Ok(())).map(drop)
}

#[pyfunction]
#[pyo3(signature = (source, inverse, width, /))]
pub fn convert_rotations<'py>(
    source: &Bound<'py, PyAny>,
    inverse: bool,
    width: usize,
) -> PyResult<Bound<'py, PyAny>> {
    let (mut rotations, shape) = f64::rotations(source)?;
    rotations.iter_mut().filter(|_| inverse).for_each(|rotation| *rotation = rotation.inverse());
    write(source.py(), &rotations, &shape, width)
}

/// A `Rotation` has checked its quaternions already.
#[pyfunction]
#[pyo3(signature = (quaternions, /))]
pub fn angles_of_quaternions<'py>(quaternions: &Bound<'py, PyAny>) -> PyResult<Bound<'py, PyAny>> {
    let input = Input::<f64>::new(quaternions)?;
    let angles = empty::<f64>(quaternions.py(), &[stack_shape(&input, 4)?, &[3]].concat())?;
    let mut output = OutputArray::<f64>::new(&angles)?;
    let (quaternions, out) = (input.slice()?.as_chunks().0, output.slice()?.as_chunks_mut().0);
    in_default_mode(|| euler_angles(quaternions, out));
    Ok(angles)
}

#[pyfunction]
#[pyo3(signature = (second, first, /))]
pub fn compose<'py>(second: &Bound<'py, PyAny>, first: &Bound<PyAny>) -> PyResult<Bound<'py, PyAny>> {
    let py = second.py();
    if let (Ok((second, 4)), Ok((first, 4))) =
        (second.extract::<(Bound<PyAny>, usize)>(), first.extract::<(Bound<PyAny>, usize)>())
    {
        return compose_quaternions(&second, &first);
    }
    let (second, shape) = f64::rotations(second)?;
    let (first, _) = f64::rotations(first)?;
    require_same_length(&[first.len(), second.len()])?;
    write(py, &collected(&shape, |index| Ok(&second[index] * &first[index]))?, &shape, 4)
}

/// A `Rotation` has checked its quaternions already.
fn compose_quaternions<'py>(second: &Bound<'py, PyAny>, first: &Bound<PyAny>) -> PyResult<Bound<'py, PyAny>> {
    let py = second.py();
    let (second, first) = (Input::<f64>::new(second)?, Input::<f64>::new(first)?);
    let products = empty::<f64>(py, second.shape())?;
    let mut output = OutputArray::<f64>::new(&products)?;
    let (second, first, out) =
        (second.slice()?.as_chunks().0, first.slice()?.as_chunks().0, output.slice()?.as_chunks_mut().0);
    require_same_length(&[first.len(), second.len()])?;
    in_default_mode(|| unit_products(second, first, out));
    Ok(products)
}

#[pyfunction]
#[pyo3(signature = (axes, angles, degrees, /))]
pub fn from_axis_angle<'py>(
    axes: &Bound<'py, PyAny>,
    angles: &Bound<PyAny>,
    degrees: bool,
) -> PyResult<Bound<'py, PyAny>> {
    let turn = if degrees { Rotation::from_axis_angle_degrees } else { Rotation::from_axis_angle };
    let py = axes.py();
    let axes = Input::<f64>::new(axes)?;
    let angles = Input::<f64>::new(angles)?;
    let shape = angles.shape();
    let axes = axes.slice()?.as_chunks().0;
    let angles = angles.slice()?;
    require_same_length(&[axes.len(), angles.len()])?;
    write(py, &collected(shape, |index| turn(axes[index], angles[index]))?, shape, 4)
}

/// Euler angles in radians, from those in degrees.
#[pyfunction]
#[pyo3(signature = (angles, /))]
pub fn from_euler_degrees<'py>(angles: &Bound<'py, PyAny>) -> PyResult<Bound<'py, PyAny>> {
    let py = angles.py();
    let input = Input::<f64>::new(angles)?;
    let shape = stack_shape(&input, 3)?;
    let angles = input.slice()?.as_chunks().0;
    let one = |index: usize| {
        let [phi, theta, psi] = angles[index];
        Rotation::from_euler_degrees(phi, theta, psi)
    };
    write(py, &collected(shape, one)?, shape, 3)
}

#[pyfunction]
#[pyo3(signature = (source, /))]
pub fn to_euler_degrees<'py>(source: &Bound<'py, PyAny>) -> PyResult<Bound<'py, PyAny>> {
    let (rotations, shape) = f64::rotations(source)?;
    array(
        source.py(),
        rotations.iter().flat_map(Rotation::to_euler_degrees).collect(),
        &[&shape[..], &[3]].concat(),
    )
}

/// The quaternions of matrices, or of the `nearest` orthogonal ones, and which of them are mirrors.
#[pyfunction]
#[pyo3(signature = (matrices, nearest, /))]
pub fn from_orthogonal<'py>(matrices: &Bound<'py, PyAny>, nearest: bool) -> PyResult<[Bound<'py, PyAny>; 2]> {
    let py = matrices.py();
    let input = Input::<f64>::new(matrices)?;
    let (shape, rows, columns) = match *input.shape() {
        [ref shape @ .., rows @ 3..=4, columns @ 3..=4] if nearest => (shape, rows, columns),
        _ => (stack_shape(&input, 9)?, 3, 3),
    };
    let numbers = input.slice()?;
    let one = |index: usize| {
        let row = |row: usize| &numbers[(index * rows + row.min(rows - 1)) * columns..][..columns];
        if nearest {
            nearest_to_rows(&[0, 1, 2, 3].map(row)[..rows])
        } else {
            Rotation::from_orthogonal([0, 1, 2].map(row).map(|row| [row[0], row[1], row[2]]))
        }
    };
    let (rotations, flags): (Vec<_>, Vec<_>) = collected(shape, one)?.into_iter().unzip();
    Ok([write(py, &rotations, shape, 4)?, array(py, flags, shape)?])
}

//! Coefficients as functions on the sphere: converting them, evaluating them, and point sources.

use numpy::Element;
use pyo3::prelude::*;
use wigner_big_d::internal::{STEP_COST, evaluated_shape};
use wigner_big_d::{Coefficient, Layout, Real};

use crate::convert::{Input, OrRaise, OutputArray, filled};
use crate::job::{Call, Sampling, Threads};

pub fn convert<'py, T: Real, E: Coefficient<T> + Element, F: Coefficient<T> + Element>(
    from: &Layout<T>,
    data: &Bound<'py, PyAny>,
    axis: usize,
    to: &Layout<T>,
    truncate: bool,
) -> PyResult<Bound<'py, PyAny>> {
    let py = data.py();
    let input = Input::<E>::new(data)?;
    let data = input.slice()?;
    let shape = input.shape();
    let result = from.converted_shape(shape, axis, to).or_raise()?;
    filled::<F>(py, &result, |out| {
        Call::new(2.0 * (data.len() + out.len()) as f64, Threads::ONE)
            .run(py, |options| from.convert_into_with(data, shape, axis, to, truncate, out, &options))
    })
}

pub fn evaluate<'py, T: Real, E: Coefficient<T> + Element, F: Coefficient<T> + Element>(
    layout: &Layout<T>,
    data: &Bound<'py, PyAny>,
    axis: usize,
    directions: &Bound<PyAny>,
    sampling: &Sampling,
) -> PyResult<Bound<'py, PyAny>> {
    let py = data.py();
    let input = Input::<E>::new(data)?;
    let vectors = Input::<f64>::new(directions)?;
    let data = input.slice()?;
    let shape = input.shape();
    let directions = vectors.slice()?.as_chunks().0;
    let stack = vectors.shape().split_last().map_or(&[][..], |(_, stack)| stack);
    let result = evaluated_shape(layout, shape, axis, stack, sampling.spin).or_raise()?;
    filled::<F>(py, &result, |out| {
        let cost = STEP_COST * entries(layout) * (out.len() + 4 * directions.len()) as f64;
        sampling.run(py, cost, |options| {
            layout.evaluate_into(data, shape, axis, directions, stack, out, &options)
        })
    })
}

pub fn point_source<T: Real, E: Coefficient<T> + Element>(
    layout: &Layout<T>,
    directions: &Bound<PyAny>,
    out: &Bound<PyAny>,
    sampling: &Sampling,
) -> PyResult<()> {
    let py = out.py();
    let vectors = Input::<f64>::new(directions)?;
    let mut output = OutputArray::<E>::new(out)?;
    let directions = vectors.slice()?.as_chunks().0;
    let out = output.slice()?;
    sampling.run(py, 2.0 * out.len() as f64, |options| layout.point_source_into(directions, out, &options))
}

pub fn entries<T: Real>(layout: &Layout<T>) -> f64 {
    layout.shape().iter().product::<usize>() as f64
}

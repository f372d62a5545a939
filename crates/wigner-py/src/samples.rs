//! Scattered samples on the sphere: bases, weighted point sources and fits.

use numpy::Element;
use pyo3::prelude::*;
use wigner_big_d::internal::STEP_COST;
use wigner_big_d::{Coefficient, FitOptions, Layout, Real};

use crate::convert::{Input, array};
use crate::dtypes::{complex_if, with_layout};
use crate::functions::entries;
use crate::grids::NativeGrid;
use crate::job::Sampling;
use crate::layouts::NativeLayout;

pub fn flat<E: Element>(py: Python<'_>, values: Vec<E>) -> PyResult<Bound<'_, PyAny>> {
    let length = values.len();
    array(py, values, &[length])
}

/// Whether the coefficients for values of the type `F` are complex.
pub fn gives_complex<T: Real, F: Coefficient<T>>(layout: &Layout<T>) -> bool {
    !layout.is_real() || F::PARTS == 2
}

#[pyfunction]
#[pyo3(signature = (layout, directions, sampling, /))]
pub fn basis<'py>(
    layout: &NativeLayout,
    directions: &Bound<'py, PyAny>,
    sampling: Sampling,
) -> PyResult<Bound<'py, PyAny>> {
    let py = directions.py();
    let input = Input::<f64>::new(directions)?;
    let directions = input.slice()?.as_chunks().0;
    with_layout!(layout, |layout, T| {
        let cost = 2.0 * entries(layout) * directions.len() as f64;
        complex_if!(!layout.is_real(), T, E => {
            flat(py, sampling.run(py, cost, |options| layout.basis::<E, _>(directions, &options))?)
        })
    })
}

/// `weights` has two axes.
#[pyfunction]
#[pyo3(signature = (layout, directions, weights, sampling, /))]
pub fn weighted_point_source<'py>(
    layout: &NativeLayout,
    directions: &Bound<'py, PyAny>,
    weights: &Bound<PyAny>,
    sampling: Sampling,
) -> PyResult<Bound<'py, PyAny>> {
    let py = directions.py();
    let vectors = Input::<f64>::new(directions)?;
    let directions = vectors.slice()?.as_chunks().0;
    with_layout!(layout, weights, |layout, T, F| {
        let input = Input::<F>::new(weights)?;
        let (weights, count) = (input.slice()?, input.shape()[0]);
        let cost = STEP_COST * entries(layout) * (weights.len() + 4 * directions.len() + 100) as f64;
        complex_if!(gives_complex::<T, F>(layout), T, E => {
            flat(py, sampling.run(py, cost, |options| layout.weighted_point_source::<E, F, _>(directions, weights, count, &options))?)
        })
    })
}

#[derive(FromPyObject)]
pub enum Smoothing {
    ByDegree(Vec<f64>),
    Factor(f64),
}

/// The coefficients, and how much the fit amplifies noise. The `points` are directions, or a grid.
#[pyfunction]
#[pyo3(signature = (layout, values, points, weights, smoothing, sampling, /))]
pub fn fit<'py>(
    layout: &NativeLayout,
    values: &Bound<'py, PyAny>,
    points: &Bound<PyAny>,
    weights: Option<&Bound<PyAny>>,
    smoothing: Smoothing,
    sampling: Sampling,
) -> PyResult<(Bound<'py, PyAny>, f64)> {
    let py = values.py();
    let grid = points.cast::<NativeGrid>().ok().map(|grid| &grid.get().double);
    let vectors = grid.is_none().then(|| Input::<f64>::new(points)).transpose()?;
    let directions = vectors.as_ref().map_or(Ok(&[][..]), Input::slice)?.as_chunks().0;
    let weights = weights.map(Input::<f64>::new).transpose()?;
    let mut how = match &smoothing {
        Smoothing::ByDegree(penalties) => FitOptions::new().penalties(penalties),
        Smoothing::Factor(factor) => FitOptions::new().smoothing(*factor),
    };
    if let Some(weights) = &weights {
        how = how.weights(weights.slice()?);
    }
    with_layout!(layout, values, |layout, T, F| {
        let input = Input::<F>::new(values)?;
        let values = input.slice()?;
        let cost = STEP_COST * entries(layout) * (1.0 + entries(layout)) * values.len() as f64;
        complex_if!(gives_complex::<T, F>(layout), T, E => {
            let (coefficients, amplification) = sampling.run(py, cost, |options| match grid {
                Some(grid) => layout.fit_on_grid::<E, F, _>(values, grid, &how, &options),
                None => layout.fit_with_amplification(values, directions, &how, &options),
            })?;
            Ok((flat(py, coefficients)?, amplification))
        })
    })
}

//! Samples on the sphere: bases, weighted point sources, fits and grids.

use numpy::{Element, PyArray1};
use once_cell::race::OnceBox;
use pyo3::prelude::*;
use wigner_big_d::internal::{STEP_COST, has_complex_values};
use wigner_big_d::{Coefficient, FitOptions, GridKind, Layout, Real, Result, SphereGrid};

use crate::convert::{Input, OrRaise, array};
use crate::dtypes::{complex_if, with_layout};
use crate::functions::entries;
use crate::job::Sampling;
use crate::layouts::NativeLayout;

fn flat<E: Element>(py: Python<'_>, values: Vec<E>) -> PyResult<Bound<'_, PyAny>> {
    let length = values.len();
    array(py, values, &[length])
}

/// Whether the coefficients for values of the type `F` are complex.
fn gives_complex<T: Real, F: Coefficient<T>>(layout: &Layout<T>) -> bool {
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

/// The coefficients, and how much the fit amplifies noise.
#[pyfunction]
#[pyo3(signature = (layout, values, directions, weights, smoothing, sampling, /))]
pub fn fit<'py>(
    layout: &NativeLayout,
    values: &Bound<'py, PyAny>,
    directions: &Bound<PyAny>,
    weights: Option<&Bound<PyAny>>,
    smoothing: Smoothing,
    sampling: Sampling,
) -> PyResult<(Bound<'py, PyAny>, f64)> {
    let py = values.py();
    let mut amplification = 1.0;
    let vectors = Input::<f64>::new(directions)?;
    let directions = vectors.slice()?.as_chunks().0;
    let weights = weights.map(Input::<f64>::new).transpose()?;
    let mut how = match &smoothing {
        Smoothing::ByDegree(penalties) => FitOptions::new().penalties(penalties),
        Smoothing::Factor(factor) => FitOptions::new().smoothing(*factor),
    };
    if let Some(weights) = &weights {
        how = how.weights(weights.slice()?);
    }
    let coefficients = with_layout!(layout, values, |layout, T, F| {
        let input = Input::<F>::new(values)?;
        let values = input.slice()?;
        let cost = STEP_COST
            * entries(layout)
            * (values.len() as f64
                + entries(layout) * weights.as_ref().map_or(directions.len(), |_| values.len()) as f64);
        complex_if!(gives_complex::<T, F>(layout), T, E => {
            flat(py, sampling
                .run(py, cost, |options| layout.fit_with_amplification::<E, F, _>(values, directions, &how, &options))
                .map(|(coefficients, figure)| {
                    amplification = figure;
                    coefficients
                })?)
        })
    })?;
    Ok((coefficients, amplification))
}

/// The arguments of one of the two constructors.
#[derive(FromPyObject)]
enum GridArguments {
    OfKind([usize; 2], String, f64),
    LatLon(Vec<f64>, Vec<f64>),
}

impl GridArguments {
    fn grid<T: Real>(&self) -> Result<SphereGrid<T>> {
        match self {
            Self::OfKind(shape, kind, phi0) => SphereGrid::new(*shape, kind.parse::<GridKind>()?, *phi0),
            Self::LatLon(lat, lon) => SphereGrid::from_lat_lon(lat, lon),
        }
    }
}

#[pyclass(frozen, name = "Grid")]
pub struct NativeGrid {
    arguments: GridArguments,
    double: SphereGrid<f64>,
    single: OnceBox<SphereGrid<f32>>,
}

/// The grid for data of one precision.
trait GridInPrecision<T: Real> {
    fn grid(&self) -> PyResult<&SphereGrid<T>>;
}

impl GridInPrecision<f64> for NativeGrid {
    fn grid(&self) -> PyResult<&SphereGrid<f64>> {
        Ok(&self.double)
    }
}

impl GridInPrecision<f32> for NativeGrid {
    fn grid(&self) -> PyResult<&SphereGrid<f32>> {
        self.single.get_or_try_init(|| self.arguments.grid().map(Box::new)).or_raise()
    }
}

impl NativeGrid {
    /// For one map.
    fn cost<T: Real>(&self, layout: &Layout<T>) -> f64 {
        let [rings, around] = self.double.shape();
        rings as f64 * (entries(layout) / 8.0 + 10.0 * around as f64)
    }
}

#[pymethods]
impl NativeGrid {
    #[new]
    fn new(py: Python, arguments: GridArguments) -> PyResult<Self> {
        Ok(Self { double: py.detach(|| arguments.grid()).or_raise()?, arguments, single: OnceBox::new() })
    }

    fn angles<'py>(&self, py: Python<'py>) -> [Bound<'py, PyArray1<f64>>; 2] {
        [self.double.theta(), self.double.phi()].map(|angles| PyArray1::from_slice(py, angles))
    }

    fn kind(&self) -> Option<String> {
        self.double.kind().map(|kind| kind.to_string())
    }

    fn directions<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        flat(py, self.double.directions().into_flattened())
    }

    fn synthesis<'py>(
        &self,
        layout: &NativeLayout,
        data: &Bound<'py, PyAny>,
        axis: usize,
        sampling: Sampling,
    ) -> PyResult<Bound<'py, PyAny>> {
        let py = data.py();
        with_layout!(layout, data, |layout, T, E| {
            let grid = GridInPrecision::<T>::grid(self)?;
            let input = Input::<E>::new(data)?;
            let (data, shape) = (input.slice()?, input.shape());
            let cost = self.cost(layout) * data.len() as f64 / entries(layout);
            complex_if!(has_complex_values(layout, <E as Coefficient<T>>::PARTS == 2), T, F => {
                flat(py, sampling.run(py, cost, |options| grid.synthesis::<E, F>(layout, data, shape, axis, &options))?)
            })
        })
    }

    fn analysis<'py>(
        &self,
        layout: &NativeLayout,
        values: &Bound<'py, PyAny>,
        sampling: Sampling,
    ) -> PyResult<Bound<'py, PyAny>> {
        let py = values.py();
        with_layout!(layout, values, |layout, T, F| {
            let grid = GridInPrecision::<T>::grid(self)?;
            let input = Input::<F>::new(values)?;
            let (values, shape) = (input.slice()?, input.shape());
            let cost =
                self.cost(layout) * values.len() as f64 / grid.shape().iter().product::<usize>() as f64;
            complex_if!(gives_complex::<T, F>(layout), T, E => {
                flat(py, sampling.run(py, cost, |options| grid.analysis::<E, F>(layout, values, shape, &options))?)
            })
        })
    }
}

//! Grids, and the transforms and the winds on them.

use std::any::Any;

use numpy::{Element, PyArray1};
use once_cell::race::OnceBox;
use pyo3::prelude::*;
use wigner_big_d::internal::{Array, Operation, apply_plan};
use wigner_big_d::{Coefficient, Layout, Options, Real, Result, SphereGrid, SpherePlan};

use crate::convert::{Input, OrRaise, OutputArray, rounded};
use crate::dtypes::{complex_if, real_or_complex, with_layout};
use crate::functions::entries;
use crate::job::{Call, Sampling, Threads};
use crate::layouts::NativeLayout;
use crate::samples::flat;

/// The arguments of one of the constructors, which their types tell apart.
#[derive(FromPyObject)]
enum GridArguments {
    OfKind([usize; 2], String, f64),
    Healpix(usize, bool),
    LatLon(Vec<f64>, Vec<f64>, Option<String>),
    Rings(Vec<f64>, Vec<usize>, Vec<f64>),
}

impl GridArguments {
    fn grid<T: Real>(&self) -> Result<SphereGrid<T>> {
        match self {
            Self::OfKind(shape, kind, phi0) => SphereGrid::new(*shape, kind.parse()?, *phi0),
            Self::Healpix(nside, nested) => SphereGrid::healpix(*nside, *nested),
            Self::LatLon(lat, lon, None) => SphereGrid::from_lat_lon(lat, lon),
            Self::LatLon(lat, lon, Some(kind)) => SphereGrid::from_lat_lon_with_kind(lat, lon, kind.parse()?),
            Self::Rings(lat, counts, lon0) => SphereGrid::from_rings(lat, counts, lon0),
        }
    }
}

#[pyclass(frozen, name = "Grid")]
pub struct NativeGrid {
    arguments: GridArguments,
    pub double: SphereGrid<f64>,
    single: OnceBox<SphereGrid<f32>>,
}

impl NativeGrid {
    fn in_precision<T: Real>(&self) -> PyResult<&SphereGrid<T>> {
        if let Some(double) = (&self.double as &dyn Any).downcast_ref() {
            return Ok(double);
        }
        let single: &dyn Any =
            self.single.get_or_try_init(|| self.arguments.grid().map(Box::new)).or_raise()?;
        Ok(single.downcast_ref().expect("a layout is in one of the two precisions"))
    }

    /// The cost of a transform with so many values and coefficients in all, and perhaps with iterations.
    fn cost<T: Real>(&self, layout: &Layout<T>, numbers: usize, iterations: Option<usize>) -> f64 {
        let ([rings, around], points) =
            (self.double.shape(), self.double.map_shape().iter().product::<usize>());
        let each = rings as f64 * (entries(layout) / 8.0 + 10.0 * around as f64);
        each * (numbers as f64 / (points as f64 + entries(layout))).max(1.0)
            * (1.0 + 2.0 * iterations.unwrap_or(0) as f64)
    }

    fn transform_as<T: Real, E: Coefficient<T> + Element, F: Coefficient<T> + Element>(
        &self,
        (operation, iterations): (Operation, Option<usize>),
        layout: &Layout<T>,
        [input, out]: [&Bound<PyAny>; 2],
        axis: usize,
        sampling: &Sampling,
    ) -> PyResult<()> {
        let (py, grid) = (input.py(), self.in_precision::<T>()?);
        let (input, mut output) = (Input::<E>::new(input)?, OutputArray::<F>::new(out)?);
        let (elements, out) = (input.slice()?, output.slice()?);
        let array = Array::new(elements, input.shape(), axis).or_raise()?;
        sampling.run(py, self.cost(layout, elements.len() + out.len(), iterations), |options| {
            let options = iterations.into_iter().fold(options, Options::iterations);
            apply_plan(&SpherePlan::with_options(grid, layout, &options)?, operation, array, out)
        })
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

    fn kind_and_shape(&self) -> (Option<String>, &[usize]) {
        (self.double.kind().map(|kind| kind.to_string()), self.double.map_shape())
    }

    fn directions<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        flat(py, py.detach(|| self.double.directions()).into_flattened())
    }

    fn weights<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        flat(py, self.double.weights().or_raise()?)
    }

    /// `which` has the number of an [`Operation`], and the iterations.
    fn transform(
        &self,
        which: (usize, Option<usize>),
        layout: &NativeLayout,
        input: &Bound<PyAny>,
        axis: usize,
        out: &Bound<PyAny>,
        sampling: Sampling,
    ) -> PyResult<()> {
        use Operation::{Analysis, AnalysisTranspose, Synthesis, SynthesisTranspose};
        let operation = [Synthesis, Analysis, SynthesisTranspose, AnalysisTranspose][which.0 % 4];
        with_layout!(layout, input, |layout, T, E| real_or_complex!(out, T, F => {
            self.transform_as::<T, E, F>((operation, which.1), layout, [input, out], axis, &sampling)
        }))
    }

    /// East and north: of the gradient of one array, or of the flow with a divergence and a vorticity.
    fn wind<'py>(
        &self,
        layout: &NativeLayout,
        first: &Bound<'py, PyAny>,
        second: Option<&Bound<PyAny>>,
        axis: usize,
        radius: f64,
        threads: Threads,
    ) -> PyResult<[Bound<'py, PyAny>; 2]> {
        let py = first.py();
        with_layout!(layout, first, |layout, T, E| {
            let (grid, radius) = (self.in_precision::<T>()?, rounded::<T>(radius).or_raise()?);
            let (first, second) = (Input::<E>::new(first)?, second.map(Input::<E>::new).transpose()?);
            let (data, shape, vorticity) =
                (first.slice()?, first.shape(), second.as_ref().map(Input::slice).transpose()?);
            let cost = 2.0 * self.cost(layout, 0, None) * data.len() as f64 / entries(layout);
            let [east, north] = Call::new(cost, threads).run(py, |options| match vorticity {
                Some(vorticity) => grid.flow(layout, [data, vorticity], shape, axis, radius, &options),
                None => grid.gradient(layout, data, shape, axis, radius, &options),
            })?;
            Ok([flat(py, east)?, flat(py, north)?])
        })
    }

    fn divergence_and_vorticity<'py>(
        &self,
        layout: &NativeLayout,
        east: &Bound<'py, PyAny>,
        north: &Bound<PyAny>,
        radius: f64,
        threads: Threads,
    ) -> PyResult<[Bound<'py, PyAny>; 2]> {
        let py = east.py();
        with_layout!(layout, |layout, T| complex_if!(!layout.is_real(), T, E => {
            let (grid, radius) = (self.in_precision::<T>()?, rounded::<T>(radius).or_raise()?);
            let (east, north) = (Input::<T>::new(east)?, Input::<T>::new(north)?);
            let (wind, shape) = ([east.slice()?, north.slice()?], east.shape());
            let [divergence, vorticity] = Call::new(4.0 * self.cost(layout, wind[0].len(), None), threads)
                .run(py, |options| grid.divergence_and_vorticity::<E>(layout, wind, shape, radius, &options))?;
            Ok([flat(py, divergence)?, flat(py, vorticity)?])
        }))
    }
}

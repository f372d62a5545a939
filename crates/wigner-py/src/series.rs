//! Samples on the rotations: series, moments and correlations.

use pyo3::prelude::*;
use wigner_big_d::internal::{RotationSource, moments_at, values_at};
use wigner_big_d::{Complex, MomentOptions, So3Series, Spin};

use crate::convert::{Input, OrRaise, OutputArray, array, locating, spin};
use crate::dtypes::real_or_complex;
use crate::job::{Call, Sampling, Threads};
use crate::layouts::NativeLayout;
use crate::rotations::{member, rotations};

/// The numbers of a stack, and how many each rotation has.
type Source<'py> = (Bound<'py, PyAny>, usize);

/// An upper bound, which the direct sum has.
fn cost(j_max: Spin, k_max: Spin, points: usize) -> f64 {
    0.5 * (j_max.dimension() as f64).powi(2) * k_max.dimension() as f64 * (points + 50) as f64
        + 250.0 * points as f64
}

fn list<'py>(
    py: Python<'py>,
    j_max: Spin,
    matrices: Vec<Vec<Complex<f64>>>,
) -> PyResult<Vec<Bound<'py, PyAny>>> {
    let shaped = |(j, matrix): (Spin, Vec<_>)| {
        let shape = [j.dimension(), matrix.len() / j.dimension()];
        array(py, matrix, &shape)
    };
    j_max.ladder().zip(matrices).map(shaped).collect()
}

#[pyclass(frozen, name = "Series")]
pub struct NativeSeries(So3Series<f64>);

#[pymethods]
impl NativeSeries {
    #[new]
    fn new(py: Python, matrices: Vec<Bound<PyAny>>, real: bool, tolerance: Option<f64>) -> PyResult<Self> {
        let arrays = matrices.iter().map(Input::<Complex<f64>>::new).collect::<PyResult<Vec<_>>>()?;
        let matrices = arrays.iter().map(Input::slice).collect::<PyResult<Vec<_>>>()?;
        py.detach(|| So3Series::new(&matrices, real, tolerance)).map(Self).or_raise()
    }

    /// j_max, k_max, and whether it is real.
    fn describe(&self) -> (f64, f64, bool) {
        (self.0.spin().to_real(), self.0.k_max().to_real(), self.0.is_real())
    }

    fn matrices<'py>(&self, py: Python<'py>) -> PyResult<Vec<Bound<'py, PyAny>>> {
        list(py, self.0.spin(), py.detach(|| self.0.matrices()))
    }

    fn values(&self, source: Source, out: &Bound<PyAny>, threads: Threads) -> PyResult<()> {
        let py = out.py();
        let input = Input::<f64>::new(&source.0)?;
        let (numbers, width) = (input.slice()?, source.1);
        let rotations =
            RotationSource { count: numbers.len() / width, at: &|index| member(numbers, width, index) };
        real_or_complex!(out, f64, E => {
            let mut output = OutputArray::<E>::new(out)?;
            let out = output.slice()?;
            Call::new(cost(self.0.spin(), self.0.k_max(), rotations.count), threads).run(py, |options| values_at(&self.0, &rotations, out, &options))
        })
    }
}

#[pyfunction]
#[pyo3(signature = (values, spins, source, groups, sampling, /))]
pub fn big_d_moments<'py>(
    values: &Bound<'py, PyAny>,
    spins: [Bound<PyAny>; 2],
    source: Source,
    groups: [Option<Bound<PyAny>>; 2],
    sampling: Sampling,
) -> PyResult<Vec<Bound<'py, PyAny>>> {
    let py = values.py();
    let (j_max, k_max) = (spin(&spins[0])?, spin(&spins[1])?);
    let [left, right] = groups.each_ref().map(|group| group.as_ref().map(rotations::<f64>).transpose());
    let (left, right) = (left?, right?);
    let mut which = MomentOptions::new().k_max(k_max);
    if let Some(group) = &left {
        which = which.left(group);
    }
    if let Some(group) = &right {
        which = which.right(group);
    }
    let input = Input::<f64>::new(&source.0)?;
    let (numbers, width) = (input.slice()?, source.1);
    let rotations =
        RotationSource { count: numbers.len() / width, at: &|index| member(numbers, width, index) };
    let members = left.iter().chain(&right).map(Vec::len).sum::<usize>() as f64;
    let cost = cost(j_max, if right.is_some() { j_max } else { k_max }, rotations.count) + members.powi(3);
    let matrices = real_or_complex!(values, f64, E => {
        let array = Input::<E>::new(values)?;
        let values = array.slice()?;
        locating::<f64, _, _>(sampling.run(py, cost, |options| moments_at(values, j_max, &rotations, &which, &options)), &array)?
    });
    list(py, j_max, matrices)
}

#[pyfunction]
#[pyo3(signature = (source_layout, source, layout, target, axis, sampling, /))]
pub fn correlation(
    source_layout: &NativeLayout,
    source: &Bound<PyAny>,
    layout: &NativeLayout,
    target: &Bound<PyAny>,
    axis: usize,
    sampling: Sampling,
) -> PyResult<NativeSeries> {
    let py = source.py();
    let (from, layout) = (source_layout.in_precision::<f64>()?, layout.in_precision::<f64>()?);
    real_or_complex!(source, f64, E => real_or_complex!(target, f64, F => {
        let (source, target) = (Input::<E>::new(source)?, Input::<F>::new(target)?);
        let (shape, source, target) = (target.shape(), source.slice()?, target.slice()?);
        let cost = 2.0 * (layout.l_max().dimension() * target.len()) as f64;
        sampling.run(py, cost, |options| layout.correlation(source, target, shape, axis, Some(from), &options)).map(NativeSeries)
    }))
}

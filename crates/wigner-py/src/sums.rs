//! Sums over j, harmonics, and the transform on SO(3).

use numpy::PyArray1;
use pyo3::prelude::*;
use wigner_big_d::internal::{RunWith, STEP_COST, analysis_into_temporary, last_spin, mesh_cost, mode_count};
use wigner_big_d::{Complex, HarmonicsPlan, Scratch, SeriesPlan, So3Transform};

use crate::convert::{Input, OrRaise, OutputArray, angles, half_int, locating, spin};
use crate::dtypes::real_or_complex;
use crate::job::{Call, Threads};

/// The series of each row of `input`, or with a `j_max` its moments.
#[pyfunction]
#[pyo3(signature = (input, j_max, orders, theta, out, threads, /))]
pub fn sum_over_j(
    input: &Bound<PyAny>,
    j_max: Option<&Bound<PyAny>>,
    orders: [Bound<PyAny>; 2],
    theta: &Bound<PyAny>,
    out: &Bound<PyAny>,
    threads: Threads,
) -> PyResult<()> {
    let py = input.py();
    let m = half_int(&orders[0])?;
    let k = half_int(&orders[1])?;
    let theta = angles::<f64>("theta", theta)?;
    real_or_complex!(out, f64, E => {
        let array = Input::<E>::new(input)?;
        let mut output = OutputArray::<E>::new(out)?;
        let input = array.slice()?;
        let out = output.slice()?;
        let is_series = j_max.is_none();
        let j_max = j_max.map_or_else(|| last_spin(m, k, array.shape().last().copied().unwrap_or(0)).or_raise(), spin)?;
        let values = if is_series { out.len() } else { input.len() };
        let outcome = Call::new(STEP_COST * (values + 200) as f64 * (j_max.to_real::<f64>() + 100.0), threads).run(py, |options| {
            let plan = SeriesPlan::with_options(j_max, m, k, &options)?;
            let scratch = &mut Scratch::new();
            if is_series { plan.series_into(input, &theta, out, scratch) } else { plan.moments_into(input, &theta, out, scratch) }
        });
        locating::<f64, _, _>(outcome, &array)
    })
}

#[pyfunction]
#[pyo3(signature = (s, l_max, /))]
pub fn modes(s: &Bound<PyAny>, l_max: &Bound<PyAny>) -> PyResult<u64> {
    Ok(mode_count(half_int(s)?, spin(l_max)?).or_raise()? as u64)
}

#[pyfunction]
#[pyo3(signature = (s, l_max, theta, phi, out, threads, /))]
pub fn harmonics(
    s: &Bound<PyAny>,
    l_max: &Bound<PyAny>,
    theta: &Bound<PyAny>,
    phi: &Bound<PyAny>,
    out: &Bound<PyAny>,
    threads: Threads,
) -> PyResult<()> {
    let py = s.py();
    let s = half_int(s)?;
    let l_max = spin(l_max)?;
    let theta = angles::<f64>("theta", theta)?;
    let phi = angles::<f64>("phi", phi)?;
    let mut output = OutputArray::<Complex<f64>>::new(out)?;
    let out = output.slice()?;
    Call::new(5.0 * out.len() as f64 + 500.0 * theta.len() as f64, threads).run(py, |options| {
        HarmonicsPlan::with_options(s, l_max, &options)?.values_into(&theta, &phi, out, &mut Scratch::new())
    })
}

#[pyclass(frozen, name = "So3")]
pub struct NativeSo3(So3Transform<f64>);

#[pymethods]
impl NativeSo3 {
    #[new]
    fn new(j_max: &Bound<PyAny>) -> PyResult<Self> {
        let py = j_max.py();
        let j_max = spin(j_max)?;
        py.detach(|| So3Transform::new(j_max)).map(Self).or_raise()
    }

    fn mesh<'py>(&self, py: Python<'py>) -> [Bound<'py, PyArray1<f64>>; 4] {
        [self.0.phi(), self.0.theta(), self.0.psi(), self.0.weights()]
            .map(|numbers| PyArray1::from_slice(py, numbers))
    }

    fn synthesis(&self, matrices: Vec<Bound<PyAny>>, out: &Bound<PyAny>, threads: Threads) -> PyResult<()> {
        let arrays = matrices.iter().map(Input::<Complex<f64>>::new).collect::<PyResult<Vec<_>>>()?;
        let py = out.py();
        let matrices = arrays.iter().map(Input::slice).collect::<PyResult<Vec<_>>>()?;
        real_or_complex!(out, f64, E => {
            let mut output = OutputArray::<E>::new(out)?;
            let out = output.slice()?;
            Call::new(mesh_cost(self.0.spin(), out.len() as f64), threads)
                .run(py, |options| self.0.running_with(&options)?.synthesis_into(&matrices, out, &mut Scratch::new()))
        })
    }

    fn analysis(&self, values: &Bound<PyAny>, out: &Bound<PyAny>, threads: Threads) -> PyResult<()> {
        let py = out.py();
        let mut output = OutputArray::<Complex<f64>>::new(out)?;
        real_or_complex!(values, f64, E => {
            let array = Input::<E>::new(values)?;
            let values = array.slice()?;
            let out = output.slice()?;
            let outcome = Call::new(mesh_cost(self.0.spin(), values.len() as f64), threads)
                .run(py, |options| analysis_into_temporary(&self.0.running_with(&options)?, values, out, &mut Scratch::new()));
            locating::<f64, _, _>(outcome, &array)
        })
    }
}

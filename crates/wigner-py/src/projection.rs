//! Quadrature and projection.

use numpy::{IntoPyArray, PyArray1};
use pyo3::prelude::*;
use wigner_big_d::{AxialProjector, Complex, Options, Spin, TriaxialProjector};

use crate::convert::{Input, OrRaise, half_int, spin};
use crate::job::{Job, Threads};

type Array<'py, E> = Bound<'py, PyArray1<E>>;

#[pyfunction]
#[pyo3(signature = (n, /))]
pub fn gauss_legendre(py: Python<'_>, n: usize) -> PyResult<(Array<'_, f64>, Array<'_, f64>)> {
    let rule = py.detach(|| wigner_big_d::gauss_legendre::<f64>(n)).or_raise()?;
    Ok((PyArray1::from_slice(py, rule.nodes()), PyArray1::from_slice(py, rule.weights())))
}

#[pyclass(frozen)]
pub struct Axial(AxialProjector<f64>);

#[pymethods]
impl Axial {
    #[new]
    fn new(
        j_max: &Bound<PyAny>,
        highest_spin: &Bound<PyAny>,
        m: &Bound<PyAny>,
        k: &Bound<PyAny>,
    ) -> PyResult<Self> {
        let (py, j_max, highest_spin, m, k) =
            (m.py(), spin(j_max)?, spin(highest_spin)?, half_int(m)?, half_int(k)?);
        py.detach(|| AxialProjector::new(j_max, highest_spin, m, k)).map(Self).or_raise()
    }

    fn theta<'py>(&self, py: Python<'py>) -> Array<'py, f64> {
        PyArray1::from_slice(py, self.0.theta())
    }

    fn project<'py>(&self, values: &Bound<'py, PyAny>) -> PyResult<Array<'py, Complex<f64>>> {
        let input = Input::<Complex<f64>>::new(values)?;
        let (py, values) = (values.py(), input.slice()?);
        Ok(py.detach(|| self.0.project_values(values)).or_raise()?.into_pyarray(py))
    }
}

/// It keeps only the spins, since a projector holds the threads and interrupt of one call.
#[pyclass(frozen)]
pub struct Triaxial(Spin, Spin);

#[pymethods]
impl Triaxial {
    #[new]
    fn new(j_max: &Bound<PyAny>, highest_spin: &Bound<PyAny>) -> PyResult<Self> {
        Ok(Self(spin(j_max)?, spin(highest_spin)?))
    }

    fn mesh<'py>(&self, py: Python<'py>) -> PyResult<[Array<'py, f64>; 3]> {
        let projector = py
            .detach(|| TriaxialProjector::with_options(self.0, self.1, &Options::new().threads(1)))
            .or_raise()?;
        Ok([projector.phi(), projector.theta(), projector.psi()]
            .map(|angles| PyArray1::from_slice(py, angles)))
    }

    fn project<'py>(
        &self,
        values: &Bound<'py, PyAny>,
        threads: Threads,
    ) -> PyResult<Vec<Array<'py, Complex<f64>>>> {
        let input = Input::<Complex<f64>>::new(values)?;
        let (py, values) = (values.py(), input.slice()?);
        let matrices =
            Job::new(8.0 * values.len() as f64 * self.0.dimension() as f64, threads).run(py, |options| {
                TriaxialProjector::<f64>::with_options(self.0, self.1, &options)?.project_values(values)
            })?;
        Ok(matrices.into_iter().map(|matrix| matrix.into_vec().into_pyarray(py)).collect())
    }
}

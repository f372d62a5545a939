//! Quadrature and projection.

use numpy::PyArray1;
use pyo3::prelude::*;
use wigner_big_d::internal::{RunWith, STEP_COST, mesh_cost};
use wigner_big_d::{AxialProjector, Complex, Nodes, Options, Scratch, Spin, Symmetry, TriaxialProjector};

use crate::convert::{Input, OrRaise, OutputArray, half_int, locating, spin};
use crate::dtypes::real_or_complex;
use crate::job::{Call, Threads};

type AnyArray<'py> = Bound<'py, PyArray1<f64>>;

/// The angles of one axis of a mesh, and their weights.
type Axis = (Vec<f64>, Option<Vec<f64>>);

#[pyfunction]
#[pyo3(signature = (n, /))]
pub fn gauss_legendre(py: Python<'_>, n: usize) -> PyResult<(AnyArray<'_>, AnyArray<'_>)> {
    let rule = py.detach(|| wigner_big_d::gauss_legendre::<f64>(n)).or_raise()?;
    Ok((PyArray1::from_slice(py, rule.nodes()), PyArray1::from_slice(py, rule.weights())))
}

fn nodes((angles, weights): &Axis) -> Nodes<'_, f64> {
    Nodes::new(angles, weights.as_deref())
}

/// j_max, the highest spin if one is given, and the symmetry.
fn request(
    j_max: &Bound<PyAny>,
    highest_spin: &Bound<PyAny>,
    needs_highest: bool,
    symmetry: Option<&str>,
) -> PyResult<(Spin, Option<Spin>, Symmetry)> {
    let j_max = spin(j_max)?;
    let highest_spin = (needs_highest || !highest_spin.is_none()).then(|| spin(highest_spin)).transpose()?;
    Ok((j_max, highest_spin, symmetry.map_or(Ok(Symmetry::None), str::parse).or_raise()?))
}

fn share<'py>(numbers: Option<&Bound<'py, PyAny>>) -> PyResult<Option<Input<'py, usize>>> {
    numbers.map(Input::new).transpose()
}

#[pyclass(frozen, name = "Axial")]
pub struct NativeAxial(AxialProjector<f64>);

#[pymethods]
impl NativeAxial {
    #[new]
    fn new(
        j_max: &Bound<PyAny>,
        highest_spin: &Bound<PyAny>,
        orders: [Bound<PyAny>; 2],
        symmetry: Option<&str>,
        mesh: Option<Axis>,
    ) -> PyResult<Self> {
        let py = j_max.py();
        let (j_max, highest, symmetry) = request(j_max, highest_spin, mesh.is_none(), symmetry)?;
        let m = half_int(&orders[0])?;
        let k = half_int(&orders[1])?;
        let options = &Options::new();
        let projector = py.detach(|| match &mesh {
            Some(theta) => AxialProjector::on_mesh(j_max, highest, m, k, nodes(theta), symmetry, options),
            None => AxialProjector::with_symmetry(j_max, highest.unwrap_or(j_max), m, k, symmetry, options),
        });
        projector.map(Self).or_raise()
    }

    fn theta<'py>(&self, py: Python<'py>) -> AnyArray<'py> {
        PyArray1::from_slice(py, self.0.theta())
    }

    fn spins(&self) -> Vec<f64> {
        self.0.spins().iter().map(|j| j.to_real()).collect()
    }

    fn project(
        &self,
        values: &Bound<PyAny>,
        numbers: Option<&Bound<PyAny>>,
        out: &Bound<PyAny>,
        threads: Threads,
    ) -> PyResult<()> {
        let py = out.py();
        let share = share(numbers)?;
        let share = share.as_ref().map(Input::slice).transpose()?;
        real_or_complex!(values, f64, E => {
            let array = Input::<E>::new(values)?;
            let mut output = OutputArray::<E>::new(out)?;
            let values = array.slice()?;
            let out = output.slice()?;
            let outcome = Call::new(STEP_COST * values.len() as f64 * (self.0.spins().len() + 100) as f64, threads)
                .run(py, |options| self.0.running_with(&options)?.project_into(values, share, out, &mut Scratch::new()));
            locating::<f64, _, _>(outcome, &array)
        })
    }
}

#[pyclass(frozen, name = "Triaxial")]
pub struct NativeTriaxial(TriaxialProjector<f64>);

#[pymethods]
impl NativeTriaxial {
    #[new]
    fn new(
        j_max: &Bound<PyAny>,
        highest_spin: &Bound<PyAny>,
        symmetry: Option<&str>,
        mesh: Option<[Axis; 3]>,
    ) -> PyResult<Self> {
        let py = j_max.py();
        let (j_max, highest, symmetry) = request(j_max, highest_spin, mesh.is_none(), symmetry)?;
        let projector = py.detach(|| match &mesh {
            Some(axes) => TriaxialProjector::on_mesh(
                j_max,
                highest,
                axes.each_ref().map(nodes),
                symmetry,
                &Options::new(),
            ),
            None => {
                TriaxialProjector::with_symmetry(j_max, highest.unwrap_or(j_max), symmetry, &Options::new())
            }
        });
        projector.map(Self).or_raise()
    }

    fn mesh<'py>(&self, py: Python<'py>) -> [AnyArray<'py>; 3] {
        [self.0.phi(), self.0.theta(), self.0.psi()].map(|angles| PyArray1::from_slice(py, angles))
    }

    fn project(
        &self,
        values: &Bound<PyAny>,
        numbers: Option<&Bound<PyAny>>,
        out: &Bound<PyAny>,
        threads: Threads,
    ) -> PyResult<()> {
        let py = out.py();
        let share = share(numbers)?;
        let mut output = OutputArray::<Complex<f64>>::new(out)?;
        let share = share.as_ref().map(Input::slice).transpose()?;
        real_or_complex!(values, f64, E => {
            let array = Input::<E>::new(values)?;
            let values = array.slice()?;
            let out = output.slice()?;
            let outcome = Call::new(mesh_cost(self.0.spin(), values.len().max(3 * out.len()) as f64), threads)
                .run(py, |options| self.0.running_with(&options)?.project_into(values, share, out, &mut Scratch::new()));
            locating::<f64, _, _>(outcome, &array)
        })
    }
}

//! The Fourier transform on the rotation group.

use std::fmt;
use std::sync::Arc;

use num_complex::Complex;
use wigner_core::internal::{
    as_reals, element_count, entry_count, integer, matrix_from_parts, require_length, zeros,
};
use wigner_core::{Error, Matrix, Real, Result, Spin, ToHalfInt, invalid};
use wigner_methods::internal::{Settings, refuse_overflow_risk, size_of_degrees};
use wigner_methods::{Coefficient, Options, Scratch};

use super::fft::quick_length;
use super::mesh::Mesh;
use super::rings::Rings;
use crate::azimuthal_dft::Azimuths;
use crate::mesh::value_type::ValueType;
use crate::mesh::values::Grid;

/// Its complex values alone would take 70 GB.
const MAX_SPIN: usize = 1024;

/// Between a function on the rotations, `f = sum of c^j_mk D^j_mk`, and its matrices c^j, for
/// j = 0, 1, ... j_max or 1/2, 3/2, ... j_max.
///
/// The values stand on a mesh, as the row-major array `[phi][theta][psi]`. They may be real, which
/// costs half. A transform takes O(j_max^4) operations. It is immutable, and threads may share it.
///
/// ```
/// use wigner_big_d::{Complex, Matrix, So3Transform};
/// let so3 = So3Transform::<f64>::new(1)?;
/// let mut c = vec![Matrix::from_vec(0, vec![Complex::ZERO])?, Matrix::from_vec(1, vec![Complex::ZERO; 9])?];
/// c[1][(0, 0)] = Complex::ONE;
/// let values: Vec<f64> = so3.synthesis(&c)?; // cos theta
/// assert!((values[0] - so3.theta()[0].cos()).abs() < 1e-15);
/// assert!((so3.analysis(&values)?[1][(0, 0)] - 1.0).norm() < 1e-15);
/// # Ok::<(), wigner_big_d::Error>(())
/// ```
#[derive(Clone)]
pub struct So3Transform<T: Real> {
    mesh: Arc<Mesh<T>>,
    weights: Arc<[T]>,
    settings: Settings,
}

impl<T: Real> So3Transform<T> {
    /// A transform with the default options, for `j_max` up to 1024.
    pub fn new(j_max: impl ToHalfInt) -> Result<Self> {
        Self::with_options(j_max, &Options::new())
    }

    /// A transform with the given options. It heeds only the common [`Options`].
    pub fn with_options(j_max: impl ToHalfInt, options: &Options) -> Result<Self> {
        let j_max = Spin::new(j_max)?;
        let settings = Settings::without_method(options, "the transform")?;
        if j_max.dimension() > 2 * MAX_SPIN + 1 {
            return Err(Error::PastLimit {
                name: "j_max",
                value: j_max.to_string(),
                limit: MAX_SPIN,
                what: "the SO(3) transform",
            });
        }
        Self::with_mesh(j_max, quick_length(j_max.dimension()), j_max.dimension().div_ceil(2), settings)
    }

    fn with_mesh(j_max: Spin, around: usize, along: usize, settings: Settings) -> Result<Self> {
        let rings = Rings::<T>::gauss(along)?;
        let step = T::pi().times_power_of_two(1) / integer::<T>(around);
        let weights = rings.weights.iter().map(|weight| step.clone() * &step * weight).collect();
        let azimuths = || Azimuths::equal(around);
        Ok(Self {
            mesh: Arc::new(Mesh::new(j_max, azimuths(), rings, azimuths(), &settings)?),
            weights,
            settings,
        })
    }

    /// The largest spin.
    pub fn spin(&self) -> Spin {
        self.mesh.j_max
    }

    /// The mesh in phi: equal steps from 0 to below 2 pi, at least 2 j_max + 1 of them.
    pub fn phi(&self) -> &[T] {
        &self.mesh.phi
    }

    /// The mesh in theta, ascending: Gauss-Legendre nodes in cos theta.
    pub fn theta(&self) -> &[T] {
        &self.mesh.rings.theta
    }

    /// The mesh in psi, which is that in phi.
    pub fn psi(&self) -> &[T] {
        &self.mesh.psi
    }

    /// For each theta, the weight of each of its points. Over the whole mesh they add up to 8 pi^2.
    pub fn weights(&self) -> &[T] {
        &self.weights
    }

    /// The values of the sum, or for a real `E` of its real part.
    pub fn synthesis<E: Coefficient<T>>(&self, matrices: &[Matrix<Complex<T>>]) -> Result<Vec<E>> {
        let matrices: Vec<_> = matrices.iter().map(Matrix::as_slice).collect();
        self.require_matrices(&matrices)?;
        let mut values = zeros::<T, E>(element_count(self.mesh.shape()))?;
        self.mesh.synthesise(
            &matrices,
            ValueType::of::<T, E>(),
            E::reals_mut(&mut values),
            &self.settings,
            &mut Scratch::new(),
        )?;
        Ok(values)
    }

    /// [`synthesis`](Self::synthesis) into `out`, from the row-major entries of each matrix.
    pub fn synthesis_into<E: Coefficient<T>>(
        &self,
        matrices: &[&[Complex<T>]],
        out: &mut [E],
        scratch: &mut Scratch,
    ) -> Result<()> {
        self.require_matrices(matrices)?;
        require_length("the output", out, element_count(self.mesh.shape()))?;
        self.mesh.synthesise(matrices, ValueType::of::<T, E>(), E::reals_mut(out), &self.settings, scratch)
    }

    /// The inverse of [`synthesis`](Self::synthesis): `(2j + 1) / (8 pi^2)` times the integral of `conj(D^j_mk) f`.
    pub fn analysis<E: Coefficient<T>>(&self, values: &[E]) -> Result<Vec<Matrix<Complex<T>>>> {
        require_length("the values", values, element_count(self.mesh.shape()))?;
        let mut joined = zeros::<T, _>(size_of_degrees(self.spin()))?;
        analysis_into_temporary(self, values, &mut joined, &mut Scratch::new())?;
        Ok(into_matrices(self.spin(), joined))
    }

    /// Writes the matrices of [`analysis`](Self::analysis) to `out`, one after another.
    pub fn analysis_into<E: Coefficient<T>>(
        &self,
        values: &[E],
        out: &mut [Complex<T>],
        scratch: &mut Scratch,
    ) -> Result<()> {
        refuse_overflow_risk("a value", E::reals(values))?;
        analysis_into_temporary(self, values, out, scratch)
    }

    fn require_matrices(&self, matrices: &[&[Complex<T>]]) -> Result<()> {
        require_length("the list of matrices", matrices, self.spin().ladder().len() as u128)?;
        for (j, matrix) in self.spin().ladder().zip(matrices) {
            let checked = require_length("it", matrix, entry_count(j))
                .and_then(|()| refuse_overflow_risk("an entry", as_reals(matrix)));
            checked.map_err(|error| invalid!("in the matrix of j = {j}, {error}"))?;
        }
        Ok(())
    }
}

/// A plan that a front end keeps, while each call brings its own threads.
pub trait RunWith: Sized {
    /// The same plan, with the threads and the interrupt of `options`.
    fn running_with(&self, options: &Options) -> Result<Self>;
}

impl<T: Real> RunWith for So3Transform<T> {
    fn running_with(&self, options: &Options) -> Result<Self> {
        Ok(Self { settings: Settings::without_method(options, "the transform")?, ..self.clone() })
    }
}

/// [`So3Transform::analysis_into`] for an `out` that is thrown away on an error, which saves a pass over the values.
pub fn analysis_into_temporary<T: Real, E: Coefficient<T>>(
    transform: &So3Transform<T>,
    values: &[E],
    out: &mut [Complex<T>],
    scratch: &mut Scratch,
) -> Result<()> {
    require_length("the values", values, element_count(transform.mesh.shape()))?;
    require_length("the output", out, size_of_degrees(transform.spin()))?;
    let grid = Grid {
        reals: E::reals(values),
        values: ValueType::of::<T, E>(),
        shape: transform.mesh.shape(),
        unchecked: Some("a value"),
    };
    transform.mesh.analyse(&grid, ValueType::of::<T, E>(), out, &transform.settings, scratch)
}

impl<T: Real> fmt::Debug for So3Transform<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("So3Transform").field("j_max", &self.spin()).finish_non_exhaustive()
    }
}

/// Cuts from the end, so that the memory is never held twice.
pub(crate) fn into_matrices<E>(j_max: Spin, mut joined: Vec<E>) -> Vec<Matrix<E>> {
    let last = |j: Spin| {
        let entries = joined.split_off(joined.len() - j.dimension().pow(2));
        joined.shrink_to_fit();
        matrix_from_parts(j, entries)
    };
    let mut matrices: Vec<_> = j_max.ladder().rev().map(last).collect();
    matrices.reverse();
    matrices
}

/// Between the transposed matrix c of a function, and the matrix of that function with phi and psi exchanged.
pub fn swap_azimuths<T: Real>(j: Spin, matrix: &mut [Complex<T>]) {
    for (m, row) in matrix.chunks_exact_mut(j.dimension()).enumerate() {
        row.iter_mut().skip(1 - m % 2).step_by(2).for_each(|entry| *entry = -entry.clone());
    }
}

/// A transform on the mesh of `other`, for a lower `j_max`, which may be of the other kind.
pub fn on_mesh_of<T: Real>(other: &So3Transform<T>, j_max: Spin) -> Result<So3Transform<T>> {
    So3Transform::with_mesh(j_max, other.phi().len(), other.theta().len(), other.settings.clone())
}

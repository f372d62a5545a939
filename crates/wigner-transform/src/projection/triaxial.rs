//! Projection of a state with no axial symmetry: three angles.

use std::fmt;
use std::sync::Arc;

use num_complex::Complex;
use wigner_core::internal::{as_reals, check_result_size, element_count, require_length, zeros};
use wigner_core::{Matrix, Real, Result, Spin, ToHalfInt, invalid};
use wigner_methods::internal::{Settings, refuse_overflow_risk, size_of_degrees};
use wigner_methods::{Coefficient, Options, Scratch};

use super::own_mesh::{Demand, Nodes};
use super::symmetry::{KERNEL_VALUE, Symmetry, integrand_degree};
use crate::azimuthal_dft::Azimuths;
use crate::mesh::value_type::ValueType;
use crate::mesh::values::{Band, Grid, MeshValues, Share, Shared};
use crate::mesh::{Mesh, split_by_degree};
use crate::rings::Rings;
use crate::so3::{RunWith, into_matrices};

/// From this many kernels on, threads take whole ones.
const MANY_KERNELS: usize = 16;

/// A function is evaluated at this many points at a time, or at as many as the result has entries.
const VALUES_AT_ONCE: usize = 1 << 22;

/// Gives `(2j + 1) / (8 pi^2) * integral of conj(D^j_mk) K` over all rotations, for every j up to j_max.
///
/// For `K = <a| R(phi, theta, psi) |b>` that is `<a| P^j_mk |b>`. The result is one matrix over
/// (m, k) for each of j = 0, 1, ... j_max, or 1/2, 3/2, ... j_max.
///
/// ```
/// use wigner_big_d::{Complex, TriaxialProjector};
/// // D^(1/2)_(1/2, 1/2)
/// let kernel = |phi: f64, theta: f64, psi: f64| Complex::from_polar((theta / 2.0).cos(), -(phi + psi) / 2.0);
/// let parts = TriaxialProjector::new(1.5, 0.5)?.project(kernel)?;
/// assert!((parts[0][(0.5, 0.5)] - 1.0).norm() < 1e-15 && parts[1][(0.5, 0.5)].norm() < 1e-15);
/// # Ok::<(), wigner_big_d::Error>(())
/// ```
#[derive(Clone)]
pub struct TriaxialProjector<T: Real> {
    mesh: Arc<Mesh<T>>,
    symmetry: Symmetry,
    settings: Settings,
}

impl<T: Real> TriaxialProjector<T> {
    /// A projector whose mesh is exact for kernels that hold no spin above `highest_spin`.
    pub fn new(j_max: impl ToHalfInt, highest_spin: impl ToHalfInt) -> Result<Self> {
        Self::with_options(j_max, highest_spin, &Options::new())
    }

    /// A projector with the given options. It heeds only the common [`Options`].
    pub fn with_options(
        j_max: impl ToHalfInt,
        highest_spin: impl ToHalfInt,
        options: &Options,
    ) -> Result<Self> {
        Self::with_symmetry(j_max, highest_spin, Symmetry::None, options)
    }

    /// The same for states with a symmetry. For [`Symmetry::D2`] the mesh is midpoints up to
    /// phi = pi/2 and psi = pi, and stops at theta = pi/2. It heeds only the common [`Options`].
    pub fn with_symmetry(
        j_max: impl ToHalfInt,
        highest_spin: impl ToHalfInt,
        symmetry: Symmetry,
        options: &Options,
    ) -> Result<Self> {
        let j_max = Spin::new(j_max)?;
        let settings = Settings::without_method(options, "projection")?;
        let degree = integrand_degree(j_max, Spin::new(highest_spin)?)?;
        symmetry.require_spin(j_max)?;
        check_result_size::<T, Complex<T>>(size_of_degrees(j_max))?;
        check_result_size::<T, Complex<T>>(element_count([degree + 1; 2]))?;
        let rings = Rings::gauss(degree / 2 + 1)?;
        let (phi, rings, psi) = match symmetry {
            Symmetry::None => (Azimuths::equal(degree + 1), rings, Azimuths::equal(degree + 1)),
            Symmetry::D2 => {
                let quarter = (degree + 1).div_ceil(4);
                let half = (degree + 1).div_ceil(2);
                (
                    Azimuths::midpoints(quarter, 4 * quarter),
                    rings.northern(),
                    Azimuths::midpoints(half, 2 * half),
                )
            }
        };
        Ok(Self { mesh: Arc::new(Mesh::new(j_max, phi, rings, psi, &settings)?), symmetry, settings })
    }

    /// A projector on your own product mesh, given as `[phi, theta, psi]`.
    ///
    /// With a `highest_spin`, a mesh that is not exact for it is refused. Without, the mesh needs
    /// only enough points to tell the spins up to `j_max` apart, and the result is as good as it is.
    /// Phi and psi fill 2 pi. With [`Symmetry::D2`] they may fill pi, and two of the three angles
    /// may stop at pi/2. It heeds only the common [`Options`].
    pub fn on_mesh(
        j_max: impl ToHalfInt,
        highest_spin: Option<Spin>,
        [phi, theta, psi]: [Nodes<T>; 3],
        symmetry: Symmetry,
        options: &Options,
    ) -> Result<Self> {
        let j_max = Spin::new(j_max)?;
        let settings = Settings::without_method(options, "projection")?;
        let demand = Demand::new(j_max, highest_spin, symmetry)?;
        check_result_size::<T, Complex<T>>(size_of_degrees(j_max))?;
        let phi = demand.azimuths("phi", phi)?;
        let rings = demand.rings(theta)?;
        let psi = demand.azimuths("psi", psi)?;
        if phi.1 && rings.1 && psi.1 {
            return Err(invalid!(
                "phi, theta and psi all stop at pi/2: with the symmetry d2, one of them must go on to pi"
            ));
        }
        Ok(Self { mesh: Arc::new(Mesh::new(j_max, phi.0, rings.0, psi.0, &settings)?), symmetry, settings })
    }

    /// The largest spin.
    pub fn spin(&self) -> Spin {
        self.mesh.j_max
    }

    /// The mesh in phi: by default equal steps from 0 to below 2 pi.
    pub fn phi(&self) -> &[T] {
        &self.mesh.phi
    }

    /// The mesh in theta: by default ascending.
    pub fn theta(&self) -> &[T] {
        &self.mesh.rings.theta
    }

    /// The mesh in psi: by default equal steps from 0 to below 2 pi.
    pub fn psi(&self) -> &[T] {
        &self.mesh.psi
    }

    /// The `[phi, theta, psi]` at which the kernel is needed, with psi running fastest and phi slowest.
    pub fn points(&self) -> impl Iterator<Item = [T; 3]> {
        let with_phi = move |phi| {
            self.theta()
                .iter()
                .flat_map(move |theta| self.psi().iter().map(move |psi| [phi, theta, psi].map(T::clone)))
        };
        self.phi().iter().flat_map(with_phi)
    }

    /// Projects a real or complex kernel, given as a function of (phi, theta, psi).
    pub fn project<V: Into<Complex<T>>>(
        &self,
        mut kernel: impl FnMut(T, T, T) -> V,
    ) -> Result<Vec<Matrix<Complex<T>>>> {
        self.try_project(|phi, theta, psi| Ok(kernel(phi, theta, psi)))
    }

    /// [`project`](Self::project) for a kernel that can fail. Its first error ends the call.
    pub fn try_project<V: Into<Complex<T>>>(
        &self,
        mut kernel: impl FnMut(T, T, T) -> Result<V>,
    ) -> Result<Vec<Matrix<Complex<T>>>> {
        self.sum(|phi, theta, psi| {
            kernel(self.phi()[phi].clone(), self.theta()[theta].clone(), self.psi()[psi].clone())
        })
    }

    /// Projects a real or complex kernel, given on the mesh as an array `[phi][theta][psi]`, row-major.
    pub fn project_values<V: Into<Complex<T>> + Clone>(
        &self,
        values: &[V],
    ) -> Result<Vec<Matrix<Complex<T>>>> {
        let [_, along, around] = self.mesh.shape();
        require_length("the kernel", values, element_count(self.mesh.shape()))?;
        self.sum(|phi, theta, psi| Ok(values[(phi * along + theta) * around + psi].clone()))
    }

    /// Projects any number of kernels, which stand one after another with a value for each of the
    /// [`points`](Self::points). `out` gets the matrices of the first kernel one after another, then those of the next.
    ///
    /// With a `share`, the values are those of the points with these numbers alone. The results of
    /// shares that cover the mesh add up to the whole, so that each process can evaluate its own.
    pub fn project_into<E: Coefficient<T>>(
        &self,
        values: &[E],
        share: Option<&[usize]>,
        out: &mut [Complex<T>],
        scratch: &mut Scratch,
    ) -> Result<()> {
        let shape = self.mesh.shape();
        let size = size_of_degrees(self.spin()) as usize;
        let parts = E::PARTS;
        let count = out.len().div_ceil(size);
        require_length("the output", out, element_count([count, size]))?;
        let points = share.map_or(element_count(shape), |share| share.len() as u128);
        require_length("the kernel", values, points * count as u128)?;
        let share = share.map(|share| Share::new(share, shape)).transpose()?;
        let reals = E::reals(values);
        refuse_overflow_risk(KERNEL_VALUE, reals)?;
        let alone = self.settings.alone();
        let (across, within) =
            if count >= MANY_KERNELS { (&self.settings, &alone) } else { (&alone, &self.settings) };
        let tasks = out.chunks_exact_mut(size).enumerate();
        across.workers::<T>(self.mesh.cost() * count as f64).run_in(
            scratch,
            tasks,
            |(index, out), scratch| {
                let reals = &reals[index * points as usize * parts..][..points as usize * parts];
                match &share {
                    Some(share) => self.analyse(
                        &Shared { reals, values: ValueType::of::<T, E>(), share },
                        ValueType::of::<T, E>(),
                        out,
                        within,
                        scratch,
                    ),
                    None => self.analyse(
                        &Grid { reals, values: ValueType::of::<T, E>(), shape, unchecked: None },
                        ValueType::of::<T, E>(),
                        out,
                        within,
                        scratch,
                    ),
                }
            },
        )
    }

    fn analyse(
        &self,
        values: &dyn MeshValues<T>,
        value_type: ValueType,
        out: &mut [Complex<T>],
        settings: &Settings,
        scratch: &mut Scratch,
    ) -> Result<()> {
        self.mesh.analyse(values, value_type, out, settings, scratch)?;
        split_by_degree(self.spin(), out).for_each(|(j, matrix)| self.symmetry.complete(j, matrix));
        Ok(())
    }

    /// Takes the kernel a few rings at a time, so that a function's values are never all held.
    fn sum<V: Into<Complex<T>>>(
        &self,
        mut value: impl FnMut(usize, usize, usize) -> Result<V>,
    ) -> Result<Vec<Matrix<Complex<T>>>> {
        let [around_phi, rings, around_psi] = self.mesh.shape();
        let size = size_of_degrees(self.spin());
        let ring_size = around_phi * around_psi;
        let together = ((size as usize).max(VALUES_AT_ONCE) / ring_size).clamp(1, rings);
        let mut values = zeros::<T, Complex<T>>(element_count([together, ring_size]))?;
        let mut joined = zeros::<T, Complex<T>>(size)?;
        let mut part = zeros::<T, Complex<T>>(if together < rings { size } else { 0 })?;
        let scratch = &mut Scratch::new();
        for first in (0..rings).step_by(together) {
            let rings = first..rings.min(first + together);
            let values = &mut values[..rings.len() * ring_size];
            for (line, slots) in values.chunks_exact_mut(around_psi).enumerate() {
                for (psi, slot) in slots.iter_mut().enumerate() {
                    *slot = value(line % around_phi, first + line / around_phi, psi)?.into();
                }
                refuse_overflow_risk(KERNEL_VALUE, as_reals(slots))?;
            }
            let band = Band { reals: as_reals(values), rings, shape: self.mesh.shape() };
            self.analyse(
                &band,
                ValueType::Complex,
                if first == 0 { &mut joined } else { &mut part },
                &self.settings,
                scratch,
            )?;
            joined.iter_mut().zip(&part).filter(|_| first > 0).for_each(|(sum, term)| *sum = &*sum + term);
        }
        Ok(into_matrices(self.spin(), joined))
    }
}

impl<T: Real> RunWith for TriaxialProjector<T> {
    fn running_with(&self, options: &Options) -> Result<Self> {
        Ok(Self { settings: Settings::without_method(options, "projection")?, ..self.clone() })
    }
}

impl<T: Real> fmt::Debug for TriaxialProjector<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("TriaxialProjector").field("j_max", &self.spin()).finish_non_exhaustive()
    }
}

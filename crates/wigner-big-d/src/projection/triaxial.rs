//! Projection of a state with no symmetry: three angles.
//!
//! At each theta the sums over psi and then phi are two matrix products that serve every j, and
//! cost O(j_max^3), as do the d matrices. The whole is O(j_max^4).

use std::fmt;

use num_complex::Complex;
use num_traits::Zero;
use wigner_core::internal::{check_result_size, integer, matrix_from_parts, require_length, zeros};
use wigner_core::{Matrix, Real, Result, Spin, ToHalfInt};
use wigner_methods::internal::{Settings, for_each_task};
use wigner_methods::{Options, Scratch, SmallDMatrixPlan};

use super::{finite, integrand_degree, polar_mesh};
use crate::big_d::by_method::{phase, with_phase};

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
pub struct TriaxialProjector<T: Real> {
    plan: SmallDMatrixPlan<T>,
    settings: Settings,
    theta: Vec<T>,
    weights: Vec<T>,
    azimuths: Vec<T>,
    /// exp(i m azimuth): a row for each azimuth, and a column for each m.
    waves: Vec<Complex<T>>,
}

impl<T: Real> TriaxialProjector<T> {
    /// A projector whose mesh is exact for kernels that hold no spin above `highest_spin`.
    pub fn new(j_max: impl ToHalfInt, highest_spin: impl ToHalfInt) -> Result<Self> {
        Self::with_options(j_max, highest_spin, &Options::new())
    }

    /// A projector with the given options, which may name no method and no rounded mode.
    pub fn with_options(
        j_max: impl ToHalfInt,
        highest_spin: impl ToHalfInt,
        options: &Options,
    ) -> Result<Self> {
        let (j_max, settings) = (Spin::new(j_max)?, Settings::without_method(options, "projection")?);
        let degree = integrand_degree(j_max, Spin::new(highest_spin)?)?;
        check_result_size::<T, Complex<T>>((j_max.dimension() as u128 + 1).pow(3) / 6)?;
        check_result_size::<T, Complex<T>>((degree as u128 + 1).pow(2))?;
        let (theta, weights) = polar_mesh(degree)?;
        let step = T::Wide::pi().times_power_of_two(1) / integer::<T::Wide>(degree + 1);
        let azimuths: Vec<T> = (0..=degree).map(|i| T::narrow(&(integer::<T::Wide>(i) * &step))).collect();
        let wave = |angle| j_max.indices().map(move |m| with_phase(phase(angle, -m), &T::one()));
        let waves = azimuths.iter().flat_map(wave).collect();
        let plan = SmallDMatrixPlan::with_settings(j_max, settings.clone())?;
        Ok(Self { plan, settings, theta, weights, azimuths, waves })
    }

    /// The mesh in phi: equal steps from 0 to below 2 pi.
    pub fn phi(&self) -> &[T] {
        &self.azimuths
    }

    /// The mesh in theta, ascending.
    pub fn theta(&self) -> &[T] {
        &self.theta
    }

    /// The mesh in psi: equal steps from 0 to below 2 pi.
    pub fn psi(&self) -> &[T] {
        &self.azimuths
    }

    /// Projects a real or complex kernel, given as a function of (phi, theta, psi).
    pub fn project<V: Into<Complex<T>>>(
        &self,
        mut kernel: impl FnMut(T, T, T) -> V,
    ) -> Result<Vec<Matrix<Complex<T>>>> {
        self.sum(|phi, theta, psi| {
            kernel(self.azimuths[phi].clone(), self.theta[theta].clone(), self.azimuths[psi].clone())
        })
    }

    /// Projects a real or complex kernel, given on the mesh as an array `[phi][theta][psi]`, row-major.
    pub fn project_values<V: Into<Complex<T>> + Clone>(
        &self,
        values: &[V],
    ) -> Result<Vec<Matrix<Complex<T>>>> {
        let (around, along) = (self.azimuths.len(), self.theta.len());
        require_length("the kernel", values, (around as u128).pow(2) * along as u128)?;
        self.sum(|phi, theta, psi| values[(phi * along + theta) * around + psi].clone())
    }

    fn sum<V: Into<Complex<T>>>(
        &self,
        mut value: impl FnMut(usize, usize, usize) -> V,
    ) -> Result<Vec<Matrix<Complex<T>>>> {
        let (j_max, around) = (self.plan.spin(), self.azimuths.len());
        let dimension = j_max.dimension();
        let buffer = |rows: usize, columns: usize| zeros::<T, Complex<T>>(rows as u128 * columns as u128);
        let empty = |j: Spin| Ok(matrix_from_parts(j, buffer(j.dimension(), j.dimension())?));
        let mut results = j_max.ladder().map(empty).collect::<Result<Vec<_>>>()?;
        let (mut kernel, mut over_psi, mut over_both) =
            (buffer(around, around)?, buffer(around, dimension)?, buffer(dimension, dimension)?);

        for (node, (theta, weight)) in self.theta.iter().zip(&self.weights).enumerate() {
            for (index, slot) in kernel.iter_mut().enumerate() {
                *slot = finite(value(index / around, node, index % around))?;
            }
            self.multiply(|phi, psi| &kernel[phi * around + psi], &self.waves, &mut over_psi)?;
            self.multiply(|m, phi| &self.waves[phi * dimension + m], &over_psi, &mut over_both)?;
            for (result, d) in results.iter_mut().zip(self.plan.stream(theta)) {
                let (d, side) = (d?, result.dimension());
                let factor = integer::<T>(side) * weight / integer::<T>(2 * around * around);
                let margin = (dimension - side) / 2;
                let sources = over_both.chunks_exact(dimension).skip(margin).zip(d.rows());
                for (sums, (source, d)) in result.as_mut_slice().chunks_exact_mut(side).zip(sources) {
                    for ((sum, source), d) in sums.iter_mut().zip(&source[margin..]).zip(d) {
                        *sum += source * (d.clone() * &factor);
                    }
                }
            }
        }
        Ok(results)
    }

    /// `product[row] = sum over i of left(row, i) * right[i]`, for rows of 2 j_max + 1 entries.
    fn multiply<'a>(
        &self,
        left: impl Fn(usize, usize) -> &'a Complex<T> + Sync,
        right: &[Complex<T>],
        product: &mut [Complex<T>],
    ) -> Result<()> {
        let dimension = self.plan.spin().dimension();
        let cost = 4 * product.len() * self.azimuths.len();
        let rows = product.chunks_exact_mut(dimension).enumerate();
        for_each_task::<T, _>(&self.settings, cost, rows, &mut Scratch::new(), |(row, sums), _, _| {
            sums.fill(Complex::zero());
            for (i, terms) in right.chunks_exact(dimension).enumerate() {
                let factor = left(row, i);
                sums.iter_mut().zip(terms).for_each(|(sum, term)| *sum += factor * term);
            }
            Ok(())
        })
    }
}

impl<T: Real> fmt::Debug for TriaxialProjector<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("TriaxialProjector").field("j_max", &self.plan.spin()).finish_non_exhaustive()
    }
}

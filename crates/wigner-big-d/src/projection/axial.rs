//! Projection of an axially symmetric state: one angle.

use num_complex::Complex;
use num_traits::Zero;
use wigner_core::internal::{require_length, zeros};
use wigner_core::{Real, Result, Spin, ToHalfInt};
use wigner_methods::SmallDPlan;

use super::{finite, integrand_degree, polar_mesh};

/// Gives `(j + 1/2) * integral of d^j_mk(theta) K(theta) sin theta` over 0..pi, for every j up to j_max.
///
/// For `K = <a| exp(-i theta Jy) |b>`, with a of projection m and b of projection k, that is
/// `<a| P^j_mk |b>`. It holds O(j_max^2) numbers, and each projection costs as many operations.
///
/// ```
/// use wigner_big_d::AxialProjector;
/// // cos^2 = 1/3 P_0 + 2/3 P_2
/// let projector = AxialProjector::<f64>::new(2, 2, 0, 0)?;
/// let weights = projector.project(|theta| theta.cos().powi(2))?;
/// assert!((weights[2].re - 2.0 / 3.0).abs() < 1e-15);
/// # Ok::<(), wigner_big_d::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct AxialProjector<T> {
    spins: Vec<Spin>,
    theta: Vec<T>,
    /// For each angle, its weight times (j + 1/2) d^j_mk for each j.
    table: Vec<T>,
}

impl<T: Real> AxialProjector<T> {
    /// A projector whose mesh is exact for kernels that hold no spin above `highest_spin`.
    pub fn new(
        j_max: impl ToHalfInt,
        highest_spin: impl ToHalfInt,
        m: impl ToHalfInt,
        k: impl ToHalfInt,
    ) -> Result<Self> {
        let (j_max, m, k) = (Spin::new(j_max)?, m.to_half_int()?, k.to_half_int()?);
        j_max.positions(m, k)?;
        let degree = integrand_degree(j_max, Spin::new(highest_spin)?)?;
        let spins: Vec<_> =
            j_max.ladder().filter(|j| j.twice() >= m.twice().abs().max(k.twice().abs())).collect();
        let mut table = zeros::<T, T>((degree / 2 + 1) as u128 * spins.len() as u128)?;
        let (theta, weights) = polar_mesh::<T>(degree)?;
        let plan = SmallDPlan::new(j_max)?;
        for ((theta, weight), row) in theta.iter().zip(&weights).zip(table.chunks_exact_mut(spins.len())) {
            plan.range_into(m, k, theta, row)?;
            for (entry, j) in row.iter_mut().zip(&spins) {
                *entry *= T::from_f64(j.dimension() as f64 / 2.0) * weight;
            }
        }
        Ok(Self { spins, theta, table })
    }

    /// The spins of the result: max(|m|, |k|) ... j_max.
    pub fn spins(&self) -> &[Spin] {
        &self.spins
    }

    /// The mesh: the angles at which the kernel is needed, ascending.
    pub fn theta(&self) -> &[T] {
        &self.theta
    }

    /// Projects a real or complex kernel, given as a function of theta.
    pub fn project<V: Into<Complex<T>>>(&self, kernel: impl FnMut(T) -> V) -> Result<Vec<Complex<T>>> {
        self.sum(self.theta.iter().cloned().map(kernel))
    }

    /// Projects a real or complex kernel, given at each angle of [`theta`](Self::theta).
    pub fn project_values<V: Into<Complex<T>> + Clone>(&self, values: &[V]) -> Result<Vec<Complex<T>>> {
        require_length("the kernel", values, self.theta.len() as u128)?;
        self.sum(values.iter().cloned())
    }

    fn sum(&self, values: impl Iterator<Item: Into<Complex<T>>>) -> Result<Vec<Complex<T>>> {
        let mut sums = vec![Complex::zero(); self.spins.len()];
        for (value, row) in values.zip(self.table.chunks_exact(self.spins.len())) {
            let value = finite(value)?;
            sums.iter_mut().zip(row).for_each(|(sum, weight)| *sum += &value * weight);
        }
        Ok(sums)
    }
}

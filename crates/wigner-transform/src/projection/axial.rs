//! Projection of an axially symmetric state: one angle.

use num_complex::Complex;
use wigner_core::internal::{element_count, require_length, zeros};
use wigner_core::{HalfInt, Real, Result, Spin, ToHalfInt, invalid};
use wigner_methods::internal::refuse_overflow_risk;
use wigner_methods::{Coefficient, Options, Scratch, SeriesPlan};

use super::own_mesh::{Demand, Nodes};
use super::symmetry::{KERNEL_VALUE, Symmetry, integrand_degree};
use crate::mesh::values::Share;
use crate::rings::Rings;
use crate::so3::RunWith;

/// Gives `(j + 1/2) * integral of d^j_mk(theta) K(theta) sin theta` over 0..pi, for every j up to j_max.
///
/// For `K = <a| exp(-i theta Jy) |b>`, with a of projection m and b of projection k, that is
/// `<a| P^j_mk |b>`. It holds O(j_max) numbers, and each projection costs O(j_max^2).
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
    weights: Vec<T>,
    orders: (HalfInt, HalfInt),
    symmetry: Symmetry,
    options: Options,
}

impl<T: Real> AxialProjector<T> {
    /// A projector whose mesh is exact for kernels that hold no spin above `highest_spin`.
    pub fn new(
        j_max: impl ToHalfInt,
        highest_spin: impl ToHalfInt,
        m: impl ToHalfInt,
        k: impl ToHalfInt,
    ) -> Result<Self> {
        Self::with_symmetry(j_max, highest_spin, m, k, Symmetry::None, &Options::new())
    }

    /// The same with a symmetry. It heeds only the common [`Options`].
    ///
    /// [`Symmetry::D2`] needs m = k = 0. The kernel is then the same at pi - theta, and the mesh stops at pi/2.
    pub fn with_symmetry(
        j_max: impl ToHalfInt,
        highest_spin: impl ToHalfInt,
        m: impl ToHalfInt,
        k: impl ToHalfInt,
        symmetry: Symmetry,
        options: &Options,
    ) -> Result<Self> {
        let j_max = Spin::new(j_max)?;
        let highest_spin = Spin::new(highest_spin)?;
        Self::with_rings(j_max, (m.to_half_int()?, k.to_half_int()?), symmetry, options, || {
            let rings = Rings::gauss(integrand_degree(j_max, highest_spin)? / 2 + 1)?;
            Ok(if symmetry == Symmetry::D2 { rings.northern() } else { rings })
        })
    }

    /// A projector on your own mesh, as for [`TriaxialProjector::on_mesh`](crate::TriaxialProjector::on_mesh).
    /// It heeds only the common [`Options`].
    pub fn on_mesh(
        j_max: impl ToHalfInt,
        highest_spin: Option<Spin>,
        m: impl ToHalfInt,
        k: impl ToHalfInt,
        theta: Nodes<T>,
        symmetry: Symmetry,
        options: &Options,
    ) -> Result<Self> {
        let j_max = Spin::new(j_max)?;
        Self::with_rings(j_max, (m.to_half_int()?, k.to_half_int()?), symmetry, options, || {
            Ok(Demand::new(j_max, highest_spin, symmetry)?.rings(theta)?.0)
        })
    }

    fn with_rings(
        j_max: Spin,
        orders @ (m, k): (HalfInt, HalfInt),
        symmetry: Symmetry,
        options: &Options,
        rings: impl FnOnce() -> Result<Rings<T>>,
    ) -> Result<Self> {
        let terms = SeriesPlan::<T>::with_options(j_max, m, k, options)?.terms();
        if symmetry == Symmetry::D2 && (m.twice(), k.twice()) != (0, 0) {
            return Err(invalid!(
                "m = {m} and k = {k} cannot have the symmetry d2: an axial state with it has m = k = 0"
            ));
        }
        let Rings { theta, weights, .. } = rings()?;
        let spins = j_max.ladder().skip(j_max.ladder().len() - terms).collect();
        Ok(Self { spins, theta, weights, orders, symmetry, options: options.clone() })
    }

    /// The spins of the result: max(|m|, |k|) ... j_max.
    pub fn spins(&self) -> &[Spin] {
        &self.spins
    }

    /// The mesh: the angles at which the kernel is needed.
    pub fn theta(&self) -> &[T] {
        &self.theta
    }

    /// Projects a real or complex kernel, given as a function of theta.
    pub fn project<V: Into<Complex<T>>>(&self, kernel: impl FnMut(T) -> V) -> Result<Vec<Complex<T>>> {
        self.sum(self.theta.iter().cloned().map(kernel))
    }

    /// [`project`](Self::project) for a kernel that can fail. Its first error ends the call.
    ///
    /// ```
    /// use wigner_big_d::{AxialProjector, small_d};
    /// let weights = AxialProjector::<f64>::new(3, 3, 1, 1)?.try_project(|theta| small_d(2, 1, 1, theta))?;
    /// assert!((weights[1].re - 1.0).abs() < 1e-15); // j = 1, 2, 3
    /// # Ok::<(), wigner_big_d::Error>(())
    /// ```
    pub fn try_project<V: Into<Complex<T>>>(
        &self,
        kernel: impl FnMut(T) -> Result<V>,
    ) -> Result<Vec<Complex<T>>> {
        let values: Vec<V> = self.theta.iter().cloned().map(kernel).collect::<Result<_>>()?;
        self.sum(values.into_iter())
    }

    /// Projects a real or complex kernel, given at each angle of [`theta`](Self::theta).
    pub fn project_values<V: Into<Complex<T>> + Clone>(&self, values: &[V]) -> Result<Vec<Complex<T>>> {
        require_length("the kernel", values, self.theta.len() as u128)?;
        self.sum(values.iter().cloned())
    }

    /// Projects any number of kernels, which stand one after another, and writes the parts of each to `out`.
    ///
    /// With a `share`, the values are those of the angles with these numbers alone. The results of
    /// shares that cover the mesh add up to the whole.
    pub fn project_into<E: Coefficient<T>>(
        &self,
        values: &[E],
        share: Option<&[usize]>,
        out: &mut [E],
        scratch: &mut Scratch,
    ) -> Result<()> {
        let count = out.len().div_ceil(self.spins.len());
        require_length("the output", out, element_count([count, self.spins.len()]))?;
        share.map(|share| Share::new(share, [1, self.theta.len(), 1])).transpose()?;
        let points = share.map_or_else(|| (0..self.theta.len()).collect(), <[usize]>::to_vec);
        require_length("the kernel", values, element_count([count, points.len()]))?;
        refuse_overflow_risk(KERNEL_VALUE, E::reals(values))?;
        let theta: Vec<T> = points.iter().map(|&point| self.theta[point].clone()).collect();
        let mut weighted = values.to_vec();
        for (value, &point) in
            E::reals_mut(&mut weighted).chunks_exact_mut(E::PARTS).zip(points.iter().cycle())
        {
            value.iter_mut().for_each(|part| *part *= self.weights[point].times_power_of_two(-1));
        }
        let plan = SeriesPlan::with_options(
            self.spins[self.spins.len() - 1],
            self.orders.0,
            self.orders.1,
            &self.options,
        )?;
        plan.moments_into(&weighted, &theta, out, scratch)?;
        for (moment, j) in E::reals_mut(out).chunks_exact_mut(E::PARTS).zip(self.spins.iter().cycle()) {
            let forbidden = self.symmetry == Symmetry::D2 && j.twice() % 4 == 2;
            moment.iter_mut().for_each(|part| {
                *part = if forbidden { T::zero() } else { T::from_f64(j.dimension() as f64) * &*part }
            });
        }
        Ok(())
    }

    fn sum(&self, values: impl Iterator<Item: Into<Complex<T>>>) -> Result<Vec<Complex<T>>> {
        let mut parts = zeros::<T, Complex<T>>(self.spins.len() as u128)?;
        self.project_into(
            &values.map(Into::into).collect::<Vec<_>>(),
            None,
            &mut parts,
            &mut Scratch::new(),
        )?;
        Ok(parts)
    }
}

impl<T: Real> RunWith for AxialProjector<T> {
    fn running_with(&self, options: &Options) -> Result<Self> {
        Ok(Self { options: options.clone(), ..self.clone() })
    }
}

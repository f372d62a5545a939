//! The direct sum, which takes the points as its rings. It serves few points, and the types that have no grid.

use num_complex::Complex;
use num_traits::Zero;
use wigner_core::internal::{as_reals_mut, carry};
use wigner_core::{Real, Result, Spin};
use wigner_methods::Scratch;
use wigner_methods::internal::Settings;

use crate::azimuthal_dft::phases_at;
use crate::rings::paired_rings;
use crate::sphere::alm::{Alm, AlmShape};
use crate::sphere::legendre::{LegendreStage, RingOrders};

/// So many points share the coefficients of the recurrence.
pub(crate) const POINTS_PER_BATCH: usize = 192;

/// About how many nanoseconds the angles and the phases of so many points take.
pub(crate) fn cost_of_phases(m_max: Spin, points: usize) -> f64 {
    points as f64 * (1500.0 + 30.0 * m_max.dimension() as f64)
}

/// The same for their sums in one `Alm`.
pub(crate) fn cost_of_alm(shape: AlmShape, points: usize) -> f64 {
    let batches = points.div_ceil(POINTS_PER_BATCH);
    batches as f64 * shape.ring_cost(points / batches.max(1))
        + 3.0 * (points * shape.order_pairs() * shape.components()) as f64
}

/// Where the moments of each batch of so many points go first, unless there is only one batch.
pub(crate) fn recent_moments<T: Real>(shape: AlmShape, points: usize) -> Result<Option<Alm<T>>> {
    (points > POINTS_PER_BATCH).then(|| Alm::zeros(shape)).transpose()
}

/// A few points on the sphere.
pub(crate) struct DirectSum<T: Real> {
    /// Its spin weight must be set before each use.
    pub legendre: LegendreStage<T>,
    /// For each point, exp(i m phi) at every m.
    phases: Vec<Vec<Complex<T>>>,
}

impl<T: Real> DirectSum<T> {
    /// From phi and theta of each, with theta from 0 to pi.
    pub fn new<'a>(
        angles: impl Iterator<Item = [&'a T::Wide; 2]>,
        shape: AlmShape,
        settings: &Settings,
    ) -> Result<Self> {
        let (theta, phases): (Vec<_>, Vec<_>) =
            angles.map(|[phi, theta]| (theta.clone(), phases_at(phi, shape.m_max).collect())).unzip();
        Ok(Self {
            legendre: LegendreStage::new(paired_rings::<T>(theta, 0.0), phases.len(), shape, settings)?,
            phases,
        })
    }

    /// For each component of each order pair: its channel, and where its order stands among the phases. The second of
    /// m = 0 has none.
    fn components(shape: AlmShape) -> impl Iterator<Item = (usize, Option<usize>)> {
        (0..shape.order_pairs() * shape.components()).map(move |row| {
            let component = row % shape.components();
            let twice_m = shape.twice_m(row / shape.components(), component);
            let counts = twice_m != 0 || component.is_multiple_of(shape.parts());
            (component / shape.parts(), counts.then_some((shape.m_max.twice() + twice_m) as usize / 2))
        })
    }

    /// The values, as `[channel][point]`.
    pub fn synthesise(&self, alm: &Alm<T>, settings: &Settings) -> Result<Vec<Complex<T>>> {
        let shape = alm.shape;
        let mut orders = RingOrders::default();
        self.legendre.synthesise(shape, &alm.source(), &mut orders, settings, &mut Scratch::new())?;
        let mut values = vec![Complex::<T>::zero(); shape.channels * self.phases.len()];
        for ((channel, position), row) in
            Self::components(shape).zip(orders.values.chunks_exact(orders.stride))
        {
            let Some(position) = position else { continue };
            let copies =
                T::from_f64(if shape.is_real && position >= shape.order_pairs() { 2.0 } else { 1.0 });
            for ((value, order), phases) in
                values[channel * self.phases.len()..].iter_mut().zip(row).zip(&self.phases)
            {
                *value += order * phases[position].conj() * &copies;
            }
        }
        values.iter_mut().filter(|_| shape.is_real).for_each(|value| value.im.set_zero());
        Ok(values)
    }

    /// The transpose, from the `value` of each channel and point.
    pub fn add_moments(
        &self,
        value: impl Fn(usize, usize) -> Complex<T>,
        alm: &mut Alm<T>,
        recent: &mut Option<Alm<T>>,
        settings: &Settings,
    ) -> Result<()> {
        let shape = alm.shape;
        let components: Vec<_> = Self::components(shape).collect();
        let mut orders = RingOrders::default();
        orders.make_room(self.phases.len(), components.len())?;
        for (point, (row, phases)) in
            orders.values.chunks_exact_mut(orders.stride).zip(&self.phases).enumerate()
        {
            let values: Vec<_> = (0..shape.channels).map(|channel| value(channel, point)).collect();
            for (order, &(channel, position)) in row.iter_mut().zip(&components) {
                *order = position.map_or_else(Complex::zero, |position| &values[channel] * &phases[position]);
            }
        }
        let scratch = &mut Scratch::new();
        let Some(recent) = recent else {
            return self.legendre.adjoint(shape, &orders, &alm.sink(), settings, scratch);
        };
        self.legendre.adjoint(shape, &orders, &recent.sink(), settings, scratch)?;
        carry(as_reals_mut(&mut recent.values), as_reals_mut(&mut alm.values));
        Ok(())
    }
}

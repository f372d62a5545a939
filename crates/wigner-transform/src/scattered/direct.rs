//! The direct sum, which takes the points as its rings. It serves few points, and the types that have no grid.

use num_complex::Complex;
use num_traits::Zero;
use wigner_core::internal::{as_reals_mut, carry};
use wigner_core::{Real, Result, Spin};
use wigner_methods::internal::Settings;

use crate::azimuthal_dft::waves_at;
use crate::rings::lone_ring;
use crate::sphere::alm::{Plane, PlaneShape};
use crate::sphere::legendre::{RingOrders, RingSums};

/// So many points share the coefficients of the recurrence.
pub(crate) const SITES_TOGETHER: usize = 192;

/// About how many nanoseconds the angles and the phases of so many points take.
pub(crate) fn cost_of_sites(m_max: Spin, points: usize) -> f64 {
    points as f64 * (1500.0 + 30.0 * m_max.dimension() as f64)
}

/// The same for their sums in one plane.
pub(crate) fn cost_of_plane(shape: PlaneShape, points: usize) -> f64 {
    let batches = points.div_ceil(SITES_TOGETHER);
    batches as f64 * shape.ring_cost(points / batches.max(1))
        + 3.0 * (points * shape.groups() * shape.members()) as f64
}

/// Where the moments of each batch of so many points go first, unless there is only one batch.
pub(crate) fn recent_moments<T: Real>(shape: PlaneShape, points: usize) -> Result<Option<Plane<T>>> {
    (points > SITES_TOGETHER).then(|| Plane::zeros(shape)).transpose()
}

/// A few points on the sphere.
pub(crate) struct Sites<T: Real> {
    sums: RingSums<T>,
    /// For each point, exp(i m phi) at every m.
    waves: Vec<Vec<Complex<T>>>,
}

impl<T: Real> Sites<T> {
    /// From phi and theta of each, with theta from 0 to pi.
    pub fn new<'a>(
        angles: impl Iterator<Item = [&'a T::Wide; 2]>,
        m_max: Spin,
        settings: &Settings,
    ) -> Result<Self> {
        let site = |(ring, [phi, theta]): (usize, [&T::Wide; 2])| {
            (lone_ring::<T>(ring, theta.clone()), waves_at(phi, m_max).collect())
        };
        let (mut pairs, waves): (Vec<_>, Vec<_>) = angles.enumerate().map(site).unzip();
        pairs.sort_by(|a, b| a.0.to_f64().total_cmp(&b.0.to_f64()));
        Ok(Self { sums: RingSums::new(&pairs, settings)?, waves })
    }

    /// Where the order of a channel's row stands among the waves, unless the row is the second of m = 0.
    fn position(shape: PlaneShape, row: usize) -> Option<usize> {
        let twice_m = shape.twice_m(row / shape.parts(), row);
        (twice_m != 0 || row == 0).then_some((shape.m_max.twice() + twice_m) as usize / 2)
    }

    /// The values, as `[channel][point]`.
    pub fn synthesise(&self, plane: &Plane<T>, settings: &Settings) -> Result<Vec<Complex<T>>> {
        let shape = plane.shape;
        let mut orders = RingOrders::zeros(shape, self.waves.len())?;
        self.sums.synthesise(plane, &mut orders, settings)?;
        let mut values = vec![Complex::<T>::zero(); shape.channels * self.waves.len()];
        for (channel, values) in values.chunks_exact_mut(self.waves.len()).enumerate() {
            for (number, row) in orders.rows(channel).enumerate() {
                let Some(position) = Self::position(shape, number) else { continue };
                let copies = T::from_f64(if shape.is_real && number > 0 { 2.0 } else { 1.0 });
                for ((value, order), waves) in values.iter_mut().zip(row).zip(&self.waves) {
                    *value += order * waves[position].conj() * &copies;
                }
            }
        }
        values.iter_mut().filter(|_| shape.is_real).for_each(|value| value.im.set_zero());
        Ok(values)
    }

    /// The transpose, from the `value` of each channel and point.
    pub fn add_moments(
        &self,
        value: impl Fn(usize, usize) -> Complex<T>,
        plane: &mut Plane<T>,
        recent: &mut Option<Plane<T>>,
        settings: &Settings,
    ) -> Result<()> {
        let shape = plane.shape;
        let mut orders = RingOrders::zeros(shape, self.waves.len())?;
        for (channel, rows) in orders.rows_mut().into_iter().enumerate() {
            let values: Vec<_> = (0..self.waves.len()).map(|point| value(channel, point)).collect();
            for (number, row) in rows.into_iter().enumerate() {
                let Some(position) = Self::position(shape, number) else { continue };
                for ((order, value), waves) in row.iter_mut().zip(&values).zip(&self.waves) {
                    *order = value * &waves[position];
                }
            }
        }
        let Some(recent) = recent else { return self.sums.add_moments(&orders, plane, settings) };
        self.sums.add_moments(&orders, recent, settings)?;
        carry(as_reals_mut(&mut recent.values), as_reals_mut(&mut plane.values));
        Ok(())
    }
}

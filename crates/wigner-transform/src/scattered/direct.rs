//! The direct sum, which takes the points as its rings. It serves few points, and the types that have no grid.

use num_complex::Complex;
use num_traits::Zero;
use wigner_core::internal::{as_reals_mut, carry};
use wigner_core::{Real, Result, Spin};
use wigner_methods::internal::Settings;

use crate::azimuthal_dft::phases_at;
use crate::rings::unpaired_ring;
use crate::sphere::alm::{Alm, AlmShape};
use crate::sphere::legendre::{LegendreSums, RingOrders};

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
    sums: LegendreSums<T>,
    /// For each point, exp(i m phi) at every m.
    phases: Vec<Vec<Complex<T>>>,
}

impl<T: Real> DirectSum<T> {
    /// From phi and theta of each, with theta from 0 to pi.
    pub fn new<'a>(
        angles: impl Iterator<Item = [&'a T::Wide; 2]>,
        m_max: Spin,
        settings: &Settings,
    ) -> Result<Self> {
        let point = |(ring, [phi, theta]): (usize, [&T::Wide; 2])| {
            (unpaired_ring::<T>(ring, theta.clone()), phases_at(phi, m_max).collect())
        };
        let (mut pairs, phases): (Vec<_>, Vec<_>) = angles.enumerate().map(point).unzip();
        pairs.sort_by(|a, b| a.0.to_f64().total_cmp(&b.0.to_f64()));
        Ok(Self { sums: LegendreSums::new(&pairs, settings)?, phases })
    }

    /// Where the order of a channel's row stands among the phases, unless the row is the second of m = 0.
    fn position(shape: AlmShape, row: usize) -> Option<usize> {
        let twice_m = shape.twice_m(row / shape.parts(), row);
        (twice_m != 0 || row == 0).then_some((shape.m_max.twice() + twice_m) as usize / 2)
    }

    /// The values, as `[channel][point]`.
    pub fn synthesise(&self, alm: &Alm<T>, settings: &Settings) -> Result<Vec<Complex<T>>> {
        let shape = alm.shape;
        let mut orders = RingOrders::zeros(shape, self.phases.len())?;
        self.sums.synthesise(alm, &mut orders, settings)?;
        let mut values = vec![Complex::<T>::zero(); shape.channels * self.phases.len()];
        for (channel, values) in values.chunks_exact_mut(self.phases.len()).enumerate() {
            for (number, row) in orders.rows(channel).enumerate() {
                let Some(position) = Self::position(shape, number) else { continue };
                let copies = T::from_f64(if shape.is_real && number > 0 { 2.0 } else { 1.0 });
                for ((value, order), phases) in values.iter_mut().zip(row).zip(&self.phases) {
                    *value += order * phases[position].conj() * &copies;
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
        alm: &mut Alm<T>,
        recent: &mut Option<Alm<T>>,
        settings: &Settings,
    ) -> Result<()> {
        let shape = alm.shape;
        let mut orders = RingOrders::zeros(shape, self.phases.len())?;
        for (channel, rows) in orders.rows_mut().into_iter().enumerate() {
            let values: Vec<_> = (0..self.phases.len()).map(|point| value(channel, point)).collect();
            for (number, row) in rows.into_iter().enumerate() {
                let Some(position) = Self::position(shape, number) else { continue };
                for ((order, value), phases) in row.iter_mut().zip(&values).zip(&self.phases) {
                    *order = value * &phases[position];
                }
            }
        }
        let Some(recent) = recent else { return self.sums.add_moments(&orders, alm, settings) };
        self.sums.add_moments(&orders, recent, settings)?;
        carry(as_reals_mut(&mut recent.values), as_reals_mut(&mut alm.values));
        Ok(())
    }
}

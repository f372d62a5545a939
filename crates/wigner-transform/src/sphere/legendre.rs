//! Between a plane's coefficients and its orders on some rings.

use num_complex::Complex;
use wigner_core::internal::{element_count, zeros};
use wigner_core::{Real, Result};
use wigner_methods::Scratch;
use wigner_methods::internal::{Direction, Settings, for_each_task};

use super::alm::{Plane, PlaneShape};
use super::legendre_kernel::{AnyRings, RingTask, ring_engine};
use crate::rings::RingPair;

/// Each task finds its first values by powers, and learns anew which rings are negligible.
const GROUPS_PER_TASK: usize = 32;

/// F_m on each ring: a row for each member of each group. The groups are padded to an even number.
pub(crate) struct RingOrders<T> {
    pub shape: PlaneShape,
    pub stride: usize,
    pub values: Vec<Complex<T>>,
}

impl<T: Real> RingOrders<T> {
    pub fn zeros(shape: PlaneShape, rings: usize) -> Result<Self> {
        // An odd number of cache lines spreads the rows over the cache.
        let stride = (rings.div_ceil(4) | 1) * 4;
        let size = element_count([shape.groups().next_multiple_of(2), shape.members(), stride]);
        Ok(Self { shape, stride, values: zeros::<T, _>(size)? })
    }

    /// The rows of one channel: for each group, m and then -m.
    pub fn rows(&self, channel: usize) -> impl Iterator<Item = &[Complex<T>]> {
        let own = self.shape.parts() * self.stride;
        let groups = self.values.chunks_exact(self.shape.channels * own).take(self.shape.groups());
        groups.flat_map(move |group| group[channel * own..][..own].chunks_exact(self.stride))
    }

    /// Those rows, for each channel.
    pub fn rows_mut(&mut self) -> Vec<Vec<&mut [Complex<T>]>> {
        let shape = self.shape;
        let mut channels: Vec<Vec<_>> = (0..shape.channels).map(|_| Vec::new()).collect();
        for (number, row) in
            self.values.chunks_exact_mut(self.stride).take(shape.groups() * shape.members()).enumerate()
        {
            channels[number / shape.parts() % shape.channels].push(row);
        }
        channels
    }
}

pub(crate) struct RingSums<T: Real> {
    engine: Box<AnyRings<T>>,
    pairs: usize,
}

impl<T: Real> RingSums<T> {
    /// It is quickest if the angles ascend.
    pub fn new(pairs: &[RingPair<T>], settings: &Settings) -> Result<Self> {
        let mut engine = ring_engine(settings)?;
        engine.set_rings(pairs);
        Ok(Self { engine, pairs: pairs.len() })
    }

    /// Writes the sums into `orders`, which must be zero.
    pub fn synthesise(
        &self,
        plane: &Plane<T>,
        orders: &mut RingOrders<T>,
        settings: &Settings,
    ) -> Result<()> {
        let (shape, stride) = (plane.shape, orders.stride);
        let inputs = tasks(shape).map(|groups| &plane.values[plane.span(groups)]);
        let outputs = orders.values.chunks_mut(GROUPS_PER_TASK * shape.members() * stride);
        self.run(Direction::Synthesis, shape, stride, inputs.zip(outputs).collect(), settings)
    }

    /// The transpose, which adds to `plane`.
    pub fn add_moments(
        &self,
        orders: &RingOrders<T>,
        plane: &mut Plane<T>,
        settings: &Settings,
    ) -> Result<()> {
        let (shape, stride) = (plane.shape, orders.stride);
        let lengths: Vec<usize> = tasks(shape).map(|groups| plane.span(groups).len()).collect();
        let mut rest = &mut plane.values[..];
        let outputs = lengths.into_iter().filter_map(|length| rest.split_off_mut(..length));
        let inputs = orders.values.chunks(GROUPS_PER_TASK * shape.members() * stride);
        self.run(Direction::Adjoint, shape, stride, inputs.zip(outputs).collect(), settings)
    }

    fn run(
        &self,
        direction: Direction,
        shape: PlaneShape,
        stride: usize,
        pieces: Vec<Piece<T>>,
        settings: &Settings,
    ) -> Result<()> {
        let cost = (2.0 * shape.ring_cost(self.pairs)) as usize;
        let all = tasks(shape).zip(pieces);
        for_each_task::<T, _>(
            settings,
            cost,
            all,
            &mut Scratch::new(),
            |(groups, (input, out)), scratch, _| {
                self.engine.sum(&RingTask { direction, shape, groups, stride, settings }, input, out, scratch)
            },
        )
    }
}

/// What one task reads, and what it writes.
type Piece<'a, T> = (&'a [Complex<T>], &'a mut [Complex<T>]);

fn tasks(shape: PlaneShape) -> impl Iterator<Item = std::ops::Range<usize>> {
    (0..shape.groups())
        .step_by(GROUPS_PER_TASK)
        .map(move |first| first..shape.groups().min(first + GROUPS_PER_TASK))
}

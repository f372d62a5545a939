//! The Legendre transform: from the a_lm to the Fourier coefficients F_m on some rings, and its adjoint.

use num_complex::Complex;
use wigner_core::internal::{element_count, padded_stride, zeros};
use wigner_core::{Real, Result};
use wigner_methods::internal::{Direction, Settings};

use super::alm::{Alm, AlmShape};
use super::any_spin::{AnyRings, RingTask, ring_engine};
use crate::rings::RingPair;

/// More pairs in a task would save little: only its first needs starting values from scratch.
const ORDER_PAIRS_PER_TASK: usize = 32;

/// F_m on each ring: a row for each component of each order pair. The order pairs are padded to an even number.
pub(crate) struct RingOrders<T> {
    pub shape: AlmShape,
    pub stride: usize,
    pub values: Vec<Complex<T>>,
}

impl<T: Real> RingOrders<T> {
    pub fn zeros(shape: AlmShape, rings: usize) -> Result<Self> {
        let stride = padded_stride(rings, 4);
        let size = element_count([shape.order_pairs().next_multiple_of(2), shape.components(), stride]);
        Ok(Self { shape, stride, values: zeros::<T, _>(size)? })
    }

    /// The rows of one channel: for each order pair, m and then -m.
    pub fn rows(&self, channel: usize) -> impl Iterator<Item = &[Complex<T>]> {
        let own = self.shape.parts() * self.stride;
        let order_pairs = self.values.chunks_exact(self.shape.channels * own).take(self.shape.order_pairs());
        order_pairs.flat_map(move |order_pair| order_pair[channel * own..][..own].chunks_exact(self.stride))
    }

    /// Those rows, for each channel.
    pub fn rows_mut(&mut self) -> Vec<Vec<&mut [Complex<T>]>> {
        let shape = self.shape;
        let mut channels: Vec<Vec<_>> = (0..shape.channels).map(|_| Vec::new()).collect();
        for (number, row) in self
            .values
            .chunks_exact_mut(self.stride)
            .take(shape.order_pairs() * shape.components())
            .enumerate()
        {
            channels[number / shape.parts() % shape.channels].push(row);
        }
        channels
    }
}

pub(crate) struct LegendreSums<T: Real> {
    engine: Box<AnyRings<T>>,
    pairs: usize,
}

impl<T: Real> LegendreSums<T> {
    /// It is quickest if the angles ascend.
    pub fn new(pairs: &[RingPair<T>], settings: &Settings) -> Result<Self> {
        let mut engine = ring_engine(settings)?;
        engine.set_rings(pairs);
        Ok(Self { engine, pairs: pairs.len() })
    }

    /// Writes the sums into `orders`, which must be zero.
    pub fn synthesise(&self, alm: &Alm<T>, orders: &mut RingOrders<T>, settings: &Settings) -> Result<()> {
        let (shape, stride) = (alm.shape, orders.stride);
        let inputs = tasks(shape).map(|order_pairs| &alm.values[alm.span(order_pairs)]);
        let outputs = orders.values.chunks_mut(ORDER_PAIRS_PER_TASK * shape.components() * stride);
        self.run(Direction::Synthesis, shape, stride, inputs.zip(outputs).collect(), settings)
    }

    /// The transpose, which adds to `alm`.
    pub fn add_moments(&self, orders: &RingOrders<T>, alm: &mut Alm<T>, settings: &Settings) -> Result<()> {
        let (shape, stride) = (alm.shape, orders.stride);
        let lengths: Vec<usize> = tasks(shape).map(|order_pairs| alm.span(order_pairs).len()).collect();
        let mut rest = &mut alm.values[..];
        let outputs = lengths.into_iter().filter_map(|length| rest.split_off_mut(..length));
        let inputs = orders.values.chunks(ORDER_PAIRS_PER_TASK * shape.components() * stride);
        self.run(Direction::Adjoint, shape, stride, inputs.zip(outputs).collect(), settings)
    }

    fn run(
        &self,
        direction: Direction,
        shape: AlmShape,
        stride: usize,
        pieces: Vec<Piece<T>>,
        settings: &Settings,
    ) -> Result<()> {
        let cost = shape.ring_cost(self.pairs);
        let all = tasks(shape).zip(pieces);
        settings.workers::<T>(cost).run(all, |(order_pairs, (input, out)), scratch| {
            self.engine.sum(
                &RingTask { direction, shape, order_pairs, stride, settings },
                input,
                out,
                scratch,
            )
        })
    }
}

/// What one task reads, and what it writes.
type Piece<'a, T> = (&'a [Complex<T>], &'a mut [Complex<T>]);

fn tasks(shape: AlmShape) -> impl Iterator<Item = std::ops::Range<usize>> {
    (0..shape.order_pairs())
        .step_by(ORDER_PAIRS_PER_TASK)
        .map(move |first| first..shape.order_pairs().min(first + ORDER_PAIRS_PER_TASK))
}

//! The Legendre transform: from the a_lm to the Fourier coefficients F_m on some rings, and its adjoint.
//!
//! Threads share the orders. So that each owns a plain slice, a synthesis writes F order by order, while the adjoint
//! reads it ring by ring, as the FFTs before it have written it.

use std::ops::Range;

use num_complex::Complex;
use num_traits::Zero;
use wigner_core::internal::{element_count, grow, padded_stride, prefetch_far, zeros};
use wigner_core::{Real, Result};
use wigner_methods::Scratch;
use wigner_methods::internal::{Direction, Settings, with_held};

use super::alm::{AlmShape, Sink, Source};
use super::any_spin::any_spin_engine;
use super::equiangular::{Resampling, ResamplingMemory};
use super::two_step::two_step_engine;
use crate::rings::RingPair;

/// The rings of one order lie too far apart for the hardware prefetcher, so we fetch this many ahead.
const AHEAD: usize = 24;

pub(super) struct LegendreTask<'a> {
    pub direction: Direction,
    pub shape: AlmShape,
    pub order_pairs: Range<usize>,
    /// From one row of F to the next. There is a row for each component of each order pair.
    pub stride: usize,
    /// The rings of the engine, with which each row begins.
    pub rings: usize,
    pub settings: &'a Settings,
}

impl LegendreTask<'_> {
    /// Where the rows of these order pairs begin.
    pub fn rows_of<I: Iterator<Item = usize>>(&self, order_pairs: I) -> impl Iterator<Item = usize> + use<I> {
        let (components, first, stride) = (self.shape.components(), self.order_pairs.start, self.stride);
        order_pairs.flat_map(move |pair| {
            (0..components).map(move |row| ((pair - first) * components + row) * stride)
        })
    }
}

pub(super) trait LegendreEngine<T: Real>: Send + Sync {
    /// Their angles must ascend.
    fn set_rings(&mut self, pairs: &[RingPair<T>]);
    /// An even number.
    fn order_pairs_per_task(&self) -> usize;
    /// From the coefficients of the task's order pairs to their rows, or back. `out` must be zero.
    fn sum(
        &self,
        task: &LegendreTask,
        input: &[Complex<T>],
        out: &mut [Complex<T>],
        scratch: &mut Scratch,
    ) -> Result<()>;
}

pub(super) type AnyLegendre<T> = dyn LegendreEngine<T>;

/// F on each ring. After a synthesis it is `[order pair][component][ring]`, and for the adjoint `[ring][order pair][component]`.
pub(crate) struct RingOrders<T> {
    /// From one row to the next: of a component after a synthesis, and of a ring for the adjoint.
    pub stride: usize,
    pub values: Vec<Complex<T>>,
}

impl<T> Default for RingOrders<T> {
    fn default() -> Self {
        Self { stride: 0, values: Vec::new() }
    }
}

impl<T: Real> RingOrders<T> {
    /// Room for so many rows of such a length, which may hold anything.
    pub fn make_room(&mut self, rows: usize, length: usize) -> Result<&mut [Complex<T>]> {
        self.stride = padded_stride(length, 4);
        let size = element_count([rows, self.stride]);
        if (self.values.len() as u128) < size {
            self.values = Vec::new();
            self.values = zeros::<T, _>(size)?;
        }
        Ok(&mut self.values[..size as usize])
    }
}

struct TaskMemory<T> {
    coefficients: Vec<Complex<T>>,
    rows: RingOrders<T>,
    resampling: ResamplingMemory<T>,
}

impl<T> Default for TaskMemory<T> {
    fn default() -> Self {
        Self { coefficients: Vec::new(), rows: RingOrders::default(), resampling: Default::default() }
    }
}

/// The transform for one j_max and one spin weight, with any number of channels.
pub(crate) struct LegendreStage<T: Real> {
    engine: Box<AnyLegendre<T>>,
    /// The shape that the engine was made for.
    shape: AlmShape,
    pairs: Vec<RingPair<T>>,
    rings: usize,
    /// From the rings of `pairs` to those that are wanted, if they differ.
    resampling: Option<Resampling<T>>,
    /// Whether the rings are wanted in the opposite order.
    pub is_reversed: bool,
}

impl<T: Real> LegendreStage<T> {
    /// The angles of the pairs must ascend.
    pub fn new(pairs: Vec<RingPair<T>>, rings: usize, shape: AlmShape, settings: &Settings) -> Result<Self> {
        let engine = Self::engine(&pairs, shape, settings)?;
        Ok(Self { engine, shape, pairs, rings, resampling: None, is_reversed: false })
    }

    /// For the `rings` that a resampling leads to.
    pub fn resampled(
        resampling: Resampling<T>,
        rings: usize,
        shape: AlmShape,
        settings: &Settings,
    ) -> Result<Self> {
        let coarse = Self::new(resampling.coarse.pairs::<T>(), rings, shape, settings)?;
        Ok(Self { resampling: Some(resampling), ..coarse })
    }

    fn engine(pairs: &[RingPair<T>], shape: AlmShape, settings: &Settings) -> Result<Box<AnyLegendre<T>>> {
        let mut engine = if shape.has_small_spin() {
            two_step_engine(shape, settings)?
        } else {
            any_spin_engine(settings)?
        };
        engine.set_rings(pairs);
        Ok(engine)
    }

    /// Makes it serve a shape with another spin weight.
    pub fn set_spin(&mut self, shape: AlmShape, settings: &Settings) -> Result<()> {
        if shape.has_small_spin() != self.shape.has_small_spin() {
            self.engine = Self::engine(&self.pairs, shape, settings)?;
        }
        self.shape = shape;
        Ok(())
    }

    pub fn cost(&self, shape: AlmShape) -> f64 {
        let rows = (shape.order_pairs() * shape.components()) as f64;
        shape.ring_cost(self.pairs.len()) + rows * self.resampling.as_ref().map_or(0.0, Resampling::cost)
    }

    /// The most rings that a row has, before or after its resampling.
    fn row_length(&self) -> usize {
        self.resampling.as_ref().map_or(self.rings, Resampling::most_rings)
    }

    fn tasks(&self, shape: AlmShape) -> impl Iterator<Item = Range<usize>> + use<T> {
        let count = self.engine.order_pairs_per_task();
        (0..shape.order_pairs())
            .step_by(count)
            .map(move |first| first..shape.order_pairs().min(first + count))
    }

    fn task<'a>(
        &self,
        direction: Direction,
        shape: AlmShape,
        order_pairs: Range<usize>,
        stride: usize,
        settings: &'a Settings,
    ) -> LegendreTask<'a> {
        let rings = self.resampling.as_ref().map_or(self.rings, |resampling| resampling.coarse.rings);
        LegendreTask { direction, shape, order_pairs, stride, rings, settings }
    }

    pub fn synthesise(
        &self,
        shape: AlmShape,
        source: Source<T>,
        orders: &mut RingOrders<T>,
        settings: &Settings,
        scratch: &mut Scratch,
    ) -> Result<()> {
        // Resampling takes the order pairs two at a time.
        let count = shape.order_pairs().next_multiple_of(2) * shape.components();
        let stride = orders.make_room(count, self.row_length())?.len() / count;
        let each = self.engine.order_pairs_per_task() * shape.components() * stride;
        let tasks = self.tasks(shape).zip(orders.values[..count * stride].chunks_mut(each));
        settings.workers::<T>(self.cost(shape)).run_in(scratch, tasks, |(order_pairs, rows), scratch| {
            with_held(scratch, |memory: &mut TaskMemory<T>, scratch| {
                let coefficients = cleared(&mut memory.coefficients, shape.size(order_pairs.clone()))?;
                for_each_order_pair(shape, order_pairs.clone(), coefficients, source);
                rows.fill(Complex::zero());
                let task = self.task(Direction::Synthesis, shape, order_pairs, stride, settings);
                self.engine.sum(&task, coefficients, rows, scratch)?;
                if let Some(resampling) = &self.resampling {
                    resampling.apply(&task, rows, &mut memory.resampling)?;
                }
                if self.is_reversed {
                    rows.chunks_exact_mut(stride).for_each(|row| row[..self.rings].reverse());
                }
                Ok(())
            })
        })
    }

    pub fn adjoint(
        &self,
        shape: AlmShape,
        orders: &RingOrders<T>,
        sink: Sink<T>,
        settings: &Settings,
        scratch: &mut Scratch,
    ) -> Result<()> {
        settings.workers::<T>(self.cost(shape)).run_in(scratch, self.tasks(shape), |order_pairs, scratch| {
            with_held(scratch, |memory: &mut TaskMemory<T>, scratch| {
                let count = order_pairs.len().next_multiple_of(2) * shape.components();
                let rows = memory.rows.make_room(count, self.row_length())?;
                let stride = rows.len() / count;
                self.transpose(
                    orders,
                    order_pairs.start * shape.components()..order_pairs.end * shape.components(),
                    rows,
                    stride,
                );
                let task = self.task(Direction::Adjoint, shape, order_pairs.clone(), stride, settings);
                if let Some(resampling) = &self.resampling {
                    resampling.apply(&task, rows, &mut memory.resampling)?;
                }
                let coefficients = cleared(&mut memory.coefficients, shape.size(order_pairs.clone()))?;
                self.engine.sum(&task, rows, coefficients, scratch)?;
                for_each_order_pair(shape, order_pairs, coefficients, |pair, sums| sink(pair, sums));
                Ok(())
            })
        })
    }

    /// Makes a row of each of these columns of `orders`, and clears the rows that are left.
    fn transpose(
        &self,
        orders: &RingOrders<T>,
        columns: Range<usize>,
        rows: &mut [Complex<T>],
        stride: usize,
    ) {
        for (ring, own) in orders.values.chunks_exact(orders.stride).take(self.rings).enumerate() {
            // The columns need not begin a cache line, and then reach into one more.
            for column in (columns.start..columns.end + 1).step_by(4) {
                prefetch_far(own, AHEAD * orders.stride + column);
            }
            let place = if self.is_reversed { self.rings - 1 - ring } else { ring };
            for (row, value) in rows.chunks_exact_mut(stride).zip(&own[columns.clone()]) {
                row[place].clone_from(value);
            }
        }
        rows[columns.len() * stride..].fill(Complex::zero());
    }
}

fn for_each_order_pair<E>(
    shape: AlmShape,
    order_pairs: Range<usize>,
    mut rest: &mut [E],
    work: impl Fn(usize, &mut [E]),
) {
    for pair in order_pairs {
        let own;
        (own, rest) = rest.split_at_mut(shape.terms(pair) * shape.components());
        work(pair, own);
    }
}

/// So many zeros, in memory that is used again.
pub(super) fn cleared<T: Real>(memory: &mut Vec<Complex<T>>, length: usize) -> Result<&mut [Complex<T>]> {
    grow(memory, length, Complex::zero)?;
    memory[..length].fill(Complex::zero());
    Ok(&mut memory[..length])
}

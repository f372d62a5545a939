//! The coefficients a_lm of a few functions of one spin weight k, in the order in which the Legendre transform reads them.

use std::ops::Range;
use std::sync::{Mutex, PoisonError};

use num_complex::Complex;
use wigner_core::internal::zeros;
use wigner_core::{HalfInt, Real, Result, Spin};

/// The most functions in one transform.
pub const MOST_CHANNELS: usize = 4;

/// Adds the coefficients of an order pair to zeros, as `[degree][component]`.
pub type Source<'a, T> = &'a (dyn Fn(usize, &mut [Complex<T>]) + Sync);

/// Takes the sums of an order pair, in the same arrangement.
pub type Sink<'a, T> = &'a (dyn Fn(usize, &[Complex<T>]) + Sync);

/// Which coefficients there are. An *order pair* is m and -m, and a *component* is one of those orders in one channel.
#[derive(Clone, Copy)]
pub struct AlmShape {
    pub j_max: Spin,
    pub m_max: Spin,
    /// At most `j_max` in size.
    pub k: HalfInt,
    /// A real function has k = 0, and keeps only m >= 0.
    pub is_real: bool,
    /// The number of functions.
    pub channels: usize,
}

impl AlmShape {
    pub fn order_pairs(&self) -> usize {
        self.m_max.dimension().div_ceil(2)
    }

    /// The orders in an order pair, and also the reals in a value. Of m = 0, the second order does not count.
    pub fn parts(&self) -> usize {
        if self.is_real { 1 } else { 2 }
    }

    pub fn components(&self) -> usize {
        self.channels * self.parts()
    }

    /// 2 |m| in an order pair.
    pub fn twice_order(&self, order_pair: usize) -> usize {
        2 * order_pair + usize::from(!self.j_max.is_integer())
    }

    /// 2m of a component.
    pub fn twice_m(&self, order_pair: usize, component: usize) -> i64 {
        let size = self.twice_order(order_pair) as i64;
        if component.is_multiple_of(self.parts()) { size } else { -size }
    }

    /// 2j of an order pair's first coefficient.
    pub fn twice_lowest(&self, order_pair: usize) -> usize {
        self.twice_order(order_pair).max(self.k.twice().unsigned_abs() as usize)
    }

    /// The number of spins in an order pair.
    pub fn terms(&self, order_pair: usize) -> usize {
        (self.j_max.dimension() - self.twice_lowest(order_pair)).div_ceil(2)
    }

    /// The coefficients of these order pairs.
    pub fn size(&self, order_pairs: Range<usize>) -> usize {
        order_pairs.map(|order_pair| self.terms(order_pair)).sum::<usize>() * self.components()
    }

    /// Whether d_mk of a component has the opposite sign of its Jacobi polynomial.
    pub(super) fn is_negative(&self, order_pair: usize, component: usize) -> bool {
        (self.twice_m(order_pair, component) - self.k.twice()) % 4 == 2
    }

    /// Whether the two-step kernel pays, which rotates the coefficients to spin 0. Below degree 8 its set-up costs more
    /// than it saves, and it would round even d^0_00 = 1.
    pub(super) fn has_small_spin(&self) -> bool {
        self.k.is_integer() && 8 * self.k.twice().abs().max(2) <= self.j_max.twice()
    }

    /// The order that an order pair has after that.
    pub(super) fn lowered_order(&self, order_pair: usize) -> usize {
        order_pair.abs_diff(self.k.twice().unsigned_abs() as usize / 2)
    }

    /// The cost of the Legendre transform with its set-up, for so many pairs of rings.
    pub fn ring_cost(&self, pairs: usize) -> f64 {
        let terms = self.order_pairs() as f64
            * (self.terms(0) + self.terms(self.order_pairs() - 1) + 20) as f64
            / 2.0;
        let components = self.components() as f64;
        let each = if self.has_small_spin() { 0.04 + 0.07 * components } else { 0.2 + 0.14 * components };
        terms * (pairs as f64 + 50.0) * each
    }
}

/// The values are stored as `[order pair][degree][component]`.
#[derive(Clone)]
pub struct Alm<T> {
    pub shape: AlmShape,
    starts: Vec<usize>,
    pub values: Vec<Complex<T>>,
}

impl<T: Real> Alm<T> {
    pub fn zeros(shape: AlmShape) -> Result<Self> {
        let mut starts = vec![0];
        let mut size = 0_u128;
        for order_pair in 0..shape.order_pairs() {
            size += shape.terms(order_pair) as u128 * shape.components() as u128;
            starts.push(size as usize);
        }
        Ok(Self { shape, starts, values: zeros::<T, _>(size)? })
    }

    /// The coefficients of one order pair.
    pub fn of_order(&mut self, order_pair: usize) -> &mut [Complex<T>] {
        &mut self.values[self.starts[order_pair]..self.starts[order_pair + 1]]
    }

    /// A [`Source`].
    pub fn source(&self) -> impl Fn(usize, &mut [Complex<T>]) + Sync {
        |order_pair, out| out.clone_from_slice(&self.values[self.starts[order_pair]..][..out.len()])
    }

    /// A [`Sink`] that adds to these.
    pub fn sink(&mut self) -> impl Fn(usize, &[Complex<T>]) + Sync {
        let shared = Mutex::new(self);
        move |order_pair, sums| {
            let mut alm = shared.lock().unwrap_or_else(PoisonError::into_inner);
            alm.of_order(order_pair).iter_mut().zip(sums).for_each(|(total, sum)| *total += sum);
        }
    }

    /// Where the coefficient of 2j and 2m stands in `values`.
    #[inline]
    pub fn place(&self, twice_j: usize, twice_m: i64, channel: usize) -> usize {
        let order_pair = twice_m.unsigned_abs() as usize / 2;
        let row = (twice_j - self.shape.twice_lowest(order_pair)) / 2;
        self.starts[order_pair]
            + (row * self.shape.channels + channel) * self.shape.parts()
            + usize::from(twice_m < 0)
    }
}

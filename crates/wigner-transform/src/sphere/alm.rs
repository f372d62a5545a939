//! The coefficients c^j_mk at one k, for a few functions, in the order in which the sums over rings read them.

use std::ops::Range;

use num_complex::Complex;
use wigner_core::internal::zeros;
use wigner_core::{HalfInt, Real, Result, Spin};

/// Which coefficients there are. A *group* holds the orders m and -m, and a *member* is one of them in one channel.
#[derive(Clone, Copy)]
pub struct PlaneShape {
    pub j_max: Spin,
    pub m_max: Spin,
    /// At most `j_max` in size.
    pub k: HalfInt,
    /// A real function has k = 0, and keeps only m >= 0.
    pub is_real: bool,
    /// The number of functions.
    pub channels: usize,
}

impl PlaneShape {
    pub fn groups(&self) -> usize {
        self.m_max.dimension().div_ceil(2)
    }

    /// The orders in a group, and also the reals in a value. Of m = 0, the second order stays zero.
    pub fn parts(&self) -> usize {
        if self.is_real { 1 } else { 2 }
    }

    pub fn members(&self) -> usize {
        self.channels * self.parts()
    }

    /// 2 |m| in a group.
    pub fn twice_order(&self, group: usize) -> usize {
        2 * group + usize::from(!self.j_max.is_integer())
    }

    /// 2m of a member.
    pub fn twice_m(&self, group: usize, member: usize) -> i64 {
        let size = self.twice_order(group) as i64;
        if member.is_multiple_of(self.parts()) { size } else { -size }
    }

    /// 2j of a group's first coefficient.
    pub fn twice_lowest(&self, group: usize) -> usize {
        self.twice_order(group).max(self.k.twice().unsigned_abs() as usize)
    }

    /// The number of spins in a group.
    pub fn terms(&self, group: usize) -> usize {
        (self.j_max.dimension() - self.twice_lowest(group)).div_ceil(2)
    }

    /// About how many nanoseconds the sums over j take in f64, for so many pairs of rings.
    pub fn ring_cost(&self, pairs: usize) -> f64 {
        let terms = self.groups() as f64 * (self.terms(0) + self.terms(self.groups() - 1) + 20) as f64 / 2.0;
        let recurrences = if self.k.twice() == 0 { 1.0 } else { 2.0 };
        terms * recurrences * (pairs as f64 + 50.0) * (0.1 + 0.07 * self.members() as f64)
    }
}

/// Group follows group. Within one, each spin has a row of members.
#[derive(Clone)]
pub struct Plane<T> {
    pub shape: PlaneShape,
    starts: Vec<usize>,
    pub values: Vec<Complex<T>>,
}

impl<T: Real> Plane<T> {
    pub fn zeros(shape: PlaneShape) -> Result<Self> {
        let mut starts = vec![0];
        let mut size = 0_u128;
        for group in 0..shape.groups() {
            size += shape.terms(group) as u128 * shape.members() as u128;
            starts.push(size as usize);
        }
        Ok(Self { shape, starts, values: zeros::<T, _>(size)? })
    }

    /// Where these groups stand in `values`.
    #[inline]
    pub fn span(&self, groups: Range<usize>) -> Range<usize> {
        self.starts[groups.start]..self.starts[groups.end]
    }

    /// Where the coefficient of 2j and 2m stands in `values`.
    #[inline]
    pub fn place(&self, twice_j: usize, twice_m: i64, channel: usize) -> usize {
        let group = twice_m.unsigned_abs() as usize / 2;
        let row = (twice_j - self.shape.twice_lowest(group)) / 2;
        self.starts[group]
            + (row * self.shape.channels + channel) * self.shape.parts()
            + usize::from(twice_m < 0)
    }
}

//! One (j, m, k), in the terms that all the formulas share.

use wigner_core::{Result, Spin, ToHalfInt};

use crate::parallel::STEP_COST;

/// Up to its sign, d^j_mk depends only on mu = |m - k|, nu = |m + k| and n = j - (mu + nu) / 2.
///
/// Every method works from these, so the symmetries of d hold to the last bit.
#[derive(Clone, Copy, Debug)]
pub struct Indices {
    pub(crate) mu: usize,
    pub(crate) nu: usize,
    pub(crate) n: usize,
    /// Whether d is minus the entry with the same mu and nu that has k >= m.
    pub(crate) negative: bool,
}

impl Indices {
    /// Validates m and k.
    #[inline(always)]
    pub fn new(j: Spin, m: impl ToHalfInt, k: impl ToHalfInt) -> Result<Self> {
        let (row, column) = j.positions(m, k)?;
        Ok(Self::at(j, row, column))
    }

    /// From the row and the column.
    #[inline]
    pub fn at(j: Spin, row: usize, column: usize) -> Self {
        let twice_j = j.dimension() - 1;
        let (mu, nu) = (row.abs_diff(column), (row + column).abs_diff(twice_j));
        Self { mu, nu, n: (twice_j - mu - nu) / 2, negative: (row > column) & (mu % 2 == 1) }
    }

    /// 2j.
    #[inline]
    pub fn twice_j(&self) -> usize {
        2 * self.n + self.mu + self.nu
    }

    /// -1 if d is `negative`, and otherwise 1.
    #[inline]
    pub(crate) fn sign(&self) -> f64 {
        // As a choice, this would compile to a branch, which is mispredicted.
        f64::from_bits(1_f64.to_bits() | u64::from(self.negative) << 63)
    }

    /// Those that give the same d at pi - theta.
    #[inline]
    pub(crate) fn reflected(self) -> Self {
        Self { mu: self.nu, nu: self.mu, n: self.n, negative: self.negative != (self.n % 2 == 1) }
    }

    /// The cost of one value.
    pub fn cost(&self) -> f64 {
        STEP_COST * (self.n + 50) as f64
    }
}

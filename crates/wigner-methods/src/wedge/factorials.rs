//! The tables of the matrix recurrence that depend on neither the angle nor the spin.

use wigner_core::internal::{Backend, F64s, Pack, Scaled, ScaledTable, Table, Token};
use wigner_core::{Result, with_simd};

/// Functions of i = 0 ... 2 j_max, in the wide type.
pub struct Factorials<B: Backend> {
    pub token: B::Token,
    /// 2 j_max + 1.
    pub length: usize,
    /// i!!
    pub(super) double: ScaledTable<B::Wide>,
    /// 1 / sqrt(i!)
    pub(crate) inverse_root: ScaledTable<B::Wide>,
    /// H(i) = sqrt((i - 1)!! / i!!)
    pub(super) balance: Table<B::Wide>,
}

impl<B: Backend> Factorials<B> {
    pub fn new(token: B::Token, length: usize) -> Result<Self> {
        let mut double = ScaledTable::new(token, length)?;
        let mut inverse_root = ScaledTable::new(token, length)?;
        let mut balance = Table::new(token, length)?;
        with_simd!(token, || {
            let one = Scaled::<B::Wide>::one(token);
            // i!! and (i - 1)!!, from the same for the vector before.
            let mut this = one.clone();
            let mut last = one.clone();
            for first in (0..length).step_by(B::LANES) {
                let i = B::F64s::counting(token, first);
                (this, last) = if B::LANES == 1 {
                    (extended(&last, i), this)
                } else {
                    (extended(&this, i), extended(&last, i - 1.0))
                };
                let inverse = one.div_by(&this.times(&last).square_root());
                double.set(first, &this);
                balance.set(first, &inverse.times(&last).value());
                inverse_root.set(first, &inverse);
            }
        });
        Ok(Self { token, length, double, inverse_root, balance })
    }
}

/// i!!, from the double factorial that stands a vector lower, and at least 2 lower.
#[inline(always)]
fn extended<P: Pack>(lower: &Scaled<P>, i: P::F64s) -> Scaled<P> {
    let one = i.constant(1.0);
    let mut product = lower.clone();
    // Two factors at a time are exact in f64.
    for pair in 0..P::WIDTH.div_ceil(4) {
        let top = i - 4.0 * pair as f64;
        let next = if P::WIDTH < 4 { one } else { (top - 2.0).max(one) };
        product = product.times_f64s(top.max(one) * next);
    }
    product.normalised()
}

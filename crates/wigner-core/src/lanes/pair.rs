//! Double-double arithmetic on vectors of words.
//!
//! The algorithms are Dekker's, as analysed by Joldes, Muller and Popescu (2017). Sums take the
//! cheap form, whose error is small beside the operands rather than beside the result: a
//! recurrence carries errors of that size anyway.

use super::arithmetic::Arithmetic;
use super::f64s::F64s;
use super::pack::Pack;

/// `hi + lo` in each lane, with `lo` below half a unit in the last place of `hi`.
#[derive(Clone, Copy)]
pub struct Pair<V> {
    pub hi: V,
    pub lo: V,
}

impl<V: F64s> Pair<V> {
    /// `a + b` exactly.
    #[inline(always)]
    pub(crate) fn sum(a: V, b: V) -> Self {
        let hi = a + b;
        let from_b = hi - a;
        Self { hi, lo: (a - (hi - from_b)) + (b - from_b) }
    }

    /// `large + small` exactly.
    #[inline(always)]
    pub(crate) fn ordered_sum(large: V, small: V) -> Self {
        let hi = large + small;
        Self { hi, lo: small - (hi - large) }
    }

    /// `a * b` exactly.
    #[inline(always)]
    pub fn product(a: V, b: V) -> Self {
        let hi = a * b;
        Self { hi, lo: a.fma(b, -hi) }
    }

    /// The product, with words that may overlap a little.
    #[inline(always)]
    pub fn loose_product(&self, other: &Self) -> Self {
        let leading = Self::product(self.hi, other.hi);
        Self { hi: leading.hi, lo: self.lo.fma(other.hi, self.hi.fma(other.lo, leading.lo)) }
    }

    #[inline(always)]
    pub fn loose_multiple(&self, factor: V) -> Self {
        let leading = Self::product(self.hi, factor);
        Self { hi: leading.hi, lo: self.lo.fma(factor, leading.lo) }
    }

    /// The sum, with words that may overlap: by much, if it cancels.
    #[inline(always)]
    pub fn loose_sum(&self, other: &Self) -> Self {
        let leading = Self::sum(self.hi, other.hi);
        Self { hi: leading.hi, lo: leading.lo + (self.lo + other.lo) }
    }

    /// `1 / sqrt(self)` of a positive number, by one step of Newton's method. Its words may overlap a little.
    #[inline(always)]
    pub fn loose_inverse_root(&self) -> Self {
        let one = self.hi.constant(1.0);
        let guess = one / self.hi.sqrt();
        let square = Self::product(guess, guess);
        let shortfall = (-self.lo).fma(square.hi, (-self.hi).fma(square.lo, (-self.hi).fma(square.hi, one)));
        Self { hi: guess, lo: guess * 0.5 * shortfall }
    }

    #[inline(always)]
    pub fn normalised(self) -> Self {
        Self::ordered_sum(self.hi, self.lo)
    }

    /// The sum, accurate however much cancels.
    #[inline(always)]
    pub(crate) fn plus_carefully(&self, other: &Self) -> Self {
        let (high, low) = (Self::sum(self.hi, other.hi), Self::sum(self.lo, other.lo));
        let partial = Self::ordered_sum(high.hi, high.lo + low.hi);
        Self::ordered_sum(partial.hi, partial.lo + low.lo)
    }
}

impl<V: F64s> Arithmetic for Pair<V> {
    const WIDTH: usize = V::LANES;

    #[inline(always)]
    fn plus(&self, other: &Self) -> Self {
        self.loose_sum(other).normalised()
    }
    #[inline(always)]
    fn negated(&self) -> Self {
        Self { hi: -self.hi, lo: -self.lo }
    }
    #[inline(always)]
    fn times(&self, other: &Self) -> Self {
        self.loose_product(other).normalised()
    }
    #[inline(always)]
    fn times_plus(&self, factor: &Self, addend: &Self) -> Self {
        self.loose_product(factor).plus(addend)
    }
    #[inline(always)]
    fn crossed(&self, other: &Self, stage: u32) -> (Self, Self) {
        let (hi, lo) = (self.hi.crossed(&other.hi, stage), self.lo.crossed(&other.lo, stage));
        (Self { hi: hi.0, lo: lo.0 }, Self { hi: hi.1, lo: lo.1 })
    }
}

impl<V: F64s> Pack for Pair<V> {
    type F64s = V;
    type Cell = [f64; 2];
    const PRECISION: u32 = 106;
    const MIN_EXPONENT: i32 = -969;
    const UNDERFLOW: f64 = <V as Pack>::UNDERFLOW;

    #[inline(always)]
    fn exact(words: V) -> Self {
        Self { hi: words, lo: words.constant(0.0) }
    }
    #[inline(always)]
    fn approximate(&self) -> V {
        self.hi
    }
    #[inline(always)]
    fn load(token: V::Token, cells: &[[f64; 2]]) -> Self {
        let words = cells[..V::LANES].as_flattened();
        let (hi, lo) = V::read(token, words).deinterleave(V::read(token, &words[V::LANES..]));
        Self { hi, lo }
    }
    #[inline(always)]
    fn store(&self, cells: &mut [[f64; 2]]) {
        let words = cells[..V::LANES].as_flattened_mut();
        let (first, second) = self.hi.interleave(self.lo);
        first.write(words);
        second.write(&mut words[V::LANES..]);
    }
    #[inline(always)]
    fn cell(&self, lane: usize) -> [f64; 2] {
        [self.hi.lane(lane), self.lo.lane(lane)]
    }
    #[inline(always)]
    fn from_cell(token: V::Token, &[hi, lo]: &[f64; 2]) -> Self {
        Self { hi: V::splat(token, hi), lo: V::splat(token, lo) }
    }
    #[inline(always)]
    fn times_f64s(&self, factor: V) -> Self {
        self.loose_multiple(factor).normalised()
    }
    #[inline(always)]
    fn times_f64s_plus(&self, factor: V, addend: &Self) -> Self {
        self.loose_multiple(factor).plus(addend)
    }
    #[inline(always)]
    fn times_exact_power(&self, factor: V) -> Self {
        Self { hi: self.hi.times_exact_power(factor), lo: self.lo * factor }
    }
    #[inline(always)]
    fn div_by(&self, divisor: &Self) -> Self {
        let quotient = self.hi / divisor.hi;
        let remainder = (-quotient).fma(divisor.hi, self.hi) + (-quotient).fma(divisor.lo, self.lo);
        Self::ordered_sum(quotient, remainder / divisor.hi)
    }
    #[inline(always)]
    fn square_root(&self) -> Self {
        let root = self.hi.sqrt();
        let remainder = (-root).fma(root, self.hi) + self.lo;
        // The floor keeps the root of zero from being 0/0.
        Self::ordered_sum(root, remainder / (root + root).max(root.constant(f64::MIN_POSITIVE)))
    }
    #[inline(always)]
    fn exponents(&self) -> V {
        self.hi.binary_exponent()
    }
    #[inline(always)]
    fn shifted(&self, exponent: V) -> Self {
        let factor = exponent.power_of_two();
        Self { hi: self.hi * factor, lo: self.lo * factor }
    }
    #[inline(always)]
    fn select(mask: V::Mask, if_set: &Self, otherwise: &Self) -> Self {
        Self { hi: V::choose(mask, if_set.hi, otherwise.hi), lo: V::choose(mask, if_set.lo, otherwise.lo) }
    }
    #[inline(always)]
    fn reversed(&self) -> Self {
        Self { hi: self.hi.reverse(), lo: self.lo.reverse() }
    }
}

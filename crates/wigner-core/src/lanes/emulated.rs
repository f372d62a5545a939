//! An emulated vector of the caller's numbers, for a type that has no SIMD register of its own.

use super::arithmetic::Arithmetic;
use super::backend::Backend;
use super::floats::Floats;

/// The caller's numbers, in the pack that the backend `B` works in.
pub struct Emulated<B: Backend>(B::Work);

impl<B: Backend> Clone for Emulated<B> {
    #[inline(always)]
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<B: Backend> Arithmetic for Emulated<B> {
    const WIDTH: usize = B::LANES;

    #[inline(always)]
    fn plus(&self, other: &Self) -> Self {
        Self(self.0.plus(&other.0))
    }
    #[inline(always)]
    fn negated(&self) -> Self {
        Self(self.0.negated())
    }
    #[inline(always)]
    fn times(&self, other: &Self) -> Self {
        Self(self.0.times(&other.0))
    }
    #[inline(always)]
    fn times_plus(&self, factor: &Self, addend: &Self) -> Self {
        Self(self.0.times_plus(&factor.0, &addend.0))
    }
    #[inline(always)]
    fn crossed(&self, other: &Self, stage: u32) -> (Self, Self) {
        let (first, second) = self.0.crossed(&other.0, stage);
        (Self(first), Self(second))
    }
}

impl<B: Backend> Floats for Emulated<B> {
    type Real = B::Real;
    type Token = B::Token;
    const IS_REGISTER: bool = false;

    #[inline(always)]
    fn splat(token: B::Token, x: &B::Real) -> Self {
        Self(B::splat(token, x))
    }
    #[inline(always)]
    fn read(token: B::Token, source: &[B::Real]) -> Self {
        Self(B::read(token, source))
    }
    #[inline(always)]
    fn write(&self, target: &mut [B::Real]) {
        B::write(&self.0, target);
    }
    #[inline(always)]
    fn read_pairs(token: B::Token, source: &[B::Real]) -> [Self; 2] {
        let re = B::gather(token, |lane| source[2 * lane].clone());
        let im = B::gather(token, |lane| source[2 * lane + 1].clone());
        [Self(re), Self(im)]
    }
    #[inline(always)]
    fn write_pairs([re, im]: &[Self; 2], target: &mut [B::Real]) {
        for lane in 0..B::LANES {
            target[2 * lane] = B::extract(&re.0, lane);
            target[2 * lane + 1] = B::extract(&im.0, lane);
        }
    }
    fn where_non_zero(&self, _: &Self) -> Self {
        unreachable!("only registers straddle degrees")
    }
    fn times_minus_i(&self) -> Self {
        unreachable!("only registers hold pairs of lanes")
    }
}

//! Words in one SIMD register, through fearless_simd.

use std::ops::{Add, Div, Mul, Neg, Sub};

use fearless_simd::prelude::*;

use super::words::{EXPONENT_CARRIER, Token, Words};

/// The token of a SIMD instruction set.
#[derive(Clone, Copy)]
pub struct Enabled<S>(pub(super) S);

impl<S: Simd> Token for Enabled<S> {
    #[inline(never)]
    fn run<R>(self, kernel: impl FnOnce() -> R) -> R {
        self.0.vectorize(kernel)
    }
}

/// The widest vector of `f64` that `S` has.
#[derive(Clone, Copy)]
pub struct Register<S: Simd>(S::f64s);

macro_rules! forward_operators {
    ($($Op:ident $op:ident),*) => {$(
        impl<S: Simd> $Op for Register<S> {
            type Output = Self;
            #[inline(always)]
            fn $op(self, other: Self) -> Self {
                Self(self.0.$op(other.0))
            }
        }

        impl<S: Simd> $Op<f64> for Register<S> {
            type Output = Self;
            #[inline(always)]
            fn $op(self, other: f64) -> Self {
                Self(self.0.$op(other))
            }
        }
    )*};
}
forward_operators!(Add add, Sub sub, Mul mul, Div div);

impl<S: Simd> Neg for Register<S> {
    type Output = Self;
    #[inline(always)]
    fn neg(self) -> Self {
        Self(-self.0)
    }
}

macro_rules! forward_methods {
    ($($ours:ident = $theirs:ident($($argument:ident),*);)*) => {$(
        #[inline(always)]
        fn $ours(self, $($argument: Self),*) -> Self {
            Self(self.0.$theirs($($argument.0),*))
        }
    )*};
}

impl<S: Simd> Words for Register<S> {
    type Token = Enabled<S>;
    type Mask = S::mask64s;
    const LANES: usize = S::f64s::LEN;

    forward_methods! {
        fma = mul_add_precise(factor, addend);
        sqrt = sqrt();
        abs = abs();
        min = min(other);
        max = max(other);
        floor = floor();
        round = round_ties_even();
        reverse = reverse();
    }

    #[inline(always)]
    fn token(self) -> Enabled<S> {
        Enabled(self.0.token())
    }
    #[inline(always)]
    fn splat(token: Enabled<S>, x: f64) -> Self {
        Self(S::f64s::splat(token.0, x))
    }
    #[inline(always)]
    fn read(token: Enabled<S>, source: &[f64]) -> Self {
        Self(S::f64s::from_slice(token.0, &source[..Self::LANES]))
    }
    #[inline(always)]
    fn write(self, target: &mut [f64]) {
        self.0.store_slice(&mut target[..Self::LANES]);
    }
    #[inline(always)]
    fn lane(&self, lane: usize) -> f64 {
        self.0.as_slice()[lane]
    }
    #[inline(always)]
    fn set_lane(&mut self, lane: usize, x: f64) {
        self.0.as_mut_slice()[lane] = x;
    }
    #[inline(always)]
    fn binary_exponent(self) -> Self {
        let biased = self.0.abs().to_bits() >> 52;
        let two_to_52 = ((1_u64 << 52) as f64).to_bits();
        Self(S::f64s::from_bits(biased | two_to_52) - EXPONENT_CARRIER)
    }
    #[inline(always)]
    fn power_of_two(self) -> Self {
        Self(S::f64s::from_bits((self.0 + EXPONENT_CARRIER).to_bits() << 52))
    }
    #[inline(always)]
    fn less(self, other: Self) -> Self::Mask {
        self.0.simd_lt(other.0)
    }
    #[inline(always)]
    fn any(mask: Self::Mask) -> bool {
        mask.any_true()
    }
    #[inline(always)]
    fn choose(mask: Self::Mask, if_set: Self, otherwise: Self) -> Self {
        Self(mask.select(if_set.0, otherwise.0))
    }
    #[inline(always)]
    fn interleave(self, other: Self) -> (Self, Self) {
        let (low, high) = self.0.interleave(other.0);
        (Self(low), Self(high))
    }
    #[inline(always)]
    fn deinterleave(self, other: Self) -> (Self, Self) {
        let (even, odd) = self.0.deinterleave(other.0);
        (Self(even), Self(odd))
    }
}

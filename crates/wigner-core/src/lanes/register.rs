//! A vector of `f64` in one SIMD register, through fearless_simd.

use std::ops::{Add, Div, Mul, Neg, Sub};

use fearless_simd::prelude::*;
#[cfg(target_arch = "x86_64")]
use fearless_simd::{Avx2, f64x4};

use super::f64s::{EXPONENT_CARRIER, F64s, Token};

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
pub struct Register<S: Simd>(pub(super) S::f64s);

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

impl<S: Simd> F64s for Register<S> {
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
    fn swap_pairs(self) -> Self {
        Self(self.0.slide_within_blocks::<1>(self.0))
    }
    #[cfg(target_arch = "x86_64")]
    #[inline(always)]
    fn transposition_stage(self, other: Self, stage: u32) -> (Self, Self) {
        let token = self.token();
        let Some(avx2) = token.0.level().as_avx2().filter(|_| Self::LANES == 4) else {
            return self.interleave(other);
        };
        let [a, b] = [self.0.as_slice(), other.0.as_slice()];
        let [a, b] = transposition_stage(avx2, f64x4::from_slice(avx2, a), f64x4::from_slice(avx2, b), stage);
        (Self::read(token, a.as_slice()), Self::read(token, b.as_slice()))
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

// AVX2 has no instruction that interleaves whole registers. Halves and then pairs take half the shuffles.
#[cfg(target_arch = "x86_64")]
fearless_simd::kernel!(
    #[inline(always)]
    fn transposition_stage(avx2: Avx2, a: f64x4<Avx2>, b: f64x4<Avx2>, stage: u32) -> [f64x4<Avx2>; 2] {
        use std::arch::x86_64::{_mm256_permute2f128_pd, _mm256_unpackhi_pd, _mm256_unpacklo_pd};
        let (a, b) = (a.into(), b.into());
        let (first, second) = match stage {
            0 => (_mm256_permute2f128_pd::<0x20>(a, b), _mm256_permute2f128_pd::<0x31>(a, b)),
            _ => (_mm256_unpacklo_pd(a, b), _mm256_unpackhi_pd(a, b)),
        };
        [first.simd_into(avx2), second.simd_into(avx2)]
    }
);

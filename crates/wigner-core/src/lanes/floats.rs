//! Vectors of the caller's own numbers, for products that need no more range than the data have.
//!
//! f32 and f64 stay as they are, in a whole register. Any other type goes through its backend.

use fearless_simd::prelude::*;

use super::arithmetic::Arithmetic;
use super::f64s::{F64s, Token};
use super::register::{Enabled, Register};
use crate::Real;

#[cfg(target_arch = "x86_64")]
use fearless_simd::{Avx2, f32x8};

/// The most lanes in any [`Floats`].
pub const MAX_FLOATS: usize = 16;

/// A vector of the caller's own numbers.
pub trait Floats: Arithmetic {
    type Real: Real;
    type Token: Token;
    const LANES: usize = Self::WIDTH;
    /// Whether this is one register, whose arithmetic is so quick that moving the data counts too.
    const IS_REGISTER: bool;

    fn splat(token: Self::Token, x: &Self::Real) -> Self;
    /// The first `LANES` elements of `source`.
    fn read(token: Self::Token, source: &[Self::Real]) -> Self;
    fn write(&self, target: &mut [Self::Real]);
    /// The real and the imaginary parts of the first `LANES` pairs in `source`.
    fn read_pairs(token: Self::Token, source: &[Self::Real]) -> [Self; 2];
    fn write_pairs(parts: &[Self; 2], target: &mut [Self::Real]);

    /// a1 -a0 a3 -a2 ...: complex numbers in pairs of lanes, times -i. Only for a register.
    fn times_minus_i(&self) -> Self;
    /// `self` in the lanes where `selector` is not zero, and zero in the others. Only for a register.
    fn where_non_zero(&self, selector: &Self) -> Self;

    #[inline(always)]
    fn zero(token: Self::Token) -> Self {
        Self::splat(token, &num_traits::Zero::zero())
    }
}

/// The vectors that go with a token.
pub trait Native: Token {
    type F64s: F64s<Token = Self>;
    type Singles: Floats<Real = f32, Token = Self>;
    type Doubles: Floats<Real = f64, Token = Self>;
}

impl<S: Simd> Native for Enabled<S> {
    type F64s = Register<S>;
    type Singles = Singles<S>;
    type Doubles = Doubles<S>;
}

macro_rules! register_of_floats {
    ($Name:ident, $Real:ty, $Vector:ident, $swap_pairs:ident, $transposition_stage:ident) => {
        #[derive(Clone, Copy)]
        pub struct $Name<S: Simd>(S::$Vector);

        impl<S: Simd> Arithmetic for $Name<S> {
            const WIDTH: usize = S::$Vector::LEN;

            #[inline(always)]
            fn plus(&self, other: &Self) -> Self {
                Self(self.0 + other.0)
            }
            #[inline(always)]
            fn negated(&self) -> Self {
                Self(-self.0)
            }
            #[inline(always)]
            fn times(&self, other: &Self) -> Self {
                Self(self.0 * other.0)
            }
            #[inline(always)]
            fn times_plus(&self, factor: &Self, addend: &Self) -> Self {
                Self(self.0.mul_add_precise(factor.0, addend.0))
            }
            #[inline(always)]
            fn crossed(&self, other: &Self, stage: u32) -> (Self, Self) {
                let (first, second) = $transposition_stage::<S>(self.0, other.0, stage);
                (Self(first), Self(second))
            }
        }

        impl<S: Simd> Floats for $Name<S> {
            type Real = $Real;
            type Token = Enabled<S>;
            const IS_REGISTER: bool = true;

            #[inline(always)]
            fn splat(token: Enabled<S>, x: &$Real) -> Self {
                Self(S::$Vector::splat(token.0, *x))
            }
            #[inline(always)]
            fn read(token: Enabled<S>, source: &[$Real]) -> Self {
                Self(S::$Vector::from_slice(token.0, &source[..Self::LANES]))
            }
            #[inline(always)]
            fn write(&self, target: &mut [$Real]) {
                self.0.store_slice(&mut target[..Self::LANES]);
            }
            #[inline(always)]
            fn read_pairs(token: Enabled<S>, source: &[$Real]) -> [Self; 2] {
                let (first, second) = source[..2 * Self::LANES].split_at(Self::LANES);
                let (re, im) = Self::read(token, first).0.deinterleave(Self::read(token, second).0);
                [Self(re), Self(im)]
            }
            #[inline(always)]
            fn write_pairs([re, im]: &[Self; 2], target: &mut [$Real]) {
                let (first, second) = target[..2 * Self::LANES].split_at_mut(Self::LANES);
                let (low, high) = re.0.interleave(im.0);
                Self(low).write(first);
                Self(high).write(second);
            }
            #[inline(always)]
            fn where_non_zero(&self, selector: &Self) -> Self {
                let zero = S::$Vector::splat(self.0.token(), 0.0);
                Self(selector.0.simd_eq(zero).select(zero, self.0))
            }
            #[inline(always)]
            fn times_minus_i(&self) -> Self {
                let signs = Self::read(Enabled(self.0.token()), [[0.0, -0.0]; MAX_FLOATS / 2].as_flattened());
                Self(S::$Vector::from_bits($swap_pairs::<S>(self.0).to_bits() ^ signs.0.to_bits()))
            }
        }
    };
}

register_of_floats!(Singles, f32, f32s, swap_singles, stage_of_singles);
register_of_floats!(Doubles, f64, f64s, swap_doubles, stage_of_doubles);

#[inline(always)]
fn swap_doubles<S: Simd>(x: S::f64s) -> S::f64s {
    Register::<S>(x).swap_pairs().0
}

#[inline(always)]
fn swap_singles<S: Simd>(x: S::f32s) -> S::f32s {
    let pairs: S::u64s = x.bitcast();
    ((pairs << 32) | (pairs >> 32)).bitcast()
}

#[inline(always)]
fn stage_of_doubles<S: Simd>(a: S::f64s, b: S::f64s, stage: u32) -> (S::f64s, S::f64s) {
    let (first, second) = Register::<S>(a).transposition_stage(Register(b), stage);
    (first.0, second.0)
}

#[inline(always)]
fn stage_of_singles<S: Simd>(a: S::f32s, b: S::f32s, _stage: u32) -> (S::f32s, S::f32s) {
    #[cfg(target_arch = "x86_64")]
    if let Some(avx2) = a.token().level().as_avx2().filter(|_| S::f32s::LEN == 8) {
        let [x, y] = [f32x8::from_slice(avx2, a.as_slice()), f32x8::from_slice(avx2, b.as_slice())];
        let [x, y] = stage_on_avx2(avx2, x, y, _stage);
        return (S::f32s::from_slice(a.token(), x.as_slice()), S::f32s::from_slice(a.token(), y.as_slice()));
    }
    a.interleave(b)
}

// As for f64 in `register.rs`: halves first, and then within them.
#[cfg(target_arch = "x86_64")]
fearless_simd::kernel!(
    #[inline(always)]
    fn stage_on_avx2(avx2: Avx2, a: f32x8<Avx2>, b: f32x8<Avx2>, stage: u32) -> [f32x8<Avx2>; 2] {
        use std::arch::x86_64::{_mm256_permute2f128_ps, _mm256_unpackhi_ps, _mm256_unpacklo_ps};
        let (a, b) = (a.into(), b.into());
        let (first, second) = match stage {
            0 => (_mm256_permute2f128_ps::<0x20>(a, b), _mm256_permute2f128_ps::<0x31>(a, b)),
            _ => (_mm256_unpacklo_ps(a, b), _mm256_unpackhi_ps(a, b)),
        };
        [first.simd_into(avx2), second.simd_into(avx2)]
    }
);

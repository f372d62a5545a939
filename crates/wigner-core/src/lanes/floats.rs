//! f32 or f64 in their own registers, for products that need no more range than the data have.

use fearless_simd::prelude::*;

use super::register::Enabled;
use super::words::Token;
use crate::Real;

/// A register full of the caller's own numbers.
pub trait Floats: Copy + Send + Sync + 'static {
    type Real: Real + Copy;
    type Token: Token;
    const LANES: usize;

    fn splat(token: Self::Token, x: Self::Real) -> Self;
    /// The first `LANES` elements of `source`.
    fn read(token: Self::Token, source: &[Self::Real]) -> Self;
    fn write(self, target: &mut [Self::Real]);
    /// `self * factor + addend`, rounded once.
    fn fma(self, factor: Self, addend: Self) -> Self;
    /// `self` in the lanes where `selector` is not zero, and zero in the others.
    fn where_non_zero(self, selector: Self) -> Self;
    fn all_finite(self) -> bool;
}

macro_rules! floats {
    ($Name:ident, $Real:ty, $Vector:ident) => {
        #[derive(Clone, Copy)]
        pub struct $Name<S: Simd>(S::$Vector);

        impl<S: Simd> Floats for $Name<S> {
            type Real = $Real;
            type Token = Enabled<S>;
            const LANES: usize = S::$Vector::LEN;

            #[inline(always)]
            fn splat(token: Enabled<S>, x: $Real) -> Self {
                Self(S::$Vector::splat(token.0, x))
            }
            #[inline(always)]
            fn read(token: Enabled<S>, source: &[$Real]) -> Self {
                Self(S::$Vector::from_slice(token.0, &source[..Self::LANES]))
            }
            #[inline(always)]
            fn write(self, target: &mut [$Real]) {
                self.0.store_slice(&mut target[..Self::LANES]);
            }
            #[inline(always)]
            fn fma(self, factor: Self, addend: Self) -> Self {
                Self(self.0.mul_add_precise(factor.0, addend.0))
            }
            #[inline(always)]
            fn where_non_zero(self, selector: Self) -> Self {
                let zero = S::$Vector::splat(self.0.token(), 0.0);
                Self(selector.0.simd_eq(zero).select(zero, self.0))
            }
            #[inline(always)]
            fn all_finite(self) -> bool {
                self.0.abs().simd_lt(S::$Vector::splat(self.0.token(), <$Real>::INFINITY)).all_true()
            }
        }
    };
}

floats!(Singles, f32, f32s);
floats!(Doubles, f64, f64s);

/// The registers of f32 and of f64 that go with a token.
pub trait NativeFloats: Sized {
    type Singles: Floats<Real = f32, Token = Self>;
    type Doubles: Floats<Real = f64, Token = Self>;
}

impl<S: Simd> NativeFloats for Enabled<S> {
    type Singles = Singles<S>;
    type Doubles = Doubles<S>;
}

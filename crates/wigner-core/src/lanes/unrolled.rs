//! Unrolling by two: a pair of vectors as one, to hide the latency of a kernel that is one long dependency chain.

use std::ops::{Add, Div, Mul, Neg, Sub};

use super::f64s::F64s;

/// A vector with twice the lanes of `V`.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct UnrolledTwice<V>([V; 2]);

macro_rules! operators_on_both {
    ($($Op:ident $op:ident),*) => {$(
        impl<V: F64s> $Op for UnrolledTwice<V> {
            type Output = Self;
            #[inline(always)]
            fn $op(self, other: Self) -> Self {
                Self([self.0[0].$op(other.0[0]), self.0[1].$op(other.0[1])])
            }
        }

        impl<V: F64s> $Op<f64> for UnrolledTwice<V> {
            type Output = Self;
            #[inline(always)]
            fn $op(self, other: f64) -> Self {
                self.$op(self.constant(other))
            }
        }
    )*};
}
operators_on_both!(Add add, Sub sub, Mul mul, Div div);

macro_rules! methods_on_both {
    ($($method:ident($($argument:ident),*))*) => {$(
        #[inline(always)]
        fn $method(self, $($argument: Self),*) -> Self {
            Self([self.0[0].$method($($argument.0[0]),*), self.0[1].$method($($argument.0[1]),*)])
        }
    )*};
}

impl<V: F64s> Neg for UnrolledTwice<V> {
    type Output = Self;
    methods_on_both!(neg());
}

impl<V: F64s> F64s for UnrolledTwice<V> {
    type Token = V::Token;
    type Mask = [V::Mask; 2];
    const LANES: usize = 2 * V::LANES;

    methods_on_both!(fma(factor, addend) sqrt() abs() min(other) max(other) floor() round());
    methods_on_both!(binary_exponent() power_of_two() swap_pairs());

    #[inline(always)]
    fn token(self) -> V::Token {
        self.0[0].token()
    }
    #[inline(always)]
    fn splat(token: V::Token, x: f64) -> Self {
        Self([V::splat(token, x); 2])
    }
    #[inline(always)]
    fn read(token: V::Token, source: &[f64]) -> Self {
        let source = &source[..Self::LANES];
        Self([V::read(token, source), V::read(token, &source[V::LANES..])])
    }
    #[inline(always)]
    fn write(self, target: &mut [f64]) {
        let target = &mut target[..Self::LANES];
        self.0[0].write(target);
        self.0[1].write(&mut target[V::LANES..]);
    }
    #[inline(always)]
    fn lane(&self, lane: usize) -> f64 {
        self.0[lane / V::LANES].lane(lane % V::LANES)
    }
    #[inline(always)]
    fn set_lane(&mut self, lane: usize, x: f64) {
        self.0[lane / V::LANES].set_lane(lane % V::LANES, x);
    }
    #[inline(always)]
    fn less(self, other: Self) -> Self::Mask {
        [self.0[0].less(other.0[0]), self.0[1].less(other.0[1])]
    }
    #[inline(always)]
    fn any(mask: Self::Mask) -> bool {
        V::any(mask[0]) | V::any(mask[1])
    }
    #[inline(always)]
    fn choose(mask: Self::Mask, Self(if_set): Self, Self(otherwise): Self) -> Self {
        Self([V::choose(mask[0], if_set[0], otherwise[0]), V::choose(mask[1], if_set[1], otherwise[1])])
    }
    #[inline(always)]
    fn reverse(self) -> Self {
        Self([self.0[1].reverse(), self.0[0].reverse()])
    }
    #[inline(always)]
    fn interleave(self, other: Self) -> (Self, Self) {
        (Self(self.0[0].interleave(other.0[0]).into()), Self(self.0[1].interleave(other.0[1]).into()))
    }
    #[inline(always)]
    fn deinterleave(self, other: Self) -> (Self, Self) {
        let (first, second) = (self.0[0].deinterleave(self.0[1]), other.0[0].deinterleave(other.0[1]));
        (Self([first.0, second.0]), Self([first.1, second.1]))
    }
}

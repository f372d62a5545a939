//! Moving f32 and f64 between memory and vectors of words.

use super::f64s::F64s;
use super::floats::{Floats, Native};
use super::pack::Pack;
use super::pair::Pair;
use crate::{DoubleDouble, Real};

/// f32 or f64.
pub trait Hardware: Real + bytemuck::Pod {
    type Floats<K: Native>: Floats<Real = Self, Token = K>;

    fn read<V: F64s>(token: V::Token, source: &[Self]) -> V;
    fn write<V: F64s>(words: V, target: &mut [Self]);
    fn wide_words(wide: &Self::Wide) -> Pair<f64>;
}

impl Hardware for f32 {
    type Floats<K: Native> = K::Singles;

    #[inline(always)]
    fn read<V: F64s>(token: V::Token, source: &[f32]) -> V {
        let mut words = V::splat(token, 0.0);
        for (lane, &x) in source[..V::LANES].iter().enumerate() {
            words.set_lane(lane, x.into());
        }
        words
    }
    #[inline(always)]
    fn write<V: F64s>(words: V, target: &mut [f32]) {
        for (lane, slot) in target[..V::LANES].iter_mut().enumerate() {
            *slot = words.lane(lane) as f32;
        }
    }
    #[inline(always)]
    fn wide_words(wide: &f64) -> Pair<f64> {
        Pair::exact(*wide)
    }
}

impl Hardware for f64 {
    type Floats<K: Native> = K::Doubles;

    #[inline(always)]
    fn read<V: F64s>(token: V::Token, source: &[f64]) -> V {
        V::read(token, source)
    }
    #[inline(always)]
    fn write<V: F64s>(words: V, target: &mut [f64]) {
        words.write(target);
    }
    #[inline(always)]
    fn wide_words(wide: &DoubleDouble) -> Pair<f64> {
        wide.pair()
    }
}

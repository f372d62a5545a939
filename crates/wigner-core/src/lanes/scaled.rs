//! Packs with a separate binary exponent, for factorials and high powers.

use super::backend::Backend;
use super::f64s::F64s;
use super::pack::{Pack, Table, TokenOf};
use crate::Result;

/// `significand * 2^exponent`. Products leave the significand to drift; normalise in long chains.
#[derive(Clone)]
pub struct Scaled<P: Pack> {
    pub significand: P,
    pub exponent: P::F64s,
}

impl<P: Pack> Scaled<P> {
    #[inline(always)]
    pub fn one(token: TokenOf<P>) -> Self {
        Self { significand: P::number(token, 1.0), exponent: F64s::splat(token, 0.0) }
    }

    #[inline(always)]
    pub fn new(value: &P) -> Self {
        let exponent = value.exponents();
        Self { significand: value.shifted(-exponent), exponent }
    }

    /// The same number, with a significand from 1 to 2.
    #[inline(always)]
    pub fn normalised(&self) -> Self {
        let Self { significand, exponent } = Self::new(&self.significand);
        Self { significand, exponent: exponent + self.exponent }
    }

    /// The plain number: zero or subnormal if it is too small.
    #[inline(always)]
    pub fn value(&self) -> P {
        self.significand.scaled(self.exponent)
    }

    #[inline(always)]
    pub fn times(&self, other: &Self) -> Self {
        let significand = self.significand.times(&other.significand);
        Self { significand, exponent: self.exponent + other.exponent }
    }

    #[inline(always)]
    pub fn times_f64s(&self, factor: P::F64s) -> Self {
        Self { significand: self.significand.times_f64s(factor), exponent: self.exponent }
    }

    #[inline(always)]
    pub fn div_by(&self, divisor: &Self) -> Self {
        let significand = self.significand.div_by(&divisor.significand);
        Self { significand, exponent: self.exponent - divisor.exponent }
    }

    #[inline(always)]
    pub fn square_root(&self) -> Self {
        let exponent = (self.exponent * 0.5).floor();
        let odd = self.exponent - exponent * 2.0;
        Self { significand: self.significand.shifted(odd).square_root(), exponent }
    }

    /// A whole power, by squaring. The zeroth power of zero is one.
    #[inline(always)]
    pub fn power(&self, power: usize) -> Self {
        let Some(top_bit) = power.checked_ilog2() else {
            return Self::one(self.exponent.token());
        };
        let mut result = self.clone();
        for bit in (0..top_bit).rev() {
            result = result.times(&result);
            if power >> bit & 1 == 1 {
                result = result.times(self);
            }
            // Four squarings stay far inside the range of any type.
            if bit % 4 == 0 {
                result = result.normalised();
            }
        }
        result
    }

    #[inline(always)]
    pub fn narrowed<B: Backend<Wide = P, F64s = P::F64s>>(&self) -> Scaled<B::Work> {
        Scaled { significand: B::narrow(&self.significand), exponent: self.exponent }
    }

    #[inline(always)]
    pub fn select(mask: <P::F64s as F64s>::Mask, if_set: &Self, otherwise: &Self) -> Self {
        Self {
            significand: P::select(mask, &if_set.significand, &otherwise.significand),
            exponent: F64s::choose(mask, if_set.exponent, otherwise.exponent),
        }
    }

    #[inline(always)]
    pub fn broadcast(&self, lane: usize) -> Self {
        let token = self.exponent.token();
        let significand = self.significand.broadcast(token, lane);
        Self { significand, exponent: F64s::splat(token, self.exponent.lane(lane)) }
    }
}

/// A [`Table`] of scaled numbers.
pub struct ScaledTable<P: Pack> {
    significands: Table<P>,
    exponents: Table<P::F64s>,
}

impl<P: Pack> ScaledTable<P> {
    pub fn new(token: TokenOf<P>, length: usize) -> Result<Self> {
        Ok(Self { significands: Table::new(token, length)?, exponents: Table::new(token, length)? })
    }

    #[inline(always)]
    pub fn ascending(&self, token: TokenOf<P>, first: isize) -> Scaled<P> {
        let significand = self.significands.ascending(token, first);
        Scaled { significand, exponent: self.exponents.ascending(token, first) }
    }

    #[inline(always)]
    pub fn descending(&self, token: TokenOf<P>, first: isize) -> Scaled<P> {
        let significand = self.significands.descending(token, first);
        Scaled { significand, exponent: self.exponents.descending(token, first) }
    }

    #[inline(always)]
    pub fn splat(&self, token: TokenOf<P>, index: usize) -> Scaled<P> {
        let significand = self.significands.splat(token, index);
        Scaled { significand, exponent: self.exponents.splat(token, index) }
    }

    #[inline(always)]
    pub fn set(&mut self, first: usize, values: &Scaled<P>) {
        self.significands.set(first, &values.significand);
        self.exponents.set(first, &values.exponent);
    }

    #[inline(always)]
    pub fn set_descending(&mut self, first: usize, values: &Scaled<P>) {
        self.significands.set_descending(first, &values.significand);
        self.exponents.set_descending(first, &values.exponent);
    }
}

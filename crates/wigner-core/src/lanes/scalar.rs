//! Any `Real` as a pack of one lane.

use super::arithmetic::Arithmetic;
use super::pack::Pack;
use crate::Real;

#[derive(Clone)]
pub struct ScalarLane<T>(pub(crate) T);

impl<T: Real> Arithmetic for ScalarLane<T> {
    const WIDTH: usize = 1;

    fn plus(&self, other: &Self) -> Self {
        Self(self.0.clone() + &other.0)
    }
    fn negated(&self) -> Self {
        Self(-self.0.clone())
    }
    fn times(&self, other: &Self) -> Self {
        Self(self.0.clone() * &other.0)
    }
    fn times_plus(&self, factor: &Self, addend: &Self) -> Self {
        Self(self.0.times_plus(&factor.0, &addend.0))
    }
    fn crossed(&self, other: &Self, _: u32) -> (Self, Self) {
        (self.clone(), other.clone())
    }
    fn minus(&self, other: &Self) -> Self {
        Self(self.0.clone() - &other.0)
    }
}

impl<T: Real> Pack for ScalarLane<T> {
    type F64s = f64;
    type Cell = T;
    const PRECISION: u32 = T::PRECISION;
    const MIN_EXPONENT: i32 = T::MIN_EXPONENT;
    const UNDERFLOW: f64 = T::MIN_EXPONENT as f64 - T::PRECISION as f64 - 1.0;

    fn exact(word: f64) -> Self {
        Self(T::from_f64(word))
    }
    fn approximate(&self) -> f64 {
        self.0.to_f64()
    }
    fn load((): (), cells: &[T]) -> Self {
        Self(cells[0].clone())
    }
    fn store(&self, cells: &mut [T]) {
        cells[0].clone_from(&self.0);
    }
    fn cell(&self, _: usize) -> T {
        self.0.clone()
    }
    fn from_cell((): (), cell: &T) -> Self {
        Self(cell.clone())
    }
    fn broadcast(&self, (): (), _: usize) -> Self {
        self.clone()
    }
    fn div_by(&self, divisor: &Self) -> Self {
        Self(self.0.clone() / &divisor.0)
    }
    fn square_root(&self) -> Self {
        Self(self.0.sqrt())
    }
    fn exponents(&self) -> f64 {
        self.0.exponent().map_or(Self::UNDERFLOW, |exponent| exponent as f64)
    }
    fn shifted(&self, exponent: f64) -> Self {
        Self(self.0.times_power_of_two(exponent as i64))
    }
    fn scaled(&self, exponent: f64) -> Self {
        self.shifted(exponent)
    }
    fn select(mask: bool, if_set: &Self, otherwise: &Self) -> Self {
        if mask { if_set.clone() } else { otherwise.clone() }
    }
    fn reversed(&self) -> Self {
        self.clone()
    }
}

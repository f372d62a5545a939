//! The error that a result is allowed.

use wigner_core::internal::{has_wider_type, integer};
use wigner_core::{HalfInt, Real, Spin, convert};

/// Whether (m, k) lies where d decays and has no zeros, so that a relative error has a meaning.
pub(crate) fn in_tail(j: Spin, m: HalfInt, k: HalfInt, (sin, cos): (f64, f64)) -> bool {
    let (j, m, k) = (j.to_real::<f64>(), m.to_real::<f64>(), k.to_real::<f64>());
    (m - k * cos).powi(2) > ((j + 1.0).powi(2) - k * k) * sin * sin + 0.5
}

/// The error budget of one number type at one spin, held in the type `High`.
///
/// docs/precision.md states the same rules.
pub(crate) struct Budget<High> {
    absolute: High,
    /// The relative error allowed in the tails.
    relative: High,
    /// Below this size, that relative error is taken of this size.
    pub smallest: High,
    /// In rounded mode, the relative error allowed everywhere.
    last_place: Option<High>,
}

impl<High: Real> Budget<High> {
    pub fn of<Low: Real>(j: Spin, rounded: bool) -> Self {
        let unit: High = convert(&Low::unit());
        let steps = j.to_real::<High>() + integer::<High>(10);
        let smallest = match (Low::PRECISION, Low::MIN_EXPONENT) {
            (24, -126) => High::from_f64(1e-30),
            (53, -1022) => High::from_f64(1e-280),
            (106, -969) => High::from_f64(1e-270),
            (bits, lowest) => High::one().times_power_of_two(i64::from(lowest) + i64::from(bits)),
        };
        if rounded {
            let absolute = steps.times_power_of_two(-100);
            return Self { absolute, relative: unit.clone(), smallest, last_place: Some(unit) };
        }
        let growth = match has_wider_type::<Low>() {
            true => High::from_f64((2.5 * j.to_real::<f64>().sqrt()).max(10.0)),
            false => steps.clone(),
        };
        Self {
            absolute: growth * &unit,
            relative: integer::<High>(4) * steps * unit,
            smallest,
            last_place: None,
        }
    }

    /// The budget for complex D: twice the absolute error.
    pub fn doubled(self) -> Self {
        Self { absolute: self.absolute.times_power_of_two(1), ..self }
    }

    /// The error allowed in a value of this size.
    pub fn allowed(&self, size: &High, in_tail: bool) -> High {
        let relative = || size.max(self.smallest.clone()) * &self.relative;
        match &self.last_place {
            Some(_) if in_tail => relative(),
            Some(unit) => self.absolute.max(size.clone() * unit),
            None if in_tail && relative() < self.absolute => relative(),
            None => self.absolute.clone(),
        }
    }
}

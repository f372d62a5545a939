//! The textbook methods, kept as published so that they can be compared.
//!
//! Each splits into what depends on the angle and what depends on (m, k), so that a grid of both
//! pays for each once. Those parts are formed in the wide type and rounded once: the errors that
//! remain are the method's own.

pub(crate) mod cancellation;
pub(crate) mod entry_by_entry;
mod fourier;
mod jacobi_explicit;
mod jacobi_plain;
pub(crate) mod textbook;
mod unbounded;
mod wigner_sum;

use wigner_core::internal::{type_label, with_sign};
use wigner_core::{Error, Real, Result, Spin};

use self::fourier::Fourier;
use self::jacobi_explicit::JacobiExplicit;
use self::jacobi_plain::JacobiPlain;
use self::textbook::{Formula, FormulaValue};
use self::wigner_sum::WignerSum;
use crate::Method;
use crate::indices::Indices;
use crate::jacobi_engine::{AnyJacobi, jacobi_engine};
use crate::options::Settings;
use crate::parallel::ANGLES_AT_ONCE;

/// Fewer angles are prepared at a time where their O(j) numbers each would add up to more than this.
const NUMBERS_AT_ONCE: usize = 1 << 20;

/// Receives the row and column of an entry, the number of an angle, and the result.
pub(crate) type ValueSink<'a, T> = dyn FnMut((usize, usize), usize, FormulaValue<T>) + 'a;

/// Rows and columns that can be gone through more than once.
pub(crate) type EachEntry<'a> = dyn Fn(&mut dyn FnMut((usize, usize)) -> Result<()>) -> Result<()> + 'a;

/// The interface that all five methods stand behind.
pub(crate) trait Evaluator<T>: Send + Sync {
    /// Evaluates every place at every angle.
    fn grid(&self, places: &EachEntry, angles: &[T], sink: &mut ValueSink<T>) -> Result<()>;
}

pub(crate) fn evaluator<T: Real>(j: Spin, settings: &Settings) -> Result<Box<dyn Evaluator<T>>> {
    let method = settings.method.unwrap_or_default();
    Ok(match method {
        Method::Jacobi => Box::new(Safe { j, engine: jacobi_engine(settings)? }),
        Method::JacobiPlain => Box::new(Textbook { j, method, formula: JacobiPlain }),
        Method::JacobiExplicit => Box::new(Textbook { j, method, formula: JacobiExplicit(j) }),
        Method::Wigner => Box::new(Textbook { j, method, formula: WignerSum(j) }),
        Method::Fourier => Box::new(Textbook { j, method, formula: Fourier::new(j, settings)? }),
    })
}

struct Textbook<F> {
    j: Spin,
    method: Method,
    formula: F,
}

impl<T: Real, F: Formula<T>> Evaluator<T> for Textbook<F> {
    fn grid(&self, places: &EachEntry, angles: &[T], sink: &mut ValueSink<T>) -> Result<()> {
        let method = self.method.name();
        let precision = type_label::<T>();
        let out_of_range = || Error::Unrepresentable { method, precision, j: self.j };
        let at_once = (NUMBERS_AT_ONCE / self.j.dimension()).clamp(1, ANGLES_AT_ONCE);
        for (chunk, angles) in angles.chunks(at_once).enumerate() {
            let mut prepared = Vec::new();
            places(&mut |(row, column)| {
                let indices = Indices::at(self.j, row, column);
                let entry = self.formula.entry(indices).ok_or_else(out_of_range)?;
                // After the entry, so that a refusal comes before O(j) work on the angles.
                if prepared.is_empty() {
                    prepared = angles.iter().map(|theta| self.formula.angle(theta)).collect::<Result<_>>()?;
                }
                for (index, angle) in prepared.iter().enumerate() {
                    let found = self.formula.evaluate(&entry, angle).filter(|found| found.value.is_finite());
                    let mut found = found.ok_or_else(out_of_range)?;
                    found.value = with_sign(found.value, indices.negative);
                    sink((row, column), chunk * at_once + index, found);
                }
                Ok(())
            })?;
        }
        Ok(())
    }
}

struct Safe<T> {
    j: Spin,
    engine: Box<AnyJacobi<T>>,
}

impl<T: Real> Evaluator<T> for Safe<T> {
    fn grid(&self, places: &EachEntry, angles: &[T], sink: &mut ValueSink<T>) -> Result<()> {
        let mut values = angles.to_vec();
        places(&mut |(row, column)| {
            self.engine.values(Indices::at(self.j, row, column), angles, &mut values);
            for (index, value) in values.iter().enumerate() {
                sink((row, column), index, FormulaValue::plain(value.clone()));
            }
            Ok(())
        })
    }
}

/// log10 of `sizes / |value|`, from 0 to all the digits that `T` has.
pub(crate) fn digits_between<T: Real>(sizes: &T, value: &T) -> f64 {
    let log2 = |x: &T| x.exponent().map(|e| e as f64 + x.times_power_of_two(-e).to_f64().abs().log2());
    let Some(above) = log2(sizes) else { return 0.0 };
    let bits = log2(value).map_or(f64::INFINITY, |below| above - below);
    bits.clamp(0.0, T::PRECISION.into()) * std::f64::consts::LOG10_2
}

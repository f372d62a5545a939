//! How far the numbers of a user's mesh have been rounded, as far as they show it.
//!
//! A rule that is exact but rounded to six decimals must pass, and one that is merely close must not.

use wigner_core::Real;

/// What arithmetic in double precision may have cost.
const UNROUNDED: f64 = 1e-12;
/// A number with fewer digits is taken as exact, as 0.25 or 7.5 degrees are.
const DIGITS: std::ops::RangeInclusive<i32> = 4..=11;

/// Whether `value` is a multiple of `step`, but for the rounding of f64.
fn is_multiple(value: f64, step: f64) -> bool {
    let steps = value / step;
    let slack = (steps.abs() * 1e-14).clamp(1e-6, 1e-3);
    (steps - steps.round()).abs() < slack
}

/// The least power of ten that is not below `value`.
fn decade(value: f64) -> f64 {
    if value == 0.0 { 1.0 } else { 10_f64.powf(value.abs().log10().ceil()) }
}

fn largest(values: &[f64]) -> f64 {
    values.iter().fold(0.0, |largest, value| value.abs().max(largest))
}

/// Whether every value has too few digits to have been rounded.
fn look_exact(values: &[f64]) -> bool {
    let step = 10_f64.powi(1 - DIGITS.start());
    values.iter().all(|&value| is_multiple(value, step * decade(value).min(1.0)))
}

/// The step of the last digit, if all values have so many decimals or so many significant digits.
fn step_of_digits(values: &[f64], digits: i32) -> Option<f64> {
    let step = 10_f64.powi(-digits);
    if values.iter().all(|&value| is_multiple(value, step)) {
        return Some(step);
    }
    let are_significant = values.iter().all(|&value| is_multiple(value, step * decade(value)));
    are_significant.then(|| step * decade(largest(values)))
}

/// The step of f32, if that holds all values.
fn step_of_singles(values: &[f64]) -> Option<f64> {
    let are_single = values.iter().all(|&value| f64::from(value as f32) == value);
    are_single.then(|| largest(values) * f64::from(f32::EPSILON))
}

/// The step of the coarsest grid that all `values` lie on: of decimals, of significant digits, or of f32.
fn grid(values: &[f64]) -> Option<f64> {
    if look_exact(values) {
        return None;
    }
    let of_digits = DIGITS.into_iter().find_map(|digits| step_of_digits(values, digits));
    [of_digits, step_of_singles(values)].into_iter().flatten().reduce(f64::max)
}

/// In radians. They may have been tabulated in those, in degrees, or by their cosines.
pub(super) fn rounding_of_angles<T: Real>(angles: &[T]) -> f64 {
    let grid_of =
        |form: fn(f64) -> f64| grid(&angles.iter().map(|angle| form(angle.to_f64())).collect::<Vec<_>>());
    let of_cosines = grid_of(f64::cos).map(|step| step * angles.len() as f64);
    let steps = [grid_of(|radians| radians), grid_of(f64::to_degrees).map(f64::to_radians), of_cosines];
    steps.into_iter().flatten().fold(UNROUNDED, f64::max)
}

/// In their sum.
pub(super) fn rounding_of_weights<T: Real>(weights: &[T]) -> f64 {
    grid(&weights.iter().map(T::to_f64).collect::<Vec<_>>()).unwrap_or(UNROUNDED) * weights.len() as f64 / 2.0
}

/// How many of `values` are further than `tolerance` apart.
pub(super) fn distinct(values: impl Iterator<Item = f64>, tolerance: f64) -> usize {
    let mut values: Vec<f64> = values.collect();
    values.sort_by(f64::total_cmp);
    values.dedup_by(|next, kept| *next - *kept < tolerance);
    values.len()
}

//! How far the numbers of a user's mesh have been rounded, as far as they show it.
//!
//! A rule that is exact but rounded to six decimals must pass, and one that is merely close must not.

use wigner_core::Real;

/// What arithmetic in double precision may have cost.
const UNROUNDED: f64 = 1e-12;
/// A number with fewer digits is taken as exact, as 0.25 or 7.5 degrees are.
const DIGITS: std::ops::RangeInclusive<i32> = 4..=11;

/// The step of the coarsest grid that all `values` lie on: of decimals, of significant digits, or of f32.
fn grid(values: &[f64]) -> Option<f64> {
    let largest = values.iter().fold(0.0, |largest, value| value.abs().max(largest));
    let is_on = |value: f64, step: f64| {
        (value / step - (value / step).round()).abs() < 1e-3 * (value / step * 1e-11).abs().clamp(1e-3, 1.0)
    };
    let decade = |value: f64| if value == 0.0 { 1.0 } else { 10_f64.powf(value.abs().log10().ceil()) };
    let step_of = |digits: i32| {
        let step = 10_f64.powi(-digits);
        let by_decimals = values.iter().all(|&value| is_on(value, step)).then_some(step);
        by_decimals.or(values
            .iter()
            .all(|&value| is_on(value, step * decade(value)))
            .then_some(step * decade(largest)))
    };
    if values.iter().all(|&value| is_on(value, 10_f64.powi(1 - DIGITS.start()) * decade(value).min(1.0))) {
        return None;
    }
    let is_single = values.iter().all(|&value| f64::from(value as f32) == value);
    DIGITS
        .into_iter()
        .find_map(step_of)
        .into_iter()
        .chain(is_single.then_some(largest * f64::from(f32::EPSILON)))
        .reduce(f64::max)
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

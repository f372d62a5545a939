//! When the front ends warn that a sum has cancelled, and in which words.

use wigner_core::Real;

/// The warning from "lost" on, if `lost` is more than half of the decimal digits that `T` has.
pub fn heavy_loss<T: Real>(lost: f64) -> Option<String> {
    let all = f64::from(T::PRECISION) * std::f64::consts::LOG10_2;
    (lost > all / 2.0)
        .then(|| format!("lost {lost:.0} of {all:.0} digits to cancellation; the default method loses none"))
}

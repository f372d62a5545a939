//! What each command does.

mod check;
mod coupling;
mod matrices;
mod plot;
mod values;

use anyhow::{Context, Result};
use wigner_big_d::internal::heavy_loss;
use wigner_big_d::{Real, parse_angle};

fn angle<T: Real>(name: &'static str, text: &str) -> Result<T> {
    parse_angle(text.trim()).context(name)
}

/// Says so if `digits` is more than half of those that `T` has, and returns whether it did.
fn warn_of_cancellation<T: Real>(digits: Option<f64>, place: &str) -> bool {
    let Some(loss) = digits.and_then(heavy_loss::<T>) else { return false };
    crate::tell(&format!("warning: {place}the sum {loss}"));
    true
}

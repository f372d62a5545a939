//! What each command does.

mod check;
mod matrices;
mod plot;
mod values;

use anyhow::{Context, Result};
use wigner_big_d::{Real, parse_angle};

fn angle<T: Real>(name: &'static str, text: &str) -> Result<T> {
    parse_angle(text.trim()).context(name)
}

/// Says so if `digits` is more than half of those that `T` has, and returns whether it did.
fn warn_of_cancellation<T: Real>(digits: Option<f64>, place: &str) -> bool {
    let all = f64::from(T::PRECISION) * std::f64::consts::LOG10_2;
    let lost = digits.filter(|&digits| digits > all / 2.0);
    if let Some(lost) = lost {
        crate::tell(&format!(
            "warning: {place}the sum lost {lost:.0} of {all:.0} digits to cancellation; the default method loses none"
        ));
    }
    lost.is_some()
}

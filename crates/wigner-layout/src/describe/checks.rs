//! The checks on the numbers of an array, which all of a layout's operations share. None looks at unused entries.

use wigner_core::internal::filled;
use wigner_core::{Real, Result, invalid};
use wigner_methods::internal::{first_overflow_risk, refuse_overflow_risk};

use super::layout::{Kind, Layout};

/// An imaginary part below this share of the largest coefficient counts as rounding, in
/// data that may have passed through f32.
pub(crate) const ROUNDING_SHARE: f64 = 1e-5;

/// What a check does about NaN and infinity.
#[derive(Clone, Copy, PartialEq)]
pub enum NotFinite {
    /// They are refused, like the finite numbers that could overflow.
    Refuse,
    /// They are passed on to the result.
    PassOn,
}

impl<T: Real> Layout<T> {
    /// The vectors of an array whose entries are `line` reals apart, each from its first real on.
    pub(crate) fn vectors<'a>(
        &self,
        reals: &'a [T],
        line: usize,
        parts: usize,
    ) -> impl Iterator<Item = &'a [T]> + use<'a, T> {
        let rows = reals.chunks_exact((self.length() * line).max(1));
        rows.flat_map(move |row| (0..line).step_by(parts).map(move |first| &row[first..]))
    }

    /// Refuses a real field whose a_l0 is not real. Its entries are `line` reals apart.
    pub(crate) fn require_real_fields(&self, reals: &[T], line: usize) -> Result<()> {
        if self.kind != Kind::Field {
            return Ok(());
        }
        let are_several = reals.len() > 2 * self.length();
        for (number, vector) in self.vectors(reals, line, 2).enumerate() {
            let entries = || vector.chunks(line).take(self.length());
            let zonal = || entries().take(self.blocks.len());
            if zonal().all(|value| value[1].is_zero()) {
                continue;
            }
            let largest = entries().map(|z| z[0].abs() + z[1].abs()).fold(T::zero(), |a, b| a.max(b));
            let allowed = largest * T::from_f64(ROUNDING_SHARE);
            if let Some((l, value)) = zonal().enumerate().find(|(_, value)| value[1].abs() > allowed) {
                let which = if are_several { format!(" of field {number}") } else { String::new() };
                return Err(invalid!(
                    "a_lm at l = {l}, m = 0{which} has the imaginary part {:?}: for a real field it must be 0",
                    value[1]
                ));
            }
        }
        Ok(())
    }

    /// Refuses the real that [`first_unusable`] finds.
    pub(crate) fn require_usable(
        &self,
        name: &'static str,
        reals: &[T],
        line: usize,
        not_finite: NotFinite,
    ) -> Result<()> {
        let found = first_unusable(self, reals, line, not_finite)?;
        found.map_or(Ok(()), |place| refuse_overflow_risk(name, &reals[place..=place]))
    }
}

/// [`first_overflow_risk`] among the entries that a layout uses, which are `line` reals apart.
pub fn first_unusable<T: Real>(
    layout: &Layout<T>,
    reals: &[T],
    line: usize,
    not_finite: NotFinite,
) -> Result<Option<usize>> {
    let Some(first) = first_overflow_risk(reals) else { return Ok(None) };
    let mut is_used = filled(layout.length(), true)?;
    layout.unused_entries().for_each(|entry| is_used[entry] = false);
    Ok((first..reals.len()).find(|&place| {
        first_overflow_risk(&reals[place..=place]).is_some()
            && (not_finite == NotFinite::Refuse || reals[place].is_finite())
            && is_used[place / line % is_used.len()]
    }))
}

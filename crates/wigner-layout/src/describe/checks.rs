//! The checks on the numbers of an array, which all of a layout's operations share. None looks at unused entries.

use wigner_core::internal::filled;
use wigner_core::{Error, Real, Result};
use wigner_methods::internal::{first_overflow_risk, refuse_overflow_risk};

use super::layout::{Kind, Layout};

/// An imaginary part below this share of the largest coefficient counts as rounding, in
/// data that may have passed through f32.
pub(crate) const ROUNDING_SHARE: f64 = 1e-5;

/// Whether the sums on a grid, which are larger than the values, might not be finite although the data are.
pub(crate) fn could_overflow<T: Real>(data: &[T]) -> bool {
    let is_too_large = |real: &[T]| real[0].is_finite() && first_overflow_risk(real).is_some();
    first_overflow_risk(data).is_some() && data.chunks(1).any(is_too_large)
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
            let largest =
                entries().map(|z| z[0].abs() + z[1].abs()).fold(T::zero(), |a, b| if b > a { b } else { a });
            let allowed = largest * T::from_f64(ROUNDING_SHARE);
            if let Some((l, value)) = zonal().enumerate().find(|(_, value)| value[1].abs() > allowed) {
                let which = if are_several { format!(" of field {number}") } else { String::new() };
                let reason = format!(
                    "a_lm at l = {l}, m = 0{which} has the imaginary part {:?}: for a real field it must be 0",
                    value[1]
                );
                return Err(Error::InvalidRequest { reason });
            }
        }
        Ok(())
    }

    /// Refuses finite data that the sums over rings could turn into NaN.
    pub(crate) fn refuse_overflow(&self, reals: &[T], line: usize) -> Result<()> {
        if could_overflow(reals) {
            self.require_usable("a coefficient", reals, line)?;
        }
        Ok(())
    }

    /// Refuses the real that [`Self::first_unusable`] finds.
    pub(crate) fn require_usable(&self, name: &'static str, reals: &[T], line: usize) -> Result<()> {
        if let Some(place) = self.first_unusable(reals, line)? {
            refuse_overflow_risk(name, &reals[place..=place])?;
        }
        Ok(())
    }

    /// The place of the first real of a used entry that is not finite, or so large that a sum of such might not be.
    #[doc(hidden)]
    pub fn first_unusable(&self, reals: &[T], line: usize) -> Result<Option<usize>> {
        if self.gaps.is_empty() || reals.is_empty() {
            return Ok(first_overflow_risk(reals));
        }
        let mut is_used = filled(self.length(), true)?;
        self.unused_entries().for_each(|entry| is_used[entry] = false);
        let lines = reals.chunks_exact(line).enumerate();
        let mut used = lines.filter(|(number, _)| is_used[number % is_used.len()]);
        Ok(used.find_map(|(number, reals)| Some(number * line + first_overflow_risk(reals)?)))
    }
}

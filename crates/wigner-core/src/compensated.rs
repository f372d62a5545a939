//! Long sums whose error does not grow with their length.

use crate::Real;

/// So many terms are added up plainly between two calls of [`carry`].
pub const TERMS_PER_CARRY: usize = 128;

/// Moves each of `recent` into its total, and leaves behind what the total has no digits for, as in Kahan's sum.
#[inline]
pub fn carry<T: Real>(recent: &mut [T], totals: &mut [T]) {
    for (recent, total) in recent.iter_mut().zip(totals) {
        let before = total.clone();
        *total += &*recent;
        *recent -= total.clone() - before;
    }
}

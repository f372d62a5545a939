//! What each of the textbook methods provides.

use wigner_core::{Real, Result};

use crate::indices::Indices;

/// A value, and the sum of the sizes of its terms if they cancel.
pub(crate) struct FormulaValue<T> {
    pub value: T,
    pub term_sizes: Option<T>,
}

impl<T: Real> FormulaValue<T> {
    pub fn plain(value: T) -> Self {
        Self { value, term_sizes: None }
    }

    pub fn sum(terms: impl Iterator<Item = T>) -> Self {
        let mut value = T::zero();
        let mut sizes = T::zero();
        for term in terms {
            sizes += term.abs();
            value += term;
        }
        Self { value, term_sizes: Some(sizes) }
    }
}

/// One method for one spin, giving the entry that has k >= m. `None` means that a term is out of range.
pub(super) trait Formula<T>: Send + Sync {
    type Angle;
    type Entry;

    fn angle(&self, theta: &T) -> Result<Self::Angle>;
    fn entry(&self, indices: Indices) -> Option<Self::Entry>;
    fn evaluate(&self, entry: &Self::Entry, angle: &Self::Angle) -> Option<FormulaValue<T>>;
}

//! Working memory whose lines suit the cache.

use wigner_core::internal::{CACHE_LINE, grow_aligned, padded_stride};
use wigner_core::{Real, Result};

/// Reals that start on a cache line.
pub(crate) struct Aligned<T> {
    all: Vec<T>,
    start: usize,
}

impl<T> Default for Aligned<T> {
    fn default() -> Self {
        Self { all: Vec::new(), start: 0 }
    }
}

impl<T: Real> Aligned<T> {
    pub fn make_room(&mut self, count: usize) -> Result<()> {
        self.start = grow_aligned(&mut self.all, count, T::zero)?;
        Ok(())
    }

    #[inline(always)]
    pub fn get(&self) -> &[T] {
        &self.all[self.start..]
    }

    #[inline(always)]
    pub fn get_mut(&mut self) -> &mut [T] {
        &mut self.all[self.start..]
    }
}

/// A distance between lines that holds `lanes`. An odd number of cache lines spreads them over the cache.
pub(crate) fn line_stride<T>(lanes: usize) -> usize {
    // No register has more lanes than this.
    let unit = CACHE_LINE / size_of::<T>().clamp(size_of::<f32>(), size_of::<f64>());
    padded_stride(lanes, unit)
}

//! The share of a matrix that one task writes.

use std::ops::Range;

use wigner_core::internal::TILE;

/// A run of rows with m <= 0, and their mirror images with m > 0.
pub struct Rows<'a, E> {
    pub(crate) dimension: usize,
    /// Starts on a multiple of [`TILE`].
    pub range: Range<usize>,
    pub(super) upper: &'a mut [E],
    lower: &'a mut [E],
}

impl<'a, E> Rows<'a, E> {
    /// All of a matrix.
    pub fn whole(dimension: usize, matrix: &'a mut [E]) -> Self {
        let half = dimension.div_ceil(2);
        let (upper, lower) = matrix.split_at_mut(half * dimension);
        Self { dimension, range: 0..half, upper, lower }
    }

    /// Cuts the rows into at most `parts` runs of about equal size.
    pub(crate) fn split(mut self, parts: usize) -> impl Iterator<Item = Rows<'a, E>> {
        let each = self.range.len().div_ceil(parts).next_multiple_of(TILE);
        std::iter::from_fn(move || {
            let count = each.min(self.range.len());
            let entries = count * self.dimension;
            let range = self.range.start..self.range.start + count;
            self.range.start += count;
            let upper = self.upper.split_off_mut(..entries)?;
            let lower = self.lower.split_off_mut(self.lower.len().saturating_sub(entries)..)?;
            (count > 0).then_some(Rows { dimension: self.dimension, range, upper, lower })
        })
    }

    /// The number of entries.
    pub fn size(&self) -> usize {
        self.upper.len() + self.lower.len()
    }

    /// The same rows of another matrix, held in `buffer`, which has [`Rows::size`] entries.
    pub fn alike<'b, F>(&self, buffer: &'b mut [F]) -> Rows<'b, F> {
        let (upper, lower) = buffer.split_at_mut(self.upper.len());
        Rows { dimension: self.dimension, range: self.range.clone(), upper, lower }
    }

    /// Each row with its number.
    pub fn numbered(&mut self) -> impl Iterator<Item = (usize, &mut [E])> {
        let mirrors = (0..self.dimension - self.range.start).rev();
        let upper = self.range.clone().zip(self.upper.chunks_exact_mut(self.dimension));
        upper.chain(mirrors.zip(self.lower.rchunks_exact_mut(self.dimension)))
    }

    /// Those of `rows` that have a mirror image, and those images.
    pub(super) fn mirror_images(&mut self, rows: Range<usize>) -> (&[E], &mut [E]) {
        let length = self.lower.len();
        let [start, end] =
            [rows.start, rows.end].map(|row| length.min((row - self.range.start) * self.dimension));
        (&self.upper[start..end], &mut self.lower[length - end..length - start])
    }

    /// Row `row`, and its mirror image unless that is the row itself.
    pub(crate) fn pair(&mut self, row: usize) -> (&mut [E], Option<&mut [E]>) {
        let offset = (row - self.range.start) * self.dimension;
        let mirror = self.lower.len().checked_sub(offset + self.dimension);
        let lower = mirror.map(|start| &mut self.lower[start..][..self.dimension]);
        (&mut self.upper[offset..][..self.dimension], lower)
    }
}

//! The dense product with the lanes along a row of the data.
#![allow(clippy::needless_range_loop, reason = "loops of a fixed length keep the arrays in registers")]

use num_traits::Zero;
use wigner_core::Real;
use wigner_core::internal::{Floats, Token};

use super::dense_matrix::{DenseMatrix, ROWS, Tile};

/// A result that is still finite after this factor came from input with the headroom that it needs.
const SCREEN: f64 = (1_u64 << 40) as f64;

pub(super) struct ByRows<F: Floats>(pub F::Token);

impl<F: Floats> ByRows<F> {
    /// Says whether it found all results finite and far from overflow.
    pub fn multiply(
        &self,
        matrix: &mut DenseMatrix<F::Real>,
        input: &[F::Real],
        out: &mut [F::Real],
    ) -> bool {
        let DenseMatrix { entries, start, tiles, width, spare, .. } = matrix;
        let (entries, group) = (&entries[*start..], ROWS * *width);
        let (whole, rest) = (input.len() - input.len() % group, input.len() % group);
        let mut clean = self.groups(tiles, entries, group, &input[..whole], &mut out[..whole]);
        if rest > 0 {
            let (padded, result) = spare[..2 * group].split_at_mut(group);
            padded.fill(Zero::zero());
            padded[..rest].copy_from_slice(&input[whole..]);
            clean &= self.groups(tiles, entries, group, padded, result);
            out[whole..].copy_from_slice(&result[..rest]);
        }
        clean
    }

    fn groups(
        &self,
        tiles: &[Tile],
        entries: &[F::Real],
        group: usize,
        input: &[F::Real],
        out: &mut [F::Real],
    ) -> bool {
        self.0.run(
            #[inline(always)]
            || {
                let mut clean = true;
                for (input, out) in input.chunks_exact(group).zip(out.chunks_exact_mut(group)) {
                    // Zero times NaN would reach other degrees and rows, so such rows are done again with care.
                    if !self.group_of_rows::<false>(tiles, entries, input, out) {
                        self.group_of_rows::<true>(tiles, entries, input, out);
                        clean = false;
                    }
                }
                clean
            },
        )
    }

    #[inline(always)]
    fn group_of_rows<const CAREFUL: bool>(
        &self,
        tiles: &[Tile],
        mut entries: &[F::Real],
        input: &[F::Real],
        out: &mut [F::Real],
    ) -> bool {
        let (token, width) = (self.0, input.len() / ROWS);
        let (zero, factor) = (F::splat(token, Zero::zero()), F::splat(token, Real::from_f64(SCREEN)));
        let mut screen = zero;
        for tile in tiles {
            let (length, own) = (tile.support.len(), entries);
            entries = &entries[length * F::LANES..];
            let mut rows = [&input[..length]; ROWS];
            for (index, row) in rows.iter_mut().enumerate() {
                *row = &input[index * width + tile.support.start..][..length];
            }
            let mut sums = [zero; ROWS];
            for (column, weights) in (0..length).zip(own.chunks_exact(F::LANES)) {
                let weights = F::read(token, weights);
                for row in 0..ROWS {
                    let x = F::splat(token, rows[row][column]);
                    sums[row] = if CAREFUL { x.where_non_zero(weights) } else { x }.fma(weights, sums[row]);
                }
            }
            for row in 0..ROWS {
                sums[row].write(&mut out[row * width + tile.first..]);
                screen = sums[row].fma(factor, screen);
            }
        }
        screen.all_finite()
    }
}

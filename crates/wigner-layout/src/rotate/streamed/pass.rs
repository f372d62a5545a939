//! One band of rows of [`super::half_product`], and adding the tiles of strips to its sums.
#![allow(clippy::needless_range_loop, reason = "loops of a fixed length keep the arrays in registers")]

use std::ops::Range;

use wigner_core::internal::{Backend, F64s, Pack};
use wigner_methods::internal::{Strip, Tables, Tile};
use wigner_rotation::internal::ComplexPack;

/// Values of d this many bits below the last place are dropped.
const NEGLIGIBLE_BITS: u32 = 10;

pub(super) type Vector<B> = ComplexPack<<B as Backend>::Work>;

/// log2 of the size below which values are negligible.
#[inline(always)]
pub(super) fn floor<B: Backend>() -> f64 {
    -f64::from(B::Work::PRECISION + NEGLIGIBLE_BITS)
}

/// A strip, and how far its recurrence has come. It starts at its first tile row that is not negligible.
pub(super) struct StripCursor<B: Backend> {
    pub strip: Strip<B, false>,
    /// The next tile row. A strip ends at its diagonal.
    pub tile_row: usize,
}

/// How much of a strip's tile lies in the wedge.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Coverage {
    Whole,
    Diagonal,
    Nothing,
}

impl Coverage {
    /// Adds row `lane` of a tile, `y`, to the sum of that row and to the strip's own.
    #[inline(always)]
    fn add<P: Pack>(self, lane: usize, y: &P, [x, weight]: [&P; 2], [row_sum, sum]: [&mut P; 2]) {
        let mut own = y.clone();
        let mut transposed = y.clone();
        if self == Self::Diagonal {
            let lanes = P::F64s::counting(y.approximate().token(), 0);
            let diagonal = lanes.constant(lane as f64);
            let zero = P::exact(lanes.constant(0.0));
            own = P::select(lanes.less(diagonal), &zero, y);
            transposed = P::select(diagonal.less(lanes), y, &zero);
        }
        if self != Self::Nothing {
            *row_sum = x.times_plus(&own, row_sum);
            *sum = weight.times_plus(&transposed, sum);
        }
    }

    /// The same for both parts of complex numbers.
    #[inline(always)]
    pub fn add_complex<P: Pack>(
        self,
        lane: usize,
        [of_re, of_im]: [&P; 2],
        [x, weight]: [&ComplexPack<P>; 2],
        [row_sum, sum]: [&mut ComplexPack<P>; 2],
    ) {
        self.add(lane, of_re, [&x.re, &weight.re], [&mut row_sum.re, &mut sum.re]);
        self.add(lane, of_im, [&x.im, &weight.im], [&mut row_sum.im, &mut sum.im]);
    }
}

/// Adds one row of two whole tiles, with one load and one store of the row's sum.
#[inline(always)]
fn add_two<P: Pack>(
    y: [&P; 2],
    x: &[ComplexPack<P>; 2],
    weight: &ComplexPack<P>,
    row_sum: &mut ComplexPack<P>,
    [first, second]: &mut [ComplexPack<P>; 2],
) {
    *row_sum = x[1].times_real_plus(y[1], &x[0].times_real_plus(y[0], row_sum));
    (*first, *second) = (weight.times_real_plus(y[0], first), weight.times_real_plus(y[1], second));
}

pub(super) struct Pass<'a, B: Backend> {
    pub tables: Tables<'a, B>,
    pub side: usize,
    pub band: Range<usize>,
    /// The number of vectors.
    pub count: usize,
    pub input: &'a [[Vector<B>; 2]],
    pub weights: &'a [[Vector<B>; 2]],
    pub sums: &'a mut [[Vector<B>; 2]],
    pub row_sums: &'a mut [Vector<B>],
}

impl<B: Backend> Pass<'_, B> {
    /// A copy that the compiler can keep in registers.
    #[inline(always)]
    pub fn reborrowed(&mut self) -> Pass<'_, B> {
        Pass { band: self.band.clone(), sums: self.sums, row_sums: self.row_sums, ..*self }
    }

    /// Applies one tile row of the strip `index` to every vector: one tile to the real parts, and one to the imaginary.
    #[inline(always)]
    pub fn add_tile(&mut self, index: usize, tile_row: usize, side: usize, [of_re, of_im]: [&Tile<B>; 2]) {
        let token = self.tables.0.token();
        let count = self.count;
        let rows = &mut self.row_sums[(tile_row - self.band.start) * count * B::LANES..][..count * B::LANES];
        let input = &self.input[index * count..][..count];
        let sums = &mut self.sums[index * count..][..count];
        let weights = &self.weights[tile_row * count..][..count];
        for (vector, rows) in (0..count).zip(rows.chunks_exact_mut(B::LANES)) {
            let x = input[vector][side].clone();
            let weights = &weights[vector][side];
            let mut sum = sums[vector][side].clone();
            // Two loops, so that each is compiled for its own coverage.
            if tile_row < index {
                for lane in 0..B::LANES {
                    let weight = weights.broadcast(token, lane);
                    Coverage::Whole.add_complex(
                        lane,
                        [&of_re[lane], &of_im[lane]],
                        [&x, &weight],
                        [&mut rows[lane], &mut sum],
                    );
                }
            } else {
                for lane in 0..B::LANES {
                    let weight = weights.broadcast(token, lane);
                    Coverage::Diagonal.add_complex(
                        lane,
                        [&of_re[lane], &of_im[lane]],
                        [&x, &weight],
                        [&mut rows[lane], &mut sum],
                    );
                }
            }
            sums[vector][side] = sum;
        }
    }

    /// Applies a whole tile row of the strips `index` and `index - 1` to every vector.
    #[inline(always)]
    pub fn add_two_tiles(&mut self, index: usize, tile_row: usize, [of_a, of_b]: [&Tile<B>; 2]) {
        let token = self.tables.0.token();
        let side = self.side;
        let count = self.count;
        let rows = &mut self.row_sums[(tile_row - self.band.start) * count * B::LANES..][..count * B::LANES];
        for (vector, rows) in rows.chunks_exact_mut(B::LANES).enumerate() {
            let [a, b] = [index * count + vector, (index - 1) * count + vector];
            let x = [self.input[a][side].clone(), self.input[b][side].clone()];
            let weights = &self.weights[tile_row * count + vector][side];
            let mut sums = [self.sums[a][side].clone(), self.sums[b][side].clone()];
            for lane in 0..B::LANES {
                add_two(
                    [&of_a[lane], &of_b[lane]],
                    &x,
                    &weights.broadcast(token, lane),
                    &mut rows[lane],
                    &mut sums,
                );
            }
            [self.sums[a][side], self.sums[b][side]] = sums;
        }
    }
}

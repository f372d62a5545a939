//! The inner loops for several real fields, where the strips of both sides make one product.
//!
//! The input on the left is `sign (-1)^c` times the conjugate of that on the right. So the values of
//! the two sides are added for the real parts and subtracted for the imaginary parts, and only the
//! input on the right is used.
#![allow(clippy::needless_range_loop, reason = "loops of a fixed length keep the arrays in registers")]

use wigner_core::internal::{Arithmetic, Backend, F64s, Pack, Token};
use wigner_core::with_simd;
use wigner_methods::internal::{Strip, Tile, Wedge};

use super::pass::{Pass, StripCursor, Vector};

const RIGHT: usize = 1;

/// The left strip, already multiplied by the signs, and the right one.
type Sides<B> = [Strip<B, false>; 2];

/// The next tile row, for the real and for the imaginary parts.
#[inline(always)]
fn folded_tiles<B: Backend>([left, right]: &mut Sides<B>, wedge: &Wedge<B>, tile_row: usize) -> [Tile<B>; 2] {
    Strip::plain_tiles(
        [left, right],
        wedge,
        tile_row,
        #[inline(always)]
        |_, [left, right]| [right.plus(left), right.minus(left)],
    )
}

impl<B: Backend> Pass<'_, B> {
    /// Advances two strips of each side to the first tile row where none is negligible. If none needs a separate exponent
    /// there, it goes on with both sides fused.
    #[inline(never)]
    pub fn fold_from_meeting(mut self, index: usize, mut sides: [&mut [StripCursor<B>; 2]; 2], sign: f64) {
        let meeting =
            sides.iter().flat_map(|pair| pair.iter()).map(|column| column.tile_row).max().unwrap_or(0);
        if meeting >= self.band.end.min(index) {
            return;
        }
        let end = std::mem::replace(&mut self.band.end, meeting);
        for (side, pair) in sides.iter_mut().enumerate() {
            self.side = side;
            self.descend_pair::<false>(index, *pair);
        }
        self.band.end = end;
        let [[a, b], [c, d]] = sides;
        if [&*a, &*b, &*c, &*d].iter().all(|column| column.strip.is_plain()) {
            self.descend_folded(index, [[a, c], [b, d]], sign);
        }
    }

    /// Takes the plain strips `index` and `index - 1` of both sides, which stand at the same tile row, through the band.
    #[inline(never)]
    fn descend_folded(&mut self, index: usize, mut columns: [[&mut StripCursor<B>; 2]; 2], sign: f64) {
        let wedge = self.tables.0;
        let token = self.tables.0.token();
        with_simd!(token, move || {
            let mut pass = self.reborrowed();
            let first = columns[0][0].tile_row;
            let whole = first..pass.band.end.min(index - 1);
            let signs = |index: usize| B::F64s::alternating(token, index * B::LANES) * sign;
            let mut inner = [columns[0][0].strip.signed(signs(index)), columns[0][1].strip.clone()];
            let mut outer = [columns[1][0].strip.signed(signs(index - 1)), columns[1][1].strip.clone()];
            for tile_row in whole.clone() {
                let [a, b] = &folded_tiles(&mut inner, wedge, tile_row);
                let [c, d] = &folded_tiles(&mut outer, wedge, tile_row);
                pass.add_part(index, tile_row, [a, c], |z| &z.re, |z| &mut z.re);
                pass.add_part(index, tile_row, [b, d], |z| &z.im, |z| &mut z.im);
            }
            for (offset, [left, right]) in columns.iter_mut().enumerate() {
                let index = index - offset;
                let mut strips = if offset == 0 { inner.clone() } else { outer.clone() };
                let end = pass.band.end.min(index + 1);
                for tile_row in whole.end..end {
                    let [re, im] = &folded_tiles(&mut strips, wedge, tile_row);
                    pass.add_tile(index, tile_row, RIGHT, [re, im]);
                }
                **left = StripCursor { strip: strips[0].signed(signs(index)), tile_row: end };
                **right = StripCursor { strip: strips[1].clone(), tile_row: end };
            }
        });
    }

    /// Applies a whole tile row of two strips to the real or the imaginary part of every vector.
    #[inline(always)]
    fn add_part(
        &mut self,
        index: usize,
        tile_row: usize,
        [inner, outer]: [&Tile<B>; 2],
        part: impl Fn(&Vector<B>) -> &B::Work,
        part_mut: impl Fn(&mut Vector<B>) -> &mut B::Work,
    ) {
        let token = self.tables.0.token();
        let count = self.count;
        let rows = &mut self.row_sums[(tile_row - self.band.start) * count * B::LANES..][..count * B::LANES];
        for (vector, rows) in rows.chunks_exact_mut(B::LANES).enumerate() {
            let [a, b] = [index * count + vector, (index - 1) * count + vector];
            let x = [part(&self.input[a][RIGHT]).clone(), part(&self.input[b][RIGHT]).clone()];
            let [mut first, mut second] =
                [part(&self.sums[a][RIGHT]).clone(), part(&self.sums[b][RIGHT]).clone()];
            let weights = part(&self.weights[tile_row * count + vector][RIGHT]);
            for lane in 0..B::LANES {
                let row = part_mut(&mut rows[lane]);
                let weight = weights.broadcast(token, lane);
                *row = x[1].times_plus(&outer[lane], &x[0].times_plus(&inner[lane], row));
                (first, second) =
                    (weight.times_plus(&inner[lane], &first), weight.times_plus(&outer[lane], &second));
            }
            *part_mut(&mut self.sums[a][RIGHT]) = first;
            *part_mut(&mut self.sums[b][RIGHT]) = second;
        }
    }
}

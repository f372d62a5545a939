//! Taking the strips of [`super::half_product`] through one band of rows.
//!
//! One strip is bound by the latency of its recurrence, so neighbours are interleaved in pairs. A pair is first brought
//! to the same tile row, then advances together as far as both reach, and then each strip ends on its own.

use wigner_core::internal::{Backend, Token, tile_of};
use wigner_core::with_simd;
use wigner_methods::internal::{Strip, Tile, Wedge};

use super::pass::{Coverage, Pass, StripCursor, floor};

/// The next tile row of two plain strips.
#[inline(always)]
fn tiles<B: Backend>(strips: [&mut Strip<B, false>; 2], wedge: &Wedge<B>, tile_row: usize) -> [Tile<B>; 2] {
    Strip::plain_tiles(
        strips,
        wedge,
        tile_row,
        #[inline(always)]
        |_, [a, b]| [a.clone(), b.clone()],
    )
}

impl<B: Backend> Pass<'_, B> {
    /// Takes the strips of both sides through the band. With a `field_sign`, [`super::fields`] joins the sides first.
    #[inline(always)]
    pub fn descend_all(&mut self, columns: &mut [Vec<StripCursor<B>>; 2], field_sign: Option<f64>) {
        let indices = (self.band.start..self.tables.0.tile_row_count()).rev().step_by(2);
        if const { B::LANES > 1 }
            && let Some(sign) = field_sign
        {
            let [lefts, rights] = columns.each_mut().map(|columns| columns.as_chunks_mut().0);
            for (index, (left, right)) in indices.clone().zip(lefts.iter_mut().zip(rights)) {
                self.reborrowed().fold_from_meeting(index, [left, right], sign);
            }
        }
        for (side, columns) in columns.iter_mut().enumerate() {
            self.side = side;
            for (index, pair) in indices.clone().zip(columns.chunks_mut(2)) {
                self.descend_pair::<true>(index, pair);
            }
        }
    }

    /// Takes the strips `index` and `index - 1` of one side through the band. Where they can, they go side by
    /// side, which halves the loads and stores for the rows.
    #[inline(always)]
    pub fn descend_pair<const MAY_BE_ALONE: bool>(&mut self, index: usize, pair: &mut [StripCursor<B>]) {
        if let [inner, outer] = pair
            && self.bring_into_step(index, inner, outer)
        {
            if MAY_BE_ALONE && self.count == 1 {
                self.descend_alone(index, [inner, outer]);
            } else {
                self.descend_side_by_side(index, [inner, outer]);
            }
        }
        for (offset, strip) in pair.iter_mut().enumerate() {
            self.descend_to_the_end(index - offset, strip);
        }
    }

    /// Advances whichever strip is behind, until both are at the same tile row and need no separate exponent. Returns
    /// whether any of the band is left.
    #[inline(always)]
    fn bring_into_step(
        &mut self,
        index: usize,
        inner: &mut StripCursor<B>,
        outer: &mut StripCursor<B>,
    ) -> bool {
        let end = self.band.end.min(index);
        while inner.tile_row.max(outer.tile_row) < end {
            if inner.tile_row == outer.tile_row && inner.strip.is_plain() && outer.strip.is_plain() {
                return true;
            }
            let (behind, index) = if inner.tile_row <= outer.tile_row {
                (&mut *inner, index)
            } else {
                (&mut *outer, index - 1)
            };
            self.descend(index, behind, behind.tile_row + 1);
        }
        false
    }

    /// A strip ends with the band, or at its diagonal.
    #[inline(always)]
    fn descend_to_the_end(&mut self, index: usize, strip: &mut StripCursor<B>) {
        let end = self.band.end.min(index + 1);
        if strip.tile_row < end {
            self.descend(index, strip, end);
        }
    }

    /// [`Pass::descend_side_by_side`] for a single vector. Its sums stay in registers, and each row of d is used as soon as
    /// it is computed.
    #[inline(always)]
    fn descend_alone(&mut self, index: usize, [inner, outer]: [&mut StripCursor<B>; 2]) {
        let wedge = self.tables.0;
        let side = self.side;
        let end = self.band.end.min(index + 1);
        let (mut a, mut b) = (inner.strip.clone(), outer.strip.clone());
        let x = [&self.input[index][side], &self.input[index - 1][side]];
        let (mut first, mut second) = (self.sums[index][side].clone(), self.sums[index - 1][side].clone());
        macro_rules! pass_tile_row {
            ($tile_row:expr, $inner:expr, $outer:expr) => {{
                let weights = &self.weights[$tile_row][side];
                let rows = &mut self.row_sums[($tile_row - self.band.start) * B::LANES..][..B::LANES];
                Strip::visit_plain(
                    [&mut a, &mut b],
                    wedge,
                    $tile_row,
                    #[inline(always)]
                    |lane, [a, b]| {
                        let weight = weights.broadcast(wedge.token(), lane);
                        let mut row = rows[lane].clone();
                        $inner.add_complex(lane, [a; 2], [x[0], &weight], [&mut row, &mut first]);
                        $outer.add_complex(lane, [b; 2], [x[1], &weight], [&mut row, &mut second]);
                        rows[lane] = row;
                    },
                );
            }};
        }
        for tile_row in inner.tile_row..end.min(index - 1) {
            pass_tile_row!(tile_row, Coverage::Whole, Coverage::Whole);
        }
        if end >= index {
            pass_tile_row!(index - 1, Coverage::Whole, Coverage::Diagonal);
        }
        if end > index {
            pass_tile_row!(index, Coverage::Diagonal, Coverage::Nothing);
        }
        (self.sums[index][side], self.sums[index - 1][side]) = (first, second);
        (*inner, *outer) = (StripCursor { strip: a, tile_row: end }, StripCursor { strip: b, tile_row: end });
    }

    /// Takes the plain strips `index` and `index - 1` of one side, which stand at the same tile row, through the band.
    #[inline(never)]
    fn descend_side_by_side(&mut self, index: usize, [inner, outer]: [&mut StripCursor<B>; 2]) {
        let wedge = self.tables.0;
        let token = self.tables.0.token();
        let side = self.side;
        let end = self.band.end.min(index + 1);
        with_simd!(token, move || {
            let mut pass = self.reborrowed();
            let mut a = inner.strip.clone();
            let mut b = outer.strip.clone();
            let mut tile_row = inner.tile_row;
            while tile_row < end.min(index - 1) {
                let [of_a, of_b] = &tiles([&mut a, &mut b], wedge, tile_row);
                pass.add_two_tiles(index, tile_row, [of_a, of_b]);
                tile_row += 1;
            }
            while tile_row < end {
                let [of_a, of_b] = &tiles([&mut a, &mut b], wedge, tile_row);
                pass.add_tile(index, tile_row, side, [of_a; 2]);
                if tile_row < index {
                    pass.add_tile(index - 1, tile_row, side, [of_b; 2]);
                }
                tile_row += 1;
            }
            (*inner, *outer) = (StripCursor { strip: a, tile_row }, StripCursor { strip: b, tile_row });
        });
    }

    /// Takes one strip on to the tile row `end`.
    fn descend(&mut self, index: usize, saved: &mut StripCursor<B>, end: usize) {
        let wedge = self.tables.0;
        let token = self.tables.0.token();
        with_simd!(token, move || {
            let mut pass = self.reborrowed();
            let mut strip = saved.strip.clone();
            for tile_row in saved.tile_row..end {
                if strip.skip(wedge, tile_row, floor::<B>()) {
                    continue;
                }
                let mut tile: Tile<B> = tile_of(wedge.row_scales(tile_row));
                strip.visit(
                    pass.tables,
                    tile_row,
                    #[inline(always)]
                    |lane, y| tile[lane] = y.clone(),
                );
                pass.add_tile(index, tile_row, pass.side, [&tile; 2]);
            }
            *saved = StripCursor { strip, tile_row: end };
        });
    }
}

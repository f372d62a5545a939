//! Filling a stored matrix: the order in which the strips are run.
//!
//! Their tiles fill the upper half. The lower half, `d[n-1-t][n-1-c] = (-1)^(t-c) d[t][c]` with
//! n = 2j + 1, is copied from it in one sequential run, which memory takes much faster than more
//! scattered stores.

use std::ops::Range;

use wigner_core::internal::{Arithmetic, Backend, Pack, Token, reserve};
use wigner_core::{Result, Spin, with_simd};

use super::Wedge;
use super::factorials::Factorials;
use super::rows::Rows;
use super::side::Side;
use super::strip::{Strip, Tile};
use super::tiles::{Epilogue, Placement, TileTarget};

/// Above this size a matrix no longer stays in cache. It then pays to run the recurrence twice,
/// so that each tile row is finished before the next is touched.
const STREAMING_BYTES: usize = 12 << 20;

type BothSides<B> = [Strip<B, true>; 2];

/// The working memory for stored matrices.
pub struct MatrixFill<B: Backend> {
    pub wedge: Wedge<B>,
    /// Where every strip stands, between tile rows.
    strips: Vec<Option<BothSides<B>>>,
}

impl<B: Backend> MatrixFill<B> {
    pub fn new(factorials: &Factorials<B>) -> Result<Self> {
        Ok(Self { wedge: Wedge::new(factorials)?, strips: Vec::new() })
    }

    /// Writes `rows` of the matrix of spin `j`, at the wedge's angle.
    pub fn fill<
        Caller: Backend<Core = B, Token = B::Token, F64s = B::F64s, Work = B::Work>,
        P: Epilogue<Caller>,
    >(
        &mut self,
        factorials: &Factorials<B>,
        j: Spin,
        epilogue: &P,
        rows: Rows<P::Entry>,
    ) -> Result<()> {
        self.wedge.set_spin(factorials, j);
        let count = self.wedge.tile_row_count();
        let owned = rows.range.start / B::LANES..rows.range.end.div_ceil(B::LANES);
        let mut output = Output::<Caller, P> { tables: (&self.wedge, factorials), epilogue, rows };
        let cached = j.dimension().pow(2) * size_of::<P::Entry>() <= STREAMING_BYTES;
        if cached || B::LANES == 1 {
            for index in owned.start..count {
                let placement = Placement { direct_from: owned.start, transposed: owned.contains(&index) };
                output.descend(&mut None, index, 0..owned.end.min(index + 1), placement);
            }
            output.mirror(owned);
            return Ok(());
        }

        reserve(&mut self.strips, count)?;
        for index in owned.start + 1..count {
            let mut strips = None;
            output.descend(
                &mut strips,
                index,
                0..owned.start,
                Placement { direct_from: index, transposed: false },
            );
            self.strips.push(strips);
        }
        for tile_row in owned.clone() {
            let placement = Placement { direct_from: tile_row, transposed: true };
            output.descend(&mut None, tile_row, 0..tile_row + 1, placement);
            for (index, strips) in (tile_row + 1..).zip(&mut self.strips[tile_row - owned.start..]) {
                output.descend(
                    strips,
                    index,
                    tile_row..tile_row + 1,
                    Placement { transposed: false, ..placement },
                );
            }
            output.mirror(tile_row..tile_row + 1);
        }
        Ok(())
    }
}

struct Output<'a, 'rows, B: Backend, P: Epilogue<B>> {
    tables: (&'a Wedge<B::Core>, &'a Factorials<B::Core>),
    epilogue: &'a P,
    rows: Rows<'rows, P::Entry>,
}

impl<B: Backend, P: Epilogue<B>> Output<'_, '_, B, P> {
    /// Takes both strips number `index` through `tile_rows`, from the top if they have not started.
    fn descend(
        &mut self,
        strips: &mut Option<BothSides<B::Core>>,
        index: usize,
        tile_rows: Range<usize>,
        placement: Placement,
    ) {
        // Only the strips in the middle may be narrower than a register, so the others take a loop without that check.
        if const { B::LANES == 1 } || const { P::IS_CHEAP } && (index + 1) * B::LANES <= self.tables.0.half()
        {
            self.descend_both::<true>(strips, index, tile_rows, placement);
        } else {
            self.descend_both::<false>(strips, index, tile_rows, placement);
        }
    }

    fn descend_both<const FULL: bool>(
        &mut self,
        saved: &mut Option<BothSides<B::Core>>,
        index: usize,
        tile_rows: Range<usize>,
        placement: Placement,
    ) {
        let tables @ (wedge, _) = self.tables;
        with_simd!(wedge.token, || {
            let dimension = self.rows.dimension;
            let first_row = self.rows.range.start;
            let width = match (FULL, P::IS_CHEAP) {
                (true, _) => B::LANES,
                (false, true) => wedge.half() % B::LANES,
                (false, false) => B::LANES.min(wedge.half() - index * B::LANES),
            };
            let mut target = TileTarget {
                epilogue: self.epilogue,
                dimension,
                first_row,
                entries: self.rows.upper,
                index,
                width,
                placement,
            };
            let mut strips = match saved {
                Some([left, right]) => [left.clone(), right.clone()],
                None => [Strip::start(tables, Side::Left, index), Strip::start(tables, Side::Right, index)],
            };
            let mut tile_row = tile_rows.start;
            while tile_row < tile_rows.end {
                let plain = strips[0].try_plain(wedge) & strips[1].try_plain(wedge);
                // Most tiles take this loop, which keeps no registers for the other cases.
                while const { FULL && P::IS_CHEAP } && plain && tile_row < tile_rows.end.min(index) {
                    target.place_both::<B, true>(tile_row, &plain_tiles(&mut strips, wedge, tile_row));
                    tile_row += 1;
                }
                if tile_row < tile_rows.end {
                    let tiles = if plain {
                        plain_tiles(&mut strips, wedge, tile_row)
                    } else {
                        [strips[0].next_tile(tables, tile_row), strips[1].next_tile(tables, tile_row)]
                    };
                    target.place_both::<B, false>(tile_row, &tiles);
                    tile_row += 1;
                }
            }
            if tile_row <= index {
                *saved = Some(strips);
            }
        });
    }

    /// Copies `tile_rows` of rows to the lower half, from the top of it down.
    fn mirror(&mut self, tile_rows: Range<usize>) {
        let rows = tile_rows.start * B::LANES..self.rows.range.end.min(tile_rows.end * B::LANES);
        let dimension = self.rows.dimension;
        // With an odd side the signs alternate across the ends of rows too, so all make one run.
        let run = if dimension % 2 == 1 { rows.len() * dimension } else { dimension };
        let (upper, lower) = self.rows.mirror_images(rows.clone());
        let token = self.tables.0.token;
        with_simd!(token, || {
            for (index, (source, target)) in upper.chunks(run).zip(lower.rchunks_mut(run)).enumerate().rev() {
                let last_is_odd = (rows.start + index + source.len()) % 2 == 0;
                P::mirror(token, source, target, last_is_odd);
            }
        });
    }
}

/// The next tile row of two plain strips.
#[inline(always)]
fn plain_tiles<B: Backend>(strips: &mut BothSides<B>, wedge: &Wedge<B>, tile_row: usize) -> [Tile<B>; 2] {
    let scales = wedge.row_scales(tile_row);
    Strip::plain_tiles(
        strips.each_mut(),
        wedge,
        tile_row,
        #[inline(always)]
        |row, [left, right]| {
            let scale = scales.broadcast(wedge.token, row);
            [left.times(&scale), right.times(&scale)]
        },
    )
}

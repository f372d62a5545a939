//! Filling a stored matrix: the order in which the strips are run.
//!
//! Their tiles fill the upper half. The lower half, `d[n-1-t][n-1-c] = (-1)^(t-c) d[t][c]` with
//! n = 2j + 1, is copied from it in one sequential run, which memory takes much faster than more
//! scattered stores.

use std::ops::Range;

use wigner_core::internal::{Backend, Pack, Token, reserve, tile_of};
use wigner_core::{Result, Spin};

use super::Wedge;
use super::factorials::Factorials;
use super::rows::Rows;
use super::strip::{Side, Strip};
use super::tiles::{Painter, Places, Target, Tile};

/// Above this size a matrix no longer stays in cache. It then pays to run the recurrence twice,
/// so that each block of rows is finished before the next is touched.
const STREAMING_BYTES: usize = 12 << 20;

const CACHE_LINE: usize = 64;

type BothSides<B> = [Strip<B, true>; 2];

/// The working memory for stored matrices.
pub struct Sweep<B: Backend> {
    pub wedge: Wedge<B>,
    /// Where every strip stands, between blocks of rows.
    strips: Vec<BothSides<B>>,
}

impl<B: Backend> Sweep<B> {
    pub fn new(factorials: &Factorials<B>) -> Result<Self> {
        Ok(Self { wedge: Wedge::new(factorials)?, strips: Vec::new() })
    }

    /// Writes `rows` of the matrix of spin `j`, at the wedge's angle.
    pub fn fill<P: Painter<B>>(
        &mut self,
        factorials: &Factorials<B>,
        j: Spin,
        painter: &P,
        rows: Rows<P::Entry>,
    ) -> Result<()> {
        self.wedge.set_spin(factorials, j);
        let count = self.wedge.block_count();
        let owned = rows.range.start / B::LANES..rows.range.end.div_ceil(B::LANES);
        let mut canvas = Canvas { tables: (&self.wedge, factorials), painter, rows };
        let cached = j.dimension().pow(2) * size_of::<P::Entry>() <= STREAMING_BYTES;
        if cached || B::LANES == 1 {
            for index in owned.start..count {
                let places = Places { direct_from: owned.start, transposed: owned.contains(&index) };
                canvas.descend(&mut canvas.start(index), index, 0..owned.end.min(index + 1), places);
            }
            canvas.mirror(owned);
            return Ok(());
        }

        reserve(&mut self.strips, count)?;
        for index in owned.start + 1..count {
            let mut strips = canvas.start(index);
            canvas.descend(
                &mut strips,
                index,
                0..owned.start,
                Places { direct_from: index, transposed: false },
            );
            self.strips.push(strips);
        }
        for block in owned.clone() {
            let places = Places { direct_from: block, transposed: true };
            canvas.descend(&mut canvas.start(block), block, 0..block + 1, places);
            for (index, strips) in (block + 1..).zip(&mut self.strips[block - owned.start..]) {
                canvas.descend(strips, index, block..block + 1, Places { transposed: false, ..places });
            }
            canvas.mirror(block..block + 1);
        }
        Ok(())
    }
}

struct Canvas<'a, 'rows, B: Backend, P: Painter<B>> {
    tables: (&'a Wedge<B>, &'a Factorials<B>),
    painter: &'a P,
    rows: Rows<'rows, P::Entry>,
}

impl<B: Backend, P: Painter<B>> Canvas<'_, '_, B, P> {
    fn start(&self, index: usize) -> BothSides<B> {
        self.tables.0.token.run(
            #[inline(always)]
            || [Strip::start(self.tables, Side::Left, index), Strip::start(self.tables, Side::Right, index)],
        )
    }

    /// Takes both strips number `index` through `blocks`.
    fn descend(&mut self, strips: &mut BothSides<B>, index: usize, blocks: Range<usize>, places: Places) {
        // The strips in the middle may be narrower than a vector. The others' loop is spared that.
        if (index + 1) * B::LANES <= self.tables.0.half() {
            self.descend_both::<true>(strips, index, blocks, places);
        } else {
            self.descend_both::<false>(strips, index, blocks, places);
        }
    }

    fn descend_both<const FULL: bool>(
        &mut self,
        saved: &mut BothSides<B>,
        index: usize,
        blocks: Range<usize>,
        places: Places,
    ) {
        let tables @ (wedge, _) = self.tables;
        wedge.token.run(
            #[inline(always)]
            || {
                let (dimension, first_row) = (self.rows.dimension, self.rows.range.start);
                let width = if FULL { B::LANES } else { wedge.half() % B::LANES };
                let mut target = Target {
                    painter: self.painter,
                    dimension,
                    first_row,
                    entries: self.rows.upper,
                    index,
                    width,
                    places,
                };
                let mut strips = [saved[0].clone(), saved[1].clone()];
                for block in blocks {
                    let (scales, zero) = (wedge.row_scales(block), B::Work::number(wedge.token, 0.0));
                    let (mut left, mut right) = (tile_of(&zero), tile_of(&zero));
                    if strips[0].is_plain() && strips[1].is_plain() {
                        Strip::visit_plain(
                            strips.each_mut(),
                            wedge,
                            block,
                            #[inline(always)]
                            |lane, [a, b]| {
                                let scale = scales.broadcast(wedge.token, lane);
                                (left[lane], right[lane]) = (a.times(&scale), b.times(&scale));
                            },
                        );
                    } else {
                        next_tile(&mut strips[0], tables, block, &mut left);
                        next_tile(&mut strips[1], tables, block, &mut right);
                    }
                    target.place::<B>(Side::Left, block, &left);
                    target.place::<B>(Side::Right, block, &right);
                }
                *saved = strips;
            },
        );
    }

    /// Copies `blocks` of rows to the lower half, from the top of it down.
    fn mirror(&mut self, blocks: Range<usize>) {
        let rows = blocks.start * B::LANES..self.rows.range.end.min(blocks.end * B::LANES);
        let dimension = self.rows.dimension;
        // With an odd side the signs alternate across the ends of rows too, so all make one run.
        let run = if dimension % 2 == 1 { rows.len() * dimension } else { dimension };
        let (upper, lower) = self.rows.mirror_images(rows.clone());
        self.tables.0.token.run(
            #[inline(always)]
            || {
                for (index, (source, target)) in
                    upper.chunks(run).zip(lower.rchunks_mut(run)).enumerate().rev()
                {
                    let last_is_odd = (rows.start + index + source.len()) % 2 == 0;
                    // Stores that straddle cache lines take half as long again.
                    let head = target.as_ptr().addr().wrapping_neg() % CACHE_LINE / size_of::<P::Entry>();
                    let head = head.min(target.len());
                    let (rest, last) = source.split_at(source.len() - head);
                    Self::mirror_run(last, &mut target[..head], last_is_odd);
                    Self::mirror_run(rest, &mut target[head..], last_is_odd != (head % 2 == 1));
                }
            },
        );
    }

    #[inline(always)]
    fn mirror_run(source: &[P::Entry], target: &mut [P::Entry], last_is_odd: bool) {
        let (odd_one, sources) = source.as_rchunks::<2>();
        let (targets, rest) = target.as_chunks_mut::<2>();
        for (target, [first, second]) in targets.iter_mut().zip(sources.iter().rev()) {
            *target = [P::mirrored(second, last_is_odd), P::mirrored(first, !last_is_odd)];
        }
        if let ([source], [target]) = (odd_one, rest) {
            *target = P::mirrored(source, last_is_odd);
        }
    }
}

/// Fills `tile`, which is zero, with the next block of `strip`.
#[inline(always)]
fn next_tile<B: Backend>(
    strip: &mut Strip<B, true>,
    tables: (&Wedge<B>, &Factorials<B>),
    block: usize,
    tile: &mut Tile<B>,
) {
    if !strip.skip(tables.0, block, B::Work::UNDERFLOW) {
        let scales = tables.0.row_scales(block);
        strip.visit(
            tables,
            block,
            #[inline(always)]
            |lane, y| tile[lane] = y.times(&scales.broadcast(tables.0.token, lane)),
        );
    }
}

//! Writing the wedge to all its places in a stored matrix, one square tile at a time.
//!
//! With n = 2j + 1, the tile at rows t and columns c of a left strip, L, or a right one, R, gives
//!
//! ```text
//! d[t][c] = L      d[t][n-1-c] = R      d[c][t] = (-1)^(c-t) L      d[c][n-1-t] = R
//! ```
//!
//! That fills the upper half. The lower half, d[n-1-t][n-1-c] = (-1)^(t-c) d[t][c], is then copied
//! from it in one sequential run, which memory takes much faster than more scattered stores.

use std::ops::Range;

use num_traits::Zero;
use wigner_core::internal::{Backend, Pack, TILE, Token, Words, reserve, tile_from, tile_of};
use wigner_core::{Result, Spin};

use super::Wedge;
use super::factorials::Factorials;
use super::rows::Rows;
use super::strip::{Side, Strip};

/// Above this size a matrix no longer stays in cache. It then pays to run the recurrence twice,
/// so that each block of rows is finished before the next is touched.
const STREAMING_BYTES: usize = 12 << 20;

const CACHE_LINE: usize = 64;

/// Turns vectors of d into the entries of a matrix.
pub trait Painter<B: Backend> {
    type Entry: Clone + Zero;
    /// What the rows of one tile share.
    type Factors;

    /// For the tile whose first row is `top`, and whose columns start `column` in from `side`.
    fn factors(&self, top: usize, column: usize, side: Side) -> Self::Factors;
    /// Writes one row of the tile to the start of `target`. The lanes of `d` ascend in k.
    fn write(factors: &Self::Factors, row: usize, d: &B::Work, target: &mut [Self::Entry]);
    /// The entry at (-m, -k), where m - k is `odd` or even.
    fn mirrored(entry: &Self::Entry, odd: bool) -> Self::Entry;
}

type Pair<B> = [Strip<B, true>; 2];

/// The working memory for stored matrices.
pub struct Sweep<B: Backend> {
    pub wedge: Wedge<B>,
    /// Where every strip stands, between blocks of rows.
    strips: Vec<Pair<B>>,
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

/// Where the tiles of a strip are written.
#[derive(Clone, Copy)]
struct Places {
    /// In their own place, from this block of rows on.
    direct_from: usize,
    transposed: bool,
}

type Tile<B> = [<B as Backend>::Work; TILE];

struct Canvas<'a, 'rows, B: Backend, P: Painter<B>> {
    tables: (&'a Wedge<B>, &'a Factorials<B>),
    painter: &'a P,
    rows: Rows<'rows, P::Entry>,
}

impl<B: Backend, P: Painter<B>> Canvas<'_, '_, B, P> {
    fn start(&self, index: usize) -> Pair<B> {
        self.tables.0.token.run(
            #[inline(always)]
            || [Strip::start(self.tables, Side::Left, index), Strip::start(self.tables, Side::Right, index)],
        )
    }

    /// Takes both strips number `index` through `blocks`.
    fn descend(&mut self, strips: &mut Pair<B>, index: usize, blocks: Range<usize>, places: Places) {
        // The strips in the middle may be narrower than a vector. The others' loop is spared that.
        if (index + 1) * B::LANES <= self.tables.0.half() {
            self.descend_both::<true>(strips, index, blocks, places);
        } else {
            self.descend_both::<false>(strips, index, blocks, places);
        }
    }

    fn descend_both<const FULL: bool>(
        &mut self,
        saved: &mut Pair<B>,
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

/// Where the strips number `index` write, held apart from the canvas so that it stays in registers.
struct Target<'a, P, E> {
    painter: &'a P,
    dimension: usize,
    first_row: usize,
    entries: &'a mut [E],
    index: usize,
    width: usize,
    places: Places,
}

impl<P, E: Clone + Zero> Target<'_, P, E> {
    /// Writes a strip's tile in its places.
    #[inline(always)]
    fn place<B: Backend>(&mut self, side: Side, block: usize, tile: &Tile<B>)
    where
        P: Painter<B, Entry = E>,
    {
        let (token, own, other) =
            (tile[0].approximate().token(), (self.index, self.width), (block, B::LANES));
        // In memory the right strip's columns run backwards, in both places.
        let (mut direct, mut transposed, mut lanes) =
            (tile_from(tile), tile_from(tile), B::Words::counting(token, 0));
        if side == Side::Right {
            lanes = lanes.reverse();
            for row in 0..B::LANES {
                (direct[row], transposed[row]) = (tile[row].reversed(), tile[B::LANES - 1 - row].clone());
            }
        }
        if block < self.index && block >= self.places.direct_from {
            self.put::<B>(side, other, own, &direct);
        }
        if !self.places.transposed {
            return;
        }
        Pack::transpose(&mut transposed);
        if side == Side::Left {
            let mut signs = B::Words::alternating(token, (block + self.index) * B::LANES);
            for row in &mut transposed[..B::LANES] {
                *row = row.times_exact_power(signs);
                signs = -signs;
            }
        }
        if block < self.index {
            return self.put::<B>(side, own, other, &transposed);
        }
        // On the diagonal, the wedge is the upper half of the tile.
        for row in 0..B::LANES {
            transposed[row] =
                Pack::select(lanes.less(lanes.constant(row as f64)), &transposed[row], &direct[row]);
        }
        self.put::<B>(side, own, own, &transposed);
    }

    /// Writes `height` rows and `width` columns of a tile, at the given blocks.
    #[inline(always)]
    fn put<B: Backend>(
        &mut self,
        side: Side,
        (row_block, height): (usize, usize),
        (column_block, width): (usize, usize),
        tile: &Tile<B>,
    ) where
        P: Painter<B, Entry = E>,
    {
        let (top, column, left) = (row_block * B::LANES, column_block * B::LANES, side == Side::Left);
        // Known to be small, it lets the compiler drop the bounds check on each row.
        let stride = self.dimension as u32 as usize;
        let corner = (top - self.first_row) * stride + if left { column } else { stride - column - width };
        let region = &mut self.entries[corner..][..(height - 1) * stride + width];
        let factors = self.painter.factors(top, column, side);
        if width == B::LANES {
            for (row, d) in tile[..B::LANES].iter().enumerate() {
                if row < height {
                    P::write(&factors, row, d, &mut region[row * stride..]);
                }
            }
            return;
        }
        let mut spare: [E; TILE * TILE] = std::array::from_fn(|_| E::zero());
        for (row, d) in tile[..B::LANES].iter().enumerate() {
            P::write(&factors, row, d, &mut spare[row * TILE..]);
        }
        let source = &spare[if left { 0 } else { B::LANES - width }..];
        match width {
            1 => copy_rows::<E, 1>(source, region, (height, width, stride)),
            2..4 => copy_rows::<E, 2>(source, region, (height, width, stride)),
            _ => copy_rows::<E, 4>(source, region, (height, width, stride)),
        }
    }
}

/// Copies narrow rows of a tile, each as two runs of fixed length, which beats a loop or a call.
#[inline(always)]
fn copy_rows<E: Clone, const RUN: usize>(
    source: &[E],
    target: &mut [E],
    (height, width, stride): (usize, usize, usize),
) {
    for row in 0..height {
        let (source, target) = (&source[row * TILE..][..width], &mut target[row * stride..][..width]);
        target[..RUN].clone_from_slice(&source[..RUN]);
        target[width - RUN..].clone_from_slice(&source[width - RUN..]);
    }
}

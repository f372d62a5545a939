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
    fn descend(&mut self, [left, right]: &mut Pair<B>, index: usize, blocks: Range<usize>, places: Places) {
        self.tables.0.token.run(
            #[inline(always)]
            || {
                self.descend_side(left, Side::Left, index, blocks.clone(), places);
                self.descend_side(right, Side::Right, index, blocks, places);
            },
        );
    }

    #[inline(always)]
    fn descend_side(
        &mut self,
        saved: &mut Strip<B, true>,
        side: Side,
        index: usize,
        blocks: Range<usize>,
        places: Places,
    ) {
        let (tables @ (wedge, _), mut strip) = (self.tables, saved.clone());
        let (dimension, first_row) = (self.rows.dimension, self.rows.range.start);
        let mut target =
            Target { painter: self.painter, side, dimension, first_row, entries: self.rows.upper };
        let lanes = B::Words::counting(wedge.token, 0);
        for block in blocks {
            let mut tile: Tile<B> = tile_of(&Pack::number(wedge.token, 0.0));
            if !strip.skip(wedge, block, B::Work::UNDERFLOW) {
                let scales = wedge.row_scales(block);
                strip.visit(
                    tables,
                    block,
                    #[inline(always)]
                    |lane, y| tile[lane] = y.times(&scales.broadcast(wedge.token, lane)),
                );
            }
            if block < index && block >= places.direct_from {
                target.put::<B>(block, index, &tile);
            }
            if !places.transposed {
                continue;
            }
            let mut transposed = tile_from(&tile);
            Pack::transpose(&mut transposed);
            if side == Side::Left {
                let mut signs = B::Words::alternating(wedge.token, (block + index) * B::LANES);
                for row in &mut transposed[..B::LANES] {
                    *row = row.times_exact_power(signs);
                    signs = -signs;
                }
            }
            if block == index {
                // On the diagonal, the wedge is the upper half of the tile.
                for row in 0..B::LANES {
                    let outside = lanes.less(lanes.constant(row as f64));
                    transposed[row] = Pack::select(outside, &transposed[row], &tile[row]);
                }
            }
            target.put::<B>(index, block, &transposed);
        }
        *saved = strip;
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
                    Self::mirror_run(source, target, last_is_odd);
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

/// One side of the upper rows, held apart from the canvas so that it stays in registers.
struct Target<'a, P, E> {
    painter: &'a P,
    side: Side,
    dimension: usize,
    first_row: usize,
    entries: &'a mut [E],
}

impl<P, E: Clone + Zero> Target<'_, P, E> {
    #[inline(always)]
    fn put<B: Backend>(&mut self, row_block: usize, column_block: usize, tile: &Tile<B>)
    where
        P: Painter<B, Entry = E>,
    {
        let (top, column, half) = (row_block * B::LANES, column_block * B::LANES, self.dimension.div_ceil(2));
        let (height, width) = (half - top, B::LANES.min(half - column));
        let factors = self.painter.factors(top, column, self.side);
        let corner = (top - self.first_row) * self.dimension
            + if self.side == Side::Left { column } else { self.dimension - column - width };
        let mut rows = tile_from(tile);
        if self.side == Side::Right {
            for row in &mut rows[..B::LANES] {
                *row = row.reversed();
            }
        }
        if width == B::LANES {
            for (row, d) in rows[..B::LANES].iter().enumerate() {
                if row < height {
                    P::write(&factors, row, d, &mut self.entries[corner + row * self.dimension..]);
                }
            }
            return;
        }
        // The tile in the middle is narrower than a vector.
        let mut spare: [[E; TILE]; TILE] = std::array::from_fn(|_| std::array::from_fn(|_| E::zero()));
        for (row, d) in rows[..B::LANES].iter().enumerate() {
            P::write(&factors, row, d, &mut spare[row]);
        }
        let unused = if self.side == Side::Left { 0 } else { B::LANES - width };
        for lane in 0..width {
            for (row, spare) in spare[..B::LANES].iter().enumerate() {
                if row < height {
                    self.entries[corner + row * self.dimension + lane].clone_from(&spare[unused + lane]);
                }
            }
        }
    }
}

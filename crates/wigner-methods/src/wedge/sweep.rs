//! Writing the wedge to all its places in a stored matrix, one square tile at a time.
//!
//! With n = 2j + 1, the tile at rows t and columns c of the left strip, L, and of the right, R, gives
//!
//! ```text
//! d[t][c] = L      d[t][n-1-c] = R      d[c][t] = (-1)^(c-t) L      d[c][n-1-t] = R
//! ```
//!
//! and each row also gives its mirror image, d[n-1-t][n-1-c] = (-1)^(t-c) d[t][c].

use std::ops::Range;

use wigner_core::internal::{Backend, Pack, TILE, Token, Words};
use wigner_core::{Error, Result, Spin};

use super::Wedge;
use super::factorials::Factorials;
use super::rows::Rows;
use super::strip::{Side, Strip};

/// Above this size a matrix no longer stays in cache, and it pays to run the recurrence twice so
/// that every store goes along a row.
const STREAMING_BYTES: usize = 1 << 20;

/// Turns vectors of d into the entries of a matrix.
pub trait Painter<B: Backend> {
    type Entry;
    /// A vector of entries.
    type Entries;

    /// The entries of `row` in the columns from `column` on, counted from the left and the right.
    fn paint(&self, row: usize, column: usize, d: [&B::Work; 2]) -> [Self::Entries; 2];
    /// The entries at (-m, -k), given (-1)^(m-k).
    fn mirrored(entries: &Self::Entries, signs: B::Words) -> Self::Entries;
    fn reversed(entries: &Self::Entries) -> Self::Entries;
    fn write(entries: &Self::Entries, target: &mut [Self::Entry]);
    fn extract(entries: &Self::Entries, lane: usize) -> Self::Entry;
}

/// The working memory for stored matrices.
pub struct Sweep<B: Backend> {
    pub wedge: Wedge<B>,
    /// Where every pair of strips stands, between blocks of rows.
    strips: Vec<[Strip<B>; 2]>,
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
        let streaming = B::LANES > 1 && j.dimension().pow(2) * size_of::<P::Entry>() > STREAMING_BYTES;
        let mut canvas = Canvas { tables: (&self.wedge, factorials), painter, rows };
        if !streaming {
            for index in owned.start..count {
                let mut strips = canvas.start(index);
                let transposed = owned.contains(&index);
                canvas.descend(&mut strips, index, 0..owned.end.min(index + 1), owned.start, transposed);
            }
            return Ok(());
        }

        for index in owned.clone() {
            canvas.descend(&mut canvas.start(index), index, 0..index + 1, index, true);
        }
        self.strips.clear();
        let bytes = (count * size_of::<[Strip<B>; 2]>()) as u128;
        self.strips.try_reserve(count).map_err(|_| Error::OutOfMemory { bytes })?;
        for index in owned.start + 1..count {
            let mut strips = canvas.start(index);
            canvas.descend(&mut strips, index, 0..owned.start, index, false);
            self.strips.push(strips);
        }
        for block in owned.clone() {
            for (index, strips) in (block + 1..).zip(&mut self.strips[block - owned.start..]) {
                canvas.descend(strips, index, block..block + 1, block, false);
            }
        }
        Ok(())
    }
}

type Tile<B> = [<B as Backend>::Work; TILE];

struct Canvas<'a, 'rows, B: Backend, P: Painter<B>> {
    tables: (&'a Wedge<B>, &'a Factorials<B>),
    painter: &'a P,
    rows: Rows<'rows, P::Entry>,
}

impl<B: Backend, P: Painter<B>> Canvas<'_, '_, B, P> {
    fn start(&self, index: usize) -> [Strip<B>; 2] {
        self.tables.0.token.run(
            #[inline(always)]
            || [Strip::start(self.tables, Side::Left, index), Strip::start(self.tables, Side::Right, index)],
        )
    }

    /// Takes the strips `index` through `blocks`. Their tiles are written in place from the block
    /// `direct_from` on, and in their transposed places if `transposed`.
    fn descend(
        &mut self,
        strips: &mut [Strip<B>; 2],
        index: usize,
        blocks: Range<usize>,
        direct_from: usize,
        transposed: bool,
    ) {
        let token = self.tables.0.token;
        token.run(
            #[inline(always)]
            || {
                let [mut left_strip, mut right_strip] = strips.clone();
                let lanes = B::Words::counting(token, 0);
                let zero = B::Work::number(token, 0.0);
                let mut left: Tile<B> = std::array::from_fn(|_| zero.clone());
                let mut right = left.clone();
                for block in blocks {
                    self.next_tile(&mut left_strip, block, &mut left);
                    self.next_tile(&mut right_strip, block, &mut right);
                    let signs = self.signs(block, index);
                    if block == index {
                        Self::complete(&mut left, lanes, Some(signs));
                        Self::complete(&mut right, lanes, None);
                    }
                    if block >= direct_from {
                        self.put(block, index, &left, &right);
                    }
                    if transposed && block < index {
                        Self::transpose(&mut left, Some(signs));
                        Self::transpose(&mut right, None);
                        self.put(index, block, &left, &right);
                    }
                }
                *strips = [left_strip, right_strip];
            },
        );
    }

    #[inline(always)]
    fn next_tile(&self, strip: &mut Strip<B>, block: usize, tile: &mut Tile<B>) {
        let wedge = self.tables.0;
        if strip.skip(wedge, block, B::Work::UNDERFLOW) {
            for row in &mut tile[..B::LANES] {
                *row = Pack::number(wedge.token, 0.0);
            }
            return;
        }
        let scales = wedge.row_scales(block);
        strip.visit(
            self.tables,
            block,
            #[inline(always)]
            |lane, y| tile[lane] = y.times(&scales.broadcast(wedge.token, lane)),
        );
    }

    /// (-1)^(t-c) along the first row of a tile.
    #[inline(always)]
    fn signs(&self, row_block: usize, column_block: usize) -> B::Words {
        const ALTERNATING: [f64; TILE + 1] = [1.0, -1.0, 1.0, -1.0, 1.0, -1.0, 1.0, -1.0, 1.0];
        Words::read(self.tables.0.token, &ALTERNATING[(row_block + column_block) * B::LANES % 2..])
    }

    #[inline(always)]
    fn transpose(tile: &mut Tile<B>, signs: Option<B::Words>) {
        Pack::transpose(tile);
        if let Some(mut signs) = signs {
            for row in &mut tile[..B::LANES] {
                *row = row.times_exact_power(signs);
                signs = -signs;
            }
        }
    }

    /// Fills in the half of a tile on the diagonal that lies outside the wedge.
    #[inline(always)]
    fn complete(tile: &mut Tile<B>, lanes: B::Words, signs: Option<B::Words>) {
        let mut transposed = tile.clone();
        Self::transpose(&mut transposed, signs);
        for row in 1..B::LANES {
            tile[row] = Pack::select(lanes.less(lanes.constant(row as f64)), &transposed[row], &tile[row]);
        }
    }

    #[inline(always)]
    fn put(&mut self, row_block: usize, column_block: usize, left: &Tile<B>, right: &Tile<B>) {
        let (top, column) = (row_block * B::LANES, column_block * B::LANES);
        let half = self.tables.0.half();
        let mut signs = self.signs(row_block, column_block);
        let right_sign = if self.rows.dimension % 2 == 1 { 1.0 } else { -1.0 };
        for lane in 0..B::LANES.min(half - top) {
            let [near, far] = self.painter.paint(top + lane, column, [&left[lane], &right[lane]]);
            let (upper, lower) = self.rows.pair(top + lane);
            Self::write_ends(upper, column, half - column, &near, &far);
            if let Some(lower) = lower {
                let (near, far) = (P::mirrored(&far, signs * right_sign), P::mirrored(&near, signs));
                Self::write_ends(lower, column, half - column, &near, &far);
            }
            signs = -signs;
        }
    }

    /// Writes up to `count` entries inward from each end of a row, starting `column` in.
    #[inline(always)]
    fn write_ends(row: &mut [P::Entry], column: usize, count: usize, near: &P::Entries, far: &P::Entries) {
        let end = row.len() - column;
        if count >= B::LANES {
            P::write(&P::reversed(far), &mut row[end - B::LANES..]);
            P::write(near, &mut row[column..]);
            return;
        }
        for lane in 0..count {
            row[end - 1 - lane] = P::extract(far, lane);
            row[column + lane] = P::extract(near, lane);
        }
    }
}

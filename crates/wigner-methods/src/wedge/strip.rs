//! The recurrence in m for one register of columns, a tile row at a time.

use wigner_core::internal::{Arithmetic, Backend, F64s, Pack, Scaled, TILE, Token, tile_of};
use wigner_core::with_simd;

use super::Wedge;
use super::factorials::Factorials;
use super::side::Side;

/// Lane i is the column `first + i` from its side. Lanes past the middle repeat lane 0.
///
/// `REFINED` spends one more operation a step on accuracy.
pub struct Strip<B: Backend, const REFINED: bool> {
    side: Side,
    first: usize,
    k: B::F64s,
    /// y[t-1] and y[t], times 2^-exponent until the strip is plain.
    before: B::Work,
    now: B::Work,
    exponent: B::F64s,
    plain: bool,
}

impl<B: Backend, const REFINED: bool> Clone for Strip<B, REFINED> {
    #[inline(always)]
    fn clone(&self) -> Self {
        Self { before: self.before.clone(), now: self.now.clone(), ..*self }
    }
}

/// A square of values: one register for each row of a tile row.
pub type Tile<B> = [<B as Backend>::Work; TILE];

/// All that a strip reads.
pub type Tables<'a, B> = (&'a Wedge<B>, &'a Factorials<B>);

impl<B: Backend, const REFINED: bool> Strip<B, REFINED> {
    /// Strip number `index` from its side, at row 0.
    #[inline(always)]
    pub fn start((wedge, factorials): Tables<B>, side: Side, index: usize) -> Self {
        let token = wedge.token;
        let twice_j = wedge.twice_j;
        let first = index * B::LANES;
        let (rising, falling, direction) = match side {
            Side::Left => (&wedge.sin_powers, &wedge.cos_powers, 1.0),
            Side::Right => (&wedge.cos_powers, &wedge.sin_powers, -1.0),
        };
        let powers = rising
            .ascending(token, first as isize)
            .times(&falling.descending(token, (twice_j - first) as isize));
        let mut top = powers.times(&factorials.double.splat(token, twice_j));
        let mut columns = B::F64s::counting(token, first);
        if first + B::LANES > wedge.half() {
            let inside = columns.less(columns.constant(wedge.half() as f64));
            top = Scaled::select(inside, &top, &top.broadcast(0));
            columns = F64s::choose(inside, columns, columns.broadcast(token, 0));
        }
        Self {
            side,
            first,
            k: (columns - twice_j as i64 as f64 / 2.0) * direction,
            before: Pack::number(token, 0.0),
            now: B::narrow(&top.significand),
            exponent: top.exponent,
            plain: false,
        }
    }

    /// Passes over the next tile row if all its values are below 2^floor, and says whether it did.
    #[inline(always)]
    pub fn skip(&mut self, wedge: &Wedge<B>, tile_row: usize, floor: f64) -> bool {
        if self.plain {
            return false;
        }
        if let Some(pole) = &wedge.pole {
            return pole.size::<B>(wedge.twice_j, self.side, self.first, tile_row * B::LANES) < floor;
        }
        let floor = self.k.constant(floor);
        if !B::F64s::any(floor.less(self.exponent)) {
            // Values this small are still growing, so the last of the tile row bounds them all.
            let mut ahead = self.clone();
            ahead.run(wedge, tile_row, |_, _| ());
            let growth = ahead.now.exponents();
            if !B::F64s::any(floor.less(ahead.exponent + growth)) {
                // A branch that is seldom taken keeps this check out of the recurrence's dependency chain.
                if B::F64s::any(growth.constant(f64::from(B::Work::MIN_EXPONENT / -16)).less(growth)) {
                    ahead.rescale();
                }
                *self = ahead;
                return true;
            }
        }
        self.try_plain(wedge);
        false
    }

    /// Drops the separate exponent if no lane needs it any more, and says whether the strip is plain.
    #[inline(always)]
    pub fn try_plain(&mut self, wedge: &Wedge<B>) -> bool {
        // The margin leaves room for the row scales.
        let lowest_plain = self.k.constant(f64::from(B::Work::MIN_EXPONENT) + 24.0);
        if !self.plain && wedge.pole.is_none() && !B::F64s::any(self.exponent.less(lowest_plain)) {
            self.before = self.before.shifted(self.exponent);
            self.now = self.now.shifted(self.exponent);
            self.plain = true;
        }
        self.plain
    }

    /// Gives `visit` each row of the next tile row, which [`Strip::skip`] has just declined to skip.
    ///
    /// The values are y, to be multiplied by [`Wedge::row_scales`].
    #[inline(always)]
    pub fn visit(&mut self, tables: Tables<B>, tile_row: usize, mut visit: impl FnMut(usize, &B::Work)) {
        if self.plain {
            return self.run(tables.0, tile_row, visit);
        }
        let tile;
        (*self, tile) = self.clone().careful_tile(tables, tile_row);
        for (lane, values) in tile[..B::LANES].iter().enumerate() {
            visit(lane, values);
        }
    }

    /// The values of d in the next tile row.
    #[inline(always)]
    pub fn next_tile(&mut self, tables: Tables<B>, tile_row: usize) -> Tile<B> {
        let mut tile = tile_of(&B::Work::number(tables.0.token, 0.0));
        if !self.skip(tables.0, tile_row, B::Work::UNDERFLOW) {
            let scales = tables.0.row_scales(tile_row);
            self.visit(
                tables,
                tile_row,
                #[inline(always)]
                |lane, y| tile[lane] = y.times(&scales.broadcast(tables.0.token, lane)),
            );
        }
        tile
    }

    /// The strip of the same columns times `signs`.
    #[inline(always)]
    pub fn signed(&self, signs: B::F64s) -> Self {
        Self { before: self.before.times_exact_power(signs), now: self.now.times_exact_power(signs), ..*self }
    }

    /// Whether the strip is *plain*: its values need no separate exponent any more, and no tile row will be skipped.
    #[inline(always)]
    pub fn is_plain(&self) -> bool {
        self.plain
    }

    /// [`Strip::visit`] for two plain strips at the same tile row.
    #[inline(always)]
    pub fn visit_plain(
        [a, b]: [&mut Self; 2],
        wedge: &Wedge<B>,
        tile_row: usize,
        mut visit: impl FnMut(usize, [&B::Work; 2]),
    ) {
        let coefficients = &wedge.tile_rows[tile_row];
        for lane in 0..B::LANES {
            visit(lane, [&a.now, &b.now]);
            let row = coefficients.broadcast(wedge.token, lane);
            row.step::<REFINED>(a.k, &mut a.before, &mut a.now);
            row.step::<REFINED>(b.k, &mut b.before, &mut b.now);
        }
    }

    /// The next tile row of two plain strips, as two tiles whose rows `make` forms from theirs.
    #[inline(always)]
    pub fn plain_tiles(
        strips: [&mut Self; 2],
        wedge: &Wedge<B>,
        tile_row: usize,
        make: impl Fn(usize, [&B::Work; 2]) -> [B::Work; 2],
    ) -> [Tile<B>; 2] {
        let mut first = tile_of(wedge.row_scales(tile_row));
        let mut second = tile_of(wedge.row_scales(tile_row));
        Self::visit_plain(
            strips,
            wedge,
            tile_row,
            #[inline(always)]
            |row, values| [first[row], second[row]] = make(row, values),
        );
        [first, second]
    }

    #[inline(always)]
    fn run(&mut self, wedge: &Wedge<B>, tile_row: usize, mut visit: impl FnMut(usize, &B::Work)) {
        let coefficients = &wedge.tile_rows[tile_row];
        for lane in 0..B::LANES {
            visit(lane, &self.now);
            coefficients.broadcast(wedge.token, lane).step::<REFINED>(
                self.k,
                &mut self.before,
                &mut self.now,
            );
        }
    }

    /// Away from the poles a step grows by less than 2^100, so once in a tile row is often enough.
    #[inline(always)]
    fn rescale(&mut self) {
        let growth = self.now.exponents().max(self.k.constant(0.0));
        self.before = self.before.shifted(-growth);
        self.now = self.now.shifted(-growth);
        self.exponent = self.exponent + growth;
    }

    /// The rare cases, kept out of line: a pole, or lanes on both sides of underflow.
    fn careful_tile(mut self, tables: Tables<B>, tile_row: usize) -> (Self, Tile<B>) {
        let mut tile: Tile<B> = tile_of(&self.now);
        with_simd!(tables.0.token, || {
            if let Some(pole) = &tables.0.pole {
                let powers = [&tables.0.cos_powers, &tables.0.sin_powers];
                for (lane, values) in tile[..B::LANES].iter_mut().enumerate() {
                    *values = pole.entries(
                        tables.1,
                        powers,
                        tables.0.twice_j,
                        self.side,
                        self.first,
                        tile_row * B::LANES + lane,
                    );
                }
                return;
            }
            let exponent = self.exponent;
            self.run(
                tables.0,
                tile_row,
                #[inline(always)]
                |lane, values| tile[lane] = values.scaled(exponent),
            );
            self.rescale();
        });
        (self, tile)
    }
}

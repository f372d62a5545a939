//! Writing one square tile of the wedge to its places in the upper half of a matrix.
//!
//! With n = 2j + 1, the tile at rows t and columns c of a left strip, L, or a right one, R, gives
//!
//! ```text
//! d[t][c] = L      d[t][n-1-c] = R      d[c][t] = (-1)^(c-t) L      d[c][n-1-t] = R
//! ```

use num_traits::Zero;
use wigner_core::internal::{Backend, CACHE_LINE, F64s, Pack, TILE, prefetch, tile_from, transpose};

use super::side::Side;
use super::strip::Tile;

/// In a matrix with shorter rows than this, prefetching costs more than it gains.
const PREFETCH_FROM: usize = 72;

/// The last step of the matrix kernel, which stores registers of d as entries: as they are, or with the phases of D.
pub trait Epilogue<B: Backend> {
    type Entry: Clone + Zero;
    /// What the rows of one tile share.
    type Factors;
    /// Whether a row takes only a few operations. If not, special loops would gain little and be slow to build.
    const IS_CHEAP: bool = true;

    /// For the tile whose first row is `top`, and whose columns start `column` in from `side`.
    fn factors(&self, top: usize, column: usize, side: Side) -> Self::Factors;
    /// Writes one row of the tile to the start of `target`. The lanes of `d` ascend in k.
    fn write(factors: &Self::Factors, row: usize, d: &B::Work, target: &mut [Self::Entry]);
    /// Writes the entries at (-m, -k) of a run of entries, in whose last m - k is odd or even.
    fn mirror(token: B::Token, source: &[Self::Entry], target: &mut [Self::Entry], last_is_odd: bool);
}

/// Where the tiles of a strip are written.
#[derive(Clone, Copy)]
pub(super) struct Placement {
    /// In their own place, from this tile row on.
    pub direct_from: usize,
    pub transposed: bool,
}

/// The rows or the columns of a tile.
#[derive(Clone, Copy)]
struct Extent {
    tile_row: usize,
    length: usize,
}

/// Where the strips number `index` write, held apart from the output so that it stays in registers.
pub(super) struct TileTarget<'a, P, E> {
    pub epilogue: &'a P,
    pub dimension: usize,
    pub first_row: usize,
    pub entries: &'a mut [E],
    pub index: usize,
    pub width: usize,
    pub placement: Placement,
}

impl<P, E: Clone + Zero> TileTarget<'_, P, E> {
    /// Writes the tiles of the left and the right strip in their places. `WHOLE` promises a full width, above the diagonal.
    #[inline(always)]
    pub fn place_both<B: Backend, const WHOLE: bool>(&mut self, tile_row: usize, [left, right]: &[Tile<B>; 2])
    where
        P: Epilogue<B, Entry = E>,
    {
        self.place::<B, WHOLE>(Side::Left, tile_row, left);
        self.place::<B, WHOLE>(Side::Right, tile_row, right);
    }

    #[inline(always)]
    fn place<B: Backend, const WHOLE: bool>(&mut self, side: Side, tile_row: usize, tile: &Tile<B>)
    where
        P: Epilogue<B, Entry = E>,
    {
        let token = tile[0].approximate().token();
        let own = Extent { tile_row: self.index, length: self.width };
        let other = Extent { tile_row, length: B::LANES };
        // In memory the right strip's columns run backwards, in both places.
        let mut direct = tile_from(tile);
        let mut transposed = tile_from(tile);
        let mut lanes = B::F64s::counting(token, 0);
        if side == Side::Right {
            lanes = lanes.reverse();
            for row in 0..B::LANES {
                (direct[row], transposed[row]) = (tile[row].reversed(), tile[B::LANES - 1 - row].clone());
            }
        }
        if tile_row < self.index && tile_row >= self.placement.direct_from {
            self.put::<B, WHOLE>(side, other, own, &direct);
            self.prefetch::<B>(side, tile_row, self.index + 1);
        }
        if !self.placement.transposed {
            return;
        }
        transpose(&mut transposed);
        if side == Side::Left {
            let mut signs = B::F64s::alternating(token, (tile_row + self.index) * B::LANES);
            for row in &mut transposed[..B::LANES] {
                *row = row.times_exact_power(signs);
                signs = -signs;
            }
        }
        if WHOLE || tile_row < self.index {
            self.prefetch::<B>(side, self.index + 1, tile_row);
            return self.put::<B, WHOLE>(side, own, other, &transposed);
        }
        // On the diagonal, the wedge is the upper half of the tile.
        for row in 0..B::LANES {
            transposed[row] =
                Pack::select(lanes.less(lanes.constant(row as f64)), &transposed[row], &direct[row]);
        }
        self.put::<B, WHOLE>(side, own, own, &transposed);
    }

    /// Prefetches a tile that the next strip will write, since the stores are too scattered for the hardware prefetcher.
    #[inline(always)]
    fn prefetch<B: Backend>(&self, side: Side, tile_row: usize, tile_column: usize) {
        if B::LANES == 1 || self.dimension < PREFETCH_FROM {
            return;
        }
        // The columns nearest the side share their cache line with the tile before.
        for back in (0..B::LANES).step_by(CACHE_LINE.div_ceil(size_of::<E>())) {
            let inward = (tile_column + 1) * B::LANES - 1 - back;
            let column = if side == Side::Left { inward } else { self.dimension - 1 - inward };
            let top = (tile_row * B::LANES - self.first_row) * self.dimension + column;
            for row in 0..B::LANES {
                prefetch(self.entries, top + row * self.dimension);
            }
        }
    }

    /// Writes `height` rows and `width` columns of a tile, at the given tile rows.
    #[inline(always)]
    fn put<B: Backend, const WHOLE: bool>(
        &mut self,
        side: Side,
        Extent { tile_row, length: height }: Extent,
        Extent { tile_row: tile_column, length: width }: Extent,
        tile: &Tile<B>,
    ) where
        P: Epilogue<B, Entry = E>,
    {
        let top = tile_row * B::LANES;
        let column = tile_column * B::LANES;
        let left = side == Side::Left;
        // Numbers known to be small let the compiler drop the bounds check on each row, and keep
        // it from carrying every address from tile to tile, in more registers than there are.
        let small = |index: usize| index as u32 as usize;
        let stride = small(self.dimension);
        let corner =
            small(top - self.first_row) * stride + small(if left { column } else { stride - column - width });
        let region = &mut self.entries[corner..][..(height - 1) * stride + width];
        let factors = self.epilogue.factors(top, column, side);
        if const { WHOLE && B::Work::PRECISION <= 53 } {
            // A loop would be unrolled only after the optimiser has looked at its bounds checks.
            macro_rules! write_rows {
                ($($row:literal)*) => {$(
                    if const { $row < B::LANES } {
                        P::write(&factors, $row, &tile[$row], &mut region[stride * $row..]);
                    }
                )*};
            }
            const { assert!(TILE == 8) };
            write_rows!(0 1 2 3 4 5 6 7);
            return;
        }
        for (row, d) in tile[..B::LANES].iter().enumerate() {
            if row >= height {
                break;
            }
            let target = &mut region[row * stride..];
            if const { WHOLE || B::LANES == 1 } || width == B::LANES {
                P::write(&factors, row, d, target);
                continue;
            }
            let mut spare: [E; TILE] = std::array::from_fn(|_| E::zero());
            P::write(&factors, row, d, &mut spare);
            match width {
                1 => copy_end::<E, 1>(&spare[..B::LANES], target, left, 1),
                2..4 => copy_end::<E, 2>(&spare[..B::LANES], target, left, width),
                _ => copy_end::<E, 4>(&spare[..B::LANES], target, left, width),
            }
        }
    }
}

/// Copies the first or last `width` entries as two runs of fixed length, which beats a loop or a call.
#[inline(always)]
fn copy_end<E: Clone, const RUN: usize>(source: &[E], target: &mut [E], first: bool, width: usize) {
    let source = if first { &source[..width] } else { &source[source.len() - width..] };
    target[..RUN].clone_from_slice(&source[..RUN]);
    target[width - RUN..width].clone_from_slice(&source[width - RUN..]);
}

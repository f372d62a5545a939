//! A vector of reals, and tables that load into one.

use super::arithmetic::Arithmetic;
use super::f64s::F64s;
use crate::Result;
use crate::buffer::filled;

/// The most lanes in one register, and so the most rows in a square tile.
pub const TILE: usize = 8;

/// How the lanes of a pack run along a row.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Heading {
    Forwards,
    Backwards,
}

/// A vector of reals, with all that a recurrence needs of them.
pub trait Pack: Arithmetic {
    /// As many `f64` as there are lanes.
    type F64s: F64s;
    /// One lane in memory.
    type Cell: Clone + Send + Sync + 'static;
    const PRECISION: u32;
    const MIN_EXPONENT: i32;
    /// Numbers below 2 to this power round to zero.
    const UNDERFLOW: f64;

    fn exact(words: Self::F64s) -> Self;
    /// The nearest `f64` of each lane.
    fn approximate(&self) -> Self::F64s;
    fn load(token: TokenOf<Self>, cells: &[Self::Cell]) -> Self;
    fn store(&self, cells: &mut [Self::Cell]);
    fn cell(&self, lane: usize) -> Self::Cell;
    fn from_cell(token: TokenOf<Self>, cell: &Self::Cell) -> Self;

    fn div_by(&self, divisor: &Self) -> Self;
    fn square_root(&self) -> Self;

    /// `floor(log2 |self|)`; for zero, something that leaves it zero when scaled by.
    fn exponents(&self) -> Self::F64s;
    /// `self * 2^exponent`, for an exponent that [`Pack::exponents`] could return, or its negative.
    fn shifted(&self, exponent: Self::F64s) -> Self;

    fn select(mask: <Self::F64s as F64s>::Mask, if_set: &Self, otherwise: &Self) -> Self;
    fn reversed(&self) -> Self;

    /// `self * 2^exponent`, for any exponent.
    #[inline(always)]
    fn scaled(&self, exponent: Self::F64s) -> Self {
        let exponent = exponent.max(exponent.constant(-2044.0)).min(exponent.constant(2046.0));
        let half = (exponent * 0.5).floor();
        self.shifted(half).shifted(exponent - half)
    }

    #[inline(always)]
    fn times_f64s(&self, factor: Self::F64s) -> Self {
        self.times(&Self::exact(factor))
    }

    /// `self * factor + addend`.
    #[inline(always)]
    fn times_f64s_plus(&self, factor: Self::F64s, addend: &Self) -> Self {
        self.times_plus(&Self::exact(factor), addend)
    }

    /// The product with a sign, a power of two or zero. A zero comes out positive.
    #[inline(always)]
    fn times_exact_power(&self, factor: Self::F64s) -> Self {
        self.times_f64s_plus(factor, &Self::exact(factor.constant(0.0)))
    }

    #[inline(always)]
    fn number(token: TokenOf<Self>, x: f64) -> Self {
        Self::exact(F64s::splat(token, x))
    }

    /// One lane, copied to all.
    #[inline(always)]
    fn broadcast(&self, token: TokenOf<Self>, lane: usize) -> Self {
        Self::from_cell(token, &self.cell(lane))
    }
}

/// A tile with `row` in every row.
#[inline(always)]
pub fn tile_of<P: Pack>(row: &P) -> [P; TILE] {
    [row.clone(), row.clone(), row.clone(), row.clone(), row.clone(), row.clone(), row.clone(), row.clone()]
}

/// A tile of the first `WIDTH` rows. Unlike an array's `clone`, this is sure to be inlined.
#[inline(always)]
#[allow(clippy::manual_memcpy, reason = "a copy of a slice keeps the tile out of registers")]
pub fn tile_from<P: Pack>(rows: &[P]) -> [P; TILE] {
    let (rows, mut tile) = (&rows[..P::WIDTH], tile_of(&rows[0]));
    for row in 1..P::WIDTH {
        tile[row] = rows[row].clone();
    }
    tile
}

pub type TokenOf<P> = <<P as Pack>::F64s as F64s>::Token;

impl<V: F64s> Arithmetic for V {
    const WIDTH: usize = V::LANES;

    #[inline(always)]
    fn plus(&self, other: &V) -> V {
        *self + *other
    }
    #[inline(always)]
    fn negated(&self) -> V {
        -*self
    }
    #[inline(always)]
    fn times(&self, other: &V) -> V {
        *self * *other
    }
    #[inline(always)]
    fn times_plus(&self, factor: &V, addend: &V) -> V {
        self.fma(*factor, *addend)
    }
    #[inline(always)]
    fn crossed(&self, other: &V, stage: u32) -> (V, V) {
        self.transposition_stage(*other, stage)
    }
}

impl<V: F64s> Pack for V {
    type F64s = V;
    type Cell = f64;
    const PRECISION: u32 = 53;
    const MIN_EXPONENT: i32 = -1022;
    const UNDERFLOW: f64 = -1076.0;

    #[inline(always)]
    fn exact(words: V) -> V {
        words
    }
    #[inline(always)]
    fn approximate(&self) -> V {
        *self
    }
    #[inline(always)]
    fn load(token: V::Token, cells: &[f64]) -> V {
        V::read(token, cells)
    }
    #[inline(always)]
    fn store(&self, cells: &mut [f64]) {
        self.write(cells);
    }
    #[inline(always)]
    fn cell(&self, lane: usize) -> f64 {
        self.lane(lane)
    }
    #[inline(always)]
    fn from_cell(token: V::Token, cell: &f64) -> V {
        V::splat(token, *cell)
    }
    #[inline(always)]
    fn div_by(&self, divisor: &V) -> V {
        *self / *divisor
    }
    #[inline(always)]
    fn square_root(&self) -> V {
        self.sqrt()
    }
    #[inline(always)]
    fn exponents(&self) -> V {
        self.binary_exponent()
    }
    #[inline(always)]
    fn shifted(&self, exponent: V) -> V {
        *self * exponent.power_of_two()
    }
    #[inline(always)]
    fn select(mask: V::Mask, if_set: &V, otherwise: &V) -> V {
        V::choose(mask, *if_set, *otherwise)
    }
    #[inline(always)]
    fn reversed(&self) -> V {
        self.reverse()
    }
}

/// Numbers in memory, from which a pack loads at any position and in either direction.
///
/// Both ends have a margin of ones, so that a load may hang over by up to two packs.
pub struct Table<P: Pack> {
    cells: Vec<P::Cell>,
}

impl<P: Pack> Table<P> {
    const MARGIN: usize = 2 * P::WIDTH;

    pub fn new(token: TokenOf<P>, length: usize) -> Result<Self> {
        Ok(Self { cells: filled(length + 2 * Self::MARGIN, P::number(token, 1.0).cell(0))? })
    }

    #[inline(always)]
    fn from(&self, index: isize) -> &[P::Cell] {
        &self.cells[Self::MARGIN.wrapping_add_signed(index)..]
    }

    /// The entries `first`, `first + 1`, ...
    #[inline(always)]
    pub fn ascending(&self, token: TokenOf<P>, first: isize) -> P {
        P::load(token, self.from(first))
    }

    /// The entries `first`, `first - 1`, ...
    #[inline(always)]
    pub fn descending(&self, token: TokenOf<P>, first: isize) -> P {
        self.ascending(token, first + 1 - P::WIDTH as isize).reversed()
    }

    /// One entry, in every lane.
    #[inline(always)]
    pub fn splat(&self, token: TokenOf<P>, index: usize) -> P {
        P::from_cell(token, &self.cells[Self::MARGIN + index])
    }

    #[inline(always)]
    pub fn set(&mut self, first: usize, values: &P) {
        values.store(&mut self.cells[Self::MARGIN + first..]);
    }

    /// Sets the entries `first`, `first - 1`, ...
    #[inline(always)]
    pub fn set_descending(&mut self, first: usize, values: &P) {
        values.reversed().store(&mut self.cells[Self::MARGIN + first + 1 - P::WIDTH..]);
    }
}

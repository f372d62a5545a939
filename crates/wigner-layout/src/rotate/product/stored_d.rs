//! d as two real squares, each of half its side.
//!
//! Count the orders from the top, t = j - m and c = j - k, as far as m, k >= 0. With L and R the
//! left and right strips, and h the number of such orders, let
//!
//! ```text
//! P[t][c] = d_mk = (-1)^(t+c) L[t][c]        Q[t][c] = (-1)^(h-1-t) R[t][c]
//! ```
//!
//! Both have `M[c][t] = (-1)^(t+c) M[t][c]`. For integer spin the squares are P + Q and P - Q, which rotate
//! the real and the imaginary parts of a real field. For half-integer spin they are P and Q.

use num_traits::Zero;
use wigner_core::internal::{Arithmetic, Backend, F64s, Pack, Token, tile_from, transpose};
use wigner_core::{Real, Result, Spin, with_simd};
use wigner_methods::internal::{Side, Strip, Tables, Tile};

use crate::array::aligned::Aligned;

/// Values this many bits below the last place become zero: subnormal numbers are slow.
const NEGLIGIBLE_BITS: i32 = 20;

pub(crate) struct StoredD<T> {
    reals: Aligned<T>,
    /// From one row to the next. A square also has this many rows, of which the last may be spare.
    pub stride: usize,
}

impl<T> Default for StoredD<T> {
    fn default() -> Self {
        Self { reals: Aligned::default(), stride: 0 }
    }
}

impl<T: Real> StoredD<T> {
    #[inline(always)]
    pub fn square(&self, which: usize) -> &[T] {
        &self.reals.get()[which * self.stride * self.stride..]
    }

    pub fn row_mut(&mut self, which: usize, row: usize) -> &mut [T] {
        &mut self.reals.get_mut()[(which * self.stride + row) * self.stride..][..self.stride]
    }

    /// From a wedge that is set to the spin `j`.
    pub fn set<B: Backend<Real = T>>(&mut self, tables: Tables<B>, j: Spin) -> Result<()> {
        let wedge = tables.0;
        let half = tables.0.half();
        self.stride = wedge.tile_row_count() * B::LANES;
        self.reals.make_room(2_usize.saturating_mul(self.stride).saturating_mul(self.stride))?;
        with_simd!(wedge.token(), || {
            for index in 0..wedge.tile_row_count() {
                let mut left = Strip::<B, true>::start(tables, Side::Left, index);
                let mut right = Strip::<B, true>::start(tables, Side::Right, index);
                for tile_row in 0..=index {
                    let strips = [left.next_tile(tables, tile_row), right.next_tile(tables, tile_row)];
                    let squares = combine::<B>(&strips, j, tile_row, index);
                    for (which, tile) in squares.iter().enumerate() {
                        self.place::<B>(which, tile, tile_row, index);
                    }
                }
            }
        });
        if j.is_integer() {
            // The order 0 is its own mirror image, and has no imaginary part.
            for row in 0..half {
                self.row_mut(0, row)[half - 1] *= T::from_f64(0.5);
            }
            self.row_mut(1, half - 1).iter_mut().for_each(Zero::set_zero);
        }
        Ok(())
    }

    /// Writes the tile at the rows of `tile_row` and the columns of strip `index`, and its transposed image.
    #[inline(always)]
    fn place<B: Backend<Real = T>>(&mut self, which: usize, tile: &Tile<B>, tile_row: usize, index: usize) {
        let token = tile[0].approximate().token();
        let stride = self.stride;
        let square = &mut self.reals.get_mut()[which * stride * stride..];
        let mut transposed = tile_from(tile);
        transpose(&mut transposed);
        let lanes = B::F64s::counting(token, 0);
        for row in 0..B::LANES {
            let signs = B::F64s::alternating(token, (tile_row + index) * B::LANES + row);
            let mut image = transposed[row].times_exact_power(signs);
            if tile_row == index {
                // On the diagonal, the wedge is the upper half of the tile.
                image = Pack::select(lanes.less(lanes.constant(row as f64)), &image, &tile[row]);
            } else {
                B::write(&tile[row], &mut square[(tile_row * B::LANES + row) * stride + index * B::LANES..]);
            }
            B::write(&image, &mut square[(index * B::LANES + row) * stride + tile_row * B::LANES..]);
        }
    }
}

/// The tiles of the two squares, from those of the two strips.
#[inline(always)]
fn combine<B: Backend>([left, right]: &[Tile<B>; 2], j: Spin, tile_row: usize, index: usize) -> [Tile<B>; 2] {
    let token = left[0].approximate().token();
    let top = j.dimension().div_ceil(2) - 1;
    let (mut first, mut second) = (tile_from(left), tile_from(right));
    for row in 0..B::LANES {
        let t = tile_row * B::LANES + row;
        let p = left[row].times_exact_power(B::F64s::alternating(token, t + index * B::LANES));
        let q = right[row]
            .times_exact_power(F64s::splat(token, if (top + t).is_multiple_of(2) { 1.0 } else { -1.0 }));
        let (a, b) = if j.is_integer() { (p.plus(&q), p.minus(&q)) } else { (p, q) };
        (first[row], second[row]) = (unless_negligible::<B>(&a), unless_negligible::<B>(&b));
    }
    [first, second]
}

#[inline(always)]
fn unless_negligible<B: Backend>(values: &B::Work) -> B::Work {
    let sizes = values.approximate().abs();
    let floor = sizes.constant(0.5_f64.powi(B::Real::PRECISION as i32 + NEGLIGIBLE_BITS));
    Pack::select(sizes.less(floor), &Pack::exact(sizes.constant(0.0)), values)
}

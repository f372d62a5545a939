//! d times a few vectors, without storing d.
//!
//! Each value of the wedge is used twice as it is made: for its own row, and for the row of its
//! transposed place. With n = 2j + 1, and L and R the left and right strips, that gives the upper
//! half of the product:
//!
//! ```text
//! (d x)[i] = sum over c >= i of (L[i][c] x[c] + R[i][c] x[n-1-c])
//!          + sum over t < i of ((-1)^(i-t) L[t][i] x[t] + R[t][i] x[n-1-t])
//! ```
//!
//! The lower half is the upper half for the mirrored vector. Tile rows whose values are all
//! negligible are stepped through but not applied, and strips that stay negligible are left out.
//! The memory is O(j).

use std::ops::Range;

use wigner_core::internal::{Arithmetic, Backend, F64s, TILE, Token, grow, reserve};
use wigner_core::{Result, with_simd};
use wigner_methods::internal::{Settings, Side, Strip, Tables, Wedge};
use wigner_rotation::internal::ComplexPack;

use super::pass::{Pass, StripCursor, Vector, floor};

/// The sums of this many rows, over all the vectors, stay in the first level of cache while every strip passes them.
const BAND_ROWS: usize = 288;
/// A taller band gains nothing, even for one vector.
const TALLEST_BAND: usize = 96;

/// Each list has a register of columns at a time, and within that each vector in turn.
pub(super) struct HalfProduct<B: Backend> {
    count: usize,
    /// x from the left and from the right end, as far as the middle and then zero.
    pub input: Vec<[Vector<B>; 2]>,
    /// The upper half of d x.
    pub output: Vec<Vector<B>>,
    /// The input as the transposed places need it: times the row scales, and on the left (-1)^t.
    weights: Vec<[Vector<B>; 2]>,
    /// Each strip's sum over the rows so far, for the transposed places.
    sums: Vec<[Vector<B>; 2]>,
    /// The strips of each side from the middle outward, up to the last one that has a value which is not negligible.
    columns: [Vec<StripCursor<B>>; 2],
    /// For each row of a band, what each lane has added to it.
    row_sums: Vec<Vector<B>>,
}

impl<B: Backend> Default for HalfProduct<B> {
    fn default() -> Self {
        Self {
            count: 0,
            input: Vec::new(),
            output: Vec::new(),
            weights: Vec::new(),
            sums: Vec::new(),
            columns: Default::default(),
            row_sums: Vec::new(),
        }
    }
}

impl<B: Backend> HalfProduct<B> {
    /// For `count` vectors of `tile_rows` registers to the middle.
    pub fn make_room(&mut self, token: B::Token, tile_rows: usize, count: usize) -> Result<()> {
        let zero = || Vector::<B>::real(token, 0.0);
        self.count = count;
        for list in [&mut self.input, &mut self.weights, &mut self.sums] {
            grow(list, tile_rows * count, || [zero(), zero()])?;
        }
        grow(&mut self.output, tile_rows * count, zero)?;
        self.columns.iter_mut().try_for_each(|side| reserve(side, tile_rows))?;
        grow(&mut self.row_sums, BAND_ROWS.min(tile_rows * B::LANES * count), zero)
    }

    /// Computes `output` from `input`, in which the middle of an odd vector must be halved.
    /// For `field_sign`, see [`Pass::descend_all`].
    pub fn multiply(
        &mut self,
        tables: Tables<B>,
        field_sign: Option<f64>,
        settings: &Settings,
    ) -> Result<()> {
        let token = tables.0.token();
        let tile_rows = tables.0.tile_row_count();
        with_simd!(token, || self.start(tables, settings))?;
        let height = (BAND_ROWS / self.count).min(TALLEST_BAND) / B::LANES;
        for first in (0..tile_rows).step_by(height) {
            settings.check_interrupt()?;
            let band = first..tile_rows.min(first + height);
            with_simd!(token, || {
                let mut pass = Pass {
                    tables,
                    side: 0,
                    band: band.clone(),
                    count: self.count,
                    input: &self.input,
                    weights: &self.weights,
                    sums: &mut self.sums,
                    row_sums: &mut self.row_sums,
                };
                pass.descend_all(&mut self.columns, field_sign);
                self.finish(tables.0, band);
            });
        }
        Ok(())
    }

    /// Takes every strip past its negligible tile rows.
    #[inline(always)]
    fn start(&mut self, tables: Tables<B>, settings: &Settings) -> Result<()> {
        let wedge = tables.0;
        let token = tables.0.token();
        for index in 0..wedge.tile_row_count() {
            let scales = wedge.row_scales(index);
            let signs = B::F64s::alternating(token, index * B::LANES);
            for place in index * self.count..(index + 1) * self.count {
                let [left, right] = &self.input[place];
                self.weights[place] =
                    [left.times_real(scales).times_exact_power(signs), right.times_real(scales)];
                self.sums[place] = [Vector::<B>::real(token, 0.0), Vector::<B>::real(token, 0.0)];
            }
        }
        for (columns, side) in self.columns.iter_mut().zip([Side::Left, Side::Right]) {
            columns.clear();
            // Two at a time, to hide the latency of the recurrence.
            'side: for inner in (0..wedge.tile_row_count()).rev().step_by(2) {
                settings.check_interrupt()?;
                let indices = [inner, inner.saturating_sub(1)];
                let mut strips =
                    [Strip::start(tables, side, indices[0]), Strip::start(tables, side, indices[1])];
                let mut tile_rows = [0, 0];
                for tile_row in 0..=inner {
                    for which in 0..2 {
                        let due = tile_rows[which] == tile_row && tile_row <= indices[which];
                        if due && strips[which].skip(wedge, tile_row, floor::<B>()) {
                            tile_rows[which] += 1;
                        }
                    }
                    if tile_rows[0].max(tile_rows[1]) == tile_row {
                        break;
                    }
                }
                for which in 0..2 {
                    // The large values fill an ellipse about the middle: strips further out miss it too.
                    if which > inner || tile_rows[which] > indices[which] {
                        break 'side;
                    }
                    columns.push(StripCursor { strip: strips[which].clone(), tile_row: tile_rows[which] });
                }
            }
        }
        Ok(())
    }

    /// Adds up the rows of a band, whose own strips have now ended, and clears their sums.
    #[inline(always)]
    fn finish(&mut self, wedge: &Wedge<B>, band: Range<usize>) {
        let token = wedge.token();
        let zero = Vector::<B>::real(token, 0.0);
        let places = band.flat_map(|tile_row| (0..self.count).map(move |vector| (tile_row, vector)));
        for ((tile_row, vector), rows) in places.zip(self.row_sums.chunks_exact_mut(B::LANES)) {
            let mut totals: [_; TILE] = std::array::from_fn(
                #[inline(always)]
                |row| rows[row % B::LANES].clone(),
            );
            // Adding the halves of two rows, again and again, leaves the total of row i in lane i.
            for stage in 0..B::LANES.ilog2() {
                let left = B::LANES >> (stage + 1);
                for row in 0..left {
                    let (a, b) = (&totals[row], &totals[row + left]);
                    let (re, im) = (a.re.crossed(&b.re, stage), a.im.crossed(&b.im, stage));
                    totals[row] = ComplexPack { re: re.0.plus(&re.1), im: im.0.plus(&im.1) };
                }
            }
            let place = tile_row * self.count + vector;
            let [left, right] = &self.sums[place];
            let transposed =
                left.times_exact_power(B::F64s::alternating(token, tile_row * B::LANES)).plus(right);
            self.output[place] = totals[0].times_real_plus(wedge.row_scales(tile_row), &transposed);
            for row in rows {
                *row = zero.clone();
            }
        }
    }
}

//! The products of a table of p with the coefficients, and with the values on a tile of rings.
//!
//! Both keep eight sums or more in registers, and broadcast one factor. In a synthesis the lanes hold rings. In the
//! adjoint they hold columns, so that no sum across lanes is needed.

use std::ops::Range;

use wigner_core::internal::{F64s, Pack, Token, grow, tile_of, transpose};
use wigner_core::{Result, with_simd};

use super::chain::STEPS_TOGETHER;
use super::matrix::CoefficientMatrix;
use super::tile::{TileOf, copies, registers};

/// What belongs to E and to O, on the rings of one tile.
pub(super) struct TileSums<P: Pack> {
    zero: P,
    columns: usize,
    pub by_column: Vec<[TileOf<P>; 2]>,
    /// The same with a column in each lane, as `[panel][ring]`.
    by_ring: Vec<[P; 2]>,
}

impl<P: Pack> TileSums<P> {
    const RINGS: usize = registers::<P>() * P::WIDTH;

    /// The registers of rings in one pass of a synthesis. Each takes four sums, and AVX2 has only 16 registers.
    const TOGETHER: usize = if P::WIDTH == 4 { registers::<P>().div_ceil(2) } else { registers::<P>() };

    pub fn new(token: <P::F64s as F64s>::Token) -> Self {
        Self { zero: P::number(token, 0.0), columns: 0, by_column: Vec::new(), by_ring: Vec::new() }
    }

    pub fn make_room(&mut self, columns: usize) -> Result<()> {
        self.columns = columns.next_multiple_of(P::WIDTH);
        grow(&mut self.by_column, self.columns, || [copies(&self.zero), copies(&self.zero)])?;
        grow(&mut self.by_ring, self.columns * registers::<P>(), || [self.zero.clone(), self.zero.clone()])
    }

    /// Adds the terms of these steps to `by_column`, which the first steps of a tile overwrite.
    pub fn add_series(
        &mut self,
        matrix: &CoefficientMatrix<P>,
        steps: Range<usize>,
        table: &[P::Cell],
        is_first: bool,
    ) {
        let token = self.zero.approximate().token();
        with_simd!(token, || {
            for (component, saved) in
                self.by_column[..matrix.columns].as_chunks_mut::<2>().0.iter_mut().enumerate()
            {
                let column = |part: usize| {
                    matrix
                        .cells(2 * component + part, 2 * steps.start..2 * steps.end)
                        .chunks_exact(2 * P::WIDTH)
                };
                for first in (0..registers::<P>()).step_by(Self::TOGETHER) {
                    let zeros = copies(&self.zero);
                    let mut sums = [zeros.clone(), zeros.clone(), zeros.clone(), zeros];
                    for (row, (re, im)) in table.chunks_exact(Self::RINGS).zip(column(0).zip(column(1))) {
                        for (sums, cell) in
                            sums.iter_mut().zip([&re[0], &re[P::WIDTH], &im[0], &im[P::WIDTH]])
                        {
                            for register in 0..Self::TOGETHER {
                                let p = P::load(token, &row[(first + register) * P::WIDTH..]);
                                sums[register] = P::from_cell(token, cell).times_plus(&p, &sums[register]);
                            }
                        }
                    }
                    for (totals, sums) in saved.as_flattened_mut().iter_mut().zip(&sums) {
                        for (total, sum) in totals[first..][..Self::TOGETHER].iter_mut().zip(sums) {
                            *total = if is_first { sum.clone() } else { total.plus(sum) };
                        }
                    }
                }
            }
        });
    }

    /// Fills `by_ring` from `by_column`.
    pub fn transpose(&mut self) {
        with_simd!(self.zero.approximate().token(), || {
            let panels = self.by_column[..self.columns].chunks_exact(P::WIDTH);
            for (panel, rings) in panels.zip(self.by_ring.chunks_exact_mut(Self::RINGS)) {
                for register in 0..registers::<P>() {
                    for parity in 0..2 {
                        let mut square = tile_of(&self.zero);
                        for column in 0..P::WIDTH {
                            square[column] = panel[column][parity][register].clone();
                        }
                        transpose(&mut square);
                        for lane in 0..P::WIDTH {
                            rings[register * P::WIDTH + lane][parity] = square[lane].clone();
                        }
                    }
                }
            }
        });
    }

    /// Adds the sums over the rings of p times `by_ring` to the rows of these steps.
    pub fn add_moments(&self, matrix: &mut CoefficientMatrix<P>, steps: Range<usize>, table: &[P::Cell]) {
        let token = self.zero.approximate().token();
        with_simd!(token, || {
            for (column, values) in
                (0..self.columns).step_by(P::WIDTH).zip(self.by_ring.chunks_exact(Self::RINGS))
            {
                let panel = matrix.panel(column, 2 * steps.start..2 * steps.end);
                let groups = panel.chunks_exact_mut(2 * STEPS_TOGETHER * P::WIDTH);
                for (rows, table) in groups.zip(table.chunks_exact(STEPS_TOGETHER * Self::RINGS)) {
                    let mut sums: [P; 2 * STEPS_TOGETHER] = std::array::from_fn(
                        #[inline(always)]
                        |row| P::load(token, &rows[row * P::WIDTH..]),
                    );
                    for (ring, [even, odd]) in values.iter().enumerate() {
                        for step in 0..STEPS_TOGETHER {
                            let p = P::from_cell(token, &table[step * Self::RINGS + ring]);
                            sums[2 * step] = p.times_plus(even, &sums[2 * step]);
                            sums[2 * step + 1] = p.times_plus(odd, &sums[2 * step + 1]);
                        }
                    }
                    for row in 0..2 * STEPS_TOGETHER {
                        sums[row].store(&mut rows[row * P::WIDTH..]);
                    }
                }
            }
        });
    }
}

//! Moving rows between the array and a panel, a square of registers at a time.
#![allow(clippy::needless_range_loop, reason = "loops of a fixed length keep the arrays in registers")]

use wigner_core::internal::{CACHE_LINE, Floats, MAX_FLOATS, Token, prefetch_far, transpose};
use wigner_core::with_simd;

use super::runs::register_starts;
use crate::array::cuts::checked_start;

/// The same range of columns in many rows. The number of rows is a multiple of the lanes in a register.
#[derive(Clone, Copy)]
pub(super) struct Transposed<'a> {
    pub rows: usize,
    /// From one row of the array to the next.
    pub step: usize,
    /// For each real of that range, the place in the panel of the register that holds its first rows.
    pub destinations: &'a [usize],
    /// The vectors in one row, each of which has its own lane.
    pub in_a_row: usize,
}

impl Transposed<'_> {
    pub fn load<F: Floats>(self, token: F::Token, array: &[F::Real], panel: &mut [F::Real]) {
        with_simd!(token, move || {
            let step = self.small_step();
            let ahead = self.rows * self.step;
            for top in (0..self.rows).step_by(F::LANES) {
                let panel = &mut panel[top * self.in_a_row..];
                for first in register_starts::<F>(self.destinations.len()) {
                    let source = &array[top * step + first..][..(F::LANES - 1) * step + F::LANES];
                    let mut square = square_of(&F::zero(token));
                    for row in 0..F::LANES {
                        square[row] = F::read(token, &source[row * step..]);
                    }
                    prefetch_square::<F>(source, first, step, ahead);
                    transpose(&mut square);
                    let destinations = &self.destinations[first..][..F::LANES];
                    for column in 0..F::LANES {
                        let destination = checked_start(destinations[column], F::LANES, panel.len());
                        square[column].write(&mut panel[destination..]);
                    }
                }
            }
        });
    }

    pub fn store<F: Floats>(self, token: F::Token, panel: &[F::Real], array: &mut [F::Real]) {
        with_simd!(token, move || {
            let step = self.small_step();
            let ahead = self.rows * self.step;
            for top in (0..self.rows).step_by(F::LANES) {
                let panel = &panel[top * self.in_a_row..];
                for first in register_starts::<F>(self.destinations.len()) {
                    let destinations = &self.destinations[first..][..F::LANES];
                    let mut square = square_of(&F::zero(token));
                    for column in 0..F::LANES {
                        square[column] = F::read(
                            token,
                            &panel[checked_start(destinations[column], F::LANES, panel.len())..],
                        );
                    }
                    let target = &mut array[top * step + first..][..(F::LANES - 1) * step + F::LANES];
                    prefetch_square::<F>(target, first, step, ahead);
                    transpose(&mut square);
                    for row in 0..F::LANES {
                        square[row].write(&mut target[row * step..]);
                    }
                }
            }
        });
    }

    /// A step that is known to be small lets the compiler drop the bounds check on each row.
    #[inline(always)]
    fn small_step(&self) -> usize {
        u32::try_from(self.step).expect("longer rows are not transposed") as usize
    }
}

/// Prefetches the same square of the next panel, unless the square before shares its cache lines.
#[inline(always)]
fn prefetch_square<F: Floats>(reals: &[F::Real], first: usize, step: usize, ahead: usize) {
    if first * size_of::<F::Real>() % CACHE_LINE < size_of::<F>() {
        for row in 0..F::LANES {
            prefetch_far(reals, row * step + ahead);
        }
    }
}

type RegisterSquare<F> = [F; MAX_FLOATS];

#[inline(always)]
fn square_of<F: Floats>(row: &F) -> RegisterSquare<F> {
    std::array::from_fn(
        #[inline(always)]
        |_| row.clone(),
    )
}

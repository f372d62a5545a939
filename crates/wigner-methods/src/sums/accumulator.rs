//! The driver of the recurrence in j that sums its values: over the degrees in a synthesis, and over the states in the adjoint.
//!
//! A column is one real series. In each block of degrees, a few states first write their values of p into a small table.
//! Each pair of columns is then multiplied with that table, unless all of it is negligible. Both loops interleave
//! independent chains of operations, to hide their latency.
#![allow(clippy::needless_range_loop, reason = "loops of a fixed length keep the arrays in registers")]

use std::array::from_fn;
use std::ops::Range;

use wigner_core::internal::{F64s, Pack, Token, grow};
use wigner_core::{Result, with_simd};

use super::recurrence::{LONGEST_BLOCK, RecurrenceState, Steps};
use crate::options::Settings;

/// Six independent recurrences hide the latency of a multiply-add, and two columns of six still fit the registers of AVX2.
const UNROLL: usize = 6;

#[derive(Clone, Copy, PartialEq)]
pub enum Direction {
    /// From coefficients to values.
    Synthesis,
    /// From values to the sums of each function times them.
    Adjoint,
}

/// Many states of the recurrence, and their sums.
pub struct Accumulator<P: Pack> {
    token: <P::F64s as F64s>::Token,
    steps: Steps<P>,
    pub states: Vec<RecurrenceState<P>>,
    /// A row of columns for each step.
    by_step: Vec<P>,
    /// For each state, a row of columns for each class of steps.
    pub by_state: Vec<P>,
    columns: usize,
    /// With 2, the even and the odd degrees are summed apart.
    classes: usize,
    table: Vec<P>,
}

impl<P: Pack> Accumulator<P> {
    pub fn new(token: <P::F64s as F64s>::Token) -> Self {
        let (states, by_step, by_state, table) = Default::default();
        Self { token, steps: Steps::new(token), states, by_step, by_state, columns: 0, classes: 1, table }
    }

    /// For so many states. The lists may be longer than they need to be, and hold anything.
    pub fn make_room(&mut self, states: usize, columns: usize, classes: usize) -> Result<()> {
        (self.columns, self.classes) = (columns, classes);
        let zero = || P::number(self.token, 0.0);
        grow(&mut self.by_step, LONGEST_BLOCK * columns, zero)?;
        grow(&mut self.by_state, states * classes * columns, zero)?;
        grow(&mut self.table, LONGEST_BLOCK * UNROLL, zero)
    }

    /// Sums the series into `by_state`. For each degree and its N, `coefficients` writes a row of columns, times N.
    ///
    /// `set_steps` makes the recurrence's coefficients for one of the `blocks`.
    pub fn synthesise(
        &mut self,
        blocks: impl Iterator<Item = Range<usize>>,
        set_steps: impl Fn(&mut Steps<P>, Range<usize>),
        settings: &Settings,
        mut coefficients: impl FnMut(usize, &P, &mut [P]),
    ) -> Result<()> {
        clear(self.token, &mut self.by_state[..self.states.len() * self.classes * self.columns]);
        for block in blocks {
            settings.check_interrupt()?;
            set_steps(&mut self.steps, block.clone());
            let rows = self.steps.steps.iter().zip(self.by_step.chunks_exact_mut(self.columns));
            with_simd!(self.token, || {
                for (degree, (step, row)) in block.clone().zip(rows) {
                    coefficients(degree, &step.norm, row);
                }
            });
            self.accumulate(Direction::Synthesis, block.start);
        }
        Ok(())
    }

    /// The adjoint, of the values in `by_state`. `take` gets each degree, its N, and a row of sums that lack that factor.
    pub fn adjoint(
        &mut self,
        blocks: impl Iterator<Item = Range<usize>>,
        set_steps: impl Fn(&mut Steps<P>, Range<usize>),
        settings: &Settings,
        mut take: impl FnMut(usize, &P, &[P]),
    ) -> Result<()> {
        for block in blocks {
            settings.check_interrupt()?;
            set_steps(&mut self.steps, block.clone());
            clear(self.token, &mut self.by_step[..block.len() * self.columns]);
            self.accumulate(Direction::Adjoint, block.start);
            let rows = self.steps.steps.iter().zip(self.by_step.chunks_exact(self.columns));
            with_simd!(self.token, || {
                for (degree, (step, row)) in block.zip(rows) {
                    take(degree, &step.norm, row);
                }
            });
        }
        Ok(())
    }

    /// Takes each state through the steps, of which the first has the degree `first`.
    #[inline(never)]
    fn accumulate(&mut self, direction: Direction, first: usize) {
        if const { P::WIDTH == 1 || P::PRECISION > 53 } {
            self.unrolled_by::<1>(direction, first);
        } else {
            self.unrolled_by::<UNROLL>(direction, first);
        }
    }

    fn unrolled_by<const SIZE: usize>(&mut self, direction: Direction, first: usize) {
        let Self { steps, states, by_step, by_state, table, .. } = self;
        let (columns, classes) = (self.columns, self.classes);
        let table = &mut table.as_chunks_mut::<SIZE>().0[..steps.steps.len()];
        for (unrolled, rows) in states.chunks_mut(SIZE).zip(by_state.chunks_mut(SIZE * classes * columns)) {
            let Some(factors) = &tabulate(steps, unrolled, table) else { continue };
            let rows = &mut rows[..unrolled.len() * classes * columns];
            let mut product = TableProduct { table, factors, by_step, rows, columns, classes, first };
            with_simd!(factors[0].approximate().token(), || {
                for column in (1..columns).step_by(2) {
                    product.add::<2>(direction, column - 1);
                }
                if columns % 2 == 1 {
                    product.add::<1>(direction, columns - 1);
                }
            });
        }
    }
}

/// Advances the states, and writes p at each step. Returns the factors from N p to d, unless d is negligible.
///
/// Fewer than `SIZE` states are padded with copies of the last.
fn tabulate<P: Pack, const SIZE: usize>(
    steps: &Steps<P>,
    saved: &mut [RecurrenceState<P>],
    table: &mut [[P; SIZE]],
) -> Option<[P; SIZE]> {
    with_simd!(saved[0].p.approximate().token(), || {
        let mut unrolled: [RecurrenceState<P>; SIZE] = from_fn(
            #[inline(always)]
            |index| saved[index.min(saved.len() - 1)].clone(),
        );
        for (step, row) in steps.steps.iter().zip(table) {
            for index in 0..SIZE {
                row[index] = unrolled[index].p.clone();
                unrolled[index].step(step);
            }
        }
        let factors = from_fn(
            #[inline(always)]
            |index| unrolled[index].factor(steps),
        );
        let mut is_negligible = true;
        for index in 0..SIZE {
            let Some(saved) = saved.get_mut(index) else { break };
            saved.end_block(steps, unrolled[index].clone());
            is_negligible &= saved.is_negligible();
        }
        if is_negligible { None } else { Some(factors) }
    })
}

/// The product of a table of p with the coefficients of each step, or with the values of each state in `rows`.
struct TableProduct<'a, P, const SIZE: usize> {
    table: &'a [[P; SIZE]],
    factors: &'a [P; SIZE],
    by_step: &'a mut [P],
    rows: &'a mut [P],
    columns: usize,
    classes: usize,
    first: usize,
}

impl<P: Pack, const SIZE: usize> TableProduct<'_, P, SIZE> {
    /// `COUNT` columns from `column` on.
    #[inline(always)]
    fn add<const COUNT: usize>(&mut self, direction: Direction, column: usize) {
        for step in 0..self.classes {
            let own_column = ((self.first + step) & (self.classes - 1)) * self.columns + column;
            match direction {
                Direction::Synthesis => self.sum_over_steps::<COUNT>(step, column, own_column),
                Direction::Adjoint => self.sum_over_states::<COUNT>(step, column, own_column),
            }
        }
    }

    #[inline(always)]
    fn zeros<const COUNT: usize>(&self) -> [[P; COUNT]; SIZE] {
        let zero = P::number(self.factors[0].approximate().token(), 0.0);
        from_fn(
            #[inline(always)]
            |_| {
                from_fn(
                    #[inline(always)]
                    |_| zero.clone(),
                )
            },
        )
    }

    /// The steps of one class, from `step` on.
    #[inline(always)]
    fn sum_over_steps<const COUNT: usize>(&mut self, mut step: usize, column: usize, own_column: usize) {
        let mut sums = self.zeros::<COUNT>();
        while let Some(p) = self.table.get(step) {
            let coefficients = &self.by_step[step * self.columns + column..][..COUNT];
            for index in 0..SIZE {
                for column in 0..COUNT {
                    sums[index][column] = coefficients[column].times_plus(&p[index], &sums[index][column]);
                }
            }
            step += self.classes;
        }
        for index in 0..SIZE {
            let start = index * self.classes * self.columns + own_column;
            let Some(row) = self.rows.get_mut(start..start + COUNT) else { break };
            for column in 0..COUNT {
                row[column] = sums[index][column].times_plus(&self.factors[index], &row[column]);
            }
        }
    }

    #[inline(always)]
    fn sum_over_states<const COUNT: usize>(&mut self, mut step: usize, column: usize, own_column: usize) {
        let mut values = self.zeros::<COUNT>();
        for index in 0..SIZE {
            let start = index * self.classes * self.columns + own_column;
            let Some(row) = self.rows.get(start..start + COUNT) else { break };
            for column in 0..COUNT {
                values[index][column] = row[column].times(&self.factors[index]);
            }
        }
        // Behind `self`, these would be read again after each store.
        let Self { table, columns, classes, .. } = *self;
        let by_step = &mut self.by_step[column..];
        while let Some(p) = table.get(step) {
            let row = &mut by_step[step * columns..][..COUNT];
            let mut sums: [P; COUNT] = from_fn(
                #[inline(always)]
                |column| row[column].clone(),
            );
            for index in 0..SIZE {
                for column in 0..COUNT {
                    sums[column] = values[index][column].times_plus(&p[index], &sums[column]);
                }
            }
            row[..COUNT].clone_from_slice(&sums[..COUNT]);
            step += classes;
        }
    }
}

fn clear<P: Pack>(token: <P::F64s as F64s>::Token, sums: &mut [P]) {
    with_simd!(token, || {
        for sum in sums {
            *sum = P::number(token, 0.0);
        }
    });
}

//! The inner loops of the sums: many climbers through one block, with several columns each.
//!
//! A column is one real series. `by_step` has a row of columns for each step of the block, and
//! `by_climber` one for each climber. Both leave the factor N to the caller.
#![allow(clippy::needless_range_loop, reason = "loops of a fixed length keep the arrays in registers")]

use wigner_core::internal::{Pack, Token, Words};

use super::ladder::{Climber, Steps};

#[derive(Clone, Copy, PartialEq)]
pub enum Direction {
    /// Adds `by_step` times p, over the steps, to `by_climber`.
    Series,
    /// Adds `by_climber` times p, over the climbers, to `by_step`.
    Moments,
}

/// Takes each climber through the block.
#[inline(never)]
pub fn sweep<P: Pack>(
    direction: Direction,
    steps: &Steps<P>,
    climbers: &mut [Climber<P>],
    by_step: &mut [P],
    by_climber: &mut [P],
    columns: usize,
) {
    let mut sweep = Sweep { direction, steps, climbers, by_step, by_climber, columns };
    let mut first = 0;
    while first < columns {
        // One step waits on the last, so several climbers go together: as many as have registers.
        first += match columns - first {
            _ if const { P::WIDTH == 1 || P::PRECISION > 53 } => sweep.columns::<1, 1>(first),
            8.. if const { P::WIDTH == 8 } => sweep.columns::<8, 2>(first),
            4.. if const { P::WIDTH == 8 } => sweep.columns::<4, 3>(first),
            4.. if const { P::WIDTH > 1 && P::WIDTH < 8 && P::PRECISION <= 53 } => {
                sweep.columns::<4, 2>(first)
            }
            _ if const { P::WIDTH > 1 && P::PRECISION <= 53 } => sweep.columns::<1, 5>(first),
            _ => unreachable!("the first and the last of those cover every pack"),
        };
    }
}

struct Sweep<'a, P: Pack> {
    direction: Direction,
    steps: &'a Steps<P>,
    climbers: &'a mut [Climber<P>],
    by_step: &'a mut [P],
    by_climber: &'a mut [P],
    columns: usize,
}

impl<P: Pack> Sweep<'_, P> {
    /// `COUNT` columns from `first` on. Only the last columns move the climbers on.
    fn columns<const COUNT: usize, const TOGETHER: usize>(&mut self, first: usize) -> usize {
        let Some(token) = self.climbers.first().map(|climber| climber.p.approximate().token()) else {
            return COUNT;
        };
        let (steps, columns, direction) = (self.steps, self.columns, self.direction);
        let (all, by_step, by_climber) = (&mut *self.climbers, &mut *self.by_step, &mut *self.by_climber);
        token.run(
            #[inline(always)]
            || {
                let zero = P::number(token, 0.0);
                for (saved, rows) in all.chunks_mut(TOGETHER).zip(by_climber.chunks_mut(TOGETHER * columns)) {
                    // A short group is filled up with copies, which count for nothing.
                    let mut climbers: [_; TOGETHER] = std::array::from_fn(
                        #[inline(always)]
                        |index| saved[index.min(saved.len() - 1)].clone(),
                    );
                    let mut own: [[P; COUNT]; TOGETHER] = std::array::from_fn(
                        #[inline(always)]
                        |_| {
                            std::array::from_fn(
                                #[inline(always)]
                                |_| zero.clone(),
                            )
                        },
                    );
                    if direction == Direction::Series {
                        for (step, row) in steps.steps.iter().zip(by_step.chunks_exact(columns)) {
                            let row = &row[first..][..COUNT];
                            for index in 0..TOGETHER {
                                for column in 0..COUNT {
                                    own[index][column] =
                                        row[column].times_plus(&climbers[index].p, &own[index][column]);
                                }
                                climbers[index].step(step);
                            }
                        }
                        for index in 0..TOGETHER {
                            let Some(climber) = saved.get(index) else { break };
                            let (factor, row) =
                                (climber.factor(steps), &mut rows[index * columns + first..][..COUNT]);
                            for column in 0..COUNT {
                                row[column] = own[index][column].times_plus(&factor, &row[column]);
                            }
                        }
                    } else {
                        for index in 0..TOGETHER {
                            let Some(climber) = saved.get(index) else { break };
                            let (factor, row) =
                                (climber.factor(steps), &rows[index * columns + first..][..COUNT]);
                            for column in 0..COUNT {
                                own[index][column] = row[column].times(&factor);
                            }
                        }
                        for (step, row) in steps.steps.iter().zip(by_step.chunks_exact_mut(columns)) {
                            let row = &mut row[first..][..COUNT];
                            for column in 0..COUNT {
                                let mut sum = row[column].clone();
                                for index in 0..TOGETHER {
                                    sum = own[index][column].times_plus(&climbers[index].p, &sum);
                                }
                                row[column] = sum;
                            }
                            for index in 0..TOGETHER {
                                climbers[index].step(step);
                            }
                        }
                    }
                    for index in 0..TOGETHER {
                        let Some(saved) = saved.get_mut(index).filter(|_| first + COUNT == columns) else {
                            break;
                        };
                        climbers[index].end_block(steps);
                        *saved = climbers[index].clone();
                    }
                }
            },
        );
        COUNT
    }
}

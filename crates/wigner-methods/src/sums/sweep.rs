//! The inner loops of the sums: many climbers through one flight, with several columns each.
//!
//! A column is one real series. `by_step` has a row of columns for each step of the flight, and
//! `by_climber` one for each climber. Both leave the factor N to the caller.
#![allow(clippy::needless_range_loop, reason = "loops of a fixed length keep the arrays in registers")]

use wigner_core::internal::{Pack, Token, Words};

use super::climber::{Climber, Steps};

#[derive(Clone, Copy, PartialEq)]
pub enum Direction {
    /// Adds `by_step` times p, over the steps, to `by_climber`.
    Series,
    /// Adds `by_climber` times p, over the climbers, to `by_step`.
    Moments,
}

/// Takes each climber through the flight.
#[inline(never)]
pub fn sweep<P: Pack>(
    direction: Direction,
    steps: &Steps<P>,
    climbers: &mut [Climber<P>],
    by_step: &mut [P],
    by_climber: &mut [P],
    columns: usize,
) {
    let mut sweep = Passage { direction, steps, climbers, by_step, by_climber, columns };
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
            _ if const { P::WIDTH == 8 && P::PRECISION <= 53 } => sweep.columns::<1, 6>(first),
            _ if const { P::WIDTH > 1 && P::WIDTH < 8 && P::PRECISION <= 53 } => sweep.columns::<1, 4>(first),
            _ => unreachable!("the first and the last of those cover every pack"),
        };
    }
}

struct Passage<'a, P: Pack> {
    direction: Direction,
    steps: &'a Steps<P>,
    climbers: &'a mut [Climber<P>],
    by_step: &'a mut [P],
    by_climber: &'a mut [P],
    columns: usize,
}

impl<P: Pack> Passage<'_, P> {
    /// `COUNT` columns from `first` on. Only the last columns move the climbers on.
    fn columns<const COUNT: usize, const TOGETHER: usize>(&mut self, first: usize) -> usize {
        let Some(token) = self.climbers.first().map(|climber| climber.p.approximate().token()) else {
            return COUNT;
        };
        let steps = self.steps;
        let columns = self.columns;
        let direction = self.direction;
        let all = &mut *self.climbers;
        let by_step = &mut *self.by_step;
        let by_climber = &mut *self.by_climber;
        token.run(
            #[inline(always)]
            || {
                for (saved, rows) in all.chunks_mut(TOGETHER).zip(by_climber.chunks_mut(TOGETHER * columns)) {
                    let mut group = Party::<P, COUNT, TOGETHER>::new(saved, steps, first, columns);
                    if direction == Direction::Series {
                        group.sum_over_steps(by_step);
                        group.add_to(saved, rows);
                    } else {
                        group.take_values(saved, rows);
                        group.sum_over_climbers(by_step);
                    }
                    if first + COUNT == columns {
                        group.end_flight(saved);
                    }
                }
            },
        );
        COUNT
    }
}

/// Climbers that go through the flight together, with `COUNT` columns of each in registers.
struct Party<'a, P: Pack, const COUNT: usize, const TOGETHER: usize> {
    steps: &'a Steps<P>,
    /// The first of its columns, and how many a row has.
    first: usize,
    columns: usize,
    climbers: [Climber<P>; TOGETHER],
    /// The sums of a series, or the values whose moments are taken.
    own: [[P; COUNT]; TOGETHER],
}

impl<'a, P: Pack, const COUNT: usize, const TOGETHER: usize> Party<'a, P, COUNT, TOGETHER> {
    /// A short group is filled up with copies, which count for nothing.
    #[inline(always)]
    fn new(saved: &[Climber<P>], steps: &'a Steps<P>, first: usize, columns: usize) -> Self {
        let zero = P::number(saved[0].p.approximate().token(), 0.0);
        let climbers = std::array::from_fn(
            #[inline(always)]
            |index| saved[index.min(saved.len() - 1)].clone(),
        );
        let own = std::array::from_fn(
            #[inline(always)]
            |_| {
                std::array::from_fn(
                    #[inline(always)]
                    |_| zero.clone(),
                )
            },
        );
        Self { steps, first, columns, climbers, own }
    }

    #[inline(always)]
    fn sum_over_steps(&mut self, by_step: &[P]) {
        for (number, step) in self.steps.steps.iter().enumerate() {
            let row = &by_step[number * self.columns + self.first..][..COUNT];
            for index in 0..TOGETHER {
                for column in 0..COUNT {
                    self.own[index][column] =
                        row[column].times_plus(&self.climbers[index].p, &self.own[index][column]);
                }
                self.climbers[index].step(step);
            }
        }
    }

    #[inline(always)]
    fn add_to(&self, saved: &[Climber<P>], rows: &mut [P]) {
        for index in 0..TOGETHER {
            let Some(climber) = saved.get(index) else { break };
            let factor = climber.factor(self.steps);
            let row = &mut rows[index * self.columns + self.first..][..COUNT];
            for column in 0..COUNT {
                row[column] = self.own[index][column].times_plus(&factor, &row[column]);
            }
        }
    }

    #[inline(always)]
    fn take_values(&mut self, saved: &[Climber<P>], rows: &[P]) {
        for index in 0..TOGETHER {
            let Some(climber) = saved.get(index) else { break };
            let factor = climber.factor(self.steps);
            let row = &rows[index * self.columns + self.first..][..COUNT];
            for column in 0..COUNT {
                self.own[index][column] = row[column].times(&factor);
            }
        }
    }

    #[inline(always)]
    fn sum_over_climbers(&mut self, by_step: &mut [P]) {
        for (number, step) in self.steps.steps.iter().enumerate() {
            let row = &mut by_step[number * self.columns + self.first..][..COUNT];
            for column in 0..COUNT {
                let mut sum = row[column].clone();
                for index in 0..TOGETHER {
                    sum = self.own[index][column].times_plus(&self.climbers[index].p, &sum);
                }
                row[column] = sum;
            }
            for index in 0..TOGETHER {
                self.climbers[index].step(step);
            }
        }
    }

    #[inline(always)]
    fn end_flight(mut self, saved: &mut [Climber<P>]) {
        for index in 0..TOGETHER {
            let Some(saved) = saved.get_mut(index) else { break };
            self.climbers[index].end_flight(self.steps);
            *saved = self.climbers[index].clone();
        }
    }
}

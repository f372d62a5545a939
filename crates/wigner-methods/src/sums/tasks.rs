//! Cuts a stack of series, or of rows whose moments are wanted, into tasks, and adds up their results.

use std::ops::Range;
use std::slice;

use wigner_core::internal::{carry, require_angle};
use wigner_core::{Real, Result};

use super::accumulator::Direction;
use super::across_angles::{AnySeries, Column, Piece};
use super::recurrence::input_scale;
use crate::Scratch;
use crate::coefficient::Coefficient;
use crate::indices::Indices;
use crate::options::Settings;
use crate::parallel::STEP_COST;
use crate::scratch::with_buffer;

/// Each task works out the coefficients again, which cost as much as 200 angles.
const ANGLES_PER_TASK: usize = 2048;
/// Real series that share one run of the recurrence.
const COLUMNS_PER_TASK: usize = 8;
/// Tasks are done in waves, whose results are then added in order, so that threads change no bit.
const TASKS_PER_WAVE: usize = 64;
const NUMBERS_PER_WAVE: usize = 1 << 22;

/// What a plan holds.
pub(super) struct Series<T> {
    pub indices: Indices,
    pub settings: Settings,
    pub engine: Box<AnySeries<T>>,
}

/// One call. A column is one real series: a complex series makes two.
pub(super) struct SeriesJob<'a, T> {
    plan: &'a Series<T>,
    direction: Direction,
    input: &'a [T],
    theta: &'a [T],
    columns: usize,
    /// The reals in one number.
    parts: usize,
}

struct SeriesTask {
    columns: Range<usize>,
    angles: Range<usize>,
}

impl<'a, T: Real> SeriesJob<'a, T> {
    /// For `count` rows of `input`.
    pub fn new<E: Coefficient<T>>(
        plan: &'a Series<T>,
        direction: Direction,
        input: &'a [E],
        count: usize,
        theta: &'a [T],
    ) -> Self {
        Self { plan, direction, input: E::reals(input), theta, columns: count * E::PARTS, parts: E::PARTS }
    }

    pub fn run(&self, out: &mut [T], scratch: &mut Scratch) -> Result<()> {
        self.theta.iter().try_for_each(|theta| require_angle("theta", theta))?;
        out.fill(T::zero());
        let count = self.theta.len().div_ceil(ANGLES_PER_TASK) * self.columns.div_ceil(COLUMNS_PER_TASK);
        let most_angles = self.theta.len().min(ANGLES_PER_TASK);
        let [_, result_rows] = self.rows(0..most_angles);
        let size = self.columns.min(COLUMNS_PER_TASK) * result_rows.len();
        let wave = (NUMBERS_PER_WAVE / size.max(1)).clamp(1, TASKS_PER_WAVE).min(count.max(1));
        let cost_of_one = STEP_COST * (self.terms() + 100) as f64 * (most_angles + 200) as f64;

        with_buffer(scratch, (wave + 1) * size, |results: &mut [T], scratch| {
            let (recent, results) = results.split_at_mut(size);
            for first in (0..count).step_by(wave) {
                let tasks = (first..count.min(first + wave)).map(|number| self.task(number));
                let cost = cost_of_one * tasks.len() as f64;
                let work = tasks.clone().zip(results.chunks_exact_mut(size));
                self.plan
                    .settings
                    .workers::<T>(cost)
                    .run_in(scratch, work, |(task, result), scratch| self.perform(&task, result, scratch))?;
                for (task, result) in tasks.zip(results.chunks_exact(size)) {
                    self.add_result(&task, result, recent, out);
                }
            }
            Ok(())
        })
    }

    fn terms(&self) -> usize {
        self.plan.indices.n + 1
    }

    fn task(&self, number: usize) -> SeriesTask {
        let chunks = self.theta.len().div_ceil(ANGLES_PER_TASK);
        let column = number / chunks * COLUMNS_PER_TASK;
        let angle = number % chunks * ANGLES_PER_TASK;
        SeriesTask {
            columns: column..self.columns.min(column + COLUMNS_PER_TASK),
            angles: angle..self.theta.len().min(angle + ANGLES_PER_TASK),
        }
    }

    /// The elements of a column that these angles read, and those that they add to.
    fn rows(&self, angles: Range<usize>) -> [Range<usize>; 2] {
        match self.direction {
            Direction::Synthesis => [0..self.terms(), angles],
            Direction::Adjoint => [angles, 0..self.terms()],
        }
    }

    /// Where an element stands, among columns of this length.
    fn place(&self, column: usize, length: usize, element: usize) -> usize {
        (column / self.parts * length + element) * self.parts + column % self.parts
    }

    /// `result` gets a row of the task's columns for each element.
    fn perform(&self, task: &SeriesTask, result: &mut [T], scratch: &mut Scratch) -> Result<()> {
        let [all_rows, _] = self.rows(0..self.theta.len());
        let [own_rows, _] = self.rows(task.angles.clone());
        let columns: [_; COLUMNS_PER_TASK] = std::array::from_fn(|index| {
            let start = self.place(task.columns.start + index, all_rows.len(), own_rows.start);
            let length = if index < task.columns.len() { own_rows.len() } else { 0 };
            let elements = self.input.iter().skip(start).step_by(self.parts).take(length);
            Column { start, step: self.parts, scale: input_scale(elements).unwrap_or_else(T::one) }
        });
        let piece = Piece {
            direction: self.direction,
            indices: self.plan.indices,
            angles: &self.theta[task.angles.clone()],
            input: self.input,
            columns: &columns[..task.columns.len()],
            settings: &self.plan.settings,
        };
        result.fill(T::zero());
        self.plan.engine.add(&piece, result, scratch)?;
        for row in result.chunks_exact_mut(task.columns.len()) {
            row.iter_mut().zip(&columns).for_each(|(value, column)| *value /= &column.scale);
        }
        Ok(())
    }

    /// The tasks of the same moments follow each other. `recent` passes the rounding errors of their sum from one to the
    /// next.
    fn add_result(&self, task: &SeriesTask, result: &[T], recent: &mut [T], out: &mut [T]) {
        let [_, all_rows] = self.rows(0..self.theta.len());
        let [_, own_rows] = self.rows(task.angles.clone());
        if task.angles.start == 0 {
            recent.fill(T::zero());
        }
        let width = task.columns.len();
        for ((element, row), recent) in
            own_rows.zip(result.chunks_exact(width)).zip(recent.chunks_exact_mut(width))
        {
            for ((column, value), recent) in task.columns.clone().zip(row).zip(recent) {
                let total = &mut out[self.place(column, all_rows.len(), element)];
                if self.direction == Direction::Synthesis {
                    *total += value;
                } else {
                    *recent += value;
                    carry(slice::from_mut(recent), slice::from_mut(total));
                }
            }
        }
    }
}

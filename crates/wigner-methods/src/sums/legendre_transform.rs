//! The Legendre transform at one pair of orders (mu, nu): sums of d over all degrees, with an angle in each lane.
//!
//! Each angle is from 0 to pi/2, and serves its mirror image too. At pi - theta, mu and nu change places and the degree
//! n gains (-1)^n. So the even and the odd degrees are summed apart: the north takes their sum, and the south their
//! difference.

use wigner_core::internal::{Arithmetic, Backend, F64s, Pack, Scaled, Token};
use wigner_core::{Real, Result, with_simd};

use super::kernel::{DegreeBlock, Direction};
use super::recurrence::{RecurrenceState, block_length};
use crate::half_angle::HalfAngle;
use crate::jacobi::{powers, squared_norm};
use crate::options::Settings;

/// The degrees n = 0 ... `count` - 1 at one (mu, nu).
#[derive(Clone, Copy)]
pub struct Degrees {
    pub orders: [usize; 2],
    pub count: usize,
}

pub struct LegendreTransform<B: Backend> {
    token: B::Token,
    block: DegreeBlock<B::Work>,
    columns: usize,
    /// Copies of the states that are near a pole, with their indices. They take each block a second time, more accurately.
    near_pole: Vec<(usize, RecurrenceState<B::Work>)>,
}

impl<B: Backend> LegendreTransform<B> {
    pub fn new(token: B::Token) -> Self {
        Self { token, block: DegreeBlock::new(token), columns: 0, near_pole: Vec::new() }
    }

    /// Gets ready for at most so many states, each with so many real series.
    pub fn begin(&mut self, states: usize, columns: usize) -> Result<()> {
        self.columns = columns;
        self.block.states.clear();
        self.near_pole.clear();
        self.block.make_room(self.token, states, columns, 2)
    }

    /// Adds a register of angles, from sin^2 of their halves and from d at the first degree.
    #[inline(always)]
    pub fn push(&mut self, square: B::Work, first: &Scaled<B::Wide>) {
        let state = RecurrenceState::start(square, &first.narrowed::<B>());
        if state.is_near_pole() {
            self.near_pole.push((self.block.states.len(), state.clone()));
        }
        self.block.states.push(state);
    }

    /// Sets the values in the north and the south, whose moments are wanted.
    #[inline(always)]
    pub fn set_values(&mut self, state: usize, column: usize, [north, south]: [&B::Work; 2]) {
        let even = 2 * state * self.columns + column;
        self.block.by_state[even] = north.plus(south);
        self.block.by_state[even + self.columns] = north.minus(south);
    }

    /// The sums of a series, in the north and the south.
    #[inline(always)]
    pub fn values(&self, state: usize, column: usize) -> [B::Work; 2] {
        let row = &self.block.by_state[2 * state * self.columns + column..];
        let (even, odd) = (&row[0], &row[self.columns]);
        [even.plus(odd), even.minus(odd)]
    }

    /// How many of the first states have stayed negligible.
    #[inline(always)]
    pub fn negligible(&self) -> usize {
        let mut count = 0;
        while count < self.block.states.len() && self.block.states[count].is_negligible() {
            count += 1;
        }
        count
    }

    /// Sums the series whose `coefficient` is given for each degree and column.
    pub fn sum_series(
        &mut self,
        degrees: Degrees,
        settings: &Settings,
        coefficient: impl Fn(usize, usize) -> B::Real,
    ) -> Result<()> {
        let (token, columns) = (self.token, self.columns);
        clear(token, &mut self.block.by_state[..2 * columns * self.block.states.len()]);
        for first in self.blocks(degrees) {
            self.set_steps(degrees, first, settings)?;
            let DegreeBlock { steps, by_step, .. } = &mut self.block;
            with_simd!(token, || {
                for (offset, step) in steps.steps.iter().enumerate() {
                    for (column, entry) in by_step[offset * columns..][..columns].iter_mut().enumerate() {
                        *entry = B::splat(token, &coefficient(first + offset, column)).times(&step.norm);
                    }
                }
            });
            self.advance(Direction::Synthesis, first);
        }
        Ok(())
    }

    /// Gives `take` each degree and column with the moment of the values there.
    pub fn sum_moments(
        &mut self,
        degrees: Degrees,
        settings: &Settings,
        mut take: impl FnMut(usize, usize, B::Real),
    ) -> Result<()> {
        let (token, columns) = (self.token, self.columns);
        for first in self.blocks(degrees) {
            self.set_steps(degrees, first, settings)?;
            clear(token, &mut self.block.by_step[..columns * self.block.steps.steps.len()]);
            self.advance(Direction::Adjoint, first);
            let DegreeBlock { steps, by_step, .. } = &self.block;
            with_simd!(token, || {
                for (offset, step) in steps.steps.iter().enumerate() {
                    for (column, lanes) in by_step[offset * columns..][..columns].iter().enumerate() {
                        let total = lanes.sum_of_lanes().times(&step.norm);
                        take(first + offset, column, B::extract(&total, 0));
                    }
                }
            });
        }
        Ok(())
    }

    /// The first degree of each block.
    fn blocks(&self, degrees: Degrees) -> impl Iterator<Item = usize> + use<B> {
        (0..degrees.count).step_by(block_length::<B::Work>(degrees.orders[0] + degrees.orders[1]))
    }

    fn set_steps(&mut self, degrees: Degrees, first: usize, settings: &Settings) -> Result<()> {
        let length = block_length::<B::Work>(degrees.orders[0] + degrees.orders[1]);
        self.block.steps.set_alike(degrees.orders, first, length.min(degrees.count - first));
        settings.check_interrupt()
    }

    /// Advances every state through the block, and then repeats that more accurately for those near a pole.
    fn advance(&mut self, direction: Direction, first: usize) {
        self.block.accumulate(direction, first);
        let DegreeBlock { steps, states, .. } = &mut self.block;
        for (index, state) in &mut self.near_pole {
            with_simd!(self.token, || state.step_near_pole(steps, &states[*index]));
            states[*index] = state.clone();
        }
    }
}

/// d at the first degree, over s^mu c^nu.
pub fn first_norm<B: Backend>(token: B::Token, [mu, nu]: [usize; 2]) -> Scaled<B::Wide> {
    with_simd!(token, || squared_norm::<B>(token, mu.min(nu), mu.max(nu), 0).root())
}

/// s^mu c^nu.
pub fn first_powers<P: Pack>(angle: &HalfAngle<P>, [mu, nu]: [usize; 2]) -> Scaled<P> {
    with_simd!(angle.sin.approximate().token(), || powers(angle, mu, nu))
}

/// A power of two that brings the largest of `elements` near 1, so that the recurrence has the whole range to itself.
/// It is 1 unless they are far from that.
pub fn scale_for<'a, T: Real>(elements: impl Iterator<Item = &'a T>) -> T {
    let largest = elements
        .fold(T::zero(), |largest, element| if element.abs() > largest { element.abs() } else { largest });
    let limit = -i64::from(T::MIN_EXPONENT);
    let exponent = largest.exponent().filter(|exponent| exponent.abs() > limit / 8).unwrap_or(0);
    T::one().times_power_of_two(-exponent.clamp(-limit, limit))
}

pub fn clear<P: Pack>(token: <P::F64s as F64s>::Token, sums: &mut [P]) {
    with_simd!(token, || {
        for sum in sums {
            *sum = P::number(token, 0.0);
        }
    });
}

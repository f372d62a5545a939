//! The Legendre transform at one pair of orders (mu, nu): sums of d over all degrees, with an angle in each lane.
//!
//! Each angle is from 0 to pi/2, and serves its mirror image too. At pi - theta, mu and nu change places and the degree
//! n gains (-1)^n. So the even and the odd degrees are summed apart: the north takes their sum, and the south their
//! difference.

use std::ops::Range;

use wigner_core::internal::{Arithmetic, Backend, F64s, Pack, Scaled, Token};
use wigner_core::{Result, with_simd};

use super::accumulator::Accumulator;
use super::recurrence::{RecurrenceState, Steps, degree_blocks};
use crate::half_angle::HalfAngle;
use crate::jacobi::{powers, squared_norm};
use crate::options::Settings;

/// The degrees n = 0 ... `count` - 1 at one (mu, nu).
#[derive(Clone, Copy)]
pub struct Degrees {
    pub orders: [usize; 2],
    pub count: usize,
}

impl Degrees {
    pub fn degree_blocks<P: Pack>(self) -> impl Iterator<Item = Range<usize>> {
        degree_blocks::<P>(0..self.count, self.orders[0] + self.orders[1])
    }

    pub fn set_steps<P: Pack>(self) -> impl Fn(&mut Steps<P>, Range<usize>) {
        move |steps, block| steps.set_alike(self.orders, block.start, block.len())
    }
}

pub struct LegendreTransform<B: Backend> {
    token: B::Token,
    sums: Accumulator<B::Work>,
    columns: usize,
}

impl<B: Backend> LegendreTransform<B> {
    pub fn new(token: B::Token) -> Self {
        Self { token, sums: Accumulator::new(token), columns: 0 }
    }

    /// Gets ready for at most so many states, each with so many real series.
    pub fn begin(&mut self, states: usize, columns: usize) -> Result<()> {
        self.columns = columns;
        self.sums.states.clear();
        self.sums.make_room(states, columns, 2)
    }

    /// Adds a register of angles, from sin^2 of their halves and from d at the first degree.
    #[inline(always)]
    pub fn push(&mut self, square: B::Work, first: &Scaled<B::Wide>) {
        self.sums.states.push(RecurrenceState::start(square, &first.narrowed::<B>()));
    }

    /// Sets the values in the north and the south, whose moments are wanted.
    #[inline(always)]
    pub fn set_values(&mut self, state: usize, column: usize, [north, south]: [&B::Work; 2]) {
        let even = 2 * state * self.columns + column;
        self.sums.by_state[even] = north.plus(south);
        self.sums.by_state[even + self.columns] = north.minus(south);
    }

    /// The sums of a series, in the north and the south.
    #[inline(always)]
    pub fn values(&self, state: usize, column: usize) -> [B::Work; 2] {
        let row = &self.sums.by_state[2 * state * self.columns + column..];
        let (even, odd) = (&row[0], &row[self.columns]);
        [even.plus(odd), even.minus(odd)]
    }

    /// How many of the first states have stayed negligible.
    #[inline(always)]
    pub fn negligible(&self) -> usize {
        let mut count = 0;
        while count < self.sums.states.len() && self.sums.states[count].is_negligible() {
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
        let token = self.token;
        self.sums.synthesise(
            degrees.degree_blocks::<B::Work>(),
            degrees.set_steps(),
            settings,
            #[inline(always)]
            |degree, norm, row| {
                for (column, entry) in row.iter_mut().enumerate() {
                    *entry = B::splat(token, &coefficient(degree, column)).times(norm);
                }
            },
        )
    }

    /// Gives `take` each degree and column with the moment of the values there.
    pub fn sum_moments(
        &mut self,
        degrees: Degrees,
        settings: &Settings,
        mut take: impl FnMut(usize, usize, B::Real),
    ) -> Result<()> {
        self.sums.adjoint(
            degrees.degree_blocks::<B::Work>(),
            degrees.set_steps(),
            settings,
            #[inline(always)]
            |degree, norm, row| {
                for (column, lanes) in row.iter().enumerate() {
                    take(degree, column, B::extract(&lanes.sum_of_lanes().times(norm), 0));
                }
            },
        )
    }
}

/// d at the first degree, over s^mu c^nu.
pub fn first_norm<B: Backend>(token: B::Token, [mu, nu]: [usize; 2]) -> Scaled<B::Wide> {
    with_simd!(token, || squared_norm::<B>(token, mu.min(nu), mu.max(nu), 0).square_root())
}

/// s^mu c^nu.
pub fn first_powers<P: Pack>(angle: &HalfAngle<P>, [mu, nu]: [usize; 2]) -> Scaled<P> {
    with_simd!(angle.sin.approximate().token(), || powers(angle, mu, nu))
}

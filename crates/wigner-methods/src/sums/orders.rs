//! Starting the recurrence in j with an order in each lane: one m, and a vector of k.

use wigner_core::internal::{Arithmetic, Backend, F64s, Heading, Pack, Scaled, ScaledTable, Token};
use wigner_core::{Result, with_simd};

use super::recurrence::{RecurrenceState, Steps};
use crate::half_angle::HalfAngle;
use crate::wedge::factorials::Factorials;
use crate::wedge::lane_powers;

/// One angle from 0 to pi/2: s^i / sqrt(i!) and c^i / sqrt(i!), for i up to 2 j_max.
pub struct Powers<B: Backend> {
    square: B::Work,
    /// The sine's and the cosine's. Entry `middle + i` and entry `middle - i` are the same.
    tables: [ScaledTable<B::Work>; 2],
    middle: usize,
}

impl<B: Backend> Powers<B> {
    pub fn new(factorials: &Factorials<B>) -> Result<Self> {
        let token = factorials.token;
        let middle = factorials.length;
        let table = || ScaledTable::new(token, 2 * middle);
        Ok(Self { square: Pack::number(token, 0.0), tables: [table()?, table()?], middle })
    }

    /// The angle is the same in every lane.
    pub fn set(&mut self, factorials: &Factorials<B>, angle: &HalfAngle<B::Wide>) {
        let token = factorials.token;
        with_simd!(token, || {
            self.square = B::narrow(&angle.sin.times(&angle.sin));
            for (table, base) in self.tables.iter_mut().zip([&angle.sin, &angle.cos]) {
                let (mut powers, stride) = lane_powers(&Scaled::new(base));
                for first in (0..factorials.length).step_by(B::LANES) {
                    let entries = powers
                        .times(&factorials.inverse_root.ascending(token, first as isize))
                        .narrowed::<B>();
                    table.set(self.middle + first, &entries);
                    table.set_descending(self.middle - first, &entries);
                    powers = powers.times(&stride).normalised();
                }
            }
        });
    }
}

/// The row m, and a vector of columns k that ascend or descend. Lanes past j_max never begin.
pub struct Orders<B: Backend> {
    /// m - k and m + k in the first lane, and the step of k.
    difference: isize,
    sum: isize,
    heading: Heading,
    mu: B::F64s,
    nu: B::F64s,
    /// ±sqrt((mu + nu)!).
    front: Scaled<B::Work>,
    /// The least 2j at which a lane begins, and the largest mu + nu.
    pub twice_first: usize,
    pub largest: usize,
}

impl<B: Backend> Orders<B> {
    /// From 2m, and 2k of the first lane.
    pub fn new(factorials: &Factorials<B>, twice_m: isize, twice_k: isize, heading: Heading) -> Self {
        let token = factorials.token;
        let last = factorials.length - 1;
        let difference = (twice_m - twice_k) / 2;
        let sum = (twice_m + twice_k) / 2;
        let step = if heading == Heading::Forwards { 1 } else { -1 };
        let twice_first =
            |lane: usize| (twice_k + 2 * step * lane as isize).unsigned_abs().max(twice_m.unsigned_abs());
        let least = (0..B::LANES).map(twice_first).min().unwrap_or(0);
        let largest = twice_first(0).max(twice_first(B::LANES - 1)).min(last);
        with_simd!(token, || {
            let lanes = B::F64s::counting(token, 0) * step as f64;
            let signed_mu = -lanes + difference as f64;
            let mut inverse = Scaled::one(token);
            for lane in 0..B::LANES {
                let entry = factorials.inverse_root.splat(token, twice_first(lane).min(last));
                inverse = Scaled::select(
                    B::F64s::counting(token, 0).less(lanes.constant(lane as f64)),
                    &inverse,
                    &entry,
                );
            }
            let signs = signed_mu.max(lanes.constant(0.0)).alternating_sign();
            let front = Scaled::one(token).div_by(&inverse).narrowed::<B>().times_f64s(signs);
            Self {
                difference,
                sum,
                heading,
                mu: signed_mu.abs(),
                nu: (lanes + sum as f64).abs(),
                front,
                twice_first: least,
                largest,
            }
        })
    }

    /// Makes the coefficients of `count` steps, from the spin of `twice_j` on.
    pub fn set_steps(&self, steps: &mut Steps<B::Work>, twice_j: usize, count: usize) {
        let n = with_simd!(self.mu.token(), || (self.mu + self.nu) * -0.5 + twice_j as f64 / 2.0);
        steps.set([self.mu, self.nu, n], self.largest, count);
    }

    #[inline(always)]
    pub fn start(&self, powers: &Powers<B>) -> RecurrenceState<B::Work> {
        let token = self.mu.token();
        let [sin, cos] = &powers.tables;
        let middle = powers.middle as isize;
        // The tables are symmetric, so a descending index is an ascending one from the other side.
        let direction = if self.heading == Heading::Forwards { 1 } else { -1 };
        let sines = sin.ascending(token, middle - direction * self.difference);
        let cosines = cos.ascending(token, middle + direction * self.sum);
        RecurrenceState::start(powers.square.clone(), &self.front.times(&sines).times(&cosines))
    }
}

//! The three-term recurrence in j behind every Legendre and Wigner transform, taken a block of degrees at a time.
//!
//! It is that of [`crate::jacobi`], with r rescaled so that a step takes three operations:
//!
//! ```text
//! q' = q - (t + 1) N^2 s^2 p        p' = p + (t + 2) / (N^2 U) q'        d = N p
//! N'^2 / N^2 = U / ((n + 1)(n + nu + 1))
//! ```
//!
//! Upward is the stable direction, for angles nearer to 0 than to pi; the others are mirrored. N
//! starts each block at 1, and p and q start it near 1 with a separate binary exponent, so a block
//! needs nothing of those before it but a [`RecurrenceState`]. The lanes may hold angles, or orders.
//!
//! There are two drivers: [`RecurrenceState::store`] hands out each value, and [`super::accumulator`] sums them. Both end a
//! block by [`RecurrenceState::end_block`], which rescales, and corrects the lanes that are near a pole.

use std::ops::Range;

use wigner_core::internal::{F64s, Pack, Scaled, Token};
use wigner_core::{Real, with_simd};

/// Longer blocks would save little, and leave the first level of cache.
pub(super) const LONGEST_BLOCK: usize = 48;

/// Above this sine of the half angle, the roundings of p are random.
const NEAR_POLE: f64 = 1.0 / 32768.0;

/// Values of d this many bits below the last place are dropped.
const NEGLIGIBLE_BITS: f64 = 10.0;

#[derive(Clone)]
pub struct Step<P> {
    /// -(t + 1) N^2.
    q_factor: P,
    /// (t + 2) / (N^2 U).
    p_factor: P,
    /// N, or zero in lanes whose degree has not begun.
    pub norm: P,
}

/// The coefficients of one block.
pub struct Steps<P> {
    pub steps: Vec<Step<P>>,
    /// N after the last step, and its reciprocal.
    growth: [P; 2],
    /// A state whose exponent is below this stays negligible through the block.
    floor: f64,
}

/// log2 of a bound on N after `count` steps, if mu + nu is at most `orders`: the binomial of `orders + count` over `count`.
fn growth_bits(orders: usize, count: usize) -> usize {
    count * ((orders / count + 1).ilog2() as usize + 3)
}

/// The longest block in which N^2 stays within the range of `P`.
pub fn degree_block_length<P: Pack>(orders: usize) -> usize {
    let range = P::MIN_EXPONENT.unsigned_abs() as usize * 2 / 5;
    (1..=LONGEST_BLOCK).rev().find(|&count| growth_bits(orders, count) <= range).unwrap_or(1)
}

/// Cuts `degrees` into blocks of nearly equal length, for orders with mu + nu up to `orders`.
pub fn degree_blocks<P: Pack>(
    degrees: Range<usize>,
    orders: usize,
) -> impl Iterator<Item = Range<usize>> + use<P> {
    let length = degrees.len().div_ceil(degrees.len().div_ceil(degree_block_length::<P>(orders)));
    degrees.clone().step_by(length).map(move |first| first..degrees.end.min(first + length))
}

/// The parts of one step's coefficients that depend only on its degree n, in each lane.
struct StepFactors<P: Pack> {
    t: P::F64s,
    u: P::F64s,
    /// N'/N - 1. Unlike the ratio itself, its rounding has no bias to add up over the steps.
    increment: P,
}

impl<P: Pack> StepFactors<P> {
    #[inline(always)]
    fn new(mu: P::F64s, nu: P::F64s, n: P::F64s) -> Self {
        let u = (n + mu + nu + 1.0) * (n + mu + 1.0);
        let below = (n + 1.0) * (n + nu + 1.0);
        let increment =
            P::exact(u - below).div_by(&P::exact(below).plus(&P::exact(u).times_f64s(below).square_root()));
        Self { t: n + n + mu + nu, u, increment }
    }

    #[inline(always)]
    fn step(&self, norm: &P) -> Step<P> {
        let square = norm.times(norm);
        Step {
            q_factor: square.times_f64s(-(self.t + 1.0)),
            p_factor: P::exact(self.t + 2.0).div_by(&square.times_f64s(self.u)),
            norm: norm.clone(),
        }
    }
}

impl<P: Pack> Steps<P> {
    pub fn new(token: <P::F64s as F64s>::Token) -> Self {
        Self { steps: Vec::new(), growth: [P::number(token, 1.0), P::number(token, 1.0)], floor: 0.0 }
    }

    fn make_room(&mut self, orders: usize, count: usize) {
        self.floor = -(f64::from(P::PRECISION) + NEGLIGIBLE_BITS + growth_bits(orders, count) as f64);
        let any = &self.growth[0];
        self.steps.resize(count, Step { q_factor: any.clone(), p_factor: any.clone(), norm: any.clone() });
    }

    /// `count` steps from the degree `n`, which is negative in lanes that begin later. No lane's
    /// mu + nu exceeds `orders`.
    #[inline(never)]
    pub fn set(&mut self, [mu, nu, mut n]: [P::F64s; 3], orders: usize, count: usize) {
        self.make_room(orders, count);
        let Self { steps, growth, .. } = self;
        with_simd!(n.token(), || {
            let zero = P::exact(n.constant(0.0));
            let one = P::exact(n.constant(1.0));
            let mut norm = one.clone();
            for step in steps {
                let waiting = n.less(n.constant(0.0));
                let factors = StepFactors::<P>::new(mu, nu, n.max(n.constant(0.0)));
                let own = factors.step(&norm);
                step.q_factor = P::select(waiting, &zero, &own.q_factor);
                step.p_factor = own.p_factor;
                step.norm = P::select(waiting, &zero, &norm);
                norm = P::select(waiting, &norm, &norm.times_plus(&factors.increment, &norm));
                n = n + 1.0;
            }
            *growth = [norm.clone(), one.div_by(&norm)];
        });
    }

    /// The same where all lanes are alike. The roots and divisions are then made for a register of steps at a time.
    #[inline(never)]
    pub fn set_alike(&mut self, [mu, nu]: [usize; 2], first: usize, count: usize) {
        self.make_room(mu + nu, count);
        let Self { steps, growth, .. } = self;
        let token = growth[0].approximate().token();
        with_simd!(token, || {
            let lanes = P::F64s::counting(token, 0);
            let one = P::number(token, 1.0);
            let mut norm = one.clone();
            for (steps, n) in steps.chunks_mut(P::WIDTH).zip((first..).step_by(P::WIDTH)) {
                let [mu, nu, n] = [mu as f64, nu as f64, n as f64];
                let factors = StepFactors::<P>::new(lanes.constant(mu), lanes.constant(nu), lanes + n);
                let mut norms = norm.clone();
                for lane in 0..steps.len() {
                    norms = P::select(lanes.less(lanes.constant(lane as f64)), &norms, &norm);
                    norm = norm.times_plus(&factors.increment.broadcast(token, lane), &norm);
                }
                let all = factors.step(&norms);
                for (lane, step) in steps.iter_mut().enumerate() {
                    step.q_factor = all.q_factor.broadcast(token, lane);
                    step.p_factor = all.p_factor.broadcast(token, lane);
                    step.norm = all.norm.broadcast(token, lane);
                }
            }
            *growth = [norm.clone(), one.div_by(&norm)];
        });
    }
}

/// The state of the recurrence, for one register of angles or orders.
#[derive(Clone)]
pub struct RecurrenceState<P: Pack> {
    /// s^2.
    square: P,
    /// p and q, times 2^-exponent.
    pub(super) p: P,
    q: P,
    exponent: P::F64s,
}

impl<P: Pack> RecurrenceState<P> {
    /// From d at the first degree.
    #[inline(always)]
    pub fn start(square: P, first: &Scaled<P>) -> Self {
        let Scaled { significand, exponent } = first.normalised();
        Self { square, p: significand, q: P::exact(exponent.constant(0.0)), exponent }
    }

    #[inline(always)]
    pub(super) fn step(&mut self, step: &Step<P>) {
        self.q = step.q_factor.times(&self.square).times_plus(&self.p, &self.q);
        self.p = step.p_factor.times_plus(&self.q, &self.p);
    }

    /// Goes through one block, and gives `take` the number of each step, with its p and its N.
    #[inline(always)]
    pub fn store(&mut self, steps: &Steps<P>, mut take: impl FnMut(usize, &P, &P)) {
        let mut running = self.clone();
        for (number, step) in steps.steps.iter().enumerate() {
            take(number, &running.p, &step.norm);
            running.step(step);
        }
        self.end_block(steps, running);
    }

    /// Moves this state from the start of a block to its end, which `stepped` has reached by plain steps.
    #[inline(always)]
    pub(super) fn end_block(&mut self, steps: &Steps<P>, mut stepped: Self) {
        stepped.rescale(steps);
        if P::F64s::any(self.lanes_near_pole()) {
            self.repeat_near_pole(steps, stepped);
        } else {
            *self = stepped;
        }
    }

    /// The lanes so near their pole that the rounding errors of p would all have one sign, and add up.
    #[inline(always)]
    fn lanes_near_pole(&self) -> <P::F64s as F64s>::Mask {
        self.square.approximate().less(self.exponent.constant(NEAR_POLE * NEAR_POLE))
    }

    /// Near a pole the increments fall below the last place of p. This repeats the block, adds them up separately, and
    /// adds their sum once. In other lanes p may fall so far that the sum would cancel it, so those are taken from `plain`.
    #[cold]
    fn repeat_near_pole(&mut self, steps: &Steps<P>, plain: Self) {
        with_simd!(self.exponent.token(), || {
            let mut increment = P::exact(self.exponent.constant(0.0));
            for step in &steps.steps {
                self.q = step.q_factor.times(&self.square).times_plus(&self.p.plus(&increment), &self.q);
                increment = step.p_factor.times_plus(&self.q, &increment);
            }
            self.p = self.p.plus(&increment);
            self.rescale(steps);
            let near = self.lanes_near_pole();
            (self.p, self.q) = (P::select(near, &self.p, &plain.p), P::select(near, &self.q, &plain.q));
            self.exponent = F64s::choose(near, self.exponent, plain.exponent);
        });
    }

    /// The factor from N p to d in this block: a power of two, or zero if d is negligible.
    #[inline(always)]
    pub fn factor(&self, steps: &Steps<P>) -> P {
        let floor = self.exponent.constant(steps.floor);
        let one = P::exact(self.exponent.constant(1.0));
        P::select(
            self.exponent.less(floor),
            &P::exact(floor.constant(0.0)),
            &one.shifted(self.exponent.max(floor)),
        )
    }

    /// Whether d is negligible in every lane, between blocks. It then was so before, since it only grows in a tail.
    #[inline(always)]
    pub fn is_negligible(&self) -> bool {
        let floor = self.exponent.constant(-(f64::from(P::PRECISION) + NEGLIGIBLE_BITS));
        !P::F64s::any(floor.less(self.exponent))
    }

    #[inline(always)]
    fn rescale(&mut self, steps: &Steps<P>) {
        let (p, q) = (self.p.times(&steps.growth[0]), self.q.times(&steps.growth[1]));
        let size = p.exponents().max(q.exponents());
        (self.p, self.q, self.exponent) = (p.shifted(-size), q.shifted(-size), self.exponent + size);
    }
}

/// A power of two that brings some inputs nearer to 1, if they are so large or so small that the recurrence would run out
/// of range. Types narrower than f64 need none, since their recurrence runs in f64.
pub fn input_scale<'a, T: Real>(inputs: impl Iterator<Item = &'a T> + Clone) -> Option<T> {
    let half_range = -i64::from(T::MIN_EXPONENT) / 2;
    let [small, large] = [-half_range, half_range].map(|exponent| T::one().times_power_of_two(exponent));
    if T::PRECISION < f64::MANTISSA_DIGITS {
        return None;
    }
    if inputs.clone().all(|x| x.abs() < small) {
        return Some(large);
    }
    // With no early exit, this pass is vectorised.
    (!inputs.fold(true, |all, x| all & (x.abs() < large))).then_some(small)
}

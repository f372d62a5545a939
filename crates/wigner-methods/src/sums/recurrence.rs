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

use wigner_core::internal::{F64s, Pack, Scaled, Token};
use wigner_core::with_simd;

/// Longer blocks would save little, and leave the first level of cache.
pub(super) const LONGEST_BLOCK: usize = 48;

/// Above this sine of the half angle, the roundings of p are random.
const NEAR_POLE: f64 = 1.0 / 32768.0;

/// Values of d this many bits below the last place are dropped.
const NEGLIGIBLE_BITS: f64 = 10.0;

#[derive(Clone)]
pub struct Step<P> {
    /// -(t + 1) N^2.
    pull: P,
    /// (t + 2) / (N^2 U).
    gain: P,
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
pub fn block_length<P: Pack>(orders: usize) -> usize {
    let range = P::MIN_EXPONENT.unsigned_abs() as usize * 2 / 5;
    (1..=LONGEST_BLOCK).rev().find(|&count| growth_bits(orders, count) <= range).unwrap_or(1)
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
            P::exact(u - below).div_by(&P::exact(below).plus(&P::exact(u).times_f64s(below).root()));
        Self { t: n + n + mu + nu, u, increment }
    }

    #[inline(always)]
    fn step(&self, norm: &P) -> Step<P> {
        let square = norm.times(norm);
        Step {
            pull: square.times_f64s(-(self.t + 1.0)),
            gain: P::exact(self.t + 2.0).div_by(&square.times_f64s(self.u)),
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
        self.steps.resize(count, Step { pull: any.clone(), gain: any.clone(), norm: any.clone() });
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
                step.pull = P::select(waiting, &zero, &own.pull);
                step.gain = own.gain;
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
                    step.pull = all.pull.broadcast(token, lane);
                    step.gain = all.gain.broadcast(token, lane);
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
    pub p: P,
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
    pub fn step(&mut self, step: &Step<P>) {
        self.q = step.pull.times(&self.square).times_plus(&self.p, &self.q);
        self.p = step.gain.times_plus(&self.q, &self.p);
    }

    /// Whether a lane is so near its pole that the rounding errors of p would all have one sign, and add up.
    #[inline(always)]
    pub fn is_near_pole(&self) -> bool {
        P::F64s::any(self.lanes_near_pole())
    }

    #[inline(always)]
    fn lanes_near_pole(&self) -> <P::F64s as F64s>::Mask {
        self.square.approximate().less(self.exponent.constant(NEAR_POLE * NEAR_POLE))
    }

    /// Near a pole the increments fall below the last place of p. This adds them up separately, and adds the sum once in
    /// the block.
    ///
    /// Away from the pole p may fall far within a block, and that sum would cancel it. Those lanes are taken from `plain`,
    /// which has taken the same steps in the usual way.
    #[inline(always)]
    pub fn step_near_pole(&mut self, steps: &Steps<P>, plain: &Self) {
        let mut increment = P::exact(self.exponent.constant(0.0));
        for step in &steps.steps {
            self.q = step.pull.times(&self.square).times_plus(&self.p.plus(&increment), &self.q);
            increment = step.gain.times_plus(&self.q, &increment);
        }
        self.p = self.p.plus(&increment);
        self.rescale(steps);
        let near = self.lanes_near_pole();
        (self.p, self.q) = (P::select(near, &self.p, &plain.p), P::select(near, &self.q, &plain.q));
        self.exponent = F64s::choose(near, self.exponent, plain.exponent);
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
    pub fn rescale(&mut self, steps: &Steps<P>) {
        let (p, q) = (self.p.times(&steps.growth[0]), self.q.times(&steps.growth[1]));
        let size = p.exponents().max(q.exponents());
        (self.p, self.q, self.exponent) = (p.shifted(-size), q.shifted(-size), self.exponent + size);
    }
}

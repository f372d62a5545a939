//! The recurrence in j, a flight of steps at a time, for sums that store no table.
//!
//! It is that of [`crate::jacobi`], with r rescaled so that a step takes three operations:
//!
//! ```text
//! q' = q - (t + 1) N^2 s^2 p        p' = p + (t + 2) / (N^2 U) q'        d = N p
//! N'^2 / N^2 = U / ((n + 1)(n + nu + 1))
//! ```
//!
//! Upward is the stable direction, for angles nearer to 0 than to pi; the others are mirrored. N
//! starts each flight at 1, and p and q start it near 1 with a separate binary exponent, so a flight
//! needs nothing of those before it but a [`Climber`]. The lanes may hold angles, or orders.

use wigner_core::internal::{Pack, Scaled, Token, Words};

/// Longer flights would save little, and leave the first level of cache.
const LONGEST_BLOCK: usize = 48;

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

/// The coefficients of one flight.
pub struct Steps<P> {
    pub steps: Vec<Step<P>>,
    /// N after the last step, and its reciprocal.
    growth: [P; 2],
    /// A climber whose exponent is below this stays negligible through the flight.
    floor: f64,
}

/// log2 of a bound on what one step multiplies by, if mu + nu is at most `orders`.
fn step_bits(orders: usize) -> usize {
    (orders + 2).ilog2() as usize + 2
}

/// The longest flight in which N^2 stays within the range of `P`.
pub fn flight_length<P: Pack>(orders: usize) -> usize {
    (P::MIN_EXPONENT.unsigned_abs() as usize * 3 / 8 / step_bits(orders)).clamp(1, LONGEST_BLOCK)
}

impl<P: Pack> Steps<P> {
    pub fn new(token: <P::Words as Words>::Token) -> Self {
        Self { steps: Vec::new(), growth: [P::number(token, 1.0), P::number(token, 1.0)], floor: 0.0 }
    }

    /// `count` steps from the degree `n`, which is negative in lanes that begin later. No lane's
    /// mu + nu exceeds `orders`.
    #[inline(never)]
    pub fn set(&mut self, [mu, nu, mut n]: [P::Words; 3], orders: usize, count: usize) {
        self.floor = -(f64::from(P::PRECISION) + NEGLIGIBLE_BITS + (count * step_bits(orders)) as f64);
        let Self { steps, growth, .. } = self;
        steps.resize(
            count,
            Step { pull: growth[0].clone(), gain: growth[0].clone(), norm: growth[0].clone() },
        );
        n.token().run(
            #[inline(always)]
            || {
                let (zero, one) = (P::exact(n.constant(0.0)), P::exact(n.constant(1.0)));
                let mut norm = one.clone();
                for step in steps {
                    let waiting = n.less(n.constant(0.0));
                    let degree = n.max(n.constant(0.0));
                    let t = degree + degree + mu + nu;
                    let square = norm.times(&norm);
                    let u = (degree + mu + nu + 1.0) * (degree + mu + 1.0);
                    step.pull = P::select(waiting, &zero, &square.times_words(-(t + 1.0)));
                    step.gain = P::exact(t + 2.0).over(&square.times_words(u));
                    step.norm = P::select(waiting, &zero, &norm);
                    // As 1 plus a small part, whose rounding has no bias to add up over the steps.
                    let below = (degree + 1.0) * (degree + nu + 1.0);
                    let rise = P::exact(u - below)
                        .over(&P::exact(below).plus(&P::exact(u).times_words(below).root()));
                    norm = P::select(waiting, &norm, &norm.times_plus(&rise, &norm));
                    n = n + 1.0;
                }
                *growth = [norm.clone(), one.over(&norm)];
            },
        );
    }
}

/// Where the recurrence stands, at one vector of angles or orders.
#[derive(Clone)]
pub struct Climber<P: Pack> {
    /// s^2.
    square: P,
    /// p and q, times 2^-exponent.
    pub p: P,
    q: P,
    exponent: P::Words,
}

impl<P: Pack> Climber<P> {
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

    /// Whether a lane is so near its pole that the roundings of p would all fall one way, step after step.
    #[inline(always)]
    pub fn is_near_pole(&self) -> bool {
        P::Words::any(self.lanes_near_pole())
    }

    #[inline(always)]
    fn lanes_near_pole(&self) -> <P::Words as Words>::Mask {
        self.square.approximate().less(self.exponent.constant(NEAR_POLE * NEAR_POLE))
    }

    /// Goes through the flight with one rounding of p, by adding up its rise apart.
    ///
    /// Away from the pole p may fall far within a flight, and the rise would cancel it. Those lanes
    /// are taken from `plain`, which has gone through the flight already.
    #[inline(always)]
    pub fn pass_carefully(&mut self, steps: &Steps<P>, plain: &Self) {
        let mut rise = P::exact(self.exponent.constant(0.0));
        for step in &steps.steps {
            self.q = step.pull.times(&self.square).times_plus(&self.p.plus(&rise), &self.q);
            rise = step.gain.times_plus(&self.q, &rise);
        }
        self.p = self.p.plus(&rise);
        self.end_flight(steps);
        let near = self.lanes_near_pole();
        (self.p, self.q) = (P::select(near, &self.p, &plain.p), P::select(near, &self.q, &plain.q));
        self.exponent = Words::choose(near, self.exponent, plain.exponent);
    }

    /// What turns N p into d in this flight: a power of two, or zero.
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

    #[inline(always)]
    pub fn end_flight(&mut self, steps: &Steps<P>) {
        let (p, q) = (self.p.times(&steps.growth[0]), self.q.times(&steps.growth[1]));
        let size = p.exponents().max(q.exponents());
        (self.p, self.q, self.exponent) = (p.shifted(-size), q.shifted(-size), self.exponent + size);
    }
}

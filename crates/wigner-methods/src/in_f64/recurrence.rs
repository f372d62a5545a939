//! p_n = P_n(cos theta) / P_n(1) in f64, by the recurrence of [`crate::jacobi`], with one division in each step.
//!
//! One step waits on the last. So a long recurrence is cut into segments, one for each lane. The recurrence is
//! linear, and each lane finds the 2x2 transfer matrix of its segment. The matrices are then applied in turn.

use wigner_core::internal::{Arithmetic, F64s, Mixed, Pack, Scaled, SineCosine};

use crate::indices::Indices;
use crate::jacobi::{Coefficients, NEAR_POLE, Recurrence};

/// A step changes the size of p by less than 2^25, so a segment of this length stays in the range of f64.
const LONGEST_SEGMENT: usize = 40;

/// Up to this 2j, p stays above 2^-512 of d, and needs no separate exponent.
const UNSCALED_TWICE_J: usize = 1024;

/// Next to a pole, all the segments have nearly the same matrix, so its rounding errors would add up and not cancel.
/// That is where the smaller of |s| and |c| is below this times 2j, and below [`NEAR_POLE`].
const NEAR_POLE_PER_TWICE_J: f64 = 1e-8;

/// The constants of the recurrence, from the nearer pole.
struct Constants<V> {
    mu: V,
    nu: V,
    /// mu + nu, but never zero: t stands above and below the line, and is mu + nu in the first step.
    first_t: V,
    minus_square: V,
}

impl<V: F64s> Constants<V> {
    #[inline(always)]
    fn new(Indices { mu, nu, .. }: Indices, swapped: V, small_square: V) -> Self {
        let (mu, nu) = (f64::from(mu as i32), f64::from(nu as i32));
        Self {
            mu: swapped.fma(swapped.constant(nu - mu), swapped.constant(mu)),
            nu: swapped.fma(swapped.constant(mu - nu), swapped.constant(nu)),
            first_t: swapped.constant(mu + nu + f64::EPSILON * f64::EPSILON),
            minus_square: -small_square,
        }
    }

    /// The factors of p and of r in the next r, at step `i`.
    #[inline(always)]
    fn factors(&self, i: V) -> [V; 2] {
        let t = i.fma(i.constant(2.0), self.first_t);
        let above_mu = i + (self.mu + 1.0);
        let common = (t + 2.0) / (above_mu * (above_mu + self.nu) * t);
        [t.fma(t, t) * self.minus_square * common, i * (i + self.nu) * common]
    }
}

/// p and its last increment r.
#[derive(Clone, Copy)]
struct State<V> {
    p: V,
    r: V,
}

impl<V: F64s> State<V> {
    #[inline(always)]
    fn step(&mut self, [of_p, of_r]: [V; 2]) {
        self.r = of_p.fma(self.p, of_r * self.r);
        self.p = self.p + self.r;
    }

    #[inline(always)]
    fn size(&self) -> V {
        self.p.abs() + self.r.abs()
    }

    #[inline(always)]
    fn scaled_down(&self, exponent: V) -> Self {
        Self { p: self.p.shifted(-exponent), r: self.r.shifted(-exponent) }
    }
}

/// p_n at the angle in each lane, for a small n.
#[inline(always)]
pub(super) fn step_by_step<V: F64s>(indices: Indices, angle: &SineCosine<V>) -> V {
    let constants = Constants::new(indices, angle.swapped, angle.small_square);
    let mut i = angle.sin.constant(0.0);
    let mut state = State { p: i + 1.0, r: i };
    for _ in 0..indices.n {
        state.step(constants.factors(i));
        i = i + 1.0;
    }
    state.p
}

/// p_n at one angle.
#[inline(always)]
pub(super) fn in_segments<V: F64s>(
    token: V::Token,
    indices: Indices,
    angle: &SineCosine<f64>,
) -> Scaled<f64> {
    let near_pole = NEAR_POLE.min(NEAR_POLE_PER_TWICE_J * f64::from(indices.twice_j() as i32));
    if angle.small_square < near_pole * near_pole {
        return compensated(indices, angle);
    }
    let constants =
        Constants::new(indices, V::splat(token, angle.swapped), V::splat(token, angle.small_square));
    let (zero, one) = (V::splat(token, 0.0), V::splat(token, 1.0));
    let end = V::splat(token, f64::from(indices.n as i32));
    let (mut state, mut exponent) = (State { p: 1.0, r: 0.0 }, 0.0);
    let mut first = 0;
    while first < indices.n {
        let length = (indices.n - first).div_ceil(V::LANES).min(LONGEST_SEGMENT);
        let mut i = V::counting(token, 0) * f64::from(length as i32) + f64::from(first as i32);
        // The columns of the transfer matrices.
        let (mut from_p, mut from_r) = (State { p: one, r: zero }, State { p: zero, r: one });
        for _ in 0..length {
            // Steps past the end leave p as it is.
            let ([of_p, of_r], is_inside) = (constants.factors(i), i.less(end));
            let factors = [V::choose(is_inside, of_p, zero), V::choose(is_inside, of_r, zero)];
            from_p.step(factors);
            from_r.step(factors);
            i = i + 1.0;
        }
        if indices.twice_j() > UNSCALED_TWICE_J {
            let (own, of_lanes) =
                (state.size().binary_exponent(), (from_p.size() + from_r.size()).binary_exponent());
            (state, from_p, from_r) =
                (state.scaled_down(own), from_p.scaled_down(of_lanes), from_r.scaled_down(of_lanes));
            exponent += own + of_lanes.sum_of_lanes().lane(0);
        }
        for lane in 0..V::LANES {
            state = State {
                p: from_p.p.lane(lane).fma(state.p, from_r.p.lane(lane) * state.r),
                r: from_p.r.lane(lane).fma(state.p, from_r.r.lane(lane) * state.r),
            };
        }
        first += V::LANES * length;
    }
    Scaled { significand: state.p, exponent }
}

/// p_n next to a pole, by the general recurrence on one lane. Its sum is compensated, and its coefficients have no bias.
#[inline(always)]
fn compensated(indices: Indices, angle: &SineCosine<f64>) -> Scaled<f64> {
    // 1 - p is at most n 2j s^2.
    if angle.small_square * indices.n as f64 * (indices.twice_j() as f64) < f64::EPSILON / 8.0 {
        return Scaled::one(());
    }
    let Indices { mu, nu, n, .. } = if angle.swapped > 0.0 { indices.reflected() } else { indices };
    let mut state = Recurrence::<Mixed<f64, f64>>::from_square(angle.small_square, angle.small_square.sqrt());
    for i in 0..n as i32 {
        state.step(&Coefficients::new(f64::from(i), mu, nu), true);
        state.rescale();
    }
    Scaled { significand: state.p, exponent: state.exponent }
}

//! Every j at one (m, k) and one angle: the recurrence of [`crate::jacobi`], with a segment of
//! degrees in each lane.
//!
//! The recurrence is linear, so a first pass finds what each segment makes of (p, r) = (1, 0) and
//! (0, 1). Chaining those 2x2 matrices gives every lane its true start, and a second pass gives
//! the values. That is three times the arithmetic of the serial loop, but is not bound by its latency.

use wigner_core::internal::{Arithmetic, Backend, F64s, Pack, Scaled, Token};
use wigner_core::with_simd;

use crate::half_angle::HalfAngle;
use crate::indices::Indices;
use crate::jacobi::{Coefficients, Recurrence, powers, sign, squared_norm};

/// Writes d for the degrees n = 0, 1, ... to `out`.
pub(crate) fn range<B: Backend>(token: B::Token, indices: Indices, angle: &B::Real, out: &mut [B::Real]) {
    with_simd!(token, || {
        let angle = HalfAngle::of::<B>(token, std::slice::from_ref(angle));
        let mirrored = B::F64s::any(angle.nearer_to_pi());
        let (mu, nu) = if mirrored { (indices.nu, indices.mu) } else { (indices.mu, indices.nu) };
        let segments = DegreeSegments::<B::Core> { token, mu, nu, length: out.len().div_ceil(B::LANES) };
        let (mut state, squared_norms) = segments.starts(&angle);

        let front = powers(&angle, indices.mu, indices.nu);
        let mut degrees = segments.first_degrees();
        let mut norms = Norms::new(squared_norms);
        let mut signs = sign::<B>(token, indices.negative);
        if mirrored {
            signs = signs * degrees.alternating_sign();
        }
        for step in 0..segments.length {
            let norm = norms.rounded().square_root();
            let d = state.p.times(&norm.significand).times(&B::narrow(&front.significand));
            let d = d.scaled(state.exponent + norm.exponent + front.exponent).times_exact_power(signs);
            for lane in 0..B::LANES {
                if let Some(slot) = out.get_mut(lane * segments.length + step) {
                    *slot = B::extract(&d, lane);
                }
            }
            segments.advance(step, &mut degrees, [&mut state], &mut norms);
            signs = signs * sign::<B>(token, mirrored);
        }
    });
}

struct DegreeSegments<B: Backend> {
    token: B::Token,
    mu: usize,
    nu: usize,
    length: usize,
}

impl<B: Backend> DegreeSegments<B> {
    #[inline(always)]
    fn first_degrees(&self) -> B::F64s {
        B::F64s::counting(self.token, 0) * self.length as f64
    }

    #[inline(always)]
    fn advance<const COUNT: usize>(
        &self,
        step: usize,
        degrees: &mut B::F64s,
        states: [&mut Recurrence<B>; COUNT],
        norms: &mut Norms<B>,
    ) {
        let coefficients = Coefficients::new(*degrees, self.mu, self.nu);
        let n = *degrees + 1.0;
        norms.above = norms.above.times_f64s((n + (self.mu + self.nu) as f64) * (n + self.mu as f64));
        norms.below = norms.below.times_f64s(n * (n + self.nu as f64));
        *degrees = n;
        let due = (step + 1).is_multiple_of(B::LANES);
        if due {
            (norms.above, norms.below) = (norms.above.normalised(), norms.below.normalised());
        }
        for state in states {
            state.step(&coefficients, state.is_compensated());
            if due {
                state.rescale();
            }
        }
    }

    /// The state and N^2 at the first degree of each lane.
    fn starts(&self, angle: &HalfAngle<B::Wide>) -> (Recurrence<B>, Scaled<B::Wide>) {
        with_simd!(self.token, || self.chain(angle))
    }

    #[inline(always)]
    fn chain(&self, angle: &HalfAngle<B::Wide>) -> (Recurrence<B>, Scaled<B::Wide>) {
        let token = self.token;
        let mut state = Recurrence::<B>::start(angle);
        let mut squared_norms = squared_norm::<B>(token, self.mu, self.nu, 0);
        if B::LANES == 1 {
            return (state, squared_norms);
        }
        let mut of_p = Recurrence::<B>::start(angle);
        let mut of_r = Recurrence::<B>::start(angle);
        std::mem::swap(&mut of_r.p, &mut of_r.r);
        let mut degrees = self.first_degrees();
        let mut growth = Norms::new(Scaled::one(token));
        for step in 0..self.length {
            self.advance(step, &mut degrees, [&mut of_p, &mut of_r], &mut growth);
        }
        let growth = growth.above.div_by(&growth.below).normalised();

        // Each round carries every lane across its segment, and hands one result to the later lanes.
        let lanes = B::F64s::counting(token, 0);
        let exponent = of_p.exponent.max(of_r.exponent);
        for lane in 0..B::LANES - 1 {
            let (p, r) = (state.p.scaled(of_p.exponent - exponent), state.r.scaled(of_r.exponent - exponent));
            let later = lanes.constant(lane as f64).less(lanes);
            let ends = [p.times_plus(&of_p.p, &r.times(&of_r.p)), p.times_plus(&of_p.r, &r.times(&of_r.r))];
            state.p = Pack::select(later, &ends[0].broadcast(token, lane), &state.p);
            state.r = Pack::select(later, &ends[1].broadcast(token, lane), &state.r);
            state.exponent =
                F64s::choose(later, (state.exponent + exponent).broadcast(token, lane), state.exponent);
            state.rescale();
            squared_norms =
                Scaled::select(later, &squared_norms.times(&growth).broadcast(lane), &squared_norms);
        }
        (state, squared_norms)
    }
}

/// N^2 as a ratio of two running products, so that no rounding builds up in it.
struct Norms<B: Backend> {
    above: Scaled<B::Wide>,
    below: Scaled<B::Wide>,
}

impl<B: Backend> Norms<B> {
    #[inline(always)]
    fn new(squares: Scaled<B::Wide>) -> Self {
        Self { below: Scaled::one(squares.exponent.token()), above: squares }
    }

    #[inline(always)]
    fn rounded(&self) -> Scaled<B::Work> {
        let significand = B::narrow(&self.above.significand).div_by(&B::narrow(&self.below.significand));
        Scaled { significand, exponent: self.above.exponent - self.below.exponent }
    }
}

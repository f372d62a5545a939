//! The default evaluator: the Jacobi recurrence of Wang, Gao, Wang and Sun (2022), made safe.
//!
//! With s = sin(theta/2), c = cos(theta/2) and p_n = P_n(cos theta) / P_n(1),
//!
//! ```text
//! d = ±N_n s^mu c^nu p_n           N_n^2 = C(n + mu + nu, mu) C(n + mu, mu)
//! r_(n+1) = b_n r_n - a_n s^2 p_n      p_(n+1) = p_n + r_(n+1)      p_0 = 1
//! a_n = (t + 1)(t + 2) / U         b_n = n (n + nu)(t + 2) / (t U)
//! t = 2n + mu + nu                 U = (n + mu + nu + 1)(n + mu + 1)
//! ```
//!
//! This difference form (Reinsch's) keeps the angle near theta = 0, where cos theta has lost it.
//! Nearer to pi, s and c change places, as do mu and nu, and the sign gains (-1)^n. Upward in n is
//! the stable direction. Next to a pole the sum for p is compensated (Kahan), because there r can
//! be below p's last place. p has a separate binary exponent, and the factor in front is formed in
//! the wide type. A value costs O(j) time and O(1) memory; each lane holds one angle.

use std::cell::OnceCell;

use num_traits::Zero;
use wigner_core::internal::{Arithmetic, Backend, F64s, MAX_LANES, Pack, Scaled, TILE, Token};
use wigner_core::{Real, with_simd};

use crate::half_angle::HalfAngle;
use crate::in_f64::{LOW_TWICE_J, low_spin_values, works_in_f64};
use crate::indices::Indices;

/// Above this sine or cosine, the rounding errors of p are random and no larger than those of r.
pub(crate) const NEAR_POLE: f64 = 1.0 / 1024.0;

/// How far from 1 the size of p and r may be before they are scaled back.
const DRIFT: f64 = 65536.0;

/// This many vectors of angles share the coefficients of some steps, whose divisions are slow.
const GROUP: usize = 8;

pub(crate) fn values<B: Backend>(token: B::Token, indices: Indices, angles: &[B::Real], out: &mut [B::Real]) {
    if const { works_in_f64::<B>() } {
        if indices.twice_j() <= LOW_TWICE_J {
            return low_spin_values::<B::Unrolled>(token, indices, angles, out);
        }
    } else if angles.len() <= B::LANES {
        return one_vector::<B>(token, indices, angles, out);
    }
    // Each step depends on the one before, so several registers are interleaved to hide the latency.
    sorted_values::<B::Unrolled>(token, indices, angles, out);
}

fn one_vector<B: Backend>(token: B::Token, indices: Indices, angles: &[B::Real], out: &mut [B::Real]) {
    let halves = with_simd!(token, || HalfAngle::of::<B>(token, angles));
    let d = Element::<B::Core>::new(token, indices).at(&halves);
    for (lane, slot) in out.iter_mut().enumerate() {
        *slot = B::extract(&d, lane);
    }
}

/// Angles nearer to 0 and nearer to pi go into vectors of their own, which then take one pass each.
fn sorted_values<B: Backend>(token: B::Token, indices: Indices, angles: &[B::Real], out: &mut [B::Real]) {
    let element = Element::<B::Core>::new(token, indices);
    let mut lanes: [_; MAX_LANES] = std::array::from_fn(|_| B::Real::zero());
    let mut flush = |places: &[usize]| {
        let vectors = places.chunks(B::LANES);
        with_simd!(token, || {
            let mut halves: [_; GROUP] = std::array::from_fn(|_| None);
            for (slot, places) in halves.iter_mut().zip(vectors.clone()) {
                let angle = |lane: usize| angles[places[lane.min(places.len() - 1)]].widen();
                *slot = Some(HalfAngle::new::<B>(&B::gather_wide(token, angle)));
            }
            for (places, d) in vectors.zip(&element.at_group(&halves)) {
                B::write(d, &mut lanes);
                places.iter().zip(&lanes).for_each(|(&place, d)| out[place].clone_from(d));
            }
        });
    };
    with_simd!(token, || {
        let [mut north, mut south] = [[0; GROUP * MAX_LANES]; 2];
        let [mut norths, mut souths] = [0; 2];
        for (place, angle) in angles.iter().enumerate() {
            // A wrong guess only costs time. Both lists are written, since a branch would be mispredicted.
            let turns = angle.to_f64() * (1.0 / std::f64::consts::TAU);
            let is_south = usize::from((turns - turns.round_ties_even()).abs() > 0.25);
            (north[norths], south[souths]) = (place, place);
            (norths, souths) = (norths + 1 - is_south, souths + is_south);
            if norths == GROUP * B::LANES {
                flush(&north[..std::mem::take(&mut norths)]);
            } else if souths == GROUP * B::LANES {
                flush(&south[..std::mem::take(&mut souths)]);
            }
        }
        flush(&north[..norths]);
        flush(&south[..souths]);
    });
}

/// One d^j_mk, ready for any angles.
pub struct Element<B: Backend> {
    token: B::Token,
    indices: Indices,
    /// ±N_n for angles nearer to 0, and nearer to pi. Each takes O(j) work, so it is made when first needed.
    norms: [OnceCell<Scaled<B::Wide>>; 2],
}

impl<B: Backend> Element<B> {
    /// Holds the work that the angles share.
    pub fn new(token: B::Token, indices: Indices) -> Self {
        Self { token, indices, norms: Default::default() }
    }

    fn norm(&self, Indices { mu, nu, n, negative }: Indices) -> Scaled<B::Wide> {
        with_simd!(self.token, || squared_norm::<B>(self.token, mu, nu, n)
            .square_root()
            .times_f64s(sign::<B>(self.token, negative)))
    }

    /// d at the angle in each lane.
    pub fn at(&self, angle: &HalfAngle<B::Wide>) -> B::Work {
        let [d] = with_simd!(self.token, || self.at_each(&[Some(angle.clone())]));
        d
    }

    fn at_group(&self, angles: &[Option<HalfAngle<B::Wide>>; GROUP]) -> [B::Work; GROUP] {
        with_simd!(self.token, || self.at_each(angles))
    }

    #[inline(always)]
    fn at_each<const N: usize>(&self, angles: &[Option<HalfAngle<B::Wide>>; N]) -> [B::Work; N] {
        let Indices { mu, nu, n, .. } = self.indices;
        let token = self.token;
        let (one, zero) = (B::F64s::splat(token, 1.0), B::Work::number(token, 0.0));
        let mut found = std::array::from_fn(|_| zero.clone());
        for (norm, (side, from_pole)) in
            self.norms.iter().zip([(-one, self.indices), (one, self.indices.reflected())])
        {
            let mut runs: [_; N] = std::array::from_fn(|_| None);
            for (run, angle) in runs.iter_mut().zip(angles) {
                let Some(angle) = angle else { break };
                let lanes = side.constant(0.0).less(B::F64s::choose(angle.nearer_to_pi(), side, -side));
                if B::F64s::any(lanes) {
                    *run = Some((Recurrence::<B>::start(angle), angle, lanes));
                }
            }
            if runs.iter().all(Option::is_none) {
                continue;
            }
            let norm = norm.get_or_init(|| self.norm(from_pole));
            for first in (0..n).step_by(B::LANES) {
                let coefficients =
                    Coefficients::<B>::new(B::F64s::counting(token, first), from_pole.mu, from_pole.nu);
                for (state, ..) in runs.iter_mut().flatten() {
                    state.steps(&coefficients, B::LANES.min(n - first));
                }
            }
            for (run, d) in runs.iter().zip(&mut found) {
                let Some((state, angle, lanes)) = run else { continue };
                let front = norm.times(&powers(angle, mu, nu));
                let product = B::narrow(&front.significand.times(&B::widen(&state.p)));
                let value = product.scaled(front.exponent + state.exponent).times_exact_power(one);
                *d = Pack::select(*lanes, &value, d);
            }
        }
        found
    }
}

#[inline(always)]
pub(crate) fn sign<B: Backend>(token: B::Token, negative: bool) -> B::F64s {
    F64s::splat(token, if negative { -1.0 } else { 1.0 })
}

/// s^mu c^nu.
#[inline(always)]
pub(crate) fn powers<P: Pack>(angle: &HalfAngle<P>, mu: usize, nu: usize) -> Scaled<P> {
    Scaled::new(&angle.sin).power(mu).times(&Scaled::new(&angle.cos).power(nu))
}

/// N_n^2, in every lane.
#[inline(always)]
pub(crate) fn squared_norm<B: Backend>(token: B::Token, mu: usize, nu: usize, n: usize) -> Scaled<B::Wide> {
    let (mut above, mut below) = (Scaled::one(token), Scaled::one(token));
    for i in 1..mu + 1 {
        let factor = B::F64s::splat(token, i as i64 as f64);
        above = above.times_f64s((factor + (n + nu) as f64) * (factor + n as f64));
        below = below.times_f64s(factor * factor);
        // Each factor is below 2^50, and only vectors are sure to have the range of f64.
        if i % B::LANES.min(TILE) == 0 {
            (above, below) = (above.normalised(), below.normalised());
        }
    }
    above.div_by(&below).normalised()
}

pub(crate) struct Coefficients<B: Backend> {
    minus_a: B::Work,
    b: B::Work,
}

impl<B: Backend> Coefficients<B> {
    /// The coefficients of the degree in each lane.
    #[inline(always)]
    pub fn new(n: B::F64s, mu: usize, nu: usize) -> Self {
        let t = n + n + (mu + nu) as f64;
        // Products of two factors are exact in f64. Those of three would round with a bias, which
        // adds up over a million steps, so b is n (n + nu) / U times 1 + 2 / t.
        let u = B::Work::exact((n + (mu + nu + 1) as f64) * (n + (mu + 1) as f64));
        let minus_a = B::Work::exact(-(t + 1.0) * (t + 2.0)).div_by(&u);
        let ratio = B::Work::exact(n * (n + nu as f64)).div_by(&u);
        let two_over_t = B::Work::exact(t.constant(2.0)).div_by(&B::Work::exact(t.max(t.constant(1.0))));
        Self { minus_a, b: ratio.times_plus(&two_over_t, &ratio) }
    }

    #[inline(always)]
    fn broadcast(&self, token: B::Token, lane: usize) -> Self {
        Self { minus_a: self.minus_a.broadcast(token, lane), b: self.b.broadcast(token, lane) }
    }
}

/// p, r and what the last sum rounded away, all times 2^-exponent.
pub(crate) struct Recurrence<B: Backend> {
    square: B::Work,
    pub p: B::Work,
    pub r: B::Work,
    carry: B::Work,
    /// The lanes whose sum is compensated.
    near_pole: <B::F64s as F64s>::Mask,
    pub exponent: B::F64s,
}

impl<B: Backend> Recurrence<B> {
    #[inline(always)]
    pub fn start(angle: &HalfAngle<B::Wide>) -> Self {
        let small = angle.smaller();
        Self::from_square(B::narrow(&small.times(&small)), small.approximate())
    }

    /// From the smaller of the half angle's sine and cosine, and its square.
    #[inline(always)]
    pub fn from_square(square: B::Work, small: B::F64s) -> Self {
        let token = small.token();
        Self {
            square,
            p: Pack::number(token, 1.0),
            r: Pack::number(token, 0.0),
            carry: Pack::number(token, 0.0),
            near_pole: small.abs().less(F64s::splat(token, NEAR_POLE)),
            exponent: F64s::splat(token, 0.0),
        }
    }

    /// Takes one step for each of the first `count` lanes of `coefficients`.
    #[inline(always)]
    fn steps(&mut self, coefficients: &Coefficients<B>, count: usize) {
        let token = self.exponent.token();
        let compensated = self.is_compensated();
        for lane in 0..count {
            self.step(&coefficients.broadcast(token, lane), compensated);
        }
        self.rescale();
    }

    #[inline(always)]
    pub fn is_compensated(&self) -> bool {
        B::F64s::any(self.near_pole)
    }

    /// `compensated` must be set if any lane is. It changes nothing in the other lanes.
    #[inline(always)]
    pub fn step(&mut self, coefficients: &Coefficients<B>, compensated: bool) {
        self.r = coefficients.minus_a.times(&self.square).times_plus(&self.p, &coefficients.b.times(&self.r));
        if !compensated {
            self.p = self.p.plus(&self.r);
            return;
        }
        let rise = self.r.plus(&self.carry);
        let next = self.p.plus(&rise);
        let zero = Pack::exact(self.exponent.constant(0.0));
        self.carry = Pack::select(self.near_pole, &rise.minus(&next.minus(&self.p)), &zero);
        self.p = next;
    }

    /// A step changes the size by less than 2^25, so once in a vector of steps is often enough.
    #[inline(always)]
    pub fn rescale(&mut self) {
        let size = self.p.approximate().abs().max(self.r.approximate().abs());
        // A branch that is seldom taken keeps this check out of the recurrence's dependency chain.
        if B::F64s::any(size.less(size.constant(1.0 / DRIFT))) | B::F64s::any(size.constant(DRIFT).less(size))
        {
            let size = size.binary_exponent();
            self.p = self.p.shifted(-size);
            self.r = self.r.shifted(-size);
            self.carry = self.carry.shifted(-size);
            self.exponent = self.exponent + size;
        }
    }
}

//! Roots of P_n by Newton's method, a vector of them at a time.
//!
//! The unknown is x = (1 - z) / 2, which keeps the small weights at the ends relatively accurate.

use crate::internal::{Backend, F64s, Pack, Token};
use crate::lanes::arithmetic::Arithmetic;
use crate::{Real, with_simd};

/// At the last of the end roots, the terms of the series have fallen to 1e-34 by here.
const SERIES_TERMS: usize = 62;

#[derive(Clone, Copy)]
pub(super) enum LegendreForm {
    /// The recurrence in difference form, in O(n).
    Recurrence,
    /// The power series in x, in O(1). It cancels n theta / ln 2 bits, so it is for the ends alone.
    Series,
}

/// The nodes z and the weights of the roots from `first` on, counted from z = 1.
pub(super) fn roots<B: Backend>(
    token: B::Token,
    n: usize,
    first: usize,
    evaluation: LegendreForm,
) -> (B::Work, B::Work) {
    let mut guess = B::F64s::splat(token, 0.0);
    for lane in 0..B::LANES {
        guess.set_lane(lane, estimate(n, (first + lane).min(n - 1)));
    }
    with_simd!(token, || {
        let one = B::Wide::number(token, 1.0);
        let mut x = B::Wide::exact(guess);
        // Each step doubles the correct bits. The weight takes its own pass, at the final x.
        let mut correct_bits = 8;
        loop {
            let (p, slope) = match evaluation {
                LegendreForm::Recurrence => by_recurrence(n, &x),
                LegendreForm::Series => by_series(n, &x),
            };
            let sine_squared = x.times(&one.minus(&x)).times_f64s(guess.constant(4.0));
            if correct_bits > B::Real::PRECISION + 4 {
                let weight = sine_squared.plus(&sine_squared).div_by(&slope.times(&slope));
                return (B::narrow(&one.minus(&x.plus(&x))), B::narrow(&weight));
            }
            x = x.plus(&p.times(&sine_squared).div_by(&slope.plus(&slope)));
            correct_bits *= 2;
        }
    })
}

/// Tricomi's estimate of x: good to three digits or more.
fn estimate(n: usize, root: usize) -> f64 {
    let n = n as f64;
    let angle = std::f64::consts::PI * (root as f64 + 0.75) / (n + 0.5);
    (angle / 2.0).sin().powi(2) + (n - 1.0) / (16.0 * n.powi(3)) * angle.cos()
}

/// P_n(z), and (1 - z^2) P_n'(z).
#[inline(always)]
fn by_recurrence<P: Pack>(n: usize, x: &P) -> (P, P) {
    let constant = x.approximate().constant(1.0);
    let mut p = P::exact(constant);
    // i (P_i - P_(i-1)).
    let mut rise = P::exact(constant * 0.0);
    for i in 0..n {
        rise = x.times_f64s(constant * -(4.0 * i as f64 + 2.0)).times_plus(&p, &rise);
        let reciprocal = P::exact(constant).div_by(&P::exact(constant + i as f64));
        p = rise.times_plus(&reciprocal, &p);
    }
    let slope = x.times_f64s(constant * (2.0 * n as f64)).times(&p).minus(&rise);
    (p, slope)
}

/// The same, from the hypergeometric series F(-n, n + 1; 1; x).
#[inline(always)]
fn by_series<P: Pack>(n: usize, x: &P) -> (P, P) {
    let constant = x.approximate().constant(1.0);
    // `moment` is x times the derivative in x.
    let mut term = P::exact(constant);
    let mut p = P::exact(constant);
    let mut moment = P::exact(constant * 0.0);
    for i in (1..=SERIES_TERMS).map(|i| i as f64) {
        let ratio = x
            .times_f64s(constant * ((i - 1.0 - n as f64) * (n as f64 + i)))
            .div_by(&P::exact(constant * (i * i)));
        term = term.times(&ratio);
        (p, moment) = (p.plus(&term), term.times_f64s_plus(constant * i, &moment));
    }
    (p, x.minus(&P::exact(constant)).times(&moment).times_f64s(constant * 2.0))
}

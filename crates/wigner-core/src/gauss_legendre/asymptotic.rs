//! Roots of P_n away from the ends, in O(1) each, from Stieltjes' series (Szego, Orthogonal
//! Polynomials, theorem 8.21.5). With rho = n + 1/2, P_n(cos theta) is a positive amplitude times
//! the cosine of
//!
//! ```text
//! phase = rho theta - pi/4 + arg S        S = sum of h_i w^i        w = (1 - i cot theta) / 2
//! h_0 = 1        h_i = h_(i-1) (i - 1/2)^2 / (i (rho + i))
//! ```
//!
//! So a root is where the phase is an odd multiple of pi/2, and by the Wronskian its weight is
//! pi sin theta over the phase's derivative. arg S is a correction of under 1/6000 of theta, so f64
//! is enough for it; the rest is in double-double.

use crate::lanes::arithmetic::Arithmetic;
use crate::lanes::f64s::{F64s, Token};
use crate::lanes::pack::Pack;
use crate::lanes::pair::Pair;
use crate::lanes::trigonometry::sin_cos;
use crate::{DoubleDouble, with_simd};

/// From this root on, the terms fall below 2^-70 before they start to grow. It is a multiple of
/// every register's lanes.
pub(super) const END_ROOTS: usize = 8;

const SMALLEST_TERM: f64 = 1e-21;
const MOST_TERMS: usize = 40;

/// The nodes z and the weights of the roots from `first` on, counted from z = 1.
pub(super) fn interior_roots<V: F64s>(token: V::Token, n: usize, first: usize) -> (Pair<V>, Pair<V>) {
    let rho = n as f64 + 0.5;
    with_simd!(token, || {
        let pi = Pair::<V>::from_cell(token, &DoubleDouble::pi().pair().cell(0));
        let guess = pi.times_f64s(V::counting(token, first) + 0.75).div_by(&Pair::number(token, rho));
        let (sin, cos) = sin_cos(guess);
        let cot = cos.hi / sin.hi;
        let largest_w = 0.5 / sin.hi.lane(0);
        let mut shift = cot * (0.125 / (rho * rho));
        let mut excess = cot;
        // The first shift is good to 8 bits, and Newton's steps more than double that.
        for _ in 0..3 {
            let tan = shift + shift * shift * shift * (shift * shift * (2.0 / 15.0) + 1.0 / 3.0);
            let phase;
            (phase, excess) = correction((cot - tan) / (cot * tan + 1.0), rho, largest_w);
            shift = shift - shift.fma(shift.constant(rho), phase) / (excess + rho);
        }
        let (sin, cos) = sin_cos(guess.plus(&Pair::exact(shift)));
        (cos, pi.times(&sin).div_by(&Pair::sum(shift.constant(rho), excess)))
    })
}

/// arg S and its derivative in theta.
#[inline(always)]
fn correction<V: F64s>(cot: V, rho: f64, largest_w: f64) -> (V, V) {
    let zero = cot.constant(0.0);
    let w = [cot.constant(0.5), cot * -0.5];
    // h_(i-1) w^(i-1), S, and dS/dw.
    let mut term = [zero + 1.0, zero];
    let mut sum = [zero + 1.0, zero];
    let mut slope = [zero, zero];
    let mut size = 1.0;
    for i in (1..=MOST_TERMS).map(|i| i as f64) {
        let ratio = (i - 0.5) * (i - 0.5) / (i * (rho + i));
        let [re, im] = [term[0] * ratio, term[1] * ratio];
        slope = [slope[0] + re * i, slope[1] + im * i];
        term = [re * w[0] - im * w[1], re * w[1] + im * w[0]];
        sum = [sum[0] + term[0], sum[1] + term[1]];
        size *= ratio * largest_w;
        if size < SMALLEST_TERM {
            break;
        }
    }
    let tan = sum[1] / sum[0];
    let length = sum[0] * sum[0] + sum[1] * sum[1];
    let square = tan * tan;
    let phase = tan - tan * square * (-square * (-square * (1.0 / 7.0) + 0.2) + 1.0 / 3.0);
    (phase, (slope[0] * sum[0] + slope[1] * sum[1]) / length * (cot * cot + 1.0) * 0.5)
}

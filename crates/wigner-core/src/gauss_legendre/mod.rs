//! Gauss-Legendre quadrature.
//!
//! Up to double precision the cost is O(n): [`asymptotic`] gives all roots but a few at each end,
//! and [`newton`] finds those from a short series. Wider types take every root by Newton's method
//! on the recurrence, in O(n^2). All work in double-double or wider, and round once.

mod asymptotic;
mod newton;

use self::asymptotic::{END_ROOTS, interior_roots};
use self::newton::{LegendreForm, roots};
use crate::backends::{Double, Generic};
use crate::buffer::zeros;
use crate::lanes::backend::Backend;
use crate::lanes::floats::Native;
use crate::lanes::instruction_set::Tokens;
use crate::{DoubleDouble, Error, Real, Result, convert, ensure, with_token};

const MAX_POINTS: usize = 10_000_000;
const MAX_WIDE_POINTS: usize = 100_000;

/// With fewer points the recurrence is as quick as the series.
const ASYMPTOTIC_FROM: usize = 64;

/// The nodes and weights of a Gauss-Legendre rule on [-1, 1].
#[derive(Clone, Debug, PartialEq)]
pub struct GaussLegendre<T> {
    nodes: Vec<T>,
    weights: Vec<T>,
}

impl<T> GaussLegendre<T> {
    /// The nodes, ascending.
    pub fn nodes(&self) -> &[T] {
        &self.nodes
    }

    /// The weight of each node. They add up to 2.
    pub fn weights(&self) -> &[T] {
        &self.weights
    }
}

/// The rule with `n` points, which is exact up to degree 2n - 1.
///
/// f32 and f64 take O(n), for up to 10^7 points. Wider types take O(n^2), for up to 100,000.
///
/// ```
/// let rule = wigner_core::gauss_legendre::<f64>(3)?;
/// let integral: f64 = rule.nodes().iter().zip(rule.weights()).map(|(z, w)| w * z.powi(4)).sum();
/// assert!((integral - 0.4).abs() < 1e-15);
/// # Ok::<(), wigner_core::Error>(())
/// ```
pub fn gauss_legendre<T: Real>(n: usize) -> Result<GaussLegendre<T>> {
    rule(n, T::PRECISION <= f64::PRECISION)
}

/// The rule for `T` before it is rounded, with ten or more bits to spare.
pub fn unrounded_rule<T: Real>(n: usize) -> Result<GaussLegendre<T::Wide>> {
    rule(n, T::PRECISION <= f64::PRECISION)
}

fn rule<T: Real>(n: usize, is_short: bool) -> Result<GaussLegendre<T>> {
    ensure!(n != 0, "n = 0 points make no rule: it must be 1 or more");
    let limit = if is_short { MAX_POINTS } else { MAX_WIDE_POINTS };
    if n > limit {
        let what =
            if is_short { "a Gauss-Legendre rule" } else { "a Gauss-Legendre rule past double precision" };
        return Err(Error::PastLimit { name: "n", value: n.to_string(), limit, what });
    }
    let mut rule = GaussLegendre { nodes: zeros::<T, T>(n as u128)?, weights: zeros::<T, T>(n as u128)? };
    let mut take = |low: usize, node: T, weight: T| {
        let high = n - 1 - low;
        if low < high {
            (rule.nodes[low], rule.nodes[high]) = (-node.clone(), node);
        }
        (rule.weights[low], rule.weights[high]) = (weight.clone(), weight);
    };
    if const { T::IS_BUILT_IN || T::PRECISION <= f64::PRECISION } {
        let round = |x: DoubleDouble| {
            if T::PRECISION <= f64::PRECISION { T::from_f64(x.to_f64()) } else { convert(&x) }
        };
        in_double_double(n, is_short, &mut |root, node, weight| take(root, round(node), round(weight)));
    } else {
        solve::<Generic<T>>(
            n,
            |first| roots::<Generic<T>>((), n, first, LegendreForm::Recurrence),
            &mut take,
        );
    }
    Ok(rule)
}

/// Receives the number of a root, counted from z = 1, with its node and weight.
type RootSink<'a, T> = dyn FnMut(usize, T, T) + 'a;

#[inline(never)]
fn in_double_double(n: usize, is_short: bool, take: &mut RootSink<DoubleDouble>) {
    fn on<K: Native>(token: K, n: usize, is_short: bool, take: &mut RootSink<DoubleDouble>) {
        type Wide<K> = Double<<K as Native>::F64s, DoubleDouble>;
        let vector = |first| match (is_short && n >= ASYMPTOTIC_FROM, first < END_ROOTS) {
            (false, _) => roots::<Wide<K>>(token, n, first, LegendreForm::Recurrence),
            (true, true) => roots::<Wide<K>>(token, n, first, LegendreForm::Series),
            (true, false) => interior_roots::<K::F64s>(token, n, first),
        };
        solve::<Wide<K>>(n, vector, take);
    }
    with_token!(Tokens::best(), |token| on(token, n, is_short, take));
}

fn solve<B: Backend>(n: usize, vector: impl Fn(usize) -> (B::Work, B::Work), take: &mut RootSink<B::Real>) {
    let half = n.div_ceil(2);
    for first in (0..half).step_by(B::LANES) {
        let (nodes, weights) = vector(first);
        for lane in 0..B::LANES.min(half - first) {
            take(first + lane, B::extract(&nodes, lane), B::extract(&weights, lane));
        }
    }
}

//! Gauss-Legendre quadrature.
//!
//! Newton's method finds each root of P_n in x = (1 - z) / 2, a vector of roots at a time, in the
//! wide type. P_n comes from its recurrence in difference form, which keeps x, and so the small
//! weights at the ends, relatively accurate. The cost is O(n^2).

use crate::buffer::zeros;
use crate::internal::{Backend, Pack, Token, Tokens, Words};
use crate::{Error, Real, Result, engine};

const MAX_POINTS: usize = 100_000;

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

/// The rule with `n` points, from 1 to 100,000, which is exact up to degree 2n - 1.
///
/// ```
/// let rule = wigner_core::gauss_legendre::<f64>(3)?;
/// let integral: f64 = rule.nodes().iter().zip(rule.weights()).map(|(z, w)| w * z.powi(4)).sum();
/// assert!((integral - 0.4).abs() < 1e-15);
/// # Ok::<(), wigner_core::Error>(())
/// ```
pub fn gauss_legendre<T: Real>(n: usize) -> Result<GaussLegendre<T>> {
    if n == 0 {
        return Err(Error::InvalidRequest {
            reason: "n = 0 points make no rule: it must be 1 or more".into(),
        });
    }
    if n > MAX_POINTS {
        let (value, what) = (n.to_string(), "a Gauss-Legendre rule");
        return Err(Error::PastLimit { name: "n", value, limit: MAX_POINTS, what });
    }
    let solver: Box<AnySolver<T>> = engine!(Newton as AnySolver<T>, Tokens::choose(None)?, n)?;
    let mut rule = GaussLegendre { nodes: zeros::<T, T>(n as u128)?, weights: zeros::<T, T>(n as u128)? };
    solver.solve(&mut rule);
    Ok(rule)
}

type AnySolver<T> = dyn Solver<T>;

trait Solver<T> {
    fn solve(&self, rule: &mut GaussLegendre<T>);
}

struct Newton<B: Backend> {
    token: B::Token,
    n: usize,
}

impl<B: Backend> Newton<B> {
    fn new(token: B::Token, n: usize) -> Result<Self> {
        Ok(Self { token, n })
    }

    /// Tricomi's estimate of x for root `index`, counted from z = 1: good to three digits or more.
    fn guess(&self, index: usize) -> f64 {
        let n = self.n as f64;
        let angle = std::f64::consts::PI * (index as f64 + 0.75) / (n + 0.5);
        (angle / 2.0).sin().powi(2) + (n - 1.0) / (16.0 * n.powi(3)) * angle.cos()
    }

    /// The nodes z and the weights of the roots from `first` on.
    #[inline(always)]
    fn roots(&self, first: usize) -> (B::Work, B::Work) {
        let one = B::Wide::number(self.token, 1.0);
        let mut guess = B::Words::splat(self.token, 0.0);
        for lane in 0..B::LANES {
            guess.set_lane(lane, self.guess((first + lane).min(self.n - 1)));
        }
        let mut x = B::Wide::exact(guess);
        // Each step doubles the correct bits. The weight takes its own pass, at the final x.
        let mut correct_bits = 8;
        loop {
            let (p, slope) = self.legendre(&x);
            let sine_squared = x.times(&one.minus(&x)).times_words(guess.constant(4.0));
            if correct_bits > B::Real::PRECISION + 4 {
                let weight = sine_squared.plus(&sine_squared).over(&slope.times(&slope));
                return (B::narrow(&one.minus(&x.plus(&x))), B::narrow(&weight));
            }
            x = x.plus(&p.times(&sine_squared).over(&slope.plus(&slope)));
            correct_bits *= 2;
        }
    }

    /// P_n(z), and (1 - z^2) P_n'(z).
    #[inline(always)]
    fn legendre(&self, x: &B::Wide) -> (B::Wide, B::Wide) {
        let constant = B::Words::splat(self.token, 1.0);
        let mut p = B::Wide::exact(constant);
        // i (P_i - P_(i-1)).
        let mut rise = B::Wide::number(self.token, 0.0);
        for i in 0..self.n {
            rise = x.times_words(constant * -(4.0 * i as f64 + 2.0)).times_plus(&p, &rise);
            let reciprocal = B::Wide::exact(constant).over(&B::Wide::exact(constant + i as f64));
            p = rise.times_plus(&reciprocal, &p);
        }
        let slope = x.times_words(constant * (2.0 * self.n as f64)).times(&p).minus(&rise);
        (p, slope)
    }
}

impl<B: Backend> Solver<B::Real> for Newton<B> {
    fn solve(&self, rule: &mut GaussLegendre<B::Real>) {
        let half = self.n.div_ceil(2);
        for first in (0..half).step_by(B::LANES) {
            let (nodes, weights) = self.token.run(
                #[inline(always)]
                || self.roots(first),
            );
            for low in first..half.min(first + B::LANES) {
                let high = self.n - 1 - low;
                let (node, weight) = (B::extract(&nodes, low - first), B::extract(&weights, low - first));
                if low < high {
                    (rule.nodes[low], rule.nodes[high]) = (-node.clone(), node);
                }
                (rule.weights[low], rule.weights[high]) = (weight.clone(), weight);
            }
        }
    }
}

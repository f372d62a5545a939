//! The Jacobi recurrence as Wang, Gao, Wang and Sun (2022) print it.
//!
//! ```text
//! d = sqrt(n! (n + mu + nu)! / ((n + mu)! (n + nu)!)) sin^mu(theta/2) cos^nu(theta/2) P_n(z)
//! P_0 = 1      P_1 = mu + 1 + (mu + nu + 2)(z - 1)/2      z = cos theta      t = 2n + mu + nu
//! 2n (n + mu + nu)(t - 2) P_n = (t - 1)(t (t - 2) z + mu^2 - nu^2) P_(n-1) - 2 (n + mu - 1)(n + nu - 1) t P_(n-2)
//! ```
//!
//! It loses digits next to the poles, where z has lost the angle, and at high j the polynomial
//! and the factor in front leave the range of the type in opposite directions.

use wigner_core::internal::{half_sin_cos, integer};
use wigner_core::{Real, Result};

use super::textbook::{Formula, FormulaValue};
use super::unbounded::{Unbounded, largest_safe_exponent};
use crate::indices::Indices;

/// The angle, for the factor in front of the polynomial.
pub(super) struct FrontAngle<T: Real> {
    pub sin: T::Wide,
    pub cos: T::Wide,
}

impl<T: Real> FrontAngle<T> {
    pub fn new(theta: &T) -> Self {
        let (sin, cos) = half_sin_cos(theta);
        Self { sin, cos }
    }
}

/// The factor in front of the polynomial.
pub(super) struct Front<T: Real> {
    indices: Indices,
    pub norm: Unbounded<T>,
    rounded_norm: T,
}

impl<T: Real> Front<T> {
    pub fn new(indices: Indices) -> Option<Self> {
        let Indices { mu, nu, n, .. } = indices;
        let norm = Unbounded::binomial(n + mu + nu, mu).div_by(&Unbounded::binomial(n + mu, mu)).sqrt();
        Some(Self { indices, rounded_norm: norm.coefficient()?, norm })
    }

    pub fn at(&self, angle: &FrontAngle<T>) -> T {
        let sin = num_traits::pow(angle.sin.clone(), self.indices.mu);
        let cos = num_traits::pow(angle.cos.clone(), self.indices.nu);
        self.rounded_norm.clone() * T::narrow(&(sin * cos))
    }
}

pub(super) struct JacobiPlain;

impl<T: Real> Formula<T> for JacobiPlain {
    /// With z.
    type Angle = (FrontAngle<T>, T);
    type Entry = Front<T>;

    fn angle(&self, theta: &T) -> Result<Self::Angle> {
        Ok((FrontAngle::new(theta), theta.cos()))
    }

    fn entry(&self, indices: Indices) -> Option<Front<T>> {
        Front::new(indices)
    }

    fn evaluate(&self, front: &Front<T>, (angle, z): &Self::Angle) -> Option<FormulaValue<T>> {
        let Indices { mu, nu, n: degree, .. } = front.indices;
        let real = integer::<T>;
        let squares = real(mu * mu) - real(nu * nu);
        let mut before = T::one();
        let mut p = T::one();
        if degree > 0 {
            p = real(mu + 1) + real(mu + nu + 2) * (z.clone() - T::one()) / real(2);
        }
        for n in 2..=degree {
            let t = 2 * n + mu + nu;
            let rising = real(t - 1) * (real(t * (t - 2)) * z + &squares) * &p;
            let falling = real(2 * (n + mu - 1) * (n + nu - 1)) * real(t) * before;
            before =
                std::mem::replace(&mut p, (rising - falling) / (real(2 * n * (n + mu + nu)) * real(t - 2)));
        }
        let size = p.exponent().unwrap_or(0) + front.rounded_norm.exponent().unwrap_or(0);
        (size < largest_safe_exponent::<T>()).then(|| FormulaValue::plain(front.at(angle) * p))
    }
}

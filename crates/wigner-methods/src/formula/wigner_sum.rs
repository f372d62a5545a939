//! Wigner's sum.
//!
//! ```text
//! d = sum over i from 0 to n of (-1)^i w_i cos^(nu + 2n - 2i)(theta/2) sin^(mu + 2i)(theta/2)
//! w_i = sqrt(n! (n + mu)! (n + nu)! (n + mu + nu)!) / (i! (i + mu)! (n - i)! (n + nu - i)!)
//! ```
//!
//! The terms reach about 2^j and cancel, so about j bits are lost, except near the poles.

use wigner_core::internal::half_sin_cos;
use wigner_core::{Real, Result, Spin};

use super::textbook::{Formula, FormulaValue};
use super::unbounded::{Unbounded, powers};
use crate::indices::Indices;

pub(super) struct WignerSum(pub Spin);

impl<T: Real> Formula<T> for WignerSum {
    /// The powers of the sine and of the cosine.
    type Angle = [Vec<T>; 2];
    /// (-1)^i w_i.
    type Entry = (Indices, Vec<T>);

    fn angle(&self, theta: &T) -> Result<Self::Angle> {
        let (sin, cos) = half_sin_cos(theta);
        Ok([powers(&sin, self.0.dimension())?, powers(&cos, self.0.dimension())?])
    }

    fn entry(&self, indices: Indices) -> Option<Self::Entry> {
        let Indices { mu, nu, n, .. } = indices;
        let mut weight =
            Unbounded::<T>::binomial(n + mu + nu, mu).times(&Unbounded::binomial(n + mu, mu)).sqrt();
        let mut weights = Vec::new();
        for i in 0..=n {
            let size = weight.coefficient()?;
            weights.push(if i % 2 == 0 { size } else { -size });
            weight = weight.times_ratio((n - i) * (n + nu - i), (i + 1) * (i + 1 + mu));
        }
        Some((indices, weights))
    }

    fn evaluate(
        &self,
        (indices, weights): &Self::Entry,
        [sin, cos]: &Self::Angle,
    ) -> Option<FormulaValue<T>> {
        let Indices { mu, nu, n, .. } = *indices;
        let term = |(i, weight): (usize, &T)| weight.clone() * &cos[nu + 2 * (n - i)] * &sin[mu + 2 * i];
        Some(FormulaValue::sum(weights.iter().enumerate().map(term)))
    }
}

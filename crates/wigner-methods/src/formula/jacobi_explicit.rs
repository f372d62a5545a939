//! The Jacobi form, with the polynomial from its explicit sum.
//!
//! ```text
//! d = sqrt(n! (n + mu + nu)! / ((n + mu)! (n + nu)!)) sin^mu(theta/2) cos^nu(theta/2) P_n(z)
//! P_n(z) = sum over i from 0 to n of C(n + mu, i) C(n + nu, n - i) ((z - 1)/2)^(n - i) ((z + 1)/2)^i
//! ```
//!
//! with z = cos theta. It cancels as badly as Wigner's sum.

use wigner_core::{Real, Result, Spin};

use super::jacobi_plain::{Front, FrontAngle};
use super::textbook::{Formula, FormulaValue};
use super::unbounded::{Unbounded, powers};
use crate::indices::Indices;

pub(super) struct JacobiExplicit(pub Spin);

impl<T: Real> Formula<T> for JacobiExplicit {
    /// With the powers of (z - 1)/2 and (z + 1)/2.
    type Angle = (FrontAngle<T>, [Vec<T>; 2]);
    /// With the products of binomials.
    type Entry = (Front<T>, Vec<T>);

    fn angle(&self, theta: &T) -> Result<Self::Angle> {
        let angle = FrontAngle::new(theta);
        let count = self.0.dimension().div_ceil(2);
        let below = powers(&-(angle.sin.clone() * &angle.sin), count)?;
        let above = powers(&(angle.cos.clone() * &angle.cos), count)?;
        Ok((angle, [below, above]))
    }

    fn entry(&self, indices: Indices) -> Option<Self::Entry> {
        let Indices { mu, nu, n, .. } = indices;
        let front = Front::new(indices)?;
        let mut product = Unbounded::<T>::binomial(n + nu, n);
        let mut products = Vec::new();
        for i in 0..=n {
            // The factor in front multiplies whatever a term loses to underflow.
            product.clone().times(&front.norm).coefficient()?;
            products.push(product.coefficient()?);
            product = product.times_ratio((n + mu - i) * (n - i), (i + 1) * (nu + i + 1));
        }
        Some((front, products))
    }

    fn evaluate(
        &self,
        (front, products): &Self::Entry,
        (angle, [below, above]): &Self::Angle,
    ) -> Option<FormulaValue<T>> {
        let n = products.len() - 1;
        let terms =
            products.iter().enumerate().map(|(i, product)| product.clone() * &below[n - i] * &above[i]);
        let FormulaValue { value, term_sizes } = FormulaValue::sum(terms);
        let factor = front.at(angle);
        Some(FormulaValue { term_sizes: term_sizes.map(|sizes| sizes * factor.abs()), value: value * factor })
    }
}

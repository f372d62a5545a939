//! Projection onto good angular momentum.
//!
//! A state with no spin above `highest_spin` has a kernel that is a sum of D functions up to that
//! spin. Times D^j, it is a polynomial of degree j + `highest_spin` in cos theta and in each of
//! exp(i phi) and exp(i psi). Gauss-Legendre nodes in cos theta and equal steps in the other two
//! angles therefore integrate it exactly.

mod axial;
mod triaxial;

use num_complex::Complex;
use num_traits::One;
use wigner_core::internal::atan2;
use wigner_core::{Error, Real, Result, Spin, gauss_legendre};

pub use self::axial::AxialProjector;
pub use self::triaxial::TriaxialProjector;
use wigner_methods::internal::require_headroom;

/// The degree of the integrand.
fn integrand_degree(j_max: Spin, highest_spin: Spin) -> Result<usize> {
    if j_max.is_integer() != highest_spin.is_integer() {
        return Err(Error::MixedParity { name: "highest_spin", value: highest_spin.into(), j: j_max });
    }
    Ok((j_max.dimension() + highest_spin.dimension()) / 2 - 1)
}

/// Ascending angles theta, and their weights for an integral of that degree over cos theta.
fn polar_mesh<T: Real>(degree: usize) -> Result<(Vec<T>, Vec<T>)> {
    let rule = gauss_legendre::<T::Wide>(degree / 2 + 1)?;
    let angle = |cos: &T::Wide| {
        let sin = ((T::Wide::one() - cos) * (T::Wide::one() + cos)).sqrt();
        T::narrow(&atan2(&sin, cos))
    };
    Ok((rule.nodes().iter().rev().map(angle).collect(), rule.weights().iter().map(T::narrow).collect()))
}

fn finite<T: Real>(value: impl Into<Complex<T>>) -> Result<Complex<T>> {
    let value = value.into();
    require_headroom("a value of the kernel", &[value.re.clone(), value.im.clone()])?;
    Ok(value)
}

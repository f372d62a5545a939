//! The weight of each spin J in a deformed nucleus, in two precisions: `cargo run --release --example project`.
//!
//! The weights fall off like a Gaussian in J. They are integrals of an overlap of size 1, so in f64 they turn to noise
//! near 1e-15, whatever the method. Double-double follows them for 16 more digits.

use wigner_big_d::{AxialProjector, DoubleDouble, Real, Result};

const J_MAX: usize = 80;

/// The mesh is exact for a state with no spin above this. Here the weights beyond it are below 1e-80.
const HIGHEST_SPIN: usize = 200;

/// N(J) for J = 0 ... `J_MAX`, from the overlap exp(-20 sin^2 theta) of the state with its rotated self.
fn weights<T: Real>() -> Result<Vec<T>> {
    let projector = AxialProjector::<T>::new(J_MAX, HIGHEST_SPIN, 0, 0)?;
    let weights = projector.project(|theta| (theta.sin().powi(2) * T::from_integer(-20)).exp())?;
    Ok(weights.into_iter().map(|weight| weight.re).collect())
}

fn main() -> Result<()> {
    let (double, wide) = (weights::<f64>()?, weights::<DoubleDouble>()?);
    let relative_error = |j: usize| (double[j] / wide[j] - 1.0).abs().to_f64();

    println!("{:>3}{:>16}{:>16}{:>16}", "J", "f64", "double-double", "error of f64");
    for j in (0..=J_MAX).step_by(10) {
        println!("{j:>3}{:>16.6e}{:>16.6e}{:>16.0e}", double[j], wide[j], relative_error(j));
    }

    // The true weight at J = 60, by quadrature in 50 digits with mpmath.
    assert_eq!(format!("{:.6e}", wide[60]), "4.462189e-15");
    assert!(relative_error(10) < 1e-13 && relative_error(70) > 1.0);
    Ok(())
}

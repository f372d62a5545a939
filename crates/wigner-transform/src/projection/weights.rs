//! The weights of a mesh in theta that comes without any.

use num_traits::{One, Zero};
use wigner_core::{Error, Real, Result, gauss_legendre, invalid};

/// Weights that we find may add up to this many times their total in size, before they magnify errors.
const WORST_CONDITION: f64 = 10.0;
/// Finding weights costs the square of this.
const MOST_UNWEIGHTED: usize = 2000;

/// The integral over cos theta of each node's Lagrange polynomial, in barycentric form. For half
/// of the range the polynomials are in cos^2 theta.
pub(super) fn interpolating_weights<T: Real>(theta: &[T], is_half: bool) -> Result<Vec<T>> {
    if theta.len() > MOST_UNWEIGHTED {
        let name = "the number of angles";
        let what = "a mesh in theta without weights";
        return Err(Error::PastLimit { name, value: theta.len().to_string(), limit: MOST_UNWEIGHTED, what });
    }
    // The variable spans a length of 4, which keeps the products of differences near 1.
    let variable = |cos: T::Wide| {
        if is_half { (cos.clone() * cos).times_power_of_two(2) } else { cos.times_power_of_two(1) }
    };
    let nodes: Vec<T::Wide> = theta.iter().map(|theta| variable(theta.widen().cos())).collect();
    let product = |i: usize| {
        let others = nodes[..i].iter().chain(&nodes[i + 1..]);
        others.fold((T::Wide::one(), 0), |(product, exponent), node| {
            let product = product * (nodes[i].clone() - node);
            let shift = product.exponent().unwrap_or(0);
            (product.times_power_of_two(-shift), exponent + shift)
        })
    };
    let factors: Vec<T::Wide> = (0..nodes.len())
        .map(product)
        .map(|(product, exponent)| (T::Wide::one() / product).times_power_of_two(-exponent))
        .collect();
    let rule = gauss_legendre::<T::Wide>(nodes.len())?;
    let mut weights = vec![T::Wide::zero(); nodes.len()];
    for (x, weight) in rule.nodes().iter().cloned().map(variable).zip(rule.weights()) {
        if let Some(same) = nodes.iter().position(|node| *node == x) {
            weights[same] += weight;
            continue;
        }
        let terms: Vec<_> =
            nodes.iter().zip(&factors).map(|(node, factor)| factor.clone() / (x.clone() - node)).collect();
        let scale = weight.clone() / terms.iter().fold(T::Wide::zero(), |sum, term| sum + term);
        weights.iter_mut().zip(terms).for_each(|(sum, term)| *sum += term * &scale);
    }
    let size: f64 = weights.iter().map(|weight| weight.to_f64().abs()).sum();
    if size.is_nan() || size > 2.0 * WORST_CONDITION {
        return Err(invalid!(
            "no stable weights exist for these {} angles theta, which repeat or leave gaps: give the mesh's own weights",
            theta.len()
        ));
    }
    Ok(weights.iter().map(T::narrow).collect())
}

//! The mesh in theta.

use wigner_core::internal::unrounded_rule;
use wigner_core::{Real, Result};

/// An angle from 0 to pi/2, with the ring that lies there and the one at pi minus that.
pub(crate) type RingPair<T> = (<T as Real>::Wide, [Option<usize>; 2]);

/// For a ring at any angle from 0 to pi, with no mirror image.
fn unpaired_ring<T: Real>(ring: usize, theta: T::Wide) -> RingPair<T> {
    let south = T::Wide::pi() - &theta;
    if theta <= south { (theta, [Some(ring), None]) } else { (south, [None, Some(ring)]) }
}

/// Rings at any angles from 0 to pi, in ascending pairs. Two make a pair if they are mirror images to within `tolerance`.
pub(crate) fn paired_rings<T: Real>(
    angles: impl IntoIterator<Item = T::Wide>,
    tolerance: f64,
) -> Vec<RingPair<T>> {
    let mut pairs: Vec<_> =
        angles.into_iter().enumerate().map(|(ring, theta)| unpaired_ring::<T>(ring, theta)).collect();
    pairs.sort_by(|a, b| a.0.to_f64().total_cmp(&b.0.to_f64()));
    pairs.dedup_by(|(angle, rings), (kept_angle, kept)| {
        let is_image = (0..2).all(|side| rings[side].is_some() != kept[side].is_some())
            && (angle.clone() - &*kept_angle).abs().to_f64() <= tolerance;
        if is_image {
            *kept = [0, 1].map(|side| kept[side].or(rings[side]));
        }
        is_image
    });
    pairs
}

/// Angles theta, and the weights that integrate over cos theta.
pub(crate) struct Rings<T: Real> {
    pub theta: Vec<T>,
    pub weights: Vec<T>,
    pub pairs: Vec<RingPair<T>>,
}

impl<T: Real> Rings<T> {
    /// Gauss-Legendre nodes in cos theta, ascending in theta. The sums use them unrounded.
    pub fn gauss(count: usize) -> Result<Self> {
        let rule = unrounded_rule::<T>(count)?;
        let north = rule.nodes().iter().rev().take(count.div_ceil(2)).map(Real::acos);
        Ok(Self::symmetric(count, north, rule.weights().iter().map(T::narrow).collect()))
    }

    /// So many rings, from the ascending angles of those up to the equator.
    pub fn symmetric(count: usize, north: impl Iterator<Item = T::Wide>, weights: Vec<T>) -> Self {
        let pairs: Vec<_> = north
            .enumerate()
            .map(|(ring, theta)| (theta, [Some(ring), Some(count - 1 - ring).filter(|&south| south > ring)]))
            .collect();
        let south = pairs[..count / 2].iter().rev().map(|pair| T::narrow(&(T::Wide::pi() - &pair.0)));
        let theta = pairs.iter().map(|pair| T::narrow(&pair.0)).chain(south).collect();
        Self { theta, weights, pairs }
    }

    /// The half up to pi/2, which takes the weights of the other half too.
    pub fn northern(mut self) -> Self {
        self.theta.truncate(self.pairs.len());
        self.weights.truncate(self.pairs.len());
        for (weight, (_, rings)) in self.weights.iter_mut().zip(&mut self.pairs) {
            if rings[1].take().is_some() {
                *weight = weight.times_power_of_two(1);
            }
        }
        self
    }

    /// Any angles from 0 to pi.
    pub fn of(theta: Vec<T>, weights: Vec<T>) -> Self {
        let pair = |(ring, theta): (usize, &T)| unpaired_ring::<T>(ring, theta.widen());
        Self { pairs: theta.iter().enumerate().map(pair).collect(), theta, weights }
    }
}

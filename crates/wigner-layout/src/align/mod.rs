//! Rotational matching: the rotation that brings one set of coefficients nearest to another.
//!
//! The correlation `Re <target, D source>` is a function on the rotations. One inverse SO(3) transform gives it on a mesh,
//! with a bound on how much higher it can be between the points. Every point that could be next to the maximum is refined
//! by damped Newton steps. Those are rotations about the three axes, so they have no singularity at the poles.

mod channels;
mod correlation;
mod peaks;
mod refine;
mod series;

use wigner_core::{Real, Result, ensure};
use wigner_methods::{Coefficient, Options};
use wigner_rotation::Rotation;
use wigner_rotation::internal::{in_permuted_axes, with_other_sign};

use self::channels::Operand;
use self::correlation::{StatePair, dot, pairs, rounding};
use self::peaks::CoarseSearch;
use self::refine::PeakRefiner;
use crate::describe::layout::Layout;

/// The search on a mesh uses the degrees up to this. Higher ones join the refinement.
const SEARCH_DEGREE: usize = 128;
/// The most peaks that go on to higher degrees: as many as an icosahedron has.
const FINALISTS: usize = 60;
/// A search refines up to this many starting points, and more if they are cheap: up to `MOST_WORK` entries of D in all.
const FEWEST_STARTS: usize = 512;
const MOST_WORK: usize = 1 << 28;
/// If those do not suffice, this many more come from a second coarse search, which weighs all degrees alike.
const WHITENED_STARTS: usize = 24;

/// The top of a peak, and its squared distance from the target.
type Peak<T> = (Rotation<T>, T);

impl<T: Real> Layout<T> {
    /// The rotation that brings `source` nearest to `target`, as functions on the sphere.
    ///
    /// Both have this `shape`, with the coefficients along `axis`. Any other axes are channels of one
    /// object, and turn together. Of several equally good rotations, as a symmetric shape has, one is
    /// returned. Data that no rotation changes, or that share no degree up to 128, are refused.
    ///
    /// Every peak of the correlation that could be the highest is refined, up to some hundreds at high degree.
    /// Only data that hardly resemble each other have more, and get the best of those. It heeds only the common [`Options`].
    ///
    /// ```
    /// use wigner_big_d::{Layout, Options, Rotation};
    /// let (layout, rotation) = (Layout::<f64>::ambix(2)?, Rotation::from_euler(0.3, 1.1, 0.7)?);
    /// let source = [1.0, 0.2, -0.5, 0.3, 0.9, 0.1, -0.4, 0.7, 0.6];
    /// let target = layout.rotate(&source, &[9], 0, &rotation)?;
    /// let found = layout.align(&source, &target, &[9], 0, &Options::new())?;
    /// wigner_big_d::approx::assert_abs_diff_eq!(found, rotation, epsilon = 1e-12);
    /// # Ok::<(), wigner_big_d::Error>(())
    /// ```
    pub fn align<E: Coefficient<T>>(
        &self,
        source: &[E],
        target: &[E],
        shape: &[usize],
        axis: usize,
        options: &Options,
    ) -> Result<Rotation<T>> {
        let [_, after] = self.other_axes(shape, axis)?;
        let inner = after.iter().product();
        self.require_operand(["the source", "a value of the source"], source, shape, inner)?;
        self.require_operand(["the target", "a value of the target"], target, shape, inner)?;
        let [source, target] =
            [source, target].map(|data| Operand { reals: E::reals(data), parts: E::PARTS, inner });
        let pairs = pairs(self, &source, &target, options)?;
        let mut band = pairs.partition_point(|pair| pair.j.dimension() <= 2 * SEARCH_DEGREE + 1);
        ensure!(
            band != 0,
            "the data fix no rotation: source and target share no degree from 1/2 to {SEARCH_DEGREE} that is not zero"
        );
        let mut peaks = search(&pairs, band, options)?;
        while band < pairs.len() {
            let starts = finalists(peaks, &pairs[band..]);
            let next = pairs[band].j.dimension().max(2 * pairs[band - 1].j.dimension());
            band = pairs.partition_point(|pair| pair.j.dimension() <= next);
            let refiner = PeakRefiner::new(&pairs[..band], options)?;
            peaks = starts.into_iter().map(|start| refiner.refine(start)).collect::<Result<_>>()?;
        }
        let mut best = finalists(peaks, &[]).swap_remove(0);
        if self.permutes_axes {
            best = in_permuted_axes(&in_permuted_axes(&best));
        }
        let sign_is_free = pairs.iter().all(|pair| pair.j.is_integer());
        Ok(if sign_is_free && best.to_quaternion()[0] < T::zero() { with_other_sign(&best) } else { best })
    }
}

/// Maximises the correlation of the first `band` pairs, from every mesh point that could be next to the highest peak.
fn search<T: Real>(pairs: &[StatePair<T>], band: usize, options: &Options) -> Result<Vec<Peak<T>>> {
    let refiner = PeakRefiner::new(&pairs[..band], options)?;
    let has_more = band < pairs.len();
    let pairs = &pairs[..band];
    let ceiling = refiner.ceiling().to_f64();
    let side = pairs[band - 1].j.dimension() as f64;
    // No two peaks of this degree are nearer than several times this angle, so one start serves its neighbours.
    let reach = 2.0 / (side + 1.0);
    let exact = ceiling * side * rounding::<T>().to_f64().powi(2);
    let work: usize = pairs.iter().map(|pair| pair.j.dimension().pow(2) + 1000).sum();

    let mut peaks = Vec::new();
    let mut nearest = f64::INFINITY;
    for (whitened, most) in [(false, FEWEST_STARTS.max(MOST_WORK / 16 / work)), (true, WHITENED_STARTS)] {
        let coarse = CoarseSearch::new(pairs, whitened, options)?;
        let mut starts: Vec<[f64; 4]> = Vec::new();
        for &(height, number) in &coarse.points {
            let cannot_win = !whitened && height + coarse.missed < ceiling - nearest / 2.0;
            if cannot_win || nearest <= exact && !has_more {
                return Ok(peaks);
            }
            let start = coarse.quaternion(number);
            if starts.len() == most {
                break;
            } else if starts.iter().rev().all(|other| !is_within(other, &start, reach)) {
                starts.push(start);
                peaks.push(refiner.refine(coarse.rotation(number)?)?);
                nearest = nearest.min(peaks[peaks.len() - 1].1.to_f64());
            }
        }
        if starts.len() < most {
            break;
        }
    }
    Ok(peaks)
}

/// The different peaks that the pairs in `rest` could still make the best, the nearest first.
fn finalists<T: Real>(mut peaks: Vec<Peak<T>>, rest: &[StatePair<T>]) -> Vec<Rotation<T>> {
    peaks.sort_by(|a, b| a.1.partial_cmp(&b.1).unwrap_or(std::cmp::Ordering::Equal));
    let at_stake = rest.iter().fold(T::zero(), |sum, pair| sum + dot(&pair.source, &pair.source));
    let farthest = at_stake.times_power_of_two(2) + &peaks[0].1;
    let mut kept: Vec<(Rotation<T>, [f64; 4])> = Vec::new();
    for (rotation, _) in peaks.into_iter().take_while(|peak| peak.1 <= farthest) {
        let quaternion = rotation.to_quaternion().map(|part| part.to_f64());
        if kept.len() < FINALISTS && kept.iter().all(|other| !is_within(&other.1, &quaternion, 1e-3)) {
            kept.push((rotation, quaternion));
        }
    }
    kept.into_iter().map(|kept| kept.0).collect()
}

/// Whether two unit quaternions are less than a small `angle` apart, as rotations of space.
fn is_within(a: &[f64; 4], b: &[f64; 4], angle: f64) -> bool {
    a.iter().zip(b).map(|(a, b)| a * b).sum::<f64>().abs() > 1.0 - angle * angle / 8.0
}

//! Small matrices in batches: the same recurrence, with one angle in each lane.
//!
//! A small matrix is nearly all set-up, and has too few columns to fill a vector.

use num_traits::Zero;
use wigner_core::internal::{Arithmetic, Backend, F64s, Pack, TILE, Token, filled, tile_of, transpose};
use wigner_core::{Result, with_simd};

use super::factorials::Factorials;
use super::{AngleTerms, RowCoefficients};
use crate::half_angle::HalfAngle;

/// Up to this side, a vector of matrices stays in the first two levels of cache.
const MAX_DIMENSION: usize = 33;

/// With the sine and cosine above this, no power underflows and no pole is near.
const SMALLEST: f64 = 1.0 / (1 << 24) as f64;

pub struct AcrossAngles<B: Backend> {
    /// 1 / sqrt(i!).
    weights: Vec<B::Wide>,
    /// cos^i and sin^i, times the weight.
    powers: Vec<[B::Wide; 2]>,
    rows: Vec<RowCoefficients<B>>,
    /// d in row-major order.
    pub entries: Vec<B::Work>,
}

impl<B: Backend> AcrossAngles<B> {
    /// The working memory in `slot`, made if need be, if matrices of this size are better done this way.
    pub fn if_suited<'a>(
        slot: &'a mut Option<Self>,
        factorials: &Factorials<B>,
    ) -> Result<Option<&'a mut Self>> {
        if B::LANES == 1 || factorials.length > MAX_DIMENSION {
            return Ok(None);
        }
        if slot.as_ref().is_none_or(|held| held.weights.len() < factorials.length) {
            *slot = Some(Self::new(factorials)?);
        }
        Ok(slot.as_mut())
    }

    fn new(factorials: &Factorials<B>) -> Result<Self> {
        let token = factorials.token;
        let dimension = factorials.length;
        let weights: Vec<_> =
            (0..dimension).map(|i| factorials.inverse_root.splat(token, i).value()).collect();
        Ok(Self {
            powers: filled(dimension, [weights[0].clone(), weights[0].clone()])?,
            weights,
            rows: Vec::with_capacity(dimension),
            entries: filled(dimension * dimension, Pack::number(token, 0.0))?,
        })
    }

    /// Whether a lane is too close to a pole for [`AcrossAngles::fill`], and must be done alone.
    #[inline(always)]
    pub fn declines(angle: &HalfAngle<B::Wide>, lane: usize) -> bool {
        angle.sin.approximate().lane(lane).abs() < SMALLEST
            || angle.cos.approximate().lane(lane).abs() < SMALLEST
    }

    /// Computes the matrices of the largest spin that `factorials` covers.
    pub fn fill(&mut self, factorials: &Factorials<B>, angle: &HalfAngle<B::Wide>) {
        let token = factorials.token;
        let dimension = factorials.length;
        let last = dimension - 1;
        let j = (dimension - 1) as f64 / 2.0;
        with_simd!(token, || {
            let (mut cos, mut sin) = (B::Wide::number(token, 1.0), B::Wide::number(token, 1.0));
            for (powers, weight) in self.powers.iter_mut().zip(&self.weights).take(dimension) {
                *powers = [cos.times(weight), sin.times(weight)];
                (cos, sin) = (cos.times(&angle.cos), sin.times(&angle.sin));
            }
            let angle_terms = AngleTerms::new(angle);
            self.rows.clear();
            for row in 0..=last / 2 {
                let scale =
                    factorials.balance.splat(token, row).times(&factorials.balance.splat(token, last - row));
                self.rows.push(RowCoefficients::new(F64s::splat(token, row as f64), j, &scale, &angle_terms));
            }

            let front = factorials.double.splat(token, last).value();
            for column in 0..dimension {
                let k = B::F64s::splat(token, column as f64 - j);
                let mut now =
                    B::narrow(&self.powers[column][1].times(&self.powers[last - column][0]).times(&front));
                let mut before = B::Work::number(token, 0.0);
                let mut sign = k.constant(if column % 2 == 0 { 1.0 } else { -1.0 });
                for (row, coefficients) in self.rows[..=column.min(last - column)].iter().enumerate() {
                    let d = now.times(&coefficients.scale);
                    let signed = d.times_exact_power(sign);
                    self.entries[column * dimension + row] = signed.clone();
                    self.entries[(last - row) * dimension + last - column] = signed;
                    self.entries[(last - column) * dimension + last - row] = d.clone();
                    self.entries[row * dimension + column] = d;
                    coefficients.step::<true>(k, &mut before, &mut now);
                    sign = -sign;
                }
            }
        });
    }
}

/// Gives each matrix in `out`, of `size` entries, its lane of a vector of matrices.
///
/// `entry` has the real and imaginary part at an index, and `write` stores a vector of
/// such entries. A part that `write` ignores costs nothing.
#[inline(always)]
pub fn scatter<P: Pack, E: Clone + Zero>(
    size: usize,
    out: &mut [E],
    mut entry: impl FnMut(usize) -> [P; 2],
    write: impl Fn(&P, &P, &mut [E]),
) {
    for first in (0..size).step_by(P::WIDTH) {
        // The last tile overlaps the one before, to end with the matrix.
        let first = first.min(size.saturating_sub(P::WIDTH));
        let [re, im] = entry(first);
        let (mut re, mut im) = (tile_of(&re), tile_of(&im));
        for row in 1..P::WIDTH {
            [re[row], im[row]] = entry((first + row).min(size - 1));
        }
        transpose(&mut re);
        transpose(&mut im);
        if size >= P::WIDTH && out.len() == size * P::WIDTH {
            for lane in 0..P::WIDTH {
                write(&re[lane], &im[lane], &mut out[lane * size + first..]);
            }
            continue;
        }
        let mut spare: [[E; TILE]; TILE] = std::array::from_fn(|_| std::array::from_fn(|_| E::zero()));
        for lane in 0..P::WIDTH {
            write(&re[lane], &im[lane], &mut spare[lane]);
        }
        for (matrix, spare) in out.chunks_exact_mut(size).zip(&spare) {
            matrix[first..][..size.min(P::WIDTH)].clone_from_slice(&spare[..size.min(P::WIDTH)]);
        }
    }
}

//! The pairs of rings that go through a recurrence together: a few registers, with a pair in each lane.

use std::array::from_fn;
use std::f64::consts::{FRAC_PI_2, FRAC_PI_3, FRAC_PI_6};

use num_complex::Complex;
use wigner_core::internal::{Arithmetic, Backend, Pack, Scaled, Token};
use wigner_core::{Real, with_simd};

use crate::rings::RingPair;
use crate::sphere::ring_lanes::RingLanes;

/// A value for each ring of a tile. Only the first [`registers`] are used.
pub(super) type TileOf<P> = [P; 4];

/// The registers in a tile. Four hide the latency of the recurrence, which wider types do not need.
pub(super) const fn registers<P: Pack>() -> usize {
    if P::PRECISION > f64::MANTISSA_DIGITS { 1 } else { 4 }
}

#[inline(always)]
pub(super) fn copies<P: Pack>(value: &P) -> TileOf<P> {
    [value.clone(), value.clone(), value.clone(), value.clone()]
}

/// What the recurrence takes as its variable u. Each keeps the digits of the angles near its own end.
#[derive(Clone, Copy)]
pub(super) enum Variable {
    /// -sin^2 theta.
    Polar,
    /// cos^2 theta.
    Equatorial,
}

pub(super) struct Tile<B: Backend> {
    pub token: B::Token,
    pub variable: Variable,
    pub u: TileOf<B::Work>,
    /// Half of sin theta.
    pub half_sine: TileOf<Scaled<B::Wide>>,
    cosine: TileOf<B::Work>,
    lanes: TileOf<RingLanes>,
}

impl<B: Backend> Tile<B> {
    /// From the equator to the pole, so that the tile with spare lanes is the one that most orders leave out.
    pub fn all(token: B::Token, mut pairs: &[RingPair<B::Real>]) -> Vec<Self> {
        let mut tiles = Vec::new();
        while let Some(last) = pairs.last() {
            // No variable suits rings near the pole and near the equator alike.
            let least = if last.0.to_f64() > FRAC_PI_3 { FRAC_PI_6 } else { 0.0 };
            let fitting = pairs.iter().rev().take(registers::<B::Work>() * B::LANES);
            let own;
            (pairs, own) =
                pairs.split_at(pairs.len() - fitting.filter(|pair| pair.0.to_f64() >= least).count());
            tiles.push(Self::new(token, own));
        }
        tiles
    }

    fn new(token: B::Token, pairs: &[RingPair<B::Real>]) -> Self {
        let last = pairs.len() - 1;
        let is_polar = pairs[0].0.to_f64() + pairs[last].0.to_f64() < FRAC_PI_2;
        let angles: TileOf<_> = from_fn(|register| {
            with_simd!(token, || {
                let angle =
                    B::gather_wide(token, |lane| pairs[last.min(register * B::LANES + lane)].0.clone());
                let (sin, cos) = B::sine_cosine(&angle);
                let u = if is_polar { sin.times(&sin).negated() } else { cos.times(&cos) };
                let half_sine = Scaled::new(&sin.times(&Pack::number(token, 0.5)));
                (B::narrow(&u), half_sine, B::narrow(&cos))
            })
        });
        Self {
            token,
            variable: if is_polar { Variable::Polar } else { Variable::Equatorial },
            u: angles.each_ref().map(|angle| angle.0.clone()),
            half_sine: angles.each_ref().map(|angle| angle.1.clone()),
            cosine: angles.map(|angle| angle.2),
            lanes: from_fn(|register| {
                RingLanes::new::<B>(pairs.chunks(B::LANES).nth(register).unwrap_or(&[]))
            }),
        }
    }

    /// From the sums of E and O of each real column, to the rows that begin at `starts`.
    pub fn write(
        &self,
        sums: &[[TileOf<B::Work>; 2]],
        starts: impl Iterator<Item = usize>,
        rows: &mut [Complex<B::Real>],
    ) {
        with_simd!(self.token, || {
            for ([re, im], start) in sums.as_chunks().0.iter().zip(starts) {
                for register in 0..registers::<B::Work>() {
                    let x = &self.cosine[register];
                    for (side, x) in [x.clone(), x.negated()].iter().enumerate() {
                        let re = x.times_plus(&re[1][register], &re[0][register]);
                        let im = x.times_plus(&im[1][register], &im[0][register]);
                        self.lanes[register].write::<B>(side, &[re, im], &mut rows[start..]);
                    }
                }
            }
        });
    }

    /// The transpose of [`write`](Self::write).
    pub fn read(
        &self,
        rows: &[Complex<B::Real>],
        starts: impl Iterator<Item = usize>,
        sums: &mut [[TileOf<B::Work>; 2]],
    ) {
        let token = self.token;
        with_simd!(token, || {
            for (parts, start) in sums.as_chunks_mut::<2>().0.iter_mut().zip(starts) {
                for register in 0..registers::<B::Work>() {
                    let north = self.lanes[register].read::<B>(token, 0, &rows[start..]);
                    let south = self.lanes[register].read::<B>(token, 1, &rows[start..]);
                    for part in 0..2 {
                        parts[part][0][register] = north[part].plus(&south[part]);
                        parts[part][1][register] =
                            north[part].minus(&south[part]).times(&self.cosine[register]);
                    }
                }
            }
        });
    }
}

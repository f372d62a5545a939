//! Moving the Fourier coefficients of one order between their row, and a register with a pair of rings in each lane.

use num_complex::Complex;
use num_traits::Zero;
use wigner_core::internal::{Backend, Pack};

use crate::rings::RingPair;

/// The `side` of the northern ring of a pair is 0.
pub(super) const SOUTH: usize = 1;

pub(super) struct RingLanes {
    /// For each lane that is used, its ring on each side.
    rings: Vec<[Option<usize>; 2]>,
    /// The lowest of those, if they are consecutive, so that one load or store serves the whole register.
    runs: [Option<usize>; 2],
}

impl RingLanes {
    pub fn new<B: Backend>(pairs: &[RingPair<B::Real>]) -> Self {
        let runs = [0, SOUTH].map(|side| {
            let ring =
                |place: usize| pairs.get(if side == SOUTH { B::LANES - 1 - place } else { place })?.1[side];
            ring(0).filter(|&first| (1..B::LANES).all(|place| ring(place) == Some(first + place)))
        });
        Self { rings: pairs.iter().map(|pair| pair.1).collect(), runs }
    }

    /// The real and the imaginary parts, which are zero in lanes that have no ring.
    #[inline(always)]
    pub fn read<B: Backend>(&self, token: B::Token, side: usize, row: &[Complex<B::Real>]) -> [B::Work; 2] {
        if let Some(first) = self.runs[side] {
            let [re, im] = B::read_complex(token, &row[first..]);
            return if side == SOUTH { [re.reversed(), im.reversed()] } else { [re, im] };
        }
        let value = |lane: usize| Some(&row[self.rings.get(lane)?[side]?]);
        [
            B::gather(token, |lane| value(lane).map_or_else(Zero::zero, |z| z.re.clone())),
            B::gather(token, |lane| value(lane).map_or_else(Zero::zero, |z| z.im.clone())),
        ]
    }

    #[inline(always)]
    pub fn write<B: Backend>(&self, side: usize, [re, im]: &[B::Work; 2], row: &mut [Complex<B::Real>]) {
        match self.runs[side] {
            Some(first) if side == SOUTH => {
                B::write_complex(&re.reversed(), &im.reversed(), &mut row[first..])
            }
            Some(first) => B::write_complex(re, im, &mut row[first..]),
            None => {
                for (lane, rings) in self.rings.iter().enumerate() {
                    if let Some(ring) = rings[side] {
                        row[ring] = Complex::new(B::extract(re, lane), B::extract(im, lane));
                    }
                }
            }
        }
    }
}

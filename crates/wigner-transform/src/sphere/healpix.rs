//! The rings of HEALPix, and its NESTED order: K. M. Gorski and others, Astrophys. J. 622, 759 (2005).

use wigner_core::internal::integer;
use wigner_core::{Real, Result, ensure};

use super::longitudes::Longitudes;
use crate::rings::Rings;

/// A million rings, which is the limit for every grid.
const LARGEST_NSIDE: usize = 250_000;

#[derive(Clone, Copy)]
pub(super) struct Healpix {
    pub nside: usize,
    pub is_nested: bool,
}

impl Healpix {
    pub fn new(nside: usize, is_nested: bool) -> Result<Self> {
        ensure!(
            (1..=LARGEST_NSIDE).contains(&nside),
            "nside = {nside} is not allowed: it must be from 1 to {LARGEST_NSIDE}"
        );
        ensure!(
            !is_nested || nside.is_power_of_two(),
            "nside = {nside} has no NESTED order: that needs a power of two, so use the RING order"
        );
        Ok(Self { nside, is_nested })
    }

    /// For a ring that is counted from 1: a quarter of its points, and whether it starts half a step from phi = 0.
    fn ring(self, ring: usize) -> (usize, bool) {
        let from_pole = ring.min(4 * self.nside - ring);
        (from_pole.min(self.nside), from_pole < self.nside || (from_pole - self.nside).is_multiple_of(2))
    }

    pub fn latitudes<T: Real>(self) -> Rings<T> {
        let (nside, rings) = (self.nside, 4 * self.nside - 1);
        let wide = integer::<T::Wide>;
        let theta = |ring: usize| match ring < nside {
            true => (wide(ring) / (wide(6).sqrt() * wide(nside))).asin().times_power_of_two(1),
            false => (wide(4 * nside - 2 * ring) / wide(3 * nside)).acos(),
        };
        let weight =
            |ring: usize| T::narrow(&(wide(2 * self.ring(ring).0) / (wide(3 * nside) * wide(nside))));
        Rings::symmetric(rings, (1..=2 * nside).map(theta), (1..=rings).map(weight).collect())
    }

    pub fn longitudes<Wide: Real>(self) -> Result<Vec<Longitudes<Wide>>> {
        let of_ring = |(quarter, is_shifted): (usize, bool)| {
            Longitudes::round_the_circle(
                4 * quarter,
                Wide::pi() * integer::<Wide>(is_shifted.into()) / integer::<Wide>(4 * quarter),
            )
        };
        (1..4 * self.nside).map(|ring| of_ring(self.ring(ring))).collect()
    }

    /// The place in the RING order of a pixel in the NESTED order, whose bits alternate between x and y within its face.
    pub fn ring_place(self, pixel: usize) -> usize {
        let (nside, bits) = (self.nside, 2 * self.nside.ilog2());
        let (face, within) = (pixel >> bits, pixel as u64 & ((1 << bits) - 1));
        let (x, y) = (even_bits(within), even_bits(within >> 1));
        let ring = (2 + face / 4) * nside - x - y - 1;
        let (quarter, is_shifted) = self.ring(ring);
        // The middle of the face, in eighths of a turn, with a whole turn added to keep the sum positive.
        let eighths = 8 + 2 * (face % 4) + usize::from(face / 4 != 1);
        let point = (eighths * quarter + x - y - usize::from(is_shifted)) / 2 % (4 * quarter);
        point
            + match ring {
                _ if ring < nside => 2 * ring * (ring - 1),
                _ if ring > 3 * nside => 12 * nside * nside - 2 * quarter * (quarter + 1),
                _ => 2 * nside * (2 * ring - nside - 1),
            }
    }
}

/// The number whose bits are those at the even places of `bits`.
fn even_bits(bits: u64) -> usize {
    let masks = [
        0x3333_3333_3333_3333,
        0x0f0f_0f0f_0f0f_0f0f,
        0x00ff_00ff_00ff_00ff,
        0x0000_ffff_0000_ffff,
        0xffff_ffff,
    ];
    (0..5).fold(bits & 0x5555_5555_5555_5555, |bits, step| (bits | bits >> (1 << step)) & masks[step])
        as usize
}

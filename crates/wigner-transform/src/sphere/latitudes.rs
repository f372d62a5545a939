//! The rings of a user's grid, and which of the known kinds they are.

use std::fmt;
use std::str::FromStr;

use wigner_core::{Error, Real, Result, ensure};

use super::equiangular::Equiangular;
use super::longitudes::radians;
use super::quadrature::{driscoll_healy_weights, interpolatory_weights};
use crate::rings::{Rings, paired_rings};

/// Latitudes within this many degrees of a known kind's are taken to be those. That covers six digits, and f32.
pub(super) const TOLERANCE: f64 = 1e-4;

/// How the N rings of a grid lie, from north to south. The ring i is counted from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum GridKind {
    /// At the Gauss-Legendre nodes in cos theta. It holds degrees up to N - 1.
    Gauss,
    /// At theta = pi (i + 1/2) / N. It holds degrees up to N - 1. A picture has such rows, and `phi0` at half a pixel.
    Midpoints,
    /// At theta = pi i / (N - 1), with both poles, as pyshtools' extended grids. It holds degrees up to N - 2.
    Poles,
    /// At theta = pi i / N, with the north pole only. It holds degrees up to N/2 - 1.
    DriscollHealy,
    /// At theta = pi (2i + 1) / (2N - 1), with the south pole only. It holds degrees up to N - 1.
    McEwenWiaux,
}

impl GridKind {
    /// Gauss is last, since its nodes take longest to find.
    const ALL: [Self; 5] =
        [Self::Midpoints, Self::Poles, Self::DriscollHealy, Self::McEwenWiaux, Self::Gauss];

    fn name(self) -> &'static str {
        match self {
            Self::Gauss => "gauss",
            Self::Midpoints => "midpoints",
            Self::Poles => "poles",
            Self::DriscollHealy => "driscoll-healy",
            Self::McEwenWiaux => "mcewen-wiaux",
        }
    }

    fn fewest_rings(self) -> usize {
        if self == Self::Poles { 2 } else { 1 }
    }

    /// For the kinds that are equally spaced.
    pub(super) fn equiangular(self, rings: usize) -> Option<Equiangular> {
        let (steps, first) = match self {
            Self::Gauss => return None,
            Self::Midpoints => (2 * rings, 1),
            Self::Poles => (2 * rings - 2, 0),
            Self::DriscollHealy => (2 * rings, 0),
            Self::McEwenWiaux => (2 * rings - 1, 1),
        };
        Some(Equiangular { steps, first, rings })
    }

    /// Twice the largest degree that so many rings determine.
    pub(super) fn twice_largest_degree(self, rings: usize) -> usize {
        match self.equiangular(rings) {
            None => 2 * rings - 1,
            Some(_) if self == Self::DriscollHealy => (rings - rings % 2).saturating_sub(1),
            Some(equiangular) => equiangular.steps - 1,
        }
    }
}

impl fmt::Display for GridKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl FromStr for GridKind {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let expected = "a kind of grid: gauss, midpoints, poles, driscoll-healy or mcewen-wiaux";
        Self::ALL
            .into_iter()
            .find(|kind| kind.name() == text)
            .ok_or_else(|| Error::Unreadable { text: text.into(), expected })
    }
}

pub(super) struct Latitudes<T: Real> {
    /// From north to south if they are of a known kind, except that `theta` is always in the user's order. Only the weights
    /// of rings that are not equiangular are filled in.
    pub rings: Rings<T>,
    pub kind: Option<GridKind>,
    /// Without a kind: the nearest one, and by how many degrees they miss that.
    pub nearest: (GridKind, f64),
    /// Whether north and south have changed places, in a kind that has only one pole.
    pub is_mirrored: bool,
    pub is_south_first: bool,
}

impl<T: Real> Latitudes<T> {
    pub fn of_no_kind(rings: Rings<T>) -> Self {
        Self {
            rings,
            kind: None,
            nearest: (GridKind::Gauss, f64::INFINITY),
            is_mirrored: false,
            is_south_first: false,
        }
    }

    pub fn of_kind(kind: GridKind, rings: usize, is_mirrored: bool) -> Result<Self> {
        ensure!(
            rings >= kind.fewest_rings(),
            "a grid of the kind {kind} cannot have {rings} rings: it needs at least {}",
            kind.fewest_rings()
        );
        let rings = match kind.equiangular(rings) {
            None => Rings::gauss(rings)?,
            Some(equiangular) => {
                let equiangular = if is_mirrored { equiangular.mirrored() } else { equiangular };
                let theta = (0..rings).map(|ring| T::narrow(&equiangular.theta(ring))).collect();
                Rings { theta, weights: Vec::new(), pairs: equiangular.pairs::<T>() }
            }
        };
        Ok(Self { kind: Some(kind), is_mirrored, ..Self::of_no_kind(rings) })
    }

    /// If they must be of the `wanted` kind, they may miss it by a tenth of their spacing.
    pub fn from_degrees<D: Real>(given: &[D], wanted: Option<GridKind>) -> Result<Self> {
        let mut degrees: Vec<f64> = given.iter().map(D::to_f64).collect();
        require_degrees(&degrees)?;
        let is_south_first = degrees[0] < degrees[degrees.len() - 1];
        if is_south_first {
            degrees.reverse();
        }
        let mirrored = [GridKind::DriscollHealy, GridKind::McEwenWiaux].map(|kind| (kind, true));
        let candidates = GridKind::ALL.map(|kind| (kind, false)).into_iter().chain(mirrored);
        let mut nearest = (GridKind::Gauss, f64::INFINITY);
        let tolerance = if wanted.is_some() { TOLERANCE.max(18.0 / degrees.len() as f64) } else { TOLERANCE };
        let is_possible =
            |kind: GridKind| wanted.map_or(degrees.len() >= kind.fewest_rings(), |wanted| wanted == kind);
        for (kind, is_mirrored) in candidates.filter(|candidate| is_possible(candidate.0)) {
            let known = Latitudes::<f64>::of_kind(kind, degrees.len(), is_mirrored)?;
            let misses =
                known.rings.theta.iter().zip(&degrees).map(|(theta, lat)| 90.0 - theta.to_degrees() - lat);
            let miss = misses.map(f64::abs).fold(0.0, f64::max);
            if miss <= tolerance {
                let mut latitudes =
                    Self { is_south_first, ..Self::of_kind(kind, degrees.len(), is_mirrored)? };
                if is_south_first {
                    latitudes.rings.theta.reverse();
                }
                return Ok(latitudes);
            }
            if miss < nearest.1 {
                nearest = (kind, miss);
            }
        }
        let (kind, miss) = nearest;
        ensure!(
            wanted.is_none(),
            "the latitudes are not of the kind {kind}: they miss it by {miss:.1e} degrees, and may by at most {tolerance:.1e}"
        );
        Ok(Self { nearest, ..Self::of_no_kind(Self::as_given(given)) })
    }

    fn as_given<D: Real>(degrees: &[D]) -> Rings<T> {
        let number = T::Wide::from_f64;
        let angle = |lat: &D| {
            let is_on_a_pole = lat.to_f64().abs() >= 90.0;
            let lat =
                if is_on_a_pole { number(90_f64.copysign(lat.to_f64())) } else { wigner_core::convert(lat) };
            radians(number(90.0) - lat)
        };
        let angles: Vec<T::Wide> = degrees.iter().map(angle).collect();
        let theta = angles.iter().map(T::narrow).collect();
        // Latitudes that differ only by their rounding to f64 are mirror images.
        let pairs = paired_rings::<T>(angles, 4.0 * T::unit().to_f64().min(f64::EPSILON / 2.0));
        Rings { theta, weights: Vec::new(), pairs }
    }

    /// The weights that integrate over cos theta, in the user's order. The rings must have a kind, or be those of HEALPix.
    pub fn weights(&self) -> Result<Vec<T>> {
        let mut weights = match self.kind.and_then(|kind| kind.equiangular(self.rings.theta.len())) {
            None => self.rings.weights.clone(),
            Some(equiangular) if self.kind == Some(GridKind::DriscollHealy) => {
                driscoll_healy_weights(equiangular)?
            }
            Some(equiangular) => interpolatory_weights(equiangular)?,
        };
        if self.is_mirrored != self.is_south_first {
            weights.reverse();
        }
        Ok(weights)
    }
}

fn require_degrees(latitudes: &[f64]) -> Result<()> {
    ensure!(!latitudes.is_empty(), "lat is empty: a grid needs at least one ring");
    for lat in latitudes {
        ensure!(
            lat.abs() <= 90.0 + TOLERANCE,
            "lat = {lat:?} is no latitude: it must be in degrees, from -90 to 90. For colatitudes give 90 minus them, and give lat before lon"
        );
    }
    Ok(())
}

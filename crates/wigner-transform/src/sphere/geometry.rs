//! The points of a user's grid, and whether they allow an analysis.

use std::f64::consts::{FRAC_PI_2, PI};

use wigner_core::{Error, Real, Result, Spin, invalid};

use super::alm::AlmShape;
use super::latitudes::{GridKind, Latitudes, TOLERANCE};
use super::longitudes::Longitudes;

/// The most rings, and the most longitudes.
const LONGEST_AXIS: usize = 1_000_000;

pub struct GridGeometry<T: Real> {
    pub(super) latitudes: Latitudes<T>,
    /// Those of each ring.
    pub(super) longitudes: Vec<Longitudes<T::Wide>>,
    phi: Vec<T>,
}

impl<T: Real> GridGeometry<T> {
    pub fn new([rings, around]: [usize; 2], kind: GridKind, phi0: T::Wide) -> Result<Self> {
        require_lengths([rings, around])?;
        Ok(Self::rectangular(
            Latitudes::of_kind(kind, rings, false)?,
            Longitudes::round_the_circle(around, phi0)?,
        ))
    }

    pub fn from_lat_lon<D: Real>(lat: &[D], lon: &[D]) -> Result<Self> {
        require_lengths([lat.len(), lon.len()])?;
        let latitudes = Latitudes::from_degrees(lat)?;
        refuse_radians(lat, lon)?;
        Ok(Self::rectangular(latitudes, Longitudes::from_degrees(lon)?))
    }

    fn rectangular(latitudes: Latitudes<T>, longitudes: Longitudes<T::Wide>) -> Self {
        Self {
            phi: longitudes.angles().collect(),
            longitudes: vec![longitudes; latitudes.theta.len()],
            latitudes,
        }
    }

    pub fn kind(&self) -> Option<GridKind> {
        self.latitudes.kind.ok()
    }

    /// The number of points.
    pub fn points(&self) -> usize {
        self.longitudes.len() * self.phi.len()
    }

    pub fn theta(&self) -> &[T] {
        &self.latitudes.theta
    }

    pub fn phi(&self) -> &[T] {
        &self.phi
    }

    /// The kind of grid, and the number of its different longitudes.
    pub(super) fn require_exact(&self, shape: AlmShape) -> Result<(GridKind, usize)> {
        let refuse = |why: String| {
            Err(invalid!("{why}. Layout's fit takes any points, such as this grid's directions"))
        };
        let kind = match self.latitudes.kind {
            Ok(kind) => kind,
            Err((nearest, miss)) => {
                return refuse(format!(
                    "the latitudes allow no exact analysis: they must be those of a grid of the kind gauss, midpoints, poles, driscoll-healy or mcewen-wiaux, to {TOLERANCE:e} degrees. The nearest is {nearest}, which they miss by {miss:.1e} degrees. If that is only rounding, make the grid from its shape and that kind"
                ));
            }
        };
        let Some(turn) = self.longitudes[0].whole_turn() else {
            return refuse(
                "the longitudes allow no exact analysis: they must go round the whole circle in equal steps"
                    .into(),
            );
        };
        let rings = self.theta().len();
        let of_rings = kind.twice_largest_degree(rings);
        if shape.j_max.dimension() - 1 <= of_rings && shape.m_max.dimension() <= turn {
            return Ok((kind, turn));
        }
        let twice = of_rings.min(turn - 1);
        let largest =
            Spin::from_twice((twice - (twice + shape.j_max.dimension() - 1) % 2 * twice.min(1)) as i64)?;
        refuse(format!(
            "the grid is too coarse for degree {}: {rings} rings of the kind {kind} and {turn} longitudes allow at most degree {largest}",
            shape.j_max
        ))
    }
}

fn require_lengths(lengths: [usize; 2]) -> Result<()> {
    match lengths.into_iter().find(|&length| length > LONGEST_AXIS) {
        Some(length) => Err(Error::PastLimit {
            name: "the length of an axis",
            value: length.to_string(),
            limit: LONGEST_AXIS,
            what: "a grid",
        }),
        None => Ok(()),
    }
}

/// In degrees, a map of the whole sphere in radians would be a patch of 3 by 6 degrees that just happens to fit pi.
fn refuse_radians<D: Real>(lat: &[D], lon: &[D]) -> Result<()> {
    let degrees = |angles: &[D]| angles.iter().map(|angle| angle.to_f64().to_degrees()).collect::<Vec<_>>();
    let is_a_kind =
        |lat: Vec<f64>| Latitudes::<f64>::from_degrees(&lat).is_ok_and(|rings| rings.kind.is_ok());
    let fills_a_turn =
        Longitudes::<f64>::from_degrees(&degrees(lon)).is_ok_and(|lon| lon.whole_turn() > Some(1));
    let sizes = || lat.iter().map(D::to_f64);
    let could_be = lat.len() > 1 && sizes().all(|lat| (-FRAC_PI_2 - 1e-6..=PI + 1e-6).contains(&lat));
    let from_the_pole = || degrees(lat).iter().map(|theta| 90.0 - theta).collect();
    if could_be && (fills_a_turn || is_a_kind(degrees(lat)) || is_a_kind(from_the_pole())) {
        return Err(invalid!(
            "lat runs from {:?} to {:?}, which looks like radians: lat and lon must be in degrees, with lat = 90 at the north pole",
            lat[0],
            lat[lat.len() - 1]
        ));
    }
    Ok(())
}

//! The points of a user's grid, and whether they allow an analysis.

use std::f64::consts::{FRAC_PI_2, PI};

use wigner_core::internal::{integer, require_angle, zeros};
use wigner_core::{Error, Real, Result, Spin, convert, ensure, invalid};

use super::alm::AlmShape;
use super::healpix::Healpix;
use super::latitudes::{GridKind, Latitudes, TOLERANCE};
use super::longitudes::{Longitudes, radians};
use super::ring_fft::RingWeights;

const TRY_A_FIT: &str = "Layout's fit takes any points, such as this grid's";

/// The most rings, and the most longitudes.
const LONGEST_AXIS: usize = 1_000_000;

pub struct GridGeometry<T: Real> {
    pub(super) latitudes: Latitudes<T>,
    /// The longitudes of each ring.
    pub(super) longitudes: Vec<Longitudes<T::Wide>>,
    healpix: Option<Healpix>,
    /// The longitudes of the first of the longest rings.
    pub phi: Vec<T>,
    /// The shape of a map: the rings and their length if the grid is a rectangle, and otherwise the number of points.
    pub shape: Vec<usize>,
}

impl<T: Real> GridGeometry<T> {
    pub fn new([rings, around]: [usize; 2], kind: GridKind, phi0: T::Wide) -> Result<Self> {
        require_lengths([rings, around])?;
        Ok(Self::rectangle(
            Latitudes::of_kind(kind, rings, false)?,
            Longitudes::round_the_circle(around, phi0)?,
        ))
    }

    pub fn from_lat_lon<D: Real>(lat: &[D], lon: &[D], kind: Option<GridKind>) -> Result<Self> {
        require_lengths([lat.len(), lon.len()])?;
        refuse_radians(lat, lon)?;
        Ok(Self::rectangle(
            Latitudes::from_degrees(lat, kind)?,
            Longitudes::from_degrees(lon, kind.is_some())?,
        ))
    }

    pub fn from_rings<D: Real>(lat: &[D], counts: &[usize], lon0: &[D]) -> Result<Self> {
        ensure!(
            counts.len() == lat.len(),
            "there are {} counts for {} latitudes: give one of each for every ring, from pole to pole",
            counts.len(),
            lat.len()
        );
        ensure!(
            [1, lat.len()].contains(&lon0.len()),
            "lon0 has {} numbers: give one for all the {} rings, or one for each",
            lon0.len(),
            lat.len()
        );
        require_lengths([lat.len(), counts.iter().copied().fold(0, usize::max)])?;
        lon0.iter().try_for_each(|first| require_angle("lon0", first))?;
        refuse_radians(lat, &[])?;
        let ring = |(&count, first)| Longitudes::round_the_circle(count, radians(convert::<D, _>(first)));
        let longitudes = counts.iter().zip(lon0.iter().cycle()).map(ring).collect::<Result<_>>()?;
        Ok(Self::of_rings(Latitudes::from_degrees(lat, None)?, longitudes, None))
    }

    pub fn healpix(nside: usize, is_nested: bool) -> Result<Self> {
        let healpix = Healpix::new(nside, is_nested)?;
        Ok(Self::of_rings(Latitudes::of_no_kind(healpix.latitudes()), healpix.longitudes()?, Some(healpix)))
    }

    fn rectangle(latitudes: Latitudes<T>, longitudes: Longitudes<T::Wide>) -> Self {
        let shape = vec![latitudes.rings.theta.len(), longitudes.count];
        let grid = Self::of_rings(latitudes, vec![longitudes; shape[0]], None);
        Self { shape, ..grid }
    }

    fn of_rings(
        latitudes: Latitudes<T>,
        longitudes: Vec<Longitudes<T::Wide>>,
        healpix: Option<Healpix>,
    ) -> Self {
        let longest = longitudes.iter().rev().max_by_key(|ring| ring.count);
        let phi = longest.into_iter().flat_map(Longitudes::angles).map(|phi| T::narrow(&phi)).collect();
        let shape = vec![longitudes.iter().map(|ring| ring.count).sum()];
        Self { latitudes, longitudes, healpix, phi, shape }
    }

    pub fn kind(&self) -> Option<GridKind> {
        self.latitudes.kind
    }

    pub fn nside(&self) -> Option<usize> {
        self.healpix.map(|healpix| healpix.nside)
    }

    pub fn points(&self) -> usize {
        self.shape.iter().product()
    }

    pub fn theta(&self) -> &[T] {
        &self.latitudes.rings.theta
    }

    pub fn is_nested(&self) -> bool {
        self.healpix.is_some_and(|healpix| healpix.is_nested)
    }

    /// Where a point of a map stands when the rings follow one another, which is elsewhere only in the NESTED order.
    #[inline]
    pub fn ring_place(&self, point: usize) -> usize {
        self.healpix.filter(|healpix| healpix.is_nested).map_or(point, |healpix| healpix.ring_place(point))
    }

    fn in_order_of_map<E: Clone>(&self, by_ring: Vec<E>) -> Vec<E> {
        if self.is_nested() {
            (0..by_ring.len()).map(|point| by_ring[self.ring_place(point)].clone()).collect()
        } else {
            by_ring
        }
    }

    pub fn directions(&self) -> Vec<[T; 3]> {
        let (mut directions, mut around) = (Vec::with_capacity(self.points()), Vec::new());
        for (ring, (theta, longitudes)) in self.theta().iter().zip(&self.longitudes).enumerate() {
            if ring == 0 || *longitudes != self.longitudes[ring - 1] {
                around = longitudes.angles().map(|phi| T::narrow(&phi).sin_cos()).collect();
            }
            let (sin, cos) = theta.sin_cos();
            // In f32, pi is rounded up, and its sine would lead to the far side of the pole.
            directions
                .extend(around.iter().map(|(y, x): &(T, T)| [sin.abs() * x, sin.abs() * y, cos.clone()]));
        }
        self.in_order_of_map(directions)
    }

    /// The weight of each point.
    pub fn weights(&self) -> Result<Vec<T>> {
        let RingWeights { by_ring, points } = self.ring_weights(self.latitudes.weights()?)?;
        let mut weights = zeros::<T, T>(self.points() as u128)?;
        let mut start = 0;
        for (weight, ring) in by_ring.into_iter().zip(&self.longitudes) {
            weights[start..][..ring.count.min(points)].fill(weight);
            start += ring.count;
        }
        Ok(self.in_order_of_map(weights))
    }

    /// Shares the weight of each ring among its different points.
    pub(super) fn ring_weights(&self, mut by_ring: Vec<T>) -> Result<RingWeights<T>> {
        let points = self.require_whole_sphere()?;
        for (weight, ring) in by_ring.iter_mut().zip(&self.longitudes) {
            *weight *= T::pi().times_power_of_two(1) / integer::<T>(ring.count.min(points));
        }
        Ok(RingWeights { by_ring, points })
    }

    /// Refuses a grid that has no quadrature. Gives the most different longitudes on a ring.
    fn require_whole_sphere(&self) -> Result<usize> {
        let (nearest, miss) = self.latitudes.nearest;
        ensure!(
            self.kind().is_some() || self.healpix.is_some(),
            "the latitudes allow no exact analysis: they must be those of a grid of the kind gauss, midpoints, poles, driscoll-healy or mcewen-wiaux, to {TOLERANCE:e} degrees. The nearest is {nearest}, which they miss by {miss:.1e} degrees. If that is only rounding, name that kind when you make the grid. {TRY_A_FIT}"
        );
        let most = self.longitudes.iter().filter_map(Longitudes::whole_turn).max();
        most.ok_or_else(|| invalid!("the longitudes allow no exact analysis: they must go round the whole circle in equal steps. {TRY_A_FIT}"))
    }

    /// Refuses a grid that cannot give the coefficients of this shape.
    pub(super) fn require_analysis(&self, shape: AlmShape) -> Result<()> {
        let (turn, rings, j_max) = (self.require_whole_sphere()?, self.theta().len(), shape.j_max);
        let Some(kind) = self.kind() else {
            let (nside, largest) = (turn / 4, 3 * turn / 4 - 1);
            ensure!(
                j_max.dimension() / 2 <= largest,
                "the grid is too coarse for degree {j_max}: nside = {nside} allows at most degree {largest}"
            );
            return Ok(());
        };
        let of_rings = kind.twice_largest_degree(rings);
        let twice = of_rings.min(turn - 1);
        let largest = Spin::from_twice((twice - (twice + j_max.dimension() - 1) % 2 * twice.min(1)) as i64)?;
        ensure!(
            j_max.dimension() - 1 <= of_rings && shape.m_max.dimension() <= turn,
            "the grid is too coarse for degree {j_max}: {rings} rings of the kind {kind} and {turn} longitudes allow at most degree {largest}. {TRY_A_FIT}"
        );
        Ok(())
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
        |lat: Vec<f64>| Latitudes::<f64>::from_degrees(&lat, None).is_ok_and(|rings| rings.kind.is_some());
    let fills_a_turn =
        Longitudes::<f64>::from_degrees(&degrees(lon), false).is_ok_and(|lon| lon.whole_turn() > Some(1));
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

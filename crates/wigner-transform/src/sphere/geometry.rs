//! Synthesis and analysis on a grid of latitudes and longitudes.
//!
//! On equally spaced rings the analysis interpolates each order to twice as many midpoints, where Fejer's rule is
//! exact, and takes the weighted values back to the fewest rings by the transposed interpolation. The method is that of
//! M. Reinecke, S. Belkner and J. Carron, Astron. Astrophys. 678, A165 (2023).

use std::f64::consts::{FRAC_PI_2, PI};

use wigner_core::internal::integer;
use wigner_core::{Error, Real, Result, Spin};
use wigner_methods::internal::{Direction, Settings, with_held};

use super::alm::{Alm, AlmShape};
use super::equiangular::{Equiangular, Resampler, for_each_two_rows};
use super::latitudes::{GridKind, Latitudes, TOLERANCE};
use super::legendre::{LegendreSums, RingOrders};
use super::longitudes::Longitudes;
use super::quadrature::{driscoll_healy_weights, fejer_weights};
use super::ring_fft::{RINGS_TOGETHER, RealLines, RingFft, cut_rows};

/// The most rings, and the most longitudes.
const LONGEST_AXIS: usize = 1_000_000;

/// The points of a grid.
pub struct GridGeometry<T: Real> {
    latitudes: Latitudes<T>,
    longitudes: Longitudes<T>,
}

impl<T: Real> GridGeometry<T> {
    pub fn new([rings, around]: [usize; 2], kind: GridKind, phi0: &T::Wide) -> Result<Self> {
        require_lengths([rings, around])?;
        Ok(Self {
            latitudes: Latitudes::of_kind(kind, rings, false)?,
            longitudes: Longitudes::round_the_circle(around, phi0)?,
        })
    }

    pub fn from_lat_lon<D: Real>(lat: &[D], lon: &[D]) -> Result<Self> {
        require_lengths([lat.len(), lon.len()])?;
        let latitudes = Latitudes::from_degrees(lat)?;
        refuse_radians(lat, lon)?;
        Ok(Self { latitudes, longitudes: Longitudes::from_degrees(lon)? })
    }

    pub fn kind(&self) -> Option<GridKind> {
        self.latitudes.kind.ok()
    }

    pub fn theta(&self) -> &[T] {
        &self.latitudes.theta
    }

    pub fn phi(&self) -> &[T] {
        &self.longitudes.phi
    }

    /// The plan for `Alm`s of this shape, with any number of channels.
    pub fn synthesiser(&self, shape: AlmShape, settings: &Settings) -> Result<GridPlan<'_, T>> {
        Ok(GridPlan {
            grid: self,
            sums: LegendreSums::new(&self.latitudes.pairs, settings)?,
            ring_fft: RingFft::new(shape.m_max, &self.longitudes.azimuths(shape.m_max), |_| 1.0)?,
            weights: Vec::new(),
            refinement: None,
        })
    }

    /// The same for the analysis, if the grid can make it exactly.
    pub fn analyser(&self, shape: AlmShape, settings: &Settings) -> Result<GridPlan<'_, T>> {
        let (kind, turn) = self.require_exact(shape)?;
        let rings = self.theta().len();
        let mut plan = self.synthesiser(shape, settings)?;
        plan.weights = match kind.equiangular(rings) {
            None => self.latitudes.weights.clone(),
            Some(equiangular) if kind == GridKind::DriscollHealy => {
                let mut weights = driscoll_healy_weights(equiangular)?;
                if self.latitudes.is_mirrored {
                    weights.reverse();
                }
                weights
            }
            Some(equiangular) => {
                let equiangular =
                    if self.latitudes.is_mirrored { equiangular.mirrored() } else { equiangular };
                plan.sums = LegendreSums::new(&Equiangular::for_spin(shape.j_max).pairs::<T>(), settings)?;
                plan.refinement = Some(Refinement::new(equiangular, shape.j_max)?);
                (0..rings)
                    .map(|ring| T::from_f64(if equiangular.is_on_a_pole(ring) { 0.5 } else { 1.0 }))
                    .collect()
            }
        };
        let step = T::pi().times_power_of_two(1) / integer::<T>(turn);
        plan.weights.iter_mut().for_each(|weight| *weight *= &step);
        Ok(plan)
    }

    /// The kind of grid, and the number of its different longitudes.
    fn require_exact(&self, shape: AlmShape) -> Result<(GridKind, usize)> {
        let refuse = |why: String| {
            let reason = format!("{why}. Layout's fit takes any points, such as this grid's directions");
            Err(Error::InvalidRequest { reason })
        };
        let kind = match self.latitudes.kind {
            Ok(kind) => kind,
            Err((nearest, miss)) => {
                return refuse(format!(
                    "the latitudes allow no exact analysis: they must be those of a grid of the kind gauss, midpoints, poles, driscoll-healy or mcewen-wiaux, to {TOLERANCE:e} degrees. The nearest is {nearest}, which they miss by {miss:.1e} degrees. If that is only rounding, make the grid from its shape and that kind"
                ));
            }
        };
        let Some(turn) = self.longitudes.turn.filter(|&turn| turn <= self.phi().len()) else {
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
    let fills_a_turn = Longitudes::<f64>::from_degrees(&degrees(lon))
        .is_ok_and(|lon| lon.turn.is_some_and(|turn| (2..=lon.phi.len()).contains(&turn)));
    let sizes = || lat.iter().map(D::to_f64);
    let could_be = lat.len() > 1 && sizes().all(|lat| (-FRAC_PI_2 - 1e-6..=PI + 1e-6).contains(&lat));
    let from_the_pole = || degrees(lat).iter().map(|theta| 90.0 - theta).collect();
    if could_be && (fills_a_turn || is_a_kind(degrees(lat)) || is_a_kind(from_the_pole())) {
        let reason = format!(
            "lat runs from {:?} to {:?}, which looks like radians: lat and lon must be in degrees, with lat = 90 at the north pole",
            lat[0],
            lat[lat.len() - 1]
        );
        return Err(Error::InvalidRequest { reason });
    }
    Ok(())
}

/// The quadrature on equiangular rings: upsample to midpoints, apply their weights, and downsample by the adjoint.
struct Refinement<T> {
    up: Resampler<T>,
    weights: Vec<T>,
    down: Resampler<T>,
}

impl<T: Real> Refinement<T> {
    fn new(given: Equiangular, j_max: Spin) -> Result<Self> {
        // Every mode that the rings can tell apart is kept, so that none above j_max aliases into the result.
        let band = Spin::from_twice((given.steps - 1 - (given.steps + j_max.dimension()) % 2) as i64)?;
        let fine = Equiangular::midpoints((band.dimension() + j_max.dimension()) / 2);
        Ok(Self {
            up: Resampler::new(given, fine, band, |_| 1.0)?,
            weights: fejer_weights(fine)?,
            down: Resampler::new(Equiangular::for_spin(j_max), fine, j_max, |_| 1.0)?,
        })
    }

    fn apply(&self, orders: &mut RingOrders<T>, settings: &Settings) -> Result<()> {
        for_each_two_rows(orders, self.up.cost() + self.down.cost(), settings, &|rows| {
            self.up.resample(Direction::Synthesis, rows)?;
            for row in [&mut *rows.even, &mut *rows.odd] {
                row.iter_mut().zip(&self.weights).for_each(|(order, weight)| *order *= weight);
            }
            self.down.resample(Direction::Adjoint, rows)
        })
    }
}

/// A synthesis or an analysis on one grid, for a_lm of one shape. The values are the reals of `[channel][ring][longitude]`.
pub struct GridPlan<'a, T: Real> {
    grid: &'a GridGeometry<T>,
    sums: LegendreSums<T>,
    ring_fft: RingFft<T>,
    /// For the analysis: of each point on each ring.
    weights: Vec<T>,
    refinement: Option<Refinement<T>>,
}

impl<T: Real> GridPlan<'_, T> {
    fn cost(&self, shape: AlmShape) -> f64 {
        self.ring_fft.cost() * (self.grid.theta().len() * shape.components()) as f64
    }

    pub fn synthesise(&self, alm: &Alm<T>, out: &mut [T], settings: &Settings) -> Result<()> {
        let GridGeometry { latitudes, longitudes } = self.grid;
        let shape = alm.shape;
        let (rings, parts) = (latitudes.theta.len(), shape.parts());
        let mut orders = RingOrders::zeros(shape, rings)?;
        self.sums.synthesise(alm, &mut orders, settings)?;

        let mut lines: Vec<&mut [T]> = out.chunks_exact_mut(longitudes.phi.len() * parts).collect();
        let tasks = lines.chunks_exact_mut(rings).enumerate().flat_map(|(channel, lines)| {
            if latitudes.is_south_first {
                lines.reverse();
            }
            lines
                .chunks_mut(RINGS_TOGETHER)
                .enumerate()
                .map(move |(index, lines)| (channel, index * RINGS_TOGETHER, lines))
        });
        settings.workers::<T>(self.cost(shape)).run(tasks, |(channel, first, lines), scratch| {
            let rows: Vec<_> = orders.rows(channel).map(|row| &row[first..][..lines.len()]).collect();
            with_held(scratch, |memory: &mut RealLines<T>, _| {
                self.ring_fft.synthesise(&rows, shape.is_real, memory, |number, real_line| {
                    self.ring_fft.unroll(real_line, 0, &mut lines[number / parts][number % parts..], parts);
                })
            })?;
            lines
                .iter_mut()
                .filter(|_| longitudes.is_descending)
                .for_each(|line| reverse_values(line, parts));
            Ok(())
        })
    }

    /// Adds the integrals of conj(D) times the values to `alm`.
    pub fn analyse(&self, values: &[T], alm: &mut Alm<T>, settings: &Settings) -> Result<()> {
        let GridGeometry { latitudes, longitudes } = self.grid;
        let shape = alm.shape;
        let (rings, parts) = (latitudes.theta.len(), shape.parts());
        let line = longitudes.phi.len() * parts;
        let different = longitudes.turn.map_or(line, |turn| turn * parts);
        let most = self
            .refinement
            .as_ref()
            .map_or(0, |refinement| refinement.weights.len().max(Equiangular::for_spin(shape.j_max).rings));
        let mut orders = RingOrders::zeros(shape, rings.max(most))?;

        let channels = orders.rows_mut().into_iter().zip(values.chunks_exact(rings * line));
        let tasks = channels.flat_map(|(rows, map)| cut_rows(rows, rings).map(move |piece| (piece, map)));
        settings.workers::<T>(self.cost(shape)).run(tasks, |((first, mut rows), map), scratch| {
            let mut reversed = Vec::new();
            with_held(scratch, |memory: &mut RealLines<T>, _| {
                self.ring_fft.analyse(&mut rows, shape.is_real, memory, |number, real_line| {
                    let ring = first + number / parts;
                    let row = if latitudes.is_south_first { rings - 1 - ring } else { ring };
                    let mut values = &map[row * line..][..line];
                    if longitudes.is_descending {
                        values.clone_into(&mut reversed);
                        reverse_values(&mut reversed, parts);
                        values = &reversed;
                    }
                    let part = &values[number % parts..different];
                    self.ring_fft.roll_up(part, parts, 0, &self.weights[ring], real_line);
                })
            })
        })?;
        if let Some(refinement) = &self.refinement {
            refinement.apply(&mut orders, settings)?;
        }
        self.sums.add_moments(&orders, alm, settings)
    }
}

/// Reverses values of `parts` reals each.
fn reverse_values<T>(reals: &mut [T], parts: usize) {
    reals.reverse();
    reals.chunks_exact_mut(parts).for_each(<[T]>::reverse);
}

//! Synthesis in scattered directions and its adjoint, by the direct sum or the non-uniform FFT, whichever is cheaper.

use num_complex::Complex;
use wigner_core::internal::near_one;
use wigner_core::{Real, Result, Spin};
use wigner_methods::Scratch;
use wigner_methods::internal::Settings;

use super::direct::{DirectSum, POINTS_PER_BATCH, cost_of_alm, cost_of_phases, recent_moments};
use super::nufft::Nufft;
use super::parameters::{Bands, NufftParameters};
use super::points::Points;
use super::stencil::has_grid;
use crate::sphere::alm::{Alm, AlmShape};

/// Gives the vector of each direction, by its number.
pub type DirectionAt<'a, T> = &'a (dyn Fn(usize) -> [<T as Real>::Wide; 3] + Sync);

/// phi from 0 to 2 pi, and 0 on the poles; and theta.
fn angles_of<Wide: Real>(vector: &[Wide; 3]) -> [Wide; 2] {
    // Adding zero turns -0 into 0, so that atan2 does not see its sign.
    let [x, y, z] = vector.clone().map(|part| part + Wide::zero());
    let (all, flat) = (near_one([x.clone(), y.clone(), z]), near_one([x, y]));
    if flat.iter().all(Wide::is_zero) {
        return [Wide::zero(), if all[2] < Wide::zero() { Wide::pi() } else { Wide::zero() }];
    }
    let phi = flat[1].atan2(flat[0].clone());
    let (sin, cos) = phi.sin_cos();
    let theta = (cos * &all[0] + sin * &all[1]).atan2(all[2].clone());
    [if flat[1] < Wide::zero() { phi + Wide::pi().times_power_of_two(1) } else { phi }, theta]
}

enum SamplingRoute<T: Real> {
    /// phi and theta of each point.
    Direct(Vec<[T::Wide; 2]>),
    Grid(Box<Nufft<T>>, Points),
}

/// Fixed directions, for `Alm`s of one shape with any number of channels. The values are the reals of `[channel][point]`.
pub struct Sampler<T: Real>(SamplingRoute<T>);

impl<T: Real> Sampler<T> {
    /// The parameters of the grid, if there can be one, and about how many nanoseconds its route takes.
    fn grid(shape: AlmShape, points: usize, settings: &Settings) -> Option<(NufftParameters, f64)> {
        let bands = Bands {
            j_max: shape.j_max,
            m_max: shape.m_max,
            k_max: Spin::default(),
            layers: shape.components(),
        };
        let parameters = NufftParameters::choose::<T>(bands, settings.tolerance, points);
        let cost = parameters.cost(points) + shape.ring_cost(shape.j_max.dimension() / 4);
        (has_grid::<T>() && parameters.fits::<T>()).then_some((parameters, cost))
    }

    fn direct_cost(shape: AlmShape, points: usize) -> f64 {
        cost_of_phases(shape.m_max, points) + cost_of_alm(shape, points)
    }

    /// About how many nanoseconds one sum takes in f64, with its set-up.
    pub fn cost(shape: AlmShape, points: usize, settings: &Settings) -> f64 {
        let direct = Self::direct_cost(shape, points);
        Self::grid(shape, points, settings).map_or(direct, |(_, cost)| cost.min(direct))
    }

    pub fn new(
        shape: AlmShape,
        count: usize,
        direction: DirectionAt<T>,
        settings: &Settings,
    ) -> Result<Self> {
        let grid =
            Self::grid(shape, count, settings).filter(|&(_, cost)| cost < Self::direct_cost(shape, count));
        if const { has_grid::<T>() }
            && let Some((parameters, _)) = grid
        {
            let nufft = Nufft::new(parameters, shape.k, settings)?;
            let points = nufft.locate_directions(count, direction, settings)?;
            return Ok(Self(SamplingRoute::Grid(Box::new(nufft), points)));
        }
        let angles =
            (0..count).map(|index| settings.check_interrupt().map(|()| angles_of(&direction(index))));
        Ok(Self(SamplingRoute::Direct(angles.collect::<Result<_>>()?)))
    }

    fn for_each_batch(
        angles: &[[T::Wide; 2]],
        shape: AlmShape,
        settings: &Settings,
        mut work: impl FnMut(usize, &DirectSum<T>) -> Result<()>,
    ) -> Result<()> {
        for (some, first) in angles.chunks(POINTS_PER_BATCH).zip((0..).step_by(POINTS_PER_BATCH)) {
            work(first, &DirectSum::new(some.iter().map(<[_; 2]>::each_ref), shape, settings)?)?;
        }
        Ok(())
    }

    pub fn synthesise(&self, alm: &Alm<T>, out: &mut [T], settings: &Settings) -> Result<()> {
        let shape = alm.shape;
        match &self.0 {
            SamplingRoute::Grid(nufft, points) if const { has_grid::<T>() } => {
                let mut cells = nufft.empty_cells(shape.components())?;
                nufft.synthesise_grid(alm, 0, &mut cells, settings, &mut Scratch::new())?;
                nufft.interpolate(&cells, points, shape.parts(), out, settings)
            }
            SamplingRoute::Grid(..) => unreachable!("only f32 and f64 have a grid"),
            SamplingRoute::Direct(angles) => Self::for_each_batch(angles, shape, settings, |first, batch| {
                let values = batch.synthesise(alm, settings)?;
                for (channel, values) in values.chunks_exact(values.len() / shape.channels).enumerate() {
                    let out = out[(channel * angles.len() + first) * shape.parts()..]
                        .chunks_exact_mut(shape.parts());
                    for (reals, value) in out.zip(values) {
                        reals
                            .iter_mut()
                            .zip([&value.re, &value.im])
                            .for_each(|(slot, part)| slot.clone_from(part));
                    }
                }
                Ok(())
            }),
        }
    }

    /// Adds the sums of conj(D) times the values to `alm`.
    pub fn add_moments(&self, values: &[T], alm: &mut Alm<T>, settings: &Settings) -> Result<()> {
        let shape = alm.shape;
        match &self.0 {
            SamplingRoute::Grid(nufft, points) if const { has_grid::<T>() } => nufft.read(
                &nufft.spread(values, shape.parts(), points, settings)?,
                0,
                alm,
                settings,
                &mut Scratch::new(),
            ),
            SamplingRoute::Grid(..) => unreachable!("only f32 and f64 have a grid"),
            SamplingRoute::Direct(angles) => {
                let recent = &mut recent_moments(shape, angles.len())?;
                Self::for_each_batch(angles, shape, settings, |first, batch| {
                    let value = |channel: usize, point: usize| {
                        let reals = &values[(channel * angles.len() + first + point) * shape.parts()..];
                        Complex::new(
                            reals[0].clone(),
                            if shape.is_real { T::zero() } else { reals[1].clone() },
                        )
                    };
                    batch.add_moments(value, alm, recent, settings)
                })
            }
        }
    }
}

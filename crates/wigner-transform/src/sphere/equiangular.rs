//! Resampling in theta by FFTs: from the Fourier coefficients F_m on equiangular rings to those on other such rings.
//!
//! Continued through the poles, each order is a sum of exp(-i n theta) with |n| up to j_max:
//!
//! ```text
//! F_mk(-theta) = (-1)^(m-k) F_mk(theta)        F_mk(theta + 2 pi) = (-1)^(2j) F_mk(theta)
//! ```
//!
//! So one FFT finds its modes, and another sums them elsewhere. Neighbouring m have opposite symmetries, and share both.

use num_complex::Complex;
use num_traits::One;
use wigner_core::internal::integer;
use wigner_core::{Real, Result, Spin};
use wigner_methods::internal::Direction;

use super::legendre::{LegendreTask, cleared};
use super::quadrature::interpolatory_weights;
use crate::azimuthal_dft::{AzimuthalDft, Azimuths};
use crate::fft::quick_length;
use crate::rings::RingPair;

/// Rings one step apart, of which `steps` would make a whole turn.
#[derive(Clone, Copy)]
pub(crate) struct Equiangular {
    pub steps: usize,
    /// Where the first ring lies, in half steps from the north pole.
    pub first: isize,
    pub rings: usize,
}

impl Equiangular {
    /// At least `count` midpoints between the poles, as many as suit the FFT.
    pub fn midpoints(count: usize) -> Self {
        let steps = quick_length(2 * count);
        Self { steps, first: 1, rings: steps / 2 }
    }

    /// With north and south exchanged.
    pub fn mirrored(self) -> Self {
        Self { first: self.steps as isize - self.half_steps(self.rings - 1), ..self }
    }

    fn half_steps(&self, ring: usize) -> isize {
        self.first + 2 * ring as isize
    }

    /// 1, or 1/2 for a ring on a pole, which is its own reflection.
    pub fn share(&self, ring: usize) -> f64 {
        if self.half_steps(ring) % self.steps as isize == 0 { 0.5 } else { 1.0 }
    }

    pub fn theta<Wide: Real>(&self, ring: usize) -> Wide {
        Wide::pi() * Wide::from_f64(self.half_steps(ring) as f64) / integer::<Wide>(self.steps)
    }

    /// For rings that all lie from pole to pole.
    pub fn pairs<T: Real>(&self) -> Vec<RingPair<T>> {
        let steps = self.steps as isize;
        let ring_at = |half_steps: isize| {
            let from_first = usize::try_from(half_steps - self.first).ok()?;
            (from_first % 2 == 0 && from_first / 2 < self.rings).then_some(from_first / 2)
        };
        let pair = |north: isize| {
            let rings = [ring_at(north), ring_at(steps - north).filter(|_| 2 * north < steps)];
            let angle =
                || T::Wide::pi() * integer::<T::Wide>(north as usize) / integer::<T::Wide>(self.steps);
            (rings != [None; 2]).then(|| (angle(), rings))
        };
        (0..=steps / 2).filter_map(pair).collect()
    }

    pub fn azimuths<T: Real>(&self) -> Azimuths<T> {
        if self.first % 2 == 0 {
            Azimuths::equal(self.steps)
        } else {
            Azimuths::midpoints(self.steps, self.steps)
        }
    }
}

/// The full circle through both poles, and the place and sign on it of each ring and of its reflection.
struct End<T> {
    dft: AzimuthalDft<T>,
    places: Vec<[(usize, T); 2]>,
}

impl<T: Real> End<T> {
    fn new(equiangular: Equiangular, band: Spin) -> Result<Self> {
        let steps = equiangular.steps as isize;
        let place = |half_steps: isize| {
            let step = half_steps.div_euclid(2);
            let is_negative = !band.is_integer() && step.div_euclid(steps) % 2 != 0;
            (step.rem_euclid(steps) as usize, T::from_f64(if is_negative { -1.0 } else { 1.0 }))
        };
        let both = |ring: usize| [place(equiangular.half_steps(ring)), place(-equiangular.half_steps(ring))];
        Ok(Self {
            dft: AzimuthalDft::new(band, &equiangular.azimuths())?,
            places: (0..equiangular.rings).map(both).collect(),
        })
    }

    fn phase(&self, position: usize) -> Complex<T> {
        self.dft.by_order.get(position).cloned().unwrap_or_else(Complex::one)
    }
}

/// The two lines of a resampling, and the FFTs' spare room.
pub(super) type ResamplingMemory<T> = [Vec<Complex<T>>; 3];

struct Resampler<T> {
    ends: [End<T>; 2],
    /// For each mode.
    factors: Vec<Complex<T>>,
}

impl<T: Real> Resampler<T> {
    /// It keeps the modes up to `band`, each times the `gain` of its size. A ring of `from` that is on a pole counts twice.
    fn new(from: Equiangular, to: Equiangular, band: Spin, gain: impl Fn(f64) -> f64) -> Result<Self> {
        let ends = [End::new(from, band)?, End::new(to, band)?];
        let factor = |(position, n): (usize, wigner_core::HalfInt)| {
            let size = T::from_f64(gain(n.to_real::<f64>().abs())) / integer::<T>(2 * from.steps);
            ends[0].phase(position) * ends[1].phase(position).conj() * size
        };
        Ok(Self { factors: band.indices().enumerate().map(factor).collect(), ends })
    }

    /// In place, for a row that is even in theta and one that is odd.
    fn resample(
        &self,
        direction: Direction,
        [evens, odds]: &mut [&mut [Complex<T>]; 2],
        [source, target, spare]: &mut ResamplingMemory<T>,
    ) -> Result<()> {
        let is_forwards = direction == Direction::Synthesis;
        let [from, to] =
            if is_forwards { [&self.ends[0], &self.ends[1]] } else { [&self.ends[1], &self.ends[0]] };

        let source = cleared(source, from.dft.length)?;
        for (([own, mirror], even), odd) in from.places.iter().zip(&**evens).zip(&**odds) {
            source[own.0] += (even + odd) * &own.1;
            source[mirror.0] += (even - odd) * &mirror.1;
        }
        from.dft.analyse(source, spare)?;

        let target = cleared(target, to.dft.length)?;
        for ((&from, &to), factor) in from.dft.places.iter().zip(&to.dft.places).zip(&self.factors) {
            target[to] += &source[from] * if is_forwards { factor.clone() } else { factor.conj() };
        }
        to.dft.synthesise(target, spare)?;

        for (([own, mirror], even), odd) in to.places.iter().zip(&mut **evens).zip(&mut **odds) {
            let (own, mirror) = (&target[own.0] * &own.1, &target[mirror.0] * &mirror.1);
            (*even, *odd) = (&own + &mirror, own - mirror);
        }
        Ok(())
    }
}

/// Resampling between the fewest rings that determine each order, and other equiangular rings.
pub(crate) struct Resampling<T> {
    pub coarse: Equiangular,
    to_fine: Resampler<T>,
    /// For an analysis: the weights of the fine rings, and the interpolation from a grid's own rings to those.
    quadrature: Option<(Vec<T>, Resampler<T>)>,
}

impl<T: Real> Resampling<T> {
    /// Interpolation to the rings `fine`, with each mode times the `gain` of its size.
    pub fn new(j_max: Spin, fine: Equiangular, gain: impl Fn(f64) -> f64) -> Result<Self> {
        let coarse = Equiangular::midpoints(j_max.dimension().div_ceil(2));
        Ok(Self { coarse, to_fine: Resampler::new(coarse, fine, j_max, gain)?, quadrature: None })
    }

    /// Its adjoint interpolates from the `given` rings to enough midpoints for Fejer's rule to be exact, applies that, and
    /// goes to the coarse rings. That is the method of M. Reinecke, S. Belkner and J. Carron, Astron. Astrophys. 678, A165 (2023).
    pub fn for_analysis(j_max: Spin, given: Equiangular) -> Result<Self> {
        // Every mode that the rings can tell apart is kept, so that none above j_max aliases into the result.
        let band = Spin::from_twice((given.steps - 1 - (given.steps + j_max.dimension()) % 2) as i64)?;
        let fine = Equiangular::midpoints((band.dimension() + j_max.dimension()) / 2);
        let quadrature = Some((interpolatory_weights(fine)?, Resampler::new(given, fine, band, |_| 1.0)?));
        Ok(Self { quadrature, ..Self::new(j_max, fine, |_| 1.0)? })
    }

    fn ends(&self) -> impl Iterator<Item = &End<T>> {
        self.to_fine.ends.iter().chain(self.quadrature.iter().flat_map(|(_, of_grid)| &of_grid.ends))
    }

    pub fn most_rings(&self) -> usize {
        self.ends().map(|end| end.places.len()).fold(0, usize::max)
    }

    /// The cost of one row.
    pub fn cost(&self) -> f64 {
        self.ends().map(|end| 4.0 * end.dft.length as f64).sum()
    }

    /// In place, on the rows of an even number of order pairs.
    pub(super) fn apply(
        &self,
        task: &LegendreTask,
        rows: &mut [Complex<T>],
        memory: &mut ResamplingMemory<T>,
    ) -> Result<()> {
        let LegendreTask { shape, stride, direction, .. } = *task;
        for two_pairs in rows.chunks_exact_mut(2 * shape.components() * stride) {
            let (first, second) = two_pairs.split_at_mut(shape.components() * stride);
            for (component, (a, b)) in
                first.chunks_exact_mut(stride).zip(second.chunks_exact_mut(stride)).enumerate()
            {
                let is_even = (shape.twice_m(0, component) - shape.k.twice()) % 4 == 0;
                let rows = &mut if is_even { [a, b] } else { [b, a] };
                let Some((weights, of_grid)) = &self.quadrature else {
                    self.to_fine.resample(direction, rows, memory)?;
                    continue;
                };
                let [up, down] = if direction == Direction::Synthesis {
                    [&self.to_fine, of_grid]
                } else {
                    [of_grid, &self.to_fine]
                };
                up.resample(Direction::Synthesis, rows, memory)?;
                for row in &mut *rows {
                    row.iter_mut().zip(weights).for_each(|(order, weight)| *order *= weight);
                }
                down.resample(Direction::Adjoint, rows, memory)?;
            }
        }
        Ok(())
    }
}

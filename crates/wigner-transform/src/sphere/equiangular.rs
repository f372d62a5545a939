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
use num_traits::{One, Zero};
use wigner_core::internal::{grow, integer};
use wigner_core::{Real, Result, Spin};
use wigner_methods::internal::{Direction, Settings, with_held};

use super::legendre::RingOrders;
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

    /// The midpoints that determine every order up to `j_max`.
    pub fn for_spin(j_max: Spin) -> Self {
        Self::midpoints(j_max.dimension().div_ceil(2))
    }

    /// With north and south exchanged.
    pub fn mirrored(self) -> Self {
        Self { first: self.steps as isize - self.half_steps(self.rings - 1), ..self }
    }

    fn half_steps(&self, ring: usize) -> isize {
        self.first + 2 * ring as isize
    }

    pub fn is_on_a_pole(&self, ring: usize) -> bool {
        self.half_steps(ring) % self.steps as isize == 0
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

    fn empty_line<'a>(&self, memory: &'a mut Vec<Complex<T>>) -> Result<&'a mut [Complex<T>]> {
        grow(memory, self.dft.length, Complex::zero)?;
        memory[..self.dft.length].fill(Complex::zero());
        Ok(&mut memory[..self.dft.length])
    }
}

/// Two rows of orders, one even and one odd in theta.
pub(crate) struct RowsOfBothParities<'a, T> {
    pub even: &'a mut [Complex<T>],
    pub odd: &'a mut [Complex<T>],
    memory: &'a mut [Vec<Complex<T>>; 3],
}

pub(crate) struct Resampler<T> {
    ends: [End<T>; 2],
    /// For each mode.
    factors: Vec<Complex<T>>,
}

impl<T: Real> Resampler<T> {
    /// It keeps the modes up to `band`, each times the `gain` of its size. A ring of `from` that is on a pole counts twice.
    pub fn new(from: Equiangular, to: Equiangular, band: Spin, gain: impl Fn(f64) -> f64) -> Result<Self> {
        let ends = [End::new(from, band)?, End::new(to, band)?];
        let factor = |(position, n): (usize, wigner_core::HalfInt)| {
            let size = T::from_f64(gain(n.to_real::<f64>().abs())) / integer::<T>(2 * from.steps);
            ends[0].phase(position) * ends[1].phase(position).conj() * size
        };
        Ok(Self { factors: band.indices().enumerate().map(factor).collect(), ends })
    }

    /// About how many nanoseconds two rows take.
    pub fn cost(&self) -> f64 {
        8.0 * (self.ends[0].dft.length + self.ends[1].dft.length) as f64
    }

    /// In place: forwards for a series, and transposed for moments.
    pub fn resample(&self, direction: Direction, rows: &mut RowsOfBothParities<T>) -> Result<()> {
        let is_forwards = direction == Direction::Synthesis;
        let [from, to] =
            if is_forwards { [&self.ends[0], &self.ends[1]] } else { [&self.ends[1], &self.ends[0]] };
        let [source, target, spare] = rows.memory;

        let source = from.empty_line(source)?;
        for (([own, mirror], even), odd) in from.places.iter().zip(&*rows.even).zip(&*rows.odd) {
            source[own.0] += (even + odd) * &own.1;
            source[mirror.0] += (even - odd) * &mirror.1;
        }
        from.dft.analyse(source, spare)?;

        let target = to.empty_line(target)?;
        for ((&from, &to), factor) in from.dft.places.iter().zip(&to.dft.places).zip(&self.factors) {
            target[to] += &source[from] * if is_forwards { factor.clone() } else { factor.conj() };
        }
        to.dft.synthesise(target, spare)?;

        for (([own, mirror], even), odd) in to.places.iter().zip(&mut *rows.even).zip(&mut *rows.odd) {
            let (own, mirror) = (&target[own.0] * &own.1, &target[mirror.0] * &mirror.1);
            (*even, *odd) = (&own + &mirror, own - mirror);
        }
        Ok(())
    }
}

/// Gives `work` all rows of `orders`, two at a time. Each call takes about `cost` nanoseconds.
pub(crate) fn for_each_two_rows<T: Real>(
    orders: &mut RingOrders<T>,
    cost: f64,
    settings: &Settings,
    work: &(dyn Fn(&mut RowsOfBothParities<T>) -> Result<()> + Sync),
) -> Result<()> {
    let (shape, stride) = (orders.shape, orders.stride);
    let tasks = orders.values.chunks_exact_mut(2 * shape.components() * stride);
    let cost = cost * (shape.order_pairs() * shape.components() / 2) as f64;
    settings.workers::<T>(cost).run(tasks, |two_groups, scratch| {
        with_held(scratch, |memory: &mut [Vec<Complex<T>>; 3], _| {
            let (first, second) = two_groups.split_at_mut(shape.components() * stride);
            for (component, (a, b)) in
                first.chunks_exact_mut(stride).zip(second.chunks_exact_mut(stride)).enumerate()
            {
                let is_even = (shape.twice_m(0, component) - shape.k.twice()) % 4 == 0;
                let (even, odd) = if is_even { (a, b) } else { (b, a) };
                work(&mut RowsOfBothParities { even, odd, memory })?;
            }
            Ok(())
        })
    })
}

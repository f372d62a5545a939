//! The Fourier sum on one ring: from F_m to the sum of F_m exp(-i m phi) at its equally spaced points, and the adjoint.
//!
//! If a whole number of steps makes a turn, that is an FFT, into whose bins the orders are folded if the ring is short.
//! Other steps, and small patches, take the chirp z-transform of L. Bluestein, IEEE Trans. Audio Electroacoust. 18, 451
//! (1970). It writes m i as ((m + i)^2 - m^2 - i^2) / 2, which makes the sum a product with a Hankel matrix: two FFTs.
//!
//! Both matrices are symmetric, so the adjoint takes the same FFTs, and reads the order -m for m.

use num_complex::Complex;
use num_traits::{One, Zero};
use wigner_core::internal::{as_reals, as_reals_mut, grow, integer};
use wigner_core::{HalfInt, Real, Result, Spin};

use super::longitudes::Longitudes;
use crate::azimuthal_dft::{phase_of, phases};
use crate::fft::{Fft, Planner, Sign};

/// An FFT of a whole turn pays while it is at most this many times as long as those of the chirp z-transform.
const LONGEST_TURN: usize = 2;

/// The FFT's line, and its spare room.
pub(crate) struct DftMemory<T>(Vec<Complex<T>>, Vec<Complex<T>>);

impl<T> Default for DftMemory<T> {
    fn default() -> Self {
        Self(Vec::new(), Vec::new())
    }
}

/// A line has the orders m >= 0 from its start on, and -m from its end back, in a length that is a multiple of the FFT's.
pub(crate) struct RingDft<T> {
    pub points: usize,
    m_max: Spin,
    is_descending: bool,
    fft: Box<dyn Fft<T>>,
    length: usize,
    /// The FFT of the Hankel matrix's entries, or empty without a chirp.
    chirp: Vec<Complex<T>>,
    /// The factors of the points, and those of m and -m for each order pair. Either may be empty.
    by_point: Vec<Complex<T>>,
    by_order: Vec<[Complex<T>; 2]>,
    /// If `by_order` is too short for all orders, it repeats, and this has the phase of each repetition.
    by_repetition: Vec<Complex<T>>,
}

impl<T: Real> RingDft<T> {
    /// Each order is multiplied by the `gain` of its size. With `is_compact` it may save memory at the cost of some time.
    pub fn new(
        m_max: Spin,
        ring: &Longitudes<T::Wide>,
        gain: Option<&dyn Fn(f64) -> f64>,
        is_compact: bool,
        planner: &mut Planner<T>,
    ) -> Result<Self> {
        let of_chirp = planner.quick_length(ring.count + m_max.dimension());
        let turn = ring.turn.filter(|&turn| planner.serves(turn) && turn <= LONGEST_TURN * of_chirp);
        let length = turn.unwrap_or(of_chirp);
        let mut dft = Self {
            points: ring.count,
            m_max,
            is_descending: ring.step < T::Wide::zero(),
            fft: planner.plan(length, Sign::Minus),
            length,
            chirp: Vec::new(),
            by_point: Vec::new(),
            by_order: Vec::new(),
            by_repetition: Vec::new(),
        };
        if turn.is_none() {
            dft.set_chirp(ring)?;
        } else if !m_max.is_integer() {
            let half_step = -ring.step.abs().times_power_of_two(-1);
            dft.by_point = phases(&half_step, HalfInt::default()).take(length.min(ring.count)).collect();
        }
        if turn.is_none() || gain.is_some() || !ring.first.is_zero() {
            dft.set_order_factors(ring, gain, is_compact && turn.is_some() && gain.is_none());
        }
        Ok(dft)
    }

    fn order_pairs(&self) -> usize {
        self.m_max.dimension().div_ceil(2)
    }

    /// 1 for half-integer orders, and otherwise 0.
    fn odd(&self) -> usize {
        usize::from(!self.m_max.is_integer())
    }

    fn set_chirp(&mut self, ring: &Longitudes<T::Wide>) -> Result<()> {
        self.by_point = (0..ring.count).map(|point| chirp::<T>(ring, 2 * point).conj()).collect();
        grow(&mut self.chirp, self.length, Complex::zero)?;
        let lowest = 1 - (self.order_pairs() + self.odd()) as isize;
        for sum in lowest..(ring.count + self.order_pairs() - 1) as isize {
            let entry = chirp::<T>(ring, (2 * sum + self.odd() as isize).unsigned_abs());
            self.chirp[(-sum).rem_euclid(self.length as isize) as usize] = entry / integer::<T>(self.length);
        }
        self.fft.run(&mut self.chirp, &mut Vec::new())
    }

    fn set_order_factors(
        &mut self,
        ring: &Longitudes<T::Wide>,
        gain: Option<&dyn Fn(f64) -> f64>,
        is_compact: bool,
    ) {
        let angle = if self.is_descending { ring.first.clone() } else { -ring.first.clone() };
        let count = if is_compact { self.order_pairs().isqrt() } else { self.order_pairs() };
        let lowest = self.m_max.ladder().next().unwrap_or_default();
        let both = |(order_pair, phase): (usize, Complex<T>)| {
            let twice_m = 2 * order_pair + self.odd();
            let size = T::from_f64(gain.map_or(1.0, |gain| gain(twice_m as f64 / 2.0)));
            let even =
                if self.chirp.is_empty() { Complex::one() } else { chirp::<T>(ring, twice_m).conj() } * size;
            [&even * &phase, even * phase.conj()]
        };
        self.by_order = phases(&angle, lowest.into()).take(count).enumerate().map(both).collect();
        if is_compact {
            let repetitions = phases(&(angle * integer::<T::Wide>(count)), HalfInt::default());
            self.by_repetition = repetitions.take(self.order_pairs().div_ceil(count)).collect();
        }
    }

    /// The cost of one line.
    pub fn cost(&self) -> f64 {
        (if self.chirp.is_empty() { 5.0 } else { 12.0 }) * self.length.max(self.m_max.dimension()) as f64
    }

    /// About how many complex numbers it holds, those of the FFT too.
    pub fn size(&self) -> usize {
        3 * self.length + self.by_point.len() + 2 * self.by_order.len()
    }

    /// A line that holds anything. It has one more element, where -0 stands.
    fn line<'a>(&self, memory: &'a mut Vec<Complex<T>>) -> Result<&'a mut [Complex<T>]> {
        let length = self.m_max.dimension().next_multiple_of(self.length) + 1;
        grow(memory, length, Complex::zero)?;
        Ok(&mut memory[..length])
    }

    /// The places of m and of -m, for each order pair.
    #[inline(always)]
    fn places<'a>(
        &self,
        line: &'a mut [Complex<T>],
    ) -> impl Iterator<Item = (&'a mut Complex<T>, &'a mut Complex<T>)> + use<'a, T> {
        let end = line.len() - self.odd();
        let (positive, rest) = line[..end].split_at_mut(self.order_pairs());
        positive.iter_mut().zip(rest.iter_mut().rev())
    }

    fn multiply_orders(&self, line: &mut [Complex<T>]) {
        let mut places = self.places(line);
        for repetition in 0..self.by_repetition.len().max(1) {
            let phase = self.by_repetition.get(repetition);
            for ([of_plus, of_minus], (plus, minus)) in self.by_order.iter().zip(&mut places) {
                (*plus, *minus) = (&*plus * of_plus, &*minus * of_minus);
                if let Some(phase) = phase {
                    (*plus, *minus) = (&*plus * phase, &*minus * phase.conj());
                }
            }
        }
    }

    fn transform(&self, bins: &mut [Complex<T>], spare: &mut Vec<Complex<T>>) -> Result<()> {
        if !self.chirp.is_empty() {
            self.fft.run(bins, spare)?;
            multiply(bins, &self.chirp);
        }
        self.fft.run(bins, spare)
    }

    /// The values, for [`write`](Self::write). With `are_real`, `orders` has F_m of two real functions for each order pair,
    /// which become the two parts of the values. Otherwise it has F_m and F_-m of one complex function.
    #[inline]
    pub fn synthesise<'a>(
        &self,
        memory: &'a mut DftMemory<T>,
        orders: impl Iterator<Item = [Complex<T>; 2]>,
        are_real: bool,
    ) -> Result<&'a [T]> {
        let line = self.line(&mut memory.0)?;
        let end = line.len() - self.odd();
        line[self.order_pairs()..end - self.order_pairs()].fill(Complex::zero());
        let places = self.places(line).zip(orders);
        if are_real {
            for ((plus, minus), [a, b]) in places {
                *plus = Complex::new(a.re.clone() - &b.im, a.im.clone() + &b.re);
                *minus = Complex::new(a.re + b.im, b.re - a.im);
            }
        } else {
            places.for_each(|((plus, minus), orders)| [*plus, *minus] = orders);
        }
        // m = 0 counts once, and only its real part if the function is real.
        if are_real && self.m_max.is_integer() {
            line[0] = (&line[0] + &line[end - 1]) * T::from_f64(0.5);
        }
        line[line.len() - 1].set_zero();
        self.exchange_if_descending(line);
        self.multiply_orders(line);
        let (bins, aliases) = line.split_at_mut(self.length);
        for aliases in aliases.chunks(self.length) {
            bins.iter_mut().zip(aliases).for_each(|(bin, alias)| *bin += alias);
        }
        self.transform(bins, &mut memory.1)?;
        multiply(bins, &self.by_point);
        Ok(as_reals(bins))
    }

    /// Zeros, to which [`read`](Self::read) adds the values for the adjoint.
    pub fn empty_values<'a>(&self, memory: &'a mut DftMemory<T>) -> Result<&'a mut [T]> {
        let bins = &mut self.line(&mut memory.0)?[..self.length];
        bins.fill(Complex::zero());
        Ok(as_reals_mut(bins))
    }

    /// For each order pair, the sums of exp(i m phi) and of exp(-i m phi) times those values.
    #[inline]
    pub fn adjoint<'a>(
        &self,
        memory: &'a mut DftMemory<T>,
    ) -> Result<impl Iterator<Item = [&'a Complex<T>; 2]> + use<'a, T>> {
        let line = self.line(&mut memory.0)?;
        let (bins, aliases) = line.split_at_mut(self.length);

        multiply(bins, &self.by_point);
        self.transform(bins, &mut memory.1)?;
        for aliases in aliases.chunks_mut(self.length) {
            aliases.clone_from_slice(&bins[..aliases.len()]);
        }
        self.multiply_orders(line);
        self.exchange_if_descending(line);
        Ok(self.places(line).map(|(plus, minus)| [&*minus, &*plus]))
    }

    /// Descending longitudes are ascending ones for -m and -phi.
    fn exchange_if_descending(&self, line: &mut [Complex<T>]) {
        if self.is_descending {
            self.places(line).for_each(|(plus, minus)| std::mem::swap(plus, minus));
        }
    }

    /// The first point of each turn among `count` points, and `weight` with the sign that half-integer orders have there.
    fn turns(&self, count: usize, weight: &T) -> impl Iterator<Item = (usize, T)> {
        let signs = [weight.clone(), if self.odd() == 1 { -weight.clone() } else { weight.clone() }];
        (0..count).step_by(self.length).zip(signs.into_iter().cycle())
    }

    /// Writes one part of the `values` times `weight` to every `step`-th real of `out`.
    #[inline]
    pub fn write(&self, values: &[T], part: usize, weight: &T, out: &mut [T], step: usize) {
        let count = out.len().div_ceil(step);
        for (first, weight) in self.turns(count, weight) {
            let values = values.as_chunks::<2>().0.iter().map(|both| both[part].clone() * &weight);
            // The first loop is vectorised.
            if step == 1 {
                out[first..].iter_mut().zip(values).for_each(|(slot, value)| *slot = value);
            } else {
                out[first * step..].chunks_mut(step).zip(values).for_each(|(slot, value)| slot[0] = value);
            }
        }
    }

    /// The transpose of [`write`](Self::write), which adds to `values`.
    #[inline]
    pub fn read(&self, given: &[T], step: usize, weight: &T, values: &mut [T], part: usize) {
        let count = given.len().div_ceil(step);
        for (first, weight) in self.turns(count, weight) {
            let sums = values.as_chunks_mut::<2>().0.iter_mut().map(|both| &mut both[part]);
            if step == 1 {
                sums.zip(&given[first..]).for_each(|(sum, value)| *sum += value.clone() * &weight);
            } else {
                sums.zip(given[first * step..].chunks(step))
                    .for_each(|(sum, value)| *sum += value[0].clone() * &weight);
            }
        }
    }
}

/// The sums of exp(i m phi) times a and times b, from what [`RingDft::adjoint`] gives for a + i b.
#[inline(always)]
pub(crate) fn split_reals<T: Real>([plus, minus]: [&Complex<T>; 2]) -> [Complex<T>; 2] {
    let half = T::from_f64(0.5);
    let a = Complex::new(plus.re.clone() + &minus.re, plus.im.clone() - &minus.im);
    let b = Complex::new(plus.im.clone() + &minus.im, minus.re.clone() - &plus.re);
    [a * &half, b * half]
}

fn multiply<T: Real>(values: &mut [Complex<T>], factors: &[Complex<T>]) {
    values.iter_mut().zip(factors).for_each(|(value, factor)| *value = &*value * factor);
}

/// exp(-i step t^2 / 2), from 2t.
fn chirp<T: Real>(ring: &Longitudes<T::Wide>, twice: usize) -> Complex<T> {
    let square = twice as u64 * twice as u64;
    let square = ring.turn.map_or(square, |turn| square % (turn as u64).saturating_mul(8));
    phase_of(&(ring.step.abs() * T::Wide::from_f64(square as f64 / -8.0)))
}

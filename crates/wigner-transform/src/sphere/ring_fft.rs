//! The FFTs in phi: between the Fourier coefficients F_m of some rings and the values on those rings.
//!
//! Two real rings share one complex FFT, as its real and imaginary parts. So values are passed as *real lines*: every
//! second real of the FFT's buffer, which is one real ring or one part of a complex ring.

use num_complex::Complex;
use num_traits::{One, Zero};
use wigner_core::internal::{as_reals, as_reals_mut, grow, prefetch_far};
use wigner_core::{Real, Result, Spin};

use crate::azimuthal_dft::{AzimuthalDft, Azimuths};

/// The rings in a task. Each row of orders then gives whole cache lines.
pub(crate) const RINGS_TOGETHER: usize = 8;

/// How many rows ahead to prefetch.
const AHEAD: usize = 8;

pub(crate) struct RealLines<T> {
    values: Vec<Complex<T>>,
    spare: Vec<Complex<T>>,
}

impl<T> Default for RealLines<T> {
    fn default() -> Self {
        Self { values: Vec::new(), spare: Vec::new() }
    }
}

/// The place of one order in a line, and what the transpose multiplies it by.
struct OrderPlace<T> {
    place: usize,
    factor: Complex<T>,
}

pub(crate) struct RingFft<T> {
    dft: AzimuthalDft<T>,
    /// For each order pair, m and -m. The second of m = 0 has the factor 0.
    slots: Vec<[OrderPlace<T>; 2]>,
    is_integer: bool,
}

impl<T: Real> RingFft<T> {
    /// Each order is multiplied by the `gain` of its size.
    pub fn new(m_max: Spin, azimuths: &Azimuths<T>, gain: impl Fn(f64) -> f64) -> Result<Self> {
        let dft = AzimuthalDft::new(m_max, azimuths)?;
        let last = m_max.dimension() - 1;
        let slot = |position: usize, gain: f64| {
            let phase = dft.by_order.get(position).cloned().unwrap_or_else(Complex::one);
            OrderPlace { place: dft.places[position], factor: phase * T::from_f64(gain) }
        };
        let both = |position: usize| {
            let gain = gain(position as f64 - last as f64 / 2.0);
            [slot(position, gain), slot(last - position, if 2 * position == last { 0.0 } else { gain })]
        };
        let slots = (last.div_ceil(2)..=last).map(both).collect();
        Ok(Self { dft, slots, is_integer: m_max.is_integer() })
    }

    /// About how many nanoseconds one real line takes.
    pub fn cost(&self) -> f64 {
        4.0 * self.dft.length as f64
    }

    fn lines<'a>(&self, count: usize, values: &'a mut Vec<Complex<T>>) -> Result<&'a mut [Complex<T>]> {
        grow(values, count * self.dft.length, Complex::zero)?;
        let lines = &mut values[..count * self.dft.length];
        lines.fill(Complex::zero());
        Ok(lines)
    }

    /// `rows` have the orders on a few rings: m for each order pair, and unless `is_real` then -m. Gives `take` each real line
    /// with its number.
    pub fn synthesise(
        &self,
        rows: &[&[Complex<T>]],
        is_real: bool,
        memory: &mut RealLines<T>,
        mut take: impl FnMut(usize, &[T]),
    ) -> Result<()> {
        let length = self.dft.length;
        let real_lines = rows[0].len() * if is_real { 1 } else { 2 };
        let lines = self.lines(real_lines.div_ceil(2), &mut memory.values)?;
        let zero = Complex::zero();
        for (number, row) in rows.iter().enumerate() {
            prefetch_row(rows.get(number + AHEAD).copied());
            if !is_real {
                let OrderPlace { place, factor } = &self.slots[number / 2][number % 2];
                for (line, order) in lines.chunks_exact_mut(length).zip(*row) {
                    line[*place] += order * factor.conj();
                }
                continue;
            }
            let [upper, lower] = &self.slots[number];
            for (line, two) in lines.chunks_exact_mut(length).zip(row.chunks(2)) {
                let (mut a, mut b) = (two[0].clone(), two.get(1).unwrap_or(&zero).clone());
                if number == 0 && self.is_integer {
                    (a.im, b.im) = (T::zero(), T::zero());
                }
                line[upper.place] += (&a + times_i(&b)) * upper.factor.conj();
                line[lower.place] += (a.conj() + times_i(&b.conj())) * lower.factor.conj();
            }
        }
        self.dft.synthesise(lines, &mut memory.spare)?;
        for real_line in 0..real_lines {
            take(real_line, &as_reals(&lines[real_line / 2 * length..][..length])[real_line % 2..]);
        }
        Ok(())
    }

    /// The transpose: `give` adds to each real line, which starts as zero, and `rows` get the sums of exp(i m phi) times them.
    pub fn analyse(
        &self,
        rows: &mut [&mut [Complex<T>]],
        is_real: bool,
        memory: &mut RealLines<T>,
        mut give: impl FnMut(usize, &mut [T]),
    ) -> Result<()> {
        let length = self.dft.length;
        let real_lines = rows[0].len() * if is_real { 1 } else { 2 };
        let lines = self.lines(real_lines.div_ceil(2), &mut memory.values)?;
        for real_line in 0..real_lines {
            give(
                real_line,
                &mut as_reals_mut(&mut lines[real_line / 2 * length..][..length])[real_line % 2..],
            );
        }
        self.dft.analyse(lines, &mut memory.spare)?;
        let half = T::from_f64(0.5);
        for number in 0..rows.len() {
            prefetch_row(rows.get(number + AHEAD).map(|row| &**row));
            if !is_real {
                let OrderPlace { place, factor } = &self.slots[number / 2][number % 2];
                for (line, order) in lines.chunks_exact(length).zip(&mut *rows[number]) {
                    *order = &line[*place] * factor;
                }
                continue;
            }
            let [upper, lower] = &self.slots[number];
            let factor = &upper.factor * &half;
            for (line, two) in lines.chunks_exact(length).zip(rows[number].chunks_mut(2)) {
                let mirrored = line[lower.place].conj();
                two[0] = (&line[upper.place] + &mirrored) * &factor;
                if let Some(second) = two.get_mut(1) {
                    *second = times_i(&(mirrored - &line[upper.place])) * &factor;
                }
            }
        }
        Ok(())
    }

    /// Writes a real line into every `step`-th real of `out`, from the point `first` on and round again if need be.
    pub fn unroll(&self, real_line: &[T], first: isize, out: &mut [T], step: usize) {
        for (columns, point, is_negative) in self.turns(first, out.len().div_ceil(step)) {
            let sign = T::from_f64(if is_negative { -1.0 } else { 1.0 });
            let (out, real_line) = (&mut out[columns.start * step..], &real_line[2 * point..]);
            for index in 0..columns.len() {
                out[index * step] = real_line[2 * index].clone() * &sign;
            }
        }
    }

    /// The transpose of [`unroll`](Self::unroll), times `weight`.
    pub fn roll_up(&self, values: &[T], step: usize, first: isize, weight: &T, real_line: &mut [T]) {
        for (columns, point, is_negative) in self.turns(first, values.len().div_ceil(step)) {
            let weight = if is_negative { -weight.clone() } else { weight.clone() };
            let (values, real_line) = (&values[columns.start * step..], &mut real_line[2 * point..]);
            for index in 0..columns.len() {
                real_line[2 * index] += values[index * step].clone() * &weight;
            }
        }
    }

    /// Cuts `count` columns where they pass a whole turn. Each piece comes with its first point, and whether it changes sign.
    fn turns(
        &self,
        first: isize,
        count: usize,
    ) -> impl Iterator<Item = (std::ops::Range<usize>, usize, bool)> {
        let points = self.dft.points as isize;
        let mut done = 0;
        std::iter::from_fn(move || {
            let place = first + done as isize;
            let point = place.rem_euclid(points);
            let columns = done..count.min(done + (points - point) as usize);
            done = columns.end;
            let is_negative = !self.is_integer && place.div_euclid(points) % 2 != 0;
            (!columns.is_empty()).then_some((columns, point as usize, is_negative))
        })
    }
}

#[inline]
fn times_i<T: Real>(z: &Complex<T>) -> Complex<T> {
    Complex::new(-z.im.clone(), z.re.clone())
}

/// The rows lie too far apart for the hardware prefetcher.
#[inline]
fn prefetch_row<E>(row: Option<&[E]>) {
    if let Some(row) = row {
        [0, row.len() / 2, row.len() - 1].into_iter().for_each(|place| prefetch_far(row, place));
    }
}

/// Cuts the first `rings` elements of each row into the pieces of one task after another.
pub(crate) fn cut_rows<E>(
    mut rows: Vec<&mut [E]>,
    rings: usize,
) -> impl Iterator<Item = (usize, Vec<&mut [E]>)> {
    (0..rings).step_by(RINGS_TOGETHER).map(move |first| {
        let count = RINGS_TOGETHER.min(rings - first);
        (first, rows.iter_mut().filter_map(|row| row.split_off_mut(..count)).collect())
    })
}

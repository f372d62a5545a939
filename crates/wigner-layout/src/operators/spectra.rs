//! What is done degree by degree: the power spectrum, and filters.

use std::ops::Range;

use wigner_core::internal::{element_count, filled, require_finite, require_length, zeros};
use wigner_core::{Real, Result, ensure};
use wigner_methods::Coefficient;

use crate::describe::block::{Places, healpy_row};
use crate::describe::layout::{Kind, Layout};

/// From so many vectors on, a filter is first written out for each entry.
const MANY_VECTORS: usize = 8;

/// Consecutive entries: of one degree, or in a layout of the kind `Field` of one order and ascending degrees.
struct Run<T> {
    entries: Range<usize>,
    /// The degree of the first, rounded down.
    degree: usize,
    /// What they count for in the power, but for the scale of a `Field`.
    weight: T,
}

impl<T: Real> Layout<T> {
    /// For each degree from 0 to l_max, the sum over m of Re(a conj b) in orthonormal coefficients. Without `other`, b is a.
    ///
    /// The arrays are as for [`rotate`](Self::rotate). The result has their other axes, and then the degrees. It adds up the
    /// copies of a degree, and has a half-integer j at floor(j). healpy's C_l is this power over 2l + 1.
    ///
    /// ```
    /// use wigner_big_d::{Layout, RealBasis};
    /// let layout = Layout::<f64>::real_harmonics(1, 0, RealBasis::default())?;
    /// let smoothed = layout.filter(&[3.0, 2.0, 4.0, 4.0], &[4], 0, &[1.0, 0.5])?;
    /// assert_eq!(layout.power(&smoothed, None, &[4], 0)?, [9.0, 9.0]);
    /// # Ok::<(), wigner_big_d::Error>(())
    /// ```
    pub fn power<E: Coefficient<T>>(
        &self,
        data: &[E],
        other: Option<&[E]>,
        shape: &[usize],
        axis: usize,
    ) -> Result<Vec<T>> {
        let line = self.line_of(data, shape, axis)?;
        let other = other.unwrap_or(data);
        require_length("the other data", other, data.len() as u128)?;
        let [before, after] = self.other_axes(shape, axis)?;
        let (degrees, runs) = (self.l_max().ladder().len(), self.runs(true));
        let mut out = zeros::<T, T>(element_count([before, after, &[degrees]].concat()))?;
        let vectors =
            self.vectors(E::reals(data), line, E::PARTS).zip(self.vectors(E::reals(other), line, E::PARTS));
        for ((a, b), power) in vectors.zip(out.chunks_exact_mut(degrees)) {
            for Run { entries, degree, weight } in &runs {
                let reals = entries.start * line..(entries.end - 1) * line + E::PARTS;
                let (a, b) = (&a[reals.clone()], &b[reals]);
                let products =
                    a.chunks(line).zip(b.chunks(line)).map(|(a, b)| dot(&a[..E::PARTS], &b[..E::PARTS]));
                match self.kind {
                    // With the length a constant, this is vectorised.
                    Kind::Field if line == 2 => {
                        let pairs = a.as_chunks::<2>().0.iter().zip(b.as_chunks::<2>().0);
                        power[*degree..]
                            .iter_mut()
                            .zip(pairs)
                            .for_each(|(sum, (a, b))| *sum += dot(a, b) * weight);
                    }
                    Kind::Field => power[*degree..]
                        .iter_mut()
                        .zip(products)
                        .for_each(|(sum, product)| *sum += product * weight),
                    _ if line == E::PARTS => power[*degree] += dot(a, b) * weight,
                    _ => power[*degree] += products.fold(T::zero(), |sum, product| sum + product) * weight,
                }
            }
            for block in self.blocks.iter().filter(|_| self.kind == Kind::Field) {
                power[block.j.dimension() / 2] /= block.scale(0) * block.scale(0);
            }
        }
        Ok(out)
    }

    /// The array with each degree l multiplied by `factors[l]`, as a beam or a smoothing does. Unused entries are passed on.
    ///
    /// A half-integer j takes the factor at floor(j). Factors past the largest degree are ignored.
    pub fn filter<E: Coefficient<T>>(
        &self,
        data: &[E],
        shape: &[usize],
        axis: usize,
        factors: &[T],
    ) -> Result<Vec<E>> {
        let (line, degrees) = (self.line_of(data, shape, axis)?, self.l_max().ladder().len());
        ensure!(
            factors.len() >= degrees,
            "there are {} factors, but the layout needs {degrees}: give one for each degree from 0 to {}",
            factors.len(),
            degrees - 1
        );
        factors[..degrees].iter().try_for_each(|factor| require_finite("a factor", factor))?;
        let mut out = zeros::<T, E>(data.len() as u128)?;
        let (runs, row) = (self.runs(false), (self.length() * line).max(1));
        let rows = E::reals(data).chunks_exact(row).zip(E::reals_mut(&mut out).chunks_exact_mut(row));
        if rows.len() < MANY_VECTORS {
            rows.for_each(|(given, out)| self.filter_row(&runs, factors, given, out));
            return Ok(out);
        }
        let mut by_real = filled(row, T::zero())?;
        self.filter_row(&runs, factors, &filled(row, T::one())?, &mut by_real);
        for (given, out) in rows {
            out.iter_mut()
                .zip(given)
                .zip(&by_real)
                .for_each(|((slot, real), factor)| *slot = real.clone() * factor);
        }
        Ok(out)
    }

    /// Checks an array, and gives the reals from one of its entries to the next.
    fn line_of<E: Coefficient<T>>(&self, data: &[E], shape: &[usize], axis: usize) -> Result<usize> {
        let [_, after] = self.other_axes(shape, axis)?;
        require_length("the data", data, element_count(shape.iter().copied()))?;
        self.require_parts(E::PARTS)?;
        Ok(after.iter().product::<usize>() * E::PARTS)
    }

    /// For the vectors that stand side by side in one row of an array.
    fn filter_row(&self, runs: &[Run<T>], factors: &[T], given: &[T], out: &mut [T]) {
        let line = given.len() / self.length();
        let scale = |given: &[T], out: &mut [T], factor: &T| {
            out.iter_mut().zip(given).for_each(|(slot, real)| *slot = real.clone() * factor);
        };
        for gap in &self.gaps {
            let pieces = if gap.step == 1 { (1, gap.count) } else { (gap.count, 1) };
            for first in (gap.first..).step_by(gap.step).take(pieces.0) {
                out[first * line..][..pieces.1 * line]
                    .clone_from_slice(&given[first * line..][..pieces.1 * line]);
            }
        }
        for Run { entries, degree, .. } in runs {
            let reals = entries.start * line..entries.end * line;
            let (given, out) = (&given[reals.clone()], &mut out[reals]);
            let by_degree = |out: &mut [T], line: usize| {
                let entries = given.chunks_exact(line).zip(out.chunks_exact_mut(line));
                entries.zip(&factors[*degree..]).for_each(|((given, out), factor)| scale(given, out, factor));
            };
            match (self.kind, line) {
                // With the length a constant, this is vectorised.
                (Kind::Field, 2) => by_degree(out, 2),
                (Kind::Field, _) => by_degree(out, line),
                _ => scale(given, out, &factors[*degree]),
            }
        }
    }

    /// All the entries that are used. If `by_weight`, those of one run also have one weight.
    fn runs(&self, by_weight: bool) -> Vec<Run<T>> {
        let l_max = self.l_max().dimension() / 2;
        if self.kind == Kind::Field {
            let of_order = |m: usize| Run {
                entries: healpy_row(l_max, m) + m..healpy_row(l_max, m) + l_max + 1,
                degree: m,
                weight: T::from_f64(if m == 0 { 1.0 } else { 2.0 }),
            };
            return (0..=self.m_max().dimension() / 2).map(of_order).collect();
        }
        let mut runs = Vec::new();
        for block in (0..self.blocks.len()).map(|number| self.block(number)) {
            let (dimension, degree) = (block.j.dimension(), (block.j.dimension() - 1) / 2);
            let mut add = |first: usize, count: usize, position: usize| {
                runs.push(Run {
                    entries: first..first + count,
                    degree,
                    weight: T::one() / (block.scale(position) * block.scale(position)),
                });
            };
            let is_even = !by_weight || block.scales.iter().all(|scale| scale.abs() == block.scales[0].abs());
            match block.places {
                Places::Ascending { first }
                | Places::Descending { first }
                | Places::Alternating { first }
                    if is_even =>
                {
                    add(first, dimension, 0)
                }
                Places::Split { cosines, sines, step: 1 } if is_even => {
                    [(cosines, degree + 1), (sines + 1, degree)]
                        .into_iter()
                        .filter(|run| run.1 > 0)
                        .for_each(|(first, count)| add(first, count, 0))
                }
                _ => (0..dimension).for_each(|position| add(block.place(position), 1, position)),
            }
        }
        runs
    }
}

/// With four independent sums, which the compiler can vectorise.
#[inline]
pub(crate) fn dot<T: Real>(a: &[T], b: &[T]) -> T {
    let ((a, a_rest), (b, b_rest)) = (a.as_chunks::<4>(), b.as_chunks::<4>());
    let mut sums = [T::zero(), T::zero(), T::zero(), T::zero()];
    for (a, b) in a.iter().zip(b) {
        sums.iter_mut().zip(a.iter().zip(b)).for_each(|(sum, (a, b))| *sum += a.clone() * b);
    }
    let rest = a_rest.iter().zip(b_rest).map(|(a, b)| a.clone() * b);
    rest.chain(sums.into_iter().filter(|_| !a.is_empty()))
        .reduce(|sum, term| sum + term)
        .unwrap_or_else(T::zero)
}

//! The steps in phi and psi, on one ring: between its values and its orders (m, k).
//!
//! A ring's orders are a matrix of side 2 j_max + 1. A real function has F(-m, -k) = conj F(m, k), so
//! only its rows m >= 0 are kept. Two of its lines in psi then go through one complex transform, as
//! its real and imaginary part, and only the columns k >= 0 through that in phi.

use std::ops::Range;

use num_complex::Complex;
use num_traits::Zero;
use wigner_core::internal::{CACHE_LINE, as_reals_mut, grow, prefetch_far};
use wigner_core::{Real, Result};

use super::value_type::ValueType;
use crate::azimuthal_dft::AzimuthalDft;

/// Columns that are transformed together: two cache lines of each row.
const COLUMNS: usize = 8;

pub(super) struct Azimuthal<T> {
    pub phi: AzimuthalDft<T>,
    pub psi: AzimuthalDft<T>,
}

pub(super) struct AzimuthalMemory<T> {
    /// A line in psi for each phi, or for each two.
    slab: Vec<Complex<T>>,
    columns: Vec<Complex<T>>,
    spare: Vec<Complex<T>>,
}

impl<T> Default for AzimuthalMemory<T> {
    fn default() -> Self {
        Self { slab: Vec::new(), columns: Vec::new(), spare: Vec::new() }
    }
}

/// Writes the values at one phi to a line: real ones to every second real of it, and complex ones to all.
pub(super) type LineReader<'a, T> = dyn FnMut(usize, &mut [T]) -> Result<()> + 'a;

impl<T: Real> Azimuthal<T> {
    pub fn dimension(&self) -> usize {
        self.phi.places.len()
    }

    pub fn ring_size(&self, values: ValueType) -> usize {
        (self.dimension() - values.first_row(self.dimension())) * self.dimension()
    }

    /// Returns the size of the slab.
    fn make_room(&self, values: ValueType, buffers: &mut AzimuthalMemory<T>) -> Result<usize> {
        let size = (self.phi.points * values.parts()).div_ceil(2) * self.psi.length;
        grow(&mut buffers.slab, size, Complex::zero)?;
        grow(&mut buffers.columns, COLUMNS * self.phi.length, Complex::zero)?;
        Ok(size)
    }

    /// The columns k that go through the transform in phi, a few at a time.
    fn column_groups(&self, values: ValueType) -> impl Iterator<Item = Range<usize>> + use<T> {
        let dimension = self.dimension();
        (values.first_row(dimension)..dimension)
            .step_by(COLUMNS)
            .map(move |first| first..dimension.min(first + COLUMNS))
    }

    pub fn analyse(
        &self,
        values: ValueType,
        read: &mut LineReader<T>,
        ring: &mut [Complex<T>],
        buffers: &mut AzimuthalMemory<T>,
    ) -> Result<()> {
        let size = self.make_room(values, buffers)?;
        let AzimuthalMemory { slab, columns, spare } = buffers;
        for (index, line) in slab[..size].chunks_exact_mut(self.psi.length).enumerate() {
            self.read_line(values, read, index, line)?;
            self.psi.analyse(line, spare)?;
        }
        for group in self.column_groups(values) {
            let columns = &mut columns[..group.len() * self.phi.length];
            self.slab_to_columns(values, &slab[..size], group.clone(), columns);
            self.phi.analyse(columns, spare)?;
            self.columns_to_ring(values, columns, group, ring);
        }
        Ok(())
    }

    /// `lines` has the reals of the values at each phi.
    pub fn synthesise(
        &self,
        values: ValueType,
        ring: &[Complex<T>],
        lines: &mut [&mut [T]],
        buffers: &mut AzimuthalMemory<T>,
    ) -> Result<()> {
        let size = self.make_room(values, buffers)?;
        let AzimuthalMemory { slab, columns, spare } = buffers;
        for group in self.column_groups(values) {
            let columns = &mut columns[..group.len() * self.phi.length];
            self.ring_to_columns(values, ring, group.clone(), columns);
            self.phi.synthesise(columns, spare)?;
            self.columns_to_slab(values, columns, group, &mut slab[..size]);
        }
        let targets = lines.chunks_mut(2 / values.parts());
        for (line, targets) in slab[..size].chunks_exact_mut(self.psi.length).zip(targets) {
            targets.iter().for_each(|target| prefetch_all(target));
            self.psi.clear_between_orders(line);
            self.psi.synthesise(line, spare)?;
            self.write_line(values, line, targets);
        }
        Ok(())
    }

    fn read_line(
        &self,
        values: ValueType,
        read: &mut LineReader<T>,
        index: usize,
        line: &mut [Complex<T>],
    ) -> Result<()> {
        if values == ValueType::Complex {
            return read(index, as_reals_mut(line));
        }
        if 2 * index + 1 < self.phi.points {
            read(2 * index + 1, &mut as_reals_mut(line)[1..])?;
        } else {
            line.fill(Complex::zero());
        }
        read(2 * index, as_reals_mut(line))
    }

    fn write_line(&self, values: ValueType, line: &mut [Complex<T>], targets: &mut [&mut [T]]) {
        let reals = &as_reals_mut(line)[..2 * self.psi.points];
        if values == ValueType::Complex {
            return targets[0].clone_from_slice(reals);
        }
        for (part, target) in targets.iter_mut().enumerate() {
            target.iter_mut().zip(reals.chunks_exact(2)).for_each(|(slot, z)| slot.clone_from(&z[part]));
        }
    }

    fn slab_to_columns(
        &self,
        values: ValueType,
        slab: &[Complex<T>],
        group: Range<usize>,
        columns: &mut [Complex<T>],
    ) {
        let half = T::from_f64(0.5);
        for (k, column) in group.zip(columns.chunks_exact_mut(self.phi.length)) {
            let place = self.psi.places[k];
            let lines = slab.chunks_exact(self.psi.length);
            if values == ValueType::Complex {
                column.iter_mut().zip(lines).for_each(|(slot, line)| slot.clone_from(&line[place]));
                continue;
            }
            // The orders k and -k tell the line's two real halves apart.
            let opposite_place = self.psi.places[self.dimension() - 1 - k];
            for (pair, line) in column.chunks_mut(2).zip(lines) {
                let own = &line[place] * &half;
                let opposite = line[opposite_place].conj() * half.clone();
                if let Some(odd) = pair.get_mut(1) {
                    *odd = Complex::new(own.im.clone() - &opposite.im, opposite.re.clone() - &own.re);
                }
                pair[0] = own + opposite;
            }
        }
    }

    fn columns_to_slab(
        &self,
        values: ValueType,
        columns: &[Complex<T>],
        group: Range<usize>,
        slab: &mut [Complex<T>],
    ) {
        for (k, column) in group.zip(columns.chunks_exact(self.phi.length)) {
            let place = self.psi.places[k];
            let lines = slab.chunks_exact_mut(self.psi.length);
            if values == ValueType::Complex {
                lines.zip(column).for_each(|(line, value)| line[place].clone_from(value));
                continue;
            }
            let opposite_place = self.psi.places[self.dimension() - 1 - k];
            for (line, pair) in lines.zip(column[..self.phi.points].chunks(2)) {
                let odd = pair
                    .get(1)
                    .map_or_else(Complex::zero, |odd| Complex::new(-odd.im.clone(), odd.re.clone()));
                line[opposite_place] = (&pair[0] - &odd).conj();
                line[place] = &pair[0] + &odd;
            }
        }
    }

    fn columns_to_ring(
        &self,
        values: ValueType,
        columns: &[Complex<T>],
        group: Range<usize>,
        ring: &mut [Complex<T>],
    ) {
        let dimension = self.dimension();
        let length = self.phi.length;
        for (m, row) in (values.first_row(dimension)..).zip(ring.chunks_exact_mut(dimension)) {
            prefetch_next_group(row, group.end);
            if values == ValueType::Real {
                let opposite = self.phi.places[dimension - 1 - m];
                for (index, k) in group.clone().enumerate() {
                    row[dimension - 1 - k] = columns[index * length + opposite].conj();
                }
            }
            let place = self.phi.places[m];
            for (index, slot) in row[group.clone()].iter_mut().enumerate() {
                slot.clone_from(&columns[index * length + place]);
            }
        }
    }

    fn ring_to_columns(
        &self,
        values: ValueType,
        ring: &[Complex<T>],
        group: Range<usize>,
        columns: &mut [Complex<T>],
    ) {
        let dimension = self.dimension();
        let length = self.phi.length;
        columns.chunks_exact_mut(length).for_each(|column| self.phi.clear_between_orders(column));
        for (m, row) in (values.first_row(dimension)..).zip(ring.chunks_exact(dimension)) {
            prefetch_next_group(row, group.end);
            if values == ValueType::Real {
                let opposite = self.phi.places[dimension - 1 - m];
                for (index, k) in group.clone().enumerate() {
                    columns[index * length + opposite] = row[dimension - 1 - k].conj();
                }
            }
            let place = self.phi.places[m];
            for (index, value) in row[group.clone()].iter().enumerate() {
                columns[index * length + place].clone_from(value);
            }
        }
    }
}

/// A ring is accessed a few columns at a time, which the hardware prefetcher cannot follow.
fn prefetch_next_group<E>(row: &[E], first: usize) {
    prefetch_far(row, first + COLUMNS / 2 - 1);
    prefetch_far(row, first + COLUMNS - 1);
}

/// The lines of one ring lie far apart, and each is too short for the hardware prefetcher.
pub(super) fn prefetch_all<E>(line: &[E]) {
    (0..line.len())
        .step_by(CACHE_LINE.div_ceil(size_of::<E>().max(1)))
        .for_each(|place| prefetch_far(line, place));
}

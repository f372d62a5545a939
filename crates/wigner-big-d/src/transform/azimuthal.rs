//! The steps in phi and psi, on one ring: between its values and its orders (m, k).
//!
//! A ring's orders are a matrix of side 2 j_max + 1. A real function has F(-m, -k) = conj F(m, k), so
//! only its rows m >= 0 are kept. Two of its lines in psi then go through one complex transform, as
//! its real and imaginary part, and only the columns k >= 0 through that in phi.

use num_complex::Complex;
use num_traits::Zero;
use wigner_core::internal::{as_reals_mut, grow};
use wigner_core::{Real, Result};

use super::circle::Circle;

/// Columns that are transformed together: two cache lines of each row.
const COLUMNS: usize = 8;

pub(super) struct Azimuthal<T> {
    pub phi: Circle<T>,
    pub psi: Circle<T>,
}

pub(super) struct Buffers<T> {
    /// A line in psi for each phi, or for each two.
    slab: Vec<Complex<T>>,
    columns: Vec<Complex<T>>,
    spare: Vec<Complex<T>>,
}

impl<T> Default for Buffers<T> {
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

    /// The first row that a ring keeps.
    pub fn first_row(&self, is_real: bool) -> usize {
        if is_real { self.dimension() / 2 } else { 0 }
    }

    pub fn ring_size(&self, is_real: bool) -> usize {
        (self.dimension() - self.first_row(is_real)) * self.dimension()
    }

    fn make_room(&self, is_real: bool, buffers: &mut Buffers<T>) -> Result<usize> {
        let lines = if is_real { self.phi.points.div_ceil(2) } else { self.phi.points };
        grow(&mut buffers.slab, lines * self.psi.length, Complex::zero)?;
        grow(&mut buffers.columns, COLUMNS * self.phi.length, Complex::zero)?;
        Ok(lines * self.psi.length)
    }

    pub fn analyse(
        &self,
        is_real: bool,
        read: &mut LineReader<T>,
        ring: &mut [Complex<T>],
        buffers: &mut Buffers<T>,
    ) -> Result<()> {
        let (size, dimension, first_row) =
            (self.make_room(is_real, buffers)?, self.dimension(), self.first_row(is_real));
        let (Buffers { slab, columns, spare }, Self { phi, psi }) = (buffers, self);
        for (index, line) in slab[..size].chunks_exact_mut(psi.length).enumerate() {
            if !is_real {
                read(index, as_reals_mut(line))?;
            } else if 2 * index + 1 < phi.points {
                read(2 * index, as_reals_mut(line))?;
                read(2 * index + 1, &mut as_reals_mut(line)[1..])?;
            } else {
                line.fill(Complex::zero());
                read(2 * index, as_reals_mut(line))?;
            }
            psi.analyse(line, spare)?;
        }
        let half = T::from_f64(0.5);
        for first in (first_row..dimension).step_by(COLUMNS) {
            let places = &psi.places[first..dimension.min(first + COLUMNS)];
            let columns = &mut columns[..places.len() * phi.length];
            for (index, line) in slab[..size].chunks_exact(psi.length).enumerate() {
                if !is_real {
                    columns
                        .chunks_exact_mut(phi.length)
                        .zip(places)
                        .for_each(|(column, &place)| column[index].clone_from(&line[place]));
                    continue;
                }
                for (k, column) in (first..).zip(columns.chunks_exact_mut(phi.length)) {
                    let (own, opposite) = (
                        &line[psi.places[k]] * &half,
                        line[psi.places[dimension - 1 - k]].conj() * half.clone(),
                    );
                    if let Some(odd) = column.get_mut(2 * index + 1) {
                        *odd = Complex::new(own.im.clone() - &opposite.im, opposite.re.clone() - &own.re);
                    }
                    column[2 * index] = own + opposite;
                }
            }
            phi.analyse(columns, spare)?;
            for (m, row) in (first_row..).zip(ring.chunks_exact_mut(dimension)) {
                let (place, opposite) = (phi.places[m], phi.places[dimension - 1 - m]);
                if is_real {
                    let mirrored = row[..dimension - first].iter_mut().rev();
                    mirrored
                        .zip(columns.chunks_exact(phi.length))
                        .for_each(|(slot, column)| *slot = column[opposite].conj());
                }
                row[first..]
                    .iter_mut()
                    .zip(columns.chunks_exact(phi.length))
                    .for_each(|(slot, column)| slot.clone_from(&column[place]));
            }
        }
        Ok(())
    }

    /// `lines` has the reals of the values at each phi.
    pub fn synthesise(
        &self,
        is_real: bool,
        ring: &[Complex<T>],
        lines: &mut [&mut [T]],
        buffers: &mut Buffers<T>,
    ) -> Result<()> {
        let (size, dimension, first_row) =
            (self.make_room(is_real, buffers)?, self.dimension(), self.first_row(is_real));
        let (Buffers { slab, columns, spare }, Self { phi, psi }) = (buffers, self);
        for first in (first_row..dimension).step_by(COLUMNS) {
            let places = &psi.places[first..dimension.min(first + COLUMNS)];
            let columns = &mut columns[..places.len() * phi.length];
            columns.chunks_exact_mut(phi.length).for_each(|column| phi.clear_between_orders(column));
            for (m, row) in (first_row..).zip(ring.chunks_exact(dimension)) {
                let (place, opposite) = (phi.places[m], phi.places[dimension - 1 - m]);
                if is_real {
                    let mirrored = row[..dimension - first].iter().rev();
                    columns
                        .chunks_exact_mut(phi.length)
                        .zip(mirrored)
                        .for_each(|(column, value)| column[opposite] = value.conj());
                }
                columns
                    .chunks_exact_mut(phi.length)
                    .zip(&row[first..])
                    .for_each(|(column, value)| column[place].clone_from(value));
            }
            phi.synthesise(columns, spare)?;
            for (index, line) in slab[..size].chunks_exact_mut(psi.length).enumerate() {
                if !is_real {
                    columns
                        .chunks_exact(phi.length)
                        .zip(places)
                        .for_each(|(column, &place)| line[place].clone_from(&column[index]));
                    continue;
                }
                for (k, column) in (first..).zip(columns.chunks_exact(phi.length)) {
                    let odd = column[..phi.points]
                        .get(2 * index + 1)
                        .map_or_else(Complex::zero, |odd| Complex::new(-odd.im.clone(), odd.re.clone()));
                    line[psi.places[dimension - 1 - k]] = (&column[2 * index] - &odd).conj();
                    line[psi.places[k]] = &column[2 * index] + &odd;
                }
            }
        }
        for (line, targets) in
            slab[..size].chunks_exact_mut(psi.length).zip(lines.chunks_mut(if is_real { 2 } else { 1 }))
        {
            psi.clear_between_orders(line);
            psi.synthesise(line, spare)?;
            for (part, target) in targets.iter_mut().enumerate() {
                match is_real {
                    true => target
                        .iter_mut()
                        .zip(&*line)
                        .for_each(|(slot, z)| slot.clone_from(if part == 0 { &z.re } else { &z.im })),
                    false => target.clone_from_slice(&as_reals_mut(line)[..2 * psi.points]),
                }
            }
        }
        Ok(())
    }
}

//! Sums over a product mesh of Euler angles: the one way to expand in D, and to integrate against it.
//!
//! The rings are taken in a few groups. Each group passes through a buffer of its orders (m, k),
//! with threads sharing first the rings and then the rows m, or the other way round.

mod azimuthal;
mod polar;
pub(crate) mod value_type;
pub(crate) mod values;

use num_complex::Complex;
use num_traits::Zero;
use wigner_core::internal::{as_reals, element_count, integer, with_sign, zeros};
use wigner_core::{Real, Result, Spin};
use wigner_methods::Scratch;
use wigner_methods::internal::{Settings, input_scale, with_held};

use self::azimuthal::{Azimuthal, AzimuthalMemory};
use self::polar::{AnyPolar, RowPair, RowPairMut, Slice, polar_engine};
use self::value_type::ValueType;
use self::values::MeshValues;
use super::rings::Rings;
use crate::azimuthal_dft::{AzimuthalDft, Azimuths};

/// Each group works out the recurrence's coefficients again, and passes over the matrices.
const GROUPS: usize = 3;
/// A buffer of up to this many orders is not worth cutting up.
const SMALL_BUFFER: usize = 1 << 18;

pub(crate) struct Mesh<T: Real> {
    pub j_max: Spin,
    pub phi: Vec<T>,
    pub rings: Rings<T>,
    pub psi: Vec<T>,
    azimuthal: Azimuthal<T>,
    polar: Box<AnyPolar<T>>,
}

/// A group's buffer, kept in a scratch.
struct OrderBuffer<T>(Vec<Complex<T>>);

impl<T> Default for OrderBuffer<T> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

/// The matrices that stand one after another in `joined`.
pub(crate) fn split_by_degree<E>(
    j_max: Spin,
    mut joined: &mut [E],
) -> impl Iterator<Item = (Spin, &mut [E])> {
    j_max.ladder().map_while(move |j| Some((j, joined.split_off_mut(..j.dimension().pow(2))?)))
}

/// The cost of a transform or a projection with so many values.
pub fn mesh_cost(j_max: Spin, values: f64) -> f64 {
    values * (20.0 + j_max.dimension() as f64 / 8.0)
}

impl<T: Real> Mesh<T> {
    pub fn new(
        j_max: Spin,
        phi: Azimuths<T>,
        rings: Rings<T>,
        psi: Azimuths<T>,
        settings: &Settings,
    ) -> Result<Self> {
        let azimuthal =
            Azimuthal { phi: AzimuthalDft::new(j_max, &phi)?, psi: AzimuthalDft::new(j_max, &psi)? };
        let mut polar = polar_engine(j_max, settings)?;
        polar.set_angles(&rings.pairs.iter().map(|pair| pair.0.clone()).collect::<Vec<_>>())?;
        Ok(Self { j_max, phi: phi.angles, rings, psi: psi.angles, azimuthal, polar })
    }

    pub fn shape(&self) -> [usize; 3] {
        [self.phi.len(), self.rings.theta.len(), self.psi.len()]
    }

    /// The cost of one transform.
    pub fn cost(&self) -> f64 {
        mesh_cost(self.j_max, element_count(self.shape()) as f64)
    }

    /// Gives `work` each group of `angles`, with room for two rings at each.
    fn in_groups(
        &self,
        value_type: ValueType,
        angles: &[usize],
        scratch: &mut Scratch,
        mut work: impl FnMut(&[usize], &mut [Complex<T>], &mut Scratch) -> Result<()>,
    ) -> Result<()> {
        let size = 2 * self.azimuthal.ring_size(value_type);
        let count = angles.len().div_ceil(GROUPS).max(SMALL_BUFFER / size).min(angles.len()).max(1);
        with_held(scratch, |OrderBuffer(buffer), scratch| {
            if buffer.len() / size < count {
                *buffer = zeros::<T, _>(element_count([count, size]))?;
            }
            angles.chunks(count).try_for_each(|group| work(group, &mut buffer[..group.len() * size], scratch))
        })
    }

    /// The ring of each of the buffer's places.
    fn rings_of<'a>(&'a self, angles: &'a [usize]) -> impl Iterator<Item = Option<usize>> + Send + 'a {
        angles.iter().flat_map(|&angle| self.rings.pairs[angle].1)
    }

    /// The sum of c D, or for real values its real part, as the reals of `out[phi][theta][psi]`.
    pub fn synthesise(
        &self,
        matrices: &[&[Complex<T>]],
        value_type: ValueType,
        out: &mut [T],
        settings: &Settings,
        scratch: &mut Scratch,
    ) -> Result<()> {
        let Some(scale) = input_scale(matrices.iter().flat_map(|matrix| as_reals(matrix))) else {
            return self.synthesise_in_range(matrices, value_type, out, settings, scratch);
        };
        let scaled: Vec<Vec<_>> =
            matrices.iter().map(|matrix| matrix.iter().map(|z| z * &scale).collect()).collect();
        self.synthesise_in_range(
            &scaled.iter().map(Vec::as_slice).collect::<Vec<_>>(),
            value_type,
            out,
            settings,
            scratch,
        )?;
        out.iter_mut().for_each(|value| *value /= &scale);
        Ok(())
    }

    fn synthesise_in_range(
        &self,
        matrices: &[&[Complex<T>]],
        value_type: ValueType,
        out: &mut [T],
        settings: &Settings,
        scratch: &mut Scratch,
    ) -> Result<()> {
        let dimension = self.j_max.dimension();
        let size = self.azimuthal.ring_size(value_type);
        let count = self.rings.theta.len();
        let mut lines: Vec<Vec<&mut [T]>> = (0..count).map(|_| Vec::with_capacity(self.phi.len())).collect();
        for (index, line) in out.chunks_exact_mut(self.psi.len() * value_type.parts()).enumerate() {
            lines[index % count].push(line);
        }
        let all: Vec<usize> = (0..self.rings.pairs.len()).collect();
        self.in_groups(value_type, &all, scratch, |angles, buffer, scratch| {
            let cost = self.cost() * angles.len() as f64 / all.len() as f64;
            let mut by_order: Vec<Vec<RowPairMut<T>>> =
                self.j_max.ladder().map(|_| Vec::with_capacity(2 * angles.len())).collect();
            for ring in buffer.chunks_exact_mut(size) {
                by_order
                    .iter_mut()
                    .zip(row_pairs_mut(ring, dimension, value_type))
                    .for_each(|(rings, rows)| rings.push(rows));
            }
            let tasks = self.j_max.ladder().zip(by_order).enumerate();
            settings.workers::<T>(cost).run_in(scratch, tasks, |(index, (m, mut rings)), scratch| {
                let of_matrices = self.j_max.ladder().zip(matrices).skip(index);
                let rows: Vec<RowPair<T>> = of_matrices
                    .map(|(j, matrix)| row_pair(matrix, j.dimension(), index, ValueType::Complex))
                    .collect();
                self.polar.synthesise(&Slice { m, angles, value_type, settings }, &rows, &mut rings, scratch)
            })?;
            let rings = self.rings_of(angles).zip(buffer.chunks_exact(size));
            let tasks = rings.filter_map(|(ring, orders)| Some((orders, std::mem::take(&mut lines[ring?]))));
            settings.workers::<T>(cost).run_in(scratch, tasks, |(orders, mut lines), scratch| {
                with_held(scratch, |buffers: &mut AzimuthalMemory<T>, _| {
                    self.azimuthal.synthesise(value_type, orders, &mut lines, buffers)
                })
            })
        })
    }

    /// (2j + 1) times the mean of conj(D) f over the mesh, as the matrices one after another.
    pub fn analyse(
        &self,
        values: &dyn MeshValues<T>,
        value_type: ValueType,
        out: &mut [Complex<T>],
        settings: &Settings,
        scratch: &mut Scratch,
    ) -> Result<()> {
        self.analyse_times(&T::one(), values, value_type, out, settings, scratch)?;
        // The result is shorter than the values, and shows as well whether they were too far from 1.
        if let Some(scale) = input_scale(as_reals(out).iter()) {
            self.analyse_times(&scale, values, value_type, out, settings, scratch)?;
            out.iter_mut().for_each(|z| *z = &*z / &scale);
        }
        Ok(())
    }

    fn analyse_times(
        &self,
        scale: &T,
        values: &dyn MeshValues<T>,
        value_type: ValueType,
        out: &mut [Complex<T>],
        settings: &Settings,
        scratch: &mut Scratch,
    ) -> Result<()> {
        let dimension = self.j_max.dimension();
        let size = self.azimuthal.ring_size(value_type);
        let present = |ring: Option<usize>| ring.filter(|&ring| values.has_ring(ring));
        let all: Vec<usize> = (0..self.rings.pairs.len())
            .filter(|&angle| self.rings.pairs[angle].1.into_iter().any(|ring| present(ring).is_some()))
            .collect();
        let mean =
            (self.azimuthal.phi.weight.clone() * &self.azimuthal.psi.weight).times_power_of_two(-1) * scale;
        out.fill(Complex::zero());
        let mut by_order: Vec<Vec<RowPairMut<T>>> = self.j_max.ladder().map(|_| Vec::new()).collect();
        for (j, matrix) in split_by_degree(self.j_max, out) {
            by_order
                .iter_mut()
                .zip(row_pairs_mut(matrix, j.dimension(), ValueType::Complex))
                .for_each(|(matrices, rows)| matrices.push(rows));
        }
        self.in_groups(value_type, &all, scratch, |angles, buffer, scratch| {
            let cost = self.cost() * angles.len() as f64 / self.rings.pairs.len() as f64;
            let tasks = self
                .rings_of(angles)
                .zip(buffer.chunks_exact_mut(size))
                .filter_map(|(ring, orders)| Some((present(ring)?, orders)));
            settings.workers::<T>(cost).run_in(scratch, tasks, |(ring, orders), scratch| {
                with_held(scratch, |buffers: &mut AzimuthalMemory<T>, _| {
                    self.azimuthal.analyse(
                        value_type,
                        &mut |phi, line| values.read(ring, phi, line),
                        orders,
                        buffers,
                    )
                })
            })?;
            let tasks = self.j_max.ladder().zip(&mut by_order).enumerate();
            settings.workers::<T>(cost).run_in(scratch, tasks, |(index, (m, matrices)), scratch| {
                let of_ring = |(ring, orders)| match present(ring) {
                    Some(ring) => (
                        row_pair(orders, dimension, index, value_type),
                        self.rings.weights[ring].clone() * &mean,
                    ),
                    None => ([None; 2], T::zero()),
                };
                let rings: Vec<_> =
                    self.rings_of(angles).zip(buffer.chunks_exact(size)).map(of_ring).collect();
                self.polar.analyse(&Slice { m, angles, value_type, settings }, &rings, matrices, scratch)
            })
        })?;
        split_by_degree(self.j_max, out).for_each(|(j, matrix)| self.finish(j, matrix, value_type));
        Ok(())
    }

    /// Applies what the sums have left out.
    fn finish(&self, j: Spin, matrix: &mut [Complex<T>], value_type: ValueType) {
        let side = j.dimension();
        let margin = (self.j_max.dimension() - j.dimension()) / 2;
        let [of_rows, of_columns] =
            [&self.azimuthal.phi, &self.azimuthal.psi].map(|dft| dft.by_order.get(margin..).unwrap_or(&[]));
        let (lower, upper) = matrix.split_at_mut(value_type.first_row(side) * side);
        for (m, row) in (lower.len() / side..).zip(upper.chunks_exact_mut(side)) {
            let factor = integer::<T>(side);
            row.iter_mut().for_each(|entry| *entry = &*entry * &factor);
            if let Some(phase) = of_rows.get(m) {
                row.iter_mut().for_each(|entry| *entry = &*entry * phase);
            }
            row.iter_mut().zip(of_columns).for_each(|(entry, phase)| *entry = &*entry * phase);
        }
        for (m, (row, opposite)) in lower.chunks_exact_mut(side).zip(upper.rchunks_exact(side)).enumerate() {
            for (k, (entry, image)) in row.iter_mut().zip(opposite.iter().rev()).enumerate() {
                let odd = (m + k) % 2 == 1;
                *entry = Complex::new(with_sign(image.re.clone(), odd), with_sign(image.im.clone(), !odd));
            }
        }
    }
}

/// The rows of the order number `index` from the middle, and of its negative. For real values the matrix has only m >= 0.
fn row_pair<T>(matrix: &[Complex<T>], side: usize, index: usize, value_type: ValueType) -> RowPair<'_, T> {
    let row = |row: usize| Some(&matrix[row * side..][..side]);
    if value_type == ValueType::Real {
        [row(index), None]
    } else {
        [row(side / 2 + index), row((side - 1) / 2 - index)]
    }
}

/// The same for each order in turn. The row of m = 0 comes only once.
fn row_pairs_mut<T>(
    matrix: &mut [Complex<T>],
    side: usize,
    value_type: ValueType,
) -> impl Iterator<Item = RowPairMut<'_, T>> {
    let (lower, upper) = matrix.split_at_mut(if value_type == ValueType::Real { 0 } else { side / 2 * side });
    let mut lower = lower.rchunks_exact_mut(side);
    upper
        .chunks_exact_mut(side)
        .enumerate()
        .map(move |(index, row)| [Some(row), if index == 0 && side % 2 == 1 { None } else { lower.next() }])
}

//! A rotation and its generators as matrices over a layout's entries.

use num_complex::Complex;
use wigner_core::internal::{element_count, require_length, zeros};
use wigner_core::{Real, Result, ensure};
use wigner_methods::internal::slowdown;
use wigner_methods::{Coefficient, MatrixPlan, Options, Scratch};
use wigner_rotation::Rotation;
use wigner_rotation::internal::{generator_entry, in_permuted_axes};

use crate::array::stack::Rotations;
use crate::describe::block::Block;
use crate::describe::layout::{Kind, Layout};
use crate::describe::real_basis::to_real_basis;

/// The rotations of a stack are taken this many matrix entries at a time.
const ENTRIES_AT_ONCE: usize = 1 << 18;

impl<T: Real> Layout<T> {
    /// The matrix T with `rotate(x) = T x`, row-major; for a stack, one after another.
    ///
    /// `E` must be complex for the complex basis. A density matrix turns as `T rho T^H`.
    pub fn matrix<'a, E: Coefficient<T>>(&self, rotations: impl Into<Rotations<'a, T>>) -> Result<Vec<E>> {
        let rotations = rotations.into();
        self.require_operators::<E>()?;
        let mut out = zeros::<T, E>(element_count([rotations.list.len(), self.length(), self.length()]))?;
        self.matrix_into(rotations, &mut out, &Options::new())?;
        Ok(out)
    }

    /// [`matrix`](Self::matrix) into `out`. It heeds only the common [`Options`].
    pub fn matrix_into<'a, E: Coefficient<T>>(
        &self,
        rotations: impl Into<Rotations<'a, T>>,
        out: &mut [E],
        options: &Options,
    ) -> Result<()> {
        let rotations = rotations.into();
        self.require_operators::<E>()?;
        require_length(
            "the output",
            out,
            element_count([rotations.list.len(), self.length(), self.length()]),
        )?;
        if rotations.any_inverted() {
            self.require_parity()?;
        }
        self.fill_matrices(rotations, E::reals_mut(out), E::PARTS, options)
    }

    fn fill_matrices(
        &self,
        rotations: Rotations<T>,
        out: &mut [T],
        parts: usize,
        options: &Options,
    ) -> Result<()> {
        let permuted: Vec<_> =
            rotations.list.iter().filter(|_| self.permutes_axes).map(in_permuted_axes).collect();
        let list = if self.permutes_axes { &permuted } else { rotations.list };
        let size = self.length().saturating_pow(2).saturating_mul(parts);
        out.chunks_exact_mut(size).for_each(|matrix| self.clear(matrix, parts, &T::one()));
        for copies in self.blocks.chunk_by(|a, b| a.j == b.j) {
            let plan = MatrixPlan::<Rotation<T>>::with_options(copies[0].j, options)?;
            let each = copies[0].j.dimension().pow(2);
            let count = ENTRIES_AT_ONCE.div_ceil(each * slowdown::<T>()).min(list.len()).max(1);
            let mut buffer = zeros::<T, Complex<T>>(element_count([count, each]))?;
            let scratch = &mut Scratch::new();
            for (first, some) in (0..).step_by(count).zip(list.chunks(count)) {
                plan.batch_into(some, &mut buffer[..some.len() * each], scratch)?;
                for (index, d) in (first..first + some.len()).zip(buffer.chunks_exact(each)) {
                    self.enter(
                        copies,
                        d,
                        rotations.is_inverted(index),
                        &mut out[index * size..][..size],
                        parts,
                    );
                }
            }
        }
        Ok(())
    }

    /// G_x, G_y and G_z, one after another, each row-major: a small further turn t about the axis a
    /// changes [`matrix`](Self::matrix) by `t G_a T`.
    pub fn generators<E: Coefficient<T>>(&self) -> Result<Vec<E>> {
        self.require_operators::<E>()?;
        let mut out = zeros::<T, E>(element_count([3, self.length(), self.length()]))?;
        let length = self.length();
        for (about, matrix) in out.chunks_exact_mut(length * length).map(E::reals_mut).enumerate() {
            for block in &self.blocks {
                self.each_entry_of_generator(block, about, |row, column, part, value| {
                    matrix[(row * length + column) * E::PARTS + part] = value;
                });
            }
        }
        Ok(out)
    }

    pub(crate) fn require_operators<E: Coefficient<T>>(&self) -> Result<()> {
        ensure!(
            self.kind != Kind::Field,
            "healpy's layout has no matrix or generators: a rotation mixes its a_lm with their conjugates"
        );
        self.require_parts(E::PARTS)
    }

    /// Refuses real numbers in a complex basis.
    pub(crate) fn require_parts(&self, parts: usize) -> Result<()> {
        ensure!(
            parts >= self.kind.parts(),
            "the numbers are real, but this layout's basis is complex: they must be complex too"
        );
        Ok(())
    }

    fn clear(&self, matrix: &mut [T], parts: usize, in_gaps: &T) {
        matrix.fill(T::zero());
        for entry in self.unused_entries() {
            matrix[entry * (self.length() + 1) * parts].clone_from(in_gaps);
        }
    }

    /// Gives `take` each real that the generator about one of the user's axes has in `block`, as
    /// [`each_entry`](Self::each_entry) does.
    pub(crate) fn each_entry_of_generator(
        &self,
        block: &Block<T>,
        about: usize,
        take: impl FnMut(usize, usize, usize, T),
    ) {
        let ours = (about + usize::from(self.permutes_axes)) % 3;
        self.each_entry(block, 1, |row, column| generator_entry(block.j, ours, row, column), take);
    }

    /// Writes D, or for a mirror D times the parity, to the places of the copies of its degree.
    fn enter(&self, copies: &[Block<T>], d: &[Complex<T>], inverted: bool, matrix: &mut [T], parts: usize) {
        let length = self.length();
        let dimension = copies[0].j.dimension();
        let entry = |row: usize, column: usize| d[row * dimension + column].clone();
        for block in copies {
            self.each_entry(block, dimension, entry, |row, column, part, value| {
                let place = (row * length + column) * parts + part;
                matrix[place] = if inverted && block.odd { T::zero() - value } else { value };
            });
        }
    }

    /// Gives `take` the row, the column, the part and the value of each real that an operator has in one block.
    /// `entry` gives the operator in the complex basis, where it is zero beyond `reach` of the diagonal.
    #[inline]
    fn each_entry(
        &self,
        block: &Block<T>,
        reach: usize,
        entry: impl Fn(usize, usize) -> Complex<T>,
        mut take: impl FnMut(usize, usize, usize, T),
    ) {
        let dimension = block.j.dimension();
        let mut put = |row: usize, column: usize, part: usize, mut value: T| {
            if block.scales.len() > 1 {
                value *= block.scale(row) / block.scale(column);
            }
            take(block.place(row), block.place(column), part, value);
        };
        if let Kind::Real(basis) = self.kind {
            let put_real = |row, column, value| put(row, column, 0, value);
            return to_real_basis(basis, dimension, reach, entry, put_real);
        }
        for row in 0..dimension {
            for column in row.saturating_sub(reach)..dimension.min(row + reach + 1) {
                let Complex { re, im } = entry(row, column);
                put(row, column, 0, re);
                put(row, column, 1, im);
            }
        }
    }
}

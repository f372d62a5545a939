//! The orthogonal matrix that rotates real spherical harmonics.

use wigner_core::internal::{check_result_size, entry_count, matrix_from_parts, require_length, zeros};
use wigner_core::{Matrix, Real, Result, Spin, ToHalfInt};
use wigner_layout::RealBasis;
use wigner_layout::internal::{degree, to_real_basis};
use wigner_methods::internal::{Settings, matrix_plan, with_buffer};
use wigner_methods::{Options, Scratch};

use crate::{BigDMatrixPlan, Rotation};

/// A batch goes through complex matrices in pieces of about this many entries.
const ENTRIES_AT_ONCE: usize = 1 << 20;

/// The real orthogonal matrix that rotates the coefficients of real harmonics of degree `l`.
///
/// ```
/// use wigner_big_d::{RealBasis, Rotation, real_d_matrix};
/// let rotation = Rotation::<f64>::from_euler(0.3, 1.1, 0.7)?;
/// let real = real_d_matrix(1, &rotation, RealBasis::default())?;
/// // Indices -1, 0, 1 are y, z, x.
/// assert!((real[(1, -1)] - rotation.to_matrix()[0][1]).abs() < 1e-15);
/// # Ok::<(), wigner_big_d::Error>(())
/// ```
pub fn real_d_matrix<T: Real>(
    l: impl ToHalfInt,
    rotation: &Rotation<T>,
    basis: RealBasis,
) -> Result<Matrix<T>> {
    let l = Spin::new(l)?;
    check_result_size::<T, T>(entry_count(l))?;
    RealDMatrixPlan::new(l, basis)?.matrix(rotation)
}

/// A reusable plan for the real matrices of one degree l. Threads may share it.
///
/// It works through the complex matrix, so its scratch holds one: twice the size of the result.
#[derive(Debug)]
pub struct RealDMatrixPlan<T: Real> {
    complex: BigDMatrixPlan<T>,
    basis: RealBasis,
}

impl<T: Real> RealDMatrixPlan<T> {
    /// A plan with the default options.
    pub fn new(l: impl ToHalfInt, basis: RealBasis) -> Result<Self> {
        Self::with_options(l, basis, &Options::new())
    }

    /// A plan with the given options. It heeds only the common [`Options`].
    pub fn with_options(l: impl ToHalfInt, basis: RealBasis, options: &Options) -> Result<Self> {
        let l = Spin::new(l)?;
        degree(l)?;
        let complex = matrix_plan(l, Settings::without_method(options, "the real matrix")?)?;
        Ok(Self { complex, basis })
    }

    /// The matrix of one rotation.
    pub fn matrix(&self, rotation: &Rotation<T>) -> Result<Matrix<T>> {
        let l = self.complex.spin();
        let mut entries = zeros::<T, T>(entry_count(l))?;
        self.matrix_into(rotation, &mut entries, &mut Scratch::new())?;
        Ok(matrix_from_parts(l, entries))
    }

    /// Writes the matrix of one rotation to `out`: (2l + 1)^2 entries, row-major.
    pub fn matrix_into(&self, rotation: &Rotation<T>, out: &mut [T], scratch: &mut Scratch) -> Result<()> {
        self.batch_into(std::slice::from_ref(rotation), out, scratch)
    }

    /// Writes the matrix of each rotation to `out`, one after another.
    pub fn batch_into(&self, rotations: &[Rotation<T>], out: &mut [T], scratch: &mut Scratch) -> Result<()> {
        let dimension = self.complex.spin().dimension();
        require_length("the output", out, entry_count(self.complex.spin()) * rotations.len() as u128)?;
        let size = dimension.saturating_pow(2);
        let count = ENTRIES_AT_ONCE.div_ceil(size);
        for (rotations, out) in rotations.chunks(count).zip(out.chunks_mut(count * size)) {
            with_buffer(scratch, out.len(), |complex, scratch| {
                self.complex.batch_into(rotations, complex, scratch)?;
                for (complex, real) in complex.chunks_exact(size).zip(out.chunks_exact_mut(size)) {
                    let entry = |row: usize, column: usize| complex[row * dimension + column].clone();
                    to_real_basis(self.basis, dimension, dimension, entry, |row, column, value| {
                        real[row * dimension + column] = value
                    });
                }
                Ok(())
            })?;
        }
        Ok(())
    }
}

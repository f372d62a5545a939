//! Real spherical harmonics, and the orthogonal matrix that rotates them.
//!
//! For m > 0 they are sqrt(2) s Re Y_lm at the index m and sqrt(2) s Im Y_lm at -m, where the sign
//! s is (-1)^m to remove the Condon-Shortley phase, or 1 to keep it.

use std::fmt;
use std::str::FromStr;

use num_complex::Complex;
use wigner_core::internal::{check_result_size, entry_count, matrix_from_parts, require_length, zeros};
use wigner_core::{Error, Matrix, Real, Result, Spin, ToHalfInt};
use wigner_methods::internal::{Settings, with_buffer};
use wigner_methods::{Options, Scratch};

use crate::{BigDMatrixPlan, Rotation};

/// A batch goes through complex matrices in pieces of about this many entries.
const ENTRIES_AT_ONCE: usize = 1 << 20;

/// The signs of the real spherical harmonics. Either way m ascends from -l, with sines at m < 0.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum RealBasis {
    /// Without the Condon-Shortley phase, as in ambisonics (ACN order): l = 1 is y, z, x.
    #[default]
    NoCondonShortley,
    /// With the Condon-Shortley phase, as in Gaussian splatting: l = 1 is -y, z, -x.
    CondonShortley,
}

impl RealBasis {
    /// `no-condon-shortley` or `condon-shortley`.
    pub fn name(self) -> &'static str {
        match self {
            Self::NoCondonShortley => "no-condon-shortley",
            Self::CondonShortley => "condon-shortley",
        }
    }

    /// `value` times the sign s of order `m`.
    #[doc(hidden)]
    pub fn signed<T: Real>(self, m: usize, value: T) -> T {
        if self == Self::NoCondonShortley && m % 2 == 1 { T::zero() - value } else { value }
    }
}

impl fmt::Display for RealBasis {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl FromStr for RealBasis {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let found =
            [Self::NoCondonShortley, Self::CondonShortley].into_iter().find(|basis| basis.name() == text);
        let expected = "a real basis: no-condon-shortley or condon-shortley";
        found.ok_or_else(|| Error::Unreadable { text: text.into(), expected })
    }
}

/// `l` as a whole degree.
pub fn degree(l: Spin) -> Result<usize> {
    if l.is_integer() {
        return Ok(l.dimension() / 2);
    }
    Err(Error::InvalidRequest { reason: format!("l = {l} has no real harmonics: it must be an integer") })
}

/// The real orthogonal matrix that rotates the coefficients of real harmonics of degree `l`.
///
/// ```
/// use wigner_matrices::{RealBasis, Rotation, real_d_matrix};
/// let rotation = Rotation::<f64>::from_euler(0.3, 1.1, 0.7)?;
/// let real = real_d_matrix(1, &rotation, RealBasis::default())?;
/// // Indices -1, 0, 1 are y, z, x.
/// assert!((real[(1, -1)] - rotation.to_matrix()[0][1]).abs() < 1e-15);
/// # Ok::<(), wigner_matrices::Error>(())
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

    /// A plan with the given options, which may name no method and no rounded mode.
    pub fn with_options(l: impl ToHalfInt, basis: RealBasis, options: &Options) -> Result<Self> {
        let l = Spin::new(l)?;
        degree(l)?;
        let complex =
            BigDMatrixPlan::with_settings(l, Settings::without_method(options, "the real matrix")?)?;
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

/// Gives `put` the row, column and value of each entry of an operator that keeps fields real. `complex` gives
/// its entries in the complex basis. Those whose orders differ in size by more than `reach` must be zero, and
/// are left out.
#[inline]
pub fn to_real_basis<T: Real>(
    basis: RealBasis,
    dimension: usize,
    reach: usize,
    complex: impl Fn(usize, usize) -> Complex<T>,
    mut put: impl FnMut(usize, usize, T),
) {
    let l = dimension / 2;
    let one = T::one();
    let half = T::from_f64(0.5);
    let root_half = T::from_f64(0.5).sqrt();
    for m in 0..=l {
        for k in m.saturating_sub(reach)..l.min(m + reach) + 1 {
            let ahead = &complex(l + m, l + k);
            let behind = &complex(l + m, l - k);
            let sum = ahead + behind;
            let difference = ahead - behind;
            let (of_cosine, of_sine) = if k % 2 == 0 { (sum, difference) } else { (difference, sum) };
            let weight = match (m, k) {
                (0, 0) => &half,
                (0, _) | (_, 0) => &root_half,
                _ => &one,
            };
            let entry = |part: T| basis.signed(m + k, part * weight);
            // Index 0 has no sine, so its cosine is written last.
            put(l - m, l - k, entry(of_sine.re));
            put(l - m, l + k, entry(T::zero() - of_cosine.im));
            put(l + m, l - k, entry(of_sine.im));
            put(l + m, l + k, entry(of_cosine.re));
        }
    }
}

//! The square matrix of one spin.

mod algebra;
#[cfg(any(feature = "nalgebra", feature = "ndarray"))]
mod interop;

use std::fmt;
use std::ops::{Index, IndexMut};

use approx::{AbsDiffEq, RelativeEq};

use crate::buffer::{check_result_size, require_length, reserve};
use crate::{HalfInt, Result, Spin, ToHalfInt};

/// A (2j + 1) x (2j + 1) matrix with row m and column k, both ascending from -j, row-major.
///
/// ```
/// use wigner_core::Matrix;
/// let matrix = Matrix::from_vec(0.5, vec![1, 2, 3, 4])?;
/// assert_eq!(matrix[(0.5, -0.5)], 3);
/// assert_eq!(matrix.as_slice(), [1, 2, 3, 4]);
/// assert!(matrix.get(1.5, 0.5).is_err());
/// # Ok::<(), wigner_core::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Matrix<E> {
    j: Spin,
    entries: Vec<E>,
}

/// (2j + 1)^2, in a type that no product with it overflows.
#[inline]
pub fn entry_count(j: Spin) -> u128 {
    (j.dimension() as u128).pow(2)
}

/// [`Matrix::from_vec`] for a length that is right by construction.
pub fn matrix_from_parts<E>(j: Spin, entries: Vec<E>) -> Matrix<E> {
    debug_assert_eq!(entries.len(), j.dimension().pow(2));
    Matrix { j, entries }
}

impl<E> Matrix<E> {
    /// Wraps (2j + 1)^2 entries in row-major order.
    pub fn from_vec(j: impl ToHalfInt, entries: Vec<E>) -> Result<Self> {
        let j = Spin::new(j)?;
        require_length("the matrix", &entries, entry_count(j))?;
        Ok(Self { j, entries })
    }

    /// The matrix whose entry (m, k) is `entry(m, k)`.
    ///
    /// ```
    /// use wigner_core::Matrix;
    /// let j_z = Matrix::from_fn(0.5, |m, k| if m == k { m.to_real() } else { 0.0 })?;
    /// assert_eq!(j_z.as_slice(), [-0.5, 0.0, 0.0, 0.5]);
    /// # Ok::<(), wigner_core::Error>(())
    /// ```
    pub fn from_fn(j: impl ToHalfInt, mut entry: impl FnMut(HalfInt, HalfInt) -> E) -> Result<Self> {
        let j = Spin::new(j)?;
        let mut entries = Vec::new();
        reserve(&mut entries, check_result_size::<f64, E>(entry_count(j))?)?;
        for m in j.indices() {
            entries.extend(j.indices().map(|k| entry(m, k)));
        }
        Ok(Self { j, entries })
    }

    /// The spin j.
    pub fn spin(&self) -> Spin {
        self.j
    }

    /// 2j + 1.
    pub fn dimension(&self) -> usize {
        self.j.dimension()
    }

    /// The entry (m, k), or why there is none.
    pub fn get(&self, m: impl ToHalfInt, k: impl ToHalfInt) -> Result<&E> {
        Ok(&self.entries[self.offset(m, k)?])
    }

    /// The rows, from m = -j up.
    pub fn rows(&self) -> impl DoubleEndedIterator<Item = &[E]> + ExactSizeIterator {
        self.entries.chunks_exact(self.dimension())
    }

    /// Every `(m, k, entry)`, in row-major order.
    pub fn entries(&self) -> impl Iterator<Item = (HalfInt, HalfInt, &E)> {
        let j = self.j;
        let rows = j.indices().zip(self.rows());
        rows.flat_map(move |(m, row)| j.indices().zip(row).map(move |(k, entry)| (m, k, entry)))
    }

    /// Each entry, in row-major order.
    pub fn iter(&self) -> std::slice::Iter<'_, E> {
        self.entries.iter()
    }

    /// The matrix of `function` of each entry.
    pub fn map<F>(&self, function: impl FnMut(&E) -> F) -> Matrix<F> {
        Matrix { j: self.j, entries: self.iter().map(function).collect() }
    }

    /// The entries in row-major order.
    pub fn as_slice(&self) -> &[E] {
        &self.entries
    }

    /// The entries in row-major order, for an `_into` call to refill.
    pub fn as_mut_slice(&mut self) -> &mut [E] {
        &mut self.entries
    }

    /// The entries in row-major order, without a copy.
    pub fn into_vec(self) -> Vec<E> {
        self.entries
    }

    fn offset(&self, m: impl ToHalfInt, k: impl ToHalfInt) -> Result<usize> {
        let (row, column) = self.j.positions(m, k)?;
        Ok(row * self.dimension() + column)
    }

    pub(crate) fn all_pairs(&self, other: &Self, agree: impl Fn(&E, &E) -> bool) -> bool {
        self.j == other.j && self.entries.iter().zip(&other.entries).all(|(a, b)| agree(a, b))
    }
}

/// Like a slice, this panics on an index that does not exist; [`Matrix::get`] returns an error.
impl<E, M: ToHalfInt, K: ToHalfInt> Index<(M, K)> for Matrix<E> {
    type Output = E;

    fn index(&self, (m, k): (M, K)) -> &E {
        self.get(m, k).unwrap_or_else(|error| panic!("{error}"))
    }
}

impl<E, M: ToHalfInt, K: ToHalfInt> IndexMut<(M, K)> for Matrix<E> {
    fn index_mut(&mut self, (m, k): (M, K)) -> &mut E {
        let offset = self.offset(m, k).unwrap_or_else(|error| panic!("{error}"));
        &mut self.entries[offset]
    }
}

impl<'a, E> IntoIterator for &'a Matrix<E> {
    type Item = &'a E;
    type IntoIter = std::slice::Iter<'a, E>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}

impl<E> AsRef<[E]> for Matrix<E> {
    fn as_ref(&self) -> &[E] {
        &self.entries
    }
}

/// A line for each row, in columns of one width. A precision, as in `{:.3}`, applies to each entry.
impl<E: fmt::Display> fmt::Display for Matrix<E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let print = |entry: &E| match f.precision() {
            Some(places) => format!("{entry:.places$}"),
            None => entry.to_string(),
        };
        let texts: Vec<String> = self.entries.iter().map(print).collect();
        let width = texts.iter().map(String::len).max().unwrap_or(0);
        for (place, text) in texts.iter().enumerate() {
            let separator = match place {
                0 => "",
                _ if place.is_multiple_of(self.dimension()) => "\n",
                _ => "  ",
            };
            write!(f, "{separator}{text:>width$}")?;
        }
        Ok(())
    }
}

impl<E: AbsDiffEq<Epsilon: Clone>> AbsDiffEq for Matrix<E> {
    type Epsilon = E::Epsilon;

    fn default_epsilon() -> E::Epsilon {
        E::default_epsilon()
    }

    fn abs_diff_eq(&self, other: &Self, epsilon: E::Epsilon) -> bool {
        self.all_pairs(other, |a, b| a.abs_diff_eq(b, epsilon.clone()))
    }
}

impl<E: RelativeEq<Epsilon: Clone>> RelativeEq for Matrix<E> {
    fn default_relative_epsilon() -> E::Epsilon {
        E::default_relative_epsilon()
    }

    fn default_max_relative() -> E::Epsilon {
        E::default_max_relative()
    }

    fn relative_eq(&self, other: &Self, epsilon: E::Epsilon, max_relative: E::Epsilon) -> bool {
        self.all_pairs(other, |a, b| a.relative_eq(b, epsilon.clone(), max_relative.clone()))
    }
}

//! Sums, products, transposes and traces of matrices, by their plain definitions.

use std::ops::{Add, Mul, Neg, Sub};

use num_complex::Complex;
use num_traits::{One, Zero};

use super::Matrix;
use crate::buffer::require_length;
use crate::{Real, Result, ToHalfInt, invalid};

impl<E: Clone> Matrix<E> {
    /// The unit matrix of spin `j`.
    pub fn identity(j: impl ToHalfInt) -> Result<Self>
    where
        E: Zero + One,
    {
        Self::from_fn(j, |m, k| if m == k { E::one() } else { E::zero() })
    }

    /// The transpose.
    #[must_use]
    pub fn transpose(&self) -> Self {
        let columns =
            (0..self.dimension()).flat_map(|column| self.rows().map(move |row| row[column].clone()));
        Self { j: self.j, entries: columns.collect() }
    }

    /// The sum of the diagonal.
    pub fn trace(&self) -> E
    where
        E: Zero,
    {
        self.iter().step_by(self.dimension() + 1).cloned().fold(E::zero(), E::add)
    }

    /// The sum, or an error if the spins differ.
    pub fn try_add(&self, other: &Self) -> Result<Self>
    where
        E: Add<Output = E>,
    {
        self.entry_by_entry(other, "sum", E::add)
    }

    /// The difference, or an error if the spins differ.
    pub fn try_sub(&self, other: &Self) -> Result<Self>
    where
        E: Sub<Output = E>,
    {
        self.entry_by_entry(other, "difference", E::sub)
    }

    /// The matrix product, or an error if the spins differ.
    ///
    /// It is the plain sum, in O(j^3). To turn many states, `Layout::rotate` is far quicker.
    ///
    /// ```
    /// use wigner_core::Matrix;
    /// let shear = Matrix::from_vec(0.5, vec![1.0, 5.0, 0.0, 1.0])?;
    /// assert_eq!(format!("{:.1}", &shear * &shear), " 1.0  10.0\n 0.0   1.0");
    /// assert!(shear.try_mul(&Matrix::from_vec(0, vec![1.0])?).is_err());
    /// # Ok::<(), wigner_core::Error>(())
    /// ```
    pub fn try_mul(&self, other: &Self) -> Result<Self>
    where
        E: Zero + Mul<Output = E>,
    {
        self.require_same_spin(other, "product")?;
        let mut entries = vec![E::zero(); self.entries.len()];
        for (sums, weights) in entries.chunks_exact_mut(self.dimension()).zip(self.rows()) {
            for (weight, row) in weights.iter().zip(other.rows()) {
                for (sum, entry) in sums.iter_mut().zip(row) {
                    *sum = sum.clone() + weight.clone() * entry.clone();
                }
            }
        }
        Ok(Self { j: self.j, entries })
    }

    /// The product with a column of 2j + 1 numbers. A real matrix takes complex ones too.
    ///
    /// ```
    /// use wigner_core::Matrix;
    /// let shear = Matrix::from_vec(0.5, vec![1.0, 5.0, 0.0, 1.0])?;
    /// assert_eq!(shear.apply(&[2.0, 3.0])?, [17.0, 3.0]);
    /// # Ok::<(), wigner_core::Error>(())
    /// ```
    // Not an operator: a second `Mul` would stop `&a * &b` from dereferencing a b that is a `Box` or a reference.
    pub fn apply<V: Clone + Zero + Mul<E, Output = V>>(&self, state: &[V]) -> Result<Vec<V>> {
        require_length("the state", state, self.dimension() as u128)?;
        let dot = |row: &[E]| {
            state.iter().zip(row).fold(V::zero(), |sum, (a, entry)| sum + a.clone() * entry.clone())
        };
        Ok(self.rows().map(dot).collect())
    }

    fn entry_by_entry(&self, other: &Self, result: &str, combine: impl Fn(E, E) -> E) -> Result<Self> {
        self.require_same_spin(other, result)?;
        let entries = self.iter().zip(other).map(|(a, b)| combine(a.clone(), b.clone()));
        Ok(Self { j: self.j, entries: entries.collect() })
    }

    fn require_same_spin(&self, other: &Self, result: &str) -> Result<()> {
        if self.j == other.j {
            return Ok(());
        }
        let (first, second) = (self.j, other.j);
        Err(invalid!("matrices of j = {first} and j = {second} have no {result}: the spins must be equal"))
    }
}

impl<T: Real> Matrix<T> {
    /// The transpose, since the entries are real.
    #[must_use]
    pub fn adjoint(&self) -> Self {
        self.transpose()
    }
}

impl<T: Real> Matrix<Complex<T>> {
    /// The conjugate transpose.
    #[must_use]
    pub fn adjoint(&self) -> Self {
        self.transpose().map(Complex::conj)
    }
}

macro_rules! operators {
    ($Op:ident $op:ident $checked:ident, $Bound:path: $($Left:ty, $Right:ty;)*) => {$(
        #[doc = concat!("This panics if the spins differ; [`Matrix::", stringify!($checked), "`] returns an error.")]
        impl<E: Clone + $Bound + $Op<Output = E>> $Op<$Right> for $Left {
            type Output = Matrix<E>;

            fn $op(self, other: $Right) -> Matrix<E> {
                self.$checked(&other).unwrap_or_else(|error| panic!("{error}"))
            }
        }
    )*};
}
operators!(Add add try_add, Sized: Matrix<E>, Self; Matrix<E>, &Self; &Matrix<E>, Self; &Matrix<E>, Matrix<E>;);
operators!(Sub sub try_sub, Sized: Matrix<E>, Self; Matrix<E>, &Self; &Matrix<E>, Self; &Matrix<E>, Matrix<E>;);
operators!(Mul mul try_mul, Zero: Matrix<E>, Self; &Matrix<E>, Self;);

impl<E: Clone + Neg<Output = E>> Neg for &Matrix<E> {
    type Output = Matrix<E>;

    fn neg(self) -> Matrix<E> {
        self.map(|entry| -entry.clone())
    }
}

impl<E: Clone + Neg<Output = E>> Neg for Matrix<E> {
    type Output = Self;

    fn neg(self) -> Self {
        -&self
    }
}

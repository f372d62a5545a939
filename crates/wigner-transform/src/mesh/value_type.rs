//! Whether a function's values are real or complex.

use wigner_core::Real;
use wigner_methods::Coefficient;

/// The orders of a real function have F(-m, -k) = conj F(m, k), so only those with m >= 0 are worked out.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum ValueType {
    Real,
    Complex,
}

impl ValueType {
    pub fn of<T: Real, E: Coefficient<T>>() -> Self {
        if E::PARTS == 1 { Self::Real } else { Self::Complex }
    }

    /// The reals in one value.
    pub fn parts(self) -> usize {
        match self {
            Self::Real => 1,
            Self::Complex => 2,
        }
    }

    /// The first row that is worked out, of a matrix of orders with this side.
    pub fn first_row(self, side: usize) -> usize {
        match self {
            Self::Real => side / 2,
            Self::Complex => 0,
        }
    }
}

//! Comparisons by approx 0.5, which is the version that nalgebra and ndarray implement.

use approx_05::{AbsDiffEq, RelativeEq};

use crate::{DoubleDouble, Matrix};

/// Implements approx 0.5 by approx 0.7. Both must be in scope under those names.
#[doc(hidden)]
#[macro_export]
macro_rules! forward_approx {
    ([$($generics:tt)*] $Type:ty) => {
        impl<$($generics)*> approx_05::AbsDiffEq for $Type {
            type Epsilon = <Self as approx::AbsDiffEq>::Epsilon;

            fn default_epsilon() -> Self::Epsilon {
                <Self as approx::AbsDiffEq>::default_epsilon()
            }

            fn abs_diff_eq(&self, other: &Self, epsilon: Self::Epsilon) -> bool {
                approx::AbsDiffEq::abs_diff_eq(self, other, epsilon)
            }
        }

        impl<$($generics)*> approx_05::RelativeEq for $Type {
            fn default_max_relative() -> Self::Epsilon {
                <Self as approx::RelativeEq>::default_max_relative()
            }

            fn relative_eq(&self, other: &Self, epsilon: Self::Epsilon, max_relative: Self::Epsilon) -> bool {
                approx::RelativeEq::relative_eq(self, other, epsilon, max_relative)
            }
        }
    };
}

forward_approx!([] DoubleDouble);
#[cfg(feature = "rug")]
forward_approx!([const BITS: u32] crate::Mp<BITS>);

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
    fn default_max_relative() -> E::Epsilon {
        E::default_max_relative()
    }

    fn relative_eq(&self, other: &Self, epsilon: E::Epsilon, max_relative: E::Epsilon) -> bool {
        self.all_pairs(other, |a, b| a.relative_eq(b, epsilon.clone(), max_relative.clone()))
    }
}

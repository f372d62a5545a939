//! The operator and trait forms that every software backend derives from its basic ones.

/// Given `op=` by reference, `FromStr` and `fn decimal(&self) -> String`, supplies the rest.
macro_rules! derive_number_traits {
    ([$($generics:tt)*] $number:ty) => {
        derive_number_traits!(@operator [$($generics)*] $number, Add add AddAssign add_assign);
        derive_number_traits!(@operator [$($generics)*] $number, Sub sub SubAssign sub_assign);
        derive_number_traits!(@operator [$($generics)*] $number, Mul mul MulAssign mul_assign);
        derive_number_traits!(@operator [$($generics)*] $number, Div div DivAssign div_assign);
        derive_number_traits!(@operator [$($generics)*] $number, Rem rem RemAssign rem_assign);

        derive_number_traits!(@with_f64 [$($generics)*] $number, Add add AddAssign add_assign);
        derive_number_traits!(@with_f64 [$($generics)*] $number, Sub sub SubAssign sub_assign);
        derive_number_traits!(@with_f64 [$($generics)*] $number, Mul mul MulAssign mul_assign);
        derive_number_traits!(@with_f64 [$($generics)*] $number, Div div DivAssign div_assign);

        impl<$($generics)*> num_traits::One for $number {
            fn one() -> Self {
                Self::from(1.0)
            }
        }

        impl<$($generics)*> Default for $number {
            fn default() -> Self {
                Self::from(0.0)
            }
        }

        impl<$($generics)*> From<f32> for $number {
            #[inline]
            fn from(x: f32) -> Self {
                Self::from(f64::from(x))
            }
        }

        impl<$($generics)*> From<i32> for $number {
            fn from(x: i32) -> Self {
                Self::from(f64::from(x))
            }
        }

        impl<$($generics)*> std::iter::Sum for $number {
            fn sum<I: Iterator<Item = Self>>(terms: I) -> Self {
                terms.fold(Self::default(), |sum, term| sum + term)
            }
        }

        impl<$($generics)*> num_traits::Num for $number {
            type FromStrRadixErr = $crate::Error;

            fn from_str_radix(text: &str, radix: u32) -> $crate::Result<Self> {
                if radix == 10 {
                    return text.parse();
                }
                let reason = format!("radix {radix} is not supported: it must be 10");
                Err($crate::Error::InvalidRequest { reason })
            }
        }

        /// Prints enough digits to read back to the same value, or as many places as asked for.
        impl<$($generics)*> std::fmt::Display for $number {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                match $crate::Real::exponent(self) {
                    Some(_) => $crate::big_integer::write_decimal(&self.decimal(), f),
                    None => std::fmt::Debug::fmt(&$crate::Real::to_f64(self), f),
                }
            }
        }

        impl<$($generics)*> std::fmt::LowerExp for $number {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                match $crate::Real::exponent(self) {
                    Some(_) => $crate::big_integer::write_scientific(&self.decimal(), f),
                    None => std::fmt::LowerExp::fmt(&$crate::Real::to_f64(self), f),
                }
            }
        }

        impl<$($generics)*> std::fmt::Debug for $number {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                std::fmt::Display::fmt(self, f)
            }
        }

        impl<$($generics)*> approx::AbsDiffEq for $number {
            type Epsilon = Self;

            fn default_epsilon() -> Self {
                $crate::Real::unit()
            }

            fn abs_diff_eq(&self, other: &Self, epsilon: Self) -> bool {
                $crate::Real::abs(&(Clone::clone(self) - other)) <= epsilon
            }
        }

        impl<$($generics)*> approx::RelativeEq for $number {
            fn default_relative_epsilon() -> Self {
                Self::default()
            }

            fn default_max_relative() -> Self {
                $crate::Real::unit()
            }

            fn relative_eq(&self, other: &Self, epsilon: Self, max_relative: Self) -> bool {
                use $crate::Real;
                let gap = (Clone::clone(self) - other).abs();
                let within = |size: &Self| gap <= size.abs() * &max_relative;
                self == other || gap.is_finite() && (gap <= epsilon || within(self) || within(other))
            }
        }
    };
    (@with_f64 [$($generics:tt)*] $number:ty, $Op:ident $op:ident $Assign:ident $assign:ident) => {
        impl<$($generics)*> std::ops::$Assign<f64> for $number {
            #[inline]
            fn $assign(&mut self, other: f64) {
                std::ops::$Assign::$assign(self, &Self::from(other));
            }
        }

        impl<$($generics)*> std::ops::$Op<f64> for $number {
            type Output = Self;

            #[inline]
            fn $op(self, other: f64) -> Self {
                std::ops::$Op::$op(self, &Self::from(other))
            }
        }

        impl<$($generics)*> std::ops::$Op<$number> for f64 {
            type Output = $number;

            #[inline]
            fn $op(self, other: $number) -> $number {
                std::ops::$Op::$op(<$number>::from(self), &other)
            }
        }
    };
    (@operator [$($generics:tt)*] $number:ty, $Op:ident $op:ident $Assign:ident $assign:ident) => {
        impl<$($generics)*> std::ops::$Assign for $number {
            #[inline]
            fn $assign(&mut self, other: Self) {
                std::ops::$Assign::$assign(self, &other);
            }
        }

        impl<$($generics)*> std::ops::$Op<&$number> for $number {
            type Output = Self;

            #[inline]
            fn $op(mut self, other: &Self) -> Self {
                std::ops::$Assign::$assign(&mut self, other);
                self
            }
        }

        impl<$($generics)*> std::ops::$Op for $number {
            type Output = Self;

            #[inline]
            fn $op(self, other: Self) -> Self {
                std::ops::$Op::$op(self, &other)
            }
        }
    };
}

pub(crate) use derive_number_traits;

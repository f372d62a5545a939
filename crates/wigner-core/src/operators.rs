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

        /// num-traits has these names too. An inherent method comes first, so a call is not ambiguous.
        impl<$($generics)*> $number {
            /// The same as [`Real::from_f64`](crate::Real::from_f64).
            #[inline]
            pub fn from_f64(x: f64) -> Self {
                $crate::Real::from_f64(x)
            }

            /// The same as [`Real::to_f64`](crate::Real::to_f64).
            #[inline]
            pub fn to_f64(&self) -> f64 {
                $crate::Real::to_f64(self)
            }

            /// The same as [`Real::abs`](crate::Real::abs).
            #[inline]
            pub fn abs(&self) -> Self {
                $crate::Real::abs(self)
            }
        }

        impl<$($generics)*> std::ops::Neg for &$number {
            type Output = $number;

            #[inline]
            fn neg(self) -> $number {
                -Clone::clone(self)
            }
        }

        derive_number_traits!(@times_complex [$($generics)*] $number: $number, num_complex::Complex<$number>);
        derive_number_traits!(@times_complex [$($generics)*] $number: $number, &num_complex::Complex<$number>);
        derive_number_traits!(@times_complex [$($generics)*] $number: &$number, num_complex::Complex<$number>);
        derive_number_traits!(@times_complex [$($generics)*] $number: &$number, &num_complex::Complex<$number>);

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

        // There is no sum over references. Beside it, `terms.map(|x| x.into()).sum()` could not infer its terms.
        impl<$($generics)*> std::iter::Sum for $number {
            fn sum<I: Iterator<Item = Self>>(terms: I) -> Self {
                terms.fold(Self::default(), |sum, term| sum + term)
            }
        }

        impl<$($generics)*> std::iter::Product for $number {
            fn product<I: Iterator<Item = Self>>(factors: I) -> Self {
                factors.fold(Self::from(1.0), |product, factor| product * factor)
            }
        }

        impl<'a, $($generics)*> std::iter::Product<&'a $number> for $number {
            fn product<I: Iterator<Item = &'a Self>>(factors: I) -> Self {
                factors.cloned().product()
            }
        }

        impl<$($generics)*> num_traits::Signed for $number {
            fn abs(&self) -> Self {
                $crate::Real::abs(self)
            }

            fn abs_sub(&self, other: &Self) -> Self {
                if self <= other { Self::default() } else { self - other }
            }

            fn signum(&self) -> Self {
                Self::from(self.to_f64().signum())
            }

            fn is_positive(&self) -> bool {
                self.to_f64().is_sign_positive()
            }

            fn is_negative(&self) -> bool {
                self.to_f64().is_sign_negative()
            }
        }

        impl<$($generics)*> num_traits::FromPrimitive for $number {
            derive_number_traits!(@from_integers from_i64 i64, from_u64 u64, from_i128 i128, from_u128 u128);

            fn from_f64(x: f64) -> Option<Self> {
                Some(Self::from(x))
            }
        }

        /// An integer is rounded toward zero.
        impl<$($generics)*> num_traits::ToPrimitive for $number {
            derive_number_traits!(@to_integers to_i64 i64, to_u64 u64, to_i128 i128, to_u128 u128);

            fn to_f64(&self) -> Option<f64> {
                Some($crate::Real::to_f64(self))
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
                (self - other).abs() <= epsilon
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
                let gap = (self - other).abs();
                let within = |size: &Self| gap <= size.abs() * &max_relative;
                self == other || $crate::Real::is_finite(&gap) && (gap <= epsilon || within(self) || within(other))
            }
        }
    };
    (@from_integers $($name:ident $Integer:ty),*) => {$(
        fn $name(n: $Integer) -> Option<Self> {
            Some($crate::big_integer::from_big_integer(&n.into(), 0))
        }
    )*};
    (@to_integers $($name:ident $Integer:ty),*) => {$(
        fn $name(&self) -> Option<$Integer> {
            $crate::big_integer::whole_part(self)?.$name()
        }
    )*};
    (@times_complex [$($generics:tt)*] $number:ty: $Left:ty, $Right:ty) => {
        impl<$($generics)*> std::ops::Mul<$Right> for $Left {
            type Output = num_complex::Complex<$number>;

            #[inline]
            fn mul(self, z: $Right) -> Self::Output {
                let factor: &$number = &self;
                num_complex::Complex::new(factor * &z.re, factor * &z.im)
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

        derive_number_traits!(@by_cloning [$($generics)*] $number, $Op $op f64);

        impl<$($generics)*> std::ops::$Op<&$number> for f64 {
            type Output = $number;

            #[inline]
            fn $op(self, other: &$number) -> $number {
                std::ops::$Op::$op(<$number>::from(self), other)
            }
        }
    };
    (@by_cloning [$($generics:tt)*] $number:ty, $Op:ident $op:ident $Other:ty) => {
        impl<$($generics)*> std::ops::$Op<$Other> for &$number {
            type Output = $number;

            #[inline]
            fn $op(self, other: $Other) -> $number {
                std::ops::$Op::$op(Clone::clone(self), other)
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

        derive_number_traits!(@by_cloning [$($generics)*] $number, $Op $op $number);
        derive_number_traits!(@by_cloning [$($generics)*] $number, $Op $op &$number);
    };
}

pub(crate) use derive_number_traits;

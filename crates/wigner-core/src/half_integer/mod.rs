//! Validated quantum numbers, held doubled.

pub(crate) mod checked;

use std::fmt;
use std::ops::{Add, Neg, Sub};

use num_traits::PrimInt;

use crate::Real;

const MAX_TWICE: i32 = 20_000_000;

/// An integer or half-integer of either sign, at most 10^7 in size: an index m or k.
///
/// It parses from `40`, `81/2`, `40.5` or `-3/2`, and prints as `40` or `81/2`. It adds and subtracts, with a
/// [`Spin`] or an integer too. A sum that is past the limit is refused by the function that is given it.
///
/// ```
/// use wigner_core::{HalfInt, Spin};
/// let (j, m) = (Spin::new(1.5)?, HalfInt::new(-0.5)?);
/// assert_eq!((j + m).to_string(), "1");
/// assert_eq!(m + m - j, HalfInt::new(-2.5)?);
/// assert_eq!((m - 1).abs(), 1 - m);
/// assert!(Spin::new(Spin::MAX + j).is_err());
/// # Ok::<(), wigner_core::Error>(())
/// ```
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct HalfInt {
    twice: i32,
}

impl HalfInt {
    /// Twice the number.
    #[inline]
    pub fn twice(self) -> i64 {
        self.twice.into()
    }

    /// Whether the number is whole.
    #[inline]
    pub fn is_integer(self) -> bool {
        self.twice % 2 == 0
    }

    /// The absolute value.
    #[must_use]
    pub fn abs(self) -> Self {
        Self { twice: self.twice.abs() }
    }

    /// The number as a real.
    pub fn to_real<T: Real>(self) -> T {
        T::from_f64(f64::from(self.twice) / 2.0)
    }
}

/// An angular momentum j: an integer or half-integer from 0 to 10^7.
///
/// ```
/// use wigner_core::Spin;
/// let j = Spin::from_twice(81)?;
/// assert_eq!(j, "81/2".parse()?);
/// assert_eq!(j, Spin::new(40.5)?);
/// assert_eq!(j.dimension(), 82);
/// # Ok::<(), wigner_core::Error>(())
/// ```
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Spin(HalfInt);

impl Spin {
    /// The largest spin, 10^7.
    pub const MAX: Self = Self(HalfInt { twice: MAX_TWICE });

    /// 2j.
    #[inline]
    pub fn twice(self) -> i64 {
        self.0.twice()
    }

    /// Whether j is whole.
    #[inline]
    pub fn is_integer(self) -> bool {
        self.0.is_integer()
    }

    /// j itself, so that a formula may take `abs` of any quantum number.
    #[must_use]
    pub fn abs(self) -> Self {
        self
    }

    /// j as a real.
    pub fn to_real<T: Real>(self) -> T {
        self.0.to_real()
    }

    /// 2j + 1: the length of a state, and the side of a matrix.
    #[inline]
    pub fn dimension(self) -> usize {
        self.0.twice as usize + 1
    }

    /// The indices -j, -j + 1, ... j.
    pub fn indices(self) -> impl DoubleEndedIterator<Item = HalfInt> + ExactSizeIterator + Clone {
        let twice = self.0.twice;
        (0..twice + 1).map(move |position| HalfInt { twice: 2 * position - twice })
    }

    /// The spins 0, 1, ... j or 1/2, 3/2, ... j.
    pub fn ladder(self) -> impl DoubleEndedIterator<Item = Spin> + ExactSizeIterator + Clone {
        let twice = self.0.twice;
        (0..twice / 2 + 1).map(move |step| Self(HalfInt { twice: 2 * step + twice % 2 }))
    }
}

impl From<Spin> for HalfInt {
    fn from(j: Spin) -> Self {
        j.0
    }
}

impl Neg for HalfInt {
    type Output = Self;

    fn neg(self) -> Self {
        Self { twice: -self.twice }
    }
}

impl HalfInt {
    /// An integer that is too large to hold stays past the limit.
    fn whole(n: impl PrimInt) -> Self {
        let twice = n.to_i32().and_then(|n| n.checked_mul(2)).filter(|&twice| twice != i32::MIN);
        Self { twice: twice.unwrap_or(i32::MAX) }
    }

    /// A sum that overflows stays past the limit, whatever is added to it later.
    fn plus(self, other: Self) -> Self {
        let sum = self.twice() + other.twice();
        let overflows =
            [self.twice(), other.twice(), sum].iter().any(|twice| twice.abs() >= i64::from(i32::MAX));
        Self { twice: if overflows { i32::MAX } else { sum as i32 } }
    }
}

macro_rules! add_and_subtract {
    ($($left:ty, $right:ty;)*) => {$(
        impl Add<$right> for $left {
            type Output = HalfInt;

            fn add(self, other: $right) -> HalfInt {
                HalfInt::from(self).plus(other.into())
            }
        }

        impl Sub<$right> for $left {
            type Output = HalfInt;

            fn sub(self, other: $right) -> HalfInt {
                HalfInt::from(self).plus(-HalfInt::from(other))
            }
        }
    )*};
}
add_and_subtract!(HalfInt, HalfInt; HalfInt, Spin; Spin, HalfInt; Spin, Spin;);

macro_rules! with_integers {
    ($($number:ty),*) => {$(
        // One generic form, so that the type of `m + 1` is known before that of the 1.
        impl<N: PrimInt> Add<N> for $number {
            type Output = HalfInt;

            fn add(self, n: N) -> HalfInt {
                self + HalfInt::whole(n)
            }
        }

        impl<N: PrimInt> Sub<N> for $number {
            type Output = HalfInt;

            fn sub(self, n: N) -> HalfInt {
                self - HalfInt::whole(n)
            }
        }

        impl Add<$number> for i32 {
            type Output = HalfInt;

            fn add(self, other: $number) -> HalfInt {
                HalfInt::whole(self) + other
            }
        }

        impl Sub<$number> for i32 {
            type Output = HalfInt;

            fn sub(self, other: $number) -> HalfInt {
                HalfInt::whole(self) - other
            }
        }
    )*};
}
with_integers!(HalfInt, Spin);

struct AsFraction(i64);

impl fmt::Display for AsFraction {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0 {
            twice if twice % 2 == 0 => (twice / 2).fmt(f),
            twice => f.pad(&format!("{twice}/2")),
        }
    }
}

macro_rules! print_as_fraction {
    ($($format:ident for $number:ty),*) => {$(
        impl fmt::$format for $number {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                fmt::Display::fmt(&AsFraction(self.twice()), f)
            }
        }
    )*};
}
print_as_fraction!(Display for HalfInt, Debug for HalfInt, Display for Spin, Debug for Spin);

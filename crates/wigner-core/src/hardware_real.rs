//! f32 and f64 as reals.

use crate::double_double::DoubleDouble;
use crate::hardware_math::HardwareMath;
use crate::real::{Real, exponent_of, scale};

macro_rules! from_std {
    ($float:ident: $($name:ident($($argument:ident: $Type:ty),*))*) => {$(
        #[inline]
        fn $name(&self, $($argument: $Type),*) -> Self {
            $float::$name(*self, $($argument),*)
        }
    )*};
}

macro_rules! hardware_real {
    ($float:ident, $wide:ty) => {
        impl Real for $float {
            type Wide = $wide;
            const PRECISION: u32 = $float::MANTISSA_DIGITS;
            const MIN_EXPONENT: i32 = $float::MIN_EXP - 1;
            const IS_BUILT_IN: bool = true;

            #[inline]
            fn from_f64(x: f64) -> Self {
                x as $float
            }
            #[inline]
            fn to_f64(&self) -> f64 {
                f64::from(*self)
            }
            #[inline]
            fn widen(&self) -> $wide {
                <$wide>::from(*self)
            }
            #[inline]
            fn narrow(wide: &$wide) -> Self {
                wide.to_f64() as $float
            }
            fn pi() -> Self {
                std::$float::consts::PI
            }
            #[inline]
            fn sqrt(&self) -> Self {
                $float::sqrt(*self)
            }
            #[inline]
            fn sin_cos(&self) -> (Self, Self) {
                self.sine_and_cosine()
            }
            fn exponent(&self) -> Option<i64> {
                exponent_of(self.to_f64())
            }
            fn times_power_of_two(&self, exponent: i64) -> Self {
                scale(self.to_f64(), exponent) as $float
            }
            #[inline]
            fn is_finite(&self) -> bool {
                $float::is_finite(*self)
            }
            #[inline]
            fn abs(&self) -> Self {
                $float::abs(*self)
            }
            #[inline]
            fn times_plus(&self, factor: &Self, addend: &Self) -> Self {
                self.fused(*factor, *addend)
            }
            #[inline]
            fn from_integer(n: i64) -> Self {
                n as $float
            }

            from_std!($float: tan() asin() acos() atan() exp() ln() sinh() cosh() tanh());
            from_std!($float: atan2(x: Self) hypot(other: Self) max(other: Self) min(other: Self));
            from_std!($float: powi(power: i32) powf(power: Self));
        }
    };
}

hardware_real!(f32, f64);
hardware_real!(f64, DoubleDouble);

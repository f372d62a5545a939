//! f32 and f64 as reals.

use crate::double_double::DoubleDouble;
use crate::hardware_math::HardwareMath;
use crate::real::{Real, exponent_of, scale};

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
        }
    };
}

hardware_real!(f32, f64);
hardware_real!(f64, DoubleDouble);

//! The functions of f32 and f64 that our accuracy rests on.
//!
//! They come from the system, except with MinGW. Its multiply-add rounds twice, and its sine reduces the angle
//! with too few digits of pi. There the crate libm stands in.

/// Use these in place of `mul_add` and `sin_cos`.
pub trait HardwareMath: Sized {
    /// `self * factor + addend`, rounded once.
    fn fused(self, factor: Self, addend: Self) -> Self;

    /// Both to the last place, at any angle.
    fn sine_and_cosine(self) -> (Self, Self);
}

macro_rules! implement {
    ($float:ty, $fused:path, $sine_and_cosine:path) => {
        impl HardwareMath for $float {
            #[inline(always)]
            fn fused(self, factor: Self, addend: Self) -> Self {
                $fused(self, factor, addend)
            }

            #[inline(always)]
            fn sine_and_cosine(self) -> (Self, Self) {
                $sine_and_cosine(self)
            }
        }
    };
}

#[cfg(not(all(windows, target_env = "gnu")))]
implement!(f32, f32::mul_add, f32::sin_cos);
#[cfg(not(all(windows, target_env = "gnu")))]
implement!(f64, f64::mul_add, f64::sin_cos);
#[cfg(all(windows, target_env = "gnu"))]
implement!(f32, libm::fmaf, libm::sincosf);
#[cfg(all(windows, target_env = "gnu"))]
implement!(f64, libm::fma, libm::sincos);

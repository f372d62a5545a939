//! A vector of `f64`, and its one-lane baseline.

use std::ops::{Add, Div, Mul, Neg, Sub};

use crate::hardware_math::HardwareMath;

/// Added to a small whole number, this leaves its biased exponent in the low bits.
pub(super) const EXPONENT_CARRIER: f64 = ((1_u64 << 52) + 1023) as f64;

/// Proof that the processor has an instruction set.
pub trait Token: Copy + Send + Sync + 'static {
    /// Runs `kernel`, which must be inlined, with the instructions enabled.
    fn run<R>(self, kernel: impl FnOnce() -> R) -> R;
}

/// [`Token::run`] with the closure forced inline. Without that, it would compile without the instructions, and be slow.
#[doc(hidden)]
#[macro_export]
macro_rules! with_simd {
    ($token:expr, || $body:expr) => {
        $token.run(
            #[inline(always)]
            || $body,
        )
    };
    ($token:expr, move || $body:expr) => {
        $token.run(
            #[inline(always)]
            move || $body,
        )
    };
}

/// A vector of `f64`. Kernels also use it for what is exact in every type: indices, signs and
/// binary exponents.
pub trait F64s:
    Copy
    + Send
    + Sync
    + 'static
    + Neg<Output = Self>
    + Add<Output = Self>
    + Sub<Output = Self>
    + Mul<Output = Self>
    + Div<Output = Self>
    + Add<f64, Output = Self>
    + Sub<f64, Output = Self>
    + Mul<f64, Output = Self>
{
    type Token: Token;
    type Mask: Copy;
    const LANES: usize;

    fn token(self) -> Self::Token;
    fn splat(token: Self::Token, x: f64) -> Self;
    /// The first `LANES` elements of `source`.
    fn read(token: Self::Token, source: &[f64]) -> Self;
    fn write(self, target: &mut [f64]);
    fn lane(&self, lane: usize) -> f64;
    fn set_lane(&mut self, lane: usize, x: f64);

    /// `self * factor + addend`, rounded once.
    fn fma(self, factor: Self, addend: Self) -> Self;
    fn sqrt(self) -> Self;
    fn abs(self) -> Self;
    fn min(self, other: Self) -> Self;
    fn max(self, other: Self) -> Self;
    fn floor(self) -> Self;
    fn round(self) -> Self;
    /// `floor(log2 |self|)`, and -1023 for zero and the subnormals.
    fn binary_exponent(self) -> Self;
    /// 2^self, for whole numbers from -1022 to 1023.
    fn power_of_two(self) -> Self;

    fn less(self, other: Self) -> Self::Mask;
    fn any(mask: Self::Mask) -> bool;
    fn choose(mask: Self::Mask, if_set: Self, otherwise: Self) -> Self;

    fn reverse(self) -> Self;
    /// a1 a0 a3 a2 ...
    fn swap_pairs(self) -> Self;
    /// a0 b0 a1 b1 ..., in two vectors.
    fn interleave(self, other: Self) -> (Self, Self);
    /// Undoes [`F64s::interleave`].
    fn deinterleave(self, other: Self) -> (Self, Self);

    /// A stage of a transposition, which takes rows i and i + LANES/2 to rows 2i and 2i + 1.
    #[inline(always)]
    fn transposition_stage(self, other: Self, _stage: u32) -> (Self, Self) {
        self.interleave(other)
    }

    #[inline(always)]
    fn constant(self, x: f64) -> Self {
        Self::splat(self.token(), x)
    }

    /// first, first + 1, ...
    #[inline(always)]
    fn counting(token: Self::Token, first: usize) -> Self {
        const OFFSETS: [f64; 32] = {
            let mut offsets = [0.0; 32];
            let mut lane = 0;
            while lane < offsets.len() {
                offsets[lane] = lane as f64;
                lane += 1;
            }
            offsets
        };
        Self::read(token, &OFFSETS) + first as i64 as f64
    }

    /// The lanes whose number has `bit` set.
    #[inline(always)]
    fn lanes_with_bit(token: Self::Token, bit: u32) -> Self::Mask {
        let shifted = (Self::counting(token, 0) * (1.0 / f64::from(1 << bit))).floor();
        shifted.alternating_sign().less(shifted.constant(0.0))
    }

    /// (-1)^first, (-1)^(first + 1), ...
    #[inline(always)]
    fn alternating(token: Self::Token, first: usize) -> Self {
        Self::read(token, &[[1.0, -1.0]; 17].as_flattened()[first % 2..])
    }

    /// (-1)^self, for whole numbers.
    #[inline(always)]
    fn alternating_sign(self) -> Self {
        (self * 0.5).floor() * 4.0 - self * 2.0 + 1.0
    }
}

impl Token for () {
    #[inline(never)]
    fn run<R>(self, kernel: impl FnOnce() -> R) -> R {
        kernel()
    }
}

impl F64s for f64 {
    type Token = ();
    type Mask = bool;
    const LANES: usize = 1;

    #[inline(always)]
    fn token(self) {}
    #[inline(always)]
    fn splat((): (), x: f64) -> f64 {
        x
    }
    #[inline(always)]
    fn read((): (), source: &[f64]) -> f64 {
        source[0]
    }
    #[inline(always)]
    fn write(self, target: &mut [f64]) {
        target[0] = self;
    }
    #[inline(always)]
    fn lane(&self, _: usize) -> f64 {
        *self
    }
    #[inline(always)]
    fn set_lane(&mut self, _: usize, x: f64) {
        *self = x;
    }
    #[inline(always)]
    fn fma(self, factor: f64, addend: f64) -> f64 {
        self.fused(factor, addend)
    }
    #[inline(always)]
    fn sqrt(self) -> f64 {
        f64::sqrt(self)
    }
    #[inline(always)]
    fn abs(self) -> f64 {
        f64::abs(self)
    }
    #[inline(always)]
    fn min(self, other: f64) -> f64 {
        f64::min(self, other)
    }
    #[inline(always)]
    fn max(self, other: f64) -> f64 {
        f64::max(self, other)
    }
    #[inline(always)]
    fn floor(self) -> f64 {
        f64::floor(self)
    }
    #[inline(always)]
    fn round(self) -> f64 {
        self.round_ties_even()
    }
    #[inline(always)]
    fn binary_exponent(self) -> f64 {
        f64::from(((self.to_bits() >> 52) & 0x7ff) as i32 - 1023)
    }
    #[inline(always)]
    fn power_of_two(self) -> f64 {
        f64::from_bits((self + EXPONENT_CARRIER).to_bits() << 52)
    }
    #[inline(always)]
    fn less(self, other: f64) -> bool {
        self < other
    }
    #[inline(always)]
    fn any(mask: bool) -> bool {
        mask
    }
    #[inline(always)]
    fn choose(mask: bool, if_set: f64, otherwise: f64) -> f64 {
        if mask { if_set } else { otherwise }
    }
    #[inline(always)]
    fn reverse(self) -> f64 {
        self
    }
    #[inline(always)]
    fn swap_pairs(self) -> f64 {
        self
    }
    #[inline(always)]
    fn interleave(self, other: f64) -> (f64, f64) {
        (self, other)
    }
    #[inline(always)]
    fn deinterleave(self, other: f64) -> (f64, f64) {
        (self, other)
    }
}

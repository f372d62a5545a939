//! Choosing the instruction set and the backend at run time.

use std::fmt;

use fearless_simd::Level;

#[allow(unused_imports, reason = "some targets have only the baseline")]
use super::register::{Enabled, Register};
use super::words::Words;
use crate::{Error, Result};

/// A set of vector instructions that the kernels are compiled for.
///
/// The best one is chosen at run time. Naming another is for tests and benchmarks.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum InstructionSet {
    /// One number at a time, on any processor.
    Baseline,
    /// 64-bit Arm.
    Neon,
    /// x86-64 with AVX2 and FMA.
    Avx2,
    /// x86-64 with AVX-512, from Ice Lake and Zen 4 on.
    Avx512,
}

impl InstructionSet {
    const BEST_FIRST: [Self; 4] = [Self::Avx512, Self::Avx2, Self::Neon, Self::Baseline];

    /// Those that this processor has, best first.
    pub fn available() -> impl Iterator<Item = Self> {
        Self::BEST_FIRST.into_iter().filter(|set| set.token().is_some())
    }

    fn token(self) -> Option<Tokens> {
        match self {
            Self::Baseline => Some(Tokens::Baseline(())),
            #[cfg(target_arch = "aarch64")]
            Self::Neon => Level::new().as_neon().map(|simd| Tokens::Neon(Enabled(simd))),
            #[cfg(target_arch = "x86_64")]
            Self::Avx2 => Level::new().as_avx2().map(|simd| Tokens::Avx2(Enabled(simd))),
            #[cfg(target_arch = "x86_64")]
            Self::Avx512 => Level::new().as_avx512().map(|simd| Tokens::Avx512(Enabled(simd))),
            _ => None,
        }
    }
}

impl fmt::Display for InstructionSet {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Baseline => "baseline",
            Self::Neon => "NEON",
            Self::Avx2 => "AVX2",
            Self::Avx512 => "AVX-512",
        })
    }
}

/// The token of one instruction set that this processor has.
#[derive(Clone, Copy)]
pub enum Tokens {
    Baseline(()),
    #[cfg(target_arch = "aarch64")]
    Neon(Enabled<fearless_simd::Neon>),
    #[cfg(target_arch = "x86_64")]
    Avx2(Enabled<fearless_simd::Avx2>),
    #[cfg(target_arch = "x86_64")]
    Avx512(Enabled<fearless_simd::Avx512>),
}

impl Tokens {
    /// The token of `wanted`, or of the best set.
    pub fn choose(wanted: Option<InstructionSet>) -> Result<Self> {
        let Some(set) = wanted else {
            let best = InstructionSet::BEST_FIRST.into_iter().find_map(InstructionSet::token);
            return Ok(best.unwrap_or(Self::Baseline(())));
        };
        let reason = || format!("{set} was asked for, but this processor does not have it");
        set.token().ok_or_else(|| Error::InvalidRequest { reason: reason() })
    }
}

/// The words that go with a token.
pub trait Native {
    type Words: Words<Token = Self>;
}

impl Native for () {
    type Words = f64;
}

impl<S: fearless_simd::Simd> Native for Enabled<S> {
    type Words = Register<S>;
}

/// Builds `Box<$Engine<$T>>` as `$Kernel::<B>::new(token, size)`, on the backend B that suits
/// `$T`, the instruction set and the rounding. `$Engine` is an alias of a trait object.
///
/// The constructors for the built-in types are plain functions, so their kernels are compiled
/// once, in the crate that holds them. Downcasting a function pointer finds the one for `$T`.
#[doc(hidden)]
#[macro_export]
macro_rules! engine {
    ($Kernel:ident as $Engine:ident<$T:ty>, $tokens:expr, $rounded:expr, $size:expr) => {{
        use $crate::internal::{Double, Generic, Mixed, Native, Plain, Rounded, Tokens};
        type Constructor<T> = fn(Tokens, usize) -> $crate::Result<Box<$Engine<T>>>;
        let ordinary: [&dyn ::std::any::Any; 3] = [
            $crate::engine!(@constructor $Kernel, $Engine, Plain, f32),
            $crate::engine!(@constructor $Kernel, $Engine, Mixed, f64),
            $crate::engine!(@constructor $Kernel, $Engine, Double, $crate::DoubleDouble),
        ];
        let rounded: [&dyn ::std::any::Any; 2] = [
            $crate::engine!(@constructor $Kernel, $Engine, Rounded, f32),
            $crate::engine!(@constructor $Kernel, $Engine, Rounded, f64),
        ];
        let candidates = if $rounded { &rounded[..] } else { &ordinary[..] };
        match candidates.iter().find_map(|any| any.downcast_ref::<Constructor<$T>>()) {
            Some(construct) => construct($tokens, $size),
            None if $rounded => Err($crate::internal::no_rounded_mode::<$T>()),
            None => $Kernel::<Generic<$T>>::new((), $size).map(|kernel| Box::new(kernel) as _),
        }
    }};
    (@constructor $Kernel:ident, $Engine:ident, $Backend:ident, $Real:ty) => {{
        #[inline(never)]
        fn construct(tokens: Tokens, size: usize) -> $crate::Result<Box<$Engine<$Real>>> {
            fn on<K>(token: K, size: usize) -> $crate::Result<Box<$Engine<$Real>>>
            where
                K: Native,
            {
                Ok(Box::new($Kernel::<$Backend<K::Words, $Real>>::new(token, size)?))
            }
            match tokens {
                Tokens::Baseline(token) => on(token, size),
                #[cfg(target_arch = "aarch64")]
                Tokens::Neon(token) => on(token, size),
                #[cfg(target_arch = "x86_64")]
                Tokens::Avx2(token) => on(token, size),
                #[cfg(target_arch = "x86_64")]
                Tokens::Avx512(token) => on(token, size),
            }
        }
        &(construct as Constructor<$Real>)
    }};
}

/// The error for rounded mode on a type other than f32 and f64.
pub fn no_rounded_mode<T>() -> Error {
    let name = crate::real::type_label::<T>();
    Error::InvalidRequest { reason: format!("rounded mode is for f32 and f64, not for {name}") }
}

//! Choosing the instruction set and the backend at run time.

use std::fmt;

use fearless_simd::Level;

#[allow(unused_imports, reason = "some targets have only the baseline")]
use super::register::Enabled;
use crate::lazy::Lazy;
use crate::{Error, Result, invalid};

/// A set of vector instructions that the kernels are compiled for.
///
/// The best one is chosen at run time. The environment variable `WIGNER_MAX_INSTRUCTION_SET`, which
/// is read once, caps that choice: it may be `baseline`, `neon`, `avx2` or `avx512`.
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

    /// Those that this processor has and the environment allows, best first.
    pub fn available() -> impl Iterator<Item = Self> {
        let allowed = ALLOWED.as_deref().unwrap_or(&[Self::Baseline]);
        allowed.iter().copied().filter(|set| set.token().is_some())
    }

    #[inline]
    fn token(self) -> Option<Tokens> {
        match self {
            Self::Baseline => Some(Tokens::Baseline(())),
            #[cfg(target_arch = "aarch64")]
            Self::Neon => Level::new().as_neon().map(|simd| Tokens::Neon(Enabled(simd))),
            #[cfg(target_arch = "x86_64")]
            Self::Avx2 => x86_level().as_avx2().map(|simd| Tokens::Avx2(Enabled(simd))),
            #[cfg(target_arch = "x86_64")]
            Self::Avx512 => x86_level().as_avx512().map(|simd| Tokens::Avx512(Enabled(simd))),
            _ => None,
        }
    }
}

/// fearless_simd holds a lock while it asks the processor, which is slow in a virtual machine, and a fork
/// would leave that lock held. The standard library asks without one, and keeps the answer for both.
#[cfg(target_arch = "x86_64")]
fn x86_level() -> Level {
    std::hint::black_box(is_x86_feature_detected!("avx2"));
    Level::new()
}

const CAP_VARIABLE: &str = "WIGNER_MAX_INSTRUCTION_SET";

static ALLOWED: Lazy<Result<&[InstructionSet]>> =
    Lazy::new(|| allowed_by(&std::env::var_os(CAP_VARIABLE).unwrap_or_default().to_string_lossy()));

static BEST: Lazy<Tokens> =
    Lazy::new(|| InstructionSet::available().find_map(InstructionSet::token).unwrap_or(Tokens::Baseline(())));

/// The sets up to the one that `cap` names, best first. An empty cap allows all.
fn allowed_by(cap: &str) -> Result<&'static [InstructionSet]> {
    let best = match cap.trim().to_ascii_lowercase().as_str() {
        "" | "avx512" | "avx-512" => InstructionSet::Avx512,
        "avx2" => InstructionSet::Avx2,
        "neon" => InstructionSet::Neon,
        "baseline" => InstructionSet::Baseline,
        _ => {
            return Err(invalid!(
                "{CAP_VARIABLE} = {cap:?} is not allowed: it must be baseline, neon, avx2 or avx512"
            ));
        }
    };
    let all = &InstructionSet::BEST_FIRST;
    Ok(&all[all.iter().take_while(|&&set| set != best).count()..])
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
    #[inline]
    pub fn best() -> Self {
        *BEST
    }

    /// The token of `wanted`, or of the best set.
    #[inline]
    pub fn choose(wanted: Option<InstructionSet>) -> Result<Self> {
        let allowed = ALLOWED.as_ref().map_err(Error::clone)?;
        let Some(set) = wanted else { return Ok(Self::best()) };
        let reason = match set.token() {
            Some(token) if allowed.contains(&set) => return Ok(token),
            Some(_) => format!("{set} was asked for, but {CAP_VARIABLE} caps the choice at {}", allowed[0]),
            None => format!("{set} was asked for, but this processor does not have it"),
        };
        Err(Error::InvalidRequest { reason })
    }
}

/// Evaluates `$body` with `$token` as whichever token `$tokens` holds.
#[doc(hidden)]
#[macro_export]
macro_rules! with_token {
    ($tokens:expr, |$token:ident| $body:expr) => {
        $crate::with_token!($tokens, |$token| $body, baseline | $token | $body)
    };
    ($tokens:expr, |$token:ident| $body:expr, baseline |$unit:pat_param| $plain:expr) => {
        match $tokens {
            $crate::internal::Tokens::Baseline($unit) => $plain,
            #[cfg(target_arch = "aarch64")]
            $crate::internal::Tokens::Neon($token) => $body,
            #[cfg(target_arch = "x86_64")]
            $crate::internal::Tokens::Avx2($token) => $body,
            #[cfg(target_arch = "x86_64")]
            $crate::internal::Tokens::Avx512($token) => $body,
        }
    };
}

/// Builds `Box<$Engine<$T>>` as `$Kernel::<B>::new(token, size)`, on the backend B that suits
/// `$T`, the instruction set and the rounding, if the kernel has a rounded mode. `$Engine` is an
/// alias of a trait object.
///
/// The constructors for the built-in types are plain functions. If the crate that holds them has the feature named
/// beside one, it compiles that kernel, once. Otherwise each crate that calls it does. The kernels with a rounded mode
/// are those of d and D.
#[doc(hidden)]
#[macro_export]
macro_rules! engine {
    ($Kernel:ident as $Engine:ident<$T:ty>, $tokens:expr, $size:expr) => {
        $crate::engine!(@unrounded $Kernel, $Engine, $T, $tokens, $size, "precompiled")
    };
    ($Kernel:ident as $Engine:ident<$T:ty>, $tokens:expr, $rounded:expr, $size:expr) => {
        if !$rounded {
            $crate::engine!(@unrounded $Kernel, $Engine, $T, $tokens, $size, "precompiled-d")
        } else if const { $crate::internal::is_built_in::<$T, f32>() } {
            $crate::engine!(@constructor $Kernel, $Engine, $T, Rounded, f32, "precompiled")($tokens, $size)
        } else if const { $crate::internal::is_built_in::<$T, f64>() } {
            $crate::engine!(@constructor $Kernel, $Engine, $T, Rounded, f64, "precompiled-d")($tokens, $size)
        } else {
            Err($crate::internal::no_rounded_mode::<$T>())
        }
    };
    // The conditions are constants, so that a call in one type compiles no other type's kernel.
    (@unrounded $Kernel:ident, $Engine:ident, $T:ty, $tokens:expr, $size:expr, $feature:tt) => {
        if const { $crate::internal::is_built_in::<$T, f32>() } {
            $crate::engine!(@constructor $Kernel, $Engine, $T, Plain, f32, "precompiled")($tokens, $size)
        } else if const { $crate::internal::is_built_in::<$T, f64>() } {
            $crate::engine!(@constructor $Kernel, $Engine, $T, Mixed, f64, $feature)($tokens, $size)
        } else if const { $crate::internal::is_built_in::<$T, $crate::DoubleDouble>() } {
            $crate::engine!(@constructor $Kernel, $Engine, $T, Double, $crate::DoubleDouble, $feature)($tokens, $size)
        } else {
            $Kernel::<$crate::internal::Generic<$T>>::new((), $size).map(|kernel| Box::new(kernel) as _)
        }
    };
    (@constructor $Kernel:ident, $Engine:ident, $T:ty, $Backend:ident, $Real:ty, $feature:tt) => {{
        use $crate::internal::{$Backend, Constructor, Native, Tokens};
        #[cfg_attr(feature = $feature, inline(never))]
        #[cfg_attr(not(feature = $feature), inline)]
        fn construct(tokens: Tokens, size: usize) -> $crate::Result<Box<$Engine<$Real>>> {
            fn on<K: Native>(token: K, size: usize) -> $crate::Result<Box<$Engine<$Real>>> {
                Ok(Box::new($Kernel::<$Backend<K::F64s, $Real>>::new(token, size)?))
            }
            $crate::with_token!(tokens, |token| on(token, size))
        }
        let any: &dyn ::std::any::Any = &(construct as Constructor<$Engine<$Real>>);
        *any.downcast_ref::<Constructor<$Engine<$T>>>().expect("the condition has shown the two types to be one")
    }};
}

pub type Constructor<Engine> = fn(Tokens, usize) -> Result<Box<Engine>>;

/// The error for rounded mode on a type other than f32 and f64.
pub fn no_rounded_mode<T>() -> Error {
    let name = crate::real::type_label::<T>();
    invalid!("rounded mode is for f32 and f64, not for {name}")
}

#[cfg(test)]
mod tests {
    use super::InstructionSet::{Avx2, Baseline, Neon};
    use super::*;

    #[test]
    fn a_cap_allows_its_own_set_and_the_plainer_ones() {
        assert_eq!(allowed_by("").unwrap(), InstructionSet::BEST_FIRST);
        assert_eq!(allowed_by("AVX2").unwrap(), [Avx2, Neon, Baseline]);
        assert_eq!(allowed_by("baseline").unwrap(), [Baseline]);
        assert!(allowed_by("sse").unwrap_err().to_string().contains("\"sse\" is not allowed"));
    }
}

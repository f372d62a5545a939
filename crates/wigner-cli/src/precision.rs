//! From `--precision` to a number type.

use std::process::ExitCode;
use std::str::FromStr;

use anyhow::Result;
#[cfg(feature = "rug")]
use wigner_big_d::Mp;
use wigner_big_d::{DoubleDouble, Real};

const MAX_BITS: u32 = 4096;

pub const HOW_TO_GET_RUG: &str =
    "this build has no MPFR: install m4, then build wigner-cli with `--features rug`";

#[derive(Clone, Copy)]
pub enum Precision {
    F32,
    F64,
    DoubleDouble,
    Bits(u32),
}

impl FromStr for Precision {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        match (text, text.parse()) {
            ("f32", _) => Ok(Self::F32),
            ("f64", _) => Ok(Self::F64),
            ("dd", _) => Ok(Self::DoubleDouble),
            (_, Ok(bits @ 1..=MAX_BITS)) => Ok(Self::Bits(bits)),
            _ => Err(format!("it must be f32, f64, dd, or a number of bits from 1 to {MAX_BITS}")),
        }
    }
}

/// A command that works in any number type.
pub trait PrecisionJob {
    /// `Reference` is what a cross-check holds `T` against: a wider type, if this build has one.
    fn run<T: Real, Reference: Real>(&self) -> Result<ExitCode>;
}

#[cfg(feature = "rug")]
pub fn at_precision(precision: Precision, job: &impl PrecisionJob) -> Result<ExitCode> {
    match precision {
        Precision::F32 => job.run::<f32, DoubleDouble>(),
        Precision::F64 => job.run::<f64, DoubleDouble>(),
        Precision::DoubleDouble => job.run::<DoubleDouble, Mp<256>>(),
        Precision::Bits(..=128) => job.run::<Mp<128>, Mp<256>>(),
        Precision::Bits(..=256) => job.run::<Mp<256>, Mp<512>>(),
        Precision::Bits(..=512) => job.run::<Mp<512>, Mp<1024>>(),
        Precision::Bits(..=1024) => job.run::<Mp<1024>, Mp<2048>>(),
        Precision::Bits(..=2048) => job.run::<Mp<2048>, Mp<MAX_BITS>>(),
        Precision::Bits(_) => job.run::<Mp<MAX_BITS>, Mp<8192>>(),
    }
}

#[cfg(not(feature = "rug"))]
pub fn at_precision(precision: Precision, job: &impl PrecisionJob) -> Result<ExitCode> {
    match precision {
        Precision::F32 => job.run::<f32, DoubleDouble>(),
        Precision::F64 => job.run::<f64, DoubleDouble>(),
        Precision::DoubleDouble => job.run::<DoubleDouble, DoubleDouble>(),
        Precision::Bits(bits) => anyhow::bail!("--precision {bits} needs MPFR, and {HOW_TO_GET_RUG}"),
    }
}

//! The one error type.

use std::fmt;

use crate::{HalfInt, Spin};

/// `Result` with [`Error`] as its default error.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Why a request was refused. Each message names the offending value and the rule it breaks.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Error {
    /// A quantum number is not a multiple of 1/2.
    NotHalfInteger {
        /// The number as given.
        value: String,
    },
    /// A quantum number is too large to hold.
    QuantumNumberTooLarge {
        /// The number as given.
        value: String,
    },
    /// A spin is below zero.
    NegativeSpin {
        /// The spin as given.
        j: HalfInt,
    },
    /// An index lies outside -j ... j.
    IndexOutOfRange {
        /// Which index.
        name: &'static str,
        /// Its value.
        value: HalfInt,
        /// The spin it belongs to.
        j: Spin,
    },
    /// Integer and half-integer quantum numbers are mixed.
    MixedParity {
        /// Which quantum number.
        name: &'static str,
        /// Its value.
        value: HalfInt,
        /// The spin it belongs to.
        j: Spin,
    },
    /// An input is NaN or infinite.
    NotFinite {
        /// Which input.
        name: &'static str,
        /// Its value.
        value: f64,
    },
    /// Text does not spell what was expected.
    Unreadable {
        /// The text as given.
        text: String,
        /// What it should have been.
        expected: &'static str,
    },
    /// A slice has the wrong number of elements.
    WrongLength {
        /// Which slice.
        name: &'static str,
        /// Its length.
        found: usize,
        /// The length it needs.
        expected: usize,
    },
    /// A size is past what a method supports.
    PastLimit {
        /// Which size.
        name: &'static str,
        /// Its value.
        value: String,
        /// The largest value allowed.
        limit: usize,
        /// What has this limit.
        what: &'static str,
    },
    /// A call that allocates its result would need more than 16 GiB.
    ResultTooLarge {
        /// The size of the result.
        bytes: u128,
    },
    /// The system refused an allocation.
    OutOfMemory {
        /// The size of the request.
        bytes: u128,
    },
    /// The terms of the chosen method leave the range of the number type.
    Unrepresentable {
        /// The name of the method.
        method: &'static str,
        /// The name of the number type.
        precision: &'static str,
        /// The spin.
        j: Spin,
    },
    /// A quaternion, axis or matrix does not describe a rotation.
    NotARotation {
        /// The value, and what is wrong with it.
        reason: String,
    },
    /// The arguments do not go together.
    InvalidRequest {
        /// The values, and the rule that they break.
        reason: String,
    },
    /// The caller raised the interrupt flag. The output is partly written.
    Interrupted,
}

impl std::error::Error for Error {}

// By hand: a derive would make cargo build the kernels again for each front end, since those use
// other features of the same macro crates.
impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::NotHalfInteger { value } => write!(
                f,
                "{value} is not a quantum number: it must be an integer or a half-integer, such as 40, -3/2 or 40.5"
            ),
            Self::QuantumNumberTooLarge { value } => {
                write!(f, "{value} is past the limit of {} for quantum numbers", Spin::MAX)
            }
            Self::NegativeSpin { j } => write!(f, "j = {j} is negative: a spin must be 0 or more"),
            Self::IndexOutOfRange { name, value, j } => {
                write!(f, "{name} = {value} is out of range: |{name}| must not exceed j = {j}")
            }
            Self::MixedParity { name, value, j } => write!(
                f,
                "{name} = {value} does not go with j = {j}: both must be integers, or both half-integers"
            ),
            Self::NotFinite { name, value } => {
                write!(f, "{name} = {value} is not allowed: it must be a finite number")
            }
            Self::Unreadable { text, expected } => write!(f, "cannot read {text:?}: expected {expected}"),
            Self::WrongLength { name, found, expected } => {
                write!(f, "{name} has {found} elements, but must have {expected}")
            }
            Self::PastLimit { name, value, limit, what } => {
                write!(f, "{name} = {value} is past the limit of {limit} for {what}")
            }
            Self::ResultTooLarge { bytes } => {
                let size = *bytes as f64 / f64::from(1 << 30);
                write!(
                    f,
                    "the result would take {size:.1} GiB, past the limit of 16 GiB for a call that allocates it"
                )
            }
            Self::OutOfMemory { bytes } => write!(f, "out of memory: the system refused {bytes} bytes"),
            Self::Unrepresentable { method, precision, j } => write!(
                f,
                "the {method} method cannot represent its terms in {precision} at j = {j}: use the default method, or a type with more range"
            ),
            Self::NotARotation { reason } => write!(f, "not a rotation: {reason}"),
            Self::InvalidRequest { reason } => f.write_str(reason),
            Self::Interrupted => f.write_str("interrupted"),
        }
    }
}

/// An [`Error::InvalidRequest`] with a formatted reason.
#[doc(hidden)]
#[macro_export]
macro_rules! invalid {
    ($($reason:tt)*) => {
        $crate::Error::InvalidRequest { reason: format!($($reason)*) }
    };
}

/// Returns such an error unless the condition holds.
#[doc(hidden)]
#[macro_export]
macro_rules! ensure {
    ($condition:expr, $($reason:tt)*) => {
        let holds: bool = $condition;
        if !holds {
            return Err($crate::invalid!($($reason)*));
        }
    };
}

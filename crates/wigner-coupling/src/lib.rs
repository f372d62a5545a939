//! Coefficients that couple angular momenta: 3j, Clebsch-Gordan, Gaunt, 6j and 9j.
//!
//! Up to j = 10,000 every value is within one unit in the last place of f32 or f64, and a zero is exactly zero.
//! Up to j = 10^6 the error is below 2e-14 of the neighbouring values. A broken
//! selection rule gives zero. Arguments are grouped as they are printed.
//!
//! ```
//! use wigner_coupling::{Symbol, three_j};
//! assert_eq!(three_j::<f64>([3, 3, 2], [2, -2, 0])?, 0.0);
//! assert_eq!(Symbol::six_j([1, 1, 1], [1, 1, 1])?.exact()?.to_string(), "1/6");
//! # Ok::<(), wigner_coupling::Error>(())
//! ```
//!
//! A symbol is tried in these ways, and the first whose bound on its error is small enough gives the value:
//!
//! 1. `low_spin.rs`: for 3j and Clebsch-Gordan up to j = 10, Racah's sum in binomials, which is exact in f64;
//! 2. `racah.rs`: Racah's alternating sum, in double-double, if it is short;
//! 3. `schulten_gordon/`: the three-term recurrence of `recurrence.rs`, from the end on the symbol's side;
//! 4. `exact.rs`: Racah's sum in integers. Types wider than f64 always take this way.

mod array;
mod estimate;
mod exact;
mod factored;
mod factorials;
mod harmonics;
mod j_range;
#[allow(missing_docs, reason = "internal")]
mod listed;
mod low_spin;
mod nine_j;
mod racah;
mod range_values;
mod recurrence;
mod rows;
mod schulten_gordon;
mod symbol;
pub mod zero_outside;

pub use wigner_core::{DoubleDouble, Error, HalfInt, Real, Result, Spin, ToHalfInt};

pub use crate::array::{clebsch_gordan_array, clebsch_gordan_array_into};
pub use crate::exact::Exact;
pub use crate::harmonics::{gaunt, real_clebsch_gordan_array, real_gaunt};
pub use crate::rows::{Row, six_j_range, three_j_range};
pub use crate::symbol::Symbol;

/// What the front ends share with this crate. Not part of the API: any release may change it.
#[doc(hidden)]
pub mod internal {
    pub use crate::array::clebsch_gordan_array_while;
    pub use crate::exact::square_in_hex;
    pub use crate::harmonics::real_array_while;
    pub use crate::listed::{DoubledNumbers, Listed};
}

/// The 3j symbol with the rows `j` and `m`.
pub fn three_j<T: Real>(j: [impl ToHalfInt; 3], m: [impl ToHalfInt; 3]) -> Result<T> {
    Symbol::three_j(j, m)?.value()
}

/// `<j1 m1; j2 m2 | j m>` from three pairs `[j, m]`, with Condon-Shortley phases.
pub fn clebsch_gordan<T: Real>(
    first: [impl ToHalfInt; 2],
    second: [impl ToHalfInt; 2],
    total: [impl ToHalfInt; 2],
) -> Result<T> {
    Symbol::clebsch_gordan(first, second, total)?.value()
}

/// The 6j symbol with these rows.
pub fn six_j<T: Real>(top: [impl ToHalfInt; 3], bottom: [impl ToHalfInt; 3]) -> Result<T> {
    Symbol::six_j(top, bottom)?.value()
}

/// The 9j symbol with these rows.
pub fn nine_j<T: Real>(
    top: [impl ToHalfInt; 3],
    middle: [impl ToHalfInt; 3],
    bottom: [impl ToHalfInt; 3],
) -> Result<T> {
    Symbol::nine_j(top, middle, bottom)?.value()
}

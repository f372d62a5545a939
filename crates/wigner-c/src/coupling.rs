//! Coupling coefficients.

use std::ffi::c_int;

use wigner_big_d::{self as coupling, HalfInt, Result, ToHalfInt};

use crate::status::guard;
use crate::values::{deliver, half};

/// A doubled quantum number.
struct Doubled(i32);

impl ToHalfInt for Doubled {
    fn to_half_int(self) -> Result<HalfInt> {
        half(self.0)
    }
}

fn coefficient(place: Option<&mut f64>, value: impl FnOnce() -> Result<f64>) -> c_int {
    guard(|| deliver("value", place, || Ok(value()?)))
}

/// The 3j symbol. Here and below, a value up to j = 10000 is right to the last place, and a
/// broken selection rule gives 0.
#[unsafe(no_mangle)]
pub extern "C" fn wigner_three_j(
    twice_j1: i32,
    twice_j2: i32,
    twice_j3: i32,
    twice_m1: i32,
    twice_m2: i32,
    twice_m3: i32,
    value: Option<&mut f64>,
) -> c_int {
    coefficient(value, || {
        coupling::three_j(
            [twice_j1, twice_j2, twice_j3].map(Doubled),
            [twice_m1, twice_m2, twice_m3].map(Doubled),
        )
    })
}

/// The Clebsch-Gordan coefficient of j1 and j2 coupled to j, with Condon-Shortley phases.
#[unsafe(no_mangle)]
pub extern "C" fn wigner_clebsch_gordan(
    twice_j1: i32,
    twice_m1: i32,
    twice_j2: i32,
    twice_m2: i32,
    twice_j: i32,
    twice_m: i32,
    value: Option<&mut f64>,
) -> c_int {
    coefficient(value, || {
        coupling::clebsch_gordan(
            [twice_j1, twice_m1].map(Doubled),
            [twice_j2, twice_m2].map(Doubled),
            [twice_j, twice_m].map(Doubled),
        )
    })
}

/// The 6j symbol, row by row.
#[unsafe(no_mangle)]
pub extern "C" fn wigner_six_j(
    twice_j1: i32,
    twice_j2: i32,
    twice_j3: i32,
    twice_j4: i32,
    twice_j5: i32,
    twice_j6: i32,
    value: Option<&mut f64>,
) -> c_int {
    coefficient(value, || {
        coupling::six_j(
            [twice_j1, twice_j2, twice_j3].map(Doubled),
            [twice_j4, twice_j5, twice_j6].map(Doubled),
        )
    })
}

/// The 9j symbol, row by row.
#[unsafe(no_mangle)]
pub extern "C" fn wigner_nine_j(
    twice_j1: i32,
    twice_j2: i32,
    twice_j3: i32,
    twice_j4: i32,
    twice_j5: i32,
    twice_j6: i32,
    twice_j7: i32,
    twice_j8: i32,
    twice_j9: i32,
    value: Option<&mut f64>,
) -> c_int {
    coefficient(value, || {
        coupling::nine_j(
            [twice_j1, twice_j2, twice_j3].map(Doubled),
            [twice_j4, twice_j5, twice_j6].map(Doubled),
            [twice_j7, twice_j8, twice_j9].map(Doubled),
        )
    })
}

/// The integral over the sphere of three complex harmonics, none of them conjugated.
#[unsafe(no_mangle)]
pub extern "C" fn wigner_gaunt(
    twice_l1: i32,
    twice_l2: i32,
    twice_l3: i32,
    twice_m1: i32,
    twice_m2: i32,
    twice_m3: i32,
    value: Option<&mut f64>,
) -> c_int {
    coefficient(value, || {
        coupling::gaunt(
            [twice_l1, twice_l2, twice_l3].map(Doubled),
            [twice_m1, twice_m2, twice_m3].map(Doubled),
        )
    })
}

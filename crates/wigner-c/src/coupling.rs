//! Coupling coefficients.

use std::ffi::c_int;

use wigner_big_d::internal::{DoubledNumbers, Listed};
use wigner_big_d::{Result, Row, six_j_range, three_j_range};

use crate::buffers::{OutputBuffer, present};
use crate::options::wigner_options;
use crate::status::{Outcome, WIGNER_OK, guard};
use crate::values::{deliver, half};

/// For the doubled numbers of `function`, as they are printed.
#[inline(always)]
pub fn coefficient<const N: usize>(
    function: Listed,
    numbers: [i32; N],
    zero_outside: bool,
    place: Option<&mut f64>,
) -> c_int {
    match (function.quickly(&listed(&numbers)), place) {
        (Some(value), Some(place)) => {
            *place = value;
            WIGNER_OK
        }
        (_, place) => guarded(function, &numbers, zero_outside, place),
    }
}

#[inline(never)]
fn guarded(function: Listed, numbers: &[i32], zero_outside: bool, place: Option<&mut f64>) -> c_int {
    guard(|| deliver("value", place, || Ok(function.value(&listed(numbers), zero_outside, &|| Ok(()))?)))
}

#[inline(always)]
fn listed(numbers: &[i32]) -> DoubledNumbers {
    std::array::from_fn(|place| numbers.get(place).map_or(0, |&number| number.into()))
}

fn is_zero_outside(options: Option<&wigner_options>) -> bool {
    options.is_some_and(|options| options.zero_outside != 0)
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
    coefficient(Listed::ThreeJ, [twice_j1, twice_j2, twice_j3, twice_m1, twice_m2, twice_m3], false, value)
}

/// The same with options, of which zero_outside counts.
#[unsafe(no_mangle)]
pub extern "C" fn wigner_three_j_with(
    twice_j1: i32,
    twice_j2: i32,
    twice_j3: i32,
    twice_m1: i32,
    twice_m2: i32,
    twice_m3: i32,
    value: Option<&mut f64>,
    options: Option<&wigner_options>,
) -> c_int {
    coefficient(
        Listed::ThreeJ,
        [twice_j1, twice_j2, twice_j3, twice_m1, twice_m2, twice_m3],
        is_zero_outside(options),
        value,
    )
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
    coefficient(
        Listed::ClebschGordan,
        [twice_j1, twice_m1, twice_j2, twice_m2, twice_j, twice_m],
        false,
        value,
    )
}

/// The same with options, of which zero_outside counts.
#[unsafe(no_mangle)]
pub extern "C" fn wigner_clebsch_gordan_with(
    twice_j1: i32,
    twice_m1: i32,
    twice_j2: i32,
    twice_m2: i32,
    twice_j: i32,
    twice_m: i32,
    value: Option<&mut f64>,
    options: Option<&wigner_options>,
) -> c_int {
    coefficient(
        Listed::ClebschGordan,
        [twice_j1, twice_m1, twice_j2, twice_m2, twice_j, twice_m],
        is_zero_outside(options),
        value,
    )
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
    coefficient(Listed::SixJ, [twice_j1, twice_j2, twice_j3, twice_j4, twice_j5, twice_j6], false, value)
}

/// The same with options, of which zero_outside counts.
#[unsafe(no_mangle)]
pub extern "C" fn wigner_six_j_with(
    twice_j1: i32,
    twice_j2: i32,
    twice_j3: i32,
    twice_j4: i32,
    twice_j5: i32,
    twice_j6: i32,
    value: Option<&mut f64>,
    options: Option<&wigner_options>,
) -> c_int {
    coefficient(
        Listed::SixJ,
        [twice_j1, twice_j2, twice_j3, twice_j4, twice_j5, twice_j6],
        is_zero_outside(options),
        value,
    )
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
    coefficient(
        Listed::NineJ,
        [twice_j1, twice_j2, twice_j3, twice_j4, twice_j5, twice_j6, twice_j7, twice_j8, twice_j9],
        false,
        value,
    )
}

/// The same with options, of which zero_outside counts.
#[unsafe(no_mangle)]
pub extern "C" fn wigner_nine_j_with(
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
    options: Option<&wigner_options>,
) -> c_int {
    coefficient(
        Listed::NineJ,
        [twice_j1, twice_j2, twice_j3, twice_j4, twice_j5, twice_j6, twice_j7, twice_j8, twice_j9],
        is_zero_outside(options),
        value,
    )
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
    coefficient(Listed::Gaunt, [twice_l1, twice_l2, twice_l3, twice_m1, twice_m2, twice_m3], false, value)
}

/// The same with options, of which zero_outside counts.
#[unsafe(no_mangle)]
pub extern "C" fn wigner_gaunt_with(
    twice_l1: i32,
    twice_l2: i32,
    twice_l3: i32,
    twice_m1: i32,
    twice_m2: i32,
    twice_m3: i32,
    value: Option<&mut f64>,
    options: Option<&wigner_options>,
) -> c_int {
    coefficient(
        Listed::Gaunt,
        [twice_l1, twice_l2, twice_l3, twice_m1, twice_m2, twice_m3],
        is_zero_outside(options),
        value,
    )
}

/// `row` is not called if the numbers are outside, and that is to give no symbols.
fn deliver_row(
    is_empty: bool,
    row: impl FnOnce() -> Result<Row<f64>>,
    twice_lowest: Option<&mut i32>,
    count: Option<&mut usize>,
    values: OutputBuffer<f64>,
) -> Outcome {
    let (twice_lowest, count) = (present("twice_lowest", twice_lowest)?, present("count", count)?);
    let row = if is_empty { Row { lowest: Default::default(), values: Vec::new() } } else { row()? };
    values.first(row.values.len() as u128)?.copy_from_slice(&row.values);
    (*twice_lowest, *count) = (row.lowest.twice() as i32, row.values.len());
    Ok(())
}

/// The 3j symbols for every allowed j1, with m1 = -m2 - m3. It writes `count` of them, for j1 from `twice_lowest` / 2
/// up in steps of 1. Room for 2 min(j2, j3) + 1 is always enough. With zero_outside, forbidden numbers give none.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wigner_three_j_range(
    twice_j2: i32,
    twice_j3: i32,
    twice_m2: i32,
    twice_m3: i32,
    twice_lowest: Option<&mut i32>,
    count: Option<&mut usize>,
    values: *mut f64,
    values_length: usize,
    options: Option<&wigner_options>,
) -> c_int {
    let is_outside = (twice_j2 | twice_j3) < 0 || ((twice_j2 ^ twice_m2) | (twice_j3 ^ twice_m3)) & 1 == 1;
    let row = || three_j_range([half(twice_j2)?, half(twice_j3)?], [half(twice_m2)?, half(twice_m3)?]);
    let values = unsafe { OutputBuffer::new("values", values, values_length) };
    guard(|| deliver_row(is_outside && is_zero_outside(options), row, twice_lowest, count, values))
}

/// The same for the 6j symbols with the rows (j1, j2, j3) and (j4, j5, j6).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wigner_six_j_range(
    twice_j2: i32,
    twice_j3: i32,
    twice_j4: i32,
    twice_j5: i32,
    twice_j6: i32,
    twice_lowest: Option<&mut i32>,
    count: Option<&mut usize>,
    values: *mut f64,
    values_length: usize,
    options: Option<&wigner_options>,
) -> c_int {
    let is_outside = (twice_j2 | twice_j3 | twice_j4 | twice_j5 | twice_j6) < 0;
    let row = || {
        six_j_range([half(twice_j2)?, half(twice_j3)?], [half(twice_j4)?, half(twice_j5)?, half(twice_j6)?])
    };
    let values = unsafe { OutputBuffer::new("values", values, values_length) };
    guard(|| deliver_row(is_outside && is_zero_outside(options), row, twice_lowest, count, values))
}

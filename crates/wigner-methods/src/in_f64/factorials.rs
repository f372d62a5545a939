//! Factorials of any size in constant time: from a table, and beyond it by Stirling's series.

use wigner_core::internal::{Pack, Pair, Scaled};

/// The table takes 40 kB, and covers every j up to 2048.
pub(super) const LAST_STORED: usize = 4096;

/// 1 / e, in two words.
const INVERSE_E: Pair<f64> = Pair { hi: 0.36787944117144233, lo: -1.2428753672788363e-17 };

/// i! is `significands[i] * 4^half_exponents[i]`, with a significand from 1 to 4.
struct Table {
    significands: [f64; LAST_STORED + 1],
    half_exponents: [u16; LAST_STORED + 1],
}

static TABLE: Table = {
    // The running product keeps this many binary places, which leaves room in a u128 for the next factor.
    const PLACES: u32 = 110;
    let mut table = Table { significands: [1.0; LAST_STORED + 1], half_exponents: [0; LAST_STORED + 1] };
    let mut product = 1_u128 << PLACES;
    let mut i = 1;
    while i <= LAST_STORED {
        product *= i as u128;
        let growth = (product.ilog2() - PLACES) / 2;
        product >>= 2 * growth;
        table.significands[i] = product as f64 / (1_u128 << PLACES) as f64;
        table.half_exponents[i] = table.half_exponents[i - 1] + growth as u16;
        i += 1;
    }
    table
};

/// (f, h) with i! = f 4^h, for i up to [`LAST_STORED`]. An even exponent makes a square root easy.
#[inline(always)]
pub(super) fn stored_factorial(i: usize) -> (f64, i32) {
    (TABLE.significands[i], TABLE.half_exponents[i].into())
}

/// The same for any i. Beyond the table, i! = sqrt(2 pi i) (i / e)^i (1 + 1 / 12i + ...).
#[inline(always)]
pub(super) fn factorial(i: usize) -> (f64, i32) {
    if i <= LAST_STORED {
        return stored_factorial(i);
    }
    let size = i as f64;
    // In double-double, since the power magnifies an error i times.
    let power = Scaled::new(&INVERSE_E.times_f64s(size)).power(i);
    let z = 1.0 / size;
    let series = 1.0 + z * (1.0 / 12.0 + z * (1.0 / 288.0 - z * (139.0 / 51_840.0)));
    let significand = power.significand.hi * series * (std::f64::consts::TAU * size).sqrt();
    let exponent = power.exponent as i32;
    (significand * f64::from(1 + exponent % 2), exponent / 2)
}

//! d up to j = 5, from Wigner's sum with stored coefficients.
//!
//! With s and c the sine and cosine of theta/2, x = s^2, y = c^2 and L = floor(j),
//!
//! ```text
//! d = ± s^(mu mod 2) c^(nu mod 2) * sum over i from 0 to L of C_i x^i y^(L - i)
//! ```
//!
//! Where mu and nu are both odd the sum is one degree short, and is stored multiplied by x + y = 1. So the work
//! depends on j alone, and no branch is mispredicted. The terms cancel too much for the error budget from j = 13/2.

use wigner_core::internal::{F64s, SineCosine};

use super::prefactor::odd_powers;
use crate::indices::Indices;

/// The largest 2j.
pub const POLYNOMIAL_TWICE_J: usize = 10;

const SIDE: usize = POLYNOMIAL_TWICE_J + 1;
const TERMS: usize = POLYNOMIAL_TWICE_J / 2 + 1;

/// C_i, for each 2j, n and mu.
static COEFFICIENTS: [[[[f64; TERMS]; SIDE]; TERMS]; SIDE] = {
    let mut table = [[[[0.0; TERMS]; SIDE]; TERMS]; SIDE];
    let mut place = 0;
    while place < SIDE * TERMS * SIDE {
        let (twice_j, n, mu) = (place / SIDE / TERMS, place / SIDE % TERMS, place % SIDE);
        if 2 * n + mu <= twice_j {
            table[twice_j][n][mu] = coefficients(n, mu, twice_j - 2 * n - mu);
        }
        place += 1;
    }
    table
};

/// Term i of Wigner's sum is (-1)^i C(n + mu, n - i) C(n + nu, i), times one square root for all terms.
const fn coefficients(n: usize, mu: usize, nu: usize) -> [f64; TERMS] {
    // The root has this many binary places, so that each coefficient is rounded only once.
    const PLACES: u32 = 59;
    let root = ((binomial(n + mu + nu, mu) << (2 * PLACES)) / binomial(n + mu, mu)).isqrt() as i128;
    let mut sums = [0; TERMS];
    let mut i = 0;
    while i <= n {
        let term = root * (binomial(n + mu, n - i) * binomial(n + nu, i)) as i128 * (-1_i128).pow(i as u32);
        sums[mu / 2 + i] += term;
        if mu % 2 == 1 && nu % 2 == 1 {
            sums[mu / 2 + i + 1] += term;
        }
        i += 1;
    }
    let mut rounded = [0.0; TERMS];
    let mut power = 0;
    while power < TERMS {
        rounded[power] = sums[power] as f64 / (1_u64 << PLACES) as f64;
        power += 1;
    }
    rounded
}

const fn binomial(n: usize, k: usize) -> u128 {
    if k == 0 { 1 } else { binomial(n - 1, k - 1) * n as u128 / k as u128 }
}

/// d at the angle in each lane.
#[inline(always)]
pub(super) fn values<V: F64s>(indices: Indices, angle: &SineCosine<V>) -> V {
    let Indices { mu, n, .. } = indices;
    let degree = indices.twice_j() / 2;
    let coefficients = &COEFFICIENTS[indices.twice_j()][n][mu][..=degree];
    let [x, y] = angle.squares();
    let one = x.hi.constant(1.0);
    let (mut sum, mut y_power) = (one.constant(coefficients[degree]), one);
    for &coefficient in coefficients[..degree].iter().rev() {
        y_power = y_power * y.hi;
        sum = sum.fma(x.hi, y_power * coefficient);
    }
    sum * (odd_powers(indices, angle) * indices.sign())
}

/// Calls `store(row, column, d)` for every entry of a matrix, and more than once for those on its diagonals.
#[inline(always)]
pub fn for_each_entry(twice_j: usize, angle: &SineCosine<f64>, mut store: impl FnMut(usize, usize, f64)) {
    let [x, y] = angle.squares();
    let degree = twice_j / 2;
    // x^i y^(L - i).
    let mut monomials = [1.0; TERMS];
    for i in 0..degree {
        monomials[i + 1] = monomials[i] * x.hi;
    }
    let mut y_power = 1.0;
    for monomial in monomials[..degree].iter_mut().rev() {
        y_power *= y.hi;
        *monomial *= y_power;
    }
    let odd_factors =
        if twice_j.is_multiple_of(2) { [1.0, angle.sin * angle.cos] } else { [angle.cos, angle.sin] };

    // These entries have m <= k <= -m, and the symmetries of d give the others.
    for (row, of_row) in COEFFICIENTS[twice_j][..=degree].iter().enumerate() {
        for (mu, coefficients) in of_row[..=twice_j - 2 * row].iter().enumerate() {
            // The unused coefficients are zero, and a loop of fixed length is unrolled.
            let mut sum = 0.0;
            for (coefficient, monomial) in coefficients.iter().zip(monomials) {
                sum = coefficient.fma(monomial, sum);
            }
            let d = sum * odd_factors[mu % 2];
            let signed = d * [1.0, -1.0][mu % 2];
            let column = row + mu;
            store(row, column, d);
            store(twice_j - column, twice_j - row, d);
            store(column, row, signed);
            store(twice_j - row, twice_j - column, signed);
        }
    }
}

//! 3j symbols and Clebsch-Gordan coefficients at low spin, where all but one division and one root is exact in f64.
//!
//! With J = j1 + j2 + j, and a, b, c = J - 2j, J - 2 j2, J - 2 j1, Racah's formula is one in binomials C:
//!
//! ```text
//! <j1 m1; j2 m2 | j m> = S sqrt(C(2 j1, a) C(2 j2, a) / (C(J + 1, a) C(2 j1, j1 - m1) C(2 j2, j2 - m2) C(2j, j - m)))
//! S = sum over z of (-1)^z C(a, z) C(b, j1 - m1 - z) C(c, j2 + m2 - z)
//! ```

use wigner_core::internal::{HardwareMath, Pair};

use crate::estimate::with_fma;
use crate::racah::{excesses, is_triangle, perimeter};

/// The largest doubled spin. With three of these, J + 1 is the last row of the table, and each product below is exact.
pub const MOST_TWICE_J: i64 = 20;
const ROWS: usize = 32;

static BINOMIALS: [[f64; ROWS]; ROWS] = {
    let mut table = [[0.0; ROWS]; ROWS];
    let mut n = 0;
    while n < ROWS {
        table[n][0] = 1.0;
        let mut k = 1;
        while k <= n {
            table[n][k] = table[n - 1][k - 1] + table[n - 1][k];
            k += 1;
        }
        n += 1;
    }
    table
};

#[inline(always)]
fn binomial(n: i64, k: i64) -> f64 {
    // The indices are in range already. The remainders let the compiler drop its bounds checks.
    BINOMIALS[n as usize % ROWS][k as usize % ROWS]
}

#[inline(always)]
pub fn breaks_a_rule(j @ [j1, j2, j3]: [i64; 3], [m1, m2, m3]: [i64; 3]) -> bool {
    (m1 + m2 + m3 != 0) || !is_triangle(j) | (m1.abs() > j1) | (m2.abs() > j2) | (m3.abs() > j3)
}

/// The coefficient for the doubled rows of its 3j symbol, over the root of `divisor`. It is `None` at higher spins.
#[inline(always)]
pub fn clebsch_gordan(j @ [j1, j2, j3]: [i64; 3], m @ [m1, m2, m3]: [i64; 3], divisor: i64) -> Option<f64> {
    if breaks_a_rule(j, m) {
        return Some(0.0);
    }
    if j1.max(j2).max(j3) > MOST_TWICE_J {
        return None;
    }
    let [c, b, a] = excesses(j);
    let (p, q) = ((j1 - m1) >> 1, (j2 + m2) >> 1);
    let first = (p - b).max(q - c).max(0);
    let mut sum = 0.0;
    for z in first..a.min(p).min(q) + 1 {
        sum = binomial(a, z) * binomial(b, p - z) * binomial(c, q - z) - sum;
    }
    if sum == 0.0 {
        return Some(0.0);
    }
    // The last term was added with a plus.
    let sign = sum * (1 - 2 * (a.min(p).min(q) & 1)) as f64;
    let above = [sum * binomial(j1, a), sum * binomial(j2, a)];
    let below = [
        binomial(perimeter(j), a) * binomial(j3, (j3 + m3) >> 1),
        binomial(j1, p) * binomial(j2, q) * divisor as f64,
    ];
    Some(root_of_ratio(above, below).copysign(sign))
}

/// For two exact factors above and two below. One step of Newton's gives the last place.
#[inline(always)]
fn root_of_ratio(above: [f64; 2], below: [f64; 2]) -> f64 {
    with_fma(
        #[inline(always)]
        || {
            let (above, below) = (Pair::product(above[0], above[1]), Pair::product(below[0], below[1]));
            let root = (above.hi / below.hi).sqrt();
            let square = Pair::product(root, root);
            let residual = (-square.hi).fused(below.hi, above.hi)
                + (above.lo - square.lo * below.hi - square.hi * below.lo);
            (residual * root).fused(0.5 / above.hi, root)
        },
    )
}

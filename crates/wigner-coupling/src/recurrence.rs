//! The three-term recurrence of 3j and 6j in their first spin (Schulten and Gordon, J. Math. Phys. 16, 1961
//! (1975)). With doubled spins and s = j (j + 2), it is
//!
//! ```text
//! j A(j + 2) f(j + 2) + B(j) f(j) + (j + 2) A(j) f(j - 2) = 0
//! A(j)^2 = (j^2 - p) (P - j^2) (j^2 - q) (Q - e j^2)          B(j) = 2 (j + 1) (s (b - e s) + c)
//! ```
//!
//! where e is 0 for 3j and 1 for 6j. Every bracket is an integer that f64 or double-double holds exactly.

use wigner_core::internal::{Arithmetic, F64s, Pair};

use crate::j_range::{JRange, casimir};

/// The constants, named as above.
#[derive(Clone, Copy)]
pub struct SpinRecurrence {
    /// p and P.
    first_bounds: [f64; 2],
    /// q and Q.
    second_bounds: [f64; 2],
    e: f64,
    b: f64,
    c: Pair<f64>,
}

impl SpinRecurrence {
    #[inline(always)]
    pub fn new(j_range: JRange) -> Self {
        let bounds = |a: i64, b: i64| [(a - b).pow(2) as f64, (a + b + 2).pow(2) as f64];
        match j_range {
            JRange::ThreeJ([j2, j3], [m1, m2, m3]) => Self {
                first_bounds: bounds(j2, j3),
                second_bounds: [(m1 * m1) as f64, 1.0],
                e: 0.0,
                b: (m3 - m2) as f64,
                c: Pair::product(casimir(j3) - casimir(j2), m1 as f64),
            },
            JRange::SixJ([j2, j3], [l1, l2, l3]) => Self {
                first_bounds: bounds(j2, j3),
                second_bounds: bounds(l2, l3),
                e: 1.0,
                b: casimir(j2) + casimir(j3) + casimir(l2) + casimir(l3) - 2.0 * casimir(l1),
                c: Pair::product(casimir(j2) - casimir(j3), casimir(l2) - casimir(l3)),
            },
        }
    }

    /// Whether B is always zero, and with it every other value.
    pub fn skips_every_other(&self) -> bool {
        self.e == 0.0 && self.b == 0.0 && self.c.hi == 0.0
    }

    /// A(j)^2.
    #[inline(always)]
    pub fn root_squared<V: F64s>(&self, j: V) -> Pair<V> {
        let [first_low, first_high] = self.first_bounds;
        let [second_low, second_high] = self.second_bounds;
        let square = j * j;
        let first = Pair::product(square - first_low, j.constant(first_high) - square);
        let second =
            Pair::product(square - second_low, square.fma(j.constant(-self.e), j.constant(second_high)));
        first.loose_product(&second)
    }

    /// B(j).
    #[inline(always)]
    pub fn middle<V: F64s>(&self, j: V) -> Pair<V> {
        let s = j * (j + 2.0);
        let varying = Pair::product(s, s.fma(j.constant(-self.e), j.constant(self.b)));
        let constant = Pair { hi: j.constant(self.c.hi), lo: j.constant(self.c.lo) };
        varying.plus(&constant).loose_multiple(j + j + 2.0)
    }
}

//! A range of j: the 3j or 6j symbols that differ only in their first spin.

use crate::racah::Racah;

/// All numbers are doubled.
#[derive(Clone, Copy, Debug)]
pub enum JRange {
    /// j2 and j3, and the three m.
    ThreeJ([i64; 2], [i64; 3]),
    /// j2 and j3, and the bottom row.
    SixJ([i64; 2], [i64; 3]),
}

/// 4 j (j + 1), of a doubled spin. It is exact.
#[inline(always)]
pub fn casimir(j: i64) -> f64 {
    (j * (j + 2)) as f64
}

impl JRange {
    #[inline(always)]
    pub fn racah(self, j: i64) -> Option<Racah> {
        match self {
            Self::ThreeJ([j2, j3], m) => Racah::three_j([j, j2, j3], m),
            Self::SixJ([j2, j3], bottom) => Racah::six_j([j, j2, j3], bottom),
        }
    }

    /// The lowest and the highest first spin.
    #[inline]
    pub fn ends(self) -> [i64; 2] {
        match self {
            Self::ThreeJ([j2, j3], m) => [(j2 - j3).abs().max(m[0].abs()), j2 + j3],
            Self::SixJ([j2, j3], [_, l2, l3]) => {
                [(j2 - j3).abs().max((l2 - l3).abs()), (j2 + j3).min(l2 + l3)]
            }
        }
    }

    /// The spins below this are reached from below, and the rest from above. It is where the square of the first
    /// angular momentum has its mean, which lies between the tails.
    pub fn meeting_point(self) -> i64 {
        // The recurrence says nothing at j = 0, but a range of j that starts there has no lower tail.
        if self.ends()[0] == 0 {
            return 0;
        }
        let mean = match self {
            Self::ThreeJ([j2, j3], [_, m2, m3]) => casimir(j2) + casimir(j3) + (2 * m2 * m3) as f64,
            Self::SixJ([j2, j3], bottom) => {
                let [j2, j3] = [j2, j3].map(casimir);
                let [l1, l2, l3] = bottom.map(casimir);
                j2 + j3 - (j2 + l1 - l3) * (j3 + l1 - l2) / (2.0 * l1).max(1.0)
            }
        };
        // Round to the nearest spin. With a single peak, a recursion that passed it would run into a decaying tail, where
        // it is unstable.
        (mean + 1.0).sqrt() as i64
    }
}

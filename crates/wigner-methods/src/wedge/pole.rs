//! The matrix at and next to theta = 0 and pi, where the recurrence would divide by sin theta.
//!
//! Once (j s)^2 is below the last place, the leading term of Wigner's sum is the whole value:
//! `d[t][c] = s^(c-t) / (c-t)! * sqrt(c! (2j-t)! / (t! (2j-c)!))` for c >= t, with s = sin(theta/2).
//! It is exactly the identity at theta = 0. Next to pi the cosine takes the place of s, the
//! columns are reversed, and the sign gains (-1)^t.

use wigner_core::internal::{Backend, F64s, Pack, Scaled, ScaledTable};

use super::factorials::Factorials;
use super::side::Side;
use crate::half_angle::HalfAngle;

#[derive(Clone, Copy)]
pub(super) struct Pole {
    /// The side whose strips end on the large entries.
    side: Side,
    /// Whether the one of sine and cosine that is next to ±1 is negative.
    negative: bool,
    /// log2 of a bound on the ratio of an entry to its neighbour nearer the large ones.
    falloff: f64,
}

impl Pole {
    /// The pole that the angle is close enough to, if any.
    #[inline(always)]
    pub(super) fn near<B: Backend>(angle: &HalfAngle<B::Wide>, twice_j: usize) -> Option<Self> {
        let falloff = angle.smaller().exponents().lane(0) + f64::from((twice_j + 1).ilog2() + 2);
        if falloff > Self::threshold::<B>() {
            return None;
        }
        let at_pi = B::F64s::any(angle.nearer_to_pi());
        let (side, large) = if at_pi { (Side::Right, &angle.sin) } else { (Side::Left, &angle.cos) };
        Some(Self { side, negative: large.approximate().lane(0) < 0.0, falloff })
    }

    #[inline(always)]
    fn threshold<B: Backend>() -> f64 {
        -f64::from(B::Work::PRECISION / 2 + 2)
    }

    /// The column of lane 0, counted from the side with the large entries, and the lanes' direction.
    #[inline(always)]
    fn column(&self, twice_j: usize, side: Side, first: usize) -> (isize, isize) {
        if side == self.side { (first as isize, 1) } else { ((twice_j - first) as isize, -1) }
    }

    /// log2 of a bound on the entries of a strip in the tile row from `row`.
    #[inline(always)]
    pub(super) fn size<B: Backend>(&self, twice_j: usize, side: Side, first: usize, row: usize) -> f64 {
        let (column, _) = self.column(twice_j, side, first);
        let distance = column - (row + 2 * B::LANES - 2) as isize;
        distance.max(0) as f64 * self.falloff
    }

    /// One row of a strip. Lanes outside the wedge hold nothing useful.
    #[inline(always)]
    pub(super) fn entries<B: Backend>(
        &self,
        factorials: &Factorials<B>,
        [cos_powers, sin_powers]: [&ScaledTable<B::Wide>; 2],
        twice_j: usize,
        side: Side,
        first: usize,
        row: usize,
    ) -> B::Work {
        let token = factorials.token;
        let row = row.min(twice_j / 2);
        let (column, direction) = self.column(twice_j, side, first);
        let distance = column - row as isize;
        let small = if self.side == Side::Left { sin_powers } else { cos_powers };
        let roots = &factorials.inverse_root;

        let power = along(token, small, distance, direction).times(&along(token, roots, distance, direction));
        let above =
            roots.splat(token, row).times(&along(token, roots, twice_j as isize - column, -direction));
        let below = along(token, roots, column, direction).times(&roots.splat(token, twice_j - row));

        let lanes = B::F64s::counting(token, 0);
        let mut flips = lanes.constant(if self.side == Side::Left { 0.0 } else { row as f64 });
        if self.negative {
            flips = flips + lanes + (twice_j as isize - distance) as f64;
        }
        B::narrow(&power.times(&above.div_by(&below)).value()).times_exact_power(flips.alternating_sign())
    }
}

#[inline(always)]
fn along<P: Pack>(
    token: <P::F64s as F64s>::Token,
    table: &ScaledTable<P>,
    first: isize,
    direction: isize,
) -> Scaled<P> {
    if direction > 0 { table.ascending(token, first) } else { table.descending(token, first) }
}

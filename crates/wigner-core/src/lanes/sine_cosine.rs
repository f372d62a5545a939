//! Sine and cosine in f64, on any number of lanes, and quick enough to inline.
//!
//! The argument is reduced by a multiple of pi/2 to a remainder r, with |r| <= pi/4. Two polynomials then give the sine
//! and cosine of r within one unit in the last place. No lane's result depends on another's, or on the number of lanes.

use super::f64s::F64s;
use super::pack::Pack;
use super::pair::Pair;
use super::trigonometry::{HALF_PI, reduce};

/// Below this, three words of pi/2 leave the remainder of any f64 its full relative accuracy.
pub const LARGEST_SHORT_ANGLE: f64 = (1 << 26) as f64;

/// (sin r - r) / r^3 as a polynomial in r^2, interpolated at the Chebyshev points.
const SINE: [f64; 7] = [
    -0.16666666666666666,
    0.008333333333333331,
    -0.0001984126984126506,
    2.7557319219335453e-06,
    -2.5052106231157904e-08,
    1.605853141458901e-10,
    -7.586685070091267e-13,
];

/// The same for (cos r - 1 + r^2 / 2) / r^4.
const COSINE: [f64; 6] = [
    0.041666666666666664,
    -0.0013888888888887395,
    2.4801587298763433e-05,
    -2.7557317270560326e-07,
    2.0876146024689747e-09,
    -1.1382614868556325e-11,
];

/// The sine and cosine of an angle, and their squares.
///
/// Rounding leaves `sin` and `cos` off the unit circle, which high powers would magnify. So `small_square` is taken to
/// define the angle. The other square is 1 minus it, exactly, and the angle has moved by less than its last place.
#[derive(Clone, Copy)]
pub struct SineCosine<V> {
    pub sin: V,
    pub cos: V,
    /// The smaller of the two squares.
    pub small_square: V,
    /// 0 where that is the sine's, and 1 where it is the cosine's. Products with it select without a branch.
    pub swapped: V,
}

impl<V: F64s> SineCosine<V> {
    /// Of any finite angle.
    #[inline(always)]
    pub fn new(angle: Pair<V>) -> Self {
        let (mut quarters, mut rest) = reduce_short(angle.hi);
        // Any low word counts as a long angle.
        let size = angle.lo.abs().fma(angle.hi.constant(f64::MAX), angle.hi.abs());
        let is_long = size.constant(LARGEST_SHORT_ANGLE).less(size);
        if V::any(is_long) {
            let long = reduce(angle);
            (quarters, rest) = (V::choose(is_long, long.0, quarters), Pair::select(is_long, &long.1, &rest));
        }
        Self::from_remainder(quarters, rest)
    }

    /// Of an angle below [`LARGEST_SHORT_ANGLE`] in size.
    #[inline(always)]
    pub fn of_short(angle: V) -> Self {
        let (quarters, rest) = reduce_short(angle);
        Self::from_remainder(quarters, rest)
    }

    #[inline(always)]
    fn from_remainder(quarters: V, Pair { hi: r, lo }: Pair<V>) -> Self {
        let one = r.constant(1.0);
        let square = r * r;
        let minus_half_square = square * -0.5;
        let sine_rest = (square * r).fma(polynomial(SINE, square), lo.fma(minus_half_square, lo));
        let cosine_rest = (square * square).fma(polynomial(COSINE, square), (-r).fma(lo, minus_half_square));
        let (sin, cos) = (r + sine_rest, one + cosine_rest);

        let halves = (quarters * 0.5).floor();
        let swapped = halves.fma(r.constant(-2.0), quarters);
        let sign = halves.alternating_sign();
        // The sine and cosine of the quarter turns: one is 0, and the other ±1.
        let (turn_sin, turn_cos) = (sign * swapped, sign * (one - swapped));
        Self {
            sin: sin.fma(turn_cos, cos * turn_sin),
            cos: sin.fma(-turn_sin, cos * turn_cos),
            small_square: r.fma(r, sine_rest * (r + r + sine_rest)),
            swapped,
        }
    }

    /// The squares of the sine and of the cosine, which add up to exactly 1.
    #[inline(always)]
    pub fn squares(&self) -> [Pair<V>; 2] {
        let one = self.swapped.constant(1.0);
        let signed = self.small_square * self.swapped.fma(one.constant(-2.0), one);
        [Pair::ordered_sum(self.swapped, signed), Pair::ordered_sum(one - self.swapped, -signed)]
    }
}

/// The number of quarter turns, and the remainder, by Cody and Waite's method.
#[inline(always)]
fn reduce_short<V: F64s>(angle: V) -> (V, Pair<V>) {
    let quarters = (angle * std::f64::consts::FRAC_2_PI).round();
    let back = -quarters;
    // Exact, and a multiple of the last place of the next term, so that their sum is exact too.
    let leading = back.fma(angle.constant(HALF_PI[0]), angle);
    let second = Pair::product(back, angle.constant(HALF_PI[1]));
    let rest = Pair::ordered_sum(leading, second.hi);
    (quarters, Pair { hi: rest.hi, lo: rest.lo + back.fma(angle.constant(HALF_PI[2]), second.lo) })
}

/// By Horner's rule on the even and on the odd terms, which halves the chain of dependent operations.
#[inline(always)]
fn polynomial<V: F64s, const TERMS: usize>(coefficients: [f64; TERMS], x: V) -> V {
    let square = x * x;
    let mut sums = [x; 2];
    for power in (0..TERMS).rev() {
        let term = x.constant(coefficients[power]);
        sums[power % 2] = if power + 2 >= TERMS { term } else { sums[power % 2].fma(square, term) };
    }
    sums[1].fma(x, sums[0])
}

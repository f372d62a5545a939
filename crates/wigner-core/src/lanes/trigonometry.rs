//! Double-double sine and cosine, on any number of lanes.
//!
//! The argument is reduced by a multiple of pi/2: in three words (Cody and Waite) where that
//! leaves the remainder its full relative accuracy, and otherwise in big integers. The sine of
//! the remainder is a Taylor series, and its cosine follows by a square root.

use num_bigint::BigInt;
use num_traits::ToPrimitive;

use super::arithmetic::Arithmetic;
use super::f64s::{F64s, Token};
use super::pack::{Pack, TILE};
use super::pair::Pair;
use crate::big_integer::{nearest_f64, to_fixed_point};
use crate::with_simd;

pub(super) const HALF_PI: [f64; 3] =
    [std::f64::consts::FRAC_PI_2, 6.123233995736766e-17, -1.4973849048591698e-33];

/// pi/2 * 2^LONG_POINT: enough for the largest f64 and the closest approach to a multiple.
const LONG_HALF_PI: &str = "\
    1921fb54442d18469898cc51701b839a252049c1114cf98e804177d4c76273644a29410f31c6809bbdf2a336\
    79a748636605614dbe4be286e9fc26adadaa3848bc90b6aecc4bcfd8de89885d34c6fdad617feb96de80d6fd\
    bdc70d7f6b5133f4b5d3e4822f8963fcc9250cca3d9c8b67b8400f97142c77e0b31b4906c38aba734d22c7f5\
    1fa499ebf06caba47b9475b2c38c5e6ac410aa5773daa520ee12d2cdace186a9c95793009e2e8d811943042";
const LONG_POINT: i64 = 1400;

/// Beyond this the quotient's rounding could leave a remainder past pi/4.
const LARGEST_SHORT_ARGUMENT: f64 = (1_u64 << 32) as f64;
/// Three words of pi/2 cover a cancellation of this many bits.
const SHORT_CANCELLATION: f64 = (1_u64 << 56) as f64;

/// -1/3!, 1/5!, ... 1/17!: the terms that need both words at pi/4.
const LEADING_TERMS: [[f64; 2]; 8] = [
    [-0.16666666666666666, -9.25185853854297e-18],
    [0.008333333333333333, 1.1564823173178714e-19],
    [-0.0001984126984126984, -1.7209558293420705e-22],
    [2.7557319223985893e-06, -1.858393274046472e-22],
    [-2.505210838544172e-08, 1.448814070935912e-24],
    [1.6059043836821613e-10, 1.2585294588752098e-26],
    [-7.647163731819816e-13, -7.03872877733453e-30],
    [2.8114572543455206e-15, 1.6508842730861433e-31],
];
/// -1/19!, ... -1/27!.
const TRAILING_TERMS: [f64; 5] = [
    -8.22063524662433e-18,
    1.9572941063391263e-20,
    -3.868170170630684e-23,
    6.446950284384474e-26,
    -9.183689863795546e-29,
];

/// Out of line, so that all kernels share one copy, unless passing the lanes would take longer.
#[inline(always)]
pub fn sin_cos<V: F64s>(x: Pair<V>) -> (Pair<V>, Pair<V>) {
    if const { V::LANES > TILE } {
        return evaluate(x);
    }
    with_simd!(x.hi.token(), || evaluate(x))
}

#[inline(always)]
fn evaluate<V: F64s>(x: Pair<V>) -> (Pair<V>, Pair<V>) {
    let (quarters, rest) = reduce(x);
    let sin = reduced_sine(rest);
    let cos = Pair::exact(x.hi.constant(1.0)).minus(&sin.times(&sin)).square_root();

    let halves = (quarters * 0.5).floor();
    let swapped = (halves * 2.0).less(quarters);
    let sign = halves.alternating_sign();
    (
        Pair::select(swapped, &cos, &sin).times_exact_power(sign),
        Pair::select(swapped, &sin.negated(), &cos).times_exact_power(sign),
    )
}

/// The number of quarter turns, and the remainder.
#[inline(always)]
pub(super) fn reduce<V: F64s>(x: Pair<V>) -> (V, Pair<V>) {
    let mut quarters = (x.hi * std::f64::consts::FRAC_2_PI).round();
    let back = -quarters;
    // Exact: the difference is a multiple of 2^-53 below 1.
    let leading = back.fma(x.hi.constant(HALF_PI[0]), x.hi);
    let second = Pair::product(back, x.hi.constant(HALF_PI[1]));
    let rest = Pair::sum(leading, x.lo).plus_carefully(&second);
    let mut rest = Pair::ordered_sum(rest.hi, back.fma(x.hi.constant(HALF_PI[2]), rest.lo));

    let size = x.hi.abs();
    let reach = (rest.hi.abs() * SHORT_CANCELLATION).min(size.constant(LARGEST_SHORT_ARGUMENT));
    let out_of_reach = reach.less(size);
    if V::any(out_of_reach) {
        for lane in 0..V::LANES {
            if reach.lane(lane) < size.lane(lane) {
                let (turns, hi, lo) = reduce_exactly(x.hi.lane(lane), x.lo.lane(lane));
                quarters.set_lane(lane, turns);
                rest.hi.set_lane(lane, hi);
                rest.lo.set_lane(lane, lo);
            }
        }
    }
    (quarters, rest)
}

/// The number of quarter turns modulo 4, and the two words of the remainder.
#[cold]
fn reduce_exactly(hi: f64, lo: f64) -> (f64, f64, f64) {
    if !(hi + lo).is_finite() {
        return (0.0, f64::NAN, f64::NAN);
    }
    let half_pi = BigInt::parse_bytes(LONG_HALF_PI.as_bytes(), 16).unwrap_or_default();
    let x = to_fixed_point(hi, LONG_POINT) + to_fixed_point(lo, LONG_POINT);
    let toward_nearest = (&half_pi >> 1_u32) * hi.signum() as i32;
    let quarters: BigInt = (&x + toward_nearest) / &half_pi;
    let rest = x - &quarters * half_pi;
    let hi = nearest_f64(&rest, LONG_POINT);
    let lo = nearest_f64(&(rest - to_fixed_point(hi, LONG_POINT)), LONG_POINT);
    ((quarters % 4_i32).to_f64().unwrap_or(0.0), hi, lo)
}

#[inline(always)]
fn reduced_sine<V: F64s>(x: Pair<V>) -> Pair<V> {
    let square = x.times(&x);
    let mut tail = x.hi.constant(0.0);
    for &term in TRAILING_TERMS.iter().rev() {
        tail = tail.fma(square.hi, tail.constant(term));
    }
    let mut series = Pair::exact(tail);
    for &[hi, lo] in LEADING_TERMS.iter().rev() {
        // Each term outweighs the rest of the series, so nothing cancels or needs renormalising.
        let rest = series.loose_product(&square);
        let sum = Pair::ordered_sum(tail.constant(hi), rest.hi);
        series = Pair { hi: sum.hi, lo: (sum.lo + lo) + rest.lo };
    }
    series.times(&square).times_plus(&x, &x)
}

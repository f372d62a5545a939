//! The factor ±N s^mu c^nu in front of the Jacobi polynomial, as in [`crate::jacobi`].
//!
//! The powers are taken of s^2 and c^2, which are exact, and the products carry their rounding errors along. So the
//! factor is good to a few units in the last place at any j.

use wigner_core::internal::{F64s, Pack, Pair, Scaled, SineCosine, Token};
use wigner_core::with_simd;

use super::factorials::{LAST_STORED, factorial, stored_factorial};
use crate::indices::Indices;

/// So many squarings keep a product of significands in the range of f64.
const SQUARINGS_IN_RANGE: u32 = 7;

/// ±N, with N = sqrt((n + mu + nu)! (n + mu)! / ((n + nu)! n!)) / mu!.
#[inline(always)]
pub(super) fn norm(token: impl Token, indices: Indices) -> Scaled<f64> {
    if indices.twice_j() <= LAST_STORED {
        return low_norm(indices);
    }
    // Out of line, so that the common case keeps its registers.
    with_simd!(token, move || norm_from(indices, factorial))
}

/// [`norm`] for 2j up to [`LAST_STORED`].
#[inline(always)]
pub(super) fn low_norm(indices: Indices) -> Scaled<f64> {
    norm_from(indices, stored_factorial)
}

#[inline(always)]
fn norm_from(
    indices @ Indices { mu, nu, n, .. }: Indices,
    factorial: impl Fn(usize) -> (f64, i32),
) -> Scaled<f64> {
    let above = [factorial(n + mu + nu), factorial(n + mu)];
    let below = [factorial(n + nu), factorial(n)];
    let outside = factorial(mu);
    // At mu = 0 this is exactly 1, so theta = 0 gives the identity.
    let ratio = above[0].0 * above[1].0 / (below[0].0 * below[1].0);
    Scaled {
        significand: ratio.sqrt() * (indices.sign() / outside.0),
        exponent: f64::from(above[0].1 + above[1].1 - below[0].1 - below[1].1 - 2 * outside.1),
    }
}

/// s^(mu mod 2) c^(nu mod 2).
#[inline(always)]
pub(super) fn odd_powers<V: F64s>(Indices { mu, nu, .. }: Indices, angle: &SineCosine<V>) -> V {
    let one = angle.sin.constant(1.0);
    [one, angle.sin][mu % 2] * [one, angle.cos][nu % 2]
}

/// The rest of s^mu c^nu, at a spin so low that it underflows only where d nearly does.
#[inline(always)]
pub(super) fn even_powers<V: F64s>(indices: Indices, angle: &SineCosine<V>) -> V {
    let chain = PowerChain::new(indices, angle.squares());
    let mut power = chain.factor(chain.top_bit);
    for bit in (0..chain.top_bit).rev() {
        power = chain.step(power, bit);
    }
    power.hi + power.lo
}

/// The same at any spin, with a separate exponent.
#[inline(always)]
pub(super) fn scaled_even_powers(indices: Indices, angle: &SineCosine<f64>) -> Scaled<f64> {
    let [x, y] = angle.squares();
    let (x, y) = (Scaled::new(&x), Scaled::new(&y));
    let chain = PowerChain::new(indices, [x.significand, y.significand]);
    let mut power = Scaled { significand: chain.factor(chain.top_bit), exponent: 0.0 };
    for bit in (0..chain.top_bit).rev() {
        power = Scaled { significand: chain.step(power.significand, bit), exponent: 2.0 * power.exponent };
        if bit % SQUARINGS_IN_RANGE == SQUARINGS_IN_RANGE - 1 {
            power = power.normalised();
        }
    }
    let [of_x, of_y] = chain.powers.map(f64::from);
    Scaled {
        significand: power.significand.hi + power.significand.lo,
        exponent: power.exponent + x.exponent * of_x + y.exponent * of_y,
    }
}

/// x^floor(mu / 2) y^floor(nu / 2), by one chain of squarings for both.
///
/// The number of steps depends on j alone, since a branch on each bit would be mispredicted.
struct PowerChain<V> {
    /// 1, x, y and x y.
    factors: [Pair<V>; 4],
    powers: [u32; 2],
    top_bit: u32,
}

impl<V: F64s> PowerChain<V> {
    #[inline(always)]
    fn new(indices: Indices, [x, y]: [Pair<V>; 2]) -> Self {
        Self {
            factors: [Pair::exact(x.hi.constant(1.0)), x, y, x.loose_product(&y)],
            powers: [indices.mu as u32 / 2, indices.nu as u32 / 2],
            top_bit: (indices.twice_j() / 2).ilog2(),
        }
    }

    #[inline(always)]
    fn factor(&self, bit: u32) -> Pair<V> {
        self.factors[(self.powers[0] >> bit & 1 | (self.powers[1] >> bit & 1) << 1) as usize]
    }

    #[inline(always)]
    fn step(&self, power: Pair<V>, bit: u32) -> Pair<V> {
        let leading = Pair::product(power.hi, power.hi);
        let square = Pair { hi: leading.hi, lo: power.lo.fma(power.hi + power.hi, leading.lo) };
        square.loose_product(&self.factor(bit))
    }
}

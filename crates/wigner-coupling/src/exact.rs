//! Racah's sums in integers.

use std::fmt;

use num_bigint::{BigInt, BigUint, Sign};
use num_traits::{One, Zero};
use wigner_core::internal::from_big_integer;
use wigner_core::{Error, Real, Result};

use crate::factored::{Factored, Smooth, primes};
use crate::racah::Racah;

/// The most terms times their bits, roughly, that one symbol may take: some tens of seconds.
const MOST_WORK: f64 = 4e10;

/// An interrupt check, which long work calls regularly. Its error ends the work.
pub type Proceed<'a> = &'a dyn Fn() -> Result<()>;

/// A symbol as the signed root of a fraction. It prints as `-sqrt(2/15)`, `1/6` or `0`.
#[derive(Clone, Debug)]
pub struct Exact {
    /// The value is `factor * sqrt(above / below)`.
    factor: BigInt,
    above: BigUint,
    below: Smooth,
}

impl Exact {
    pub(crate) fn new(factor: BigInt, under_root: &Factored) -> Self {
        Self { factor, above: under_root.numerator(), below: under_root.denominator() }
    }

    pub(crate) fn zero() -> Self {
        Self::new(BigInt::zero(), &Factored::one(&[]))
    }

    pub(crate) fn of(racah: &Racah, proceed: Proceed) -> Result<Self> {
        let largest = racah.largest_factorial();
        // The second term is the work of multiplying out the factorials.
        require_time(work(racah) + 30.0 * (largest as f64).powf(1.5))?;
        let primes = primes(largest);
        let under_root = Factored::one(&primes)
            .times_factorials(racah.above.as_flattened(), 1)
            .times_factorials(&racah.below, -1)
            .times_factorials(clearing_factorials(racah), -2);
        Ok(Self::new(whole_sum(racah, &primes, proceed)?, &under_root))
    }

    pub(crate) fn times(self, sign: i64, root_of: i64) -> Self {
        Self { factor: self.factor * sign, above: self.above * root_of as u64, ..self }
    }

    /// -1, 0 or 1.
    pub fn sign(&self) -> i32 {
        self.factor.sign() as i32 - Sign::NoSign as i32
    }

    /// The nearest number of this type.
    pub fn to_real<T: Real>(&self) -> T {
        let (root, exponent) = self.square_root(T::PRECISION);
        from_big_integer(&root, exponent)
    }

    /// A number near 1 and a binary exponent, for what may lie below the type's range.
    pub(crate) fn to_scaled<T: Real>(&self) -> (T, i64) {
        let (root, exponent) = self.square_root(T::PRECISION);
        let bits = root.bits() as i64;
        (from_big_integer(&root, -bits), exponent + bits)
    }

    fn square_above(&self) -> BigUint {
        self.factor.magnitude().pow(2) * &self.above
    }

    /// An integer with more than this many bits, and its binary exponent.
    fn square_root(&self, bits: u32) -> (BigInt, i64) {
        let above = self.square_above();
        let below = self.below.value();
        let shift = (below.bits().saturating_sub(above.bits())) / 2 + u64::from(bits) + 40;
        let root = ((above << (2 * shift)) / below).sqrt();
        (BigInt::from_biguint(self.factor.sign(), root), -(shift as i64))
    }
}

/// The numerator and the denominator of the square, in lowest terms.
pub fn square_in_hex(exact: &Exact) -> [String; 2] {
    let above = exact.square_above();
    let [common, below] = exact.below.split(&above);
    [above / common.value(), below.value()].map(|number| number.to_str_radix(16))
}

impl fmt::Display for Exact {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let above = self.square_above();
        let [common, below] = self.below.split(&above);
        let above = above / common.value();
        let fraction = |a: &BigUint, b: BigUint| if b.is_one() { a.to_string() } else { format!("{a}/{b}") };
        let sign = if self.factor.sign() == Sign::Minus { "-" } else { "" };
        let roots = below.square_root().map(|below| (above.sqrt(), below));
        match roots.filter(|(root, _)| root.pow(2) == above) {
            Some((above, below)) => write!(f, "{sign}{}", fraction(&above, below)),
            None => write!(f, "{sign}sqrt({})", fraction(&above, below.value())),
        }
    }
}

/// The work of the sum alone, without its factorials.
pub fn work(racah: &Racah) -> f64 {
    racah.largest_factorial() as f64 * (racah.terms() + 100) as f64
}

pub fn require_time(work: f64) -> Result<()> {
    if work <= MOST_WORK {
        return Ok(());
    }
    let reason = "this symbol needs exact integers, which at these spins would take minutes: that is sure to work \
                  for j up to 10000, or in a 9j symbol up to 1000";
    Err(Error::InvalidRequest { reason: reason.into() })
}

/// The numbers whose factorials make each term an integer. Those of 6j are integers as they stand.
fn clearing_factorials(racah: &Racah) -> &[i64] {
    if racah.is_six_j { &[] } else { &racah.above[0] }
}

/// The sum with its sign, times the factorials that make it an integer.
pub fn whole_sum(racah: &Racah, primes: &[i64], proceed: Proceed) -> Result<BigInt> {
    let (above, below) = (racah.first_above(), racah.first_below(racah.first));
    let first =
        Factored::one(primes).times_factorials(clearing_factorials(racah), 1).times_factorials(&[above], 1);
    let mut term = first.times_factorials(&below, -1).numerator();
    let mut sums = [BigUint::zero(), BigUint::zero()];
    for (count, z) in (racah.first..=racah.last).enumerate() {
        proceed()?;
        sums[(count + usize::from(racah.starts_negative())) % 2] += &term;
        let [above, below] = racah.ratio(z).map(|[a, b]| a as u128 * b as u128);
        term *= above;
        term /= below;
    }
    let [positive, negative] = sums.map(BigInt::from);
    Ok(positive - negative)
}

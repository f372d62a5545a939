//! Ratios of factorials, as the powers of their primes.

use num_bigint::BigUint;
use num_traits::One;

/// The primes up to `limit`.
pub fn primes(limit: i64) -> Vec<i64> {
    let mut is_composite = vec![false; limit as usize + 1];
    let mut primes = Vec::new();
    for n in 2..is_composite.len() {
        if !is_composite[n] {
            primes.push(n as i64);
            is_composite.iter_mut().step_by(n).for_each(|multiple| *multiple = true);
        }
    }
    primes
}

/// A positive fraction with no prime beyond those listed.
#[derive(Clone)]
pub struct Factored<'a> {
    primes: &'a [i64],
    powers: Vec<i64>,
}

impl<'a> Factored<'a> {
    pub fn one(primes: &'a [i64]) -> Self {
        Self { primes, powers: vec![0; primes.len()] }
    }

    /// Times the factorial of each number to this power, by Legendre's formula.
    pub fn times_factorials(mut self, numbers: &[i64], power: i64) -> Self {
        for &n in numbers {
            for (&prime, own) in
                self.primes.iter().zip(&mut self.powers).take_while(|(prime, _)| **prime <= n)
            {
                // Short integers divide faster.
                let (mut multiples, prime) = (n as u32, prime as u32);
                while multiples >= prime {
                    multiples /= prime;
                    *own += power * i64::from(multiples);
                }
            }
        }
        self
    }

    /// The fraction whose power of each prime is `combine` of those of these two.
    pub fn with(mut self, other: &Self, combine: fn(i64, i64) -> i64) -> Self {
        self.powers.iter_mut().zip(&other.powers).for_each(|(own, &other)| *own = combine(*own, other));
        self
    }

    pub fn numerator(&self) -> BigUint {
        product(self.primes, &self.powers, 1)
    }

    pub fn denominator(&self) -> BigUint {
        product(self.primes, &self.powers, -1)
    }
}

/// Of the primes whose power has this sign. Halving keeps the factors of a size, which multiplies fastest.
fn product(primes: &[i64], powers: &[i64], sign: i64) -> BigUint {
    if primes.len() > 16 {
        let half = primes.len() / 2;
        return product(&primes[..half], &powers[..half], sign)
            * product(&primes[half..], &powers[half..], sign);
    }
    let mut all = BigUint::one();
    // Most factors are small, and are gathered in one word first.
    let mut word = 1_u64;
    for (&prime, &power) in primes.iter().zip(powers).filter(|(_, power)| sign * **power > 0) {
        let power = power.unsigned_abs() as u32;
        match (prime as u64).checked_pow(power) {
            Some(factor) => match word.checked_mul(factor) {
                Some(both) => word = both,
                None => all *= std::mem::replace(&mut word, factor),
            },
            None => all *= BigUint::from(prime as u64).pow(power),
        }
    }
    all * word
}

//! Ratios of factorials, as the powers of their primes.

use num_bigint::BigUint;
use num_traits::{One, Zero};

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

    pub fn denominator(&self) -> Smooth {
        let below = self.primes.iter().zip(&self.powers).filter(|(_, power)| **power < 0);
        let (primes, powers) = below.map(|(prime, power)| (prime, -power)).unzip();
        Smooth { primes, powers }
    }
}

/// A positive integer, as the powers of its primes.
#[derive(Clone, Debug)]
pub struct Smooth {
    primes: Vec<i64>,
    powers: Vec<i64>,
}

impl Smooth {
    pub fn value(&self) -> BigUint {
        product(&self.primes, &self.powers, 1)
    }

    /// Its greatest common divisor with `number`, and what that leaves of it. Euclid's method would take far longer.
    pub fn split(&self, number: &BigUint) -> [Self; 2] {
        let mut common = self.clone();
        keep_shared(&common.primes, &mut common.powers, number);
        let powers = self.powers.iter().zip(&common.powers).map(|(own, common)| own - common).collect();
        [common, Self { primes: self.primes.clone(), powers }]
    }

    /// Its root, if it is a square.
    pub fn square_root(&self) -> Option<BigUint> {
        let halves: Vec<i64> = self.powers.iter().map(|power| power / 2).collect();
        self.powers.iter().all(|power| power % 2 == 0).then(|| product(&self.primes, &halves, 1))
    }
}

/// Lowers each power to one that divides `number`. Splitting the primes into halves, as in a remainder tree, keeps the
/// remainders short.
fn keep_shared(primes: &[i64], powers: &mut [i64], number: &BigUint) {
    let mut rest = number % product(primes, powers, 1);
    if rest.is_zero() {
        return;
    }
    if let [prime] = *primes {
        powers[0] = 0;
        while (&rest % prime as u64).is_zero() {
            rest /= prime as u64;
            powers[0] += 1;
        }
        return;
    }
    let half = primes.len() / 2;
    keep_shared(&primes[..half], &mut powers[..half], &rest);
    keep_shared(&primes[half..], &mut powers[half..], &rest);
}

/// The product of the primes whose power has this sign. Binary splitting keeps the factors equally long, which multiplies
/// fastest.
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

//! Roots of factorials in double-double, from tables that are made when they are first needed.

use wigner_core::internal::{Arithmetic, Lazy, Pack, Pair, Scaled};

use crate::estimate::{Estimate, ROUNDING};

/// The largest doubled spin of any symbol.
pub const MOST_TWICE_J: i64 = 2_000_000;

/// The first table is small, and is not on the heap. It serves j up to 60.
const FEW: usize = 256;
/// The second serves j up to 2000.
const MANY: usize = 8192;
/// Above them, one factorial in this many is kept.
const STRIDE: usize = 32;

type Factorial = Scaled<Pair<f64>>;

/// `sqrt(n!)` is `root * 2^exponent`, and its inverse is `inverse * 2^-exponent`.
#[derive(Clone, Copy)]
struct Entry {
    root: Pair<f64>,
    inverse: Pair<f64>,
    exponent: i64,
}

impl Entry {
    fn new(factorial: &Factorial) -> Self {
        let Scaled { significand: root, exponent } = factorial.square_root();
        Self { root, inverse: Pair::exact(1.0).div_by(&root), exponent: exponent as i64 }
    }
}

fn next_factorial(last: &Factorial, n: usize) -> Factorial {
    last.times_f64s(n.max(1) as f64).normalised()
}

/// 0!, 1!, 2! and so on.
fn all() -> impl Iterator<Item = Factorial> {
    (0..).scan(Scaled::one(()), |factorial, n| {
        *factorial = next_factorial(factorial, n);
        Some(factorial.clone())
    })
}

static FIRST: Lazy<[Entry; FEW]> = Lazy::new(|| {
    let mut factorial = Scaled::one(());
    std::array::from_fn(|n| {
        factorial = next_factorial(&factorial, n);
        Entry::new(&factorial)
    })
});

static SECOND: Lazy<Vec<Entry>> =
    Lazy::new(|| all().take(MANY).map(|factorial| Entry::new(&factorial)).collect());

static SPARSE: Lazy<Vec<Factorial>> =
    Lazy::new(|| all().take(3 * MOST_TWICE_J as usize).step_by(STRIDE).collect());

#[cold]
fn unlisted(n: usize) -> Entry {
    let rest = n - n % STRIDE + 1..=n;
    Entry::new(&rest.fold(SPARSE[n / STRIDE].clone(), |last, n| next_factorial(&last, n)))
}

/// The factorials that one symbol needs.
#[derive(Clone, Copy)]
pub struct RootFactorials {
    /// The first table, if that is enough.
    few: Option<&'static [Entry; FEW]>,
    relative_error: f64,
}

impl RootFactorials {
    /// Gives `kernel` those up to `largest`. It is inlined twice, and for the first table has no branch.
    #[inline(always)]
    pub fn up_to<R>(largest: i64, kernel: impl Fn(&Self) -> R) -> R {
        // n! holds n roundings, and a ratio has up to 24 roots.
        let relative_error = ROUNDING * 12.0 * (largest + 4) as f64;
        if largest < FEW as i64 {
            kernel(&Self { few: Some(&FIRST), relative_error })
        } else {
            kernel(&Self { few: None, relative_error })
        }
    }

    #[inline(always)]
    fn entry(&self, n: i64) -> Entry {
        match self.few {
            Some(few) => few[n as usize],
            None => match SECOND.get(n as usize) {
                Some(&entry) => entry,
                None => unlisted(n as usize),
            },
        }
    }

    /// `sqrt(above! / below!)`, where a list's factorial is the product of its members'.
    #[inline(always)]
    pub fn root_of_ratio(&self, above: &[i64], below: &[i64]) -> Estimate {
        let (mut upper, mut lower) = (Pair::exact(1.0), Pair::exact(1.0));
        let mut exponent = 0;
        for &n in above {
            let entry = self.entry(n);
            upper = upper.loose_product(&entry.root);
            exponent += entry.exponent;
        }
        for &n in below {
            let entry = self.entry(n);
            lower = lower.loose_product(&entry.inverse);
            exponent -= entry.exponent;
        }
        let value = upper.times(&lower);
        Estimate { value, error: self.relative_error * value.hi, exponent }
    }

    /// `above! / below!`.
    #[inline(always)]
    pub fn ratio(&self, above: &[i64], below: &[i64]) -> Estimate {
        let root = self.root_of_ratio(above, below);
        root * root
    }
}

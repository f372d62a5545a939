//! Any coefficient from a flat list of its numbers, as the front ends have them.

use wigner_core::internal::in_default_mode;
use wigner_core::{Error, HalfInt, Real, Result, ToHalfInt, invalid};

use crate::exact::{Exact, Proceed};
use crate::harmonics::{gaunt, real_gaunt};
use crate::low_spin::{MOST_TWICE_J, breaks_a_rule};
use crate::symbol::{Symbol, SymbolKind, value_at_low_spin, value_while};

/// A function, whose numbers are listed row by row, as in its symbol.
#[derive(Clone, Copy, PartialEq)]
pub enum Listed {
    ThreeJ,
    ClebschGordan,
    SixJ,
    Gaunt,
    NineJ,
    RealGaunt,
}

/// The doubled numbers of a coefficient. Only a 9j symbol has the last three, and the others have zeros there.
pub type DoubledNumbers = [i64; 9];

#[derive(Clone, Copy)]
struct Doubled(i64);

impl ToHalfInt for Doubled {
    #[inline(always)]
    fn to_half_int(self) -> Result<HalfInt> {
        HalfInt::from_twice(self.0)
    }
}

impl Listed {
    /// The front ends number them in this order.
    pub const ALL: [Self; 6] =
        [Self::ThreeJ, Self::ClebschGordan, Self::SixJ, Self::Gaunt, Self::NineJ, Self::RealGaunt];

    /// Whether a j is negative, or a j - m is no integer.
    #[inline(always)]
    fn is_outside(self, &[a, b, c, d, e, f, g, h, i]: &DoubledNumbers) -> bool {
        match self {
            Self::SixJ | Self::NineJ => (a | b | c | d | e | f | g | h | i) < 0,
            Self::ClebschGordan => ((a | c | e) < 0) | (((a ^ b) | (c ^ d) | (e ^ f)) & 1 == 1),
            _ => ((a | b | c) < 0) | (((a ^ d) | (b ^ e) | (c ^ f)) & 1 == 1),
        }
    }

    #[inline(always)]
    fn symbol(self, &[a, b, c, d, e, f, g, h, i]: &DoubledNumbers) -> Result<Symbol> {
        let row = |a, b, c| [Doubled(a), Doubled(b), Doubled(c)];
        let pair = |j, m| [Doubled(j), Doubled(m)];
        match self {
            Self::ThreeJ => Symbol::three_j(row(a, b, c), row(d, e, f)),
            Self::ClebschGordan => Symbol::clebsch_gordan(pair(a, b), pair(c, d), pair(e, f)),
            Self::SixJ => Symbol::six_j(row(a, b, c), row(d, e, f)),
            Self::NineJ => Symbol::nine_j(row(a, b, c), row(d, e, f), row(g, h, i)),
            Self::Gaunt | Self::RealGaunt => Err(invalid!("a Gaunt coefficient is no root of a fraction")),
        }
    }

    #[inline(always)]
    pub fn value<T: Real>(self, twice: &DoubledNumbers, zero_outside: bool, proceed: Proceed) -> Result<T> {
        if self.is_outside(twice) {
            return if zero_outside { Ok(T::zero()) } else { Err(self.refusal(twice)) };
        }
        let row =
            |first: usize| [Doubled(twice[first]), Doubled(twice[first + 1]), Doubled(twice[first + 2])];
        match self {
            Self::Gaunt => gaunt(row(0), row(3)),
            Self::RealGaunt => real_gaunt(row(0), row(3)),
            _ => value_while(&self.symbol(twice)?, proceed),
        }
    }

    /// A 3j symbol or a Clebsch-Gordan coefficient of low spin, for callers to whom a `Result` would be most of the cost.
    ///
    /// It gives `None` for all else. It cannot panic, and sets the floating-point mode itself.
    #[inline(always)]
    pub fn quickly(self, twice @ &[a, b, c, d, e, f, ..]: &DoubledNumbers) -> Option<f64> {
        let (j, m) = match self {
            Self::ThreeJ => ([a, b, c], [d, e, f]),
            Self::ClebschGordan => ([a, c, e], [b, d, -f]),
            _ => return None,
        };
        let is_high = |twice: i64| twice.unsigned_abs() > MOST_TWICE_J as u64;
        if self.is_outside(twice)
            | is_high(a)
            | is_high(b)
            | is_high(c)
            | is_high(d)
            | is_high(e)
            | is_high(f)
        {
            return None;
        }
        if breaks_a_rule(j, m) {
            return Some(0.0);
        }
        let kind =
            if self == Self::ThreeJ { SymbolKind::ThreeJ(j, m) } else { SymbolKind::ClebschGordan(j, m) };
        in_default_mode(|| value_at_low_spin(&Symbol(kind))).map(|value| value + 0.0)
    }

    pub fn exact(self, twice: &DoubledNumbers, zero_outside: bool, proceed: Proceed) -> Result<Exact> {
        match self.is_outside(twice) {
            true if zero_outside => Ok(Exact::zero()),
            true => Err(self.refusal(twice)),
            false => self.symbol(twice)?.exact_while(proceed),
        }
    }

    /// The error for forbidden numbers. It names the call, since that is mostly one of many in a loop.
    #[cold]
    fn refusal(self, twice: &DoubledNumbers) -> Error {
        let (name, count) = match self {
            Self::ThreeJ => ("three_j", 6),
            Self::ClebschGordan => ("clebsch_gordan", 6),
            Self::SixJ => ("six_j", 6),
            Self::Gaunt | Self::RealGaunt => ("gaunt", 6),
            Self::NineJ => ("nine_j", 9),
        };
        let numbers: Result<Vec<HalfInt>> =
            twice[..count].iter().map(|&twice| HalfInt::from_twice(twice)).collect();
        let checked = if name == "gaunt" { Self::ThreeJ } else { self };
        match (numbers, checked.symbol(twice)) {
            (Ok(numbers), Err(fault)) => {
                let numbers = numbers.iter().map(HalfInt::to_string).collect::<Vec<_>>().join(", ");
                invalid!("in {name}({numbers}), {fault}. With zero_outside it gives 0")
            }
            (Err(error), _) => error,
            (Ok(_), Ok(_)) => unreachable!("a symbol refuses whatever is outside"),
        }
    }
}

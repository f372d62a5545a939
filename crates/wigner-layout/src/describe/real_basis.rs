//! Real spherical harmonics.
//!
//! For m > 0 they are sqrt(2) s Re Y_lm at the index m and sqrt(2) s Im Y_lm at -m, where the sign
//! s is (-1)^m to remove the Condon-Shortley phase, or 1 to keep it.

use std::fmt;
use std::str::FromStr;

use num_complex::Complex;
use wigner_core::{Error, Real, Result, Spin, invalid};

/// The signs of the real spherical harmonics. Either way m ascends from -l, with sines at m < 0.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum RealBasis {
    /// Without the Condon-Shortley phase, as in ambisonics (ACN order): l = 1 is y, z, x.
    #[default]
    NoCondonShortley,
    /// With the Condon-Shortley phase, as in Gaussian splatting: l = 1 is -y, z, -x.
    CondonShortley,
}

impl RealBasis {
    /// `no-condon-shortley` or `condon-shortley`.
    pub fn name(self) -> &'static str {
        match self {
            Self::NoCondonShortley => "no-condon-shortley",
            Self::CondonShortley => "condon-shortley",
        }
    }

    /// `value` times the sign s of order `m`.
    pub(crate) fn signed<T: Real>(self, m: usize, value: T) -> T {
        if self == Self::NoCondonShortley && m % 2 == 1 { T::zero() - value } else { value }
    }
}

impl fmt::Display for RealBasis {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl FromStr for RealBasis {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let found =
            [Self::NoCondonShortley, Self::CondonShortley].into_iter().find(|basis| basis.name() == text);
        let expected = "a real basis: no-condon-shortley or condon-shortley";
        found.ok_or_else(|| Error::Unreadable { text: text.into(), expected })
    }
}

/// `l` as a whole degree.
pub fn degree(l: Spin) -> Result<usize> {
    if l.is_integer() {
        return Ok(l.dimension() / 2);
    }
    Err(invalid!("l = {l} has no real harmonics: it must be an integer"))
}

/// Gives `put` the row, column and value of each entry of an operator that keeps fields real. `complex` gives
/// its entries in the complex basis. Those whose orders differ in size by more than `reach` must be zero, and
/// are left out.
#[inline]
pub fn to_real_basis<T: Real>(
    basis: RealBasis,
    dimension: usize,
    reach: usize,
    complex: impl Fn(usize, usize) -> Complex<T>,
    mut put: impl FnMut(usize, usize, T),
) {
    let l = dimension / 2;
    let one = T::one();
    let half = T::from_f64(0.5);
    let root_half = T::from_f64(0.5).sqrt();
    for m in 0..=l {
        for k in m.saturating_sub(reach)..l.min(m + reach) + 1 {
            let ahead = &complex(l + m, l + k);
            let behind = &complex(l + m, l - k);
            let sum = ahead + behind;
            let difference = ahead - behind;
            let (of_cosine, of_sine) = if k % 2 == 0 { (sum, difference) } else { (difference, sum) };
            let weight = match (m, k) {
                (0, 0) => &half,
                (0, _) | (_, 0) => &root_half,
                _ => &one,
            };
            let entry = |part: T| basis.signed(m + k, part * weight);
            // Index 0 has no sine, so its cosine is written last.
            put(l - m, l - k, entry(of_sine.re));
            put(l - m, l + k, entry(T::zero() - of_cosine.im));
            put(l + m, l - k, entry(of_sine.im));
            put(l + m, l + k, entry(of_cosine.re));
        }
    }
}

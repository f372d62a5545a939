//! The integrals of three harmonics, and coupling between real harmonics.
//!
//! The real harmonics are those without the Condon-Shortley phase. For m > 0, in terms of the complex ones:
//!
//! ```text
//! R_m = (Y_-m + (-1)^m Y_m) / sqrt 2        R_-m = i (Y_-m - (-1)^m Y_m) / sqrt 2
//! ```
//!
//! Of the eight terms in a product of three, at most two obey the selection rule, and they differ only in the sign of
//! every order. So each real coefficient is a multiple of one complex coefficient.

use wigner_core::internal::{element_count, zeros};
use wigner_core::{Real, Result, ToHalfInt, invalid};

use crate::exact::Proceed;
use crate::symbol::{Symbol, SymbolKind, doubled, require_matching, spins};

fn degrees(l: [impl ToHalfInt; 3]) -> Result<[i64; 3]> {
    let l = spins(l)?;
    match l.iter().find(|&l| l % 2 != 0) {
        Some(odd) => Err(invalid!("l = {odd}/2 is no degree of a harmonic: it must be an integer")),
        None => Ok(l),
    }
}

/// The integral over the sphere of three complex harmonics, none of them conjugated.
pub fn gaunt<T: Real>(l: [impl ToHalfInt; 3], m: [impl ToHalfInt; 3]) -> Result<T> {
    let (l, m) = (degrees(l)?, doubled(m)?);
    require_matching(l, m)?;
    times_gaunt(T::Wide::from_f64(1.0), l, m)
}

/// The integral over the sphere of three real harmonics without the Condon-Shortley phase. The sines have m < 0.
///
/// ```
/// let integral: f64 = wigner_coupling::real_gaunt([1, 1, 2], [-1, 1, -2])?;
/// assert!((integral - (0.15 / std::f64::consts::PI).sqrt()).abs() < 1e-16);
/// # Ok::<(), wigner_coupling::Error>(())
/// ```
pub fn real_gaunt<T: Real>(l: [impl ToHalfInt; 3], m: [impl ToHalfInt; 3]) -> Result<T> {
    let (l, m) = (degrees(l)?, doubled(m)?);
    require_matching(l, m)?;
    match one_complex_term::<T::Wide>(m, false, 0) {
        Some((factor, m)) => times_gaunt(factor, l, m),
        None => Ok(T::zero()),
    }
}

fn times_gaunt<T: Real>(factor: T::Wide, l: [i64; 3], m: [i64; 3]) -> Result<T> {
    let three_j = |m| Symbol(SymbolKind::ThreeJ(l, m)).wide_value::<T>();
    let sides = l.iter().fold(T::Wide::from_f64(0.25), |all, &l| all * T::Wide::from_f64(l as f64 + 1.0));
    let (at_zero, exponent) = three_j([0; 3])?;
    let (own, own_exponent) = three_j(m)?;
    let product = at_zero * own * (sides / T::Wide::pi()).sqrt() * factor;
    Ok(T::narrow(&product.times_power_of_two(exponent + own_exponent)) + T::zero())
}

/// The coefficients that couple real harmonics of the degrees l1 and l2 to l, as the row-major array `[m1][m2][m]`.
///
/// The harmonics are those of [`real_gaunt`]. The array is e3nn's `wigner_3j` times sqrt(2l + 1), with the sign that
/// e3nn has from version 0.5 on.
///
/// ```
/// // The entries are in the order y, z, x. So x and y couple to z.
/// let cross: Vec<f64> = wigner_coupling::real_clebsch_gordan_array([1, 1, 1])?;
/// assert_eq!(cross[2 * 9..][..3], [0.0, 0.5_f64.sqrt(), 0.0]);
/// # Ok::<(), wigner_coupling::Error>(())
/// ```
pub fn real_clebsch_gordan_array<T: Real>(l: [impl ToHalfInt; 3]) -> Result<Vec<T>> {
    real_array_while(l, &|| Ok(()))
}

/// The same, for a caller who may want to stop it.
pub fn real_array_while<T: Real>(l: [impl ToHalfInt; 3], proceed: Proceed) -> Result<Vec<T>> {
    let l @ [l1, l2, total] = degrees(l)?;
    let mut out = zeros::<T, T>(element_count(l.map(|twice| twice as usize + 1)))?;
    let orders = |l: i64| (-l..=l).step_by(2);
    let pairs = orders(l1).flat_map(|a| orders(l2).map(move |b| (a, b)));
    for ((a, b), line) in pairs.zip(out.chunks_exact_mut(total as usize + 1)) {
        proceed()?;
        for c in [a + b, a - b, b - a, -a - b].into_iter().filter(|c| c.abs() <= total) {
            if let Some((factor, m)) = one_complex_term::<T::Wide>([a, b, c], true, (l1 + l2 - total) / 2) {
                let (value, exponent) = Symbol(SymbolKind::ClebschGordan(l, m)).wide_value::<T>()?;
                line[(c + total) as usize / 2] =
                    T::narrow(&(value * factor).times_power_of_two(exponent)) + T::zero();
            }
        }
    }
    Ok(out)
}

/// For doubled real orders: the factor of the one complex coefficient, and the doubled orders of its 3j symbol.
///
/// The coefficient has `i^phase` in front, and gains `(-1)^phase` when its orders change sign.
fn one_complex_term<Wide: Real>(
    real: [i64; 3],
    conjugates_last: bool,
    phase: i64,
) -> Option<(Wide, [i64; 3])> {
    let [a, b, c] = real.map(i64::abs);
    let m = [[a, b, -a - b], [a, -b, b - a]].into_iter().find(|m| m[2].abs() == c)?;
    // The power of i in the weight of Y_m in a real harmonic.
    let weight = |real: i64, m: i64| match (real < 0, m > 0) {
        (false, false) => 0,
        (false, true) => m,
        (true, false) => 1,
        (true, true) => m + 3,
    };
    let term = |sign: i64| {
        let last =
            if conjugates_last { -weight(real[2], -sign * m[2]) } else { weight(real[2], sign * m[2]) };
        let quarter_turns = weight(real[0], sign * m[0]) + weight(real[1], sign * m[1]) + last + sign * phase;
        [1.0, 0.0, -1.0, 0.0][quarter_turns.rem_euclid(4) as usize]
    };
    let roots = real.iter().filter(|&&order| order != 0).count();
    let sum = if roots == 0 { term(1) } else { term(1) + term(-1) };
    (sum != 0.0).then(|| (Wide::from_f64(sum) / Wide::from_f64(f64::from(1 << roots)).sqrt(), m))
}

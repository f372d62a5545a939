//! The presets by name, with the arguments that they take in Python and Fortran, and the checks on those.

use wigner_core::internal::filled;
use wigner_core::{Error, HalfInt, Real, Result, ensure, invalid};

use super::layout::Layout;
use super::presets::Normalization;
use super::real_basis::RealBasis;

/// The arguments of one call, which are taken in their order.
pub trait PresetArguments {
    /// What a wrong argument, or a refused layout, becomes.
    type Error: From<Error>;

    /// `None` for one that was left out.
    fn number(&mut self) -> Result<Option<HalfInt>, Self::Error>;
    /// A switch.
    fn flag(&mut self) -> Result<bool, Self::Error>;
    /// Text.
    fn word(&mut self) -> Result<String, Self::Error>;
    /// Degrees.
    fn list(&mut self) -> Result<Vec<f64>, Self::Error>;

    /// A number that must be there.
    fn degree(&mut self) -> Result<HalfInt, Self::Error> {
        Ok(self.number()?.ok_or_else(|| invalid!("the degree is missing: it must be a number"))?)
    }
}

/// The layout that the preset of this `name` makes.
pub fn preset<T: Real, A: PresetArguments>(name: &str, mut given: A) -> Result<Layout<T>, A::Error> {
    Ok(match name {
        "spin" => spin_layout(given.degree()?, given.flag()?, given.number()?),
        "complex_harmonics" => Layout::complex_harmonics(given.degree()?, given.degree()?),
        "real_harmonics" => Layout::real_harmonics(given.degree()?, given.degree()?, given.word()?.parse()?),
        "healpy" => healpy(given.degree()?, given.number()?),
        "ecmwf" => Layout::ecmwf(given.degree()?),
        "ambix" => ambix(given.degree()?, &given.word()?),
        "fuma" => Layout::fuma(given.degree()?),
        "gaussian_splatting" => Layout::gaussian_splatting(given.degree()?, given.flag()?),
        "shtools" => shtools(given.degree()?, given.word()?.parse()?, given.degree()?, &given.word()?),
        "geomagnetic" => Layout::geomagnetic(given.degree()?),
        "mrtrix" => Layout::mrtrix(given.degree()?),
        "dipy" => Layout::dipy(given.degree()?, given.word()?.parse()?, given.flag()?),
        "e3nn" => Layout::e3nn(&given.word()?),
        "pyscf" => Layout::pyscf(&given.list()?),
        "molden" => molden(&given.list()?, given.flag()?),
        "wannier90" => Layout::wannier90(&given.list()?),
        "stevens" => Layout::stevens(&given.list()?),
        _ => Err(Error::Unreadable { text: name.into(), expected: "the name of a preset" }),
    }?)
}

/// Whether `number`, which must be 1 or -1, is the second.
fn is_negative(name: &str, number: HalfInt) -> Result<bool> {
    ensure!(number.twice().abs() == 2, "{name} = {number} is not allowed: it must be 1 or -1");
    Ok(number.twice() < 0)
}

fn unknown(name: &str, word: &str, allowed: &str) -> Error {
    invalid!("{name} = '{word}' is not allowed: it must be {allowed}")
}

/// [`Layout::spin`], with a parity if one is given.
pub fn spin_layout<T: Real>(j: HalfInt, descending: bool, parity: Option<HalfInt>) -> Result<Layout<T>> {
    let layout = Layout::spin(j, descending)?;
    let Some(parity) = parity else { return Ok(layout) };
    let parities = filled(layout.length(), if is_negative("parity", parity)? { -1 } else { 1 })?;
    layout.with_parities(&parities)
}

fn healpy<T: Real>(l_max: HalfInt, m_max: Option<HalfInt>) -> Result<Layout<T>> {
    Layout::healpy(l_max, m_max.unwrap_or(l_max))
}

fn ambix<T: Real>(order: HalfInt, normalization: &str) -> Result<Layout<T>> {
    match normalization {
        "sn3d" => Layout::ambix(order),
        "n3d" => Layout::ambix_n3d(order),
        _ => Err(unknown("normalization", normalization, "sn3d or n3d")),
    }
}

fn shtools<T: Real>(
    l_max: HalfInt,
    normalization: Normalization,
    csphase: HalfInt,
    kind: &str,
) -> Result<Layout<T>> {
    let phase = if is_negative("csphase", csphase)? {
        RealBasis::CondonShortley
    } else {
        RealBasis::NoCondonShortley
    };
    match kind {
        "complex" => Layout::shtools_complex(l_max, normalization, phase),
        "real" => Layout::shtools(l_max, normalization, phase),
        _ => Err(unknown("kind", kind, "real or complex")),
    }
}

fn molden<T: Real>(shells: &[f64], orca: bool) -> Result<Layout<T>> {
    if orca { Layout::molden_orca(shells) } else { Layout::molden(shells) }
}

//! A layout from the name and the arguments of its Python constructor.

use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::PyTuple;
use wigner_big_d::{Layout, Real, RealBasis};

use crate::convert::{Flat, Input, OrRaise, half_int};

pub fn build<T: Real>(name: &str, arguments: &Bound<PyTuple>) -> PyResult<Layout<T>> {
    let number = |index| half_int(&arguments.get_item(index)?);
    let flag = |index| arguments.get_item(index)?.extract::<bool>();
    let text = |index| arguments.get_item(index)?.extract::<String>();
    let list = |index| PyResult::Ok(Flat::new(&arguments.get_item(index)?)?.slice()?.to_vec());
    let given = |index| PyResult::Ok(!arguments.get_item(index)?.is_none());
    match name {
        "from_entries" => return from_entries(arguments.extract()?),
        "spin" => {
            let layout = Layout::spin(number(0)?, flag(1)?).or_raise()?;
            let Some(parity) = arguments.get_item(2)?.extract::<Option<i8>>()? else { return Ok(layout) };
            let parities = vec![parity; layout.shape()[0]];
            layout.with_parities(&parities)
        }
        "complex_harmonics" => Layout::complex_harmonics(number(0)?, number(1)?),
        "real_harmonics" => Layout::real_harmonics(number(0)?, number(1)?, text(2)?.parse().or_raise()?),
        "healpy" => Layout::healpy(number(0)?, number(usize::from(given(1)?))?),
        "ambix" if text(1)? == "n3d" => Layout::ambix_n3d(number(0)?),
        "ambix" => Layout::ambix(number(0)?),
        "fuma" => Layout::fuma(number(0)?),
        "gaussian_splatting" => Layout::gaussian_splatting(number(0)?, flag(1)?),
        "shtools" => {
            let has_phase = arguments.get_item(2)?.eq(-1)?;
            let phase = if has_phase { RealBasis::CondonShortley } else { RealBasis::NoCondonShortley };
            let preset = if text(3)? == "complex" { Layout::shtools_complex } else { Layout::shtools };
            preset(number(0)?, text(1)?.parse().or_raise()?, phase)
        }
        "geomagnetic" => Layout::geomagnetic(number(0)?),
        "mrtrix" => Layout::mrtrix(number(0)?),
        "dipy" => Layout::dipy(number(0)?, text(1)?.parse().or_raise()?, flag(2)?),
        "e3nn" => Layout::e3nn(&text(0)?),
        "pyscf" => Layout::pyscf(&list(0)?),
        "molden" => Layout::molden(&list(0)?),
        "wannier90" => Layout::wannier90(&list(0)?),
        "stevens" => Layout::stevens(&list(0)?),
        _ => return Err(PyValueError::new_err(format!("{name:?} is no layout"))),
    }
    .or_raise()
}

type Array<'py> = Bound<'py, PyAny>;

/// l, m, the basis, the scales, the parities, and which entries are unused.
type Entries<'py> = (Array<'py>, Array<'py>, String, Option<Array<'py>>, Option<Array<'py>>, Array<'py>);

fn from_entries<T: Real>((l, m, basis, scales, parities, unused): Entries) -> PyResult<Layout<T>> {
    let l = Input::<f64>::new(&l)?;
    let m = Input::<f64>::new(&m)?;
    let unused = Input::<bool>::new(&unused)?;
    let basis = if basis == "complex" { None } else { Some(basis.parse().or_raise()?) };
    let scales: Option<Vec<T>> = match scales {
        Some(scales) => Some(Input::new(&scales)?.slice()?.iter().copied().map(T::from_f64).collect()),
        None => None,
    };
    let mut layout =
        Layout::from_padded_entries(l.slice()?, m.slice()?, basis, scales.as_deref(), unused.slice()?)
            .or_raise()?;
    if let Some(parities) = parities {
        layout = layout.with_parities(Input::new(&parities)?.slice()?).or_raise()?;
    }
    layout.with_shape(l.shape()).or_raise()
}

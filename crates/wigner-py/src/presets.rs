//! The presets of `Layout`. Each keeps its arguments, so that it can be built in either precision.

use pyo3::prelude::*;
use wigner_big_d::{Layout, Real, RealBasis, Result};

use crate::convert::{Input, OrRaise, half_int};

type Recipe<T> = Box<dyn Fn() -> Result<Layout<T>> + Send + Sync>;
type Any<'py> = Bound<'py, PyAny>;

#[pyclass(frozen)]
pub struct Preset {
    pub single: Recipe<f32>,
    pub double: Recipe<f64>,
}

/// The preset that `$layout` builds. What it uses must be `Copy`, or be named after `cloning`.
macro_rules! preset {
    ($layout:expr $(, cloning $owned:ident)?) => {{
        let single: Recipe<f32> = {
            $(let $owned = $owned.clone();)?
            Box::new(move || $layout)
        };
        Ok(Preset { single, double: Box::new(move || $layout) })
    }};
}

#[pymethods]
impl Preset {
    #[staticmethod]
    fn from_entries(
        l: &Any,
        m: &Any,
        basis: &str,
        scales: Option<&Any>,
        parities: Option<&Any>,
        unused: &Any,
    ) -> PyResult<Self> {
        let entries = std::sync::Arc::new(ListedEntries {
            shape: Input::<f64>::new(l)?.shape().to_vec(),
            l: list(l)?,
            m: list(m)?,
            basis: if basis == "complex" { None } else { Some(basis.parse().or_raise()?) },
            scales: scales.map(list).transpose()?,
            parities: parities.map(list).transpose()?,
            unused: list(unused)?,
        });
        preset!(entries.layout(), cloning entries)
    }

    #[staticmethod]
    fn spin(j: &Any, descending: bool, parity: Option<i8>) -> PyResult<Self> {
        let j = half_int(j)?;
        preset!(with_parity(Layout::spin(j, descending)?, parity))
    }

    #[staticmethod]
    fn complex_harmonics(l_max: &Any, l_min: &Any) -> PyResult<Self> {
        let (l_max, l_min) = (half_int(l_max)?, half_int(l_min)?);
        preset!(Layout::complex_harmonics(l_max, l_min))
    }

    #[staticmethod]
    fn real_harmonics(l_max: &Any, l_min: &Any, basis: &str) -> PyResult<Self> {
        let (l_max, l_min) = (half_int(l_max)?, half_int(l_min)?);
        let basis = basis.parse().or_raise()?;
        preset!(Layout::real_harmonics(l_max, l_min, basis))
    }

    #[staticmethod]
    fn healpy(l_max: &Any, m_max: Option<&Any>) -> PyResult<Self> {
        let (l_max, m_max) = (half_int(l_max)?, half_int(m_max.unwrap_or(l_max))?);
        preset!(Layout::healpy(l_max, m_max))
    }

    #[staticmethod]
    fn ecmwf(truncation: &Any) -> PyResult<Self> {
        let truncation = half_int(truncation)?;
        preset!(Layout::ecmwf(truncation))
    }

    #[staticmethod]
    fn ambix(order: &Any, normalization: &str) -> PyResult<Self> {
        let order = half_int(order)?;
        let is_n3d = normalization == "n3d";
        preset!(if is_n3d { Layout::ambix_n3d(order) } else { Layout::ambix(order) })
    }

    #[staticmethod]
    fn fuma(order: &Any) -> PyResult<Self> {
        let order = half_int(order)?;
        preset!(Layout::fuma(order))
    }

    #[staticmethod]
    fn gaussian_splatting(degree: &Any, dc: bool) -> PyResult<Self> {
        let degree = half_int(degree)?;
        preset!(Layout::gaussian_splatting(degree, dc))
    }

    #[staticmethod]
    fn shtools(l_max: &Any, normalization: &str, csphase: f64, kind: &str) -> PyResult<Self> {
        let l_max = half_int(l_max)?;
        let normalization = normalization.parse().or_raise()?;
        let phase = if csphase < 0.0 { RealBasis::CondonShortley } else { RealBasis::NoCondonShortley };
        match kind {
            "complex" => preset!(Layout::shtools_complex(l_max, normalization, phase)),
            _ => preset!(Layout::shtools(l_max, normalization, phase)),
        }
    }

    #[staticmethod]
    fn geomagnetic(l_max: &Any) -> PyResult<Self> {
        let l_max = half_int(l_max)?;
        preset!(Layout::geomagnetic(l_max))
    }

    #[staticmethod]
    fn mrtrix(l_max: &Any) -> PyResult<Self> {
        let l_max = half_int(l_max)?;
        preset!(Layout::mrtrix(l_max))
    }

    #[staticmethod]
    fn dipy(l_max: &Any, basis: &str, legacy: bool) -> PyResult<Self> {
        let l_max = half_int(l_max)?;
        let basis = basis.parse().or_raise()?;
        preset!(Layout::dipy(l_max, basis, legacy))
    }

    #[staticmethod]
    fn e3nn(irreps: String) -> PyResult<Self> {
        preset!(Layout::e3nn(&irreps), cloning irreps)
    }

    #[staticmethod]
    fn pyscf(shells: &Any) -> PyResult<Self> {
        let shells = list::<f64>(shells)?;
        preset!(Layout::pyscf(&shells), cloning shells)
    }

    #[staticmethod]
    fn molden(shells: &Any, orca: bool) -> PyResult<Self> {
        let shells = list::<f64>(shells)?;
        preset!(if orca { Layout::molden_orca(&shells) } else { Layout::molden(&shells) }, cloning shells)
    }

    #[staticmethod]
    fn wannier90(shells: &Any) -> PyResult<Self> {
        let shells = list::<f64>(shells)?;
        preset!(Layout::wannier90(&shells), cloning shells)
    }

    #[staticmethod]
    fn stevens(ranks: &Any) -> PyResult<Self> {
        let ranks = list::<f64>(ranks)?;
        preset!(Layout::stevens(&ranks), cloning ranks)
    }
}

fn list<E: numpy::Element + Copy>(array: &Any) -> PyResult<Vec<E>> {
    Ok(Input::<E>::new(array)?.slice()?.to_vec())
}

fn with_parity<T: Real>(layout: Layout<T>, parity: Option<i8>) -> Result<Layout<T>> {
    let Some(parity) = parity else { return Ok(layout) };
    let parities = vec![parity; layout.shape()[0]];
    layout.with_parities(&parities)
}

struct ListedEntries {
    shape: Vec<usize>,
    l: Vec<f64>,
    m: Vec<f64>,
    /// `None` for the complex basis.
    basis: Option<RealBasis>,
    scales: Option<Vec<f64>>,
    parities: Option<Vec<i8>>,
    unused: Vec<bool>,
}

impl ListedEntries {
    fn layout<T: Real>(&self) -> Result<Layout<T>> {
        let scales: Option<Vec<T>> =
            self.scales.as_ref().map(|all| all.iter().copied().map(T::from_f64).collect());
        let mut layout =
            Layout::from_padded_entries(&self.l, &self.m, self.basis, scales.as_deref(), &self.unused)?;
        if let Some(parities) = &self.parities {
            layout = layout.with_parities(parities)?;
        }
        layout.with_shape(&self.shape)
    }
}

//! Making layouts.

use std::ffi::{c_char, c_int};

use wigner_big_d::internal::{element_count, shape_for_stack, spin_layout};
use wigner_big_d::{DipyBasis, HalfInt, Layout, Normalization, Real, RealBasis, Result};

use crate::buffers::{input, optional, present, text, whole_items};
use crate::handle::{Handle, create, open};
use crate::status::{Outcome, guard, no_such};
use crate::values::{half, spin};

pub type wigner_layout = Handle;

/// The complex harmonics.
pub const WIGNER_BASIS_COMPLEX: i32 = 0;
/// Real harmonics without the Condon-Shortley phase, as in ambisonics: l = 1 is y, z, x.
pub const WIGNER_BASIS_NO_CONDON_SHORTLEY: i32 = 1;
/// Real harmonics with it, as in Gaussian splatting: l = 1 is -y, z, -x.
pub const WIGNER_BASIS_CONDON_SHORTLEY: i32 = 2;

/// A layout in both precisions. Its scales may be too far apart for single.
pub struct Layouts {
    pub double: Layout<f64>,
    pub single: Result<Layout<f32>>,
}

/// Makes the handle from `$layout`, which is evaluated once for each precision.
macro_rules! both {
    ($slot:ident, $layout:expr) => {
        create($slot, || Ok(Layouts { double: $layout?, single: $layout }))
    };
}

pub fn real_basis(basis: i32) -> Outcome<RealBasis> {
    match basis {
        WIGNER_BASIS_NO_CONDON_SHORTLEY => Ok(RealBasis::NoCondonShortley),
        WIGNER_BASIS_CONDON_SHORTLEY => Ok(RealBasis::CondonShortley),
        other => no_such("basis", other, "real WIGNER_BASIS"),
    }
}

/// One state of spin j, with m ascending, or descending if that is not zero.
#[unsafe(no_mangle)]
pub extern "C" fn wigner_layout_spin(
    twice_j: i32,
    descending: i32,
    layout: Option<&mut *mut wigner_layout>,
) -> c_int {
    guard(|| both!(layout, Layout::spin(spin(twice_j)?, descending != 0)))
}

/// The same with a parity, 1 or -1, so that a half-integer spin takes mirrors.
#[unsafe(no_mangle)]
pub extern "C" fn wigner_layout_spin_with_parity(
    twice_j: i32,
    descending: i32,
    parity: i32,
    layout: Option<&mut *mut wigner_layout>,
) -> c_int {
    guard(|| both!(layout, spin_layout(spin(twice_j)?.into(), descending != 0, Some(HalfInt::new(parity)?))))
}

/// Complex harmonics: l ascending from l_min, and within each l, m.
#[unsafe(no_mangle)]
pub extern "C" fn wigner_layout_complex_harmonics(
    twice_l_max: i32,
    twice_l_min: i32,
    layout: Option<&mut *mut wigner_layout>,
) -> c_int {
    guard(|| both!(layout, Layout::complex_harmonics(spin(twice_l_max)?, spin(twice_l_min)?)))
}

/// Real harmonics in the same order, in a real WIGNER_BASIS. Here and below, degrees are not doubled.
#[unsafe(no_mangle)]
pub extern "C" fn wigner_layout_real_harmonics(
    l_max: i32,
    l_min: i32,
    basis: i32,
    layout: Option<&mut *mut wigner_layout>,
) -> c_int {
    guard(|| both!(layout, Layout::real_harmonics(l_max, l_min, real_basis(basis)?)))
}

/// A real field's complex a_lm as HEALPix holds them. A rotated field has every m up to l_max.
#[unsafe(no_mangle)]
pub extern "C" fn wigner_layout_healpy(
    l_max: i32,
    m_max: i32,
    layout: Option<&mut *mut wigner_layout>,
) -> c_int {
    guard(|| both!(layout, Layout::healpy(l_max, m_max)))
}

/// A spectral field from a GRIB file: healpy's order, and each entry is healpy's over sqrt(4 pi) (-1)^m.
#[unsafe(no_mangle)]
pub extern "C" fn wigner_layout_ecmwf(truncation: i32, layout: Option<&mut *mut wigner_layout>) -> c_int {
    guard(|| both!(layout, Layout::ecmwf(truncation)))
}

/// Ambisonics in ACN order, with SN3D scales.
#[unsafe(no_mangle)]
pub extern "C" fn wigner_layout_ambix(order: i32, layout: Option<&mut *mut wigner_layout>) -> c_int {
    guard(|| both!(layout, Layout::ambix(order)))
}

/// The same with N3D scales.
#[unsafe(no_mangle)]
pub extern "C" fn wigner_layout_ambix_n3d(order: i32, layout: Option<&mut *mut wigner_layout>) -> c_int {
    guard(|| both!(layout, Layout::ambix_n3d(order)))
}

/// Furse-Malham ambisonics, up to order 3.
#[unsafe(no_mangle)]
pub extern "C" fn wigner_layout_fuma(order: i32, layout: Option<&mut *mut wigner_layout>) -> c_int {
    guard(|| both!(layout, Layout::fuma(order)))
}

/// The colours of splats, from l = 1, or from l = 0 if `dc` is not zero.
#[unsafe(no_mangle)]
pub extern "C" fn wigner_layout_gaussian_splatting(
    degree: i32,
    dc: i32,
    layout: Option<&mut *mut wigner_layout>,
) -> c_int {
    guard(|| both!(layout, Layout::gaussian_splatting(degree, dc != 0)))
}

/// Gauss coefficients g10, g11, h11, g20, ...
#[unsafe(no_mangle)]
pub extern "C" fn wigner_layout_geomagnetic(l_max: i32, layout: Option<&mut *mut wigner_layout>) -> c_int {
    guard(|| both!(layout, Layout::geomagnetic(l_max)))
}

/// The even degrees of MRtrix 3.
#[unsafe(no_mangle)]
pub extern "C" fn wigner_layout_mrtrix(l_max: i32, layout: Option<&mut *mut wigner_layout>) -> c_int {
    guard(|| both!(layout, Layout::mrtrix(l_max)))
}

/// The row-major cilm[2][l_max + 1][l_max + 1] of SHTOOLS. `normalization` is "4pi", "schmidt", "ortho"
/// or "unnorm", and a csphase of 1 is WIGNER_BASIS_NO_CONDON_SHORTLEY.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wigner_layout_shtools(
    l_max: i32,
    normalization: *const c_char,
    basis: i32,
    layout: Option<&mut *mut wigner_layout>,
) -> c_int {
    guard(|| {
        let normalization: Normalization = unsafe { text("normalization", normalization) }?.parse()?;
        both!(layout, Layout::shtools(l_max, normalization, real_basis(basis)?))
    })
}

/// The same for its complex cilm[m >= 0 or m < 0][l][|m|].
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wigner_layout_shtools_complex(
    l_max: i32,
    normalization: *const c_char,
    basis: i32,
    layout: Option<&mut *mut wigner_layout>,
) -> c_int {
    guard(|| {
        let normalization: Normalization = unsafe { text("normalization", normalization) }?.parse()?;
        both!(layout, Layout::shtools_complex(l_max, normalization, real_basis(basis)?))
    })
}

/// The even degrees of dipy. `basis` is "descoteaux07" or "tournier07".
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wigner_layout_dipy(
    l_max: i32,
    basis: *const c_char,
    legacy: i32,
    layout: Option<&mut *mut wigner_layout>,
) -> c_int {
    guard(|| {
        let basis: DipyBasis = unsafe { text("basis", basis) }?.parse()?;
        both!(layout, Layout::dipy(l_max, basis, legacy != 0))
    })
}

/// Irreps as e3nn writes them, such as "2x0e + 1x1o".
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wigner_layout_e3nn(
    irreps: *const c_char,
    layout: Option<&mut *mut wigner_layout>,
) -> c_int {
    guard(|| {
        let irreps = unsafe { text("irreps", irreps) }?;
        both!(layout, Layout::e3nn(&irreps))
    })
}

/// Spherical shells of these degrees, as PySCF orders them.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wigner_layout_pyscf(
    shells: *const i32,
    shells_length: usize,
    layout: Option<&mut *mut wigner_layout>,
) -> c_int {
    guard(|| {
        let shells = unsafe { input("shells", shells, shells_length) }?;
        both!(layout, Layout::pyscf(shells))
    })
}

/// Pure shells of these degrees, as a Molden file orders them. Cartesian shells are not covered.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wigner_layout_molden(
    shells: *const i32,
    shells_length: usize,
    layout: Option<&mut *mut wigner_layout>,
) -> c_int {
    guard(|| {
        let shells = unsafe { input("shells", shells, shells_length) }?;
        both!(layout, Layout::molden(shells))
    })
}

/// The same as ORCA writes it, with the sign changed at |m| = 3 and 4.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wigner_layout_molden_orca(
    shells: *const i32,
    shells_length: usize,
    layout: Option<&mut *mut wigner_layout>,
) -> c_int {
    guard(|| {
        let shells = unsafe { input("shells", shells, shells_length) }?;
        both!(layout, Layout::molden_orca(shells))
    })
}

/// Wannier90's projections of these degrees.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wigner_layout_wannier90(
    shells: *const i32,
    shells_length: usize,
    layout: Option<&mut *mut wigner_layout>,
) -> c_int {
    guard(|| {
        let shells = unsafe { input("shells", shells, shells_length) }?;
        both!(layout, Layout::wannier90(shells))
    })
}

/// Stevens' parameters B_k^q of these ranks, up to 6, for q = -k ... k.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wigner_layout_stevens(
    ranks: *const i32,
    ranks_length: usize,
    layout: Option<&mut *mut wigner_layout>,
) -> c_int {
    guard(|| {
        let ranks = unsafe { input("ranks", ranks, ranks_length) }?;
        both!(layout, Layout::stevens(ranks))
    })
}

/// From the degree and order of each of `length` entries, in any order, in a WIGNER_BASIS. An entry is its
/// `scale`, which may be NULL, times the coefficient of the orthonormal harmonic.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wigner_layout_from_entries(
    twice_l: *const i32,
    twice_m: *const i32,
    scale: *const f64,
    length: usize,
    basis: i32,
    layout: Option<&mut *mut wigner_layout>,
) -> c_int {
    guard(|| {
        let halves = |twice: &[i32]| twice.iter().map(|&twice| half(twice)).collect::<Result<Vec<HalfInt>>>();
        let (l, m, scale) = unsafe {
            (
                input("twice_l", twice_l, length)?,
                input("twice_m", twice_m, length)?,
                optional("scale", scale, length)?,
            )
        };
        let l = halves(l)?;
        let m = halves(m)?;
        let basis = (basis != WIGNER_BASIS_COMPLEX).then(|| real_basis(basis)).transpose()?;
        let rounded: Option<Vec<f32>> = scale.map(|scale| scale.iter().map(|&x| x as f32).collect());
        let single = Layout::from_entries(&l, &m, basis, rounded.as_deref());
        create(layout, || Ok(Layouts { double: Layout::from_entries(&l, &m, basis, scale)?, single }))
    })
}

/// The number of entries in one vector, and in one rotated vector. Only a truncated a_lm grows.
#[unsafe(no_mangle)]
pub extern "C" fn wigner_layout_length(
    layout: Option<&wigner_layout>,
    length: Option<&mut usize>,
    rotated_length: Option<&mut usize>,
) -> c_int {
    guard(|| {
        let layout = &open::<Layouts>("layout", layout)?.double;
        let length = present("length", length)?;
        let rotated_length = present("rotated_length", rotated_length)?;
        *rotated_length = shape_for_stack(layout, layout.shape(), 0, &[])?.iter().product();
        *length = layout.shape().iter().product();
        Ok(())
    })
}

/// Frees a handle.
#[unsafe(no_mangle)]
pub extern "C" fn wigner_layout_free(layout: Option<Box<wigner_layout>>) {
    drop(layout);
}

/// A layout in the precision `T`.
pub(crate) trait InPrecision<T: Real> {
    fn get(&self) -> Outcome<&Layout<T>>;
}

impl InPrecision<f64> for Layouts {
    fn get(&self) -> Outcome<&Layout<f64>> {
        Ok(&self.double)
    }
}

impl InPrecision<f32> for Layouts {
    fn get(&self) -> Outcome<&Layout<f32>> {
        Ok(self.single.as_ref().map_err(Clone::clone)?)
    }
}

/// The length of the first axis of data[outer][entry][inner].
pub(crate) fn outer_length<T: Real>(layout: &Layout<T>, data_length: usize, inner: usize) -> Outcome<usize> {
    whole_items("data", data_length, element_count(layout.shape().iter().copied().chain([inner])))
}

//! The layouts of other tools. docs/conventions.md lists them.

use std::str::FromStr;

use num_traits::One;
use wigner_core::internal::{check_result_size, integer, reserve};
use wigner_core::{Error, Real, Result, Spin, ToHalfInt, ensure, invalid};

use super::block::{Block, Places};
use super::layout::{Gap, Kind, Layout};
use super::real_basis::{RealBasis, degree};
use crate::RealBasis::{CondonShortley, NoCondonShortley};

/// No array is longer, and so no product of indices overflows.
const MAX_ENTRIES: u128 = isize::MAX as u128 / 8;

/// Far more than any network has, and few enough to describe in a few gigabytes.
const MAX_IRREPS: usize = 10_000_000;

const STEVENS_RANK: usize = 6;

/// The squares of FuMa's scales over SN3D, as fractions, by l and |m|.
const FUMA_SQUARES: [&[(usize, usize)]; 4] =
    [&[(1, 2)], &[(1, 1), (1, 1)], &[(1, 1), (4, 3), (4, 3)], &[(1, 1), (45, 32), (9, 5), (8, 5)]];

/// The normalisations of SHTOOLS.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Normalization {
    /// `4pi`: each harmonic has a mean square of 1.
    #[default]
    FourPi,
    /// `schmidt`: a mean square of 1 / (2l + 1).
    Schmidt,
    /// `ortho`: orthonormal.
    Orthonormal,
    /// `unnorm`: the associated Legendre functions as they are.
    Unnormalized,
}

impl Normalization {
    /// The scale at m = 0.
    fn scale<T: Real>(self, l: Spin) -> T {
        match self {
            Self::FourPi => T::narrow(&schmidt(Spin::default())),
            Self::Schmidt | Self::Unnormalized => T::narrow(&schmidt(l)),
            Self::Orthonormal => T::one(),
        }
    }
}

impl FromStr for Normalization {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        match text {
            "4pi" => Ok(Self::FourPi),
            "schmidt" => Ok(Self::Schmidt),
            "ortho" => Ok(Self::Orthonormal),
            "unnorm" => Ok(Self::Unnormalized),
            _ => Err(Error::Unreadable {
                text: text.into(),
                expected: "a normalization: 4pi, schmidt, ortho or unnorm",
            }),
        }
    }
}

/// The bases of dipy, each of which also has a legacy form.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum DipyBasis {
    /// `descoteaux07`.
    #[default]
    Descoteaux07,
    /// `tournier07`.
    Tournier07,
}

impl FromStr for DipyBasis {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        match text {
            "descoteaux07" => Ok(Self::Descoteaux07),
            "tournier07" => Ok(Self::Tournier07),
            _ => Err(Error::Unreadable {
                text: text.into(),
                expected: "a basis of dipy: descoteaux07 or tournier07",
            }),
        }
    }
}

impl<T: Real> Layout<T> {
    /// One state of spin `j`, with m ascending or, as in QuTiP, descending.
    pub fn spin(j: impl ToHalfInt, descending: bool) -> Result<Self> {
        Self::in_turn(Kind::Complex, [Spin::new(j)?], |j, first| {
            if descending { Block::new(j, Places::Descending { first }) } else { ascending(j, first) }
        })
    }

    /// The degrees `l_min`, `l_min` + 1, ... `l_max`, each with m ascending. Gravitational-wave modes start at 2.
    ///
    /// A mirror acts as on a scalar field. For those modes that is wrong: under inversion h_lm becomes
    /// (-1)^l conj(h_l,-m).
    pub fn complex_harmonics(l_max: impl ToHalfInt, l_min: impl ToHalfInt) -> Result<Self> {
        Self::in_turn(Kind::Complex, degrees(Spin::new(l_min)?, Spin::new(l_max)?)?, ascending)
    }

    /// [`complex_harmonics`](Self::complex_harmonics) in a real basis.
    pub fn real_harmonics(l_max: impl ToHalfInt, l_min: impl ToHalfInt, basis: RealBasis) -> Result<Self> {
        Self::in_turn(Kind::Real(basis), degrees(whole(l_min)?, whole(l_max)?)?, ascending)
    }

    /// A real field's a_lm, for 0 <= m <= `m_max`, with (l, m) at m (2 l_max + 1 - m) / 2 + l.
    ///
    /// A rotated field has every m up to `l_max`. Each a_l0 must be real, to within rounding. A mirror acts
    /// as on a scalar field, which is right for T and E; B then needs one more minus sign.
    pub fn healpy(l_max: impl ToHalfInt, m_max: impl ToHalfInt) -> Result<Self> {
        let spin = whole(l_max)?;
        let order = whole(m_max)?;
        spin.position(order).map_err(|_| Error::IndexOutOfRange {
            name: "m_max",
            value: order.into(),
            j: spin,
        })?;
        let l_max = degree(spin)?;
        let m_max = degree(order)?;
        let length = |m_max: usize| addressable((m_max as u128 + 1) * (2 * l_max + 2 - m_max) as u128 / 2);
        let result_length = length(l_max)?;
        let mut blocks = Vec::new();
        reserve(&mut blocks, l_max + 1)?;
        blocks.extend(spin.ladder().map(|l| Block::new(l, Places::Healpy { l_max })));
        Ok(Self { result_length, ..Self::new(Kind::Field, blocks, length(m_max)?)? })
    }

    /// A spectral field from a GRIB file, as ECMWF stores it: [`healpy`](Self::healpy)'s order, and each entry is
    /// healpy's over sqrt(4 pi) (-1)^m. So the first is the mean of the field.
    pub fn ecmwf(truncation: impl ToHalfInt) -> Result<Self> {
        let truncation = whole(truncation)?;
        let scale: T = Normalization::FourPi.scale(truncation);
        Self::healpy(truncation, truncation)?
            .scaled(|l| by_order(l, |m| if m % 2 == 0 { scale.clone() } else { -scale.clone() }))
    }

    /// Ambisonics in ACN order with SN3D scales.
    pub fn ambix(order: impl ToHalfInt) -> Result<Self> {
        Self::in_turn(Kind::Real(NoCondonShortley), whole(order)?.ladder(), |l, first| Block {
            scales: vec![T::narrow(&(T::Wide::one() / schmidt::<T::Wide>(l)))],
            ..ascending(l, first)
        })
    }

    /// The same with N3D scales.
    pub fn ambix_n3d(order: impl ToHalfInt) -> Result<Self> {
        let scale = T::narrow(&(T::Wide::one() / schmidt::<T::Wide>(Spin::default())));
        Self::ambix(order)?.scaled(|_| Ok(vec![scale.clone()]))
    }

    /// Furse-Malham ambisonics, up to order 3: W, X, Y, Z, R, S, T, U, V, K, ... Q.
    pub fn fuma(order: impl ToHalfInt) -> Result<Self> {
        let order = whole(order)?;
        if degree(order)? >= FUMA_SQUARES.len() {
            return Err(Error::PastLimit { name: "order", value: order.to_string(), limit: 3, what: "FuMa" });
        }
        Self::in_turn(Kind::Real(NoCondonShortley), order.ladder(), alternating_but_xyz)?.scaled(|l| {
            by_order(l, |m| {
                let (above, below) = FUMA_SQUARES[l.dimension() / 2][m.unsigned_abs()];
                T::narrow(
                    &((integer::<T::Wide>(above) / integer::<T::Wide>(below)).sqrt() / schmidt::<T::Wide>(l)),
                )
            })
        })
    }

    /// The colours of Gaussian splatting: from l = 1 as in `f_rest`, or with `dc` from l = 0.
    pub fn gaussian_splatting(degree: impl ToHalfInt, dc: bool) -> Result<Self> {
        Self::real_harmonics(degree, u8::from(!dc), CondonShortley)
    }

    /// The array `cilm[cosine or sine][l][m]` of SHTOOLS, whose `csphase` of 1 is
    /// [`RealBasis::NoCondonShortley`]. Its unused entries are passed on as they are.
    pub fn shtools(l_max: impl ToHalfInt, normalization: Normalization, basis: RealBasis) -> Result<Self> {
        Self::cilm(Kind::Real(basis), whole(l_max)?)?.scaled(|l| match normalization {
            Normalization::Unnormalized => unnormalized(l, 2),
            _ => Ok(vec![normalization.scale(l)]),
        })
    }

    /// The complex `cilm[m >= 0 or m < 0][l][|m|]` of SHTOOLS. `phase` stands for its `csphase`, as above.
    pub fn shtools_complex(
        l_max: impl ToHalfInt,
        normalization: Normalization,
        phase: RealBasis,
    ) -> Result<Self> {
        Self::cilm(Kind::Complex, whole(l_max)?)?.scaled(|l| {
            let sizes = match normalization {
                Normalization::Unnormalized => unnormalized(l, 1)?,
                _ => by_order(l, {
                    let scale: T = normalization.scale(l);
                    move |_| scale.clone()
                })?,
            };
            by_order(l, |m| {
                phase.signed(m.unsigned_abs(), sizes[(l.dimension() / 2).wrapping_add_signed(m)].clone())
            })
        })
    }

    fn cilm(kind: Kind, l_max: Spin) -> Result<Self> {
        let side = degree(l_max)? + 1;
        let length = addressable(2 * (side as u128).pow(2))?;
        let mut blocks = Vec::new();
        let mut gaps = Vec::new();
        reserve(&mut blocks, side)?;
        reserve(&mut gaps, 3 * side)?;
        for (l, spin) in l_max.ladder().enumerate() {
            let cosines = l * side;
            let sines = (side + l) * side;
            let beyond = side - l - 1;
            blocks.push(Block::new(spin, Places::Split { cosines, sines, step: 1 }));
            let unused = [(cosines + l + 1, beyond), (sines, 1), (sines + l + 1, beyond)];
            gaps.extend(unused.map(|(first, count)| Gap { first, count, step: 1 }));
        }
        Ok(Self { shape: vec![2, side, side], gaps, ..Self::new(kind, blocks, length)? })
    }

    /// Gauss coefficients g10, g11, h11, g20, g21, h21, ... with Schmidt's normalisation.
    pub fn geomagnetic(l_max: impl ToHalfInt) -> Result<Self> {
        Self::in_turn(Kind::Real(NoCondonShortley), degrees(Spin::new(1)?, whole(l_max)?)?, alternating)?
            .scaled(|l| Ok(vec![Normalization::Schmidt.scale(l)]))
    }

    /// The even degrees of MRtrix 3.
    pub fn mrtrix(l_max: impl ToHalfInt) -> Result<Self> {
        Self::dipy(l_max, DipyBasis::Tournier07, false)
    }

    /// The even degrees of dipy, whose own default is `Descoteaux07` with `legacy`.
    pub fn dipy(l_max: impl ToHalfInt, basis: DipyBasis, legacy: bool) -> Result<Self> {
        let l_max = whole(l_max)?;
        ensure!(degree(l_max)? % 2 != 1, "l_max = {l_max} is odd: this layout has only even degrees");
        let layout =
            Self::in_turn(Kind::Real(CondonShortley), l_max.ladder().step_by(2), |l, first| match basis {
                DipyBasis::Descoteaux07 => Block::new(l, Places::Descending { first }),
                DipyBasis::Tournier07 => ascending(l, first),
            })?;
        match (basis, legacy) {
            (DipyBasis::Descoteaux07, false) => {
                layout.scaled(|l| by_order(l, |m| if m % 2 == 1 { -T::one() } else { T::one() }))
            }
            (DipyBasis::Tournier07, true) => {
                layout.scaled(|l| by_order(l, |m| integer::<T>(1 + usize::from(m != 0)).sqrt()))
            }
            _ => Ok(layout),
        }
    }

    /// Irreps as e3nn writes them, such as `2x0e + 1x1o`. Rotations are in its frame, where l = 1 is x, y, z.
    pub fn e3nn(irreps: &str) -> Result<Self> {
        let mut copies = Vec::new();
        for term in irreps.split('+').map(str::trim) {
            let unreadable =
                || Error::Unreadable { text: term.into(), expected: "irreps such as 2x0e + 1x1o" };
            let (count, irrep) = term.split_once('x').unwrap_or(("1", term));
            let l = irrep
                .strip_suffix(['e', 'o', 'y'])
                .and_then(|l| l.trim().parse::<u32>().ok())
                .ok_or_else(unreadable)?;
            let count = count.trim().parse::<usize>().map_err(|_| unreadable())?;
            if count > MAX_IRREPS - copies.len() {
                return Err(Error::PastLimit {
                    name: "the count of irreps",
                    value: term.into(),
                    limit: MAX_IRREPS,
                    what: "a layout",
                });
            }
            let odd = irrep.ends_with('o') || irrep.ends_with('y') && l % 2 == 1;
            copies.extend(std::iter::repeat_n((Spin::new(l)?, odd), count));
        }
        let mut parities = copies.iter().map(|copy| copy.1);
        let block = |l, first| Block { odd: parities.next() == Some(true), ..ascending(l, first) };
        Ok(Self {
            permutes_axes: true,
            ..Self::in_turn(Kind::Real(NoCondonShortley), copies.iter().map(|copy| copy.0), block)?
        })
    }

    /// Spherical shells of these degrees, as PySCF orders them: m ascends, but p is x, y, z.
    pub fn pyscf<N: ToHalfInt + Copy>(shells: &[N]) -> Result<Self> {
        Self::in_turn(Kind::Real(NoCondonShortley), all_whole(shells)?, |l, first| match l.dimension() {
            3 => Block::new(l, xyz(first)),
            _ => ascending(l, first),
        })
    }

    /// Pure shells of these degrees, as in a Molden file: m = 0, 1, -1, 2, -2, ..., but p is x, y, z.
    ///
    /// A file from ORCA has other signs, and needs [`molden_orca`](Self::molden_orca).
    pub fn molden<N: ToHalfInt + Copy>(shells: &[N]) -> Result<Self> {
        Self::in_turn(Kind::Real(NoCondonShortley), all_whole(shells)?, alternating_but_xyz)
    }

    /// [`molden`](Self::molden) as ORCA writes it, with the sign changed at |m| = 3 and 4.
    pub fn molden_orca<N: ToHalfInt + Copy>(shells: &[N]) -> Result<Self> {
        Self::molden(shells)?
            .scaled(|l| by_order(l, |m| if matches!(m.abs(), 3 | 4) { -T::one() } else { T::one() }))
    }

    /// Wannier90's projections of these degrees: m = 0, 1, -1, 2, -2, ..., so p is z, x, y.
    pub fn wannier90<N: ToHalfInt + Copy>(shells: &[N]) -> Result<Self> {
        Self::in_turn(Kind::Real(NoCondonShortley), all_whole(shells)?, alternating)
    }

    /// Stevens' crystal-field parameters B_k^q of these ranks, up to 6, for q = -k ... k.
    pub fn stevens<N: ToHalfInt + Copy>(ranks: &[N]) -> Result<Self> {
        let ranks = all_whole(ranks)?;
        if let Some(rank) = ranks.iter().find(|rank| rank.dimension() / 2 > STEVENS_RANK) {
            return Err(Error::PastLimit {
                name: "the rank",
                value: rank.to_string(),
                limit: STEVENS_RANK,
                what: "Stevens' operators",
            });
        }
        Self::in_turn(Kind::Real(NoCondonShortley), ranks, ascending)?.scaled(|rank| {
            let k = rank.dimension() / 2;
            let sizes = unnormalized::<T::Wide>(rank, 2)?;
            by_order(rank, |q| {
                let factor =
                    integer::<T::Wide>(common_factor(k, q.unsigned_abs())).times_power_of_two(-(k as i64));
                T::narrow(&(factor * &sizes[k + q.unsigned_abs()]))
            })
        })
    }

    /// The same layout, with the scales that `scales` gives for each degree.
    fn scaled(mut self, scales: impl Fn(Spin) -> Result<Vec<T>>) -> Result<Self> {
        let length = self.length();
        for (number, block) in self.blocks.iter_mut().enumerate() {
            block.scales = scales(block.j)?;
            if number == 0 && block.scales.len() > 1 {
                check_result_size::<T, T>(length as u128)?;
            }
            block.require_usable_scales()?;
        }
        Ok(self)
    }

    /// Degrees that stand one after another. `block` gets each with its first entry.
    pub(crate) fn in_turn(
        kind: Kind,
        degrees: impl IntoIterator<Item = Spin, IntoIter: Clone>,
        mut block: impl FnMut(Spin, usize) -> Block<T>,
    ) -> Result<Self> {
        let degrees = degrees.into_iter();
        let mut blocks = Vec::new();
        let mut length = 0;
        addressable(degrees.clone().map(|l| l.dimension() as u128).sum())?;
        reserve(&mut blocks, degrees.clone().count())?;
        for l in degrees {
            blocks.push(block(l, length));
            length += l.dimension();
        }
        Self::new(kind, blocks, length)
    }
}

fn addressable(entries: u128) -> Result<usize> {
    if entries > MAX_ENTRIES {
        return Err(Error::OutOfMemory { bytes: 8 * entries });
    }
    Ok(entries as usize)
}

fn whole(l: impl ToHalfInt) -> Result<Spin> {
    let l = Spin::new(l)?;
    degree(l).map(|_| l)
}

fn all_whole<N: ToHalfInt + Copy>(degrees: &[N]) -> Result<Vec<Spin>> {
    degrees.iter().map(|&l| whole(l)).collect()
}

fn degrees(l_min: Spin, l_max: Spin) -> Result<impl Iterator<Item = Spin> + Clone> {
    if l_min.is_integer() != l_max.is_integer() {
        return Err(Error::MixedParity { name: "l_min", value: l_min.into(), j: l_max });
    }
    if l_min > l_max {
        return Err(invalid!("l_max = {l_max} is below the first degree, {l_min}"));
    }
    Ok(l_max.ladder().filter(move |&l| l >= l_min))
}

pub(crate) fn ascending<T: Real>(l: Spin, first: usize) -> Block<T> {
    Block::new(l, Places::Ascending { first })
}

fn alternating<T: Real>(l: Spin, first: usize) -> Block<T> {
    Block::new(l, Places::Alternating { first })
}

fn alternating_but_xyz<T: Real>(l: Spin, first: usize) -> Block<T> {
    if l.dimension() == 3 { Block::new(l, xyz(first)) } else { alternating(l, first) }
}

/// m = 1, -1, 0.
fn xyz(first: usize) -> Places {
    Places::Listed(vec![first + 1, first + 2, first])
}

fn by_order<E>(l: Spin, value: impl Fn(isize) -> E) -> Result<Vec<E>> {
    let mut values = Vec::new();
    reserve(&mut values, l.dimension())?;
    let l = l.dimension() as isize / 2;
    values.extend((-l..=l).map(value));
    Ok(values)
}

/// The greatest common divisor of the coefficients of the q-th derivative of 2^k P_k.
fn common_factor(k: usize, q: usize) -> usize {
    let falling = |top: usize, count: usize| (top + 1 - count..=top).product::<usize>();
    let binomial = |top: usize, count: usize| falling(top, count) / falling(count, count);
    let coefficients =
        (0..=(k - q) / 2).map(|i| binomial(k, i) * binomial(2 * k - 2 * i, k) * falling(k - 2 * i, q));
    coefficients.fold(0, |mut a, mut b| {
        while b > 0 {
            (a, b) = (b, a % b);
        }
        a
    })
}

/// sqrt((2l + 1) / (4 pi)).
fn schmidt<W: Real>(l: Spin) -> W {
    (integer::<W>(l.dimension()) / W::pi().times_power_of_two(2)).sqrt()
}

/// Schmidt's scale times sqrt(weight (l - m)! / (l + m)!), without the weight at m = 0.
fn unnormalized<T: Real>(spin: Spin, weight: usize) -> Result<Vec<T>> {
    let l = spin.dimension() / 2;
    if let Some(scales) = unnormalized_by_order::<T>(l, weight) {
        return by_order(spin, |m| scales[m.unsigned_abs()].clone());
    }
    let (mut fits, mut fails) = (0, l);
    while fails - fits > 1 {
        let middle = fits.midpoint(fails);
        match unnormalized_by_order::<T>(middle, weight) {
            Some(_) => fits = middle,
            None => fails = middle,
        }
    }
    let what = "unnormalized coefficients at this precision";
    Err(Error::PastLimit { name: "the degree", value: l.to_string(), limit: fits, what })
}

/// The scales for m = 0 ... l, if the type holds them and their ratios.
fn unnormalized_by_order<T: Real>(l: usize, weight: usize) -> Option<Vec<T>> {
    let mut scale = (integer::<T::Wide>(2 * l + 1) / T::Wide::pi().times_power_of_two(2)).sqrt();
    let mut scales = vec![T::narrow(&scale)];
    scale *= integer::<T::Wide>(weight).sqrt();
    for m in 1..=l {
        scale /= (integer::<T::Wide>(l + m) * integer::<T::Wide>(l - m + 1)).sqrt();
        scale.exponent().filter(|&exponent| exponent >= i64::from(T::MIN_EXPONENT))?;
        scales.push(T::narrow(&scale));
    }
    (scales[0].clone() / &scales[l]).is_finite().then_some(scales)
}

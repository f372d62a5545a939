//! The matrices of a function on the rotations, as an `Alm` for each k.
//!
//! The sums take real functions, whose `Alm`s of k < 0 follow from the others, since
//! `conj(D_mk) = (-1)^(m-k) D_(-m,-k)`. A complex function makes two of them, which are the channels of each `Alm`.

use std::borrow::Cow;

use num_complex::Complex;
use num_traits::Zero;
use wigner_core::{Error, HalfInt, Real, Result, Spin};

use crate::scattered::parameters::Bands;
use crate::sphere::alm::{Alm, AlmShape};

impl Bands {
    /// For a function on the rotations. `k_max` may be above `j_max`.
    pub(super) fn on_rotations(j_max: Spin, k_max: Spin, is_real: bool) -> Result<Self> {
        if k_max.is_integer() != j_max.is_integer() {
            return Err(Error::MixedParity { name: "k_max", value: k_max.into(), j: j_max });
        }
        Ok(Self { j_max, m_max: j_max, k_max: k_max.min(j_max), layers: if is_real { 1 } else { 2 } })
    }

    /// The `Alm` of each k >= 0, with the line of the grid that its parts start at.
    pub(super) fn alms(self) -> impl Iterator<Item = (AlmShape, usize)> {
        self.k_max.ladder().map(move |k| (self.alm_shape(k), k.dimension().saturating_sub(2)))
    }

    pub(crate) fn alm_shape(self, k: Spin) -> AlmShape {
        AlmShape {
            j_max: self.j_max,
            m_max: self.j_max,
            k: k.into(),
            is_real: k.twice() == 0,
            channels: self.layers,
        }
    }

    pub(super) fn lowest_k(self) -> Spin {
        self.k_max.ladder().next().unwrap_or_default()
    }

    /// The columns of the matrix of the spin j, as a spin.
    pub(super) fn reach(&self, j: Spin) -> Spin {
        j.min(self.k_max)
    }
}

/// `(-1)^(m-k) conj(z)`: for a real function, the entry (m, k) from that at (-m, -k).
#[inline]
fn mirrored<T: Real>(z: &Complex<T>, twice_m: i64, twice_k: i64) -> Complex<T> {
    if (twice_m - twice_k) % 4 == 0 { z.conj() } else { -z.conj() }
}

/// The entry at 2j and 2m of one channel, in an `Alm` that may keep only m >= 0.
#[inline]
fn entry<T: Real>(alm: &Alm<T>, twice_j: usize, twice_m: i64, channel: usize) -> Complex<T> {
    if alm.shape.is_real && twice_m < 0 {
        return mirrored(&alm.values[alm.place(twice_j, -twice_m, channel)], twice_m, 0);
    }
    alm.values[alm.place(twice_j, twice_m, channel)].clone()
}

/// The matrix of the spin j, from the `Alm`s of k >= 0 of a function's real part, and perhaps of its imaginary part.
pub(super) fn matrix_of_parts<T: Real>(bands: Bands, alms: &[Alm<T>], j: Spin) -> Vec<Complex<T>> {
    let of_part = |m: HalfInt, k: HalfInt, channel: usize| {
        let alm = &alms[k.twice().unsigned_abs() as usize / 2];
        match k.twice() {
            0.. => entry(alm, j.dimension() - 1, m.twice(), channel),
            _ => mirrored(&entry(alm, j.dimension() - 1, -m.twice(), channel), m.twice(), k.twice()),
        }
    };
    let mut matrix = Vec::with_capacity(j.dimension() * bands.reach(j).dimension());
    for m in j.indices() {
        for k in bands.reach(j).indices() {
            let second = if bands.layers == 2 { of_part(m, k, 1) } else { Complex::zero() };
            matrix.push(of_part(m, k, 0) + Complex::new(-second.im, second.re));
        }
    }
    matrix
}

/// What a series keeps, exactly as it was given but for taking a real part.
#[derive(Clone)]
pub struct SeriesCoefficients<T> {
    pub(super) bands: Bands,
    /// For a real function the `Alm`s of k >= 0, and otherwise those of every k.
    alms: Vec<Alm<T>>,
}

impl<T: Real> SeriesCoefficients<T> {
    pub fn zeros(j_max: Spin, k_max: Spin, is_real: bool) -> Result<Self> {
        let bands = Bands::on_rotations(j_max, k_max, is_real)?;
        require_room::<T>(bands)?;
        let complex = |k: HalfInt| AlmShape { j_max, m_max: j_max, k, is_real: false, channels: 1 };
        let alms = match is_real {
            true => bands.alms().map(|(shape, _)| Alm::zeros(shape)).collect::<Result<_>>()?,
            false => bands.k_max.indices().map(|k| Alm::zeros(complex(k))).collect::<Result<_>>()?,
        };
        Ok(Self { bands, alms })
    }

    pub(super) fn is_real(&self) -> bool {
        self.bands.layers == 1
    }

    /// Takes the matrix of the spin j, row-major.
    pub fn set(&mut self, j: Spin, matrix: &[Complex<T>]) {
        let is_real = self.is_real();
        let reach = self.bands.reach(j);
        let half = T::from_f64(0.5);
        for alm in self.alms.iter_mut().filter(|alm| alm.shape.k.twice().abs() <= reach.twice()) {
            let twice_k = alm.shape.k.twice();
            let column = (reach.twice() + twice_k) as usize / 2;
            for (row, m) in
                j.indices().enumerate().skip(if alm.shape.is_real { j.dimension() / 2 } else { 0 })
            {
                let index = row * reach.dimension() + column;
                let place = alm.place(j.dimension() - 1, m.twice(), 0);
                alm.values[place] = match is_real {
                    true => {
                        (mirrored(&matrix[matrix.len() - 1 - index], m.twice(), twice_k) + &matrix[index])
                            * &half
                    }
                    false => matrix[index].clone(),
                };
            }
        }
    }

    pub(super) fn matrix(&self, j: Spin) -> Vec<Complex<T>> {
        if self.is_real() {
            return matrix_of_parts(self.bands, &self.alms, j);
        }
        let columns = self.bands.reach(j).dimension();
        let alms = &self.alms[(self.alms.len() - columns) / 2..][..columns];
        j.indices()
            .flat_map(|m| alms.iter().map(move |alm| entry(alm, j.dimension() - 1, m.twice(), 0)))
            .collect()
    }

    /// One of [`Bands::alms`].
    pub(super) fn alm(&self, shape: AlmShape) -> Result<Cow<'_, Alm<T>>> {
        let twice_k = shape.k.twice();
        if self.is_real() {
            return Ok(Cow::Borrowed(&self.alms[twice_k as usize / 2]));
        }
        let [own, opposite] =
            [twice_k, -twice_k].map(|twice| &self.alms[(self.bands.k_max.twice() + twice) as usize / 2]);
        let mut parts = Alm::zeros(shape)?;
        let half = T::from_f64(0.5);
        for m in shape.m_max.indices().filter(|m| !shape.is_real || m.twice() >= 0) {
            let twice_m = m.twice();
            for twice_j in (twice_m.abs().max(twice_k) as usize..shape.j_max.dimension()).step_by(2) {
                let a = entry(own, twice_j, twice_m, 0) * &half;
                let b = mirrored(&entry(opposite, twice_j, -twice_m, 0), twice_m, twice_k) * &half;
                let places = [0, 1].map(|channel| parts.place(twice_j, twice_m, channel));
                parts.values[places[0]] = &a + &b;
                parts.values[places[1]] = Complex::new(a.im - b.im, b.re - a.re);
            }
        }
        Ok(Cow::Owned(parts))
    }
}

/// Refuses matrices that would be past the limit on results.
pub(super) fn require_room<T: Real>(bands: Bands) -> Result<()> {
    let entries =
        bands.j_max.ladder().map(|j| j.dimension() as u128 * bands.reach(j).dimension() as u128).sum();
    wigner_core::internal::check_result_size::<T, Complex<T>>(entries).map(drop)
}

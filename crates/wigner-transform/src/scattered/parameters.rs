//! The parameters of the non-uniform FFT: the cheapest kernel width and oversampling that meet a tolerance and fit in memory.

use std::f64::consts::PI;

use wigner_core::internal::{check_result_size, padded_stride};
use wigner_core::{Real, Spin};

use super::window::{KaiserBessel, WIDEST};
use crate::fft::quick_length;

const WIDTHS: [usize; 3] = [8, 12, 16];
const OVERSAMPLINGS: [f64; 9] = [1.25, 1.3, 1.35, 1.4, 1.5, 1.6, 1.75, 2.0, 2.5];

/// Nanoseconds in f64: for the kernel and the FFTs' plans, for a cell, for a point, and for each cell that a point takes.
const SET_UP: f64 = 150_000.0;
const CELL: f64 = 8.0;
const POINT: f64 = 25.0;
const TAP: f64 = 0.15;

/// The band limits of the functions, and their number.
#[derive(Clone, Copy)]
pub(crate) struct Bands {
    pub j_max: Spin,
    pub m_max: Spin,
    /// 0 on the sphere, which has no third axis.
    pub k_max: Spin,
    /// The real functions.
    pub layers: usize,
}

#[derive(Clone, Copy)]
pub(crate) struct NufftParameters {
    pub bands: Bands,
    pub(super) window: KaiserBessel,
    oversampling: f64,
    /// The cells in a turn of theta and of phi.
    pub theta: usize,
    pub phi: usize,
    /// And of psi, unless its orders are so few that each point sums them.
    pub psi: Option<usize>,
}

impl NufftParameters {
    fn new(bands: Bands, width: usize, oversampling: f64) -> Self {
        let cells =
            |band: Spin| quick_length(((band.dimension() as f64 * oversampling).ceil() as usize).max(WIDEST));
        Self {
            bands,
            window: KaiserBessel::new(width, oversampling),
            oversampling,
            theta: cells(bands.j_max),
            phi: cells(bands.m_max),
            psi: (bands.k_max.dimension() > WIDEST).then(|| cells(bands.k_max)),
        }
    }

    fn all(bands: Bands) -> impl Iterator<Item = Self> {
        WIDTHS
            .into_iter()
            .flat_map(move |width| OVERSAMPLINGS.map(|oversampling| Self::new(bands, width, oversampling)))
    }

    /// The cheapest for so many points that meets the tolerance, and if possible fits in memory.
    pub fn choose<T: Real>(bands: Bands, tolerance: Option<f64>, points: usize) -> Self {
        let finest = Self::new(bands, if T::PRECISION < f64::PRECISION { 8 } else { 16 }, 2.0);
        let Some(tolerance) = tolerance else { return finest };
        let good = Self::all(bands).filter(|parameters| parameters.error::<T>() <= tolerance);
        let rank =
            |parameters: &Self| if parameters.fits::<T>() { parameters.cost(points) } else { f64::MAX };
        good.min_by(|a, b| rank(a).total_cmp(&rank(b))).unwrap_or(finest)
    }

    /// The least power of ten that is a tolerance whose grid fits in memory.
    pub fn tolerance_that_fits<T: Real>(bands: Bands) -> Option<f64> {
        let error = Self::all(bands)
            .filter(Self::fits::<T>)
            .map(|parameters| parameters.error::<T>())
            .reduce(f64::min)?;
        format!("1e{}", error.log10().ceil()).parse().ok().filter(|&tolerance| tolerance < 1.0)
    }

    /// The aliases of the worst mode, and the rounding that dividing by the kernel's transform magnifies on each axis.
    fn error<T: Real>(&self) -> f64 {
        let aliases = 10.0 * (-PI * self.window.width as f64 * (1.0 - 1.0 / self.oversampling).sqrt()).exp();
        let growth = self.window.transform(0.0) / self.window.transform(0.5 / self.oversampling);
        aliases + T::unit().to_f64() * (growth / 2.0).max(1.0).powi(if self.psi.is_some() { 3 } else { 2 })
    }

    /// From pole to pole, with a border.
    pub fn rows(&self) -> usize {
        self.theta / 2 + self.window.width
    }

    pub fn columns(&self) -> usize {
        self.phi + self.window.width - 1
    }

    /// The lines of one layer in one row: the cells in psi, or else the real orders k.
    pub fn depth(&self) -> usize {
        self.psi.map_or(self.bands.k_max.dimension(), |psi| psi + self.window.width - 1)
    }

    /// From one line to the next. A whole register may be read from any point's first column on.
    pub fn line(&self) -> usize {
        padded_stride(self.phi + WIDEST, 8)
    }

    pub fn cells(&self) -> u128 {
        [self.rows(), self.bands.layers, self.depth(), self.line()]
            .iter()
            .map(|&length| length as u128)
            .product()
    }

    pub fn fits<T: Real>(&self) -> bool {
        check_result_size::<T, T>(self.cells()).is_ok()
    }

    /// In nanoseconds, but for the sums over rings.
    pub fn cost(&self, points: usize) -> f64 {
        let width = self.window.width;
        let taps = width * width * self.bands.layers * if self.psi.is_some() { width } else { self.depth() };
        SET_UP + CELL * self.cells() as f64 + points as f64 * (POINT + TAP * taps as f64)
    }
}

//! The non-uniform FFT: synthesis onto an oversampled grid, interpolation from there to points, and their adjoints.
//!
//! The grid is `[theta][layer][line][phi]`, with a border on each axis, so that no point wraps round.

use std::ops::Range;

use num_complex::Complex;
use num_traits::Zero;
use wigner_core::internal::{TERMS_PER_CARRY, carry, element_count, zeros};
use wigner_core::{HalfInt, Real, Result};
use wigner_methods::Scratch;
use wigner_methods::internal::{Direction, Settings, with_held};
use wigner_rotation::Rotation;

use super::angles::{of_directions, of_rotations};
use super::parameters::{Bands, NufftParameters};
use super::points::{Points, TILE};
use super::stencil::{StencilEngine, StencilTask, stencil_engine};
use super::window::ByCell;
use crate::fft::Planner;
use crate::sphere::alm::{Alm, AlmShape};
use crate::sphere::equiangular::{Equiangular, Resampling};
use crate::sphere::legendre::LegendreStage;
use crate::sphere::longitudes::Longitudes;
use crate::sphere::ring_dft::{DftMemory, RingDft, split_reals};
use crate::sphere::ring_fft::{MapStrides, RingStage};
use crate::sphere::transform::RingTransform;

const POINTS_PER_TASK: usize = 4096;

pub(crate) struct OversampledGrid<T> {
    reals: Vec<T>,
    layers: usize,
}

pub(crate) struct Nufft<T: Real> {
    parameters: NufftParameters,
    polynomials: Vec<ByCell<T>>,
    /// Between the coefficients and the grid. Its spin weight must be set before each use.
    pub legendre: LegendreStage<T>,
    rings: RingStage<T>,
    in_psi: Option<RingDft<T>>,
    stencils: Box<dyn StencilEngine<T>>,
}

impl<T: Real> Nufft<T> {
    /// Only for f32 and f64. It is ready for the spin weight `k`.
    pub fn new(parameters: NufftParameters, k: HalfInt, settings: &Settings) -> Result<Self> {
        let Bands { j_max, m_max, k_max, layers } = parameters.bands;
        let stencils = stencil_engine(settings.tokens).expect("only the types that have a grid come here");
        let gain = |cells: usize| move |mode: f64| 1.0 / parameters.window.transform(mode / cells as f64);
        // The border of each axis starts with this cell. A point then takes the cells from its own number on.
        let first_cell = 1 - parameters.window.width as isize / 2;
        let with_border = |cells: usize| -> Result<_> {
            let turn = Longitudes::round_the_circle(cells, T::Wide::zero())?;
            let first = T::Wide::from_f64(first_cell as f64) * &turn.step;
            Ok(Longitudes { count: cells + parameters.window.width - 1, first, ..turn })
        };
        let in_psi =
            |cells| RingDft::new(k_max, &with_border(cells)?, Some(&gain(cells)), false, &mut Planner::new());
        let fine = Equiangular { steps: parameters.theta, first: 2 * first_cell, rings: parameters.rows() };
        let resampling = Resampling::new(j_max, fine, gain(parameters.theta))?;
        let shape = AlmShape { j_max, m_max, k, is_real: false, channels: layers };
        Ok(Self {
            parameters,
            polynomials: parameters.window.polynomials(),
            legendre: LegendreStage::resampled(resampling, fine.rings, shape, settings)?,
            rings: RingStage::new(
                m_max,
                &vec![with_border(parameters.phi)?; fine.rings],
                Some(&gain(parameters.phi)),
            )?,
            in_psi: parameters.psi.map(in_psi).transpose()?,
            stencils,
        })
    }

    pub fn locate_directions(
        &self,
        count: usize,
        direction: &(dyn Fn(usize) -> [T::Wide; 3] + Sync),
        settings: &Settings,
    ) -> Result<Points> {
        let write = |first: usize, out: &mut [u64]| {
            of_directions(direction, first, &|legs, out| self.stencils.arctangents(legs, out), out);
            Ok(())
        };
        Points::sort::<T>(&self.parameters, [count, 2], &write, settings)
    }

    pub fn locate_rotations(
        &self,
        count: usize,
        rotation: &(dyn Fn(usize) -> Result<Rotation<T>> + Sync),
        settings: &Settings,
    ) -> Result<Points> {
        let write = |first: usize, out: &mut [u64]| {
            of_rotations(rotation, first, &|legs, out| self.stencils.arctangents(legs, out), out)
        };
        Points::sort::<T>(&self.parameters, [count, 3], &write, settings)
    }

    pub fn empty_cells(&self, layers: usize) -> Result<OversampledGrid<T>> {
        let parameters = &self.parameters;
        Ok(OversampledGrid {
            reals: zeros::<T, T>(element_count([
                parameters.rows(),
                layers,
                parameters.depth(),
                parameters.line(),
            ]))?,
            layers,
        })
    }

    fn row_length(&self, cells: &OversampledGrid<T>) -> usize {
        cells.reals.len() / self.parameters.rows()
    }

    fn transform(&self) -> RingTransform<'_, T> {
        RingTransform { legendre: &self.legendre, rings: &self.rings, weights: None }
    }

    /// The channels share the layers equally, and each has its real and imaginary parts from `first_line` on.
    fn strides(&self, shape: AlmShape, cells: &OversampledGrid<T>, first_line: usize) -> MapStrides {
        let (row, line) = (self.row_length(cells), self.parameters.line());
        MapStrides {
            first: first_line * line,
            channel: row / shape.channels,
            part: line,
            row: Some(row),
            point: 1,
            parts: shape.parts(),
            piece: cells.reals.len(),
        }
    }

    /// Writes an `Alm`'s values into its lines of the grid.
    pub fn synthesise_grid(
        &self,
        alm: &Alm<T>,
        first_line: usize,
        cells: &mut OversampledGrid<T>,
        settings: &Settings,
        scratch: &mut Scratch,
    ) -> Result<()> {
        let strides = self.strides(alm.shape, cells, first_line);
        self.transform().synthesise(alm.shape, &alm.source(), (&mut cells.reals, &strides), settings, scratch)
    }

    /// The transpose of [`synthesise_grid`](Self::synthesise_grid), which adds to the `Alm`.
    pub fn read(
        &self,
        cells: &OversampledGrid<T>,
        first_line: usize,
        alm: &mut Alm<T>,
        settings: &Settings,
        scratch: &mut Scratch,
    ) -> Result<()> {
        let strides = self.strides(alm.shape, cells, first_line);
        self.transform().adjoint(alm.shape, (&cells.reals, &strides), &alm.sink(), settings, scratch)
    }

    /// If psi has a grid: from the lines of the orders k to those of its cells for a series, and back for moments.
    pub fn transform_psi(
        &self,
        direction: Direction,
        cells: &mut OversampledGrid<T>,
        settings: &Settings,
    ) -> Result<()> {
        let Some(dft) = &self.in_psi else { return Ok(()) };
        let workers = settings.workers::<T>(5.0 * cells.reals.len() as f64);
        let tasks = cells.reals.chunks_exact_mut(self.parameters.depth() * self.parameters.line());
        workers.run(tasks, |reals, scratch| {
            with_held(scratch, |memory: &mut DftMemory<T>, _| {
                // Two columns share an FFT. The padding of a line serves as the partner of an odd one.
                (0..self.parameters.columns()).step_by(2).try_for_each(|column| match direction {
                    Direction::Synthesis => self.orders_to_cells(dft, &mut reals[column..], memory),
                    Direction::Adjoint => self.cells_to_orders(dft, &mut reals[column..], memory),
                })
            })
        })
    }

    /// For the first two columns of `reals`.
    fn orders_to_cells(&self, dft: &RingDft<T>, reals: &mut [T], memory: &mut DftMemory<T>) -> Result<()> {
        let orders = (0..self.parameters.bands.k_max.dimension().div_ceil(2)).map(|order_pair| {
            let [re, im] = self.starts_of_pair(order_pair);
            [0, 1].map(|column| Complex::new(reals[re + column].clone(), reals[im + column].clone()))
        });
        let values = dft.synthesise(memory, orders, true)?;
        for column in 0..2 {
            dft.write(values, column, &T::one(), &mut reals[column..], self.parameters.line());
        }
        Ok(())
    }

    /// The transpose of [`orders_to_cells`](Self::orders_to_cells).
    fn cells_to_orders(&self, dft: &RingDft<T>, reals: &mut [T], memory: &mut DftMemory<T>) -> Result<()> {
        let values = dft.empty_values(memory)?;
        for column in 0..2 {
            dft.read(&reals[column..], self.parameters.line(), &T::one(), values, column);
        }
        for (order_pair, sums) in dft.adjoint(memory)?.enumerate() {
            let [re, im] = self.starts_of_pair(order_pair);
            for (column, order) in split_reals(sums).into_iter().enumerate() {
                // The real part goes last, since at k = 0 they share a line.
                reals[im + column] = order.im;
                reals[re + column] = order.re;
            }
        }
        Ok(())
    }

    /// Where the lines of the real and the imaginary part of a |k| begin. k = 0 has only the first.
    fn starts_of_pair(&self, order_pair: usize) -> [usize; 2] {
        let lines = if self.parameters.bands.k_max.is_integer() {
            [(2 * order_pair).saturating_sub(1), 2 * order_pair]
        } else {
            [2 * order_pair, 2 * order_pair + 1]
        };
        lines.map(|number| number * self.parameters.line())
    }

    fn task<'a>(
        &'a self,
        points: &'a Points,
        some: Range<usize>,
        layers: usize,
        first_row: usize,
    ) -> StencilTask<'a, T> {
        let angles = &points.angles[some.start * points.axes..some.end * points.axes];
        StencilTask {
            parameters: &self.parameters,
            layers,
            polynomials: &self.polynomials,
            angles,
            axes: points.axes,
            first_row,
        }
    }

    fn cost(&self, points: &Points) -> f64 {
        self.parameters.cost(points.count()) - self.parameters.cost(0)
    }

    /// Writes the values as `[channel][point][part]`, where each channel has `parts` of the layers.
    pub fn interpolate(
        &self,
        cells: &OversampledGrid<T>,
        points: &Points,
        parts: usize,
        out: &mut [T],
        settings: &Settings,
    ) -> Result<()> {
        let layers = cells.layers;
        let mut sorted = zeros::<T, T>(out.len() as u128)?;
        let tasks = sorted.chunks_mut(POINTS_PER_TASK * layers).zip((0..).step_by(POINTS_PER_TASK));
        settings.workers::<T>(self.cost(points)).run(tasks, |(values, first), _| {
            let task = self.task(points, first..first + values.len() / layers, layers, 0);
            self.stencils.apply(Direction::Synthesis, &task, &cells.reals, values);
            Ok(())
        })?;
        for (channel, out) in out.chunks_exact_mut(points.count() * parts).enumerate() {
            for part in 0..parts {
                let own = &sorted[channel * parts + part..];
                for (index, &rank) in points.ranks.iter().enumerate() {
                    out[index * parts + part] = own[rank * layers].clone();
                }
            }
        }
        Ok(())
    }

    /// The transpose of [`interpolate`](Self::interpolate), into new cells.
    ///
    /// The even bands go first and then the odd ones, so that no two tasks meet, and threads change no bit.
    pub fn spread(
        &self,
        values: &[T],
        parts: usize,
        points: &Points,
        settings: &Settings,
    ) -> Result<OversampledGrid<T>> {
        let layers = values.len() / points.count();
        let mut sorted = zeros::<T, T>(values.len() as u128)?;
        for (channel, values) in values.chunks_exact(points.count() * parts).enumerate() {
            for part in 0..parts {
                let own = &mut sorted[channel * parts + part..];
                for (index, &rank) in points.ranks.iter().enumerate() {
                    own[rank * layers] = values[index * parts + part].clone();
                }
            }
        }
        let mut cells = self.empty_cells(layers)?;
        let band_length = TILE * self.row_length(&cells);
        for first in 0..2 {
            let reals = cells.reals.get_mut(first * band_length..).unwrap_or_default();
            let tasks = (first..points.bands.len() - 1).step_by(2).zip(reals.chunks_mut(2 * band_length));
            settings
                .workers::<T>(self.cost(points) / 2.0)
                .run(tasks, |(band, reals), _| self.spread_band(&sorted, points, band, reals, settings))?;
        }
        Ok(cells)
    }

    /// Adds the points of one band to `rows`, which start with the band's first.
    ///
    /// A cell that thousands of points add to would lose their last digits. So once many points lie close together, they
    /// are spread onto spare rows, which are added to the grid with compensation after each such cluster.
    fn spread_band(
        &self,
        sorted: &[T],
        points: &Points,
        band: usize,
        rows: &mut [T],
        settings: &Settings,
    ) -> Result<()> {
        let parameters = &self.parameters;
        let layers = sorted.len() / points.count();
        let end = points.bands[band + 1];
        let mut recent = Vec::new();
        for start in (points.bands[band]..end).step_by(TERMS_PER_CARRY) {
            settings.check_interrupt()?;
            let some = start..end.min(start + TERMS_PER_CARRY);
            let crowd = points.cells_of_crowd(parameters, some.clone());
            if crowd.is_some() && recent.is_empty() {
                recent = zeros::<T, T>(rows.len() as u128)?;
            }
            let target = if recent.is_empty() { &mut *rows } else { &mut recent };
            let task = self.task(points, some, layers, band * TILE);
            self.stencils.apply(Direction::Adjoint, &task, &sorted[start * layers..], target);

            let Some([own_rows, columns, lines]) = crowd else { continue };
            for layer in (own_rows.start - band * TILE) * layers..(own_rows.end - band * TILE) * layers {
                for line in lines.clone() {
                    let first = (layer * parameters.depth() + line) * parameters.line();
                    let cells = first + columns.start..first + columns.end;
                    carry(&mut recent[cells.clone()], &mut rows[cells]);
                }
            }
        }
        carry(&mut recent, rows);
        Ok(())
    }
}

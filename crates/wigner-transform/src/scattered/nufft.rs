//! The non-uniform FFT: synthesis onto an oversampled grid, interpolation from there to points, and their adjoints.
//!
//! The grid is `[theta][layer][line][phi]`, with a border on each axis, so that no point wraps round.

use std::ops::Range;

use num_complex::Complex;
use num_traits::Zero;
use wigner_core::internal::{TERMS_PER_CARRY, carry, element_count, zeros};
use wigner_core::{Real, Result};
use wigner_methods::internal::{Direction, Settings, with_held};
use wigner_rotation::Rotation;

use super::angles::{of_directions, of_rotations};
use super::parameters::NufftParameters;
use super::points::{Points, TILE};
use super::stencil::{StencilEngine, StencilTask, stencil_engine};
use crate::azimuthal_dft::Azimuths;
use crate::sphere::alm::Alm;
use crate::sphere::equiangular::{Equiangular, Resampler, for_each_two_rows};
use crate::sphere::legendre::{LegendreSums, RingOrders};
use crate::sphere::ring_fft::{RINGS_TOGETHER, RealLines, RingFft, cut_rows};

const POINTS_PER_TASK: usize = 4096;

pub(crate) struct OversampledGrid<T> {
    reals: Vec<T>,
    layers: usize,
}

pub(crate) struct Nufft<T: Real> {
    parameters: NufftParameters,
    polynomials: Vec<T>,
    sums: LegendreSums<T>,
    rings: usize,
    along: Resampler<T>,
    ring_fft: RingFft<T>,
    in_psi: Option<RingFft<T>>,
    stencils: Box<dyn StencilEngine<T>>,
}

impl<T: Real> Nufft<T> {
    /// Only for f32 and f64.
    pub fn new(parameters: NufftParameters, settings: &Settings) -> Result<Self> {
        let stencils = stencil_engine(settings.tokens).expect("only the types that have a grid come here");
        let gain = |cells: usize| move |mode: f64| 1.0 / parameters.window.transform(mode / cells as f64);
        let ring_fft = |band, cells| RingFft::new(band, &Azimuths::equal(cells), gain(cells));
        let coarse = Equiangular::for_spin(parameters.bands.j_max);
        let fine = Equiangular {
            steps: parameters.theta,
            first: 2 * first_cell(&parameters),
            rings: parameters.rows(),
        };
        Ok(Self {
            parameters,
            polynomials: parameters.window.polynomials(),
            sums: LegendreSums::new(&coarse.pairs::<T>(), settings)?,
            rings: coarse.rings.max(fine.rings),
            along: Resampler::new(coarse, fine, parameters.bands.j_max, gain(parameters.theta))?,
            ring_fft: ring_fft(parameters.bands.m_max, parameters.phi)?,
            in_psi: parameters.psi.map(|cells| ring_fft(parameters.bands.k_max, cells)).transpose()?,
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

    /// The offset of a real line in the rows of one task. The channels share the layers equally, and each has its real
    /// and imaginary parts from `first_line` on.
    fn real_line_start(
        &self,
        alm: &Alm<T>,
        row_length: usize,
        [channel, first_line, real_line]: [usize; 3],
    ) -> usize {
        let parts = alm.shape.parts();
        real_line / parts * row_length
            + channel * (row_length / alm.shape.channels)
            + (first_line + real_line % parts) * self.parameters.line()
    }

    /// Writes an `Alm`'s values into its lines of the grid.
    pub fn synthesise_grid(
        &self,
        alm: &Alm<T>,
        first_line: usize,
        cells: &mut OversampledGrid<T>,
        settings: &Settings,
    ) -> Result<()> {
        let shape = alm.shape;
        let mut orders = RingOrders::zeros(shape, self.rings)?;
        self.sums.synthesise(alm, &mut orders, settings)?;
        for_each_two_rows(&mut orders, self.along.cost(), settings, &|rows| {
            self.along.resample(Direction::Synthesis, rows)
        })?;

        let row_length = self.row_length(cells);
        let tasks = cells.reals.chunks_mut(RINGS_TOGETHER * row_length).enumerate();
        let cost = self.ring_fft.cost() * (self.parameters.rows() * shape.components()) as f64;
        settings.workers::<T>(cost).run(tasks, |(task, reals), scratch| {
            let count = reals.len() / row_length;
            (0..shape.channels).try_for_each(|channel| {
                let rows: Vec<_> =
                    orders.rows(channel).map(|row| &row[task * RINGS_TOGETHER..][..count]).collect();
                with_held(scratch, |memory: &mut RealLines<T>, _| {
                    self.ring_fft.synthesise(&rows, shape.is_real, memory, |number, real_line| {
                        let line = &mut reals
                            [self.real_line_start(alm, row_length, [channel, first_line, number])..];
                        self.ring_fft.unroll(
                            real_line,
                            first_cell(&self.parameters),
                            &mut line[..self.parameters.columns()],
                            1,
                        );
                    })
                })
            })
        })
    }

    /// The transpose of [`synthesise_grid`](Self::synthesise_grid), which adds to the `Alm`.
    pub fn read(
        &self,
        cells: &OversampledGrid<T>,
        first_line: usize,
        alm: &mut Alm<T>,
        settings: &Settings,
    ) -> Result<()> {
        let shape = alm.shape;
        let mut orders = RingOrders::zeros(shape, self.rings)?;
        let row_length = self.row_length(cells);
        let channels = orders.rows_mut().into_iter().enumerate();
        let tasks = channels.flat_map(|(channel, rows)| {
            cut_rows(rows, self.parameters.rows()).map(move |piece| (channel, piece))
        });
        let cost = self.ring_fft.cost() * (self.parameters.rows() * shape.components()) as f64;
        settings.workers::<T>(cost).run(tasks, |(channel, (first, mut rows)), scratch| {
            let reals = &cells.reals[first * row_length..];
            with_held(scratch, |memory: &mut RealLines<T>, _| {
                self.ring_fft.analyse(&mut rows, shape.is_real, memory, |number, real_line| {
                    let line = &reals[self.real_line_start(alm, row_length, [channel, first_line, number])..];
                    self.ring_fft.roll_up(
                        &line[..self.parameters.columns()],
                        1,
                        first_cell(&self.parameters),
                        &T::one(),
                        real_line,
                    );
                })
            })
        })?;
        for_each_two_rows(&mut orders, self.along.cost(), settings, &|rows| {
            self.along.resample(Direction::Adjoint, rows)
        })?;
        self.sums.add_moments(&orders, alm, settings)
    }

    /// If psi has a grid: from the lines of the orders k to those of its cells for a series, and back for moments.
    pub fn transform_psi(
        &self,
        direction: Direction,
        cells: &mut OversampledGrid<T>,
        settings: &Settings,
    ) -> Result<()> {
        let Some(in_psi) = &self.in_psi else { return Ok(()) };
        let columns = self.parameters.columns();
        let order_pairs = self.parameters.bands.k_max.dimension().div_ceil(2);
        let cost = 5.0 * cells.reals.len() as f64;
        let tasks = cells.reals.chunks_exact_mut(self.parameters.depth() * self.parameters.line());
        settings.workers::<T>(cost).run(tasks, |reals, scratch| {
            let mut orders = vec![Complex::zero(); order_pairs * RINGS_TOGETHER];
            with_held(scratch, |memory: &mut RealLines<T>, _| {
                for first in (0..columns).step_by(RINGS_TOGETHER) {
                    let count = RINGS_TOGETHER.min(columns - first);
                    let rows = orders.chunks_exact_mut(count).take(order_pairs).collect();
                    match direction {
                        Direction::Synthesis => {
                            self.orders_to_cells(in_psi, &mut reals[first..], rows, memory)?
                        }
                        Direction::Adjoint => {
                            self.cells_to_orders(in_psi, &mut reals[first..], rows, memory)?
                        }
                    }
                }
                Ok(())
            })
        })
    }

    /// For as many columns as `rows` have. They are spare room, with a row for each |k|.
    fn orders_to_cells(
        &self,
        in_psi: &RingFft<T>,
        reals: &mut [T],
        mut rows: Vec<&mut [Complex<T>]>,
        memory: &mut RealLines<T>,
    ) -> Result<()> {
        for (order_pair, row) in rows.iter_mut().enumerate() {
            let [re, im] = self.starts_of_pair(order_pair);
            for (column, order) in row.iter_mut().enumerate() {
                *order = Complex::new(reals[re + column].clone(), reals[im + column].clone());
            }
        }
        let (first, line) = (first_cell(&self.parameters), self.parameters.line());
        let rows: Vec<_> = rows.iter().map(|row| &**row).collect();
        in_psi.synthesise(&rows, true, memory, |column, real_line| {
            in_psi.unroll(real_line, first, &mut reals[column..], line);
        })
    }

    /// The transpose of [`orders_to_cells`](Self::orders_to_cells).
    fn cells_to_orders(
        &self,
        in_psi: &RingFft<T>,
        reals: &mut [T],
        mut rows: Vec<&mut [Complex<T>]>,
        memory: &mut RealLines<T>,
    ) -> Result<()> {
        let (first, line) = (first_cell(&self.parameters), self.parameters.line());
        in_psi.analyse(&mut rows, true, memory, |column, real_line| {
            in_psi.roll_up(&reals[column..], line, first, &T::one(), real_line);
        })?;
        for (order_pair, row) in rows.iter().enumerate() {
            let [re, im] = self.starts_of_pair(order_pair);
            for (column, order) in row.iter().enumerate() {
                // The real part goes last, since at k = 0 they share a line.
                reals[im + column] = order.im.clone();
                reals[re + column] = order.re.clone();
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
    /// A cell that thousands of points add to would lose their last digits. So from the first crowd of points on, they go
    /// to spare rows, and each crowd is carried over from there.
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

/// The cell that the border of each axis starts with. A point then takes the cells from its own number on.
fn first_cell(parameters: &NufftParameters) -> isize {
    1 - parameters.window.width as isize / 2
}

//! The interpolation and spreading steps of the non-uniform FFT, for f32 and f64. The lanes run along phi.
//!
//! A point takes w rows of w cells, from each of some lines of each layer. Those lines are its w cells in psi, or else
//! the real orders k with the weights cos k psi and sin k psi. On the sphere there is one.
#![allow(clippy::needless_range_loop, reason = "loops of a fixed length keep the arrays in registers")]

use std::any::Any;
use std::array::from_fn;
use std::marker::PhantomData;

use num_traits::{One, Zero};
use wigner_core::internal::{Floats, Native, Token, Tokens, copies};
use wigner_core::{Real, with_simd, with_token};
use wigner_methods::internal::Direction;

use super::angles::{BATCH, Legs, TURN, arctangents, phase_of};
use super::parameters::NufftParameters;
use super::points::locate;
use super::window::{ByCell, WIDEST, terms};

/// The weights of so many points are evaluated together, to hide the latency of Horner's rule.
const TOGETHER: usize = 8;

/// Some points, and the part of the grid that they meet.
pub(super) struct StencilTask<'a, T> {
    pub parameters: &'a NufftParameters,
    pub layers: usize,
    pub polynomials: &'a [ByCell<T>],
    pub angles: &'a [u64],
    pub axes: usize,
    /// The row that the cells start with.
    pub first_row: usize,
}

pub(super) trait StencilEngine<T>: Send + Sync {
    fn arctangents(&self, legs: &Legs, out: &mut [u64; BATCH]);
    /// For a series, writes each point's value in each layer from the cells. For moments, adds the values to the cells.
    fn apply(&self, direction: Direction, task: &StencilTask<T>, input: &[T], out: &mut [T]);
}

/// Whether `T` is f32 or f64.
pub(crate) const fn has_grid<T: Real>() -> bool {
    T::IS_BUILT_IN && T::PRECISION <= f64::PRECISION
}

/// As with the FFT, only programs that call this compile the kernels.
pub(super) fn stencil_engine<T: Real>(tokens: Tokens) -> Option<Box<dyn StencilEngine<T>>> {
    fn on<T: Real, K: Native>(token: K) -> Box<dyn Any> {
        if const { !has_grid::<T>() } {
            Box::new(())
        } else if const { T::PRECISION == f64::PRECISION } {
            Box::new(Box::new(Stencils::<K, K::Doubles>(token, PhantomData)) as Box<dyn StencilEngine<f64>>)
        } else {
            Box::new(Box::new(Stencils::<K, K::Singles>(token, PhantomData)) as Box<dyn StencilEngine<f32>>)
        }
    }
    with_token!(tokens, |token| on::<T, _>(token)).downcast().ok().map(|engine| *engine)
}

struct Stencils<K, F>(K, PhantomData<F>);

impl<K: Native, F: Floats<Token = K>> StencilEngine<F::Real> for Stencils<K, F> {
    fn arctangents(&self, legs: &Legs, out: &mut [u64; BATCH]) {
        arctangents::<K::F64s>(self.0, legs, out);
    }

    fn apply(
        &self,
        direction: Direction,
        task: &StencilTask<F::Real>,
        input: &[F::Real],
        out: &mut [F::Real],
    ) {
        match task.parameters.window.width {
            8 => Stencil::<F, 8> { token: self.0, task }.apply(direction, input, out),
            12 => Stencil::<F, 12> { token: self.0, task }.apply(direction, input, out),
            _ => Stencil::<F, 16> { token: self.0, task }.apply(direction, input, out),
        }
    }
}

/// One point's first cell, and its weights.
struct Footprint<T> {
    row: usize,
    /// The place in that row.
    column: usize,
    rows: ByCell<T>,
    columns: ByCell<T>,
    lines: ByCell<T>,
}

struct Stencil<'a, F: Floats, const WIDTH: usize> {
    token: F::Token,
    task: &'a StencilTask<'a, F::Real>,
}

impl<F: Floats, const WIDTH: usize> Stencil<'_, F, WIDTH> {
    /// The lanes past the width have the weight 0.
    const REGISTERS: usize = WIDTH.div_ceil(F::LANES);

    fn apply(&self, direction: Direction, input: &[F::Real], out: &mut [F::Real]) {
        let StencilTask { parameters, layers, angles, axes, .. } = *self.task;
        let ones = || ByCell::filled(F::Real::one());
        let mut footprints: [_; TOGETHER] =
            from_fn(|_| Footprint { row: 0, column: 0, rows: ones(), columns: ones(), lines: ones() });
        let steps = GridSteps {
            line: parameters.line(),
            layer: parameters.depth() * parameters.line(),
            row: layers * parameters.depth() * parameters.line(),
            lines: if parameters.psi.is_some() { WIDTH } else { parameters.depth() },
        };
        for (points, first) in angles.chunks(TOGETHER * axes).zip((0..).step_by(TOGETHER * layers)) {
            self.find_footprints(direction, points, steps, &mut footprints);
            let footprints = &footprints[..points.len() / axes];
            let values = first..first + footprints.len() * layers;
            match direction {
                Direction::Synthesis => self.gather(footprints, steps, input, &mut out[values]),
                Direction::Adjoint => self.spread(footprints, steps, &input[values], out),
            }
        }
    }

    fn find_footprints(
        &self,
        direction: Direction,
        points: &[u64],
        steps: GridSteps,
        footprints: &mut [Footprint<F::Real>; TOGETHER],
    ) {
        let StencilTask { parameters, axes, first_row, .. } = *self.task;
        let k_max = parameters.bands.k_max;
        with_simd!(self.token, || {
            let rows =
                self.weigh(points, 0, parameters.theta, footprints.each_mut().map(|each| &mut each.rows));
            let columns =
                self.weigh(points, 1, parameters.phi, footprints.each_mut().map(|each| &mut each.columns));
            let mut lines = [0; TOGETHER];
            if let Some(cells) = parameters.psi {
                lines = self.weigh(points, 2, cells, footprints.each_mut().map(|each| &mut each.lines));
            }
            for (number, (footprint, point)) in
                footprints.iter_mut().zip(points.chunks_exact(axes)).enumerate()
            {
                footprint.row = rows[number] - first_row;
                footprint.column = columns[number] + lines[number] * steps.line;
                if parameters.psi.is_some() {
                    if !k_max.is_integer() && point[2] >= TURN {
                        footprint.lines.0.iter_mut().for_each(|weight| *weight = -weight.clone());
                    }
                } else if steps.lines > 1 {
                    phases_in_psi(direction, point[2], &mut footprint.lines.0[..steps.lines]);
                }
            }
        });
    }

    /// Writes the weights of the cells round each point on one axis, and returns the first of those cells.
    #[inline(always)]
    fn weigh(
        &self,
        points: &[u64],
        axis: usize,
        cells: usize,
        weights: [&mut ByCell<F::Real>; TOGETHER],
    ) -> [usize; TOGETHER] {
        let StencilTask { axes, polynomials, .. } = *self.task;
        let (mut firsts, mut u) = ([0; TOGETHER], copies(&F::zero(self.token)));
        for number in 0..TOGETHER {
            // If the points are too few, the angle 0 fills their places.
            let (cell, within) = locate(points.get(number * axes + axis).copied().unwrap_or(0), cells);
            (firsts[number], u[number]) = (cell, F::splat(self.token, &Real::from_f64(within)));
        }
        let rows = &polynomials[..terms(WIDTH)];
        for lane in (0..WIDTH).step_by(F::LANES) {
            let mut sums = copies(&F::read(self.token, &rows[0].0[lane..]));
            for row in &rows[1..] {
                let coefficients = F::read(self.token, &row.0[lane..]);
                for number in 0..TOGETHER {
                    sums[number] = sums[number].times_plus(&u[number], &coefficients);
                }
            }
            for number in 0..TOGETHER {
                sums[number].write(&mut weights[number].0[lane..]);
            }
        }
        firsts
    }

    fn gather(
        &self,
        footprints: &[Footprint<F::Real>],
        steps: GridSteps,
        cells: &[F::Real],
        values: &mut [F::Real],
    ) {
        let token = self.token;
        let mut spare: [_; WIDEST] = from_fn(|_| F::Real::zero());
        with_simd!(token, || {
            // With all rows cut to the same length, the compiler needs only one bounds check.
            let length = cells.len() - (WIDTH - 1) * steps.row;
            let mut rows = [cells; WIDTH];
            for row in 0..WIDTH {
                rows[row] = &cells[row * steps.row..][..length];
            }
            for (footprint, values) in footprints.iter().zip(values.chunks_exact_mut(self.task.layers)) {
                for (layer, value) in values.iter_mut().enumerate() {
                    let first = footprint.row * steps.row + footprint.column + layer * steps.layer;
                    let mut total = F::zero(token);
                    for (line, weight) in footprint.lines.0[..steps.lines].iter().enumerate() {
                        let sum = self.sum_of_square(footprint, &rows, first + line * steps.line);
                        total = sum.times_plus(&F::splat(token, weight), &total);
                    }
                    total.sum_of_lanes().write(&mut spare);
                    *value = spare[0].clone();
                }
            }
        });
    }

    /// The weighted cells from `first` on in each row, summed but for the lanes.
    #[inline(always)]
    fn sum_of_square(&self, footprint: &Footprint<F::Real>, rows: &[&[F::Real]; WIDTH], first: usize) -> F {
        let token = self.token;
        let mut sums = copies(&F::zero(token));
        for row in 0..WIDTH {
            let weight = F::splat(token, &footprint.rows.0[row]);
            let cells = &rows[row][first..][..Self::REGISTERS * F::LANES];
            for register in 0..Self::REGISTERS {
                sums[register] =
                    F::read(token, &cells[register * F::LANES..]).times_plus(&weight, &sums[register]);
            }
        }
        let mut sum = F::zero(token);
        for register in 0..Self::REGISTERS {
            sum =
                sums[register].times_plus(&F::read(token, &footprint.columns.0[register * F::LANES..]), &sum);
        }
        sum
    }

    fn spread(
        &self,
        footprints: &[Footprint<F::Real>],
        steps: GridSteps,
        values: &[F::Real],
        cells: &mut [F::Real],
    ) {
        with_simd!(self.token, || {
            for (footprint, values) in footprints.iter().zip(values.chunks_exact(self.task.layers)) {
                let rows = &mut cells[footprint.row * steps.row..];
                for (layer, value) in values.iter().enumerate() {
                    for (line, weight) in footprint.lines.0[..steps.lines].iter().enumerate() {
                        let first = footprint.column + layer * steps.layer + line * steps.line;
                        self.add_to_square(footprint, &(value.clone() * weight), rows, [steps.row, first]);
                    }
                }
            }
        });
    }

    /// To the cells from `first` on, in rows of this `length`.
    #[inline(always)]
    fn add_to_square(
        &self,
        footprint: &Footprint<F::Real>,
        value: &F::Real,
        mut rows: &mut [F::Real],
        [length, first]: [usize; 2],
    ) {
        let token = self.token;
        let mut shares = copies(&F::zero(token));
        for register in 0..Self::REGISTERS {
            shares[register] =
                F::read(token, &footprint.columns.0[register * F::LANES..]).times(&F::splat(token, value));
        }
        for row in 0..WIDTH {
            let weight = F::splat(token, &footprint.rows.0[row]);
            let cells;
            (cells, rows) = rows.split_at_mut(length);
            let cells = &mut cells[first..][..Self::REGISTERS * F::LANES];
            for register in 0..Self::REGISTERS {
                let target = &mut cells[register * F::LANES..];
                shares[register].times_plus(&weight, &F::read(token, target)).write(target);
            }
        }
    }
}

/// The distances in the grid, and how many lines of a layer a point takes.
#[derive(Clone, Copy)]
struct GridSteps {
    line: usize,
    layer: usize,
    row: usize,
    lines: usize,
}

/// cos k psi and sin k psi for each k > 0, after a 1 for k = 0 if the number of weights is odd. A series counts -k with k.
#[inline(always)]
fn phases_in_psi<T: Real>(direction: Direction, psi: u64, weights: &mut [T]) {
    let is_integer = weights.len() % 2 == 1;
    let mut phase = phase_of(if is_integer { psi } else { psi / 2 });
    let step = if is_integer { phase } else { phase * phase };
    phase *= if direction == Direction::Synthesis { 2.0 } else { 1.0 };
    for pair in weights.rchunks_exact_mut(2).rev() {
        [pair[0], pair[1]] = [T::from_f64(phase.re), T::from_f64(phase.im)];
        phase *= step;
    }
}

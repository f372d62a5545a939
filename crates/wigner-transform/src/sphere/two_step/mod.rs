//! The Legendre transform for integer spins that are small beside l_max.
//!
//! Givens rotations of the coefficients turn a spin into spin 0, and the order m + 2 into m, as in R. M. Slevinsky, Appl.
//! Comput. Harmon. Anal. 47, 585 (2019). So four orders share one recurrence, which we call a *chain*. It is the
//! recurrence of K. Ishioka, J. Meteor. Soc. Japan 96, 241 (2018), which steps l by two and gives both parities:
//!
//! ```text
//! sum of v_n f_n(±x) = sum of E_k p_k ± x sum of O_k p_k        x = cos theta
//! ```
//!
//! What remains is a product of two matrices: a table of p for a tile of rings, and the E and O of all orders and
//! channels. A degree then costs 2 multiply-adds for each ring pair and component, and half a step of the recurrence
//! for the whole chain. The rotations keep the absolute accuracy of a sum, but not the relative accuracy of a tiny one.
//!
//! ```text
//! tile.rs        the rings that go through a recurrence together
//! chain.rs       the recurrence, and where each ring joins it
//! matrix.rs      the coefficients of a chain, and the rotations
//! products.rs    the two inner loops
//! ```
#![allow(clippy::needless_range_loop, reason = "loops of a fixed length keep the arrays in registers")]

mod chain;
mod matrix;
mod products;
mod tile;

use std::mem::take;

use num_complex::Complex;
use once_cell::race::OnceBox;
use wigner_core::internal::{Backend, CellOf, as_reals, as_reals_mut, integer};
use wigner_core::{Real, Result, engine};
use wigner_methods::Scratch;
use wigner_methods::internal::{Direction, Settings, workspace};

use self::chain::Chain;
use self::matrix::{CoefficientMatrix, Roots};
use self::products::TileSums;
use self::tile::Tile;
use super::alm::AlmShape;
use super::legendre::{AnyLegendre, LegendreEngine, LegendreTask};
use crate::rings::RingPair;

/// More would share the recurrence better, but each takes one more rotation than the last.
const ORDERS_PER_CHAIN: usize = 4;

pub(super) fn two_step_engine<T: Real>(shape: AlmShape, settings: &Settings) -> Result<Box<AnyLegendre<T>>> {
    engine!(TwoStep as AnyLegendre<T>, settings.tokens, shape.j_max.dimension() / 2)
}

struct TwoStep<B: Backend> {
    token: B::Token,
    roots: Roots<B::Work>,
    /// 1 / sqrt(2l + 1), and its negative.
    norms: [Vec<B::Real>; 2],
    /// From the equator to the pole.
    tiles: Vec<Tile<B>>,
    /// By their lowest order. Each is made by the first task that needs it.
    chains: Vec<OnceBox<Chain<B::Work>>>,
}

struct TwoStepMemory<B: Backend> {
    matrix: CoefficientMatrix<B::Work>,
    sums: TileSums<B::Work>,
    table: Vec<CellOf<B>>,
}

/// The order pairs of the chain that begins with `first`.
fn order_pairs(task: &LegendreTask, first: usize) -> impl ExactSizeIterator<Item = usize> + Clone {
    (first..task.order_pairs.end).step_by(2).take(ORDERS_PER_CHAIN)
}

impl<B: Backend> TwoStep<B> {
    fn new(token: B::Token, l_max: usize) -> Result<Self> {
        let norm = |l: usize| integer::<B::Real>(1) / integer::<B::Real>(2 * l + 1).sqrt();
        let norms: Vec<_> = (0..=l_max).map(norm).collect();
        Ok(Self {
            token,
            roots: Roots::new(token, 2 * l_max + 4)?,
            norms: [norms.clone(), norms.into_iter().map(|norm| -norm).collect()],
            tiles: Vec::new(),
            chains: (0..=l_max).map(|_| OnceBox::new()).collect(),
        })
    }

    /// For each column of a chain: where its first real stands among the task's coefficients, and the factor of each degree.
    fn columns(&self, task: &LegendreTask, first: usize) -> impl Iterator<Item = (usize, &[B::Real])> {
        let shape = task.shape;
        order_pairs(task, first).flat_map(move |order_pair| {
            let start = 2 * shape.size(task.order_pairs.start..order_pair);
            (0..2 * shape.components()).map(move |column| {
                let norms = &self.norms[usize::from(shape.is_negative(order_pair, column / 2))];
                (start + column, &norms[shape.twice_lowest(order_pair) / 2..])
            })
        })
    }

    fn synthesise(
        &self,
        task: &LegendreTask,
        first: usize,
        chain: &Chain<B::Work>,
        coefficients: &[Complex<B::Real>],
        rows: &mut [Complex<B::Real>],
        TwoStepMemory { matrix, sums, table }: &mut TwoStepMemory<B>,
    ) -> Result<()> {
        for (column, (start, norms)) in self.columns(task, first).enumerate() {
            let rows = as_reals(coefficients)[start..].chunks(2 * task.shape.components());
            for ((cell, norm), row) in matrix.column(column).zip(norms).zip(rows) {
                *cell = B::to_cell(&(row[0].clone() * norm));
            }
        }
        matrix.lower(&self.roots, chain, task.shape, order_pairs(task, first));
        for (number, tile) in self.tiles[..chain.tiles()].iter().enumerate() {
            task.settings.check_interrupt()?;
            let mut is_first = true;
            chain.for_each_block(number, tile, table, |steps, table| {
                sums.add_series(matrix, steps, table, take(&mut is_first))
            })?;
            tile.write(&sums.by_column, task.rows_of(order_pairs(task, first)), rows);
        }
        Ok(())
    }

    /// The transpose of [`synthesise`](Self::synthesise).
    fn adjoint(
        &self,
        task: &LegendreTask,
        first: usize,
        chain: &Chain<B::Work>,
        rows: &[Complex<B::Real>],
        coefficients: &mut [Complex<B::Real>],
        TwoStepMemory { matrix, sums, table }: &mut TwoStepMemory<B>,
    ) -> Result<()> {
        for (number, tile) in self.tiles[..chain.tiles()].iter().enumerate() {
            task.settings.check_interrupt()?;
            tile.read(rows, task.rows_of(order_pairs(task, first)), &mut sums.by_column);
            sums.transpose();
            chain
                .for_each_block(number, tile, table, |steps, table| sums.add_moments(matrix, steps, table))?;
        }
        matrix.raise(&self.roots, chain, task.shape, order_pairs(task, first));
        for (column, (start, norms)) in self.columns(task, first).enumerate() {
            let rows = as_reals_mut(coefficients)[start..].chunks_mut(2 * task.shape.components());
            for ((cell, norm), row) in matrix.column(column).zip(norms).zip(rows) {
                row[0] = B::from_cell(cell) * norm;
            }
        }
        Ok(())
    }
}

impl<B: Backend> LegendreEngine<B::Real> for TwoStep<B> {
    fn set_rings(&mut self, pairs: &[RingPair<B::Real>]) {
        self.tiles = Tile::all(self.token, pairs);
    }

    fn order_pairs_per_task(&self) -> usize {
        4 * ORDERS_PER_CHAIN
    }

    fn sum(
        &self,
        task: &LegendreTask,
        input: &[Complex<B::Real>],
        out: &mut [Complex<B::Real>],
        scratch: &mut Scratch,
    ) -> Result<()> {
        let token = self.token;
        let memory = workspace(scratch, 0, || {
            Ok(TwoStepMemory::<B> {
                matrix: CoefficientMatrix::new(token),
                sums: TileSums::new(token),
                table: Vec::new(),
            })
        })?;
        for first in task.order_pairs.clone().filter(|first| first % (2 * ORDERS_PER_CHAIN) < 2) {
            let lowered = order_pairs(task, first).map(|order_pair| task.shape.lowered_order(order_pair));
            let order = lowered.clone().fold(usize::MAX, usize::min);
            let make = || Chain::new(order, self.chains.len() - 1, &self.tiles).map(Box::new);
            let chain = self.chains[order].get_or_try_init(make)?;
            let columns = 2 * lowered.len() * task.shape.components();
            memory.matrix.reset(chain.steps, columns)?;
            memory.sums.make_room(columns)?;
            match task.direction {
                Direction::Synthesis => self.synthesise(task, first, chain, input, out, memory)?,
                Direction::Adjoint => self.adjoint(task, first, chain, input, out, memory)?,
            }
        }
        Ok(())
    }
}

//! The harmonics of one layout at some directions, a tile at a time, and as rows in the layout.

use wigner_core::{HalfInt, Real, Result};
use wigner_methods::internal::{STEP_COST, Settings};
use wigner_methods::{Options, Scratch};

use super::engine::{AnyEvaluator, evaluate_engine};
use super::table::{HarmonicLines, Wanted};
use crate::describe::block::Block;
use crate::describe::layout::{Kind, Layout};
use crate::describe::real_basis::RealBasis;
use crate::describe::rules::{Numbers, Rules};

/// The directions in a tile.
pub(super) const TILE: usize = 256;

/// The basis of the table.
pub(super) const TABLE: Kind = Kind::Real(RealBasis::NoCondonShortley);

/// What stands in the row of a direction.
#[derive(Clone, Copy)]
pub(crate) enum RowKind {
    /// The coefficients of a delta function: each scale times the conjugate of the harmonic.
    PointSource,
    /// The function that each entry stands for: the harmonic over the scale.
    Basis,
}

impl RowKind {
    /// What a part of the harmonic's conjugate is multiplied by.
    pub(super) fn factor<T: Real>(self, scale: T, part: usize) -> T {
        match self {
            Self::PointSource => scale,
            Self::Basis => T::from_f64(if part == 0 { 1.0 } else { -1.0 }) / scale,
        }
    }
}

/// The harmonics of one layout, at any of some directions.
pub(super) struct Harmonics<'a, T: Real> {
    pub layout: &'a Layout<T>,
    pub direction: &'a (dyn Fn(usize) -> [T::Wide; 3] + Sync),
    pub wanted: Wanted<T>,
    pub engine: Box<AnyEvaluator<T>>,
    pub settings: Settings,
}

impl<'a, T: Real> Harmonics<'a, T> {
    pub fn new(
        layout: &'a Layout<T>,
        direction: &'a (dyn Fn(usize) -> [T::Wide; 3] + Sync),
        options: &Options,
    ) -> Result<Self> {
        let settings = Settings::without_method(options, "evaluating")?;
        layout.require_function(HalfInt::default())?;
        let wanted = Wanted::new(
            layout.blocks.iter().map(|block| block.j.dimension() / 2),
            layout.l_max().dimension() / 2,
            layout.m_max().dimension() / 2,
        );
        Ok(Self { layout, direction, wanted, engine: evaluate_engine(&settings)?, settings })
    }

    pub fn block(&self, l: usize) -> &'a Block<T> {
        let blocks = &self.layout.blocks;
        // Most layouts have every degree from the top down.
        let guess = blocks.get(self.wanted.norms.len() - 1 - l).filter(|block| block.j.dimension() / 2 == l);
        guess.unwrap_or_else(|| &blocks[blocks.partition_point(|block| block.j.dimension() / 2 > l)])
    }

    /// The cost of one direction.
    pub fn cost(&self) -> f64 {
        STEP_COST * (self.wanted.norms.len() as f64 * self.wanted.starting_values.len() as f64 + 100.0)
    }

    /// Gives `take` the table at the directions with these numbers, a few lines at a time.
    pub fn tabulate(
        &self,
        numbers: impl Iterator<Item = usize>,
        scratch: &mut Scratch,
        take: &mut dyn FnMut(HarmonicLines<T>),
    ) -> Result<()> {
        let mut directions: Vec<_> = numbers.map(self.direction).collect();
        directions.resize(directions.len().next_multiple_of(self.engine.lanes()), directions[0].clone());
        self.engine.tabulate(&directions, &self.wanted, &self.settings, scratch, take)
    }

    pub fn write_rows(&self, kind: RowKind, out: &mut [T], parts: usize) -> Result<()> {
        let layout = self.layout;
        let row = self.layout.length() * parts;
        let rules = Rules::<T>::new(Numbers { kind: TABLE, parts: 1 }, Numbers { kind: layout.kind, parts });
        let cost = self.cost() * (out.len() / row) as f64;
        let tiles = out.chunks_mut(row.saturating_mul(TILE)).enumerate();
        self.settings.workers::<T>(cost).run(tiles, |(tile, out), scratch| {
            out.fill(T::zero());
            self.tabulate((tile * TILE..).take(out.len() / row), scratch, &mut |table| {
                let mut lines = table.lines;
                for &(l, m) in table.labels {
                    let block = self.block(l);
                    // A coefficient of the complex harmonics is the conjugate of its harmonic, as the rules give it.
                    for rule in rules.of(block, m) {
                        let position = rule.to.position(block, m);
                        for (slot, weight) in
                            rule.terms.iter().filter(|_| block.place(position) < layout.length())
                        {
                            let factor = kind.factor(block.scale(position), rule.to.part) * weight;
                            let line = &lines[usize::from(slot.is_negative) * table.stride..];
                            let entries =
                                out[block.place(position) * parts + rule.to.part..].iter_mut().step_by(row);
                            entries
                                .zip(line)
                                .for_each(|(entry, harmonic)| *entry += factor.clone() * harmonic);
                        }
                    }
                    lines = &lines[(1 + usize::from(m > 0)) * table.stride..];
                }
            })
        })
    }
}

//! A rotation as a real matrix over the user's own reals, packed for [`super::dense`].
//!
//! It is found by rotating unit vectors, so order, scales, basis and parity need no second description.

use std::ops::Range;

use wigner_core::internal::{grow, grow_aligned};
use wigner_core::{Real, Result};
use wigner_methods::Scratch;

use super::array::geometry::Shapes;
use super::array::window::Window;
use super::dense_lines::{LARGEST_DIMENSION, line_place, line_size};
use super::engine::AnyEngine;
use super::slots::Job;
use crate::Rotations;
use crate::layout::description::{Block, Kind};

/// Rows of the data that go through the product together.
pub(super) const ROWS: usize = 8;

/// In registers: the widest stretch of a row that one degree may spread over, and the longest row.
const WIDEST_DEGREE: usize = 12;
const LONGEST_ROW: usize = 128;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Form {
    /// Few vectors are interleaved. They make one row, and the lanes run along it.
    Rows,
    /// Many are. Each entry is a line of them, and the lanes run along that.
    Lines,
}

impl Form {
    pub fn suited<T: Real>(job: &Job<T>, lanes: usize) -> Option<Self> {
        let (layout, geometry) = (job.layout, job.geometry);
        if layout.kind == Kind::Field
            || geometry.broadcasts
            || layout.l_max().dimension() > LARGEST_DIMENSION.max(WIDEST_DEGREE * lanes)
        {
            return None;
        }
        let (line, step) = (geometry.entry.output, geometry.step());
        if layout.is_real() && (step.output, step.rotation) == (1, 0) && geometry.run_length() >= lanes {
            return (layout.l_max().dimension() <= LARGEST_DIMENSION).then_some(Self::Lines);
        }
        let compact = |block: &Block<T>| block.span().len() * line <= WIDEST_DEGREE * lanes;
        let short = layout.length() * line <= LONGEST_ROW * lanes;
        (short && geometry.shared.is_multiple_of(geometry.inner) && layout.blocks.iter().all(compact))
            .then_some(Self::Rows)
    }
}

/// One register of a row of the result.
pub(super) struct Tile {
    pub first: usize,
    /// The reals of the row that it depends on.
    pub support: Range<usize>,
}

pub(super) struct DenseMatrix<T> {
    /// For `Rows`, a register for each real in the support of each tile. For `Lines`, each degree in turn.
    pub entries: Vec<T>,
    /// Where they start, which is on a cache line.
    pub start: usize,
    pub tiles: Vec<Tile>,
    /// The length of a row. Short rows of the data are joined, to fill the registers.
    pub width: usize,
    /// Room for a last, partial group of rows and its result.
    pub spare: Vec<T>,
    /// The degree of each real of one vector, and its column within that.
    owners: Vec<Option<(usize, usize)>>,
    /// For each column, a vector with a 1 there in every degree; then their images.
    probes: Vec<T>,
}

impl<T> Default for DenseMatrix<T> {
    fn default() -> Self {
        Self {
            entries: Vec::new(),
            start: 0,
            tiles: Vec::new(),
            width: 0,
            spare: Vec::new(),
            owners: Vec::new(),
            probes: Vec::new(),
        }
    }
}

impl<T: Real> DenseMatrix<T> {
    /// `engine` must be prepared for rotation number `index`.
    pub fn build(
        &mut self,
        job: &Job<T>,
        (form, lanes): (Form, usize),
        index: usize,
        engine: &AnyEngine<T>,
        scratch: &mut Scratch,
    ) -> Result<()> {
        let (layout, parts) = (job.layout, job.layout.kind.parts());
        let (columns, length) = (layout.l_max().dimension() * parts, layout.length() * parts);
        grow(&mut self.owners, length, || None)?;
        grow(&mut self.probes, 2 * columns * length, T::zero)?;
        self.owners.fill(None);
        let (units, images) = self.probes[..2 * columns * length].split_at_mut(columns * length);
        units.fill(T::zero());
        for (number, block) in layout.blocks.iter().enumerate() {
            for column in 0..block.j.dimension() * parts {
                let real = block.place(column / parts) * parts + column % parts;
                (self.owners[real], units[column * length + real]) = (Some((number, column)), T::one());
            }
        }
        let (flags, mut shape) = ([job.rotations.is_inverted(index)], [columns, 1, 1, 1]);
        shape[1..=layout.shape.len()].copy_from_slice(&layout.shape);
        let rotations = Rotations::from(&job.rotations.members[index]).inverted(&flags)?;
        let geometry = &Shapes::new(layout, &shape, 1, rotations)?.geometry(parts)?;
        let (probing, mut window) =
            (Job { layout, geometry, rotations, input: units }, Window::Part { start: 0, reals: images });
        for block in &layout.blocks {
            engine.shared(&probing, block, 0..block.j.dimension() * parts, &mut window, scratch)?;
        }
        match form {
            Form::Rows => self.pack_rows(job, lanes, columns * length),
            Form::Lines => self.pack_lines(job, columns * length),
        }
    }

    fn pack_lines(&mut self, job: &Job<T>, images: usize) -> Result<()> {
        let size = |block: &Block<T>| line_size(block.j.dimension());
        self.start = make_room(&mut self.entries, job.layout.blocks.iter().map(size).sum())?;
        let mut next = self.start;
        for block in &job.layout.blocks {
            let dimension = block.j.dimension();
            for (row, column) in
                (0..dimension).flat_map(|row| (0..dimension).map(move |column| (row, column)))
            {
                let image = &self.probes[images + column * job.layout.length() + block.place(row)];
                self.entries[next + line_place(dimension, row, column)].clone_from(image);
            }
            next += size(block);
        }
        Ok(())
    }

    fn pack_rows(&mut self, job: &Job<T>, lanes: usize, images: usize) -> Result<()> {
        let (layout, parts, line) = (job.layout, job.layout.kind.parts(), job.geometry.entry.output);
        let row = layout.length() * line;
        self.width = row;
        while !self.width.is_multiple_of(lanes) && self.width < 2 * lanes {
            self.width += row;
        }
        grow(&mut self.spare, 2 * ROWS * self.width, T::zero)?;
        // Which real of its vector a real of the row is, and where that vector starts.
        let within = |real: usize| real % row / line * parts + real % parts;
        let start = |real: usize| real - real % row + real % line - real % parts;
        let owners = &self.owners;
        let inputs = |real: usize| {
            owners[within(real)].into_iter().flat_map(move |(number, _)| {
                let block = &layout.blocks[number];
                (0..block.j.dimension() * parts).map(move |column| {
                    (column, start(real) + block.place(column / parts) * line + column % parts)
                })
            })
        };
        self.tiles.clear();
        for first in (0..self.width).step_by(lanes) {
            // The last tile steps back, to end with the row.
            let first = first.min(self.width - lanes);
            let all = (first..first + lanes).flat_map(inputs).map(|input| input.1);
            let (low, high) =
                all.fold((first, first), |(low, high), input| (low.min(input), high.max(input)));
            self.tiles.push(Tile { first, support: low..high + 1 });
        }
        let count = self.tiles.iter().map(|tile| tile.support.len() * lanes).sum();
        self.start = make_room(&mut self.entries, count)?;
        let mut next = self.start;
        for tile in &self.tiles {
            for (lane, real) in (tile.first..tile.first + lanes).enumerate() {
                for (column, input) in inputs(real) {
                    let image = &self.probes[images + column * layout.length() * parts + within(real)];
                    self.entries[next + (input - tile.support.start) * lanes + lane].clone_from(image);
                }
            }
            next += tile.support.len() * lanes;
        }
        Ok(())
    }
}

/// Makes room for `count` zeros, and says where they start.
fn make_room<T: Real>(entries: &mut Vec<T>, count: usize) -> Result<usize> {
    let start = grow_aligned(entries, count, T::zero)?;
    entries[start..][..count].fill(T::zero());
    Ok(start)
}

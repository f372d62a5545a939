//! Moving one degree of several vectors between the user's array and a panel.
//!
//! A panel has a row for each slot, and a vector in each lane.

use std::ops::Range;

use wigner_core::internal::{Backend, CellOf, MAX_LANES, Pack, Token, tile_of};

use super::array::geometry::{Geometry, Offsets, Run};
use super::array::window::Open;
use super::slots::{ABSENT, Slots};

/// Where the vectors of a panel stand.
pub(super) struct Lanes {
    runs: [Run; MAX_LANES],
    count: usize,
    step: Offsets,
}

impl Lanes {
    pub fn new() -> Self {
        Self { runs: [Run::default(); MAX_LANES], count: 0, step: Offsets::default() }
    }

    pub fn set(&mut self, geometry: &Geometry, vectors: Range<usize>) {
        (self.count, self.step) = (0, geometry.step());
        for run in geometry.runs(vectors) {
            self.runs[self.count] = run;
            self.count += 1;
        }
    }

    /// Each run, with its first lane.
    #[inline(always)]
    pub fn runs(&self) -> impl Iterator<Item = (usize, &Run)> {
        self.runs[..self.count]
            .iter()
            .scan(0, |lane, run| Some((std::mem::replace(lane, *lane + run.length), run)))
    }

    pub fn rotation_step(&self) -> usize {
        self.step.rotation
    }
}

/// A degree's slots, and the same in the order of memory if they stand side by side.
pub(super) struct Staging<T> {
    pub slots: Slots<T>,
    adjacent: Vec<usize>,
}

impl<T> Default for Staging<T> {
    fn default() -> Self {
        Self { slots: Slots::default(), adjacent: Vec::new() }
    }
}

impl<T> Staging<T> {
    /// Call this when the slots have changed.
    pub fn survey(&mut self) {
        let places = &self.slots.places;
        self.adjacent.clear();
        self.adjacent.extend((0..places.len()).filter(|&slot| places[slot] != [ABSENT; 2]));
        self.adjacent.sort_unstable_by_key(|&slot| places[slot]);
        let first = places[self.adjacent[0]][0];
        if !self
            .adjacent
            .iter()
            .enumerate()
            .all(|(index, &slot)| places[slot] == [first.wrapping_add(index); 2])
        {
            self.adjacent.clear();
        }
    }

    /// How many vectors of a run go by whole registers, and whether those must be transposed.
    #[inline(always)]
    fn by_registers<B: Backend>(&self, run: &Run, step: usize) -> (usize, bool) {
        let suited = B::LANES > 1 && (step == 1 || self.adjacent.len() >= B::LANES);
        (if suited { run.length - run.length % B::LANES } else { 0 }, step != 1)
    }

    pub fn load<B: Backend<Real = T>>(
        &self,
        token: B::Token,
        input: &[T],
        lanes: &Lanes,
        panel: &mut [CellOf<B>],
    ) {
        token.run(
            #[inline(always)]
            || {
                let (width, step, places) = (B::Unrolled::LANES, lanes.step.input, &self.slots.places[..]);
                let zero = <B::Unrolled as Backend>::Work::number(token, 0.0);
                for (lane, run) in lanes.runs() {
                    let (quick, transposed) = self.by_registers::<B>(run, step);
                    for (row, &[place, _]) in panel.chunks_exact_mut(width).zip(places) {
                        if place == ABSENT {
                            zero.store(row);
                            continue;
                        }
                        let (source, row) =
                            (&input[run.start.input + place..], &mut row[lane..][..run.length]);
                        if !transposed {
                            for (cells, source) in
                                row.chunks_exact_mut(B::LANES).zip(source[..quick].chunks_exact(B::LANES))
                            {
                                B::read(token, source).store(cells);
                            }
                        }
                        for vector in quick..run.length {
                            row[vector] = B::to_cell(&source[vector * step]);
                        }
                    }
                    if const { B::LANES == 1 } || !transposed {
                        continue;
                    }
                    for vector in (0..quick).step_by(B::LANES) {
                        for first in (0..self.adjacent.len()).step_by(B::LANES) {
                            let slots =
                                &self.adjacent[first.min(self.adjacent.len() - B::LANES)..][..B::LANES];
                            let source = &input[run.start.input + vector * step + places[slots[0]][0]..];
                            let mut tile = tile_of(&B::read(token, source));
                            for row in 1..B::LANES {
                                tile[row] = B::read(token, &source[row * step..]);
                            }
                            Pack::transpose(&mut tile);
                            for row in 0..B::LANES {
                                tile[row].store(&mut panel[slots[row] * width + lane + vector..]);
                            }
                        }
                    }
                }
            },
        );
    }

    pub fn store<B: Backend<Real = T>>(
        &self,
        token: B::Token,
        panel: &[CellOf<B>],
        lanes: &Lanes,
        out: &mut Open<T>,
    ) {
        token.run(
            #[inline(always)]
            || {
                let (width, step, places) = (B::Unrolled::LANES, lanes.step.output, &self.slots.places[..]);
                for (lane, run) in lanes.runs() {
                    let (quick, transposed) = self.by_registers::<B>(run, step);
                    for (row, &[_, place]) in panel.chunks_exact(width).zip(places) {
                        if transposed && quick == run.length {
                            break;
                        }
                        if place == ABSENT {
                            continue;
                        }
                        let (target, row) = (out.from(run.start.output + place), &row[lane..][..run.length]);
                        if !transposed {
                            for (cells, target) in
                                row.chunks_exact(B::LANES).zip(target[..quick].chunks_exact_mut(B::LANES))
                            {
                                B::write(&Pack::load(token, cells), target);
                            }
                        }
                        for vector in quick..run.length {
                            target[vector * step] = B::from_cell(&row[vector]);
                        }
                    }
                    if const { B::LANES == 1 } || !transposed {
                        continue;
                    }
                    for vector in (0..quick).step_by(B::LANES) {
                        for first in (0..self.adjacent.len()).step_by(B::LANES) {
                            let slots =
                                &self.adjacent[first.min(self.adjacent.len() - B::LANES)..][..B::LANES];
                            let mut tile = tile_of(&B::Work::number(token, 0.0));
                            for row in 0..B::LANES {
                                tile[row] = Pack::load(token, &panel[slots[row] * width + lane + vector..]);
                            }
                            Pack::transpose(&mut tile);
                            let target = out.from(run.start.output + vector * step + places[slots[0]][1]);
                            for row in 0..B::LANES {
                                B::write(&tile[row], &mut target[row * step..]);
                            }
                        }
                    }
                }
            },
        );
    }
}

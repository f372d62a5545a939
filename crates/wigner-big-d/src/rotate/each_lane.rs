//! Many rotations at low degree: each lane of a panel has its own.

use std::ops::Range;

use wigner_core::internal::{Backend, Pack, Token};
use wigner_core::{Real, Result, Spin};
use wigner_methods::internal::{Factorials, HalfAngle, Wedge};

use super::array::window::Window;
use super::dense_lines::{line_place, line_size};
use super::lookahead::Lookahead;
use super::panel::{self, Cells, PanelPhases, PhaseTable};
use super::slots::Job;
use super::staging::{Lanes, Staging};
use super::stored_d::StoredD;
use crate::big_d::phases::ComplexPack;
use crate::rotation::half_angles::HalfAngles;

pub(super) struct EachLane<B: Backend> {
    stagings: Vec<Staging<B::Real>>,
    /// d(pi/2), by twice the spin.
    quarter_turns: Vec<StoredD<B>>,
    /// The largest integer and the largest half-integer spin.
    tops: [Option<Spin>; 2],
    /// The phases of the register of rotations from `cached` on.
    cache: PhaseTable<B>,
    cached: Option<usize>,
    /// The phases of a panel whose lanes differ.
    table: PhaseTable<B>,
}

impl<B: Backend> Default for EachLane<B> {
    fn default() -> Self {
        Self {
            stagings: Vec::new(),
            quarter_turns: Vec::new(),
            tops: [None; 2],
            cache: PhaseTable::default(),
            cached: None,
            table: PhaseTable::default(),
        }
    }
}

impl<B: Backend> EachLane<B> {
    pub fn prepare(
        &mut self,
        job: &Job<B::Real>,
        wedge: &mut Wedge<B>,
        factorials: &Factorials<B>,
    ) -> Result<()> {
        let (token, blocks, dimension) =
            (factorials.token, &job.layout.blocks, job.layout.l_max().dimension());
        self.stagings.resize_with(blocks.len().max(self.stagings.len()), Staging::default);
        self.quarter_turns.resize_with(dimension.max(self.quarter_turns.len()), StoredD::default);
        let root_half = root_half::<B>(token);
        wedge.set_angle(factorials, &HalfAngle { cos: root_half.clone(), sin: root_half });
        for (block, staging) in blocks.iter().zip(&mut self.stagings) {
            staging.slots.set(job.layout.kind, block, job.geometry.entry);
            staging.survey();
            let (d, is_field) = (&mut self.quarter_turns[block.j.dimension() - 1], staging.slots.is_field);
            if d.of != Some((block.j, is_field)) {
                d.set(wedge, factorials, block.j, is_field)?;
            }
        }
        self.tops =
            [true, false].map(|whole| blocks.iter().map(|block| block.j).find(|j| j.is_integer() == whole));
        self.cached = None;
        self.cache.make_room(token, dimension, B::LANES)?;
        self.table.make_room(token, dimension, B::Unrolled::LANES)
    }

    pub fn rotate(
        &mut self,
        token: B::Token,
        job: &Job<B::Real>,
        vectors: Range<usize>,
        panels: &mut [Cells<B>; 2],
        window: &mut Window<B::Real>,
    ) {
        let (mut lanes, mut out) = (Lanes::new(), window.open());
        let rows: usize = self.stagings[..job.layout.blocks.len()]
            .iter()
            .map(|staging| staging.slots.places.len() / 2)
            .sum();
        for first in vectors.clone().step_by(B::Unrolled::LANES) {
            lanes.set(job.geometry, first..vectors.end.min(first + B::Unrolled::LANES));
            let lane = self.find_phases(token, job, &lanes);
            let mut lookahead = Lookahead::default();
            if job.geometry.inner <= B::Unrolled::LANES {
                let (start, length) = (
                    job.geometry.locate(first),
                    B::Unrolled::LANES * job.layout.length() * job.layout.kind.parts(),
                );
                lookahead =
                    Lookahead::new(&job.input[start.input..], out.from(start.output), length, 3 * rows);
            }
            let phases = PanelPhases { table: if lane.is_some() { &self.cache } else { &self.table }, lane };
            for staging in &self.stagings[..job.layout.blocks.len()] {
                let d = &self.quarter_turns[staging.slots.j.dimension() - 1];
                staging.load::<B>(token, job.input, &lanes, panels[0].get_mut());
                panel::rotate(token, &staging.slots, &phases, (d, 3), panels, &mut lookahead);
                staging.store::<B>(token, panels[0].get(), &lanes, &mut out);
            }
        }
    }

    /// The matrices of a real layout for a panel of rotations from number `first` on, packed as for
    /// the product by lines, with a whole panel's lanes in place of each entry.
    pub fn matrices(
        &mut self,
        token: B::Token,
        job: &Job<B::Real>,
        first: usize,
        panels: &mut [Cells<B>; 2],
        mut out: &mut [B::Real],
    ) {
        let width = B::Unrolled::LANES;
        for lane in (0..width.min(job.rotations.members.len() - first)).step_by(B::LANES) {
            fill(token, job, self.tops, first + lane, &mut self.table, lane);
        }
        let phases = PanelPhases { table: &self.table, lane: None };
        for Staging { slots, .. } in &self.stagings[..job.layout.blocks.len()] {
            let (dimension, d) = (slots.j.dimension(), &self.quarter_turns[slots.j.dimension() - 1]);
            let Some(entries) = out.split_off_mut(..line_size(dimension) * width) else { return };
            // Slot 2m is the position l + m, and slot 2m + 1 the position l - m.
            let positions = (0..=dimension).filter(|&slot| slot != 1).map(|slot| {
                (slot, if slot % 2 == 0 { dimension / 2 + slot / 2 } else { dimension / 2 - slot / 2 })
            });
            for (unit, column) in positions.clone() {
                token.run(
                    #[inline(always)]
                    || {
                        for (slot, row) in panels[0]
                            .get_mut()
                            .chunks_exact_mut(B::Unrolled::LANES)
                            .take(dimension + 1)
                            .enumerate()
                        {
                            <B::Unrolled as Backend>::Work::number(
                                token,
                                if slot == unit { 1.0 } else { 0.0 },
                            )
                            .store(row);
                        }
                    },
                );
                panel::rotate(token, slots, &phases, (d, 3), panels, &mut Lookahead::default());
                token.run(
                    #[inline(always)]
                    || {
                        for (slot, row) in positions.clone() {
                            let image = &panels[0].get()[slot * B::Unrolled::LANES..][..B::Unrolled::LANES];
                            let target =
                                &mut entries[line_place(dimension, row, column) * B::Unrolled::LANES..];
                            // A register at a time, which rounds to f32 in one instruction.
                            for (lanes, target) in image
                                .chunks_exact(B::LANES)
                                .zip(target[..B::Unrolled::LANES].chunks_exact_mut(B::LANES))
                            {
                                B::write(&Pack::load(token, lanes), target);
                            }
                        }
                    },
                );
            }
        }
    }

    /// The lane of the cache that serves the whole panel, or `None` once the table is filled.
    fn find_phases(&mut self, token: B::Token, job: &Job<B::Real>, lanes: &Lanes) -> Option<usize> {
        let step = lanes.rotation_step();
        let first = lanes.runs().next()?.1.start.rotation;
        if lanes.runs().all(|(_, run)| run.start.rotation == first && (step == 0 || run.length == 1)) {
            return Some(self.fetch(token, job, first));
        }
        for (lane, run) in lanes.runs() {
            let mut done = 0;
            while done < run.length {
                let rotation = run.start.rotation + done * step;
                if step == 1 && run.length - done >= B::LANES {
                    fill(token, job, self.tops, rotation, &mut self.table, lane + done);
                    done += B::LANES;
                    continue;
                }
                let (source, count) =
                    (self.fetch(token, job, rotation), if step == 0 { run.length } else { 1 });
                let rows = self.table.cells.get_mut().chunks_exact_mut(B::Unrolled::LANES);
                for (row, cached) in
                    rows.zip(self.cache.cells.get().chunks_exact(B::LANES)).take(self.cache.sign_row() + 1)
                {
                    row[lane + done..][..count].fill(cached[source].clone());
                }
                done += count;
            }
        }
        None
    }

    /// The lane of the cache that now holds `rotation`.
    fn fetch(&mut self, token: B::Token, job: &Job<B::Real>, rotation: usize) -> usize {
        let first = rotation - rotation % B::LANES;
        if self.cached.replace(first) != Some(first) {
            fill(token, job, self.tops, first, &mut self.cache, 0);
        }
        rotation - first
    }
}

/// Writes the phases of a register of rotations, from number `first` on, to `table` from `lane` on.
fn fill<B: Backend>(
    token: B::Token,
    job: &Job<B::Real>,
    tops: [Option<Spin>; 2],
    first: usize,
    table: &mut PhaseTable<B>,
    lane: usize,
) {
    let members = &job.rotations.members[first..job.rotations.members.len().min(first + B::LANES)];
    let mut halves = HalfAngles::<B>::of(token, members);
    if job.layout.cycled {
        halves = halves.cycled(token);
    }
    let root_half = root_half::<B>(token);
    let angles = token.run(
        #[inline(always)]
        || {
            let theta = HalfAngle { cos: halves.theta.sin.clone(), sin: halves.theta.cos.negated() };
            [plus_quarter_turn(&halves.psi, &root_half), theta, plus_quarter_turn(&halves.phi, &root_half)]
        },
    );
    tops.into_iter().flatten().for_each(|j| table.set(token, &angles, j, lane));
    let signs = table.sign_row() * table.width + lane;
    for (index, cell) in (first..).zip(&mut table.cells.get_mut()[signs..][..B::LANES]) {
        *cell = B::to_cell(&Real::from_f64(if job.rotations.is_inverted(index) { -1.0 } else { 1.0 }));
    }
}

#[inline(always)]
fn plus_quarter_turn<P: Pack>(angle: &HalfAngle<P>, root_half: &P) -> HalfAngle<P> {
    let turned =
        ComplexPack { re: angle.cos.minus(&angle.sin), im: angle.cos.plus(&angle.sin) }.times_real(root_half);
    HalfAngle { cos: turned.re, sin: turned.im }
}

fn root_half<B: Backend>(token: B::Token) -> B::Wide {
    token.run(
        #[inline(always)]
        || B::Wide::number(token, 0.5).root(),
    )
}

//! Giving each lane of a panel the phases of its own rotation.
//!
//! The table holds the phases of a range of consecutive rotations. A register reads them in place if its vectors share one
//! rotation, or have consecutive ones. For any other register they are gathered into a spare part of the table.

use std::ops::Range;

use wigner_core::internal::{Arithmetic, Backend, Floats, MAX_FLOATS, Pack, Token};
use wigner_core::{Real, Result, with_simd};
use wigner_methods::internal::HalfAngle;
use wigner_rotation::internal::{ComplexPack, HalfAngles};

use crate::rotate::packing::Job;
use crate::rotate::packing::plan::Lanes;
use crate::rotate::product::phases::{PhaseSource, PhaseTable};

/// Neighbouring lanes, whose rotations go up by a step of 0 or 1.
#[derive(Clone, Copy)]
struct RotationRun {
    rotation: usize,
    step: usize,
    length: usize,
}

#[derive(Default)]
pub(crate) struct LanePhases {
    /// The rotations that the table holds, from its first lane.
    held: Range<usize>,
    /// The lane of the table where the copies start.
    first_copy: usize,
    /// The rotations of the panel's vectors, or of its rows if it is transposed.
    rotation_runs: Vec<RotationRun>,
    /// The copies that gather phases, as (destination lane, source lane). Each writes a whole register, so their order
    /// matters.
    copies: Vec<(usize, usize)>,
}

impl LanePhases {
    /// For panels of up to `width` lanes, whose rotations lie within `reach` of each other in the stack.
    pub fn prepare<T: Real>(
        &mut self,
        job: &Job<T>,
        reach: usize,
        width: usize,
        orders: [usize; 2],
        table: &mut PhaseTable<T>,
    ) -> Result<()> {
        self.held = 0..0;
        self.first_copy = reach.next_multiple_of(MAX_FLOATS) + MAX_FLOATS;
        table.has_mirrors = job.rotations.any_inverted();
        table.make_room(orders, self.first_copy + width + MAX_FLOATS)
    }

    pub fn set<B: Backend>(
        &mut self,
        token: B::Token,
        job: &Job<B::Real>,
        lanes: &Lanes,
        table: &mut PhaseTable<B::Real>,
    ) {
        let needed = self.list_rotations(job, lanes);
        if needed.start < self.held.start || needed.end > self.held.end {
            self.fill::<B>(token, job, needed, table);
        }
        self.find_sources(lanes.in_a_row.unwrap_or(1), B::Floats::LANES, &mut table.sources);
        if self.copies.is_empty() {
            return;
        }
        with_simd!(token, || {
            for line in table.lines_mut() {
                for &(to, from) in &self.copies {
                    B::Floats::splat(token, &line[from]).write(&mut line[to..]);
                }
            }
        });
    }

    /// Puts the phases of `rotations` at the start of the table.
    pub fn fill<B: Backend>(
        &mut self,
        token: B::Token,
        job: &Job<B::Real>,
        rotations: Range<usize>,
        table: &mut PhaseTable<B::Real>,
    ) {
        self.held = rotations.start..rotations.start + rotations.len().next_multiple_of(B::LANES);
        for first in self.held.clone().step_by(B::LANES) {
            fill_register::<B>(token, job, first, table, first - self.held.start);
        }
    }

    /// Lists the rotations of the panel's lanes, and returns the range of the stack that contains them.
    fn list_rotations<T: Real>(&mut self, job: &Job<T>, lanes: &Lanes) -> Range<usize> {
        self.rotation_runs.clear();
        if let Some(in_a_row @ 2..) = lanes.in_a_row {
            for rotation in
                lanes.vectors.clone().step_by(in_a_row).map(|row| job.geometry.locate(row).in_stack)
            {
                match self.rotation_runs.last_mut() {
                    Some(last) if last.rotation + last.length == rotation => last.length += 1,
                    _ => self.rotation_runs.push(RotationRun { rotation, step: 1, length: 1 }),
                }
            }
        } else {
            let step = job.geometry.step().in_stack;
            let runs = job.geometry.runs(lanes.vectors.clone());
            self.rotation_runs.extend(runs.map(|run| RotationRun {
                rotation: run.start.in_stack,
                step,
                length: run.length,
            }));
        }
        let firsts = self.rotation_runs.iter().map(|run| run.rotation);
        let lasts = self.rotation_runs.iter().map(|run| run.rotation + (run.length - 1) * run.step);
        firsts.min().unwrap_or(0)..lasts.max().unwrap_or(0) + 1
    }

    /// Each source serves `repeats` registers of `register` lanes.
    fn find_sources(&mut self, repeats: usize, register: usize, sources: &mut Vec<PhaseSource>) {
        sources.clear();
        self.copies.clear();
        let mut lane = 0;
        for (index, &RotationRun { rotation, step, mut length }) in self.rotation_runs.iter().enumerate() {
            let is_last = index + 1 == self.rotation_runs.len();
            let mut place = rotation - self.held.start;
            while length > 0 {
                let is_first = lane % register == 0;
                let count = length.min(register - lane % register);
                let copy = self.first_copy + lane;
                let source = if is_first && (count == register || is_last) {
                    if step == 0 { PhaseSource::Shared(place) } else { PhaseSource::Own(place) }
                } else {
                    let different = if step == 0 { 1 } else { count };
                    self.copies.extend((0..different).map(|next| (copy + next, place + next)));
                    PhaseSource::Own(copy)
                };
                if is_first {
                    sources.extend(std::iter::repeat_n(source, repeats));
                }
                lane += count;
                place += count * step;
                length -= count;
            }
        }
    }
}

/// Writes the phases of a register of rotations, from number `first` on, to `table` from `lane` on.
fn fill_register<B: Backend>(
    token: B::Token,
    job: &Job<B::Real>,
    first: usize,
    table: &mut PhaseTable<B::Real>,
    lane: usize,
) {
    let list = &job.rotations.list[first..job.rotations.list.len().min(first + B::LANES)];
    let mut angles = HalfAngles::<B>::of(token, list);
    if job.layout.permutes_axes {
        angles = angles.permuted(token);
    }
    let root_half = root_half::<B>(token);
    let [psi, theta, phi] = with_simd!(token, || {
        let theta = HalfAngle { cos: angles.theta.sin.clone(), sin: angles.theta.cos.negated() };
        [plus_quarter_turn(&angles.psi, &root_half), theta, plus_quarter_turn(&angles.phi, &root_half)]
    });
    table.set::<B>(token, [&psi, &theta, &phi], lane);
    if table.has_mirrors {
        (0..B::LANES)
            .for_each(|index| table.set_mirror(lane + index, job.rotations.is_inverted(first + index)));
    }
}

#[inline(always)]
fn plus_quarter_turn<P: Pack>(angle: &HalfAngle<P>, root_half: &P) -> HalfAngle<P> {
    let with_phase =
        ComplexPack { re: angle.cos.minus(&angle.sin), im: angle.cos.plus(&angle.sin) }.times_real(root_half);
    HalfAngle { cos: with_phase.re, sin: with_phase.im }
}

pub(super) fn root_half<B: Backend>(token: B::Token) -> B::Wide {
    with_simd!(token, || B::Wide::number(token, 0.5).square_root())
}

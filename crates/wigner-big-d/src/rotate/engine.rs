//! The kernels that rotate, behind one interface, for the backend that a plan has picked.

use std::ops::Range;

use num_complex::Complex;
use wigner_core::internal::{Backend, Pack};
use wigner_core::{Real, Result, Spin, engine};
use wigner_methods::Scratch;
use wigner_methods::internal::{Factorials, Settings, Wedge, workspace};

use super::array::window::Window;
use super::each_lane::EachLane;
use super::lookahead::Lookahead;
use super::panel::{self, Cells, PanelPhases, PhaseTable};
use super::slots::Job;
use super::staging::{Lanes, Staging};
use super::stored_d::StoredD;
use super::streamed::phased::Streamed;
use crate::Rotation;
use crate::layout::description::Block;
use crate::rotation::half_angles::HalfAngles;

/// Rotates coefficients of any spin up to the one that it was built for.
pub(super) trait RotateEngine<T: Real>: Send + Sync {
    /// Makes `scratch` ready for the next two.
    fn prepare(&self, rotation: &Rotation<T>, cycled: bool, scratch: &mut Scratch) -> Result<()>;
    /// A few states or real fields, one after another, in place.
    fn streamed(
        &self,
        j: Spin,
        is_field: bool,
        vectors: &mut [Complex<T>],
        scratch: &mut Scratch,
    ) -> Result<()>;
    /// One degree of many vectors.
    fn shared(
        &self,
        job: &Job<T>,
        block: &Block<T>,
        vectors: Range<usize>,
        window: &mut Window<T>,
        scratch: &mut Scratch,
    ) -> Result<()>;
    /// Makes `scratch` ready for the next two.
    fn prepare_lanes(&self, job: &Job<T>, scratch: &mut Scratch) -> Result<()>;
    /// Every degree of vectors that have their own rotations.
    fn each_lane(
        &self,
        job: &Job<T>,
        vectors: Range<usize>,
        window: &mut Window<T>,
        scratch: &mut Scratch,
    ) -> Result<()>;
    /// See [`EachLane::matrices`].
    fn matrices(&self, job: &Job<T>, first: usize, out: &mut [T], scratch: &mut Scratch) -> Result<()>;
    /// The number of lanes in a panel.
    fn panel_width(&self) -> usize;
}

pub(super) type AnyEngine<T> = dyn RotateEngine<T>;

pub(super) fn rotate_engine<T: Real>(j: Spin, settings: &Settings) -> Result<Box<AnyEngine<T>>> {
    engine!(Rotator as AnyEngine<T>, settings.tokens, j.dimension())
}

struct Rotator<B: Backend>(Factorials<B>);

struct Workspace<B: Backend> {
    wedge: Wedge<B>,
    halves: Option<HalfAngles<B>>,
    streamed: Streamed<B>,
    staging: Staging<B::Real>,
    d: StoredD<B>,
    phases: PhaseTable<B>,
    panels: [Cells<B>; 2],
    each_lane: EachLane<B>,
}

impl<B: Backend> Rotator<B> {
    fn new(token: B::Token, dimension: usize) -> Result<Self> {
        Factorials::new(token, dimension).map(Self)
    }

    #[inline(never)]
    fn workspace<'a>(&self, scratch: &'a mut Scratch) -> Result<&'a mut Workspace<B>> {
        workspace(scratch, self.0.length, || {
            Ok(Workspace {
                wedge: Wedge::new(&self.0)?,
                halves: None,
                streamed: Streamed::new(self.0.token, self.0.length)?,
                staging: Staging::default(),
                d: StoredD::default(),
                phases: PhaseTable::default(),
                panels: Default::default(),
                each_lane: EachLane::default(),
            })
        })
    }
}

impl<B: Backend> RotateEngine<B::Real> for Rotator<B> {
    fn prepare(&self, rotation: &Rotation<B::Real>, cycled: bool, scratch: &mut Scratch) -> Result<()> {
        let (workspace, halves) = (self.workspace(scratch)?, HalfAngles::<B>::of_one(self.0.token, rotation));
        let halves = workspace.halves.insert(if cycled { halves.cycled(self.0.token) } else { halves });
        workspace.wedge.set_angle(&self.0, &halves.theta);
        workspace.streamed.forget_phases();
        workspace.d.of = None;
        Ok(())
    }

    fn streamed(
        &self,
        j: Spin,
        is_field: bool,
        vectors: &mut [Complex<B::Real>],
        scratch: &mut Scratch,
    ) -> Result<()> {
        let Workspace { wedge, halves, streamed, .. } = self.workspace(scratch)?;
        wedge.set_spin(&self.0, j);
        streamed.set_phases(halves.as_ref().expect("the engine is prepared"), j);
        streamed.rotate((wedge, &self.0), j, is_field, vectors)
    }

    fn shared(
        &self,
        job: &Job<B::Real>,
        block: &Block<B::Real>,
        vectors: Range<usize>,
        window: &mut Window<B::Real>,
        scratch: &mut Scratch,
    ) -> Result<()> {
        let (token, j) = (self.0.token, block.j);
        let Workspace { wedge, halves, staging, d, phases, panels, .. } = self.workspace(scratch)?;
        staging.slots.set(job.layout.kind, block, job.geometry.entry);
        staging.survey();
        if d.of != Some((j, staging.slots.is_field)) {
            d.set(wedge, &self.0, j, staging.slots.is_field)?;
            let halves = halves.as_ref().expect("the engine is prepared");
            phases.make_room(token, j.dimension(), B::LANES)?;
            phases.set(token, &[halves.psi.clone(), halves.phi.clone()], j, 0);
            panels.iter_mut().try_for_each(|panel| panel.make_panel(token, j))?;
        }
        let inverted = job.rotations.is_inverted(job.geometry.locate(vectors.start).rotation);
        let sign = phases.sign_row() * phases.width;
        phases.cells.get_mut()[sign] = B::to_cell(&Real::from_f64(if inverted { -1.0 } else { 1.0 }));
        let (phases, mut lanes) = (PanelPhases { table: phases, lane: Some(0) }, Lanes::new());
        for first in vectors.clone().step_by(B::Unrolled::LANES) {
            lanes.set(job.geometry, first..vectors.end.min(first + B::Unrolled::LANES));
            staging.load::<B>(token, job.input, &lanes, panels[0].get_mut());
            panel::rotate(token, &staging.slots, &phases, (d, 2), panels, &mut Lookahead::default());
            staging.store::<B>(token, panels[0].get(), &lanes, &mut window.open());
        }
        Ok(())
    }

    fn prepare_lanes(&self, job: &Job<B::Real>, scratch: &mut Scratch) -> Result<()> {
        let Workspace { wedge, panels, each_lane, .. } = self.workspace(scratch)?;
        each_lane.prepare(job, wedge, &self.0)?;
        panels.iter_mut().try_for_each(|panel| panel.make_panel(self.0.token, job.layout.l_max()))
    }

    fn each_lane(
        &self,
        job: &Job<B::Real>,
        vectors: Range<usize>,
        window: &mut Window<B::Real>,
        scratch: &mut Scratch,
    ) -> Result<()> {
        let Workspace { panels, each_lane, .. } = self.workspace(scratch)?;
        each_lane.rotate(self.0.token, job, vectors, panels, window);
        Ok(())
    }

    fn matrices(
        &self,
        job: &Job<B::Real>,
        first: usize,
        out: &mut [B::Real],
        scratch: &mut Scratch,
    ) -> Result<()> {
        let Workspace { panels, each_lane, .. } = self.workspace(scratch)?;
        // Only the types with a dense product ask for these.
        if const { B::LANES > 1 && B::Work::PRECISION == f64::MANTISSA_DIGITS } {
            each_lane.matrices(self.0.token, job, first, panels, out);
        }
        Ok(())
    }

    fn panel_width(&self) -> usize {
        B::Unrolled::LANES
    }
}

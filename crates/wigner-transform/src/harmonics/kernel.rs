//! Spin-weighted harmonics at a few points: the recurrence in l, with an order m in each lane.
//!
//! The harmonic is `exp(i pi s) exp(i m phi) d_(s,-m)(theta)`. Nearer to pi, that d is
//! `(-1)^(l+s) d_(s,m)(pi - theta)`. The points of a hemisphere share the recurrence's coefficients.

use std::ops::Range;

use num_complex::Complex;
use wigner_core::internal::{Arithmetic, Backend, F64s, Heading, Pack, Token, reserve};
use wigner_core::{HalfInt, Real, Result, Spin, engine, with_simd};
use wigner_methods::Scratch;
use wigner_methods::internal::{
    Factorials, HalfAngle, Orders, Powers, RecurrenceState, Settings, Steps, degree_block_length, workspace,
};
use wigner_rotation::internal::{ComplexPack, Phases, half_angles_of_direction};

pub(super) enum Points<'a, T: Real> {
    Angles {
        theta: &'a [T],
        phi: &'a [T],
    },
    /// Vectors whose length is near 1.
    Directions(&'a [[T::Wide; 3]]),
}

impl<T: Real> Points<'_, T> {
    fn count(&self) -> usize {
        match self {
            Self::Angles { theta, .. } => theta.len(),
            Self::Directions(vectors) => vectors.len(),
        }
    }

    /// Half of theta and of phi, for a register of them. Spare lanes repeat the last.
    #[inline(always)]
    fn half_angles<B: Backend<Real = T>>(
        &self,
        token: B::Token,
        some: Range<usize>,
    ) -> [HalfAngle<B::Wide>; 2] {
        match self {
            Self::Angles { theta, phi } => {
                [HalfAngle::of::<B>(token, &theta[some.clone()]), HalfAngle::of::<B>(token, &phi[some])]
            }
            Self::Directions(vectors) => {
                let vector = |lane: usize| &vectors[(some.start + lane).min(some.end - 1)];
                half_angles_of_direction([
                    B::gather_wide(token, |lane| vector(lane)[0].clone()),
                    B::gather_wide(token, |lane| vector(lane)[1].clone()),
                    B::gather_wide(token, |lane| vector(lane)[2].clone()),
                ])
            }
        }
    }
}

pub(super) struct Request<'a, T: Real> {
    pub s: HalfInt,
    /// sqrt((2l + 1) / (4 pi)) for each l.
    pub norms: &'a [T],
    /// For each l, where its harmonics start among those of a point, if they are wanted.
    pub starts: &'a [Option<usize>],
    pub points: Points<'a, T>,
    pub settings: &'a Settings,
}

pub(super) trait HarmonicsEngine<T: Real>: Send + Sync {
    fn values(&self, request: &Request<T>, out: &mut [Complex<T>], scratch: &mut Scratch) -> Result<()>;
}

pub(super) type AnyHarmonics<T> = dyn HarmonicsEngine<T>;

pub(super) fn harmonics_engine<T: Real>(l_max: Spin, settings: &Settings) -> Result<Box<AnyHarmonics<T>>> {
    engine!(HarmonicsKernel as AnyHarmonics<T>, settings.tokens, l_max.dimension())
}

struct HarmonicsKernel<B: Backend>(Factorials<B>);

#[derive(Clone, Copy, PartialEq)]
enum Hemisphere {
    North,
    South,
}

/// One register of m in one hemisphere.
struct OrderRecurrence<B: Backend> {
    orders: Orders<B>,
    steps: Steps<B::Work>,
}

impl<B: Backend> OrderRecurrence<B> {
    /// The doubled l of `block` at which any lane has begun.
    #[inline(always)]
    fn part_of(&self, block: &Range<usize>) -> Range<usize> {
        block.start.max(self.orders.twice_first)..block.end
    }
}

/// One register of m at one point.
struct State<P: Pack> {
    current: RecurrenceState<P>,
    phase: ComplexPack<P>,
}

struct HarmonicsMemory<B: Backend> {
    powers: Powers<B>,
    phases: Phases<B>,
    /// For each register of m, in each hemisphere.
    recurrences: Vec<[OrderRecurrence<B>; 2]>,
    /// For each point.
    hemispheres: Vec<Hemisphere>,
    /// For each point, and each register of m.
    states: Vec<State<B::Work>>,
}

impl<B: Backend> HarmonicsEngine<B::Real> for HarmonicsKernel<B> {
    fn values(
        &self,
        request: &Request<B::Real>,
        out: &mut [Complex<B::Real>],
        scratch: &mut Scratch,
    ) -> Result<()> {
        let dimension = self.0.length;
        let workspace = workspace(scratch, dimension, || {
            Ok(HarmonicsMemory {
                powers: Powers::new(&self.0)?,
                phases: Phases::new(self.0.token, dimension)?,
                recurrences: Vec::new(),
                hemispheres: Vec::new(),
                states: Vec::new(),
            })
        })?;
        self.set_orders(request.s, &mut workspace.recurrences);
        self.start_points(request, workspace)?;
        let twice_length = 2 * degree_block_length::<B::Work>(dimension);
        for first in (request.s.twice().unsigned_abs() as usize..dimension).step_by(twice_length) {
            request.settings.check_interrupt()?;
            let block = first..(dimension + 1).min(first + twice_length);
            Self::set_steps(&block, workspace);
            self.advance_all(request, &block, workspace, out);
        }
        Ok(())
    }
}

impl<B: Backend> HarmonicsKernel<B> {
    fn new(token: B::Token, dimension: usize) -> Result<Self> {
        Factorials::new(token, dimension).map(Self)
    }

    /// Step 1: what depends on m alone.
    fn set_orders(&self, s: HalfInt, recurrences: &mut Vec<[OrderRecurrence<B>; 2]>) {
        let dimension = self.0.length;
        let twice_s = s.twice() as isize;
        recurrences.truncate(dimension.div_ceil(B::LANES));
        for (register, position) in (0..dimension).step_by(B::LANES).enumerate() {
            let twice_m = 2 * position as isize + 1 - dimension as isize;
            let north = Orders::new(&self.0, twice_s, -twice_m, Heading::Backwards);
            let south = Orders::new(&self.0, twice_s, twice_m, Heading::Forwards);
            // The steps keep their memory from call to call.
            match recurrences.get_mut(register) {
                Some([in_north, in_south]) => (in_north.orders, in_south.orders) = (north, south),
                None => recurrences.push(
                    [north, south].map(|orders| OrderRecurrence { orders, steps: Steps::new(self.0.token) }),
                ),
            }
        }
    }

    /// Step 2: each point's values at the lowest l, and its phases.
    fn start_points(&self, request: &Request<B::Real>, workspace: &mut HarmonicsMemory<B>) -> Result<()> {
        let token = self.0.token;
        workspace.hemispheres.clear();
        let count = request.points.count();
        reserve(&mut workspace.states, count * workspace.recurrences.len())?;
        let quarter_turns = request.s.twice().rem_euclid(4) as usize;
        let (re, im) = [(1.0, 0.0), (0.0, 1.0), (-1.0, 0.0), (0.0, -1.0)][quarter_turns];
        for first in (0..count).step_by(B::LANES) {
            let some = first..count.min(first + B::LANES);
            with_simd!(token, || {
                let [half_theta, half_phi] = request.points.half_angles::<B>(token, some.clone());
                let front = ComplexPack { re: Pack::number(token, re), im: Pack::number(token, im) };
                for lane in 0..some.len() {
                    self.start_point(
                        half_theta.broadcast(lane),
                        &half_phi.broadcast(lane),
                        &front,
                        workspace,
                    );
                }
            });
        }
        Ok(())
    }

    #[inline(always)]
    fn start_point(
        &self,
        HalfAngle { cos, sin }: HalfAngle<B::Wide>,
        phi: &HalfAngle<B::Wide>,
        front: &ComplexPack<B::Work>,
        workspace: &mut HarmonicsMemory<B>,
    ) {
        let HarmonicsMemory { powers, phases, recurrences, hemispheres, states } = workspace;
        let dimension = self.0.length;
        let (hemisphere, from_pole) = if cos.approximate().lane(0).abs() < sin.approximate().lane(0).abs() {
            (Hemisphere::South, HalfAngle { cos: sin, sin: cos })
        } else {
            (Hemisphere::North, HalfAngle { cos, sin })
        };
        powers.set(&self.0, &from_pole);
        phases.set(phi, dimension);
        hemispheres.push(hemisphere);
        for (position, both) in (0..).step_by(B::LANES).zip(&*recurrences) {
            let current = both[hemisphere as usize].orders.start(powers);
            states.push(State { current, phase: phases.positive(dimension, position).times(front) });
        }
    }

    /// Step 3, for each block of doubled l: the coefficients of the hemispheres that have a point.
    fn set_steps(block: &Range<usize>, workspace: &mut HarmonicsMemory<B>) {
        for hemisphere in [Hemisphere::North, Hemisphere::South] {
            if !workspace.hemispheres.contains(&hemisphere) {
                continue;
            }
            for both in &mut workspace.recurrences {
                let recurrence = &mut both[hemisphere as usize];
                let own = recurrence.part_of(block);
                if !own.is_empty() {
                    recurrence.orders.set_steps(&mut recurrence.steps, own.start, own.len() / 2);
                }
            }
        }
    }

    /// Step 4: every register of every point goes through the block, and writes its harmonics.
    fn advance_all(
        &self,
        request: &Request<B::Real>,
        block: &Range<usize>,
        workspace: &mut HarmonicsMemory<B>,
        out: &mut [Complex<B::Real>],
    ) {
        let HarmonicsMemory { recurrences, hemispheres, states, .. } = workspace;
        let modes = out.len() / hemispheres.len();
        let points = states.chunks_exact_mut(recurrences.len()).zip(out.chunks_exact_mut(modes));
        with_simd!(self.0.token, || {
            for (&hemisphere, (states, out)) in hemispheres.iter().zip(points) {
                for (register, (both, state)) in recurrences.iter().zip(states).enumerate() {
                    let recurrence = &both[hemisphere as usize];
                    let own = recurrence.part_of(block);
                    if !own.is_empty() {
                        let place =
                            BlockEntry { hemisphere, position: register * B::LANES, twice_l: own.start };
                        self.advance(request, &recurrence.steps, place, state, out);
                    }
                }
            }
        });
    }

    #[inline(always)]
    fn advance(
        &self,
        request: &Request<B::Real>,
        steps: &Steps<B::Work>,
        from: BlockEntry,
        state: &mut State<B::Work>,
        out: &mut [Complex<B::Real>],
    ) {
        let phase = state.phase.times_real(&state.current.factor(steps));
        state.current.store(
            steps,
            #[inline(always)]
            |step, p, norm| {
                let twice_l = from.twice_l + 2 * step;
                let Some(start) = request.starts[twice_l / 2] else { return };
                let mut norm = B::splat(self.0.token, &request.norms[twice_l / 2]).times(norm);
                if from.hemisphere == Hemisphere::South && (twice_l as i64 + request.s.twice()) % 4 != 0 {
                    norm = norm.negated();
                }
                let row = &mut out[start..][..=twice_l];
                let first = from.position as isize - (self.0.length - 1 - twice_l) as isize / 2;
                phase.times_real(&p.times(&norm)).write::<B>(row, first, Heading::Forwards);
            },
        );
    }
}

/// Where a register enters a block.
#[derive(Clone, Copy)]
struct BlockEntry {
    hemisphere: Hemisphere,
    /// Of its first lane, among the orders of the largest l.
    position: usize,
    twice_l: usize,
}

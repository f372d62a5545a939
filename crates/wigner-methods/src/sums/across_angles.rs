//! Series and moments at one (m, k), with an angle in each lane.

use num_traits::Zero;
use wigner_core::internal::{Arithmetic, Backend, Pack, Token, Words, grow};
use wigner_core::{Real, Result, engine};

use super::climber::{Climber, Steps, flight_length};
use super::sweep::{Direction, sweep};
use crate::Scratch;
use crate::half_angle::HalfAngle;
use crate::indices::Indices;
use crate::jacobi::{powers, sign, squared_norm};
use crate::options::Settings;
use crate::scratch::workspace;

/// One real series in memory: element i is at `start + i * step`.
pub(super) struct Column<T> {
    pub start: usize,
    pub step: usize,
    /// A power of two that brings its largest element near 1, so that the recurrence has the whole range to itself.
    pub scale: T,
}

impl<T: Real> Column<T> {
    #[inline(always)]
    fn element(&self, input: &[T], index: usize) -> T {
        input[self.start + index * self.step].clone() * &self.scale
    }
}

/// A few series, for some of the angles.
pub(super) struct Piece<'a, T> {
    pub direction: Direction,
    pub indices: Indices,
    pub angles: &'a [T],
    pub input: &'a [T],
    pub columns: &'a [Column<T>],
    pub settings: &'a Settings,
}

pub(super) trait SeriesEngine<T>: Send + Sync {
    /// Adds to `out`, which has a row of columns for each angle (series) or each spin (moments).
    fn add(&self, piece: &Piece<T>, out: &mut [T], scratch: &mut Scratch) -> Result<()>;
}

pub(super) type AnySeries<T> = dyn SeriesEngine<T>;

pub(super) fn series_engine<T: Real>(settings: &Settings) -> Result<Box<AnySeries<T>>> {
    engine!(SeriesKernel as AnySeries<T>, settings.tokens, 0)
}

struct SeriesKernel<B: Backend>(B::Token);

struct SeriesMemory<P: Pack> {
    steps: Steps<P>,
    /// The angles on one side of pi/2.
    places: Vec<usize>,
    climbers: Vec<Climber<P>>,
    /// Second runs of those next to a pole, with their numbers.
    careful: Vec<(usize, Climber<P>)>,
    by_step: Vec<P>,
    by_climber: Vec<P>,
}

impl<B: Backend> SeriesKernel<B> {
    fn new(token: B::Token, _: usize) -> Result<Self> {
        Ok(Self(token))
    }

    fn start(&self, piece: &Piece<B::Real>, mirrored: bool, workspace: &mut SeriesMemory<B::Work>) {
        let token = self.0;
        let Indices { mu, nu, negative, .. } = piece.indices;
        let SeriesMemory { places, climbers, careful, by_climber, .. } = workspace;
        climbers.clear();
        careful.clear();
        token.run(
            #[inline(always)]
            || {
                let norm = squared_norm::<B>(token, mu.min(nu), mu.max(nu), 0)
                    .root()
                    .times_words(sign::<B>(token, negative));
                for (places, row) in
                    places.chunks(B::LANES).zip(by_climber.chunks_exact_mut(piece.columns.len()))
                {
                    let angle = HalfAngle::new::<B>(&B::gather_wide(token, |lane| {
                        piece.angles[places[lane.min(places.len() - 1)]].widen()
                    }));
                    let small = if mirrored { &angle.cos } else { &angle.sin };
                    let first = norm.times(&powers(&angle, mu, nu));
                    let climber = Climber::start(B::narrow(&small.times(small)), &first.narrowed::<B>());
                    if climber.is_near_pole() {
                        careful.push((climbers.len(), climber.clone()));
                    }
                    climbers.push(climber);
                    for (sum, column) in row.iter_mut().zip(piece.columns) {
                        let value = |lane: usize| match places.get(lane) {
                            Some(place) if piece.direction == Direction::Moments => {
                                column.element(piece.input, *place)
                            }
                            _ => Zero::zero(),
                        };
                        *sum = B::gather(token, value);
                    }
                }
            },
        );
    }
}

/// Some degrees from `first` on, at the angles on one side of pi/2.
#[derive(Clone, Copy)]
struct Degrees {
    first: usize,
    /// Nearer to pi, mu and nu change places, and the sign gains (-1)^n.
    is_mirrored: bool,
}

impl Degrees {
    #[inline(always)]
    fn sign<B: Backend>(self, token: B::Token, n: usize) -> B::Words {
        sign::<B>(token, self.is_mirrored && n % 2 == 1)
    }
}

impl<B: Backend> SeriesKernel<B> {
    /// Step 1: a series' coefficients, times N; or for moments, sums of zero.
    fn prepare_steps(&self, piece: &Piece<B::Real>, degrees: Degrees, workspace: &mut SeriesMemory<B::Work>) {
        let token = self.0;
        let SeriesMemory { steps, by_step, .. } = workspace;
        token.run(
            #[inline(always)]
            || {
                for ((n, step), row) in
                    (degrees.first..).zip(&steps.steps).zip(by_step.chunks_exact_mut(piece.columns.len()))
                {
                    let norm = step.norm.times_exact_power(degrees.sign::<B>(token, n));
                    for (entry, column) in row.iter_mut().zip(piece.columns) {
                        *entry = match piece.direction {
                            Direction::Series => {
                                B::splat(token, &column.element(piece.input, n)).times(&norm)
                            }
                            Direction::Moments => Pack::number(token, 0.0),
                        };
                    }
                }
            },
        );
    }

    /// Step 2: every climber goes through the steps, and those next to a pole once more, with care.
    fn climb(&self, piece: &Piece<B::Real>, workspace: &mut SeriesMemory<B::Work>) {
        let SeriesMemory { steps, climbers, careful, by_step, by_climber, .. } = workspace;
        sweep(piece.direction, steps, climbers, by_step, by_climber, piece.columns.len());
        self.0.run(
            #[inline(always)]
            || {
                for (index, climber) in careful.iter_mut() {
                    climber.pass_carefully(steps, &climbers[*index]);
                    climbers[*index] = climber.clone();
                }
            },
        );
    }

    /// Step 3 for moments, after each run of steps.
    fn add_moments(
        &self,
        columns: usize,
        degrees: Degrees,
        workspace: &SeriesMemory<B::Work>,
        out: &mut [B::Real],
    ) {
        let token = self.0;
        let SeriesMemory { steps, by_step, .. } = workspace;
        token.run(
            #[inline(always)]
            || {
                for ((n, step), row) in (degrees.first..).zip(&steps.steps).zip(by_step.chunks_exact(columns))
                {
                    let norm = step.norm.times_exact_power(degrees.sign::<B>(token, n));
                    for (lanes, slot) in row.iter().zip(&mut out[n * columns..]) {
                        *slot += B::extract(&total(lanes).times(&norm), 0);
                    }
                }
            },
        );
    }

    /// Step 3 for a series, after the last run.
    fn add_values(columns: usize, workspace: &SeriesMemory<B::Work>, out: &mut [B::Real]) {
        for (places, row) in workspace.places.chunks(B::LANES).zip(workspace.by_climber.chunks_exact(columns))
        {
            for (lane, &place) in places.iter().enumerate() {
                out[place * columns..]
                    .iter_mut()
                    .zip(row)
                    .for_each(|(slot, sums)| *slot += B::extract(sums, lane));
            }
        }
    }
}

impl<B: Backend> SeriesEngine<B::Real> for SeriesKernel<B> {
    fn add(&self, piece: &Piece<B::Real>, out: &mut [B::Real], scratch: &mut Scratch) -> Result<()> {
        let token = self.0;
        let columns = piece.columns.len();
        let workspace = workspace(scratch, 0, || {
            Ok(SeriesMemory {
                steps: Steps::new(token),
                places: Vec::new(),
                climbers: Vec::new(),
                careful: Vec::new(),
                by_step: Vec::new(),
                by_climber: Vec::new(),
            })
        })?;
        let Indices { mu, nu, n: last, .. } = piece.indices;
        let length = flight_length::<B::Work>(mu + nu);
        let zero = || B::Work::number(token, 0.0);
        grow(&mut workspace.by_step, length * columns, zero)?;
        grow(&mut workspace.by_climber, piece.angles.len().div_ceil(B::LANES) * columns, zero)?;
        for (is_mirrored, orders) in [(false, [mu, nu]), (true, [nu, mu])] {
            workspace.places.clear();
            workspace.places.extend(
                (0..piece.angles.len()).filter(|&place| is_nearer_to_pi(&piece.angles[place]) == is_mirrored),
            );
            if workspace.places.is_empty() {
                continue;
            }
            self.start(piece, is_mirrored, workspace);
            for first in (0..=last).step_by(length) {
                piece.settings.check_interrupt()?;
                let numbers = [orders[0], orders[1], first].map(|number| Words::splat(token, number as f64));
                workspace.steps.set(numbers, mu + nu, length.min(last + 1 - first));
                self.prepare_steps(piece, Degrees { first, is_mirrored }, workspace);
                self.climb(piece, workspace);
                if piece.direction == Direction::Moments {
                    self.add_moments(columns, Degrees { first, is_mirrored }, workspace, out);
                }
            }
            if piece.direction == Direction::Series {
                Self::add_values(columns, workspace, out);
            }
        }
        Ok(())
    }
}

/// The sum of the lanes, in every lane.
#[inline(always)]
fn total<P: Pack>(lanes: &P) -> P {
    let mut sum = lanes.clone();
    for stage in 0..P::WIDTH.ilog2() {
        let (low, high) = sum.crossed(&sum, stage);
        sum = low.plus(&high);
    }
    sum
}

/// Next to pi/2 either answer will do.
fn is_nearer_to_pi<T: Real>(theta: &T) -> bool {
    let turns = theta.to_f64() * (1.0 / std::f64::consts::TAU);
    if turns.abs() < 1e6 {
        return (0.25..0.75).contains(&(turns - f64::from(turns as i32)).abs());
    }
    theta.sin_cos().1 < T::zero()
}

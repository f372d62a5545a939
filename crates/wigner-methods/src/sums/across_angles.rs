//! Series and moments at one (m, k), with an angle in each lane.

use num_traits::Zero;
use wigner_core::internal::{Arithmetic, Backend, Pack, Token};
use wigner_core::{Real, Result, engine, with_simd};

use super::accumulator::Direction;
use super::legendre_transform::{Degrees, LegendreTransform, first_norm, first_powers};
use crate::Scratch;
use crate::half_angle::HalfAngle;
use crate::indices::Indices;
use crate::jacobi::sign;
use crate::options::Settings;
use crate::scratch::workspace;

/// One real series in memory: element i is at `start + i * step`.
pub(super) struct Column<T> {
    pub start: usize,
    pub step: usize,
    /// See [`super::recurrence::input_scale`].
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

struct SeriesMemory<B: Backend> {
    transform: LegendreTransform<B>,
    /// The angles on one side of pi/2.
    places: Vec<usize>,
}

impl<B: Backend> SeriesKernel<B> {
    fn new(token: B::Token, _: usize) -> Result<Self> {
        Ok(Self(token))
    }

    /// Starts a state for each register of the angles at `places`.
    fn start(&self, piece: &Piece<B::Real>, is_south: bool, memory: &mut SeriesMemory<B>) -> Result<()> {
        let token = self.0;
        let Indices { mu, nu, negative, .. } = piece.indices;
        let SeriesMemory { transform, places } = memory;
        transform.begin(places.len().div_ceil(B::LANES), piece.columns.len())?;
        let norm = first_norm::<B>(token, [mu, nu]);
        with_simd!(token, || {
            let norm = norm.times_f64s(sign::<B>(token, negative));
            for places in places.chunks(B::LANES) {
                let angle = HalfAngle::new::<B>(&B::gather_wide(token, |lane| {
                    piece.angles[places[lane.min(places.len() - 1)]].widen()
                }));
                let small = if is_south { &angle.cos } else { &angle.sin };
                transform.push(B::narrow(&small.times(small)), &norm.times(&first_powers(&angle, [mu, nu])));
            }
        });
        Ok(())
    }

    fn read_values(&self, piece: &Piece<B::Real>, is_south: bool, memory: &mut SeriesMemory<B>) {
        let token = self.0;
        with_simd!(token, || {
            let zero = B::Work::number(token, 0.0);
            for (state, places) in memory.places.chunks(B::LANES).enumerate() {
                for (number, column) in piece.columns.iter().enumerate() {
                    let values = B::gather(token, |lane| match places.get(lane) {
                        Some(&place) => column.element(piece.input, place),
                        None => Zero::zero(),
                    });
                    memory.transform.set_values(
                        state,
                        number,
                        if is_south { [&zero, &values] } else { [&values, &zero] },
                    );
                }
            }
        });
    }

    fn add_values(&self, columns: usize, is_south: bool, memory: &SeriesMemory<B>, out: &mut [B::Real]) {
        with_simd!(self.0, || {
            for (state, places) in memory.places.chunks(B::LANES).enumerate() {
                for column in 0..columns {
                    let sums = &memory.transform.values(state, column)[usize::from(is_south)];
                    for (lane, &place) in places.iter().enumerate() {
                        out[place * columns + column] += B::extract(sums, lane);
                    }
                }
            }
        });
    }
}

impl<B: Backend> SeriesEngine<B::Real> for SeriesKernel<B> {
    fn add(&self, piece: &Piece<B::Real>, out: &mut [B::Real], scratch: &mut Scratch) -> Result<()> {
        let columns = piece.columns.len();
        let memory = workspace(scratch, 0, || {
            Ok(SeriesMemory::<B> { transform: LegendreTransform::new(self.0), places: Vec::new() })
        })?;
        let Indices { mu, nu, n: last, .. } = piece.indices;
        for (is_south, orders) in [(false, [mu, nu]), (true, [nu, mu])] {
            memory.places.clear();
            memory.places.extend(
                (0..piece.angles.len()).filter(|&place| is_nearer_to_pi(&piece.angles[place]) == is_south),
            );
            if memory.places.is_empty() {
                continue;
            }
            self.start(piece, is_south, memory)?;
            let degrees = Degrees { orders, count: last + 1 };
            if piece.direction == Direction::Synthesis {
                let coefficient = |n: usize, column: usize| piece.columns[column].element(piece.input, n);
                memory.transform.sum_series(degrees, piece.settings, coefficient)?;
                self.add_values(columns, is_south, memory, out);
            } else {
                self.read_values(piece, is_south, memory);
                let add = |n: usize, column: usize, moment| out[n * columns + column] += moment;
                memory.transform.sum_moments(degrees, piece.settings, add)?;
            }
        }
        Ok(())
    }
}

/// Next to pi/2 either answer will do.
fn is_nearer_to_pi<T: Real>(theta: &T) -> bool {
    let turns = theta.to_f64() * (1.0 / std::f64::consts::TAU);
    if turns.abs() < 1e6 {
        return (0.25..0.75).contains(&(turns - f64::from(turns as i32)).abs());
    }
    theta.cos() < T::zero()
}

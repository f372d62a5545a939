//! The step in theta: between the matrices and, on each ring of the mesh, the orders (m, k).
//!
//! The lanes hold k, so rows of the matrices and of the rings are read and written as they stand.
//! One recurrence in j at (m, k) and an angle up to pi/2 serves four entries:
//!
//! ```text
//! d_(-m,-k)(theta) = (-1)^(m-k) d_mk(theta)        d_(m,-k)(pi - theta) = (-1)^(j+m) d_mk(theta)
//! ```
//!
//! For real functions the rows -m follow from the rows m, and are left out.

use std::ops::Range;

use num_complex::Complex;
use wigner_core::internal::{Backend, Pack, Token, Words, grow, reserve};
use wigner_core::{Real, Result, Spin, engine};
use wigner_methods::Scratch;
use wigner_methods::internal::{
    Climber, Direction, Factorials, HalfAngle, Orders, Powers, Settings, Steps, block_length, sweep,
    workspace,
};

use crate::big_d::phases::ComplexPack;

/// The rows m and -m of something: to read, or to write. The second may be left out.
pub(super) type Rows<'a, T> = [Option<&'a [Complex<T>]>; 2];
pub(super) type RowsMut<'a, T> = [Option<&'a mut [Complex<T>]>; 2];

/// One m >= 0, at some of the angles.
pub(super) struct Slice<'a> {
    pub m: Spin,
    pub angles: &'a [usize],
    /// Whether the row -m is worked out too.
    pub both_rows: bool,
}

pub(super) trait PolarEngine<T: Real>: Send + Sync {
    /// Takes the angles, which are from 0 to pi/2.
    fn set_angles(&mut self, angles: &[T::Wide]) -> Result<()>;
    /// From the rows of the matrices of the spins m, m + 1, ... to those of the rings, which come
    /// as theta and then pi - theta for each angle.
    fn synthesise(
        &self,
        slice: &Slice,
        real_part: bool,
        matrices: &[Rows<T>],
        rings: &mut [RowsMut<T>],
        scratch: &mut Scratch,
    ) -> Result<()>;
    /// The transpose, which adds to the matrices. Each angle has a weight for each of its rings.
    fn analyse(
        &self,
        slice: &Slice,
        rings: &[(Rows<T>, T)],
        matrices: &mut [RowsMut<T>],
        scratch: &mut Scratch,
    ) -> Result<()>;
}

pub(super) type AnyPolar<T> = dyn PolarEngine<T>;

pub(super) fn polar_engine<T: Real>(j_max: Spin, settings: &Settings) -> Result<Box<AnyPolar<T>>> {
    engine!(Polar as AnyPolar<T>, settings.tokens, j_max.dimension())
}

struct Polar<B: Backend> {
    factorials: Factorials<B>,
    powers: Vec<Powers<B>>,
}

/// The columns are the two parts of (m, k) and (m, -k), and then of (-m, -k) and (-m, k).
struct Workspace<P: Pack> {
    steps: Steps<P>,
    climbers: Vec<Climber<P>>,
    by_step: Vec<P>,
    by_climber: Vec<P>,
}

impl<B: Backend> Polar<B> {
    fn new(token: B::Token, dimension: usize) -> Result<Self> {
        Ok(Self { factorials: Factorials::new(token, dimension)?, powers: Vec::new() })
    }

    fn workspace<'a>(&self, slice: &Slice, scratch: &'a mut Scratch) -> Result<&'a mut Workspace<B::Work>> {
        let token = self.factorials.token;
        let workspace = workspace(scratch, 0, || {
            Ok(Workspace {
                steps: Steps::new(token),
                climbers: Vec::new(),
                by_step: Vec::new(),
                by_climber: Vec::new(),
            })
        })?;
        grow(&mut workspace.by_step, 8 * block_length::<B::Work>(0), || Pack::number(token, 0.0))?;
        grow(&mut workspace.by_climber, 8 * slice.angles.len(), || Pack::number(token, 0.0))?;
        Ok(workspace)
    }

    /// Starts the vector of columns from `position` on, and gives the blocks of its spins, counted from m.
    fn start(
        &self,
        slice: &Slice,
        position: usize,
        climbers: &mut Vec<Climber<B::Work>>,
    ) -> Result<(Orders<B>, impl Iterator<Item = Range<usize>> + use<B>)> {
        let (last, twice_m) = (self.factorials.length - 1, slice.m.dimension() - 1);
        let orders =
            Orders::new(&self.factorials, twice_m as isize, 2 * position as isize - last as isize, true)?;
        reserve(climbers, slice.angles.len())?;
        self.factorials.token.run(
            #[inline(always)]
            || {
                for &angle in slice.angles {
                    climbers.push(orders.start(&self.powers[angle]));
                }
            },
        );
        let (first, end) = ((orders.first.dimension() - 1 - twice_m) / 2, (last - twice_m) / 2 + 1);
        let length = (end - first).div_ceil((end - first).div_ceil(block_length::<B::Work>(orders.largest)));
        Ok((orders, (first..end).step_by(length).map(move |start| start..end.min(start + length))))
    }

    /// (-1)^(m-k), for the columns from `position` on.
    #[inline(always)]
    fn signs(&self, slice: &Slice, position: usize) -> B::Words {
        Words::alternating(
            self.factorials.token,
            (self.factorials.length + slice.m.dimension()) / 2 + 1 + position,
        )
    }
}

/// (-1)^(j+m), for j = m + `degree`.
fn southern_sign(slice: &Slice, degree: usize) -> f64 {
    if (slice.m.dimension() + degree) % 2 == 1 { 1.0 } else { -1.0 }
}

impl<B: Backend> PolarEngine<B::Real> for Polar<B> {
    fn set_angles(&mut self, angles: &[<B::Real as Real>::Wide]) -> Result<()> {
        let token = self.factorials.token;
        reserve(&mut self.powers, angles.len())?;
        for angles in angles.chunks(B::LANES) {
            let halves = token.run(
                #[inline(always)]
                || {
                    HalfAngle::new::<B>(&B::gather_wide(token, |lane| {
                        angles[lane.min(angles.len() - 1)].clone()
                    }))
                },
            );
            for lane in 0..angles.len() {
                let mut powers = Powers::new(&self.factorials)?;
                powers.set(&self.factorials, &halves.broadcast(lane));
                self.powers.push(powers);
            }
        }
        Ok(())
    }

    fn synthesise(
        &self,
        slice: &Slice,
        real_part: bool,
        matrices: &[Rows<B::Real>],
        rings: &mut [RowsMut<B::Real>],
        scratch: &mut Scratch,
    ) -> Result<()> {
        let (token, dimension, columns) =
            (self.factorials.token, self.factorials.length, if slice.both_rows { 8 } else { 4 });
        let Workspace { steps, climbers, by_step, by_climber } = self.workspace(slice, scratch)?;
        for position in (0..dimension).step_by(B::LANES) {
            let (orders, blocks) = self.start(slice, position, climbers)?;
            let by_climber = &mut by_climber[..columns * slice.angles.len()];
            token.run(
                #[inline(always)]
                || {
                    by_climber.iter_mut().for_each(
                        #[inline(always)]
                        |sum| *sum = Pack::number(token, 0.0),
                    )
                },
            );
            for block in blocks {
                steps.set(
                    orders.at(Spin::from_twice(slice.m.twice() + 2 * block.start as i64)?),
                    orders.largest,
                    block.len(),
                );
                token.run(
                    #[inline(always)]
                    || {
                        let signs = self.signs(slice, position);
                        for ((degree, step), row) in
                            block.zip(&steps.steps).zip(by_step.chunks_exact_mut(columns))
                        {
                            let [Some(own), Some(opposite)] = matrices[degree] else { continue };
                            let first = position as isize - (dimension - own.len()) as isize / 2;
                            for south in 0..2 {
                                let norm = step.norm.times_exact_power(signs.constant(if south == 1 {
                                    southern_sign(slice, degree)
                                } else {
                                    1.0
                                }));
                                let mut z = ComplexPack::read::<B>(token, own, first, south == 1);
                                let signs = if south == 1 && !slice.m.is_integer() { -signs } else { signs };
                                let mirror = ComplexPack::read::<B>(token, opposite, first, south == 0)
                                    .times_exact_power(signs);
                                if slice.both_rows {
                                    [row[4 + 2 * south], row[5 + 2 * south]] =
                                        [mirror.re.times(&norm), mirror.im.times(&norm)];
                                } else if real_part {
                                    z = z.plus(&mirror.conjugate()).times_exact_power(signs.constant(0.5));
                                }
                                [row[2 * south], row[1 + 2 * south]] = [z.re.times(&norm), z.im.times(&norm)];
                            }
                        }
                    },
                );
                sweep(Direction::Series, steps, climbers, by_step, by_climber, columns);
            }
            token.run(
                #[inline(always)]
                || {
                    for (pair, sums) in rings.chunks_exact_mut(2).zip(by_climber.chunks_exact(columns)) {
                        for (index, sum) in sums.chunks_exact(2).enumerate() {
                            let (south, opposite) = (index % 2, index / 2);
                            if let Some(row) = &mut pair[south][opposite] {
                                ComplexPack { re: sum[0].clone(), im: sum[1].clone() }.write::<B>(
                                    row,
                                    position as isize,
                                    south != opposite,
                                );
                            }
                        }
                    }
                },
            );
        }
        Ok(())
    }

    fn analyse(
        &self,
        slice: &Slice,
        rings: &[(Rows<B::Real>, B::Real)],
        matrices: &mut [RowsMut<B::Real>],
        scratch: &mut Scratch,
    ) -> Result<()> {
        let (token, dimension, columns) =
            (self.factorials.token, self.factorials.length, if slice.both_rows { 8 } else { 4 });
        let Workspace { steps, climbers, by_step, by_climber } = self.workspace(slice, scratch)?;
        for position in (0..dimension).step_by(B::LANES) {
            let (orders, blocks) = self.start(slice, position, climbers)?;
            token.run(
                #[inline(always)]
                || {
                    for (pair, values) in rings.chunks_exact(2).zip(by_climber.chunks_exact_mut(columns)) {
                        for (index, value) in values.chunks_exact_mut(2).enumerate() {
                            let (south, opposite) = (index % 2, index / 2);
                            let (rows, weight) = &pair[south];
                            let z = ComplexPack::read::<B>(
                                token,
                                rows[opposite].unwrap_or(&[]),
                                position as isize,
                                south != opposite,
                            );
                            let z = z.times_real(&B::splat(token, weight));
                            [value[0], value[1]] = [z.re, z.im];
                        }
                    }
                    for sum in &mut by_step[..] {
                        *sum = Pack::number(token, 0.0);
                    }
                },
            );
            for block in blocks {
                steps.set(
                    orders.at(Spin::from_twice(slice.m.twice() + 2 * block.start as i64)?),
                    orders.largest,
                    block.len(),
                );
                sweep(Direction::Moments, steps, climbers, by_step, by_climber, columns);
                token.run(
                    #[inline(always)]
                    || {
                        let signs = self.signs(slice, position);
                        for ((degree, step), sums) in
                            block.zip(&steps.steps).zip(by_step.chunks_exact_mut(columns))
                        {
                            for (index, sum) in sums.chunks_exact_mut(2).enumerate() {
                                let (south, opposite) = (index % 2, index / 2);
                                let mut signs = if opposite == 1 { signs } else { signs.constant(1.0) };
                                if south == 1 {
                                    signs = signs
                                        * if opposite == 1 && !slice.m.is_integer() {
                                            -southern_sign(slice, degree)
                                        } else {
                                            southern_sign(slice, degree)
                                        };
                                }
                                let z = ComplexPack { re: sum[0].clone(), im: sum[1].clone() };
                                [sum[0], sum[1]] = [Pack::number(token, 0.0), Pack::number(token, 0.0)];
                                let Some(row) = &mut matrices[degree][opposite] else { continue };
                                let first = position as isize - (dimension - row.len()) as isize / 2;
                                let before = ComplexPack::read::<B>(token, row, first, south != opposite);
                                z.times_real_plus(&step.norm.times_exact_power(signs), &before).write::<B>(
                                    row,
                                    first,
                                    south != opposite,
                                );
                            }
                        }
                    },
                );
            }
        }
        Ok(())
    }
}

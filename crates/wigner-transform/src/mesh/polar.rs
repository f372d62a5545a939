//! The Wigner transform in theta: between the matrices c^j_mk and the Fourier coefficients (m, k) on each ring of the mesh.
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
use wigner_core::internal::{Arithmetic, Backend, F64s, Heading, Pack, Token, prefetch_far, reserve};
use wigner_core::{Real, Result, Spin, engine, with_simd};
use wigner_methods::Scratch;
use wigner_methods::internal::{
    Accumulator, Factorials, HalfAngle, Orders, Powers, RecurrenceState, Settings, degree_blocks, workspace,
};
use wigner_rotation::internal::ComplexPack;

use super::value_type::ValueType;

/// The rows m and -m of something: to read, or to write. The second may be left out.
pub(super) type RowPair<'a, T> = [Option<&'a [Complex<T>]>; 2];
pub(super) type RowPairMut<'a, T> = [Option<&'a mut [Complex<T>]>; 2];

/// One m >= 0, at some of the angles.
pub(super) struct Slice<'a> {
    pub m: Spin,
    pub angles: &'a [usize],
    pub value_type: ValueType,
    pub settings: &'a Settings,
}

impl Slice<'_> {
    fn twice_m(&self) -> usize {
        self.m.dimension() - 1
    }

    /// The entries that one recurrence serves: all four, or the two of the row m.
    #[inline(always)]
    fn images(&self) -> &'static [Image] {
        let has_both_rows = self.value_type == ValueType::Complex && self.m.twice() > 0;
        &Image::ALL[..if has_both_rows { 4 } else { 2 }]
    }

    /// The real series that share the recurrence: the two parts of each image.
    #[inline(always)]
    fn columns(&self) -> usize {
        2 * self.images().len()
    }
}

/// One of the entries that the recurrence at (m, k) and theta serves.
#[derive(Clone, Copy)]
struct Image {
    /// 1 for the ring at pi - theta, and 0 for that at theta.
    south: usize,
    /// 1 for the row -m, and 0 for the row m.
    row: usize,
}

impl Image {
    const ALL: [Self; 4] = [
        Self { south: 0, row: 0 },
        Self { south: 1, row: 0 },
        Self { south: 0, row: 1 },
        Self { south: 1, row: 1 },
    ];

    /// Backwards if it stands at -k.
    #[inline(always)]
    fn heading(self) -> Heading {
        if self.south == self.row { Heading::Forwards } else { Heading::Backwards }
    }
}

pub(super) trait PolarEngine<T: Real>: Send + Sync {
    /// Takes the angles, which are from 0 to pi/2.
    fn set_angles(&mut self, angles: &[T::Wide]) -> Result<()>;
    /// From the rows of the matrices of the spins m, m + 1, ... to those of the rings, which come
    /// as theta and then pi - theta for each angle.
    fn synthesise(
        &self,
        slice: &Slice,
        matrices: &[RowPair<T>],
        rings: &mut [RowPairMut<T>],
        scratch: &mut Scratch,
    ) -> Result<()>;
    /// The transpose, which adds to the matrices. Each angle has a weight for each of its rings.
    fn analyse(
        &self,
        slice: &Slice,
        rings: &[(RowPair<T>, T)],
        matrices: &mut [RowPairMut<T>],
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

impl<B: Backend> Polar<B> {
    fn new(token: B::Token, dimension: usize) -> Result<Self> {
        Ok(Self { factorials: Factorials::new(token, dimension)?, powers: Vec::new() })
    }

    fn workspace<'a>(&self, slice: &Slice, scratch: &'a mut Scratch) -> Result<&'a mut Accumulator<B::Work>> {
        let token = self.factorials.token;
        let sums = workspace(scratch, 0, || Ok(Accumulator::new(token)))?;
        sums.make_room(slice.angles.len(), slice.columns(), 1)?;
        Ok(sums)
    }

    /// Starts the register of columns from `position` on.
    fn start(
        &self,
        slice: &Slice,
        position: usize,
        states: &mut Vec<RecurrenceState<B::Work>>,
    ) -> Result<Orders<B>> {
        let last = self.factorials.length - 1;
        let twice_k = 2 * position as isize - last as isize;
        let orders = Orders::new(&self.factorials, slice.twice_m() as isize, twice_k, Heading::Forwards);
        reserve(states, slice.angles.len())?;
        with_simd!(self.factorials.token, || {
            for &angle in slice.angles {
                states.push(orders.start(&self.powers[angle]));
            }
        });
        Ok(orders)
    }

    /// The spins of those columns, counted from m, in blocks.
    fn blocks(&self, slice: &Slice, orders: &Orders<B>) -> impl Iterator<Item = Range<usize>> + use<B> {
        let from_m = |twice_j: usize| (twice_j - slice.twice_m()) / 2;
        let degrees = from_m(orders.twice_first)..from_m(self.factorials.length - 1) + 1;
        degree_blocks::<B::Work>(degrees, orders.largest)
    }

    /// The sign of an image's d relative to that of the recurrence.
    #[inline(always)]
    fn signs(&self, slice: &Slice, image: Image, Place { position, degree }: Place) -> B::F64s {
        // (-1)^(j+m) in the south. The row -m has (-1)^(m-k), and in the south (-1)^(2m) as well.
        let southern =
            image.south * (slice.m.dimension() + degree + 1 + image.row * (slice.m.dimension() + 1));
        let token = self.factorials.token;
        if image.row == 0 {
            return F64s::splat(token, if southern.is_multiple_of(2) { 1.0 } else { -1.0 });
        }
        F64s::alternating(token, (self.factorials.length + slice.m.dimension()) / 2 + 1 + position + southern)
    }

    /// Where the columns from `position` on start, in a row of a smaller matrix.
    #[inline(always)]
    fn within(&self, row: &[Complex<B::Real>], position: usize) -> isize {
        position as isize - (self.factorials.length - row.len()) as isize / 2
    }

    /// The entries of one spin, times its N, become the coefficients of the series.
    #[inline(always)]
    fn read_entries(
        &self,
        slice: &Slice,
        rows: RowPair<B::Real>,
        at: Place,
        norm: &B::Work,
        coefficients: &mut [B::Work],
    ) {
        let token = self.factorials.token;
        let [Some(own), Some(opposite)] = rows else { return };
        let first = self.within(own, at.position);
        for (&image, parts) in slice.images().iter().zip(coefficients.as_chunks_mut().0) {
            let entries = if image.row == 0 { own } else { opposite };
            let mut z = read_ahead::<B>(token, entries, first, image.heading())
                .times_exact_power(self.signs(slice, image, at));
            if slice.value_type == ValueType::Real {
                let mirror = Image { row: 1, ..image };
                let other = read_ahead::<B>(token, opposite, first, mirror.heading())
                    .times_exact_power(self.signs(slice, mirror, at));
                z = z.plus(&other.conjugate()).times_exact_power(F64s::splat(token, 0.5));
            }
            *parts = [z.re.times(norm), z.im.times(norm)];
        }
    }

    /// The sums of a synthesis go to the rings.
    fn write_rings(
        &self,
        slice: &Slice,
        by_state: &[B::Work],
        position: usize,
        rings: &mut [RowPairMut<B::Real>],
    ) {
        with_simd!(self.factorials.token, || {
            for (pair, sums) in rings.chunks_exact_mut(2).zip(by_state.chunks_exact(slice.columns())) {
                for (image, [re, im]) in slice.images().iter().zip(sums.as_chunks().0) {
                    if let Some(row) = &mut pair[image.south][image.row] {
                        prefetch_ahead(row, position as isize, image.heading());
                        let sum = ComplexPack { re: re.clone(), im: im.clone() };
                        sum.write::<B>(row, position as isize, image.heading());
                    }
                }
            }
        });
    }

    /// Each ring's orders, times its weight, become the values whose moments are wanted.
    fn read_rings(
        &self,
        slice: &Slice,
        rings: &[(RowPair<B::Real>, B::Real)],
        position: usize,
        by_state: &mut [B::Work],
    ) {
        let token = self.factorials.token;
        with_simd!(token, || {
            for (pair, values) in rings.chunks_exact(2).zip(by_state.chunks_exact_mut(slice.columns())) {
                for (image, parts) in slice.images().iter().zip(values.as_chunks_mut().0) {
                    let (rows, weight) = &pair[image.south];
                    let row = rows[image.row].unwrap_or(&[]);
                    let z = read_ahead::<B>(token, row, position as isize, image.heading());
                    let z = z.times_real(&B::splat(token, weight));
                    *parts = [z.re, z.im];
                }
            }
        });
    }

    /// The moments of one spin, times its N, are added to its entries.
    #[inline(always)]
    fn add_to_entries(
        &self,
        slice: &Slice,
        rows: &mut RowPairMut<B::Real>,
        at: Place,
        norm: &B::Work,
        sums: &[B::Work],
    ) {
        for (&image, [re, im]) in slice.images().iter().zip(sums.as_chunks().0) {
            let Some(row) = &mut rows[image.row] else { continue };
            let first = self.within(row, at.position);
            let before = read_ahead::<B>(self.factorials.token, row, first, image.heading());
            let norm = norm.times_exact_power(self.signs(slice, image, at));
            let after = ComplexPack { re: re.clone(), im: im.clone() }.times_real_plus(&norm, &before);
            after.write::<B>(row, first, image.heading());
        }
    }
}

/// A register of columns from `position` on, in the matrix of the spin m + `degree`.
#[derive(Clone, Copy)]
struct Place {
    position: usize,
    degree: usize,
}

/// Hundreds of rows are each read one register at a time, which the hardware prefetcher cannot follow.
#[inline(always)]
fn prefetch_ahead<E>(row: &[E], first: isize, heading: Heading) {
    const AHEAD: isize = 12;
    for place in [first + AHEAD, first + AHEAD + 4] {
        prefetch_far(
            row,
            if heading == Heading::Backwards { row.len() as isize - 1 - place } else { place } as usize,
        );
    }
}

#[inline(always)]
fn read_ahead<B: Backend>(
    token: B::Token,
    row: &[Complex<B::Real>],
    first: isize,
    heading: Heading,
) -> ComplexPack<B::Work> {
    prefetch_ahead(row, first, heading);
    ComplexPack::read::<B>(token, row, first, heading)
}

impl<B: Backend> PolarEngine<B::Real> for Polar<B> {
    fn set_angles(&mut self, angles: &[<B::Real as Real>::Wide]) -> Result<()> {
        let token = self.factorials.token;
        reserve(&mut self.powers, angles.len())?;
        for angles in angles.chunks(B::LANES) {
            let halves = with_simd!(token, || {
                HalfAngle::new::<B>(&B::gather_wide(token, |lane| angles[lane.min(angles.len() - 1)].clone()))
            });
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
        matrices: &[RowPair<B::Real>],
        rings: &mut [RowPairMut<B::Real>],
        scratch: &mut Scratch,
    ) -> Result<()> {
        let sums = self.workspace(slice, scratch)?;
        for position in (0..self.factorials.length).step_by(B::LANES) {
            let orders = self.start(slice, position, &mut sums.states)?;
            sums.synthesise(
                self.blocks(slice, &orders),
                |steps, block| orders.set_steps(steps, slice.twice_m() + 2 * block.start, block.len()),
                slice.settings,
                #[inline(always)]
                |degree, norm, row| {
                    self.read_entries(slice, matrices[degree], Place { position, degree }, norm, row)
                },
            )?;
            self.write_rings(slice, &sums.by_state, position, rings);
        }
        Ok(())
    }

    fn analyse(
        &self,
        slice: &Slice,
        rings: &[(RowPair<B::Real>, B::Real)],
        matrices: &mut [RowPairMut<B::Real>],
        scratch: &mut Scratch,
    ) -> Result<()> {
        let sums = self.workspace(slice, scratch)?;
        for position in (0..self.factorials.length).step_by(B::LANES) {
            let orders = self.start(slice, position, &mut sums.states)?;
            self.read_rings(slice, rings, position, &mut sums.by_state);
            sums.adjoint(
                self.blocks(slice, &orders),
                |steps, block| orders.set_steps(steps, slice.twice_m() + 2 * block.start, block.len()),
                slice.settings,
                #[inline(always)]
                |degree, norm, row| {
                    self.add_to_entries(slice, &mut matrices[degree], Place { position, degree }, norm, row)
                },
            )?;
        }
        Ok(())
    }
}

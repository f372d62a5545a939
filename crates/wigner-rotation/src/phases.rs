//! The factors exp(-i m phi) and exp(-i k psi).
//!
//! They are powers of exp(i phi/2), formed in the wide type and rounded once, so m phi itself is
//! never rounded, however large either is.

use num_complex::Complex;
use num_traits::Zero;
use wigner_core::internal::{Backend, F64s, Heading, Pack, TILE, Table, Token};
use wigner_core::{Result, with_simd};
use wigner_methods::internal::HalfAngle;

/// A vector of complex numbers.
#[derive(Clone)]
pub struct ComplexPack<P> {
    pub re: P,
    pub im: P,
}

impl<P: Pack> ComplexPack<P> {
    #[inline(always)]
    pub fn real(token: <P::F64s as F64s>::Token, x: f64) -> Self {
        Self { re: P::number(token, x), im: P::number(token, 0.0) }
    }

    /// exp(i angle/2).
    #[inline(always)]
    pub fn of(angle: &HalfAngle<P>) -> Self {
        Self { re: angle.cos.clone(), im: angle.sin.clone() }
    }

    #[inline(always)]
    pub fn conjugate(&self) -> Self {
        Self { re: self.re.clone(), im: self.im.negated() }
    }

    #[inline(always)]
    pub fn reversed(&self) -> Self {
        Self { re: self.re.reversed(), im: self.im.reversed() }
    }

    #[inline(always)]
    pub fn plus(&self, other: &Self) -> Self {
        Self { re: self.re.plus(&other.re), im: self.im.plus(&other.im) }
    }

    #[inline(always)]
    pub fn times(&self, other: &Self) -> Self {
        Self {
            re: self.re.times_plus(&other.re, &self.im.times(&other.im).negated()),
            im: self.re.times_plus(&other.im, &self.im.times(&other.re)),
        }
    }

    /// The product with a real. A zero comes out positive.
    #[inline(always)]
    pub fn times_real(&self, factor: &P) -> Self {
        let zero = P::exact(factor.approximate().constant(0.0));
        Self { re: self.re.times_plus(factor, &zero), im: self.im.times_plus(factor, &zero) }
    }

    #[inline(always)]
    pub fn times_real_plus(&self, factor: &P, addend: &Self) -> Self {
        Self { re: self.re.times_plus(factor, &addend.re), im: self.im.times_plus(factor, &addend.im) }
    }

    #[inline(always)]
    pub fn times_exact_power(&self, factor: P::F64s) -> Self {
        Self { re: self.re.times_exact_power(factor), im: self.im.times_exact_power(factor) }
    }

    /// The conjugate, times `signs`.
    #[inline(always)]
    pub fn mirrored(&self, signs: P::F64s) -> Self {
        Self { re: self.re.times_exact_power(signs), im: self.im.times_exact_power(-signs) }
    }

    /// A whole power of a number of size 1.
    #[inline(always)]
    pub fn power(&self, power: i64) -> Self {
        let Some(top_bit) = power.unsigned_abs().checked_ilog2() else {
            return Self::real(self.re.approximate().token(), 1.0);
        };
        let mut result = self.clone();
        for bit in (0..top_bit).rev() {
            result = result.times(&result);
            if power.unsigned_abs() >> bit & 1 == 1 {
                result = result.times(self);
            }
        }
        if power < 0 { result.conjugate() } else { result }
    }

    #[inline(always)]
    pub fn select(mask: <P::F64s as F64s>::Mask, if_set: &Self, otherwise: &Self) -> Self {
        Self {
            re: P::select(mask, &if_set.re, &otherwise.re),
            im: P::select(mask, &if_set.im, &otherwise.im),
        }
    }

    #[inline(always)]
    pub fn broadcast(&self, token: <P::F64s as F64s>::Token, lane: usize) -> Self {
        Self { re: self.re.broadcast(token, lane), im: self.im.broadcast(token, lane) }
    }

    /// The register of `row` from the place `first` on, counted from its start, or backwards from
    /// its end. Lanes outside the row are zero.
    #[inline(always)]
    pub fn read<B: Backend<Work = P>>(
        token: B::Token,
        row: &[Complex<B::Real>],
        first: isize,
        heading: Heading,
    ) -> Self {
        let backwards = heading == Heading::Backwards;
        let start = if backwards { row.len() as isize - first - B::LANES as isize } else { first };
        let padded: [Complex<B::Real>; TILE];
        let source = match row.get(start as usize..).filter(|rest| rest.len() >= B::LANES) {
            Some(whole) => whole,
            None => {
                padded = overhanging(row, start);
                &padded
            }
        };
        let [re, im] = B::read_complex(token, source);
        if backwards { Self { re, im }.reversed() } else { Self { re, im } }
    }

    /// The reverse of [`ComplexPack::read`].
    #[inline(always)]
    pub fn write<B: Backend<Work = P>>(&self, row: &mut [Complex<B::Real>], first: isize, heading: Heading) {
        let backwards = heading == Heading::Backwards;
        let start = if backwards { row.len() as isize - first - B::LANES as isize } else { first };
        let values = if backwards { self.reversed() } else { self.clone() };
        if let Some(whole) = row.get_mut(start as usize..).filter(|rest| rest.len() >= B::LANES) {
            return B::write_complex(&values.re, &values.im, whole);
        }
        let mut padded: [Complex<B::Real>; TILE] = std::array::from_fn(|_| Complex::zero());
        B::write_complex(&values.re, &values.im, &mut padded);
        for (lane, value) in padded[..B::LANES].iter().enumerate() {
            if let Some(slot) = row.get_mut(lane.wrapping_add_signed(start)) {
                slot.clone_from(value);
            }
        }
    }

    #[inline(always)]
    pub fn narrowed<B: Backend<Wide = P>>(&self) -> ComplexPack<B::Work> {
        ComplexPack { re: B::narrow(&self.re), im: B::narrow(&self.im) }
    }
}

#[inline(never)]
fn overhanging<E: Clone + Zero>(row: &[E], start: isize) -> [E; TILE] {
    std::array::from_fn(|lane| row.get(lane.wrapping_add_signed(start)).cloned().unwrap_or_else(E::zero))
}

/// exp(i m angle) for m = 0 or 1/2, and the factor from one m to the next.
#[inline(always)]
pub fn lowest_phase<P: Pack>(
    token: <P::F64s as F64s>::Token,
    angle: &HalfAngle<P>,
    dimension: usize,
) -> (ComplexPack<P>, ComplexPack<P>) {
    let half_turn = ComplexPack::of(angle);
    let step = half_turn.times(&half_turn);
    (if dimension.is_multiple_of(2) { half_turn } else { ComplexPack::real(token, 1.0) }, step)
}

/// exp(i m angle) for one angle and m = 0, 1, ... j or 1/2, 3/2, ... j.
pub struct Phases<B: Backend> {
    token: B::Token,
    re: Table<B::Work>,
    im: Table<B::Work>,
}

impl<B: Backend> Phases<B> {
    pub fn new(token: B::Token, dimension: usize) -> Result<Self> {
        let half = dimension.div_ceil(2);
        Ok(Self { token, re: Table::new(token, half)?, im: Table::new(token, half)? })
    }

    /// Takes the angle, which is the same in every lane, for spins up to that of `dimension`.
    pub fn set(&mut self, angle: &HalfAngle<B::Wide>, dimension: usize) {
        let token = self.token;
        with_simd!(token, || {
            let (mut phases, mut stride) = lowest_phase(token, angle, dimension);
            for bit in 0..B::LANES.ilog2() {
                phases =
                    ComplexPack::select(B::F64s::lanes_with_bit(token, bit), &phases.times(&stride), &phases);
                stride = stride.times(&stride);
            }
            for first in (0..dimension.div_ceil(2)).step_by(B::LANES) {
                self.re.set(first, &B::narrow(&phases.re));
                self.im.set(first, &B::narrow(&phases.im));
                phases = phases.times(&stride);
            }
        });
    }

    /// exp(i m angle) for the m from `position` on, among all the `dimension` of them.
    #[inline(always)]
    pub fn positive(&self, dimension: usize, position: usize) -> ComplexPack<B::Work> {
        let token = self.token;
        let half = dimension.div_ceil(2);
        let above = (position as isize - (dimension / 2) as isize).max(-(B::LANES as isize));
        let upper = ComplexPack { re: self.re.ascending(token, above), im: self.im.ascending(token, above) };
        let is_below = B::F64s::counting(token, position).less(F64s::splat(token, (dimension / 2) as f64));
        ComplexPack::select(is_below, &self.vector(half, position.min(half - 1)).conjugate(), &upper)
    }

    /// exp(-i m angle) for the m <= 0 from `position` on, among `half` such indices.
    #[inline(always)]
    pub fn vector(&self, half: usize, position: usize) -> ComplexPack<B::Work> {
        let index = (half - 1 - position) as isize;
        ComplexPack { re: self.re.descending(self.token, index), im: self.im.descending(self.token, index) }
    }
}

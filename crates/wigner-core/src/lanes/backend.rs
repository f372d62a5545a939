//! What a kernel is generic over: the packs that it works and sets up in.

use num_complex::Complex;

use super::arithmetic::Arithmetic;
use super::f64s::F64s;
use super::floats::Floats;
use super::mirror::{mirror_each, signed, signed_conjugate};
use super::pack::{Pack, TILE};
use crate::Real;

/// The most lanes that any backend has.
pub const MAX_LANES: usize = 4 * TILE;

/// The arithmetic behind one of the caller's types.
pub trait Backend: Send + Sync + Sized + 'static {
    /// The caller's type.
    type Real: Real;
    type Token: super::f64s::Token;
    type F64s: F64s<Token = Self::Token>;
    /// What the inner loops run in.
    type Work: Pack<F64s = Self::F64s>;
    /// What their coefficients are made in.
    type Wide: Pack<F64s = Self::F64s>;
    /// What holds the caller's numbers with the least conversion.
    type Floats: Floats<Real = Self::Real, Token = Self::Token>;
    /// The same arithmetic on several registers at a time, where there are registers.
    type Unrolled: Backend<Real = Self::Real, Token = Self::Token, Work: Pack<Cell = CellOf<Self>>>;
    /// One of the backends that have this arithmetic, the same for all of them. Code that never
    /// touches the caller's numbers is instantiated for it, and so is compiled once.
    type Core: Backend<Token = Self::Token, F64s = Self::F64s, Work = Self::Work, Wide = Self::Wide>;
    const LANES: usize = <Self::F64s as F64s>::LANES;

    fn narrow(wide: &Self::Wide) -> Self::Work;
    fn widen(work: &Self::Work) -> Self::Wide;
    fn sine_cosine(angle: &Self::Wide) -> (Self::Wide, Self::Wide);
    /// Lane i is `value(i)`.
    fn gather(token: Self::Token, value: impl FnMut(usize) -> Self::Real) -> Self::Work;
    /// Lane i is `value(i)`.
    fn gather_wide(token: Self::Token, value: impl FnMut(usize) -> WideOf<Self>) -> Self::Wide;
    fn extract(work: &Self::Work, lane: usize) -> Self::Real;
    fn to_cell(value: &Self::Real) -> CellOf<Self>;
    fn from_cell(cell: &CellOf<Self>) -> Self::Real;

    /// What [`Backend::narrow`] leaves out.
    #[inline(always)]
    fn rest(wide: &Self::Wide) -> Self::Work {
        Self::narrow(&wide.minus(&Self::widen(&Self::narrow(wide))))
    }

    /// `value`, in every lane.
    #[inline(always)]
    fn splat(token: Self::Token, value: &Self::Real) -> Self::Work {
        Pack::from_cell(token, &Self::to_cell(value))
    }

    /// The first `LANES` elements of `source`.
    #[inline(always)]
    fn read(token: Self::Token, source: &[Self::Real]) -> Self::Work {
        let source = &source[..Self::LANES];
        Self::gather(token, |lane| source[lane].clone())
    }

    /// The real and the imaginary parts of the first `LANES` elements of `source`.
    #[inline(always)]
    fn read_complex(token: Self::Token, source: &[Complex<Self::Real>]) -> [Self::Work; 2] {
        let source = &source[..Self::LANES];
        [
            Self::gather(token, |lane| source[lane].re.clone()),
            Self::gather(token, |lane| source[lane].im.clone()),
        ]
    }

    /// Writes every lane to the start of `target`.
    #[inline(always)]
    fn write(work: &Self::Work, target: &mut [Self::Real]) {
        for (lane, slot) in target[..Self::LANES].iter_mut().enumerate() {
            *slot = Self::extract(work, lane);
        }
    }

    /// Writes every lane to the start of `target`.
    #[inline(always)]
    fn write_complex(re: &Self::Work, im: &Self::Work, target: &mut [Complex<Self::Real>]) {
        for (lane, slot) in target[..Self::LANES].iter_mut().enumerate() {
            *slot = Complex::new(Self::extract(re, lane), Self::extract(im, lane));
        }
    }

    /// Copies `source` to `target` backwards, with signs that alternate from a first `negative` or not.
    #[inline(always)]
    fn mirror(_: Self::Token, source: &[Self::Real], target: &mut [Self::Real], negative: bool) {
        mirror_each(source, target, negative, signed);
    }

    /// [`Backend::mirror`] of the conjugates.
    #[inline(always)]
    fn mirror_complex(
        _: Self::Token,
        source: &[Complex<Self::Real>],
        target: &mut [Complex<Self::Real>],
        negative: bool,
    ) {
        mirror_each(source, target, negative, signed_conjugate);
    }
}

/// One lane of what a backend works in, in memory.
pub type CellOf<B> = <<B as Backend>::Work as Pack>::Cell;

type WideOf<B> = <<B as Backend>::Real as Real>::Wide;

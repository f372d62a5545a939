//! Which packs a kernel works and sets up in, for each type that a caller can ask for.
//!
//! | caller's type    | backend     | works in      | sets up in    |
//! |------------------|-------------|---------------|---------------|
//! | f32              | [`Plain`]   | f64           | f64           |
//! | f64              | [`Mixed`]   | f64           | double-double |
//! | f32, f64 rounded | [`Rounded`] | double-double | double-double |
//! | `DoubleDouble`   | [`Double`]  | double-double | double-double |
//! | any other `T`    | [`Generic`] | `T`           | `T::Wide`     |

use std::marker::PhantomData;

use num_complex::Complex;

use super::floats::{Floats, Worked};
use super::hardware::Hardware;
use super::lone::Lone;
use super::mirror::{mirror_each, mirror_vectors, signed, signed_conjugate};
use super::pack::{Pack, TILE};
use super::pair::Pair;
use super::trigonometry::sin_cos;
use super::twice::Twice;
use super::words::Words;
use crate::{DoubleDouble, Real};

/// The most lanes that any backend has.
pub const MAX_LANES: usize = 4 * TILE;

/// The arithmetic behind one of the caller's types.
pub trait Backend: Send + Sync + Sized + 'static {
    /// The caller's type.
    type Real: Real;
    type Token: super::words::Token;
    type Words: Words<Token = Self::Token>;
    /// What the inner loops run in.
    type Work: Pack<Words = Self::Words>;
    /// What their coefficients are made in.
    type Wide: Pack<Words = Self::Words>;
    /// What holds the caller's numbers with the least conversion.
    type Floats: Floats<Real = Self::Real, Token = Self::Token>;
    /// The same arithmetic on several registers at a time, where there are registers.
    type Unrolled: Backend<Real = Self::Real, Token = Self::Token, Work: Pack<Cell = CellOf<Self>>>;
    /// One of the backends that have this arithmetic, the same for all of them. Code that never
    /// touches the caller's numbers is instantiated for it, and so is compiled once.
    type Core: Backend<Token = Self::Token, Words = Self::Words, Work = Self::Work, Wide = Self::Wide>;
    const LANES: usize = <Self::Words as Words>::LANES;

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

#[inline(always)]
fn gather_pairs<V: Words>(token: V::Token, mut value: impl FnMut(usize) -> Pair<f64>) -> Pair<V> {
    let (mut hi, mut lo) = ([0.0; MAX_LANES], [0.0; MAX_LANES]);
    for lane in 0..V::LANES {
        Pair { hi: hi[lane], lo: lo[lane] } = value(lane);
    }
    Pair { hi: V::read(token, &hi), lo: V::read(token, &lo) }
}

/// A backend that hands out f32 or f64: the nearest word of each lane, rounded to the type.
macro_rules! hardware_backend {
    ($Name:ident, work: $Work:ty, lane: $Lane:ty, wide: $Wide:ty, unrolled: $Unrolled:ty, core: $Core:ty, to_pair: $to_pair:expr, narrow: $narrow:expr, widen: $widen:expr, from_pair: $from_pair:expr) => {
        pub struct $Name<V, T>(PhantomData<(V, T)>);

        impl<V: Words, T: Hardware> Backend for $Name<V, T> {
            type Real = T;
            type Token = V::Token;
            type Words = V;
            type Work = $Work;
            type Wide = $Wide;
            type Floats = T::Floats<V::Token>;
            type Unrolled = $Name<$Unrolled, T>;
            type Core = $Core;

            #[inline(always)]
            fn narrow(wide: &$Wide) -> $Work {
                $narrow(wide)
            }
            #[inline(always)]
            fn widen(work: &$Work) -> $Wide {
                $widen(*work)
            }
            #[inline(always)]
            fn sine_cosine(angle: &$Wide) -> ($Wide, $Wide) {
                let (sin, cos) = sin_cos::<V>($to_pair(*angle));
                ($from_pair(&sin), $from_pair(&cos))
            }
            #[inline(always)]
            fn gather(token: V::Token, mut value: impl FnMut(usize) -> T) -> $Work {
                Pack::exact(gather_pairs::<V>(token, |lane| Pair::exact(value(lane).to_f64())).hi)
            }
            #[inline(always)]
            fn gather_wide(token: V::Token, mut value: impl FnMut(usize) -> T::Wide) -> $Wide {
                $from_pair(&gather_pairs::<V>(token, |lane| T::wide_words(&value(lane))))
            }
            #[inline(always)]
            fn extract(work: &$Work, lane: usize) -> T {
                T::from_f64(work.approximate().lane(lane))
            }
            #[inline(always)]
            fn to_cell(value: &T) -> CellOf<Self> {
                <$Lane as Pack>::exact(value.to_f64()).cell(0)
            }
            #[inline(always)]
            fn from_cell(cell: &CellOf<Self>) -> T {
                T::from_f64(<$Lane as Pack>::from_cell((), cell).approximate())
            }
            #[inline(always)]
            fn read(token: V::Token, source: &[T]) -> $Work {
                Pack::exact(T::read::<V>(token, source))
            }
            #[inline(always)]
            fn read_complex(token: V::Token, source: &[Complex<T>]) -> [$Work; 2] {
                let source = bytemuck::cast_slice(&source[..V::LANES]);
                let (re, im) = T::read::<V>(token, source).deinterleave(T::read(token, &source[V::LANES..]));
                [Pack::exact(re), Pack::exact(im)]
            }
            #[inline(always)]
            fn write(work: &$Work, target: &mut [T]) {
                T::write(work.approximate(), target);
            }
            #[inline(always)]
            fn write_complex(re: &$Work, im: &$Work, target: &mut [Complex<T>]) {
                let target = bytemuck::cast_slice_mut(&mut target[..V::LANES]);
                let (first, second) = re.approximate().interleave(im.approximate());
                T::write(first, target);
                T::write(second, &mut target[V::LANES..]);
            }
            #[inline(always)]
            fn mirror(token: V::Token, source: &[T], target: &mut [T], negative: bool) {
                mirror_vectors::<V, T, T>(token, source, target, negative, signed);
            }
            #[inline(always)]
            fn mirror_complex(
                token: V::Token,
                source: &[Complex<T>],
                target: &mut [Complex<T>],
                negative: bool,
            ) {
                mirror_vectors::<V, T, _>(token, source, target, negative, signed_conjugate);
            }
        }
    };
}

hardware_backend!(Plain, work: V, lane: f64, wide: V, unrolled: Twice<Twice<V>>, core: Self, to_pair: Pair::exact, narrow: Clone::clone, widen: V::exact, from_pair: Pack::approximate);
hardware_backend!(Mixed, work: V, lane: f64, wide: Pair<V>, unrolled: Twice<Twice<V>>, core: Self, to_pair: std::convert::identity, narrow: Pack::approximate, widen: Pair::exact, from_pair: Clone::clone);
hardware_backend!(Rounded, work: Pair<V>, lane: Pair<f64>, wide: Pair<V>, unrolled: V, core: Double<V, DoubleDouble>, to_pair: std::convert::identity, narrow: Clone::clone, widen: std::convert::identity, from_pair: Clone::clone);

pub struct Double<V, T>(PhantomData<(V, T)>);

impl<V: Words> Backend for Double<V, DoubleDouble> {
    type Real = DoubleDouble;
    type Token = V::Token;
    type Words = V;
    type Work = Pair<V>;
    type Wide = Pair<V>;
    type Floats = Worked<Self>;
    type Unrolled = Self;
    type Core = Self;

    #[inline(always)]
    fn narrow(wide: &Pair<V>) -> Pair<V> {
        *wide
    }
    #[inline(always)]
    fn widen(work: &Pair<V>) -> Pair<V> {
        *work
    }
    #[inline(always)]
    fn sine_cosine(angle: &Pair<V>) -> (Pair<V>, Pair<V>) {
        sin_cos(*angle)
    }
    #[inline(always)]
    fn gather(token: V::Token, mut value: impl FnMut(usize) -> DoubleDouble) -> Pair<V> {
        gather_pairs(token, |lane| value(lane).pair())
    }
    #[inline(always)]
    fn gather_wide(token: V::Token, value: impl FnMut(usize) -> DoubleDouble) -> Pair<V> {
        Self::gather(token, value)
    }
    #[inline(always)]
    fn extract(work: &Pair<V>, lane: usize) -> DoubleDouble {
        DoubleDouble::from_words(work.hi.lane(lane), work.lo.lane(lane))
    }
    #[inline(always)]
    fn to_cell(value: &DoubleDouble) -> [f64; 2] {
        value.pair().cell(0)
    }
    #[inline(always)]
    fn from_cell(&[hi, lo]: &[f64; 2]) -> DoubleDouble {
        DoubleDouble::from_words(hi, lo)
    }
}

pub struct Generic<T>(PhantomData<T>);

impl<T: Real> Backend for Generic<T> {
    type Real = T;
    type Token = ();
    type Words = f64;
    type Work = Lone<T>;
    type Wide = Lone<T::Wide>;
    type Floats = Worked<Self>;
    type Unrolled = Self;
    type Core = Self;

    fn narrow(wide: &Lone<T::Wide>) -> Lone<T> {
        Lone(T::narrow(&wide.0))
    }
    fn widen(work: &Lone<T>) -> Lone<T::Wide> {
        Lone(work.0.widen())
    }
    fn sine_cosine(angle: &Lone<T::Wide>) -> (Lone<T::Wide>, Lone<T::Wide>) {
        let (sin, cos) = angle.0.sin_cos();
        (Lone(sin), Lone(cos))
    }
    fn gather((): (), mut value: impl FnMut(usize) -> T) -> Lone<T> {
        Lone(value(0))
    }
    fn gather_wide((): (), mut value: impl FnMut(usize) -> T::Wide) -> Lone<T::Wide> {
        Lone(value(0))
    }
    fn extract(work: &Lone<T>, _: usize) -> T {
        work.0.clone()
    }
    fn to_cell(value: &T) -> T {
        value.clone()
    }
    fn from_cell(cell: &T) -> T {
        cell.clone()
    }
}

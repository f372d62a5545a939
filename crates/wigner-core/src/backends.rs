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

use crate::double_double::DoubleDouble;
use crate::lanes::backend::{Backend, CellOf, MAX_LANES};
use crate::lanes::emulated::Emulated;
use crate::lanes::f64s::F64s;
use crate::lanes::floats::Native;
use crate::lanes::hardware::Hardware;
use crate::lanes::mirror::{mirror_vectors, signed, signed_conjugate};
use crate::lanes::pack::Pack;
use crate::lanes::pair::Pair;
use crate::lanes::scalar::ScalarLane;
use crate::lanes::trigonometry::sin_cos;
use crate::lanes::unrolled::UnrolledTwice;
use crate::real::Real;

#[inline(always)]
fn gather_pairs<V: F64s>(token: V::Token, mut value: impl FnMut(usize) -> Pair<f64>) -> Pair<V> {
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

        impl<V: F64s<Token: Native>, T: Hardware> Backend for $Name<V, T> {
            type Real = T;
            type Token = V::Token;
            type F64s = V;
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

hardware_backend!(Plain, work: V, lane: f64, wide: V, unrolled: UnrolledTwice<UnrolledTwice<V>>, core: Self, to_pair: Pair::exact, narrow: Clone::clone, widen: V::exact, from_pair: Pack::approximate);
hardware_backend!(Mixed, work: V, lane: f64, wide: Pair<V>, unrolled: UnrolledTwice<UnrolledTwice<V>>, core: Self, to_pair: std::convert::identity, narrow: Pack::approximate, widen: Pair::exact, from_pair: Clone::clone);
hardware_backend!(Rounded, work: Pair<V>, lane: Pair<f64>, wide: Pair<V>, unrolled: V, core: Double<V, DoubleDouble>, to_pair: std::convert::identity, narrow: Clone::clone, widen: std::convert::identity, from_pair: Clone::clone);

pub struct Double<V, T>(PhantomData<(V, T)>);

impl<V: F64s> Backend for Double<V, DoubleDouble> {
    type Real = DoubleDouble;
    type Token = V::Token;
    type F64s = V;
    type Work = Pair<V>;
    type Wide = Pair<V>;
    type Floats = Emulated<Self>;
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
        DoubleDouble::from_f64s(work.hi.lane(lane), work.lo.lane(lane))
    }
    #[inline(always)]
    fn to_cell(value: &DoubleDouble) -> [f64; 2] {
        value.pair().cell(0)
    }
    #[inline(always)]
    fn from_cell(&[hi, lo]: &[f64; 2]) -> DoubleDouble {
        DoubleDouble::from_f64s(hi, lo)
    }
}

pub struct Generic<T>(PhantomData<T>);

impl<T: Real> Backend for Generic<T> {
    type Real = T;
    type Token = ();
    type F64s = f64;
    type Work = ScalarLane<T>;
    type Wide = ScalarLane<T::Wide>;
    type Floats = Emulated<Self>;
    type Unrolled = Self;
    type Core = Self;

    fn narrow(wide: &ScalarLane<T::Wide>) -> ScalarLane<T> {
        ScalarLane(T::narrow(&wide.0))
    }
    fn widen(work: &ScalarLane<T>) -> ScalarLane<T::Wide> {
        ScalarLane(work.0.widen())
    }
    fn sine_cosine(angle: &ScalarLane<T::Wide>) -> (ScalarLane<T::Wide>, ScalarLane<T::Wide>) {
        let (sin, cos) = angle.0.sin_cos();
        (ScalarLane(sin), ScalarLane(cos))
    }
    fn gather((): (), mut value: impl FnMut(usize) -> T) -> ScalarLane<T> {
        ScalarLane(value(0))
    }
    fn gather_wide((): (), mut value: impl FnMut(usize) -> T::Wide) -> ScalarLane<T::Wide> {
        ScalarLane(value(0))
    }
    fn extract(work: &ScalarLane<T>, _: usize) -> T {
        work.0.clone()
    }
    fn to_cell(value: &T) -> T {
        value.clone()
    }
    fn from_cell(cell: &T) -> T {
        cell.clone()
    }
}

impl Native for () {
    type F64s = f64;
    type Singles = Emulated<Plain<f64, f32>>;
    type Doubles = Emulated<Mixed<f64, f64>>;
}

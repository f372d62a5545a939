//! From the dtypes of arrays, which are known at run time, to type parameters.

use wigner_big_d::{Coefficient, Real};

pub fn is_complex<T: Real, E: Coefficient<T>>() -> bool {
    E::PARTS == 2
}

/// Evaluates `$body` with `$out` as a slice of `$Entry`, and `$T` as whichever of f64 and f32 fits it.
///
/// The inputs are read before `$out` is borrowed, since they may be the same array.
macro_rules! with_output {
    ($out:ident: $Entry:ty, $T:ident, $inputs:pat = $read:expr => $body:expr) => {{
        type $T = f64;
        if $out.is_instance_of::<numpy::PyArrayDyn<$Entry>>() {
            with_output!(@run $out: $Entry, $inputs = $read => $body)
        } else {
            type $T = f32;
            with_output!(@run $out: $Entry, $inputs = $read => $body)
        }
    }};
    (@run $out:ident: $Entry:ty, $inputs:pat = $read:expr => $body:expr) => {{
        let $inputs = $read;
        let mut array = $crate::convert::OutputArray::<$Entry>::new($out)?;
        let $out = array.slice()?;
        $body
    }};
}
pub(crate) use with_output;

/// Evaluates `$body` with `$E` as `Complex<$T>` if the condition holds, and otherwise as `$T`.
macro_rules! complex_if {
    ($is_complex:expr, $T:ty, $E:ident => $body:expr) => {
        if $is_complex {
            type $E = wigner_big_d::Complex<$T>;
            $body
        } else {
            type $E = $T;
            $body
        }
    };
}
pub(crate) use complex_if;

/// The same, with `$E` as the type of the array's elements.
macro_rules! real_or_complex {
    ($array:ident, $T:ty, $E:ident => $body:expr) => {
        $crate::dtypes::complex_if!(!$array.is_instance_of::<numpy::PyArrayDyn<$T>>(), $T, $E => $body)
    };
}
pub(crate) use real_or_complex;

/// Evaluates `$body` with the layout in its own precision `$T`, and if an array is named, with `$E` as its elements.
macro_rules! with_layout {
    ($native:ident, $array:ident, |$layout:ident, $T:ident, $E:ident| $body:expr) => {
        with_layout!($native, |$layout, $T| $crate::dtypes::real_or_complex!($array, $T, $E => $body))
    };
    ($native:ident, |$layout:ident $(, $T:ident)?| $body:expr) => {
        match &$native.0 {
            $crate::layouts::EitherLayout::Single($layout) => {
                $(type $T = f32;)?
                $body
            }
            $crate::layouts::EitherLayout::Double($layout) => {
                $(type $T = f64;)?
                $body
            }
        }
    };
}
pub(crate) use with_layout;

//! Copying entries backwards with alternating signs, which makes one half of a matrix from the other.

use bytemuck::{Pod, cast_slice, cast_slice_mut};
use num_complex::Complex;

use super::f64s::F64s;
use super::hardware::Hardware;
use super::pack::Pack;
use crate::Real;
use crate::real::with_sign;

#[inline(always)]
pub(crate) fn signed<T: Real>(entry: &T, negative: bool) -> T {
    with_sign(entry.clone(), negative)
}

#[inline(always)]
pub(crate) fn signed_conjugate<T: Real>(entry: &Complex<T>, negative: bool) -> Complex<T> {
    Complex::new(signed(&entry.re, negative), signed(&entry.im, !negative))
}

#[inline(always)]
pub(crate) fn mirror_each<E>(
    source: &[E],
    target: &mut [E],
    mut negative: bool,
    image: impl Fn(&E, bool) -> E,
) {
    for (target, source) in target.iter_mut().zip(source.iter().rev()) {
        *target = image(source, negative);
        negative = !negative;
    }
}

/// [`mirror_each`] for entries of one or two `T`. Left to itself, the compiler takes five shuffles
/// for each vector on AVX2, where one will do.
#[inline(always)]
pub(crate) fn mirror_vectors<V: F64s, T: Hardware, E: Pod>(
    token: V::Token,
    source: &[E],
    target: &mut [E],
    negative: bool,
    image: impl Fn(&E, bool) -> E + Copy,
) {
    if V::LANES == 1 {
        return mirror_each(source, target, negative, image);
    }
    // Stores that straddle cache lines take half as long again.
    let head = target.as_ptr().addr().wrapping_neg() % (V::LANES * size_of::<T>()) / size_of::<E>();
    let (head, target) = target.split_at_mut(head.min(target.len()));
    mirror_each(source, head, negative, image);
    let source = &source[..target.len()];
    let negative = negative != (head.len() % 2 == 1);

    let parts = size_of::<E>() / size_of::<T>();
    let signs = V::alternating(token, negative.into());
    let signs: [V; 2] = if parts == 1 { [signs, signs] } else { signs.interleave(-signs).into() };
    let length = 2 * V::LANES / parts;
    let mut targets = target.chunks_exact_mut(length);
    let mut sources = source.rchunks_exact(length);
    for (target, source) in (&mut targets).zip(&mut sources) {
        let (target, source) = (cast_slice_mut::<E, T>(target), cast_slice::<E, T>(source));
        for (index, signs) in signs.into_iter().enumerate() {
            let words = T::read::<V>(token, &source[(1 - index) * V::LANES..]).reverse();
            let backwards = if parts == 1 { words } else { words.swap_pairs() };
            T::write(backwards.times_exact_power(signs), &mut target[index * V::LANES..]);
        }
    }
    mirror_each(sources.remainder(), targets.into_remainder(), negative, image);
}

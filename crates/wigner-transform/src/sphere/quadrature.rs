//! The weights that integrate over cos theta on equally spaced rings, each rule by one FFT.

use num_complex::Complex;
use num_traits::Zero;
use wigner_core::internal::integer;
use wigner_core::{Real, Result, Spin};

use super::equiangular::Equiangular;
use crate::azimuthal_dft::AzimuthalDft;

/// The sum over n from 0 to `last` of `coefficient(n) exp(-i n theta)`, on each ring.
fn fourier_sum<T: Real>(
    equiangular: Equiangular,
    last: usize,
    coefficient: impl Fn(usize) -> T,
) -> Result<Vec<Complex<T>>> {
    let dft = AzimuthalDft::<T>::new(Spin::new(last)?, &equiangular.azimuths())?;
    let mut line = vec![Complex::zero(); dft.length];
    for n in 0..=last {
        let phase = dft.by_order.get(last + n).map_or_else(|| T::one().into(), Complex::conj);
        line[dft.places[last + n]] += phase * coefficient(n);
    }
    dft.synthesise(&mut line, &mut Vec::new())?;
    line.truncate(equiangular.rings);
    Ok(line)
}

/// The integral of the cosine series through the rings, which must reach round the circle with their reflections. On
/// midpoints that is Fejer's first rule, and with both poles that of Clenshaw and Curtis. N rings make it exact to the degree N - 1.
pub(super) fn interpolatory_weights<T: Real>(equiangular: Equiangular) -> Result<Vec<T>> {
    let steps = equiangular.steps;
    let coefficient = |n: usize| match n {
        0 => T::one(),
        _ if n % 2 == 1 => T::zero(),
        _ => {
            T::from_f64(if 2 * n == steps { -1.0 } else { -2.0 })
                / (integer::<T>(n - 1) * integer::<T>(n + 1))
        }
    };
    let weight = |(ring, sum): (usize, Complex<T>)| {
        sum.re * T::from_f64(4.0 * equiangular.share(ring)) / integer::<T>(steps)
    };
    Ok(fourier_sum(equiangular, steps / 2, coefficient)?.into_iter().enumerate().map(weight).collect())
}

/// Fejer's second rule, which Driscoll and Healy use: N rings from the north pole, which has no weight. It is exact up
/// to the degree N - 2, and one more if N is even.
pub(super) fn driscoll_healy_weights<T: Real>(equiangular: Equiangular) -> Result<Vec<T>> {
    let coefficient = |n: usize| if n % 2 == 1 { T::from_f64(-4.0) / integer::<T>(n) } else { T::zero() };
    let sums = fourier_sum(equiangular, equiangular.rings - 1, coefficient)?;
    let sine = |ring: usize| T::narrow(&equiangular.theta::<T::Wide>(ring).sin());
    Ok(sums
        .into_iter()
        .enumerate()
        .map(|(ring, sum)| sum.im * sine(ring) / integer::<T>(equiangular.rings))
        .collect())
}

//! The generators -i Jx, -i Jy and -i Jz of one spin.

use num_complex::Complex;
use wigner_core::internal::{integer, zeros};
use wigner_core::{Real, Result, Spin};

/// sqrt((j + k)(j - k + 1)) / 2 for the k at `position`, from 0 to 2j + 1: it joins that position to the one below.
pub fn ladder_coefficient<T: Real>(j: Spin, position: usize) -> T {
    T::narrow(
        &(integer::<T::Wide>(position) * integer::<T::Wide>(j.dimension() - position))
            .sqrt()
            .times_power_of_two(-1),
    )
}

/// One entry of -i Jx, -i Jy or -i Jz, for `axis` 0, 1 or 2. Only the three middle diagonals are not zero.
pub fn generator_entry<T: Real>(j: Spin, axis: usize, row: usize, column: usize) -> Complex<T> {
    let minus = |x: T| T::zero() - x;
    match (axis, row.abs_diff(column)) {
        (0, 1) => Complex::new(T::zero(), minus(ladder_coefficient(j, row.max(column)))),
        (1, 1) if column < row => Complex::new(minus(ladder_coefficient(j, row)), T::zero()),
        (1, 1) => Complex::new(ladder_coefficient(j, column), T::zero()),
        (2, 0) => Complex::new(T::zero(), j.to_real::<T>() - integer::<T>(row)),
        _ => Complex::new(T::zero(), T::zero()),
    }
}

/// -i Jx, -i Jy and -i Jz times each of the matrices in `d`, which have 2j + 1 rows of this `width`.
pub fn apply_generators<T: Real>(j: Spin, d: &[Complex<T>], width: usize) -> Result<[Vec<Complex<T>>; 3]> {
    let size = d.len() as u128;
    let [mut x, mut y, mut z] = [zeros::<T, Complex<T>>(size)?, zeros::<T, _>(size)?, zeros::<T, _>(size)?];
    let times_minus_i = |z: Complex<T>| Complex::new(z.im, T::zero() - z.re);
    let mut from_above = ladder_coefficient::<T>(j, 0);
    for (row, m) in j.indices().enumerate() {
        let from_below = std::mem::replace(&mut from_above, ladder_coefficient::<T>(j, row + 1));
        let m = m.to_real::<T>();
        let starts = (row * width..d.len()).step_by(j.dimension() * width);
        for index in starts.flat_map(|start| start..start + width) {
            // Past the first and last rows the coefficient is zero, so any entry will do.
            let raised = &d[index.saturating_sub(width)] * &from_below;
            let lowered = &d[(index + width).min(d.len() - 1)] * &from_above;
            x[index] = times_minus_i(&raised + &lowered);
            y[index] = lowered - raised;
            z[index] = times_minus_i(&d[index] * &m);
        }
    }
    Ok([x, y, z])
}

//! The orthogonal matrix nearest to any invertible one: its polar factor.
//!
//! Newton's iteration averages a matrix with its inverse transpose (Higham, SIAM J. Sci. Stat. Comput. 7, 1160
//! (1986)). Both are scaled to the same size first, so a dozen steps serve any condition.

use num_traits::Zero;
use wigner_core::internal::largest_exponent;
use wigner_core::{Error, Real, Result};

use super::{Rotation, dot, from_matrix};

/// Below this share of the largest that its rows or columns allow, a determinant could be rounding to f32.
const SINGULAR: f64 = 1e-6;
const MOST_STEPS: usize = 64;

type Square<T> = [[T; 3]; 3];

/// [`Rotation::nearest`], for a matrix whose shape is known only at run time.
pub fn nearest_to_rows<T: Real>(rows: &[&[T]]) -> Result<(Rotation<T>, bool)> {
    let rows = polar_factor(rows)?;
    let inverted = determinant(&rows) < Zero::zero();
    let rows = if inverted { rows.map(|row| row.map(|entry| -entry)) } else { rows };
    Ok((Rotation::from_wide(from_matrix::quaternion(&rows)), inverted))
}

/// The 3x3 part of a 3x3, 3x4 or 4x4 matrix, made orthogonal.
fn polar_factor<T: Real>(rows: &[&[T]]) -> Result<Square<T::Wide>> {
    let refuse = |why: &str| Err(Error::NotARotation { reason: format!("the matrix {rows:?} {why}") });
    if !matches!((rows.len(), rows.first().map(|row| row.len())), (3, Some(3 | 4)) | (4, Some(4))) {
        return refuse("must be 3x3, 3x4 or 4x4");
    }
    if !rows.iter().copied().flatten().all(T::is_finite) {
        return refuse("must be finite");
    }
    if let Some([x, y, z, w]) = rows.get(3)
        && [x, y, z].iter().any(|entry| entry.abs() >= T::from_f64(SINGULAR) * w)
    {
        return refuse("must end in the row (0, 0, 0, 1): if the translation stands there, transpose it");
    }
    let mut matrix: Square<T::Wide> =
        std::array::from_fn(|row| std::array::from_fn(|column| rows[row][column].widen()));
    let exponent = largest_exponent(matrix.as_flattened());
    matrix.as_flattened_mut().iter_mut().for_each(|entry| *entry = entry.times_power_of_two(-exponent));

    let volume =
        |vectors: &Square<T::Wide>| vectors.iter().map(|v| dot(v, v).sqrt().to_f64()).product::<f64>();
    let columns = std::array::from_fn(|column| matrix.each_ref().map(|row| row[column].clone()));
    if determinant(&matrix).to_f64().abs() <= SINGULAR * volume(&matrix).min(volume(&columns)) {
        return refuse(
            "is singular, so no one rotation is nearest: its 3x3 part must have three independent axes",
        );
    }
    for _ in 0..MOST_STEPS {
        let change = step(&mut matrix);
        // The next change would be about the square of this one.
        if change <= T::Wide::unit() {
            break;
        }
    }
    Ok(matrix)
}

/// Returns the sum of the squares of the changes.
fn step<W: Real>(matrix: &mut Square<W>) -> W {
    let inverse = cofactors(matrix);
    let scale =
        |square: &Square<W>| (W::from_f64(0.75) / dot(square.as_flattened(), square.as_flattened())).sqrt();
    let own = scale(matrix);
    let other = scale(&inverse);
    let other = if determinant(matrix) < W::zero() { -other } else { other };
    let mut change = W::zero();
    for (entry, cofactor) in matrix.as_flattened_mut().iter_mut().zip(inverse.as_flattened()) {
        let (a, b) = (entry.clone() * &own, cofactor.clone() * &other);
        change += (a.clone() - &b) * (a.clone() - &b);
        *entry = a + b;
    }
    change
}

fn cofactors<W: Real>(matrix: &Square<W>) -> Square<W> {
    let entry = |row: usize, column: usize| &matrix[row % 3][column % 3];
    std::array::from_fn(|r| {
        std::array::from_fn(|c| {
            entry(r + 1, c + 1).clone() * entry(r + 2, c + 2)
                - entry(r + 1, c + 2).clone() * entry(r + 2, c + 1)
        })
    })
}

fn determinant<W: Real>(matrix: &Square<W>) -> W {
    dot(&matrix[0], &cofactors(matrix)[0])
}

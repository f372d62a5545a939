//! The quaternion of a 3x3 matrix that may have been rounded.
//!
//! For a rotation, the symmetric 4x4 matrix of Shepperd (1978) is 4 q q^T, so its largest column
//! is q. For a matrix that is only near a rotation, the nearest one is its leading eigenvector
//! (Bar-Itzhack, 2000), which two more products find.

use wigner_core::{Error, Real, Result};

use super::dot;

/// Rounding to six decimals moves the products of columns by up to 2e-6.
const TOLERANCE: f64 = 1e-5;

pub(super) fn quaternion<T: Real>(rows: &[[T; 3]; 3]) -> [T; 4] {
    let r = |row: usize, column: usize| rows[row][column].clone();
    let trace = r(0, 0) + r(1, 1) + r(2, 2);
    let entry = |a: usize, b: usize| match (a.min(b), a.max(b)) {
        (0, 0) => T::one() + &trace,
        (0, axis) => r((axis + 1) % 3, axis % 3) - r(axis % 3, (axis + 1) % 3),
        (a, b) if a == b => T::one() - &trace + r(a - 1, a - 1).times_power_of_two(1),
        (a, b) => r(a - 1, b - 1) + r(b - 1, a - 1),
    };
    let outer: [[T; 4]; 4] = std::array::from_fn(|a| std::array::from_fn(|b| entry(a, b)));
    let largest = (1..4).fold(0, |best, a| if outer[a][a] > outer[best][best] { a } else { best });
    let mut wxyz = outer[largest].clone();
    for _ in 0..2 {
        wxyz = outer.each_ref().map(|row| dot(row, &wxyz));
    }
    let negative = wxyz.iter().find(|part| !part.is_zero()).is_some_and(|part| *part < T::zero());
    if negative { wxyz.map(|part| -part) } else { wxyz }
}

/// Refuses a matrix that is not orthogonal.
pub(super) fn is_reflection<T: Real>(rows: &[[T; 3]; 3]) -> Result<bool> {
    let refuse = |why: String| Err(Error::NotARotation { reason: format!("the matrix {rows:?} {why}") });
    if !rows.as_flattened().iter().all(T::is_finite) {
        return refuse("must be finite".into());
    }
    let columns: [[f64; 3]; 3] =
        std::array::from_fn(|column| rows.each_ref().map(|row| row[column].to_f64()));
    for (a, b) in [(0, 0), (1, 1), (2, 2), (0, 1), (0, 2), (1, 2)] {
        let found = dot(&columns[a], &columns[b]);
        let wanted = if a == b { 1.0 } else { 0.0 };
        if (found - wanted).abs() > TOLERANCE {
            return refuse(format!(
                "must be orthogonal to {TOLERANCE:e}, but columns {a} and {b} have the product {found:?}, not {wanted}. For the nearest rotation to a scaled or rounded matrix, use Rotation.nearest"
            ));
        }
    }
    let [x, y, z] = columns;
    let cross = [0, 1, 2].map(|i| x[(i + 1) % 3] * y[(i + 2) % 3] - x[(i + 2) % 3] * y[(i + 1) % 3]);
    Ok(dot(&cross, &z) < 0.0)
}

//! Rotations, with their SU(2) sign.

mod from_matrix;
#[cfg(any(feature = "nalgebra", feature = "ndarray"))]
mod interop;
pub(crate) mod nearest;

use std::ops::Mul;

use approx::{AbsDiffEq, RelativeEq};
use num_traits::Zero;
use wigner_core::internal::{near_one, require_angle};
use wigner_core::{Error, Real, Result, convert};
use wigner_methods::internal::same_number;

/// An active rotation of space, with the sign that half-integer spins see.
///
/// A turn by 2 pi is not the identity: it is the quaternion -1, and D changes by (-1)^(2j). The
/// numbers that make a rotation are kept as given, and all arithmetic on them is in `T::Wide`.
/// `&a * &b` is b followed by a, so that D(a b) = D(a) D(b). Two rotations are equal when their
/// quaternions are.
///
/// ```
/// use wigner_big_d::{Rotation, approx::assert_abs_diff_eq};
/// let about_y = Rotation::from_axis_angle([0.0, 1.0, 0.0], 0.4)?;
/// assert_abs_diff_eq!(&about_y * &about_y, Rotation::from_euler(0.0, 0.8, 0.0)?);
/// assert_abs_diff_eq!(&about_y * &about_y.inverse(), Rotation::identity());
/// # Ok::<(), wigner_big_d::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Rotation<T: Real>(pub(crate) Form<T>);

/// What a rotation keeps.
#[derive(Clone, Debug)]
pub enum Form<T: Real> {
    /// phi, theta, psi. Only [`Rotation::cast`] gives them more digits than `T` has.
    Euler([T::Wide; 3]),
    /// w, x, y, z. The length is near 1: scaling by a power of two is exact, where
    /// normalising would round.
    Quaternion([T::Wide; 4]),
}

impl<T: Real> Rotation<T> {
    /// No rotation.
    pub fn identity() -> Self {
        Self(Form::Euler([Zero::zero(), Zero::zero(), Zero::zero()]))
    }

    /// Rz(phi) Ry(theta) Rz(psi), from any finite angles in radians.
    #[inline]
    pub fn from_euler(phi: T, theta: T, psi: T) -> Result<Self> {
        require_angle("phi", &phi)?;
        require_angle("theta", &theta)?;
        require_angle("psi", &psi)?;
        Ok(Self(Form::Euler([phi.widen(), theta.widen(), psi.widen()])))
    }

    /// From the quaternion `[w, x, y, z]`, of any length but zero.
    pub fn from_quaternion(wxyz: [T; 4]) -> Result<Self> {
        require_direction("the quaternion", &wxyz)?;
        // A unit quaternion, as most are, needs no scaling.
        let is_near_one = (0.2..8.0).contains(&wxyz.iter().map(|part| part.to_f64().powi(2)).sum::<f64>());
        let wxyz = wxyz.each_ref().map(T::widen);
        Ok(if is_near_one { Self(Form::Quaternion(wxyz)) } else { Self::from_wide(wxyz) })
    }

    /// A right-handed turn by `angle` radians about `axis`, of any length but zero.
    pub fn from_axis_angle(axis: [T; 3], angle: T) -> Result<Self> {
        Self::about(axis, require_angle("the angle", &angle).map(|()| angle.widen()))
    }

    /// A fault in the axis is reported before one in the angle.
    fn about(axis: [T; 3], angle: Result<T::Wide>) -> Result<Self> {
        require_direction("the axis", &axis)?;
        let (sin, cos) = angle?.times_power_of_two(-1).sin_cos();
        let [x, y, z] = unit(axis.each_ref().map(T::widen)).map(|part| part * &sin);
        Ok(Self::from_wide([cos, x, y, z]))
    }

    /// From the rows of a 3x3 matrix that acts on column vectors.
    ///
    /// Its columns must be orthonormal to 1e-5, which allows rounding to f32 or to six decimals;
    /// the nearest rotation is then taken. A matrix has no SU(2) sign, so the quaternion's first
    /// non-zero part is made positive.
    pub fn from_matrix(rows: [[T; 3]; 3]) -> Result<Self> {
        if from_matrix::is_reflection(&rows)? {
            let reason = format!("the matrix {rows:?} is a reflection: its determinant is -1, and must be 1");
            return Err(Error::NotARotation { reason });
        }
        Ok(Self::from_wide(from_matrix::quaternion(&widened(&rows))))
    }

    /// [`from_matrix`](Self::from_matrix) for a determinant of 1 or -1, and whether it is -1.
    ///
    /// The matrix is then this rotation times the inversion: see `Rotations::inverted`.
    pub fn from_orthogonal(rows: [[T; 3]; 3]) -> Result<(Self, bool)> {
        let inverted = from_matrix::is_reflection(&rows)?;
        let rows = if inverted { rows.map(|row| row.map(|entry| -entry)) } else { rows };
        Ok((Self::from_wide(from_matrix::quaternion(&widened(&rows))), inverted))
    }

    /// The rotation nearest to a 3x3, 3x4 or 4x4 matrix, and whether it is a mirror, as for
    /// [`from_orthogonal`](Self::from_orthogonal).
    ///
    /// That is the orthogonal polar factor of the 3x3 part, so scales, shears, rounding and a translation are
    /// left behind. A singular matrix is refused.
    pub fn nearest<const ROWS: usize, const COLUMNS: usize>(
        rows: [[T; COLUMNS]; ROWS],
    ) -> Result<(Self, bool)> {
        nearest::nearest_to_rows(&rows.each_ref().map(|row| &row[..]))
    }

    /// [`from_euler`](Self::from_euler) in degrees. The radians are not rounded to `T`.
    pub fn from_euler_degrees(phi: T, theta: T, psi: T) -> Result<Self> {
        Ok(Self(Form::Euler([radians("phi", &phi)?, radians("theta", &theta)?, radians("psi", &psi)?])))
    }

    /// [`from_axis_angle`](Self::from_axis_angle) in degrees.
    pub fn from_axis_angle_degrees(axis: [T; 3], angle: T) -> Result<Self> {
        Self::about(axis, radians("the angle", &angle))
    }

    /// [`to_euler`](Self::to_euler) in degrees.
    pub fn to_euler_degrees(&self) -> [T; 3] {
        self.wide_euler().map(|angle| T::narrow(&(angle * T::Wide::from_f64(180.0) / T::Wide::pi())))
    }

    /// This rotation, for data of another type. Its numbers are rounded only to `U::Wide`, so
    /// f32 data can be turned by f64 angles.
    pub fn cast<U: Real>(&self) -> Result<Rotation<U>> {
        Ok(Rotation(match &self.0 {
            Form::Euler(angles) => {
                let angles = angles.each_ref().map(convert::<T::Wide, U::Wide>);
                angles.iter().try_for_each(|angle| require_angle("an angle at this precision", angle))?;
                Form::Euler(angles)
            }
            Form::Quaternion(wxyz) => Form::Quaternion(wxyz.each_ref().map(convert::<T::Wide, U::Wide>)),
        }))
    }

    /// The rotation that undoes this one.
    #[must_use]
    pub fn inverse(&self) -> Self {
        Self(match self.0.clone() {
            Form::Euler([phi, theta, psi]) => Form::Euler([-psi, -theta, -phi]),
            Form::Quaternion([w, x, y, z]) => Form::Quaternion([w, -x, -y, -z]),
        })
    }

    /// The unit quaternion `[w, x, y, z]`.
    pub fn to_quaternion(&self) -> [T; 4] {
        self.unit_quaternion().each_ref().map(T::narrow)
    }

    /// The rows of the 3x3 matrix.
    pub fn to_matrix(&self) -> [[T; 3]; 3] {
        let [w, vector @ ..] = self.unit_quaternion();
        let entry = |row: usize, column: usize| {
            let product = vector[row].clone() * &vector[column];
            let half = match (3 + column - row) % 3 {
                0 => product + w.clone() * &w - T::Wide::from_f64(0.5),
                1 => product - w.clone() * &vector[3 - row - column],
                _ => product + w.clone() * &vector[3 - row - column],
            };
            T::narrow(&half.times_power_of_two(1))
        };
        std::array::from_fn(|row| std::array::from_fn(|column| entry(row, column)))
    }

    /// Euler angles `[phi, theta, psi]` that give this rotation, sign included.
    ///
    /// They are the ones given, if any were. Otherwise theta is from 0 to pi, and the others from
    /// -2 pi to 2 pi.
    pub fn to_euler(&self) -> [T; 3] {
        self.wide_euler().each_ref().map(T::narrow)
    }

    fn wide_euler(&self) -> [T::Wide; 3] {
        if let Form::Euler(angles) = &self.0 {
            return angles.clone();
        }
        let [w, x, y, z] = self.unit_quaternion();
        let polar = |re: T::Wide, im: T::Wide| {
            if re.is_zero() && im.is_zero() {
                return (re, im);
            }
            let [cos, sin] = unit([re.clone(), im.clone()]);
            (re * &cos + im * &sin, sin.atan2(cos))
        };
        let (cos, sum) = polar(w, z);
        let (sin, difference) = polar(y, -x);
        let theta = sin.atan2(cos).times_power_of_two(1);
        [sum.clone() + &difference, theta, sum - difference]
    }

    pub(crate) fn from_wide(wxyz: [T::Wide; 4]) -> Self {
        Self(Form::Quaternion(near_one(wxyz)))
    }

    pub(crate) fn unit_quaternion(&self) -> [T::Wide; 4] {
        match &self.0 {
            Form::Quaternion(wxyz) => unit(wxyz.clone()),
            Form::Euler(angles) => {
                let [phi, (sin, cos), psi] =
                    angles.each_ref().map(|angle| angle.times_power_of_two(-1).sin_cos());
                let about_z = |(sin, cos)| [cos, Zero::zero(), Zero::zero(), sin];
                let about_y = [cos, Zero::zero(), sin, Zero::zero()];
                product(&product(&about_z(phi), &about_y), &about_z(psi))
            }
        }
    }
}

/// The same rotation, with the axes (z, x, y) renamed (x, y, z).
pub fn in_permuted_axes<T: Real>(rotation: &Rotation<T>) -> Rotation<T> {
    let [w, x, y, z] = rotation.unit_quaternion();
    Rotation::from_wide([w, z, x, y])
}

/// The same rotation of space, with the other sign.
pub fn with_other_sign<T: Real>(rotation: &Rotation<T>) -> Rotation<T> {
    Rotation::from_wide(rotation.unit_quaternion().map(|part| -part))
}

fn radians<T: Real>(name: &'static str, degrees: &T) -> Result<T::Wide> {
    require_angle(name, degrees)?;
    Ok(degrees.widen() / T::Wide::from_f64(180.0) * T::Wide::pi())
}

fn widened<T: Real>(rows: &[[T; 3]; 3]) -> [[T::Wide; 3]; 3] {
    rows.each_ref().map(|row| row.each_ref().map(T::widen))
}

fn require_direction<T: Real>(name: &str, parts: &[T]) -> Result<()> {
    let rule = if !parts.iter().all(T::is_finite) {
        "must be finite"
    } else if parts.iter().all(T::is_zero) {
        "must not be zero"
    } else {
        return Ok(());
    };
    Err(Error::NotARotation { reason: format!("{name} {parts:?} {rule}") })
}

fn unit<T: Real, const N: usize>(parts: [T; N]) -> [T; N] {
    let parts = near_one(parts);
    let length = dot(&parts, &parts).sqrt();
    parts.map(|part| part / &length)
}

fn dot<T: Real>(a: &[T], b: &[T]) -> T {
    a.iter().zip(b).fold(T::zero(), |sum, (a, b)| sum + a.clone() * b)
}

/// Hamilton's product.
fn product<T: Real>(a: &[T; 4], b: &[T; 4]) -> [T; 4] {
    let term = |i: usize, j: usize| a[i].clone() * &b[j];
    [
        term(0, 0) - term(1, 1) - term(2, 2) - term(3, 3),
        term(0, 1) + term(1, 0) + (term(2, 3) - term(3, 2)),
        term(0, 2) + term(2, 0) + (term(3, 1) - term(1, 3)),
        term(0, 3) + term(3, 0) + (term(1, 2) - term(2, 1)),
    ]
}

impl<T: Real> Mul for &Rotation<T> {
    type Output = Rotation<T>;

    fn mul(self, first: Self) -> Rotation<T> {
        Rotation::from_wide(product(&self.unit_quaternion(), &first.unit_quaternion()))
    }
}

impl<T: Real> Mul for Rotation<T> {
    type Output = Self;

    fn mul(self, first: Self) -> Self {
        &self * &first
    }
}

impl<T: Real> Default for Rotation<T> {
    fn default() -> Self {
        Self::identity()
    }
}

impl<T: Real> PartialEq for Rotation<T> {
    fn eq(&self, other: &Self) -> bool {
        self.to_quaternion() == other.to_quaternion()
    }
}

/// Compares the parts of the quaternions.
impl<T: Real> AbsDiffEq for Rotation<T> {
    type Epsilon = T;

    fn default_epsilon() -> T {
        T::unit()
    }

    fn abs_diff_eq(&self, other: &Self, epsilon: T) -> bool {
        self.to_quaternion().into_iter().zip(other.to_quaternion()).all(|(a, b)| (a - b).abs() <= epsilon)
    }
}

/// A unit quaternion has length 1, so relative and absolute differences are the same.
impl<T: Real> RelativeEq for Rotation<T> {
    fn default_relative_epsilon() -> T {
        T::zero()
    }

    fn default_max_relative() -> T {
        T::unit()
    }

    fn relative_eq(&self, other: &Self, epsilon: T, max_relative: T) -> bool {
        self.abs_diff_eq(other, if epsilon > max_relative { epsilon } else { max_relative })
    }
}

/// The numbers that a rotation was made from.
#[inline]
pub fn form<T: Real>(rotation: &Rotation<T>) -> &Form<T> {
    &rotation.0
}

/// Euler angles of the rotation, with theta from 0 to pi and none beyond two turns.
pub fn principal_angles<T: Real>(rotation: &Rotation<T>) -> [T::Wide; 3] {
    let is_principal = |[phi, theta, psi]: &[T::Wide; 3]| {
        (T::Wide::zero()..=T::Wide::pi()).contains(theta) && phi.to_f64().abs().max(psi.to_f64().abs()) < 12.5
    };
    match &rotation.0 {
        Form::Euler(angles) if is_principal(angles) => angles.clone(),
        _ => Rotation::<T>::from_wide(rotation.unit_quaternion()).wide_euler(),
    }
}

/// Exactly the same rotation in another type, or an error.
pub fn same_rotation<Low: Real, High: Real>(rotation: &Rotation<Low>) -> Result<Rotation<High>> {
    Ok(Rotation(match &rotation.0 {
        Form::Euler([phi, theta, psi]) => {
            Form::Euler([same_number(phi)?, same_number(theta)?, same_number(psi)?])
        }
        Form::Quaternion([w, x, y, z]) => {
            Form::Quaternion([same_number(w)?, same_number(x)?, same_number(y)?, same_number(z)?])
        }
    }))
}

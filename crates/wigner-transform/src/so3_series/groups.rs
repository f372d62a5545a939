//! Averaging moments over a finite group of rotations. With P the mean of D over it, g becomes conj(P) g or g conj(P).

use num_complex::Complex;
use num_traits::Zero;
use wigner_core::internal::integer;
use wigner_core::{Error, Real, Result, Spin};
use wigner_methods::internal::Settings;
use wigner_methods::{MatrixPlan, Options};
use wigner_rotation::Rotation;

type SparseRow<T> = Vec<(usize, Complex<T>)>;

/// Quaternions this close are the same member. That allows for matrices in f32, or with six decimals.
const TOLERANCE: f64 = 1e-5;

pub(super) struct Group<T: Real> {
    members: Vec<Rotation<T>>,
    options: Options,
}

impl<T: Real> Group<T> {
    /// Refuses a stack that is not closed. Members that are given twice count once.
    pub fn new(name: &str, given: &[Rotation<T>], j_max: Spin, options: &Options) -> Result<Self> {
        let settings = Settings::new(options)?;
        let quaternion = |rotation: &Rotation<T>| rotation.to_quaternion().map(|part| part.to_f64());
        let is_among = |known: &[[f64; 4]], q: [f64; 4]| {
            let is_near =
                |p: &[f64; 4], sign: f64| (0..4).all(|part| (p[part] - sign * q[part]).abs() < TOLERANCE);
            known.iter().any(|p| is_near(p, 1.0) || j_max.is_integer() && is_near(p, -1.0))
        };
        let mut known = Vec::new();
        let mut members = Vec::new();
        for (index, rotation) in given.iter().enumerate() {
            settings.check_interrupt()?;
            if !is_among(&known, quaternion(rotation)) {
                known.push(quaternion(rotation));
                members.push((index, rotation.clone()));
            }
        }
        if members.is_empty() {
            return Err(Error::InvalidRequest {
                reason: format!("{name} is empty: a group has at least the identity"),
            });
        }
        for (first, a) in &members {
            settings.check_interrupt()?;
            if let Some((second, _)) = members.iter().find(|(_, b)| !is_among(&known, quaternion(&(a * b)))) {
                let signs =
                    if j_max.is_integer() { "" } else { ", with the sign that half-integer spins see" };
                let reason = format!(
                    "{name} is not closed: the product of its rotations {first} and {second} is not in it{signs}. Give the whole group, and not only its generators"
                );
                return Err(Error::InvalidRequest { reason });
            }
        }
        Ok(Self { members: members.into_iter().map(|member| member.1).collect(), options: options.clone() })
    }

    /// For each row of conj(P), the columns and the entries that are more than rounding. Most are not.
    fn projector(&self, j: Spin) -> Result<Vec<SparseRow<T>>> {
        let plan = MatrixPlan::<Rotation<T>>::with_options(j, &self.options)?;
        let mut sum = vec![Complex::<T>::zero(); j.dimension().pow(2)];
        let mut matrix = sum.clone();
        let scratch = &mut wigner_methods::Scratch::new();
        for member in &self.members {
            plan.matrix_into(member, &mut matrix, scratch)?;
            sum.iter_mut().zip(&matrix).for_each(|(sum, entry)| *sum += entry);
        }
        let count = integer::<T>(self.members.len());
        let row = |row: &[Complex<T>]| {
            let entries = row.iter().map(|sum| sum.conj() / &count).enumerate();
            entries.filter(|(_, z)| z.re.abs() + z.im.abs() > T::unit()).collect()
        };
        Ok(sum.chunks_exact(j.dimension()).map(row).collect())
    }

    pub fn average_on_the_left(&self, j: Spin, matrix: &[Complex<T>]) -> Result<Vec<Complex<T>>> {
        let columns = matrix.len() / j.dimension();
        let mut mean = vec![Complex::zero(); matrix.len()];
        for (sums, weights) in mean.chunks_exact_mut(columns).zip(self.projector(j)?) {
            for (row, weight) in weights {
                sums.iter_mut()
                    .zip(&matrix[row * columns..])
                    .for_each(|(sum, entry)| *sum += &weight * entry);
            }
        }
        Ok(mean)
    }

    /// From a whole matrix, to its middle `columns`.
    pub fn average_on_the_right(
        &self,
        j: Spin,
        matrix: &[Complex<T>],
        columns: usize,
    ) -> Result<Vec<Complex<T>>> {
        // P is Hermitian, so its rows give its columns.
        let projector = self.projector(j)?;
        let kept = &projector[(j.dimension() - columns) / 2..][..columns];
        let entry = |row: &[Complex<T>], weights: &[(usize, Complex<T>)]| {
            weights.iter().map(|(k, weight)| &row[*k] * weight.conj()).sum()
        };
        Ok(matrix
            .chunks_exact(j.dimension())
            .flat_map(|row| kept.iter().map(move |weights| entry(row, weights)))
            .collect())
    }
}

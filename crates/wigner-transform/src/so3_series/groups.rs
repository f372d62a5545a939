//! Averaging moments over a finite group of rotations. With P the mean of D over it, g becomes conj(P) g or g conj(P).

use std::collections::BTreeSet;

use num_complex::Complex;
use num_traits::Zero;
use wigner_core::internal::integer;
use wigner_core::{Real, Result, Spin, ensure, invalid};
use wigner_methods::internal::Settings;
use wigner_methods::{MatrixPlan, Options};
use wigner_rotation::Rotation;

type SparseRow<T> = Vec<(usize, Complex<T>)>;

/// Quaternions this close are the same member. That allows for matrices in f32, or with six decimals.
const TOLERANCE: f64 = 1e-5;

/// Quaternions, sorted by their size along one direction, so that one is found among many in few steps.
struct Catalogue {
    quaternions: Vec<[f64; 4]>,
    /// The key and the number of each.
    sorted: BTreeSet<(i64, usize)>,
    sees_signs: bool,
}

impl Catalogue {
    /// The keys of the same member differ by at most 1. No group has its axes along this direction.
    fn key([w, x, y, z]: [f64; 4]) -> i64 {
        ((0.131 * w + 0.197 * x + 0.283 * y + 0.379 * z).abs() / TOLERANCE) as i64
    }

    fn add(&mut self, q: [f64; 4]) {
        self.sorted.insert((Self::key(q), self.quaternions.len()));
        self.quaternions.push(q);
    }

    fn find(&self, q: [f64; 4]) -> Option<usize> {
        let is_near = |number: usize, sign: f64| {
            self.quaternions[number].iter().zip(q).all(|(p, q)| (p - sign * q).abs() < TOLERANCE)
        };
        let near = self.sorted.range((Self::key(q) - 1, 0)..(Self::key(q) + 2, 0));
        near.map(|entry| entry.1)
            .find(|&number| is_near(number, 1.0) || !self.sees_signs && is_near(number, -1.0))
    }
}

/// Takes the `product` of each of `count` members with enough of them to generate the rest, which shows that all
/// products are members. Each generator at least doubles what is reached.
fn require_closed(count: usize, product: impl Fn(usize, usize) -> Result<usize>) -> Result<()> {
    let mut is_reached = vec![false; count];
    let mut tables: Vec<Vec<usize>> = Vec::new();
    for generator in 0..count {
        // The squares show a drift that is too slow for neighbours to show.
        product(generator, generator)?;
        if is_reached[generator] {
            continue;
        }
        tables.push((0..count).map(|member| product(generator, member)).collect::<Result<_>>()?);
        is_reached[generator] = true;
        let mut open: Vec<usize> = (0..count).filter(|&member| is_reached[member]).collect();
        while let Some(member) = open.pop() {
            let images = tables.iter().map(|table| table[member]);
            open.extend(images.filter(|&image| !std::mem::replace(&mut is_reached[image], true)));
        }
    }
    Ok(())
}

pub(super) struct Group<T: Real> {
    members: Vec<Rotation<T>>,
    options: Options,
}

impl<T: Real> Group<T> {
    /// Refuses a stack that is not closed. Members that are given twice count once.
    pub fn new(name: &str, given: &[Rotation<T>], j_max: Spin, options: &Options) -> Result<Self> {
        let settings = Settings::new(options)?;
        let quaternion = |rotation: &Rotation<T>| rotation.to_quaternion().map(|part| part.to_f64());
        let mut known =
            Catalogue { quaternions: Vec::new(), sorted: BTreeSet::new(), sees_signs: !j_max.is_integer() };
        let mut members = Vec::new();
        for (index, rotation) in given.iter().enumerate() {
            settings.check_interrupt()?;
            if known.find(quaternion(rotation)).is_none() {
                known.add(quaternion(rotation));
                members.push((index, rotation.clone()));
            }
        }
        ensure!(!members.is_empty(), "{name} is empty: a group has at least the identity");
        require_closed(members.len(), |left, right| {
            settings.check_interrupt()?;
            let ((first, a), (second, b)) = (&members[left], &members[right]);
            known.find(quaternion(&(a * b))).ok_or_else(|| {
                let signs =
                    if j_max.is_integer() { "" } else { ", with the sign that half-integer spins see" };
                invalid!(
                    "{name} is not closed: the product of its rotations {first} and {second} is not in it{signs}. Give the whole group, and not only its generators"
                )
            })
        })?;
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

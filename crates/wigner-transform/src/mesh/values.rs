//! Where the values on a mesh come from.

use std::ops::Range;

use wigner_core::internal::element_count;
use wigner_core::{Real, Result, invalid};
use wigner_methods::internal::refuse_overflow_risk;

use super::azimuthal::prefetch_all;
use super::value_type::ValueType;

/// The reals of an array `[phi][theta][psi]`.
pub(crate) struct Grid<'a, T> {
    pub reals: &'a [T],
    pub values: ValueType,
    pub shape: [usize; 3],
    /// The name for a value that could overflow, if the values have not been checked yet.
    pub unchecked: Option<&'static str>,
}

impl<T: Real> MeshValues<T> for Grid<'_, T> {
    fn read(&self, ring: usize, phi: usize, line: &mut [T]) -> Result<()> {
        let length = self.shape[2] * self.values.parts();
        let source = &self.reals[(phi * self.shape[1] + ring) * length..][..length];
        let next = ((phi + 1) * self.shape[1] + ring) * length;
        self.reals.get(next..next + length).inspect(|next| prefetch_all(next));
        match self.values {
            ValueType::Real => {
                line.chunks_mut(2).zip(source).for_each(|(slot, value)| slot[0].clone_from(value))
            }
            ValueType::Complex => line[..length].clone_from_slice(source),
        }
        self.unchecked.map_or(Ok(()), |name| refuse_overflow_risk(name, source))
    }
}

/// The reals of complex values on some rings, as `[theta][phi][psi]`, and zero on the others.
pub(crate) struct Band<'a, T> {
    pub reals: &'a [T],
    pub rings: Range<usize>,
    pub shape: [usize; 3],
}

impl<T: Real> MeshValues<T> for Band<'_, T> {
    fn has_ring(&self, ring: usize) -> bool {
        self.rings.contains(&ring)
    }

    fn read(&self, ring: usize, phi: usize, line: &mut [T]) -> Result<()> {
        let length = 2 * self.shape[2];
        line[..length].clone_from_slice(
            &self.reals[((ring - self.rings.start) * self.shape[0] + phi) * length..][..length],
        );
        Ok(())
    }
}

/// Some points of a mesh, sorted by ring.
pub(crate) struct Share {
    /// For each: its line (ring, phi), its psi, and its place among the values.
    points: Vec<((usize, usize), usize, usize)>,
    line_length: usize,
}

impl Share {
    /// From the points' numbers in the row-major array `[phi][theta][psi]`.
    pub fn new(numbers: &[usize], shape: [usize; 3]) -> Result<Self> {
        let count = element_count(shape);
        let [_, rings, line_length] = shape;
        if let Some(number) = numbers.iter().find(|&&number| number as u128 >= count) {
            return Err(invalid!("the share names the point {number}, but the mesh has only {count} points"));
        }
        let locate = |(place, number): (usize, &usize)| {
            ((number / line_length % rings, number / line_length / rings), number % line_length, place)
        };
        let mut points: Vec<_> = numbers.iter().enumerate().map(locate).collect();
        points.sort_unstable();
        if let Some(twice) = points.windows(2).find(|pair| numbers[pair[0].2] == numbers[pair[1].2]) {
            return Err(invalid!(
                "the share names the point {} twice: each may come only once",
                numbers[twice[0].2]
            ));
        }
        Ok(Self { points, line_length })
    }

    fn from(&self, line: (usize, usize)) -> &[((usize, usize), usize, usize)] {
        &self.points[self.points.partition_point(|point| point.0 < line)..]
    }
}

/// Values at the points of a share, and zero at the others.
pub(crate) struct Shared<'a, T> {
    pub reals: &'a [T],
    pub values: ValueType,
    pub share: &'a Share,
}

impl<T: Real> MeshValues<T> for Shared<'_, T> {
    fn has_ring(&self, ring: usize) -> bool {
        self.share.from((ring, 0)).first().is_some_and(|point| point.0.0 == ring)
    }

    fn read(&self, ring: usize, phi: usize, line: &mut [T]) -> Result<()> {
        let parts = self.values.parts();
        line.chunks_mut(2).take(self.share.line_length).for_each(|slot| slot[..parts].fill(T::zero()));
        for &(_, psi, place) in self.share.from((ring, phi)).iter().take_while(|point| point.0 == (ring, phi))
        {
            line[2 * psi..][..parts].clone_from_slice(&self.reals[place * parts..][..parts]);
        }
        Ok(())
    }
}

/// The values of a function on the mesh.
pub(crate) trait MeshValues<T>: Sync {
    /// Whether any value on a ring may be other than zero.
    fn has_ring(&self, _ring: usize) -> bool {
        true
    }
    /// Writes those at one theta and phi to `line`: real ones to every second real of it.
    fn read(&self, ring: usize, phi: usize, line: &mut [T]) -> Result<()>;
}

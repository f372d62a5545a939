//! Pairs (E, B) at scattered points, by way of the complex field -(E + iB), whose two parts are the pair's values.

use num_complex::Complex;
use wigner_core::internal::{as_reals, as_reals_mut, element_count, zeros};
use wigner_core::{HalfInt, Real, Result};
use wigner_methods::{Coefficient, Options, Scratch};

use crate::describe::block::{Block, Places};
use crate::describe::layout::{Kind, Layout};
use crate::describe::on_sphere::{OnSphere, without_pair};
use crate::rotate::axis_permutation::{axis_rotator, into_own_axes};

pub(crate) struct Pairs<'a, T: Real> {
    layout: &'a Layout<T>,
    spin: HalfInt,
    /// The complex harmonics of the same degrees.
    pub complex: Layout<T>,
    /// The conversions of the pair, and of the complex field.
    fields: [OnSphere<T>; 2],
}

impl<'a, T: Real> Pairs<'a, T> {
    /// For entries and values of so many reals.
    pub fn new(layout: &'a Layout<T>, spin: HalfInt, parts: [usize; 2]) -> Result<Self> {
        let mut length = 0;
        let next = |block: &Block<T>| {
            length += block.j.dimension();
            Block::new(block.j, Places::Ascending { first: length - block.j.dimension() })
        };
        let blocks = layout.blocks.iter().rev().map(next).collect();
        let complex = Layout::new(Kind::Complex, blocks, length)?;
        let fields = [OnSphere::new(layout, spin, parts)?, OnSphere::new(&complex, spin, [2, 2])?];
        Ok(Self { layout, spin, complex, fields })
    }

    /// The complex coefficients of an array of pairs, and their shape, which has the other axes first.
    pub fn join<E: Coefficient<T>>(
        &self,
        data: &[E],
        shape: &[usize],
        axis: usize,
        options: &Options,
    ) -> Result<(Vec<Complex<T>>, Vec<usize>)> {
        let [before, after] = self.layout.other_axes(shape, axis)?;
        let joined_shape = [without_pair(before, 2, self.spin)?, after, self.complex.shape()].concat();
        let (data, line) = (
            self.layout.permute_axes(data, shape, axis, options)?,
            after.iter().product::<usize>() * E::PARTS,
        );
        self.layout.require_real_fields(E::reals(&data), line.max(1))?;
        let mut joined = zeros::<T, Complex<T>>(element_count(joined_shape.clone()))?;
        for (number, out) in joined.chunks_exact_mut(self.complex.length()).enumerate() {
            let pair = [0, 1].map(|member| self.fields[0].vector(E::reals(&data), line, 2 * number + member));
            self.fields[0].convert(&pair, line, &self.fields[1], as_reals_mut(out));
        }
        Ok((joined, joined_shape))
    }

    /// The pair of each complex vector.
    pub fn split<E: Coefficient<T>>(&self, vectors: &[Complex<T>], options: &Options) -> Result<Vec<E>> {
        let (vectors, length) = (vectors.chunks_exact(self.complex.length()), self.layout.length());
        let shape = [2 * vectors.len(), length];
        let mut pairs = zeros::<T, E>(element_count(shape))?;
        for (vector, out) in vectors.zip(pairs.chunks_exact_mut(2 * length)) {
            self.fields[1].convert(&[as_reals(vector)], 2, &self.fields[0], E::reals_mut(out));
        }
        if self.layout.permutes_axes {
            let plan = axis_rotator(self.layout, options)?;
            plan.rotate_into(&pairs.clone(), &shape, 1, &into_own_axes()?, &mut pairs, &mut Scratch::new())?;
        }
        Ok(pairs)
    }

    /// The complex values of rows that come in pairs, each with so many `points`.
    pub fn complex_values(&self, rows: &[T], points: usize) -> Result<Vec<Complex<T>>> {
        let count = rows.len() / points.max(1);
        without_pair(&[if count.is_multiple_of(2) { 2 } else { count }], 2, self.spin)?;
        let both =
            rows.chunks_exact(2 * points.max(1)).flat_map(|pair| pair[..points].iter().zip(&pair[points..]));
        Ok(both.map(|(re, im)| Complex::new(re.clone(), im.clone())).collect())
    }
}

/// [`Layout::evaluated_shape`] at a spin weight, which may make the data pairs.
pub fn evaluated_shape<T: Real>(
    layout: &Layout<T>,
    shape: &[usize],
    axis: usize,
    stack: &[usize],
    spin: HalfInt,
) -> Result<Vec<usize>> {
    if !layout.takes_pairs(spin) {
        return layout.evaluated_shape(shape, axis, stack);
    }
    let before = without_pair(layout.other_axes(shape, axis)?[0], 2, spin)?;
    Ok([vec![2], layout.evaluated_shape(&[before, &shape[axis..]].concat(), axis - 1, stack)?].concat())
}

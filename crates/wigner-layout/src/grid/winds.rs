//! Tangent vector fields on a grid: gradients, and winds from their divergence and vorticity and back.
//!
//! The components (south, east) are the two maps of a pair at spin 1. With k^2 = l (l + 1), on a sphere of radius R, the
//! gradient of f has E = k f / R and B = 0. The divergence is -k E / R, and the vorticity is -k B / R.

use wigner_core::internal::{element_count, integer, require_length, zeros};
use wigner_core::{Real, Result, ensure};
use wigner_methods::{Coefficient, Options};

use super::{SphereGrid, other_axes};
use crate::describe::layout::{Kind, Layout};

impl<T: Real> SphereGrid<T> {
    /// The eastward and the northward component of the gradient of each function, on a sphere of this `radius`.
    ///
    /// The array is as for a [`synthesis`](Self::synthesis), in a layout of real fields. It heeds only the common [`Options`].
    ///
    /// ```
    /// use wigner_big_d::{GridKind, Layout, Options, SphereGrid};
    /// let equator = SphereGrid::<f64>::new([1, 1], GridKind::Gauss, 0.0)?;
    /// // The function z, on a sphere of radius 2.
    /// let [east, north] = equator.gradient(&Layout::geomagnetic(1)?, &[1.0, 0.0, 0.0], &[3], 0, 2.0, &Options::new())?;
    /// assert!(east[0].abs() < 1e-15 && (north[0] - 0.5).abs() < 1e-15);
    /// # Ok::<(), wigner_big_d::Error>(())
    /// ```
    pub fn gradient<E: Coefficient<T>>(
        &self,
        layout: &Layout<T>,
        data: &[E],
        shape: &[usize],
        axis: usize,
        radius: T,
        options: &Options,
    ) -> Result<[Vec<T>; 2]> {
        let e = layout.filter(data, shape, axis, &wavenumbers(layout, &radius)?)?;
        self.components(layout, [&e, &zeros::<T, E>(e.len() as u128)?], shape, axis, options)
    }

    /// The eastward and the northward wind, from the coefficients of its divergence and its vorticity.
    ///
    /// It undoes [`divergence_and_vorticity`](Self::divergence_and_vorticity). The degree 0 belongs to no wind, and is ignored.
    pub fn flow<E: Coefficient<T>>(
        &self,
        layout: &Layout<T>,
        [divergence, vorticity]: [&[E]; 2],
        shape: &[usize],
        axis: usize,
        radius: T,
        options: &Options,
    ) -> Result<[Vec<T>; 2]> {
        let inverse = |k: T| if k.is_zero() { k } else { -T::one() / k };
        let factors: Vec<T> = wavenumbers(layout, &radius)?.into_iter().map(inverse).collect();
        let [e, b] = [divergence, vorticity].map(|data| layout.filter(data, shape, axis, &factors));
        self.components(layout, [&e?, &b?], shape, axis, options)
    }

    /// The coefficients of the divergence and of the vorticity of a wind, whose components each have this `shape`.
    ///
    /// The arrays are as for an [`analysis`](Self::analysis). It heeds the common [`Options`] and the iterations.
    pub fn divergence_and_vorticity<E: Coefficient<T>>(
        &self,
        layout: &Layout<T>,
        [east, north]: [&[T]; 2],
        shape: &[usize],
        radius: T,
        options: &Options,
    ) -> Result<[Vec<E>; 2]> {
        let factors: Vec<T> = wavenumbers(layout, &radius)?.into_iter().map(|k| -k).collect();
        let [others, _] =
            other_axes(&self.geometry, shape, shape.len().saturating_sub(self.map_shape().len()))?;
        let south: Vec<T> = north.iter().map(|value| -value.clone()).collect();
        let (maps, paired) = joined([&south, east], shape, others.len())?;
        let pairs: Vec<E> = self.analysis(layout, &maps, &paired, &options.clone().spin(1))?;
        let shape = [&paired[..=others.len()], layout.shape()].concat();
        Ok(split(&layout.filter(&pairs, &shape, others.len() + 1, &factors)?, layout.length()))
    }

    /// East and north, from E and B.
    fn components<E: Coefficient<T>>(
        &self,
        layout: &Layout<T>,
        pair: [&[E]; 2],
        shape: &[usize],
        axis: usize,
        options: &Options,
    ) -> Result<[Vec<T>; 2]> {
        let (pairs, shape) = joined(pair, shape, axis)?;
        let maps: Vec<T> = self.synthesis(layout, &pairs, &shape, axis + 1, &options.clone().spin(1))?;
        let [south, east] = split(&maps, self.geometry.points());
        Ok([east, south.into_iter().map(|value| -value).collect()])
    }
}

/// k / R for each degree.
fn wavenumbers<T: Real>(layout: &Layout<T>, radius: &T) -> Result<Vec<T>> {
    ensure!(
        layout.kind != Kind::Complex,
        "a wind or a gradient is real, but this layout is complex: convert the coefficients to real_harmonics or healpy"
    );
    ensure!(
        radius.is_finite() && *radius > T::zero(),
        "radius = {radius:?} is not allowed: it must be finite and above 0"
    );
    Ok((0..layout.l_max().ladder().len()).map(|l| integer::<T>(l * (l + 1)).sqrt() / radius).collect())
}

/// Two arrays of one `shape`, stacked on a new axis just before `axis`, and the shape of that.
fn joined<E: Clone>(arrays: [&[E]; 2], shape: &[usize], axis: usize) -> Result<(Vec<E>, Vec<usize>)> {
    arrays
        .iter()
        .try_for_each(|array| require_length("a component", array, element_count(shape.iter().copied())))?;
    let length = shape[axis..].iter().product::<usize>().max(1);
    let pieces: Vec<&[E]> =
        arrays[0].chunks(length).zip(arrays[1].chunks(length)).flat_map(<[_; 2]>::from).collect();
    Ok((pieces.concat(), [&shape[..axis], &[2], &shape[axis..]].concat()))
}

/// The first and the second members of pairs, each of which has this `length`.
fn split<E: Clone>(pairs: &[E], length: usize) -> [Vec<E>; 2] {
    [0, 1].map(|member| pairs.chunks(length).skip(member).step_by(2).collect::<Vec<_>>().concat())
}

//! Evaluating by a Legendre transform, which pays for many directions at high degree.

use wigner_core::internal::{element_count, zeros};
use wigner_core::{Real, Result};
use wigner_methods::internal::Settings;
use wigner_transform::internal::{DirectionAt, Sampler};

use super::axes::Axes;
use crate::array::broadcast::Offsets;
use crate::array::cuts::cut_at_multiples;
use crate::describe::on_sphere::OnSphere;

/// Nanoseconds for one real harmonic at one direction: to make it, and to use it for one real function.
const MAKING: f64 = 0.6;
const USING: f64 = 0.06;
/// And to move one coefficient into an `Alm`.
const GATHERING: f64 = 4.0;

/// About how many nanoseconds the table of harmonics takes, for so many vectors that share so many directions.
pub(super) fn cost_by_table<T: Real>(field: &OnSphere<T>, vectors: usize, directions: usize) -> f64 {
    let shape = field.shape(vectors);
    let harmonics = shape.order_pairs() * (shape.terms(0) + shape.terms(shape.order_pairs() - 1));
    directions as f64 * (10.0 + harmonics as f64 * (MAKING + USING * shape.components() as f64))
}

/// The same by the transform.
pub(super) fn cost_by_transform<T: Real>(
    field: &OnSphere<T>,
    vectors: usize,
    directions: usize,
    settings: &Settings,
) -> f64 {
    let together = field.together(vectors, directions);
    let shape = field.shape(together);
    let gathering = GATHERING * (shape.order_pairs() * shape.terms(0) * shape.components()) as f64;
    vectors.div_ceil(together) as f64 * (gathering + Sampler::<T>::cost(shape, directions, settings))
}

/// `data` has entries of `data_parts` reals.
pub(super) fn evaluate_by_transform<T: Real>(
    field: &OnSphere<T>,
    axes: &Axes,
    (data, data_parts): (&[T], usize),
    direction: DirectionAt<T>,
    out: &mut [T],
    settings: &Settings,
) -> Result<()> {
    let (vectors, count) = (axes.vectors.count(), axes.directions.count());
    let together = field.together(vectors, count);
    let parts = field.shape(1).parts();
    for start in (0..axes.both.count()).map(|index| axes.both.locate(index, Offsets::default())) {
        let own = |index: usize| direction(axes.directions.locate(index, start).in_stack);
        let sampler = Sampler::new(field.shape(together), count, &own, settings)?;
        for some in cut_at_multiples(0..vectors, together) {
            let starts: Vec<Offsets> = some.map(|vector| axes.vectors.locate(vector, start)).collect();
            let inputs: Vec<&[T]> = starts.iter().map(|start| &data[start.input * data_parts..]).collect();
            let alm = field.alm_of(&inputs, axes.inner * data_parts)?;
            if out.len() == count * parts {
                return sampler.synthesise(&alm, out, settings);
            }
            let mut values = zeros::<T, T>(element_count([starts.len(), count, parts]))?;
            sampler.synthesise(&alm, &mut values, settings)?;
            for (&start, values) in starts.iter().zip(values.chunks_exact(count * parts)) {
                for (index, real) in values.iter().enumerate() {
                    out[axes.directions.locate(index >> (parts - 1), start).output * parts
                        + (index & (parts - 1))]
                        .clone_from(real);
                }
            }
        }
    }
    Ok(())
}

//! The values of a layout's functions in given directions, and the rows of a layout there.
//!
//! At low degree or few directions, [`table`] makes the real harmonics a tile of directions at a time, and the layout
//! enters only through the [rules](crate::describe::rules) between its entries and those. [`sums`] serves any array, and
//! [`in_place`] many vectors that share their directions. With a spin weight, [`spin_weighted`] takes the place of all three.
//! Many directions at high degree go to [`by_transform`], which takes a Legendre transform.

mod axes;
mod by_transform;
pub(crate) mod directions;
mod dots;
pub(crate) mod engine;
pub(crate) mod harmonics;
mod in_place;
pub(crate) mod pairs;
pub(crate) mod rows_product;
pub(crate) mod sources;
mod spin_weighted;
mod sums;
mod table;

use std::sync::Mutex;

use wigner_core::internal::{element_count, require_length, zeros};
use wigner_core::{Complex, Real, Result};
use wigner_methods::internal::Settings;
use wigner_methods::{Coefficient, Options};
use wigner_transform::internal::DirectionAt;

use self::axes::Axes;
use self::by_transform::{cost_by_table, cost_by_transform, evaluate_by_transform};
use self::directions::require_directions;
use self::harmonics::{Harmonics, RowKind, TABLE};
use self::in_place::Arrangement;
use self::pairs::Pairs;
use self::spin_weighted::SpinHarmonics;
use self::sums::{Evaluation, evaluate_by_tiles};
use crate::describe::checks::NotFinite;
use crate::describe::layout::Layout;
use crate::describe::on_sphere::OnSphere;
use crate::describe::rules::{Numbers, Rules};

/// So many terms for a vector are summed before a grid could be set up.
const FEW_TERMS: usize = 100_000;

impl<T: Real> Layout<T> {
    /// The values of the functions in `directions`, which are vectors of any length but zero.
    ///
    /// The array is as for [`rotate`](Self::rotate). The directions have the shape `stack`, which lines up with
    /// the data's other axes as that of rotations does; the result has those axes alone. `F` must be complex if
    /// the data are, unless the layout is `healpy`. Half-integer spins and repeated degrees are refused.
    /// Many directions at high degree are interpolated from a grid, at no loss of accuracy.
    ///
    /// ```
    /// use wigner_big_d::Layout;
    /// let layout = Layout::<f64>::geomagnetic(1)?;
    /// let (up, along_x) = ([0.0, 0.0, 2.0], [1.0, 0.0, 0.0]);
    /// let values: Vec<f64> = layout.evaluate(&[3.0, 4.0, 0.0], &[3], 0, &[up, along_x], &[2])?;
    /// wigner_big_d::approx::assert_abs_diff_eq!(values[..], [3.0, 4.0], epsilon = 1e-14);
    /// # Ok::<(), wigner_big_d::Error>(())
    /// ```
    pub fn evaluate<E: Coefficient<T>, F: Coefficient<T>, D: Real>(
        &self,
        data: &[E],
        shape: &[usize],
        axis: usize,
        directions: &[[D; 3]],
        stack: &[usize],
    ) -> Result<Vec<F>> {
        require_length("the data", data, element_count(shape.iter().copied()))?;
        require_length("the directions", directions, element_count(stack.iter().copied()))?;
        let mut out = zeros::<T, F>(element_count(self.evaluated_shape(shape, axis, stack)?))?;
        self.evaluate_into(data, shape, axis, directions, stack, &mut out, &Options::new())?;
        Ok(out)
    }

    /// The shape of what [`evaluate`](Self::evaluate) returns.
    pub fn evaluated_shape(&self, shape: &[usize], axis: usize, stack: &[usize]) -> Result<Vec<usize>> {
        Ok(Axes::new(self, shape, axis, stack)?.shape)
    }

    /// [`evaluate`](Self::evaluate) into `out`. It heeds the common [`Options`], the spin and the tolerance.
    ///
    /// With a spin, a layout of real fields takes pairs as a [`SphereGrid`](crate::SphereGrid) does. Their axis takes no part in
    /// lining up, and stands first in `out`, whose elements are real.
    #[allow(clippy::too_many_arguments, reason = "those of evaluate, and two more")]
    pub fn evaluate_into<E: Coefficient<T>, F: Coefficient<T>, D: Real>(
        &self,
        data: &[E],
        shape: &[usize],
        axis: usize,
        directions: &[[D; 3]],
        stack: &[usize],
        out: &mut [F],
        options: &Options,
    ) -> Result<()> {
        require_length("the data", data, element_count(shape.iter().copied()))?;
        let spin = Settings::without_method(options, "evaluating")?.spin;
        if self.takes_pairs(spin) {
            let pairs = Pairs::new(self, spin, [E::PARTS, F::PARTS])?;
            let (joined, shape) = pairs.join(data, shape, axis, options)?;
            let mut values = zeros::<T, Complex<T>>(element_count(pairs.complex.evaluated_shape(
                &shape,
                shape.len() - 1,
                stack,
            )?))?;
            require_length("the output", out, 2 * values.len() as u128)?;
            pairs.complex.evaluate_into(
                &joined,
                &shape,
                shape.len() - 1,
                directions,
                stack,
                &mut values,
                options,
            )?;
            let (first, second) = F::reals_mut(out).split_at_mut(values.len());
            for (value, (re, im)) in values.into_iter().zip(first.iter_mut().zip(second)) {
                (*re, *im) = (value.re, value.im);
            }
            return Ok(());
        }
        let axes = &Axes::new(self, shape, axis, stack)?;
        require_length("the directions", directions, element_count(stack.iter().copied()))?;
        require_length("the output", out, element_count(axes.shape.iter().copied()))?;
        self.require_parts(E::PARTS)?;
        self.require_room_for_values(E::PARTS, F::PARTS)?;
        require_directions(directions, |_| true)?;
        let direction = |index: usize| self.in_our_axes(&directions[index]);
        self.evaluate_reals(
            E::reals(data),
            axes,
            [E::PARTS, F::PARTS],
            &direction,
            F::reals_mut(out),
            options,
        )
    }

    /// `parts` are the reals in an element of the data, and of the result.
    fn evaluate_reals(
        &self,
        data: &[T],
        axes: &Axes,
        parts: [usize; 2],
        direction: DirectionAt<T>,
        out: &mut [T],
        options: &Options,
    ) -> Result<()> {
        let settings = &Settings::without_method(options, "evaluating")?;
        self.require_function(settings.spin)?;
        if out.is_empty() {
            return Ok(());
        }
        self.require_real_fields(data, axes.inner * parts[0])?;
        let (vectors, count) = (axes.vectors.count(), axes.directions.count());
        let has_spin = settings.spin.twice() != 0;

        if has_spin || count.saturating_mul(self.length()) > FEW_TERMS {
            let field = OnSphere::new(self, settings.spin, parts)?;
            let by_table = if has_spin {
                spin_weighted::cost(self, vectors, count)
            } else {
                cost_by_table(&field, vectors, count)
            };
            let is_quicker = cost_by_transform(&field, vectors, count, settings) < by_table;
            // Only the table without a spin serves numbers that are close to overflow.
            let check =
                || self.require_usable("a coefficient", data, axes.inner * parts[0], NotFinite::PassOn);
            if has_spin {
                check()?;
            }
            if is_quicker && (has_spin || check().is_ok()) {
                return evaluate_by_transform(&field, axes, (data, parts[0]), direction, out, settings);
            }
        }
        if has_spin {
            return SpinHarmonics::new(self, RowKind::Basis, settings.spin, options)?
                .evaluate(axes, data, direction, out);
        }
        let harmonics = &Harmonics::new(self, direction, options)?;
        let rules = Rules::new(
            Numbers { kind: self.kind, parts: parts[0] },
            Numbers { kind: TABLE, parts: parts[1] },
        );
        evaluate_all(&Evaluation { harmonics, axes, rules, data, parts }, out)
    }
}

fn evaluate_all<T: Real>(evaluation: &Evaluation<T>, out: &mut [T]) -> Result<()> {
    match evaluation.arrangement() {
        Some(Arrangement::Rows) => evaluation.of_rows(out),
        Some(Arrangement::Channels) => evaluation.of_channels(out),
        None => evaluate_by_tiles(evaluation, &Mutex::new(out)),
    }
}

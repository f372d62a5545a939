//! The values of a layout's functions in given directions, and the coefficients of a point source.
//!
//! Both take the directions a tile at a time, and make the real harmonics there in [`table`]. The layout
//! enters only through the [rules](super::rules) between its entries and those harmonics. [`sums`] serves any
//! array, and [`in_place`] many vectors that share their directions.

mod axes;
mod dots;
pub(crate) mod engine;
mod harmonics;
mod in_place;
mod sums;
mod table;

use std::sync::Mutex;

use wigner_core::internal::{element_count, require_length, zeros};
use wigner_core::{Error, Real, Result, convert};
use wigner_methods::{Coefficient, Options};

use self::axes::Axes;
use self::harmonics::{Harmonics, TABLE};
use self::in_place::Arrangement;
use self::sums::{Evaluation, evaluate_by_tiles};
use crate::describe::layout::Layout;
use crate::describe::rules::{Numbers, Rules};

impl<T: Real> Layout<T> {
    /// The values of the functions in `directions`, which are vectors of any length but zero.
    ///
    /// The array is as for [`rotate`](Self::rotate). The directions have the shape `stack`, which lines up with
    /// the data's other axes as that of rotations does; the result has those axes alone. `F` must be complex if
    /// the data are, unless the layout is `healpy`. Half-integer spins and repeated degrees are refused.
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

    /// [`evaluate`](Self::evaluate) into `out`, with options that name no method.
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
        let axes = &Axes::new(self, shape, axis, stack)?;
        require_length("the data", data, element_count(shape.iter().copied()))?;
        require_length("the directions", directions, element_count(stack.iter().copied()))?;
        require_length("the output", out, element_count(axes.shape.iter().copied()))?;
        self.require_parts(E::PARTS)?;
        self.require_room_for_values(E::PARTS, F::PARTS)?;
        require_directions(directions)?;
        let direction = |index: usize| widened::<T, D>(&directions[index]);
        let harmonics = &Harmonics::new(self, &direction, options)?;
        if out.is_empty() {
            return Ok(());
        }
        self.require_real_fields(E::reals(data), axes.inner * E::PARTS)?;
        let rules = Rules::new(
            Numbers { kind: self.kind, parts: E::PARTS },
            Numbers { kind: TABLE, parts: F::PARTS },
        );
        let data = E::reals(data);
        let evaluation = Evaluation { harmonics, axes, rules, data, parts: [E::PARTS, F::PARTS] };
        evaluate_all(&evaluation, F::reals_mut(out))
    }

    /// For each direction in turn, the coefficients of a delta function there: an ambisonic encoder, a distant light.
    ///
    /// ```
    /// use wigner_big_d::Layout;
    /// let from_the_left: Vec<f64> = Layout::<f64>::ambix(1)?.point_source(&[[0.0, 1.0, 0.0]])?;
    /// wigner_big_d::approx::assert_abs_diff_eq!(from_the_left[..], [1.0, 1.0, 0.0, 0.0], epsilon = 1e-15);
    /// # Ok::<(), wigner_big_d::Error>(())
    /// ```
    pub fn point_source<E: Coefficient<T>, D: Real>(&self, directions: &[[D; 3]]) -> Result<Vec<E>> {
        let mut out = zeros::<T, E>(element_count([directions.len(), self.length()]))?;
        self.point_source_into(directions, &mut out, &Options::new())?;
        Ok(out)
    }

    /// [`point_source`](Self::point_source) into `out`, with options that name no method.
    pub fn point_source_into<E: Coefficient<T>, D: Real>(
        &self,
        directions: &[[D; 3]],
        out: &mut [E],
        options: &Options,
    ) -> Result<()> {
        require_length("the output", out, element_count([directions.len(), self.length()]))?;
        self.require_parts(E::PARTS)?;
        require_directions(directions)?;
        let direction = |index: usize| widened::<T, D>(&directions[index]);
        Harmonics::new(self, &direction, options)?.point_sources(E::reals_mut(out), E::PARTS)
    }
}

fn require_directions<D: Real>(directions: &[[D; 3]]) -> Result<()> {
    let is_usable = |vector: &[D; 3]| vector.iter().all(D::is_finite) && !vector.iter().all(D::is_zero);
    let Some(index) = directions.iter().position(|vector| !is_usable(vector)) else { return Ok(()) };
    let reason = format!("direction {index} is {:?}: it must be finite and not zero", directions[index]);
    Err(Error::InvalidRequest { reason })
}

fn widened<T: Real, D: Real>(direction: &[D; 3]) -> [T::Wide; 3] {
    direction.each_ref().map(convert::<D, T::Wide>)
}

fn evaluate_all<T: Real>(evaluation: &Evaluation<T>, out: &mut [T]) -> Result<()> {
    match evaluation.arrangement() {
        Some(Arrangement::Rows) => evaluation.of_rows(out),
        Some(Arrangement::Channels) => evaluation.of_channels(out),
        None => evaluate_by_tiles(evaluation, &Mutex::new(out)),
    }
}

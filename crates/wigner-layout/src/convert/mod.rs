//! The same function in another layout.

mod cursor;
mod few;
mod many;
mod matching;
mod reality;

use wigner_core::internal::{element_count, require_length, zeros};
use wigner_core::{Real, Result, invalid};
use wigner_methods::internal::Settings;
use wigner_methods::{Coefficient, Options, Scratch};

use self::matching::match_blocks;
use crate::describe::block::Block;
use crate::describe::layout::{Kind, Layout};
use crate::describe::rules::{Numbers, Rules};
use crate::rotate::axis_permutation::{axis_rotator, into_own_axes};

/// Touching so many fresh reals takes some milliseconds.
const CLEARED_TOGETHER: usize = 1 << 20;

/// From this many vectors on, it pays to list the sums.
const MANY_VECTORS: usize = 8;

impl<T: Real> Layout<T> {
    /// The coefficients in the layout `to` of the same functions. The array is as for [`rotate`](Self::rotate).
    ///
    /// Copies of a degree and parity are matched in order, and what this layout lacks is zero. A degree that `to`
    /// lacks is refused, unless `truncate`. One that it has only with the other parity is always refused.
    ///
    /// `F` must be complex if `to` is, or if the data are and this is not `healpy`.
    /// Into `healpy`, the function must be real to rounding.
    ///
    /// ```
    /// use wigner_big_d::Layout;
    /// let (fuma, ambix) = (Layout::<f64>::fuma(1)?, Layout::ambix(1)?);
    /// let wyzx: Vec<f64> = fuma.convert(&[0.5_f64.sqrt(), 1.0, 2.0, 3.0], &[4], 0, &ambix, false)?;
    /// wigner_big_d::approx::assert_abs_diff_eq!(wyzx[..], [1.0, 2.0, 3.0, 1.0], epsilon = 1e-15);
    /// # Ok::<(), wigner_big_d::Error>(())
    /// ```
    pub fn convert<E: Coefficient<T>, F: Coefficient<T>>(
        &self,
        data: &[E],
        shape: &[usize],
        axis: usize,
        to: &Self,
        truncate: bool,
    ) -> Result<Vec<F>> {
        require_length("the data", data, element_count(shape.iter().copied()))?;
        let mut out = zeros::<T, F>(element_count(self.converted_shape(shape, axis, to)?))?;
        self.convert_into(data, shape, axis, to, truncate, &mut out)?;
        Ok(out)
    }

    /// The shape of what [`convert`](Self::convert) returns.
    pub fn converted_shape(&self, shape: &[usize], axis: usize, to: &Self) -> Result<Vec<usize>> {
        let [before, after] = self.other_axes(shape, axis)?;
        Ok([before, &to.shape, after].concat())
    }

    /// [`convert`](Self::convert) into `out`, which is not touched if the input is refused.
    pub fn convert_into<E: Coefficient<T>, F: Coefficient<T>>(
        &self,
        data: &[E],
        shape: &[usize],
        axis: usize,
        to: &Self,
        truncate: bool,
        out: &mut [F],
    ) -> Result<()> {
        self.convert_into_with(data, shape, axis, to, truncate, out, &Options::new())
    }

    /// [`convert_into`](Self::convert_into) with options, for their interrupt. It uses one thread.
    #[allow(clippy::too_many_arguments, reason = "those of convert, and two more")]
    pub fn convert_into_with<E: Coefficient<T>, F: Coefficient<T>>(
        &self,
        data: &[E],
        shape: &[usize],
        axis: usize,
        to: &Self,
        truncate: bool,
        out: &mut [F],
        options: &Options,
    ) -> Result<()> {
        let settings = &Settings::without_method(options, "converting")?;
        let result_shape = self.converted_shape(shape, axis, to)?;
        require_length("the data", data, element_count(shape.iter().copied()))?;
        require_length("the output", out, element_count(result_shape.iter().copied()))?;
        self.require_parts(E::PARTS)?;
        to.require_parts(F::PARTS)?;
        self.require_room_for_values(E::PARTS, F::PARTS)?;
        let matches = match_blocks(self, to, truncate)?;
        if out.is_empty() {
            return Ok(());
        }
        let inner = shape[axis + self.shape.len()..].iter().product();
        self.require_real_fields(E::reals(data), inner * E::PARTS)?;
        if to.kind == Kind::Field && has_complex_values(self, E::PARTS == 2) {
            self.require_real_function(E::reals(data), inner * E::PARTS, settings)?;
        }
        let rules = Rules::new(
            Numbers { kind: self.kind, parts: E::PARTS },
            Numbers { kind: to.kind, parts: F::PARTS },
        );
        let conversion =
            Conversion { from: self, to, matches, rules, parts: [E::PARTS, F::PARTS], inner, settings };
        match (self.permutes_axes, to.permutes_axes) {
            (true, false) => {
                conversion.run(E::reals(&self.permute_axes(data, shape, axis, options)?), F::reals_mut(out))
            }
            (false, true) => {
                let mut in_users_axes = zeros::<T, F>(out.len() as u128)?;
                conversion.run(E::reals(data), F::reals_mut(&mut in_users_axes))?;
                let plan = axis_rotator(to, options)?;
                plan.rotate_into(
                    &in_users_axes,
                    &result_shape,
                    axis,
                    &into_own_axes()?,
                    out,
                    &mut Scratch::new(),
                )
            }
            _ => conversion.run(E::reals(data), F::reals_mut(out)),
        }
    }

    pub(crate) fn require_room_for_values(&self, parts: usize, result_parts: usize) -> Result<()> {
        if result_parts == 1 && has_complex_values(self, parts == 2) {
            return Err(invalid!("the function is complex, but the result is real: it must be complex too"));
        }
        Ok(())
    }
}

/// Whether a function is complex, in data of this layout that are complex or not.
pub fn has_complex_values<T: Real>(layout: &Layout<T>, data_are_complex: bool) -> bool {
    layout.kind == Kind::Complex || layout.is_real() && data_are_complex
}

struct Conversion<'a, T: Real> {
    from: &'a Layout<T>,
    to: &'a Layout<T>,
    matches: Vec<[&'a Block<T>; 2]>,
    rules: Rules<T>,
    /// The reals in an entry: of the data, and of the result.
    parts: [usize; 2],
    inner: usize,
    settings: &'a Settings,
}

impl<T: Real> Conversion<'_, T> {
    fn run(&self, data: &[T], out: &mut [T]) -> Result<()> {
        let vectors = out.len() / (self.to.length() * self.parts[1]);
        if vectors < MANY_VECTORS { self.of_few(data, out) } else { self.of_many(data, out) }
    }

    fn clear(&self, out: &mut [T]) -> Result<()> {
        for some in out.chunks_mut(CLEARED_TOGETHER) {
            self.settings.check_interrupt()?;
            some.fill(T::zero());
        }
        Ok(())
    }

    /// The reals in the vectors that stand side by side: of the data, and of the result.
    fn rows(&self) -> [usize; 2] {
        [self.from.length() * self.inner * self.parts[0], self.to.length() * self.inner * self.parts[1]]
    }
}

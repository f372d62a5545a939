//! Least-squares fits of a layout's coefficients to values in scattered directions.
//!
//! [`problem`] lists the real unknowns. A few thousand are found by [`dense`], a factorisation that serves any points
//! that determine them. More, or many points, by [`iterate`], whose steps are fast sums. Very many vectors take one
//! product with the fits of the unit vectors.

mod dense;
mod iterate;
mod problem;

use wigner_core::internal::{element_count, require_finite, require_length, zeros};
use wigner_core::{Error, Real, Result, convert};
use wigner_methods::internal::{Settings, first_without_headroom, require_headroom};
use wigner_methods::{Coefficient, Options};

use self::problem::LeastSquares;
use crate::describe::layout::Layout;
use crate::describe::on_sphere::require_output_parts;
use crate::evaluate::directions::require_directions;
use crate::evaluate::rows_product::multiply_rows;

/// The most real unknowns that are factored: their triangle takes 70 MB.
const MOST_DENSE: usize = 4200;

/// The weights and the smoothing of [`Layout::fit`].
#[derive(Clone, Copy, Debug, Default)]
pub struct FitOptions<'a> {
    weights: Option<&'a [f64]>,
    smoothing: f64,
    penalties: Option<&'a [f64]>,
}

impl<'a> FitOptions<'a> {
    /// Every weight is 1, and there is no smoothing.
    pub fn new() -> Self {
        Self::default()
    }

    /// A weight for each direction, or for each value. A value whose weight is 0 is ignored, even NaN.
    pub fn weights(self, weights: &'a [f64]) -> Self {
        Self { weights: Some(weights), ..self }
    }

    /// Adds this times the sum of (l (l + 1))^2 |a_lm|^2, in orthonormal coefficients, to what is minimised.
    pub fn smoothing(self, smoothing: f64) -> Self {
        Self { smoothing, penalties: None, ..self }
    }

    /// The same with a penalty of your own on |a_lm|^2, for each degree from 0 or 1/2 up to the layout's largest.
    pub fn penalties(self, penalties: &'a [f64]) -> Self {
        Self { smoothing: 0.0, penalties: Some(penalties), ..self }
    }

    /// The penalty of each degree.
    fn of_degrees<T: Real>(&self, layout: &Layout<T>) -> Result<Vec<f64>> {
        let degrees = layout.l_max().ladder().map(|l| l.to_real::<f64>());
        require_not_negative("smoothing", self.penalties.unwrap_or(&[self.smoothing]))?;
        let Some(penalties) = self.penalties else {
            return Ok(degrees.map(|l| (self.smoothing * (l * (l + 1.0)).powi(2)).min(f64::MAX)).collect());
        };
        require_length(
            "the smoothing, which has a penalty for each degree,",
            penalties,
            degrees.len() as u128,
        )?;
        Ok(penalties.to_vec())
    }
}

fn require_not_negative(name: &str, numbers: &[f64]) -> Result<()> {
    match numbers.iter().find(|number| !(0.0..=f64::MAX).contains(*number)) {
        Some(number) => Err(Error::InvalidRequest {
            reason: format!("{name} = {number:?} is not allowed: it must be finite and not negative"),
        }),
        None => Ok(()),
    }
}

/// What the fits of one call share, but for the weights.
struct Fitter<'a, T: Real, D> {
    layout: &'a Layout<T>,
    directions: &'a [[D; 3]],
    penalties: Vec<f64>,
    /// The reals in a value.
    parts: usize,
    options: &'a Options,
}

impl<T: Real> Layout<T> {
    /// The coefficients whose function comes nearest to `values` in `directions`, by weighted least squares.
    ///
    /// `values` holds any number of rows, with a value for each direction, and the result has a vector for each. Its
    /// elements are complex if the layout or the values are. Of the options, the spin and the tolerance count. It is an
    /// error if the points do not determine the answer, or if the iteration for a large fit does not converge.
    ///
    /// ```
    /// use wigner_big_d::{FitOptions, Layout, Options};
    /// let directions = [[1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0], [0.0, 0.0, -1.0]];
    /// let values = directions.map(|[_, _, z]| 2.0 + 3.0 * z);
    /// let found: Vec<f64> = Layout::<f64>::ambix_n3d(1)?.fit(&values, &directions, &FitOptions::new(), &Options::new())?;
    /// assert!((found[2] / found[0] - 1.5 / 3_f64.sqrt()).abs() < 1e-14);
    /// # Ok::<(), wigner_big_d::Error>(())
    /// ```
    pub fn fit<E: Coefficient<T>, F: Coefficient<T>, D: Real>(
        &self,
        values: &[F],
        directions: &[[D; 3]],
        how: &FitOptions,
        options: &Options,
    ) -> Result<Vec<E>> {
        let points = directions.len();
        if points == 0 {
            return Err(Error::InvalidRequest {
                reason: "there are too few points: a fit needs at least one direction".into(),
            });
        }
        let count = values.len().div_ceil(points);
        require_length("the values", values, element_count([count, points]))?;
        require_output_parts(E::PARTS, self.parts_from_values("values", F::PARTS)?)?;
        self.require_function(Settings::without_method(options, "a fit")?.spin)?;
        require_directions(directions)?;
        let ones = if how.weights.is_some() { Vec::new() } else { vec![1.0; points] };
        let weights = how.weights.unwrap_or(&ones);
        if weights.len() != values.len() {
            require_length("the weights", weights, points as u128)?;
        }
        require_not_negative("a weight", weights)?;

        let fitter =
            Fitter { layout: self, directions, penalties: how.of_degrees(self)?, parts: F::PARTS, options };
        let mut out = zeros::<T, E>(element_count([count, self.length()]))?;
        if count > 0 {
            let sharing = values.len() / weights.len();
            let rows = F::reals(values).chunks(sharing * points * F::PARTS);
            let outs = E::reals_mut(&mut out).chunks_mut(sharing * self.length() * E::PARTS);
            rows.zip(outs)
                .zip(weights.chunks(points))
                .try_for_each(|((values, out), weights)| fitter.fit(values, weights, out))?;
        }
        Ok(out)
    }
}

impl<T: Real, D: Real> Fitter<'_, T, D> {
    /// For rows that share their weights. `out` must be zero.
    fn fit(&self, values: &[T], weights: &[f64], out: &mut [T]) -> Result<()> {
        let width = weights.len() * self.parts;
        let count = values.len() / width;
        if count <= 2 * width {
            return self.solve(self.screened(values, weights)?.as_deref().unwrap_or(values), weights, out);
        }
        let units: Vec<T> = (0..width * width)
            .map(|place| if place % (width + 1) == 0 { T::one() } else { T::zero() })
            .collect();
        let mut inverse = zeros::<T, T>(element_count([width, out.len() / count]))?;
        self.solve(&units, weights, &mut inverse)?;
        multiply_rows(values, width, &inverse, out, &Settings::new(self.options)?, &|rows| {
            self.screened(rows, weights)
        })
    }

    /// Refuses values that count and are not finite. If only others are not, gives the rows with zeros for those.
    fn screened(&self, rows: &[T], weights: &[f64]) -> Result<Option<Vec<T>>> {
        if first_without_headroom(rows).is_none() {
            return Ok(None);
        }
        let point = |place: usize| place / self.parts % weights.len();
        let kept =
            |(place, real): (usize, &T)| if weights[point(place)] > 0.0 { real.clone() } else { T::zero() };
        let rows: Vec<T> = rows.iter().enumerate().map(kept).collect();
        if let Some(place) = first_without_headroom(&rows) {
            require_finite("a value", &rows[place]).map_err(|error| Error::InvalidRequest {
                reason: format!(
                    "at point {}, {error}, unless its weight is 0: give it that, and it is ignored",
                    point(place)
                ),
            })?;
            require_headroom("a value", &rows[place..=place])?;
        }
        Ok(Some(rows))
    }

    /// Single precision has too few digits for the solvers.
    fn solve(&self, values: &[T], weights: &[f64], out: &mut [T]) -> Result<()> {
        if const { T::PRECISION < f64::PRECISION } {
            self.solve_in::<f64>(values, weights, out)
        } else {
            self.solve_in::<T>(values, weights, out)
        }
    }

    fn solve_in<U: Real>(&self, values: &[T], weights: &[f64], out: &mut [T]) -> Result<()> {
        let layout = self.layout.cast::<U>();
        let direction = |index: usize| layout.in_our_axes(&self.directions[index]);
        // Only their ratios count, and with weights up to 1 no weighted value leaves the range of its type.
        let largest = weights.iter().copied().fold(f64::MIN_POSITIVE, f64::max);
        let [weights, penalties] = [weights, &self.penalties]
            .map(|numbers| numbers.iter().map(|number| (number / largest).min(f64::MAX)).collect::<Vec<_>>());
        let problem =
            LeastSquares::new(&layout, &direction, &weights, &penalties, T::unit().to_f64(), self.options)?;

        // In a real basis, the two parts of complex values are fitted apart.
        let apart = if layout.is_real() { self.parts } else { 1 };
        let width = weights.len() * self.parts;
        let sides = values.len() / width * apart;
        let value = |side: usize, point: usize, part: usize| match side % apart + part {
            part if part < self.parts => {
                convert::<T, U>(&values[side / apart * width + point * self.parts + part])
            }
            _ => U::zero(),
        };
        let row = out.len() / (sides / apart);
        let mut take = |side: usize, solution: &[U]| {
            for (real, entry) in problem.entries(solution) {
                out[side / apart * row + real * apart + side % apart] = convert(&entry);
            }
        };
        let may_factor = problem.unknowns() <= MOST_DENSE;
        if !may_factor || iterate::cost(&problem, sides) < dense::cost(&problem, sides) {
            let outcome = iterate::solve(&problem, sides, &value, &mut take, may_factor);
            if !(may_factor && matches!(outcome, Err(Error::InvalidRequest { .. }))) {
                return outcome;
            }
        }
        dense::solve(&problem, sides, &value, &mut take)
    }
}

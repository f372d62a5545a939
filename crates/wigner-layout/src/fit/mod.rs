//! Least-squares fits of a layout's coefficients to values in scattered directions.
//!
//! [`problem`] lists the real unknowns. A few thousand are found by [`dense`], a factorisation that serves any points
//! that determine them. More, or many points, by [`iterate`], whose steps are fast sums. Very many vectors take one
//! product with the fits of the unit vectors.

mod dense;
mod iterate;
mod problem;

use std::any::Any;
use std::cmp::Ordering;

use wigner_core::internal::{element_count, require_finite, require_length, zeros};
use wigner_core::{Error, Real, Result, convert, ensure, invalid};
use wigner_methods::internal::{Settings, first_overflow_risk, refuse_overflow_risk};
use wigner_methods::{Coefficient, Options};

use self::problem::{LeastSquares, require_enough_points};
use crate::describe::layout::Layout;
use crate::describe::on_sphere::require_output_parts;
use crate::evaluate::directions::require_directions;
use crate::evaluate::pairs::Pairs;
use crate::evaluate::rows_product::multiply_rows;
use crate::grid::SphereGrid;
use crate::grid::plan::SpherePlan;

/// The most real unknowns that are factored: their triangle takes 70 MB.
const MOST_DENSE: usize = 4200;

/// So far below 0 may a weight be, beside the largest. In f32, the cosine of 90 degrees is -4e-8.
const ROUNDING_OF_WEIGHTS: f64 = 1e-6;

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

    /// A weight for each direction, or for each value. A point whose weight is 0 is ignored, even if its value or its
    /// direction is NaN. Rounding below 0, by up to 1e-6 of the largest weight, counts as 0.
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
        require_not_negative("smoothing", self.penalties.unwrap_or(&[self.smoothing]), 0.0)?;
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

/// Allows for `rounding` below 0, as a share of the largest number.
fn require_not_negative(name: &str, numbers: &[f64], rounding: f64) -> Result<()> {
    let least = -rounding * numbers.iter().copied().fold(0.0, f64::max).min(f64::MAX);
    match numbers.iter().find(|number| !(least..=f64::MAX).contains(*number)) {
        Some(number) => {
            Err(invalid!("{name} = {number:?} is not allowed: it must be finite and not negative"))
        }
        None => Ok(()),
    }
}

/// What the fits of one call share, but for the weights.
struct Fitter<'a, T: Real, D: Real> {
    layout: &'a Layout<T>,
    directions: &'a [[D; 3]],
    grid: Option<&'a SphereGrid<D>>,
    penalties: Vec<f64>,
    /// The reals in a value.
    parts: usize,
    options: &'a Options,
}

impl<T: Real> Layout<T> {
    /// The coefficients whose function comes nearest to `values` in `directions`, by weighted least squares.
    ///
    /// `values` holds any number of rows, with a value for each direction, and the result has a vector for each. Its
    /// elements are complex if the layout or the values are. It heeds the common [`Options`], the spin and the tolerance. It is an
    /// error if the points do not determine the answer, or if the iteration for a large fit does not converge. Points
    /// that leave a hole may determine it so weakly that noise ruins it: [`fit_with_amplification`](Self::fit_with_amplification) tells.
    /// With a spin and a layout of real fields, every two rows are a pair, as on a [`SphereGrid`].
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
        Ok(self.fit_with_amplification(values, directions, how, options)?.0)
    }

    /// [`fit`](Self::fit), and how many times it amplifies noise in the values, along the worst determined function.
    ///
    /// The figure is 1 over the least singular value of the problem, in orthonormal coefficients and with weights that add
    /// up to 4 pi. It is 1 for a quadrature, and 2 to 3 for four random points to each unknown. Above 100, give some
    /// [`smoothing`](FitOptions::smoothing) or lower the degree. If rows have weights of their own, it is that of the worst.
    ///
    /// ```
    /// use wigner_big_d::{FitOptions, Layout, Options};
    /// let near_the_pole = [[0.0, 0.0, 1.0], [0.05, 0.0, 1.0], [0.0, 0.05, 1.0], [-0.05, -0.05, 1.0]];
    /// let (layout, how) = (Layout::<f64>::ambix(1)?, FitOptions::new());
    /// let (_, amplification): (Vec<f64>, _) = layout.fit_with_amplification(&[1.0; 4], &near_the_pole, &how, &Options::new())?;
    /// assert!(amplification > 100.0);
    /// # Ok::<(), wigner_big_d::Error>(())
    /// ```
    pub fn fit_with_amplification<E: Coefficient<T>, F: Coefficient<T>, D: Real>(
        &self,
        values: &[F],
        directions: &[[D; 3]],
        how: &FitOptions,
        options: &Options,
    ) -> Result<(Vec<E>, f64)> {
        self.fit_at(values, directions, None, how, options)
    }

    /// [`fit_with_amplification`](Self::fit_with_amplification) at the points of a grid, with a map in each row of `values`.
    ///
    /// A large fit then takes the grid's own transforms, which is several times quicker. A fit in f32 is solved in f64, and
    /// needs a grid of that type to do so.
    pub fn fit_on_grid<E: Coefficient<T>, F: Coefficient<T>, D: Real>(
        &self,
        values: &[F],
        grid: &SphereGrid<D>,
        how: &FitOptions,
        options: &Options,
    ) -> Result<(Vec<E>, f64)> {
        require_length(
            "the values",
            values,
            element_count([values.len().div_ceil(grid.geometry.points()), grid.geometry.points()]),
        )?;
        self.fit_at(values, &grid.directions(), Some(grid), how, options)
    }

    fn fit_pairs<E: Coefficient<T>, F: Coefficient<T>, D: Real>(
        &self,
        values: &[F],
        directions: &[[D; 3]],
        grid: Option<&SphereGrid<D>>,
        how: &FitOptions,
        options: &Options,
    ) -> Result<(Vec<E>, f64)> {
        let (points, spin) = (directions.len(), Settings::new(options)?.spin);
        let pairs = Pairs::new(self, spin, [E::PARTS, F::PARTS])?;
        ensure!(
            self.m_max() == self.l_max(),
            "a fit with a spin needs every order, but m_max = {}: fit with m_max = l_max",
            self.m_max()
        );
        let complex = pairs.complex_values(F::reals(values), points)?;
        let mut shared = Vec::new();
        for pair in
            how.weights.filter(|weights| weights.len() == values.len()).unwrap_or_default().chunks(2 * points)
        {
            ensure!(
                pair[..points] == pair[points..],
                "the two maps of a pair have different weights: give each point one weight for both"
            );
            shared.extend(&pair[..points]);
        }
        let how = if shared.is_empty() { *how } else { how.weights(&shared) };
        let (found, amplification) = pairs.complex.fit_at(&complex, directions, grid, &how, options)?;
        Ok((pairs.split(&found, options)?, amplification))
    }

    fn fit_at<E: Coefficient<T>, F: Coefficient<T>, D: Real>(
        &self,
        values: &[F],
        directions: &[[D; 3]],
        grid: Option<&SphereGrid<D>>,
        how: &FitOptions,
        options: &Options,
    ) -> Result<(Vec<E>, f64)> {
        let points = directions.len();
        ensure!(points != 0, "there are too few points: a fit needs at least one direction");
        let count = values.len().div_ceil(points);
        require_length("the values", values, element_count([count, points]))?;
        require_output_parts(E::PARTS, self.parts_from_values("values", F::PARTS)?)?;
        let spin = Settings::without_method(options, "a fit")?.spin;
        if self.takes_pairs(spin) {
            return self.fit_pairs(values, directions, grid, how, options);
        }
        self.require_function(spin)?;
        let ones = if how.weights.is_some() { Vec::new() } else { vec![1.0; points] };
        let weights = how.weights.unwrap_or(&ones);
        if weights.len() != values.len() {
            require_length("the weights", weights, points as u128)?;
        }
        weights
            .chunks(points)
            .try_for_each(|row| require_not_negative("a weight", row, ROUNDING_OF_WEIGHTS))?;
        let has_weight =
            |point: usize| weights.iter().skip(point).step_by(points).any(|&weight| weight > 0.0);
        require_directions(directions, has_weight)?;
        let penalties = how.of_degrees(self)?;
        if count == 0 {
            return Ok((Vec::new(), 1.0));
        }
        require_enough_points(self, spin, &penalties, weights.chunks(points))?;

        let fitter = Fitter { layout: self, directions, grid, penalties, parts: F::PARTS, options };
        let mut out = zeros::<T, E>(element_count([count, self.length()]))?;
        let amplification = fitter.fit_by_groups(F::reals(values), weights, E::reals_mut(&mut out))?;
        Ok((out, amplification))
    }
}

/// The methods that fill an `out` need it to be zero, and return how much the fit amplifies noise.
impl<T: Real, D: Real> Fitter<'_, T, D> {
    /// Rows whose weights are alike are fitted together, wherever they stand.
    fn fit_by_groups(&self, values: &[T], weights: &[f64], out: &mut [T]) -> Result<f64> {
        let rows: Vec<&[f64]> = weights.chunks(self.directions.len()).collect();
        if rows.iter().all(|row| *row == rows[0]) {
            return self.fit(values, rows[0], out);
        }
        let (width, length) = (values.len() / rows.len(), out.len() / rows.len());
        let mut order: Vec<usize> = (0..rows.len()).collect();
        order.sort_by(|&a, &b| rows[a].partial_cmp(rows[b]).unwrap_or(Ordering::Equal));
        let mut worst = 0.0;
        for group in order.chunk_by(|&a, &b| rows[a] == rows[b]) {
            let values = group.iter().map(|row| &values[row * width..][..width]).collect::<Vec<_>>().concat();
            let mut fits = zeros::<T, T>(element_count([group.len(), length]))?;
            worst = self.fit(&values, rows[group[0]], &mut fits)?.max(worst);
            for (row, fit) in group.iter().zip(fits.chunks_exact(length)) {
                out[row * length..][..length].clone_from_slice(fit);
            }
        }
        Ok(worst)
    }

    /// For rows that share their weights.
    fn fit(&self, values: &[T], weights: &[f64], out: &mut [T]) -> Result<f64> {
        let width = weights.len() * self.parts;
        let count = values.len() / width;
        if count <= 2 * width {
            return self.solve(self.checked(values, weights)?.as_deref().unwrap_or(values), weights, out);
        }
        let units: Vec<T> = (0..width * width)
            .map(|place| if place % (width + 1) == 0 { T::one() } else { T::zero() })
            .collect();
        let mut inverse = zeros::<T, T>(element_count([width, out.len() / count]))?;
        let amplification = self.solve(&units, weights, &mut inverse)?;
        multiply_rows(values, width, &inverse, out, &Settings::new(self.options)?, &|rows| {
            self.checked(rows, weights)
        })?;
        Ok(amplification)
    }

    /// Refuses values that count and are not finite. If only others are not, gives the rows with zeros for those.
    fn checked(&self, rows: &[T], weights: &[f64]) -> Result<Option<Vec<T>>> {
        if first_overflow_risk(rows).is_none() {
            return Ok(None);
        }
        let point = |place: usize| place / self.parts % weights.len();
        let kept =
            |(place, real): (usize, &T)| if weights[point(place)] > 0.0 { real.clone() } else { T::zero() };
        let rows: Vec<T> = rows.iter().enumerate().map(kept).collect();
        if let Some(place) = first_overflow_risk(&rows) {
            require_finite("a value", &rows[place]).map_err(|error| {
                invalid!(
                    "at point {}, {error}, unless its weight is 0: give it that, and it is ignored",
                    point(place)
                )
            })?;
            refuse_overflow_risk("a value", &rows[place..=place])?;
        }
        Ok(Some(rows))
    }

    /// Single precision has too few digits for the solvers.
    fn solve(&self, values: &[T], weights: &[f64], out: &mut [T]) -> Result<f64> {
        if const { T::PRECISION < f64::PRECISION } {
            self.solve_in::<f64>(values, weights, out)
        } else {
            self.solve_in::<T>(values, weights, out)
        }
    }

    fn solve_in<U: Real>(&self, values: &[T], weights: &[f64], out: &mut [T]) -> Result<f64> {
        let layout = self.layout.cast::<U>();
        let direction = |index: usize| layout.in_our_axes(&self.directions[index]);
        // Only their ratios count, and with weights up to 1 no weighted value leaves the range of its type.
        let largest = weights.iter().copied().fold(f64::MIN_POSITIVE, f64::max);
        let [weights, penalties] = [weights, &self.penalties].map(|numbers| {
            numbers.iter().map(|number| (number / largest).clamp(0.0, f64::MAX)).collect::<Vec<_>>()
        });
        let mut problem =
            LeastSquares::new(&layout, &direction, &weights, &penalties, T::unit().to_f64(), self.options)?;

        let grid = self.grid.and_then(|grid| (grid as &dyn Any).downcast_ref());
        problem.grid = grid.map(|grid| SpherePlan::with_options(grid, &layout, self.options)).transpose()?;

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

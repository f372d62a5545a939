//! Checking one number type against another.

use std::fmt;

use wigner_core::internal::{
    check_result_size, entry_count, integer, largest_exponent, require_angle, type_label,
};
use wigner_core::{HalfInt, Matrix, Real, Result, Spin, ToHalfInt, convert, invalid};

use crate::budget::{Budget, in_tail};
use crate::formula::entry_by_entry::spread;
use crate::formula::evaluator;
use crate::matrix_plan::matrix_plan;
use crate::options::Settings;
use crate::small_d::small_d_plan;
use crate::wedge::rows::Rows;
use crate::{Method, Options, SmallDMatrixPlan, SmallDPlan};

/// How many steps of the Jacobi recurrence the reference for one matrix may take: a second or so
/// in double-double. That covers every entry up to j = 300.
const REFERENCE_STEPS: usize = 301 * 301 * 301;

/// What a cross-check found. Errors are held in the type of the reference.
#[derive(Clone, Debug, PartialEq)]
pub struct CrossCheck<High> {
    max_error: High,
    rms_error: High,
    max_tail_error: Option<High>,
    worst: (HalfInt, HalfInt),
    budget_used: f64,
}

impl<High: Real> CrossCheck<High> {
    /// The largest absolute error.
    pub fn max_error(&self) -> High {
        self.max_error.clone()
    }

    /// The root mean square of the absolute errors.
    pub fn rms_error(&self) -> High {
        self.rms_error.clone()
    }

    /// The largest relative error in the decaying tails, if any entry lies there.
    pub fn max_tail_error(&self) -> Option<High> {
        self.max_tail_error.clone()
    }

    /// The (m, k) with the largest absolute error.
    pub fn worst(&self) -> (HalfInt, HalfInt) {
        self.worst
    }

    /// The largest ratio of an entry's error to its budget.
    pub fn budget_used(&self) -> f64 {
        self.budget_used
    }

    /// Whether every entry is within the budget of the type under test.
    pub fn within_budget(&self) -> bool {
        self.budget_used <= 1.0
    }
}

impl<High: Real> fmt::Display for CrossCheck<High> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (m, k) = self.worst;
        writeln!(f, "max error    {} at m = {m}, k = {k}", short(&self.max_error))?;
        writeln!(f, "rms error    {}", short(&self.rms_error))?;
        match &self.max_tail_error {
            Some(error) => writeln!(f, "tail error   {} (relative)", short(error))?,
            None => writeln!(f, "tail error   none: no entry lies in the tails")?,
        }
        match self.within_budget() {
            true => write!(f, "budget       holds: {:.2} of it used", self.budget_used),
            false => write!(f, "budget       EXCEEDED: {:.2e} times over", self.budget_used),
        }
    }
}

/// Three digits of a size that may lie outside the range of f64.
fn short<T: Real>(size: &T) -> String {
    match size.exponent() {
        Some(exponent) if exponent.abs() > 1000 => {
            let log = size.times_power_of_two(-exponent).to_f64().log10()
                + exponent as f64 * std::f64::consts::LOG10_2;
            format!("{:.2}e{}", 10_f64.powf(log - log.floor()), log.floor())
        }
        _ => format!("{:.2e}", size.to_f64()),
    }
}

/// Checks the matrix d^j(theta) in the type `Low` against the type `High`, which must not be narrower.
///
/// Both get exactly the same angle. The reference comes from the Jacobi recurrence, so it shares
/// no algorithm with the matrix under test. Above j = 300 that would be slow: it then covers an
/// even sample of the entries, and the matrix recurrence in `High` covers the rest.
///
/// ```
/// use wigner_core::DoubleDouble;
/// let report = wigner_methods::cross_check::<f64, DoubleDouble>(40, 1.1)?;
/// assert!(report.within_budget() && report.max_error() < 1e-15.into());
/// # Ok::<(), wigner_core::Error>(())
/// ```
pub fn cross_check<Low: Real, High: Real>(j: impl ToHalfInt, theta: Low) -> Result<CrossCheck<High>> {
    cross_check_with(j, theta, &Options::new())
}

/// [`cross_check`] with the method and rounded mode of `options` for the side under test. The common [`Options`] serve both.
///
/// A named method is checked against the matrix recurrence.
pub fn cross_check_with<Low: Real, High: Real>(
    j: impl ToHalfInt,
    theta: Low,
    options: &Options,
) -> Result<CrossCheck<High>> {
    let j = Spin::new(j)?;
    let settings = Settings::new(options)?;
    let exact_theta: High = same_number(&theta)?;
    require_wide_reference::<Low, High>()?;
    check_result_size::<High, High>(entry_count(j))?;
    let tested = SmallDMatrixPlan::with_options(j, options)?.matrix(&theta)?;
    let reference = reference_matrix(j, &exact_theta, &settings)?;
    let mut comparison = Comparison::new::<Low>(j, &exact_theta, &settings);
    for ((m, k, value), exact) in tested.entries().zip(reference.as_slice()) {
        settings.check_interrupt()?;
        comparison.add((m, k), [value], [exact]);
    }
    Ok(comparison.finish())
}

/// Checks one value d^j_mk(theta) in the type `Low` against the type `High`.
///
/// The reference for the default method is the Jacobi recurrence as printed, where `High` can
/// represent its terms and has digits to spare for it. Otherwise it is the default method.
pub fn cross_check_value<Low: Real, High: Real>(
    j: impl ToHalfInt,
    m: impl ToHalfInt,
    k: impl ToHalfInt,
    theta: Low,
    options: &Options,
) -> Result<CrossCheck<High>> {
    let j = Spin::new(j)?;
    let m = m.to_half_int()?;
    let k = k.to_half_int()?;
    let settings = Settings::new(options)?;
    let exact_theta: High = same_number(&theta)?;
    require_wide_reference::<Low, High>()?;
    let value = SmallDPlan::with_options(j, options)?.value(m, k, &theta)?;
    let by = |method| small_d_plan(j, settings.for_reference(Some(method)))?.value(m, k, &exact_theta);

    // The textbook recurrence loses up to j^2 units, and gives zero once its powers underflow.
    let spare_bits = High::PRECISION.saturating_sub(Low::PRECISION);
    let independent = settings.method.unwrap_or_default() == Method::Jacobi
        && !settings.rounded
        && spare_bits > 2 * j.dimension().ilog2() + 8;
    let textbook = independent.then(|| by(Method::JacobiPlain).ok()).flatten();
    let exact = match textbook.filter(|exact| exact.abs() > High::unit()) {
        Some(exact) => exact,
        None => by(Method::Jacobi)?,
    };
    let mut comparison = Comparison::new::<Low>(j, &exact_theta, &settings);
    comparison.add((m, k), [&value], [&exact]);
    Ok(comparison.finish())
}

/// `value` in the type `High`, or an error if that would change it.
pub fn same_number<Low: Real, High: Real>(value: &Low) -> Result<High> {
    require_angle("theta", value)?;
    let converted: High = convert(value);
    if convert::<High, Low>(&converted) == *value {
        return Ok(converted);
    }
    Err(invalid!(
        "{} cannot hold {value:?} exactly: the reference must be the wider type",
        type_label::<High>()
    ))
}

/// Refuses a reference with fewer digits than the type under test, which would be blamed for its errors.
pub fn require_wide_reference<Low: Real, High: Real>() -> Result<()> {
    if High::PRECISION >= Low::PRECISION {
        return Ok(());
    }
    let (low, high) = (type_label::<Low>(), type_label::<High>());
    Err(invalid!(
        "{high} cannot check {low}, which has more digits: the reference must be the wider type, and is named second"
    ))
}

/// The reference for a matrix that was made with the settings `tested`.
fn reference_matrix<High: Real>(j: Spin, theta: &High, tested: &Settings) -> Result<Matrix<High>> {
    let mut matrix = matrix_plan(j, tested.for_reference(None))?.matrix(theta)?;
    if tested.method.is_some() {
        return Ok(matrix);
    }
    let last = j.dimension() - 1;
    let places = |visit: &mut dyn FnMut((usize, usize)) -> Result<()>| {
        let mut wedge = sampled_places(j, 1).filter(|&(row, column)| row <= column && row + column <= last);
        wedge.try_for_each(|place| tested.check_interrupt().and_then(|()| visit(place)))
    };
    let mut rows = Rows::whole(j.dimension(), matrix.as_mut_slice());
    let jacobi = evaluator(j, &tested.for_reference(Some(Method::Jacobi)))?;
    jacobi.grid(&places, std::slice::from_ref(theta), &mut |place, _, found| {
        spread(&mut rows, place, found.value)
    })?;
    Ok(matrix)
}

/// The rows and columns that get an independent reference, if that costs `effort` times what it does for d.
pub fn sampled_places(j: Spin, effort: usize) -> impl Iterator<Item = (usize, usize)> {
    let dimension = j.dimension();
    // Odd, and shifted from row to row, so that the sample meets every kind of column.
    let stride = (effort * dimension.div_ceil(2).pow(3) / REFERENCE_STEPS) | 1;
    (0..dimension).flat_map(move |row| {
        (row * 7919 % stride..dimension).step_by(stride).map(move |column| (row, column))
    })
}

/// Adds up the errors of a cross-check.
pub struct Comparison<High> {
    j: Spin,
    sin_cos: (f64, f64),
    budget: Budget<High>,
    count: usize,
    /// The sum of the squared errors, in units of the largest, so that it cannot underflow.
    squares: High,
    report: CrossCheck<High>,
}

impl<High: Real> Comparison<High> {
    /// For values of d in the type `Low`.
    pub fn new<Low: Real>(j: Spin, theta: &High, settings: &Settings) -> Self {
        let (sin, cos) = theta.sin_cos();
        let corner = -HalfInt::from(j);
        let max_error = High::zero();
        let rms_error = High::zero();
        Self {
            j,
            sin_cos: (sin.to_f64(), cos.to_f64()),
            budget: Budget::of::<Low>(j, settings.rounded),
            count: 0,
            squares: High::zero(),
            report: CrossCheck {
                max_error,
                rms_error,
                max_tail_error: None,
                worst: (corner, corner),
                budget_used: 0.0,
            },
        }
    }

    /// For values of D.
    pub fn complex(self) -> Self {
        Self { budget: self.budget.doubled(), ..self }
    }

    /// Takes one entry: a real one, or the two parts of a complex one.
    pub fn add<Low: Real, const PARTS: usize>(
        &mut self,
        (m, k): (HalfInt, HalfInt),
        value: [&Low; PARTS],
        exact: [&High; PARTS],
    ) {
        let error =
            norm(std::array::from_fn::<_, PARTS, _>(|part| convert::<Low, High>(value[part]) - exact[part]));
        let size = norm(exact.map(Clone::clone));
        let in_tail = in_tail(self.j, m, k, self.sin_cos);
        let report = &mut self.report;
        if !error.is_zero() {
            let used = (error.clone() / self.budget.allowed(&size, in_tail)).to_f64();
            report.budget_used = report.budget_used.max(if used.is_nan() { f64::INFINITY } else { used });
        }
        if in_tail {
            let floor = &self.budget.smallest;
            let relative = if error.is_zero() {
                High::zero()
            } else {
                error.clone() / if size > *floor { &size } else { floor }
            };
            if report.max_tail_error.as_ref().is_none_or(|largest| relative > *largest) {
                report.max_tail_error = Some(relative);
            }
        }
        if error > report.max_error || self.count == 0 {
            let shrink = if error.is_zero() { High::zero() } else { report.max_error.clone() / &error };
            self.squares = self.squares.clone() * &shrink * shrink + High::one();
            (report.max_error, report.worst) = (error, (m, k));
        } else if !error.is_zero() {
            let share = error / &report.max_error;
            self.squares += share.clone() * share;
        }
        self.count += 1;
    }

    /// The report.
    pub fn finish(self) -> CrossCheck<High> {
        let rms_error = (self.squares / integer::<High>(self.count.max(1))).sqrt() * &self.report.max_error;
        CrossCheck { rms_error, ..self.report }
    }
}

/// The Euclidean norm, without underflow in the squares.
fn norm<T: Real, const PARTS: usize>(parts: [T; PARTS]) -> T {
    if let [only] = &parts[..] {
        return only.abs();
    }
    let scale = largest_exponent(&parts);
    let squares = parts.iter().map(|part| num_traits::pow(part.times_power_of_two(-scale), 2));
    squares.fold(T::zero(), |sum, square| sum + square).sqrt().times_power_of_two(scale)
}

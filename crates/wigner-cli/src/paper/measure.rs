//! The numbers behind the four figures: f64, against the double-double matrix recurrence.

use std::f64::consts::FRAC_PI_2;

use indicatif::ProgressBar;
use rayon::prelude::*;
use wigner_big_d::{
    DoubleDouble, Matrix, Method, Options, Real, Result, SmallDMatrixPlan, SmallDPlan, Spin, gauss_legendre,
    parse_angle,
};

/// The j, m and k of figure 1.
pub const CURVE: (i32, i32, i32) = (30, -2, 0);
pub const MAP_SPIN: i32 = 40;
pub const MAP_DEGREES: [u32; 3] = [30, 60, 90];
pub const MESHES: [usize; 3] = [50, 100, 200];
/// In figures 3 and 4: the paper's three, and our default.
pub const COMPARED: [Method; 4] = [Method::Wigner, Method::Fourier, Method::JacobiPlain, Method::Jacobi];

pub struct ErrorPoint {
    pub j: Spin,
    pub method: Method,
    pub error: f64,
}

pub struct Map {
    pub method: Method,
    pub degrees: u32,
    pub errors: Matrix<f64>,
}

pub struct Study {
    pub j_max: Spin,
    /// (degrees, d).
    pub curve: Vec<(f64, f64)>,
    /// By ascending j.
    pub largest_errors: Vec<ErrorPoint>,
    pub maps: Vec<Map>,
    /// With the number of points in the mesh; by ascending j for each mesh and method.
    pub integrals: Vec<(usize, ErrorPoint)>,
}

impl Study {
    pub fn measure(j_max: Spin) -> Result<Self> {
        let spins = (0..=j_max.twice()).map(Spin::from_twice).collect::<Result<Vec<_>>>()?;
        let whole_spins: Vec<_> = spins.iter().copied().filter(|j| j.is_integer()).collect();
        let grid = (0..=36).map(|step| radians(5.0 * f64::from(step))).collect::<Result<Vec<_>>>()?;
        let sweeps: Vec<_> =
            MESHES.iter().rev().flat_map(|&points| COMPARED.map(|method| (points, method))).collect();

        let total = spins.iter().map(|&j| work(j, grid.len() * Method::ALL.len())).sum::<u64>()
            + whole_spins
                .iter()
                .map(|&j| work(j, MESHES.iter().sum::<usize>() * COMPARED.len()))
                .sum::<u64>();
        let progress = crate::progress::bar("measuring", total);
        let integrals = sweeps
            .par_iter()
            .with_max_len(1)
            .map(|&(points, method)| integrals(&whole_spins, points, method, &progress));
        let largest = spins.par_iter().with_max_len(1).map(|&j| largest_errors(j, &grid, &progress));
        let (integrals, largest) =
            rayon::join(|| integrals.collect::<Result<Vec<_>>>(), || largest.collect::<Result<Vec<_>>>());
        progress.finish_and_clear();

        let maps = COMPARED.iter().flat_map(|&method| MAP_DEGREES.map(|degrees| map(method, degrees)));
        Ok(Self {
            j_max,
            curve: curve()?,
            largest_errors: largest?.into_iter().flatten().collect(),
            maps: maps.collect::<Result<_>>()?,
            integrals: integrals?.into_iter().flatten().collect(),
        })
    }
}

fn work(j: Spin, matrices: usize) -> u64 {
    (j.dimension().pow(3) * matrices) as u64
}

fn radians(degrees: f64) -> Result<f64> {
    parse_angle(&format!("{degrees}deg"))
}

/// The matrices of one method, one after another. The study shares out the threads itself.
fn by_method(j: Spin, method: Method, angles: &[f64]) -> Result<Vec<f64>> {
    SmallDMatrixPlan::with_options(j, &Options::new().method(method).threads(1))?.batch(angles)
}

/// The reference, at exactly the same angles.
fn reference(j: Spin, angles: &[f64]) -> Result<Vec<DoubleDouble>> {
    let angles: Vec<DoubleDouble> = angles.iter().map(Real::widen).collect();
    SmallDMatrixPlan::with_options(j, &Options::new().threads(1))?.batch(&angles)
}

fn errors<'a>(values: &'a [f64], exact: &'a [DoubleDouble]) -> impl Iterator<Item = f64> + 'a {
    values.iter().zip(exact).map(|(value, exact)| (value.widen() - exact).to_f64().abs())
}

/// NaN counts as infinite, where `f64::max` would drop it.
pub fn largest(errors: impl IntoIterator<Item = f64>) -> f64 {
    errors.into_iter().map(|error| if error.is_nan() { f64::INFINITY } else { error }).fold(0.0, f64::max)
}

#[test]
fn nan_is_the_largest_error() {
    assert_eq!(largest([1.0, f64::NAN, 2.0]), f64::INFINITY);
}

fn curve() -> Result<Vec<(f64, f64)>> {
    let (j, m, k) = CURVE;
    let degrees = (0..=720).map(|step| f64::from(step) / 4.0);
    let angles = degrees.clone().map(radians).collect::<Result<Vec<_>>>()?;
    Ok(degrees.zip(SmallDPlan::new(j)?.values(m, k, &angles)?).collect())
}

fn largest_errors(j: Spin, angles: &[f64], progress: &ProgressBar) -> Result<Vec<ErrorPoint>> {
    let exact = reference(j, angles)?;
    let point = |&method| {
        let error = largest(errors(&by_method(j, method, angles)?, &exact));
        progress.inc(work(j, angles.len()));
        Ok(ErrorPoint { j, method, error })
    };
    Method::ALL.iter().map(point).collect()
}

fn map(method: Method, degrees: u32) -> Result<Map> {
    let j = Spin::new(MAP_SPIN)?;
    let angles = [radians(degrees.into())?];
    let errors = errors(&by_method(j, method, &angles)?, &reference(j, &angles)?).collect();
    Ok(Map { method, degrees, errors: Matrix::from_vec(j, errors)? })
}

/// For each of the consecutive `spins`, the largest size over m and k of the integral of
/// sin theta d^j d^(j+1), which should be zero, by Gauss-Legendre in theta.
fn integrals(
    spins: &[Spin],
    points: usize,
    method: Method,
    progress: &ProgressBar,
) -> Result<Vec<(usize, ErrorPoint)>> {
    let rule = gauss_legendre::<DoubleDouble>(points)?;
    let to_angle =
        |&node: &DoubleDouble| ((node + DoubleDouble::from(1)) * DoubleDouble::pi()).to_f64() / 2.0;
    let angles: Vec<f64> = rule.nodes().iter().map(to_angle).collect();
    let weights: Vec<f64> =
        rule.weights().iter().zip(&angles).map(|(w, theta)| FRAC_PI_2 * w.to_f64() * theta.sin()).collect();

    let mut upper = by_method(spins[0], method, &angles)?;
    let point = |&j: &Spin| {
        let lower =
            std::mem::replace(&mut upper, by_method(Spin::from_twice(j.twice() + 2)?, method, &angles)?);
        let side = j.dimension();
        let mut sums = vec![0.0; j.dimension().pow(2)];
        for ((lower, upper), weight) in
            lower.chunks(side * side).zip(upper.chunks((side + 2).pow(2))).zip(&weights)
        {
            for ((sums, lower), upper) in
                sums.chunks_mut(side).zip(lower.chunks(side)).zip(upper.chunks(side + 2).skip(1))
            {
                sums.iter_mut().zip(lower).zip(&upper[1..]).for_each(|((sum, a), b)| *sum += weight * a * b);
            }
        }
        progress.inc(work(j, points));
        Ok((points, ErrorPoint { j, method, error: largest(sums.into_iter().map(f64::abs)) }))
    };
    spins.iter().map(point).collect()
}

//! Series, moments and spin-weighted harmonics, against sums of double-double values.

use std::f64::consts::PI;

use fastrand::Rng;
use wigner_big_d::*;

use crate::errors::assert_refused;
use crate::support::*;

pub fn cast<T: Real>(values: &[C64]) -> Vec<Complex<T>> {
    values.iter().map(|x| Complex::new(T::from_f64(x.re), T::from_f64(x.im))).collect()
}

/// Numbers that every type holds exactly.
pub fn short_complex(rng: &mut Rng, length: usize) -> Vec<C64> {
    (0..length).map(|_| C64::new((rng.f32() - 0.5).into(), (rng.f32() - 0.5).into())).collect()
}

/// Checks a stack of three series and of their moments, as complex and as real numbers.
fn check_sums<T: Real>([j_max, m, k]: [f64; 3], theta: &[f64], options: &Options, units: f64) {
    let (plan, rng) = (SeriesPlan::<T>::with_options(j_max, m, k, options).unwrap(), &mut Rng::with_seed(50));
    let theta: Vec<T> = theta.iter().map(|&theta| T::from_f64(theta)).filter(T::is_finite).collect();
    let d: Vec<Vec<Dd>> = theta.iter().map(|t| small_d_range(j_max, m, k, convert(t)).unwrap()).collect();
    let (terms, angles, scratch) = (plan.terms(), theta.len(), &mut Scratch::new());
    let (c, v) = (short_complex(rng, 3 * terms), short_complex(rng, 3 * angles));
    let mut series = vec![Complex::<Dd>::default(); v.len()];
    let mut moments = vec![Complex::<Dd>::default(); c.len()];
    for (row, (c, v)) in cast::<Dd>(&c).chunks(terms).zip(cast::<Dd>(&v).chunks(angles)).enumerate() {
        for (i, j) in (0..angles).flat_map(|i| (0..terms).map(move |j| (i, j))) {
            series[row * angles + i] += c[j] * d[i][j];
            moments[row * terms + j] += v[i] * d[i][j];
        }
    }
    let tolerance = units * T::unit().to_f64();
    let (c, v) = (cast::<T>(&c), cast::<T>(&v));
    let (mut values, mut parts) = (v.clone(), c.clone());
    plan.series_into(&c, &theta, &mut values, scratch).unwrap();
    plan.moments_into(&v, &theta, &mut parts, scratch).unwrap();
    assert_close(&values, &series, tolerance);
    assert_close(&parts, &moments, tolerance);

    let [c, v] = [c, v].map(|numbers| numbers.into_iter().map(|x| x.re).collect::<Vec<T>>());
    let (mut real_values, mut real_parts) = (v.clone(), c.clone());
    plan.series_into(&c, &theta, &mut real_values, scratch).unwrap();
    plan.moments_into(&v, &theta, &mut real_parts, scratch).unwrap();
    values.iter_mut().zip(real_values).chain(parts.iter_mut().zip(real_parts)).for_each(|(x, re)| x.re = re);
    assert_close(&values, &series, tolerance);
    assert_close(&parts, &moments, tolerance);
}

#[test]
fn series_and_moments_hold_at_awkward_angles_on_every_instruction_set() {
    let cases = [
        [0.0, 0.0, 0.0],
        [0.5, 0.5, -0.5],
        [30.0, 0.0, 0.0],
        [41.5, -3.5, 1.5],
        [60.0, 2.0, -2.0],
        [90.0, 7.0, 80.0],
    ];
    for (case, options) in
        cases.into_iter().flat_map(|case| with_each_instruction_set().map(move |o| (case, o)))
    {
        check_sums::<f32>(case, &awkward_angles(), &options, 4.0);
        check_sums::<f64>(case, &awkward_angles(), &options, 4.0 * (case[0] + 10.0));
        check_sums::<Dd>(case, &awkward_angles(), &options, 4.0 * (case[0] + 10.0));
    }
}

/// At m = 1500 the first terms underflow, and the sum is made by those that grow out of them.
/// The poles share their vectors with angles far from them.
#[test]
fn long_series_hold() {
    let theta: Vec<f64> = (0..50).map(|i| PI * f64::from(i).powi(2) / 2401.0).collect();
    for case in [[3000.0, 2.0, 2.0], [3000.0, 2.0, -2.0], [400.0, 150.0, 0.0], [4000.5, 1500.5, -3.5]] {
        check_sums::<f64>(case, &theta, &Options::new(), 2e-11 / f64::EPSILON);
    }
}

#[test]
fn threads_never_change_a_summed_bit() {
    let (rng, pool) =
        (&mut Rng::with_seed(51), rayon::ThreadPoolBuilder::new().num_threads(3).build().unwrap());
    let (theta, c) = ((0..5001).map(|_| PI * rng.f64()).collect::<Vec<_>>(), random_complex(rng, 1999));
    let all = || {
        let values = small_d_series(&c, 2, -1, &theta).unwrap();
        let harmonics = spin_weighted_harmonics(-2, 20, &theta, &theta).unwrap();
        (small_d_moments(&values, 2000, 2, -1, &theta).unwrap(), values, harmonics)
    };
    assert!(
        pool.install(all) == rayon::ThreadPoolBuilder::new().num_threads(1).build().unwrap().install(all)
    );
}

#[test]
fn harmonics_are_columns_of_big_d_on_every_instruction_set() {
    let rng = &mut Rng::with_seed(52);
    for (s, l_max, points) in
        [(0.0, 0.0, 3), (-2.0, 8.0, 37), (1.5, 12.5, 37), (-0.5, 40.5, 2), (3.0, 70.0, 11)]
    {
        let theta: Vec<f64> = [0.0, PI].into_iter().chain((2..points).map(|_| random_angle(rng))).collect();
        let phi: Vec<f64> = theta.iter().map(|_| 14.0 * rng.f64() - 7.0).collect();
        let (sin, cos) = (Dd::pi() * Dd::from(s)).sin_cos();
        let mut exact = Vec::new();
        for (&theta, &phi) in theta.iter().zip(&phi) {
            let rotation = Rotation::<Dd>::from_euler(phi.into(), theta.into(), 0.0.into()).unwrap();
            for l in Spin::new(l_max).unwrap().ladder().filter(|l| l.to_real::<f64>() >= f64::abs(s)) {
                let norm = (Dd::from(l.dimension() as f64 / 4.0) / Dd::pi()).sqrt();
                let column = l.indices().map(|m| big_d(l, m, -s, &rotation).unwrap().conj());
                exact.extend(column.map(|d| d * Complex::new(cos, sin) * norm));
            }
        }
        for options in with_each_instruction_set() {
            let (plan, mut out) =
                (HarmonicsPlan::with_options(s, l_max, &options), vec![C64::ONE; exact.len()]);
            plan.unwrap().values_into(&theta, &phi, &mut out, &mut Scratch::new()).unwrap();
            assert_close(&out, &exact, f64::EPSILON * (l_max + 10.0) * (l_max / 6.0 + 1.0).sqrt());
        }
    }
}

#[test]
fn scalar_harmonics_match_the_legendre_recurrence() {
    let found = spin_weighted_harmonics(0, 12, &[1.1], &[0.4]).unwrap();
    let point = turn([0.4, 1.1, 0.0], [0.0, 0.0, 1.0]);
    let exact: Vec<_> =
        (0..=12).flat_map(|l| (-l..=l).map(move |m| harmonic(l as usize, m, point))).collect();
    assert_close(&found, &exact, 5e-15);
}

#[test]
fn bad_sums_are_refused() {
    assert_refused(small_d_series(&[1.0, f64::NAN], 0, 0, &[0.3]), &["coefficient", "finite"]);
    assert_refused(small_d_series(&[1.0], 0, 0.5, &[0.3]), &["1/2"]);
    assert_refused(small_d_moments(&[1.0], 4, 0, 0, &[0.3, 0.4]), &["has 1 elements, but must have 2"]);
    assert_refused(small_d_moments(&[1.0], 1, 2, 0, &[0.3]), &["m = 2"]);
    assert_refused(spin_weighted_harmonics(2, 1, &[0.3], &[0.3]), &["s = 2", "j = 1"]);
    assert_refused(spin_weighted_harmonics(0, 100_000, &[0.3], &[0.3]), &["16 GiB"]);
}

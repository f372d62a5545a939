//! Grids, scattered directions and scattered rotations, against direct sums of D in double-double.

use std::f64::consts::PI;

use fastrand::Rng;
use wigner_big_d::*;

use crate::support::*;

const KINDS: [GridKind; 5] =
    [GridKind::Gauss, GridKind::Midpoints, GridKind::Poles, GridKind::DriscollHealy, GridKind::McEwenWiaux];

fn converted<A: Real, B: Real>(numbers: &[Complex<A>]) -> Vec<Complex<B>> {
    numbers.iter().map(|z| Complex::new(B::from_f64(z.re.to_f64()), B::from_f64(z.im.to_f64()))).collect()
}

/// Numbers that f32 holds too.
fn noise(rng: &mut Rng, length: usize) -> Vec<C64> {
    converted(&converted::<f64, f32>(&random_complex(rng, length)))
}

/// The sum of the spin-weighted harmonics of every degree from |s| up, each of which is an entry of D.
fn field(data: &[C64], [l_max, s]: [HalfInt; 2], phi: Dd, theta: Dd) -> Complex<Dd> {
    let rotation = Rotation::<Dd>::from_euler(phi, theta, Dd::from_f64(0.0)).unwrap();
    let degrees = (s.twice().abs()..=l_max.twice()).step_by(2);
    let entries = degrees.flat_map(|l| (-l..=l).step_by(2).map(move |m| (l, m)));
    let harmonics = entries.map(|(l, m)| {
        let norm = (Dd::from_f64(l as f64 + 1.0) / Dd::pi() / 4.0).sqrt();
        let sign = [Complex::new(1.0, 0.0), Complex::i(), Complex::new(-1.0, 0.0), -Complex::i()];
        let sign = converted::<f64, Dd>(&sign)[s.twice().rem_euclid(4) as usize];
        big_d(half(l), half(m), -s, &rotation).unwrap().conj() * norm * sign
    });
    harmonics.zip(converted::<f64, Dd>(data)).map(|(harmonic, a)| harmonic * a).sum()
}

fn grid_and_back<T: Real>(options: &Options, tolerance: f64) -> Result<()> {
    let rng = &mut Rng::with_seed(26);
    for (kind, (twice_l, twice_s)) in KINDS.into_iter().zip([(18, 0), (12, 4), (7, -1), (0, 0), (11, 3)]) {
        let (l_max, s) = (half(twice_l), half(twice_s));
        let layout = Layout::<T>::complex_harmonics(l_max, half(twice_s.abs()))?;
        let data = noise(rng, layout.shape()[0]);
        let shape = [0; 2].map(|_| twice_l as usize + 3 + rng.usize(..4));
        let options = &options.clone().spin(s);
        let grid = SphereGrid::<T>::new(shape, kind, 0.25)?;
        let given = converted::<f64, T>(&data);
        let map: Vec<Complex<T>> = grid.synthesis(&layout, &given, layout.shape(), 0, options)?;

        let exact = SphereGrid::<Dd>::new(shape, kind, 0.25)?;
        for place in [0, map.len() - 1, rng.usize(..map.len()), rng.usize(..map.len())] {
            let expected =
                field(&data, [l_max, s], exact.phi()[place % shape[1]], exact.theta()[place / shape[1]]);
            assert_close(&map[place..=place], &[expected], tolerance);
        }
        assert_close(&grid.analysis::<Complex<T>, _>(&layout, &map, &shape, options)?, &data, tolerance);
    }
    Ok(())
}

#[test]
fn a_map_is_the_direct_sum_and_gives_its_coefficients_back() -> Result<()> {
    for options in with_each_instruction_set() {
        grid_and_back::<f64>(&options, 1e-14)?;
        grid_and_back::<f32>(&options, 1e-5)?;
    }
    grid_and_back::<Dd>(&Options::new(), 1e-29)
}

fn at_directions<T: Real>(options: &Options, tolerance: f64) -> Result<()> {
    const POINTS: usize = 3000;
    let rng = &mut Rng::with_seed(27);
    let layout = Layout::<T>::complex_harmonics(12, 2)?;
    let (data, options) = (noise(rng, layout.shape()[0]), &options.clone().spin(2));
    let angles: Vec<_> =
        (0..POINTS).map(|_| [2.0, 1.0].map(|turn| Dd::from_f64(turn * PI * rng.f64()))).collect();
    let direction = |[phi, theta]: &[Dd; 2]| {
        let ((y, x), (sin, cos)) = (Real::sin_cos(phi), Real::sin_cos(theta));
        [x * sin, y * sin, cos]
    };
    let directions: Vec<_> = angles.iter().map(direction).collect();
    let mut values = converted::<f64, T>(&[C64::ZERO; POINTS]);
    layout.evaluate_into(
        &converted(&data),
        layout.shape(),
        0,
        &directions,
        &[POINTS],
        &mut values,
        options,
    )?;
    for (value, &[phi, theta]) in values.iter().zip(&angles).take(5) {
        let expected = field(&data, [half(24), half(4)], phi, theta);
        assert_close(std::slice::from_ref(value), &[expected], tolerance);
    }

    // With orthonormal harmonics, the sum of the sources is the adjoint.
    let sources: Vec<Complex<T>> = layout.weighted_point_source(&directions, &values, 1, options)?;
    let overlap: C64 = converted::<T, f64>(&sources).iter().zip(&data).map(|(a, b)| a * b.conj()).sum();
    let power: f64 = converted::<T, f64>(&values).iter().map(C64::norm_sqr).sum();
    assert!((overlap / power - 1.0).norm() < tolerance);

    let fitted: Vec<Complex<T>> =
        layout.fit(&values[..500], &directions[..500], &FitOptions::new(), options)?;
    assert_close(&fitted, &data, tolerance);
    Ok(())
}

#[test]
fn scattered_values_are_the_direct_sum_and_can_be_fitted() -> Result<()> {
    for options in with_each_instruction_set() {
        at_directions::<f64>(&options, 4e-14)?;
        at_directions::<f32>(&options, 4e-5)?;
    }
    Ok(())
}

fn at_rotations<T: Real>(count: usize, options: &Options, tolerance: f64) -> Result<()> {
    let rng = &mut Rng::with_seed(28);
    for (twice_j, twice_k) in [(12, 4), (9, 9), (18, 18)] {
        let (j_max, k_max) = (spin(twice_j), spin(twice_k));
        let width = |j: Spin| j.min(k_max).dimension();
        let matrices: Vec<_> = j_max.ladder().map(|j| noise(rng, j.dimension() * width(j))).collect();
        let mut angles: Vec<_> = (0..count).map(|_| [0; 3].map(|_| 20.0 * rng.f64() - 10.0)).collect();
        (angles[0][1], angles[1][1]) = (0.0, PI);
        let angles: Vec<_> = angles.iter().map(|point| point.map(|angle| f64::from(angle as f32))).collect();
        let rotation = |point: &[f64; 3]| {
            Rotation::from_euler(T::from_f64(point[0]), T::from_f64(point[1]), T::from_f64(point[2]))
        };
        let rotations = angles.iter().map(rotation).collect::<Result<Vec<Rotation<T>>>>()?;

        let given: Vec<_> = matrices.iter().map(|matrix| converted::<f64, T>(matrix)).collect();
        let values: Vec<Complex<T>> = So3Series::new(&given, false, None)?.values(&rotations, options)?;
        for (value, point) in values.iter().zip(&angles).take(4) {
            let [phi, theta, psi] = point.map(Dd::from_f64);
            let mut expected = Complex::<Dd>::default();
            for (j, matrix) in j_max.ladder().zip(&matrices) {
                let d = big_d_matrix::<Dd>(j, &Rotation::from_euler(phi, theta, psi)?)?;
                let middle = d
                    .as_slice()
                    .chunks(j.dimension())
                    .flat_map(|row| &row[(j.dimension() - width(j)) / 2..][..width(j)]);
                expected += middle.zip(converted::<f64, Dd>(matrix)).map(|(d, c)| d * c).sum::<Complex<Dd>>();
            }
            assert_close(std::slice::from_ref(value), &[expected], tolerance);
        }

        let moments = big_d_moments(&values, j_max, &rotations, &MomentOptions::new().k_max(k_max), options)?;
        let overlap: C64 = converted::<T, f64>(&moments.concat())
            .iter()
            .zip(matrices.concat())
            .map(|(g, c)| g * c.conj())
            .sum();
        let power: f64 = converted::<T, f64>(&values).iter().map(C64::norm_sqr).sum();
        assert!((overlap / power - 1.0).norm() < tolerance.max(1e-14));
    }
    Ok(())
}

#[test]
fn a_series_on_the_rotations_is_the_direct_sum_and_the_moments_are_its_adjoint() -> Result<()> {
    for options in with_each_instruction_set() {
        at_rotations::<f64>(1500, &options, 1e-13)?;
        at_rotations::<f32>(1500, &options, 5e-5)?;
    }
    at_rotations::<f64>(4, &Options::new(), 1e-14)?;
    at_rotations::<Dd>(4, &Options::new(), 1e-29)
}

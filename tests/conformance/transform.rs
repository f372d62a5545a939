//! The transform on SO(3), and projection with symmetry, shares and a mesh of one's own.

use std::f64::consts::PI;

use fastrand::Rng;
use wigner_big_d::*;

use crate::errors::assert_refused;
use crate::sums::{cast, short_complex};
use crate::support::*;

fn random_matrices<T: Real>(rng: &mut Rng, j_max: Spin) -> Vec<Matrix<Complex<T>>> {
    let matrix = |j: Spin| Matrix::from_vec(j, cast(&short_complex(rng, j.dimension().pow(2)))).unwrap();
    j_max.ladder().map(matrix).collect()
}

fn flat<E>(matrices: Vec<Matrix<E>>) -> Vec<E> {
    matrices.into_iter().flat_map(Matrix::into_vec).collect()
}

/// A round trip cannot see a wrong convention, so some points are summed from D as well.
fn check_transform<T: Real>(j_max: Spin, options: &Options) {
    let (so3, rng) = (So3Transform::<T>::with_options(j_max, options).unwrap(), &mut Rng::with_seed(60));
    let c = random_matrices::<T>(rng, j_max);
    let (values, real): (Vec<Complex<T>>, Vec<T>) = (so3.synthesis(&c).unwrap(), so3.synthesis(&c).unwrap());
    let (side, rings) = (so3.phi().len(), so3.theta().len());
    let scale = T::unit().to_f64() * (j_max.dimension() as f64 + 4.0);
    for _ in 0..6 {
        let (a, b, g) = (rng.usize(..side), rng.usize(..rings), rng.usize(..side));
        let [phi, theta, psi] = [&so3.phi()[a], &so3.theta()[b], &so3.psi()[g]].map(convert::<T, Dd>);
        let d = flat(big_d_matrices(j_max, &Rotation::from_euler(phi, theta, psi).unwrap()).unwrap());
        let wide = |c: Complex<T>| Complex::<Dd>::new(convert(&c.re), convert(&c.im));
        let exact: Complex<Dd> = flat(c.clone()).into_iter().zip(d).map(|(c, d)| wide(c) * d).sum();
        let at = (a * rings + b) * side + g;
        let from_real = Complex::new(real[at].clone(), values[at].im.clone());
        // The mesh's angles are rounded, which each term feels j times.
        assert_close(&[values[at].clone(), from_real], &[exact; 2], 2.0 * scale * j_max.dimension() as f64);
    }
    assert_close(&flat(so3.analysis(&values).unwrap()), &flat(c), 2.0 * scale);
    let as_complex: Vec<Complex<T>> = real.iter().map(Complex::from).collect();
    assert_close(&flat(so3.analysis(&real).unwrap()), &flat(so3.analysis(&as_complex).unwrap()), 2.0 * scale);
    let volume = so3.weights().iter().map(T::to_f64).sum::<f64>() * (side * side) as f64;
    assert!((volume / (8.0 * PI * PI) - 1.0).abs() < 1e-6);
}

#[test]
fn the_transform_is_the_sum_of_big_d_on_every_instruction_set() {
    for twice_j in [0, 1, 2, 3, 6, 7, 16, 21, 38] {
        for options in with_each_instruction_set() {
            check_transform::<f32>(spin(twice_j), &options);
            check_transform::<f64>(spin(twice_j), &options);
            if twice_j < 20 {
                check_transform::<Dd>(spin(twice_j), &options);
            }
        }
    }
}

fn round_trip_error(j_max: Spin) -> f64 {
    let (so3, c) =
        (So3Transform::<f64>::new(j_max).unwrap(), random_matrices(&mut Rng::with_seed(61), j_max));
    let back = flat(so3.analysis(&so3.synthesis::<C64>(&c).unwrap()).unwrap());
    let c = flat(c);
    let error: f64 = c.iter().zip(back).map(|(c, back)| (c - back).norm_sqr()).sum();
    (error / c.iter().map(C64::norm_sqr).sum::<f64>()).sqrt()
}

#[test]
fn a_round_trip_is_within_2e_14() {
    for twice_j in [127, 256] {
        assert!(round_trip_error(spin(twice_j)) < 2e-14);
    }
}

#[test]
#[ignore = "takes 3 GB"]
fn a_round_trip_at_256_is_within_2e_14() {
    for twice_j in [511, 512] {
        let error = round_trip_error(spin(twice_j));
        println!("round trip at j_max = {}: {error:.1e}", spin(twice_j));
        assert!(error < 2e-14);
    }
}

#[test]
fn threads_never_change_a_transformed_bit() {
    let on = |threads| {
        rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap().install(|| {
            let so3 = So3Transform::<f64>::new(40.5).unwrap();
            let c = random_matrices(&mut Rng::with_seed(62), so3.spin());
            let (values, real): (Vec<C64>, Vec<f64>) =
                (so3.synthesis(&c).unwrap(), so3.synthesis(&c).unwrap());
            (so3.analysis(&values).unwrap(), so3.analysis(&real).unwrap(), values, real)
        })
    };
    assert!(on(1) == on(3));
}

/// The overlap of a pair in m = +-1/2 of j = 7/2, tilted so that it depends on all three angles.
fn pair_overlap(tilt: &Rotation<f64>, [phi, theta, psi]: [f64; 3]) -> C64 {
    let d = big_d_matrix(3.5, &(&(&tilt.inverse() * &euler(phi, theta, psi)) * tilt)).unwrap();
    d[(0.5, 0.5)] * d[(-0.5, -0.5)] - d[(0.5, -0.5)] * d[(-0.5, 0.5)]
}

/// Projects two kernels at once, in three interleaved shares, and checks the weight of each J.
#[track_caller]
fn check_pair(projector: &TriaxialProjector<f64>, tilt: &Rotation<f64>) {
    let points: Vec<[f64; 3]> = projector.points().collect();
    let size: usize = projector.spin().ladder().map(|j| j.dimension().pow(2)).sum();
    let (mut total, mut part) = (vec![C64::ZERO; 2 * size], vec![C64::ONE; 2 * size]);
    for rank in 0..3 {
        let share: Vec<usize> = (rank..points.len()).step_by(3).collect();
        let overlaps = || share.iter().map(|&point| pair_overlap(tilt, points[point]));
        let values: Vec<C64> = overlaps().chain(overlaps().map(|x| x * C64::I)).collect();
        projector.project_into(&values, Some(&share), &mut part, &mut Scratch::new()).unwrap();
        total.iter_mut().zip(&part).for_each(|(total, part)| *total += part);
    }
    let mut rest = &total[..];
    for factor in [C64::ONE, C64::I] {
        let exact = [1.0 / 4.0, 0.0, 25.0 / 84.0, 0.0, 81.0 / 308.0, 0.0, 25.0 / 132.0];
        for (j, exact) in projector.spin().ladder().zip(exact) {
            let matrix = rest.split_off(..j.dimension().pow(2)).unwrap();
            assert_close(&[matrix.iter().step_by(j.dimension() + 1).sum()], &[factor * exact], 1e-14);
        }
    }
}

#[test]
fn shares_of_every_mesh_add_up_to_the_exact_weights() {
    let (options, tilt, sideways) = (&Options::new(), &euler(0.3, 1.1, 0.7), &euler(0.0, PI / 2.0, 0.0));
    check_pair(&TriaxialProjector::new(6, 6).unwrap(), tilt);
    check_pair(&TriaxialProjector::with_symmetry(6, 6, Symmetry::D2, options).unwrap(), sideways);

    let midpoints =
        |n: u32, end: f64| (0..n).map(|i| end * (f64::from(i) + 0.5) / f64::from(n)).collect::<Vec<_>>();
    let on = |axes: [Vec<f64>; 3], symmetry| {
        TriaxialProjector::on_mesh(
            6,
            Some(spin(12)),
            axes.each_ref().map(|a| Nodes::new(a, None)),
            symmetry,
            options,
        )
    };
    let turn = 2.0 * PI;
    check_pair(
        &on([midpoints(18, turn), midpoints(13, PI), midpoints(13, turn)], Symmetry::None).unwrap(),
        tilt,
    );
    let octant = [midpoints(4, PI / 2.0), midpoints(7, PI / 2.0), midpoints(7, PI)];
    check_pair(&on(octant, Symmetry::D2).unwrap(), sideways);
    assert_refused(
        on([midpoints(12, turn), midpoints(13, PI), midpoints(13, turn)], Symmetry::None),
        &["phi", " 12 "],
    );
}

#[test]
fn d2_needs_a_twelfth_of_the_points() {
    let points = |symmetry| {
        TriaxialProjector::<f64>::with_symmetry(20, 20, symmetry, &Options::new()).unwrap().points().count()
    };
    assert!(12 * points(Symmetry::D2) <= points(Symmetry::None));
}

#[test]
fn bad_transforms_are_refused() {
    let so3 = So3Transform::<f64>::new(1).unwrap();
    let size = so3.phi().len().pow(2) * so3.theta().len();
    assert_refused(so3.analysis(&[1.0; 5]), &[&format!("has 5 elements, but must have {size}")]);
    assert_refused(so3.analysis(&vec![f64::INFINITY; size]), &["finite"]);
    assert_refused(
        so3.synthesis::<C64>(&random_matrices(&mut Rng::with_seed(63), spin(1))),
        &["has 1 elements, but must have 2"],
    );
    assert_refused(So3Transform::<f64>::new(1025), &["1025", "1024"]);
}

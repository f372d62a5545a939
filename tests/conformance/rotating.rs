//! Rotating without a stored matrix.

use fastrand::Rng;
use wigner_big_d::*;

use crate::errors::assert_refused;
use crate::support::*;

fn places(l_max: usize) -> impl Iterator<Item = (usize, usize)> {
    (0..=l_max).flat_map(move |m| (m..=l_max).map(move |l| (l, m)))
}

fn random_alm(rng: &mut Rng, l_max: usize) -> Vec<C64> {
    places(l_max)
        .map(|(_, m)| C64::new(rng.f64() - 0.5, if m == 0 { 0.0 } else { rng.f64() - 0.5 }))
        .collect()
}

/// Every m, at l^2 + l + m.
fn unfolded(alm: &[C64], l_max: usize) -> Vec<C64> {
    let mut all = vec![C64::ZERO; (l_max + 1).pow(2)];
    for ((l, m), value) in places(l_max).zip(alm) {
        all[l * l + l - m] = value.conj() * (-1.0_f64).powi(m as i32);
        all[l * l + l + m] = *value;
    }
    all
}

fn field(coefficients: &[C64], point: [f64; 3]) -> C64 {
    let term = |(index, a): (usize, &C64)| {
        let l = index.isqrt();
        a * harmonic(l, index as i64 - (l * l + l) as i64, point)
    };
    coefficients.iter().enumerate().map(term).sum()
}

#[test]
fn states_turn_as_the_explicit_matrix_says() {
    let mut rng = Rng::with_seed(21);
    let mut scratch = Scratch::new();
    let awkward = awkward_angles()
        .into_iter()
        .enumerate()
        .map(|(i, theta)| (25 + 7 * i as i64, euler(0.3, theta, -2.0)));
    let others: Vec<_> =
        (0..40).chain([191, 192, 193, 1500]).map(|twice_j| (twice_j, random_rotation(&mut rng))).collect();
    for (twice_j, rotation) in awkward.chain(others) {
        let j = spin(twice_j);
        let (matrix, states) =
            (big_d_matrix(j, &rotation).unwrap(), random_complex(&mut rng, 3 * j.dimension()));
        let expected: Vec<_> = states.chunks(j.dimension()).flat_map(|state| apply(&matrix, state)).collect();
        assert_close(
            &rotate(j, &states[..j.dimension()], &rotation).unwrap(),
            &expected[..j.dimension()],
            budget(j),
        );
        for options in with_each_instruction_set() {
            let mut out = vec![C64::new(f64::NAN, f64::NAN); states.len()];
            RotatePlan::with_options(j, &options)
                .unwrap()
                .rotate_batch_into(&states, &rotation, &mut out, &mut scratch)
                .unwrap();
            assert_close(&out, &expected, budget(j));
        }
    }
}

#[test]
fn coefficients_turn_as_the_explicit_matrices_say() {
    let mut rng = Rng::with_seed(22);
    for l_max in [0, 1, 2, 17, 80, 81].map(spin) {
        let rotation = random_rotation(&mut rng);
        let matrices = big_d_matrices(l_max, &rotation).unwrap();
        let states: Vec<_> = l_max.ladder().map(|l| random_complex(&mut rng, l.dimension())).collect();
        let expected: Vec<_> =
            matrices.iter().zip(&states).flat_map(|(matrix, state)| apply(matrix, state)).collect();
        assert_close(
            &rotate_harmonics(l_max, &states.concat(), &rotation).unwrap(),
            &expected,
            budget(l_max),
        );
    }
    for l_max in [0, 1, 8, 110] {
        let (rotation, alm) = (random_rotation(&mut rng), random_alm(&mut rng, l_max));
        let (all, matrices) = (unfolded(&alm, l_max), big_d_matrices(l_max, &rotation).unwrap());
        let expected: Vec<_> =
            matrices.iter().enumerate().flat_map(|(l, matrix)| apply(matrix, &all[l * l..])).collect();
        for options in with_each_instruction_set() {
            let mut out = vec![C64::ONE; alm.len()];
            RotatePlan::with_options(l_max, &options)
                .unwrap()
                .rotate_alm_into(&alm, &rotation, &mut out, &mut Scratch::new())
                .unwrap();
            assert_close(&unfolded(&out, l_max), &expected, 5e-15);
        }
    }
}

#[test]
fn a_field_moves_with_its_points() {
    let (mut rng, angles, l_max) = (Rng::with_seed(23), [0.3, 1.1, -2.7], 12);
    let rotation = euler(angles[0], angles[1], angles[2]);
    let (complex, alm) = (random_complex(&mut rng, 169), random_alm(&mut rng, l_max));
    let complex_after = rotate_harmonics(l_max, &complex, &rotation).unwrap();
    let alm_after = rotate_alm(l_max, &alm, &rotation).unwrap();
    for (before, after) in [(complex, complex_after), (unfolded(&alm, l_max), unfolded(&alm_after, l_max))] {
        for point in (0..10).map(|_| random_point(&mut rng)) {
            assert_close(&[field(&after, turn(angles, point))], &[field(&before, point)], 1e-13);
        }
    }
}

fn check_round_trip(l_max: usize, tolerance: f64) {
    let (alm, rotation) = (random_alm(&mut Rng::with_seed(24), l_max), euler(0.3, 1.1, 0.7));
    let back = rotate_alm(l_max, &rotate_alm(l_max, &alm, &rotation).unwrap(), &rotation.inverse()).unwrap();
    let squares = back.iter().zip(&alm).map(|(a, b)| (a - b).norm_sqr()).sum::<f64>();
    let error = (squares / alm.iter().map(C64::norm_sqr).sum::<f64>()).sqrt();
    println!("l_max = {l_max}: relative 2-norm error {error:.2e}");
    assert!(error <= tolerance);
}

#[test]
fn a_sky_map_comes_back_at_l_max_2048() {
    check_round_trip(2048, 1e-14);
}

#[test]
#[ignore = "needs 1.6 GB and about a minute"]
fn a_sky_map_comes_back_at_l_max_8192() {
    check_round_trip(8192, 2e-14);
}

#[test]
fn bad_coefficients_are_refused_before_any_output_is_touched() {
    let (plan, rotation, scratch) = (RotatePlan::new(2).unwrap(), euler(0.3, 1.1, 0.7), &mut Scratch::new());
    let (mut input, mut out) = ([C64::ONE; 10], [C64::I; 10]);
    assert_refused(
        plan.rotate_into(&input, &rotation, &mut out, scratch),
        &["has 10 elements, but must have 5"],
    );
    assert_refused(
        plan.rotate_batch_into(&input[..7], &rotation, &mut out[..7], scratch),
        &["have 7 elements", "multiple of 5"],
    );
    assert_refused(
        plan.rotate_batch_into(&input, &rotation, &mut out[..5], scratch),
        &["output", "has 5 elements, but must have 10"],
    );
    assert_refused(
        plan.rotate_harmonics_into(&input, &rotation, &mut out, scratch),
        &["has 10 elements, but must have 9"],
    );
    assert_refused(
        plan.rotate_alm_into(&input, &rotation, &mut out, scratch),
        &["has 10 elements, but must have 6"],
    );
    input[1] = C64::I;
    assert_refused(
        plan.rotate_alm_into(&input[..6], &rotation, &mut out[..6], scratch),
        &["l = 1", "real field"],
    );
    input[9].im = f64::NAN;
    assert_refused(plan.rotate_batch_into(&input, &rotation, &mut out, scratch), &["NaN", "finite"]);
    input[9].im = 1e308;
    assert_refused(plan.rotate_batch_into(&input, &rotation, &mut out, scratch), &["1e308", "too large"]);
    assert_eq!(out, [C64::I; 10]);
    assert_refused(rotate_alm(1.5, &input, &rotation), &["3/2", "integer"]);
}

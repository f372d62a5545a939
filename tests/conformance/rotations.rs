//! The rotation type, and D at and next to gimbal lock.

use std::f64::consts::{FRAC_PI_2, FRAC_PI_4, PI};

use fastrand::Rng;
use wigner_big_d::approx::{assert_abs_diff_eq, assert_abs_diff_ne};
use wigner_big_d::*;

use crate::errors::assert_refused;
use crate::support::*;

/// The coefficients of (up x + down)^p in x, for each p below `count`.
fn powers(up: Complex<Dd>, down: Complex<Dd>, count: usize) -> Vec<Vec<Complex<Dd>>> {
    let next = |last: &Vec<Complex<Dd>>| {
        let mut next: Vec<_> = last.iter().map(|z| z * down).chain([Complex::default()]).collect();
        next[1..].iter_mut().zip(last).for_each(|(sum, z)| *sum += z * up);
        Some(next)
    };
    std::iter::successors(Some(vec![Dd::from(1).into()]), next).take(count).collect()
}

/// D as a polynomial in the quaternion's two complex parts, in double-double. It cancels unless j
/// is small or one part is.
fn polynomial_big_d(j: Spin, wxyz: [f64; 4]) -> Vec<Complex<Dd>> {
    let length = wxyz.iter().map(|&part| Dd::from(part) * Dd::from(part)).sum::<Dd>().sqrt();
    let [w, x, y, z] = wxyz.map(|part| Dd::from(part) / length);
    let (a, b, n) = (Complex::new(w, -z), Complex::new(y, -x), j.dimension());
    let mut binomials = vec![Dd::from(1)];
    for i in 1..n {
        binomials.push(binomials[i - 1] * Dd::from((n - i) as f64) / Dd::from(i as f64));
    }
    // Spin up goes to a up + b down, and spin down to -conj(b) up + conj(a) down.
    let of_ups = powers(a, b, n);
    let of_downs = powers(-b.conj(), a.conj(), n);
    let mut entries = vec![Complex::default(); n * n];
    for column in 0..n {
        let mut polynomial = vec![Complex::<Dd>::default(); n];
        for (power, x) in of_ups[column].iter().enumerate() {
            for (sum, y) in polynomial[power..].iter_mut().zip(&of_downs[n - 1 - column]) {
                *sum += x * y;
            }
        }
        for row in 0..n {
            entries[row * n + column] = polynomial[row] * (binomials[column] / binomials[row]).sqrt();
        }
    }
    entries
}

#[test]
fn big_d_of_a_quaternion_is_its_polynomial() {
    let mut rng = Rng::with_seed(18);
    for j in (0..=24).map(spin) {
        let wxyz = [(); 4].map(|()| 6.0 * rng.f64() - 3.0);
        let ours = big_d_matrix(j, &Rotation::from_quaternion(wxyz).unwrap()).unwrap();
        assert_close(ours.as_slice(), &polynomial_big_d(j, wxyz), 2.0 * budget(j));
        let opposite = big_d_matrix(j, &Rotation::from_quaternion(wxyz.map(|part| -part)).unwrap()).unwrap();
        let signed: Vec<_> =
            opposite.as_slice().iter().map(|z| if j.is_integer() { *z } else { -z }).collect();
        assert_close(ours.as_slice(), &signed, 1e-16);
    }
}

#[test]
fn quaternions_at_and_next_to_gimbal_lock_hold() {
    for wxyz in
        [[0.0, 0.6, 0.8, 0.0], [0.0, 0.6, -0.8, 0.0], [1.0, 1e-10, 0.0, 0.0], [-0.6, 0.0, 1e-200, 0.8]]
    {
        for j in [32, 400].map(spin) {
            let (rotation, exact) = (Rotation::from_quaternion(wxyz).unwrap(), polynomial_big_d(j, wxyz));
            let ours = big_d_matrix(j, &rotation).unwrap();
            assert_close(ours.as_slice(), &exact, 2.0 * budget(j));
            for ((m, k, ours), exact) in ours.entries().zip(&exact).step_by(7) {
                let size = exact.re.to_f64().hypot(exact.im.to_f64()).max(1e-200);
                for ours in [*ours, big_d(j, m, k, &rotation).unwrap()] {
                    assert_close(&[ours], &[*exact], 4.0 * (j.to_real::<f64>() + 10.0) * f64::EPSILON * size);
                }
            }
        }
    }
}

#[test]
fn euler_angles_that_break_other_libraries_hold() {
    let (quarter, upside_down) = (euler(-FRAC_PI_4, FRAC_PI_2, FRAC_PI_4), euler(1.1, PI, 0.4));
    for j in [32, 33, 400].map(spin) {
        let of = |rotation: &Rotation<f64>| big_d_matrix(j, rotation).unwrap().into_vec();
        assert_close(
            &of(&(&quarter * &quarter)),
            &crate::sweeps::exact_big_d(j, [-FRAC_PI_4, PI, FRAC_PI_4]),
            2.0 * budget(j),
        );
        let exact = crate::sweeps::exact_big_d(j, [1.1, PI, 0.4]);
        assert_close(&of(&upside_down), &exact, 2.0 * budget(j));
        assert_close(&of(&(&upside_down * &Rotation::identity())), &exact, 2.0 * budget(j));
    }
}

#[test]
fn every_form_gives_the_same_rotation() {
    let mut rng = Rng::with_seed(19);
    for _ in 0..300 {
        let angles = [14.0 * rng.f64() - 7.0, random_angle(&mut rng), 14.0 * rng.f64() - 7.0];
        let (rotation, point) = (euler(angles[0], angles[1], angles[2]), random_point(&mut rng));
        let matrix = rotation.to_matrix();
        for (row, expected) in matrix.iter().zip(turn(angles, point)) {
            assert_abs_diff_eq!(
                row.iter().zip(point).map(|(r, x)| r * x).sum::<f64>(),
                expected,
                epsilon = 1e-15
            );
        }
        let about = |axis, angle| Rotation::from_axis_angle(axis, angle).unwrap();
        let composed = about([0.0, 0.0, 2.0], angles[0])
            * about([0.0, 1e-300, 0.0], angles[1])
            * about([0.0, 0.0, -1e300], -angles[2]);
        assert_abs_diff_eq!(composed, rotation);
        let [phi, theta, psi] = composed.to_euler();
        assert!((0.0..=PI).contains(&theta));
        assert_abs_diff_eq!(euler(phi, theta, psi), rotation, epsilon = 1e-15);
        let unsigned = rotation.to_quaternion().map(|part| part * rotation.to_quaternion()[0].signum());
        assert_abs_diff_eq!(
            Rotation::from_matrix(matrix).unwrap(),
            Rotation::from_quaternion(unsigned).unwrap(),
            epsilon = 1e-15
        );
    }
    assert_abs_diff_ne!(euler(0.0, 2.0 * PI, 0.0), Rotation::identity());
}

#[test]
fn rounded_matrices_are_accepted() {
    let mut rng = Rng::with_seed(20);
    let corner = [[1.0, 0.0, 0.0], [0.0, -1.0, 0.0], [0.0, 0.0, -1.0 - 1e-7]];
    assert_eq!(Rotation::from_matrix(corner).unwrap().to_quaternion(), [0.0, 1.0, 0.0, 0.0]);
    for _ in 0..300 {
        let exact = random_rotation(&mut rng).to_matrix();
        for round in [|x: f64| f64::from(x as f32), |x: f64| (x * 1e6).round() / 1e6] {
            let back = Rotation::from_matrix(exact.map(|row| row.map(round))).unwrap().to_matrix();
            assert!(back.as_flattened().iter().zip(exact.as_flattened()).all(|(a, b)| (a - b).abs() < 1e-6));
        }
    }
}

#[test]
fn what_is_no_rotation_is_refused() {
    let diagonal = |a, b, c| Rotation::from_matrix([[a, 0.0, 0.0], [0.0, b, 0.0], [0.0, 0.0, c]]);
    assert_refused(diagonal(1.0, 1.0, -1.0), &["reflection"]);
    assert_refused(diagonal(1.0, 1.001, 1.0), &["orthogonal", "1.001"]);
    assert_refused(diagonal(1.0, 1e200, 1.0), &["orthogonal"]);
    assert_refused(diagonal(1.0, f64::NAN, 1.0), &["finite"]);
    assert_refused(
        Rotation::from_matrix([[1.0, 0.6, 0.0], [0.0, 0.8, 0.0], [0.0, 0.0, 1.0]]),
        &["columns 0 and 1"],
    );
    assert_refused(Rotation::from_quaternion([0.0; 4]), &["quaternion", "zero"]);
    assert_refused(Rotation::from_quaternion([1.0, f64::INFINITY, 0.0, 0.0]), &["inf", "finite"]);
    assert_refused(Rotation::from_axis_angle([0.0; 3], 1.0), &["axis", "zero"]);
}

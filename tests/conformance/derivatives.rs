//! Derivatives, against central differences in double-double.

use std::f64::consts::PI;

use wigner_big_d::*;

use crate::support::*;

const STEP: f64 = 1.0 / (1_u64 << 33) as f64;

#[test]
fn derivatives_of_d_hold_at_the_poles_and_between() {
    for j in [0, 1, 4, 21, 60].map(spin) {
        for theta in [0.0, 1e-300, 1e-9, 0.7, 2.5, PI, -4.0] {
            let at = |steps: f64| small_d_matrix(j, Dd::from(theta) + Dd::from(steps * STEP)).unwrap();
            let (before, here, after) = (at(-1.0), at(0.0), at(1.0));
            let scale = j.to_real::<f64>() + 1.0;
            for order in [1, 2] {
                for (m, k, ours) in small_d_derivative_matrix(j, theta, order).unwrap().entries() {
                    let (rise, fall) = (after[(m, k)] - here[(m, k)], here[(m, k)] - before[(m, k)]);
                    // The second difference is itself only good to 1e-30 / STEP^2.
                    let (expected, tolerance) = match order {
                        1 => ((rise + fall).to_f64() / (2.0 * STEP), budget(j) * scale),
                        _ => ((rise - fall).to_f64() / (STEP * STEP), 1e-10),
                    };
                    assert!(
                        (ours - expected).abs() <= tolerance,
                        "order {order} of d^{j}_({m}, {k}) at {theta}"
                    );
                    let alone = small_d_derivative(j, m, k, theta, order).unwrap();
                    assert!((alone - ours).abs() <= budget(j) * scale.powi(order as i32));
                }
            }
        }
    }
}

#[test]
fn the_second_derivative_satisfies_the_differential_equation() {
    let (j, theta) = (spin(201), 1.1_f64);
    let (d, scale) = (small_d_matrix(j, theta).unwrap(), 100.5 * 101.5);
    let [first, second] = [1, 2].map(|order| small_d_derivative_matrix(j, theta, order).unwrap());
    for (m, k, d) in d.entries() {
        let (a, b): (f64, f64) = (m.to_real(), k.to_real());
        let potential = scale - (a * a + b * b - 2.0 * a * b * theta.cos()) / theta.sin().powi(2);
        assert!((second[(m, k)] + first[(m, k)] / theta.tan() + potential * d).abs() < budget(j) * scale);
    }
}

#[test]
fn derivatives_of_big_d_follow_a_further_turn() {
    for j in [0, 1, 6, 31].map(spin) {
        for angles in [[0.0; 3], [0.3, 1.1, 0.7], [1.1, PI, 0.4]] {
            let ours = big_d_derivative_matrices(j, &euler(angles[0], angles[1], angles[2])).unwrap();
            let [phi, theta, psi] = angles.map(Dd::from);
            for (axis, ours) in ours.iter().enumerate() {
                let turned = |step: f64| {
                    let turn = Rotation::from_axis_angle(
                        [0, 1, 2].map(|i| Dd::from(i32::from(i == axis))),
                        step.into(),
                    );
                    big_d_matrix(j, &(turn.unwrap() * Rotation::from_euler(phi, theta, psi).unwrap()))
                        .unwrap()
                        .into_vec()
                };
                let expected: Vec<_> = turned(STEP)
                    .iter()
                    .zip(turned(-STEP))
                    .map(|(a, b)| (a - b) / Dd::from(2.0 * STEP))
                    .collect();
                assert_close(ours.as_slice(), &expected, 2.0 * budget(j) * (j.to_real::<f64>() + 1.0));
            }
        }
    }
}

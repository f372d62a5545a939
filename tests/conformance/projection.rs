//! States built from known amplitudes give them back.

use fastrand::Rng;
use wigner_big_d::*;

use crate::errors::assert_refused;
use crate::support::*;

fn normalised(mut values: Vec<C64>) -> Vec<C64> {
    let norm = values.iter().map(C64::norm_sqr).sum::<f64>().sqrt();
    values.iter_mut().for_each(|value| *value /= norm);
    values
}

#[test]
fn an_axial_state_gives_back_its_amplitudes() {
    let mut rng = Rng::with_seed(26);
    for (j_max, highest, m, k) in
        [(100.0, 100.0, 0.0, 0.0), (99.5, 99.5, 1.5, -0.5), (30.0, 100.0, 2.0, 2.0), (9.0, 4.0, 0.0, 3.0)]
    {
        let projector = AxialProjector::new(j_max, highest, m, k).unwrap();
        let mut amplitudes = normalised(random_complex(&mut rng, (highest - f64::max(m, k)) as usize + 1));
        let kernel = |theta: f64| {
            let d = small_d_range::<Dd>(highest, m, k, theta.into()).unwrap();
            amplitudes.iter().zip(d).map(|(a, d)| a * d.to_f64()).sum::<C64>()
        };
        let values: Vec<_> = projector.theta().iter().map(|&theta| kernel(theta)).collect();
        let found = projector.project(kernel).unwrap();
        assert_eq!(projector.project_values(&values).unwrap(), found);
        assert_eq!(projector.spins().last(), Some(&Spin::new(j_max).unwrap()));
        amplitudes.resize(projector.spins().len(), C64::ZERO);
        assert_close(&found, &amplitudes, 1e-13);
    }
}

#[test]
fn a_triaxial_state_gives_back_its_amplitudes() {
    let mut rng = Rng::with_seed(27);
    for (j_max, highest) in [(40, 40), (39, 39), (4, 10)].map(|(a, b)| (spin(a), spin(b))) {
        let mut rest = &normalised(random_complex(&mut rng, highest.ladder().map(Spin::dimension).sum()))[..];
        let states: Vec<&[C64]> =
            highest.ladder().map(|j| rest.split_off(..j.dimension()).unwrap()).collect();
        let (plan, flat, scratch) = (RotatePlan::new(highest).unwrap(), states.concat(), &mut Scratch::new());
        let mut turned = flat.clone();
        let mut overlap = |phi, theta, psi| {
            plan.rotate_harmonics_into(&flat, &euler(phi, theta, psi), &mut turned, scratch).unwrap();
            flat.iter().zip(&turned).map(|(a, b)| a.conj() * b).sum::<C64>()
        };
        let projector = TriaxialProjector::new(j_max, highest).unwrap();
        let found = projector.project(&mut overlap).unwrap();
        assert_eq!(found.len(), j_max.ladder().len());
        for (matrix, state) in found.iter().zip(&states) {
            let expected: Vec<_> =
                state.iter().flat_map(|a| state.iter().map(move |b| a.conj() * b)).collect();
            assert_close(matrix.as_slice(), &expected, 1e-13);
        }
        if j_max.twice() == 4 {
            let mut values = Vec::new();
            for &phi in projector.phi() {
                for &theta in projector.theta() {
                    values.extend(projector.psi().iter().map(|&psi| overlap(phi, theta, psi)));
                }
            }
            assert_eq!(projector.project_values(&values).unwrap(), found);
        }
    }
}

/// The overlap is cos^n theta, and H = J^2 acts on it as minus the Legendre operator.
#[test]
fn a_rotor_has_energies_proportional_to_j_times_j_plus_one() {
    let (n, projector) = (12.0, AxialProjector::<f64>::new(12, 12, 0, 0).unwrap());
    let norms = projector.project(|theta| theta.cos().powf(n)).unwrap();
    let energy =
        |theta: f64| 0.5 * (n * (n + 1.0) * theta.cos().powf(n) - n * (n - 1.0) * theta.cos().powf(n - 2.0));
    for (j, (energy, norm)) in projector.project(energy).unwrap().iter().zip(&norms).enumerate() {
        match j % 2 {
            0 => assert!((energy / norm - 0.5 * (j * (j + 1)) as f64).norm() < 1e-9, "j = {j}"),
            _ => assert!(norm.norm() < 1e-14),
        }
    }
}

#[test]
fn bad_kernels_and_meshes_are_refused() {
    let axial = AxialProjector::<f64>::new(4, 4, 0, 0).unwrap();
    assert_refused(axial.project_values(&[1.0; 4]), &["has 4 elements, but must have 5"]);
    assert_refused(axial.project(|_| f64::NAN), &["kernel", "finite"]);
    assert_refused(AxialProjector::<f64>::new(4, 4.5, 0, 0), &["highest_spin = 9/2"]);
    assert_refused(AxialProjector::<f64>::new(4, 4, 5, 0), &["m = 5"]);
    assert_refused(
        TriaxialProjector::<f64>::new(1, 1).unwrap().project_values(&[1.0; 17]),
        &["has 17 elements, but must have 18"],
    );
    assert_refused(TriaxialProjector::<f64>::new(5000, 5000), &["16 GiB"]);
}

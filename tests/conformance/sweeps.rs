//! The budgets on inputs beyond the reference files. Double-double is the judge here, and is
//! itself judged by MPFR in `mpfr.rs`.

use std::f64::consts::PI;

use fastrand::Rng;
use wigner_big_d::*;

use crate::support::*;

/// By the Jacobi recurrence, which shares nothing with the matrix recurrence.
pub fn exact_matrix(j: Spin, theta: f64) -> Matrix<Dd> {
    SmallDMatrixPlan::<Dd>::with_options(j, &Options::new().method(Method::Jacobi))
        .unwrap()
        .matrix(&theta.into())
        .unwrap()
}

#[test]
fn matrices_hold_at_awkward_angles_on_every_instruction_set() {
    for twice_j in (0..=36).chain([63, 64, 101]) {
        for theta in awkward_angles() {
            let exact = exact_matrix(spin(twice_j), theta);
            for options in with_each_instruction_set() {
                let plan = SmallDMatrixPlan::<Dd>::with_options(spin(twice_j), &options).unwrap();
                check_matrix(&plan.matrix(&theta.into()).unwrap(), &exact, theta, false);
                for rounded in [false, true] {
                    let plan = SmallDMatrixPlan::<f64>::with_options(
                        spin(twice_j),
                        &options.clone().rounded(rounded),
                    );
                    check_matrix(&plan.unwrap().matrix(&theta).unwrap(), &exact, theta, rounded);
                }
            }
        }
    }
}

#[test]
fn large_matrices_hold_at_awkward_angles() {
    for (index, theta) in awkward_angles().into_iter().enumerate() {
        let j = spin(700 + index as i64);
        check_matrix(
            &small_d_matrix(j, theta).unwrap(),
            &small_d_matrix::<Dd>(j, theta.into()).unwrap(),
            theta,
            false,
        );
    }
}

#[test]
fn f32_matrices_hold_on_every_instruction_set() {
    let mut rng = Rng::with_seed(1);
    for _ in 0..60 {
        let (j, theta) = (spin(rng.i64(0..120)), random_angle(&mut rng) as f32);
        let exact = exact_matrix(j, theta.into());
        for options in with_each_instruction_set() {
            for rounded in [false, true] {
                let plan =
                    SmallDMatrixPlan::<f32>::with_options(j, &options.clone().rounded(rounded)).unwrap();
                check_matrix(&plan.matrix(&theta).unwrap(), &exact, theta.into(), rounded);
            }
        }
    }
}

fn worst_on_the_five_degree_grid(j: Spin) -> f64 {
    let worst_at = |step| {
        let theta = f64::from(step) * PI / 36.0;
        let (ours, exact) =
            (small_d_matrix(j, theta).unwrap(), small_d_matrix::<Dd>(j, theta.into()).unwrap());
        let errors =
            ours.as_slice().iter().zip(exact.as_slice()).map(|(&a, &b)| (Dd::from(a) - b).to_f64().abs());
        errors.fold(0.0, worse)
    };
    (1..36).map(worst_at).fold(0.0, worse)
}

#[test]
fn f64_matrices_meet_the_tighter_budget_on_the_five_degree_grid() {
    for twice_j in (0..=200).chain([401, 1000, 1555, 1999, 2000]) {
        let worst = worst_on_the_five_degree_grid(spin(twice_j));
        assert!(worst <= if twice_j <= 200 { 1e-15 } else { 2e-15 }, "2j = {twice_j}: {worst:e}");
    }
}

#[test]
#[ignore = "every spin up to 1000: about a quarter of an hour"]
fn every_f64_matrix_meets_the_tighter_budget_on_the_five_degree_grid() {
    for twice_j in 201..=2000 {
        let worst = worst_on_the_five_degree_grid(spin(twice_j));
        assert!(worst <= 2e-15, "2j = {twice_j}: {worst:e}");
    }
}

#[test]
fn values_hold_on_every_instruction_set() {
    let mut rng = Rng::with_seed(2);
    for (largest, count) in [(40, 3000), (400, 3000), (20_000, 600), (2_000_000, 12)] {
        for _ in 0..count {
            let twice_j = rng.i64(0..=largest);
            let case = random_case(&mut rng, twice_j);
            let exact = small_d::<Dd>(case.j, case.m, case.k, case.theta.into()).unwrap();
            for options in with_each_instruction_set() {
                let plan = SmallDPlan::with_options(case.j, &options).unwrap();
                case.check(&plan.value(case.m, case.k, &case.theta).unwrap(), &exact, false);
            }
        }
    }
}

/// There each step adds less than the last place, and an uncompensated sum would drop them all.
#[test]
fn values_hold_where_the_steps_are_below_the_last_place() {
    for j in [1000, 30_000, 1_000_000] {
        for step in 0..40 {
            let theta = 2e-9 / f64::from(j).sqrt() * 1.3_f64.powi(step);
            let case = Case { j: Spin::new(j).unwrap(), m: half(0), k: half(0), theta };
            case.check(
                &small_d(j, 0, 0, theta).unwrap(),
                &small_d::<Dd>(j, 0, 0, theta.into()).unwrap(),
                false,
            );
        }
    }
}

/// There d stays large for a million steps, so the least bias in a coefficient adds up.
#[test]
fn values_hold_at_high_j_within_a_few_periods_of_a_pole() {
    for (j, m, k) in
        [(1_000_000, -8241, -8242), (1_000_000, 86_847, 86_767), (600_000, 0, 0), (3_000_000, 7, 5)]
    {
        let angles = [0.5, 4.06, 20.0, 100.0].map(|phase| phase / f64::from(j));
        let exact = SmallDPlan::new(j).unwrap().values(m, k, &angles.map(Dd::from)).unwrap();
        for (theta, exact) in angles.into_iter().zip(exact) {
            let case = Case { j: spin(2 * i64::from(j)), m: half(2 * m), k: half(2 * k), theta };
            case.check(&small_d(j, m, k, theta).unwrap(), &exact, false);
            case.check(small_d_range(j, m, k, theta).unwrap().last().unwrap(), &exact, false);
        }
    }
}

#[test]
fn ranges_hold_for_every_spin_on_every_instruction_set() {
    let mut rng = Rng::with_seed(3);
    for _ in 0..150 {
        let twice_j = rng.i64(0..500);
        let Case { j: j_max, m, k, theta } = random_case(&mut rng, twice_j);
        let spins = j_max.ladder().filter(|j| j.positions(m, k).is_ok());
        let exact: Vec<_> = spins.map(|j| (j, small_d::<Dd>(j, m, k, theta.into()).unwrap())).collect();
        for options in with_each_instruction_set() {
            let range = SmallDPlan::with_options(j_max, &options).unwrap().range(m, k, &theta).unwrap();
            assert_eq!(range.len(), exact.len());
            for (value, (j, exact)) in range.iter().zip(&exact) {
                Case { j: *j, m, k, theta }.check(value, exact, false);
            }
        }
    }
}

/// exp(-i m phi) d exp(-i k psi), with the products m phi exact in double-double.
pub fn exact_big_d(j: Spin, [phi, theta, psi]: [f64; 3]) -> Vec<Complex<Dd>> {
    let phases = |angle: f64| -> Vec<_> {
        let phase = |m: HalfInt| (m.to_real::<Dd>() * Dd::from(angle)).sin_cos();
        j.indices().map(phase).map(|(sin, cos)| Complex::new(cos, -sin)).collect()
    };
    let (d, rows, columns) = (small_d_matrix::<Dd>(j, theta.into()).unwrap(), phases(phi), phases(psi));
    let entries = d.as_slice().iter().enumerate();
    entries.map(|(i, d)| rows[i / j.dimension()] * columns[i % j.dimension()] * d).collect()
}

#[test]
fn big_d_holds_on_every_instruction_set() {
    let mut rng = Rng::with_seed(4);
    for twice_j in (0..40).chain([81, 200, 601]) {
        let j = spin(twice_j);
        let angles = [1e5 * rng.f64(), random_angle(&mut rng), 7.0 * rng.f64() - 3.5];
        let ([phi, theta, psi], exact) = (angles, exact_big_d(j, angles));
        let wide = Rotation::<Dd>::from_euler(phi.into(), theta.into(), psi.into()).unwrap();
        for options in with_each_instruction_set() {
            let matrix =
                BigDMatrixPlan::with_options(j, &options).unwrap().matrix(&euler(phi, theta, psi)).unwrap();
            assert_close(matrix.as_slice(), &exact, 2.0 * budget(j));
            let matrix = BigDMatrixPlan::with_options(j, &options).unwrap().matrix(&wide).unwrap();
            assert_close(matrix.as_slice(), &exact, 2.0 * (j.to_real::<f64>() + 10.0) * 0.5_f64.powi(100));

            let plan = BigDMatrixPlan::with_options(j, &options.rounded(true)).unwrap();
            for ((m, k, ours), exact) in plan.matrix(&euler(phi, theta, psi)).unwrap().entries().zip(&exact) {
                Case { j, m, k, theta }.check(&ours.re, &exact.re, true);
                Case { j, m, k, theta }.check(&ours.im, &exact.im, true);
            }
        }
    }
}

#[test]
fn phases_stay_accurate_at_high_j() {
    let (j, phi) = (1_000_000, 2.7);
    let (sin, cos) = (Dd::from(j) * (Dd::from(phi) + Dd::from(0.1))).sin_cos();
    assert_close(&[big_d(j, j, j, &euler(phi, 0.0, 0.1)).unwrap()], &[Complex::new(cos, -sin)], 2e-16);
}

#[test]
#[ignore = "a million values and 3000 matrices: about a minute"]
fn a_long_sweep_stays_within_budget() {
    let mut rng = Rng::with_seed(28);
    let mut worst = [0.0_f64; 3];
    for (largest, count) in [(40, 600_000), (400, 400_000), (6000, 40_000), (400_000, 1500), (20_000_000, 40)]
    {
        for _ in 0..count {
            let twice_j = rng.i64(0..=largest);
            let case @ Case { j, m, k, theta } = random_case(&mut rng, twice_j);
            let exact = small_d::<Dd>(j, m, k, theta.into()).unwrap();
            worst[0] = worse(worst[0], case.share(&small_d(j, m, k, theta).unwrap(), &exact, false));
            worst[1] = worse(
                worst[1],
                case.share(small_d_range(j, m, k, theta).unwrap().last().unwrap(), &exact, false),
            );
        }
    }
    for round in 0..3000 {
        let (j, theta) = (spin(rng.i64(0..if round % 20 == 0 { 2000 } else { 200 })), random_angle(&mut rng));
        let exact = small_d_matrix::<Dd>(j, theta.into()).unwrap();
        for ((m, k, value), exact) in small_d_matrix(j, theta).unwrap().entries().zip(exact.as_slice()) {
            worst[2] = worse(worst[2], Case { j, m, k, theta }.share(value, exact, false));
        }
    }
    println!("largest share of the budget in values, ranges and matrices: {worst:.2?}");
    assert!(worst.iter().all(|&share| share <= 1.0));
}

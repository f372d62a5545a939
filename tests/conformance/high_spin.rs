//! Whole f64 matrices whose first rows underflow.

use std::f64::consts::PI;

use fastrand::Rng;
use wigner_big_d::*;

use crate::support::*;

fn check_high_spin(twice_j: i64, samples: usize) {
    let (j, mut rng) = (spin(twice_j), Rng::with_seed(17));
    for theta in [1e-6, 0.05, 1.0, PI / 2.0, 2.6, PI - 1e-6] {
        let (matrix, mut worst) = (small_d_matrix(j, theta).unwrap(), 0.0_f64);
        for _ in 0..samples {
            let Case { m, k, .. } = random_case_at(&mut rng, twice_j, theta);
            let exact = small_d::<Dd>(j, m, k, theta.into()).unwrap();
            worst = worse(worst, Case { j, m, k, theta }.share(&matrix[(m, k)], &exact, false));
        }
        let mut norms = vec![Dd::from(-1); j.dimension()];
        for row in matrix.rows() {
            norms.iter_mut().zip(row).for_each(|(norm, d)| *norm += Dd::from(d * d));
        }
        // An error of one budget in a column's norm is twice that in its square.
        let norm = norms.iter().map(|norm| norm.to_f64().abs() / 2.0 / budget(j)).fold(0.0, worse);
        println!("j = {j}, theta = {theta}: entries use {worst:.2} of the budget, column norms {norm:.2}");
        assert!(worst <= 1.0 && norm <= 1.0 && norms.iter().all(Real::is_finite));
    }
}

#[test]
fn matrices_that_need_scaling_hold() {
    check_high_spin(2400, 1000);
    check_high_spin(2399, 1000);
}

#[test]
#[ignore = "needs 3.2 GB and about a minute"]
fn matrices_at_j_10000_hold_in_little_more_memory_than_the_result() {
    check_high_spin(20_000, 5000);
    check_high_spin(19_999, 5000);
    // Linux reports the peak of the whole process.
    if let Ok(status) = std::fs::read_to_string("/proc/self/status") {
        let line = status.lines().find(|line| line.starts_with("VmHWM")).unwrap();
        let peak = 1024.0 * line.split_whitespace().nth(1).unwrap().parse::<f64>().unwrap();
        let ratio = peak / (8.0 * 20_001.0 * 20_001.0);
        println!("peak memory: {ratio:.4} times the result");
        assert!(ratio <= 1.1);
    }
}

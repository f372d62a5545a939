//! The budgets on the committed reference values, for values, ranges and matrices.

use wigner_big_d::*;

use crate::support::*;

const RANDOM: &str = include_str!("../reference/random.csv");
const EDGES: &str = include_str!("../reference/edges.csv");
const HIGH_J: &str = include_str!("../reference/high-j.csv");

/// Holds every routine to its budget, matrices up to `2j = largest_matrix`.
fn check_file<T: Real, Exact: Real>(file: &str, rounded: bool, largest_matrix: i64) {
    let options = Options::new().rounded(rounded);
    let mut last_matrix: Option<(f64, Matrix<T>)> = None;
    for line in file.lines().skip(1) {
        let [j, m, k, theta, d] = line.split(',').collect::<Vec<_>>()[..] else { panic!("{line}") };
        let case = Case {
            j: j.parse().unwrap(),
            m: m.parse().unwrap(),
            k: k.parse().unwrap(),
            theta: theta.parse().unwrap(),
        };
        let (theta, exact) = (parse_angle::<T>(theta).unwrap(), Exact::from_str_radix(d, 10).ok().unwrap());
        assert_eq!(theta, T::from_f64(case.theta));

        let plan = SmallDPlan::<T>::with_options(case.j, &options).unwrap();
        case.check(&plan.value(case.m, case.k, &theta).unwrap(), &exact, rounded);
        if case.j.twice() <= 100 * largest_matrix {
            case.check(plan.range(case.m, case.k, &theta).unwrap().last().unwrap(), &exact, rounded);
        }
        if case.j.twice() <= largest_matrix {
            last_matrix.take_if(|(angle, matrix)| (*angle, matrix.spin()) != (case.theta, case.j));
            let fresh = || {
                (
                    case.theta,
                    SmallDMatrixPlan::with_options(case.j, &options).unwrap().matrix(&theta).unwrap(),
                )
            };
            case.check(&last_matrix.get_or_insert_with(fresh).1[(case.m, case.k)], &exact, rounded);
        }
    }
}

#[test]
fn f32_meets_its_budgets() {
    check_file::<f32, Dd>(RANDOM, false, 2000);
    check_file::<f32, Dd>(RANDOM, true, 2000);
}

#[test]
fn f64_meets_its_budgets() {
    for file in [RANDOM, EDGES, HIGH_J] {
        check_file::<f64, Dd>(file, false, 5001);
        check_file::<f64, Dd>(file, true, 2000);
    }
}

#[test]
fn double_double_meets_its_budgets() {
    for file in [RANDOM, EDGES, HIGH_J] {
        check_file::<Dd, Dd>(file, false, 2000);
    }
}

#[cfg(feature = "rug")]
#[test]
fn mp_meets_its_budgets() {
    for file in [RANDOM, EDGES, HIGH_J] {
        check_file::<Mp<256>, Mp<320>>(file, false, 200);
    }
}

//! The short paths that one value and one small matrix take in f32 and f64, and zero outside the matrix.

use std::f64::consts::PI;

use fastrand::Rng;
use wigner_big_d::*;

use crate::errors::assert_refused;
use crate::support::*;

#[test]
fn every_value_at_low_spin_holds_at_awkward_angles() {
    for twice_j in (0..=12).chain([41, 128, 255, 256, 257]) {
        for theta in awkward_angles() {
            let exact = small_d_matrix::<Dd>(spin(twice_j), theta.into()).unwrap();
            for (m, k, exact) in exact.entries().step_by(if twice_j > 41 { 17 } else { 1 }) {
                let case = Case { j: spin(twice_j), m, k, theta };
                case.check(&small_d(case.j, m, k, theta).unwrap(), exact, false);
            }
        }
    }
}

#[test]
fn random_values_at_low_spin_hold() {
    let mut rng = Rng::with_seed(70);
    for _ in 0..200_000 {
        let twice_j = rng.i64(0..=260);
        let case @ Case { j, m, k, theta } = random_case(&mut rng, twice_j);
        case.check(&small_d(j, m, k, theta).unwrap(), &small_d::<Dd>(j, m, k, theta.into()).unwrap(), false);
        let (short, case) = (theta as f32, Case { theta: f64::from(theta as f32), ..case });
        case.check(
            &small_d(j, m, k, short).unwrap(),
            &small_d::<Dd>(j, m, k, case.theta.into()).unwrap(),
            false,
        );
    }
}

/// An angle of any size, or one as near to a pole as f64 can be.
fn extreme_angle(rng: &mut Rng) -> f64 {
    match rng.u8(..4) {
        0 => 10_f64.powf(-320.0 * rng.f64().powi(3)),
        1 => {
            let turns = 1 << rng.u32(1..40);
            rng.i64(-turns..turns) as f64 * PI
        }
        2 => 10_f64.powf(300.0 * rng.f64().powi(4)),
        _ => random_angle(rng),
    }
}

/// Against double-double: the value, its entry of D from angles in both units and from a quaternion, and f32.
fn check_one_at_a_time(rng: &mut Rng, twice_j: i64, options: &Options) -> Result<()> {
    let theta = extreme_angle(rng);
    let case @ Case { j, m, k, .. } = random_case_at(rng, twice_j, theta);
    let value = SmallDPlan::with_options(j, options)?.value(m, k, &theta)?;
    case.check(&value, &small_d::<Dd>(j, m, k, theta.into())?, false);
    assert!(value != 0.0 || value.is_sign_positive(), "{case:?}");

    let rotation = euler(extreme_angle(rng), theta, random_angle(rng));
    let rotation = match rng.u8(..3) {
        0 => Rotation::from_quaternion(rotation.to_quaternion().map(|part| 0.7 * part))?,
        1 => Rotation::from_euler_degrees(30.0, theta.min(1e4).to_degrees(), -1e6 * rng.f64())?,
        _ => rotation,
    };
    let entry = BigDPlan::with_options(j, options)?.value(m, k, &rotation)?;
    assert_close(&[entry], &[big_d::<Dd>(j, m, k, &rotation.cast()?)?], 2.0 * budget(j));
    if let Ok(short) = rotation.cast::<f32>() {
        assert_close(&[big_d(j, m, k, &short)?], &[big_d::<Dd>(j, m, k, &short.cast()?)?], 1.2e-7);
    }
    Ok(())
}

fn check_many_one_at_a_time(seed: u64, rounds: usize) -> Result<()> {
    let rng = &mut Rng::with_seed(seed);
    for options in with_each_instruction_set() {
        // Each range takes in a change of method, and the last lies beyond the table of factorials.
        for (twice_j, share) in [(0..14, 1), (14..70, 1), (70..1100, 10), (4000..12_000, 100)] {
            for _ in 0..rounds / share {
                let twice_j = rng.i64(twice_j.clone());
                check_one_at_a_time(rng, twice_j, &options)?;
            }
        }
    }
    Ok(())
}

#[test]
fn random_values_hold_at_any_spin_and_angle() -> Result<()> {
    check_many_one_at_a_time(71, 10_000)
}

#[test]
#[ignore = "a long sweep"]
fn millions_of_random_values_hold() -> Result<()> {
    check_many_one_at_a_time(72, 1_000_000)
}

/// Here segments of the recurrence round alike, and products of three indices round with a bias.
#[test]
fn errors_do_not_add_up_next_to_a_pole_at_high_spin() -> Result<()> {
    for (j, m, k, theta) in [
        (1_000_000, 243_977, 243_977, 3.584325344597791e-6),
        (3_000_000, -2, 0, 2.2404893360435225e-6),
        (500_000, 300_942, 300_942, 9.267951509751759e-6),
        (1_000_000, 6, 6, 2e-3),
    ] {
        let case = Case { j: spin(2 * j), m: half(2 * m), k: half(2 * k), theta };
        let share = case.share(&small_d(j, m, k, theta)?, &small_d::<Dd>(j, m, k, theta.into())?, false);
        assert!(share < 0.25, "{case:?}: {share}");
    }
    Ok(())
}

#[test]
fn no_turn_gives_exactly_one_or_zero() -> Result<()> {
    for j in (0..40).chain([1025, 4096, 9001]).map(spin) {
        for m in j.indices().step_by(1 + j.dimension() / 50) {
            assert_eq!((small_d(j, m, m, 0.0)?, big_d(j, m, m, &Rotation::identity())?), (1.0, C64::ONE));
            assert_eq!(small_d(j, m, -m, 0.0_f64)?.to_bits(), f64::from(u8::from(m == -m)).to_bits());
        }
    }
    for j in (0..12).map(spin) {
        assert_eq!(small_d_matrix(j, 0.0)?, Matrix::identity(j)?);
        assert_eq!(big_d_matrix::<f32>(j, &Rotation::identity())?, Matrix::identity(j)?);
    }
    Ok(())
}

#[test]
fn values_in_lanes_hold_at_every_length() -> Result<()> {
    let rng = &mut Rng::with_seed(73);
    for options in with_each_instruction_set() {
        for twice_j in 0..40 {
            let count = [rng.usize(..70), 300][usize::from(twice_j % 10 == 3)];
            let angles: Vec<f64> = (0..count).map(|_| extreme_angle(rng)).collect();
            let case @ Case { j, m, k, .. } = random_case(rng, twice_j);
            let values = SmallDPlan::with_options(j, &options)?.values(m, k, &angles)?;
            for (value, &theta) in values.iter().zip(&angles) {
                Case { theta, ..case }.check(value, &small_d::<Dd>(j, m, k, theta.into())?, false);
            }
            let rotations: Vec<_> =
                angles.iter().map(|&theta| euler(random_angle(rng), theta, -1e4 * rng.f64())).collect();
            let exact = rotations
                .iter()
                .map(|rotation| big_d::<Dd>(j, m, k, &rotation.cast()?))
                .collect::<Result<Vec<_>>>()?;
            assert_close(
                &BigDPlan::with_options(j, &options)?.values(m, k, &rotations)?,
                &exact,
                2.0 * budget(j),
            );
        }
    }
    Ok(())
}

/// The spins come in no order, since a thread keeps one plan for them all.
#[test]
fn one_shot_matrices_hold_and_are_those_of_a_plan() -> Result<()> {
    let rng = &mut Rng::with_seed(74);
    for round in 0..1500 {
        let (j, theta) = (spin(rng.i64(0..if round % 20 == 0 { 132 } else { 14 })), extreme_angle(rng));
        let d = small_d_matrix(j, theta)?;
        check_matrix(&d, &small_d_matrix::<Dd>(j, theta.into())?, theta, false);
        assert_eq!(d, SmallDMatrixPlan::new(j)?.matrix(&theta)?);

        let rotation = if rng.bool() { euler(extreme_angle(rng), theta, 2.0) } else { random_rotation(rng) };
        let d = big_d_matrix(j, &rotation)?;
        assert_close(
            d.as_slice(),
            BigDMatrixPlan::<Dd>::new(j)?.matrix(&rotation.cast()?)?.as_slice(),
            2.0 * budget(j),
        );
        assert_eq!(d, BigDMatrixPlan::new(j)?.matrix(&rotation)?);
    }
    Ok(())
}

#[test]
fn values_outside_the_matrix_are_zero_on_request() {
    let options = Options::new().zero_outside(true);
    let value = |j: f64, m: f64| SmallDPlan::with_options(j, &options).unwrap().value(m, 0.5, &1.0);
    assert_eq!(value(0.5, 1.5).unwrap(), 0.0);
    let exact = -f64::sqrt(3.0) * 0.5_f64.cos().powi(2) * 0.5_f64.sin();
    assert!((value(1.5, 1.5).unwrap() - exact).abs() < 1e-15);
    assert_refused(value(0.5, 2.0), &["m = 2"]);
    assert_refused(small_d(0.5, 1.5, 0.5, 1.0), &["m = 3/2"]);
}

#[test]
fn quantum_numbers_with_large_exponents_are_read_exactly() {
    assert_eq!(Spin::new("1e3000/1e2999").unwrap(), spin(20));
    assert_refused(Spin::new("1e3000/1e2000"), &["1e3000"]);
}

#[cfg(feature = "rug")]
#[test]
fn mpfr_prints_and_refuses_extreme_exponents() {
    let tiny: Mp<256> = parse_angle("3.8e-2603").unwrap();
    assert_eq!(format!("{tiny:.2610}"), format!("0.{}38000000", "0".repeat(2602)));
    let huge: Mp<256> = parse_angle("1e2603").unwrap();
    assert!(matches!(format!("{huge:.0}").len(), 2603 | 2604));
    let vast: Mp<256> = parse_angle("1e300000000").unwrap();
    assert_refused(small_d(1, 0, 0, vast.clone()), &["theta", "1e1000000"]);
    assert_refused(Rotation::from_euler(vast, tiny.clone(), tiny), &["phi", "1e1000000"]);
}

#[cfg(feature = "interop")]
#[test]
fn one_approx_compares_our_values_and_those_of_nalgebra() {
    use wigner_big_d::approx_05::assert_abs_diff_eq;
    let (d, back) = (small_d_matrix(2, 0.3).unwrap(), small_d_matrix(2, -0.3).unwrap());
    assert_abs_diff_eq!(d, small_d_matrix(2, 0.3 + 1e-16).unwrap(), epsilon = 1e-15);
    assert_abs_diff_eq!(euler(0.3, 0.0, 0.7), euler(1.0, 0.0, 0.0), epsilon = 1e-15);
    assert_abs_diff_eq!(
        nalgebra::DMatrix::from(d),
        nalgebra::DMatrix::from(back).transpose(),
        epsilon = 1e-15
    );
}

//! Every way to ask for the same thing gives the same thing, into dirty buffers too.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use fastrand::Rng;
use wigner_big_d::*;

use crate::closed_forms::every_algorithm;
use crate::support::*;

const DIRTY: C64 = C64::new(f64::NAN, f64::NAN);

#[test]
fn batches_match_single_matrices() {
    let mut rng = Rng::with_seed(7);
    let mut scratch = Scratch::new();
    let angles = awkward_angles();
    let mut rotations: Vec<_> = (0..21).map(|_| random_rotation(&mut rng)).collect();
    rotations.extend(angles.iter().map(|&theta| euler(0.3, theta, -2.0)));
    for j in [3, 0, 1, 2, 8, 32, 33, 17].map(spin) {
        let size = j.dimension().pow(2);
        for options in with_each_instruction_set() {
            for rounded in [false, true] {
                let plan = SmallDMatrixPlan::with_options(j, &options.clone().rounded(rounded)).unwrap();
                let mut batch = vec![f64::NAN; size * angles.len()];
                plan.batch_into(&angles, &mut batch, &mut scratch).unwrap();
                for (&theta, entries) in angles.iter().zip(batch.chunks(size)) {
                    let exact = small_d_matrix::<Dd>(j, theta.into()).unwrap();
                    check_matrix(&Matrix::from_vec(j, entries.to_vec()).unwrap(), &exact, theta, rounded);
                }
            }
            let plan = BigDMatrixPlan::with_options(j, &options).unwrap();
            let mut batch = vec![DIRTY; size * rotations.len()];
            plan.batch_into(&rotations, &mut batch, &mut scratch).unwrap();
            for (rotation, entries) in rotations.iter().zip(batch.chunks(size)) {
                assert_close(entries, big_d_matrix(j, rotation).unwrap().as_slice(), budget(j));
            }
        }
    }
}

#[test]
fn values_in_a_batch_match_single_ones() {
    let mut rng = Rng::with_seed(8);
    let angles: Vec<f64> =
        awkward_angles().into_iter().chain((0..300).map(|_| random_angle(&mut rng))).collect();
    for options in every_algorithm() {
        let plan = SmallDPlan::with_options(12.5, &options).unwrap();
        let singles: Vec<f64> = angles.iter().map(|theta| plan.value(3.5, -0.5, theta).unwrap()).collect();
        assert_eq!(plan.values(3.5, -0.5, &angles).unwrap(), singles);
        assert_eq!(plan.values(3.5, -0.5, &[]).unwrap(), [0.0; 0]);
    }
}

#[test]
fn entries_of_big_d_match_its_matrix_by_every_method() {
    let mut rng = Rng::with_seed(9);
    let rotations: Vec<_> = (0..11).map(|_| random_rotation(&mut rng)).collect();
    for j in [4, 7].map(spin) {
        let exact = BigDMatrixPlan::new(j).unwrap().batch(&rotations).unwrap();
        for options in every_algorithm().chain(with_each_instruction_set()) {
            assert_close(
                &BigDMatrixPlan::with_options(j, &options).unwrap().batch(&rotations).unwrap(),
                &exact,
                1e-14,
            );
            let plan = BigDPlan::with_options(j, &options).unwrap();
            for (index, (m, k)) in j.indices().flat_map(|m| j.indices().map(move |k| (m, k))).enumerate() {
                let expected: Vec<_> = exact[index..].iter().step_by(j.dimension().pow(2)).copied().collect();
                assert_close(&plan.values(m, k, &rotations).unwrap(), &expected, 1e-14);
            }
        }
    }
}

#[test]
fn stored_streamed_and_single_matrices_are_the_same() {
    let rotation = euler(0.3, 1.1, 0.7);
    for j_max in [0, 1, 20, 39].map(spin) {
        let singles: Vec<_> = j_max.ladder().map(|j| small_d_matrix(j, 1.1).unwrap()).collect();
        assert_eq!(small_d_matrices(j_max, 1.1).unwrap(), singles);
        for options in every_algorithm() {
            let plan = BigDMatrixPlan::with_options(j_max, &options).unwrap();
            let single = |j| BigDMatrixPlan::with_options(j, &options).unwrap().matrix(&rotation).unwrap();
            let singles: Vec<_> = j_max.ladder().map(single).collect();
            assert_eq!(plan.matrices(&rotation).unwrap(), singles);
            assert_eq!(plan.stream(&rotation).collect::<Result<Vec<_>>>().unwrap(), singles);
            let joined: Vec<_> = singles.into_iter().flat_map(Matrix::into_vec).collect();
            let mut flat = vec![DIRTY; joined.len()];
            plan.matrices_into(&rotation, &mut flat, &mut Scratch::new()).unwrap();
            assert_eq!(flat, joined);
        }
    }
}

#[test]
fn threads_never_change_a_bit() {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(5).build().unwrap();
    let mut rng = Rng::with_seed(10);
    let angles: Vec<f64> = (0..20_001).map(|_| random_angle(&mut rng)).collect();
    let rotations: Vec<_> = (0..9_001).map(|_| random_rotation(&mut rng)).collect();
    let (states, harmonics) = (random_complex(&mut rng, 202 * 90), random_complex(&mut rng, 181 * 181));
    let alm: Vec<C64> =
        (0..251 * 252 / 2).map(|i| C64::new(rng.f64(), if i > 250 { rng.f64() } else { 0.0 })).collect();
    for options in with_each_instruction_set() {
        let results = |threads: usize| -> Result<_> {
            let (options, scratch) = (options.clone().threads(threads), &mut Scratch::new());
            let mut real = vec![f64::NAN; 1402 * 1402];
            SmallDMatrixPlan::with_options(700.5, &options)?.matrix_into(&0.3, &mut real, scratch)?;
            real.extend(
                SmallDMatrixPlan::with_options(60, &options.clone().method(Method::Fourier))?
                    .matrix(&1.0)?
                    .into_vec(),
            );
            real.extend(SmallDMatrixPlan::with_options(2, &options)?.batch(&angles)?);
            real.extend(SmallDPlan::with_options(100, &options)?.values(10, -6, &angles)?);
            let mut complex = BigDMatrixPlan::with_options(500, &options)?.matrix(&rotations[0])?.into_vec();
            complex.extend(BigDMatrixPlan::with_options(4, &options)?.batch(&rotations)?);
            complex.extend(
                BigDMatrixPlan::with_options(60, &options.clone().method(Method::Wigner))?
                    .matrix(&rotations[0])?
                    .into_vec(),
            );
            complex.extend(
                BigDMatrixPlan::with_options(90, &options)?
                    .matrices(&rotations[1])?
                    .into_iter()
                    .flat_map(Matrix::into_vec),
            );
            let mut rotated = [states.clone(), harmonics.clone(), alm.clone()];
            RotatePlan::with_options(100.5, &options)?.rotate_batch_into(
                &states,
                &rotations[2],
                &mut rotated[0],
                scratch,
            )?;
            RotatePlan::with_options(180, &options)?.rotate_harmonics_into(
                &harmonics,
                &rotations[3],
                &mut rotated[1],
                scratch,
            )?;
            RotatePlan::with_options(250, &options)?.rotate_alm_into(
                &alm,
                &rotations[4],
                &mut rotated[2],
                scratch,
            )?;
            let parts = complex.into_iter().chain(rotated.concat()).flat_map(|z| [z.re, z.im]);
            Ok(real.into_iter().chain(parts).map(f64::to_bits).collect::<Vec<_>>())
        };
        let alone = results(1).unwrap();
        for threads in [2, 0] {
            assert!(pool.install(|| results(threads)).unwrap() == alone, "{options:?} on {threads} threads");
        }
    }
}

#[test]
fn every_instruction_set_agrees_with_the_baseline() {
    let baseline = Options::new().instruction_set(InstructionSet::Baseline);
    let matrix = |options: &Options| {
        BigDMatrixPlan::with_options(300.5, options).unwrap().matrix(&euler(0.3, 0.2, 0.7)).unwrap()
    };
    for options in with_each_instruction_set() {
        assert_close(matrix(&options).as_slice(), matrix(&baseline).as_slice(), 1e-16);
    }
}

#[test]
fn a_raised_flag_interrupts() {
    let options = Options::new().interrupt(Arc::new(AtomicBool::new(true)));
    assert_eq!(
        SmallDMatrixPlan::with_options(9, &options).unwrap().batch(&[0.1, 0.2]),
        Err(Error::Interrupted)
    );
    let (ambix, fuma) = (Layout::<f64>::ambix(1).unwrap(), Layout::fuma(1).unwrap());
    for shape in [[1, 4, 1], [100, 4, 1], [1, 4, 100]] {
        let data = vec![1.0; shape.iter().product()];
        let outcome = ambix.convert_into_with(&data, &shape, 1, &fuma, false, &mut data.clone(), &options);
        assert_eq!(outcome, Err(Error::Interrupted));
    }
}

#[test]
fn plans_can_be_shared_among_threads() {
    fn shareable<P: Send + Sync>(_: &P) {}
    let plan = BigDMatrixPlan::<Dd>::new(3).unwrap();
    shareable(&(SmallDPlan::<f32>::new(1), BigDPlan::<f64>::new(1), RotatePlan::<f64>::new(1)));
    shareable(&(AxialProjector::<f64>::new(1, 1, 0, 0), TriaxialProjector::<f64>::new(1, 1)));
    let elsewhere =
        std::thread::scope(|scope| scope.spawn(|| plan.matrix(&Rotation::identity())).join().unwrap());
    assert_eq!(elsewhere, plan.matrix(&Rotation::identity()));
}

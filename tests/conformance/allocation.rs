//! `_into` calls do not allocate once their scratch is warm, and working memory is O(j).

use allocation_counter::measure;
use wigner_big_d::*;

fn one_thread() -> Options {
    Options::new().threads(1)
}

fn assert_warm_call_is_free(mut call: impl FnMut(&mut Scratch) -> Result<()>) {
    let mut scratch = Scratch::new();
    call(&mut scratch).unwrap();
    assert_eq!(measure(|| call(&mut scratch).unwrap()).count_total, 0);
}

#[test]
fn into_calls_do_not_allocate() -> Result<()> {
    let rotation = Rotation::from_euler(0.3, 1.1, 0.7)?;
    for j in [4, 400_usize] {
        let n = 2 * j + 1;
        let (mut real, mut complex) = (vec![0.0; 3 * n * n], vec![Complex::ZERO; 3 * n * n]);
        let rotations = vec![rotation.clone(); 3];

        let plan = SmallDMatrixPlan::with_options(j, &one_thread())?;
        assert_warm_call_is_free(|scratch| plan.matrix_into(&1.1, &mut real[..n * n], scratch));
        assert_warm_call_is_free(|scratch| plan.batch_into(&[0.0, 0.4, 2.0], &mut real, scratch));
        let plan = BigDMatrixPlan::with_options(j, &one_thread())?;
        assert_warm_call_is_free(|scratch| plan.batch_into(&rotations, &mut complex, scratch));
        let plan = RealDMatrixPlan::with_options(j, RealBasis::default(), &one_thread())?;
        assert_warm_call_is_free(|scratch| plan.batch_into(&rotations, &mut real, scratch));
        let plan = DerivativeMatrixPlan::with_options(j, 2, &one_thread())?;
        assert_warm_call_is_free(|scratch| plan.matrix_into(&1.1, &mut real[..n * n], scratch));
        let plan = SmallDPlan::with_options(j, &one_thread())?;
        assert_warm_call_is_free(|_| plan.values_into(1, 2, &[0.1; 40], &mut real[..40]));
        assert_warm_call_is_free(|_| plan.range_into(0, 0, &0.1, &mut real[..=j]));

        let alm = vec![Complex::ONE; (j + 1) * (j + 2) / 2];
        let plan = RotatePlan::with_options(j, &one_thread())?;
        assert_warm_call_is_free(|scratch| {
            plan.rotate_alm_into(&alm, &rotation, &mut complex[..alm.len()], scratch)
        });
    }
    Ok(())
}

#[test]
fn one_value_takes_constant_memory() {
    assert!(measure(|| assert!(small_d::<f64>(1_000_000, 5, -7, 0.3).is_ok())).bytes_max < 1000);
}

#[test]
fn a_one_shot_matrix_of_low_spin_allocates_only_its_result() -> Result<()> {
    let rotation = Rotation::from_euler(0.3, 1.1, 0.7)?;
    let both =
        |j: f64| drop((small_d_matrix(j, 1.1_f64).unwrap(), big_d_matrix::<f64>(j, &rotation).unwrap()));
    // This makes the plans that the thread keeps.
    both(6.0);
    for j in [0.5, 5.0, 5.5, 40.0] {
        assert_eq!(measure(|| both(j)).count_total, 2);
    }
    Ok(())
}

#[test]
fn working_memory_is_linear_in_j() -> Result<()> {
    let (j, n) = (1000, 2001);
    let rotation = Rotation::from_euler(0.3, 1.1, 0.7)?;
    let (state, mut out) = (vec![Complex::ONE; n], vec![Complex::ZERO; n]);
    let rotating = measure(|| {
        let plan = RotatePlan::with_options(j, &one_thread()).unwrap();
        plan.rotate_into(&state, &rotation, &mut out, &mut Scratch::new()).unwrap();
    });
    assert!(rotating.bytes_max < 400 * n as u64, "{rotating:?}");

    let storing =
        measure(|| drop(SmallDMatrixPlan::<f64>::with_options(j, &one_thread()).unwrap().matrix(&1e-6)));
    assert!((storing.bytes_max as f64) < 1.02 * 8.0 * (n * n) as f64, "{storing:?}");
    Ok(())
}

#[test]
fn layouts_and_sums_do_not_allocate() -> Result<()> {
    let rotations = vec![Rotation::from_euler(0.3, 1.1, 0.7)?; 40];
    let (data, mut out) = (vec![0.5; 40 * 16 * 40], vec![0.0; 40 * 16 * 40]);
    let plan = LayoutPlan::with_options(Layout::ambix(3)?, &one_thread())?;
    for (outer, inner, turns) in
        [(2, 1, 1), (40, 1, 1), (1600, 1, 1), (1, 1600, 1), (40, 1, 40), (40, 40, 40)]
    {
        let (size, shape, stack) = (outer * 16 * inner, [outer, 16, inner], &rotations[..turns]);
        assert_warm_call_is_free(|scratch| {
            plan.rotate_into(&data[..size], &shape, 1, stack, &mut out[..size], scratch)
        });
    }
    let plan = SeriesPlan::with_options(99, 0, 0, &one_thread())?;
    assert_warm_call_is_free(|scratch| plan.series_into(&data[..100], &data[..70], &mut out[..70], scratch));
    assert_warm_call_is_free(|scratch| plan.moments_into(&data[..70], &data[..70], &mut out[..100], scratch));
    let (plan, mut modes) = (HarmonicsPlan::with_options(0, 3, &one_thread())?, vec![Complex::ZERO; 20 * 16]);
    assert_warm_call_is_free(|scratch| plan.values_into(&data[..20], &data[..20], &mut modes, scratch));
    assert_eq!(measure(|| assert!(small_d::<f64>(20, 5, -7, 0.3).is_ok())).count_total, 0);
    Ok(())
}

#[test]
fn large_jobs_need_little_beyond_their_result() -> Result<()> {
    let (rotation, f_rest) = (Rotation::from_euler(0.3, 1.1, 0.7)?, vec![0.5_f32; 100_000 * 45]);
    let (plan, mut out) =
        (LayoutPlan::with_options(Layout::gaussian_splatting(3, false)?, &one_thread())?, f_rest.clone());
    let rotating = measure(|| {
        plan.rotate_into(&f_rest, &[100_000, 15, 3], 1, &rotation, &mut out, &mut Scratch::new()).unwrap();
    });
    assert!(rotating.bytes_max < 200_000, "{rotating:?}");

    let so3 = So3Transform::<f64>::with_options(96, &one_thread())?;
    let values = vec![Complex::ONE; so3.phi().len().pow(2) * so3.theta().len()];
    let mut parts = vec![Complex::ZERO; 193 * 194 * 195 / 6];
    let analysing = measure(|| so3.analysis_into(&values, &mut parts, &mut Scratch::new()).unwrap());
    assert!(analysing.bytes_max < 16 * (values.len() + parts.len()) as u64 / 2, "{analysing:?}");
    Ok(())
}

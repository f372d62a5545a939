//! Coefficients as functions on the sphere: evaluating, converting and aligning them.

use fastrand::Rng;
use wigner_big_d::approx::assert_abs_diff_eq;
use wigner_big_d::*;

use crate::support::*;

fn length(layout: &Layout<f64>) -> usize {
    layout.shape().iter().product()
}

fn random_reals(rng: &mut Rng, count: usize) -> Vec<f64> {
    (0..count).map(|_| rng.f64() - 0.5).collect()
}

/// Layouts of real fields up to degree 3, with every kind of basis, scale and order.
fn presets() -> Vec<Layout<f64>> {
    let presets = [
        Layout::complex_harmonics(3, 0),
        Layout::healpy(3, 3),
        Layout::fuma(3),
        Layout::ambix(5),
        Layout::e3nn("0e + 1o + 2e + 3o"),
        Layout::shtools(4, Normalization::Unnormalized, RealBasis::CondonShortley),
        Layout::shtools_complex(3, Normalization::Schmidt, RealBasis::NoCondonShortley),
    ];
    presets.into_iter().map(Result::unwrap).collect()
}

/// Random real fields up to degree 3, in an array of the shape (before, layout, after).
fn fields(rng: &mut Rng, layout: &Layout<f64>, [before, after]: [usize; 2]) -> (Vec<C64>, Vec<usize>) {
    let data = random_reals(rng, before * 16 * after);
    let fields =
        Layout::ambix_n3d(3).unwrap().convert(&data, &[before, 16, after], 1, layout, false).unwrap();
    (fields, [&[before], layout.shape(), &[after]].concat())
}

#[test]
fn values_are_sums_of_the_harmonics_with_every_instruction_set() {
    let mut rng = Rng::with_seed(1);
    let layout = Layout::<f64>::complex_harmonics(14, 0).unwrap();
    let orders = || (0..=14_usize).flat_map(|l| (-(l as i64)..=l as i64).map(move |m| (l, m)));
    let data = random_complex(&mut rng, 37 * 225);
    let directions: Vec<_> = (0..37).map(|_| random_point(&mut rng)).collect();
    let exact = |vector: usize, direction: usize| -> C64 {
        orders().zip(&data[vector * 225..]).map(|((l, m), a)| a * harmonic(l, m, directions[direction])).sum()
    };
    let each_its_own: Vec<_> = (0..37).map(|index| exact(index, index)).collect();
    let all_at_all: Vec<_> = (0..37 * 37).map(|index| exact(index / 37, index % 37)).collect();
    for options in with_each_instruction_set() {
        for (stack, expected) in [([37, 1], &each_its_own), ([1, 37], &all_at_all)] {
            let mut values = vec![C64::ZERO; expected.len()];
            layout
                .evaluate_into(&data, &[37, 1, 225], 2, &directions, &stack, &mut values, &options)
                .unwrap();
            assert_close(&values, expected, 1e-12);
        }
    }
}

#[test]
fn single_precision_values_hold_on_every_path() {
    let mut rng = Rng::with_seed(7);
    let layout = Layout::<f32>::complex_harmonics(3, 3).unwrap();
    let data: Vec<_> =
        random_complex(&mut rng, 70 * 7).iter().map(|z| Complex::new(z.re as f32, z.im as f32)).collect();
    let directions: Vec<_> = (0..70).map(|_| random_point(&mut rng)).collect();
    let exact = |first: usize, step: usize, direction: usize| -> C64 {
        let entries = data[first..].iter().step_by(step).map(|z| C64::new(z.re.into(), z.im.into()));
        (-3..=3).zip(entries).map(|(m, a)| a * harmonic(3, m, directions[direction])).sum()
    };
    let table = |count: usize, value: &dyn Fn(usize) -> C64| (0..count).map(value).collect::<Vec<_>>();
    // Rows, channels, a few vectors at many directions, and a direction for each vector.
    let cases = [
        ([70, 1, 7], 2, [1, 19], table(70 * 19, &|i| exact(i / 19 * 7, 1, i % 19))),
        ([1, 7, 70], 1, [19, 1], table(19 * 70, &|i| exact(i % 70, 70, i / 70))),
        ([3, 1, 7], 2, [1, 70], table(3 * 70, &|i| exact(i / 70 * 7, 1, i % 70))),
        ([70, 1, 7], 2, [70, 1], table(70, &|i| exact(i * 7, 1, i))),
    ];
    for options in with_each_instruction_set() {
        for (shape, axis, stack, expected) in &cases {
            let (data, directions) = (&data[..shape.iter().product()], &directions[..stack[0] * stack[1]]);
            let mut values = vec![Complex::<f32>::ZERO; expected.len()];
            layout.evaluate_into(data, shape, *axis, directions, stack, &mut values, &options).unwrap();
            let values: Vec<_> = values.iter().map(|z| C64::new(z.re.into(), z.im.into())).collect();
            assert_close(&values, expected, 1e-6);
        }
    }
}

#[test]
fn rows_and_channels_at_shared_directions_hold_with_every_instruction_set() {
    let mut rng = Rng::with_seed(6);
    let layout = Layout::<f64>::complex_harmonics(2, 2).unwrap();
    let data = random_complex(&mut rng, 67 * 5);
    let directions = [(); 3].map(|()| random_point(&mut rng));
    let exact = |first: usize, step: usize, direction: usize| -> C64 {
        (-2..=2)
            .zip(data[first..].iter().step_by(step))
            .map(|(m, a)| a * harmonic(2, m, directions[direction]))
            .sum()
    };
    let of_rows: Vec<_> = (0..67 * 3).map(|index| exact(index / 3 * 5, 1, index % 3)).collect();
    let of_channels: Vec<_> = (0..3 * 67).map(|index| exact(index % 67, 67, index / 67)).collect();
    for options in with_each_instruction_set() {
        let mut values = vec![C64::ZERO; 3 * 67];
        layout.evaluate_into(&data, &[67, 1, 5], 2, &directions, &[1, 3], &mut values, &options).unwrap();
        assert_close(&values, &of_rows, 1e-14);
        layout.evaluate_into(&data, &[1, 5, 67], 1, &directions, &[3, 1], &mut values, &options).unwrap();
        assert_close(&values, &of_channels, 1e-14);
    }
}

#[test]
fn values_in_double_double_obey_the_addition_theorem() {
    let mut rng = Rng::with_seed(2);
    let layout = Layout::<Dd>::real_harmonics(20, 0, RealBasis::CondonShortley).unwrap();
    for direction in [[0.0, 0.0, -1.0], random_point(&mut rng), random_point(&mut rng)] {
        let source: Vec<Dd> = layout.point_source(&[direction]).unwrap();
        let value: Vec<Dd> = layout.evaluate(&source, &[441], 0, &[direction], &[]).unwrap();
        let error = value[0] * Dd::pi() * Dd::from(4.0) - Dd::from(441.0);
        assert!(error.abs().to_f64() < 1e-26, "{error:?} at {direction:?}");

        let channels: Vec<Dd> = source.iter().flat_map(|&x| [x; 65]).collect();
        for (data, shape, axis) in [(source.repeat(65), [65, 441], 1), (channels, [441, 65], 0)] {
            let values: Vec<Dd> = layout.evaluate(&data, &shape, axis, &[direction], &[]).unwrap();
            assert!(values.iter().all(|&each| (each - value[0]).abs().to_f64() < 1e-26));
        }
    }
}

#[test]
fn converting_keeps_the_values_of_few_vectors_and_of_many() {
    let mut rng = Rng::with_seed(3);
    let direction = [random_point(&mut rng)];
    let values = |layout: &Layout<f64>, data: &[C64], shape: &[usize]| -> Vec<C64> {
        layout.evaluate(data, shape, 1, &direction, &[]).unwrap()
    };
    for from in &presets() {
        for to in &presets() {
            for others in [[1, 1], [2, 3], [9, 1], [2, 17]] {
                let (data, shape) = fields(&mut rng, from, others);
                let converted: Vec<C64> = from.convert(&data, &shape, 1, to, true).unwrap();
                let converted_shape = from.converted_shape(&shape, 1, to).unwrap();
                assert_close(&values(to, &converted, &converted_shape), &values(from, &data, &shape), 1e-13);
            }
        }
    }
}

#[test]
fn a_truncated_alm_converts_the_same_alone_and_among_many() {
    let mut rng = Rng::with_seed(4);
    let full = Layout::<f64>::ambix(6).unwrap();
    let truncated = Layout::healpy(6, 2).unwrap();
    let data = random_reals(&mut rng, 9 * 49);
    let many: Vec<C64> = full.convert(&data, &[9, 49], 1, &truncated, true).unwrap();
    let one: Vec<C64> = full.convert(&data[..49], &[49], 0, &truncated, true).unwrap();
    assert_close(&one, &many[..one.len()], 1e-15);

    let many: Vec<f64> = truncated.convert(&many, &[9, length(&truncated)], 1, &full, false).unwrap();
    let one: Vec<f64> = truncated.convert(&one, &[length(&truncated)], 0, &full, false).unwrap();
    let orders = (0..=6_i32).flat_map(|l| -l..=l);
    let expected: Vec<f64> = orders.zip(&data).map(|(m, &x)| if m.abs() <= 2 { x } else { 0.0 }).collect();
    assert_abs_diff_eq!(one[..], expected[..], epsilon = 1e-15);
    assert_abs_diff_eq!(many[..49], expected[..], epsilon = 1e-15);
}

#[test]
fn aligning_finds_the_rotation_of_few_channels_and_of_many_at_any_scale() {
    let mut rng = Rng::with_seed(5);
    for layout in &presets() {
        for (others, scale) in [([1, 2], 1.0), ([5, 1], 1e-305), ([47, 3], 1e250), ([128, 2], 1.0)] {
            let (mut source, shape) = fields(&mut rng, layout, others);
            let rotation = random_rotation(&mut rng);
            let target = layout.rotate(&source, &shape, 1, &rotation).unwrap();
            source.iter_mut().for_each(|z| *z *= scale);
            let found = layout.align(&source, &target, &shape, 1, &Options::new()).unwrap();
            assert_abs_diff_eq!(
                found.to_matrix().as_flattened(),
                rotation.to_matrix().as_flattened(),
                epsilon = 1e-11
            );
        }
    }
}

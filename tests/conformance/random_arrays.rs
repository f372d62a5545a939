//! Rotating arrays drawn at random: any layout, shape, type and stack, against `Layout::matrix`.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use fastrand::Rng;
use wigner_big_d::*;

use crate::support::*;

/// From 1 to `most`, with each octave as likely as the next.
fn size(rng: &mut Rng, most: usize) -> usize {
    ((most + 1) as f64).powf(rng.f64()) as usize
}

/// The layout, and whether it takes mirrors.
fn random_layout<T: Real>(rng: &mut Rng) -> (Layout<T>, bool) {
    let (degree, kind) = (size(rng, 7), rng.u8(..10));
    let layout = match kind {
        0 | 1 => Layout::spin(size(rng, 70) as f64 / 2.0, rng.bool()),
        2 => Layout::complex_harmonics(degree, rng.usize(..=degree)),
        3 => Layout::real_harmonics(3 * degree, 3 * degree, RealBasis::CondonShortley),
        4 => Layout::ambix(degree),
        5 => Layout::fuma(degree.min(3)),
        6 => Layout::dipy(degree / 2 * 2, DipyBasis::Descoteaux07, false),
        7 if rng.bool() => Layout::shtools_complex(degree, Normalization::Schmidt, RealBasis::CondonShortley),
        7 => Layout::shtools(degree, Normalization::Schmidt, RealBasis::NoCondonShortley),
        8 => Layout::e3nn(&format!("{degree}x0o + {}x1o + 2x2e + 1x1e", size(rng, 20))),
        _ => Layout::pyscf(&[0, degree, 1, 1, 0, 2]),
    };
    (layout.unwrap(), kind > 1)
}

struct Case<T: Real, E> {
    layout: Layout<T>,
    data: Vec<E>,
    shape: Vec<usize>,
    /// The axes before and after the coefficients: of the result, and of the stack.
    others: [usize; 3],
    stack: [usize; 3],
    rotations: Vec<Rotation<T>>,
    inverted: Vec<bool>,
}

impl<T: Real, E: Coefficient<T>> Case<T, E> {
    fn new(rng: &mut Rng, layout: Layout<T>, has_parity: bool, entries: usize) -> Self {
        let length: usize = layout.shape().iter().product();
        let vectors = size(rng, entries / length);
        let inner = [1, 1, vectors, size(rng, vectors.min(70))][rng.usize(..4)];
        let first = size(rng, (vectors / inner).min(3));
        let others = [first, vectors / inner / first, inner];
        let stack = others.map(|length| if rng.u8(..4) == 0 { length } else { 1 });
        let given = [0, 1, 2].map(|axis| if stack[axis] > 1 && rng.u8(..4) == 0 { 1 } else { others[axis] });
        let shape = [&given[..2], layout.shape(), &given[2..]].concat();
        let mut data = vec![E::zero(); shape.iter().product()];
        E::reals_mut(&mut data).fill_with(|| T::from_f64(rng.f64() - 0.5));
        let count = stack.iter().product();
        let rotations = (0..count).map(|_| random_rotation(rng).cast().unwrap()).collect();
        let inverted = (0..count).map(|_| has_parity && rng.bool()).collect();
        Self { layout, data, shape, others, stack, rotations, inverted }
    }

    fn rotations(&self) -> Rotations<'_, T> {
        Rotations::from(&self.rotations).with_shape(&self.stack).unwrap().inverted(&self.inverted).unwrap()
    }

    fn plan(&self, options: &Options) -> LayoutPlan<T> {
        LayoutPlan::with_options(self.layout.clone(), options).unwrap()
    }

    fn rotated(&self, plan: &LayoutPlan<T>, scratch: &mut Scratch) -> Vec<E> {
        let mut out = vec![E::zero(); self.others.iter().chain(self.layout.shape()).product()];
        E::reals_mut(&mut out).fill(T::from_f64(9.0));
        plan.rotate_into(&self.data, &self.shape, 2, self.rotations(), &mut out, scratch).unwrap();
        out
    }

    /// The largest error in the first vector, the last, and some others.
    fn error(&self, rng: &mut Rng, out: &[E]) -> f64 {
        let length: usize = self.layout.shape().iter().product();
        let given = [self.shape[0], self.shape[1], self.shape[self.shape.len() - 1]];
        let vector = |reals: &[T], sizes: [usize; 3], at: [usize; 3]| -> Vec<C64> {
            let outer = at[0] % sizes[0] * sizes[1] + at[1] % sizes[1];
            let places =
                (0..length).map(|entry| ((outer * length + entry) * sizes[2] + at[2] % sizes[2]) * E::PARTS);
            places
                .map(|place| {
                    C64::new(
                        reals[place].to_f64(),
                        reals[place + E::PARTS - 1].to_f64() * (E::PARTS - 1) as f64,
                    )
                })
                .collect()
        };
        let mut samples = vec![[0; 3], self.others.map(|length| length - 1)];
        samples.extend((0..6).map(|_| self.others.map(|length| rng.usize(..length))));
        let errors = samples.into_iter().map(|at| {
            let index = (0..3).fold(0, |index, axis| index * self.stack[axis] + at[axis] % self.stack[axis]);
            let rotation =
                Rotations::from(&self.rotations[index]).inverted(&self.inverted[index..=index]).unwrap();
            let matrix = self.layout.matrix::<Complex<T>>(rotation).unwrap();
            let x = vector(E::reals(&self.data), given, at);
            let row_times_x = |row: &[Complex<T>]| {
                row.iter().zip(&x).map(|(t, x)| C64::new(t.re.to_f64(), t.im.to_f64()) * x).sum::<C64>()
            };
            let found = vector(E::reals(out), self.others, at);
            matrix
                .chunks(length)
                .zip(found)
                .map(|(row, found)| (row_times_x(row) - found).norm())
                .fold(0.0, worse)
        });
        errors.fold(0.0, worse)
    }
}

fn for_random_cases<T: Real>(seed: u64, count: usize, entries: usize, threads: usize) {
    fn check<T: Real, E: Coefficient<T>>(
        rng: &mut Rng,
        case: Case<T, E>,
        threads: usize,
        scratch: &mut Scratch,
    ) {
        let name = format!("{:?} by {:?}, {} bits, {} parts", case.shape, case.stack, T::PRECISION, E::PARTS);
        for options in with_each_instruction_set().take(if threads > 1 { 2 } else { 3 }) {
            let out = case.rotated(&case.plan(&options.clone().threads(1)), scratch);
            let error = case.error(rng, &out);
            assert!(error < 12.0 * T::unit().to_f64(), "{name}, {options:?}: {error:e}");
            if threads > 1 {
                assert!(
                    E::reals(&case.rotated(&case.plan(&options.threads(threads)), scratch)) == E::reals(&out),
                    "{name}"
                );
            }
        }
    }
    // One scratch serves all, so that whatever a call leaves in it meets the next.
    let (rng, scratch) = (&mut Rng::with_seed(seed), &mut Scratch::new());
    for _ in 0..count {
        let (layout, has_parity) = random_layout::<T>(rng);
        if layout.is_real() && rng.u8(..4) > 0 {
            let case = Case::<T, T>::new(rng, layout, has_parity, entries);
            check(rng, case, threads, scratch);
        } else {
            let case = Case::<T, Complex<T>>::new(rng, layout, has_parity, entries);
            check(rng, case, threads, scratch);
        }
    }
}

#[test]
fn random_arrays_turn_as_the_matrix_says() {
    for_random_cases::<f32>(50, 500, 40_000, 1);
    for_random_cases::<f64>(51, 500, 40_000, 1);
}

/// Forces each recipe that the case accepts, and adds its printed form to `seen`.
fn check_every_recipe<T: Real, E: Coefficient<T>>(rng: &mut Rng, case: &Case<T, E>, seen: &mut String) {
    let scratch = &mut Scratch::new();
    let tolerance = 12.0 * T::unit().to_f64();
    for options in with_each_instruction_set() {
        let mut plan = case.plan(&options);
        let chosen = case.rotated(&plan, scratch);
        assert!(case.error(rng, &chosen) < tolerance);
        for recipe in plan.recipes::<E>(&case.shape, 2, case.rotations()).unwrap().1 {
            plan.force(recipe);
            let forced = case.rotated(&plan, scratch);
            let gaps =
                E::reals(&forced).iter().zip(E::reals(&chosen)).map(|(a, b)| (a.clone() - b).abs().to_f64());
            let gap = gaps.fold(0.0, worse);
            assert!(
                gap < 2.0 * tolerance,
                "{:?} by {:?}, {options:?}, {recipe:?}: {gap:e}",
                case.shape,
                case.stack
            );
            *seen += &format!("{recipe:?}");
        }
    }
}

#[test]
fn every_recipe_serves_every_shape_that_it_accepts() {
    fn of_type<T: Real>(seed: u64, count: usize, seen: &mut String) {
        let rng = &mut Rng::with_seed(seed);
        for _ in 0..count {
            let (layout, has_parity) = random_layout::<T>(rng);
            if layout.is_real() && rng.u8(..4) > 0 {
                let case = Case::<T, T>::new(rng, layout, has_parity, 6000);
                check_every_recipe(rng, &case, seen);
            } else {
                let case = Case::<T, Complex<T>>::new(rng, layout, has_parity, 6000);
                check_every_recipe(rng, &case, seen);
            }
        }
    }
    let mut seen = String::new();
    of_type::<f32>(53, 100, &mut seen);
    of_type::<f64>(54, 100, &mut seen);
    let everywhere =
        ["Streamed", "Product", "PerItem", "in_place: true", "folded_up_to: 3", "lane_matrices_up_to: 3"];
    let with_registers = ["Rows", "joins_sides: true", "transposes: true"];
    let has_registers = InstructionSet::available().count() > 1;
    for part in everywhere.iter().chain(with_registers.iter().filter(|_| has_registers)) {
        assert!(seen.contains(part), "no case had {part}");
    }
}

#[test]
fn threads_change_no_bit_of_random_arrays() {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(3).build().unwrap();
    pool.install(|| for_random_cases::<f32>(52, 200, 4_000_000, 3));
}

#[test]
fn an_interrupt_ends_the_rotation_of_one_state() {
    let flag = Arc::new(AtomicBool::new(false));
    let plan = RotatePlan::with_options(1_000_000, &Options::new().interrupt(flag.clone())).unwrap();
    let (state, mut out) = (vec![C64::ONE; 2_000_001], vec![C64::ZERO; 2_000_001]);
    // Left alone, this takes many minutes.
    let outcome = std::thread::scope(|scope| {
        scope.spawn(|| {
            std::thread::sleep(std::time::Duration::from_millis(500));
            flag.store(true, Ordering::Relaxed);
        });
        plan.rotate_into(&state, &euler(0.3, 1.1, 0.7), &mut out, &mut Scratch::new())
    });
    assert_eq!(outcome, Err(Error::Interrupted));
}

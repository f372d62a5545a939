//! Any layout, on any axis, through every way of rotating. The judge is a plain
//! product with the double-double D matrix.

use fastrand::Rng;
use wigner_big_d::approx::assert_abs_diff_eq;
use wigner_big_d::*;

use crate::errors::assert_refused;
use crate::support::*;

/// One copy of each degree, with the entries in any order.
struct Entries {
    spins: Vec<Spin>,
    basis: Option<RealBasis>,
    /// For each entry: its degree's number in `spins`, its position there, and its scale.
    entries: Vec<(usize, usize, f64)>,
}

impl Entries {
    fn new(twice_spins: &[i64], basis: Option<RealBasis>) -> Self {
        let spins: Vec<Spin> = twice_spins.iter().map(|&twice| spin(twice)).collect();
        let of_degree = |(degree, j): (usize, &Spin)| (0..j.dimension()).map(move |at| (degree, at, 1.0));
        Self { entries: spins.iter().enumerate().flat_map(of_degree).collect(), spins, basis }
    }

    fn jumbled(mut self, rng: &mut Rng) -> Self {
        rng.shuffle(&mut self.entries);
        self.entries.iter_mut().for_each(|entry| entry.2 = [-1.25, 0.75, 1.0][rng.usize(..3)]);
        self
    }

    fn layout<T: Real>(&self) -> Layout<T> {
        let l: Vec<f64> = self.entries.iter().map(|entry| self.spins[entry.0].to_real()).collect();
        let m: Vec<f64> = self.entries.iter().zip(&l).map(|(entry, l)| entry.1 as f64 - l).collect();
        let scales: Vec<T> = self.entries.iter().map(|entry| T::from_f64(entry.2)).collect();
        Layout::from_entries(&l, &m, self.basis, Some(&scales)).unwrap()
    }

    /// The non-zero (row, column, value) of the matrix that rotates.
    fn matrix(&self, rotation: &Rotation<Dd>, inverted: bool) -> Vec<(usize, usize, Complex<Dd>)> {
        let block = |&j: &Spin| match self.basis {
            Some(basis) => {
                real_d_matrix(j, rotation, basis).unwrap().as_slice().iter().map(Complex::from).collect()
            }
            None => big_d_matrix(j, rotation).unwrap().into_vec(),
        };
        let blocks: Vec<Vec<Complex<Dd>>> = self.spins.iter().map(block).collect();
        let mut matrix = Vec::new();
        for (row, &(degree, m, scale)) in self.entries.iter().enumerate() {
            let j = self.spins[degree];
            let scale = Dd::from(if inverted && j.twice() % 4 == 2 { -scale } else { scale });
            for (column, other) in self.entries.iter().enumerate().filter(|(_, other)| other.0 == degree) {
                let entry = blocks[degree][m * j.dimension() + other.1];
                matrix.push((row, column, entry * (scale / Dd::from(other.2))));
            }
        }
        matrix
    }
}

/// The axes before and after the coefficients, and the stack of rotations that lines up with them.
type Arrangement = ([usize; 2], [usize; 2]);

/// Every way of `rotate/choose.rs`, at lengths that leave the last vector partly empty.
const ARRANGEMENTS: [Arrangement; 14] = [
    ([1, 1], [1, 1]),
    ([5, 1], [1, 1]),
    ([3, 2], [3, 1]),
    ([41, 1], [1, 1]),
    ([2, 21], [2, 1]),
    ([531, 1], [1, 1]),
    ([175, 3], [1, 1]),
    ([1, 531], [1, 1]),
    ([2, 515], [2, 1]),
    ([37, 1], [37, 1]),
    ([2, 19], [1, 19]),
    ([6, 3], [6, 3]),
    ([18, 5], [18, 1]),
    ([18, 35], [18, 1]),
];

/// A problem whose inputs every type holds exactly.
struct Trial<'a> {
    entries: &'a Entries,
    shape: [usize; 3],
    stack: [usize; 2],
    rotations: Vec<Rotation<Dd>>,
    inverted: Vec<bool>,
    data: Vec<C64>,
    exact: Vec<Complex<Dd>>,
}

impl<'a> Trial<'a> {
    fn new(rng: &mut Rng, entries: &'a Entries, ([outer, inner], stack): Arrangement) -> Self {
        let (n, count) = (entries.entries.len(), stack[0] * stack[1]);
        let rotations: Vec<Rotation<Dd>> = (0..count)
            .map(|_| {
                let theta = if rng.u8(..8) == 0 { 0.0 } else { random_angle(rng) };
                let [phi, theta, psi] = [7.0 * rng.f64(), theta, -7.0 * rng.f64()].map(Dd::from);
                Rotation::from_euler(phi, theta, psi).unwrap()
            })
            .collect();
        let has_parity = entries.spins.iter().all(|j| j.is_integer());
        let inverted: Vec<bool> = (0..count).map(|_| has_parity && rng.bool()).collect();
        let mut real = || f64::from(rng.f32() - 0.5);
        let data: Vec<C64> = (0..outer * n * inner).map(|_| C64::new(real(), real())).collect();

        let matrices: Vec<_> = rotations.iter().zip(&inverted).map(|(r, &i)| entries.matrix(r, i)).collect();
        let mut exact = vec![Complex::<Dd>::default(); data.len()];
        for (a, b) in (0..outer).flat_map(|a| (0..inner).map(move |b| (a, b))) {
            for &(row, column, entry) in &matrices[a % stack[0] * stack[1] + b % stack[1]] {
                let x = data[(a * n + column) * inner + b];
                exact[(a * n + row) * inner + b] += entry * Complex::new(Dd::from(x.re), Dd::from(x.im));
            }
        }
        Self { entries, shape: [outer, n, inner], stack, rotations, inverted, data, exact }
    }

    fn check<T: Real>(&self, options: &Options, tolerance: f64) {
        let plan = LayoutPlan::with_options(self.entries.layout::<T>(), options).unwrap();
        let rotations: Vec<Rotation<T>> = self.rotations.iter().map(|r| r.cast().unwrap()).collect();
        let stack = Rotations::from(&rotations).with_shape(&self.stack).unwrap();
        let (stack, scratch) = (stack.inverted(&self.inverted).unwrap(), &mut Scratch::new());
        let case = (self.shape, self.stack, self.entries.basis, T::PRECISION, options);

        let data: Vec<_> =
            self.data.iter().map(|x| Complex::new(T::from_f64(x.re), T::from_f64(x.im))).collect();
        let mut out = vec![Complex::from(T::from_f64(9.0)); data.len()];
        plan.rotate_into(&data, &self.shape, 1, stack, &mut out, scratch).unwrap();
        assert!(distance(&out, &self.exact) <= tolerance, "{case:?}: {:e}", distance(&out, &self.exact));

        if self.entries.basis.is_some() {
            let data: Vec<T> = data.into_iter().map(|x| x.re).collect();
            let mut real = vec![T::from_f64(9.0); data.len()];
            plan.rotate_into(&data, &self.shape, 1, stack, &mut real, scratch).unwrap();
            out.iter_mut().zip(real).for_each(|(out, real)| out.re = real);
            assert!(distance(&out, &self.exact) <= tolerance, "{case:?}: real data");
        }
    }
}

#[test]
fn every_way_matches_the_matrix_on_every_instruction_set() {
    let rng = &mut Rng::with_seed(40);
    let layouts = [
        Entries::new(&[1], None),
        Entries::new(&[1, 3, 9], None).jumbled(rng),
        Entries::new(&[4, 6, 8], None),
        Entries::new(&[2, 4, 6], Some(RealBasis::CondonShortley)),
        Entries::new(&[0, 2, 4, 10], Some(RealBasis::NoCondonShortley)).jumbled(rng),
    ];
    for entries in &layouts {
        for arrangement in ARRANGEMENTS {
            let trial = Trial::new(rng, entries, arrangement);
            for options in with_each_instruction_set() {
                trial.check::<f32>(&options, 6e-7);
                trial.check::<f64>(&options, 3e-15);
                trial.check::<Dd>(&options, 1e-29);
            }
        }
    }
}

#[test]
fn high_degrees_match_the_matrix() {
    let rng = &mut Rng::with_seed(41);
    for entries in [Entries::new(&[63, 141], None), Entries::new(&[60, 64], Some(RealBasis::CondonShortley))]
    {
        for arrangement in [([3, 1], [1, 1]), ([1, 19], [1, 1]), ([17, 1], [17, 1])] {
            let trial = Trial::new(rng, &entries, arrangement);
            for options in with_each_instruction_set() {
                trial.check::<f32>(&options, 2e-6);
                trial.check::<f64>(&options, 1e-14);
            }
        }
    }
}

#[test]
fn stacks_of_sky_maps_match_the_complex_harmonics() {
    let rng = &mut Rng::with_seed(42);
    let small = [(1, 21, 1), (3, 21, 1), (3, 4, 1), (20, 7, 1), (18, 21, 18)].map(|case| (21_usize, case));
    // The last two are large enough for their degrees to be moved in groups.
    for (l_max, (maps, m_max, turns)) in small.into_iter().chain([(131, (5, 131, 1)), (131, (4, 40, 1))]) {
        let healpy = |l: usize, m: usize| m * (2 * l_max + 1 - m) / 2 + l;
        let (length, whole) = (healpy(l_max, m_max) + 1, healpy(l_max, l_max) + 1);
        let mut alm = random_complex(rng, maps * length);
        alm.chunks_mut(length).for_each(|map| map[..=l_max].iter_mut().for_each(|a| a.im = 0.0));
        let rotations: Vec<_> = (0..turns).map(|_| random_rotation(rng)).collect();
        let mut exact = vec![C64::ZERO; maps * whole];
        for (map, l) in (0..maps).flat_map(|map| (0..=l_max).map(move |l| (map, l))) {
            let mut state = vec![C64::ZERO; 2 * l + 1];
            for m in 0..=l.min(m_max) {
                state[l + m] = alm[map * length + healpy(l, m)];
                state[l - m] = state[l + m].conj() * (-1.0_f64).powi(m as i32);
            }
            let turned = apply(&big_d_matrix(l, &rotations[map % turns]).unwrap(), &state);
            (0..=l).for_each(|m| exact[map * whole + healpy(l, m)] = turned[l + m]);
        }
        for options in with_each_instruction_set() {
            let plan = LayoutPlan::with_options(Layout::healpy(l_max, m_max).unwrap(), &options).unwrap();
            let mut out = vec![C64::ONE; exact.len()];
            plan.rotate_into(&alm, &[maps, length], 1, &rotations, &mut out, &mut Scratch::new()).unwrap();
            assert_close(&out, &exact, f64::EPSILON * l_max as f64);
        }
    }
}

#[test]
fn threads_never_change_a_rotated_bit() {
    let (rng, pool) =
        (&mut Rng::with_seed(43), rayon::ThreadPoolBuilder::new().num_threads(3).build().unwrap());
    let cases: [(usize, Arrangement); 7] = [
        (3, ([30_001, 3], [1, 1])),
        (3, ([1, 90_001], [1, 1])),
        (4, ([20_001, 1], [20_001, 1])),
        (4, ([1, 20_001], [1, 20_001])),
        (4, ([1501, 32], [1501, 1])),
        (40, ([70, 1], [1, 1])),
        (150, ([3, 1], [1, 1])),
    ];
    for (l_max, ([outer, inner], stack)) in cases {
        let shape = [outer, (l_max + 1).pow(2), inner];
        let data: Vec<f32> = (0..shape.iter().product()).map(|_| rng.f32()).collect();
        let rotations: Vec<_> =
            (0..stack[0] * stack[1]).map(|_| random_rotation(rng).cast().unwrap()).collect();
        let stack = Rotations::from(&rotations).with_shape(&stack).unwrap();
        let layout = Layout::<f32>::ambix(l_max).unwrap();
        let (plan, mut alone) =
            (LayoutPlan::with_options(layout.clone(), &Options::new().threads(1)), data.clone());
        plan.unwrap().rotate_into(&data, &shape, 1, stack, &mut alone, &mut Scratch::new()).unwrap();
        assert!(pool.install(|| layout.rotate(&data, &shape, 1, stack)).unwrap() == alone, "{shape:?}");
    }
}

#[test]
fn nan_stays_in_its_degree_and_vector() {
    let (layout, rng) = (Layout::<f32>::ambix(3).unwrap(), &mut Rng::with_seed(44));
    for ([outer, inner], stack) in ARRANGEMENTS {
        let rotations: Vec<_> =
            (0..stack[0] * stack[1]).map(|_| random_rotation(rng).cast().unwrap()).collect();
        let stack = Rotations::from(&rotations).with_shape(&stack).unwrap();
        let (mut data, at) = (vec![1.0_f32; outer * 16 * inner], |entry| (outer / 2 * 16 + entry) * inner);
        data[at(6)] = f32::NAN;
        let out = layout.rotate(&data, &[outer, 16, inner], 1, stack).unwrap();
        let spoilt: Vec<usize> = (0..out.len()).filter(|&i| out[i].is_nan()).collect();
        assert!(spoilt.contains(&at(6)) && spoilt.iter().all(|&i| (4..9).any(|entry| i == at(entry))));
    }
}

#[test]
fn generators_are_the_slope_of_the_matrix() {
    let (layout, step) = (Layout::<Dd>::e3nn("1o + 2x2e").unwrap(), Dd::from(1e-10));
    let generators = layout.generators::<Dd>().unwrap();
    for (axis, generator) in generators.chunks(13 * 13).enumerate() {
        let axis = [0, 1, 2].map(|a| Dd::from(f64::from(a == axis)));
        let [ahead, behind] =
            [step, -step].map(|t| layout.matrix::<Dd>(&Rotation::from_axis_angle(axis, t).unwrap()).unwrap());
        for ((ahead, behind), slope) in ahead.into_iter().zip(behind).zip(generator) {
            assert!(((ahead - behind) / (step + step) - slope).abs().to_f64() < 1e-18);
        }
    }
}

#[test]
fn alignment_recovers_the_rotation() {
    let (layout, rng) = (Layout::<f64>::complex_harmonics(7, 0).unwrap(), &mut Rng::with_seed(45));
    let poles = [euler(0.4, 0.0, 0.0), euler(0.4, 1e-9, 2.0), euler(1.0, std::f64::consts::PI, 0.3)];
    for rotation in (0..5).map(|_| random_rotation(rng)).collect::<Vec<_>>().into_iter().chain(poles) {
        let source = random_complex(rng, 64);
        let target = layout.rotate(&source, &[64], 0, &rotation).unwrap();
        let found = layout.align(&source, &target, &[64], 0, &Options::new()).unwrap();
        assert_abs_diff_eq!(
            found.to_matrix().concat()[..],
            rotation.to_matrix().concat()[..],
            epsilon = 1e-12
        );
    }
}

#[test]
fn bad_arrays_are_refused() {
    let (splats, turn) = (Layout::<f32>::gaussian_splatting(3, false).unwrap(), Rotation::identity());
    assert_refused(splats.rotate(&[0.0; 90], &[2, 15, 3], 2, &turn), &["[2, 15, 3]", "axis = 1 would fit"]);
    assert_refused(splats.rotate(&[0.0; 89], &[2, 15, 3], 1, &turn), &["has 89 elements, but must have 90"]);
    assert_refused(splats.rotate(&[0.0; 90], &[2, 15, 3], 1, &vec![turn.clone(); 3]), &["[3]"]);
    assert_refused(splats.rotate(&[0.0_f32; 0], &[usize::MAX, 15, usize::MAX], 1, &turn), &["0 elements"]);
    assert_refused(Layout::<f64>::from_entries(&[1, 1], &[0, 1], None, None), &["incomplete", "m = -1"]);
    let mirror = Rotations::from(&turn).inverted(&[true]).unwrap();
    let spinor = Layout::<f32>::spin(0.5, false).unwrap();
    assert_refused(spinor.rotate(&[Complex::ONE; 2], &[2], 0, mirror), &["1/2", "parity"]);
    assert_refused(spinor.rotate(&[1.0; 2], &[2], 0, &turn), &["complex"]);
}

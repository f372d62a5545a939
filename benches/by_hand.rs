//! One value and one small matrix, beside what a user writes by hand: no checks, and no special flags.

use std::f64::consts::PI;
use std::hint::black_box;
use std::time::Instant;

use fastrand::Rng;
use wigner_big_d::*;

/// The inputs that each contender goes through in one call.
pub const INPUTS: usize = 2000;

/// Wigner's sum has no digits left above this 2j.
const LAST_SUM: usize = 100;

type Call = Box<dyn FnMut()>;

pub struct Race {
    pub job: String,
    pub ours: Call,
    pub peers: Vec<(&'static str, Call)>,
}

#[derive(Clone, Copy)]
struct Input {
    twice_j: usize,
    /// j + m and j + k.
    row: usize,
    column: usize,
    angles: [f64; 3],
}

impl Input {
    fn quantum_numbers(&self) -> [f64; 3] {
        let j = self.twice_j as f64 / 2.0;
        [j, self.row as f64 - j, self.column as f64 - j]
    }

    fn rotation(&self) -> Rotation<f64> {
        let [phi, theta, psi] = self.angles;
        Rotation::from_euler(phi, theta, psi).unwrap()
    }

    fn small_d(&self) -> f64 {
        let [j, m, k] = self.quantum_numbers();
        small_d(j, m, k, self.angles[1]).unwrap()
    }
}

struct Tables {
    factorials: Vec<f64>,
    roots: Vec<f64>,
    logarithms: Vec<f64>,
}

impl Tables {
    fn new() -> Self {
        let (mut factorials, mut logarithms) = (vec![1.0_f64], vec![0.0]);
        for i in 1..=40_000 {
            factorials.push(factorials[i - 1] * i as f64);
            logarithms.push(logarithms[i - 1] + (i as f64).ln());
        }
        Self { roots: factorials.iter().map(|x| x.sqrt()).collect(), factorials, logarithms }
    }

    /// Wigner's sum, where `powers(e)` is cos^(2j - e) (-sin)^e of the half angle.
    fn sum(&self, twice_j: usize, row: usize, column: usize, powers: impl Fn(usize) -> f64) -> f64 {
        let Self { factorials, roots, .. } = self;
        let mut sum = 0.0;
        for n in column.saturating_sub(row)..column.min(twice_j - row) + 1 {
            let below = [twice_j - row - n, column - n, n + row - column, n].map(|i| factorials[i]);
            let term = powers(row + 2 * n - column) / (below[0] * below[1] * below[2] * below[3]);
            sum += if n % 2 == 0 { term } else { -term };
        }
        sum * roots[row] * roots[twice_j - row] * roots[column] * roots[twice_j - column]
    }

    fn by_sum(&self, &Input { twice_j, row, column, angles }: &Input) -> f64 {
        let (sin, cos) = (angles[1] / 2.0).sin_cos();
        self.sum(twice_j, row, column, |e| cos.powi((twice_j - e) as i32) * (-sin).powi(e as i32))
    }

    /// The three-term recurrence for the Jacobi polynomial, with the norm from logarithms.
    fn by_recurrence(&self, &Input { twice_j, row, column, angles }: &Input) -> f64 {
        let (mu, nu) = (row.abs_diff(column), (row + column).abs_diff(twice_j));
        let n = (twice_j - mu - nu) / 2;
        let (sin, cos) = (angles[1] / 2.0).sin_cos();
        let (z, a, b) = (cos * cos - sin * sin, mu as f64, nu as f64);
        let (mut before, mut now) = (1.0, if n == 0 { 1.0 } else { (a - b + (a + b + 2.0) * z) / 2.0 });
        for i in (2..n as i32 + 1).map(f64::from) {
            let t = 2.0 * i + a + b;
            let of_now = (t - 1.0) * (t * (t - 2.0) * z + a * a - b * b);
            let of_before = 2.0 * (i + a - 1.0) * (i + b - 1.0) * t;
            (before, now) = (now, (of_now * now - of_before * before) / (2.0 * i * (i + a + b) * (t - 2.0)));
        }
        let log = &self.logarithms;
        let norm = ((log[n] + log[n + mu + nu] - log[n + mu] - log[n + nu]) / 2.0).exp();
        let sign = if row > column && mu % 2 == 1 { -1.0 } else { 1.0 };
        sign * norm * sin.powi(mu as i32) * cos.powi(nu as i32) * now
    }

    /// Each entry by the sum, with tables of the powers. 2j must be 20 or less.
    fn small_d_matrix(&self, &Input { twice_j, angles, .. }: &Input) -> Vec<f64> {
        let (sin, cos) = (angles[1] / 2.0).sin_cos();
        let (mut sines, mut cosines) = ([1.0; 21], [1.0; 21]);
        for i in 0..twice_j {
            (sines[i + 1], cosines[i + 1]) = (-sin * sines[i], cos * cosines[i]);
        }
        let mut d = Vec::with_capacity((twice_j + 1).pow(2));
        for row in 0..twice_j + 1 {
            d.extend(
                (0..twice_j + 1)
                    .map(|column| self.sum(twice_j, row, column, |e| cosines[twice_j - e] * sines[e])),
            );
        }
        d
    }

    /// The phases are running products.
    fn big_d_matrix(&self, input @ &Input { twice_j, angles, .. }: &Input) -> Vec<Complex<f64>> {
        let [phi, psi] = [angles[0], angles[2]].map(|angle| Complex::cis(angle / 2.0));
        let (down, across) = ((phi * phi).conj(), (psi * psi).conj());
        let mut first = (phi * psi).powu(twice_j as u32);
        let mut entries = Vec::with_capacity((twice_j + 1).pow(2));
        for row in self.small_d_matrix(input).chunks(twice_j + 1) {
            let mut phase = first;
            for d in row {
                entries.push(phase * d);
                phase *= across;
            }
            first *= down;
        }
        entries
    }
}

fn random_inputs(twice_j: usize) -> Vec<Input> {
    let mut rng = Rng::with_seed(twice_j as u64);
    let mut input = || Input {
        twice_j,
        row: rng.usize(..=twice_j),
        column: rng.usize(..=twice_j),
        angles: [2.0, 1.0, 2.0].map(|turn| turn * PI * rng.f64()),
    };
    (0..INPUTS).map(|_| input()).collect()
}

fn each<I: Clone + 'static, R>(inputs: &[I], call: impl Fn(&I) -> R + 'static) -> Call {
    let inputs = inputs.to_vec();
    Box::new(move || inputs.iter().for_each(|input| drop(black_box(call(black_box(input))))))
}

/// Stops unless the hand-written code does the same job.
fn check(tables: &Tables) {
    for input in (0..12).flat_map(|twice_j| random_inputs(twice_j).into_iter().take(20)) {
        assert!((tables.by_sum(&input) - input.small_d()).abs() < 1e-13);
        assert!((tables.by_recurrence(&input) - input.small_d()).abs() < 1e-13);
        let ours = big_d_matrix(input.quantum_numbers()[0], &input.rotation()).unwrap();
        assert!(ours.iter().zip(tables.big_d_matrix(&input)).all(|(a, b)| (a - b).norm() < 1e-13));
    }
}

/// Every call has its own m, k and angles, drawn at random, and allocates its matrix.
pub fn races() -> Vec<Race> {
    let tables: &'static Tables = Box::leak(Box::new(Tables::new()));
    check(tables);
    let spin = |twice_j: usize| Spin::from_twice(twice_j as i64).unwrap();
    let mut races = Vec::new();
    for twice_j in [1, 4, 10, 11, 33, 50, 200, 2000, 20_000] {
        let inputs = random_inputs(twice_j);
        let mut peers = vec![("the recurrence by hand", each(&inputs, |input| tables.by_recurrence(input)))];
        if twice_j <= LAST_SUM {
            peers.push(("the sum by hand", each(&inputs, |input| tables.by_sum(input))));
        }
        races.push(Race {
            job: format!("one d, j = {}", spin(twice_j)),
            ours: each(&inputs, Input::small_d),
            peers,
        });
    }
    for (twice_j, form) in
        [(4, "Euler angles"), (200, "Euler angles"), (4, "a quaternion"), (200, "a quaternion")]
    {
        let inputs = random_inputs(twice_j);
        let ready = inputs.iter().map(|input| match form {
            "Euler angles" => (input.quantum_numbers(), input.rotation()),
            _ => (
                input.quantum_numbers(),
                Rotation::from_quaternion(input.rotation().to_quaternion()).unwrap(),
            ),
        });
        races.push(Race {
            job: format!("one D from {form}, j = {}", spin(twice_j)),
            ours: each(&ready.collect::<Vec<_>>(), |([j, m, k], rotation)| {
                big_d(*j, *m, *k, rotation).unwrap()
            }),
            peers: vec![("our d", each(&inputs, Input::small_d))],
        });
    }
    for twice_j in [1, 2, 4, 10, 11, 20] {
        let (inputs, j) = (random_inputs(twice_j), spin(twice_j));
        races.push(Race {
            job: format!("one d matrix, j = {j}"),
            ours: each(&inputs, move |input| small_d_matrix(j, input.angles[1]).unwrap()),
            peers: vec![("the sum by hand", each(&inputs, |input| tables.small_d_matrix(input)))],
        });
        races.push(Race {
            job: format!("one D matrix with its rotation, j = {j}"),
            ours: each(&inputs, move |input| big_d_matrix(j, &input.rotation()).unwrap()),
            peers: vec![("the sum by hand", each(&inputs, |input| tables.big_d_matrix(input)))],
        });
    }
    races
}

/// Prints a row of the table in docs/performance.md, against the faster peer. The contenders run in turns.
pub fn print_row(Race { job, ours, peers }: Race) {
    let mut contenders: Vec<_> = [("", ours)].into_iter().chain(peers).collect();
    let mut times = vec![f64::INFINITY; contenders.len()];
    for _ in 0..40 {
        for ((_, call), best) in contenders.iter_mut().zip(&mut times) {
            let start = Instant::now();
            call();
            *best = best.min(1e9 * start.elapsed().as_secs_f64() / INPUTS as f64);
        }
    }
    let peer = (1..times.len()).min_by(|&a, &b| times[a].total_cmp(&times[b])).unwrap();
    println!("| {job} | {:.0} ns | {} | {:.2}x | |", times[0], contenders[peer].0, times[peer] / times[0]);
}

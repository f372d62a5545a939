//! The error budgets, written down apart from the library's own, and seeded inputs.

use std::f64::consts::PI;

use fastrand::Rng;
use wigner_big_d::*;

pub type Dd = DoubleDouble;
pub type C64 = Complex<f64>;

pub fn spin(twice: i64) -> Spin {
    Spin::from_twice(twice).unwrap()
}

pub fn half(twice: i64) -> HalfInt {
    HalfInt::from_twice(twice).unwrap()
}

pub fn euler(phi: f64, theta: f64, psi: f64) -> Rotation<f64> {
    Rotation::from_euler(phi, theta, psi).unwrap()
}

/// One input of d. The angle only serves to find the tails, and for messages.
#[derive(Clone, Copy, Debug)]
pub struct Case {
    pub j: Spin,
    pub m: HalfInt,
    pub k: HalfInt,
    pub theta: f64,
}

impl Case {
    pub fn in_tail(&self) -> bool {
        let (j, m, k): (f64, f64, f64) = (self.j.to_real(), self.m.to_real(), self.k.to_real());
        (m - k * self.theta.cos()).powi(2) > ((j + 1.0).powi(2) - k * k) * self.theta.sin().powi(2) + 0.5
    }

    /// The error of `value` as a share of its budget.
    pub fn share<T: Real, Exact: Real>(&self, value: &T, exact: &Exact, rounded: bool) -> f64 {
        let (bits, smallest) = match T::PRECISION {
            24 => (23, 1e-30),
            53 => (52, 1e-280),
            106 => (100, 1e-270),
            bits => (i64::from(bits - 6).min(250), 0.0),
        };
        let j: f64 = self.j.to_real();
        let larger = |a: Exact, b: Exact| if a > b { a } else { b };
        let units = |count: f64| Exact::from_f64(count).times_power_of_two(-bits);
        let size = larger(exact.abs(), Exact::from_f64(smallest));
        let absolute = units(if bits < 100 { (2.5 * j.sqrt()).max(10.0) } else { j + 10.0 });
        let allowed = match (rounded, self.in_tail()) {
            (true, true) => units(1.0) * size,
            (true, false) => larger(units(1.0) * size, Exact::from_f64(j + 10.0).times_power_of_two(-100)),
            (false, true) => -larger(-absolute, -units(4.0 * (j + 10.0)) * size),
            (false, false) => absolute,
        };
        assert!(value.is_finite() && exact.is_finite(), "{self:?} gave {value:?}, beside {exact:?}");
        let error = (convert::<T, Exact>(value) - exact).abs();
        if error.is_zero() { 0.0 } else { (error / allowed).to_f64() }
    }

    #[track_caller]
    pub fn check<T: Real, Exact: Real>(&self, value: &T, exact: &Exact, rounded: bool) {
        let share = self.share(value, exact, rounded);
        assert!(share <= 1.0, "{self:?}: got {value:?}, want {exact:?}: {share:.3} x budget");
    }
}

/// The absolute budget of d in f64.
pub fn budget(j: Spin) -> f64 {
    f64::EPSILON * (2.5 * j.to_real::<f64>().sqrt()).max(10.0)
}

#[track_caller]
pub fn check_matrix<T: Real, Exact: Real>(
    matrix: &Matrix<T>,
    exact: &Matrix<Exact>,
    theta: f64,
    rounded: bool,
) {
    assert_eq!(matrix.spin(), exact.spin());
    for ((m, k, value), exact) in matrix.entries().zip(exact.as_slice()) {
        Case { j: matrix.spin(), m, k, theta }.check(value, exact, rounded);
    }
}

/// The poles, their neighbours at every scale, and angles outside 0..pi.
pub fn awkward_angles() -> Vec<f64> {
    let small = [5e-324, 1e-300, 1e-40, 3e-19, 1e-17, 2e-13, 3e-11, 2e-10, 3e-9, 1e-6, 1e-3, 0.03];
    let near_poles = small.into_iter().flat_map(|x| [x, PI - x]);
    let others = [
        0.0,
        -1e-12,
        2.0 * PI,
        -PI,
        3.0 * PI + 1e-11,
        PI / 2.0,
        1.1,
        2.3,
        -0.7,
        4.0,
        7.5,
        1e6,
        1e22,
        f64::MAX,
    ];
    let mut angles: Vec<f64> = near_poles.chain(others).collect();
    angles.sort_by(f64::total_cmp);
    angles.dedup();
    angles
}

pub fn random_angle(rng: &mut Rng) -> f64 {
    let small = 10_f64.powf(-12.0 * rng.f64());
    match rng.u8(..8) {
        0 | 1 => small,
        2 => PI - small,
        3 => 40.0 * rng.f64() - 20.0,
        _ => PI * rng.f64(),
    }
}

pub fn random_case(rng: &mut Rng, twice_j: i64) -> Case {
    let theta = random_angle(rng);
    random_case_at(rng, twice_j, theta)
}

/// Mostly in or next to the oscillating region, where values are not negligible.
pub fn random_case_at(rng: &mut Rng, twice_j: i64, theta: f64) -> Case {
    let column = if rng.u8(..4) == 0 { twice_j / 2 } else { rng.i64(0..=twice_j) };
    let (j, k) = (twice_j as f64 / 2.0, column as f64 - twice_j as f64 / 2.0);
    let reach = 1.15 * (j * j - k * k).sqrt() * theta.sin().abs() + 2.0;
    let near_ridge = (j + k * theta.cos() + reach * (2.0 * rng.f64() - 1.0)).round() as i64;
    let row = if rng.u8(..5) == 0 { rng.i64(0..=twice_j) } else { near_ridge.clamp(0, twice_j) };
    Case { j: spin(twice_j), m: half(2 * row - twice_j), k: half(2 * column - twice_j), theta }
}

pub fn random_rotation(rng: &mut Rng) -> Rotation<f64> {
    match rng.bool() {
        true => euler(14.0 * rng.f64() - 7.0, random_angle(rng), 14.0 * rng.f64() - 7.0),
        false => Rotation::from_quaternion([(); 4].map(|()| rng.f64() - 0.5)).unwrap(),
    }
}

pub fn random_complex(rng: &mut Rng, length: usize) -> Vec<C64> {
    (0..length).map(|_| C64::new(rng.f64() - 0.5, rng.f64() - 0.5)).collect()
}

pub fn with_each_instruction_set() -> impl Iterator<Item = Options> {
    InstructionSet::available().map(|set| Options::new().instruction_set(set))
}

pub fn product<T: Real>(a: &Matrix<Complex<T>>, b: &Matrix<Complex<T>>) -> Matrix<Complex<T>> {
    let n = a.dimension();
    let entry = |i: usize| (0..n).map(|t| &a.as_slice()[i / n * n + t] * &b.as_slice()[t * n + i % n]).sum();
    Matrix::from_vec(a.spin(), (0..n * n).map(entry).collect()).unwrap()
}

pub fn apply<T: Real>(matrix: &Matrix<Complex<T>>, state: &[Complex<T>]) -> Vec<Complex<T>> {
    matrix.rows().map(|row| row.iter().zip(state).map(|(d, a)| d * a).sum()).collect()
}

/// The largest distance between matching elements.
pub fn distance<A: Real, B: Real>(a: &[Complex<A>], b: &[Complex<B>]) -> f64 {
    assert_eq!(a.len(), b.len());
    let gap = |a: &A, b: &B| (convert::<A, B>(a) - b).to_f64();
    let gaps = a.iter().zip(b).map(|(a, b)| gap(&a.re, &b.re).hypot(gap(&a.im, &b.im)));
    gaps.fold(0.0, worse)
}

/// The larger of two errors. `f64::max` would drop NaN, and so let it pass; here it counts as infinite.
pub fn worse(a: f64, b: f64) -> f64 {
    if a.is_nan() || b.is_nan() { f64::INFINITY } else { a.max(b) }
}

#[test]
fn nan_is_the_worst_error_wherever_it_stands() {
    for errors in [[f64::NAN, 0.0, 1.0], [0.0, f64::NAN, 1.0], [0.0, 1.0, f64::NAN]] {
        assert_eq!(errors.into_iter().fold(0.0, worse), f64::INFINITY);
        assert_eq!(distance(&errors.map(C64::from), &[C64::ZERO; 3]), f64::INFINITY);
    }
}

#[track_caller]
pub fn assert_close<A: Real, B: Real>(a: &[Complex<A>], b: &[Complex<B>], tolerance: f64) {
    let gap = distance(a, b);
    assert!(gap <= tolerance, "off by {gap:e}, past {tolerance:e}, in {} elements", a.len());
}

/// Y_lm at a unit vector, with the Condon-Shortley phase, from the Legendre recurrence.
pub fn harmonic(l: usize, m: i64, [x, y, z]: [f64; 3]) -> C64 {
    let order = m.unsigned_abs() as usize;
    let mut now = C64::from((4.0 * PI).sqrt().recip());
    for i in 1..=order {
        now *= -C64::new(x, y) * (1.0 + 0.5 / i as f64).sqrt();
    }
    let factor = |l: usize| ((l * l - order * order) as f64 / (4.0 * (l * l) as f64 - 1.0)).abs().sqrt();
    let mut before = C64::ZERO;
    for degree in order + 1..=l {
        (before, now) = (now, (now * z - before * factor(degree - 1)) / factor(degree));
    }
    if m < 0 { now.conj() * (-1.0_f64).powi(m as i32) } else { now }
}

/// Rz(phi) Ry(theta) Rz(psi) applied to a point.
pub fn turn([phi, theta, psi]: [f64; 3], [x, y, z]: [f64; 3]) -> [f64; 3] {
    let plane =
        |angle: f64, a: f64, b: f64| (a * angle.cos() - b * angle.sin(), a * angle.sin() + b * angle.cos());
    let (x, y) = plane(psi, x, y);
    let (z, x) = plane(theta, z, x);
    let (x, y) = plane(phi, x, y);
    [x, y, z]
}

pub fn random_point(rng: &mut Rng) -> [f64; 3] {
    turn([7.0 * rng.f64(), PI * rng.f64(), 0.0], [0.0, 0.0, 1.0])
}

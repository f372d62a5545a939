//! The elementary functions of each type, against MPFR, and against f64 at infinities, NaN and zeros.

use std::f64::consts::{FRAC_PI_2, PI};

use fastrand::Rng;
use num_traits::{FloatConst, FromPrimitive, ToPrimitive};
use rug::ops::Pow;
use wigner_big_d::*;

use crate::minimal_real::Boxed;
use crate::support::*;

type Exact = rug::Float;
const BITS: u32 = 800;

fn exact<T: Real>(x: &T) -> Exact {
    convert::<T, Mp<BITS>>(x).into()
}

/// A function of one or two numbers: ours, MPFR's and that of f64.
struct Function<T> {
    name: &'static str,
    ours: fn(T, T) -> T,
    exact: fn(Exact, Exact) -> Exact,
    of_f64: fn(f64, f64) -> f64,
}

macro_rules! function {
    ($name:ident, $ours:expr, $exact:expr, $of_f64:expr) => {
        Function { name: stringify!($name), ours: $ours, exact: $exact, of_f64: $of_f64 }
    };
}

macro_rules! of_one_number {
    ($($name:ident)*) => {
        vec![$(function!($name, |x, _| x.$name(), |x, _| x.$name(), |x, _| x.$name())),*]
    };
}

fn functions_of_real<T: Real>() -> Vec<Function<T>> {
    let mut all: Vec<Function<T>> = of_one_number!(sqrt sin cos tan asin acos atan exp ln sinh cosh tanh);
    all.extend([
        function!(atan2, |y: T, x| y.atan2(x), |y, x| y.atan2(&x), f64::atan2),
        function!(hypot, |x: T, y| x.hypot(y), |x, y| x.hypot(&y), f64::hypot),
        function!(powf, |x: T, y| x.powf(y), |x, y| x.pow(y), f64::powf),
        function!(powi_7, |x: T, _| x.powi(7), |x, _| x.pow(7), |x, _| x.powi(7)),
        function!(powi_minus_3, |x: T, _| x.powi(-3), |x, _| x.pow(-3), |x, _| x.powi(-3)),
        function!(powi_1000, |x: T, _| x.powi(1000), |x, _| x.pow(1000), |x, _| x.powi(1000)),
    ]);
    all
}

fn functions_of_float() -> Vec<Function<Dd>> {
    use num_traits::Float;
    let mut all: Vec<Function<Dd>> = of_one_number!(cbrt exp2 exp_m1 ln_1p log2 log10 asinh acosh atanh recip floor ceil round trunc fract);
    all.push(function!(log, Float::log, |x, base| x.ln() / base.ln(), f64::log));
    all
}

/// With every digit of `T` in use: ordinary, tiny or large, or next to 1, to a zero of the sine, or to a limit of exp.
fn argument<T: Real>(rng: &mut Rng) -> T {
    let range = i64::from(-T::MIN_EXPONENT).min(900);
    let digits = (0..4).map(|word| T::from_f64(rng.f64()).times_power_of_two(-50 * word));
    let random = digits.fold(T::one(), |sum, word| sum + word);
    let nudge =
        random.times_power_of_two(-rng.i64(1..i64::from(T::PRECISION))) * T::from_f64(rng.f64() - 0.5);
    let size = match rng.u8(..8) {
        0 => random.times_power_of_two(rng.i64(-range..range)),
        1 => random.times_power_of_two(rng.i64(-60..60)),
        2 => T::one() + nudge,
        3 => T::pi() * T::from_f64(f64::from(rng.u32(1..2000)) / 2.0) + nudge,
        4 => T::from_f64([0.5, 2.0, 3.0, 88.0, 670.0, 709.7, 710.4][rng.usize(..7)]) + nudge,
        5 => T::from_f64(f64::from(rng.u8(..)) / 2.0),
        _ => random.times_power_of_two(rng.i64(-5..5)),
    };
    if rng.bool() { size } else { -size }
}

/// Four units of `size`, times the condition number where that is above 1. `change` is what a relative change of
/// 2^-300 in the arguments does to the result.
fn allowed<T: Real>(size: Exact, change: Exact) -> Exact {
    let smallest = Exact::with_val(BITS, 1) << T::MIN_EXPONENT.max(-100_000);
    size.max(&smallest).max(&(change << 300)) * exact(&T::unit()) * 4
}

fn nudged(x: &Exact) -> Exact {
    x.clone() - (x.clone() >> 300)
}

fn hold_to_mpfr<T: Real>(functions: &[Function<T>], rounds: usize) {
    let rng = &mut Rng::with_seed(33);
    for Function { name, ours, exact: of_mpfr, .. } in functions {
        for _ in 0..rounds {
            let (a, b) = (argument::<T>(rng), argument::<T>(rng));
            let (x, y, found) = (exact(&a), exact(&b), ours(a.clone(), b.clone()));
            let expected = of_mpfr(x.clone(), y.clone());
            let rounded: T = convert(&Mp::<BITS>::from(expected.clone()));
            let case = || format!("{name}({a:?}, {b:?}) gave {found:?}, not {rounded:?}");
            if !rounded.is_finite() {
                assert_eq!(found.to_f64().to_string(), rounded.to_f64().to_string(), "{}", case());
                continue;
            }
            // A nudge may leave the domain, and then counts for nothing.
            let change = |other: Exact| (other - &expected).abs().max(&Exact::new(BITS));
            let mut change = change(of_mpfr(nudged(&x), y.clone())) + change(of_mpfr(x, nudged(&y)));
            if ["floor", "ceil", "round", "trunc", "fract"].contains(name) {
                change = Exact::new(BITS);
            }
            let error = (exact(&found) - &expected).abs();
            assert!(error <= allowed::<T>(expected.abs(), change), "{}", case());
        }
    }
}

const SPECIAL: [f64; 14] = [
    0.0,
    -0.0,
    0.5,
    -0.5,
    1.0,
    -1.0,
    2.0,
    -2.0,
    3.0,
    -3.0,
    -1001.0,
    f64::INFINITY,
    f64::NEG_INFINITY,
    f64::NAN,
];

/// The same zero, infinity or NaN, or else nearly the same number.
fn is_like(found: f64, expected: f64) -> bool {
    if expected.is_normal() {
        (found / expected - 1.0).abs() < 1e-12
    } else {
        found.to_string() == expected.to_string()
    }
}

fn hold_to_f64<T: Real>(functions: &[Function<T>]) {
    for Function { name, ours, of_f64, .. } in functions {
        for (x, y) in SPECIAL.into_iter().flat_map(|x| SPECIAL.map(|y| (x, y))) {
            let (found, expected) = (ours(T::from_f64(x), T::from_f64(y)).to_f64(), of_f64(x, y));
            assert!(is_like(found, expected), "{name}({x}, {y}) gave {found:e}, not {expected:e}");
        }
    }
}

#[test]
fn real_functions_have_the_precision_of_their_type() {
    hold_to_mpfr(&functions_of_real::<Dd>(), 1500);
    hold_to_mpfr(&functions_of_float(), 700);
    hold_to_mpfr(&functions_of_real::<Boxed>(), 700);
    hold_to_mpfr(&functions_of_real::<f64>(), 100);
    hold_to_mpfr(&functions_of_real::<f32>(), 100);
    hold_to_mpfr(&functions_of_real::<Mp<200>>(), 50);
}

#[test]
fn special_values_are_those_of_f64() {
    hold_to_f64(&functions_of_real::<Dd>());
    hold_to_f64(&functions_of_float());
    hold_to_f64(&functions_of_real::<Boxed>());
    hold_to_f64(&functions_of_real::<Mp<200>>());

    type Operation<T> = fn(T, T) -> T;
    fn arithmetic<T: Real>() -> [Operation<T>; 6] {
        [T::add, T::sub, T::mul, T::div, |x, y| x.max(y), |x, y| x.min(y)]
    }
    for (ours, of_f64) in arithmetic::<Dd>().into_iter().zip(arithmetic::<f64>()) {
        for (x, y) in SPECIAL.into_iter().flat_map(|x| SPECIAL.map(|y| (x, y))) {
            // Sums and products keep no sign of a zero.
            assert!(is_like(ours(x.into(), y.into()).to_f64() + 0.0, of_f64(x, y) + 0.0), "{x}, {y}");
        }
    }
}

type Wide = Complex<Mp<BITS>>;

/// Each from the real functions of MPFR, by its definition.
fn complex_function(name: &str, z: &Wide) -> Wide {
    let (x, y) = (z.re.as_ref().clone(), z.im.as_ref().clone());
    let (norm, arg) = (x.clone().hypot(&y), y.clone().atan2(&x));
    let polar = |size: Exact, angle: Exact| [angle.clone().cos() * &size, angle.sin() * size];
    let [re, im] = match name {
        "exp" => polar(x.exp(), y),
        "ln" => [norm.ln(), arg],
        _ => polar(norm.sqrt(), arg / 2),
    };
    Wide::new(re.into(), im.into())
}

type ComplexFunction<T> = fn(&Complex<T>) -> Complex<T>;

fn complex_functions<T: Real>() -> [(&'static str, ComplexFunction<T>); 3] {
    [("exp", ComplexFunctions::exp), ("ln", ComplexFunctions::ln), ("sqrt", ComplexFunctions::sqrt)]
}

fn hold_complex_to_mpfr<T: Real>(functions: [(&str, ComplexFunction<T>); 3]) {
    let rng = &mut Rng::with_seed(34);
    let widened = |z: &Complex<T>| Wide::new(convert(&z.re), convert(&z.im));
    let size = |z: Wide| Exact::from(z.re).hypot(z.im.as_ref());
    for (name, ours) in functions {
        for _ in 0..400 {
            let z = Complex::new(argument::<T>(rng), argument::<T>(rng));
            if name == "exp" && z.re.to_f64() > 80.0 || z.re.is_zero() && z.im.is_zero() {
                continue;
            }
            let expected = complex_function(name, &widened(&z));
            let nudge = Mp::from(nudged(&Exact::with_val(BITS, 1)));
            let change = size(complex_function(name, &(widened(&z) * nudge)) - &expected);
            let error = size(widened(&ours(&z)) - &expected);
            assert!(error <= allowed::<T>(size(expected), change), "{name}({z:?}) gave {:?}", ours(&z));
        }
    }
}

#[test]
fn complex_functions_have_the_precision_of_their_type() {
    hold_complex_to_mpfr(complex_functions::<Dd>());
    hold_complex_to_mpfr(complex_functions::<Boxed>());
    hold_complex_to_mpfr(complex_functions::<Mp<200>>());
    hold_complex_to_mpfr::<Dd>([("exp", |z| (*z).exp()), ("ln", |z| (*z).ln()), ("sqrt", |z| (*z).sqrt())]);
}

#[test]
fn complex_functions_take_the_same_side_of_a_cut_as_num_complex() {
    let theirs: [fn(C64) -> C64; 3] = [C64::exp, C64::ln, C64::sqrt];
    for ((name, ours), theirs) in complex_functions::<Dd>().into_iter().zip(theirs) {
        for (x, y) in SPECIAL.into_iter().flat_map(|x| SPECIAL.map(|y| (x, y))) {
            let (found, expected) = (ours(&Complex::new(x.into(), y.into())), theirs(C64::new(x, y)));
            let agree = |a: Dd, b: f64| is_like(a.to_f64() + 0.0, b + 0.0) || (a.to_f64() - b).abs() < 1e-15;
            // At an infinite real part, num-complex's root depends on how pi/2 is rounded.
            if name != "sqrt" || x.is_finite() {
                assert!(
                    agree(found.re, expected.re) && agree(found.im, expected.im),
                    "{name}({x}, {y}): {found}"
                );
            }
        }
    }
    assert_eq!(ComplexFunctions::arg(&Complex::new(Dd::from(-1), Dd::from(-0.0))).to_f64(), -PI);
    assert_eq!(ComplexFunctions::arg(&Complex::<Dd>::i()).to_f64(), FRAC_PI_2);
}

#[test]
fn constants_and_exact_cases_are_right() {
    use num_traits::Float;
    let [one, two, ten] = [1, 2, 10].map(Mp::<BITS>::from);
    let pi = Mp::<BITS>::pi();
    let constants = [
        (Dd::E(), one.exp()),
        (Dd::LN_2(), two.ln()),
        (Dd::LN_10(), ten.ln()),
        (Dd::LOG2_E(), 1.0 / two.ln()),
        (Dd::LOG10_E(), 1.0 / ten.ln()),
        (Dd::LOG2_10(), ten.ln() / two.ln()),
        (Dd::LOG10_2(), two.ln() / ten.ln()),
        (Dd::SQRT_2(), two.sqrt()),
        (Dd::FRAC_1_SQRT_2(), 1.0 / two.sqrt()),
        (Dd::TAU(), &pi * 2.0),
        (Dd::FRAC_1_PI(), 1.0 / &pi),
        (Dd::FRAC_2_PI(), 2.0 / &pi),
        (Dd::FRAC_2_SQRT_PI(), 2.0 / pi.sqrt()),
        (Dd::FRAC_PI_2(), &pi / 2.0),
        (Dd::FRAC_PI_3(), &pi / 3.0),
        (Dd::FRAC_PI_4(), &pi / 4.0),
        (Dd::FRAC_PI_6(), &pi / 6.0),
        (Dd::FRAC_PI_8(), &pi / 8.0),
        (Dd::from(1).to_degrees(), 180.0 / &pi),
        (Dd::from(1).to_radians(), &pi / 180.0),
    ];
    for (ours, expected) in constants {
        assert!((Mp::from(ours) / &expected - 1.0).abs() < 1e-31.into(), "{ours} is not {expected}");
    }
    let found = [Dd::from(8).log2(), Dd::from(1000).log10(), Dd::from(27).cbrt(), Dd::from(3).exp2() - 5.0];
    assert_eq!(found, [Dd::from(3); 4]);
}

#[test]
fn integers_convert_exactly() {
    let rng = &mut Rng::with_seed(35);
    for _ in 0..1000 {
        let n = rng.i64(..) >> rng.u32(..64);
        assert_eq!(exact(&Dd::from_integer(n)), n);
        assert_eq!((Dd::from_i64(n), num_traits::cast(n)), (Some(Dd::from_integer(n)), Dd::from_i64(n)));
        assert_eq!(Boxed::from_integer(n).to_f64() as f32, n as f32);
        // A hair nearer to zero rounds toward it, and a hair farther does not.
        let hair = 1e-40 * n.signum() as f64;
        assert_eq!((Mp::<200>::from_integer(n) + hair).to_i64(), Some(n));
        assert_eq!((Mp::<200>::from_integer(n) - hair).to_i64(), Some(n - n.signum()));
        let long = rng.i128(..);
        assert_eq!(Mp::<200>::from_i128(long).and_then(|x| x.to_i128()), Some(long));
    }
    assert_eq!((Dd::from(1) - 1e-200).to_i64(), Some(0));
    assert_eq!([-1.0, 2e19, f64::NAN, f64::INFINITY].map(|x| Dd::from(x).to_u64()), [None; 4]);
}

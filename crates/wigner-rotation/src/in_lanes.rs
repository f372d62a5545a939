//! The products and the angles of many quaternions in f64, with one in each lane. They are those of `Rotation`, to the
//! last place.

use wigner_core::internal::{Arithmetic, F64s, MAX_LANES, Native, Pack, Pair, Tokens, sin_cos};
use wigner_core::{with_simd, with_token};

/// Writes the unit quaternion of each `second * first`. All must be finite, and not zero.
pub fn unit_products(second: &[[f64; 4]], first: &[[f64; 4]], out: &mut [[f64; 4]]) {
    fn on<K: Native>(token: K, second: &[[f64; 4]], first: &[[f64; 4]], out: &mut [[f64; 4]]) {
        let lanes = K::F64s::LANES;
        with_simd!(token, || {
            for ((a, b), out) in second.chunks(lanes).zip(first.chunks(lanes)).zip(out.chunks_mut(lanes)) {
                let [w, x, y, z] = unit_product::<K::F64s>(near_one(token, a), near_one(token, b));
                for (lane, slot) in out.iter_mut().enumerate() {
                    *slot = [w.lane(lane), x.lane(lane), y.lane(lane), z.lane(lane)];
                }
            }
        });
    }
    with_token!(Tokens::best(), |token| on(token, second, first, out));
}

/// Writes `[phi, theta, psi]` of each quaternion. All must be finite, and not zero.
pub fn euler_angles(quaternions: &[[f64; 4]], out: &mut [[f64; 3]]) {
    fn on<K: Native>(token: K, quaternions: &[[f64; 4]], out: &mut [[f64; 3]]) {
        let lanes = K::F64s::LANES;
        with_simd!(token, || {
            for (quaternions, out) in quaternions.chunks(lanes).zip(out.chunks_mut(lanes)) {
                let [w, x, y, z] = near_one::<K::F64s>(token, quaternions);
                let (cos, sum) = polar(Pair::exact(w), Pair::exact(z));
                let (sin, difference) = polar(Pair::exact(y), Pair::exact(-x));
                let (_, half) = polar(cos, sin);
                let (phi, psi) = (sum.plus(&difference), sum.minus(&difference));
                for (lane, slot) in out.iter_mut().enumerate() {
                    *slot = [phi.hi.lane(lane), 2.0 * half.hi.lane(lane), psi.hi.lane(lane)];
                }
            }
        });
    }
    with_token!(Tokens::best(), |token| on(token, quaternions, out));
}

/// The length and the angle of re + i im, by one step of Newton's from the angle in f64. The angle of 0 is 0.
#[inline(always)]
fn polar<V: F64s>(re: Pair<V>, im: Pair<V>) -> (Pair<V>, Pair<V>) {
    let mut guesses = [0.0; MAX_LANES];
    for (lane, guess) in guesses[..V::LANES].iter_mut().enumerate() {
        // Adding 0 takes the sign off a zero.
        *guess = (im.hi.lane(lane) + 0.0).atan2(re.hi.lane(lane) + 0.0);
    }
    let guess = Pair::exact(V::read(re.hi.token(), &guesses));
    let (sin, cos) = sin_cos(guess);
    let length = re.times_plus(&cos, &im.times(&sin));
    let across = im.times(&cos).minus(&re.times(&sin));
    let correction = across.hi / length.hi.max(re.hi.constant(f64::MIN_POSITIVE));
    (length, guess.plus(&Pair::exact(correction)))
}

/// The parts of some quaternions, scaled by powers of two. Spare lanes repeat the last.
#[inline(always)]
fn near_one<V: F64s>(token: V::Token, quaternions: &[[f64; 4]]) -> [V; 4] {
    let mut parts = [[0.0; MAX_LANES]; 4];
    for lane in 0..V::LANES {
        [parts[0][lane], parts[1][lane], parts[2][lane], parts[3][lane]] =
            quaternions[lane.min(quaternions.len() - 1)];
    }
    let [w, x, y, z] = [
        V::read(token, &parts[0]),
        V::read(token, &parts[1]),
        V::read(token, &parts[2]),
        V::read(token, &parts[3]),
    ];
    let shift = -w.abs().max(x.abs()).max(y.abs().max(z.abs())).exponents();
    [w.scaled(shift), x.scaled(shift), y.scaled(shift), z.scaled(shift)]
}

#[inline(always)]
fn unit_product<V: F64s>([a, b, c, d]: [V; 4], [e, f, g, h]: [V; 4]) -> [V; 4] {
    let w = dot([a, -b, -c, -d], [e, f, g, h]);
    let x = dot([a, b, c, -d], [f, e, h, g]);
    let y = dot([a, c, d, -b], [g, e, f, h]);
    let z = dot([a, d, b, -c], [h, e, g, f]);
    let length = w.times_plus(&w, &x.times(&x)).plus(&y.times_plus(&y, &z.times(&z))).square_root();
    let inverse = Pair::exact(a.constant(1.0)).div_by(&length);
    [w.times(&inverse).hi, x.times(&inverse).hi, y.times(&inverse).hi, z.times(&inverse).hi]
}

#[inline(always)]
fn dot<V: F64s>(a: [V; 4], b: [V; 4]) -> Pair<V> {
    let first = Pair::product(a[0], b[0]).plus(&Pair::product(a[1], b[1]));
    first.plus(&Pair::product(a[2], b[2]).plus(&Pair::product(a[3], b[3])))
}

#[test]
fn they_agree_with_single_rotations() -> wigner_core::Result<()> {
    let parts = [0.0, 1.0, -1.0, 0.3, -2.7e-9, 1e-200];
    let quaternion = |number: usize| [1, 6, 36, 216].map(|step| parts[number / step % 6]);
    let all: Vec<_> = (1..1296).map(quaternion).collect();
    let others: Vec<_> = all.iter().rev().copied().collect();
    let (mut angles, mut products) = (vec![[0.0; 3]; all.len()], all.clone());
    euler_angles(&all, &mut angles);
    unit_products(&all, &others, &mut products);
    for index in 0..all.len() {
        let rotation = crate::Rotation::<f64>::from_quaternion(all[index])?;
        let product = &rotation * &crate::Rotation::from_quaternion(others[index])?;
        let expected = rotation.to_euler().into_iter().chain(product.to_quaternion());
        for (found, expected) in angles[index].into_iter().chain(products[index]).zip(expected) {
            assert!(
                (found - expected).abs() <= f64::EPSILON * expected.abs() + 1e-30,
                "{:?}: {found}, not {expected}",
                all[index]
            );
        }
    }
    Ok(())
}

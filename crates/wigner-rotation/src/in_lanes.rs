//! The products of many quaternions in f64, with one in each lane. They are those of `Rotation`, to the last place.

use wigner_core::internal::{Arithmetic, MAX_LANES, Native, Pack, Pair, Tokens, Words};
use wigner_core::with_token;

/// Writes the unit quaternion of each `second * first`. All must be finite, and not zero.
pub fn unit_products(second: &[[f64; 4]], first: &[[f64; 4]], out: &mut [[f64; 4]]) {
    fn on<K: Native>(token: K, second: &[[f64; 4]], first: &[[f64; 4]], out: &mut [[f64; 4]]) {
        let lanes = K::Words::LANES;
        token.run(
            #[inline(always)]
            || {
                for ((a, b), out) in second.chunks(lanes).zip(first.chunks(lanes)).zip(out.chunks_mut(lanes))
                {
                    let [w, x, y, z] = unit_product::<K::Words>(near_one(token, a), near_one(token, b));
                    for (lane, slot) in out.iter_mut().enumerate() {
                        *slot = [w.lane(lane), x.lane(lane), y.lane(lane), z.lane(lane)];
                    }
                }
            },
        );
    }
    with_token!(Tokens::best(), |token| on(token, second, first, out));
}

/// The parts of some quaternions, scaled by powers of two. Spare lanes repeat the last.
#[inline(always)]
fn near_one<V: Words>(token: V::Token, quaternions: &[[f64; 4]]) -> [V; 4] {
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
fn unit_product<V: Words>([a, b, c, d]: [V; 4], [e, f, g, h]: [V; 4]) -> [V; 4] {
    let w = dot([a, -b, -c, -d], [e, f, g, h]);
    let x = dot([a, b, c, -d], [f, e, h, g]);
    let y = dot([a, c, d, -b], [g, e, f, h]);
    let z = dot([a, d, b, -c], [h, e, g, f]);
    let length = w.times_plus(&w, &x.times(&x)).plus(&y.times_plus(&y, &z.times(&z))).root();
    let inverse = Pair::exact(a.constant(1.0)).over(&length);
    [w.times(&inverse).hi, x.times(&inverse).hi, y.times(&inverse).hi, z.times(&inverse).hi]
}

#[inline(always)]
fn dot<V: Words>(a: [V; 4], b: [V; 4]) -> Pair<V> {
    let first = Pair::product(a[0], b[0]).plus(&Pair::product(a[1], b[1]));
    first.plus(&Pair::product(a[2], b[2]).plus(&Pair::product(a[3], b[3])))
}

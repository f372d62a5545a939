//! The angles of points, in fixed point: 2^64 stands for two turns, since half-integer spins tell one turn from none.
//!
//! An angle in f64 near 2 pi is 4e-16 off, which a degree of 1000 magnifies to 4e-13. Here only what lies beyond the
//! nearest eighth of a turn is rounded.

use std::f64::consts::PI;

use num_complex::Complex;
use wigner_core::internal::{F64s, Token, near_one};
use wigner_core::{Real, Result, with_simd};
use wigner_rotation::Rotation;
use wigner_rotation::internal::{Form, form, principal_angles};

pub(super) const TURN: u64 = 1 << 63;
const HALF_TURN: u64 = TURN / 2;
const UNITS_IN_A_RADIAN: f64 = HALF_TURN as f64 / PI;

/// Points are taken so many at a time.
pub(super) const BATCH: usize = 256;

/// Euler angles above this lose digits in the division by 2 pi.
const LARGEST_PLAIN_ANGLE: f64 = 1e12;

/// The arguments of a batch of arc tangents: each y, and each x.
pub(super) type Legs = [[f64; BATCH]; 2];

pub(super) type Arctangents<'a> = &'a dyn Fn(&Legs, &mut [u64; BATCH]);

/// atan2(y, x) of each pair, and 0 where both are 0.
pub(super) fn arctangents<V: F64s>(token: V::Token, [y, x]: &Legs, out: &mut [u64; BATCH]) {
    /// Enough of Taylor's series for tan(pi/8).
    const TERMS: usize = 20;
    let (mut eighths, mut rests) = ([0.0; BATCH], [0.0; BATCH]);
    with_simd!(token, || {
        for first in (0..BATCH).step_by(V::LANES) {
            let (y, x) = (V::read(token, &y[first..]), V::read(token, &x[first..]));
            let (zero, one) = (x.constant(0.0), x.constant(1.0));
            let (low, high) = (y.abs().min(x.abs()), y.abs().max(x.abs()).max(x.constant(f64::MIN_POSITIVE)));
            let is_past_a_sixteenth = (high * (std::f64::consts::SQRT_2 - 1.0)).less(low);
            let t = V::choose(is_past_a_sixteenth, low - high, low)
                / V::choose(is_past_a_sixteenth, low + high, high);
            let square = t * t;
            let mut series = zero;
            for term in (1..TERMS).rev() {
                series = series.fma(-square, x.constant(1.0 / (2 * term + 1) as f64));
            }
            let mut whole = V::choose(is_past_a_sixteenth, one, zero);
            let mut rest = (-square * series).fma(t, t) * UNITS_IN_A_RADIAN;
            // The mirrors in the diagonal and in the two axes. The last keeps the least angle below 0 from becoming 0.
            for (is_mirrored, twice_the_mirror, nudge) in
                [(x.abs().less(y.abs()), 2.0, 0.0), (x.less(zero), 4.0, 0.0), (y.less(zero), 0.0, 1.0)]
            {
                whole = V::choose(is_mirrored, -whole + twice_the_mirror, whole);
                rest = V::choose(is_mirrored, -rest - nudge, rest);
            }
            whole.write(&mut eighths[first..]);
            rest.write(&mut rests[first..]);
        }
    });
    for (angle, (eighths, rest)) in out.iter_mut().zip(eighths.into_iter().zip(rests)) {
        *angle = from_eighths(eighths, rest);
    }
}

fn from_eighths(eighths: f64, units: f64) -> u64 {
    ((eighths as i64) << 60).wrapping_add(units as i64) as u64
}

fn from_radians<Wide: Real>(angle: &Wide) -> u64 {
    const PI_LOW: f64 = 1.2246467991473532e-16;
    let high = angle.to_f64();
    let rounded = Wide::from_f64(high);
    let low = if *angle == rounded { 0.0 } else { (angle.clone() - rounded).to_f64() };
    let eighths = (high * (4.0 / PI) + 0.5_f64.copysign(high)) as i64 as f64;
    let rest = eighths.times_plus(&(-PI / 4.0), &high) + (low - eighths * (PI_LOW / 4.0));
    from_eighths(eighths, rest * UNITS_IN_A_RADIAN)
}

/// exp(i angle), by Taylor's series round the nearest quarter turn. It has no branch to mispredict, unlike libm's.
#[inline(always)]
pub(super) fn phase_of(angle: u64) -> Complex<f64> {
    const QUARTER: u64 = TURN / 4;
    const POWERS_OF_I: [[f64; 2]; 4] = [[1.0, 0.0], [0.0, 1.0], [-1.0, 0.0], [0.0, -1.0]];
    let quarters = angle.wrapping_add(QUARTER / 2) / QUARTER;
    let rest = angle.wrapping_sub(quarters * QUARTER) as i64 as f64 * (1.0 / UNITS_IN_A_RADIAN);
    let (mut cos, mut sinc) = (1.0, 1.0);
    for n in (1..=8).rev() {
        cos = 1.0 - cos * (rest * rest * (1.0 / f64::from(2 * n * (2 * n - 1))));
        sinc = 1.0 - sinc * (rest * rest * (1.0 / f64::from(2 * n * (2 * n + 1))));
    }
    let [re, im] = POWERS_OF_I[quarters as usize % 4];
    Complex::new(cos, rest * sinc) * Complex::new(re, im)
}

/// The same direction in f64, with a size whose square is in range.
#[inline]
fn in_f64<Wide: Real>(vector: &[Wide; 3]) -> [f64; 3] {
    let near = [vector[0].to_f64(), vector[1].to_f64(), vector[2].to_f64()];
    if (1e-100..1e100).contains(&(near[0].abs() + near[1].abs() + near[2].abs())) {
        return near;
    }
    near_one(vector.clone()).map(|part| part.to_f64())
}

/// Writes theta and phi of the directions from `first` on, at most a batch. phi is from 0 to below a turn.
pub(super) fn of_directions<Wide: Real>(
    direction: &dyn Fn(usize) -> [Wide; 3],
    first: usize,
    arctangents: Arctangents,
    out: &mut [u64],
) {
    let mut legs = [[[0.0; BATCH]; 2]; 2];
    let [of_theta, of_phi] = &mut legs;
    for index in 0..out.len() / 2 {
        let [x, y, z] = in_f64(&direction(first + index));
        [of_theta[0][index], of_theta[1][index]] = [(x * x + y * y).sqrt(), z];
        [of_phi[0][index], of_phi[1][index]] = [y, x];
    }
    let mut angles = [[0; BATCH]; 2];
    legs.iter().zip(&mut angles).for_each(|(legs, angles)| arctangents(legs, angles));
    for (index, point) in out.chunks_exact_mut(2).enumerate() {
        point.copy_from_slice(&[angles[0][index], angles[1][index] % TURN]);
    }
}

/// The same for rotations, with psi, which carries the sign.
pub(super) fn of_rotations<T: Real>(
    rotation: &dyn Fn(usize) -> Result<Rotation<T>>,
    first: usize,
    arctangents: Arctangents,
    out: &mut [u64],
) -> Result<()> {
    let mut legs = [[[0.0; BATCH]; 2]; 3];
    let mut quaternions = Vec::with_capacity(BATCH);
    let points = out.as_chunks_mut().0;
    for (index, point) in points.iter_mut().enumerate() {
        let rotation = rotation(first + index)?;
        match form(&rotation) {
            Form::Euler(angles) if angles.iter().all(|angle| angle.to_f64().abs() < LARGEST_PLAIN_ANGLE) => {
                *point =
                    principal([from_radians(&angles[0]), from_radians(&angles[1]), from_radians(&angles[2])]);
            }
            Form::Euler(_) => *point = principal(principal_angles(&rotation).each_ref().map(from_radians)),
            Form::Quaternion([w, x, y, z]) => {
                let [w, x, y, z] = [w.to_f64(), x.to_f64(), y.to_f64(), z.to_f64()];
                let pairs = [[(x * x + y * y).sqrt(), (w * w + z * z).sqrt()], [z, w], [-x, y]];
                for (legs, pair) in legs.iter_mut().zip(pairs) {
                    [legs[0][quaternions.len()], legs[1][quaternions.len()]] = pair;
                }
                quaternions.push(index);
            }
        }
    }
    if quaternions.is_empty() {
        return Ok(());
    }
    let mut halves = [[0; BATCH]; 3];
    legs.iter().zip(&mut halves).for_each(|(legs, angles)| arctangents(legs, angles));
    for (place, index) in quaternions.into_iter().enumerate() {
        let [tilt, sum, difference] = [halves[0][place], halves[1][place], halves[2][place]];
        points[index] = principal([sum.wrapping_add(difference), 2 * tilt, sum.wrapping_sub(difference)]);
    }
    Ok(())
}

/// From any Euler angles, [theta, phi, psi] of the same rotation with theta up to half a turn, and phi below a turn.
fn principal([mut phi, mut theta, mut psi]: [u64; 3]) -> [u64; 3] {
    if theta % TURN > HALF_TURN {
        theta = theta.wrapping_neg();
        phi = phi.wrapping_add(HALF_TURN);
        psi = psi.wrapping_sub(HALF_TURN);
    }
    [theta % TURN, phi % TURN, psi ^ ((theta ^ phi) & TURN)]
}

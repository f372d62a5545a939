//! D for f32 and f64 with no set-up: the d of `wigner-methods`' module of this name, times its phase.
//!
//! For Euler angles, m phi + k psi is formed exactly in two words. The phase is the sine and cosine of the high word,
//! turned by the low one. A quaternion, or an angle too large for that, gives the phase as a power in double-double.

use std::any::Any;

use num_complex::Complex;
use wigner_core::internal::{
    Arithmetic, F64s, LARGEST_SHORT_ANGLE, Native, Pack, Pair, SineCosine, TILE, Token, Tokens,
};
use wigner_core::{DoubleDouble, HalfInt, Real, Result, Spin, with_simd, with_token};
use wigner_methods::internal::{
    Indices, POLYNOMIAL_TWICE_J, Settings, for_each_entry, half_angle, jacobi_engine, rounded, value_at,
};

use crate::half_angles::polar;
use crate::phases::ComplexPack;
use crate::rotation::{Form, Rotation};

/// phi, theta and psi.
type EulerAngles = [Pair<f64>; 3];

/// Many rotations are taken this many at a time, which stay in the first level of cache.
const BLOCK: usize = 256;

/// The angles of a block of rotations, with the high and the low words apart.
struct AngleBlock {
    phi: [[f64; BLOCK]; 2],
    theta: [f64; BLOCK],
    psi: [[f64; BLOCK]; 2],
}

/// One (j, m, k).
#[derive(Clone, Copy)]
pub struct Entry {
    pub indices: Indices,
    pub m: HalfInt,
    pub k: HalfInt,
}

/// The two words of an f64 or a double-double.
#[inline(always)]
fn words<Wide: Real>(x: &Wide) -> Pair<f64> {
    let [hi, lo] = (x as &dyn Any).downcast_ref::<DoubleDouble>().map_or([x.to_f64(), 0.0], |&x| x.into());
    Pair { hi, lo }
}

/// The Euler angles that the rotation was given by, unless m phi + k psi could be too large for [`phase`].
#[inline(always)]
fn short_angles<T: Real>(rotation: &Rotation<T>, twice_j: usize) -> Option<EulerAngles> {
    let Form::Euler([phi, theta, psi]) = &rotation.0 else { return None };
    let reach = (phi.to_f64().abs() + psi.to_f64().abs()) * f64::from(twice_j as i32);
    (reach < 2.0 * LARGEST_SHORT_ANGLE).then(|| [words(phi), words(theta), words(psi)])
}

/// exp(-i angle). The low word is below 2^-26, so it enters linearly.
#[inline(always)]
fn phase<V: F64s>(angle: Pair<V>) -> ComplexPack<V> {
    let SineCosine { sin, cos, .. } = SineCosine::of_short(angle.hi);
    ComplexPack { re: sin.fma(-angle.lo, cos), im: cos.fma(-angle.lo, -sin) }
}

impl Entry {
    /// D of one rotation.
    #[inline(always)]
    pub fn value<T: Real>(&self, tokens: Tokens, rotation: &Rotation<T>) -> Result<Complex<T>> {
        let value = match (rotation as &dyn Any).downcast_ref() {
            Some(rotation) => self.value_in_f64(tokens, rotation),
            None => self.value_in_f64(tokens, &rotation.cast()?),
        };
        Ok(Complex::new(rounded(value.re), rounded(value.im)))
    }

    /// Writes D of each rotation, if all have short Euler angles with a theta that f64 holds. It says whether it has.
    pub fn try_values<T: Real>(
        self,
        settings: &Settings,
        rotations: &[Rotation<T>],
        out: &mut [Complex<T>],
    ) -> Result<bool> {
        let small_d = jacobi_engine::<f64>(settings)?;
        let mut block = AngleBlock { phi: [[0.0; BLOCK]; 2], theta: [0.0; BLOCK], psi: [[0.0; BLOCK]; 2] };
        let (mut d, mut values) = ([0.0; BLOCK], ComplexPack { re: [0.0; BLOCK], im: [0.0; BLOCK] });
        for (rotations, out) in rotations.chunks(BLOCK).zip(out.chunks_mut(BLOCK)) {
            for (place, rotation) in rotations.iter().enumerate() {
                let angles =
                    short_angles(rotation, self.indices.twice_j()).filter(|angles| angles[1].lo == 0.0);
                let Some([phi, theta, psi]) = angles else { return Ok(false) };
                (block.phi[0][place], block.phi[1][place], block.theta[place]) = (phi.hi, phi.lo, theta.hi);
                (block.psi[0][place], block.psi[1][place]) = (psi.hi, psi.lo);
            }
            let count = rotations.len();
            small_d.values(self.indices, &block.theta[..count], &mut d[..count]);
            self.phases(settings.tokens, &block, count, &mut values);
            for (place, slot) in out.iter_mut().enumerate() {
                *slot =
                    Complex::new(rounded(values.re[place] * d[place]), rounded(values.im[place] * d[place]));
            }
        }
        Ok(true)
    }

    /// Writes the phases of the first `count` rotations of a block.
    fn phases(self, tokens: Tokens, block: &AngleBlock, count: usize, out: &mut ComplexPack<[f64; BLOCK]>) {
        with_token!(tokens, |token| with_simd!(token, || self.phases_in_lanes(token, block, count, out)));
    }

    #[inline(always)]
    fn phases_in_lanes<K: Native>(
        self,
        token: K,
        block: &AngleBlock,
        count: usize,
        out: &mut ComplexPack<[f64; BLOCK]>,
    ) {
        for first in (0..count).step_by(K::F64s::LANES) {
            let phi = Pair {
                hi: K::F64s::read(token, &block.phi[0][first..]),
                lo: K::F64s::read(token, &block.phi[1][first..]),
            };
            let psi = Pair {
                hi: K::F64s::read(token, &block.psi[0][first..]),
                lo: K::F64s::read(token, &block.psi[1][first..]),
            };
            let ComplexPack { re, im } = self.phase(phi, psi);
            re.write(&mut out.re[first..]);
            im.write(&mut out.im[first..]);
        }
    }

    #[inline(always)]
    fn phase<V: F64s>(self, phi: Pair<V>, psi: Pair<V>) -> ComplexPack<V> {
        let (m, k) = (phi.hi.constant(self.m.to_real()), phi.hi.constant(self.k.to_real()));
        phase(phi.loose_multiple(m).loose_sum(&psi.loose_multiple(k)))
    }

    fn value_in_f64(&self, tokens: Tokens, rotation: &Rotation<f64>) -> ComplexPack<f64> {
        with_token!(tokens, |token| with_simd!(
            token,
            || match short_angles(rotation, self.indices.twice_j()) {
                Some([phi, theta, psi]) => {
                    let d = value_at(token, self.indices, &half_angle(theta));
                    self.phase(phi, psi).times_real(&d)
                }
                None => self.by_quaternion(token, rotation),
            }
        ))
    }

    fn by_quaternion(&self, token: impl Native, rotation: &Rotation<f64>) -> ComplexPack<f64> {
        let wxyz = match &rotation.0 {
            Form::Quaternion(wxyz) => wxyz,
            Form::Euler(_) => &rotation.unit_quaternion(),
        };
        with_simd!(token, || self.of_quaternion(token, &wxyz.each_ref().map(words)))
    }

    /// [`crate::half_angles`] says how the parts of a quaternion hold the angles.
    #[inline(always)]
    fn of_quaternion(self, token: impl Native, &[w, x, y, z]: &[Pair<f64>; 4]) -> ComplexPack<f64> {
        let (cos, sum) = polar(&ComplexPack { re: w, im: z });
        let (sin, difference) = polar(&ComplexPack { re: y, im: x.negated() });
        let (sin_square, cos_square) = (sin.times(&sin), cos.times(&cos));
        let (square, is_swapped) = (sin_square.plus(&cos_square), cos.hi < sin.hi);
        let angle = SineCosine {
            sin: sin.hi / square.hi.sqrt(),
            cos: cos.hi / square.hi.sqrt(),
            small_square: Pair::select(is_swapped, &cos_square, &sin_square).div_by(&square).hi,
            swapped: f64::from(u8::from(is_swapped)),
        };
        let (m, k) = (self.m.twice(), self.k.twice());
        let phase = sum.power(-(m + k) / 2).times(&difference.power(-(m - k) / 2));
        ComplexPack { re: phase.re.hi, im: phase.im.hi }.times_real(&value_at(token, self.indices, &angle))
    }
}

/// Writes the matrix D, if it has stored polynomials and short Euler angles. It says whether it has.
pub(crate) fn fill_matrix<T: Real>(
    tokens: Tokens,
    j: Spin,
    rotation: &Rotation<T>,
    out: &mut [Complex<T>],
) -> bool {
    let twice_j = j.dimension() - 1;
    let Some(angles) = short_angles(rotation, twice_j).filter(|_| twice_j <= POLYNOMIAL_TWICE_J) else {
        return false;
    };
    with_token!(tokens, |token| with_simd!(token, || {
        let (of_rows, of_columns) = (phases(token, twice_j, angles[0]), phases(token, twice_j, angles[2]));
        for_each_entry(
            twice_j,
            &half_angle(angles[1]),
            #[inline(always)]
            |row, column, d| {
                let of_row = ComplexPack { re: of_rows.re[row], im: of_rows.im[row] };
                let of_column = ComplexPack { re: of_columns.re[column], im: of_columns.im[column] };
                let entry = of_row.times(&of_column).times_real(&d);
                out[row * (twice_j + 1) + column] = Complex::new(rounded(entry.re), rounded(entry.im));
            },
        );
    }));
    true
}

/// exp(-i m angle), for m from -j up.
#[inline(always)]
fn phases<K: Native>(token: K, twice_j: usize, angle: Pair<f64>) -> ComplexPack<[f64; 2 * TILE]> {
    let angle = Pair::<K::F64s>::from_cell(token, &angle.cell(0));
    let mut phases = ComplexPack { re: [0.0; 2 * TILE], im: [0.0; 2 * TILE] };
    for first in (0..=twice_j).step_by(K::F64s::LANES) {
        let m = K::F64s::counting(token, first) - f64::from(twice_j as i32) / 2.0;
        let ComplexPack { re, im } = phase(angle.loose_multiple(m));
        re.write(&mut phases.re[first..]);
        im.write(&mut phases.im[first..]);
    }
    phases
}

//! What the kernels need of a rotation: the cosine and sine of half of each Euler angle.
//!
//! A quaternion gives them with no inverse trigonometry, from its two complex parts:
//!
//! ```text
//! w + iz = cos(theta/2) exp(i (phi + psi)/2)        y - ix = sin(theta/2) exp(i (phi - psi)/2)
//! ```
//!
//! Each part keeps its own relative accuracy, so gimbal lock is no special case.

use num_traits::{One, Zero};
use wigner_core::internal::{Arithmetic, Backend, F64s, Pack, Token};
use wigner_core::with_simd;
use wigner_methods::internal::HalfAngle;

use crate::phases::ComplexPack;
use crate::rotation::{Form, Rotation};

pub struct HalfAngles<B: Backend> {
    pub phi: HalfAngle<B::Wide>,
    pub theta: HalfAngle<B::Wide>,
    pub psi: HalfAngle<B::Wide>,
}

impl<B: Backend> HalfAngles<B> {
    /// One rotation in each lane. Spare lanes repeat the last.
    pub fn of(token: B::Token, rotations: &[Rotation<B::Real>]) -> Self {
        let is_euler = |rotation: &Rotation<B::Real>| matches!(rotation.0, Form::Euler(_));
        if rotations.iter().all(is_euler) {
            return Self::of_euler(token, rotations);
        }
        let mut halves = Self::of_quaternions(token, rotations);
        if rotations.iter().any(is_euler) {
            let mut flags = B::F64s::splat(token, 0.0);
            for (lane, rotation) in rotations.iter().enumerate() {
                flags.set_lane(lane, f64::from(u8::from(is_euler(rotation))));
            }
            let euler = Self::of_euler(token, rotations);
            let mask = flags.constant(0.0).less(flags);
            for (ours, theirs) in
                [(&mut halves.phi, euler.phi), (&mut halves.theta, euler.theta), (&mut halves.psi, euler.psi)]
            {
                ours.cos = Pack::select(mask, &theirs.cos, &ours.cos);
                ours.sin = Pack::select(mask, &theirs.sin, &ours.sin);
            }
        }
        halves
    }

    /// One rotation, in every lane.
    pub fn of_one(token: B::Token, rotation: &Rotation<B::Real>) -> Self {
        match &rotation.0 {
            // The three angles share one pass.
            Form::Euler(angles) if const { B::LANES >= 3 } => with_simd!(token, || {
                let all = HalfAngle::new::<B>(&B::gather_wide(token, |lane| angles[lane.min(2)].clone()));
                Self { phi: all.broadcast(0), theta: all.broadcast(1), psi: all.broadcast(2) }
            }),
            _ => Self::of(token, std::slice::from_ref(rotation)),
        }
    }

    pub fn broadcast(&self, lane: usize) -> Self {
        Self {
            phi: self.phi.broadcast(lane),
            theta: self.theta.broadcast(lane),
            psi: self.psi.broadcast(lane),
        }
    }

    /// The same rotation in e3nn's permuted axes.
    pub fn permuted(&self, token: B::Token) -> Self {
        let [phi, theta, psi] = from_quaternions(with_simd!(token, || {
            let phi = ComplexPack::of(&self.phi);
            let psi = ComplexPack::of(&self.psi);
            let sum = phi.times(&psi).times_real(&self.theta.cos);
            let difference = phi.times(&psi.conjugate()).times_real(&self.theta.sin);
            [sum.re, sum.im, difference.im.negated(), difference.re]
        }));
        Self { phi, theta, psi }
    }

    fn of_euler(token: B::Token, rotations: &[Rotation<B::Real>]) -> Self {
        let [phi, theta, psi] = [0, 1, 2].map(|which| {
            let angle = |lane: usize| match &rotations[lane.min(rotations.len() - 1)].0 {
                Form::Euler(angles) => angles[which].clone(),
                Form::Quaternion(_) => Zero::zero(),
            };
            with_simd!(token, || HalfAngle::new::<B>(&B::gather_wide(token, angle)))
        });
        Self { phi, theta, psi }
    }

    fn of_quaternions(token: B::Token, rotations: &[Rotation<B::Real>]) -> Self {
        let [phi, theta, psi] = from_quaternions([0, 1, 2, 3].map(|which| {
            let part = |lane: usize| match &rotations[lane.min(rotations.len() - 1)].0 {
                Form::Quaternion(wxyz) => wxyz[which].clone(),
                Form::Euler(_) => One::one(),
            };
            with_simd!(token, || B::gather_wide(token, part))
        }));
        Self { phi, theta, psi }
    }
}

fn from_quaternions<P: Pack>([w, x, y, z]: [P; 4]) -> [HalfAngle<P>; 3] {
    with_simd!(w.approximate().token(), || {
        let (cos, sum) = polar(&ComplexPack { re: w, im: z });
        let (sin, difference) = polar(&ComplexPack { re: y, im: x.negated() });
        let length = cos.times_plus(&cos, &sin.times(&sin)).square_root();
        // Either root serves: its sign goes into psi as well, and cancels.
        let phi = square_root(&sum.times(&difference));
        let psi = sum.times(&phi.conjugate());
        [
            HalfAngle { cos: phi.re, sin: phi.im },
            HalfAngle { cos: cos.div_by(&length), sin: sin.div_by(&length) },
            HalfAngle { cos: psi.re, sin: psi.im },
        ]
    })
}

/// Half of theta and of phi, for a vector whose length is in range. Phi lies from 0 to 2 pi, and is 0 on the poles.
#[inline(always)]
pub fn half_angles_of_direction<P: Pack>([x, y, z]: [P; 3]) -> [HalfAngle<P>; 2] {
    let (from_axis, around) = polar(&ComplexPack { re: x, im: y });
    let theta = square_root(&polar(&ComplexPack { re: z, im: from_axis }).1);
    let phi = square_root(&around);
    let rough = phi.im.approximate();
    let opposite = ComplexPack { re: phi.re.negated(), im: phi.im.negated() };
    let phi = ComplexPack::select(rough.less(rough.constant(0.0)), &opposite, &phi);
    [HalfAngle { cos: theta.re, sin: theta.im }, HalfAngle { cos: phi.re, sin: phi.im }]
}

/// The size and the direction of `z`, however small it is. The direction of zero is 1.
#[inline(always)]
pub(crate) fn polar<P: Pack>(z: &ComplexPack<P>) -> (P, ComplexPack<P>) {
    let exponent = z.re.exponents().max(z.im.exponents());
    let (re, im) = (z.re.shifted(-exponent), z.im.shifted(-exponent));
    let size = re.times_plus(&re, &im.times(&im)).square_root();
    let non_zero = exponent.constant(0.0).less(size.approximate());
    let one = ComplexPack::<P>::real(exponent.token(), 1.0);
    let divisor = P::select(non_zero, &size, &one.re);
    let direction = ComplexPack { re: re.div_by(&divisor), im: im.div_by(&divisor) };
    (size.scaled(exponent), ComplexPack::select(non_zero, &direction, &one))
}

/// A square root of `z`, which has size 1: the direction of 1 + z, or of i (1 - z) if that is longer.
#[inline(always)]
fn square_root<P: Pack>(z: &ComplexPack<P>) -> ComplexPack<P> {
    let rough = z.re.approximate();
    let one = P::exact(rough.constant(1.0));
    let right = ComplexPack { re: one.plus(&z.re), im: z.im.clone() };
    let left = ComplexPack { re: z.im.clone(), im: one.minus(&z.re) };
    polar(&ComplexPack::select(rough.less(rough.constant(0.0)), &left, &right)).1
}

//! The cosine and sine of half an angle: all that a kernel needs to know of it.

use wigner_core::Real;
use wigner_core::internal::{Backend, F64s, Pack};

#[derive(Clone)]
pub struct HalfAngle<P> {
    pub cos: P,
    pub sin: P,
}

impl<P: Pack> HalfAngle<P> {
    #[inline(always)]
    pub fn new<B: Backend<Wide = P>>(angle: &P) -> Self {
        let (sin, cos) = B::sine_cosine(&angle.times_exact_power(angle.approximate().constant(0.5)));
        Self { cos, sin }
    }

    /// One angle in each lane. Spare lanes repeat the last.
    #[inline(always)]
    pub fn of<B: Backend<Wide = P>>(token: B::Token, angles: &[B::Real]) -> Self {
        let last = angles.len() - 1;
        Self::new::<B>(&B::gather_wide(token, |lane| angles[lane.min(last)].widen()))
    }

    /// The lanes in which the angle is nearer to pi than to 0, modulo 2 pi.
    #[inline(always)]
    pub(crate) fn nearer_to_pi(&self) -> <P::F64s as F64s>::Mask {
        self.cos.approximate().abs().less(self.sin.approximate().abs())
    }

    /// Whichever of the two is smaller in size.
    #[inline(always)]
    pub(crate) fn smaller(&self) -> P {
        P::select(self.nearer_to_pi(), &self.cos, &self.sin)
    }

    /// cos theta, formed so that it keeps the angle next to the poles.
    #[inline(always)]
    pub(crate) fn whole_cos(&self) -> P {
        let small = self.smaller();
        let one = small.approximate().constant(1.0);
        let size = small.times(&small).times_f64s_plus(one * -2.0, &P::exact(one));
        P::select(self.nearer_to_pi(), &size.negated(), &size)
    }

    #[inline(always)]
    pub fn broadcast(&self, lane: usize) -> Self {
        let token = self.cos.approximate().token();
        Self { cos: self.cos.broadcast(token, lane), sin: self.sin.broadcast(token, lane) }
    }
}

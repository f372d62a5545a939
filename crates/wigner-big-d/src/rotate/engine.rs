//! One spin's coefficients through the two phases and the product with d.

use num_complex::Complex;
use num_traits::Zero;
use wigner_core::internal::{Backend, Token, Words};
use wigner_core::{Real, Result, Spin, engine};
use wigner_methods::Scratch;
use wigner_methods::internal::{Factorials, Settings, Wedge, workspace};

use super::kernel::HalfProduct;
use super::pass::Vector;
use crate::Rotation;
use crate::big_d::phases::{ComplexPack, Phases};
use crate::rotation::half_angles::HalfAngles;

/// Rotates coefficients of any spin up to the one that it was built for.
pub(super) trait RotateEngine<T: Real>: Send + Sync {
    /// Makes `scratch` ready for the calls below.
    fn prepare(&self, rotation: &Rotation<T>, scratch: &mut Scratch) -> Result<()>;
    /// Whole states, one after another.
    fn states(
        &self,
        j: Spin,
        states: &[Complex<T>],
        out: &mut [Complex<T>],
        scratch: &mut Scratch,
    ) -> Result<()>;
    /// The coefficients m = 0 ... l of a real field, in place.
    fn real_field(&self, l: Spin, coefficients: &mut [Complex<T>], scratch: &mut Scratch) -> Result<()>;
}

pub(super) type AnyEngine<T> = dyn RotateEngine<T>;

pub(super) fn rotate_engine<T: Real>(j: Spin, settings: &Settings) -> Result<Box<AnyEngine<T>>> {
    engine!(Rotator as AnyEngine<T>, settings.tokens, j.dimension())
}

struct Rotator<B: Backend>(Factorials<B>);

struct Workspace<B: Backend> {
    wedge: Wedge<B>,
    phi: Phases<B>,
    psi: Phases<B>,
    product: HalfProduct<B>,
}

impl<B: Backend> Rotator<B> {
    fn new(token: B::Token, dimension: usize) -> Result<Self> {
        Factorials::new(token, dimension).map(Self)
    }

    fn workspace<'a>(&self, scratch: &'a mut Scratch) -> Result<&'a mut Workspace<B>> {
        let (token, dimension) = (self.0.token, self.0.length);
        workspace(scratch, dimension, || {
            let (phi, psi) = (Phases::new(token, dimension)?, Phases::new(token, dimension)?);
            Ok(Workspace {
                wedge: Wedge::new(&self.0)?,
                phi,
                psi,
                product: HalfProduct::new(token, dimension)?,
            })
        })
    }
}

impl<B: Backend> Workspace<B> {
    /// Lane i is `value(first + i)`, halved at the middle of an odd vector, and zero past the middle.
    #[inline(always)]
    fn gather<'a>(&self, j: Spin, first: usize, value: impl Fn(usize) -> &'a Complex<B::Real>) -> Vector<B> {
        let (token, last) = (self.wedge.token(), self.wedge.half() - 1);
        let values = ComplexPack {
            re: B::gather(token, |lane| value(last.min(first + lane)).re.clone()),
            im: B::gather(token, |lane| value(last.min(first + lane)).im.clone()),
        };
        let to_middle = -B::Words::counting(token, first) + (j.to_real::<f64>() + 0.5);
        values.times_exact_power(to_middle.max(to_middle.constant(0.0)).min(to_middle.constant(1.0)))
    }

    /// Gives `take` each position of the upper half, with its value after `finish`.
    #[inline(always)]
    fn scatter(
        &self,
        finish: impl Fn(&Vector<B>, Vector<B>, B::Words) -> Vector<B>,
        mut take: impl FnMut(usize, Complex<B::Real>),
    ) {
        let half = self.wedge.half();
        for (first, product) in (0..half).step_by(B::LANES).zip(&self.product.output) {
            let signs = B::Words::alternating(self.wedge.token(), first);
            let values = finish(product, self.phi.vector(half, first), signs);
            for lane in 0..B::LANES.min(half - first) {
                take(first + lane, Complex::new(B::extract(&values.re, lane), B::extract(&values.im, lane)));
            }
        }
    }

    #[inline(always)]
    fn state(
        &mut self,
        factorials: &Factorials<B>,
        j: Spin,
        state: &[Complex<B::Real>],
        out: &mut [Complex<B::Real>],
    ) {
        let (half, last, blocks) = (self.wedge.half(), state.len() - 1, self.wedge.block_count());
        for block in 0..blocks {
            let (first, phase) = (block * B::LANES, self.psi.vector(half, block * B::LANES));
            let left = self.gather(j, first, |position| &state[position]).times(&phase);
            let right = self.gather(j, first, |position| &state[last - position]).times(&phase.conjugate());
            self.product.input[block] = [left, right];
        }
        self.product.multiply((&self.wedge, factorials));
        self.scatter(
            #[inline(always)]
            |product, phase, _| product.times(&phase),
            |position, value| out[position] = value,
        );

        // x'[i] = (-1)^i x[n-1-i], and (d x)[n-1-i] = (-1)^i (d x')[i].
        let far_sign = if j.is_integer() { 1.0 } else { -1.0 };
        for (block, [left, right]) in self.product.input[..blocks].iter_mut().enumerate() {
            let signs = B::Words::alternating(factorials.token, block * B::LANES);
            (*left, *right) = (right.times_exact_power(signs), left.times_exact_power(signs * far_sign));
        }
        self.product.multiply((&self.wedge, factorials));
        self.scatter(
            #[inline(always)]
            |product, phase, signs| product.times(&phase.conjugate()).times_exact_power(signs),
            |position, value| out[last - position] = value,
        );
    }

    /// A real field has a[-m] = (-1)^m conj(a[m]), so half of the product is all of it.
    #[inline(always)]
    fn real_field(&mut self, factorials: &Factorials<B>, l: Spin, coefficients: &mut [Complex<B::Real>]) {
        let half = self.wedge.half();
        let top_sign = if half % 2 == 1 { 1.0 } else { -1.0 };
        for block in 0..self.wedge.block_count() {
            let (first, phase) = (block * B::LANES, self.psi.vector(half, block * B::LANES));
            let right = self
                .gather(l, first, |position| &coefficients[half - 1 - position])
                .times(&phase.conjugate());
            let signs = B::Words::alternating(factorials.token, first);
            self.product.input[block] = [right.mirrored(signs * top_sign), right];
        }
        self.product.multiply((&self.wedge, factorials));
        self.scatter(
            #[inline(always)]
            |product, phase, signs| product.times(&phase).mirrored(signs * top_sign),
            |position, value| coefficients[half - 1 - position] = value,
        );
        coefficients[0].im.set_zero();
    }
}

impl<B: Backend> RotateEngine<B::Real> for Rotator<B> {
    fn prepare(&self, rotation: &Rotation<B::Real>, scratch: &mut Scratch) -> Result<()> {
        let (workspace, halves) = (self.workspace(scratch)?, HalfAngles::<B>::of_one(self.0.token, rotation));
        workspace.wedge.set_angle(&self.0, &halves.theta);
        workspace.phi.set(&halves.phi, self.0.length);
        workspace.psi.set(&halves.psi, self.0.length);
        Ok(())
    }

    fn states(
        &self,
        j: Spin,
        states: &[Complex<B::Real>],
        out: &mut [Complex<B::Real>],
        scratch: &mut Scratch,
    ) -> Result<()> {
        let workspace = self.workspace(scratch)?;
        workspace.wedge.set_spin(&self.0, j);
        for (state, out) in states.chunks_exact(j.dimension()).zip(out.chunks_exact_mut(j.dimension())) {
            self.0.token.run(
                #[inline(always)]
                || workspace.state(&self.0, j, state, out),
            );
        }
        Ok(())
    }

    fn real_field(
        &self,
        l: Spin,
        coefficients: &mut [Complex<B::Real>],
        scratch: &mut Scratch,
    ) -> Result<()> {
        let workspace = self.workspace(scratch)?;
        workspace.wedge.set_spin(&self.0, l);
        self.0.token.run(
            #[inline(always)]
            || workspace.real_field(&self.0, l, coefficients),
        );
        Ok(())
    }
}

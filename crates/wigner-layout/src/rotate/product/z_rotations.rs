//! The rotations about z. The first and the last of them also convert a block to half-vectors, and back.
//!
//! A *half-vector* has a complex number for each m >= 0, which a rotation about z
//! multiplies by exp(-i m angle).
//! A real field is one. A state makes two, `z = a_m` and `w = (-1)^floor(m) conj(a_-m)`, and for integer
//! spin `z + w` and `(z - w) / i` are real fields.

use wigner_core::internal::{Floats, Token};
use wigner_core::{Spin, with_simd};

use super::phases::{PhaseSource, PhaseTable, ZFactor};
use crate::describe::layout::Kind;
use crate::rotate::packing::factors::Factors;

/// A register of complex numbers: the real parts, and the imaginary.
type ComplexFloats<F> = [F; 2];

/// One block of some lanes of a panel.
///
/// Its half-vectors have a line for each real part, from m = j down, and then one for each imaginary
/// part. A state's second half-vector follows the first along each line.
#[derive(Clone)]
pub(crate) struct ZRotations<'a, F: Floats> {
    pub token: F::Token,
    pub kind: Kind,
    pub j: Spin,
    pub factors: &'a [Factors<F::Real>],
    pub phases: &'a PhaseTable<F::Real>,
    /// One for each register.
    pub sources: &'a [PhaseSource],
    /// From one line to the next: in the panel, and in the half-vectors.
    pub panel_stride: usize,
    pub stride: usize,
}

/// What the loops need to know of one m >= 0.
struct Order<'a, T> {
    factors: &'a Factors<T>,
    /// The cosines and the sines.
    phases: [&'a [T]; 2],
    /// Where its two entries stand in the panel, or for a real field the two parts of its one.
    entries: [usize; 2],
    /// Where its real and its imaginary parts stand in the half-vectors.
    parts: [usize; 2],
}

impl<'a, F: Floats> ZRotations<'a, F> {
    #[inline(always)]
    pub fn lanes(&self) -> usize {
        self.sources.len() * F::LANES
    }

    #[inline(always)]
    fn order(&self, order: usize, factor: ZFactor) -> Order<'a, F::Real> {
        let half = self.factors.len();
        let dimension = self.j.dimension();
        let from_top = half - 1 - order;
        let lines = match self.kind {
            Kind::Real(_) => [dimension - 1 - from_top, from_top],
            Kind::Complex => [2 * (dimension - 1 - from_top), 2 * from_top],
            Kind::Field => [2 * order, 2 * order + 1],
        };
        Order {
            factors: &self.factors[order],
            phases: self.phases.lines(dimension - 1 - 2 * from_top, factor),
            entries: [lines[0] * self.panel_stride, lines[1] * self.panel_stride],
            parts: [from_top * self.stride, (half + from_top) * self.stride],
        }
    }

    /// With both lines cut to the same length, the compiler needs only one bounds check.
    #[inline(always)]
    fn read(&self, reals: &[F::Real], lines: [usize; 2], lane: usize) -> ComplexFloats<F> {
        let (re, im) = (&reals[lines[0]..][..self.lanes()], &reals[lines[1]..][..self.lanes()]);
        [F::read(self.token, &re[lane..]), F::read(self.token, &im[lane..])]
    }

    /// The real parts go last, since in a real basis the two lines of m = 0 are one.
    #[inline(always)]
    fn write(&self, [re, im]: &ComplexFloats<F>, reals: &mut [F::Real], lines: [usize; 2], lane: usize) {
        im.write(&mut reals[lines[1]..][..self.lanes()][lane..]);
        re.write(&mut reals[lines[0]..][..self.lanes()][lane..]);
    }

    /// Converts the panel to half-vectors, and applies the first rotation about z.
    pub fn enter(self, panel: &[F::Real], halves: &mut [F::Real]) {
        let token = self.token;
        let lanes = self.lanes();
        let line = self.panel_stride;
        let is_state = self.kind == Kind::Complex;
        let is_integer = self.j.is_integer();
        with_simd!(token, move || {
            for order in 0..self.factors.len() {
                let Order { factors, phases, entries, parts } = self.order(order, ZFactor::First);
                let second = [parts[0] + lanes, parts[1] + lanes];
                let [upper, lower] = splat_both::<F>(token, &factors.inward);
                for (register, &source) in self.sources.iter().enumerate() {
                    let lane = register * F::LANES;
                    let phase = phase_of::<F>(token, source, phases);
                    if !is_state {
                        let [re, im] = self.read(panel, entries, lane);
                        self.write(
                            &with_phase(&[re.times(&upper), im.times(&lower)], &phase),
                            halves,
                            parts,
                            lane,
                        );
                        continue;
                    }
                    let [re, im] = self.read(panel, [entries[0], entries[0] + line], lane);
                    let mut z = [re.times(&upper), im.times(&upper)];
                    let [re, im] = self.read(panel, [entries[1], entries[1] + line], lane);
                    let mut w = [re.times(&lower), im.times(&lower).negated()];
                    if is_integer {
                        (z, w) =
                            ([z[0].plus(&w[0]), z[1].plus(&w[1])], [z[1].minus(&w[1]), w[0].minus(&z[0])]);
                    }
                    self.write(&with_phase(&z, &phase), halves, parts, lane);
                    self.write(&with_phase(&w, &phase), halves, second, lane);
                }
            }
        });
    }

    /// Applies the middle rotation about z, in place.
    pub fn rotate_between(self, halves: &mut [F::Real]) {
        let token = self.token;
        let lanes = self.lanes();
        let count = self.kind.half_vectors();
        with_simd!(token, move || {
            for order in 0..self.factors.len() {
                let Order { phases, parts, .. } = self.order(order, ZFactor::Middle);
                for first in (0..count).map(|half_vector| half_vector * lanes) {
                    let parts = [parts[0] + first, parts[1] + first];
                    for (register, &source) in self.sources.iter().enumerate() {
                        let lane = register * F::LANES;
                        let z = with_phase(&self.read(halves, parts, lane), &phase_of(token, source, phases));
                        self.write(&z, halves, parts, lane);
                    }
                }
            }
        });
    }

    /// Applies the last rotation about z, and converts the half-vectors back into the panel. A mirror changes the sign of
    /// an odd block.
    pub fn leave(self, halves: &[F::Real], panel: &mut [F::Real], is_odd: bool) {
        let token = self.token;
        let lanes = self.lanes();
        let line = self.panel_stride;
        let is_state = self.kind == Kind::Complex;
        let is_integer = self.j.is_integer();
        let signs = (is_odd && self.phases.has_mirrors).then(|| self.phases.signs());
        with_simd!(token, move || {
            // Adding zero to each product leaves no negative zero.
            let zero = F::zero(token);
            for order in 0..self.factors.len() {
                let Order { factors, phases, entries, parts } = self.order(order, ZFactor::Last);
                let second = [parts[0] + lanes, parts[1] + lanes];
                let [upper, lower] = splat_both::<F>(token, &factors.outward);
                for (register, &source) in self.sources.iter().enumerate() {
                    let lane = register * F::LANES;
                    let mut phase = phase_of::<F>(token, source, phases);
                    if let Some(signs) = signs {
                        let sign = source.read::<F>(token, signs);
                        phase = [phase[0].times(&sign), phase[1].times(&sign)];
                    }
                    let mut z = with_phase(&self.read(halves, parts, lane), &phase);
                    if !is_state {
                        self.write(
                            &[z[0].times_plus(&upper, &zero), z[1].times_plus(&lower, &zero)],
                            panel,
                            entries,
                            lane,
                        );
                        continue;
                    }
                    let mut w = with_phase(&self.read(halves, second, lane), &phase);
                    if is_integer {
                        (z, w) =
                            ([z[0].minus(&w[1]), z[1].plus(&w[0])], [z[0].plus(&w[1]), z[1].minus(&w[0])]);
                    }
                    let z = [z[0].times_plus(&upper, &zero), z[1].times_plus(&upper, &zero)];
                    self.write(&z, panel, [entries[0], entries[0] + line], lane);
                    let w = [w[0].times_plus(&lower, &zero), w[1].negated().times_plus(&lower, &zero)];
                    self.write(&w, panel, [entries[1], entries[1] + line], lane);
                }
            }
        });
    }

    /// All that happens to a block of degree 0: a mirror may change its sign.
    pub fn pass_scalars(&self, source: &[F::Real], target: &mut [F::Real], is_odd: bool) {
        let token = self.token;
        let signs = (is_odd && self.phases.has_mirrors).then(|| self.phases.signs());
        with_simd!(token, move || {
            for part in 0..self.kind.parts() {
                for (register, &phases) in self.sources.iter().enumerate() {
                    let place = part * self.panel_stride + register * F::LANES;
                    let is_dropped = self.kind == Kind::Field && part == 1;
                    let mut x = if is_dropped { F::zero(token) } else { F::read(token, &source[place..]) };
                    if let Some(signs) = signs {
                        x = x.times_plus(&phases.read(token, signs), &F::zero(token));
                    }
                    x.write(&mut target[place..]);
                }
            }
        });
    }
}

/// `z exp(-i angle)`.
#[inline(always)]
fn with_phase<F: Floats>([re, im]: &ComplexFloats<F>, [cos, sin]: &ComplexFloats<F>) -> ComplexFloats<F> {
    [re.times_plus(cos, &im.times(sin)), re.negated().times_plus(sin, &im.times(cos))]
}

#[inline(always)]
fn phase_of<F: Floats>(
    token: F::Token,
    source: PhaseSource,
    [cosines, sines]: [&[F::Real]; 2],
) -> ComplexFloats<F> {
    [source.read(token, cosines), source.read(token, sines)]
}

#[inline(always)]
fn splat_both<F: Floats>(token: F::Token, values: &[F::Real; 2]) -> [F; 2] {
    [F::splat(token, &values[0]), F::splat(token, &values[1])]
}

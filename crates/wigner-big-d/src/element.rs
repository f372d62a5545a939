//! Single entries of D.

use std::fmt;

use num_complex::Complex;
use num_traits::Zero;
use wigner_core::internal::{Backend, Token, Tokens, is_hardware, require_length, zeros};
use wigner_core::{HalfInt, Real, Result, Spin, ToHalfInt, engine, with_simd};
use wigner_methods::internal::{
    Element, FEW_ANGLES, HalfAngle, Indices, Settings, for_each_chunk, small_d_plan,
};
use wigner_methods::{Method, Options, Scratch, SmallDPlan};
use wigner_rotation::internal::{ComplexPack, Entry, HalfAngles, phase, with_phase};

use crate::Rotation;

/// One entry D^j_mk of a rotation, in O(j) time and O(1) memory.
///
/// ```
/// use wigner_big_d::{Complex, Rotation, big_d};
/// let entry = big_d::<f64>(1, 1, 1, &Rotation::from_euler(0.3, 0.0, 0.7)?)?;
/// assert!((entry - Complex::from_polar(1.0, -1.0)).norm() < 1e-15);
/// # Ok::<(), wigner_big_d::Error>(())
/// ```
#[inline]
pub fn big_d<T: Real>(
    j: impl ToHalfInt,
    m: impl ToHalfInt,
    k: impl ToHalfInt,
    rotation: &Rotation<T>,
) -> Result<Complex<T>> {
    let (j, m, k) = (Spin::new(j)?, m.to_half_int()?, k.to_half_int()?);
    if const { is_hardware::<T>() } {
        Entry { indices: Indices::new(j, m, k)?, m, k }.value(Tokens::best(), rotation)
    } else {
        BigDPlan::new(j)?.value(m, k, rotation)
    }
}

/// A reusable plan for entries of D at one spin j. It is immutable, and threads may share it.
pub struct BigDPlan<T: Real> {
    j: Spin,
    settings: Settings,
    algorithm: ElementAlgorithm<T>,
}

enum ElementAlgorithm<T: Real> {
    Jacobi(Box<AnyElement<T>>),
    Textbook(SmallDPlan<T>),
}

impl<T: Real> BigDPlan<T> {
    /// A plan with the default options.
    pub fn new(j: impl ToHalfInt) -> Result<Self> {
        Self::with_options(j, &Options::new())
    }

    /// A plan that heeds the common [`Options`], the method, rounded mode and `zero_outside`.
    pub fn with_options(j: impl ToHalfInt, options: &Options) -> Result<Self> {
        Self::with_settings(Spin::new(j)?, Settings::new(options)?)
    }

    pub(crate) fn with_settings(j: Spin, settings: Settings) -> Result<Self> {
        let algorithm = match settings.method.unwrap_or_default() {
            Method::Jacobi => ElementAlgorithm::Jacobi(engine!(
                ElementKernel as AnyElement<T>,
                settings.tokens,
                settings.rounded,
                0
            )?),
            _ => ElementAlgorithm::Textbook(small_d_plan(j, settings.clone())?),
        };
        Ok(Self { j, settings, algorithm })
    }

    /// The spin j.
    pub fn spin(&self) -> Spin {
        self.j
    }

    /// D^j_mk of one rotation.
    #[inline]
    pub fn value(&self, m: impl ToHalfInt, k: impl ToHalfInt, rotation: &Rotation<T>) -> Result<Complex<T>> {
        match &self.entry(m, k)? {
            Some(entry) => self.value_of(entry, rotation),
            None => Ok(Complex::zero()),
        }
    }

    /// D^j_mk of each rotation.
    pub fn values(
        &self,
        m: impl ToHalfInt,
        k: impl ToHalfInt,
        rotations: &[Rotation<T>],
    ) -> Result<Vec<Complex<T>>> {
        let mut values = zeros::<T, _>(rotations.len() as u128)?;
        self.values_into(m, k, rotations, &mut values)?;
        Ok(values)
    }

    /// Writes D^j_mk of each rotation to `out`. The default method is vectorised across them.
    pub fn values_into(
        &self,
        m: impl ToHalfInt,
        k: impl ToHalfInt,
        rotations: &[Rotation<T>],
        out: &mut [Complex<T>],
    ) -> Result<()> {
        let entry = self.entry(m, k)?;
        require_length("the output", out, rotations.len() as u128)?;
        match entry {
            None => out.fill(Complex::zero()),
            Some(entry) if rotations.len() <= FEW_ANGLES && self.settings.works_in_f64::<T>() => {
                for (slot, rotation) in out.iter_mut().zip(rotations) {
                    *slot = self.value_of(&entry, rotation)?;
                }
            }
            Some(entry) => self.values_of(entry, rotations, out)?,
        }
        Ok(())
    }

    /// `None` if (m, k) lies outside the matrix, and is to be zero.
    #[inline(always)]
    fn entry(&self, m: impl ToHalfInt, k: impl ToHalfInt) -> Result<Option<Entry>> {
        let (m, k) = (m.to_half_int()?, k.to_half_int()?);
        let place = self.settings.place(self.j, m, k)?;
        Ok(place.map(|(row, column)| Entry { indices: Indices::at(self.j, row, column), m, k }))
    }

    #[inline(always)]
    fn value_of(&self, entry: &Entry, rotation: &Rotation<T>) -> Result<Complex<T>> {
        if self.settings.works_in_f64::<T>() {
            self.settings.check_interrupt()?;
            return entry.value(self.settings.tokens, rotation);
        }
        let mut value = Complex::zero();
        self.values_of(*entry, std::slice::from_ref(rotation), std::slice::from_mut(&mut value))?;
        Ok(value)
    }

    fn values_of(&self, entry: Entry, rotations: &[Rotation<T>], out: &mut [Complex<T>]) -> Result<()> {
        let Entry { indices, m, k } = entry;
        let work = |rotations: &[Rotation<T>], out: &mut [Complex<T>], _: &mut Scratch| match &self.algorithm
        {
            ElementAlgorithm::Jacobi(engine) => {
                if !(self.settings.works_in_f64::<T>() && entry.try_values(&self.settings, rotations, out)?) {
                    engine.values(entry, rotations, out);
                }
                Ok(())
            }
            ElementAlgorithm::Textbook(plan) => rotations.iter().zip(out).try_for_each(|(rotation, slot)| {
                let [phi, theta, psi] = rotation.to_euler();
                *slot =
                    with_phase(phase(&phi.widen(), m) * phase(&psi.widen(), k), &plan.value(m, k, &theta)?);
                Ok(())
            }),
        };
        let cost = 2.0 * indices.cost();
        for_each_chunk::<T, _, _>(&self.settings, cost, (rotations, out), &mut Scratch::new(), work)
    }

    /// [`SmallDPlan::digits_lost`] for the d in D^j_mk.
    pub fn digits_lost(
        &self,
        m: impl ToHalfInt,
        k: impl ToHalfInt,
        rotation: &Rotation<T>,
    ) -> Result<Option<f64>> {
        match &self.algorithm {
            ElementAlgorithm::Jacobi(_) => self.settings.place(self.j, m, k).map(|_| None),
            ElementAlgorithm::Textbook(plan) => plan.digits_lost(m, k, &rotation.to_euler()[1]),
        }
    }
}

impl<T: Real> fmt::Debug for BigDPlan<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("BigDPlan").field("j", &self.j).finish_non_exhaustive()
    }
}

trait ElementEngine<T: Real>: Send + Sync {
    fn values(&self, entry: Entry, rotations: &[Rotation<T>], out: &mut [Complex<T>]);
}

type AnyElement<T> = dyn ElementEngine<T>;

struct ElementKernel<B: Backend>(B::Token);

impl<B: Backend> ElementKernel<B> {
    fn new(token: B::Token, _: usize) -> Result<Self> {
        Ok(Self(token))
    }
}

impl<B: Backend> ElementEngine<B::Real> for ElementKernel<B> {
    fn values(
        &self,
        Entry { indices, m, k }: Entry,
        rotations: &[Rotation<B::Real>],
        out: &mut [Complex<B::Real>],
    ) {
        let element = Element::<B::Core>::new(self.0, indices);
        for (rotations, out) in rotations.chunks(B::LANES).zip(out.chunks_mut(B::LANES)) {
            let halves = match rotations {
                [rotation] => HalfAngles::<B>::of_one(self.0, rotation),
                _ => HalfAngles::<B>::of(self.0, rotations),
            };
            let d = element.at(&halves.theta);
            let entries = with_phases::<B::Core>(self.0, [&halves.phi, &halves.psi], (m, k), &d);
            for (lane, slot) in out.iter_mut().enumerate() {
                *slot = Complex::new(B::extract(&entries.re, lane), B::extract(&entries.im, lane));
            }
        }
    }
}

fn with_phases<B: Backend>(
    token: B::Token,
    [phi, psi]: [&HalfAngle<B::Wide>; 2],
    (m, k): (HalfInt, HalfInt),
    d: &B::Work,
) -> ComplexPack<B::Work> {
    with_simd!(token, || {
        let phi = ComplexPack::of(phi);
        let psi = ComplexPack::of(psi);
        phi.power(-m.twice()).times(&psi.power(-k.twice())).narrowed::<B>().times_real(d)
    })
}

//! Single entries of D.

use std::fmt;

use num_complex::Complex;
use num_traits::Zero;
use wigner_core::internal::{Arithmetic, Backend, Pair, Token, require_length, zeros};
use wigner_core::{HalfInt, Real, Result, Spin, ToHalfInt, engine};
use wigner_methods::internal::{Element, HalfAngle, Indices, QUICK_TWICE_J, Settings, for_each_chunk};
use wigner_methods::{Method, Options, Scratch, SmallDPlan, small_d};
use wigner_rotation::internal::{ComplexPack, Form, HalfAngles, form, phase, with_phase};

use crate::Rotation;

/// One entry D^j_mk of a rotation, in O(j) time and O(1) memory.
///
/// ```
/// use wigner_big_d::{Complex, Rotation, big_d};
/// let entry = big_d::<f64>(1, 1, 1, &Rotation::from_euler(0.3, 0.0, 0.7)?)?;
/// assert!((entry - Complex::from_polar(1.0, -1.0)).norm() < 1e-15);
/// # Ok::<(), wigner_big_d::Error>(())
/// ```
pub fn big_d<T: Real>(
    j: impl ToHalfInt,
    m: impl ToHalfInt,
    k: impl ToHalfInt,
    rotation: &Rotation<T>,
) -> Result<Complex<T>> {
    let (j, m, k) = (Spin::new(j)?, m.to_half_int()?, k.to_half_int()?);
    match plain_angles(rotation).filter(|_| j.twice() <= QUICK_TWICE_J as i64) {
        Some([phi, theta, psi]) => {
            let entry = quick_phase([phi, psi], [m, k]) * small_d(j, m, k, theta)?;
            Ok(Complex::new(T::from_f64(entry.re + 0.0), T::from_f64(entry.im + 0.0)))
        }
        None => BigDPlan::new(j)?.value(m, k, rotation),
    }
}

/// The Euler angles that the rotation was given by, if they are small, and f64 holds both them and the result.
fn plain_angles<T: Real>(rotation: &Rotation<T>) -> Option<[f64; 3]> {
    let Form::Euler([phi, theta, psi]) = form(rotation) else { return None };
    let plain = |angle: &T::Wide| {
        Some(angle.to_f64()).filter(|&near| near.abs() < 1e4 && T::Wide::from_f64(near) == *angle)
    };
    if T::IS_BUILT_IN && T::PRECISION <= f64::PRECISION {
        Some([plain(phi)?, plain(theta)?, plain(psi)?])
    } else {
        None
    }
}

/// exp(-i (m phi + k psi)) by one sine and cosine. What the sum loses in rounding is so small that it enters linearly.
fn quick_phase([phi, psi]: [f64; 2], [m, k]: [HalfInt; 2]) -> Complex<f64> {
    let angle = Pair::product(m.to_real(), phi).plus(&Pair::product(k.to_real(), psi));
    let (sin, cos) = Real::sin_cos(&angle.hi);
    Complex::new(cos - sin * angle.lo, -(sin + cos * angle.lo))
}

/// A reusable plan for entries of D at one spin j. It is immutable, and threads may share it.
pub struct BigDPlan<T: Real> {
    j: Spin,
    settings: Settings,
    algorithm: ElementAlgorithm<T>,
}

enum ElementAlgorithm<T: Real> {
    Jacobi(Box<AnyElement<T>>),
    Printed(SmallDPlan<T>),
}

impl<T: Real> BigDPlan<T> {
    /// A plan with the default options.
    pub fn new(j: impl ToHalfInt) -> Result<Self> {
        Self::with_options(j, &Options::new())
    }

    /// A plan with the given options.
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
            _ => ElementAlgorithm::Printed(SmallDPlan::with_settings(j, settings.clone())?),
        };
        Ok(Self { j, settings, algorithm })
    }

    /// The spin j.
    pub fn spin(&self) -> Spin {
        self.j
    }

    /// D^j_mk of one rotation.
    pub fn value(&self, m: impl ToHalfInt, k: impl ToHalfInt, rotation: &Rotation<T>) -> Result<Complex<T>> {
        let mut value = Complex::zero();
        self.values_into(m, k, std::slice::from_ref(rotation), std::slice::from_mut(&mut value))?;
        Ok(value)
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
        let (m, k) = (m.to_half_int()?, k.to_half_int()?);
        let place = self.settings.place(self.j, m, k)?;
        require_length("the output", out, rotations.len() as u128)?;
        let Some(indices) = place.map(|(row, column)| Indices::at(self.j, row, column)) else {
            out.fill(Complex::zero());
            return Ok(());
        };
        let work = |rotations: &[Rotation<T>], out: &mut [Complex<T>], _: &mut Scratch| match &self.algorithm
        {
            ElementAlgorithm::Jacobi(engine) => {
                engine.values(indices, (m, k), rotations, out);
                Ok(())
            }
            ElementAlgorithm::Printed(plan) => rotations.iter().zip(out).try_for_each(|(rotation, slot)| {
                let [phi, theta, psi] = rotation.to_euler();
                *slot =
                    with_phase(phase(&phi.widen(), m) * phase(&psi.widen(), k), &plan.value(m, k, &theta)?);
                Ok(())
            }),
        };
        for_each_chunk::<T, _, _>(
            &self.settings,
            2 * indices.cost(),
            (rotations, out),
            &mut Scratch::new(),
            work,
        )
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
            ElementAlgorithm::Printed(plan) => plan.digits_lost(m, k, &rotation.to_euler()[1]),
        }
    }
}

impl<T: Real> fmt::Debug for BigDPlan<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("BigDPlan").field("j", &self.j).finish_non_exhaustive()
    }
}

trait ElementEngine<T: Real>: Send + Sync {
    fn values(
        &self,
        indices: Indices,
        m_k: (HalfInt, HalfInt),
        rotations: &[Rotation<T>],
        out: &mut [Complex<T>],
    );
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
        indices: Indices,
        (m, k): (HalfInt, HalfInt),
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
    token.run(
        #[inline(always)]
        || {
            let phi = ComplexPack::of(phi);
            let psi = ComplexPack::of(psi);
            phi.power(-m.twice()).times(&psi.power(-k.twice())).narrowed::<B>().times_real(d)
        },
    )
}

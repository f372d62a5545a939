//! Whole d matrices.

use wigner_core::internal::{Backend, Token, Tokens, is_hardware, require_angle};
use wigner_core::{Matrix, Real, Result, Spin, ToHalfInt, engine, with_simd};

use crate::formula::entry_by_entry::EntryByEntry;
use crate::half_angle::HalfAngle;
use crate::matrix_plan::{Argument, MatrixEngine, MatrixPlan, plan_for_all_degrees};
use crate::one_shot::one_matrix;
use crate::options::Settings;
use crate::scratch::workspace;
use crate::wedge::across_angles::{AcrossAngles, scatter};
use crate::wedge::factorials::Factorials;
use crate::wedge::fill::MatrixFill;
use crate::wedge::rows::Rows;
use crate::wedge::side::Side;
use crate::wedge::tiles::Epilogue;
use crate::{Scratch, in_f64};

/// The plan for d matrices: a [`MatrixPlan`] whose argument is the angle theta.
///
/// ```
/// use wigner_methods::{Scratch, SmallDMatrixPlan};
/// let plan = SmallDMatrixPlan::<f64>::new(100)?;
/// let (mut d, mut scratch) = (vec![0.0; 201 * 201], Scratch::new());
/// for theta in [0.1, 0.2, 0.3] {
///     plan.matrix_into(&theta, &mut d, &mut scratch)?;
/// }
/// # Ok::<(), wigner_core::Error>(())
/// ```
pub type SmallDMatrixPlan<T> = MatrixPlan<T>;

/// The matrix d^j(theta), in O(j^2).
///
/// ```
/// let d = wigner_methods::small_d_matrix::<f64>(0.5, 1.0)?;
/// assert!((d[(0.5, -0.5)] + 0.5_f64.sin()).abs() < 1e-15);
/// # Ok::<(), wigner_core::Error>(())
/// ```
pub fn small_d_matrix<T: Real>(j: impl ToHalfInt, theta: T) -> Result<Matrix<T>> {
    one_matrix(j, &theta)
}

/// The matrices d^j(theta) for j = 0, 1, ... `j_max`, or j = 1/2, 3/2, ... `j_max`.
pub fn small_d_matrices<T: Real>(j_max: impl ToHalfInt, theta: T) -> Result<Vec<Matrix<T>>> {
    plan_for_all_degrees(j_max)?.matrices(&theta)
}

type AnySmallD<T> = dyn MatrixEngine<T>;

impl<T: Real> Argument for T {
    type Real = T;
    type Entry = T;

    fn validate(&self) -> Result<()> {
        require_angle("theta", self)
    }

    fn transposed(&self) -> Self {
        -self.clone()
    }

    #[inline]
    fn fill_from_polynomials(&self, tokens: Tokens, j: Spin, out: &mut [T]) -> bool {
        (const { is_hardware::<T>() }) && in_f64::fill_matrix(tokens, j, self.to_f64(), out)
    }

    fn engine(j: Spin, settings: &Settings) -> Result<Box<AnySmallD<T>>> {
        match settings.method {
            Some(_) => Ok(Box::new(EntryByEntry::new(j, settings)?)),
            None => engine!(SmallDKernel as AnySmallD<T>, settings.tokens, settings.rounded, j.dimension()),
        }
    }
}

struct SmallDKernel<B: Backend>(Factorials<B::Core>);

struct SmallDMemory<B: Backend> {
    filling: MatrixFill<B::Core>,
    across: Option<AcrossAngles<B::Core>>,
}

impl<B: Backend> SmallDKernel<B> {
    fn new(token: B::Token, dimension: usize) -> Result<Self> {
        Factorials::new(token, dimension).map(Self)
    }

    fn workspace<'a>(&self, scratch: &'a mut Scratch) -> Result<&'a mut SmallDMemory<B>> {
        workspace(scratch, self.0.length, || {
            Ok(SmallDMemory { filling: MatrixFill::new(&self.0)?, across: None })
        })
    }

    fn half_angles(&self, angles: &[B::Real]) -> HalfAngle<B::Wide> {
        with_simd!(self.0.token, || HalfAngle::of::<B>(self.0.token, angles))
    }
}

impl<B: Backend> MatrixEngine<B::Real> for SmallDKernel<B> {
    fn fill(
        &self,
        j: Spin,
        theta: &B::Real,
        fresh: bool,
        rows: Rows<B::Real>,
        scratch: &mut Scratch,
    ) -> Result<()> {
        let filling = &mut self.workspace(scratch)?.filling;
        if fresh {
            filling.wedge.set_angle(&self.0, j.dimension(), &self.half_angles(std::slice::from_ref(theta)));
        }
        filling.fill::<B, _>(&self.0, j, &AsIs, rows)
    }

    fn fill_batch(
        &self,
        j: Spin,
        angles: &[B::Real],
        out: &mut [B::Real],
        scratch: &mut Scratch,
    ) -> Result<()> {
        let SmallDMemory { filling, across } = self.workspace(scratch)?;
        let dimension = j.dimension();
        let size = j.dimension().pow(2);
        let mut across = AcrossAngles::if_suited(across, &self.0)?;
        for (angles, out) in angles.chunks(B::LANES).zip(out.chunks_mut(B::LANES * size)) {
            let halves = self.half_angles(angles);
            if const { B::LANES > 1 }
                && let Some(across) = &mut across
            {
                across.fill(&self.0, &halves);
                with_simd!(self.0.token, || {
                    scatter(
                        size,
                        out,
                        #[inline(always)]
                        |index| [across.entries[index].clone(), across.entries[index].clone()],
                        #[inline(always)]
                        |d, _, target| B::write(d, target),
                    );
                });
            }
            for (lane, matrix) in out.chunks_exact_mut(size).enumerate() {
                if across.is_none() || AcrossAngles::<B::Core>::declines(&halves, lane) {
                    filling.wedge.set_angle(&self.0, dimension, &halves.broadcast(lane));
                    filling.fill::<B, _>(&self.0, j, &AsIs, Rows::whole(dimension, matrix))?;
                }
            }
        }
        Ok(())
    }
}

/// The entries of d are the wedge's own values.
struct AsIs;

impl<B: Backend> Epilogue<B> for AsIs {
    type Entry = B::Real;
    type Factors = ();

    #[inline(always)]
    fn factors(&self, _: usize, _: usize, _: Side) {}

    #[inline(always)]
    fn write((): &(), _: usize, d: &B::Work, target: &mut [B::Real]) {
        B::write(d, target);
    }

    #[inline(always)]
    fn mirror(token: B::Token, source: &[B::Real], target: &mut [B::Real], last_is_odd: bool) {
        B::mirror(token, source, target, last_is_odd);
    }
}

//! The plan for stored matrices, which d and D share.

use std::fmt;

use num_traits::Zero;
use wigner_core::internal::{
    Tokens, check_result_size, entry_count, matrix_from_parts, require_length, zeros,
};
use wigner_core::{Matrix, Real, Result, Spin, ToHalfInt};

use crate::options::Settings;
use crate::parallel::{STEP_COST, for_each_chunk, threads_worth};
use crate::wedge::rows::Rows;
use crate::{Options, Scratch};

/// A task repeats the recurrence above its own rows, so a matrix is cut up no finer than the
/// threads need, until a piece would be too long a wait for an interrupt.
const ENTRIES_PER_TASK: usize = 1 << 28;

/// The cost of one matrix.
const SET_UP_COST: f64 = 100.0;

/// What a matrix is a function of: an angle for d, and a rotation for D.
///
/// This trait is not meant to be implemented outside the wigner crates.
pub trait Argument: Sized + Sync + 'static {
    /// The number type.
    type Real: Real;
    /// The type of an entry.
    type Entry: Zero + Clone + Send + Sync + 'static;

    #[doc(hidden)]
    fn validate(&self) -> Result<()>;
    /// The argument whose matrix is the transpose of this one's.
    #[doc(hidden)]
    fn transposed(&self) -> Self;
    /// Writes the matrix if it is in f32 or f64, and small enough for stored polynomials. It says whether it has.
    #[doc(hidden)]
    fn fill_from_polynomials(&self, tokens: Tokens, j: Spin, out: &mut [Self::Entry]) -> bool;
    #[doc(hidden)]
    fn engine(j: Spin, settings: &Settings) -> Result<Box<dyn MatrixEngine<Self>>>;
}

/// Makes matrices for spins up to the one that it was built for.
pub trait MatrixEngine<A: Argument>: Send + Sync {
    /// Writes `rows` of the matrix of spin `j`. Unless `fresh`, the last call on this scratch had
    /// the same argument, and a spin that was no lower.
    fn fill(
        &self,
        j: Spin,
        argument: &A,
        fresh: bool,
        rows: Rows<A::Entry>,
        scratch: &mut Scratch,
    ) -> Result<()>;

    /// Writes the matrix of the largest spin, `j`, for each argument.
    fn fill_batch(
        &self,
        j: Spin,
        arguments: &[A],
        out: &mut [A::Entry],
        scratch: &mut Scratch,
    ) -> Result<()> {
        for (argument, matrix) in arguments.iter().zip(out.chunks_exact_mut(j.dimension().pow(2))) {
            let fresh = true;
            self.fill(j, argument, fresh, Rows::whole(j.dimension(), matrix), scratch)?;
        }
        Ok(())
    }

    /// See [`MatrixPlan::digits_lost`].
    fn digits_lost(&self, _: &A) -> Result<Option<f64>> {
        Ok(None)
    }
}

/// A reusable plan for the matrices of one spin j, and of the spins below it.
///
/// It is immutable, and threads may share it. Use it through its two names,
/// [`SmallDMatrixPlan`](crate::SmallDMatrixPlan) and `BigDMatrixPlan`.
///
/// | one matrix | one for each of many arguments | one for each spin up to j |
/// |---|---|---|
/// | [`matrix`](Self::matrix) | [`batch`](Self::batch) | [`matrices`](Self::matrices), [`stream`](Self::stream) |
/// | [`matrix_into`](Self::matrix_into) | [`batch_into`](Self::batch_into) | [`matrices_into`](Self::matrices_into), [`batch_matrices_into`](Self::batch_matrices_into) |
///
/// Calls that allocate their result refuse more than 16 GiB. Input is checked before any output
/// is touched.
pub struct MatrixPlan<A: Argument> {
    j: Spin,
    settings: Settings,
    engine: Box<dyn MatrixEngine<A>>,
}

/// The sum of the squares n^2, (n - 2)^2, ...
pub fn size_of_degrees(j: Spin) -> u128 {
    let n = j.dimension() as u128;
    n * (n + 1) * (n + 2) / 6
}

impl<A: Argument> MatrixPlan<A> {
    /// A plan with the default options.
    pub fn new(j: impl ToHalfInt) -> Result<Self> {
        Self::with_options(j, &Options::new())
    }

    /// A plan that heeds the common [`Options`], the method and rounded mode.
    pub fn with_options(j: impl ToHalfInt, options: &Options) -> Result<Self> {
        matrix_plan(Spin::new(j)?, Settings::new(options)?)
    }

    /// The spin j.
    pub fn spin(&self) -> Spin {
        self.j
    }

    /// The matrix of spin j.
    pub fn matrix(&self, argument: &A) -> Result<Matrix<A::Entry>> {
        argument.validate()?;
        let mut entries = zeros::<A::Real, _>(entry_count(self.j))?;
        self.matrix_into(argument, &mut entries, &mut Scratch::new())?;
        Ok(matrix_from_parts(self.j, entries))
    }

    /// Writes the matrix of spin j to `out`: (2j + 1)^2 entries, row-major.
    pub fn matrix_into(&self, argument: &A, out: &mut [A::Entry], scratch: &mut Scratch) -> Result<()> {
        argument.validate()?;
        require_length("the output", out, entry_count(self.j))?;
        self.fill(self.j, argument, out, scratch)
    }

    /// The matrix of spin j for each argument, one after another in one vector.
    pub fn batch(&self, arguments: &[A]) -> Result<Vec<A::Entry>> {
        let mut entries = zeros::<A::Real, _>(entry_count(self.j) * arguments.len() as u128)?;
        self.batch_into(arguments, &mut entries, &mut Scratch::new())?;
        Ok(entries)
    }

    /// Writes the matrix of spin j for each argument to `out`, one after another.
    pub fn batch_into(&self, arguments: &[A], out: &mut [A::Entry], scratch: &mut Scratch) -> Result<()> {
        arguments.iter().try_for_each(A::validate)?;
        require_length("the output", out, entry_count(self.j) * arguments.len() as u128)?;
        // With no arguments, the size has not been shown to fit.
        let entries = self.j.dimension().saturating_pow(2);
        let large =
            self.settings.method.is_none() && threads_worth::<A::Real>(STEP_COST * entries as f64) > 1;
        if large || arguments.len() == 1 {
            let mut matrices = arguments.iter().zip(out.chunks_exact_mut(entries));
            return matrices.try_for_each(|(argument, matrix)| self.fill(self.j, argument, matrix, scratch));
        }
        let cost = self.cost(self.j, entries);
        for_each_chunk::<A::Real, _, _>(
            &self.settings,
            cost,
            (arguments, out),
            scratch,
            |arguments, out, scratch| self.engine.fill_batch(self.j, arguments, out, scratch),
        )
    }

    /// The matrices of the spins 0, 1, ... j, or 1/2, 3/2, ... j.
    pub fn matrices(&self, argument: &A) -> Result<Vec<Matrix<A::Entry>>> {
        argument.validate()?;
        check_result_size::<A::Real, A::Entry>(size_of_degrees(self.j))?;
        let empty = |j| Ok(matrix_from_parts(j, zeros::<A::Real, _>(entry_count(j))?));
        let mut matrices = self.j.ladder().map(empty).collect::<Result<Vec<_>>>()?;
        let largest_first = matrices.iter_mut().rev().map(|matrix| (matrix.spin(), matrix.as_mut_slice()));
        self.fill_all_degrees(argument, largest_first, &mut Scratch::new())?;
        Ok(matrices)
    }

    /// Writes the matrices of [`matrices`](Self::matrices) to `out`, one after another.
    ///
    /// With n = 2j + 1, they have n (n + 1)(n + 2) / 6 entries in all.
    pub fn matrices_into(&self, argument: &A, mut out: &mut [A::Entry], scratch: &mut Scratch) -> Result<()> {
        argument.validate()?;
        require_length("the output", out, size_of_degrees(self.j))?;
        let last = move |j: Spin| Some((j, out.split_off_mut(out.len() - j.dimension().pow(2)..)?));
        self.fill_all_degrees(argument, self.j.ladder().rev().map_while(last), scratch)
    }

    /// Writes the [`batch`](Self::batch) of each spin of [`matrices`](Self::matrices) to `out`, one after another.
    pub fn batch_matrices_into(
        &self,
        arguments: &[A],
        mut out: &mut [A::Entry],
        scratch: &mut Scratch,
    ) -> Result<()> {
        arguments.iter().try_for_each(A::validate)?;
        require_length("the output", out, size_of_degrees(self.j).saturating_mul(arguments.len() as u128))?;
        let mut batches = self.j.ladder().map_while(|j| {
            Some((j, out.split_off_mut(..j.dimension().saturating_pow(2).saturating_mul(arguments.len()))?))
        });
        batches.try_for_each(|(j, out)| match out {
            [] => Ok(()),
            _ => matrix_plan(j, self.settings.clone())?.batch_into(arguments, out, scratch),
        })
    }

    /// The matrices of [`matrices`](Self::matrices), made one at a time as they are asked for.
    pub fn stream<'a>(&'a self, argument: &'a A) -> impl Iterator<Item = Result<Matrix<A::Entry>>> + 'a {
        let mut scratch = Scratch::new();
        self.j.ladder().map(move |j| {
            argument.validate()?;
            let mut entries =
                wigner_core::internal::filled(j.dimension().saturating_pow(2), A::Entry::zero())?;
            self.fill(j, argument, &mut entries, &mut scratch)?;
            Ok(matrix_from_parts(j, entries))
        })
    }

    /// For the two cancelling sums, how many decimal digits the matrix of spin j loses: log10 of
    /// the largest sum of the sizes of an entry's terms. `None` for the other methods.
    pub fn digits_lost(&self, argument: &A) -> Result<Option<f64>> {
        argument.validate()?;
        self.engine.digits_lost(argument)
    }

    fn cost(&self, j: Spin, entries: usize) -> f64 {
        let each = if self.settings.method.is_some() { j.dimension() } else { 1 };
        STEP_COST * entries as f64 * each as f64 + SET_UP_COST
    }

    fn fill_from_polynomials(&self, j: Spin, argument: &A, out: &mut [A::Entry]) -> bool {
        let Settings { method, rounded, tokens, .. } = self.settings;
        method.is_none() && !rounded && argument.fill_from_polynomials(tokens, j, out)
    }

    /// Writes the matrix of any spin up to the plan's.
    pub(crate) fn fill(
        &self,
        j: Spin,
        argument: &A,
        out: &mut [A::Entry],
        scratch: &mut Scratch,
    ) -> Result<()> {
        self.settings.check_interrupt()?;
        if self.fill_from_polynomials(j, argument, out) {
            return Ok(());
        }
        let cost = self.cost(j, out.len());
        let parts = self.settings.workers::<A::Real>(cost).count.max(out.len() / ENTRIES_PER_TASK);
        let tasks = Rows::whole(j.dimension(), out).split(parts);
        self.settings.workers::<A::Real>(cost).run_marking_first(scratch, tasks, |rows, scratch, fresh| {
            self.engine.fill(j, argument, fresh, rows, scratch)
        })
    }

    fn fill_all_degrees<'a>(
        &self,
        argument: &A,
        matrices: impl Iterator<Item = (Spin, &'a mut [A::Entry])> + Send,
        scratch: &mut Scratch,
    ) -> Result<()> {
        let cost = self.cost(self.j, usize::try_from(size_of_degrees(self.j)).unwrap_or(usize::MAX));
        self.settings.workers::<A::Real>(cost).run_marking_first(
            scratch,
            matrices,
            |(j, out), scratch, fresh| {
                // The largest spins come first, so the engine is never needed after the polynomials.
                if self.fill_from_polynomials(j, argument, out) {
                    return Ok(());
                }
                self.engine.fill(j, argument, fresh, Rows::whole(j.dimension(), out), scratch)
            },
        )
    }
}

/// A plan from options that have been checked.
pub fn matrix_plan<A: Argument>(j: Spin, settings: Settings) -> Result<MatrixPlan<A>> {
    Ok(MatrixPlan { j, engine: A::engine(j, &settings)?, settings })
}

/// Refuses a matrix that is too large, before a plan is made for it.
pub fn plan_for_one_matrix<A: Argument>(j: impl ToHalfInt, options: &Options) -> Result<MatrixPlan<A>> {
    let j = Spin::new(j)?;
    check_result_size::<A::Real, A::Entry>(entry_count(j))?;
    MatrixPlan::with_options(j, options)
}

/// The same for the matrices of every spin up to j.
pub fn plan_for_all_degrees<A: Argument>(j: impl ToHalfInt) -> Result<MatrixPlan<A>> {
    let j = Spin::new(j)?;
    check_result_size::<A::Real, A::Entry>(size_of_degrees(j))?;
    MatrixPlan::new(j)
}

impl<A: Argument> fmt::Debug for MatrixPlan<A> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("MatrixPlan").field("j", &self.j).finish_non_exhaustive()
    }
}

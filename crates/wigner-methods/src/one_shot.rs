//! One matrix, for a caller who has no plan.
//!
//! At low spin, making a plan and its working memory takes longer than filling the matrix. So each thread keeps one
//! plan for each kind of argument that it has seen, which serves every j up to [`LAST_KEPT`] in about 30 kB.

use std::any::Any;
use std::cell::RefCell;

use wigner_core::internal::{Tokens, entry_count, matrix_from_parts, zeros};
use wigner_core::{Matrix, Real, Result, Spin, ToHalfInt};

use crate::{Argument, MatrixPlan, Options, Scratch};

/// Above this j, set-up is less than a third of the time.
const LAST_KEPT: usize = 64;

thread_local! {
    /// Each is a `(MatrixPlan<A>, Scratch)`.
    static KEPT: RefCell<Vec<Box<dyn Any>>> = const { RefCell::new(Vec::new()) };
}

/// The matrix of spin `j`, with the default options.
#[inline]
pub fn one_matrix<A: Argument>(j: impl ToHalfInt, argument: &A) -> Result<Matrix<A::Entry>> {
    let j = Spin::new(j)?;
    argument.validate()?;
    let mut entries = zeros::<A::Real, _>(entry_count(j))?;
    if !fill_without_plan(j, argument, &mut entries)? {
        MatrixPlan::new(j)?.matrix_into(argument, &mut entries, &mut Scratch::new())?;
    }
    Ok(matrix_from_parts(j, entries))
}

/// Writes the matrix of a valid argument as a default plan would, if the spin is low. It says whether it has.
#[inline]
pub fn fill_without_plan<A: Argument>(j: Spin, argument: &A, out: &mut [A::Entry]) -> Result<bool> {
    if const { !A::Real::IS_BUILT_IN } || j.dimension() > 2 * LAST_KEPT + 1 {
        return Ok(false);
    }
    if argument.fill_from_polynomials(Tokens::choose(None)?, j, out) {
        return Ok(true);
    }
    // A thread that is ending has no storage of its own any more.
    let filled = KEPT.try_with(|kept| fill_by_kept_plan(&mut kept.borrow_mut(), j, argument, out));
    Ok(filled.ok().transpose()?.is_some())
}

fn fill_by_kept_plan<A: Argument>(
    kept: &mut Vec<Box<dyn Any>>,
    j: Spin,
    argument: &A,
    out: &mut [A::Entry],
) -> Result<()> {
    if let Some((plan, scratch)) =
        kept.iter_mut().find_map(|any| any.downcast_mut::<(MatrixPlan<A>, Scratch)>())
    {
        return plan.fill(j, argument, out, scratch);
    }
    let (plan, mut scratch) =
        (MatrixPlan::with_options(LAST_KEPT, &Options::new().threads(1))?, Scratch::new());
    plan.fill(j, argument, out, &mut scratch)?;
    kept.push(Box::new((plan, scratch)));
    Ok(())
}

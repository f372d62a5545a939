//! The calls by which Fortran finds, builds and frees the plan of a recipe.

use std::ffi::c_int;

use super::recipe::PlanRecipe;
use super::store::store;
use crate::buffers::input;
use crate::handle::Handle;
use crate::status::{Outcome, guard};

fn find_or_build(recipe: &PlanRecipe) -> Outcome<Handle> {
    if let Some(plan) = store().plans.find(recipe) {
        return Ok(plan);
    }
    let lists = recipe.lists(&store().lists)?;
    // Without the lock, so that other threads go on.
    let plan = recipe.build(&lists)?;
    store().plans.add(*recipe, plan.clone());
    Ok(plan)
}

/// A handle on the recipe's plan, for the length of one call.
#[unsafe(no_mangle)]
pub extern "C" fn wigner_fortran_open(recipe: &PlanRecipe, handle: &mut *mut Handle) -> c_int {
    guard(|| find_or_build(recipe).map(|plan| *handle = Box::into_raw(Box::new(plan))))
}

/// Ends that call.
#[unsafe(no_mangle)]
pub extern "C" fn wigner_fortran_close(handle: Option<Box<Handle>>) {
    drop(handle);
}

/// Gives back the plan's memory now.
#[unsafe(no_mangle)]
pub extern "C" fn wigner_fortran_forget(recipe: &PlanRecipe) {
    store().plans.forget(recipe);
}

/// The number by which a recipe names this list. Integers and characters come as doubles.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wigner_fortran_list(values: *const f64, length: usize, number: &mut i32) -> c_int {
    guard(|| {
        let values = unsafe { input("a list", values, length) }?;
        *number = store().lists.add(values) as i32;
        Ok(())
    })
}

//! The Legendre transform and its adjoint: sums of d over j, and over angles.

#[allow(missing_docs, reason = "internal")]
pub(crate) mod accumulator;
mod across_angles;
#[allow(missing_docs, reason = "internal")]
pub(crate) mod legendre_transform;
#[allow(missing_docs, reason = "internal")]
pub(crate) mod orders;
#[allow(missing_docs, reason = "internal")]
pub(crate) mod recurrence;
pub(crate) mod series;
mod tasks;

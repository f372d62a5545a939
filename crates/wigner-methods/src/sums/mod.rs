//! Sums over j of d, and their transposes.

mod across_angles;
#[allow(missing_docs, reason = "internal")]
pub(crate) mod ascent;
#[allow(missing_docs, reason = "internal")]
pub(crate) mod climber;
#[allow(missing_docs, reason = "internal")]
pub(crate) mod orders;
pub(crate) mod series;
#[allow(missing_docs, reason = "internal")]
pub(crate) mod sweep;
mod tasks;

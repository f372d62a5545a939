//! Layouts: what the entries of users' arrays are, and the operators in their terms.

mod align;
pub(crate) mod description;
mod operators;
pub(crate) mod presets;

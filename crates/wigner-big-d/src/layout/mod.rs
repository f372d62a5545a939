//! Layouts: what the entries of users' arrays are, and the operators in their terms.

mod align;
mod convert;
pub(crate) mod description;
mod entries;
mod evaluate;
mod operators;
mod places;
pub(crate) mod presets;
mod rules;
mod screening;
mod slopes;

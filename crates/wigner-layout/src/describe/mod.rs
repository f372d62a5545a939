//! What the entries of users' arrays are.

mod entries;
pub(crate) mod layout;
pub(crate) mod places;
pub(crate) mod presets;
pub(crate) mod real_basis;
pub(crate) mod rules;
pub(crate) mod screening;

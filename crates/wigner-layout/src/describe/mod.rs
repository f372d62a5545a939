//! What the entries of users' arrays are.

pub(crate) mod block;
pub(crate) mod by_name;
pub(crate) mod checks;
mod entries;
pub(crate) mod layout;
pub(crate) mod on_sphere;
pub(crate) mod presets;
pub(crate) mod real_basis;
pub(crate) mod rules;

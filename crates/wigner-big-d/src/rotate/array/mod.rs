//! Where the user's numbers stand.

pub(crate) mod checks;
pub(super) mod geometry;
pub(super) mod window;

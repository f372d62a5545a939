//! D itself: entries, matrices, phases, derivatives and the real matrix.

pub(crate) mod by_method;
pub(crate) mod cross_check;
pub(crate) mod derivative;
pub(crate) mod element;
pub(crate) mod matrix;
#[allow(missing_docs, reason = "internal, and most names say all there is")]
pub(crate) mod phases;
pub(crate) mod real_basis;

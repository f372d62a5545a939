//! A rotation and its generators, in the terms of a layout.

mod matrix;
pub(crate) mod slopes;
pub(crate) mod spectra;

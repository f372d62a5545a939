//! Expanding in D: the transform on the rotation group, and spin-weighted harmonics.

mod azimuthal;
pub(crate) mod circle;
mod fft;
pub(crate) mod harmonics;
mod harmonics_kernel;
pub(crate) mod mesh;
mod polar;
pub(crate) mod rings;
pub(crate) mod so3;
pub(crate) mod value_type;
pub(crate) mod values;

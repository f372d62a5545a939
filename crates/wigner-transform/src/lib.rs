//! Sums and integrals of D: spin-weighted harmonics, the transform on the rotations, and projection.
//!
//! Most programs depend on `wigner-big-d`, which re-exports everything here.

mod circle;
mod fft;
mod harmonics;
mod mesh;
mod projection;
mod rings;
mod so3;

pub use crate::harmonics::{HarmonicsPlan, spin_weighted_harmonics};
pub use crate::projection::{AxialProjector, Nodes, Symmetry, TriaxialProjector};
pub use crate::so3::So3Transform;

/// What the wigner crates share among themselves. Not part of the API: any release may change it.
#[doc(hidden)]
pub mod internal {
    pub use crate::harmonics::mode_count;
    pub use crate::so3::{on_mesh_of, swap_azimuths};
}

//! Rotations with their SU(2) sign, and the phases of their angles.
//!
//! Most programs depend on `wigner-big-d`, which re-exports everything here.

mod by_method;
mod generators;
#[allow(missing_docs, reason = "internal, and most names say all there is")]
mod half_angles;
#[allow(missing_docs, reason = "internal")]
mod in_f64;
mod in_lanes;
mod matrix_kernel;
#[allow(missing_docs, reason = "internal, and most names say all there is")]
mod phases;
mod rotation;

pub use crate::rotation::Rotation;

/// What the wigner crates share among themselves. Not part of the API: any release may change it.
#[doc(hidden)]
pub mod internal {
    pub use crate::by_method::{phase, with_phase};
    pub use crate::generators::{apply_generators, generator_entry, ladder_coefficient};
    pub use crate::half_angles::{HalfAngles, half_angles_of_direction};
    pub use crate::in_f64::Entry;
    pub use crate::in_lanes::{euler_angles, unit_products};
    pub use crate::phases::{ComplexPack, Phases, lowest_phase};
    pub use crate::rotation::nearest::nearest_to_rows;
    pub use crate::rotation::{Form, form, principal_angles, same_rotation};
    pub use crate::rotation::{in_permuted_axes, with_other_sign};
}

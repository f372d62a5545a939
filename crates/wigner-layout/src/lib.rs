//! Users' arrays of coefficients: what their entries are, and a module for each thing that is done to them.
//!
//! Most programs depend on `wigner-big-d`, which re-exports everything here.

mod align;
mod array;
mod convert;
mod describe;
mod evaluate;
mod fit;
mod grid;
mod operators;
mod rotate;

pub use crate::array::stack::Rotations;
pub use crate::describe::layout::Layout;
pub use crate::describe::presets::{DipyBasis, Normalization};
pub use crate::describe::real_basis::RealBasis;
pub use crate::fit::FitOptions;
pub use crate::grid::SphereGrid;
pub use crate::grid::plan::SpherePlan;
pub use crate::rotate::{
    LayoutPlan, RotatePlan, rotate, rotate_alm, rotate_batch, rotate_harmonics, rotate_real_harmonics,
};

/// What the wigner crates share among themselves. Not part of the API: any release may change it.
#[doc(hidden)]
pub mod internal {
    pub use crate::convert::has_complex_values;
    pub use crate::describe::by_name::{PresetArguments, preset, spin_layout};
    pub use crate::describe::checks::{NotFinite, first_unusable};
    pub use crate::describe::layout::column_major;
    pub use crate::describe::real_basis::{degree, to_real_basis};
    pub use crate::evaluate::pairs::evaluated_shape;
    pub use crate::grid::plan::{Array, Operation, apply_plan};
    pub use crate::operators::slopes::{generate_into, inner_product_weights};
    pub use crate::rotate::packing::checks::OverflowCheck;
    pub use crate::rotate::plan::{set_overflow_check, shape_for_stack};
}

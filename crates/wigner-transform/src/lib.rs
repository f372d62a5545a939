//! Sums and integrals of D: on rings, grids and scattered points, on the sphere and on the rotations; and projection.
//!
//! Most programs depend on `wigner-big-d`, which re-exports everything here.

mod azimuthal_dft;
mod fft;
mod harmonics;
mod mesh;
mod projection;
mod rings;
#[allow(missing_docs, reason = "internal")]
mod scattered;
mod so3;
#[allow(missing_docs, reason = "internal, but for what is exported below")]
mod so3_series;
#[allow(missing_docs, reason = "internal")]
mod sphere;

pub use crate::harmonics::{HarmonicsPlan, spin_weighted_harmonics};
pub use crate::projection::{AxialProjector, Nodes, Symmetry, TriaxialProjector};
pub use crate::so3::So3Transform;
pub use crate::so3_series::So3Series;
pub use crate::so3_series::moments::{MomentOptions, big_d_moments};
pub use crate::sphere::latitudes::GridKind;

/// What the wigner crates share among themselves. Not part of the API: any release may change it.
#[doc(hidden)]
pub mod internal {
    pub use crate::harmonics::{harmonics_in_directions, mode_count};
    pub use crate::mesh::mesh_cost;
    pub use crate::scattered::sampler::{DirectionAt, Sampler};
    pub use crate::so3::{RunWith, analysis_into_temporary, on_mesh_of, swap_azimuths};
    pub use crate::so3_series::coefficients::SeriesCoefficients;
    pub use crate::so3_series::moments::moments_at;
    pub use crate::so3_series::route::RotationSource;
    pub use crate::so3_series::{series_of, values_at};
    pub use crate::sphere::alm::{Alm, AlmShape, MOST_CHANNELS};
    pub use crate::sphere::geometry::GridGeometry;
    pub use crate::sphere::grid_plan::GridPlan;
    pub use crate::sphere::ring_fft::MapStrides;
    pub use crate::sphere::transform::RingTransform;
}

//! Sums at scattered points: the last step after those of [`crate::sphere`], on the sphere and on the rotations.
//!
//! The sum is put on a grid that is finer than it needs, with each mode divided by the transform of a kernel. A point
//! then takes the cells round it, weighted by that kernel. This is the non-uniform FFT of A. Dutt and V. Rokhlin, SIAM J.
//! Sci. Comput. 14, 1368 (1993), brought to the sphere by M. Reinecke, S. Belkner and J. Carron, Astron. Astrophys.
//! 678, A165 (2023). The adjoint takes the same steps transposed.
//!
//! ```text
//! parameters.rs the width of the kernel and the size of the grid, for a tolerance
//! window.rs     the kernel, as polynomials, and its transform
//! nufft.rs      between the coefficients and the oversampled grid
//! angles.rs     the points' angles, in fixed point
//! points.rs     the points, sorted into tiles
//! stencil.rs    between the grid and the points
//! direct.rs     few points, and wide types: the points are the rings, and there is no grid
//! sampler.rs    all that, for directions; ../so3_series does it for rotations
//! ```

pub(crate) mod angles;
pub(crate) mod direct;
pub(crate) mod nufft;
pub(crate) mod parameters;
pub(crate) mod points;
pub(crate) mod sampler;
pub(crate) mod stencil;
mod window;

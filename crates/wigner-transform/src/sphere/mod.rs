//! Sums of D at one k, as functions on the sphere: the first two steps of every sum at samples.
//!
//! ```text
//! f(theta, phi) = sum over m of F_m(theta) exp(-i m phi)        F_m = sum over j of c^j_m d^j_mk
//!
//! `Alm`.rs       the coefficients c
//! ring_sums.rs   from those to F on rings, by the recurrence in j
//! equiangular grid.rs    from equally spaced rings to other such rings, by FFTs
//! around.rs      from F on a ring to values round it, by an FFT
//! graticule.rs   those steps on a user's grid, and back by the weights of quadrature.rs
//! ```
//!
//! Each step has its transpose beside it.

pub(crate) mod alm;
pub(crate) mod equiangular;
pub(crate) mod geometry;
pub(crate) mod latitudes;
pub(crate) mod legendre;
mod legendre_kernel;
mod longitudes;
mod quadrature;
pub(crate) mod ring_fft;

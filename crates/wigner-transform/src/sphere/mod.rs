//! Spherical harmonic transforms at one spin weight k: a Legendre transform in theta, and then an FFT on each ring.
//!
//! ```text
//! f(theta, phi) = sum over m of F_m(theta) exp(-i m phi)        F_m = sum over j of c^j_m d^j_mk
//!
//! alm.rs           the coefficients c
//! legendre.rs      the Legendre transform, from c to the Fourier coefficients F_m on each ring
//!   two_step/        its kernel for small integer spins
//!   any_spin.rs      and for all others
//!   equiangular.rs   resampling F_m from equiangular rings to other such rings
//! ring_fft.rs      from F_m to the values on all rings, each by ring_dft.rs
//! transform.rs     both stages together
//! grid_plan.rs     those on a user's grid, which geometry.rs describes
//! ```
//!
//! Each step has its adjoint beside it.

pub(crate) mod alm;
mod any_spin;
pub(crate) mod equiangular;
pub(crate) mod geometry;
pub(crate) mod grid_plan;
mod healpix;
pub(crate) mod latitudes;
pub(crate) mod legendre;
pub(crate) mod longitudes;
mod quadrature;
pub(crate) mod ring_dft;
pub(crate) mod ring_fft;
mod ring_lanes;
pub(crate) mod transform;
mod two_step;

//! Conformance across the crates, through the public API alone.

mod allocation;
mod closed_forms;
mod cross_check;
mod derivatives;
mod double_double;
#[cfg(feature = "rug")]
mod elementary;
mod entry_points;
mod errors;
mod functions;
mod gauss_legendre;
mod high_spin;
mod identities;
#[cfg(feature = "interop")]
mod interop;
mod layouts;
mod maps;
mod minimal_real;
#[cfg(feature = "rug")]
mod mpfr;
mod old_programs;
mod own_physics;
mod projection;
mod random_arrays;
mod real_harmonics;
mod reference;
mod rotating;
mod rotations;
mod samples;
mod single_values;
mod sums;
mod support;
mod sweeps;
mod transform;

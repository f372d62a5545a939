//! Projection onto good angular momentum.
//!
//! A state with no spin above `highest_spin` has a kernel that is a sum of D functions up to that
//! spin. Times D^j, it is a polynomial of degree j + `highest_spin` in cos theta and in each of
//! exp(i phi) and exp(i psi). Gauss-Legendre nodes in cos theta and equal steps in the other two
//! angles therefore integrate it exactly.

mod axial;
mod own_mesh;
mod symmetry;
mod tabulated;
mod triaxial;
mod weights;

pub use self::axial::AxialProjector;
pub use self::own_mesh::Nodes;
pub use self::symmetry::Symmetry;
pub use self::triaxial::TriaxialProjector;

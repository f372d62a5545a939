//! The signs and scales that convert between the user's entries and the numbers that the kernels rotate.
//!
//! The kernels know two things: a complex state, with m = -j ... j, and a real field, with a complex
//! a_m for each m >= 0. In a real basis a_m is proportional to the cosine's coefficient, at m, minus i
//! times the sine's, at -m.

use wigner_core::Real;
use wigner_core::internal::integer;

use crate::describe::block::Block;
use crate::describe::layout::Kind;

/// For the entries at m and at -m, in that order. In a real field they are for the two parts of a_m.
pub(crate) struct Factors<T> {
    pub inward: [T; 2],
    pub outward: [T; 2],
}

/// Appends the factors of `block` to `list`, with m ascending from 0 or 1/2.
pub(crate) fn list_factors<T: Real>(kind: Kind, block: &Block<T>, list: &mut Vec<Factors<T>>) {
    let dimension = block.j.dimension();
    let first = list.len();
    let signs = |order: usize| match kind {
        Kind::Real(basis) => [basis.signed(order, T::one()), basis.signed(order, -T::one())],
        _ => [T::one(), T::one()],
    };
    list.extend(
        (0..dimension.div_ceil(2)).map(|order| Factors { inward: signs(order), outward: signs(order) }),
    );
    if block.scales.len() > 1 {
        for (factors, position) in list[first..].iter_mut().zip(dimension / 2..) {
            for (side, position) in [position, dimension - 1 - position].into_iter().enumerate() {
                factors.outward[side] *= block.relative_scale(position);
                factors.inward[side] = T::one() / &factors.outward[side];
            }
        }
    }
    if kind != Kind::Complex {
        // a_0 is real. A real basis gives sqrt(2) a_m, so that only m = 0 takes a rounded factor.
        let scale = if kind == Kind::Field || dimension == 1 { T::one() } else { integer::<T>(2).sqrt() };
        list[first] = Factors { outward: [T::one() / &scale, T::zero()], inward: [scale, T::zero()] };
    }
}

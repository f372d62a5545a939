//! Householder reflections, applied to a strip of columns: the inner loop of a dense fit.
#![allow(clippy::needless_range_loop, reason = "loops of a fixed length keep the arrays in registers")]

use wigner_core::internal::{Floats, Token, copies};
use wigner_core::with_simd;

/// The columns in a strip, and the new rows that are taken at a time. Such a block stays in the first level of cache.
pub(crate) const STRIP: usize = 32;
pub(crate) const HEIGHT: usize = 64;

/// The registers that are worked on together.
const TOGETHER: usize = 8;

/// `1 - tau u u^T`, where u is 1 in one row of the triangle and `vector` in the new rows.
pub(crate) struct Reflection<T> {
    pub tau: T,
    pub vector: [T; HEIGHT],
}

/// Applies each reflection to its own row of `triangle` and to all of `block`.
pub(crate) fn reflect<F: Floats>(
    token: F::Token,
    reflections: &[Reflection<F::Real>],
    triangle: &mut [[F::Real; STRIP]],
    block: &mut [[F::Real; STRIP]; HEIGHT],
) {
    with_simd!(token, || {
        let registers = if F::IS_REGISTER { TOGETHER.min(STRIP / F::LANES) } else { 1 };
        for (reflection, own) in reflections.iter().zip(triangle) {
            for first in (0..STRIP).step_by(registers * F::LANES) {
                let place = |register: usize| first + register * F::LANES;
                let mut sums = copies(&F::zero(token));
                for register in 0..registers {
                    sums[register] = F::read(token, &own[place(register)..]);
                }
                for (row, weight) in block.iter().zip(&reflection.vector) {
                    let weight = F::splat(token, weight);
                    for register in 0..registers {
                        sums[register] =
                            F::read(token, &row[place(register)..]).times_plus(&weight, &sums[register]);
                    }
                }
                let factor = F::splat(token, &reflection.tau).negated();
                for register in 0..registers {
                    sums[register] = sums[register].times(&factor);
                    F::read(token, &own[place(register)..])
                        .plus(&sums[register])
                        .write(&mut own[place(register)..]);
                }
                for (row, weight) in block.iter_mut().zip(&reflection.vector) {
                    let weight = F::splat(token, weight);
                    for register in 0..registers {
                        let entries = &mut row[place(register)..];
                        sums[register].times_plus(&weight, &F::read(token, entries)).write(entries);
                    }
                }
            }
        }
    });
}

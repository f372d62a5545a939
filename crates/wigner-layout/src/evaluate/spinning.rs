//! The rows of a layout at some directions, for a spin weight that is not 0.

use num_complex::Complex;
use num_traits::Zero;
use wigner_core::internal::grow;
use wigner_core::{HalfInt, Real, Result};
use wigner_methods::{Options, Scratch};
use wigner_transform::HarmonicsPlan;
use wigner_transform::internal::{DirectionAt, angles_of, mode_count};

use super::harmonics::RowKind;
use crate::describe::layout::Layout;

/// The harmonics are made for so many directions at a time that they are about this many.
const VALUES_TOGETHER: usize = 1 << 20;

/// Entries of a degree below the spin stay zero.
pub(super) fn write_rows<T: Real>(
    layout: &Layout<T>,
    kind: RowKind,
    spin: HalfInt,
    direction: DirectionAt<T>,
    out: &mut [T],
    options: &Options,
) -> Result<()> {
    layout.require_function(spin)?;
    let plan = HarmonicsPlan::<T>::with_options(spin, layout.l_max(), options)?;
    let modes = mode_count(spin, layout.l_max())? as usize;
    let together = (VALUES_TOGETHER / modes).clamp(1, 4096);
    let row = 2 * layout.length();
    let (mut harmonics, mut scratch) = (Vec::new(), Scratch::new());
    out.fill(T::zero());
    for (out, first) in out.chunks_mut(together * row).zip((0..).step_by(together)) {
        let angles = (first..first + out.len() / row).map(|index| angles_of(&direction(index)));
        let (phi, theta): (Vec<T>, Vec<T>) =
            angles.map(|[phi, theta]| (T::narrow(&phi), T::narrow(&theta))).unzip();
        grow(&mut harmonics, phi.len() * modes, Complex::zero)?;
        plan.values_into(&theta, &phi, &mut harmonics[..phi.len() * modes], &mut scratch)?;
        for block in layout.blocks.iter().filter(|block| block.j.twice() >= spin.twice().abs()) {
            let start = mode_count(spin, block.j)? as usize - block.j.dimension();
            for position in 0..block.j.dimension() {
                let [re, im] = [0, 1].map(|part| kind.factor(block.scale(position), part));
                for (out, harmonics) in out.chunks_exact_mut(row).zip(harmonics.chunks_exact(modes)) {
                    let harmonic = &harmonics[start + position];
                    out[2 * block.place(position)] = harmonic.re.clone() * &re;
                    out[2 * block.place(position) + 1] = -harmonic.im.clone() * &im;
                }
            }
        }
    }
    Ok(())
}

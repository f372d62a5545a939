//! Converts a few vectors, such as one sky map, a block at a time. One rule serves every other order of a block.

use wigner_core::Real;

use super::Conversion;
use crate::layout::description::Block;
use crate::layout::rules::Slot;

/// For each order from 0 of one block, where its entry starts in a vector: at m, and at -m.
#[derive(Default)]
struct Starts([Vec<usize>; 2]);

impl Starts {
    /// Entries are `step` reals apart.
    fn set<T: Real>(&mut self, block: &Block<T>, step: usize) {
        let [positive, negative] = &mut self.0;
        negative.clear();
        block.list_entries(negative);
        negative.iter_mut().for_each(|entry| *entry *= step);
        // A real field lists only m >= 0, and its rules never read the other half.
        let orders = block.j.dimension().div_ceil(2);
        positive.clear();
        positive.extend_from_slice(&negative[negative.len() - orders..]);
        negative.truncate(orders);
        negative.reverse();
    }

    fn of(&self, slot: Slot) -> &[usize] {
        &self.0[usize::from(slot.is_negative)]
    }
}

impl<T: Real> Conversion<'_, T> {
    pub(super) fn of_few(&self, data: &[T], out: &mut [T]) {
        let [from_parts, to_parts] = self.parts;
        let [from_row, to_row] = self.rows();
        let mut sources = Starts::default();
        let mut targets = Starts::default();
        for (data, out) in data.chunks_exact(from_row).zip(out.chunks_exact_mut(to_row)) {
            out.fill(T::zero());
            for &blocks @ [from, to] in &self.matches {
                sources.set(from, self.inner * from_parts);
                targets.set(to, self.inner * to_parts);
                for channel in 0..self.inner {
                    let vector = &data[channel * from_parts..];
                    self.add_block(blocks, [&sources, &targets], vector, &mut out[channel * to_parts..]);
                }
            }
        }
    }

    fn add_block(
        &self,
        [from, to]: [&Block<T>; 2],
        [sources, targets]: [&Starts; 2],
        data: &[T],
        out: &mut [T],
    ) {
        let count = to.j.dimension().div_ceil(2);
        let has_one_factor = from.scales.len() <= 1 && to.scales.len() <= 1;
        // m = 0, the odd orders and the even ones.
        for orders in [0..1, 1..count, 2..count].into_iter().filter(|orders| !orders.is_empty()) {
            for rule in self.rules.of(from, orders.start) {
                for (slot, weight) in &rule.terms {
                    let factor = |order: usize| {
                        to.scale(rule.to.position(to, order)) / from.scale(slot.position(from, order))
                            * weight
                    };
                    let sources = &sources.of(*slot)[orders.clone()];
                    let targets = &targets.of(rule.to)[orders.clone()];
                    let data = &data[slot.part..];
                    let out = &mut out[rule.to.part..];
                    if has_one_factor {
                        let factor = factor(orders.start);
                        add_every_other(sources, targets, data, out, |_| factor.clone());
                    } else {
                        add_every_other(sources, targets, data, out, |index| factor(orders.start + index));
                    }
                }
            }
        }
    }
}

#[inline(always)]
fn add_every_other<T: Real>(
    sources: &[usize],
    targets: &[usize],
    data: &[T],
    out: &mut [T],
    factor: impl Fn(usize) -> T,
) {
    for index in (0..sources.len().min(targets.len())).step_by(2) {
        // A truncated a_lm ends before the highest orders.
        if let (Some(x), Some(sum)) = (data.get(sources[index]), out.get_mut(targets[index])) {
            *sum += factor(index) * x;
        }
    }
}

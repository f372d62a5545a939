//! Converts a few vectors, such as one sky map, a block at a time.

use wigner_core::{Real, Result};

use super::Conversion;
use super::cursor::OrderCursor;
use crate::describe::block::Block;
use crate::describe::rules::{Entries, Rules};

impl<T: Real> Conversion<'_, T> {
    pub(super) fn of_few(&self, data: &[T], out: &mut [T]) -> Result<()> {
        let [from_parts, to_parts] = self.parts;
        let [from_row, to_row] = self.rows();
        let entries = Entries { step: self.inner * from_parts, count: self.from.length() };
        for (data, out) in data.chunks_exact(from_row).zip(out.chunks_exact_mut(to_row)) {
            self.clear(out)?;
            for &[from, to] in &self.matches {
                self.settings.check_interrupt()?;
                let blocks =
                    BlockPair { rules: &self.rules, from, entries, to, stride: self.inner * to_parts };
                for channel in 0..self.inner {
                    let vector = &data[channel * from_parts..];
                    let out = &mut out[channel * to_parts..];
                    blocks.add_order_zero(vector, out);
                    blocks.add_other_orders(vector, out);
                }
            }
        }
        Ok(())
    }
}

/// A block of the data, and the one of the result that the rules make of it.
pub(super) struct BlockPair<'a, T> {
    pub rules: &'a Rules<T>,
    pub from: &'a Block<T>,
    pub entries: Entries,
    pub to: &'a Block<T>,
    /// The reals from one entry of the result to the next.
    pub stride: usize,
}

impl<T: Real> BlockPair<'_, T> {
    pub fn add_order_zero(&self, vector: &[T], out: &mut [T]) {
        for rule in self.rules.of(self.from, 0) {
            let position = rule.to.position(self.to, 0);
            let sum = rule.sum(self.from, 0, self.entries, &self.to.scale(position));
            if let Some(slot) = out.get_mut(self.to.place(position) * self.stride + rule.to.part) {
                *slot += sum.of(vector);
            }
        }
    }

    pub fn add_other_orders(&self, vector: &[T], out: &mut [T]) {
        let Self { from, to, .. } = *self;
        let orders = to.j.dimension().div_ceil(2);
        if orders == 1 {
            return;
        }
        let has_one_scale = from.scales.len() <= 1 && to.scales.len() <= 1;
        // The rules of even and of odd orders differ only in their signs.
        for (rule, odd_rule) in self.rules.of(from, 2).iter().zip(self.rules.of(from, 1)) {
            for ((slot, even), (_, odd)) in rule.terms.iter().zip(&odd_rule.terms) {
                let factor = |order: usize| {
                    let weight = if order.is_multiple_of(2) { even } else { odd };
                    to.scale(rule.to.position(to, order)) / from.scale(slot.position(from, order)) * weight
                };
                let sources = OrderCursor::new(from, *slot, self.entries.step);
                let targets = OrderCursor::new(to, rule.to, self.stride);
                let vector = &vector[slot.part..];
                let out = &mut out[rule.to.part..];
                if has_one_scale {
                    let factors = [factor(0), factor(1)];
                    add_along(sources, targets, orders, vector, out, |order| factors[order % 2].clone());
                } else {
                    add_along(sources, targets, orders, vector, out, factor);
                }
            }
        }
    }
}

/// In a function of its own, this loop keeps both cursors in registers.
#[inline(never)]
fn add_along<T: Real>(
    mut sources: OrderCursor,
    mut targets: OrderCursor,
    orders: usize,
    vector: &[T],
    out: &mut [T],
    factor: impl Fn(usize) -> T,
) {
    for order in 1..orders {
        // A truncated a_lm ends before the highest orders.
        if let (Some(x), Some(sum)) = (vector.get(sources.advance()), out.get_mut(targets.advance())) {
            *sum += factor(order) * x;
        }
    }
}

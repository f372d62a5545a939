//! healpy's layout holds real fields only, so a function on its way there must be real.

use wigner_core::internal::zeros;
use wigner_core::{Real, Result, invalid};
use wigner_methods::internal::Settings;

use super::few::BlockPair;
use crate::describe::block::{Block, Places};
use crate::describe::checks::ROUNDING_SHARE;
use crate::describe::layout::Layout;
use crate::describe::rules::{Entries, Numbers, Rules};

impl<T: Real> Layout<T> {
    /// Refuses complex data, with entries `line` reals apart, whose function has more imaginary part than rounding.
    pub(super) fn require_real_function(&self, reals: &[T], line: usize, settings: &Settings) -> Result<()> {
        let entries = Entries { step: line, count: self.length() };
        let rules = Rules::imaginary_field(Numbers { kind: self.kind, parts: 2 });
        let mut room = zeros::<T, T>(2 * self.l_max().dimension() as u128)?;
        for (number, vector) in self.vectors(reals, line, 2).enumerate() {
            let mut allowed = None;
            for block in self.blocks.iter().filter(|block| block.j.is_integer()) {
                settings.check_interrupt()?;
                let imaginary = self.imaginary_field(&rules, block, entries, vector, &mut room);
                if imaginary.iter().all(T::is_zero) {
                    continue;
                }
                let allowed = allowed
                    .get_or_insert_with(|| self.largest_entry(entries, vector) * T::from_f64(ROUNDING_SHARE));
                if let Some(place) = imaginary.iter().position(|real| real.abs() > *allowed) {
                    return Err(invalid!(
                        "function {number} has an imaginary part of size {:?} at l = {}, m = {}: healpy's layout holds real fields only, so take the real and the imaginary part apart, in a real layout",
                        imaginary[place].abs(),
                        block.j,
                        place / 2
                    ));
                }
            }
        }
        Ok(())
    }

    /// Two reals for each order from 0 on.
    fn imaginary_field<'a>(
        &self,
        rules: &Rules<T>,
        block: &Block<T>,
        entries: Entries,
        vector: &[T],
        room: &'a mut [T],
    ) -> &'a [T] {
        let plain = Block::new(block.j, Places::Ascending { first: 0 });
        let blocks = BlockPair { rules, from: block, entries, to: &plain, stride: 2 };
        let l = block.j.dimension() / 2;
        let wanted = 2 * l..2 * block.j.dimension();
        room[wanted.clone()].fill(T::zero());
        blocks.add_order_zero(vector, room);
        if l > 0 {
            blocks.add_other_orders(vector, room);
        }
        &room[wanted]
    }

    /// Of a complex vector, without the scales.
    fn largest_entry(&self, entries: Entries, vector: &[T]) -> T {
        let mut largest = T::zero();
        for block in &self.blocks {
            for position in 0..block.j.dimension() {
                let start = block.place(position) * entries.step;
                if let Some([re, im]) = vector.get(start..start + 2) {
                    largest = largest.max((re.abs() + im.abs()) / block.scale(position).abs());
                }
            }
        }
        largest
    }
}

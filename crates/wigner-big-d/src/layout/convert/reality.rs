//! healpy's layout holds real fields only.

use wigner_core::internal::zeros;
use wigner_core::{Error, Real, Result};

use super::few::BlockPair;
use crate::layout::description::{Block, Kind, Layout};
use crate::layout::places::Places;
use crate::layout::rules::{Entries, Numbers, Rules};
use crate::rotate::array::checks::ROUNDING_SHARE;

impl<T: Real> Layout<T> {
    /// Refuses a function whose imaginary part is more than rounding.
    pub(in crate::layout) fn require_real_function(
        &self,
        reals: &[T],
        parts: usize,
        inner: usize,
    ) -> Result<()> {
        if parts == 1 {
            return Ok(());
        }
        let rules = Rules::imaginary_field(Numbers { kind: self.kind, parts });
        let entries = Entries { step: inner * parts, count: self.length() };
        let mut room = zeros::<T, T>(2 * self.l_max().dimension() as u128)?;
        let rows = reals.chunks_exact(self.length() * entries.step);
        let vectors = rows.flat_map(|row| (0..inner).map(move |channel| &row[channel * parts..]));
        for (number, vector) in vectors.enumerate() {
            let mut allowed = None;
            for block in self.blocks.iter().filter(|block| block.j.is_integer()) {
                let imaginary = self.imaginary_field(&rules, block, entries, vector, &mut room);
                if imaginary.iter().all(T::is_zero) {
                    continue;
                }
                let allowed = allowed
                    .get_or_insert_with(|| self.largest_entry(entries, vector) * T::from_f64(ROUNDING_SHARE));
                if let Some(place) = imaginary.iter().position(|real| real.abs() > *allowed) {
                    let reason = format!(
                        "function {number} has an imaginary part of size {:?} at l = {}, m = {}: healpy's layout holds real fields only, so take the real and the imaginary part apart, in a real layout",
                        imaginary[place].abs(),
                        block.j,
                        place / 2
                    );
                    return Err(Error::InvalidRequest { reason });
                }
            }
        }
        Ok(())
    }

    /// Two reals for each order from 0 on. A field has only order 0 that could be wrong.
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
        let orders = if self.kind == Kind::Field { 1 } else { l + 1 };
        let wanted = 2 * l..2 * (l + orders);
        room[wanted.clone()].fill(T::zero());
        blocks.add_order_zero(vector, room);
        if orders > 1 {
            blocks.add_other_orders(vector, room);
        }
        &room[wanted]
    }

    /// Of a complex vector, without the scales.
    fn largest_entry(&self, entries: Entries, vector: &[T]) -> T {
        let mut largest = T::zero();
        for block in &self.blocks {
            let dimension = block.j.dimension();
            for position in dimension - self.kind.entries(block.j)..dimension {
                let start = block.place(position) * entries.step;
                if let Some([re, im]) = vector.get(start..start + 2) {
                    let size = (re.abs() + im.abs()) / block.scale(position).abs();
                    if size > largest {
                        largest = size;
                    }
                }
            }
        }
        largest
    }
}

//! healpy's layout holds real fields only.

use wigner_core::internal::zeros;
use wigner_core::{Error, Real, Result};

use super::few::BlockPair;
use crate::layout::description::{Block, Kind, Layout};
use crate::layout::places::Places;
use crate::layout::rules::{Entries, Numbers, Rules};

/// An imaginary part below this share of the largest coefficient counts as rounding, in
/// data that may have passed through f32.
const ROUNDING_SHARE: f64 = 1e-5;

impl<T: Real> Layout<T> {
    /// Refuses a_lm whose m = 0 is not real. Each of the `vectors` starts a field, with its entries `step` reals apart.
    pub(crate) fn require_real_fields<'a>(
        &self,
        vectors: impl ExactSizeIterator<Item = &'a [T]>,
        step: usize,
    ) -> Result<()> {
        if self.kind != Kind::Field {
            return Ok(());
        }
        let are_several = vectors.len() > 1;
        for (number, vector) in vectors.enumerate() {
            let entries = || vector.chunks(step).take(self.length());
            let zonal = || entries().take(self.blocks.len());
            if zonal().all(|value| value[1].is_zero()) {
                continue;
            }
            let largest =
                entries().map(|z| z[0].abs() + z[1].abs()).fold(T::zero(), |a, b| if b > a { b } else { a });
            let allowed = largest * T::from_f64(ROUNDING_SHARE);
            if let Some((l, value)) = zonal().enumerate().find(|(_, value)| value[1].abs() > allowed) {
                let which = if are_several { format!(" of field {number}") } else { String::new() };
                let reason = format!(
                    "a_lm at l = {l}, m = 0{which} has the imaginary part {:?}: for a real field it must be 0",
                    value[1]
                );
                return Err(Error::InvalidRequest { reason });
            }
        }
        Ok(())
    }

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
        let entries = Entries { step: inner * parts, count: self.length() };
        let row = self.length() * entries.step;
        let vectors = (0..reals.len() / row * inner)
            .map(|number| &reals[number / inner * row + number % inner * parts..]);
        if self.kind == Kind::Field {
            return self.require_real_fields(vectors, entries.step);
        }
        let rules = Rules::imaginary_field(Numbers { kind: self.kind, parts });
        let mut room = zeros::<T, T>(2 * self.l_max().dimension() as u128)?;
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

//! An iterator over the places of the orders of one block.

use wigner_core::Real;

use crate::describe::block::{Block, Places};
use crate::describe::rules::Slot;

/// Steps through the places of one slot's reals without listing them, from order 1 on. Order 0 may break the pattern.
pub(super) struct OrderCursor<'a> {
    /// In reals; or a position in `listed`.
    next: usize,
    step: isize,
    /// What the step shrinks by, as healpy's rows do.
    shrink: isize,
    listed: Option<&'a [usize]>,
    stride: usize,
}

impl<'a> OrderCursor<'a> {
    /// Entries are `stride` reals apart. The block must have an order 1.
    #[inline]
    pub fn new<T: Real>(block: &'a Block<T>, slot: Slot, stride: usize) -> Self {
        let position = slot.position(block, 1);
        let outwards = if slot.is_negative { -1 } else { 1 };
        let (step, shrink) = match &block.places {
            Places::Ascending { .. } => (outwards, 0),
            Places::Descending { .. } => (-outwards, 0),
            Places::Alternating { .. } => (2, 0),
            Places::Split { step, .. } => (*step as isize, 0),
            Places::Healpy { l_max } => (*l_max as isize - 1, 1),
            Places::Listed(places) => {
                return Self { next: position, step: outwards, shrink: 0, listed: Some(places), stride };
            }
        };
        Self {
            next: block.place(position) * stride,
            step: step * stride as isize,
            shrink: shrink * stride as isize,
            listed: None,
            stride,
        }
    }

    /// Where the entry of the next order starts.
    #[inline(always)]
    pub fn advance(&mut self) -> usize {
        let here = self.next;
        self.next = here.wrapping_add_signed(self.step);
        self.step -= self.shrink;
        self.listed.map_or(here, |places| places[here] * self.stride)
    }
}

//! Where the entries of a block stand in a vector.

use std::ops::Range;

use wigner_core::Real;

use super::layout::Block;
use super::rules::Slot;

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Places {
    Ascending {
        first: usize,
    },
    Descending {
        first: usize,
    },
    /// m = 0, 1, -1, 2, -2, ...
    Alternating {
        first: usize,
    },
    Listed(Vec<usize>),
    /// m at `cosines + m step`, and -m at `sines + m step`.
    Split {
        cosines: usize,
        sines: usize,
        step: usize,
    },
    /// For m >= 0. A truncated input ends before the highest orders.
    Healpy {
        l_max: usize,
    },
}

/// In healpy's layout, (l, m) stands l places after this.
#[inline]
pub(crate) fn healpy_row(l_max: usize, m: usize) -> usize {
    m * (2 * l_max + 1 - m) / 2
}

impl<T: Real> Block<T> {
    /// The entry that holds `position`.
    #[inline]
    pub fn place(&self, position: usize) -> usize {
        let last = self.j.dimension() - 1;
        let l = self.j.dimension() / 2;
        match self.places {
            Places::Ascending { first } => first + position,
            Places::Descending { first } => first + last - position,
            Places::Alternating { first } => first + 2 * position.abs_diff(l) - usize::from(position > l),
            Places::Listed(ref places) => places[position],
            Places::Split { cosines, sines, step } => {
                position.abs_diff(l) * step + if position < l { sines } else { cosines }
            }
            Places::Healpy { l_max } => healpy_row(l_max, position.abs_diff(l)) + l,
        }
    }

    /// The entries from its first to its last.
    pub fn span(&self) -> Range<usize> {
        let places = (0..self.j.dimension()).map(|position| self.place(position));
        places.clone().min().unwrap_or(0)..places.max().unwrap_or(0) + 1
    }

    /// Appends its entries to `list`, with m ascending. A real field has only those with m >= 0.
    pub fn list_entries(&self, list: &mut Vec<usize>) {
        let dimension = self.j.dimension();
        let l = self.j.dimension() / 2;
        match self.places {
            Places::Ascending { first } => list.extend(first..first + dimension),
            Places::Healpy { l_max } => list.extend((0..l + 1).map(|m| healpy_row(l_max, m) + l)),
            Places::Split { cosines, sines, step } => {
                list.extend((0..l).map(|position| (l - position) * step + sines));
                list.extend((0..dimension - l).map(|m| m * step + cosines));
            }
            _ => list.extend((0..dimension).map(|position| self.place(position))),
        }
    }
}

/// Steps through the places of one slot's reals without listing them, from order 1 on. Order 0 may break the pattern.
pub(crate) struct Track<'a> {
    /// In reals; or a position in `listed`.
    next: usize,
    step: isize,
    /// What the step shrinks by, as healpy's rows do.
    shrink: isize,
    listed: Option<&'a [usize]>,
    stride: usize,
}

impl<'a> Track<'a> {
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

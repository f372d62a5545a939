//! One degree of a layout, as the kernels see it.
//!
//! They know two things: a complex state, with m = -j ... j, and a real field, with the complex
//! a_m for m = 0 ... l. In a real basis a_m is proportional to the cosine's coefficient minus i
//! times the sine's. Slot 2i is the real part of number i, and slot 2i + 1 its imaginary part.

use wigner_core::internal::integer;
use wigner_core::{Real, Spin};

use super::array::geometry::{Geometry, Offsets};
use super::array::window::Open;
use crate::layout::description::{Block, Kind, Places};
use crate::{Layout, Rotations};

/// A slot that is read as zero, or not written.
pub(crate) const ABSENT: usize = usize::MAX;

/// What all the tasks of one call share.
pub(crate) struct Job<'a, T: Real> {
    pub layout: &'a Layout<T>,
    pub geometry: &'a Geometry,
    pub rotations: Rotations<'a, T>,
    pub input: &'a [T],
}

pub(crate) struct Slots<T> {
    pub j: Spin,
    pub is_field: bool,
    pub odd: bool,
    /// Where each slot stands within a vector: in the input, and in the result.
    pub places: Vec<[usize; 2]>,
    /// The factor on the way in, and on the way out. Empty if all are 1.
    pub factors: Vec<[T; 2]>,
}

impl<T> Default for Slots<T> {
    fn default() -> Self {
        Self { j: Spin::default(), is_field: false, odd: false, places: Vec::new(), factors: Vec::new() }
    }
}

impl<T: Real> Slots<T> {
    pub fn set(&mut self, kind: Kind, block: &Block<T>, entry: Offsets) {
        let (dimension, l) = (block.j.dimension(), block.j.dimension() / 2);
        (self.j, self.is_field, self.odd) = (block.j, kind != Kind::Complex, block.odd);
        let at = |position: usize| {
            let place = block.place(position);
            [place * entry.input, place * entry.output]
        };
        let both_parts = |position: usize| {
            let [input, output] = at(position);
            [[input, output], [input + 1, output + 1]]
        };
        let both_ways = |scale: T| [T::one() / &scale, scale];
        self.places.clear();
        self.factors.clear();
        match kind {
            Kind::Complex => {
                self.places.extend((0..dimension).flat_map(both_parts));
                if block.scales.len() > 1 {
                    self.factors
                        .extend((0..2 * dimension).map(|slot| both_ways(block.relative_scale(slot / 2))));
                }
            }
            Kind::Field => {
                self.places.extend((l..dimension).flat_map(both_parts));
                let m_max = if let Places::Healpy { m_max, .. } = block.places { m_max } else { l };
                self.places.iter_mut().skip(2 * m_max + 2).for_each(|place| place[0] = ABSENT);
                self.places[1][0] = ABSENT;
            }
            Kind::Real(basis) => {
                self.places.resize(2 * l + 2, [ABSENT; 2]);
                self.factors.resize(2 * l + 2, [T::zero(), T::zero()]);
                let signs =
                    [0, 1].map(|m| [T::one(), -T::one()].map(|sign| both_ways(basis.signed(m, sign))));
                for (m, (places, factors)) in
                    self.places.as_chunks_mut().0.iter_mut().zip(self.factors.as_chunks_mut().0).enumerate()
                {
                    *places = [at(l + m), at(l - m)];
                    *factors = match block.scales.len() {
                        0 | 1 => signs[m % 2].clone(),
                        _ => [block.relative_scale(l + m), -block.relative_scale(l - m)]
                            .map(|scale| both_ways(basis.signed(m, scale))),
                    };
                }
                // The field is sqrt(2) a_lm, so that only m = 0 takes a rounded factor.
                let root_two = integer::<T>(2.min(dimension)).sqrt();
                (self.places[1], self.factors[0]) = ([ABSENT; 2], [root_two.clone(), T::one() / root_two]);
            }
        }
    }

    /// Reads the vector at the offset `start`.
    pub fn gather(&self, input: &[T], start: usize, slots: &mut [T]) {
        for (slot, &[place, _]) in slots.iter_mut().zip(&self.places) {
            *slot = if place == ABSENT { T::zero() } else { input[start + place].clone() };
        }
        slots.iter_mut().zip(&self.factors).for_each(|(slot, [factor, _])| *slot *= factor);
    }

    /// Writes the vector at the offset `start`, and uses up `slots`.
    pub fn scatter(&self, slots: &mut [T], inverted: bool, out: &mut Open<T>, start: usize) {
        slots.iter_mut().zip(&self.factors).for_each(|(slot, [_, factor])| *slot *= factor);
        if inverted && self.odd {
            slots.iter_mut().for_each(|slot| *slot = -slot.clone());
        }
        let written = slots.iter().zip(&self.places).filter(|(_, place)| place[1] != ABSENT);
        out.scatter(written.map(|(slot, place)| (start + place[1], [slot.clone() + T::zero()])));
    }
}

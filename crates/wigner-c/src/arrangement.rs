//! The matrices of every spin up to j_max, end to end or each in the middle of a square.

use wigner_big_d::Spin;
use wigner_big_d::internal::{element_count, size_of_degrees};

use crate::options::wigner_options;

#[derive(Clone, Copy)]
pub struct Ladder {
    j_max: Spin,
    padded: bool,
}

impl Ladder {
    pub fn new(j_max: Spin, options: &wigner_options) -> Self {
        Self { j_max, padded: options.padded != 0 }
    }

    /// As the caller has it.
    pub fn size(self) -> u128 {
        let side = self.j_max.dimension();
        if self.padded { element_count([side, side, side.div_ceil(2)]) } else { size_of_degrees(self.j_max) }
    }

    /// Where each row stands end to end, where it stands in the squares, and its length.
    fn rows(self, count: usize) -> impl DoubleEndedIterator<Item = (usize, usize, usize)> {
        let side = self.j_max.dimension();
        let joined = size_of_degrees(self.j_max) as usize;
        (0..count).flat_map(move |item| {
            self.j_max.ladder().enumerate().flat_map(move |(index, j)| {
                let own = j.dimension();
                let margin = (side - j.dimension()) / 2;
                let first = item * joined + size_of_degrees(j) as usize - own * own;
                let square = (item * side.div_ceil(2) + index) * side * side;
                (0..own).map(move |row| (first + row * own, square + (margin + row) * side + margin, own))
            })
        })
    }

    /// Lets `fill` write `count` ladders end to end, and then moves them to where the caller wants them.
    pub fn write<E: Copy + Default, Fault>(
        self,
        count: usize,
        out: &mut [E],
        fill: impl FnOnce(&mut [E]) -> Result<(), Fault>,
    ) -> Result<(), Fault> {
        fill(&mut out[..count * size_of_degrees(self.j_max) as usize])?;
        if self.padded {
            // From the end, so that no row lands on one that has yet to move.
            let mut done = out.len();
            for (from, to, length) in self.rows(count).rev() {
                out.copy_within(from..from + length, to);
                out[to + length..done].fill(E::default());
                done = to;
            }
            out[..done].fill(E::default());
        }
        Ok(())
    }

    /// One of the caller's ladders, end to end.
    pub fn read<E: Copy>(self, given: &[E]) -> Vec<E> {
        if !self.padded {
            return given.to_vec();
        }
        self.rows(1).flat_map(|(_, start, length)| &given[start..][..length]).copied().collect()
    }

    /// Each matrix of ladders that stand end to end.
    pub fn matrices<E>(self, mut joined: &mut [E]) -> impl Iterator<Item = (Spin, &mut [E])> {
        self.j_max
            .ladder()
            .cycle()
            .map_while(move |j| Some((j, joined.split_off_mut(..j.dimension().pow(2))?)))
    }
}

pub fn transpose<E>(side: usize, matrix: &mut [E]) {
    for row in 1..side {
        (0..row).for_each(|column| matrix.swap(row * side + column, column * side + row));
    }
}

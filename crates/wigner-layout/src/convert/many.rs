//! Converts many vectors: the sum that makes each real of the result is worked out once, and serves them all.

use wigner_core::{Real, Result};

use super::Conversion;
use crate::describe::rules::{Entries, Sum};

/// The sums are worked out this many at a time, and then applied to every vector.
const SUMS_TOGETHER: usize = 1024;
/// From this many vectors side by side, a loop along them is vectorised.
const LONG_LINE: usize = 16;
/// Very short rows are joined into loops this long.
const GATHERED_TOGETHER: usize = 256;
/// So many reals are fetched one by one, and then scaled and stored in whole registers.
const GROUP: usize = 8;
/// Short rows are taken this many reals at a time, which stay in the first level of cache.
const REALS_TOGETHER: usize = 2048;

impl<T: Real> Conversion<'_, T> {
    pub(super) fn of_many(&self, data: &[T], out: &mut [T]) -> Result<()> {
        let [from_parts, to_parts] = self.parts;
        let entries = Entries { step: self.inner * from_parts, count: self.from.length() };
        let is_covered = self.matches.len() == self.to.blocks.len() && self.to.gaps.is_empty();
        let mut must_clear = !is_covered;
        let mut sums = Vec::new();
        for &[from, to] in &self.matches {
            for order in 0..to.j.dimension().div_ceil(2) {
                for rule in self.rules.of(from, order) {
                    let position = rule.to.position(to, order);
                    let entry = to.place(position);
                    if entry < self.to.length() {
                        let offset = entry * self.inner * to_parts + rule.to.part;
                        sums.push((offset, rule.sum(from, order, entries, &to.scale(position))));
                    }
                }
            }
            if sums.len() >= SUMS_TOGETHER {
                self.apply(&sums, std::mem::take(&mut must_clear), data, out)?;
                sums.clear();
            }
        }
        self.apply(&sums, must_clear, data, out)
    }

    /// Each real of a short row is a multiple of one in the data, so the result is written in order.
    fn gather(&self, sums: &[(usize, Sum<T>)], data: &[T], out: &mut [T]) -> Result<()> {
        let [from_row, to_row] = self.rows();
        let rows = GATHERED_TOGETHER.div_ceil(to_row);
        let [from_parts, to_parts] = self.parts;
        let mut places = vec![0; rows * to_row];
        let mut factors = vec![T::zero(); rows * to_row];
        for row in 0..rows {
            for (offset, sum) in sums {
                for channel in 0..self.inner {
                    let slot = row * to_row + offset + channel * to_parts;
                    places[slot] = (row * from_row + sum.offsets[0] + channel * from_parts) as u32;
                    factors[slot] = sum.factors[0].clone();
                }
            }
        }
        for (data, out) in data.chunks(rows * from_row).zip(out.chunks_mut(rows * to_row)) {
            self.settings.check_interrupt()?;
            fetch_scaled(&places, &factors, data, out);
        }
        Ok(())
    }

    /// The inner loop runs over whichever is longer: the vectors side by side, or a few rows.
    fn apply(&self, sums: &[(usize, Sum<T>)], must_clear: bool, data: &[T], out: &mut [T]) -> Result<()> {
        let [from_parts, to_parts] = self.parts;
        let [from_row, to_row] = self.rows();
        let together = (REALS_TOGETHER / from_row.max(to_row)).max(1);
        let is_plain = sums.len() * self.inner == to_row && sums.iter().all(|(_, sum)| sum.count == 1);
        if is_plain && self.inner < LONG_LINE && together > 1 {
            return self.gather(sums, data, out);
        }
        for (data, out) in data.chunks(together * from_row).zip(out.chunks_mut(together * to_row)) {
            self.settings.check_interrupt()?;
            if must_clear {
                self.clear(out)?;
            }
            let rows = out.len() / to_row;
            if rows.max(self.inner) < 4 {
                for (row, channel) in
                    (0..rows).flat_map(|row| (0..self.inner).map(move |channel| (row, channel)))
                {
                    let vector = &data[row * from_row + channel * from_parts..];
                    let out = &mut out[row * to_row + channel * to_parts..];
                    sums.iter().for_each(|(offset, sum)| out[*offset] = sum.of(vector));
                }
                continue;
            }
            let along_rows = Loop { count: rows, from: from_row, to: to_row };
            let along_lines = Loop { count: self.inner, from: from_parts, to: to_parts };
            let (inner, outer) =
                if rows > self.inner { (along_rows, along_lines) } else { (along_lines, along_rows) };
            for index in 0..outer.count {
                let data = &data[index * outer.from..];
                let out = &mut out[index * outer.to..];
                for (offset, sum) in sums {
                    if inner.count > REALS_TOGETHER {
                        self.settings.check_interrupt()?;
                    }
                    sum_many(sum, inner, data, &mut out[*offset..]);
                }
            }
        }
        Ok(())
    }
}

/// Fills `out` with the reals at `places`, each times its factor.
fn fetch_scaled<T: Real>(places: &[u32], factors: &[T], data: &[T], out: &mut [T]) {
    let (groups, rest) = out.as_chunks_mut::<GROUP>();
    let sources = places.as_chunks::<GROUP>().0.iter().zip(factors.as_chunks::<GROUP>().0);
    for (group, (places, factors)) in groups.iter_mut().zip(sources) {
        let fetched = places.map(|place| data[place as usize].clone());
        *group = std::array::from_fn(|index| fetched[index].clone() * &factors[index]);
    }
    for (slot, index) in rest.iter_mut().zip(groups.len() * GROUP..) {
        *slot = data[places[index] as usize].clone() * &factors[index];
    }
}

/// `count` vectors that are `from` reals apart, and whose results are `to` apart.
#[derive(Clone, Copy)]
struct Loop {
    count: usize,
    from: usize,
    to: usize,
}

#[inline(always)]
fn sum_many<T: Real>(sum: &Sum<T>, Loop { count, from, to }: Loop, data: &[T], out: &mut [T]) {
    if sum.count != 1 {
        return (0..count).for_each(|index| out[index * to] = sum.of(&data[index * from..]));
    }
    let data = &data[sum.offsets[0]..];
    let factor = sum.factors[0].clone();
    if from == 1 && to == 1 {
        out[..count].iter_mut().zip(data).for_each(|(slot, x)| *slot = x.clone() * &factor);
    } else {
        (0..count).for_each(|index| out[index * to] = data[index * from].clone() * &factor);
    }
}

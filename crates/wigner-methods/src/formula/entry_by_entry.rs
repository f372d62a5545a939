//! Matrices from a named method: each entry of the wedge by itself, and the rest by symmetry.

use wigner_core::internal::with_sign;
use wigner_core::{Real, Result, Spin};

use super::{Evaluator, ValueSink, evaluator};
use crate::Scratch;
use crate::matrix_plan::MatrixEngine;
use crate::options::Settings;
use crate::wedge::rows::Rows;

pub(crate) struct EntryByEntry<T> {
    j: Spin,
    settings: Settings,
    evaluator: Box<dyn Evaluator<T>>,
}

impl<T: Real> EntryByEntry<T> {
    pub fn new(j: Spin, settings: &Settings) -> Result<Self> {
        Ok(Self { j, settings: settings.clone(), evaluator: evaluator(j, settings)? })
    }

    /// Evaluates the wedge of spin `j`, as far as the upper `rows` and their mirror images need it.
    fn wedge(
        &self,
        j: Spin,
        rows: std::ops::Range<usize>,
        angles: &[T],
        sink: &mut ValueSink<T>,
    ) -> Result<()> {
        let lower = (j != self.j).then(|| evaluator(j, &self.settings)).transpose()?;
        let last = j.dimension() - 1;
        let places = |visit: &mut dyn FnMut((usize, usize)) -> Result<()>| {
            // From the middle out: a method that is out of range fails there first.
            for row in (0..rows.end).rev() {
                self.settings.check_interrupt()?;
                let needed =
                    |column: &usize| rows.contains(&row) || rows.contains(column.min(&(last - column)));
                (row..=last - row).filter(needed).try_for_each(|column| visit((row, column)))?;
            }
            Ok(())
        };
        lower.as_ref().unwrap_or(&self.evaluator).grid(&places, angles, sink)
    }
}

/// Writes an entry of the wedge to those of its four places that lie in `rows`.
pub(crate) fn spread<T: Real>(rows: &mut Rows<T>, (row, column): (usize, usize), value: T) {
    let last = rows.dimension - 1;
    let signed = with_sign(value.clone(), (column - row) % 2 == 1);
    let transposed = if 2 * column <= last {
        (column, row, &signed, &value)
    } else {
        (last - column, last - row, &value, &signed)
    };
    for (row, column, entry, mirrored) in [(row, column, &value, &signed), transposed] {
        if rows.range.contains(&row) {
            let (upper, lower) = rows.pair(row);
            upper[column].clone_from(entry);
            match lower {
                Some(lower) => lower[last - column].clone_from(mirrored),
                None => upper[last - column].clone_from(mirrored),
            }
        }
    }
}

impl<T: Real> MatrixEngine<T> for EntryByEntry<T> {
    fn fill(&self, j: Spin, theta: &T, _: bool, mut rows: Rows<T>, _: &mut Scratch) -> Result<()> {
        let angles = std::slice::from_ref(theta);
        self.wedge(j, rows.range.clone(), angles, &mut |place, _, found| {
            spread(&mut rows, place, found.value)
        })
    }

    fn fill_batch(&self, j: Spin, angles: &[T], out: &mut [T], _: &mut Scratch) -> Result<()> {
        let whole = |matrix| Rows::whole(j.dimension(), matrix);
        let mut matrices: Vec<_> = out.chunks_exact_mut(j.dimension().pow(2)).map(whole).collect();
        let rows = 0..j.dimension().div_ceil(2);
        self.wedge(j, rows, angles, &mut |place, angle, found| {
            spread(&mut matrices[angle], place, found.value)
        })
    }

    fn digits_lost(&self, theta: &T) -> Result<Option<f64>> {
        if !self.settings.method.is_some_and(crate::Method::cancels) {
            return Ok(None);
        }
        let mut largest = T::one();
        self.wedge(
            self.j,
            0..self.j.dimension().div_ceil(2),
            std::slice::from_ref(theta),
            &mut |_, _, found| {
                largest =
                    found.term_sizes.filter(|sizes| *sizes > largest).unwrap_or_else(|| largest.clone());
            },
        )?;
        Ok(Some(super::digits_between(&largest, &T::one())))
    }
}

//! The part of a result that one task may write.

use std::sync::{Mutex, MutexGuard, PoisonError};

pub(crate) enum Window<'a, 'out, T> {
    /// Whole vectors, from the offset `start`.
    Part { start: usize, reals: &'out mut [T] },
    /// Some of the interleaved vectors, from the one at `start`: a piece of the line of each entry.
    Pieces { start: usize, lines: Vec<&'out mut [T]> },
    /// The whole result, behind a lock. A task that owns a degree holds it for O(l) of its O(l^2) work.
    Locked(&'a Mutex<&'out mut [T]>),
}

/// A window, ready for writing.
pub(crate) enum Open<'a, 'out, T> {
    Part { start: usize, step: usize, reals: &'a mut [T] },
    Pieces { start: usize, lines: &'a mut [&'out mut [T]] },
    Locked { step: usize, all: MutexGuard<'a, &'out mut [T]> },
}

impl<'out, T> Window<'_, 'out, T> {
    /// For entries that are `step` reals apart.
    pub fn open(&mut self, step: usize) -> Open<'_, 'out, T> {
        match self {
            Self::Part { start, reals } => Open::Part { start: *start, step, reals },
            Self::Pieces { start, lines } => Open::Pieces { start: *start, lines },
            Self::Locked(all) => {
                Open::Locked { step, all: all.lock().unwrap_or_else(PoisonError::into_inner) }
            }
        }
    }
}

impl<T> Open<'_, '_, T> {
    /// The result from one entry of the vector at the offset `vector`, as far as the task owns it in one piece.
    #[inline(always)]
    pub fn line(&mut self, vector: usize, entry: usize) -> &mut [T] {
        match self {
            Self::Part { start, step, reals } => &mut reals[vector - *start + entry * *step..],
            Self::Pieces { start, lines } => &mut lines[entry][vector - *start..],
            Self::Locked { step, all } => &mut all[vector + entry * *step..],
        }
    }

    /// Calls `write` with each entry's place in the vector at the offset `vector`, and its value. Unlike repeated calls of
    /// [`line`](Self::line), it tests the kind of window only once.
    #[inline(always)]
    pub fn scatter<V>(
        &mut self,
        vector: usize,
        values: impl Iterator<Item = (usize, V)>,
        write: impl Fn(&mut [T], V),
    ) {
        match *self {
            Self::Pieces { .. } => values.for_each(|(entry, value)| write(self.line(vector, entry), value)),
            Self::Part { step, .. } | Self::Locked { step, .. } => {
                let reals = self.line(vector, 0);
                values.for_each(|(entry, value)| write(&mut reals[entry * step..], value));
            }
        }
    }
}

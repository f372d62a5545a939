//! The part of a result that one task may write.

use std::sync::{Mutex, MutexGuard, PoisonError};

pub(crate) enum Window<'a, 'out, T> {
    /// Whole vectors, from the offset `start`.
    Part { start: usize, reals: &'out mut [T] },
    /// Some of the interleaved vectors: a piece of each line, from the offset `start` and then every `step`.
    Strips { start: usize, step: usize, lines: Vec<&'out mut [T]> },
    /// All of the result, in turns. Tasks that own degrees hold the lock for O(l) of their O(l^2).
    Locked(&'a Mutex<&'out mut [T]>),
}

pub(crate) enum Open<'a, 'out, T> {
    Part { start: usize, reals: &'a mut [T] },
    Strips { start: usize, step: usize, lines: &'a mut [&'out mut [T]] },
    Locked(MutexGuard<'a, &'out mut [T]>),
}

impl<'out, T> Window<'_, 'out, T> {
    pub fn open(&mut self) -> Open<'_, 'out, T> {
        match self {
            Self::Part { start, reals } => Open::Part { start: *start, reals },
            Self::Strips { start, step, lines } => Open::Strips { start: *start, step: *step, lines },
            Self::Locked(all) => Open::Locked(all.lock().unwrap_or_else(PoisonError::into_inner)),
        }
    }
}

impl<T> Open<'_, '_, T> {
    /// Writes each run of reals to its offset. It decides once what [`from`](Self::from) does each time.
    #[inline(always)]
    pub fn scatter<const N: usize>(&mut self, runs: impl Iterator<Item = (usize, [T; N])>) {
        let put = |target: &mut [T], run: [T; N]| {
            target[..N].iter_mut().zip(run).for_each(|(slot, value)| *slot = value)
        };
        let (start, reals): (usize, &mut [T]) = match self {
            Self::Part { start, reals } => (*start, reals),
            Self::Locked(all) => (0, all),
            Self::Strips { .. } => return runs.for_each(|(offset, run)| put(self.from(offset), run)),
        };
        runs.for_each(|(offset, run)| put(&mut reals[offset - start..], run));
    }

    /// The result from `offset` on, as far as the task owns it in one piece.
    #[inline(always)]
    pub fn from(&mut self, offset: usize) -> &mut [T] {
        match self {
            Self::Part { start, reals } => &mut reals[offset - *start..],
            Self::Strips { start, step, lines } => {
                &mut lines[(offset - *start) / *step][(offset - *start) % *step..]
            }
            Self::Locked(all) => &mut all[offset..],
        }
    }
}

//! Moving vectors between the array and a panel in their own order: by registers where they stand
//! side by side, and otherwise one number at a time.

use num_traits::Zero;
use wigner_core::internal::{Floats, Token, prefetch_far};
use wigner_core::with_simd;

use super::Job;
use super::geometry::Run;
use super::window::Open;

/// The first lanes of the registers that cover `length` lanes. The last register overlaps the one before, so as not to pass
/// the end.
#[inline(always)]
pub(super) fn register_starts<F: Floats>(length: usize) -> impl Iterator<Item = usize> {
    (0..length.div_ceil(F::LANES)).map(move |register| (register * F::LANES).min(length - F::LANES))
}

/// Some entries of some runs of vectors, which fill a panel's lines and lanes in that order.
pub(super) struct Runs<'a> {
    pub runs: &'a [Run],
    pub entries: &'a [usize],
    /// From one line of the panel to the next.
    pub stride: usize,
    /// From these vectors to those of the next panel, in the array.
    pub ahead: usize,
}

impl Runs<'_> {
    pub fn load<F: Floats>(&self, token: F::Token, job: &Job<F::Real>, panel: &mut [F::Real]) {
        let parts = job.layout.kind.parts();
        let step = job.geometry.step().input;
        let stride = self.stride;
        let ahead = self.ahead;
        let given = job.layout.length();
        with_simd!(token, || {
            let mut lane = 0;
            for run in self.runs {
                let by_registers = F::IS_REGISTER && step == parts && run.length >= F::LANES;
                for (&entry, lines) in self.entries.iter().zip(panel.chunks_exact_mut(parts * stride)) {
                    let lines = &mut lines[lane..];
                    // A truncated a_lm lacks its highest orders.
                    if entry >= given {
                        (0..parts).for_each(|part| lines[part * stride..][..run.length].fill(Zero::zero()));
                        continue;
                    }
                    let source = &job.input[run.start.input + entry * job.geometry.entry.input..];
                    if !by_registers {
                        for part in 0..parts {
                            for (index, cell) in lines[part * stride..][..run.length].iter_mut().enumerate() {
                                cell.clone_from(&source[index * step + part]);
                            }
                        }
                    } else if parts == 1 {
                        for first in register_starts::<F>(run.length) {
                            prefetch_far(source, first + ahead);
                            F::read(token, &source[first..]).write(&mut lines[first..]);
                        }
                    } else {
                        for first in register_starts::<F>(run.length) {
                            prefetch_pairs::<F>(source, 2 * first + ahead);
                            let [re, im] = F::read_pairs(token, &source[2 * first..]);
                            re.write(&mut lines[first..]);
                            im.write(&mut lines[stride + first..]);
                        }
                    }
                }
                lane += run.length;
            }
        });
    }

    pub fn store<F: Floats>(
        &self,
        token: F::Token,
        job: &Job<F::Real>,
        panel: &[F::Real],
        out: &mut Open<F::Real>,
    ) {
        let parts = job.layout.kind.parts();
        let step = job.geometry.step().output;
        let stride = self.stride;
        let ahead = self.ahead;
        with_simd!(token, || {
            let mut lane = 0;
            for run in self.runs {
                let by_registers = F::IS_REGISTER && step == parts && run.length >= F::LANES;
                for (&entry, lines) in self.entries.iter().zip(panel.chunks_exact(parts * stride)) {
                    let lines = &lines[lane..];
                    let target = out.line(run.start.output, entry);
                    if !by_registers {
                        for part in 0..parts {
                            for (index, cell) in lines[part * stride..][..run.length].iter().enumerate() {
                                target[index * step + part].clone_from(cell);
                            }
                        }
                    } else if parts == 1 {
                        for first in register_starts::<F>(run.length) {
                            prefetch_far(target, first + ahead);
                            F::read(token, &lines[first..]).write(&mut target[first..]);
                        }
                    } else {
                        for first in register_starts::<F>(run.length) {
                            prefetch_pairs::<F>(target, 2 * first + ahead);
                            let pairs =
                                [F::read(token, &lines[first..]), F::read(token, &lines[stride + first..])];
                            F::write_pairs(&pairs, &mut target[2 * first..]);
                        }
                    }
                }
                lane += run.length;
            }
        });
    }
}

#[inline(always)]
fn prefetch_pairs<F: Floats>(reals: &[F::Real], first: usize) {
    prefetch_far(reals, first);
    prefetch_far(reals, first + F::LANES);
}

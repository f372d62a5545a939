//! A progress bar on a terminal, for work that is long enough to need one.

use std::io::IsTerminal;

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

/// The bar moves this many times.
const STEPS: usize = 1000;

pub struct Progress {
    bar: Option<ProgressBar>,
    /// Work that the bar does not show yet, and how much of it makes a step.
    pending: usize,
    step: usize,
}

/// A bar on standard error, which draws nothing unless that is a terminal, and clears itself.
pub fn bar(doing: &'static str, total: u64) -> ProgressBar {
    let style = ProgressStyle::with_template("{msg} {wide_bar} {percent}% {eta} to go");
    let style = style.unwrap_or_else(|_| ProgressStyle::default_bar());
    ProgressBar::new(total).with_style(style).with_message(doing).with_finish(ProgressFinish::AndClear)
}

impl Progress {
    /// It shows only if `total` is at least `long`.
    pub fn new(doing: &'static str, total: usize, long: usize) -> Self {
        let bar = (total >= long && std::io::stderr().is_terminal()).then(|| bar(doing, total as u64));
        Self { bar, pending: 0, step: total / STEPS }
    }

    pub fn advance(&mut self, work: usize) {
        self.pending += work;
        if let Some(bar) = self.bar.as_ref().filter(|_| self.pending > self.step) {
            bar.inc(std::mem::take(&mut self.pending) as u64);
        }
    }

    /// Another handle on the same bar, for another thread.
    pub fn share(&self) -> Self {
        Self { bar: self.bar.clone(), pending: 0, step: self.step }
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        self.step = 0;
        self.advance(0);
    }
}

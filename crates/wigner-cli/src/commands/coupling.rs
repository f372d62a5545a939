//! `wigner 3j`, `cg`, `6j` and `9j`.

use std::process::ExitCode;

use anyhow::{Result, bail};
use wigner_big_d::{Real, Symbol};

use crate::arguments::Coupling;
use crate::output::write_to;
use crate::precision::{PrecisionJob, at_precision};

impl Coupling {
    /// `name` is the command's.
    pub fn print(&self, name: &str) -> Result<ExitCode> {
        let numbers: Vec<_> = self.numbers.iter().map(|number| number.trim()).collect();
        let symbol = match (name, &numbers[..]) {
            ("3j", &[a, b, c, d, e, f]) => Symbol::three_j([a, b, c], [d, e, f])?,
            ("cg", &[a, b, c, d, e, f]) => Symbol::clebsch_gordan([a, b], [c, d], [e, f])?,
            ("6j", &[a, b, c, d, e, f]) => Symbol::six_j([a, b, c], [d, e, f])?,
            ("9j", &[a, b, c, d, e, f, g, h, i]) => Symbol::nine_j([a, b, c], [d, e, f], [g, h, i])?,
            _ => bail!("{name} takes {} numbers, not {}", if name == "9j" { 9 } else { 6 }, numbers.len()),
        };
        if self.exact {
            print_line(&symbol.exact()?.to_string())
        } else {
            at_precision(self.precision, &symbol)
        }
    }
}

impl PrecisionJob for Symbol {
    fn run<T: Real, Reference>(&self) -> Result<ExitCode> {
        print_line(&format!("{:?}", self.value::<T>()?))
    }
}

fn print_line(text: &str) -> Result<ExitCode> {
    write_to(None, &|out| writeln!(out, "{text}")).map(|()| ExitCode::SUCCESS)
}

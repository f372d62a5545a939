//! The `wigner` command.

mod arguments;
mod chart;
mod commands;
mod input;
mod output;
mod paper;
mod precision;
mod progress;

use std::io::Write;
use std::process::ExitCode;

use anyhow::Result;

use crate::arguments::{Arguments, Command};
use crate::precision::at_precision;

const BAD_INPUT: u8 = 2;

fn main() -> ExitCode {
    run().unwrap_or_else(|error| {
        if output::is_closed_pipe(&error) {
            return ExitCode::SUCCESS;
        }
        tell(&format!("error: {error:#}"));
        ExitCode::from(BAD_INPUT)
    })
}

fn run() -> Result<ExitCode> {
    let arguments = Arguments::from_command_line()?;
    if let Some(threads) = arguments.threads {
        let cores = std::thread::available_parallelism().map_or(1, usize::from);
        rayon::ThreadPoolBuilder::new().num_threads(threads.get().min(cores)).build_global()?;
    }
    match &arguments.command {
        Command::D(job) => at_precision(job.numerics.precision, job),
        Command::Matrix(job) => at_precision(job.numerics.precision, job),
        Command::BigD(job) => at_precision(job.numerics.precision, job),
        Command::Check(job) => at_precision(job.matrix.numerics.precision, job),
        Command::ThreeJ(job) => job.print("3j"),
        Command::Cg(job) => job.print("cg"),
        Command::SixJ(job) => job.print("6j"),
        Command::NineJ(job) => job.print("9j"),
        Command::Plot(job) => at_precision(job.numerics.precision, job),
        Command::Paper(job) => paper::run(job).map(|()| ExitCode::SUCCESS),
    }
}

/// One line on standard error, which may itself be closed.
fn tell(message: &str) {
    let _ = writeln!(std::io::stderr(), "{}", message.replace(['\n', '\r'], " "));
}

//! Where results go, and in what format.

mod file;
pub mod npy;

use std::io::{IsTerminal, Write};
use std::path::PathBuf;

use anyhow::{Result, bail};
use clap::{Args, ValueEnum};
use wigner_big_d::{HalfInt, Real};

pub use self::file::write_to;

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum Format {
    Table,
    Csv,
    Json,
    Npy,
}

#[derive(Args)]
pub struct Output {
    /// [default: by the ending of --output, or else table; csv for --input]
    #[arg(long)]
    format: Option<Format>,

    /// Write to this file, whole or not at all [default: standard output]
    #[arg(long, value_name = "FILE")]
    output: Option<PathBuf>,
}

impl Output {
    /// The format, if it can hold numbers of type `T`.
    pub fn format<T: Real>(&self, default: Format) -> Result<Format> {
        let ending = self.output.as_ref().and_then(|path| path.extension()?.to_str());
        let format = self.format.or_else(|| Format::from_str(ending?, true).ok()).unwrap_or(default);
        if format == Format::Npy && T::PRECISION > f64::PRECISION {
            bail!(
                "the npy format cannot hold {} bits: use f32 or f64, or the csv or json format",
                T::PRECISION
            );
        }
        if format == Format::Npy && self.output.is_none() && std::io::stdout().is_terminal() {
            bail!("the npy format is binary: give --output FILE");
        }
        Ok(format)
    }

    pub fn write(&self, content: impl FnOnce(&mut dyn Write) -> std::io::Result<()>) -> Result<()> {
        write_to(self.output.as_deref(), content)
    }
}

/// A quantum number as other programs read it: `40.5`, not `81/2`.
pub fn decimal(number: impl Into<HalfInt>) -> f64 {
    number.into().to_real()
}

/// Right-aligned columns. `rows` is run twice, so that no more than one row is held as text.
pub fn write_aligned<Rows: Iterator<Item = Vec<String>>>(
    out: &mut dyn Write,
    rows: impl Fn() -> Rows,
) -> std::io::Result<()> {
    let mut widths = Vec::new();
    for row in rows() {
        widths.resize(row.len(), 0);
        widths.iter_mut().zip(&row).for_each(|(width, cell)| *width = cell.len().max(*width));
    }
    for row in rows() {
        let cells: Vec<_> = row.iter().zip(&widths).map(|(cell, &width)| format!("{cell:>width$}")).collect();
        writeln!(out, "{}", cells.join("  "))?;
    }
    Ok(())
}

//! Where results go, and in what format.

mod corners;
mod file;
pub mod npy;
pub mod sheet;
mod system;

use std::io::{BufWriter, ErrorKind, IsTerminal, Write};
use std::path::PathBuf;

use anyhow::{Result, bail};
use clap::{Args, ValueEnum};
use wigner_big_d::{HalfInt, Real};

use self::file::Content;
pub use self::file::write_to;
use crate::progress::Progress;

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
        if format == Format::Npy && self.is_terminal() {
            bail!("the npy format is binary: give --output FILE");
        }
        Ok(format)
    }

    pub fn write(&self, content: Content) -> Result<()> {
        write_to(self.output.as_deref(), content)
    }

    /// The same for about this many `lines`, with a progress bar if they are `many` and go elsewhere than the terminal.
    pub fn write_lines(&self, lines: usize, many: bool, content: Content) -> Result<()> {
        self.write_counted(lines, many, |bytes| bytes.iter().filter(|&&byte| byte == b'\n').count(), content)
    }

    /// The same for a `total` of whatever `count` finds in the bytes.
    pub fn write_counted(
        &self,
        total: usize,
        many: bool,
        count: fn(&[u8]) -> usize,
        content: Content,
    ) -> Result<()> {
        if !many || self.is_terminal() {
            return self.write(content);
        }
        let progress = Progress::new("writing", total, 0);
        self.write(&|out| {
            let mut counted = BufWriter::new(Counted { out, count, progress: progress.share() });
            content(&mut counted).and_then(|()| counted.flush())
        })
    }

    fn is_terminal(&self) -> bool {
        self.output.as_ref().is_none_or(|path| path.as_os_str() == "-") && std::io::stdout().is_terminal()
    }

    /// The width of the terminal, if the result goes to one and the user has asked for no format.
    pub fn glance_width(&self) -> Option<usize> {
        (self.format.is_none() && self.is_terminal()).then(|| console::Term::stdout().size().1.into())
    }
}

struct Counted<'a> {
    out: &'a mut dyn Write,
    count: fn(&[u8]) -> usize,
    progress: Progress,
}

impl Write for Counted<'_> {
    fn write(&mut self, bytes: &[u8]) -> std::io::Result<usize> {
        let written = self.out.write(bytes)?;
        self.progress.advance((self.count)(&bytes[..written]));
        Ok(written)
    }

    fn flush(&mut self) -> std::io::Result<()> {
        self.out.flush()
    }
}

/// Whether the reader has gone, which is no fault.
pub fn is_closed_pipe(error: &anyhow::Error) -> bool {
    error
        .root_cause()
        .downcast_ref::<std::io::Error>()
        .is_some_and(|error| error.kind() == ErrorKind::BrokenPipe)
}

/// A quantum number as other programs read it: `40.5`, not `81/2`.
pub fn decimal(number: impl Into<HalfInt>) -> f64 {
    number.into().to_real()
}

/// Right-aligned columns. Each of `count` rows is made twice, so that no more than one is held as text.
pub fn write_aligned(
    out: &mut dyn Write,
    count: usize,
    row: &dyn Fn(usize) -> Vec<String>,
) -> std::io::Result<()> {
    let mut widths = Vec::new();
    for row in (0..count).map(row) {
        widths.resize(row.len(), 0);
        widths.iter_mut().zip(&row).for_each(|(width, cell)| *width = cell.len().max(*width));
    }
    for row in (0..count).map(row) {
        let cells: Vec<_> = row.iter().zip(&widths).map(|(cell, &width)| format!("{cell:>width$}")).collect();
        writeln!(out, "{}", cells.join("  "))?;
    }
    Ok(())
}

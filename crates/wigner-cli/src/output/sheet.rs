//! Writing a matrix in any format. Its number type is hidden, so that this is compiled once.

use std::fmt::Debug;
use std::io::{self, Write};

use anyhow::Result;
use wigner_big_d::Spin;

use super::file::Content;
use super::{Format, Output, corners, decimal, write_aligned};

/// This many entries take a noticeable time to print.
const MANY_ENTRIES: usize = 500_000;

/// A way to write a number.
pub type Spelling = fn(&dyn Debug) -> String;

/// Entries are named by their place in row-major order.
pub struct Sheet<'a> {
    pub j: Spin,
    /// The names of an entry's parts.
    pub keys: &'a [&'a str],
    /// One part of an entry.
    pub part: &'a dyn Fn(usize, usize) -> &'a dyn Debug,
    /// A whole entry, for a table.
    pub cell: &'a dyn Fn(usize, Spelling) -> String,
    pub npy: Content<'a>,
    /// The size of the data in that.
    pub bytes: usize,
}

impl Sheet<'_> {
    /// With a progress bar, if it is large.
    pub fn write(&self, output: &Output, format: Format) -> Result<()> {
        let side = self.j.dimension();
        let many = side * side >= MANY_ENTRIES;
        match format {
            Format::Npy => {
                output.write_counted(self.bytes, side * side >= 32 * MANY_ENTRIES, <[u8]>::len, self.npy)
            }
            Format::Csv => output.write_lines(side * side, many, &|out| self.csv(out)),
            Format::Json => output.write_lines(self.keys.len() * side, many, &|out| self.json(out)),
            Format::Table => output.write_lines(side, many, &|out| self.table(out, output.glance_width())),
        }
    }

    fn table(&self, out: &mut dyn Write, glance_width: Option<usize>) -> io::Result<()> {
        let side = self.j.dimension();
        let cell = |place| (self.cell)(place, |x| format!("{x:?}"));
        if let Some(width) = glance_width.filter(|&width| !corners::fits(side, width, &cell)) {
            return corners::write(out, self.j, width, &|place| (self.cell)(place, corners::brief));
        }
        let mut labels = vec!["m\\k".to_string()];
        labels.extend(self.j.indices().map(|index| index.to_string()));
        write_aligned(out, 1 + side, &|line| match line {
            0 => labels.clone(),
            _ => {
                [labels[line].clone()].into_iter().chain(((line - 1) * side..line * side).map(cell)).collect()
            }
        })
    }

    fn csv(&self, out: &mut dyn Write) -> io::Result<()> {
        let indices = self.decimal_indices();
        writeln!(out, "m,k,{}", self.keys.join(","))?;
        for place in 0..indices.len().pow(2) {
            write!(out, "{},{}", indices[place / indices.len()], indices[place % indices.len()])?;
            (0..self.keys.len()).try_for_each(|part| write!(out, ",{:?}", (self.part)(place, part)))?;
            writeln!(out)?;
        }
        Ok(())
    }

    fn json(&self, out: &mut dyn Write) -> io::Result<()> {
        let side = self.j.dimension();
        let indices = self.decimal_indices().join(", ");
        write!(out, "{{\"j\": {},\n \"m\": [{indices}],\n \"k\": [{indices}]", decimal(self.j))?;
        for (part, key) in self.keys.iter().enumerate() {
            write!(out, ",\n \"{key}\": [")?;
            for row in 0..side {
                let numbers: Vec<_> =
                    (0..side).map(|column| (self.part)(row * side + column, part)).collect();
                write!(out, "{}\n  {numbers:?}", if row == 0 { "" } else { "," })?;
            }
            write!(out, "]")?;
        }
        writeln!(out, "}}")
    }

    fn decimal_indices(&self) -> Vec<String> {
        self.j.indices().map(|index| decimal(index).to_string()).collect()
    }
}

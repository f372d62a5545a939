//! Reading a table of (j, m, k, theta) as people save it.

mod columns;
mod decode;
mod fields;
mod header;
mod lines;
mod names;
mod table;

use std::io::Read;
use std::path::Path;

use anyhow::{Context, Result};

pub use self::columns::{Columns, Meaning, Row};
pub use self::table::{Table, at_line};

pub fn read_table(path: &Path, meaning: Meaning) -> Result<Table> {
    let mut bytes = Vec::new();
    if path == Path::new("-") {
        std::io::stdin().read_to_end(&mut bytes).context("cannot read standard input")?;
    } else {
        bytes = std::fs::read(path).with_context(|| format!("cannot read {}", path.display()))?;
    }
    Table::parse(&decode::text(&bytes)?, meaning)
}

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

pub use self::columns::{Columns, Meaning, TableRow};
pub use self::table::{InputTable, at_line};

pub fn read_table(path: &Path, meaning: Meaning) -> Result<InputTable> {
    let mut bytes = Vec::new();
    if path == Path::new("-") {
        std::io::stdin().read_to_end(&mut bytes).context("cannot read standard input")?;
    } else {
        bytes = std::fs::read(path).with_context(|| format!("cannot read {}", path.display()))?;
    }
    InputTable::parse(&decode::text(&bytes)?, meaning)
}

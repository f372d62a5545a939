//! A matrix that is too wide for the terminal, shown by its corners as NumPy does.

use std::fmt::Debug;
use std::io::{Result, Write};

use wigner_big_d::Spin;

use super::write_aligned;

/// The most rows and columns at each end.
const EDGE: usize = 3;

/// Four digits, at any exponent.
pub fn brief(x: &dyn Debug) -> String {
    let text = format!("{x:?}");
    let (digits, exponent) = text.split_once('e').unwrap_or((&text, "0"));
    let rounded = format!("{:.3e}", digits.parse::<f64>().unwrap_or(f64::NAN));
    let (digits, shift) = rounded.split_once('e').unwrap_or((&rounded, "0"));
    format!("{digits}e{}", exponent.parse::<i64>().unwrap_or(0) + shift.parse::<i64>().unwrap_or(0))
}

/// The text of the entry at a place, in row-major order.
type Cell<'a> = &'a dyn Fn(usize) -> String;

/// Whether the whole table has lines of at most `width`.
pub fn fits(side: usize, width: usize, cell: Cell) -> bool {
    let widest = |column: usize| (0..side).map(|row| cell(row * side + column).len()).max().unwrap_or(0);
    side == 1 || 5 * side <= width && (0..side).map(|column| 2 + widest(column)).sum::<usize>() + 5 <= width
}

pub fn write(out: &mut dyn Write, j: Spin, width: usize, cell: Cell) -> Result<()> {
    let side = j.dimension();
    let labels = j.indices().map(|index| index.to_string()).collect::<Vec<_>>();
    // `None` stands for those that are left out.
    let ends = |edge: usize| -> Vec<Option<usize>> {
        let gap = (2 * edge < side).then_some(None);
        (0..edge.min(side))
            .map(Some)
            .chain(gap)
            .chain((side.saturating_sub(edge).max(edge)..side).map(Some))
            .collect()
    };
    let label = |place: Option<usize>| place.map_or("...".into(), |place| labels[place].clone());
    let mut text = Vec::new();
    for edge in (1..=EDGE).rev() {
        let rows = ends(EDGE);
        let columns = ends(edge);
        let line = |number: usize| {
            let row = number.checked_sub(1).map(|number| rows[number]);
            let mut cells = vec![row.map_or("m\\k".into(), label)];
            cells.extend(columns.iter().map(|&column| match (row, column) {
                (None, _) => label(column),
                (Some(Some(row)), Some(column)) => cell(row * side + column),
                _ => label(None),
            }));
            cells
        };
        text.clear();
        write_aligned(&mut text, 1 + rows.len(), &line)?;
        if text.iter().position(|&byte| byte == b'\n').is_some_and(|length| length <= width) {
            break;
        }
    }
    out.write_all(&text)?;
    writeln!(out, "{side} x {side}, shortened. For all of it: --format table, --output FILE, or a pipe.")
}

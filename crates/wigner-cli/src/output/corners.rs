//! A matrix that is too wide for the terminal, shown by its corners as NumPy does.

use std::io::{Result, Write};

use wigner_big_d::{Matrix, Real};

use super::write_aligned;

/// The most rows and columns at each end.
const EDGE: usize = 3;

/// Four digits, at any exponent.
pub fn brief<T: Real>(x: &T) -> String {
    let text = format!("{x:?}");
    let (digits, exponent) = text.split_once('e').unwrap_or((&text, "0"));
    let rounded = format!("{:.3e}", digits.parse::<f64>().unwrap_or(f64::NAN));
    let (digits, shift) = rounded.split_once('e').unwrap_or((&rounded, "0"));
    format!("{digits}e{}", exponent.parse::<i64>().unwrap_or(0) + shift.parse::<i64>().unwrap_or(0))
}

/// Whether the table of `cell`s has lines of at most `width`.
pub fn fits<E>(matrix: &Matrix<E>, width: usize, cell: impl Fn(&E) -> String) -> bool {
    let side = matrix.dimension();
    let widest = |column: usize| matrix.rows().map(|row| cell(&row[column]).len()).max().unwrap_or(0);
    side == 1 || 5 * side <= width && (0..side).map(|column| 2 + widest(column)).sum::<usize>() + 5 <= width
}

pub fn write<E>(
    out: &mut dyn Write,
    matrix: &Matrix<E>,
    width: usize,
    cell: impl Fn(&E) -> String,
) -> Result<()> {
    let (side, labels) =
        (matrix.dimension(), matrix.spin().indices().map(|index| index.to_string()).collect::<Vec<_>>());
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
        let line = |row: Option<usize>| {
            let entry = |column: Option<usize>| {
                row.zip(column)
                    .map_or("...".into(), |(row, column)| cell(&matrix.as_slice()[row * side + column]))
            };
            [label(row)].into_iter().chain(ends(edge).into_iter().map(entry)).collect()
        };
        let heading = || ["m\\k".into()].into_iter().chain(ends(edge).into_iter().map(label)).collect();
        text.clear();
        write_aligned(&mut text, || [heading()].into_iter().chain(ends(EDGE).into_iter().map(line)))?;
        if text.iter().position(|&byte| byte == b'\n').is_some_and(|length| length <= width) {
            break;
        }
    }
    out.write_all(&text)?;
    writeln!(out, "{side} x {side}, shortened. For all of it: --format table, --output FILE, or a pipe.")
}

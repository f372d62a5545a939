//! Cutting ranges and lines into pieces.

use std::ops::Range;

/// `range`, cut at the multiples of `length`.
pub(crate) fn cut_at_multiples(mut range: Range<usize>, length: usize) -> impl Iterator<Item = Range<usize>> {
    std::iter::from_fn(move || {
        let piece = range.start..range.end.min((range.start / length + 1) * length);
        range.start = piece.end;
        (!piece.is_empty()).then_some(piece)
    })
}

/// Cuts `lines`, which are equally long, into chunks of `length`, and gives the pieces of each. The last
/// chunk takes the rest, so that none is shorter than a register.
pub(crate) fn cut_lines<T>(
    mut lines: Vec<&mut [T]>,
    length: usize,
) -> impl Iterator<Item = (Range<usize>, Vec<&mut [T]>)> {
    let total = lines[0].len();
    let count = (total / length).max(1);
    (0..count).map(move |index| {
        let chunk = index * length..if index + 1 < count { (index + 1) * length } else { total };
        let pieces = lines.iter_mut().filter_map(|line| line.split_off_mut(..chunk.len())).collect();
        (chunk, pieces)
    })
}

/// `start`, if `count` elements from there lie within `length`. In a loop that is one check, where slicing takes two.
#[inline(always)]
pub(crate) fn checked_start(start: usize, count: usize, length: usize) -> usize {
    assert!(start <= length.checked_sub(count).expect("a line holds a register"));
    start
}

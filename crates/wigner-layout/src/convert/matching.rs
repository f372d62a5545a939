//! Which block of one layout becomes which block of another.

use wigner_core::{Real, Result, invalid};

use crate::describe::block::Block;
use crate::describe::layout::Layout;

/// Each block of `from` that `to` has too, with its place there.
pub(super) fn match_blocks<'a, T: Real>(
    from: &'a Layout<T>,
    to: &'a Layout<T>,
    truncate: bool,
) -> Result<Vec<[&'a Block<T>; 2]>> {
    let mut matches = Vec::new();
    for ours in from.blocks.chunk_by(|a, b| a.j == b.j) {
        let j = ours[0].j;
        let theirs = to.copies(j);
        let before = matches.len();
        match_by_parity(ours, theirs, &mut matches);
        let matched = matches.len() - before;
        if matched < ours.len().min(theirs.len()) {
            let odd = |copies: &[Block<T>]| copies.iter().filter(|block| block.odd).count();
            let [own, other] = if odd(ours) > odd(theirs) { ["odd", "even"] } else { ["even", "odd"] };
            return Err(invalid!(
                "an {own} copy of degree {j} would become an {other} one, which a mirror turns differently: give both layouts the same parities"
            ));
        }
        let what = match matched {
            _ if truncate => continue,
            0 => "",
            _ if matched < ours.len() => "a copy of ",
            _ if loses_orders(from, to, [&ours[0], &theirs[0]]) => "some orders of ",
            _ => continue,
        };
        return Err(invalid!(
            "{what}degree {j} would be lost, since the other layout lacks it: to drop it, say truncate"
        ));
    }
    Ok(matches)
}

/// A half-integer spin without a parity takes no mirror, and so goes with either.
fn match_by_parity<'a, T>(
    ours: &'a [Block<T>],
    theirs: &'a [Block<T>],
    matches: &mut Vec<[&'a Block<T>; 2]>,
) {
    let have_parities = ours.iter().chain(theirs).all(|block| block.has_parity);
    for odd in [false, true] {
        let is_due = |block: &&Block<T>| (have_parities && block.odd) == odd;
        matches.extend(ours.iter().filter(is_due).zip(theirs.iter().filter(is_due)).map(<[_; 2]>::from));
    }
}

/// Only a truncated a_lm lacks orders, and it has one copy of each degree.
fn loses_orders<T: Real>(from: &Layout<T>, to: &Layout<T>, [ours, theirs]: [&Block<T>; 2]) -> bool {
    let is_lost = |position| theirs.place(position) >= to.length() && ours.place(position) < from.length();
    theirs.place(0) >= to.length() && (0..ours.j.dimension()).any(is_lost)
}

//! The two halves of the wedge.

/// The edge from which a strip's columns are counted: k = -j, or k = j.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Side {
    Left,
    Right,
}

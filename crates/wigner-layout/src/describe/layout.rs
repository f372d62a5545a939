//! What each entry of an array is.

use wigner_core::internal::reserve;
use wigner_core::{HalfInt, Real, Result, Spin, ensure, invalid};

use super::block::{Block, Places};
use super::real_basis::RealBasis;

/// What each entry of an array of coefficients is: its degree and order, the basis, a scale, and
/// its parity under inversion.
///
/// Start from a preset such as [`gaussian_splatting`](Self::gaussian_splatting), or from
/// [`from_entries`](Self::from_entries). Then [`rotate`](Self::rotate) turns the array as it is.
///
/// ```
/// use wigner_big_d::{Layout, Rotation};
/// let f_rest = vec![0.5_f32; 1000 * 15 * 3];
/// let rotation = Rotation::from_euler(0.3, 1.1, 0.7)?;
/// let turned = Layout::<f32>::gaussian_splatting(3, false)?.rotate(&f_rest, &[1000, 15, 3], 1, &rotation)?;
/// assert_eq!(turned.len(), f_rest.len());
/// # Ok::<(), wigner_big_d::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Layout<T> {
    pub(crate) kind: Kind,
    /// The largest degree first.
    pub(crate) blocks: Vec<Block<T>>,
    /// The numbers of the blocks, in the order in which they stand in the array.
    pub(crate) memory_order: Vec<usize>,
    pub(crate) shape: Vec<usize>,
    /// The entries of a result, which only a truncated a_lm has more of than its input.
    pub(crate) result_length: usize,
    /// Entries that belong to no degree, and are passed on as they are.
    pub(crate) gaps: Vec<Gap>,
    /// Whether the user's axes (z, x, y) are our (x, y, z).
    pub(crate) permutes_axes: bool,
}

/// `count` unused entries, from `first` on and `step` apart.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Gap {
    pub first: usize,
    pub count: usize,
    pub step: usize,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Kind {
    Complex,
    Real(RealBasis),
    /// The complex coefficients of a real field, for m >= 0.
    Field,
}

impl Kind {
    /// The reals in one entry. Complex data in a real basis count as two real vectors.
    pub fn parts(self) -> usize {
        if matches!(self, Self::Real(_)) { 1 } else { 2 }
    }

    /// The entries in one copy of the degree `j`.
    pub fn entries(self, j: Spin) -> usize {
        if self == Self::Field { j.dimension() / 2 + 1 } else { j.dimension() }
    }

    /// The real fields that one vector amounts to.
    pub fn half_vectors(self) -> usize {
        if self == Self::Complex { 2 } else { 1 }
    }

    /// The reals in one copy of the degree `j`.
    pub fn reals(self, j: Spin) -> usize {
        self.entries(j) * self.parts()
    }
}

impl<T: Real> Layout<T> {
    pub(crate) fn new(kind: Kind, mut blocks: Vec<Block<T>>, length: usize) -> Result<Self> {
        ensure!(!blocks.is_empty(), "the layout has no entries: it needs at least one degree");
        blocks.iter().try_for_each(Block::require_usable_scales)?;
        // Copies of a degree stay in order. A stable sort would allocate, and abort if it could not.
        blocks.sort_unstable_by_key(|block| (std::cmp::Reverse(block.j), block.place(0)));
        let mut memory_order = Vec::new();
        reserve(&mut memory_order, blocks.len())?;
        memory_order.extend(0..blocks.len());
        memory_order.sort_unstable_by_key(|&number| blocks[number].place(0));
        Ok(Self {
            kind,
            blocks,
            memory_order,
            shape: vec![length],
            result_length: length,
            gaps: Vec::new(),
            permutes_axes: false,
        })
    }

    /// What it expects on the coefficient axis: mostly one length, but three for [`shtools`](Self::shtools).
    pub fn shape(&self) -> &[usize] {
        &self.shape
    }

    /// Whether the basis is real. Data in it may still be complex.
    pub fn is_real(&self) -> bool {
        matches!(self.kind, Kind::Real(_))
    }

    /// The largest degree.
    pub fn l_max(&self) -> Spin {
        self.blocks[0].j
    }

    /// The axes of an array of this `shape` before and after the coefficients, which start at `axis`.
    pub(crate) fn other_axes<'a>(&self, shape: &'a [usize], axis: usize) -> Result<[&'a [usize]; 2]> {
        let fits = |axis: usize| shape.get(axis..).is_some_and(|rest| rest.starts_with(&self.shape));
        if fits(axis) {
            return Ok([&shape[..axis], &shape[axis + self.shape.len()..]]);
        }
        let hint = (0..shape.len()).find(|&axis| fits(axis));
        let hint = hint.map_or("no axis fits".into(), |axis| format!("axis = {axis} would fit"));
        Err(invalid!(
            "the data have the shape {shape:?}, but from axis {axis} the layout needs {:?}: {hint}",
            self.shape
        ))
    }

    /// The same layout for another type.
    pub(crate) fn cast<U: Real>(&self) -> Layout<U> {
        let Self { kind, blocks, memory_order, shape, result_length, gaps, permutes_axes } = self.clone();
        let block = |Block { j, places, scales, odd, has_parity }: Block<T>| Block {
            j,
            places,
            scales: scales.iter().map(wigner_core::convert).collect(),
            odd,
            has_parity,
        };
        Layout {
            kind,
            blocks: blocks.into_iter().map(block).collect(),
            memory_order,
            shape,
            result_length,
            gaps,
            permutes_axes,
        }
    }

    /// The number of entries.
    pub(crate) fn length(&self) -> usize {
        self.shape.iter().product()
    }

    /// The blocks of the degree `j`, in their order.
    pub(crate) fn copies(&self, j: Spin) -> &[Block<T>] {
        &self.blocks[self.blocks.partition_point(|block| block.j > j)
            ..self.blocks.partition_point(|block| block.j >= j)]
    }

    /// The blocks that have harmonics of this spin weight.
    pub(crate) fn blocks_with_spin(&self, spin: HalfInt) -> &[Block<T>] {
        &self.blocks[..self.blocks.partition_point(|block| block.j.twice() >= spin.twice().abs())]
    }

    pub(crate) fn unused_entries(&self) -> impl Iterator<Item = usize> {
        self.gaps.iter().flat_map(|gap| (gap.first..).step_by(gap.step).take(gap.count))
    }

    /// The block that comes at this place in the order of memory.
    #[inline]
    pub(crate) fn block(&self, number: usize) -> &Block<T> {
        &self.blocks[self.memory_order[number]]
    }

    pub(crate) fn require_parity(&self) -> Result<()> {
        match self.blocks.iter().find(|block| !block.has_parity) {
            Some(block) => Err(invalid!(
                "j = {} has no parity, so a mirror cannot turn it: give the layout a parity, or the matrix a determinant of 1",
                block.j
            )),
            None => Ok(()),
        }
    }
}

/// The same layout for an array with its axes reversed, as Fortran holds the three of `shtools`.
pub fn column_major<T: Real>(mut layout: Layout<T>) -> Layout<T> {
    let [a, b, c] = layout.shape[..] else { return layout };
    let moved = |place: usize| (place % c * b + place / c % b) * a + place / c / b;
    for block in &mut layout.blocks {
        block.places = match block.places {
            Places::Split { cosines, sines, .. } => {
                Places::Split { cosines: moved(cosines), sines: moved(sines), step: a * b }
            }
            _ => Places::Listed(
                (0..block.j.dimension()).map(|position| moved(block.place(position))).collect(),
            ),
        };
    }
    layout.gaps =
        layout.gaps.into_iter().map(|gap| Gap { first: moved(gap.first), step: a * b, ..gap }).collect();
    layout.shape.reverse();
    layout
}

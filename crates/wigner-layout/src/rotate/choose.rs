//! Which of the three ways serves a shape: the one whose estimated cost is least.
//!
//! Costs count operations on whole registers, each about half a cycle. The constants are fitted to
//! `benches/rotation_grid.py`, and need only be right to a factor of 1.5 or so. The threads take no part
//! in the choice, so they cannot change a result.

use wigner_core::internal::Floats;
use wigner_core::{Real, Spin};

use super::moving::Job;
use super::moving::geometry::Geometry;
use super::product::by_rows::LONGEST_ROW;
use super::product::folded::stays_in_place;
use super::streamed;
use crate::Layout;
use crate::describe::block::Block;
use crate::describe::layout::Kind;

/// How an array is rotated.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Way {
    /// Few vectors: d is never stored.
    Streamed,
    /// Many vectors for each rotation: one dense real product.
    Product,
    /// A rotation for each few vectors: one in each lane.
    PerItem,
}

/// The lanes in a register: of the data, and of the numbers that d and the phases are made in.
#[derive(Clone, Copy)]
pub(super) struct Registers {
    pub data: usize,
    pub set_up: usize,
    /// Whether the data are f32 or f64 as they stand.
    pub are_plain: bool,
}

/// Up to this many entries, d is stored whatever the size of the data. Above, only if it is no larger than they are.
const ALWAYS_STORED: f64 = 2e5;

/// A stack of so few vectors is rotated as they would be one at a time, and so gives the same numbers.
/// Each copy of a degree counts as a vector.
const FEW_VECTORS: f64 = 16.0;

/// Above this side, a matrix for each lane takes longer to load than the factors take to apply.
const LARGEST_LANE_MATRIX: usize = 17;

/// Finding the angles of one rotation, or of a register of them.
const ANGLES: f64 = 2500.0;
/// Starting the recurrence at one spin.
const SPIN: f64 = 700.0;
/// Calling a kernel on one block.
const CALL: f64 = 150.0;
/// Taking one line through a turn, or into a panel and out again.
const PASS: f64 = 6.0;

/// The best way for `count` vectors, of which each `shared` in a row have one rotation, and its cost.
pub(super) fn choose<T: Real>(
    layout: &Layout<T>,
    count: usize,
    shared: usize,
    registers: Registers,
) -> (Way, f64) {
    let sizes = Sizes::of(layout);
    let data = registers.data as f64;
    let set_up = registers.set_up as f64;
    let rotations = (count / shared) as f64;
    let in_registers = |vectors: usize| vectors.div_ceil(registers.data) as f64;
    let half_vectors = (shared * layout.kind.half_vectors()) as f64;

    let passes = (half_vectors / streamed::TOGETHER as f64).ceil();
    let recurrence = SPIN * sizes.blocks + 0.9 * sizes.squares / set_up;
    let application = 2.0 * CALL * sizes.blocks + 30.0 * sizes.sides + 0.6 * sizes.squares / set_up;
    let streamed = rotations * (ANGLES + passes * recurrence + half_vectors * application);

    let matrices = SPIN * sizes.degrees + 3.0 * sizes.distinct_squares / set_up;
    let lines = sizes.sides * layout.kind.parts() as f64;
    let each_register = sizes.operations + 3.0 * PASS * lines;
    let each_rotation = ANGLES + 60.0 * sizes.longest + matrices + 5.0 * CALL * sizes.blocks;
    let product =
        rotations * (each_rotation + in_registers(shared) * each_register + data.min(shared as f64) * lines);

    let phases = (rotations / set_up).ceil() * (ANGLES + 60.0 * sizes.longest);
    let per_item = ANGLES
        + matrices
        + CALL * sizes.per_item_calls
        + phases
        + in_registers(count) * sizes.per_item_register;

    let is_few = count as f64 * sizes.blocks <= FEW_VECTORS * sizes.degrees;
    let mut best = (Way::Streamed, streamed);
    if sizes.longest.powi(2) / 2.0 <= ALWAYS_STORED.max(count as f64 * lines) {
        for other in [(Way::Product, product), (Way::PerItem, per_item)] {
            let is_possible = other.0 == Way::Product || shared < count && !is_few;
            best = if is_possible && other.1 < best.1 { other } else { best };
        }
    }
    best
}

/// Whether the product is better run along the rows of the array than on transposed panels.
pub(super) fn goes_by_rows<T: Real>(layout: &Layout<T>, geometry: &Geometry, registers: Registers) -> bool {
    let line = geometry.entry.output;
    let lanes = registers.data;
    let rows = geometry.shared / geometry.inner;
    let is_possible = registers.are_plain
        && layout.kind != Kind::Field
        && !geometry.broadcasts
        && geometry.shared.is_multiple_of(geometry.inner)
        && !geometry.has_lines(lanes / layout.kind.parts())
        && layout.length() * line <= LONGEST_ROW * lanes;
    if !is_possible || rows < lanes {
        return false;
    }
    let mut along = 0.0;
    let mut transposed = 0.0;
    for block in &layout.blocks {
        let side = layout.kind.reals(block.j) as f64;
        let span = (block.span().len() * line) as f64;
        let reals = side * geometry.inner as f64;
        // A register that straddles two blocks takes the reals of both.
        along += reals.min(span) * (1.3 * (span + lanes as f64 / 2.0) + 2.0 * PASS).max(span * span / reals);
        transposed += reals * (6.0 * PASS + side.min(operations(layout.kind, block.j) / side + 3.0 * PASS));
    }
    let packing = 4.0 * lanes as f64 * along;
    packing + rows as f64 * along < rows as f64 * transposed
}

/// Whether the vectors of one rotation are better served by one matrix for the degree `j` than by its factors.
pub(super) fn is_worth_folding<F: Floats>(job: &Job<F::Real>, j: Spin, way: Way) -> bool {
    let kind = job.layout.kind;
    let lines = kind.reals(j) as f64;
    let factored = match way {
        Way::PerItem => quarter_turns(kind, j) + 5.0 * PASS * lines,
        _ => operations(kind, j) + 3.0 * PASS * lines,
    };
    let mut folded = lines * lines + PASS * lines;
    if stays_in_place::<F>(job) {
        // It is spared the way through a panel, but the last register of a line may be nearly empty.
        let length = job.geometry.run_length() * kind.parts();
        folded = folded * length.next_multiple_of(F::LANES) as f64 / length as f64 - 4.0 * PASS * lines;
    }
    let copies = job.layout.copies(j).len();
    let registers = (copies * job.geometry.shared.div_ceil(F::LANES)) as f64;
    // The matrix is found by taking a unit vector for each line through the factors.
    let finding = (lines / F::LANES as f64).ceil() * factored + if way == Way::PerItem { CALL } else { 0.0 };
    let is_possible = way == Way::Product || job.geometry.has_lines(F::LANES / kind.parts());
    is_possible && registers * (factored - folded) > finding
}

/// Whether `block` is one of so many copies that, with a rotation in each lane, a matrix for each lane pays.
pub(super) fn has_lane_matrices<T: Real>(layout: &Layout<T>, block: &Block<T>) -> bool {
    let side = layout.kind.reals(block.j);
    let copies = layout.copies(block.j);
    // Copies with other scales would each need their own.
    side <= LARGEST_LANE_MATRIX && copies.len() >= 2 * side && block.scales == copies[0].scales
}

/// The multiplications in one vector's two products with d(pi/2).
fn quarter_turns(kind: Kind, j: Spin) -> f64 {
    operations(kind, j) * if j.is_integer() { 1.0 } else { 2.0 }
}

/// The multiplications in one vector's product with d.
fn operations(kind: Kind, j: Spin) -> f64 {
    let fields = kind.half_vectors() * if j.is_integer() { 1 } else { 2 };
    fields as f64 * (j.dimension() as f64).powi(2) / 2.0
}

/// Sums over the blocks of a layout, with n = 2j + 1.
#[derive(Default)]
struct Sizes {
    blocks: f64,
    /// Of n, and of n^2.
    sides: f64,
    squares: f64,
    /// Of the multiplications with d.
    operations: f64,
    /// With a rotation in each lane: of the calls, and of the cost of each register of vectors.
    per_item_calls: f64,
    per_item_register: f64,
    /// The different spins, the sum of their n^2, and the largest n.
    degrees: f64,
    distinct_squares: f64,
    longest: f64,
}

impl Sizes {
    fn of<T: Real>(layout: &Layout<T>) -> Self {
        let mut sizes = Self { longest: layout.l_max().dimension() as f64, ..Self::default() };
        for copies in layout.blocks.chunk_by(|a, b| a.j == b.j) {
            let j = copies[0].j;
            let count = copies.len() as f64;
            let side = j.dimension() as f64;
            sizes.blocks += count;
            sizes.sides += count * side;
            sizes.squares += count * side * side;
            sizes.operations += count * operations(layout.kind, j);
            let lines = side * layout.kind.parts() as f64;
            let mut through_factors = count;
            if has_lane_matrices(layout, &copies[0]) {
                through_factors = lines;
                sizes.per_item_calls += count;
                sizes.per_item_register += count * lines * (lines + 2.0 * PASS);
            }
            sizes.per_item_calls += 12.0 * through_factors;
            sizes.per_item_register += through_factors * (quarter_turns(layout.kind, j) + 7.0 * PASS * lines);
            sizes.degrees += 1.0;
            sizes.distinct_squares += side * side;
        }
        sizes
    }
}

#[cfg(test)]
mod tests {
    use super::Way::{PerItem, Product, Streamed};
    use super::*;
    use crate::RealBasis;

    #[test]
    fn each_kind_of_shape_takes_its_way() -> wigner_core::Result<()> {
        let splats = Layout::<f64>::gaussian_splatting(3, false)?;
        let features = Layout::real_harmonics(4, 0, RealBasis::default())?;
        let copies = Layout::e3nn("50x0e + 50x1o + 50x2e")?;
        let sky = Layout::healpy(512, 512)?;
        let state = |j| Layout::spin(j, false);
        // The layout, the vectors, how many share a rotation, and the way.
        let cases = [
            (&sky, 1, 1, Streamed),
            (&sky, 3, 3, Streamed),
            (&sky, 100, 100, Product),
            (&state(300)?, 1, 1, Streamed),
            (&state(300)?, 100, 100, Product),
            (&state(300)?, 100, 1, PerItem),
            // d would be larger than the data.
            (&state(20_000)?, 100, 100, Streamed),
            (&splats, 300_000, 300_000, Product),
            (&splats, 300_000, 3, PerItem),
            (&splats, 12, 1, Streamed),
            (&copies, 4, 1, PerItem),
            (&features, 32_000, 32, PerItem),
            (&features, 20_000, 10_000, Product),
        ];
        for (data, set_up) in [(4, 4), (8, 4), (8, 8), (16, 8)] {
            for &(layout, count, shared, way) in &cases {
                let found = choose(layout, count, shared, Registers { data, set_up, are_plain: true }).0;
                assert_eq!(found, way, "l_max = {}, {count} and {shared}, {data} lanes", layout.l_max());
            }
        }
        Ok(())
    }
}

//! Which recipe serves a shape: the one whose estimated cost is least.
//!
//! The estimates count operations on whole registers. The constants are fitted to `benches/rotation_grid.py`, and need
//! only be right to a factor of 1.5 or so. The threads take no part in the choice, so they cannot change a result.

use wigner_core::{Real, Spin};

use super::packing::geometry::Geometry;
use super::product::by_rows::LONGEST_ROW;
use super::recipe::{Algorithm, Recipe};
use super::streamed;
use crate::describe::block::Block;
use crate::describe::layout::{Kind, Layout};

/// The lanes in a register of the data, and in one of the numbers that d and the phases are computed in.
#[derive(Clone, Copy)]
pub(super) struct Registers {
    pub data: usize,
    pub set_up: usize,
    /// Whether the data are f32 or f64, which SIMD registers can load directly.
    pub are_plain: bool,
}

/// Up to this many entries, d is stored whatever the size of the data. Above, only if it is no larger than they are.
const ALWAYS_STORED: f64 = 2e5;

/// A stack of so few vectors is rotated as they would be one at a time, and so gives the same numbers.
/// Each copy of a degree counts as a vector.
const FEW_VECTORS: f64 = 16.0;

/// Above this side, a matrix for each lane takes longer to load than the factors take to apply.
const LARGEST_LANE_MATRIX: usize = 17;

/// The cost of one operation on a register.
const OPERATION_COST: f64 = 0.25;

/// The operations to find the angles of one rotation, or of a register of them.
const ANGLES: f64 = 2500.0;
/// Starting the recurrence at one spin.
const SPIN: f64 = 700.0;
/// Calling a kernel on one block.
const CALL: f64 = 150.0;
/// Rotating one line about z, or packing it into a panel and unpacking it again.
const PASS: f64 = 6.0;

/// All that the choice depends on.
pub(super) struct Problem<'a, T> {
    pub layout: &'a Layout<T>,
    pub geometry: &'a Geometry,
    pub registers: Registers,
}

impl<T: Real> Problem<'_, T> {
    /// The best recipe, and its cost.
    pub fn choose(&self) -> (Recipe, f64) {
        let (algorithm, cost) = self.cheapest_algorithm();
        let mut recipe = Recipe::plain(algorithm);
        if algorithm == Algorithm::Streamed {
            // Fusing the left and right halves splits each loop in two. That pays only with several vectors.
            recipe.joins_sides = self.may_join_sides() && self.geometry.shared > 1;
            return (recipe, cost);
        }
        if algorithm == Algorithm::Product && self.may_go_by_rows() && self.rows_pay() {
            return (Recipe::plain(Algorithm::Rows), cost);
        }
        let in_place = self.may_stay_in_place() && self.in_place_pays();
        recipe.folded_up_to = self.largest_side(|copies| self.dense_pays(copies, algorithm, in_place));
        recipe.in_place = in_place && recipe.folded_up_to > 0;
        recipe.transposes = self.may_transpose() && self.transposing_pays();
        if algorithm == Algorithm::PerItem {
            recipe.lane_matrices_up_to =
                self.largest_side(|copies| lane_matrices_pay(self.layout.kind, copies));
        }
        (recipe, cost)
    }

    /// Every recipe that can serve, whatever it costs. The thresholds are none, the middle degree, and all.
    pub fn all_recipes(&self) -> Vec<Recipe> {
        let blocks = &self.layout.blocks;
        let mut sides = vec![0, blocks[blocks.len() / 2].j.dimension(), blocks[0].j.dimension()];
        sides.dedup();
        let either =
            |is_possible: bool| [false, true].into_iter().filter(move |&is_on| is_possible || !is_on);
        let streamed = Recipe::plain(Algorithm::Streamed);
        let mut all: Vec<_> =
            either(self.may_join_sides()).map(|joins_sides| Recipe { joins_sides, ..streamed }).collect();
        all.extend(self.may_go_by_rows().then_some(Recipe::plain(Algorithm::Rows)));
        for algorithm in [Algorithm::Product, Algorithm::PerItem] {
            for transposes in either(self.may_transpose()) {
                let factored = Recipe { transposes, ..Recipe::plain(algorithm) };
                all.push(factored);
                for &side in &sides[1..] {
                    let dense = |in_place| Recipe { folded_up_to: side, in_place, ..factored };
                    all.extend(either(self.may_stay_in_place()).map(dense));
                    all.extend(
                        (algorithm == Algorithm::PerItem)
                            .then_some(Recipe { lane_matrices_up_to: side, ..factored }),
                    );
                }
            }
        }
        all
    }

    /// 2j + 1 of the largest degree whose copies pass the test, or 0.
    fn largest_side(&self, test: impl Fn(&[Block<T>]) -> bool) -> usize {
        let mut degrees = self.layout.blocks.chunk_by(|a, b| a.j == b.j);
        degrees.find(|copies| test(copies)).map_or(0, |copies| copies[0].j.dimension())
    }

    /// The vectors that fill a register, side by side.
    fn vectors_in_register(&self) -> usize {
        self.registers.data / self.layout.kind.parts()
    }

    fn cheapest_algorithm(&self) -> (Algorithm, f64) {
        let Self { layout, registers, .. } = *self;
        let Geometry { count, shared, .. } = *self.geometry;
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
        let product = rotations
            * (each_rotation + in_registers(shared) * each_register + data.min(shared as f64) * lines);

        let phases = (rotations / set_up).ceil() * (ANGLES + 60.0 * sizes.longest);
        let per_item = ANGLES
            + matrices
            + CALL * sizes.per_item_calls
            + phases
            + in_registers(count) * sizes.per_item_register;

        let may_store_d = sizes.longest.powi(2) / 2.0 <= ALWAYS_STORED.max(count as f64 * lines);
        let is_few = count as f64 * sizes.blocks <= FEW_VECTORS * sizes.degrees;
        let mut best = (Algorithm::Streamed, streamed);
        if may_store_d && product < best.1 {
            best = (Algorithm::Product, product);
        }
        if may_store_d && shared < count && !is_few && per_item < best.1 {
            best = (Algorithm::PerItem, per_item);
        }
        (best.0, OPERATION_COST * best.1)
    }

    fn may_join_sides(&self) -> bool {
        self.layout.kind != Kind::Complex && self.registers.set_up > 1
    }

    fn may_go_by_rows(&self) -> bool {
        self.may_transpose()
            && self.layout.kind != Kind::Field
            && self.layout.length() * self.geometry.entry.output <= LONGEST_ROW * self.registers.data
    }

    /// Whether the product is better run along the rows of the array than on panels.
    fn rows_pay(&self) -> bool {
        let Self { layout, geometry, .. } = *self;
        let lanes = self.registers.data as f64;
        let rows = (geometry.shared / geometry.inner) as f64;
        if geometry.has_lines(self.vectors_in_register()) || rows < lanes {
            return false;
        }
        let mut along = 0.0;
        let mut transposed = 0.0;
        for block in &layout.blocks {
            let side = layout.kind.reals(block.j) as f64;
            let span = (block.span().len() * geometry.entry.output) as f64;
            let reals = side * geometry.inner as f64;
            // A register of results that spans two blocks depends on the inputs of both.
            along += reals.min(span) * (1.3 * (span + lanes / 2.0) + 2.0 * PASS).max(span * span / reals);
            transposed +=
                reals * (6.0 * PASS + side.min(operations(layout.kind, block.j) / side + 3.0 * PASS));
        }
        let packing = 4.0 * lanes * along;
        packing + rows * along < rows * transposed
    }

    /// The lines of the array must fill a register, and the product must be linear in their entries.
    fn may_stay_in_place(&self) -> bool {
        let is_linear =
            self.layout.is_real() || self.registers.are_plain && self.layout.kind == Kind::Complex;
        is_linear && self.geometry.has_lines(self.vectors_in_register()) && self.geometry.step().in_stack == 0
    }

    /// The product is efficient only with two registers for each matrix entry. Shorter lines are better transposed, if
    /// there are many rows.
    fn in_place_pays(&self) -> bool {
        let geometry = self.geometry;
        let has_many_rows =
            self.registers.are_plain && geometry.shared >= self.registers.data * geometry.inner;
        !has_many_rows || geometry.has_lines(2 * self.vectors_in_register())
    }

    /// Transposing needs input and output rows at the same offsets, and one rotation for all the vectors of a row.
    fn may_transpose(&self) -> bool {
        self.registers.are_plain
            && !self.geometry.broadcasts
            && self.layout.length() == self.layout.result_length
            && self.geometry.shared.is_multiple_of(self.geometry.inner)
    }

    /// Rows are transposed if they hold too few vectors to fill the registers where they stand.
    fn transposing_pays(&self) -> bool {
        let has_several_rows = self.geometry.shared > self.geometry.inner;
        !self.geometry.has_lines(if has_several_rows {
            2 * self.vectors_in_register()
        } else {
            self.registers.data
        })
    }

    /// Whether the vectors of one rotation are better served by one matrix for this degree than by its factors.
    fn dense_pays(&self, copies: &[Block<T>], algorithm: Algorithm, in_place: bool) -> bool {
        let kind = self.layout.kind;
        let j = copies[0].j;
        let lanes = self.registers.data;
        if algorithm == Algorithm::PerItem && !self.geometry.has_lines(self.vectors_in_register()) {
            return false;
        }
        let lines = kind.reals(j) as f64;
        let factored = match algorithm {
            Algorithm::PerItem => quarter_turns(kind, j) + 5.0 * PASS * lines,
            _ => operations(kind, j) + 3.0 * PASS * lines,
        };
        let mut dense = lines * lines + PASS * lines;
        if in_place {
            // This saves packing a panel, but the last register of a line may be nearly empty.
            let length = self.geometry.run_length() * kind.parts();
            dense = dense * length.next_multiple_of(lanes) as f64 / length as f64 - 4.0 * PASS * lines;
        }
        let registers = (copies.len() * self.geometry.shared.div_ceil(lanes)) as f64;
        // The matrix is found by taking a unit vector for each line through the factors.
        let finding = (lines / lanes as f64).ceil() * factored
            + if algorithm == Algorithm::PerItem { CALL } else { 0.0 };
        registers * (factored - dense) > finding
    }
}

/// Whether these are so many copies that, with a rotation in each lane, a matrix for each lane pays.
fn lane_matrices_pay<T>(kind: Kind, copies: &[Block<T>]) -> bool {
    let side = kind.reals(copies[0].j);
    side <= LARGEST_LANE_MATRIX && copies.len() >= 2 * side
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
            if lane_matrices_pay(layout.kind, copies) {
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
mod tests;

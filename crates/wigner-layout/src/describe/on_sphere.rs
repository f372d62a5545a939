//! A layout's vectors as functions on the sphere: between its entries and the a_lm of the Legendre transform.
//!
//! With N = sqrt((2l + 1) / (4 pi)), the field of spin weight s with the coefficients a is the sum of c D at k = s, for
//!
//! ```text
//! c_(l,-m) = exp(i pi s) (-1)^(m+s) N a_lm         and for a real field        c_lm = N conj(a_lm)
//! ```
//!
//! With a spin, a layout of real fields holds a *pair*: two vectors E and B, whose field has the coefficients -(E + iB).

use num_complex::Complex;
use num_traits::Zero;
use wigner_core::internal::{as_reals, as_reals_mut, integer};
use wigner_core::{Error, HalfInt, Real, Result, Spin, ensure, invalid};
use wigner_methods::Scratch;
use wigner_methods::internal::Settings;
use wigner_transform::internal::{Alm, AlmShape, MOST_CHANNELS, Sampler};

use super::block::{Block, healpy_row};
use super::layout::{Kind, Layout};
use super::rules::{Numbers, Rules, Slot};

/// Several functions share a recurrence, unless together they would have more values than this.
const VALUES_TOGETHER: usize = 1 << 22;

/// Up to this many nanoseconds for a batch of functions, threads share the batches and not the steps of one.
const SMALL_BATCH: f64 = 5e6;

impl<T: Real> Layout<T> {
    /// The largest order that has entries.
    pub(crate) fn m_max(&self) -> Spin {
        let l_max = self.l_max().dimension() / 2;
        let has_entries = |m: &Spin| {
            self.kind != Kind::Field || healpy_row(l_max, m.dimension() / 2) + l_max < self.length()
        };
        self.l_max().ladder().rfind(has_entries).unwrap_or_default()
    }

    /// Whether its vectors come in pairs (E, B) at this spin weight, and their values in pairs of real maps.
    pub(crate) fn takes_pairs(&self, spin: HalfInt) -> bool {
        spin.twice() != 0 && self.kind != Kind::Complex
    }

    /// Refuses a layout whose single vectors are no functions of this spin weight.
    pub(crate) fn require_function(&self, spin: HalfInt) -> Result<()> {
        ensure!(
            !self.takes_pairs(spin),
            "spin = {spin} needs a complex layout with every m, and this one is for real fields: convert the coefficients to complex_harmonics"
        );
        self.require_harmonics(spin)
    }

    /// Refuses a layout whose degrees do not make one function of this spin weight.
    fn require_harmonics(&self, spin: HalfInt) -> Result<()> {
        for copies in self.blocks.chunk_by(|a, b| a.j == b.j) {
            let (j, count) = (copies[0].j, copies.len());
            ensure!(
                j.is_integer() || spin.twice() != 0,
                "j = {j} has no values on the sphere: the degrees must be integers, unless the spin is a half-integer"
            );
            ensure!(
                j.is_integer() == spin.is_integer(),
                "j = {j} has no harmonics of spin = {spin}: j - spin must be an integer"
            );
            ensure!(
                count == 1,
                "the layout has {count} copies of degree {j}, and so is no one function: give each copy its own row"
            );
        }
        if spin.twice().abs() > self.l_max().twice() {
            return Err(Error::IndexOutOfRange { name: "spin", value: spin, j: self.l_max() });
        }
        Ok(())
    }

    /// The reals in an entry that is made from values of so many reals. Refuses complex values for a real field.
    pub(crate) fn parts_from_values(&self, name: &str, value_parts: usize) -> Result<usize> {
        if self.kind == Kind::Field && value_parts == 2 {
            return Err(invalid!(
                "the {name} are complex, but this layout is for real fields: use complex_harmonics, or take each part in turn"
            ));
        }
        Ok(value_parts.max(self.kind.parts()))
    }
}

/// Refuses an output whose elements do not have `expected` reals.
pub(crate) fn require_output_parts(found: usize, expected: usize) -> Result<()> {
    if found == expected {
        return Ok(());
    }
    let kind = if expected == 1 { "real" } else { "complex" };
    Err(invalid!("the result is {kind}, so its elements must be {kind} too"))
}

/// A linear map between a layout's entries and values on the sphere.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Operator {
    /// From entries to the values of their function.
    Synthesis,
    /// From weighted values to the entries of their sums with conj(Y).
    Analysis,
}

pub(crate) struct OnSphere<T> {
    /// With one channel.
    shape: AlmShape,
    /// The entries of a vector, and the reals in an entry.
    length: usize,
    pub parts: usize,
    /// The vectors that make one function: 2 for a pair.
    pub vectors: usize,
    /// The block of the largest degree. The others mostly differ from it by one offset and one factor each.
    model: Block<T>,
    /// For each degree: that offset, and for each operator N over that factor or N times it. They are 0 for a missing degree.
    offsets: Vec<isize>,
    factors: [Vec<T>; 2],
    /// The blocks that differ otherwise. Their degrees have the factor 0 above.
    irregular: Vec<Block<T>>,
    /// To the orthonormal complex harmonics, and back.
    rules: [Rules<T>; 2],
}

/// Terms between one part of some entries, and one column of an order pair from `row` on.
struct Run<'a, T> {
    /// Each row has this entry plus its offset, and this weight times its factor.
    entry: usize,
    weight: T,
    offsets: &'a [isize],
    factors: &'a [T],
    /// 1 for the second vector of a pair.
    member: usize,
    part: usize,
    row: usize,
    column: usize,
}

impl<T: Real> Run<'_, T> {
    /// For each row, its real among entries that are `line` reals apart, and its factor.
    #[inline(always)]
    fn terms(&self, line: usize) -> impl Iterator<Item = (usize, T)> {
        let (first, weight) = (self.entry * line + self.part, self.weight.clone());
        let term = move |(offset, factor): (&isize, &T)| {
            (first.wrapping_add_signed(offset * line as isize), weight.clone() * factor)
        };
        self.offsets.iter().zip(self.factors).map(term)
    }
}

/// Where a vector or a map starts, in an array `[outer][members][length][inner]`. They are numbered as `[outer][inner][members]`.
pub(crate) fn start_of(number: usize, members: usize, length: usize, inner: usize) -> usize {
    let function = number / members;
    (function / inner * members + number % members) * length * inner + function % inner
}

/// The axes before those of a layout or a grid, less that of a pair if there are two `members`.
pub(crate) fn without_pair(before: &[usize], members: usize, spin: HalfInt) -> Result<&[usize]> {
    let rest = if members == 2 { before.strip_suffix(&[2]) } else { Some(before) };
    rest.ok_or_else(|| invalid!("spin = {spin} needs a complex layout, or else pairs: E and B, or two real maps, on an axis of length 2 just before those of the layout or the points. But the axes there are {before:?}"))
}

fn norm<T: Real>(j: Spin) -> T {
    (integer::<T>(j.dimension()) / T::pi().times_power_of_two(2)).sqrt()
}

impl<T: Real> OnSphere<T> {
    /// For entries of `parts` reals, and values of `value_parts`.
    pub fn new(layout: &Layout<T>, spin: HalfInt, [parts, value_parts]: [usize; 2]) -> Result<Self> {
        layout.require_harmonics(spin)?;
        ensure!(
            !layout.takes_pairs(spin) || [parts, value_parts] == [layout.kind.parts(), 1],
            "with spin = {spin} this layout holds a pair of real fields, but these are complex: use complex_harmonics"
        );
        let is_real = value_parts == 1 && spin.twice() == 0;
        let ours = Numbers { kind: layout.kind, parts };
        let theirs = Numbers { kind: if is_real { Kind::Field } else { Kind::Complex }, parts: 2 };
        let degrees = layout.l_max().ladder().len();
        let mut field = Self {
            shape: AlmShape { j_max: layout.l_max(), m_max: layout.m_max(), k: spin, is_real, channels: 1 },
            length: layout.length(),
            parts,
            vectors: 1 + usize::from(layout.takes_pairs(spin)),
            model: layout.blocks[0].clone(),
            offsets: vec![0; degrees],
            factors: [vec![T::zero(); degrees], vec![T::zero(); degrees]],
            irregular: Vec::new(),
            rules: [Rules::new(ours, theirs), Rules::new(theirs, ours)],
        };
        for block in &layout.blocks {
            let Some((offset, scale)) = block.relative_to(&field.model) else {
                field.irregular.push(block.clone());
                continue;
            };
            let degree = (block.j.dimension() - 1) / 2;
            field.offsets[degree] = offset;
            field.factors[0][degree] = norm::<T>(block.j) / &scale;
            field.factors[1][degree] = norm::<T>(block.j) * scale;
        }
        Ok(field)
    }

    pub fn shape(&self, channels: usize) -> AlmShape {
        AlmShape { channels, ..self.shape }
    }

    /// How many of `count` functions go together, if each has so many values.
    pub fn together(&self, count: usize, values: usize) -> usize {
        let size = values.max(4 * self.shape.order_pairs() * self.shape.terms(0));
        (VALUES_TOGETHER / size).min(count).clamp(1, MOST_CHANNELS)
    }

    /// The real of an order pair's first row and channel that stands for a slot of the complex harmonics, and its sign.
    fn in_alm(&self, order: usize, slot: Slot, member: usize) -> (usize, f64) {
        if self.shape.is_real {
            return (slot.part, if slot.part == 1 { -1.0 } else { 1.0 });
        }
        let twice_s = self.shape.k.twice();
        let twice_m = self.shape.twice_m(order, usize::from(slot.is_negative));
        // The powers of i: of the part, of exp(i pi s), of (-1)^(m+s), and of the -1 and -i in -(E + iB).
        let of_pair = if self.vectors == 2 { 2 + member as i64 } else { 0 };
        let quarter_turns = (slot.part as i64 + twice_s + twice_m + twice_s + of_pair).rem_euclid(4) as usize;
        (2 * usize::from(twice_m > 0) + quarter_turns % 2, if quarter_turns < 2 { 1.0 } else { -1.0 })
    }

    /// The reals of one function's vectors.
    pub fn reals(&self) -> usize {
        self.vectors * self.length * self.parts
    }

    /// Gives `work` the terms of an operator at one order pair, times `gain`, in runs of consecutive degrees.
    fn for_each_run(&self, operator: Operator, order: usize, gain: f64, mut work: impl FnMut(Run<T>)) {
        let lowest = self.shape.twice_lowest(order) / 2;
        for rule in self.rules[operator as usize].of(&self.model, order) {
            for ((from, weight), member) in
                rule.terms.iter().flat_map(|term| (0..self.vectors).map(move |member| (term, member)))
            {
                let (ours, theirs) =
                    if operator == Operator::Analysis { (rule.to, *from) } else { (*from, rule.to) };
                let (column, sign) = self.in_alm(order, theirs, member);
                let mut run = |block: &Block<T>, row: usize, offsets: &[isize], factors: &[T]| {
                    let position = ours.position(block, order);
                    let weight = T::from_f64(sign * gain) * weight;
                    let weight = if operator == Operator::Analysis {
                        weight * block.scale(position)
                    } else {
                        weight / block.scale(position)
                    };
                    work(Run {
                        entry: block.place(position),
                        member,
                        part: ours.part,
                        row,
                        column,
                        weight,
                        offsets,
                        factors,
                    });
                };
                run(&self.model, 0, &self.offsets[lowest..], &self.factors[operator as usize][lowest..]);
                for block in &self.irregular {
                    let Some(row) = ((block.j.dimension() - 1) / 2).checked_sub(lowest) else { break };
                    run(block, row, &[0], &[norm(block.j)]);
                }
            }
        }
    }

    /// How many orders a coefficient stands for in a synthesis, while its adjoint counts each once.
    fn copies(&self, order: usize) -> f64 {
        if self.shape.is_real && order > 0 { 2.0 } else { 1.0 }
    }

    /// Adds one order pair of vectors whose entries are `line` reals apart: for a synthesis, or for the transposed analysis.
    pub fn gather(
        &self,
        operator: Operator,
        order: usize,
        vectors: &[&[T]],
        line: usize,
        out: &mut [Complex<T>],
    ) {
        let gain = if operator == Operator::Analysis { 1.0 / self.copies(order) } else { 1.0 };
        let (reals, width) = (as_reals_mut(out), 2 * self.shape.parts());
        self.for_each_run(operator, order, gain, |run| {
            let step = width * vectors.len() / self.vectors;
            for (number, vector) in vectors[run.member..].iter().step_by(self.vectors).enumerate() {
                let rows = reals[run.row * step + number * width + run.column..].chunks_mut(step);
                run.terms(line).zip(rows).for_each(|((real, factor), row)| row[0] += factor * &vector[real]);
            }
        });
    }

    /// Adds one order pair's sums of conj(D) to one vector after another: for an analysis, or for the transposed synthesis.
    pub fn scatter(&self, operator: Operator, order: usize, sums: &[Complex<T>], out: &mut [T]) {
        let gain = if operator == Operator::Synthesis { self.copies(order) } else { 1.0 };
        let (reals, width) = (as_reals(sums), 2 * self.shape.parts());
        let step = width * out.len() / self.reals();
        self.for_each_run(operator, order, gain, |run| {
            for (number, vector) in out.chunks_exact_mut(self.reals()).enumerate() {
                let vector = &mut vector[run.member * self.length * self.parts..];
                let rows = reals[run.row * step + number * width + run.column..].chunks(step);
                run.terms(self.parts)
                    .zip(rows)
                    .for_each(|((real, factor), row)| vector[real] += factor * &row[0]);
            }
        });
    }

    /// Adds the coefficients of one function to `out`, in the layout of `to`. A pair gets the real fields that make it up.
    pub fn convert(&self, vectors: &[&[T]], line: usize, to: &Self, out: &mut [T]) {
        for order in 0..self.shape.order_pairs().min(to.shape.order_pairs()) {
            let mut rows = vec![Complex::zero(); self.shape.size(order..order + 1)];
            self.gather(Operator::Synthesis, order, vectors, line, &mut rows);
            // Gathering has multiplied by N, and scattering will again.
            for (row, j) in rows.rchunks_exact_mut(2).zip(self.shape.j_max.ladder().rev()) {
                row.iter_mut()
                    .for_each(|z| *z /= integer::<T>(j.dimension()) / T::pi().times_power_of_two(2));
            }
            to.scatter(Operator::Analysis, order, &rows, out);
        }
    }

    /// The vector with this `number` in an array whose entries are `line` reals apart, from its first real on. The two of a
    /// pair have consecutive numbers.
    pub fn vector<'a>(&self, reals: &'a [T], line: usize, number: usize) -> &'a [T] {
        &reals[start_of(number, self.vectors, self.length, line / self.parts) * self.parts..]
    }

    /// All that a synthesis gathers.
    pub fn alm_of(&self, vectors: &[&[T]], line: usize) -> Result<Alm<T>> {
        let mut alm = Alm::zeros(self.shape(vectors.len()))?;
        for order in 0..self.shape.order_pairs() {
            self.gather(Operator::Synthesis, order, vectors, line, alm.of_order(order));
        }
        Ok(alm)
    }

    /// Adds the sums of conj(Y) times some values at the points of a sampler, to one vector after another.
    pub fn add_sources(
        &self,
        sampler: &Sampler<T>,
        values: &[T],
        out: &mut [T],
        settings: &Settings,
    ) -> Result<()> {
        let mut moments = Alm::zeros(self.shape(out.len() / self.reals()))?;
        sampler.add_moments(values, &mut moments, settings)?;
        for order in 0..self.shape.order_pairs() {
            self.scatter(Operator::Analysis, order, moments.of_order(order), out);
        }
        Ok(())
    }
}

/// Runs `work` on each batch of functions, which takes about `cost` nanoseconds, with the settings for its own steps.
pub(crate) fn for_each_batch<T: Real, Batch>(
    mut batches: impl ExactSizeIterator<Item = Batch> + Send,
    cost: f64,
    settings: &Settings,
    scratch: &mut Scratch,
    work: impl Fn(Batch, &Settings, &mut Scratch) -> Result<()> + Sync,
) -> Result<()> {
    let workers = settings.workers::<T>(cost * batches.len() as f64);
    if cost > SMALL_BATCH || batches.len() < workers.count {
        return batches.try_for_each(|batch| work(batch, settings, scratch));
    }
    let alone = settings.alone();
    workers.run_in(scratch, batches, |batch, scratch| work(batch, &alone, scratch))
}

//! The values of a layout's functions in given directions, and the coefficients of a point source.
//!
//! Both take the directions a tile at a time, and make the real harmonics there in [`table`]. The layout
//! enters only through the [rules](super::rules) between its entries and those harmonics. [`sums`] serves any
//! array, and [`in_place`] many vectors that share their directions.

mod axes;
mod dots;
pub(crate) mod engine;
mod in_place;
mod sums;
mod table;

use std::sync::Mutex;

use wigner_core::internal::{element_count, require_length, zeros};
use wigner_core::{Error, Real, Result, convert};
use wigner_methods::internal::{Settings, for_each_task, with_held};
use wigner_methods::{Coefficient, Options, Scratch};

use self::axes::{Axes, Place};
use self::engine::{AnyEvaluator, evaluate_engine};
use self::in_place::Arrangement;
use self::sums::{Buffers, Evaluation, values_size};
use self::table::{HarmonicLines, Wanted};
use crate::array::aligned::line_stride;
use crate::array::cuts::cut_at_multiples;
use crate::describe::block::Block;
use crate::describe::layout::{Kind, Layout};
use crate::describe::real_basis::RealBasis;
use crate::describe::rules::{Numbers, Rules};

/// The directions in a tile.
const TILE: usize = 256;
/// The vectors in a task, which make its table again.
const VECTORS_PER_TASK: usize = 2040;

/// The basis of the table.
const TABLE: Kind = Kind::Real(RealBasis::NoCondonShortley);

impl<T: Real> Layout<T> {
    /// The values of the functions in `directions`, which are vectors of any length but zero.
    ///
    /// The array is as for [`rotate`](Self::rotate). The directions have the shape `stack`, which lines up with
    /// the data's other axes as that of rotations does; the result has those axes alone. `F` must be complex if
    /// the data are, unless the layout is `healpy`. Half-integer spins and repeated degrees are refused.
    ///
    /// ```
    /// use wigner_big_d::Layout;
    /// let layout = Layout::<f64>::geomagnetic(1)?;
    /// let (up, along_x) = ([0.0, 0.0, 2.0], [1.0, 0.0, 0.0]);
    /// let values: Vec<f64> = layout.evaluate(&[3.0, 4.0, 0.0], &[3], 0, &[up, along_x], &[2])?;
    /// wigner_big_d::approx::assert_abs_diff_eq!(values[..], [3.0, 4.0], epsilon = 1e-14);
    /// # Ok::<(), wigner_big_d::Error>(())
    /// ```
    pub fn evaluate<E: Coefficient<T>, F: Coefficient<T>, D: Real>(
        &self,
        data: &[E],
        shape: &[usize],
        axis: usize,
        directions: &[[D; 3]],
        stack: &[usize],
    ) -> Result<Vec<F>> {
        require_length("the data", data, element_count(shape.iter().copied()))?;
        require_length("the directions", directions, element_count(stack.iter().copied()))?;
        let mut out = zeros::<T, F>(element_count(self.evaluated_shape(shape, axis, stack)?))?;
        self.evaluate_into(data, shape, axis, directions, stack, &mut out, &Options::new())?;
        Ok(out)
    }

    /// The shape of what [`evaluate`](Self::evaluate) returns.
    pub fn evaluated_shape(&self, shape: &[usize], axis: usize, stack: &[usize]) -> Result<Vec<usize>> {
        Ok(Axes::new(self, shape, axis, stack)?.shape)
    }

    /// [`evaluate`](Self::evaluate) into `out`, with options that name no method.
    #[allow(clippy::too_many_arguments, reason = "those of evaluate, and two more")]
    pub fn evaluate_into<E: Coefficient<T>, F: Coefficient<T>, D: Real>(
        &self,
        data: &[E],
        shape: &[usize],
        axis: usize,
        directions: &[[D; 3]],
        stack: &[usize],
        out: &mut [F],
        options: &Options,
    ) -> Result<()> {
        let axes = &Axes::new(self, shape, axis, stack)?;
        require_length("the data", data, element_count(shape.iter().copied()))?;
        require_length("the directions", directions, element_count(stack.iter().copied()))?;
        require_length("the output", out, element_count(axes.shape.iter().copied()))?;
        self.require_parts(E::PARTS)?;
        self.require_room_for_values(E::PARTS, F::PARTS)?;
        require_directions(directions)?;
        let direction = |index: usize| widened::<T, D>(&directions[index]);
        let harmonics = &Harmonics::new(self, &direction, options)?;
        if out.is_empty() {
            return Ok(());
        }
        self.require_real_fields(E::reals(data), axes.inner * E::PARTS)?;
        let rules = Rules::new(
            Numbers { kind: self.kind, parts: E::PARTS },
            Numbers { kind: TABLE, parts: F::PARTS },
        );
        let data = E::reals(data);
        let evaluation = Evaluation { harmonics, axes, rules, data, parts: [E::PARTS, F::PARTS] };
        evaluate_all(&evaluation, F::reals_mut(out))
    }

    /// For each direction in turn, the coefficients of a delta function there: an ambisonic encoder, a distant light.
    ///
    /// ```
    /// use wigner_big_d::Layout;
    /// let from_the_left: Vec<f64> = Layout::<f64>::ambix(1)?.point_source(&[[0.0, 1.0, 0.0]])?;
    /// wigner_big_d::approx::assert_abs_diff_eq!(from_the_left[..], [1.0, 1.0, 0.0, 0.0], epsilon = 1e-15);
    /// # Ok::<(), wigner_big_d::Error>(())
    /// ```
    pub fn point_source<E: Coefficient<T>, D: Real>(&self, directions: &[[D; 3]]) -> Result<Vec<E>> {
        let mut out = zeros::<T, E>(element_count([directions.len(), self.length()]))?;
        self.point_source_into(directions, &mut out, &Options::new())?;
        Ok(out)
    }

    /// [`point_source`](Self::point_source) into `out`, with options that name no method.
    pub fn point_source_into<E: Coefficient<T>, D: Real>(
        &self,
        directions: &[[D; 3]],
        out: &mut [E],
        options: &Options,
    ) -> Result<()> {
        require_length("the output", out, element_count([directions.len(), self.length()]))?;
        self.require_parts(E::PARTS)?;
        require_directions(directions)?;
        let direction = |index: usize| widened::<T, D>(&directions[index]);
        Harmonics::new(self, &direction, options)?.point_sources(E::reals_mut(out), E::PARTS)
    }
}

fn require_directions<D: Real>(directions: &[[D; 3]]) -> Result<()> {
    let is_usable = |vector: &[D; 3]| vector.iter().all(D::is_finite) && !vector.iter().all(D::is_zero);
    let Some(index) = directions.iter().position(|vector| !is_usable(vector)) else { return Ok(()) };
    let reason = format!("direction {index} is {:?}: it must be finite and not zero", directions[index]);
    Err(Error::InvalidRequest { reason })
}

fn widened<T: Real, D: Real>(direction: &[D; 3]) -> [T::Wide; 3] {
    direction.each_ref().map(convert::<D, T::Wide>)
}

/// The harmonics of one layout, at any of some directions.
struct Harmonics<'a, T: Real> {
    layout: &'a Layout<T>,
    direction: &'a (dyn Fn(usize) -> [T::Wide; 3] + Sync),
    wanted: Wanted<T>,
    engine: Box<AnyEvaluator<T>>,
    settings: Settings,
}

impl<'a, T: Real> Harmonics<'a, T> {
    fn new(
        layout: &'a Layout<T>,
        direction: &'a (dyn Fn(usize) -> [T::Wide; 3] + Sync),
        options: &Options,
    ) -> Result<Self> {
        for copies in layout.blocks.chunk_by(|a, b| a.j == b.j) {
            let j = copies[0].j;
            let count = copies.len();
            let reason = match count {
                _ if !j.is_integer() => {
                    format!("j = {j} has no values on the sphere: the degrees must be integers")
                }
                2.. => format!(
                    "the layout has {count} copies of degree {j}, and so is no one function: give each copy its own row"
                ),
                _ => continue,
            };
            return Err(Error::InvalidRequest { reason });
        }
        let settings = Settings::without_method(options, "evaluating")?;
        let wanted = Wanted::new(
            layout.blocks.iter().map(|block| block.j.dimension() / 2),
            layout.l_max().dimension() / 2,
        );
        Ok(Self { layout, direction, wanted, engine: evaluate_engine(&settings)?, settings })
    }

    fn block(&self, l: usize) -> &'a Block<T> {
        let blocks = &self.layout.blocks;
        // Most layouts have every degree from the top down.
        let guess = blocks.get(self.wanted.norms.len() - 1 - l).filter(|block| block.j.dimension() / 2 == l);
        guess.unwrap_or_else(|| &blocks[blocks.partition_point(|block| block.j.dimension() / 2 > l)])
    }

    /// The work for one direction, in the units that decide on threads.
    fn cost(&self) -> usize {
        self.wanted.norms.len().saturating_pow(2).saturating_add(100)
    }

    /// Gives `take` the table at the directions with these numbers, a few lines at a time.
    fn tabulate(
        &self,
        numbers: impl Iterator<Item = usize>,
        scratch: &mut Scratch,
        take: &mut dyn FnMut(HarmonicLines<T>),
    ) -> Result<()> {
        let mut directions: Vec<_> = numbers.map(self.direction).collect();
        if self.layout.cycled {
            directions.iter_mut().for_each(|direction| direction.rotate_right(1));
        }
        directions.resize(directions.len().next_multiple_of(self.engine.lanes()), directions[0].clone());
        self.engine.tabulate(&directions, &self.wanted, &self.settings, scratch, take)
    }

    fn point_sources(&self, out: &mut [T], parts: usize) -> Result<()> {
        let layout = self.layout;
        let row = self.layout.length() * parts;
        let rules = Rules::<T>::new(Numbers { kind: TABLE, parts: 1 }, Numbers { kind: layout.kind, parts });
        let cost = self.cost().saturating_mul(out.len() / row);
        let tiles = out.chunks_mut(row.saturating_mul(TILE)).enumerate();
        for_each_task::<T, _>(&self.settings, cost, tiles, &mut Scratch::new(), |(tile, out), scratch, _| {
            out.fill(T::zero());
            self.tabulate((tile * TILE..).take(out.len() / row), scratch, &mut |table| {
                let mut lines = table.lines;
                for &(l, m) in table.labels {
                    let block = self.block(l);
                    // A coefficient of the complex harmonics is the conjugate of its harmonic, as the rules give it.
                    for rule in rules.of(block, m) {
                        let position = rule.to.position(block, m);
                        for (slot, weight) in
                            rule.terms.iter().filter(|_| block.place(position) < layout.length())
                        {
                            let factor = block.scale(position) * weight;
                            let line = &lines[usize::from(slot.is_negative) * table.stride..];
                            let entries =
                                out[block.place(position) * parts + rule.to.part..].iter_mut().step_by(row);
                            entries
                                .zip(line)
                                .for_each(|(entry, harmonic)| *entry += factor.clone() * harmonic);
                        }
                    }
                    lines = &lines[(1 + usize::from(m > 0)) * table.stride..];
                }
            })
        })
    }
}

fn evaluate_all<T: Real>(evaluation: &Evaluation<T>, out: &mut [T]) -> Result<()> {
    match evaluation.arrangement() {
        Some(Arrangement::Rows) => evaluation.of_rows(out),
        Some(Arrangement::Channels) => evaluation.of_channels(out),
        None => evaluate_by_tiles(evaluation, &Mutex::new(out)),
    }
}

fn evaluate_by_tiles<T: Real>(evaluation: &Evaluation<T>, out: &Mutex<&mut [T]>) -> Result<()> {
    let Evaluation { harmonics, axes, .. } = *evaluation;
    let each = axes.directions.count();
    let vectors = axes.vectors.count();
    let count = each * axes.both.count();
    // In a product, all the lanes of a tile must have the same vectors.
    let groups = cut_at_multiples(0..count, if evaluation.is_product() { each } else { count });
    let tiles = groups.flat_map(|group| {
        let length = group.len().div_ceil(group.len().div_ceil(TILE)).next_multiple_of(32);
        group.clone().step_by(length).map(move |first| first..group.end.min(first + length))
    });
    let tasks = tiles.flat_map(|tile| {
        cut_at_multiples(0..vectors, VECTORS_PER_TASK).map(move |some| (tile.clone(), some))
    });
    let cost = harmonics.cost().saturating_mul(count).saturating_mul(1 + vectors / 16);
    for_each_task::<T, _>(
        &harmonics.settings,
        cost,
        tasks,
        &mut Scratch::new(),
        |(tile, vectors), scratch, _| {
            with_held(scratch, |buffers: &mut Buffers<T>, scratch| {
                let place = |index: usize| match each {
                    1 => axes.both.locate(index, Place::default()),
                    _ => {
                        axes.directions.locate(index % each, axes.both.locate(index / each, Place::default()))
                    }
                };
                buffers.lanes.clear();
                buffers.lanes.extend(tile.map(place));
                buffers.values.make_room(values_size(line_stride::<T>(TILE)))?;
                let numbers: Vec<usize> = buffers.lanes.iter().map(|lane| lane.direction).collect();
                harmonics.tabulate(numbers.into_iter(), scratch, &mut |table| {
                    evaluation.add(&table, vectors.clone(), buffers, out)
                })
            })
        },
    )
}

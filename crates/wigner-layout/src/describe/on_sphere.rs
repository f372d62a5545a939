//! A layout's vectors as functions on the sphere: between its entries and the a_lm of the Legendre transform.
//!
//! With N = sqrt((2l + 1) / (4 pi)), the field of spin weight s with the coefficients a is the sum of c D at k = s, for
//!
//! ```text
//! c_(l,-m) = exp(i pi s) (-1)^(m+s) N a_lm         and for a real field        c_lm = N conj(a_lm)
//! ```

use wigner_core::internal::{as_reals, as_reals_mut, integer};
use wigner_core::{Error, HalfInt, Real, Result, Spin};
use wigner_methods::internal::Settings;
use wigner_transform::internal::{Alm, AlmShape};

use super::block::{Block, healpy_row};
use super::layout::{Kind, Layout};
use super::rules::{Numbers, Rules, Slot};

/// So many functions share a recurrence, unless together they would have more values than the second number.
const MOST_CHANNELS: usize = 4;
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

    /// Refuses a layout whose vectors are no functions of this spin weight.
    pub(crate) fn require_function(&self, spin: HalfInt) -> Result<()> {
        let refuse = |reason: String| Err(Error::InvalidRequest { reason });
        if spin.twice() != 0 && self.kind != Kind::Complex {
            return refuse(format!(
                "spin = {spin} needs a complex layout with every m, and this one is for real fields: convert the coefficients to complex_harmonics"
            ));
        }
        for copies in self.blocks.chunk_by(|a, b| a.j == b.j) {
            let (j, count) = (copies[0].j, copies.len());
            if j.is_integer() != spin.is_integer() && spin.twice() == 0 {
                return refuse(format!(
                    "j = {j} has no values on the sphere: the degrees must be integers, unless the spin is a half-integer"
                ));
            }
            if j.is_integer() != spin.is_integer() {
                return refuse(format!(
                    "j = {j} has no harmonics of spin = {spin}: j - spin must be an integer"
                ));
            }
            if count > 1 {
                return refuse(format!(
                    "the layout has {count} copies of degree {j}, and so is no one function: give each copy its own row"
                ));
            }
        }
        if spin.twice().abs() > self.l_max().twice() {
            return Err(Error::IndexOutOfRange { name: "spin", value: spin, j: self.l_max() });
        }
        Ok(())
    }

    /// The reals in an entry that is made from values of so many reals. Refuses complex values for a real field.
    pub(crate) fn parts_from_values(&self, name: &str, value_parts: usize) -> Result<usize> {
        if self.kind == Kind::Field && value_parts == 2 {
            let reason = format!(
                "the {name} are complex, but this layout is for real fields: use complex_harmonics, or take each part in turn"
            );
            return Err(Error::InvalidRequest { reason });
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
    Err(Error::InvalidRequest { reason: format!("the result is {kind}, so its elements must be {kind} too") })
}

pub(crate) struct OnSphere<'a, T> {
    layout: &'a Layout<T>,
    /// With one channel.
    shape: AlmShape,
    /// The reals in an entry.
    parts: usize,
    /// For each block, N over its scale and N times it. A block with several scales has N alone.
    factors: Vec<[T; 2]>,
    /// To the orthonormal complex harmonics, and back.
    rules: [Rules<T>; 2],
}

impl<'a, T: Real> OnSphere<'a, T> {
    /// For entries of `parts` reals, and values of `value_parts`.
    pub fn new(layout: &'a Layout<T>, spin: HalfInt, [parts, value_parts]: [usize; 2]) -> Result<Self> {
        layout.require_function(spin)?;
        let is_real = value_parts == 1 && spin.twice() == 0;
        let ours = Numbers { kind: layout.kind, parts };
        let theirs = Numbers { kind: if is_real { Kind::Field } else { Kind::Complex }, parts: 2 };
        let factors = |block: &Block<T>| {
            let norm = (integer::<T>(block.j.dimension()) / T::pi().times_power_of_two(2)).sqrt();
            let scale = if block.scales.len() > 1 { T::one() } else { block.scale(0) };
            [norm.clone() / &scale, norm * scale]
        };
        Ok(Self {
            layout,
            shape: AlmShape { j_max: layout.l_max(), m_max: layout.m_max(), k: spin, is_real, channels: 1 },
            parts,
            factors: layout.blocks.iter().map(factors).collect(),
            rules: [Rules::new(ours, theirs), Rules::new(theirs, ours)],
        })
    }

    pub fn shape(&self, channels: usize) -> AlmShape {
        AlmShape { channels, ..self.shape }
    }

    /// How many of `count` functions go together, if each has so many values.
    pub fn together(&self, count: usize, values: usize) -> usize {
        let size = values.max(4 * self.shape.order_pairs() * self.shape.terms(0));
        (VALUES_TOGETHER / size).min(count).clamp(1, MOST_CHANNELS)
    }

    /// The real of an `Alm`'s first row and channel that stands for a slot of the complex harmonics, and its sign.
    fn in_plane(&self, order: usize, slot: Slot) -> (usize, f64) {
        if self.shape.is_real {
            return (slot.part, if slot.part == 1 { -1.0 } else { 1.0 });
        }
        let twice_s = self.shape.k.twice();
        let twice_m = self.shape.twice_m(order, usize::from(slot.is_negative));
        // The powers of i: of the part, of exp(i pi s), and of (-1)^(m+s).
        let quarter_turns = (slot.part as i64 + twice_s + twice_m + twice_s).rem_euclid(4) as usize;
        (2 * usize::from(twice_m > 0) + quarter_turns % 2, if quarter_turns < 2 { 1.0 } else { -1.0 })
    }

    /// Calls `link` with an entry, a part of it, a real of the `Alm`'s first channel, and the factor from one to the other.
    #[inline(always)]
    fn for_each_link(
        &self,
        alm_starts: &[usize],
        channels: usize,
        is_outward: bool,
        mut link: impl FnMut(usize, usize, usize, T),
    ) {
        let blocks = &self.layout.blocks;
        let row = 2 * self.shape(channels).components();
        for (order, start) in alm_starts.iter().enumerate() {
            let lowest = self.shape.twice_lowest(order);
            let reached = &blocks[..blocks.partition_point(|block| block.j.dimension() > lowest)];
            for rule in self.rules[usize::from(is_outward)].of(&blocks[0], order) {
                for (from, weight) in &rule.terms {
                    let (ours, theirs) = if is_outward { (rule.to, *from) } else { (*from, rule.to) };
                    let (column, sign) = self.in_plane(order, theirs);
                    let weight = T::from_f64(sign) * weight;
                    for (block, factors) in reached.iter().zip(&self.factors) {
                        let position = ours.position(block, order);
                        let mut factor = weight.clone() * &factors[usize::from(is_outward)];
                        match block.scales.get(position).filter(|_| block.scales.len() > 1) {
                            Some(scale) if is_outward => factor *= scale,
                            Some(scale) => factor /= scale,
                            None => {}
                        }
                        link(
                            block.place(position),
                            ours.part,
                            start + (block.j.dimension() - lowest) / 2 * row + column,
                            factor,
                        );
                    }
                }
            }
        }
    }

    /// The `Alm` of these vectors, whose entries are `line` reals apart.
    pub fn gather(&self, vectors: &[&[T]], line: usize) -> Result<Alm<T>> {
        let mut alm = Alm::zeros(self.shape(vectors.len()))?;
        let starts = starts_in_reals(&alm);
        let step = 2 * self.shape.parts();
        let reals = as_reals_mut(&mut alm.values);
        self.for_each_link(&starts, vectors.len(), false, |entry, part, real, factor| {
            for (channel, vector) in vectors.iter().enumerate() {
                reals[real + channel * step] += vector[entry * line + part].clone() * &factor;
            }
        });
        Ok(alm)
    }

    /// From the sums of conj(D) times some values, the entries for the sums of conj(Y) times them. `out` must be zero, and
    /// gets one vector after another.
    pub fn scatter(&self, moments: &Alm<T>, out: &mut [T]) {
        let channels = moments.shape.channels;
        let (step, length) = (2 * self.shape.parts(), out.len() / channels);
        let reals = as_reals(&moments.values);
        self.for_each_link(&starts_in_reals(moments), channels, true, |entry, part, real, factor| {
            for channel in 0..channels {
                out[channel * length + entry * self.parts + part] +=
                    reals[real + channel * step].clone() * &factor;
            }
        });
    }
}

fn starts_in_reals<T: Real>(alm: &Alm<T>) -> Vec<usize> {
    (0..alm.shape.order_pairs()).map(|order_pair| 2 * alm.span(order_pair..order_pair).start).collect()
}

/// Runs `work` on each batch of functions, which takes about `cost` nanoseconds, with the settings for its own steps.
pub(crate) fn for_each_batch<T: Real, Batch>(
    mut batches: impl ExactSizeIterator<Item = Batch> + Send,
    cost: f64,
    settings: &Settings,
    work: impl Fn(Batch, &Settings) -> Result<()> + Sync,
) -> Result<()> {
    let total = cost * batches.len() as f64;
    if cost > SMALL_BATCH || batches.len() < settings.workers::<T>(total).count {
        return batches.try_for_each(|batch| work(batch, settings));
    }
    let alone = settings.alone();
    settings.workers::<T>(total).run(batches, |batch, _| work(batch, &alone))
}

//! The FFTs in phi of all the rings of a map: between the Fourier coefficients F_m and the values.
//!
//! A complex ring takes one FFT. A real ring shares one with its mirror image, as the real and the imaginary part. So
//! each task takes some rings from both ends of the map.

use std::ops::Range;

use num_complex::Complex;
use wigner_core::internal::prefetch_far;
use wigner_core::{Real, Result, Spin};
use wigner_methods::Scratch;
use wigner_methods::internal::{Settings, with_held};

use super::alm::{AlmShape, MOST_CHANNELS};
use super::legendre::RingOrders;
use super::longitudes::Longitudes;
use super::ring_dft::{DftMemory, RingDft, split_reals};
use crate::fft::Planner;

/// The rings that a task takes from each end. Each row of F then gives it whole cache lines.
const RINGS_TOGETHER: usize = 8;

/// Where the values stand among some reals. The point i of a ring is at the sum of `first`, of `channel` and `part` times
/// their numbers, of the ring's start, and of `point` times i.
#[derive(Clone, Copy)]
pub struct MapStrides {
    pub first: usize,
    pub channel: usize,
    pub part: usize,
    /// From the start of one ring to the next, unless each follows the last point of the one before.
    pub row: Option<usize>,
    pub point: usize,
    /// 1 if there are only real parts.
    pub parts: usize,
    /// The reals fall into pieces of this length, in each of which the rings follow one another.
    pub piece: usize,
}

/// The weight of each point of each ring. Points past the first `points` of a ring have none.
pub(crate) struct RingWeights<T> {
    pub by_ring: Vec<T>,
    pub points: usize,
}

pub(crate) struct RingStage<T> {
    dfts: Vec<RingDft<T>>,
    /// For each ring, the number of its DFT, and the points before it. The last entry only marks the end.
    rings: Vec<(usize, usize)>,
}

/// The two parts of a slice that one task owns: one near its front, and one near its back.
struct Ends<'a, E> {
    pieces: [&'a mut [E]; 2],
    starts: [usize; 2],
}

impl<E> Ends<'_, E> {
    /// What it has of the whole slice from `place` on.
    fn from(&mut self, place: usize) -> &mut [E] {
        let end = usize::from(place >= self.starts[1]);
        &mut self.pieces[end][place - self.starts[end]..]
    }
}

impl<T: Real> RingStage<T> {
    /// Each order is multiplied by the `gain` of its size.
    pub fn new(
        m_max: Spin,
        longitudes: &[Longitudes<T::Wide>],
        gain: Option<&dyn Fn(f64) -> f64>,
    ) -> Result<Self> {
        let mut planner = Planner::new();
        let mut stage = Self { dfts: Vec::new(), rings: Vec::new() };
        let mut start = 0;
        for (ring, own) in longitudes.iter().enumerate() {
            // A ring may be like its mirror image, or like one of its neighbours.
            let mut earlier =
                [longitudes.len() - 1 - ring, ring.wrapping_sub(1), ring.wrapping_sub(2)].into_iter();
            let dft = match earlier.find(|&other| other < ring && longitudes[other] == *own) {
                Some(other) => stage.rings[other].0,
                None => {
                    let is_rare = longitudes.get(ring + 2) != Some(own);
                    stage.dfts.push(RingDft::new(m_max, own, gain, is_rare, &mut planner)?);
                    stage.dfts.len() - 1
                }
            };
            stage.rings.push((dft, start));
            start += own.count;
        }
        stage.rings.push((0, start));
        Ok(stage)
    }

    fn count(&self) -> usize {
        self.rings.len() - 1
    }

    /// About how many complex numbers it holds.
    pub fn size(&self) -> usize {
        self.dfts.iter().map(RingDft::size).sum()
    }

    pub fn cost(&self, shape: AlmShape) -> f64 {
        self.dft(self.count() / 2).cost() * (self.count() * shape.components()) as f64 / 2.0
    }

    fn dft(&self, ring: usize) -> &RingDft<T> {
        &self.dfts[self.rings[ring].0]
    }

    /// The rings of each task at the front.
    fn tasks(&self) -> impl Iterator<Item = Range<usize>> + use<T> {
        let half = self.count().div_ceil(2);
        (0..half).step_by(RINGS_TOGETHER).map(move |first| first..half.min(first + RINGS_TOGETHER))
    }

    /// Cuts a slice in which each ring has its `start` into the shares of the tasks.
    fn shares<'a, E>(
        &self,
        mut rest: &'a mut [E],
        start: impl Fn(usize) -> usize,
    ) -> impl Iterator<Item = Ends<'a, E>> {
        let count = self.count();
        self.tasks().map(move |front| {
            let starts = [start(front.start), start(front.end.max(count - front.end))];
            let (inner, back) = std::mem::take(&mut rest).split_at_mut(starts[1] - starts[0]);
            let front = inner.split_at_mut(start(front.end) - starts[0]);
            rest = front.1;
            Ends { pieces: [front.0, back], starts }
        })
    }

    /// For each FFT of a task, the ring whose values are its real part, and that for its imaginary part.
    fn lines(&self, front: Range<usize>, is_real: bool) -> impl Iterator<Item = [usize; 2]> {
        front
            .flat_map(move |ring| {
                let mirror = self.count() - 1 - ring;
                let is_shared = ring == mirror || is_real && self.rings[ring].0 == self.rings[mirror].0;
                if is_shared { [Some([ring, mirror]), None] } else { [Some([ring; 2]), Some([mirror; 2])] }
            })
            .flatten()
    }

    fn start(&self, strides: &MapStrides, ring: usize) -> usize {
        strides.row.map_or(self.rings[ring].1 * strides.point, |row| ring * row)
    }

    /// The reals from a ring's first point to the last one that has a weight, and that weight.
    fn locate(
        &self,
        strides: &MapStrides,
        [channel, part, ring]: [usize; 3],
        weights: Option<&RingWeights<T>>,
    ) -> (Range<usize>, T) {
        let first =
            strides.first + channel * strides.channel + part * strides.part + self.start(strides, ring);
        let points = weights.map_or(usize::MAX, |weights| weights.points).min(self.dft(ring).points);
        let weight = weights.map_or_else(T::one, |weights| weights.by_ring[ring].clone());
        (first..first + (points - 1) * strides.point + 1, weight)
    }

    /// Writes the values, each times its weight. Points that have no weight are left as they are.
    pub fn synthesise(
        &self,
        shape: AlmShape,
        orders: &RingOrders<T>,
        (out, strides): (&mut [T], &MapStrides),
        weights: Option<&RingWeights<T>>,
        settings: &Settings,
        scratch: &mut Scratch,
    ) -> Result<()> {
        let mut pieces =
            out.chunks_mut(strides.piece).map(|piece| self.shares(piece, |ring| self.start(strides, ring)));
        let mut pieces: [_; 2 * MOST_CHANNELS] = std::array::from_fn(|_| pieces.next());
        let tasks =
            self.tasks().map(|front| (front, pieces.each_mut().map(|shares| shares.as_mut()?.next())));
        settings.workers::<T>(self.cost(shape)).run_in(scratch, tasks, |(front, mut shares), scratch| {
            with_held(scratch, |memory: &mut DftMemory<T>, _| {
                for channel in 0..shape.channels {
                    for rings in self.lines(front.clone(), shape.is_real) {
                        let values = self.synthesise_line(shape, orders, channel, rings, memory)?;
                        for (half, part) in halves(shape, strides) {
                            let (reals, weight) = self.locate(strides, [channel, part, rings[half]], weights);
                            let share =
                                shares[reals.start / strides.piece].as_mut().expect("each piece has a share");
                            let out = &mut share.from(reals.start % strides.piece)[..reals.len()];
                            self.dft(rings[0]).write(values, half, &weight, out, strides.point);
                        }
                    }
                }
                Ok(())
            })
        })
    }

    #[inline(never)]
    fn synthesise_line<'a>(
        &self,
        shape: AlmShape,
        orders: &RingOrders<T>,
        channel: usize,
        rings: [usize; 2],
        memory: &'a mut DftMemory<T>,
    ) -> Result<&'a [T]> {
        let dft = self.dft(rings[0]);
        let column = channel * shape.parts() * orders.stride + rings[0];
        let [first, second] =
            [column, column + if shape.is_real { rings[1] - rings[0] } else { orders.stride }];
        // The rows lie too far apart for the hardware prefetcher. The next cache line of each lies toward the middle.
        let ahead = |place: usize, ring: usize| {
            place.wrapping_add_signed(if 2 * ring < self.count() { 4 } else { -4 })
        };
        let next = [ahead(first, rings[0]), ahead(second, rings[1])];
        let both = orders.values.chunks_exact(shape.components() * orders.stride).map(move |rows| {
            next.into_iter().for_each(|place| prefetch_far(rows, place));
            [rows[first].clone(), rows[second].clone()]
        });
        dft.synthesise(memory, both, shape.is_real)
    }

    /// The sums of exp(i m phi) times the weighted values, on each ring.
    pub fn adjoint(
        &self,
        shape: AlmShape,
        (values, strides): (&[T], &MapStrides),
        weights: Option<&RingWeights<T>>,
        orders: &mut RingOrders<T>,
        settings: &Settings,
        scratch: &mut Scratch,
    ) -> Result<()> {
        let rows = orders.make_room(self.count(), shape.order_pairs() * shape.components())?;
        let stride = rows.len() / self.count();
        let tasks = self.tasks().zip(self.shares(rows, |ring| ring * stride));
        settings.workers::<T>(self.cost(shape)).run_in(scratch, tasks, |(front, mut share), scratch| {
            with_held(scratch, |memory: &mut DftMemory<T>, _| {
                for rings in self.lines(front, shape.is_real) {
                    let dft = self.dft(rings[0]);
                    for channel in 0..shape.channels {
                        let line = dft.empty_values(memory)?;
                        for (half, part) in halves(shape, strides) {
                            let (reals, weight) = self.locate(strides, [channel, part, rings[half]], weights);
                            dft.read(&values[reals], strides.point, &weight, line, half);
                        }
                        store_sums(
                            shape,
                            dft.adjoint(memory)?,
                            channel,
                            rings.map(|ring| ring * stride),
                            &mut share,
                        );
                    }
                }
                Ok(())
            })
        })
    }
}

/// Writes what one FFT gives to a channel of the rings that begin at `starts`.
#[inline(never)]
fn store_sums<'a, T: Real>(
    shape: AlmShape,
    sums: impl Iterator<Item = [&'a Complex<T>; 2]>,
    channel: usize,
    starts: [usize; 2],
    share: &mut Ends<Complex<T>>,
) {
    let components = shape.components();
    if starts[0] != starts[1] {
        let [front, back] = &mut share.pieces;
        let front = front[starts[0] - share.starts[0]..].chunks_exact_mut(components);
        let back = back[starts[1] - share.starts[1]..].chunks_exact_mut(components);
        return sums
            .zip(front.zip(back))
            .for_each(|(sums, (a, b))| [a[channel], b[channel]] = split_reals(sums));
    }
    for (sums, own) in sums.zip(share.from(starts[0]).chunks_exact_mut(components)) {
        if shape.is_real {
            [own[channel], _] = split_reals(sums);
        } else {
            [own[2 * channel], own[2 * channel + 1]] = sums.map(Clone::clone);
        }
    }
}

/// The halves of an FFT's values that are used, 0 for the real and 1 for the imaginary, and the part of a map that each is.
fn halves(shape: AlmShape, strides: &MapStrides) -> impl Iterator<Item = (usize, usize)> + use<> {
    let count = if shape.is_real { 2 } else { strides.parts };
    (0..count).map(move |half| (half, if shape.is_real { 0 } else { half }))
}

//! The kernel of the Legendre transform, for a range of orders, with a ring in each lane.
//!
//! The orders m and -m need the recurrences at (mu, nu) and at (nu, mu), which are one if m or k is 0. Each gives one of
//! the orders on the northern rings, and the other on their mirror images. From one order pair to the next, mu and nu
//! both grow by 1, so the first values follow by one product, and a ring where d has stayed negligible stays so.

use std::ops::Range;

use num_complex::Complex;
use num_traits::{One, Zero};
use wigner_core::internal::{Arithmetic, Backend, Pack, Scaled, Token, as_reals, as_reals_mut};
use wigner_core::{Real, Result, engine, with_simd};
use wigner_methods::Scratch;
use wigner_methods::internal::{
    Degrees, Direction, HalfAngle, LegendreTransform, Settings, first_norm, first_powers, input_scale,
    workspace,
};

use super::alm::AlmShape;
use crate::rings::RingPair;

pub(super) struct RingTask<'a> {
    pub direction: Direction,
    pub shape: AlmShape,
    pub order_pairs: Range<usize>,
    /// From one row of orders to the next.
    pub stride: usize,
    pub settings: &'a Settings,
}

pub(super) trait RingEngine<T: Real>: Send + Sync {
    fn set_rings(&mut self, pairs: &[RingPair<T>]);
    /// From the coefficients of the task's order pairs to their rows of orders, or back.
    fn sum(
        &self,
        task: &RingTask,
        input: &[Complex<T>],
        out: &mut [Complex<T>],
        scratch: &mut Scratch,
    ) -> Result<()>;
}

pub(super) type AnyRings<T> = dyn RingEngine<T>;

pub(super) fn ring_engine<T: Real>(settings: &Settings) -> Result<Box<AnyRings<T>>> {
    engine!(RingKernel as AnyRings<T>, settings.tokens, 0)
}

const SOUTH: usize = 1;

/// One register of angles.
struct RingRegister<B: Backend> {
    angle: HalfAngle<B::Wide>,
    /// s^2, and s c.
    square: B::Work,
    product: Scaled<B::Wide>,
    /// In the north and the south, the ring of each lane.
    rings: [Vec<Option<usize>>; 2],
    /// The lowest of those, if they are consecutive, so that one load or store serves the whole register.
    runs: [Option<usize>; 2],
}

impl<B: Backend> RingRegister<B> {
    fn new(token: B::Token, pairs: &[RingPair<B::Real>]) -> Self {
        let rings = [0, SOUTH].map(|side| pairs.iter().map(|pair| pair.1[side]).collect::<Vec<_>>());
        let runs = [0, SOUTH].map(|side| {
            let ring =
                |place: usize| *rings[side].get(if side == SOUTH { B::LANES - 1 - place } else { place })?;
            ring(0).filter(|&first| (1..B::LANES).all(|place| ring(place) == Some(first + place)))
        });
        with_simd!(token, || {
            let angle = HalfAngle::new::<B>(&B::gather_wide(token, |lane| {
                pairs[lane.min(pairs.len() - 1)].0.clone()
            }));
            let square = B::narrow(&angle.sin.times(&angle.sin));
            Self { square, product: Scaled::new(&angle.sin.times(&angle.cos)), angle, rings, runs }
        })
    }

    #[inline(always)]
    fn read(&self, token: B::Token, side: usize, row: &[Complex<B::Real>]) -> [B::Work; 2] {
        if let Some(first) = self.runs[side] {
            let [re, im] = B::read_complex(token, &row[first..]);
            return if side == SOUTH { [re.reversed(), im.reversed()] } else { [re, im] };
        }
        let value = |lane: usize| self.rings[side].get(lane).copied().flatten().map(|ring| &row[ring]);
        [
            B::gather(token, |lane| value(lane).map_or_else(Zero::zero, |z| z.re.clone())),
            B::gather(token, |lane| value(lane).map_or_else(Zero::zero, |z| z.im.clone())),
        ]
    }

    #[inline(always)]
    fn write(&self, side: usize, [re, im]: &[B::Work; 2], row: &mut [Complex<B::Real>]) {
        match self.runs[side] {
            Some(first) if side == SOUTH => {
                B::write_complex(&re.reversed(), &im.reversed(), &mut row[first..])
            }
            Some(first) => B::write_complex(re, im, &mut row[first..]),
            None => {
                for (lane, ring) in self.rings[side].iter().enumerate() {
                    if let Some(ring) = *ring {
                        row[ring] = Complex::new(B::extract(re, lane), B::extract(im, lane));
                    }
                }
            }
        }
    }
}

/// The starting values of the recurrence at one (mu, nu).
struct StartingValues<B: Backend> {
    orders: [usize; 2],
    norm: Scaled<B::Wide>,
    /// s^mu c^nu, for each register.
    powers: Vec<Scaled<B::Wide>>,
    /// So many of the first registers are negligible.
    skipped: usize,
}

/// For one component: the hemispheres that the recurrence at one (mu, nu) supplies, and its sign and scale.
struct Mapping<T> {
    /// Whether it gives the component in the north, and in the south.
    serves: [bool; 2],
    /// The component's sign, and a power of two that brings its input into range.
    inward: T,
    outward: T,
}

struct RingKernel<B: Backend> {
    token: B::Token,
    registers: Vec<RingRegister<B>>,
}

impl<B: Backend> RingKernel<B> {
    fn new(token: B::Token, _: usize) -> Result<Self> {
        Ok(Self { token, registers: Vec::new() })
    }

    fn begin(&self, before: Option<StartingValues<B>>, orders: [usize; 2]) -> StartingValues<B> {
        let Some(mut initial) = before.filter(|before| before.orders.map(|order| order + 1) == orders) else {
            let powers =
                self.registers.iter().map(|register| first_powers(&register.angle, orders)).collect();
            return StartingValues { orders, norm: first_norm::<B>(self.token, orders), powers, skipped: 0 };
        };
        let [mu, nu] = orders.map(|order| order as f64);
        initial.orders = orders;
        with_simd!(self.token, || {
            let number = |x: f64| B::Wide::number(self.token, x);
            let growth = number((mu + nu) * (mu + nu - 1.0)).div_by(&number(mu * nu)).root();
            initial.norm = initial.norm.times(&Scaled::new(&growth)).normalised();
            for (powers, register) in initial.powers.iter_mut().zip(&self.registers).skip(initial.skipped) {
                *powers = powers.times(&register.product).normalised();
            }
        });
        initial
    }

    fn start(
        &self,
        initial: &StartingValues<B>,
        columns: usize,
        transform: &mut LegendreTransform<B>,
    ) -> Result<()> {
        transform.begin(self.registers.len(), columns)?;
        with_simd!(self.token, || {
            for (powers, register) in initial.powers.iter().zip(&self.registers).skip(initial.skipped) {
                transform.push(register.square.clone(), &initial.norm.times(powers));
            }
        });
        Ok(())
    }

    fn write_rows(
        &self,
        transform: &LegendreTransform<B>,
        skipped: usize,
        mappings: &[Mapping<B::Real>],
        rows: &mut [Complex<B::Real>],
    ) {
        let stride = rows.len() / mappings.len();
        with_simd!(self.token, || {
            for (component, (mapping, row)) in mappings.iter().zip(rows.chunks_exact_mut(stride)).enumerate()
            {
                let factor = B::splat(self.token, &mapping.outward);
                for (state, register) in self.registers[skipped..].iter().enumerate() {
                    let (re, im) =
                        (transform.values(state, 2 * component), transform.values(state, 2 * component + 1));
                    for side in [0, SOUTH] {
                        if mapping.serves[side] {
                            register.write(side, &[re[side].times(&factor), im[side].times(&factor)], row);
                        }
                    }
                }
            }
        });
    }

    fn read_rows(
        &self,
        transform: &mut LegendreTransform<B>,
        skipped: usize,
        mappings: &[Mapping<B::Real>],
        rows: &[Complex<B::Real>],
    ) {
        let token = self.token;
        with_simd!(token, || {
            let zero = B::Work::number(token, 0.0);
            for (component, (mapping, row)) in
                mappings.iter().zip(rows.chunks_exact(rows.len() / mappings.len())).enumerate()
            {
                let factor = B::splat(token, &mapping.inward);
                for (state, register) in self.registers[skipped..].iter().enumerate() {
                    let north = if mapping.serves[0] {
                        register.read(token, 0, row)
                    } else {
                        [zero.clone(), zero.clone()]
                    };
                    let south = if mapping.serves[SOUTH] {
                        register.read(token, SOUTH, row)
                    } else {
                        [zero.clone(), zero.clone()]
                    };
                    for part in 0..2 {
                        transform.set_values(
                            state,
                            2 * component + part,
                            [&north[part].times(&factor), &south[part].times(&factor)],
                        );
                    }
                }
            }
        });
    }

    /// For each component, the power of two that brings its share of an order pair's `input` into range.
    fn scales(&self, task: &RingTask, input: &[Complex<B::Real>]) -> Vec<B::Real> {
        let components = task.shape.components();
        let of_component = |component: usize| match task.direction {
            Direction::Synthesis => {
                input_scale(input[component..].iter().step_by(components).flat_map(|z| [&z.re, &z.im]))
            }
            Direction::Adjoint => {
                input_scale(as_reals(&input[component * task.stride..][..task.stride]).iter())
            }
        };
        (0..components).map(|component| of_component(component).unwrap_or_else(One::one)).collect()
    }
}

/// mu and nu of d_mk.
fn orders_of(twice_m: i64, twice_k: i64) -> [usize; 2] {
    [twice_m - twice_k, twice_m + twice_k].map(|twice| twice.unsigned_abs() as usize / 2)
}

fn mapping<T: Real>(twice_m: i64, twice_k: i64, orders: [usize; 2], scale: &T) -> Mapping<T> {
    let [mu, nu] = orders_of(twice_m, twice_k);
    let is_negative = twice_m > twice_k && mu % 2 == 1;
    Mapping {
        serves: [orders == [mu, nu], orders == [nu, mu]],
        inward: if is_negative { -scale.clone() } else { scale.clone() },
        outward: T::one() / scale,
    }
}

impl<B: Backend> RingEngine<B::Real> for RingKernel<B> {
    fn set_rings(&mut self, pairs: &[RingPair<B::Real>]) {
        self.registers = pairs.chunks(B::LANES).map(|pairs| RingRegister::new(self.token, pairs)).collect();
    }

    fn sum(
        &self,
        task: &RingTask,
        mut input: &[Complex<B::Real>],
        mut out: &mut [Complex<B::Real>],
        scratch: &mut Scratch,
    ) -> Result<()> {
        let transform = workspace(scratch, 0, || Ok(LegendreTransform::<B>::new(self.token)))?;
        let shape = task.shape;
        let columns = 2 * shape.components();
        let mut initials = [None, None];
        for order_pair in task.order_pairs.clone() {
            let sizes = [shape.terms(order_pair), task.stride].map(|length| length * shape.components());
            let [reads, writes] =
                if task.direction == Direction::Synthesis { sizes } else { [sizes[1], sizes[0]] };
            let (own_input, own_out);
            (own_input, input) = input.split_at(reads);
            (own_out, out) = out.split_at_mut(writes);
            let scales = self.scales(task, own_input);

            let [mu, nu] = orders_of(shape.twice_m(order_pair, 0), shape.k.twice());
            for (slot, orders) in
                initials.iter_mut().zip([[mu, nu], [nu, mu]]).take(if mu == nu { 1 } else { 2 })
            {
                let initial = self.begin(slot.take(), orders);
                let initial = slot.insert(initial);
                let mapping = |(component, scale)| {
                    mapping(shape.twice_m(order_pair, component), shape.k.twice(), orders, scale)
                };
                let mappings: Vec<Mapping<B::Real>> = scales.iter().enumerate().map(mapping).collect();
                let degrees = Degrees { orders, count: shape.terms(order_pair) };
                self.start(initial, columns, transform)?;
                if task.direction == Direction::Synthesis {
                    let reals = as_reals(own_input);
                    let coefficient = |n: usize, column: usize| {
                        reals[n * columns + column].clone() * &mappings[column / 2].inward
                    };
                    transform.sum_series(degrees, task.settings, coefficient)?;
                    self.write_rows(transform, initial.skipped, &mappings, own_out);
                } else {
                    self.read_rows(transform, initial.skipped, &mappings, own_input);
                    let reals = as_reals_mut(own_out);
                    let add = |n: usize, column: usize, moment: B::Real| {
                        reals[n * columns + column] += moment * &mappings[column / 2].outward
                    };
                    transform.sum_moments(degrees, task.settings, add)?;
                }
                initial.skipped += with_simd!(self.token, || transform.negligible());
            }
        }
        Ok(())
    }
}

//! The Legendre transform for half-integer and high spins: the recurrence in j at each order, with a ring in each lane.
//!
//! The orders m and -m need the recurrences at (mu, nu) and at (nu, mu), which are one if m or k is 0. Each gives one of
//! the orders on the northern rings, and the other on their mirror images. From one order pair to the next, mu and nu
//! both grow by 1, so the first values follow by one product, and a ring where d has stayed negligible stays so.

use num_complex::Complex;
use wigner_core::internal::{Arithmetic, Backend, Pack, Scaled, Token, as_reals, as_reals_mut, with_sign};
use wigner_core::{Real, Result, engine, with_simd};
use wigner_methods::Scratch;
use wigner_methods::internal::{
    Degrees, Direction, HalfAngle, LegendreTransform, Settings, first_norm, first_powers, input_scale,
    workspace,
};

use super::legendre::{AnyLegendre, LegendreEngine, LegendreTask};
use super::ring_lanes::{RingLanes, SOUTH};
use crate::rings::RingPair;

pub(super) fn any_spin_engine<T: Real>(settings: &Settings) -> Result<Box<AnyLegendre<T>>> {
    engine!(AnySpin as AnyLegendre<T>, settings.tokens, 0)
}

/// One register of angles.
struct RingRegister<B: Backend> {
    angle: HalfAngle<B::Wide>,
    /// s^2, and s c.
    square: B::Work,
    product: Scaled<B::Wide>,
    lanes: RingLanes,
}

impl<B: Backend> RingRegister<B> {
    fn new(token: B::Token, pairs: &[RingPair<B::Real>]) -> Self {
        let lanes = RingLanes::new::<B>(pairs);
        with_simd!(token, || {
            let angle = HalfAngle::new::<B>(&B::gather_wide(token, |lane| {
                pairs[lane.min(pairs.len() - 1)].0.clone()
            }));
            let square = B::narrow(&angle.sin.times(&angle.sin));
            Self { square, product: Scaled::new(&angle.sin.times(&angle.cos)), angle, lanes }
        })
    }
}

/// The starting values of the recurrence at one (mu, nu).
struct StartingValues<B: Backend> {
    orders: Option<[usize; 2]>,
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

struct AnySpin<B: Backend> {
    token: B::Token,
    registers: Vec<RingRegister<B>>,
}

impl<B: Backend> AnySpin<B> {
    fn new(token: B::Token, _: usize) -> Result<Self> {
        Ok(Self { token, registers: Vec::new() })
    }

    /// Moves `initial` to these orders: by one product if it is just below them, and otherwise from scratch.
    fn begin(&self, initial: &mut StartingValues<B>, orders: [usize; 2]) {
        if initial.orders.replace(orders).map(|before| before.map(|order| order + 1)) != Some(orders) {
            initial.powers.clear();
            initial
                .powers
                .extend(self.registers.iter().map(|register| first_powers(&register.angle, orders)));
            (initial.norm, initial.skipped) = (first_norm::<B>(self.token, orders), 0);
            return;
        }
        let [mu, nu] = orders.map(|order| order as f64);
        with_simd!(self.token, || {
            let number = |x: f64| B::Wide::number(self.token, x);
            let growth = number((mu + nu) * (mu + nu - 1.0)).div_by(&number(mu * nu)).square_root();
            initial.norm = initial.norm.times(&Scaled::new(&growth)).normalised();
            for (powers, register) in initial.powers.iter_mut().zip(&self.registers).skip(initial.skipped) {
                *powers = powers.times(&register.product).normalised();
            }
        });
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
                            register.lanes.write::<B>(
                                side,
                                &[re[side].times(&factor), im[side].times(&factor)],
                                row,
                            );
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
                        register.lanes.read::<B>(token, 0, row)
                    } else {
                        [zero.clone(), zero.clone()]
                    };
                    let south = if mapping.serves[SOUTH] {
                        register.lanes.read::<B>(token, SOUTH, row)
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
}

/// mu and nu of d_mk.
fn orders_of(twice_m: i64, twice_k: i64) -> [usize; 2] {
    [twice_m - twice_k, twice_m + twice_k].map(|twice| twice.unsigned_abs() as usize / 2)
}

impl<T: Real> Mapping<T> {
    /// `input` is that of the whole order pair.
    fn new(
        task: &LegendreTask,
        order_pair: usize,
        component: usize,
        orders: [usize; 2],
        input: &[Complex<T>],
    ) -> Self {
        let shape = task.shape;
        let scale = match task.direction {
            Direction::Synthesis => input_scale(
                input[component..].iter().step_by(shape.components()).flat_map(|z| [&z.re, &z.im]),
            ),
            Direction::Adjoint => {
                input_scale(as_reals(&input[component * task.stride..][..task.rings]).iter())
            }
        };
        let scale = scale.unwrap_or_else(T::one);
        let [mu, nu] = orders_of(shape.twice_m(order_pair, component), shape.k.twice());
        Self {
            serves: [orders == [mu, nu], orders == [nu, mu]],
            outward: T::one() / &scale,
            inward: with_sign(scale, shape.is_negative(order_pair, component)),
        }
    }
}

struct AnySpinMemory<B: Backend> {
    transform: LegendreTransform<B>,
    /// For (mu, nu), and for (nu, mu).
    initials: [StartingValues<B>; 2],
    mappings: Vec<Mapping<B::Real>>,
}

impl<B: Backend> LegendreEngine<B::Real> for AnySpin<B> {
    fn set_rings(&mut self, pairs: &[RingPair<B::Real>]) {
        self.registers = pairs.chunks(B::LANES).map(|pairs| RingRegister::new(self.token, pairs)).collect();
    }

    /// Only the first pair of a task needs starting values from scratch, so more would save little.
    fn order_pairs_per_task(&self) -> usize {
        32
    }

    fn sum(
        &self,
        task: &LegendreTask,
        mut input: &[Complex<B::Real>],
        mut out: &mut [Complex<B::Real>],
        scratch: &mut Scratch,
    ) -> Result<()> {
        let AnySpinMemory { transform, initials, mappings } = workspace(scratch, 0, || {
            let initial = |_| StartingValues {
                orders: None,
                norm: Scaled::one(self.token),
                powers: Vec::new(),
                skipped: 0,
            };
            Ok(AnySpinMemory::<B> {
                transform: LegendreTransform::new(self.token),
                initials: [0; 2].map(initial),
                mappings: Vec::new(),
            })
        })?;
        initials.iter_mut().for_each(|initial| initial.orders = None);
        let shape = task.shape;
        let columns = 2 * shape.components();

        for order_pair in task.order_pairs.clone() {
            let sizes = [shape.terms(order_pair), task.stride].map(|length| length * shape.components());
            let [reads, writes] =
                if task.direction == Direction::Synthesis { sizes } else { [sizes[1], sizes[0]] };
            let (own_input, own_out);
            (own_input, input) = input.split_at(reads);
            (own_out, out) = out.split_at_mut(writes);

            let [mu, nu] = orders_of(shape.twice_m(order_pair, 0), shape.k.twice());
            for (initial, orders) in
                initials.iter_mut().zip([[mu, nu], [nu, mu]]).take(if mu == nu { 1 } else { 2 })
            {
                self.begin(initial, orders);
                mappings.clear();
                let mapping = |component| Mapping::new(task, order_pair, component, orders, own_input);
                mappings.extend((0..shape.components()).map(mapping));
                let degrees = Degrees { orders, count: shape.terms(order_pair) };
                self.start(initial, columns, transform)?;
                if task.direction == Direction::Synthesis {
                    let reals = as_reals(own_input);
                    let coefficient = |n: usize, column: usize| {
                        reals[n * columns + column].clone() * &mappings[column / 2].inward
                    };
                    transform.sum_series(degrees, task.settings, coefficient)?;
                    self.write_rows(transform, initial.skipped, mappings, own_out);
                } else {
                    self.read_rows(transform, initial.skipped, mappings, own_input);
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

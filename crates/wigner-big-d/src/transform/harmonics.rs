//! Spin-weighted spherical harmonics: the column k = -s of every D, with an order m in each lane.

use std::fmt;

use num_complex::Complex;
use wigner_core::internal::{
    Backend, Pack, Token, Words, element_count, integer, require_angle, require_length, reserve, zeros,
};
use wigner_core::{Error, HalfInt, Real, Result, Spin, ToHalfInt, engine};
use wigner_matrices::internal::{ComplexPack, Phases};
use wigner_methods::internal::{
    Climber, Factorials, HalfAngle, Orders, Powers, Settings, Steps, flight_length, for_each_task, workspace,
};
use wigner_methods::{Options, Scratch};

/// Points that share the recurrence's coefficients.
const POINTS_PER_TASK: usize = 32;

/// `exp(i pi s) sqrt((2l + 1) / (4 pi)) conj(D^l_(m,-s)(phi, theta, 0))` at each point, for
/// l = |s| ... `l_max` and then m ascending. A point costs O(`l_max`^2).
///
/// ```
/// let y = wigner_big_d::spin_weighted_harmonics(0, 1, &[0.3_f64], &[0.7])?;
/// assert!((y[2].re - (0.75 / std::f64::consts::PI).sqrt() * 0.3_f64.cos()).abs() < 1e-15);
/// # Ok::<(), wigner_big_d::Error>(())
/// ```
pub fn spin_weighted_harmonics<T: Real>(
    s: impl ToHalfInt,
    l_max: impl ToHalfInt,
    theta: &[T],
    phi: &[T],
) -> Result<Vec<Complex<T>>> {
    let s = s.to_half_int()?;
    let l_max = Spin::new(l_max)?;
    let mut values = zeros::<T, _>(mode_count(s, l_max)? * theta.len() as u128)?;
    HarmonicsPlan::new(s, l_max)?.values_into(theta, phi, &mut values, &mut Scratch::new())?;
    Ok(values)
}

/// The number of (l, m) at one point.
pub fn mode_count(s: HalfInt, l_max: Spin) -> Result<u128> {
    l_max.position(s).map_err(|error| match error {
        Error::MixedParity { value, j, .. } => Error::MixedParity { name: "s", value, j },
        _ => Error::IndexOutOfRange { name: "s", value: s, j: l_max },
    })?;
    Ok((element_count([l_max.dimension() + 1; 2]) - s.twice().unsigned_abs().pow(2) as u128) / 4)
}

/// A reusable plan for [`spin_weighted_harmonics`]. It is immutable, and threads may share it.
pub struct HarmonicsPlan<T: Real> {
    s: HalfInt,
    l_max: Spin,
    /// sqrt((2l + 1) / (4 pi)) for each l.
    norms: Vec<T>,
    settings: Settings,
    engine: Box<AnyEngine<T>>,
}

impl<T: Real> HarmonicsPlan<T> {
    /// A plan with the default options.
    pub fn new(s: impl ToHalfInt, l_max: impl ToHalfInt) -> Result<Self> {
        Self::with_options(s, l_max, &Options::new())
    }

    /// A plan with the given options, which may name no method and no rounded mode.
    pub fn with_options(s: impl ToHalfInt, l_max: impl ToHalfInt, options: &Options) -> Result<Self> {
        let s = s.to_half_int()?;
        let l_max = Spin::new(l_max)?;
        let settings = Settings::without_method(options, "a harmonic")?;
        mode_count(s, l_max)?;
        let norm = |l: Spin| {
            T::narrow(&(integer::<T::Wide>(l.dimension()) / T::Wide::pi().times_power_of_two(2)).sqrt())
        };
        let engine = engine!(Harmonics as AnyEngine<T>, settings.tokens, l_max.dimension())?;
        Ok(Self { s, l_max, norms: l_max.ladder().map(norm).collect(), settings, engine })
    }

    /// Writes the harmonics at each point to `out`, one point after another.
    pub fn values_into(
        &self,
        theta: &[T],
        phi: &[T],
        out: &mut [Complex<T>],
        scratch: &mut Scratch,
    ) -> Result<()> {
        require_length("phi", phi, theta.len() as u128)?;
        require_length("the output", out, mode_count(self.s, self.l_max)? * theta.len() as u128)?;
        theta.iter().try_for_each(|theta| require_angle("theta", theta))?;
        phi.iter().try_for_each(|phi| require_angle("phi", phi))?;
        let Some(modes) = out.len().checked_div(theta.len()) else { return Ok(()) };
        let cost = 4 * out.len() + 1000 * theta.len();
        let size = modes.saturating_mul(POINTS_PER_TASK);
        let tasks = theta.chunks(POINTS_PER_TASK).zip(phi.chunks(POINTS_PER_TASK)).zip(out.chunks_mut(size));
        for_each_task::<T, _>(&self.settings, cost, tasks, scratch, |((theta, phi), out), scratch, _| {
            self.engine.values(self, [theta, phi], out, scratch)
        })
    }
}

impl<T: Real> fmt::Debug for HarmonicsPlan<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("HarmonicsPlan")
            .field("s", &self.s)
            .field("l_max", &self.l_max)
            .finish_non_exhaustive()
    }
}

trait HarmonicsEngine<T: Real>: Send + Sync {
    fn values(
        &self,
        plan: &HarmonicsPlan<T>,
        angles: [&[T]; 2],
        out: &mut [Complex<T>],
        scratch: &mut Scratch,
    ) -> Result<()>;
}

type AnyEngine<T> = dyn HarmonicsEngine<T>;

struct Harmonics<B: Backend>(Factorials<B>);

type Start<B> = (Orders<B>, Steps<<B as Backend>::Work>);
type State<W> = (Climber<W>, ComplexPack<W>);

struct Workspace<B: Backend> {
    powers: Powers<B>,
    phases: Phases<B>,
    /// For each vector of m: at angles nearer to 0, and nearer to pi.
    orders: Vec<[Start<B>; 2]>,
    /// For each point, whether it is nearer to pi.
    mirrored: Vec<bool>,
    /// For each point and each vector of m, the recurrence and the phase.
    states: Vec<State<B::Work>>,
}

impl<B: Backend> Harmonics<B> {
    fn new(token: B::Token, dimension: usize) -> Result<Self> {
        Factorials::new(token, dimension).map(Self)
    }

    /// The harmonic is `exp(i pi s) exp(i m phi) d_(s,-m)(theta)`. Nearer to pi that d is
    /// `(-1)^(l+s) d_(s,m)(pi - theta)`.
    fn start(&self, s: HalfInt, [theta, phi]: [&[B::Real]; 2], workspace: &mut Workspace<B>) -> Result<()> {
        let token = self.0.token;
        let dimension = self.0.length;
        let Workspace { powers, phases, orders, mirrored, states } = workspace;
        orders.truncate(dimension.div_ceil(B::LANES));
        for position in (0..dimension).step_by(B::LANES) {
            let twice_m = 2 * position as isize + 1 - dimension as isize;
            let of = |twice_k, ascending| Orders::new(&self.0, s.twice() as isize, twice_k, ascending);
            let sides = [of(-twice_m, false)?, of(twice_m, true)?];
            // The steps keep their memory from call to call.
            match orders.get_mut(position / B::LANES) {
                Some(kept) => kept.iter_mut().zip(sides).for_each(|(kept, side)| kept.0 = side),
                None => orders.push(sides.map(|side| (side, Steps::new(token)))),
            }
        }
        mirrored.clear();
        reserve(states, theta.len() * orders.len())?;
        let (re, im) = [(1.0, 0.0), (0.0, 1.0), (-1.0, 0.0), (0.0, -1.0)][s.twice().rem_euclid(4) as usize];
        for angles in theta.chunks(B::LANES).zip(phi.chunks(B::LANES)) {
            token.run(
                #[inline(always)]
                || {
                    let theta = HalfAngle::of::<B>(token, angles.0);
                    let phi = HalfAngle::of::<B>(token, angles.1);
                    let front = ComplexPack { re: Pack::number(token, re), im: Pack::number(token, im) };
                    for lane in 0..angles.0.len() {
                        let HalfAngle { cos, sin } = theta.broadcast(lane);
                        let south = cos.approximate().lane(0).abs() < sin.approximate().lane(0).abs();
                        powers.set(
                            &self.0,
                            &if south { HalfAngle { cos: sin, sin: cos } } else { HalfAngle { cos, sin } },
                        );
                        phases.set(&phi.broadcast(lane), dimension);
                        mirrored.push(south);
                        for (position, sides) in (0..).step_by(B::LANES).zip(&*orders) {
                            states.push((
                                sides[usize::from(south)].0.start(powers),
                                phases.positive(dimension, position).times(&front),
                            ));
                        }
                    }
                },
            );
        }
        Ok(())
    }
}

impl<B: Backend> HarmonicsEngine<B::Real> for Harmonics<B> {
    fn values(
        &self,
        plan: &HarmonicsPlan<B::Real>,
        angles: [&[B::Real]; 2],
        out: &mut [Complex<B::Real>],
        scratch: &mut Scratch,
    ) -> Result<()> {
        let token = self.0.token;
        let dimension = self.0.length;
        let twice_s = plan.s.twice().unsigned_abs() as usize;
        let workspace = workspace(scratch, dimension, || {
            Ok(Workspace {
                powers: Powers::new(&self.0)?,
                phases: Phases::new(token, dimension)?,
                orders: Vec::new(),
                mirrored: Vec::new(),
                states: Vec::new(),
            })
        })?;
        self.start(plan.s, angles, workspace)?;
        let Workspace { orders, mirrored, states, .. } = workspace;
        let modes = out.len() / mirrored.len();
        let length = flight_length::<B::Work>(dimension);
        for twice_first in (twice_s..dimension).step_by(2 * length) {
            plan.settings.check_interrupt()?;
            let twice_end = (dimension + 1).min(twice_first + 2 * length);
            // Twice the l at which a vector of orders enters this flight.
            let entry = |orders: &Orders<B>| twice_first.max(orders.first.dimension() - 1);
            for (_, (orders, steps)) in orders
                .iter_mut()
                .flat_map(|sides| [false, true].into_iter().zip(sides))
                .filter(|side| mirrored.contains(&side.0))
            {
                if entry(orders) < twice_end {
                    steps.set(
                        orders.at(Spin::from_twice(entry(orders) as i64)?),
                        orders.largest,
                        (twice_end - entry(orders)) / 2,
                    );
                }
            }
            token.run(
                #[inline(always)]
                || {
                    for ((&south, states), out) in mirrored
                        .iter()
                        .zip(states.chunks_exact_mut(orders.len()))
                        .zip(out.chunks_exact_mut(modes))
                    {
                        for ((position, sides), (saved, phase)) in
                            (0..).step_by(B::LANES).zip(&*orders).zip(states)
                        {
                            let (orders, steps) = &sides[usize::from(south)];
                            if entry(orders) >= twice_end {
                                continue;
                            }
                            let mut climber = saved.clone();
                            let phase = phase.times_real(&saved.factor(steps));
                            for (twice_l, step) in (entry(orders)..).step_by(2).zip(&steps.steps) {
                                let negative = south && (twice_l as i64 + plan.s.twice()) % 4 != 0;
                                let norm = B::splat(token, &plan.norms[twice_l / 2]).times(&step.norm);
                                let value = phase.times_real(&climber.p.times(&if negative {
                                    norm.negated()
                                } else {
                                    norm
                                }));
                                let row = &mut out[(twice_l - twice_s) / 2 * ((twice_l + twice_s) / 2)..]
                                    [..=twice_l];
                                value.write::<B>(
                                    row,
                                    position - (dimension - 1 - twice_l) as isize / 2,
                                    false,
                                );
                                climber.step(step);
                            }
                            climber.end_flight(steps);
                            *saved = climber;
                        }
                    }
                },
            );
        }
        Ok(())
    }
}

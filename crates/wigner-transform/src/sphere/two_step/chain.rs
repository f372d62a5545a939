//! Ishioka's recurrence at one order m, in Reinsch's difference form.
//!
//! With f_n the orthonormal Legendre function of the degree m + n, it makes p_k = f_(2k+1) / x. For l = m + 2k + 1 and
//! eps_l^2 = (l^2 - m^2) / (4 l^2 - 1):
//!
//! ```text
//! q' = sigma q + A u p        p' = rho p + q'        A = 1 / (eps_(l+1) eps_(l+2))
//! ```
//!
//! rho and sigma depend on the [`Variable`]. Upward is the stable direction. Near a pole p starts far below the range of
//! its type, so each ring is run up once, with a separate exponent, to where it begins to count. The transforms start there.

use std::ops::Range;

use wigner_core::internal::{Backend, F64s, Pack, Scaled, Token, filled, grow_aligned};
use wigner_core::{Real, Result, with_simd};
use wigner_methods::internal::first_norm;

use super::tile::{Tile, TileOf, Variable, copies, registers};

/// The steps are taken in multiples of this, which the adjoint sums together.
pub(super) const STEPS_TOGETHER: usize = 6;

/// The table of p for so many steps stays in the first level of cache.
const LONGEST_BLOCK: usize = 16 * STEPS_TOGETHER;

/// Values of p this many bits below the last place of 1 are dropped.
const NEGLIGIBLE_BITS: u32 = 6;

/// The state with which some rings of a tile join the recurrence. It is zero in the other lanes.
struct Start<P> {
    step: usize,
    p: TileOf<P>,
    q: TileOf<P>,
}

pub(super) struct Chain<P: Pack> {
    pub order: usize,
    pub steps: usize,
    /// For each step: eps_l and eps_(l+1), which make E of the coefficients.
    pub epsilon: [Vec<P::Cell>; 2],
    /// For each step, A. And for each variable, rho and sigma.
    a: Vec<P::Cell>,
    rho_and_sigma: [[Vec<P::Cell>; 2]; 2],
    starts: Vec<Start<P>>,
    /// Where those of each tile begin and end.
    bounds: Vec<usize>,
}

impl<P: Pack> Chain<P> {
    pub fn new<B: Backend<Work = P, F64s = P::F64s>>(
        order: usize,
        l_max: usize,
        tiles: &[Tile<B>],
    ) -> Result<Self> {
        let token = tiles[0].u[0].approximate().token();
        let steps = ((l_max - order) / 2 + 1).next_multiple_of(STEPS_TOGETHER);
        let list = || filled(steps.next_multiple_of(P::WIDTH), P::number(token, 0.0).cell(0));
        let mut chain = Self {
            order,
            steps,
            epsilon: [list()?, list()?],
            a: list()?,
            rho_and_sigma: [[list()?, list()?], [list()?, list()?]],
            starts: Vec::with_capacity(tiles.len()),
            bounds: vec![0],
        };
        with_simd!(token, || chain.set_coefficients(token));
        let norm = first_norm::<B>(tiles[0].token, [order; 2]);
        for tile in tiles {
            with_simd!(token, || chain.find_starts(tile, &norm));
            // Nearer to the pole, the functions are smaller still.
            if chain.bounds.last() == Some(&chain.starts.len()) {
                break;
            }
            chain.bounds.push(chain.starts.len());
        }
        Ok(chain)
    }

    /// How many tiles have a value that counts.
    pub fn tiles(&self) -> usize {
        self.bounds.len() - 1
    }

    #[inline(always)]
    fn set_coefficients(&mut self, token: <P::F64s as F64s>::Token) {
        let m = self.order as f64;
        for step in (0..self.steps).step_by(P::WIDTH) {
            let l = P::F64s::counting(token, step) * 2.0 + (m + 1.0);
            let [this, next, last] =
                [epsilon_squared::<P>(l, m), epsilon_squared(l + 1.0, m), epsilon_squared(l + 2.0, m)];
            this.square_root().store(&mut self.epsilon[0][step..]);
            next.square_root().store(&mut self.epsilon[1][step..]);
            let a = P::number(token, 1.0).div_by(&next.times(&last)).square_root();
            a.store(&mut self.a[step..]);

            let forward = a.div_by(&P::exact((l * 2.0 + 1.0) * (l * 2.0 + 3.0)));
            let backward = a.div_by(&P::exact((l * 2.0 + 1.0) * (l * 2.0 - 1.0)));
            let polar = [l + (m + 1.0), l - m];
            let equatorial = [-(l - (m - 2.0)), -(l + (m - 1.0))];
            for ([rho, sigma], [of_rho, of_sigma]) in self.rho_and_sigma.iter_mut().zip([polar, equatorial]) {
                forward.times_f64s((l + (m + 2.0)) * of_rho).store(&mut rho[step..]);
                backward.times_f64s((l - (m + 1.0)) * of_sigma).store(&mut sigma[step..]);
            }
        }
    }

    /// A, rho and sigma of these steps.
    #[inline(always)]
    fn coefficients(
        &self,
        variable: Variable,
        steps: Range<usize>,
    ) -> impl Iterator<Item = (&P::Cell, (&P::Cell, &P::Cell))> {
        let [rho, sigma] = &self.rho_and_sigma[variable as usize];
        self.a[steps.clone()].iter().zip(rho[steps.clone()].iter().zip(&sigma[steps]))
    }

    /// When a ring of the tile begins to count, all those join whose values are within the range of the type by then.
    #[inline(always)]
    fn find_starts<B: Backend<Work = P, F64s = P::F64s>>(&mut self, tile: &Tile<B>, norm: &Scaled<B::Wide>) {
        let token = norm.exponent.token();
        let zero = P::number(token, 0.0);
        let counts_above = P::F64s::splat(token, -f64::from(B::Real::PRECISION + NEGLIGIBLE_BITS));
        let joins_above = counts_above.constant(f64::from(P::MIN_EXPONENT) / 2.0);
        let has_joined = counts_above.constant(f64::NEG_INFINITY);

        let m = self.order as f64;
        let norm = norm
            .times(&Scaled::new(&B::Wide::number(token, (2.0 * m + 1.0) * (2.0 * m + 3.0)).square_root()));
        let (mut p, mut q, mut exponents) = (copies(&zero), copies(&zero), [has_joined; 4]);
        for register in 0..registers::<P>() {
            let first = norm.times(&tile.half_sine[register].power(self.order)).normalised();
            (p[register], exponents[register]) = (B::narrow(&first.significand), first.exponent);
        }
        for step in (0..self.steps).step_by(STEPS_TOGETHER) {
            let (mut start, before) = (Start { step, p: p.clone(), q: q.clone() }, exponents);
            for coefficients in self.coefficients(tile.variable, step..step + STEPS_TOGETHER) {
                advance(&tile.u, coefficients, &mut p, &mut q);
            }
            let mut largest = has_joined;
            for register in 0..registers::<P>() {
                let size = p[register].exponents().max(q[register].exponents());
                (p[register], q[register]) = (p[register].shifted(-size), q[register].shifted(-size));
                exponents[register] = exponents[register] + size;
                largest = largest.max(exponents[register].max(before[register]));
            }
            if !P::F64s::any(counts_above.less(largest)) {
                continue;
            }
            let mut is_any_left = false;
            for register in 0..registers::<P>() {
                let joins = joins_above.min(counts_above).less(exponents[register].max(before[register]));
                start.p[register] = P::select(joins, &start.p[register].scaled(before[register]), &zero);
                start.q[register] = P::select(joins, &start.q[register].scaled(before[register]), &zero);
                exponents[register] = F64s::choose(joins, has_joined, exponents[register]);
                is_any_left |= P::F64s::any(has_joined.less(exponents[register]));
            }
            self.starts.push(start);
            if !is_any_left {
                break;
            }
        }
    }

    /// Runs the tile with this `number` through the recurrence, and gives `take` each block of steps with its table of p.
    pub fn for_each_block<B: Backend<Work = P, F64s = P::F64s>>(
        &self,
        number: usize,
        tile: &Tile<B>,
        memory: &mut Vec<P::Cell>,
        mut take: impl FnMut(Range<usize>, &[P::Cell]),
    ) -> Result<()> {
        let token = tile.u[0].approximate().token();
        let rings = registers::<P>() * P::WIDTH;
        let offset = grow_aligned(memory, LONGEST_BLOCK * rings, || tile.u[0].cell(0))?;
        let starts = &self.starts[self.bounds[number]..self.bounds[number + 1]];
        let mut state = [starts[0].p.clone(), starts[0].q.clone()];
        for (index, start) in starts.iter().enumerate() {
            let next = starts.get(index + 1);
            let end = next.map_or(self.steps, |next| next.step);
            for first in (start.step..end).step_by(LONGEST_BLOCK) {
                let steps = first..end.min(first + LONGEST_BLOCK);
                let table = &mut memory[offset..][..steps.len() * rings];
                with_simd!(token, || self.tabulate(tile, steps.clone(), &mut state, table));
                take(steps, table);
            }
            let Some(Start { p, q, .. }) = next else { break };
            for (value, joining) in state.as_flattened_mut().iter_mut().zip(p.iter().chain(q)) {
                *value = value.plus(joining);
            }
        }
        Ok(())
    }

    #[inline(always)]
    fn tabulate<B: Backend<Work = P>>(
        &self,
        tile: &Tile<B>,
        steps: Range<usize>,
        state: &mut [TileOf<P>; 2],
        table: &mut [P::Cell],
    ) {
        let (u, [mut p, mut q]) = (tile.u.clone(), state.clone());
        let rows = table.chunks_exact_mut(registers::<P>() * P::WIDTH);
        for (coefficients, row) in self.coefficients(tile.variable, steps).zip(rows) {
            for register in 0..registers::<P>() {
                p[register].store(&mut row[register * P::WIDTH..]);
            }
            advance(&u, coefficients, &mut p, &mut q);
        }
        *state = [p, q];
    }
}

#[inline(always)]
fn epsilon_squared<P: Pack>(l: P::F64s, m: f64) -> P {
    P::exact((l - m) * (l + m)).div_by(&P::exact(l * l * 4.0 - 1.0))
}

/// One step of the recurrence.
#[inline(always)]
fn advance<P: Pack>(
    u: &TileOf<P>,
    (a, (rho, sigma)): (&P::Cell, (&P::Cell, &P::Cell)),
    p: &mut TileOf<P>,
    q: &mut TileOf<P>,
) {
    let token = u[0].approximate().token();
    let [a, rho, sigma] = [P::from_cell(token, a), P::from_cell(token, rho), P::from_cell(token, sigma)];
    for register in 0..registers::<P>() {
        q[register] = a.times(&u[register]).times_plus(&p[register], &sigma.times(&q[register]));
        p[register] = rho.times_plus(&p[register], &q[register]);
    }
}

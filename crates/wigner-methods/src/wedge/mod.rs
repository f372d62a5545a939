//! The whole d matrix in O(j^2), by the three-term recurrence in m.
//!
//! Count rows by t = j + m and columns by c = j + k, and let s and c' be the sine and cosine of
//! theta/2. With H(i) = sqrt((i - 1)!! / i!!), write d[t][c] = g_t y[t][c] and g_t = H(t) H(2j - t).
//! That choice of g makes the last coefficient of the recurrence 1:
//!
//! ```text
//! y[t+1] = (k - m cos theta) (2 g_t^2 / sin theta) y[t] - y[t-1]
//! y[0][c] = (2j)!! s^c c'^(2j-c) / sqrt(c! (2j-c)!)
//! ```
//!
//! Going down from row 0, the values grow and then oscillate for as long as |k| <= |m|, so the
//! recurrence is stable in that wedge at every angle. Symmetry gives the other three quarters.
//!
//! The multiplier is (k - n) p + q, with n the index nearest m cos theta and with p and q rounded
//! once per row from the wide type, so an entry takes a subtraction and two fused multiply-adds.
//! Stored matrices spend a third on what rounding took from p, which lowers the error by a fifth.
//! A [`strip::Strip`] runs one vector of columns down the rows, with a separate binary exponent
//! for as long as its values would underflow. At the poles, [`pole`] has a closed form instead.

pub(crate) mod across_angles;
pub(crate) mod factorials;
pub(crate) mod fill;
mod pole;
pub(crate) mod rows;
pub(crate) mod side;
pub(crate) mod strip;
pub(crate) mod tiles;

use wigner_core::internal::{Arithmetic, Backend, F64s, Pack, Scaled, ScaledTable, Token, filled};
use wigner_core::{Result, Spin, with_simd};

use self::factorials::Factorials;
use self::pole::Pole;
use crate::half_angle::HalfAngle;

/// The coefficients of the recurrence: of a tile row, or of one row at several angles.
pub(crate) struct RowCoefficients<B: Backend> {
    /// n.
    nearest: B::F64s,
    /// p.
    slope: B::Work,
    /// What rounding took from p.
    slope_rest: B::Work,
    /// q.
    offset: B::Work,
    /// g.
    scale: B::Work,
}

impl<B: Backend> Clone for RowCoefficients<B> {
    #[inline(always)]
    fn clone(&self) -> Self {
        let Self { nearest, slope, slope_rest, offset, scale } = self;
        Self {
            nearest: *nearest,
            slope: slope.clone(),
            slope_rest: slope_rest.clone(),
            offset: offset.clone(),
            scale: scale.clone(),
        }
    }
}

/// The functions of the angle that the coefficients depend on.
struct AngleTerms<P> {
    cos: P,
    two_over_sin: P,
}

impl<P: Pack> AngleTerms<P> {
    #[inline(always)]
    fn new(angle: &HalfAngle<P>) -> Self {
        let cos = angle.whole_cos();
        let one = P::exact(cos.approximate().constant(1.0));
        Self { cos, two_over_sin: one.div_by(&angle.sin.times(&angle.cos)) }
    }
}

impl<B: Backend> RowCoefficients<B> {
    #[inline(always)]
    fn new(row: B::F64s, j: f64, scale: &B::Wide, angle_terms: &AngleTerms<B::Wide>) -> Self {
        let centre = angle_terms.cos.times_f64s(row - j);
        let nearest = (centre.approximate() + j).round() - j;
        let slope = scale.times(scale).times(&angle_terms.two_over_sin);
        let offset = B::Wide::exact(nearest).minus(&centre).times(&slope);
        Self {
            nearest,
            slope: B::narrow(&slope),
            slope_rest: B::rest(&slope),
            offset: B::narrow(&offset),
            scale: B::narrow(scale),
        }
    }

    #[inline(always)]
    fn broadcast(&self, token: B::Token, lane: usize) -> Self {
        Self {
            nearest: self.nearest.broadcast(token, lane),
            slope: self.slope.broadcast(token, lane),
            slope_rest: self.slope_rest.broadcast(token, lane),
            offset: self.offset.broadcast(token, lane),
            scale: self.scale.broadcast(token, lane),
        }
    }

    /// Moves (y[t-1], y[t]) of the columns `k` down one row.
    #[inline(always)]
    fn step<const REFINED: bool>(&self, k: B::F64s, before: &mut B::Work, now: &mut B::Work) {
        let distance = k - self.nearest;
        let multiplier = if REFINED && B::Wide::PRECISION > B::Work::PRECISION {
            self.slope.times_f64s_plus(distance, &self.slope_rest.times_f64s_plus(distance, &self.offset))
        } else {
            self.slope.times_f64s_plus(distance, &self.offset)
        };
        let next = multiplier.times_plus(now, &before.negated());
        *before = std::mem::replace(now, next);
    }
}

/// The recurrence for one angle and one spin at a time: O(j) numbers.
pub struct Wedge<B: Backend> {
    token: B::Token,
    angle: HalfAngle<B::Wide>,
    /// Made when a spin first needs it, which at a pole none does.
    angle_terms: Option<AngleTerms<B::Wide>>,
    /// cos^i(theta/2) / sqrt(i!) and the same of the sine, which serve every spin.
    cos_powers: ScaledTable<B::Wide>,
    sin_powers: ScaledTable<B::Wide>,
    twice_j: usize,
    pole: Option<Pole>,
    tile_rows: Vec<RowCoefficients<B>>,
}

impl<B: Backend> Wedge<B> {
    /// Room for every spin that `factorials` covers.
    pub fn new(factorials: &Factorials<B>) -> Result<Self> {
        let token = factorials.token;
        let length = factorials.length;
        let zero = B::Work::number(token, 0.0);
        let wide = B::Wide::number(token, 0.0);
        let nearest = F64s::splat(token, 0.0);
        let unset = RowCoefficients {
            nearest,
            slope: zero.clone(),
            slope_rest: zero.clone(),
            offset: zero.clone(),
            scale: zero,
        };
        Ok(Self {
            token,
            angle: HalfAngle { cos: wide.clone(), sin: wide },
            angle_terms: None,
            cos_powers: ScaledTable::new(token, length)?,
            sin_powers: ScaledTable::new(token, length)?,
            twice_j: 0,
            pole: None,
            tile_rows: filled(length.div_ceil(2 * B::LANES), unset)?,
        })
    }

    /// Takes the angle, which is the same in every lane, for spins up to that of `dimension`. [`Wedge::set_spin`] must follow.
    pub fn set_angle(&mut self, factorials: &Factorials<B>, dimension: usize, angle: &HalfAngle<B::Wide>) {
        let token = self.token;
        (self.angle, self.angle_terms) = (angle.clone(), None);
        with_simd!(token, || {
            let (mut cos, cos_stride) = lane_powers(&Scaled::new(&angle.cos));
            let (mut sin, sin_stride) = lane_powers(&Scaled::new(&angle.sin));
            for (count, first) in (0..dimension).step_by(B::LANES).enumerate() {
                let weight = factorials.inverse_root.ascending(token, first as isize);
                self.cos_powers.set(first, &cos.times(&weight));
                self.sin_powers.set(first, &sin.times(&weight));
                (cos, sin) = (cos.times(&cos_stride), sin.times(&sin_stride));
                // Normalise only every fourth product, since that doubles the latency of a step.
                if count % 4 == 3 {
                    (cos, sin) = (cos.normalised(), sin.normalised());
                }
            }
        });
    }

    pub fn set_spin(&mut self, factorials: &Factorials<B>, j: Spin) {
        let token = self.token;
        self.twice_j = j.dimension() - 1;
        let tile_rows = self.tile_row_count();
        with_simd!(token, || {
            self.pole = Pole::near::<B>(&self.angle, self.twice_j);
            if self.pole.is_some() {
                for tile_row in &mut self.tile_rows[..tile_rows] {
                    tile_row.scale = Pack::number(token, 1.0);
                }
                return;
            }
            let angle_terms = match &mut self.angle_terms {
                Some(angle_terms) => angle_terms,
                empty => empty.insert(AngleTerms::new(&self.angle)),
            };
            for (index, tile_row) in self.tile_rows[..tile_rows].iter_mut().enumerate() {
                let first = index * B::LANES;
                let from_top = factorials.balance.ascending(token, first as isize);
                let from_bottom = factorials.balance.descending(token, (self.twice_j - first) as isize);
                let rows = F64s::counting(token, first);
                *tile_row =
                    RowCoefficients::new(rows, j.to_real(), &from_top.times(&from_bottom), angle_terms);
            }
        });
    }

    #[inline(always)]
    pub fn token(&self) -> B::Token {
        self.token
    }

    /// The number of rows with m <= 0, which is also that of columns with k <= 0.
    #[inline(always)]
    pub fn half(&self) -> usize {
        self.twice_j / 2 + 1
    }

    /// The number of tile rows, and of strips on each side.
    #[inline(always)]
    pub fn tile_row_count(&self) -> usize {
        self.half().div_ceil(B::LANES)
    }

    /// g for each row of a tile row: what turns a strip's values into d.
    #[inline(always)]
    pub fn row_scales(&self, tile_row: usize) -> &B::Work {
        &self.tile_rows[tile_row].scale
    }
}

/// base^0, base^1, ... across the lanes, and the power that comes next.
#[inline(always)]
pub(crate) fn lane_powers<P: Pack>(base: &Scaled<P>) -> (Scaled<P>, Scaled<P>) {
    let token = base.exponent.token();
    let mut powers = Scaled::one(token);
    let mut stride = base.clone();
    for bit in 0..P::WIDTH.ilog2() {
        powers = Scaled::select(P::F64s::lanes_with_bit(token, bit), &powers.times(&stride), &powers);
        stride = stride.times(&stride);
    }
    (powers, stride.normalised())
}

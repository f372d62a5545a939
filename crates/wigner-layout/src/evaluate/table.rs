//! The real orthonormal harmonics at some directions, a few lines at a time, with a direction in each lane.
//!
//! Without the Condon-Shortley phase, the pair at (l, m) is `sqrt((2l + 1) / (2 pi)) |d^l_m0| exp(i m phi)`, and at
//! m = 0 that over sqrt 2. d comes from the recurrence in j of the sums, which keeps its digits at the poles.
//! Powers of x + iy give the phase and sin^m theta together, so no angle is ever formed.

use wigner_core::internal::{Arithmetic, Backend, F64s, Pack, Scaled, Token, integer};
use wigner_core::{Real, Result, with_simd};
use wigner_methods::internal::{RecurrenceState, Settings, Steps, degree_block_length, degree_blocks};
use wigner_rotation::internal::ComplexPack;

use crate::array::aligned::{Aligned, line_stride};

/// The table is handed on when it has this many lines.
const ENOUGH_LINES: usize = 128;

/// Some harmonics: a line for the cosine of each (l, m), and after it one for the sine unless m = 0.
pub(crate) struct HarmonicLines<'a, T> {
    pub labels: &'a [(usize, usize)],
    pub lines: &'a [T],
    pub stride: usize,
    /// Whether these are the first.
    pub is_first: bool,
}

/// Which harmonics are wanted.
pub(crate) struct Wanted<T> {
    /// For each degree from 0, sqrt((2l + 1) / (2 pi)) if the layout has it.
    pub norms: Vec<Option<T>>,
    /// For each order that the layout has, |d^m_m0| over sin^m theta; and at m = 0 the other factor, 1 / sqrt 2.
    pub starting_values: Vec<T>,
}

impl<T: Real> Wanted<T> {
    pub fn new(degrees: impl Iterator<Item = usize>, l_max: usize, m_max: usize) -> Self {
        let wide = integer::<T::Wide>;
        let mut norms = vec![None; l_max + 1];
        for l in degrees {
            norms[l] = Some(T::narrow(&(wide(2 * l + 1) / (T::Wide::pi() * wide(2))).sqrt()));
        }
        let mut starting_values = vec![T::narrow(&(wide(1) / wide(2)).sqrt())];
        let mut square = wide(1);
        for m in 1..=m_max {
            square = square * wide(2 * m - 1) / wide(2 * m);
            starting_values.push(T::narrow(&square.sqrt()));
        }
        Self { norms, starting_values }
    }
}

/// One register of directions.
struct Directions<B: Backend> {
    /// sin^2 of half the angle from the nearer pole, and -1 in the lanes where that is the south pole.
    square: B::Work,
    hemisphere: B::F64s,
    /// x + iy, and its m-th power times 2^-exponent.
    step: ComplexPack<B::Wide>,
    power: ComplexPack<B::Wide>,
    exponent: B::F64s,
    state: RecurrenceState<B::Work>,
}

impl<B: Backend> Directions<B> {
    #[inline(always)]
    fn new(token: B::Token, [x, y, z]: [B::Wide; 3]) -> Self {
        let shift = -x.exponents().max(y.exponents()).max(z.exponents());
        let (x, y, z) = (x.scaled(shift), y.scaled(shift), z.scaled(shift));
        let across = x.times_plus(&x, &y.times(&y));
        let length = z.times_plus(&z, &across).square_root();
        let (zero, one) = (shift.constant(0.0), shift.constant(1.0));
        let hemisphere = F64s::choose(z.approximate().less(zero), -one, one);
        let below = length.plus(&z.times_exact_power(hemisphere)).times(&length).times_exact_power(one + one);
        let square = B::narrow(&across.div_by(&below));
        Self {
            state: RecurrenceState::start(square.clone(), &Scaled::one(token)),
            square,
            hemisphere,
            step: ComplexPack { re: x.div_by(&length), im: y.div_by(&length) },
            power: ComplexPack::real(token, 1.0),
            exponent: zero,
        }
    }

    /// Starts the recurrence at the order `m`, which is 0 or one more than it was.
    #[inline(always)]
    fn start(&mut self, m: usize, starting_value: B::Work) {
        if m > 0 {
            let power = self.power.times(&self.step);
            let size = power.re.exponents().max(power.im.exponents());
            self.power = ComplexPack { re: power.re.shifted(-size), im: power.im.shifted(-size) };
            self.exponent = self.exponent + size;
        }
        self.state = RecurrenceState::start(
            self.square.clone(),
            &Scaled { significand: starting_value, exponent: self.exponent },
        );
    }
}

pub(super) struct Tabulator<B: Backend> {
    token: B::Token,
    directions: Vec<Directions<B>>,
    steps: Steps<B::Work>,
    labels: Vec<(usize, usize)>,
    lines: Aligned<B::Real>,
}

impl<B: Backend> Tabulator<B> {
    pub fn new(token: B::Token) -> Self {
        Self {
            token,
            directions: Vec::new(),
            steps: Steps::new(token),
            labels: Vec::new(),
            lines: Aligned::default(),
        }
    }

    /// Gives `take` every wanted harmonic at `directions`, whose number is a multiple of the lanes.
    pub fn tabulate(
        &mut self,
        directions: &[[<B::Real as Real>::Wide; 3]],
        wanted: &Wanted<B::Real>,
        settings: &Settings,
        take: &mut dyn FnMut(HarmonicLines<B::Real>),
    ) -> Result<()> {
        let stride = line_stride::<B::Real>(directions.len());
        let end = wanted.norms.len();
        let most_lines = (ENOUGH_LINES + 2 * degree_block_length::<B::Work>(0)).min(end.saturating_mul(end));
        self.lines.make_room(most_lines * stride)?;
        self.set_directions(directions);
        self.labels.clear();
        let mut count = 0;
        let mut is_first = true;
        for m in 0..wanted.starting_values.len() {
            for block in degree_blocks::<B::Work>(m..end, 2 * m) {
                let (first, norms) = (block.start, &wanted.norms[block]);
                self.steps.set_alike([m, m], first - m, norms.len());
                self.fill(m, first, norms, &wanted.starting_values[m], count * stride, stride);
                for l in (first..).zip(norms).filter_map(|(l, norm)| norm.as_ref().map(|_| l)) {
                    self.labels.push((l, m));
                    count += 1 + usize::from(m > 0);
                }
                if count >= ENOUGH_LINES || m + 1 == wanted.starting_values.len() {
                    settings.check_interrupt()?;
                    take(HarmonicLines { labels: &self.labels, lines: self.lines.get(), stride, is_first });
                    self.labels.clear();
                    (count, is_first) = (0, false);
                }
            }
        }
        Ok(())
    }

    fn set_directions(&mut self, directions: &[[<B::Real as Real>::Wide; 3]]) {
        let token = self.token;
        self.directions.clear();
        with_simd!(token, || {
            for some in directions.chunks_exact(B::LANES) {
                let x = B::gather_wide(token, |lane| some[lane][0].clone());
                let y = B::gather_wide(token, |lane| some[lane][1].clone());
                let z = B::gather_wide(token, |lane| some[lane][2].clone());
                self.directions.push(Directions::new(token, [x, y, z]));
            }
        });
    }

    /// The lines of the order `m` and the degrees from `first` on, from `offset` on in the table.
    fn fill(
        &mut self,
        m: usize,
        first: usize,
        norms: &[Option<B::Real>],
        starting_value: &B::Real,
        offset: usize,
        stride: usize,
    ) {
        let token = self.token;
        let steps = &self.steps;
        let lines = &mut self.lines.get_mut()[offset..];
        let all = &mut self.directions;
        with_simd!(token, move || {
            for (register, directions) in all.iter_mut().enumerate() {
                if first == m {
                    directions.start(m, B::splat(token, starting_value));
                }
                let phase = directions.power.narrowed::<B>().times_real(&directions.state.factor(steps));
                let hemisphere = directions.hemisphere;
                let mut sign =
                    if (first - m).is_multiple_of(2) { F64s::splat(token, 1.0) } else { hemisphere };
                let mut place = register * B::LANES;
                directions.state.store(
                    steps,
                    #[inline(always)]
                    |step, p, norm| {
                        if let Some(of_degree) = &norms[step] {
                            let size =
                                p.times(&norm.times(&B::splat(token, of_degree))).times_exact_power(sign);
                            B::write(&phase.re.times(&size), &mut lines[place..]);
                            place += stride;
                            if m > 0 {
                                B::write(&phase.im.times(&size), &mut lines[place..]);
                                place += stride;
                            }
                        }
                        sign = sign * hemisphere;
                    },
                );
            }
        });
    }
}

//! What the entries of one kind of layout are, in terms of another's.
//!
//! Between any two bases only the orders m and -m mix, so each real of the result is a sum of at most two
//! reals of the source. With s the sign of a real basis, and a the coefficients of the complex harmonics:
//!
//! ```text
//! a_m = s (cosine - i sine) / sqrt 2        a_-m = s (-1)^m (cosine + i sine) / sqrt 2
//! ```

use num_complex::Complex;
use wigner_core::Real;
use wigner_core::internal::integer;

use super::block::Block;
use super::layout::Kind;

/// One real among the entries at m >= 0 and -m.
#[derive(Clone, Copy)]
pub(crate) struct Slot {
    pub is_negative: bool,
    /// 0 for the real part, and 1 for the imaginary.
    pub part: usize,
}

impl Slot {
    const ALL: [Self; 4] = [Self::new(false, 0), Self::new(false, 1), Self::new(true, 0), Self::new(true, 1)];

    const fn new(is_negative: bool, part: usize) -> Self {
        Self { is_negative, part }
    }

    /// Its position in `block`, for the order floor(m).
    #[inline]
    pub fn position<T>(self, block: &Block<T>, order: usize) -> usize {
        let dimension = block.j.dimension();
        if self.is_negative { (dimension - 1) / 2 - order } else { dimension / 2 + order }
    }
}

/// A real of the result, and the reals of the source that it sums, with their factors.
pub(crate) struct Rule<T> {
    pub to: Slot,
    pub terms: Vec<(Slot, T)>,
}

/// A basis, and the reals in each entry of the data.
#[derive(Clone, Copy)]
pub(crate) struct Numbers {
    pub kind: Kind,
    pub parts: usize,
}

/// A complex number, as the weight of each of [`Slot::ALL`] in it.
type SlotWeights = [Complex<f64>; 4];

/// The rules for m = 0, for odd m, and for any other m.
pub(crate) struct Rules<T>([Vec<Rule<T>>; 3]);

impl<T: Real> Rules<T> {
    /// Into a real field, they keep the real part of the function.
    pub fn new(from: Numbers, to: Numbers) -> Self {
        Self([0, 1, 2].map(|m| rules(from, to, m, 1.0)))
    }

    /// The a_lm of the function's imaginary part, times i.
    pub fn imaginary_field(from: Numbers) -> Self {
        Self([0, 1, 2].map(|m| rules(from, Numbers { kind: Kind::Field, parts: 2 }, m, -1.0)))
    }

    /// For the order floor(m) of `block`.
    #[inline]
    pub fn of(&self, block: &Block<T>, order: usize) -> &[Rule<T>] {
        &self.0[if order == 0 && block.j.is_integer() { 0 } else { 2 - order % 2 }]
    }
}

fn rules<T: Real>(from: Numbers, to: Numbers, m: usize, mirror_sign: f64) -> Vec<Rule<T>> {
    let parity = if m.is_multiple_of(2) { 1.0 } else { -1.0 };
    let i = Complex::i();
    let mix = |x: &SlotWeights, a: Complex<f64>, y: &SlotWeights, b: Complex<f64>| -> SlotWeights {
        std::array::from_fn(|n| x[n] * a + y[n] * b)
    };
    let conjugate = |x: &SlotWeights| x.map(|weight| weight.conj());
    let (zero, one) = (Complex::ZERO, Complex::ONE);
    let imaginary = if from.parts == 2 { i } else { zero };
    let upper = [one, imaginary, zero, zero];
    let lower = if m == 0 { upper } else { [zero, zero, one, imaginary] };

    // The factors of sqrt 2 are counted apart, so that what cancels does so exactly.
    let mut roots = 0;
    let (plus, minus) = match from.kind {
        Kind::Real(basis) if m > 0 => {
            roots += 1;
            let sign = basis.signed(m, 1.0);
            (
                mix(&upper, one * sign, &lower, -i * sign),
                mix(&upper, one * sign * parity, &lower, i * sign * parity),
            )
        }
        Kind::Field => (upper, conjugate(&upper).map(|weight| weight * parity)),
        _ => (upper, lower),
    };
    // The imaginary part of a real field's a_l0 is rounding.
    let is_rounding = from.kind == Kind::Field && m == 0 && mirror_sign > 0.0;
    let plus = if is_rounding { [one, zero, zero, zero] } else { plus };
    let minus = if m == 0 { plus } else { minus };
    let results = match to.kind {
        Kind::Real(basis) if m > 0 => {
            roots += 1;
            let sign = basis.signed(m, 1.0);
            vec![
                mix(&plus, one * sign, &minus, one * sign * parity),
                mix(&plus, i * sign, &minus, -i * sign * parity),
            ]
        }
        Kind::Field => vec![mix(&plus, one / 2.0, &conjugate(&minus), one * parity * mirror_sign / 2.0)],
        _ if m == 0 => vec![plus],
        _ => vec![plus, minus],
    };
    let scale = if roots == 1 { T::narrow(&integer::<T::Wide>(2).sqrt()) } else { T::one() };
    let scale = scale.times_power_of_two(-i64::from(roots > 0));

    let rule = |to: Slot, form: &SlotWeights| {
        let weights = form.map(|weight| if to.part == 0 { weight.re } else { weight.im });
        let terms = Slot::ALL.into_iter().zip(weights).filter(|&(_, weight)| weight != 0.0);
        Rule { to, terms: terms.map(|(slot, weight)| (slot, T::from_f64(weight) * &scale)).collect() }
    };
    let slots = Slot::ALL.into_iter().filter(|slot| slot.part < to.parts);
    slots.filter_map(|slot| Some(rule(slot, results.get(usize::from(slot.is_negative))?))).collect()
}

/// A real of a result, as a sum of reals of one vector.
#[derive(Clone)]
pub(crate) struct Sum<T> {
    /// How many of the two terms count.
    pub count: usize,
    pub offsets: [usize; 2],
    pub factors: [T; 2],
}

/// Where a vector's entries stand.
#[derive(Clone, Copy)]
pub(crate) struct Entries {
    /// In reals, from one to the next.
    pub step: usize,
    /// A truncated a_lm has only so many.
    pub count: usize,
}

impl<T: Real> Rule<T> {
    /// For the order floor(m) of `block`, whose scales it takes off, and times `factor`.
    #[inline]
    pub fn sum(&self, block: &Block<T>, order: usize, entries: Entries, factor: &T) -> Sum<T> {
        let mut sum = Sum { count: 0, offsets: [0; 2], factors: [T::zero(), T::zero()] };
        for (slot, weight) in &self.terms {
            let position = slot.position(block, order);
            let entry = block.place(position);
            if entry < entries.count {
                sum.offsets[sum.count] = entry * entries.step + slot.part;
                sum.factors[sum.count] = factor.clone() / block.scale(position) * weight;
                sum.count += 1;
            }
        }
        sum
    }
}

impl<T: Real> Sum<T> {
    #[inline(always)]
    pub fn of(&self, vector: &[T]) -> T {
        let term = |index: usize| vector[self.offsets[index]].clone() * &self.factors[index];
        match self.count {
            1 => term(0),
            2 => term(0) + term(1),
            _ => T::zero(),
        }
    }
}

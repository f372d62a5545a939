//! One copy of one degree, and where its entries stand in a vector.

use std::mem::discriminant;
use std::ops::Range;

use wigner_core::internal::type_label;
use wigner_core::{Real, Result, Spin, invalid};

/// One copy of one degree. Its positions run over m = -j ... j.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Block<T> {
    pub j: Spin,
    pub places: Places,
    /// One for each position, one for all, or none for 1.
    pub scales: Vec<T>,
    /// Whether inversion changes its sign.
    pub odd: bool,
    /// A half-integer spin has none, unless it is given one.
    pub has_parity: bool,
}

impl<T: Real> Block<T> {
    /// With the scale 1 and the parity (-1)^l.
    pub fn new(j: Spin, places: Places) -> Self {
        Self { j, places, scales: Vec::new(), odd: j.twice() % 4 == 2, has_parity: j.is_integer() }
    }

    /// Whether a rotation acts on both by the same matrix.
    pub fn turns_like(&self, other: &Self) -> bool {
        self.j == other.j && self.odd == other.odd && self.scales == other.scales
    }

    pub fn scale(&self, position: usize) -> T {
        self.scales.get(position).or(self.scales.first()).map_or_else(T::one, T::clone)
    }

    /// The scale over that of the middle position, which is all that a rotation sees of it.
    pub fn relative_scale(&self, position: usize) -> T {
        self.scale(position) / self.scale(self.j.dimension() / 2)
    }

    pub fn require_usable_scales(&self) -> Result<()> {
        let sizes = || self.scales.iter().map(T::abs);
        let largest = sizes().fold(T::zero(), |a, b| a.max(b));
        if sizes().all(|size| (largest.clone() / size).is_finite()) {
            return Ok(());
        }
        let j = self.j;
        let name = type_label::<T>();
        Err(invalid!(
            "the scales of degree {j} cannot be used: each must be finite and not zero, and {name} must hold their ratios"
        ))
    }

    /// The entry that holds `position`.
    #[inline]
    pub fn place(&self, position: usize) -> usize {
        let last = self.j.dimension() - 1;
        let l = self.j.dimension() / 2;
        match self.places {
            Places::Ascending { first } => first + position,
            Places::Descending { first } => first + last - position,
            Places::Alternating { first } => first + 2 * position.abs_diff(l) - usize::from(position > l),
            Places::Listed(ref places) => places[position],
            Places::Split { cosines, sines, step } => {
                position.abs_diff(l) * step + if position < l { sines } else { cosines }
            }
            Places::Healpy { l_max } => healpy_row(l_max, position.abs_diff(l)) + l,
        }
    }

    /// If each order has the place that it has in a larger block plus one offset, and its scale there times one factor: those.
    pub fn relative_to(&self, larger: &Self) -> Option<(isize, T)> {
        let (dimension, margin) = (self.j.dimension(), (larger.j.dimension() - self.j.dimension()) / 2);
        let relative = |position: usize| {
            let offset = self.place(position) as isize - larger.place(position + margin) as isize;
            (offset, self.scale(position) / larger.scale(position + margin))
        };
        // Places of one kind that follow a formula are alike if they are so at both ends.
        let follows_formula =
            |block: &Self| !matches!(block.places, Places::Listed(_)) && block.scales.len() <= 1;
        let is_plain = follows_formula(self)
            && follows_formula(larger)
            && discriminant(&self.places) == discriminant(&larger.places);
        let last = relative(dimension - 1);
        let mut checked = (0..dimension).step_by(if is_plain { dimension } else { 1 });
        (last.1.is_finite() && !last.1.is_zero() && checked.all(|position| relative(position) == last))
            .then_some(last)
    }

    /// The entries from its first to its last.
    pub fn span(&self) -> Range<usize> {
        let places = (0..self.j.dimension()).map(|position| self.place(position));
        places.clone().min().unwrap_or(0)..places.max().unwrap_or(0) + 1
    }

    /// Appends its entries to `list`, with m ascending. A real field has only those with m >= 0.
    pub fn list_entries(&self, list: &mut Vec<usize>) {
        let dimension = self.j.dimension();
        let l = self.j.dimension() / 2;
        match self.places {
            Places::Ascending { first } => list.extend(first..first + dimension),
            Places::Healpy { l_max } => list.extend((0..l + 1).map(|m| healpy_row(l_max, m) + l)),
            Places::Split { cosines, sines, step } => {
                list.extend((0..l).map(|position| (l - position) * step + sines));
                list.extend((0..dimension - l).map(|m| m * step + cosines));
            }
            _ => list.extend((0..dimension).map(|position| self.place(position))),
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Places {
    Ascending {
        first: usize,
    },
    Descending {
        first: usize,
    },
    /// m = 0, 1, -1, 2, -2, ...
    Alternating {
        first: usize,
    },
    Listed(Vec<usize>),
    /// m at `cosines + m step`, and -m at `sines + m step`.
    Split {
        cosines: usize,
        sines: usize,
        step: usize,
    },
    /// For m >= 0. A truncated input ends before the highest orders.
    Healpy {
        l_max: usize,
    },
}

/// In healpy's layout, (l, m) stands l places after this.
#[inline]
pub(crate) fn healpy_row(l_max: usize, m: usize) -> usize {
    m * (2 * l_max + 1 - m) / 2
}

//! A fit as a real least-squares problem, whose columns all have a length near 1.

use wigner_core::{Error, HalfInt, Real, Result, invalid};
use wigner_methods::Options;
use wigner_methods::internal::Settings;
use wigner_transform::internal::DirectionAt;

use crate::describe::block::Block;
use crate::describe::layout::{Kind, Layout};
use crate::grid::plan::SpherePlan;

/// Gives one right-hand side at a point, and a part of the value there.
pub(super) type Values<'a, T> = &'a dyn Fn(usize, usize, usize) -> T;
/// Takes the unknowns that solve one right-hand side.
pub(super) type Solutions<'a, T> = &'a mut dyn FnMut(usize, &[T]);

pub(super) struct Unknown<T> {
    /// Its place among the reals of a vector.
    pub real: usize,
    /// That real over the unknown.
    pub to_entry: T,
    /// Its column, over that real of the point sources.
    pub from_source: T,
    pub penalty: T,
}

pub(super) struct LeastSquares<'a, T: Real> {
    pub layout: &'a Layout<T>,
    pub direction: DirectionAt<'a, T>,
    pub weights: &'a [f64],
    /// The points whose weight is not 0.
    pub points: Vec<usize>,
    /// The plan of the grid whose points they are, if there is one.
    pub grid: Option<SpherePlan<T>>,
    pub list: Vec<Unknown<T>>,
    /// The unit of the user's type, which may be narrower than `T`.
    pub unit: f64,
    pub options: &'a Options,
    pub settings: Settings,
}

/// The position of each entry of a block, and its real unknowns. A real field has only the real part at m = 0.
fn unknowns_of<T: Real>(layout: &Layout<T>, block: &Block<T>) -> impl Iterator<Item = (usize, usize)> {
    let first = block.j.dimension() - layout.kind.entries(block.j);
    let parts =
        move |position| if layout.kind == Kind::Field && position == first { 1 } else { layout.kind.parts() };
    (first..block.j.dimension())
        .take_while(|&position| block.place(position) < layout.length())
        .map(move |position| (position, parts(position)))
}

/// For each row of weights. It takes no memory, so that a hopeless fit is refused at once.
pub(super) fn require_enough_points<'a, T: Real>(
    layout: &Layout<T>,
    spin: HalfInt,
    penalties: &[f64],
    weights: impl Iterator<Item = &'a [f64]>,
) -> Result<()> {
    let reals = layout
        .blocks_with_spin(spin)
        .iter()
        .filter(|block| penalties[(block.j.dimension() - 1) / 2] == 0.0)
        .flat_map(|block| unknowns_of(layout, block).map(|(_, parts)| parts));
    let free = reals.sum::<usize>() / layout.kind.half_vectors();
    let mut counts = weights.map(|row| row.iter().filter(|&&weight| weight > 0.0).count());
    let Some(points) = counts.find(|&points| points < free.max(1)) else { return Ok(()) };
    Err(invalid!(
        "there are too few points: {points} with a weight above 0, for {free} unknowns. Lower the degree, or give some smoothing"
    ))
}

impl<'a, T: Real> LeastSquares<'a, T> {
    pub fn new(
        layout: &'a Layout<T>,
        direction: DirectionAt<'a, T>,
        weights: &'a [f64],
        penalties: &[f64],
        unit: f64,
        options: &'a Options,
    ) -> Result<Self> {
        let settings = Settings::new(options)?;
        let points: Vec<usize> = (0..weights.len()).filter(|&point| weights[point] > 0.0).collect();
        let density = weights.iter().map(|weight| weight / (4.0 * std::f64::consts::PI)).sum::<f64>();
        let mut list = Vec::new();
        for block in layout.blocks_with_spin(settings.spin) {
            let penalty = penalties[(block.j.dimension() - 1) / 2];
            let size = T::from_f64(1.0 / (density + penalty).clamp(f64::MIN_POSITIVE, f64::MAX).sqrt());
            for (position, parts) in unknowns_of(layout, block) {
                // Where m has two parts in a real field, its entry stands for -m too.
                let orders = if layout.kind == Kind::Field { parts } else { 1 };
                let scale = block.scale(position) / T::from_f64(orders as f64).sqrt();
                list.extend((0..parts).map(|part| Unknown {
                    real: block.place(position) * layout.kind.parts() + part,
                    to_entry: size.clone() * &scale,
                    from_source: size.clone() / &scale,
                    penalty: T::from_f64(penalty) * &size * &size,
                }));
            }
        }
        Ok(Self { layout, direction, weights, points, grid: None, list, unit, options, settings })
    }

    pub fn unknowns(&self) -> usize {
        self.list.len()
    }

    /// The equations that one point gives.
    pub fn parts(&self) -> usize {
        self.layout.kind.half_vectors()
    }

    /// The reals of a vector.
    pub fn row(&self) -> usize {
        self.layout.length() * self.layout.kind.parts()
    }

    /// Each real of a vector that the unknowns give, with its place.
    pub fn entries(&self, unknowns: &[T]) -> impl Iterator<Item = (usize, T)> {
        self.list.iter().zip(unknowns).map(|(unknown, x)| (unknown.real, x.clone() * &unknown.to_entry))
    }

    /// A pseudo-random right-hand side, which is the same at every call.
    pub fn probe(&self) -> Vec<T> {
        // The steps of SplitMix64.
        let sign = |index: u64| {
            let mut bits = (index + 1).wrapping_mul(0x9e37_79b9_7f4a_7c15);
            bits = (bits ^ bits >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
            bits = (bits ^ bits >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
            // Sizes that differ keep two signs from cancelling.
            T::from_f64((0.75 + (bits % 1024) as f64 / 2048.0).copysign(bits as i64 as f64))
        };
        (0..self.unknowns() as u64).map(sign).collect()
    }

    pub fn undetermined(&self) -> Error {
        invalid!(
            "the points do not determine the coefficients up to degree {}: they leave gaps, or lie on too few lines. Lower the degree, or give more smoothing",
            self.layout.l_max()
        )
    }
}

//! What a plan prepares, and the last such things that a grid keeps.
//!
//! No thread ever waits for a lock here, since a fork could leave it held. One that finds it taken does without.

use std::mem::discriminant;
use std::sync::{Arc, Mutex};

use once_cell::race::OnceBox;
use wigner_core::internal::Tokens;
use wigner_core::{HalfInt, Real, Result};
use wigner_methods::internal::Settings;
use wigner_methods::{Options, Scratch};
use wigner_transform::internal::{GridPlan, MOST_CHANNELS};

use super::SphereGrid;
use crate::describe::layout::Layout;
use crate::describe::on_sphere::OnSphere;
use crate::rotate::LayoutPlan;
use crate::rotate::axis_permutation::axis_rotator;

const MOST_PLANS: usize = 4;
const MOST_BYTES: usize = 512 << 20;

/// Fresh working memory above this size costs little beside the transform that needs it.
const LARGEST_SCRATCH: usize = 128 << 20;

/// All that depends on the grid, the layout, the spin weight and the instruction set.
pub(super) struct Prepared<T: Real> {
    pub layout: Layout<T>,
    spin: HalfInt,
    tokens: Tokens,
    pub plan: GridPlan<T>,
    /// For e3nn's layout, whose harmonics have other axes than the grid.
    pub rotator: Option<LayoutPlan<T>>,
    /// For entries and for values that are real or complex.
    fields: [[OnceBox<OnSphere<T>>; 2]; 2],
    /// The working memory of the last call that brought none, and about how many bytes that has. `None` if too many.
    pub scratch: Option<(Mutex<Scratch>, usize)>,
}

impl<T: Real> Prepared<T> {
    fn new(grid: &SphereGrid<T>, layout: &Layout<T>, options: &Options, settings: &Settings) -> Result<Self> {
        let field = OnSphere::new(layout, settings.spin, [layout.kind.parts(), 1])?;
        let channels = field.together(MOST_CHANNELS, grid.geometry.points());
        // F_m on each ring, and two maps for the iterations.
        let reals = 4 * (field.shape(1).order_pairs() * grid.theta().len() + grid.geometry.points());
        let working = reals.saturating_mul(channels * size_of::<T>());
        // The plan outlives this call and its interrupt.
        let rotator = || axis_rotator(layout, &options.clone().interrupt(Arc::default()));
        Ok(Self {
            layout: layout.clone(),
            spin: settings.spin,
            tokens: settings.tokens,
            plan: GridPlan::new(grid.geometry.clone(), field.shape(1), settings)?,
            rotator: layout.permutes_axes.then(rotator).transpose()?,
            fields: Default::default(),
            scratch: (working <= LARGEST_SCRATCH).then(|| (Mutex::default(), working)),
        })
    }

    /// For entries and values of so many reals.
    pub fn field(&self, parts: [usize; 2]) -> Result<&OnSphere<T>> {
        self.fields[parts[0] - 1][parts[1] - 1]
            .get_or_try_init(|| OnSphere::new(&self.layout, self.spin, parts).map(Box::new))
    }

    fn bytes(&self) -> usize {
        self.plan.bytes() + self.scratch.as_ref().map_or(0, |scratch| scratch.1)
    }
}

/// The one that was used last comes first.
pub(super) struct KeptPlans<T: Real>(Mutex<Vec<Arc<Prepared<T>>>>);

impl<T: Real> Default for KeptPlans<T> {
    fn default() -> Self {
        Self(Mutex::default())
    }
}

impl<T: Real> SphereGrid<T> {
    pub(super) fn prepared(
        &self,
        layout: &Layout<T>,
        options: &Options,
        settings: &Settings,
    ) -> Result<Arc<Prepared<T>>> {
        let serves = |kept: &Arc<Prepared<T>>| {
            kept.spin == settings.spin
                && discriminant(&kept.tokens) == discriminant(&settings.tokens)
                && kept.layout == *layout
        };
        if let Ok(mut kept) = self.kept.0.try_lock()
            && let Some(place) = kept.iter().position(serves)
        {
            kept[..=place].rotate_right(1);
            return Ok(kept[0].clone());
        }
        let prepared = Arc::new(Prepared::new(self, layout, options, settings)?);
        if prepared.bytes() <= MOST_BYTES
            && let Ok(mut kept) = self.kept.0.try_lock()
        {
            kept.retain(|other| !serves(other));
            kept.insert(0, prepared.clone());
            while kept.len() > MOST_PLANS || kept.iter().map(|each| each.bytes()).sum::<usize>() > MOST_BYTES
            {
                kept.pop();
            }
        }
        Ok(prepared)
    }
}

//! The plans that recipes have built. Any of them may be dropped, and is then built again when it is needed.

use std::collections::BTreeMap;

use super::recipe::PlanRecipe;
use crate::handle::Handle;

/// Past this many bytes the plans that have waited longest are dropped, but never the last few.
const MOST_BYTES: usize = 64 << 20;
const FEWEST_PLANS: usize = 8;

pub struct Kept {
    /// Each plan, with the time of its last use.
    plans: BTreeMap<PlanRecipe, (Handle, u64)>,
    time: u64,
}

impl Kept {
    pub const fn new() -> Self {
        Self { plans: BTreeMap::new(), time: 0 }
    }

    pub fn forget(&mut self, recipe: &PlanRecipe) {
        self.plans.remove(recipe);
    }

    pub fn find(&mut self, recipe: &PlanRecipe) -> Option<Handle> {
        let (plan, last_use) = self.plans.get_mut(recipe)?;
        self.time += 1;
        *last_use = self.time;
        Some(plan.clone())
    }

    pub fn add(&mut self, recipe: PlanRecipe, plan: Handle) {
        self.time += 1;
        self.plans.insert(recipe, (plan, self.time));
        let bytes = |kept: &Self| kept.plans.keys().map(PlanRecipe::weight).fold(0, usize::saturating_add);
        while self.plans.len() > FEWEST_PLANS && bytes(self) > MOST_BYTES {
            let oldest = self.plans.values().map(|(_, last_use)| *last_use).min();
            self.plans.retain(|_, (_, last_use)| Some(*last_use) != oldest);
        }
    }
}

#[test]
fn the_plans_that_waited_longest_go_first() {
    let recipe = PlanRecipe::of_spin;
    let mut kept = Kept::new();
    let plan = recipe(0).build(&[const { None }; 6]).ok().unwrap();
    for twice_j in 100_000..100_020 {
        kept.add(recipe(twice_j), plan.clone());
        assert!(kept.find(&recipe(100_000)).is_some());
    }
    assert_eq!(kept.plans.len(), FEWEST_PLANS);
    assert!(kept.find(&recipe(100_001)).is_none() && kept.find(&recipe(100_019)).is_some());
}

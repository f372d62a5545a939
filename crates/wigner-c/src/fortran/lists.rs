//! The meshes and lists of shells that recipes name by number. Equal lists are stored once, until the program ends.

use std::collections::BTreeMap;
use std::sync::Arc;

/// The bits of each list's numbers, and each list's number.
pub struct Lists {
    all: Vec<Arc<[u64]>>,
    numbers: BTreeMap<Arc<[u64]>, usize>,
}

impl Lists {
    pub const fn new() -> Self {
        Self { all: Vec::new(), numbers: BTreeMap::new() }
    }

    /// The number of this list, counted from 1.
    pub fn add(&mut self, values: &[f64]) -> usize {
        let bits: Arc<[u64]> = values.iter().map(|x| x.to_bits()).collect();
        *self.numbers.entry(bits.clone()).or_insert_with(|| {
            self.all.push(bits);
            self.all.len()
        })
    }

    pub fn get(&self, number: usize) -> Option<Vec<f64>> {
        Some(self.all.get(number.checked_sub(1)?)?.iter().copied().map(f64::from_bits).collect())
    }
}

//! Working memory that the caller owns.

use std::any::Any;
use std::fmt;

use num_traits::Zero;
use wigner_core::Result;
use wigner_core::internal::filled;

/// Working memory for `_into` calls: O(j) for each thread.
///
/// It sizes itself on first use and suits any plan. Calls that reuse it with the same plan do
/// not allocate.
#[derive(Default)]
pub struct Scratch {
    workspace: Option<Box<dyn Any + Send>>,
    buffer: Option<Box<dyn Any + Send>>,
    pub(crate) workers: Vec<Scratch>,
}

impl Scratch {
    /// Empty working memory.
    pub fn new() -> Self {
        Self::default()
    }
}

impl fmt::Debug for Scratch {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Scratch").finish_non_exhaustive()
    }
}

/// The `W` that `scratch` holds if it was made for `size` or more, or else a new one.
pub fn workspace<W: Send + 'static>(
    scratch: &mut Scratch,
    size: usize,
    make: impl FnOnce() -> Result<W>,
) -> Result<&mut W> {
    let held = scratch.workspace.take().and_then(|any| any.downcast::<(usize, W)>().ok());
    let fitting = match held.filter(|held| held.0 >= size) {
        Some(held) => held,
        None => Box::new((size, make()?)),
    };
    let stored = scratch.workspace.insert(fitting).downcast_mut::<(usize, W)>();
    Ok(&mut stored.expect("the type was just stored").1)
}

/// Lends `work` a buffer of `length` elements, holding anything, and the rest of the scratch.
pub fn with_buffer<E: Zero + Clone + Send + 'static>(
    scratch: &mut Scratch,
    length: usize,
    work: impl FnOnce(&mut [E], &mut Scratch) -> Result<()>,
) -> Result<()> {
    let held = scratch.buffer.take().and_then(|any| any.downcast::<Vec<E>>().ok());
    let mut buffer = match held.filter(|held| held.len() >= length) {
        Some(held) => held,
        None => Box::new(filled(length, E::zero())?),
    };
    let outcome = work(&mut buffer[..length], scratch);
    scratch.buffer = Some(buffer);
    outcome
}

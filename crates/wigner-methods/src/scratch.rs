//! Working memory that the caller owns.

use std::any::Any;
use std::fmt;

use num_traits::Zero;
use wigner_core::Result;
use wigner_core::internal::grow;

/// Working memory for `_into` calls.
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

/// Lends `work` the `H` that `scratch` holds, or else a new one, and the rest of the scratch.
pub fn with_held<H: Default + Send + 'static, R>(
    scratch: &mut Scratch,
    work: impl FnOnce(&mut H, &mut Scratch) -> R,
) -> R {
    let mut held = scratch.buffer.take().and_then(|any| any.downcast::<H>().ok()).unwrap_or_default();
    let outcome = work(&mut held, scratch);
    scratch.buffer = Some(held);
    outcome
}

/// Lends `work` a buffer of `length` elements, holding anything, and the rest of the scratch.
pub fn with_buffer<E: Zero + Clone + Send + 'static>(
    scratch: &mut Scratch,
    length: usize,
    work: impl FnOnce(&mut [E], &mut Scratch) -> Result<()>,
) -> Result<()> {
    with_held(scratch, |buffer: &mut Vec<E>, scratch| {
        grow(buffer, length, E::zero)?;
        work(&mut buffer[..length], scratch)
    })
}

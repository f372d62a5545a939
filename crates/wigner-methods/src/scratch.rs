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
    /// One of each type that has been asked for.
    held: Vec<Box<dyn Any + Send>>,
    pub(crate) workers: Vec<Scratch>,
}

impl Scratch {
    /// Empty working memory.
    pub fn new() -> Self {
        Self::default()
    }

    fn take<H: 'static>(&mut self) -> Option<Box<H>> {
        let place = self.held.iter().rposition(|any| any.is::<H>())?;
        self.held.remove(place).downcast().ok()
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
    let fitting = match scratch.take::<(usize, W)>().filter(|held| held.0 >= size) {
        Some(held) => held,
        None => Box::new((size, make()?)),
    };
    scratch.held.push(fitting);
    let stored = scratch.held.last_mut().and_then(|any| any.downcast_mut::<(usize, W)>());
    Ok(&mut stored.expect("it was just stored").1)
}

/// Lends `work` the `H` that `scratch` holds, or else a new one, and the rest of the scratch.
pub fn with_held<H: Default + Send + 'static, R>(
    scratch: &mut Scratch,
    work: impl FnOnce(&mut H, &mut Scratch) -> R,
) -> R {
    let mut held = scratch.take::<H>().unwrap_or_default();
    let outcome = work(&mut held, scratch);
    scratch.held.push(held);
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

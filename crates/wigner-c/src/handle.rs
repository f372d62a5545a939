//! Plans behind opaque pointers.

use std::any::Any;
use std::sync::Arc;

use crate::buffers::present;
use crate::status::{Failure, Outcome, WIGNER_ERROR_POINTER};

/// Any plan.
#[derive(Clone)]
pub struct Handle(Arc<dyn Any + Send + Sync>);

/// What stood in `slot` is neither read nor freed.
pub fn create<P: Send + Sync + 'static>(
    slot: Option<&mut *mut Handle>,
    make: impl FnOnce() -> Outcome<P>,
) -> Outcome {
    let slot = present("the place for the handle", slot)?;
    *slot = Box::into_raw(Box::new(Handle(Arc::new(make()?))));
    Ok(())
}

pub fn open<'a, P: 'static>(name: &str, handle: Option<&'a Handle>) -> Outcome<&'a P> {
    let Some(handle) = handle else {
        return Err(Failure(WIGNER_ERROR_POINTER, format!("{name} is NULL: it must be set up first")));
    };
    handle
        .0
        .downcast_ref()
        .ok_or_else(|| Failure(WIGNER_ERROR_POINTER, format!("{name} is a handle of another kind")))
}

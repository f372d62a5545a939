//! Few vectors: d is never stored.

mod descent;
mod fields;
mod half_product;
pub(super) mod phased;

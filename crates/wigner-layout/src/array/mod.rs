//! What a layout's operations share: broadcasting, working memory, and the dense product.

pub(crate) mod aligned;
pub(crate) mod broadcast;
pub(crate) mod cuts;
pub(crate) mod multiply;
pub(crate) mod reflections;
pub(crate) mod stack;

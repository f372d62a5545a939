//! The Rust examples in the README and docs/, as tests.

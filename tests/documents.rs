//! The Rust examples in the README and docs/, as tests, and the paths that a release has offered.

pub mod released_paths;

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;

#[cfg(doctest)]
#[doc = include_str!("../crates/README.md")]
struct ReadmeOfTheCrates;

#[cfg(doctest)]
#[doc = include_str!("../docs/rust.md")]
struct Rust;

#[cfg(doctest)]
#[doc = include_str!("../docs/guides/matrices.md")]
struct GuideToMatrices;

#[cfg(all(doctest, feature = "rug"))]
#[doc = include_str!("../docs/guides/precision.md")]
struct GuideToPrecision;

#[cfg(all(doctest, feature = "rug"))]
#[doc = include_str!("../docs/precision.md")]
struct Precision;

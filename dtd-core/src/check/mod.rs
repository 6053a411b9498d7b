//! Checks on a DTD as a whole, once it is parsed.

mod lints;
mod validity;

pub use lints::satisfiable;
pub(crate) use lints::warnings;
pub(crate) use validity::validity_errors;

/// Finding an error's line takes a pass over its file, so their number is bounded.
pub(crate) const MOST_REPORTED: usize = 200;

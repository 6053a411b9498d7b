//! One module for each subcommand, with its flags.

pub mod check;
#[cfg(feature = "convert")]
pub mod convert;
pub mod diff;
pub mod explain;
pub mod generate;
pub mod graph;
pub mod infer;
pub mod validate;

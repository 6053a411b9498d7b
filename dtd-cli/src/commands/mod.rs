//! One module for each subcommand, with its flags.

pub mod check;
pub mod explain;
pub mod generate;
pub mod graph;
pub mod validate;

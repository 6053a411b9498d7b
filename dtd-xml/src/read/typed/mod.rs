//! The sink that builds typed values: what generated code asks for, field by field.
//!
//! `None` means that the thing does not come next, or that reading has stopped at an error. The
//! builder keeps the error, so generated code has none to pass around.

#[cfg(feature = "sgml")]
pub(crate) mod arranged;
pub(crate) mod attributes;
mod builder;
pub(crate) mod lists;
mod stack;
pub(crate) mod text;
mod trace;
pub(crate) mod user_types;

pub use builder::{Builder, Reader, TEXT, Token};
pub(crate) use builder::{END, FATAL, FINISHED, INVALID, Purpose};
pub(crate) use trace::Trace;

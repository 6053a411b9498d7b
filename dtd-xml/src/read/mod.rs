//! The ways to read: a whole document, a stream of records, or validation alone.
//!
//! All of them take checked [`events`]. The first two build values from those in [`typed`].

mod document;
pub(crate) mod events;
mod options;
mod stream;
mod subsets;
pub(crate) mod typed;
mod validator;

pub use document::Document;
pub use options::ReadOptions;
pub use stream::Stream;
pub use validator::{Report, Validator};

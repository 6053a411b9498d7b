//! The ways to read: a whole document, a stream of records, or validation alone.
//!
//! All of them take checked [`events`]. The first two build values from those in [`typed`].

mod document;
mod documents;
pub(crate) mod events;
mod modes;
mod options;
mod report;
#[cfg(feature = "sgml")]
mod sgml;
mod stream;
mod subsets;
mod threads;
pub(crate) mod typed;
mod validator;
mod whole;

pub use document::Document;
pub(crate) use document::element_of;
pub use documents::Documents;
pub(crate) use documents::Sequence;
pub use options::ReadOptions;
pub use report::Report;
pub use stream::Stream;
pub use threads::{ParMap, ReadAhead};
pub use validator::Validator;

//! The ways to read: a whole document, a stream of records, or validation alone.

mod document;
mod options;
mod stream;
mod unparsed;
mod validator;

pub use document::Document;
pub use options::ReadOptions;
pub use stream::Stream;
pub use unparsed::UnparsedEntity;
pub use validator::{Report, Validator};

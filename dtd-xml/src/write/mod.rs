//! From typed values to valid XML.

mod attributes;
mod escape;
mod options;
mod prolog;
mod stream;
mod writer;

pub use options::WriteOptions;
pub(crate) use prolog::Surroundings;
pub use stream::StreamWriter;

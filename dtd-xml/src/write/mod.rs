//! From typed values to valid XML.

mod attributes;
mod escape;
mod namespaces;
mod options;
mod prolog;
mod restyle;
mod stream;
mod writer;

pub(crate) use attributes::{
    Attributes, Tag, check_entities, checked, escape_value, preserves_space,
};
pub(crate) use escape::{Context, escape, needs_reference, section};
pub(crate) use namespaces::Namespaces;
pub use options::WriteOptions;
pub(crate) use prolog::Surroundings;
pub(crate) use restyle::{fit, unwritable};
pub use stream::StreamWriter;
pub(crate) use writer::{cannot_write, fragment};

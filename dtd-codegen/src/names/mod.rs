//! From XML names to Rust identifiers. `docs/mapping.md` gives the rules, which never change.

mod case;
mod scope;

pub(crate) use case::{camel, escaped, is_identifier, snake};
pub(crate) use scope::Scope;

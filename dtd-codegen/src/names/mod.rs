//! From XML names to Rust identifiers. `docs/mapping.md` gives the rules, which never change.

mod case;
mod scope;

pub(crate) use case::{camel, is_identifier, is_keyword, snake};
pub(crate) use scope::Scope;

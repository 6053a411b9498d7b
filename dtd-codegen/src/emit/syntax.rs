//! Names and values as tokens.

use proc_macro2::{Ident, Literal, Span};

use crate::names::is_keyword;
use crate::plan::TypeId;

/// `type` as `r#type`.
pub(super) fn ident(name: &str) -> Ident {
    if is_keyword(name) {
        Ident::new_raw(name, Span::call_site())
    } else {
        Ident::new(name, Span::call_site())
    }
}

pub(super) fn number(value: usize) -> Literal {
    Literal::usize_unsuffixed(value)
}

pub(super) fn ids(elements: &[TypeId]) -> impl Iterator<Item = Literal> {
    elements.iter().map(|id| number(id.0))
}

/// A string literal in ASCII, so that no tool can change it or hide in it.
pub(super) fn string(text: &str) -> Literal {
    let in_ascii = || format!("\"{}\"", text.escape_default()).parse().ok();
    (!text.is_ascii()).then(in_ascii).flatten().unwrap_or_else(|| Literal::string(text))
}

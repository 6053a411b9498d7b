//! Stands in for `layout` where prettyplease is not built: the same code, in long lines.

use proc_macro2::TokenStream;

pub(super) const EMPTY_BLOCK: &str = "{ }";

pub(super) fn items(items: TokenStream) -> Vec<String> {
    vec![format!("{items}\n")]
}

pub(super) use items as impls;

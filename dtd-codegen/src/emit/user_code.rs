//! The pieces of Rust that the user wrote in the options: types, derives and the crate's path.

use std::collections::BTreeMap;

use proc_macro2::{Span, TokenStream};
use quote::{format_ident, quote, quote_spanned};

use crate::options::{Resolved, parses_as_primitive};

/// Gives the user's own tokens, with their spans, for the text of an option.
pub(crate) type Spelling<'a> = dyn Fn(&str) -> Option<TokenStream> + 'a;

pub(crate) struct UserCode<'a> {
    crate_path: TokenStream,
    /// Each with the last name in its path.
    derives: Vec<(&'a str, TokenStream)>,
    /// By their text.
    types: BTreeMap<&'a str, UserType>,
    checked_types: TokenStream,
}

struct UserType {
    written: TokenStream,
    /// What stands for it in the code.
    checked: TokenStream,
}

impl<'a> UserCode<'a> {
    pub fn new(options: &Resolved<'a>, spelling: &Spelling<'_>) -> Self {
        // The options have been checked, so their text is Rust.
        let tokens = |text: &str| spelling(text).or_else(|| text.parse().ok()).unwrap_or_default();
        let last_name = |path: &'a str| path.rsplit(':').next().unwrap_or(path).trim();
        let derives =
            options.derives.iter().map(|&derive| (last_name(derive), tokens(derive))).collect();
        let crate_path = tokens(options.crate_path);
        let (mut types, mut checked_types) = (BTreeMap::new(), TokenStream::new());
        for (number, text) in options.user_types().into_iter().enumerate() {
            let Some(own) = spelling(text).filter(|_| parses_as_primitive(text, "").is_none())
            else {
                types.insert(text, UserType { written: tokens(text), checked: tokens(text) });
                continue;
            };
            // The code needs many traits of the type, in many places. Through this alias, a type
            // that lacks any is one error, at the user's own token.
            let alias = format_ident!("__DtdUserType{number}");
            let span =
                own.clone().into_iter().next().map_or_else(Span::call_site, |first| first.span());
            checked_types.extend(quote_spanned!(span=> #crate_path::v1::user_type!(#alias, #own);));
            types.insert(text, UserType { written: own, checked: quote!(#alias) });
        }
        Self { crate_path, derives, types, checked_types }
    }

    pub(super) fn crate_path(&self) -> &TokenStream {
        &self.crate_path
    }

    /// The derives whose names are `wanted`, each once.
    pub(super) fn derives(
        &self,
        wanted: impl Fn(&str) -> bool,
    ) -> impl Iterator<Item = &TokenStream> {
        let is_first =
            |at: usize, name: &str| self.derives[..at].iter().all(|(earlier, _)| *earlier != name);
        let all = self.derives.iter().enumerate();
        all.filter(move |&(at, (name, _))| wanted(name) && is_first(at, name))
            .map(|(_, (_, path))| path)
    }

    /// The type that the `types` option spells as `text`.
    pub(super) fn user_type(&self, text: &str) -> &TokenStream {
        &self.types[text].checked
    }

    /// The same, for the head of an impl, where rustc would not see through the check.
    pub(super) fn written_type(&self, text: &str) -> &TokenStream {
        &self.types[text].written
    }

    /// The items that [`user_type`](Self::user_type) refers to.
    pub(super) fn checked_types(&self) -> &TokenStream {
        &self.checked_types
    }
}

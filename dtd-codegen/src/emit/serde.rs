//! Calls of the serde support macro. Without `serde = true`, nothing.

use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::Context;
use super::fields::{Field, Initial};
use super::syntax::{ident, string};
use crate::plan::{Choice, ElementStruct};

pub(super) fn element(
    context: &Context<'_>,
    name: &Ident,
    element: &ElementStruct<'_>,
    fields: &[Field<'_>],
) -> Option<TokenStream> {
    call(context, || match fields {
        [text] if element.text.is_some() => {
            let form = form(text);
            quote!(text(#name, #form))
        }
        _ => {
            let has_plain_text = element.text.is_some_and(|text| text.user_type().is_none());
            let entries =
                fields.iter().map(|field| entry(field, has_plain_text && field.name == "text"));
            quote!(#name { #(#entries),* })
        }
    })
}

pub(super) fn sequence(
    context: &Context<'_>,
    name: &Ident,
    fields: &[Field<'_>],
) -> Option<TokenStream> {
    let entries = fields.iter().map(|field| entry(field, false));
    call(context, || quote!(#name { #(#entries),* }))
}

pub(super) fn shared(
    context: &Context<'_>,
    name: &Ident,
    fields: &[Field<'_>],
) -> Option<TokenStream> {
    let entries = fields.iter().map(|field| entry(field, false));
    call(context, || quote!(attributes(#name { #(#entries),* })))
}

pub(super) fn choice(context: &Context<'_>, name: &Ident, choice: &Choice) -> Option<TokenStream> {
    call(context, || {
        let variants = choice.variants.iter().map(|variant| (&*variant.name, &*variant.key));
        let text_key =
            if variants.clone().any(|(_, key)| key == "text") { "#text" } else { "text" };
        let variants = choice.has_text.then_some(("Text", text_key)).into_iter().chain(variants);
        let (names, keys): (Vec<_>, Vec<_>) =
            variants.map(|(name, key)| (ident(name), string(key))).unzip();
        quote!(choice(#name { #(#names: #keys),* }))
    })
}

pub(super) fn enumeration(context: &Context<'_>, name: &Ident) -> Option<TokenStream> {
    call(context, || quote!(string(#name)))
}

/// Fails to compile if `dtd-xml` was built without its `serde` feature.
pub(super) fn check(context: &Context<'_>) -> Option<TokenStream> {
    call(context, || quote!(check))
}

fn call(context: &Context<'_>, arguments: impl FnOnce() -> TokenStream) -> Option<TokenStream> {
    context.plan.options.serde.then(|| context.support("serde", arguments()))
}

fn entry(field: &Field<'_>, is_plain_text: bool) -> TokenStream {
    let (name, form) = (&field.ident, form(field));
    let Some(key) = field.key.map(string) else { return quote!(#name: shared()) };
    match &field.initial {
        _ if field.occurrence.is_optional() || field.is_arrangement => {
            quote!(#name: optional(#key, #form))
        }
        Initial::Required if !is_plain_text => quote!(#name: required(#key, #form)),
        Initial::Required | Initial::Empty => quote!(#name: empty(#key, #form)),
        Initial::Value(value) => quote!(#name: default(#key, #form, #value)),
        Initial::Parsed(text) => {
            let text = string(text);
            quote!(#name: parsed(#key, #form, #text))
        }
    }
}

/// A user's type need not know serde, so it goes through `Display` and `FromStr`.
fn form(field: &Field<'_>) -> TokenStream {
    if field.user_type.is_some() && !field.is_primitive() { quote!(Parsed) } else { quote!(Own) }
}

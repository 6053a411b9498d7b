//! Holes: their types are rustc's to check, in our words.
//!
//! Each goes through a function of its own, whose bound is a trait of its own. That is the only way to
//! put the DTD's words into an error about a type.

use std::collections::BTreeMap;

use proc_macro2::{Ident, Span, TokenStream};
use quote::{format_ident, quote, quote_spanned};

use crate::xml::handover::Paths;
use crate::xml::syntax::Hole;

/// What one value in a hole must be, and what it becomes.
pub(super) struct Slot {
    /// One of the slots in `dtd_xml::v1::xml`.
    pub kind: TokenStream,
    /// Functions that are applied in turn to what that gives.
    pub wrappers: Vec<TokenStream>,
    /// The type after them.
    pub output: TokenStream,
    /// As in "in <ul>".
    pub place: String,
    pub expected: String,
    pub note: Option<String>,
}

/// How many values a hole gives.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Count {
    One,
    Any,
    AtLeastOne,
    AtMostOne,
}

impl Slot {
    pub fn text(place: String, paths: &Paths) -> Self {
        Self {
            kind: paths.support("AsText"),
            wrappers: Vec::new(),
            output: paths.library("Text"),
            place,
            expected: "text".to_owned(),
            note: Some(Self::TEXT.to_owned()),
        }
    }

    pub const TEXT: &str =
        "strings, numbers and attribute values are text; call `to_string()` on anything else";
}

/// The statements that evaluate the holes, by their numbers.
pub(super) struct Holes<'a> {
    paths: &'a Paths,
    statements: BTreeMap<usize, TokenStream>,
}

impl<'a> Holes<'a> {
    pub fn new(paths: &'a Paths) -> Self {
        Self { paths, statements: BTreeMap::new() }
    }

    /// In the order in which the holes are written.
    pub fn into_statements(self) -> Vec<TokenStream> {
        self.statements.into_values().collect()
    }

    /// The variable for a hole whose type is a user's own, which only its use can name.
    pub fn as_it_is(&mut self, hole: &Hole) -> Ident {
        self.bind(hole, &hole.expression)
    }

    /// The variable for a hole's value or, unless the `count` is one, for a `Vec`, a `NonEmpty` or an
    /// `Option` of its values.
    pub fn checked(&mut self, hole: &Hole, slot: &Slot, count: Count) -> Ident {
        let (span, paths, expression) = (hole.span, self.paths, &hole.expression);
        let (Slot { kind, output, place, expected, .. }, fill) = (slot, paths.support("Fill"));
        let (fits, value) = (trait_name("FitsHole", span), Ident::new("__value", span));
        let message = format!("found `{{Self}}` {place}, expected {expected}");
        let fits_trait =
            requirement(&fits, &quote!(#fill<#kind, Any_>), &message, slot.note.as_deref());
        let filled = quote!(<Value_ as #fill<#kind, How_>>::fill(#value));
        let filled = slot.wrappers.iter().fold(filled, |value, wrapper| quote!(#wrapper(#value)));

        let function = match splice_of(count, slot) {
            None => quote_spanned! {span=>
                fn xml_hole<Value_: #fits<How_>, How_>(#value: Value_) -> #output { #filled }
            },
            Some((count, message, note)) => {
                let [count, splice, of] = [count, "Splice", "Of"].map(|name| paths.support(name));
                let is_list = trait_name("FitsSplice", span);
                let list_trait =
                    requirement(&is_list, &quote!(#splice<#count, Any_>), &message, note);
                quote_spanned! {span=>
                    #list_trait
                    fn xml_hole<List_: #is_list<Value_>, Value_: #fits<How_>, How_>(
                        #value: List_,
                    ) -> #of<#count, #output> {
                        <List_ as #splice<#count, Value_>>::map_each(#value, |#value| #filled)
                    }
                }
            }
        };
        self.bind(hole, &quote_spanned!(span=> { #fits_trait #function xml_hole(#expression) }))
    }

    /// As [`checked`](Self::checked), but for a `Vec` whatever the `count` is.
    pub fn checked_as_list(&mut self, hole: &Hole, slot: &Slot, count: Count) -> Ident {
        let name = self.checked(hole, slot, count);
        let list =
            quote!(let #name: ::std::vec::Vec<_> = ::core::iter::FromIterator::from_iter(#name););
        self.statements.entry(hole.number).or_default().extend(list);
        name
    }

    fn bind(&mut self, hole: &Hole, value: &TokenStream) -> Ident {
        let span = Span::mixed_site().located_at(hole.span);
        let name = format_ident!("__hole{}", hole.number, span = span);
        self.statements.insert(hole.number, quote!(let #name = #value;));
        name
    }
}

/// The name of the count in `dtd_xml::v1::xml`, with the message and the note for what is no such list.
fn splice_of(count: Count, slot: &Slot) -> Option<(&'static str, String, Option<&'static str>)> {
    let (name, list, note) = match count {
        Count::One => return None,
        Count::Any => {
            ("Any", "an iterator or an `Option`", Some("for a single value, leave out the `..`"))
        }
        Count::AtMostOne => ("AtMostOne", "an `Option`", None),
        Count::AtLeastOne => (
            "AtLeastOne",
            "a `NonEmpty`",
            Some(
                "the DTD requires at least one: write one out beside the splice, \
                 or use `NonEmpty::try_from(vec)?`",
            ),
        ),
    };
    let Slot { place, expected, .. } = slot;
    Some((name, format!("found `{{Self}}` {place}, expected {list} of {expected}"), note))
}

/// rustc would remark on every other trait of the same name.
fn trait_name(stem: &str, span: Span) -> Ident {
    format_ident!("{stem}{}_{}", span.unwrap().line(), span.unwrap().column(), span = span)
}

/// A trait that means no more than its `bound`, and has an error of its own. Its parameter is `Any_`.
fn requirement(
    name: &Ident,
    bound: &TokenStream,
    message: &str,
    note: Option<&str>,
) -> TokenStream {
    let note = note.into_iter();
    quote_spanned! {name.span()=>
        #[diagnostic::on_unimplemented(message = #message, label = "not allowed here" #(, note = #note)*)]
        trait #name<Any_>: #bound {}
        #[diagnostic::do_not_recommend]
        impl<Value_: #bound, Any_> #name<Any_> for Value_ {}
    }
}

//! Constructors, `with_` methods and conversions.

use dtd_core::model::Occurrence;
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use super::fields::{Field, Initial};
use super::syntax::string;
use super::{Context, docs};

/// `new`, which takes what is required.
pub(super) fn constructor(context: &Context<'_>, fields: &[Field<'_>]) -> TokenStream {
    let parameters = fields.iter().filter(|field| field.is_required()).map(|field| {
        let (name, xml, item) = (&field.ident, context.xml(), &field.item_type);
        let accepted = match field.occurrence {
            Occurrence::OneOrMore => quote!(impl #xml::convert::IntoNonEmpty<#item>),
            _ => field.argument.clone(),
        };
        quote!(#name: #accepted)
    });
    let (xml, docs) = (context.xml(), docs::constructor(fields));
    let names = fields.iter().map(|field| &field.ident);
    let values = fields.iter().map(|field| match &field.initial {
        Initial::Required => converted(field, &field.ident),
        Initial::Empty if field.occurrence == Occurrence::Optional => {
            quote!(::core::option::Option::None)
        }
        Initial::Empty => quote!(::core::default::Default::default()),
        Initial::Value(value) => value.clone(),
        Initial::Parsed(text) => {
            let text = string(text);
            quote!(#xml::v1::parsed_literal(#text))
        }
    });
    quote! {
        #docs
        #[inline]
        pub fn new(#(#parameters),*) -> Self {
            Self { #(#names: #values),* }
        }
    }
}

/// Where `with_` methods are written.
#[derive(Clone, Copy)]
pub(super) enum Owner {
    Struct,
    /// The trait of a struct of shared attributes.
    Trait,
}

/// A `with_` method for each field that is optional or a list.
pub(super) fn setters(fields: &[Field<'_>], owner: Owner) -> TokenStream {
    let (visibility, owner, parameter) = match owner {
        Owner::Struct => (quote!(pub), quote!(self), format_ident!("value")),
        // A trait is outside the block of impls, where a constant of the user's may be named `value`.
        Owner::Trait => {
            (quote!(), quote!(Self::shared_attributes(&mut self)), format_ident!("__value"))
        }
    };
    let settable = fields.iter().filter(|field| !field.is_required() || field.occurrence.repeats());
    let each = settable.map(|field| {
        let (name, method) = (&field.ident, format_ident!("with_{}", field.name));
        let (accepted, value) = (&field.argument, converted(field, &parameter));
        let (verb, change) = match field.occurrence {
            Occurrence::Once => ("Sets", quote!(#owner.#name = #value)),
            Occurrence::Optional => {
                ("Sets", quote!(#owner.#name = ::core::option::Option::Some(#value)))
            }
            _ => ("Appends to", quote!(#owner.#name.push(#value))),
        };
        let docs = docs::line(&format!("{verb} `{}`.", field.name));
        quote! {
            #docs
            #[must_use]
            #visibility fn #method(mut self, #parameter: #accepted) -> Self {
                #change;
                self
            }
        }
    });
    each.collect()
}

/// `impl From<from> for name`, where `body` makes it of `value`.
pub(super) fn conversion(from: &TokenStream, name: &Ident, body: &TokenStream) -> TokenStream {
    quote! {
        impl ::core::convert::From<#from> for #name {
            #[inline]
            fn from(value: #from) -> Self {
                #body
            }
        }
    }
}

/// The same for all that has the `bound`. It is written out, so that no error about it names a macro.
pub(super) fn generic_conversion(
    bound: &TokenStream,
    name: &Ident,
    body: &TokenStream,
) -> TokenStream {
    quote! {
        impl<Source_: #bound> ::core::convert::From<Source_> for #name {
            fn from(value: Source_) -> Self {
                #body
            }
        }
    }
}

pub(super) fn default_impl(name: &Ident, value: &TokenStream) -> TokenStream {
    quote! {
        impl ::core::default::Default for #name {
            #[inline]
            fn default() -> Self {
                #value
            }
        }
    }
}

/// `value`, in a `Box` if it `is_boxed`.
pub(super) fn boxed_if(is_boxed: bool, value: TokenStream) -> TokenStream {
    if is_boxed { quote!(::std::boxed::Box::new(#value)) } else { value }
}

/// The parameter's bound brings `into` with it, so it needs no prelude.
fn converted(field: &Field<'_>, argument: &Ident) -> TokenStream {
    boxed_if(
        field.is_boxed,
        if field.is_primitive() { quote!(#argument) } else { quote!(#argument.into()) },
    )
}

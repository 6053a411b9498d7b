//! Constructors, `with_` methods and conversions.

use dtd_core::model::Occurrence;
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use super::fields::{Field, Initial};
use super::imports::{Imports, Path};
use super::syntax::string;
use super::{Context, Scope, docs};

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
    let Imports { none, default, .. } = context.imports(Scope::Impls);
    let names = fields.iter().map(|field| &field.ident);
    let values = fields.iter().map(|field| match &field.initial {
        Initial::Required => converted(field, &field.ident),
        Initial::Empty if field.occurrence == Occurrence::Optional => {
            quote!(#none)
        }
        Initial::Empty => quote!(#default::default()),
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

/// A `with_` method for each field that is optional or a list. Those in the module belong to the trait
/// of a struct of shared attributes.
pub(super) fn setters(context: &Context<'_>, fields: &[Field<'_>], scope: Scope) -> TokenStream {
    let some = &context.imports(scope).some;
    let (visibility, owner, parameter) = match scope {
        Scope::Impls => (Some(format_ident!("pub")), quote!(self), format_ident!("value")),
        // A constant of the user's may be named `value` there.
        Scope::Module => {
            (None, quote!(Self::shared_attributes(&mut self)), format_ident!("__value"))
        }
    };
    let owner = Path::from(owner);
    let settable = fields.iter().filter(|field| {
        !field.is_arrangement && (!field.is_required() || field.occurrence.repeats())
    });
    let each = settable.map(|field| {
        let (name, method) = (&field.ident, format_ident!("with_{}", field.name));
        let (accepted, value) = (&field.argument, converted(field, &parameter));
        let (verb, change) = match field.occurrence {
            Occurrence::Once => ("Sets", quote!(#owner.#name = #value)),
            Occurrence::Optional => ("Sets", quote!(#owner.#name = #some(#value))),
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

/// `impl From<source> for name`, where `body` makes it of `value`.
pub(super) fn conversion(
    context: &Context<'_>,
    source: &TokenStream,
    name: &Ident,
    body: &TokenStream,
) -> TokenStream {
    let from = &context.imports(Scope::Impls).from;
    quote! {
        impl #from<#source> for #name {
            #[inline]
            fn from(value: #source) -> Self {
                #body
            }
        }
    }
}

/// The same for all that has the `bound`. It is written out, so that no error about it names a macro.
pub(super) fn generic_conversion(
    context: &Context<'_>,
    bound: &TokenStream,
    name: &Ident,
    body: &TokenStream,
) -> TokenStream {
    let from = &context.imports(Scope::Impls).from;
    quote! {
        impl<Source_: #bound> #from<Source_> for #name {
            fn from(value: Source_) -> Self {
                #body
            }
        }
    }
}

pub(super) fn default_impl(
    context: &Context<'_>,
    name: &Ident,
    value: &TokenStream,
) -> TokenStream {
    let default = &context.imports(Scope::Impls).default;
    quote! {
        impl #default for #name {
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

//! Structs: for elements, sequences and shared attributes.

use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::builders::{constructor, conversion, default_impl, generic_conversion, setters};
use super::fields::{self, Field};
use super::syntax::{ident, ids, number, string};
use super::{Code, Context, Scope, docs, serde};
use crate::plan::{
    AttributeItem, ElementStruct, Role, Sequence, Shape, SharedStruct, TypeId, ValueType,
};

pub(super) fn element<'a>(
    context: &Context<'a>,
    id: TypeId,
    element: &'a ElementStruct<'a>,
) -> Code {
    let (name, any, number) = (context.name(id), context.any(), number(id.0));
    let fields = fields::of_element(context, element);
    let constants = element.constants.iter().map(|(constant, index)| {
        let (constant, attribute) = (ident(constant), &element.declared[*index]);
        let (docs, value) =
            (docs::attribute(attribute), string(attribute.presence.value().unwrap_or_default()));
        quote! {
            #docs
            pub const #constant: &'static ::core::primitive::str = #value;
        }
    });
    let builders = builders(context, &fields);
    let conversions = element_conversions(context, &name, element, &fields);
    let shared_setters = element.attributes.iter().filter_map(|item| {
        let AttributeItem::Shared { name: field, target, .. } = item else { return None };
        let field = ident(field);
        setters_impl(context, *target, &name, &quote!(&mut this.#field))
    });
    let mapping = mapping(&fields);
    let included = element.children.last().filter(|child| child.role == Role::Included);
    let included = included.map(|child| ident(&child.name)).into_iter();
    let support = context.support("element", quote!(#name #mapping, #any, #number #(, #included)*));
    let serde = serde::element(context, &name, element, &fields);
    let (docs, derive) = (
        docs::element(context, id, element.element),
        context.derive(&["Clone", "PartialEq"], &["Debug"]),
    );
    Code {
        items: definition(context, &quote!(#docs #derive), &name, &fields),
        impls: quote! {
            impl #name {
                #(#constants)*
                #builders
            }
            #conversions
            #(#shared_setters)*
            #support
            #serde
        },
    }
}

pub(super) fn sequence<'a>(context: &Context<'a>, id: TypeId, sequence: &'a Sequence) -> Code {
    let (name, any, first) = (context.name(id), context.any(), ids(&sequence.first));
    let fields = fields::of_children(context, &sequence.children);
    let builders = builders(context, &fields);
    let from_element = context.plan.only_required_element(id).map(ident);
    let from_element = from_element
        .map(|only| conversion(context, &quote!(#only), &name, &quote!(Self::new(value))));
    let default = sequence.is_nullable.then(|| default_impl(context, &name, &quote!(Self::new())));
    let mapping = mapping(&fields);
    let support = context.support("sequence", quote!(#name #mapping, #any, [#(#first),*]));
    let serde = serde::sequence(context, &name, &fields);
    let header = helper_header(context, id, "A sequence", &sequence.model);
    Code {
        items: definition(context, &header, &name, &fields),
        impls: quote! {
            impl #name {
                #builders
            }
            #from_element
            #default
            #support
            #serde
        },
    }
}

pub(super) fn shared<'a>(context: &Context<'a>, id: TypeId, shared: &'a SharedStruct<'a>) -> Code {
    let (name, setter_trait, count) =
        (context.name(id), ident(&shared.builder_trait), number(shared.count));
    let fields = Vec::from_iter(
        shared.fields.iter().map(|field| fields::of_attribute(context, field, Scope::Module)),
    );
    let definition =
        definition(context, &helper_header(context, id, "Shared attributes", ""), &name, &fields);
    let trait_docs = docs::line(&format!(
        "Sets the fields of [`{name}`](struct@{name}) on each element that has them."
    ));
    let setters = setters(context, &fields, Scope::Module);
    let (constructor, default) =
        (constructor(context, &fields), default_impl(context, &name, &quote!(Self::new())));
    let exemptions = context.exemptions(&[]);
    let own_setters = setters_impl(context, id, &name, &quote!(this));
    let mapping = mapping(&fields);
    let support = context.support("attributes", quote!(#name #mapping, #count));
    let serde = serde::shared(context, &name, &fields);
    Code {
        items: quote! {
            #definition
            #trait_docs
            #exemptions
            pub trait #setter_trait: ::core::marker::Sized {
                #[doc(hidden)]
                fn shared_attributes(_: &mut Self) -> &mut #name;
                #setters
            }
        },
        impls: quote! {
            impl #name {
                #constructor
            }
            #default
            #own_setters
            #support
            #serde
        },
    }
}

/// The docs and derives of a struct that is not an element.
fn helper_header(context: &Context<'_>, id: TypeId, what: &str, model: &str) -> TokenStream {
    let docs = docs::helper(context, id, what, model);
    let derive = context.derive(&["Debug", "Clone", "PartialEq"], &[]);
    quote!(#docs #derive)
}

fn definition(
    context: &Context<'_>,
    header: &TokenStream,
    name: &Ident,
    fields: &[Field<'_>],
) -> TokenStream {
    let fields = fields.iter().map(|field| {
        let (docs, name, rust_type) = (&field.docs, &field.ident, field.rust_type(context));
        quote!(#docs pub #name: #rust_type)
    });
    quote! {
        #header
        pub struct #name {
            #(#fields),*
        }
    }
}

fn builders(context: &Context<'_>, fields: &[Field<'_>]) -> TokenStream {
    let (constructor, setters) =
        (constructor(context, fields), setters(context, fields, Scope::Impls));
    quote!(#constructor #setters)
}

/// Gives `name` the setters of the `shared` struct, which `access` finds in `this`.
fn setters_impl(
    context: &Context<'_>,
    shared: TypeId,
    name: &Ident,
    access: &TokenStream,
) -> Option<TokenStream> {
    let Shape::Shared(SharedStruct { builder_trait, .. }) = &context.plan[shared].shape else {
        return None;
    };
    let (setter_trait, shared) = (ident(builder_trait), context.name(shared));
    Some(quote! {
        impl #setter_trait for #name {
            #[inline]
            fn shared_attributes(this: &mut Self) -> &mut #shared {
                #access
            }
        }
    })
}

/// `Default` where nothing is required, and conversions for what is essentially text.
fn element_conversions(
    context: &Context<'_>,
    name: &Ident,
    element: &ElementStruct<'_>,
    fields: &[Field<'_>],
) -> TokenStream {
    let required = fields.iter().filter(|field| field.is_required()).count();
    let is_mixed =
        matches!(&element.children[..], [only] if context.plan.holds_text(only.target.id));
    let default = (required == 0).then(|| default_impl(context, name, &quote!(Self::new())));
    let display = element.text.map(|_| context.support("text", quote!(display(#name))));
    let xml = context.xml();
    let from_text = match element.text {
        None if is_mixed && required == 0 => Some(generic_conversion(
            context,
            &quote!(#xml::convert::MixedText<#name>),
            name,
            &quote! {
                let mut element = Self::new();
                element.content = #xml::v1::mixed_content(value);
                element
            },
        )),
        Some(ValueType::User(text)) if required == 1 => Some(conversion(
            context,
            context.user_code.written_type(text),
            name,
            &quote!(Self::new(value)),
        )),
        Some(_) if required == 1 => {
            let default = default_impl(context, name, &quote!(Self::new("")));
            let from = generic_conversion(
                context,
                &quote!(#xml::convert::PlainText<#name>),
                name,
                &quote!(Self::new(value)),
            );
            Some(quote!(#default #from))
        }
        _ => None,
    };
    quote!(#default #display #from_text)
}

/// How each field maps to XML.
fn mapping(fields: &[Field<'_>]) -> TokenStream {
    let fields = fields.iter().map(|Field { ident, mapping, .. }| quote!(#ident: #mapping));
    quote!({ #(#fields),* })
}

//! Enums: for choices, enumerated attributes and undeclared elements.

use dtd_core::model::{Element, Occurrence};
use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::builders::{boxed_if, conversion, default_impl, generic_conversion};
use super::fields::child_type;
use super::syntax::{ident, ids, string};
use super::{Code, Context, Scope, docs, serde};
use crate::plan::{Child, Choice, TypeId};

pub(super) fn choice(context: &Context<'_>, id: TypeId, choice: &Choice) -> Code {
    let what = match id {
        _ if id == context.plan.any_element() => {
            "Any element. It reads and writes like one, for documents whose root varies"
        }
        _ if id == context.plan.any_content() => {
            "Text or any element: the content of an element that is declared `ANY`"
        }
        _ if choice.has_text => "An item of mixed content",
        _ => "A choice",
    };
    choice_with_docs(context, id, choice, &docs::helper(context, id, what, &choice.model))
}

/// A choice of nothing.
pub(super) fn undeclared(context: &Context<'_>, id: TypeId, element: &Element) -> Code {
    let nothing = Choice { has_text: false, variants: Vec::new(), model: String::new() };
    choice_with_docs(context, id, &nothing, &docs::undeclared(element))
}

fn choice_with_docs(
    context: &Context<'_>,
    id: TypeId,
    choice: &Choice,
    docs: &TokenStream,
) -> Code {
    let (xml, name) = (context.xml(), context.name(id));
    let (derive, equality) = if context.plan[id].can_be_pattern {
        (context.derive(&["PartialEq"], &["Debug", "Clone"]), None)
    } else {
        let equality = context.support("equality", quote!(#name));
        (context.derive(&[], &["Debug", "Clone", "PartialEq"]), Some(equality))
    };
    let text =
        choice.has_text.then(|| docs::line("Text.")).map(|docs| quote!(#docs Text(#xml::Text),));
    let variants = choice.variants.iter().map(|variant| {
        let (docs, name, payload) =
            (docs::variant(context, variant), ident(&variant.name), child_type(context, variant));
        quote!(#docs #name(#payload),)
    });
    let default = choice.variants.iter().find(|variant| variant.is_nullable).map(|variant| {
        let variant = ident(&variant.name);
        default_impl(context, &name, &quote!(Self::#variant(::core::default::Default::default())))
    });
    let from_any = from_any_variant(context, id);
    let conversions = choice.variants.iter().map(|variant| conversions(context, &name, variant));
    let (support, serde) = (mapping(context, id, choice), serde::choice(context, &name, choice));
    Code {
        items: quote! {
            #docs
            #derive
            pub enum #name {
                #text
                #(#variants)*
            }
        },
        impls: quote!(#default #from_any #(#conversions)* #support #equality #serde),
    }
}

/// Which elements begin each variant, and the type that converts to it if that is all it holds.
fn mapping(context: &Context<'_>, id: TypeId, choice: &Choice) -> TokenStream {
    let (plan, name, any) = (context.plan, context.name(id), context.any());
    let is_one_element =
        |variant: &Child| plan.is_element(variant.target.id) && !variant.occurrence.repeats();
    let kind = match id {
        _ if id == plan.any_content() => quote!(any),
        _ if choice.variants.iter().all(is_one_element) => quote!(elements),
        _ => quote!(groups),
    };
    let variants = choice.variants.iter().map(|variant| {
        let (name, first) = (ident(&variant.name), ids(&variant.first));
        let converts = variant.occurrence == Occurrence::Once && id != plan.any_content();
        let from = converts.then(|| context.name_of(variant.target)).map(|from| quote!(::<#from>));
        quote!(#name: starts #from(#(#first)|*))
    });
    let text = choice.has_text.then(|| quote!(, Text));
    context.support("choice", quote!(#name { #(#variants),* }, #any, #kind #text))
}

/// One impl for all of a choice's variants: a body for each would be a quarter of all in a large DTD.
fn from_any_variant(context: &Context<'_>, id: TypeId) -> TokenStream {
    let (xml, name, any) = (context.xml(), context.name(id), context.any());
    if id != context.plan.any_content() {
        let bound = quote!(#xml::convert::Variant<#name>);
        return generic_conversion(context, &bound, &name, &quote!(#xml::v1::choice_of(value)));
    }
    let into = quote!(::core::convert::Into);
    let texts =
        [quote!(&::core::primitive::str), quote!(::std::string::String), quote!(#xml::Text)];
    let texts = texts
        .map(|text| conversion(context, &text, &name, &quote!(Self::Text(#into::into(value)))));
    let element = quote!(Self::Element(#into::into(value.into())));
    texts
        .into_iter()
        .chain([generic_conversion(context, &quote!(#into<#any>), &name, &element)])
        .collect()
}

/// The other conversions: from a list or an option, from one item of those or an array, and from all
/// that a sequence requires.
fn conversions(context: &Context<'_>, choice: &Ident, variant: &Child) -> Option<TokenStream> {
    let from = |source: &TokenStream, payload: TokenStream| {
        let variant = ident(&variant.name);
        conversion(context, source, choice, &quote!(Self::#variant(#payload)))
    };
    let convert = &context.imports(Scope::Impls).from;
    let item = || context.name_of(variant.target);
    let of_one = match variant.occurrence {
        Occurrence::Once => {
            let (only, item) =
                (ident(context.plan.only_required_element(variant.target.id)?), item());
            return Some(from(
                &quote!(#only),
                boxed_if(variant.is_boxed, quote!(#item::new(value))),
            ));
        }
        Occurrence::Optional => {
            let value = boxed_if(variant.is_boxed, quote!(value));
            quote!(::core::option::Option::Some(#value))
        }
        _ => quote!(#convert::from([value])),
    };
    let (item, whole, name) = (item(), child_type(context, variant), ident(&variant.name));
    let of_array = variant.occurrence.repeats().then(|| {
        quote! {
            impl<const LENGTH_: ::core::primitive::usize> #convert<[#item; LENGTH_]> for #choice
            where
                #whole: #convert<[#item; LENGTH_]>,
            {
                fn from(value: [#item; LENGTH_]) -> Self {
                    Self::#name(#convert::from(value))
                }
            }
        }
    });
    let (of_whole, of_one) = (from(&whole, quote!(value)), from(&quote!(#item), of_one));
    Some(quote!(#of_whole #of_one #of_array))
}

pub(super) fn enumeration(context: &Context<'_>, id: TypeId, variants: &[(String, &str)]) -> Code {
    let (name, docs) =
        (context.name(id), docs::helper(context, id, "The values of an attribute", ""));
    let derive = context
        .derive(&["Debug", "Clone", "Copy", "PartialEq", "Eq", "PartialOrd", "Ord", "Hash"], &[]);
    let names = Vec::from_iter(variants.iter().map(|(variant, _)| ident(variant)));
    let variant_docs = variants.iter().map(|(_, value)| docs::value(value));
    let values = variants.iter().map(|(_, value)| string(value));
    let support = context.support("enumeration", quote!(#name { #(#names: #values),* }));
    let serde = serde::enumeration(context, &name);
    Code {
        items: quote! {
            #docs
            #derive
            pub enum #name {
                #(#variant_docs #names),*
            }
        },
        impls: quote!(#support #serde),
    }
}

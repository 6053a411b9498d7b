//! One view of a struct's fields, whatever they hold, for definitions, builders and serde.

use std::borrow::Cow;
use std::collections::BTreeSet;

use dtd_core::model::{Occurrence, Presence};
use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::imports::Imports;
use super::syntax::{ident, number, string};
use super::{Context, Scope, docs};
use crate::options::parses_as_primitive;
use crate::plan::{
    AttributeField, AttributeItem, Child, ElementStruct, Plan, Role, Shape, TypeId, ValueType,
};

pub(super) struct Field<'a> {
    pub name: Cow<'a, str>,
    pub ident: Ident,
    pub docs: TokenStream,
    /// The type of one value of it, without any `Box`.
    pub item_type: TokenStream,
    /// The type of a parameter that takes one value of it.
    pub argument: TokenStream,
    pub is_boxed: bool,
    pub occurrence: Occurrence,
    /// Its kind and arguments, for the support macros.
    pub mapping: TokenStream,
    pub initial: Initial<'a>,
    /// Its key for serde. Shared attributes have none.
    pub key: Option<&'a str>,
    /// Its type's text, if that is from the `types` option.
    pub user_type: Option<&'a str>,
    /// It is SGML's `Order` or `Included`, which has no setter, and which serde leaves out if it is empty.
    pub is_arrangement: bool,
}

/// What a field is in a new value.
pub(super) enum Initial<'a> {
    /// The constructor takes it.
    Required,
    /// Its type's default: absent, empty or unset.
    Empty,
    /// The DTD's default, as this expression.
    Value(TokenStream),
    /// The DTD's default, which a user's type must parse.
    Parsed(&'a str),
}

impl Field<'_> {
    pub fn is_required(&self) -> bool {
        matches!(self.initial, Initial::Required)
    }

    /// Whether it holds a number or a `bool`, by the `types` option.
    pub fn is_primitive(&self) -> bool {
        self.user_type.is_some_and(|text| parses_as_primitive(text, "").is_some())
    }

    pub fn rust_type(&self, context: &Context<'_>) -> TokenStream {
        wrapped(context, &self.item_type, self.is_boxed, self.occurrence)
    }
}

pub(super) fn of_element<'a>(
    context: &Context<'a>,
    element: &'a ElementStruct<'a>,
) -> Vec<Field<'a>> {
    let attributes = element.attributes.iter().map(|item| match item {
        AttributeItem::Own(field) => of_attribute(context, field, Scope::Impls),
        AttributeItem::Shared { name, first, target } => of_shared(context, name, *first, *target),
    });
    let text = element.text.map(|value| of_text(context, value));
    attributes.chain(text).chain(of_children(context, &element.children)).collect()
}

/// `scope` is that of its setter, which is in the module only for a shared attribute.
pub(super) fn of_attribute<'a>(
    context: &Context<'a>,
    field: &'a AttributeField<'a>,
    scope: Scope,
) -> Field<'a> {
    let is_shared = scope == Scope::Module;
    let (item_type, index) = (value_type(context, field.value, is_shared), number(field.index));
    let parse = parse(context, field.value).into_iter();
    let (occurrence, kind) = match field.is_optional() {
        true => (Occurrence::Optional, quote!(optional_attribute)),
        false => (Occurrence::Once, quote!(attribute)),
    };
    let initial = match &field.declared.presence {
        Presence::Required => Initial::Required,
        Presence::Implied => Initial::Empty,
        Presence::Default(text) | Presence::Fixed(text) => {
            default(context, field.value, &item_type, text)
        }
    };
    let mapping = quote!(#kind(#index #(, #parse)*));
    let argument = argument(context, field.value, &item_type, scope);
    Field {
        occurrence,
        initial,
        key: Some(&field.key),
        user_type: field.value.user_type(),
        ..plain(&field.name, docs::attribute(&field.declared), item_type, argument, mapping)
    }
}

/// With the field for their order, if they are an `&` group.
pub(super) fn of_children<'a>(context: &Context<'a>, children: &'a [Child]) -> Vec<Field<'a>> {
    let xml = context.xml();
    let order = Child::order_field(children).map(|name| {
        let members = children.iter().filter(|child| child.role == Role::Member);
        let members = members.map(|child| ident(&child.name));
        let docs = "The order in which the members of its `&` group come.";
        arrangement(
            (name.into(), "#order"),
            docs,
            quote!(#xml::Order),
            quote!(order(#(#members),*)),
        )
    });
    let each = children.iter().map(|child| match (child.role, context.name_of(child.target)) {
        (Role::Included, item) => {
            let docs = "The elements that are included among its other children.";
            let names = (child.name.as_str().into(), &*child.key);
            arrangement(names, docs, quote!(#xml::Included<#item>), quote!(included()))
        }
        _ => of_child(context, child),
    });
    order.into_iter().chain(each).collect()
}

fn arrangement<'a>(
    (name, key): (Cow<'a, str>, &'a str),
    docs: &str,
    item_type: TokenStream,
    mapping: TokenStream,
) -> Field<'a> {
    let plain = plain(&name, docs::line(docs), item_type, TokenStream::new(), mapping);
    Field {
        name: name.clone(),
        initial: Initial::Empty,
        key: Some(key),
        user_type: None,
        is_arrangement: true,
        ..plain
    }
}

fn of_child<'a>(context: &Context<'a>, child: &'a Child) -> Field<'a> {
    let is_parsed = matches!(
        context.plan[child.target.id].shape,
        Shape::Element(ElementStruct { text: Some(ValueType::User(_)), .. })
    );
    let (initial, mapping) = match child.occurrence {
        _ if child.role == Role::Member && child.is_nullable => {
            (Initial::Empty, quote!(optional_member()))
        }
        _ if child.role == Role::Member => (Initial::Required, quote!(member())),
        _ if !child.is_nullable => (Initial::Required, quote!(required())),
        Occurrence::Optional if is_parsed => (Initial::Empty, quote!(optional(unless_blank))),
        Occurrence::ZeroOrMore if is_parsed => (Initial::Empty, quote!(optional(without_blanks))),
        _ => (Initial::Empty, quote!(optional())),
    };
    let (xml, item) = (context.xml(), context.name_of(child.target));
    let into = &context.imports(Scope::Impls).into;
    let argument = match context.plan[child.target.id].shape {
        Shape::Choice(_) => quote!(impl #xml::convert::IntoChoice<#item>),
        _ => quote!(impl #into<#item>),
    };
    Field {
        is_boxed: child.is_boxed,
        occurrence: child.occurrence,
        initial,
        key: Some(&child.key),
        ..plain(&child.name, docs::child(context, child), quote!(#item), argument, mapping)
    }
}

fn of_shared<'a>(context: &Context<'a>, name: &'a str, first: usize, target: TypeId) -> Field<'a> {
    let (xml, shared, first) = (context.xml(), context.name(target), number(first));
    let docs = docs::shared_field(&context.plan[target]);
    let (item_type, into) = (quote!(#xml::Sparse<#shared>), &context.imports(Scope::Impls).into);
    let argument = quote!(impl #into<#item_type>);
    let plain = plain(name, docs, item_type, argument, quote!(shared(#first)));
    Field { initial: Initial::Empty, key: None, ..plain }
}

fn of_text<'a>(context: &Context<'a>, value: ValueType<'a>) -> Field<'a> {
    let (parse, item_type) = (parse(context, value), value_type(context, value, false));
    let argument = argument(context, value, &item_type, Scope::Impls);
    let plain = plain("text", docs::line("Its text."), item_type, argument, quote!(text(#parse)));
    Field { user_type: value.user_type(), ..plain }
}

/// A parameter's type. It is `impl Into`, unless that would take too little or explain too little.
fn argument(
    context: &Context<'_>,
    value: ValueType<'_>,
    item_type: &TokenStream,
    scope: Scope,
) -> TokenStream {
    let (xml, Imports { into, text, .. }) = (context.xml(), context.imports(scope));
    match value {
        // An integer literal would not pick its type through `Into`.
        ValueType::User(name) if parses_as_primitive(name, "").is_some() => item_type.clone(),
        ValueType::User(_) | ValueType::Enumeration(_) => quote!(impl #into<#item_type>),
        ValueType::Single("Text") => quote!(impl #into<#text>),
        ValueType::Single(_) => quote!(impl #xml::convert::IntoToken<#item_type>),
        ValueType::List(name) => {
            let name = ident(name);
            quote!(impl #xml::convert::IntoNonEmpty<#xml::#name>)
        }
    }
}

/// A field that is required, and holds one value.
fn plain(
    name: &str,
    docs: TokenStream,
    item_type: TokenStream,
    argument: TokenStream,
    mapping: TokenStream,
) -> Field<'_> {
    Field {
        name: name.into(),
        ident: ident(name),
        docs,
        argument,
        item_type,
        is_boxed: false,
        occurrence: Occurrence::Once,
        mapping,
        initial: Initial::Required,
        key: Some(name),
        user_type: None,
        is_arrangement: false,
    }
}

/// The type of a field or a variant that holds content.
pub(super) fn child_type(context: &Context<'_>, child: &Child) -> TokenStream {
    let item = context.name_of(child.target);
    wrapped(context, &quote!(#item), child.is_boxed, child.occurrence)
}

fn wrapped(
    context: &Context<'_>,
    item: &TokenStream,
    is_boxed: bool,
    occurrence: Occurrence,
) -> TokenStream {
    let (xml, item) =
        (context.xml(), if is_boxed { quote!(::std::boxed::Box<#item>) } else { item.clone() });
    match occurrence {
        Occurrence::Once => item,
        Occurrence::Optional => quote!(::core::option::Option<#item>),
        Occurrence::ZeroOrMore => quote!(::std::vec::Vec<#item>),
        Occurrence::OneOrMore => quote!(#xml::NonEmpty<#item>),
    }
}

/// In a shared struct, an enumeration is not called by any one element's name for it.
fn value_type(context: &Context<'_>, value: ValueType<'_>, is_shared: bool) -> TokenStream {
    let xml = context.xml();
    let name = match value {
        ValueType::User(text) => return context.user_code.user_type(text).clone(),
        ValueType::Single(name) | ValueType::List(name) => ident(name),
        ValueType::Enumeration(target) if is_shared => context.name(target.id),
        ValueType::Enumeration(target) => context.name_of(target),
    };
    match value {
        ValueType::Single(_) => quote!(#xml::#name),
        ValueType::List(_) => quote!(#xml::NonEmpty<#xml::#name>),
        _ => quote!(#name),
    }
}

/// For a user's type, the argument that tells the support macros how to parse it and what to call it.
pub(super) fn parse(context: &Context<'_>, value: ValueType<'_>) -> Option<TokenStream> {
    let text = value.user_type()?;
    let (user_type, name) = (context.user_code.user_type(text), string(text));
    Some(quote!(parse::<#user_type>(#name)))
}

fn default<'a>(
    context: &Context<'_>,
    value: ValueType<'_>,
    rust_type: &TokenStream,
    text: &'a str,
) -> Initial<'a> {
    if let ValueType::Enumeration(target) = value
        && let Shape::Enumeration(variants) = &context.plan[target.id].shape
        && let Some((variant, _)) = variants.iter().find(|&&(_, known)| known == text)
    {
        let variant = ident(variant);
        return Initial::Value(quote!(#rust_type::#variant));
    }
    let (xml, literal) = (context.xml(), string(text));
    match value {
        ValueType::User(_) => Initial::Parsed(text),
        _ => Initial::Value(quote!(#xml::v1::literal(#literal))),
    }
}

/// The names of all the fields that a constructor takes.
pub(super) fn required_names<'a>(plan: &'a Plan<'_>) -> BTreeSet<&'a str> {
    let structs = plan.types.iter().filter(|planned| !matches!(planned.shape, Shape::Choice(_)));
    let children =
        structs.flat_map(|planned| planned.shape.children()).filter(|child| !child.is_nullable);
    let attributes =
        plan.elements().flat_map(|element| &element.attributes).filter_map(|item| match item {
            AttributeItem::Own(field) if field.declared.presence == Presence::Required => {
                Some(&*field.name)
            }
            _ => None,
        });
    children.map(|child| &*child.name).chain(attributes).collect()
}

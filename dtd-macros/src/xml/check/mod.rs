//! Checks each element of a literal against the DTD, and says how its value is made.

mod attributes;
mod content;
mod holes;
mod primitive;
mod references;
mod text;

use std::fmt::Display;

use dtd_core::internal::wording::did_you_mean;
use proc_macro2::TokenStream;
use quote::quote;
use syn::Result;

use super::handover::Paths;
use super::syntax::{Element, Literal};
use super::value::{Change, Value};
use super::vocabulary::{ElementType, Vocabulary, ident};
use attributes::Ids;
use holes::Holes;

/// One element that is being checked, and all that is known of it.
#[derive(Clone, Copy)]
struct Subject<'a> {
    written: &'a Element,
    declared: &'a ElementType,
    literal: &'a Literal,
    vocabulary: &'a Vocabulary,
    paths: &'a Paths,
}

/// The fields of a struct that the literal gives.
#[derive(Default)]
struct Fields {
    /// Those that its `new` takes, in order.
    required: Vec<Value>,
    others: Vec<Change>,
}

impl Fields {
    fn into_struct(self, name: &str, paths: &Paths) -> Value {
        let path = paths.generated(&ident(name));
        Value::Call(quote!(#path::new), self.required).changed(self.others)
    }
}

/// The statements that evaluate the holes, and each element's value. It stops at the first mistake,
/// since what follows one is often wrong only because of it.
pub(super) fn check(
    literal: &Literal,
    vocabulary: &Vocabulary,
    paths: &Paths,
) -> Result<(Vec<TokenStream>, Vec<Value>)> {
    let (mut holes, mut ids, mut values) = (Holes::new(paths), Ids::default(), Vec::new());
    for written in &literal.0 {
        // Its parent has checked the name of any but the root.
        let name = &written.name;
        let id = vocabulary.id(&name.text).ok_or_else(|| {
            let near = did_you_mean(&name.text, vocabulary.names());
            name.place.error(helped(format!("found <{name}>, which is not declared"), near))
        })?;
        let subject =
            Subject { written, declared: vocabulary.element(id)?, literal, vocabulary, paths };
        let mut fields = attributes::fields(subject, &mut ids, &mut holes)?;
        match &subject.declared.text {
            Some(holds) => fields.required.push(text::value(subject, holds, &mut holes)?),
            None => content::add_fields(subject, &mut holes, &mut fields)?,
        }
        values.push(fields.into_struct(&subject.declared.model[0].type_name, paths));
    }
    Ok((holes.into_statements(), values))
}

fn helped(message: String, help: Option<impl Display>) -> String {
    match help {
        Some(help) => format!("{message}; {help}"),
        None => message,
    }
}

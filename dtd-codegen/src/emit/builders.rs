//! Constructors, `with_` methods and conversions.

use super::fields::{DEFAULT, Field, Holds};
use super::{Emitter, line};
use crate::plan::{ElementStruct, Shape, TypeId, ValueType};

impl Emitter<'_> {
    /// `new`, which takes what is required.
    pub(super) fn constructor(&mut self, id: TypeId, fields: &[Field<'_>]) {
        let required = fields.iter().filter(|field| field.initial.is_none());
        let parameters: Vec<_> = required
            .map(|field| format!("{}: {}", field.ident(), parameter(field, true)))
            .collect();
        let doc = if parameters.is_empty() {
            "Makes one with nothing set."
        } else {
            "Makes one from what is required."
        };
        line!(self, "/// {doc}");
        let start = self.code.len();
        line!(self, "#[inline] pub fn new({}) -> Self {{", parameters.join(", "));
        self.constructors[id.0] = start..self.code.len();
        line!(self, "Self {{");
        for field in fields {
            let ident = field.ident();
            line!(
                self,
                "{ident}: {},",
                field.initial.clone().unwrap_or_else(|| field.converted(&ident))
            );
        }
        line!(self, "}}");
        line!(self, "}}");
    }

    /// A `with_` method for each field that is optional or a list. `owner` is the place of the fields.
    pub(super) fn setters(&mut self, fields: &[Field<'_>], visibility: &str, owner: &str) {
        for field in
            fields.iter().filter(|field| field.initial.is_some() || field.holds == Holds::NonEmpty)
        {
            let (name, place, value) =
                (field.name, format!("{owner}.{}", field.ident()), field.converted("value"));
            let (verb, statement) = match field.holds {
                Holds::One => ("Sets", format!("{place} = {value}")),
                Holds::Optional => {
                    ("Sets", format!("{place} = ::core::option::Option::Some({value})"))
                }
                Holds::List | Holds::NonEmpty => ("Appends to", format!("{place}.push({value})")),
            };
            let parameter = parameter(field, false);
            line!(self, "/// {verb} `{name}`.");
            line!(
                self,
                "#[must_use] {visibility}fn with_{name}(mut self, value: {parameter}) -> Self {{ {statement}; self }}"
            );
        }
    }

    /// `Default` where nothing is required, and conversions for what is essentially text.
    pub(super) fn element_conversions(
        &mut self,
        name: &str,
        element: &ElementStruct<'_>,
        fields: &[Field<'_>],
    ) {
        let xml = self.xml;
        let required = fields.iter().filter(|field| field.initial.is_none()).count();
        let is_mixed = matches!(&element.children[..], [only] if matches!(&self.plan[only.target.id].shape, Shape::Choice(choice) if choice.has_text));
        if required == 0 {
            self.default_impl(name, "Self::new()");
        }
        match element.text {
            None if is_mixed && required == 0 => line!(self, "{xml}::v1::text! {{ mixed {name} }}"),
            None => {}
            Some(value) => {
                line!(self, "{xml}::v1::text! {{ display {name} }}");
                match value {
                    _ if required > 1 => {}
                    ValueType::User(user_type) => {
                        line!(self, "{xml}::v1::text! {{ from {name}: {user_type} }}")
                    }
                    _ => line!(self, "{xml}::v1::text! {{ plain {name} }}"),
                }
            }
        }
    }

    /// `impl From<from> for name`, where `body` makes it of `value`.
    pub(super) fn conversion(&mut self, generics: &str, from: &str, name: &str, body: &str) {
        line!(self, "impl{generics} ::core::convert::From<{from}> for {name} {{");
        line!(self, "#[inline] fn from(value: {from}) -> Self {{ {body} }}");
        line!(self, "}}");
    }

    pub(super) fn default_impl(&mut self, name: &str, value: &str) {
        line!(
            self,
            "impl ::core::default::Default for {name} {{ #[inline] fn default() -> Self {{ {value} }} }}"
        );
    }

    pub(super) fn default_variant_impl(&mut self, name: &str, variant: &str) {
        self.default_impl(name, &format!("Self::{variant}({DEFAULT})"));
    }
}

/// The type of an argument: for all of the field, or for one value of it.
fn parameter(field: &Field<'_>, whole: bool) -> String {
    let target =
        if whole && field.holds == Holds::NonEmpty { &field.rust_type } else { &field.item_type };
    // An integer literal would not pick its type through `Into`.
    if field.is_primitive() {
        target.clone()
    } else {
        format!("impl ::core::convert::Into<{target}>")
    }
}

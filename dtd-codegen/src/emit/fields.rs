//! One view of a struct's fields, whatever they hold, for definitions, builders and serde.

use dtd_core::model::{Occurrence, Presence};

use super::Emitter;
use super::code::Literal;
use super::docs::{brief, code_span};
use crate::names::escaped;
use crate::options::parses_as_primitive;
use crate::plan::{AttributeField, AttributeItem, Child, ElementStruct, Shape, ValueType};

pub(super) const DEFAULT: &str = "::core::default::Default::default()";

pub(super) struct Field<'a> {
    /// Not escaped.
    pub name: &'a str,
    pub doc: String,
    pub rust_type: String,
    /// Its kind and arguments, for the support macros.
    pub mapping: String,
    /// What it is in a new value. `None` if the constructor takes it.
    pub initial: Option<String>,
    /// What a caller passes for one value of it.
    pub item_type: String,
    pub is_boxed: bool,
    pub holds: Holds,
    /// Its key for serde. Shared attributes have none.
    pub key: Option<&'a str>,
    /// Whether serde goes through `Display` and `FromStr`.
    pub is_parsed: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Holds {
    One,
    Optional,
    List,
    NonEmpty,
}

impl Field<'_> {
    pub fn ident(&self) -> String {
        escaped(self.name)
    }

    /// Whether it holds a number or a `bool`, by the `types` option.
    pub fn is_primitive(&self) -> bool {
        parses_as_primitive(&self.item_type, "").is_some()
    }

    /// Converts `argument` to one value of it.
    pub fn converted(&self, argument: &str) -> String {
        let value = format!("::core::convert::Into::into({argument})");
        if self.is_boxed { format!("::std::boxed::Box::new({value})") } else { value }
    }
}

impl<'a> Emitter<'a> {
    pub(super) fn element_fields(&self, element: &'a ElementStruct<'a>) -> Vec<Field<'a>> {
        let attributes = element.attributes.iter().map(|item| match item {
            AttributeItem::Own(field) => self.attribute_field(field, false),
            AttributeItem::Shared { name, first, target } => {
                let (shared, rust_type) = (
                    &self.plan[*target],
                    format!("{}::Sparse<{}>", self.xml, self.plan[*target].name),
                );
                let doc = format!(
                    "The attributes from {}.",
                    code_span(&format!("%{};", shared.entity.as_deref().unwrap_or_default()))
                );
                Field {
                    initial: Some(DEFAULT.into()),
                    key: None,
                    ..plain(name, doc, rust_type, format!("shared({first})"))
                }
            }
        });
        let text = element.text.map(|value| {
            let user_type = if let ValueType::User(user_type) = value { user_type } else { "" };
            let field = plain(
                "text",
                "Its text.".into(),
                self.value_type(value, false),
                format!("text({user_type})"),
            );
            Field { is_parsed: is_parsed(value), ..field }
        });
        attributes
            .chain(text)
            .chain(element.children.iter().map(|child| self.child_field(child)))
            .collect()
    }

    pub(super) fn attribute_field(
        &self,
        field: &'a AttributeField<'a>,
        is_shared: bool,
    ) -> Field<'a> {
        let item_type = self.value_type(field.value, is_shared);
        let (kind, rust_type, holds) = match field.is_optional() {
            true => (
                "optional_attribute",
                format!("::core::option::Option<{item_type}>"),
                Holds::Optional,
            ),
            false => ("attribute", item_type.clone(), Holds::One),
        };
        let user_type = if let ValueType::User(user_type) = field.value {
            format!(", {user_type}")
        } else {
            String::new()
        };
        Field {
            name: &field.name,
            doc: format!("The attribute {}.", code_span(&field.declared.to_string())),
            rust_type,
            mapping: format!("{kind}({}{user_type})", field.index),
            initial: match &field.declared.presence {
                Presence::Required => None,
                Presence::Implied => Some("::core::option::Option::None".into()),
                Presence::Default(value) | Presence::Fixed(value) => {
                    Some(self.default_value(field.value, &item_type, value))
                }
            },
            item_type,
            is_boxed: false,
            holds,
            key: Some(&field.key),
            is_parsed: is_parsed(field.value),
        }
    }

    /// In a shared struct, an enumeration is not called by any one element's name for it.
    fn value_type(&self, value: ValueType<'_>, is_shared: bool) -> String {
        let xml = self.xml;
        match value {
            ValueType::Single(name) => format!("{xml}::{name}"),
            ValueType::List(name) => format!("{xml}::NonEmpty<{xml}::{name}>"),
            ValueType::Enumeration(target) if is_shared => self.plan[target.id].name.clone(),
            ValueType::Enumeration(target) => self.plan.name_of(target).to_owned(),
            ValueType::User(user_type) => user_type.to_owned(),
        }
    }

    fn default_value(&self, value_type: ValueType<'_>, rust_type: &str, value: &str) -> String {
        if let ValueType::Enumeration(target) = value_type
            && let Shape::Enumeration(variants) = &self.plan[target.id].shape
            && let Some((variant, _)) = variants.iter().find(|&&(_, known)| known == value)
        {
            return format!("{rust_type}::{variant}");
        }
        let function =
            if matches!(value_type, ValueType::User(_)) { "parsed_literal" } else { "literal" };
        format!("{}::v1::{function}({})", self.xml, Literal(value))
    }

    pub(super) fn child_field(&self, child: &'a Child) -> Field<'a> {
        let (holds, count) = match child.occurrence {
            Occurrence::Once => (Holds::One, "one"),
            Occurrence::Optional => (Holds::Optional, "at most one"),
            Occurrence::ZeroOrMore => (Holds::List, "any number"),
            Occurrence::OneOrMore => (Holds::NonEmpty, "at least one"),
        };
        let doc = match &self.plan[child.target.id].shape {
            Shape::Element(element) => {
                format!("{}: {count}.", code_span(&format!("<{}>", element.element.name)))
            }
            Shape::Choice(choice) if choice.has_text => "Text and elements, in order.".to_owned(),
            group => format!("{}: {count}.", brief(group)),
        };
        let mapping = if child.is_nullable { "optional()" } else { "required()" };
        Field {
            initial: child.is_nullable.then(|| DEFAULT.into()),
            item_type: self.plan.name_of(child.target).to_owned(),
            is_boxed: child.is_boxed,
            holds,
            key: Some(&child.key),
            ..plain(&child.name, doc, self.child_type(child), mapping.to_owned())
        }
    }

    pub(super) fn child_type(&self, child: &Child) -> String {
        let name = self.plan.name_of(child.target);
        let item =
            if child.is_boxed { format!("::std::boxed::Box<{name}>") } else { name.to_owned() };
        match child.occurrence {
            Occurrence::Once => item,
            Occurrence::Optional => format!("::core::option::Option<{item}>"),
            Occurrence::ZeroOrMore => format!("::std::vec::Vec<{item}>"),
            Occurrence::OneOrMore => format!("{}::NonEmpty<{item}>", self.xml),
        }
    }
}

fn plain(name: &str, doc: String, rust_type: String, mapping: String) -> Field<'_> {
    let item_type = rust_type.clone();
    Field {
        name,
        doc,
        rust_type,
        mapping,
        initial: None,
        item_type,
        is_boxed: false,
        holds: Holds::One,
        key: Some(name),
        is_parsed: false,
    }
}

fn is_parsed(value: ValueType<'_>) -> bool {
    matches!(value, ValueType::User(user_type) if parses_as_primitive(user_type, "").is_none())
}

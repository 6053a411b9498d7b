//! Calls of the serde support macro. Without `serde = true`, nothing.

use super::code::Literal;
use super::fields::{DEFAULT, Field, Holds};
use super::{Emitter, line};
use crate::plan::{Choice, ElementStruct, ValueType};

impl Emitter<'_> {
    pub(super) fn element_serde(
        &mut self,
        name: &str,
        element: &ElementStruct<'_>,
        fields: &[Field<'_>],
    ) {
        match fields {
            [text] if element.text.is_some() => {
                self.serde_line(&format!("text {name} {}", form(text)))
            }
            _ => self.fields_serde(
                "struct",
                name,
                fields,
                matches!(element.text, Some(ValueType::Single(_))),
            ),
        }
    }

    pub(super) fn struct_serde(&mut self, kind: &str, name: &str, fields: &[Field<'_>]) {
        self.fields_serde(kind, name, fields, false);
    }

    fn fields_serde(&mut self, kind: &str, name: &str, fields: &[Field<'_>], has_plain_text: bool) {
        let entries = fields.iter().map(|field| {
            let Some(key) = field.key else { return format!("{}: shared,", field.ident()) };
            let presence = match (field.holds, field.initial.as_deref()) {
                (Holds::Optional | Holds::List, _) => "optional".to_owned(),
                (_, Some(initial)) => format!("default({initial})"),
                _ if has_plain_text && field.name == "text" => format!("default({DEFAULT})"),
                _ => "required".to_owned(),
            };
            format!("{}: {presence} {} {},", field.ident(), Literal(key), form(field))
        });
        self.serde_block(kind, name, entries);
    }

    pub(super) fn choice_serde(&mut self, name: &str, choice: &Choice) {
        let text_key = if choice.variants.iter().any(|variant| variant.key == "text") {
            "#text"
        } else {
            "text"
        };
        let variants = choice.variants.iter().map(|variant| (&*variant.name, &*variant.key));
        let variants = choice.has_text.then_some(("Text", text_key)).into_iter().chain(variants);
        self.serde_block(
            "enum",
            name,
            variants.map(|(variant, key)| format!("{variant} = {},", Literal(key))),
        );
    }

    pub(super) fn enumeration_serde(&mut self, name: &str) {
        self.serde_line(&format!("string {name}"));
    }

    pub(super) fn serde_line(&mut self, arguments: &str) {
        if self.plan.options.serde {
            line!(self, "{}::v1::serde! {{ {arguments} }}", self.xml);
        }
    }

    fn serde_block(&mut self, kind: &str, name: &str, entries: impl Iterator<Item = String>) {
        if self.plan.options.serde {
            line!(self, "{}::v1::serde! {{ {kind} {name} {{", self.xml);
            entries.for_each(|entry| self.code.line(&entry));
            line!(self, "}} }}");
        }
    }
}

fn form(field: &Field<'_>) -> &'static str {
    if field.is_parsed { "Parsed" } else { "Own" }
}

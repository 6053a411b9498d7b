//! Enums: for choices, enumerated attributes and undeclared elements.

use dtd_core::model::{Element, Occurrence};

use super::code::Literal;
use super::docs::{brief, code_span, printable};
use super::structs::tokens;
use super::{Emitter, line};
use crate::plan::{Child, Choice, Shape, TypeId};

/// The support macro implements `Clone`.
const DERIVES: [&str; 2] = ["Debug", "PartialEq"];
const ENUMERATION_DERIVES: [&str; 8] =
    ["Debug", "Clone", "Copy", "PartialEq", "Eq", "PartialOrd", "Ord", "Hash"];

impl<'a> Emitter<'a> {
    pub(super) fn choice(&mut self, id: TypeId, choice: &'a Choice) {
        let (plan, xml) = (self.plan, self.xml);
        let name = &plan[id].name;
        let what = match id {
            _ if id == plan.any_element() => {
                "Any element. It reads and writes like one, for documents whose root varies"
            }
            _ if id == plan.any_content() => {
                "Text or any element: the content of an element that is declared `ANY`"
            }
            _ if choice.has_text => "An item of mixed content",
            _ => "A choice",
        };
        self.helper_docs(id, what, &choice.model);
        self.definition(id, &DERIVES, "enum", |out| {
            if choice.has_text {
                line!(out, "/// Text.");
                line!(out, "Text({xml}::Text),");
            }
            for variant in &choice.variants {
                match &plan[variant.target.id].shape {
                    Shape::Element(element) => {
                        line!(out, "/// `<{}>`", printable(&element.element.name))
                    }
                    _ if variant.target.id == plan.any_element() => line!(out, "/// An element."),
                    shape => line!(out, "/// {}", brief(shape)),
                }
                line!(out, "{}({}),", variant.name, out.child_type(variant));
            }
        });
        self.impls(|out| {
            if let Some(variant) = choice.variants.iter().find(|variant| variant.is_nullable) {
                out.default_variant_impl(name, &variant.name);
            }
            for variant in &choice.variants {
                out.variant_conversion(name, variant);
            }
            out.choice_mapping(name, choice);
            out.choice_serde(name, choice);
        });
    }

    fn choice_mapping(&mut self, name: &str, choice: &Choice) {
        let (plan, xml, any) = (self.plan, self.xml, self.any);
        let is_element = |variant: &Child| {
            plan.is_element(variant.target.id) || variant.target.id == plan.any_element()
        };
        let one_element = choice
            .variants
            .iter()
            .all(|variant| is_element(variant) && !variant.occurrence.repeats());
        let text = if choice.has_text { ", text Text" } else { "" };
        line!(self, "{xml}::v1::choice! {{ {name} in {any}, one_element {one_element}{text} {{");
        for variant in &choice.variants {
            let from = match (variant.occurrence, variant.is_boxed) {
                _ if variant.target.id == plan.any_element() => String::new(),
                (Occurrence::Once, true) => format!("({}) boxed", plan.name_of(variant.target)),
                _ => format!("({})", self.child_type(variant)),
            };
            line!(self, "{} => {}{from},", tokens(&variant.first), variant.name);
        }
        line!(self, "}} }}");
    }

    /// The conversions that the support macro does not make: from one item of a list or an option,
    /// from all that a sequence requires, and from every element for `AnyContent`.
    fn variant_conversion(&mut self, name: &str, variant: &Child) {
        const CONVERTED: &str = "::core::convert::Into::into(value)";
        let item = self.plan.name_of(variant.target);
        let boxed = |value: &str| match variant.is_boxed {
            true => format!("::std::boxed::Box::new({value})"),
            false => value.to_owned(),
        };
        let (generics, from, value) = match variant.occurrence {
            // No generated type has a name like `__T`.
            _ if variant.target.id == self.plan.any_element() => {
                (format!("<__T: ::core::convert::Into<{item}>>"), "__T", boxed(CONVERTED))
            }
            Occurrence::Once => match self.plan.only_required_element(variant.target.id) {
                Some(element) => (String::new(), element, boxed(&format!("{item}::new(value)"))),
                None => return,
            },
            Occurrence::Optional => {
                (String::new(), item, format!("::core::option::Option::Some({})", boxed("value")))
            }
            _ => (String::new(), item, "::core::convert::From::from([value])".to_owned()),
        };
        self.conversion(&generics, from, name, &format!("Self::{}({value})", variant.name));
    }

    pub(super) fn undeclared(&mut self, id: TypeId, element: &Element) {
        let (plan, choice) =
            (self.plan, Choice { has_text: false, variants: Vec::new(), model: String::new() });
        self.code.blank_line();
        line!(
            self,
            "/// `<{}>` is named in a content model but never declared, so it has no values.",
            printable(&element.name)
        );
        self.definition(id, &DERIVES, "enum", |_| {});
        self.impls(|out| {
            out.choice_mapping(&plan[id].name, &choice);
            out.choice_serde(&plan[id].name, &choice);
        });
    }

    pub(super) fn enumeration(&mut self, id: TypeId, variants: &[(String, &str)]) {
        let (plan, xml) = (self.plan, self.xml);
        let name = &plan[id].name;
        self.helper_docs(id, "The values of an attribute", "");
        self.definition(id, &ENUMERATION_DERIVES, "enum", |out| {
            for (variant, value) in variants {
                line!(out, "/// {}", code_span(value));
                line!(out, "{variant},");
            }
        });
        self.impls(|out| {
            line!(out, "{xml}::v1::enumeration! {{ {name} {{");
            for (variant, value) in variants {
                line!(out, "{variant} = {},", Literal(value));
            }
            line!(out, "}} }}");
            out.enumeration_serde(name);
        });
    }
}

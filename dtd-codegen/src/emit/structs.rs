//! Structs: for elements, sequences and shared attributes.

use super::code::Literal;
use super::docs::code_span;
use super::fields::Field;
use super::{Emitter, line};
use crate::names::escaped;
use crate::plan::{AttributeItem, ElementStruct, Sequence, Shape, SharedStruct, TypeId};

const DERIVES: [&str; 3] = ["Debug", "Clone", "PartialEq"];

impl<'a> Emitter<'a> {
    pub(super) fn element(&mut self, id: TypeId, element: &'a ElementStruct<'a>) {
        let (plan, xml, any, fields) =
            (self.plan, self.xml, self.any, self.element_fields(element));
        let name = &plan[id].name;
        self.element_docs(id, element.element);
        self.struct_definition(id, &fields);
        self.impls(|out| {
            line!(out, "impl {name} {{");
            for (constant, index) in &element.constants {
                let attribute = &element.declared[*index];
                let value = Literal(attribute.presence.value().unwrap_or_default());
                line!(out, "/// The attribute {}.", code_span(&attribute.to_string()));
                line!(out, "pub const {constant}: &'static ::core::primitive::str = {value};");
            }
            out.constructor(id, &fields);
            out.setters(&fields, "pub ", "self");
            line!(out, "}}");
            out.element_conversions(name, element, &fields);
            for item in &element.attributes {
                if let AttributeItem::Shared { name: field, target, .. } = item
                    && let Shape::Shared(shared) = &plan[*target].shape
                {
                    let access = format!("&mut this.{}", escaped(field));
                    out.builder_trait_impl(shared, &plan[*target].name, name, &access);
                }
            }
            out.mapping(&format!("{xml}::v1::element! {{ {name} = {} in {any}", id.0), &fields);
            out.element_serde(name, element, &fields);
        });
    }

    pub(super) fn sequence(&mut self, id: TypeId, sequence: &'a Sequence) {
        let (plan, xml, any) = (self.plan, self.xml, self.any);
        let name = &plan[id].name;
        let fields: Vec<_> =
            sequence.children.iter().map(|child| self.child_field(child)).collect();
        self.helper_docs(id, "A sequence", &sequence.model);
        self.struct_definition(id, &fields);
        self.impls(|out| {
            line!(out, "impl {name} {{");
            out.constructor(id, &fields);
            out.setters(&fields, "pub ", "self");
            line!(out, "}}");
            if let Some(element) = plan.only_required_element(id) {
                out.conversion("", element, name, "Self::new(value)");
            }
            if sequence.is_nullable {
                out.default_impl(name, "Self::new()");
            }
            out.mapping(
                &format!(
                    "{xml}::v1::sequence! {{ {name} in {any}, first {}",
                    tokens(&sequence.first)
                ),
                &fields,
            );
            out.struct_serde("struct", name, &fields);
        });
    }

    pub(super) fn shared(&mut self, id: TypeId, shared: &'a SharedStruct<'a>) {
        let (plan, xml) = (self.plan, self.xml);
        let name = &plan[id].name;
        let fields: Vec<_> =
            shared.fields.iter().map(|field| self.attribute_field(field, true)).collect();
        self.helper_docs(id, "Shared attributes", "");
        self.struct_definition(id, &fields);

        line!(
            self,
            "/// Sets the fields of [`{name}`](struct@{name}) on each element that has them."
        );
        self.attributes();
        line!(self, "pub trait {}: ::core::marker::Sized {{", shared.builder_trait);
        line!(self, "#[doc(hidden)]");
        line!(self, "fn shared_attributes(this: &mut Self) -> &mut {name};");
        self.setters(&fields, "", "Self::shared_attributes(&mut self)");
        line!(self, "}}");
        self.code.blank_line();

        self.impls(|out| {
            line!(out, "impl {name} {{");
            out.constructor(id, &fields);
            line!(out, "}}");
            out.default_impl(name, "Self::new()");
            out.builder_trait_impl(shared, name, name, "this");
            out.mapping(
                &format!("{xml}::v1::attributes! {{ {name}, count {}", shared.count),
                &fields,
            );
            out.struct_serde("attributes", name, &fields);
        });
    }

    fn struct_definition(&mut self, id: TypeId, fields: &[Field<'_>]) {
        self.definition(id, &DERIVES, "struct", |out| {
            for field in fields {
                line!(out, "/// {}", field.doc);
                line!(out, "pub {}: {},", field.ident(), field.rust_type);
            }
        });
    }

    fn builder_trait_impl(
        &mut self,
        shared: &SharedStruct<'_>,
        shared_name: &str,
        name: &str,
        access: &str,
    ) {
        line!(self, "impl {} for {name} {{", shared.builder_trait);
        line!(
            self,
            "#[inline] fn shared_attributes(this: &mut Self) -> &mut {shared_name} {{ {access} }}"
        );
        line!(self, "}}");
    }

    /// A call of a support macro, which begins with `head`.
    fn mapping(&mut self, head: &str, fields: &[Field<'_>]) {
        line!(self, "{head} {{");
        for field in fields {
            line!(self, "{}: {},", field.ident(), field.mapping);
        }
        line!(self, "}} }}");
    }
}

/// `[1, 2]`
pub(super) fn tokens(elements: &[TypeId]) -> String {
    format!("{:?}", Vec::from_iter(elements.iter().map(|id| id.0)))
}

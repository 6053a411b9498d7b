//! A plan's types in brief, to tell what a change to a DTD does to them.

use std::collections::BTreeMap;

use dtd_core::model::Occurrence;

use super::{AttributeField, AttributeItem, Child, Plan, Role, Shape, ValueType};

/// The types of one DTD.
#[derive(Debug, Default)]
pub struct Shapes {
    /// By each type's name, its fields, variants and constants as Rust would declare them.
    pub types: BTreeMap<String, Vec<String>>,
    /// By each alias, the name of its type.
    pub aliases: BTreeMap<String, String>,
}

pub(crate) fn shapes(plan: &Plan<'_>) -> Shapes {
    let types = plan.types.iter().map(|it| (it.name.clone(), members(plan, &it.shape)));
    let aliases = plan.aliases().map(|it| (it.name.clone(), plan[it.target].name.clone()));
    Shapes { types: types.collect(), aliases: aliases.collect() }
}

fn members(plan: &Plan<'_>, shape: &Shape<'_>) -> Vec<String> {
    let field = |child: &Child| format!("{}: {}", child.name, child_type(plan, child));
    match shape {
        Shape::Element(element) => {
            let attributes = element.attributes.iter().map(|item| match item {
                AttributeItem::Own(own) => attribute(plan, own, false),
                AttributeItem::Shared { name, target, .. } => {
                    format!("{name}: Sparse<{}>", plan[*target].name)
                }
            });
            let constants = element.constants.iter().map(|(name, _)| format!("const {name}"));
            let text =
                element.text.map(|value| format!("text: {}", value_type(plan, value, false)));
            attributes
                .chain(constants)
                .chain(text)
                .chain(element.children.iter().map(field))
                .collect()
        }
        Shape::Sequence(sequence) => sequence.children.iter().map(field).collect(),
        Shape::Choice(choice) => {
            let variants =
                choice.variants.iter().map(|it| format!("{}({})", it.name, child_type(plan, it)));
            choice.has_text.then(|| "Text(Text)".to_owned()).into_iter().chain(variants).collect()
        }
        Shape::Enumeration(variants) => variants.iter().map(|(name, _)| name.clone()).collect(),
        Shape::Shared(shared) => {
            shared.fields.iter().map(|own| attribute(plan, own, true)).collect()
        }
    }
}

fn attribute(plan: &Plan<'_>, field: &AttributeField<'_>, is_shared: bool) -> String {
    let occurrence = if field.is_optional() { Occurrence::Optional } else { Occurrence::Once };
    format!("{}: {}", field.name, wrapped(value_type(plan, field.value, is_shared), occurrence))
}

fn value_type(plan: &Plan<'_>, value: ValueType<'_>, is_shared: bool) -> String {
    match value {
        ValueType::Single(name) | ValueType::User(name) => name.to_owned(),
        ValueType::List(name) => wrapped(name.to_owned(), Occurrence::OneOrMore),
        ValueType::Enumeration(target) if is_shared => plan[target.id].name.clone(),
        ValueType::Enumeration(target) => plan.name_of(target).to_owned(),
    }
}

fn child_type(plan: &Plan<'_>, child: &Child) -> String {
    let name = plan.name_of(child.target);
    if child.role == Role::Included {
        return format!("Included<{name}>");
    }
    wrapped(if child.is_boxed { format!("Box<{name}>") } else { name.to_owned() }, child.occurrence)
}

fn wrapped(item: String, occurrence: Occurrence) -> String {
    match occurrence {
        Occurrence::Once => item,
        Occurrence::Optional => format!("Option<{item}>"),
        Occurrence::ZeroOrMore => format!("Vec<{item}>"),
        Occurrence::OneOrMore => format!("NonEmpty<{item}>"),
    }
}

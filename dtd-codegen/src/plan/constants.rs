//! Which types have a value that can be a constant in a pattern.
//!
//! That takes a derived `PartialEq`, which is slow to compile for a choice. Few types qualify:
//! text, lists, boxes and shared attributes never do, although an `Option` of them does.

use dtd_core::model::Occurrence;

use super::{AttributeItem, Child, Plan, Role, Shape, ValueType, boxing};

pub(super) fn find_patterns(plan: &mut Plan<'_>) {
    // A type comes after all that it holds inline.
    for id in boxing::components(plan).order {
        let child = |child: &Child| match child.occurrence {
            _ if child.role == Role::Member => false,
            Occurrence::Optional => true,
            Occurrence::Once => !child.is_boxed && plan[child.target.id].can_be_pattern,
            _ => false,
        };
        let value =
            |value: ValueType<'_>| matches!(value, ValueType::Enumeration(_) | ValueType::User(_));
        let attribute = |item: &AttributeItem<'_>| match item {
            AttributeItem::Own(field) => field.is_optional() || value(field.value),
            AttributeItem::Shared { .. } => false,
        };
        plan.types[id].can_be_pattern = match &plan.types[id].shape {
            Shape::Element(element) => {
                element.attributes.iter().all(attribute)
                    && element.text.is_none_or(value)
                    && element.children.iter().all(child)
            }
            Shape::Sequence(sequence) => sequence.children.iter().all(child),
            Shape::Choice(choice) => choice.variants.iter().any(child),
            Shape::Enumeration(_) | Shape::Shared(_) => true,
        };
    }
}

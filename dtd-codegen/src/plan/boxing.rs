//! Puts a `Box` where a type holds itself, and on variants far larger than their siblings.
//!
//! Sizes here are nominal, and the same on every platform and in every release, because they
//! decide the shape of public types.

use dtd_core::internal::graph::Components;

use super::{AttributeItem, Child, Plan, Shape, Type, ValueType};

const POINTER: usize = 8;
const TEXT: usize = 16;
const LIST: usize = 24;
/// A variant is boxed if it is this much larger than the smallest.
const SLACK: usize = 128;

pub(super) fn add_boxes(plan: &mut Plan<'_>) {
    // Every cycle passes through an element, so boxing only elements breaks them all.
    let component_of = components(plan).leader;
    for (id, planned) in plan.types.iter_mut().enumerate() {
        for child in planned.shape.children_mut().iter_mut().filter(|child| is_inline(child)) {
            let target = child.target.id.0;
            child.is_boxed =
                target < plan.element_count && component_of[target] == component_of[id];
        }
    }

    let mut sizes = vec![0; plan.types.len()];
    for id in components(plan).order {
        let shape = &mut plan.types[id].shape;
        if let Shape::Choice(choice) = shape {
            box_large_variants(&mut choice.variants, choice.has_text, &sizes);
        }
        sizes[id] = size(shape, &sizes);
    }
}

fn is_inline(child: &Child) -> bool {
    !child.is_boxed && !child.occurrence.repeats()
}

fn box_large_variants(variants: &mut [Child], has_text: bool, sizes: &[usize]) {
    let all = || {
        variants.iter().map(|variant| child_size(variant, sizes)).chain(has_text.then_some(TEXT))
    };
    if all().max().unwrap_or(0) - all().min().unwrap_or(0) <= SLACK {
        return;
    }
    // The first box is a small sibling itself.
    for variant in
        variants.iter_mut().filter(|variant| child_size(variant, sizes) > POINTER + SLACK)
    {
        variant.is_boxed = true;
    }
}

fn child_size(child: &Child, sizes: &[usize]) -> usize {
    match child {
        _ if child.occurrence.repeats() => LIST,
        _ if child.is_boxed => POINTER,
        _ => sizes[child.target.id.0],
    }
}

fn size(shape: &Shape<'_>, sizes: &[usize]) -> usize {
    let children = shape.children().iter().map(|child| child_size(child, sizes));
    let value_size = |value: ValueType<'_>| match value {
        ValueType::Single(_) | ValueType::User(_) => TEXT,
        ValueType::List(_) => LIST,
        ValueType::Enumeration(_) => 1,
    };
    match shape {
        Shape::Choice(choice) => children
            .chain(choice.has_text.then_some(TEXT))
            .max()
            .unwrap_or(0)
            .saturating_add(POINTER),
        Shape::Element(element) => {
            let attributes = element.attributes.iter().map(|item| match item {
                AttributeItem::Own(field) => value_size(field.value),
                AttributeItem::Shared { .. } => POINTER,
            });
            children
                .chain(attributes)
                .chain(element.text.map(value_size))
                .fold(0, usize::saturating_add)
        }
        _ => children.fold(0, usize::saturating_add),
    }
}

/// The cycles of "holds inline".
pub(super) fn components(plan: &Plan<'_>) -> Components {
    let held = |planned: &Type<'_>| {
        let inline = planned.shape.children().iter().filter(|child| is_inline(child));
        inline.map(|child| child.target.id.0).collect()
    };
    Components::of(&Vec::from_iter(plan.types.iter().map(held)))
}

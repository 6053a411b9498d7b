//! The items to which an addition breaks programs.

use std::collections::BTreeSet;

use rustdoc_types::{Attribute, Crate, Id, Item, ItemEnum, StructKind, VariantKind};

/// All that a program names to match, build or implement `item`, if it can do so in full.
pub fn members_to_name<'a>(item: &Item, krate: &'a Crate) -> Option<BTreeSet<&'a str>> {
    let members = members(item)?.into_iter().filter_map(|id| krate.index.get(&id));
    let required = members.filter(|member| !has_default(member));
    Some(required.filter_map(|member| member.name.as_deref()).collect())
}

fn members(item: &Item) -> Option<Vec<Id>> {
    let all_public = |ids: &[Id], has_stripped: bool| (!has_stripped).then(|| ids.to_vec());
    match &item.inner {
        _ if item.attrs.contains(&Attribute::NonExhaustive) => None,
        ItemEnum::Enum(item) => all_public(&item.variants, item.has_stripped_variants),
        ItemEnum::Struct(item) => match &item.kind {
            StructKind::Unit => Some(Vec::new()),
            StructKind::Tuple(fields) => fields.iter().copied().collect(),
            StructKind::Plain { fields, has_stripped_fields } => {
                all_public(fields, *has_stripped_fields)
            }
        },
        ItemEnum::Variant(item) => match &item.kind {
            VariantKind::Plain => Some(Vec::new()),
            VariantKind::Tuple(fields) => fields.iter().copied().collect(),
            VariantKind::Struct { fields, has_stripped_fields } => {
                all_public(fields, *has_stripped_fields)
            }
        },
        ItemEnum::Trait(item) => Some(item.items.clone()),
        _ => None,
    }
}

fn has_default(member: &Item) -> bool {
    match &member.inner {
        ItemEnum::Function(function) => function.has_body,
        ItemEnum::AssocConst { value, .. } => value.is_some(),
        _ => false,
    }
}

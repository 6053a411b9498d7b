//! The DTD's names for those that a document writes with other prefixes.

use super::scopes::Scopes;
use crate::read::events::Open;
use crate::schema::{Holds, Rules, Schema, local_part, prefix_of};

/// The DTD's name for an element that is `written` so, if that is another.
pub(super) fn element<'s>(
    written: &str,
    scopes: &Scopes,
    open: &dyn Open,
    schema: &'s Schema,
) -> Option<&'s str> {
    let namespace = scopes.namespace_of(written)?;
    let namesakes = schema.namesakes().like(written).iter().map(|&id| schema.rules(id));
    let alike = namesakes.filter(|it| it.holds != Holds::Unchecked && is_in(it, namespace, schema));
    if alike.clone().any(|rules| rules.name() == written) {
        return None;
    }
    // A name that the DTD has as it is written gives way only to one that can stand here.
    let fitting = alike.clone().find(|rules| open.mentions(rules, schema));
    fitting
        .or_else(|| alike.clone().next().filter(|_| schema.element(written).is_none()))
        .map(Rules::name)
}

/// Whether no other prefix could make `name` another element.
pub(super) fn is_unambiguous(name: &str, schema: &Schema) -> bool {
    matches!(schema.namesakes().like(name), [only] if schema.name(*only) == name)
}

fn is_in(element: &Rules, namespace: &str, schema: &Schema) -> bool {
    match element.attribute(binding_of(element)).and_then(|binding| binding.default()) {
        Some(own) => own == namespace,
        None => schema.bindings().puts(element.name(), namespace),
    }
}

/// The attribute that binds the prefix of the element's name.
pub(super) fn binding_of(element: &Rules) -> &str {
    element.binding.as_deref().unwrap_or("xmlns")
}

/// The DTD's name for an attribute of `element` that is `written` so, if that is another.
pub(super) fn attribute<'s>(
    written: &str,
    scopes: &Scopes,
    element: &'s Rules,
    schema: &Schema,
) -> Option<&'s str> {
    if prefix_of(written).is_empty() || element.attribute(written).is_some() {
        return None;
    }
    element
        .attribute_in(scopes.namespace_of(written)?, local_part(written), schema)
        .map(|it| it.name())
}

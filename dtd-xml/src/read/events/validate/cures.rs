//! Errors whose help depends on the document: a near name, or the option that gets past them.

use super::{Context, Frame, Piece};
use crate::Error;
use crate::read::events::front::is_xinclude;
use crate::schema::{AttributeRules, Rules};
use crate::validity::messages;

/// The error for the element `name`, which cannot come in `parent`. `child` is its declaration.
#[cold]
pub(super) fn misplaced(
    context: &Context<'_, '_>,
    parent: Frame<'_>,
    name: &str,
    child: Option<&Rules>,
) -> Error {
    let (Frame { rules, state, .. }, schema) = (parent, context.schema);
    let what = format!("<{name}>{}", if child.is_some() { "" } else { ", which is not declared" });
    let search = || {
        let is_mentioned = child.is_some_and(|child| rules.mentions(child.id));
        let option = (!is_mentioned).then(|| messages::option_for_element(name, schema));
        option.flatten().or_else(|| messages::near_element(name, state, schema))
    };
    let help = context.subset.only_allows_child(rules, name, child.is_some());
    messages::unexpected(&what, rules, state, schema)
        .with_optional_help(help.or_else(|| context.problems.suggest(search)))
}

/// The error for an element that ends too soon. It had children out of turn if any are `lacking`.
#[cold]
pub(super) fn incomplete(context: &Context<'_, '_>, frame: Frame<'_>, lacking: Vec<u32>) -> Error {
    let (Frame { rules, state, .. }, schema) = (frame, context.schema);
    let error = match lacking.first() {
        Some(&child) => messages::missing_child(child, rules, schema),
        None => messages::unexpected(rules.close.as_str(), rules, state, schema),
    };
    let optional = || {
        let rest = || rules.children_to_end(state, &[], |_| false);
        let needed = if lacking.is_empty() { rest() } else { lacking };
        messages::optional_children(rules, &needed, schema)
    };
    error.with_optional_help(
        context.subset.only_allows_end(rules).or_else(|| context.offer_optional(optional)),
    )
}

/// Help for an attribute that is not declared.
pub(super) fn for_undeclared(
    context: &Context<'_, '_>,
    rules: &Rules,
    name: &str,
    value: Piece,
) -> Option<String> {
    if name == "xmlns" || name.starts_with("xmlns:") {
        let option =
            if is_xinclude(context.inputs.text(value)) { "xinclude" } else { "namespaces" };
        let help = format!("`{option}(true)` (`--{option}`) allows it");
        return (!context.problems.policy().is_lenient).then_some(help);
    }
    // An attribute without a prefix is in no namespace.
    let declared = rules.attributes.iter().map(AttributeRules::name).filter(|_| name.contains(':'));
    messages::other_prefix(name, declared, context.schema)
        .or_else(|| messages::near_attribute(name, rules))
}

//! The wording of validity errors: what was found, and what was expected.

use dtd_core::internal::wording::{alternatives, did_you_mean, quoted};

use crate::Error;
use crate::schema::{AttributeRules, Holds, Rules, Schema, State, local_part, prefix_of};

/// `found` cannot come in `state`.
pub fn unexpected(found: &str, rules: &Rules, state: &State, schema: &Schema) -> Error {
    let expected = match rules.holds {
        Holds::Nothing => format!("nothing: <{}> is declared EMPTY", rules.name()),
        Holds::Anything | Holds::Unchecked => "a declared element".to_owned(),
        Holds::Text | Holds::Children => {
            let text = (rules.holds == Holds::Text).then(|| "text".to_owned());
            let children = state.expected().map(|id| format!("<{}>", schema.name(id)));
            let end = state.accepting.then(|| rules.close.as_str().to_owned());
            alternatives(text.into_iter().chain(children).chain(end))
        }
    };
    Error::invalid(format!("found {found}, expected {expected}"))
}

/// A name near `name` among the children that may come in `state`, or else among all elements.
pub fn near_element(name: &str, state: &State, schema: &Schema) -> Option<String> {
    did_you_mean(name, state.expected().map(|id| schema.name(id)))
        .or_else(|| schema.element(name).is_none().then(|| did_you_mean(name, schema.names()))?)
}

/// If `name` may be one of the DTD's `namesakes` under another prefix, says how to read it so.
pub fn other_prefix<'a>(
    name: &str,
    mut namesakes: impl Iterator<Item = &'a str>,
    schema: &Schema,
) -> Option<String> {
    namesakes.find_map(|known| {
        let is_alike = known != name && local_part(known) == local_part(name);
        let namespace = quoted(is_alike.then(|| schema.bindings().namespace(prefix_of(known)))??);
        Some(format!(
            "if it is in the namespace {namespace}, `namespaces(true)` (`--namespaces`) reads it as `{known}`"
        ))
    })
}

/// The option that would read the element `name`, which cannot come as it is written.
pub fn option_for_element(name: &str, schema: &Schema) -> Option<String> {
    const INCLUDE: &str = "if this is XInclude, `xinclude(true)` (`--xinclude`) includes the file";
    let namesakes = schema.namesakes().like(name).iter().map(|&id| schema.name(id));
    let is_include = local_part(name) == "include" && name.contains(':');
    is_include.then(|| INCLUDE.to_owned()).or_else(|| other_prefix(name, namesakes, schema))
}

/// Help for a document that lacks what these keys of the `optional` option name.
pub fn optional(keys: impl Iterator<Item = String>) -> Option<String> {
    let keys = Vec::from_iter(keys);
    let (list, flag) = (keys.join("\", \""), keys.join(","));
    (!keys.is_empty()).then(|| {
        format!("`optional = [\"{list}\"]` (`--optional {flag}`) lets documents do without it")
    })
}

/// As [`optional`], for `children` of `parent`.
pub fn optional_children(parent: &Rules, children: &[u32], schema: &Schema) -> Option<String> {
    const MOST_LISTED: usize = 12;
    let keys = children.iter().map(|&child| format!("{}/{}", parent.name(), schema.name(child)));
    (children.len() <= MOST_LISTED).then(|| optional(keys))?
}

pub fn missing_child(child: u32, rules: &Rules, schema: &Schema) -> Error {
    Error::invalid(format!("<{}> lacks the required child <{}>", rules.name(), schema.name(child)))
}

pub fn undeclared_attribute(name: &str, rules: &Rules) -> Error {
    let expected = match &*rules.attributes {
        [] => "no attributes".to_owned(),
        declared => {
            alternatives(declared.iter().map(|attribute| format!("`{}`", attribute.name())))
        }
    };
    Error::invalid(format!(
        "found the attribute `{name}`, which is not declared for <{}>; expected {expected}",
        rules.name()
    ))
}

pub fn near_attribute(name: &str, rules: &Rules) -> Option<String> {
    did_you_mean(name, rules.attributes.iter().map(AttributeRules::name))
}

pub fn missing_attribute(attribute: &AttributeRules, rules: &Rules) -> Error {
    Error::invalid(format!(
        "<{}> lacks the required attribute `{}`",
        rules.name(),
        attribute.name()
    ))
}

pub fn bad_value(attribute: &AttributeRules, value: &str) -> Error {
    let expected = match attribute.default().filter(|_| attribute.is_fixed) {
        Some(fixed) => format!("the fixed value {}", quoted(fixed)),
        None => attribute.declared.kind.expectation(),
    };
    Error::invalid(format!("found {}={}, expected {expected}", attribute.name(), quoted(value)))
}

pub fn near_value(attribute: &AttributeRules, value: &str) -> Option<String> {
    did_you_mean(value, attribute.declared.kind.values()?.iter().map(String::as_str))
}

pub fn duplicate_id(id: &str) -> Error {
    Error::invalid(format!("duplicate ID {}: an earlier element already has it", quoted(id)))
}

pub fn not_an_unparsed_entity(attribute: &AttributeRules, name: &str) -> Error {
    Error::invalid(format!(
        "found {}={}, expected the name of a declared unparsed entity",
        attribute.name(),
        quoted(name)
    ))
    .with_help("declare it as `<!ENTITY name SYSTEM \"file\" NDATA notation>`")
}

pub fn dangling_reference(id: &str) -> Error {
    Error::invalid(format!("the IDREF {} matches no element's ID", quoted(id)))
}

//! What comes before the root: the XML declaration, processing instructions and the DOCTYPE.

use dtd_core::Dtd;
use dtd_core::internal::text::Version;
use dtd_core::internal::text::chars::is_public_id_char;
use dtd_core::internal::wording::quoted;
use dtd_core::model::{Declaration, Element, Entity, EntityValue};

use crate::doctype::Subset;
use crate::schema::{AttributeRules, Schema};
use crate::{Error, ExternalId, WriteOptions};

/// What stood around the root of a document that was read.
#[derive(Clone, Copy)]
pub(crate) struct Surroundings<'a> {
    pub subset: &'a Subset,
    pub epilog: &'a [String],
}

/// The prolog for the element `root`. Each part ends its line.
pub(super) fn prolog(
    root: &str,
    subset: &Subset,
    schema: &Schema,
    options: &WriteOptions,
) -> Result<String, Error> {
    let (prolog, dtd) = (subset.prolog(), subset.dtd());
    let mut lines = Vec::new();
    let (is_1_1, encoding) = (subset.version() == Version::V1_1, options.style.encoding.as_deref());
    // Neither XML 1.1 nor another encoding can do without the declaration.
    if is_1_1 || encoding.is_some() || options.declaration.unwrap_or(prolog.version.is_some()) {
        let (minor, encoding) = (u8::from(is_1_1), encoding.unwrap_or("UTF-8"));
        lines.push(format!(r#"<?xml version="1.{minor}" encoding="{encoding}"?>"#));
    }
    lines.extend_from_slice(&prolog.before_doctype);
    if options.doctype.is_some() || prolog.doctype.is_some() {
        options.doctype.as_ref().map_or(Ok(()), check_id)?;
        let id = options.doctype.as_ref().or_else(|| prolog.doctype.as_ref()?.id.as_ref());
        let declarations = declarations(dtd, schema, id.is_none());
        let id = id.map(|id| format!(" {id}")).unwrap_or_default();
        lines.push(match declarations.is_empty() {
            true => format!("<!DOCTYPE {root}{id}>"),
            false => format!("<!DOCTYPE {root}{id} [\n{declarations}]>"),
        });
    }
    lines.extend_from_slice(&prolog.after_doctype);
    Ok(lines.into_iter().map(|line| line + "\n").collect())
}

/// The internal subset. Values obey the schema, so each element and attribute is declared as the
/// schema has it: an old declaration could refuse a changed value, or bring back a removed one.
fn declarations(subset: &Dtd, schema: &Schema, has_no_external: bool) -> String {
    let is_whole_dtd = has_no_external && subset.elements().len() > 0;
    let mut lines = subset.processing_instructions().to_vec();
    lines.extend(subset.declarations().map(|declaration| declaration.to_string()));
    if is_whole_dtd {
        // The text of parsed entities is already in the values.
        let is_missing = |declaration: &Declaration<'_>| match *declaration {
            Declaration::Notation(notation) => subset.notation(&notation.name).is_none(),
            Declaration::Entity(Entity { name, value: EntityValue::Unparsed(..), .. }) => {
                subset.entity(name).is_none()
            }
            _ => false,
        };
        lines.extend(schema.entities().declarations().filter(is_missing).map(|it| it.to_string()));
    }

    let names: Vec<&str> = match is_whole_dtd {
        true => schema.names().collect(),
        false => subset.named_elements().iter().map(|element| &*element.name).collect(),
    };
    for rules in names.into_iter().filter_map(|name| schema.element(name)) {
        let (name, own) = (rules.name(), subset.named_element(rules.name()));
        if is_whole_dtd || own.is_some_and(Element::is_declared) {
            lines.push(format!("<!ELEMENT {name} {}>", rules.model));
        }
        let is_needed = |attribute: &&AttributeRules| {
            is_whole_dtd || own.is_some_and(|own| own.attribute(attribute.name()).is_some())
        };
        lines.extend(
            rules
                .attributes
                .iter()
                .filter(is_needed)
                .map(|attribute| format!("<!ATTLIST {name} {}>", attribute.declared)),
        );
    }
    lines.into_iter().map(|line| line + "\n").collect()
}

/// XML has no escapes in these literals, so some strings cannot be written at all.
fn check_id(id: &ExternalId) -> Result<(), Error> {
    let (public, system) = (id.public_id().unwrap_or_default(), id.system_id().unwrap_or_default());
    let has_both_quotes = system.contains('"') && system.contains('\'');
    let bad = if !public.chars().all(is_public_id_char) {
        public
    } else if has_both_quotes || system.chars().any(|c| c.is_control() || !Version::V1_0.allows(c))
    {
        system
    } else {
        return Ok(());
    };
    Err(Error::usage(format!(
        "{} has characters that a DOCTYPE identifier cannot hold",
        quoted(bad)
    )))
}

//! XML's validity constraints on attributes and notations (sections 3.3 and 4.2.2).

use foldhash::HashSet;

use crate::Error;
use crate::error::suggest::did_you_mean;
use crate::model::{Attribute, AttributeType, Content, Dtd, Element, EntityValue, Span};

pub(crate) fn validity_errors(dtd: &Dtd, most: usize) -> Vec<Error> {
    let attributes = dtd.named_elements().iter().flat_map(|element| {
        let each = element.attributes.iter().flat_map(move |attribute| {
            let errors =
                [default(attribute), values(dtd, attribute), placement(element, attribute)];
            errors.into_iter().flatten().map(|error| (error, attribute.span))
        });
        let second_id = second(element, "ID", |kind| *kind == AttributeType::Id);
        let second_notation =
            second(element, "NOTATION", |kind| matches!(kind, AttributeType::Notation(_)));
        each.chain(second_id).chain(second_notation)
    });
    let entities = dtd.entities().iter().filter_map(|entity| match &entity.value {
        EntityValue::Unparsed(_, notation) => {
            Some((undeclared_notation(dtd, notation)?, entity.span))
        }
        _ => None,
    });
    attributes.chain(entities).take(most).map(|(error, span)| dtd.locate(error, span)).collect()
}

fn default(attribute: &Attribute) -> Option<Error> {
    let (name, value) = (&attribute.name, attribute.presence.value()?);
    if attribute.kind == AttributeType::Id {
        let error = Error::invalid(format!("the ID attribute `{name}` has a default value"));
        return Some(error.with_help("each ID must be unique, so use `#REQUIRED` or `#IMPLIED`"));
    }
    attribute.kind.check_default(name, value).err()
}

fn values(dtd: &Dtd, attribute: &Attribute) -> Option<Error> {
    let (name, values) = (&attribute.name, attribute.kind.values()?);
    let mut seen = HashSet::default();
    if let Some(value) = values.iter().find(|&value| !seen.insert(value)) {
        return Some(Error::invalid(format!(
            "the attribute `{name}` lists the value `{value}` twice"
        )));
    }
    if name == "xml:space" && values.iter().any(|value| value != "default" && value != "preserve") {
        return Some(Error::invalid(
            "`xml:space` may only have the values `default` and `preserve`",
        ));
    }
    match attribute.kind {
        AttributeType::Notation(_) => {
            values.iter().find_map(|value| undeclared_notation(dtd, value))
        }
        _ => None,
    }
}

fn placement(element: &Element, attribute: &Attribute) -> Option<Error> {
    matches!((&attribute.kind, &element.content), (AttributeType::Notation(_), Content::Empty))
        .then(|| {
            Error::invalid(format!(
                "<{}> is EMPTY, so it cannot have a NOTATION attribute",
                element.name
            ))
        })
}

fn second(
    element: &Element,
    keyword: &str,
    is_kind: fn(&AttributeType) -> bool,
) -> Option<(Error, Span)> {
    let mut of_kind = element.attributes.iter().filter(|attribute| is_kind(&attribute.kind));
    let (first, second) = (of_kind.next()?, of_kind.next()?);
    let message = format!(
        "<{}> has two {keyword} attributes, `{}` and `{}`, and may have only one",
        element.name, first.name, second.name
    );
    Some((Error::invalid(message), second.span))
}

fn undeclared_notation(dtd: &Dtd, name: &str) -> Option<Error> {
    dtd.notation(name).is_none().then(|| {
        let help = did_you_mean(name, dtd.notations().iter().map(|notation| &*notation.name))
            .unwrap_or_else(|| format!("declare `<!NOTATION {name} SYSTEM \"…\">`"));
        Error::invalid(format!("the notation `{name}` is not declared")).with_help(help)
    })
}

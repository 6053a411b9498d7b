//! Takes a tree through SGML's writer, or only through its checks.

use dtd_core::model::AttributeType;
use dtd_sgml::internal::{Checker, Grammar, Writer};

use crate::doctype::Subset;
use crate::validity::{Ids, Steps, Trail, messages};
use crate::{Child, ElementRef, Error};

/// What a walk comes to.
enum Step<'a> {
    Start(ElementRef<'a>, &'a [(&'a str, &'a str)]),
    Text(&'a str),
    End,
}

/// `root` as SGML. `subset` is that of the document which it was read from.
pub(crate) fn document(root: ElementRef<'_>, subset: Option<&Subset>) -> Result<String, Error> {
    let (schema, blank) = (root.schema(), Subset::default());
    let (grammar, subset) = (schema.grammar()?, subset.unwrap_or(&blank));
    let (mut writer, mut ids) = (Writer::new(grammar, subset.sgml()), Ids::default());
    walk(root, |step, trail| match step {
        Step::Start(element, attributes) => {
            check_names(element, attributes, (grammar, subset), &mut ids, trail)?;
            writer.start(element.name(), attributes)
        }
        Step::Text(text) => writer.text(text),
        Step::End => writer.end(),
    })?;
    match ids.dangling().next() {
        Some((error, steps)) => Err(error.with_path(steps.path(schema))),
        None => Ok(writer.finish()),
    }
}

/// Checks the rules that an SGML DTD has beyond its types and XML's own.
pub(crate) fn check(root: ElementRef<'_>) -> Result<(), Error> {
    let mut checker = Checker::new(root.schema().grammar()?);
    walk(root, |step, _| match step {
        Step::Start(element, attributes) => checker.open(element.name(), attributes),
        Step::Text(text) => checker.text(text),
        Step::End => checker.close(),
    })
}

/// A loop, so that no tree is too deep for the stack. An error gets its path.
fn walk(
    root: ElementRef<'_>,
    mut take: impl FnMut(Step<'_>, &Trail) -> Result<(), Error>,
) -> Result<(), Error> {
    let (mut trail, mut open, mut next) = (Trail::new(), Vec::new(), Some(Child::Element(root)));
    loop {
        let taken = match &next {
            Some(Child::Element(element)) => {
                let values = Vec::from_iter(element.attributes());
                trail.open(element.class.id);
                open.push(element.content());
                take(
                    Step::Start(
                        *element,
                        &Vec::from_iter(values.iter().map(|(name, it)| (*name, &**it))),
                    ),
                    &trail,
                )
            }
            Some(Child::Text(text)) => take(Step::Text(text), &trail),
            None => take(Step::End, &trail),
        };
        taken.map_err(|error| error.with_path(trail.steps().path(root.schema())))?;
        if next.is_none() {
            trail.close();
            open.pop();
        }
        let Some(content) = open.last_mut() else { return Ok(()) };
        next = content.next();
    }
}

/// Checks the IDs and the entities that an element's attributes name. IDs are the same in either case.
fn check_names(
    element: ElementRef<'_>,
    attributes: &[(&str, &str)],
    (grammar, subset): (&Grammar, &Subset),
    ids: &mut Ids<Steps>,
    trail: &Trail,
) -> Result<(), Error> {
    let declared = attributes
        .iter()
        .filter_map(|(name, value)| Some((element.rules().attribute(name)?, value)));
    for (attribute, name) in
        declared.flat_map(|(it, value)| value.split(' ').map(move |name| (it, name)))
    {
        match attribute.declared.kind {
            AttributeType::Id if !ids.define(&grammar.fold(name)) => {
                return Err(messages::duplicate_id(name));
            }
            AttributeType::IdRef | AttributeType::IdRefs if ids.is_unknown(&grammar.fold(name)) => {
                ids.await_id(&grammar.fold(name), trail.steps());
            }
            AttributeType::Entity | AttributeType::Entities
                if subset.unparsed_entity(name, element.schema()).is_none() =>
            {
                return Err(messages::not_an_unparsed_entity(attribute, name));
            }
            _ => {}
        }
    }
    Ok(())
}

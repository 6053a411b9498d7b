//! From a grammar to the model that XML's DTDs have. The model allows all that the grammar does.

use std::collections::BTreeSet;
use std::sync::Arc;

use dtd_core::internal::automaton::Automaton;
use dtd_core::internal::dialect::Builder;
use dtd_core::internal::limits::Limit;
use dtd_core::internal::text::chars::is_name;
use dtd_core::model::{
    self, ElementId, EntityValue, ExternalId, Occurrence, Particle, Presence, Term,
};
use dtd_core::{Dtd, Error, Limits};

use super::{
    Attribute, Content, Element, Entities, Grammar, Maps, Model, Preset, Symbol, TEXT, Value,
    inclusions,
};
use crate::text::unsupported;

/// The keys are those of the loader's `optional`.
pub(crate) fn lower(
    mut grammar: Grammar,
    limits: Limits,
    optional: &[String],
) -> Result<Dtd, Error> {
    let (mut builder, bound) = (Builder::new(limits), Limit::AutomatonSize.within(&limits));
    for element in &grammar.elements {
        add_element(element, &mut builder).map_err(|error| error.at(element.location.clone()))?;
    }
    let mut included =
        inclusions::possible(&grammar, bound.value()).ok_or_else(|| bound.exceeded())?;
    let mut budget = bound.value();
    for id in grammar.declared.clone() {
        let element = &grammar[id];
        let here = |error: Error| error.at(element.location.clone());
        let (content, inclusions) = content(element, std::mem::take(&mut included[id]));
        builder
            .declare(ElementId::from_index(id), content, inclusions, element.comment.clone())
            .map_err(here)?;
        let errors = [ambiguity(&grammar, element, &mut budget), undeclared_map(&grammar, element)];
        errors.map(|error| error.map(here)).into_iter().flatten().for_each(|it| grammar.report(it));
    }
    for key in optional {
        let key = respelled(key, &grammar).unwrap_or(key.clone());
        builder.make_optional(&key)?;
        let owner = key.split_once('/').and_then(|(owner, _)| builder.dtd().element(owner));
        if let Some(model::Element { id, content: model::Content::Children(particle), .. }) = owner
        {
            grammar.elements[id.index()].content =
                Content::Model(Arc::new(Model::new(particle.clone())));
        }
    }
    add_entities(&grammar.entities, &mut builder);
    Ok(builder.finish(std::mem::take(&mut grammar.errors), Some(Arc::new(grammar))))
}

/// `element@attribute` or `element/child`, as the DTD spells them.
fn respelled(key: &str, grammar: &Grammar) -> Option<String> {
    let (owner, name) = key.split_once(['@', '/'])?;
    let element = &grammar[grammar.id(owner)?];
    Some(match key[owner.len()..].starts_with('@') {
        true => format!("{}@{}", element.name, element.attribute(&grammar.fold(name))?.name),
        false => format!("{}/{}", element.name, grammar[grammar.id(name)?].name),
    })
}

/// A model that has only these entities and notations.
pub(crate) fn lower_entities(entities: &Entities) -> Dtd {
    let mut builder = Builder::new(Limits::new());
    add_entities(entities, &mut builder);
    builder.finish(Vec::new(), None)
}

fn add_element(element: &Element, builder: &mut Builder) -> Result<(), Error> {
    let span = builder.span(&element.location);
    let id = builder.element(checked(&element.name)?, span);
    for attribute in element.attributes() {
        let Attribute { name, declared, entity, type_entity, .. } = attribute;
        let presence = match &attribute.preset {
            // The front supplies a current value, and the first tag must give one.
            Preset::Required | Preset::Current(_) => Presence::Required,
            Preset::Implied | Preset::ContentReference => Presence::Implied,
            Preset::Fixed(value) => Presence::Fixed(value.clone()),
            Preset::Default(value) => Presence::Default(value.clone()),
        };
        for value in declared.kind.values().unwrap_or_default() {
            checked(&format!("_{value}"))?;
        }
        let (definition, span) = (
            (checked(name)?.to_owned(), declared.kind.clone(), presence),
            builder.span(&attribute.location),
        );
        builder.attribute(
            id,
            definition,
            (Vec::from_iter(entity.clone()), type_entity.clone()),
            span,
        );
    }
    Ok(())
}

fn checked(name: &str) -> Result<&str, Error> {
    if is_name(name) {
        Ok(name)
    } else {
        Err(unsupported(&format!("the name `{name}`, with a character that XML's lack")))
    }
}

/// Mixed content becomes a choice of all that can be in it. Other content keeps its model, and has
/// its inclusions beside that.
fn content(element: &Element, included: BTreeSet<Symbol>) -> (model::Content, Vec<ElementId>) {
    let included = included.into_iter().map(ElementId::from_index);
    let content = match &element.content {
        Content::Undeclared => model::Content::Undeclared,
        Content::Empty => model::Content::Empty,
        Content::Characters | Content::Replaceable => model::Content::Text,
        Content::Any => model::Content::Any,
        Content::Model(model) if model.has_text() => mixed(model.particle(), included),
        Content::Model(model) => {
            let mut particle = model.particle().clone();
            if element.attributes().any(|it| matches!(it.preset, Preset::ContentReference)) {
                particle = Particle::new(Term::Sequence(vec![particle]), Occurrence::Optional);
            }
            return (model::Content::Children(particle), included.collect());
        }
    };
    (content, Vec::new())
}

fn mixed(model: &Particle, included: impl Iterator<Item = ElementId>) -> model::Content {
    let mut seen = BTreeSet::from([TEXT]);
    let children = model.elements().chain(included).filter(|child| seen.insert(child.index()));
    let members =
        Vec::from_iter(children.map(|id| Particle::new(Term::Element(id), Occurrence::Once)));
    if members.is_empty() {
        return model::Content::Text;
    }
    let mut inwards = std::iter::successors(Some(model), |group| match &group.term {
        Term::Sequence(members) if members.len() == 1 => members.first(),
        _ => None,
    });
    let mut choice = Particle::new(Term::Choice(members), Occurrence::ZeroOrMore);
    choice.entity = inwards.find_map(|group| group.entity.clone());
    model::Content::Mixed(choice)
}

/// SGML forbids a model in which a child could match two places. One with an `&` is not judged.
fn ambiguity(grammar: &Grammar, element: &Element, budget: &mut usize) -> Option<Error> {
    /// Gives each `#PCDATA` a number of its own, as those may clash. False if there is an `&`.
    fn set_texts_apart(particle: &mut Particle, next: &mut usize) -> bool {
        match &mut particle.term {
            Term::Element(id) if id.index() == TEXT => {
                (*id, *next) = (ElementId::from_index(*next), *next + 1)
            }
            Term::Element(_) => {}
            Term::Sequence(members) | Term::Choice(members) => {
                return !particle.is_unordered
                    && members.iter_mut().all(|it| set_texts_apart(it, next));
            }
        }
        true
    }
    let mut particle = element.model()?.particle().clone();
    set_texts_apart(&mut particle, &mut grammar.elements.len()).then_some(())?;
    let child = *Automaton::of(&particle, &[], budget)?.ambiguity()?.last()?;
    let (name, child) = (&element.name, &grammar.elements.get(child.index())?.name);
    let error = Error::invalid(format!(
        "the content model of <{name}> is ambiguous: <{child}> could match two places"
    ));
    Some(
        error
            .with_help("write the shared start once, as in `(a, (b | c))` for `((a, b) | (a, c))`"),
    )
}

fn undeclared_map(grammar: &Grammar, element: &Element) -> Option<Error> {
    let map = grammar.maps.get(element.map?);
    (!map.is_declared() && map.name() != Maps::EMPTY).then(|| {
        let (name, map) = (&element.name, map.name());
        Error::invalid(format!("<{name}> uses the map `{map}`, which is not declared"))
            .with_help("declare it with `<!SHORTREF>`")
    })
}

fn add_entities(entities: &Entities, builder: &mut Builder) {
    // XML's identifiers always have a system part.
    let whole = |id: &ExternalId| {
        let system = Some(id.system_id().unwrap_or_default().to_owned());
        ExternalId::of_parts(
            id.public_id().map(str::to_owned),
            system,
            id.declared_in().map(Arc::from),
        )
    };
    for (table, is_general) in [(&entities.general, true), (&entities.parameters, false)] {
        for entity in table.iter().filter(|entity| is_name(&entity.name)) {
            let value = match &entity.value {
                Value::Text(text) | Value::Data(text) | Value::Specific { text, .. } => {
                    EntityValue::Internal(text.clone())
                }
                Value::Instruction => EntityValue::Internal("".into()),
                Value::File(id) => EntityValue::External(whole(id)),
                Value::Unparsed(id, notation) => EntityValue::Unparsed(whole(id), notation.clone()),
            };
            let span = builder.span(&entity.location);
            builder.entity(&entity.name, is_general, value, span);
        }
    }
    for notation in entities.notations.iter().filter(|notation| is_name(&notation.name)) {
        let span = builder.span(&notation.location);
        builder.notation(&notation.name, whole(&notation.id), span);
    }
}

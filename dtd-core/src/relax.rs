//! Makes a required attribute or child optional, for documents that leave it out.

use crate::automaton::Automaton;
use crate::error::suggest::did_you_mean;
use crate::limits::{Limit, Limits};
use crate::model::{Content, Element, ElementId, Occurrence, Particle, Presence, Term};
use crate::{Dtd, Error};

/// `key` is `element@attribute` or `element/child`. What is optional already stays as it is.
pub(crate) fn make_optional(dtd: &mut Dtd, key: &str, limits: &Limits) -> Result<(), Error> {
    let unknown = |why: String, near: Option<String>| {
        Error::usage(format!("`optional` names `{key}`, but {why}")).with_optional_help(near)
    };
    let Some((owner, name)) = key.split_once(['@', '/']) else {
        let help = "write \"element@attribute\" or \"element/child\"".to_owned();
        return Err(unknown("that is no attribute or child".to_owned(), Some(help)));
    };
    let element = dtd.element(owner).ok_or_else(|| {
        let near = did_you_mean(owner, dtd.elements().map(|element| &*element.name));
        unknown(format!("the DTD declares no element `{owner}`"), near)
    })?;
    let index = element.id.index();

    if key[owner.len()..].starts_with('@') {
        let position = *element.attribute_positions.get(name).ok_or_else(|| {
            let near = did_you_mean(name, element.attributes.iter().map(|other| &*other.name));
            unknown(format!("<{owner}> has no attribute `{name}`"), near)
        })?;
        relax_attribute(&mut dtd.elements.items_mut()[index], position);
        return Ok(());
    }
    let children = element.children();
    let child = *children.iter().find(|&&child| dtd[child].name == name).ok_or_else(|| {
        let near = did_you_mean(name, children.iter().map(|&child| &*dtd[child].name));
        unknown(format!("<{owner}> has no child <{name}>"), near)
    })?;
    let element = &mut dtd.elements.items_mut()[index];
    if let Content::Children(model) = &mut element.content
        && relax_child(model, child)
    {
        let bound = Limit::AutomatonSize.within(limits);
        element.automaton = Automaton::of(model, &element.inclusions, &mut bound.value())
            .ok_or_else(|| bound.exceeded())?;
    }
    Ok(())
}

fn relax_attribute(element: &mut Element, position: usize) {
    let attribute = &mut element.attributes[position];
    if attribute.presence != Presence::Required {
        return;
    }
    attribute.presence = Presence::Implied;
    // The entities that brought it no longer say what this element has.
    let stale = attribute.entities.clone();
    for attribute in &mut element.attributes {
        attribute.entities.retain(|entity| !stale.contains(entity));
    }
}

/// Lets `particle` do without `child`. True if that has changed it.
fn relax_child(particle: &mut Particle, child: ElementId) -> bool {
    let is_child = |it: &Particle| matches!(it.term, Term::Element(id) if id == child);
    let (stands_for_child, has_changed) = match &mut particle.term {
        Term::Element(id) => (*id == child, false),
        Term::Sequence(members) => (false, relax_each(members.iter_mut(), child)),
        // `(a | b)?` is a better type than `(a? | b)`, and allows the same.
        Term::Choice(members) => (
            members.iter().any(is_child),
            relax_each(members.iter_mut().filter(|member| !is_child(member)), child),
        ),
    };
    particle.entity.take_if(|_| has_changed);
    particle.occurrence = match particle.occurrence {
        Occurrence::Once if stands_for_child => Occurrence::Optional,
        Occurrence::OneOrMore if stands_for_child => Occurrence::ZeroOrMore,
        _ => return has_changed,
    };
    true
}

fn relax_each<'a>(members: impl Iterator<Item = &'a mut Particle>, child: ElementId) -> bool {
    members.map(|member| usize::from(relax_child(member, child))).sum::<usize>() > 0
}

//! The ways to make a content model allow more. Each keeps all that it allowed.

use std::ops::Range;

use dtd_core::model::{ElementId, Occurrence, Particle, Term};
use foldhash::HashMap;

use super::models::{bag, leaf, members, occurrence};

/// A child for which the model has no place yet, and whether it repeats.
pub(super) type Newcomer = (ElementId, bool);

#[derive(Clone, Debug)]
pub(super) enum Edit {
    Optional,
    Repeat,
    /// One more branch of a choice, or beside a name that repeats.
    Alternative(ElementId),
    /// In a sequence, before the member at this place.
    Insert(usize, Newcomer),
    /// After a name, and only if that is there: `a?` becomes `(a, b?)?`. Unlike `(b?, a?, b?)`, that
    /// stays deterministic where the model has `b` already.
    Attach(Newcomer),
    /// These members of a sequence may come in any order and number.
    Mix(Range<usize>),
}

/// `edits` have the numbers of their particles, which are counted parents first.
pub(super) fn apply(model: &Particle, edits: Vec<(usize, Edit)>) -> Particle {
    let mut by_particle = HashMap::<_, Vec<_>>::default();
    edits.into_iter().for_each(|(number, edit)| by_particle.entry(number).or_default().push(edit));
    edited(model, &mut by_particle, &mut 0)
}

fn edited(particle: &Particle, all: &mut HashMap<usize, Vec<Edit>>, count: &mut usize) -> Particle {
    let edits = all.remove(count).unwrap_or_default();
    *count += 1;
    let left = all.len();
    let inside = Vec::from_iter(members(particle).iter().map(|member| edited(member, all, count)));
    let keeps_inside =
        all.len() == left && edits.iter().all(|it| matches!(it, Edit::Optional | Edit::Repeat));

    let is_optional =
        particle.occurrence.is_optional() || edits.iter().any(|it| matches!(it, Edit::Optional));
    let gets_to_repeat = edits.iter().any(|edit| matches!(edit, Edit::Repeat));
    let often = occurrence(is_optional, particle.occurrence.repeats() || gets_to_repeat);
    let mut result = match &particle.term {
        Term::Element(child) => with_attached(
            with_alternatives(vec![leaf(*child, Occurrence::Once)], often, &edits),
            &edits,
        ),
        Term::Choice(_) => with_alternatives(inside, often, &edits),
        Term::Sequence(_) => Particle::new(Term::Sequence(sequence(inside, &edits)), often),
    };
    if gets_to_repeat
        && members(&result).len() > 1
        && members(&result).iter().all(Particle::is_nullable)
    {
        return bag(result.elements(), true);
    }
    // A parameter entity names a group only as long as that is what the entity says.
    result.entity = particle.entity.clone().filter(|_| keeps_inside);
    result
}

fn with_alternatives(mut members: Vec<Particle>, often: Occurrence, edits: &[Edit]) -> Particle {
    let old = members.len();
    for edit in edits {
        if let Edit::Alternative(child) = *edit
            && !members[old..].iter().flat_map(Particle::elements).any(|known| known == child)
        {
            members.push(leaf(child, Occurrence::Once));
        }
    }
    match members[..] {
        [Particle { term: Term::Element(only), occurrence: Occurrence::Once, .. }] => {
            leaf(only, often)
        }
        _ => Particle::new(Term::Choice(members), often),
    }
}

fn with_attached(mut particle: Particle, edits: &[Edit]) -> Particle {
    let attached = optional(
        edits.iter().filter_map(|it| if let Edit::Attach(new) = it { Some(*new) } else { None }),
    );
    if attached.is_empty() {
        return particle;
    }
    let whole = occurrence(particle.occurrence.is_optional(), false);
    particle.occurrence = occurrence(false, particle.occurrence.repeats());
    Particle::new(Term::Sequence([particle].into_iter().chain(attached).collect()), whole)
}

fn sequence(members: Vec<Particle>, edits: &[Edit]) -> Vec<Particle> {
    let inserted = |gap: usize| {
        optional(edits.iter().filter_map(|edit| match edit {
            Edit::Insert(place, newcomer) if *place == gap => Some(*newcomer),
            _ => None,
        }))
    };
    let spans =
        edits.iter().filter_map(|it| if let Edit::Mix(span) = it { Some(span) } else { None });
    let (mut result, mut mixed, count) = (Vec::new(), Vec::new(), members.len());
    for (place, member) in members.into_iter().enumerate() {
        let is_mixed = spans.clone().any(|span| span.contains(&place));
        if is_mixed { &mut mixed } else { &mut result }
            .extend(inserted(place).into_iter().chain([member]));
        if is_mixed
            && !spans.clone().any(|span| span.contains(&place) && span.contains(&(place + 1)))
        {
            let names = mixed.iter().flat_map(Particle::elements);
            result.push(bag(names, mixed.iter().all(Particle::is_nullable)));
            mixed.clear();
        }
    }
    result.extend(inserted(count));
    result
}

/// Optional members for `newcomers` that came in this order at one place.
fn optional(newcomers: impl Iterator<Item = Newcomer>) -> Vec<Particle> {
    let newcomers = Vec::from_iter(newcomers);
    let runs = newcomers.chunk_by(|a, b| a.0 == b.0);
    let each = runs.map(|run| leaf(run[0].0, occurrence(true, run.iter().any(|it| it.1))));
    let (each, all) = (Vec::from_iter(each), bag(newcomers.iter().map(|it| it.0), true));
    if members(&all).len() < each.len() { vec![all] } else { each }
}

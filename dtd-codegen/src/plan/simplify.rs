//! Rewrites a content model to the simplest one with the same meaning, and asks about models.

use dtd_core::model::{ElementId, Occurrence, Particle, Term};

/// Drops groups of one, flattens a plain group inside one of its kind, and folds `(a, a*)`.
pub(super) fn simplify(particle: &Particle) -> Particle {
    let (members, is_choice) = match &particle.term {
        Term::Element(_) => return particle.clone(),
        Term::Sequence(members) => (members, false),
        Term::Choice(members) => (members, true),
    };
    let mut flat: Vec<Particle> = Vec::new();
    for member in members.iter().map(simplify) {
        match (member.occurrence, is_choice, &member.term) {
            _ if members.len() == 1 => flat.push(member),
            _ if particle.is_unordered || (member.is_unordered && !is_choice) => flat.push(member),
            (Occurrence::Once, true, Term::Choice(inner)) => flat.extend_from_slice(inner),
            (Occurrence::Once, false, Term::Sequence(inner)) => {
                inner.iter().for_each(|inner| append(&mut flat, inner.clone()))
            }
            (_, true, _) => flat.push(member),
            (_, false, _) => append(&mut flat, member),
        }
    }
    let mut simple = match <[Particle; 1]>::try_from(flat) {
        Ok([only]) => only,
        Err(flat) => {
            let term = if is_choice { Term::Choice(flat) } else { Term::Sequence(flat) };
            let mut group = Particle::new(term, Occurrence::Once);
            group.is_unordered = particle.is_unordered;
            group
        }
    };
    simple.occurrence = match (particle.occurrence, simple.occurrence) {
        (Occurrence::Once, other) | (other, Occurrence::Once) => other,
        (outer, inner) if outer == inner => outer,
        _ => Occurrence::ZeroOrMore,
    };
    simple.entity = particle.entity.clone().or(simple.entity);
    simple
}

fn append(sequence: &mut Vec<Particle>, next: Particle) {
    match sequence.last_mut() {
        Some(last)
            if (last.occurrence, next.occurrence) == (Occurrence::Once, Occurrence::ZeroOrMore)
                && key(last) == key(&next) =>
        {
            last.occurrence = Occurrence::OneOrMore;
        }
        _ => sequence.push(next),
    }
}

/// The same for particles that are equal but for their quantifiers and the order of a choice's branches.
pub(super) fn key(particle: &Particle) -> String {
    let keys = |members: &[Particle]| {
        Vec::from_iter(members.iter().map(|m| key(m) + m.occurrence.as_str()))
    };
    match &particle.term {
        Term::Element(id) => id.index().to_string(),
        Term::Sequence(members) if particle.is_unordered => {
            format!("({})", keys(members).join("&"))
        }
        Term::Sequence(members) => format!("({})", keys(members).join(",")),
        Term::Choice(members) => {
            let mut keys = keys(members);
            keys.sort_unstable();
            format!("({})", keys.join("|"))
        }
    }
}

/// The elements that `particle` can begin with. In a deterministic model, none comes twice.
pub(super) fn first(particle: &Particle) -> Vec<ElementId> {
    let leading = match &particle.term {
        Term::Element(id) => return vec![*id],
        Term::Choice(members) => members,
        Term::Sequence(members) if particle.is_unordered => members,
        Term::Sequence(members) => {
            &members[..members
                .iter()
                .position(|member| !member.is_nullable())
                .map_or(members.len(), |at| at + 1)]
        }
    };
    leading.iter().flat_map(first).collect()
}

//! Small content models, and questions about any.

use std::collections::BTreeSet;

use dtd_core::internal::automaton::Automaton;
use dtd_core::model::{ElementId, Occurrence, Particle, Term};
use foldhash::HashSet;

use super::runs::{Length, Run, parts};

pub(super) fn occurrence(is_optional: bool, repeats: bool) -> Occurrence {
    match (is_optional, repeats) {
        (false, false) => Occurrence::Once,
        (true, false) => Occurrence::Optional,
        (false, true) => Occurrence::OneOrMore,
        (true, true) => Occurrence::ZeroOrMore,
    }
}

pub(super) fn leaf(child: ElementId, occurrence: Occurrence) -> Particle {
    Particle::new(Term::Element(child), occurrence)
}

/// `(a | b)*` or `(a | b)+`, with each of the `children` once.
pub(super) fn bag(children: impl IntoIterator<Item = ElementId>, is_optional: bool) -> Particle {
    let mut seen = HashSet::default();
    let members = children.into_iter().filter(|&child| seen.insert(child));
    let members = members.map(|child| leaf(child, Occurrence::Once));
    Particle::new(Term::Choice(members.collect()), occurrence(is_optional, true))
}

pub(super) fn members(particle: &Particle) -> &[Particle] {
    match &particle.term {
        Term::Element(_) => &[],
        Term::Sequence(members) | Term::Choice(members) => members,
    }
}

pub(super) fn depth(particle: &Particle) -> usize {
    members(particle).iter().map(|member| 1 + depth(member)).max().unwrap_or(0)
}

/// `None` for a model so large that a DTD with a few of them would not load.
pub(super) fn automaton(model: &Particle) -> Option<Automaton> {
    Automaton::of(model, &[], &mut 200_000)
}

/// Whether `automaton` allows every sequence that `runs` stands for.
pub(super) fn accepts(automaton: &Automaton, runs: &[Run]) -> bool {
    let after = |states: &BTreeSet<usize>, part: &[Run]| -> Option<BTreeSet<usize>> {
        let steps =
            states.iter().flat_map(|&state| part.iter().map(move |run| (state, run.child())));
        steps.map(|(state, child)| automaton.states()[state].target(child)).collect()
    };
    let ends = parts(runs).try_fold(BTreeSet::from([0]), |states, part| {
        let mut reached = after(&states, part)?;
        match part[0].length() {
            Length::One => return Some(reached),
            Length::Many => reached = after(&reached, part)?,
            Length::Jumbled => {}
        }
        loop {
            let (count, further) = (reached.len(), after(&reached, part)?);
            reached.extend(further);
            if reached.len() == count {
                return Some(reached);
            }
        }
    });
    ends.is_some_and(|ends| ends.iter().all(|&state| automaton.states()[state].accepting))
}

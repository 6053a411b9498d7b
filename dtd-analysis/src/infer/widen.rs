//! Makes a model allow more sequences, and as little else as it can.

use dtd_core::model::{Occurrence, Particle, Term};

use super::align::{Copies, align};
use super::edits::apply;
use super::models::{accepts, automaton, bag, depth, members};
use super::runs::Run;

/// A model that allows the `sequences` too. It is deterministic if `model` is.
pub(super) fn widen(model: &Particle, sequences: &[&[Run]]) -> Particle {
    // A child that has moved gets a second place. Where many have, there is no order to keep.
    let plans = [&[Copies::Anywhere, Copies::Attached, Copies::Nowhere][..], &[Copies::Nowhere]];
    plans.into_iter().find_map(|plan| widen_by(model, sequences, plan)).unwrap_or_else(|| {
        let seen = sequences.iter().copied().flatten().map(|run| run.child());
        bag(
            model.elements().chain(seen),
            model.is_nullable() || sequences.iter().any(|it| it.is_empty()),
        )
    })
}

/// For each sequence, takes the first of the `plan` that gives a good model.
fn widen_by(model: &Particle, sequences: &[&[Run]], plan: &[Copies]) -> Option<Particle> {
    const DEEPER: usize = 6;
    const MOST_ROUNDS: usize = 3;

    let (most_copies, deepest) =
        (copies(model) + (model.elements().count() / 2).max(3), depth(model) + DEEPER);
    let (mut model, mut current) = (in_a_sequence(model), automaton(model)?);
    let was_ambiguous = current.ambiguity().is_some();
    for runs in sequences {
        if accepts(&current, runs) {
            continue;
        }
        let widened_with = |&copies: &Copies| {
            let mut wider = model.clone();
            // Edits that are right for an example need not be for all that the runs stand for.
            (0..MOST_ROUNDS).find_map(|_| {
                wider = apply(&wider, align(&wider, runs, copies)?);
                let automaton = automaton(&wider)?;
                let is_good =
                    (was_ambiguous || automaton.ambiguity().is_none()) && accepts(&automaton, runs);
                is_good.then(|| (wider.clone(), automaton))
            })
        };
        (model, current) = plan.iter().find_map(widened_with)?;
        (copies(&model) <= most_copies && depth(&model) <= deepest).then_some(())?;
    }
    Some(match members(&model) {
        [only]
            if model.occurrence == Occurrence::Once
                && model.entity.is_none()
                && !members(only).is_empty() =>
        {
            only.clone()
        }
        _ => model,
    })
}

/// How many of its names are there once more.
fn copies(model: &Particle) -> usize {
    model.elements().count() - members(&bag(model.elements(), true)).len()
}

/// So that there is a place before and after it.
fn in_a_sequence(model: &Particle) -> Particle {
    match (&model.term, model.occurrence) {
        (Term::Sequence(_), Occurrence::Once) => model.clone(),
        _ => Particle::new(Term::Sequence(vec![model.clone()]), Occurrence::Once),
    }
}

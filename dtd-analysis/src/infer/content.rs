//! What one element has held, and the model that allows that.

use std::cmp::Reverse;

use dtd_core::model::{Content, ElementId, Particle};
use foldhash::{HashMap, HashSet};

use super::learn::learn;
use super::models::{accepts, automaton, bag, members};
use super::runs::Run;
use super::tally::Tally;
use super::widen::widen;

pub(super) use dtd_xml::internal::Content as Between;

pub(super) struct Held {
    /// It allows all but what is waiting.
    model: Content,
    /// The distinct sequences that the base does not allow, each with its number among them.
    waiting: HashMap<Box<[Run]>, usize>,
    /// The most that has stood between the tags of those.
    between: Option<Between>,
    /// The documents that the base's model does not do for.
    pub misfits: Tally,
}

impl Held {
    pub fn new(model: Content) -> Self {
        Self { model, waiting: HashMap::default(), between: None, misfits: Tally::default() }
    }

    /// `None` if it is not declared, and has not been met.
    pub fn model(&self) -> Option<&Content> {
        Some(&self.model).filter(|model| !matches!(model, Content::Undeclared))
    }

    /// Takes content that the base does not allow. Gives roughly how much more memory that takes.
    #[inline]
    pub fn note(&mut self, runs: &[Run], between: Option<Between>, document: u64) -> usize {
        const A_SEQUENCE: usize = 64;
        self.misfits.note(document);
        self.between = self.between.max(between);
        if self.waiting.contains_key(runs) {
            return 0;
        }
        self.waiting.insert(runs.into(), self.waiting.len());
        A_SEQUENCE + size_of_val(runs)
    }

    /// Makes the model allow what is waiting.
    pub fn settle(&mut self) {
        let mut waiting = Vec::from_iter(std::mem::take(&mut self.waiting));
        waiting.sort_unstable_by_key(|&(_, number)| number);
        let mut sequences = Vec::from_iter(waiting.iter().map(|(runs, _)| &**runs));
        if sequences.is_empty() {
            return;
        }
        let seen = Vec::from_iter(sequences.iter().copied().flatten().map(|run| run.child()));
        let has_text = self.between == Some(Between::Text);
        self.model = match std::mem::replace(&mut self.model, Content::Any) {
            Content::Any => Content::Any,
            Content::Mixed(old) => mixed(Some(old), seen),
            Content::Children(old) if has_text => mixed(Some(bag(old.elements(), true)), seen),
            Content::Children(old) => {
                // The longest say most about the order of new names.
                sequences.sort_by_key(|runs| Reverse(runs.len()));
                Content::Children(widen(&old, &sequences))
            }
            Content::Text => mixed(None, seen),
            _ if has_text || (seen.is_empty() && self.between.is_some()) => mixed(None, seen),
            _ if seen.is_empty() => Content::Empty,
            old => {
                sequences.extend(matches!(old, Content::Empty).then_some(&[][..]));
                Content::Children(learned(&sequences, seen))
            }
        };
    }
}

fn mixed(old: Option<Particle>, seen: Vec<ElementId>) -> Content {
    let known = HashSet::from_iter(old.iter().flat_map(Particle::elements));
    match old {
        Some(old) if seen.iter().all(|child| known.contains(child)) => Content::Mixed(old),
        None if seen.is_empty() => Content::Text,
        _ => Content::Mixed(bag(old.iter().flat_map(Particle::elements).chain(seen), true)),
    }
}

fn learned(sequences: &[&[Run]], seen: Vec<ElementId>) -> Particle {
    let model = learn(sequences);
    let is_right =
        automaton(&model).is_some_and(|it| sequences.iter().all(|runs| accepts(&it, runs)));
    match members(&model) {
        _ if !is_right => bag(seen, true),
        [only] if !members(only).is_empty() => only.clone(),
        _ => model,
    }
}

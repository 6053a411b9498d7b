//! The elements that are checked, and not handed on.

use std::io::Read;
use std::sync::Arc;

use foldhash::{HashMap, HashSet};

use super::{Event, Events, Stop};
use crate::schema::{Holds, Rules};

#[derive(Clone)]
pub(super) struct Omissions {
    ids: Arc<[u32]>,
    /// By the parent's id and the child's.
    is_dispensable: HashMap<(u32, u32), bool>,
}

impl Omissions {
    pub fn new(ids: Arc<[u32]>) -> Self {
        Self { ids, is_dispensable: HashMap::default() }
    }

    pub fn includes(&mut self, parent: &Rules, child: &Rules) -> bool {
        self.ids.contains(&child.id)
            && *(self.is_dispensable.entry((parent.id, child.id)))
                .or_insert_with(|| is_dispensable(parent, child.id))
    }
}

/// Checks all of the element that has just opened.
pub(super) fn pass_element(events: &mut Events<'_>, source: &mut dyn Read) -> Result<(), Stop> {
    let (depth, mut outcome) = (events.depth(), Ok(()));
    while events.depth() >= depth {
        match events.next(source) {
            Ok(Event::Start(_)) => _ = events.plain_text_and_end(),
            Ok(_) => {}
            Err(Stop::Invalid(_)) => outcome = Err(Stop::Invalid(None)),
            Err(Stop::Fatal) => return Err(Stop::Fatal),
        }
    }
    outcome
}

/// Whether every valid content of `parent` stays valid without `child`. It does if all that may follow
/// that child may also stand in its place.
fn is_dispensable(parent: &Rules, child: u32) -> bool {
    let states = &parent.states;
    let mut pairs =
        Vec::from_iter(states.iter().filter_map(|it| Some((it.target(child)?, it.index))));
    let mut seen = HashSet::default();
    while let Some(pair) = pairs.pop() {
        let (with, without) = (&states[pair.0], &states[pair.1]);
        if pair.0 == pair.1 || !seen.insert(pair) {
            continue;
        }
        if with.accepting && !without.accepting {
            return false;
        }
        for (next, target) in with.edges() {
            let Some(other) = without.target(next) else { return false };
            pairs.push((target, other));
        }
    }
    parent.holds != Holds::Unchecked
}

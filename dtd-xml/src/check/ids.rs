//! The IDs of a document, and the references that still wait for theirs.

use dtd_core::internal::did_you_mean;
use foldhash::{HashMap, HashSet};

use crate::{Error, Text};

/// `P` is the place of a reference.
pub(crate) struct Ids<P> {
    defined: HashSet<Text>,
    /// The first reference to each ID that is not defined yet, numbered in document order.
    waiting: HashMap<Text, (u64, P)>,
    references: u64,
}

impl<P> Ids<P> {
    pub fn is_defined(&self, id: &str) -> bool {
        self.defined.contains(id)
    }

    /// False if it was defined before.
    pub fn define(&mut self, id: &str) -> bool {
        self.waiting.remove(id);
        self.defined.insert(id.into())
    }

    /// Whether a reference to `id` has to be [noted](Self::await_id).
    pub fn is_unknown(&self, id: &str) -> bool {
        !self.defined.contains(id) && !self.waiting.contains_key(id)
    }

    pub fn await_id(&mut self, id: &str, place: P) {
        self.references += 1;
        self.waiting.insert(id.into(), (self.references, place));
    }

    /// Takes in the IDs and references of a later part of the document.
    pub fn absorb(&mut self, later: Self) {
        for id in later.defined {
            self.define(&id);
        }
        for (id, place) in in_order(later.waiting) {
            if self.is_unknown(&id) {
                self.await_id(&id, place);
            }
        }
    }

    /// Ends the document: an error for each ID that was referred to and never defined.
    pub fn dangling(&mut self) -> impl Iterator<Item = (Error, P)> + use<P> {
        // Looking for near names takes a pass over the IDs, so only the first few get one.
        const MOST_SUGGESTIONS: usize = 20;
        let Self { defined, waiting, .. } = std::mem::take(self);
        in_order(waiting).enumerate().map(move |(count, (id, place))| {
            let near = (count < MOST_SUGGESTIONS)
                .then(|| did_you_mean(&id, defined.iter().map(Text::as_str)));
            let error = Error::invalid(format!("the IDREF \"{id}\" matches no element's ID"));
            (error.with_optional_help(near.flatten()), place)
        })
    }
}

fn in_order<P>(waiting: HashMap<Text, (u64, P)>) -> impl Iterator<Item = (Text, P)> {
    let mut waiting = Vec::from_iter(waiting);
    waiting.sort_unstable_by_key(|(_, (number, _))| *number);
    waiting.into_iter().map(|(id, (_, place))| (id, place))
}

impl<P> Default for Ids<P> {
    fn default() -> Self {
        Self { defined: HashSet::default(), waiting: HashMap::default(), references: 0 }
    }
}

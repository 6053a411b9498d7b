//! The IDs of a document, and the references that still wait for theirs.

use std::iter::Enumerate;
use std::vec;

use dtd_core::internal::wording::did_you_mean;
use foldhash::{HashMap, HashSet};

use super::{Steps, messages};
use crate::{Error, Location, Text};

/// `P` is the place of a reference.
pub(crate) struct Ids<P> {
    defined: HashSet<Text>,
    /// The first reference to each ID that is not defined yet, numbered in document order.
    waiting: HashMap<Text, (u64, P)>,
    references: u64,
    /// Roughly how much memory all of it takes.
    size: usize,
    /// How much of it was given back.
    released: usize,
}

/// Where a reference stands.
pub(crate) trait Place {
    /// Roughly how much memory it takes.
    fn size(&self) -> usize;
}

impl Place for Steps {
    fn size(&self) -> usize {
        size_of::<Self>() + self.heap_size()
    }
}

impl Place for (Location, Steps) {
    fn size(&self) -> usize {
        const LOCATION: usize = 256;
        LOCATION + self.1.size()
    }
}

/// What an ID takes in a table that is growing.
fn size_of_id(id: &str) -> usize {
    id.len() + 4 * size_of::<Text>()
}

impl<P: Place> Ids<P> {
    pub fn size(&self) -> usize {
        self.size
    }

    /// Whether `id` could be defined within `most` bytes.
    pub fn fits(&self, id: &str, most: usize) -> bool {
        self.size + size_of_id(id) <= most
    }

    pub fn is_defined(&self, id: &str) -> bool {
        self.defined.contains(id)
    }

    /// False if it was defined before.
    pub fn define(&mut self, id: &str) -> bool {
        if self.defined.is_empty() {
            // Few documents have just one, and growing a table hashes all of it again.
            self.defined.reserve(100);
        }
        if !self.waiting.is_empty()
            && let Some((_, place)) = self.waiting.remove(id)
        {
            let size = size_of_id(id) + place.size();
            (self.size, self.released) = (self.size - size, self.released.saturating_add(size));
        }
        let is_new = self.defined.insert(id.into());
        self.size += usize::from(is_new) * size_of_id(id);
        is_new
    }

    /// Whether a reference to `id` has to be [noted](Self::await_id).
    pub fn is_unknown(&self, id: &str) -> bool {
        !self.defined.contains(id) && !self.waiting.contains_key(id)
    }

    pub fn await_id(&mut self, id: &str, place: P) {
        self.references += 1;
        self.size += size_of_id(id) + place.size();
        self.waiting.insert(id.into(), (self.references, place));
    }

    /// Whether a `later` part of the document repeats no ID, and has kept within `most` bytes all along.
    pub fn can_absorb(&self, later: &Self, most: usize) -> bool {
        (self.size + later.size).saturating_add(later.released) <= most
            && later.defined.is_disjoint(&self.defined)
    }

    /// Takes in the IDs and references of a `later` part, each of whose places is `corrected`.
    pub fn absorb(&mut self, later: Self, corrected: impl Fn(P) -> P) {
        for id in later.defined {
            self.define(&id);
        }
        for (id, place) in in_order(later.waiting) {
            if self.is_unknown(&id) {
                self.await_id(&id, corrected(place));
            }
        }
    }

    /// Ends the document: an error for each ID that was referred to and never defined.
    pub fn dangling(&mut self) -> Dangling<P> {
        let Self { defined, waiting, .. } = std::mem::take(self);
        Dangling { defined, waiting: in_order(waiting).into_iter().enumerate() }
    }
}

/// The errors are made one at a time, as there may be millions.
pub(crate) struct Dangling<P> {
    defined: HashSet<Text>,
    waiting: Enumerate<vec::IntoIter<(Text, P)>>,
}

impl<P> Iterator for Dangling<P> {
    type Item = (Error, P);

    fn next(&mut self) -> Option<Self::Item> {
        // Looking for near names takes a pass over the IDs, so only the first few get one.
        const MOST_SUGGESTIONS: usize = 20;
        let (count, (id, place)) = self.waiting.next()?;
        let near = (count < MOST_SUGGESTIONS)
            .then(|| did_you_mean(&id, self.defined.iter().map(Text::as_str)));
        Some((messages::dangling_reference(&id).with_optional_help(near.flatten()), place))
    }
}

fn in_order<P>(waiting: HashMap<Text, (u64, P)>) -> Vec<(Text, P)> {
    let mut waiting = Vec::from_iter(waiting);
    waiting.sort_unstable_by_key(|(_, (number, _))| *number);
    waiting.into_iter().map(|(id, (_, place))| (id, place)).collect()
}

impl<P> Default for Ids<P> {
    fn default() -> Self {
        let (defined, waiting) = Default::default();
        Self { defined, waiting, references: 0, size: 0, released: 0 }
    }
}

//! From an element in memory to the element that it was in the source.

use std::sync::{Mutex, PoisonError};

use foldhash::HashMap;

use super::matching::traced;
use super::prints::Prints;
use crate::ElementRef;

/// An element's address, and its number in the schema: a first field has its parent's address.
type Key = (usize, u32);

/// Each element's hash and origin. It is made at the first question, and again when it is found to
/// be out of date, so that asking about every element takes linear time.
#[derive(Default)]
pub(super) struct Places(Mutex<HashMap<Key, (u64, Option<usize>)>>);

impl Places {
    pub fn find(
        &self,
        old: &Prints,
        root: ElementRef<'_>,
        element: ElementRef<'_>,
    ) -> Option<usize> {
        let hash = Prints::of(element, Some(&old.blank())).ok()?.0.hash(0);
        let mut table = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        if table.get(&key(element)).is_none_or(|&(known, _)| known != hash) {
            table.clear();
            for (element, hash, origin) in traced(old, root) {
                // Elements of no size share an address.
                (table.entry(key(element)).and_modify(|(_, origin)| *origin = None))
                    .or_insert((hash, origin));
            }
        }
        table.get(&key(element))?.1
    }
}

fn key(element: ElementRef<'_>) -> Key {
    (std::ptr::from_ref(element.object).addr(), element.class.id)
}

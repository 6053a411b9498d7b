//! The attribute values of the latest start tag.

use std::ops::Range;

use super::Piece;
use crate::schema::AttributeRules;

/// Nothing is cleared between tags: a slot counts only if it has the tag's number.
#[derive(Default)]
pub(in crate::read::events) struct Tag {
    start: usize,
    number: u64,
    /// By the attribute's index.
    slots: Vec<Slot>,
    gives_any: bool,
    /// How many required attributes it gives.
    required: u32,
}

#[derive(Clone, Copy, Default)]
struct Slot {
    tag_number: u64,
    value: Piece,
    /// Its place in an enumeration, or [`REJECTED`].
    variant: u32,
}

const REJECTED: u32 = u32::MAX;

impl Tag {
    /// Begins the tag at `start`.
    #[inline(always)]
    pub(super) fn begin(&mut self, start: usize) {
        (self.start, self.number, self.gives_any, self.required) =
            (start, self.number + 1, false, 0);
    }

    /// Makes room for an element with `count` attributes.
    #[inline(always)]
    pub fn reserve(&mut self, count: usize) {
        if count > self.slots.len() {
            self.grow(count);
        }
    }

    #[cold]
    fn grow(&mut self, count: usize) {
        self.slots.resize(count, Slot::default());
    }

    /// Takes a value that is valid if it has a `variant`, which is 0 where there is no enumeration.
    #[inline(always)]
    pub fn set(&mut self, attribute: &AttributeRules, value: Piece, variant: Option<u32>) {
        self.slots[attribute.index] =
            Slot { tag_number: self.number, value, variant: variant.unwrap_or(REJECTED) };
        self.required += u32::from(attribute.is_required);
        self.gives_any = true;
    }

    /// Where it is in the window.
    #[inline]
    pub fn start(&self) -> usize {
        self.start
    }

    /// Whether it gives `attribute` at all, valid or not.
    #[inline]
    pub fn gives(&self, attribute: &AttributeRules) -> bool {
        self.slots[attribute.index].tag_number == self.number
    }

    #[inline]
    pub fn gives_any(&self) -> bool {
        self.gives_any
    }

    #[inline]
    pub fn gives_any_of(&self, indexes: Range<usize>) -> bool {
        self.gives_any && self.slots[indexes].iter().any(|slot| slot.tag_number == self.number)
    }

    /// How many required attributes it gives.
    #[inline]
    pub fn required(&self) -> usize {
        self.required as usize
    }

    /// The valid value that it gives for an attribute, and that value's variant.
    #[inline]
    pub fn value(&self, index: usize) -> Option<(Piece, u32)> {
        let slot = self.slots.get(index).filter(|slot| slot.tag_number == self.number)?;
        (slot.variant != REJECTED).then_some((slot.value, slot.variant))
    }
}

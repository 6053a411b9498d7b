//! Predicts names from the schema and two or three bytes, so that they are compared in place and
//! never looked up.
//!
//! The careful path leaves a hint each time it finds a name. The tables have a fixed size, so a
//! read costs nothing that grows with the DTD.

use std::ptr;

use crate::schema::{AttributeRules, Rules, State};

const SIZE: usize = 1 << 10;

pub(super) struct Hints<'s> {
    children: [Option<Child<'s>>; SIZE],
    attributes: [Option<(&'s Rules, &'s AttributeRules)>; SIZE],
}

/// A child that was met in the state `from`.
#[derive(Clone, Copy)]
pub(super) struct Child<'s> {
    pub from: &'s State,
    pub to: &'s State,
    pub rules: &'s Rules,
}

impl<'s> Hints<'s> {
    pub fn new() -> Box<Self> {
        Box::new(Self { children: [None; SIZE], attributes: [None; SIZE] })
    }

    /// `tag` begins with `<`.
    #[inline(always)]
    pub fn child(&self, state: &State, tag: &[u8]) -> Option<Child<'s>> {
        self.children[child_place(state, tag)].filter(|hint| ptr::eq(hint.from, state))
    }

    pub fn note_child(&mut self, child: Child<'s>, tag: &[u8]) {
        self.children[child_place(child.from, tag)] = Some(child);
    }

    /// `text` begins with the space before the name.
    #[inline(always)]
    pub fn attribute(&self, element: &Rules, text: &[u8]) -> Option<&'s AttributeRules> {
        let (owner, attribute) = self.attributes[attribute_place(element, text)]?;
        ptr::eq(owner, element).then_some(attribute)
    }

    pub fn note_attribute(
        &mut self,
        element: &'s Rules,
        attribute: &'s AttributeRules,
        text: &[u8],
    ) {
        self.attributes[attribute_place(element, text)] = Some((element, attribute));
    }
}

#[inline(always)]
fn child_place(state: &State, tag: &[u8]) -> usize {
    place(ptr::from_ref(state).addr(), name_start(tag) & 0xFFFF)
}

#[inline(always)]
fn attribute_place(element: &Rules, text: &[u8]) -> usize {
    place(ptr::from_ref(element).addr(), name_start(text))
}

#[inline(always)]
fn name_start(text: &[u8]) -> u32 {
    text.first_chunk().map_or(0, |&bytes| u32::from_le_bytes(bytes) >> 8)
}

#[inline(always)]
fn place(owner: usize, name_start: u32) -> usize {
    let key = (owner as u64) << 24 | u64::from(name_start);
    (key.wrapping_mul(0x9E37_79B9_7F4A_7C15) >> (u64::BITS - SIZE.ilog2())) as usize
}

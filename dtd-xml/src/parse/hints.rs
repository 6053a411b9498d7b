//! Predicts names from the schema and two or three bytes, so that they are compared in place and
//! never looked up.
//!
//! The careful path leaves a hint each time it finds a name. The tables have a fixed size, so a
//! read costs nothing that grows with the DTD.

use std::ptr;

use super::{Mode, Token};
use crate::schema::{Ahead, AttributeRules, Rules, State};

const SIZE: usize = 1 << 10;

pub(super) struct Hints<'s> {
    children: [Option<Child<'s>>; SIZE],
    attributes: [Option<(&'s Rules, &'s AttributeRules)>; SIZE],
    list_lengths: [u8; SIZE],
}

/// A child that was met in the state `from`.
#[derive(Clone, Copy)]
pub(super) struct Child<'s> {
    from: &'s State,
    pub to: &'s State,
    pub rules: &'s Rules,
    // What follows from `rules`, at hand.
    pub first: &'s State,
    pub mode: Mode,
    pub needs_no_attributes: bool,
}

impl<'s> Child<'s> {
    pub fn new(from: &'s State, to: &'s State, rules: &'s Rules) -> Self {
        let needs_no_attributes = rules.required_count == 0 && !rules.has_active_defaults;
        Self {
            from,
            to,
            rules,
            first: &rules.states[0],
            mode: Mode::of(rules),
            needs_no_attributes,
        }
    }
}

impl<'s> Hints<'s> {
    pub fn new() -> Box<Self> {
        Box::new(Self { children: [None; SIZE], attributes: [None; SIZE], list_lengths: [0; SIZE] })
    }

    /// How long the lists that begin with the tokens `first` have lately been.
    #[inline]
    pub fn list_length(&mut self, first: &[Token]) -> &mut u8 {
        &mut self.list_lengths
            [(first.first().map_or(0, |&token| token as usize) + 509 * first.len()) % SIZE]
    }

    /// The child that `tag` starts, if it has been met in `state`.
    #[inline(always)]
    pub fn child(&self, state: &State, tag: &Ahead) -> Option<&Child<'s>> {
        find(&self.children, child_place(state, tag), |hint| {
            let (name, after) = (&hint.rules.open, hint.rules.open.byte_after(tag));
            ptr::eq(hint.from, state)
                && name.begins(tag)
                && matches!(after, b'>' | b' ' | b'/' | b'\n')
        })
    }

    pub fn note_child(&mut self, child: Child<'s>, tag: &Ahead) {
        if self.child(child.from, tag).is_none() {
            insert(&mut self.children, child_place(child.from, tag), child);
        }
    }

    /// The attribute whose ` name="` begins `text`, if it has been met on `element`.
    #[inline(always)]
    pub fn attribute(&self, element: &Rules, text: &Ahead) -> Option<&'s AttributeRules> {
        let fits = |(owner, attribute): &(&Rules, &AttributeRules)| {
            ptr::eq(*owner, element) && attribute.open.begins(text)
        };
        find(&self.attributes, attribute_place(element, text), fits)
            .map(|&(_, attribute)| attribute)
    }

    pub fn note_attribute(
        &mut self,
        element: &'s Rules,
        attribute: &'s AttributeRules,
        text: &Ahead,
    ) {
        if self.attribute(element, text).is_none() {
            insert(&mut self.attributes, attribute_place(element, text), (element, attribute));
        }
    }
}

/// Each hint has two places, so that two that are both common cannot keep driving each other out.
#[inline(always)]
fn find<T>(table: &[Option<T>; SIZE], place: usize, fits: impl Fn(&T) -> bool) -> Option<&T> {
    match &table[place] {
        Some(hint) if fits(hint) => Some(hint),
        _ => table[place ^ 1].as_ref().filter(|hint| fits(hint)),
    }
}

fn insert<T>(table: &mut [Option<T>; SIZE], place: usize, hint: T) {
    if let Some(older) = table[place].replace(hint) {
        table[place ^ 1] = Some(older);
    }
}

#[inline(always)]
fn child_place(state: &State, tag: &Ahead) -> usize {
    place(ptr::from_ref(state).addr(), name_start(tag) & 0xFFFF)
}

#[inline(always)]
fn attribute_place(element: &Rules, text: &Ahead) -> usize {
    place(ptr::from_ref(element).addr(), name_start(text))
}

#[inline(always)]
fn name_start(text: &Ahead) -> u32 {
    u32::from_le_bytes([text[0], text[1], text[2], text[3]]) >> 8
}

#[inline(always)]
fn place(owner: usize, name_start: u32) -> usize {
    let key = (owner as u64) << 24 | u64::from(name_start);
    (key.wrapping_mul(0x9E37_79B9_7F4A_7C15) >> (u64::BITS - SIZE.ilog2())) as usize
}

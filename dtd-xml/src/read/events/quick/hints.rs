//! Predicts names from the schema and two or three bytes, so that they are compared in place and
//! never looked up.
//!
//! The careful path leaves a hint each time it finds a name. The tables have a fixed size, so a
//! read costs nothing that grows with the DTD.

use std::ptr;

use dtd_core::internal::simd;

use crate::read::events::validate::{Frame, Transition};
use crate::schema::{Ahead, AttributeRules, Rules, State};

const SIZE: usize = 1 << 10;

pub(super) struct Hints<'s> {
    children: [Option<Child<'s>>; SIZE],
    attributes: [Option<Attribute<'s>>; SIZE],
}

/// A child that was met in the state `from`.
#[derive(Clone, Copy)]
pub(super) struct Child<'s> {
    from: &'s State,
    pub to: &'s State,
    pub frame: Frame<'s>,
    /// The length of `<name`. Where the next step begins waits on this, so it is a copy.
    pub length: u32,
    pub needs_no_attributes: bool,
}

/// An attribute that was met on the element with the id `owner`.
#[derive(Clone, Copy)]
pub(super) struct Attribute<'s> {
    owner: u32,
    /// The length of ` name="`, as in [`Child`].
    pub length: u32,
    pub rules: &'s AttributeRules,
}

impl<'s> Child<'s> {
    pub fn new(Transition { from, child, to }: Transition<'s>) -> Self {
        let needs_no_attributes = child.required_count == 0 && !child.has_active_defaults;
        let length = child.open.len() as u32;
        Self { from, to, frame: Frame::new(child), length, needs_no_attributes }
    }

    #[inline(always)]
    pub fn byte_after_name(&self, tag: &Ahead) -> u8 {
        tag[self.length as usize % tag.len()]
    }
}

impl<'s> Hints<'s> {
    pub fn new() -> Box<Self> {
        Box::new(Self { children: [None; SIZE], attributes: [None; SIZE] })
    }

    /// The child that `tag` starts, if it has been met in `state`.
    #[inline(always)]
    pub fn child(&self, state: &State, tag: &Ahead) -> Option<&Child<'s>> {
        find(&self.children, Key::of_tag(state, tag), |hint| {
            let (name, after) = (&hint.frame.rules.open, hint.byte_after_name(tag));
            ptr::eq(hint.from, state)
                && name.begins(tag)
                && matches!(after, b'>' | b' ' | b'/' | b'\n')
        })
    }

    pub fn note_child(&mut self, child: Child<'s>, tag: &Ahead) {
        if self.child(child.from, tag).is_none() {
            insert(&mut self.children, Key::of_tag(child.from, tag), child);
        }
    }

    /// The attribute whose ` name="` begins `text`, if it has been met on `element`.
    #[inline(always)]
    pub fn attribute(&self, element: &Rules, text: &Ahead) -> Option<&Attribute<'s>> {
        find(&self.attributes, Key::of_attribute(element, text), |hint| {
            hint.owner == element.id && hint.rules.open.begins(text)
        })
    }

    pub fn note_attribute(
        &mut self,
        element: &'s Rules,
        attribute: &'s AttributeRules,
        text: &Ahead,
    ) {
        if self.attribute(element, text).is_none() {
            let hint = Attribute {
                owner: element.id,
                length: attribute.open.len() as u32,
                rules: attribute,
            };
            insert(&mut self.attributes, Key::of_attribute(element, text), hint);
        }
    }
}

#[inline(always)]
fn find<'t, T>(
    table: &'t [Option<T>; SIZE],
    key: Key<'_>,
    fits: impl Fn(&T) -> bool,
) -> Option<&'t T> {
    if let Some(hint) = &table[key.by_owner()]
        && fits(hint)
    {
        return Some(hint);
    }
    match &table[key.by_start()] {
        Some(hint) if fits(hint) => Some(hint),
        _ => table[key.by_end()].as_ref().filter(|hint| fits(hint)),
    }
}

fn insert<T: Copy>(table: &mut [Option<T>; SIZE], key: Key<'_>, hint: T) {
    let free = [key.by_owner(), key.by_start()].into_iter().find(|&place| table[place].is_none());
    table[free.unwrap_or_else(|| key.by_end())] = Some(hint);
}

/// A name in the input, and the address of what it belongs to.
#[derive(Clone, Copy)]
struct Key<'a> {
    owner: usize,
    /// The name starts at the second byte.
    text: &'a Ahead,
    /// The bits of the first bytes that are the same each time the name comes.
    stable: u32,
}

impl<'a> Key<'a> {
    #[inline(always)]
    fn of_tag(state: &State, text: &'a Ahead) -> Self {
        Self { owner: ptr::from_ref(state).addr(), text, stable: 0x00FF_FFFF }
    }

    #[inline(always)]
    fn of_attribute(element: &Rules, text: &'a Ahead) -> Self {
        Self { owner: ptr::from_ref(element).addr(), text, stable: u32::MAX }
    }

    /// By no byte at all, so that the processor can run ahead where one name is usual.
    #[inline(always)]
    fn by_owner(self) -> usize {
        self.place(0)
    }

    /// By the first bytes alone, which are there without waiting for a scan.
    #[inline(always)]
    fn by_start(self) -> usize {
        let (words, _) = self.text.as_chunks();
        self.place(u32::from_le_bytes(words[0]) & self.stable)
    }

    /// By the length and the last bytes, for names that begin alike, as those with a prefix do.
    #[inline(always)]
    fn by_end(self) -> usize {
        let (halves, _) = self.text.as_chunks();
        let [low, high] = [0, 1].map(|half| simd::one_of(&halves[half], b' ', *b">/="));
        let end = ((low | high << 16) & !3 | 1 << 31).trailing_zeros() as usize;
        self.place(u32::from_le_bytes([
            end as u8,
            self.text[1],
            self.text[end - 2],
            self.text[end - 1],
        ]))
    }

    #[inline(always)]
    fn place(self, name: u32) -> usize {
        let key = (self.owner as u64).rotate_left(24) ^ u64::from(name);
        (key.wrapping_mul(0x9E37_79B9_7F4A_7C15) >> (u64::BITS - SIZE.ilog2())) as usize
    }
}

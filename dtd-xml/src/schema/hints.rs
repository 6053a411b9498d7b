//! Predicts names from the schema and two or three bytes, so that they are compared in place and
//! never looked up.
//!
//! The reader leaves a hint each time it has had to look a name up. A hint is one word that is true
//! of the schema whoever left it, so all documents and threads can share the tables without a lock.

use std::sync::atomic::{AtomicU64, Ordering};

use dtd_core::internal::simd;

use super::{Ahead, AttributeRules, Rules, Schema, State};

const SIZE: usize = 1 << 12;

pub(crate) struct Hints {
    children: Table,
    attributes: Table,
}

/// A child that may come next.
#[derive(Clone, Copy)]
pub(crate) struct Child<'s> {
    pub rules: &'s Rules,
    /// Its parent's state after it.
    pub to: &'s State,
    /// The length of `<name`. Where the next step begins waits on this, so the hint has a copy.
    pub length: usize,
}

/// An attribute that the element has.
#[derive(Clone, Copy)]
pub(crate) struct Attribute<'s> {
    pub rules: &'s AttributeRules,
    /// The length of ` name="`, as in [`Child`].
    pub length: usize,
}

impl Hints {
    pub fn new() -> Self {
        Self { children: Table::new(), attributes: Table::new() }
    }

    /// The child that `tag` starts, if it has been met in this `state` of the `parent`.
    #[inline(always)]
    pub fn child<'s>(
        &self,
        schema: &'s Schema,
        (parent, state): (&'s Rules, &State),
        tag: &Ahead,
    ) -> Option<Child<'s>> {
        self.children.find(
            Key::of_tag(state, tag),
            #[inline(always)]
            |hint| {
                let (rules, length) = (schema.built(hint.subject())?, hint.length());
                let is_it =
                    rules.open.begins(tag) && matches!(tag[length], b'>' | b' ' | b'/' | b'\n');
                is_it.then_some(Child { rules, to: parent.states.get(hint.target())?, length })
            },
        )
    }

    pub fn note_child(&self, from: &State, child: &Rules, to: &State, tag: &Ahead) {
        let hint = Hint::new(from.owner, child.id as usize, to.index, child.open.len());
        self.children.insert(Key::of_tag(from, tag), hint);
    }

    /// The attribute whose name follows the first byte of `text`, if it has been met on `element`.
    /// `=` and one more byte come after the name.
    #[inline(always)]
    pub fn attribute<'s>(&self, element: &'s Rules, text: &Ahead) -> Option<Attribute<'s>> {
        self.attributes.find(
            Key::of_attribute(element, text),
            #[inline(always)]
            |hint| {
                let (rules, length) = (element.attributes.get(hint.subject())?, hint.length());
                rules.open.begins_but_for_its_ends(text).then_some(Attribute { rules, length })
            },
        )
    }

    pub fn note_attribute(&self, element: &Rules, attribute: &AttributeRules, text: &Ahead) {
        let hint = Hint::new(element.owner, attribute.index, 0, attribute.open.len());
        self.attributes.insert(Key::of_attribute(element, text), hint);
    }
}

/// What a hint is for: an element, or one of its states.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Owner(u32);

impl Owner {
    /// Stands for all whose numbers are too large. It has no hints.
    const NOBODY: Self = Self(u32::MAX);

    pub fn new(element: u32, state: usize) -> Self {
        let numbers = u16::try_from(element.saturating_add(1)).ok().zip(u16::try_from(state).ok());
        numbers.map_or(Self::NOBODY, |(high, low)| Self(u32::from(high) << 16 | u32::from(low)))
    }
}

/// From the lowest bit: 32 of the owner, 16 of the child's id or the attribute's index, 11 of the
/// next state's index, and 5 of the length. No owner is 0.
#[derive(Clone, Copy)]
struct Hint(u64);

impl Hint {
    fn new(owner: Owner, subject: usize, target: usize, length: usize) -> Option<Self> {
        let [subject, target, length] = [subject, target, length].map(|number| number as u64);
        (owner != Owner::NOBODY && subject < 1 << 16 && target < 1 << 11 && length < 1 << 5)
            .then(|| Self(u64::from(owner.0) | subject << 32 | target << 48 | length << 59))
    }

    #[inline(always)]
    fn owner(self) -> Owner {
        Owner(self.0 as u32)
    }

    #[inline(always)]
    fn subject(self) -> usize {
        usize::from((self.0 >> 32) as u16)
    }

    #[inline(always)]
    fn target(self) -> usize {
        (self.0 >> 48) as usize % (1 << 11)
    }

    #[inline(always)]
    fn length(self) -> usize {
        (self.0 >> 59) as usize
    }
}

/// A hint can be in any of three places.
struct Table([AtomicU64; SIZE]);

impl Table {
    fn new() -> Self {
        Self([const { AtomicU64::new(0) }; SIZE])
    }

    #[inline(always)]
    fn get(&self, place: usize, owner: Owner) -> Option<Hint> {
        Some(Hint(self.0[place].load(Ordering::Relaxed))).filter(|hint| hint.owner() == owner)
    }

    #[inline(always)]
    fn find<T>(&self, key: Key<'_>, fit: impl Fn(Hint) -> Option<T>) -> Option<T> {
        if let Some(hint) = self.get(key.by_owner(), key.owner)
            && let Some(found) = fit(hint)
        {
            return Some(found);
        }
        if let Some(hint) = self.get(key.by_start(), key.owner)
            && let Some(found) = fit(hint)
        {
            return Some(found);
        }
        fit(self.get(key.by_end(), key.owner)?)
    }

    fn insert(&self, key: Key<'_>, hint: Option<Hint>) {
        let Some(Hint(hint)) = hint else { return };
        let places = [key.by_owner(), key.by_start(), key.by_end()].map(|place| &self.0[place]);
        let held = places.map(|place| place.load(Ordering::Relaxed));
        if !held.contains(&hint) {
            let place = held.iter().position(|&held| held == 0).unwrap_or(places.len() - 1);
            places[place].store(hint, Ordering::Relaxed);
        }
    }
}

/// A name in the input, and what it belongs to.
#[derive(Clone, Copy)]
struct Key<'a> {
    owner: Owner,
    /// The name starts at the second byte.
    text: &'a Ahead,
    /// The bits of the first bytes that are the same each time the name comes.
    stable: u32,
}

impl<'a> Key<'a> {
    #[inline(always)]
    fn of_tag(state: &State, text: &'a Ahead) -> Self {
        Self { owner: state.owner, text, stable: 0x00FF_FFFF }
    }

    #[inline(always)]
    fn of_attribute(element: &Rules, text: &'a Ahead) -> Self {
        Self { owner: element.owner, text, stable: 0xFFFF_FF00 }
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
        let key = u64::from(name) << 32 | u64::from(self.owner.0);
        (key.wrapping_mul(0x9E37_79B9_7F4A_7C15) >> (u64::BITS - SIZE.ilog2())) as usize
    }
}

//! Checks plain stretches of a document quickly, for a reader that wants no events.
//!
//! It takes text, references to characters and data, plain tags, and the end that a tag implies for an element
//! of nothing but text. At all else it stops, and the parser goes on from there. So it never has a problem to
//! report, and what is reported never depends on how far it came.

mod attributes;
mod hints;

use attributes::PlainAttribute;
use dtd_core::internal::limits::Limit;
use dtd_core::internal::simd::{Block, any_of, one_of};
pub(super) use hints::Hints;
use hints::{Hint, Holds};

use super::lexer::Written;
use super::structure::{Open, Structure};
use crate::grammar::{Content, Grammar, Scope, Symbol, TEXT, Value};
use crate::text::reference::{self, Reference};
use crate::text::{Inputs, RECORD_END, RECORD_START};

/// Keeps in step with the elements that are skimmed. Where it says no, nothing changes and skimming stops.
pub trait Follower {
    /// Opens an element.
    fn open(&mut self, tag: PlainTag<'_>) -> bool;
    /// Closes the innermost element.
    fn close(&mut self) -> bool;
    /// Opens and closes an element that has no children.
    fn pass(&mut self, tag: PlainTag<'_>) -> bool;
}

/// A start tag that is right as far as the parser can tell.
#[derive(Clone, Copy)]
pub struct PlainTag<'a> {
    /// It is small, and stands for the name.
    pub number: usize,
    /// As the DTD spells it.
    pub name: &'a str,
    /// One may be there twice.
    pub attributes: &'a [PlainAttribute<'a>],
}

/// One stretch.
pub(super) struct Skim<'a, F> {
    pub grammar: &'a Grammar,
    pub scope: Scope<'a>,
    pub structure: &'a mut Structure,
    pub hints: &'a mut Hints,
    pub written: &'a mut Vec<Written>,
    pub follower: &'a mut F,
}

/// What the limits leave.
struct Room {
    name: usize,
    tag: usize,
    expansion: usize,
    /// How much at the end of the text is not known to be whole and unmended.
    unsure: usize,
}

impl<F: Follower> Skim<'_, F> {
    pub fn run(mut self, inputs: &mut Inputs) {
        let is_mixed = self.structure.top(self.grammar).is_some_and(|top| top.is_mixed());
        // A record start is text.
        if self.top().is_none() || (is_mixed && inputs.is_at_record_start() && !self.take_text()) {
            return;
        }
        let [deepest, name, tag] =
            [Limit::Depth, Limit::NameSize, Limit::TagSize].map(|it| inputs.bound(it).value());
        let expansion = inputs.expansion().room();
        let ((text, end), mut at, mut has_moved) = (inputs.whole_tags(), 0, false);
        let room = &mut Room { name, tag, expansion, unsure: text.len() - end };
        while at < end && self.structure.open().len() < deepest {
            let Some(length) = self.token(&text[at..], room) else { break };
            (at, has_moved) = (at + length, true);
        }
        if has_moved {
            let _has_room = inputs.expansion().charge(expansion - room.expansion);
            // Without short references, a record start after text or white space changes nothing.
            inputs.set_at_record_start(false);
            inputs.advance(at);
        }
    }

    /// The innermost element, unless it has short references or its content is not parsed.
    #[inline(always)]
    fn top(&self) -> Option<(Open, Symbol)> {
        let top = *self.structure.open().last()?;
        let id = top.element.filter(|_| top.map.is_none())?;
        matches!(self.grammar[id].content, Content::Model(_) | Content::Any).then_some((top, id))
    }

    /// Takes what `text` begins with, and gives its length, which is 0 for an implied end or a new hint.
    #[inline(always)]
    fn token(&mut self, text: &str, room: &mut Room) -> Option<usize> {
        let (top, id) = self.top()?;
        match text.as_bytes() {
            [b'<', b'/', ..] => self.end_tag(text, top, id),
            [b'<', ..] => self.start_tag(text, top, id, room),
            bytes if !self.grammar[id].is_mixed() => {
                let length = bytes.iter().position(|byte| !b" \t\n".contains(byte));
                length.filter(|&length| length > 0)
            }
            [b'&', ..] => self.reference(text, room),
            _ => self.plain_text(text).filter(|&length| length > 0 && self.take_text()),
        }
    }

    fn reference(&mut self, text: &str, room: &mut Room) -> Option<usize> {
        let (reference, length) = reference::parse(text, &self.grammar.declaration)?;
        let cost = match reference {
            Reference::Character(_) => 0,
            Reference::Entity(name) if name.is_ascii() => match self.scope.general(name)? {
                Value::Data(text) | Value::Specific { text, .. } => text.len(),
                _ => return None,
            },
            _ => return None,
        };
        let left = room.expansion.checked_sub(cost).filter(|_| self.take_text())?;
        room.expansion = left;
        Some(length)
    }

    /// How far it is to the next character that may not be data, if all before that are allowed.
    #[inline(always)]
    fn plain_text(&self, text: &str) -> Option<usize> {
        const STOPS: [u8; 5] = [b'<', b'&', b']', RECORD_END as u8, RECORD_START as u8];
        let mut is_ascii = true;
        for (index, block) in text.as_bytes().as_chunks().0.iter().enumerate() {
            is_ascii &= one_of(block, b'~', []) == 0xFFFF;
            if let stops @ 1.. = any_of(block, STOPS) {
                let length = index * size_of::<Block>() + stops.trailing_zeros() as usize;
                let characters = &self.grammar.declaration.characters;
                let is_allowed = is_ascii || characters.first_stray(&text[..length]).is_none();
                return is_allowed.then_some(length);
            }
        }
        None
    }

    #[inline(always)]
    fn take_text(&mut self) -> bool {
        // Text changes nothing in an element that holds nothing else.
        self.structure.top(self.grammar).is_some_and(|top| top.holds_only_text())
            || (self.structure.fit(self.grammar, TEXT))
                .map(|fit| self.structure.advance(self.grammar, TEXT, fit))
                .is_some()
    }

    #[inline(always)]
    fn start_tag(&mut self, text: &str, top: Open, id: Symbol, room: &Room) -> Option<usize> {
        let (grammar, implies_end) = (self.grammar, self.grammar[id].is_value());
        let parent = if implies_end { self.parent()? } else { top };
        let place = (parent.element?, parent.position);
        let Some(hint) = self.hints.find(place, text) else {
            return self.hints.learn(grammar, place, text, room.name).map(|()| 0);
        };
        let (element, sure) = (&grammar[hint.child], &text[..text.len() - room.unsure]);
        let (attributes, length) = match hint.is_bare {
            true => (Vec::new(), hint.length),
            false => attributes::read(sure, element, &grammar.declaration, self.written)
                .filter(|&(_, length)| length <= room.tag)?,
        };
        if implies_end {
            return self.close(top).map(|()| 0);
        }
        let tag = PlainTag { number: hint.child, name: &element.name, attributes: &attributes };
        // Most elements hold only plain text, and need never be on the stack.
        if let Some(rest) = self.leaf_length(&text[length..], (id, hint), room) {
            self.follower.pass(tag).then(|| self.structure.move_to(hint.to))?;
            return Some(length + rest);
        }
        self.follower.open(tag).then(|| self.structure.move_to(hint.to))?;
        self.structure.push(grammar, Some(hint.child), false, false);
        Some(length)
    }

    /// The length of all of an element after its start tag, if that is plain text at most.
    #[inline(always)]
    fn leaf_length(
        &self,
        content: &str,
        (parent, hint): (Symbol, &Hint),
        room: &Room,
    ) -> Option<usize> {
        let length = match hint.holds {
            Holds::Nothing => return Some(0),
            Holds::Text | Holds::Value => self.plain_text(content)?,
            Holds::More => return None,
        };
        let rest = Some(&content[length..]).filter(|rest| rest.len() > room.unsure)?;
        if let Some(end_tag) = self.end_tag_length(hint.child, rest) {
            return Some(length + end_tag);
        }
        let ends_here = hint.holds == Holds::Value
            && (self.hints.find((parent, hint.to), rest).is_some_and(|next| next.is_bare)
                || self.end_tag_length(parent, rest).is_some());
        ends_here.then_some(length)
    }

    #[inline(always)]
    fn end_tag(&mut self, text: &str, top: Open, id: Symbol) -> Option<usize> {
        if let Some(length) = self.end_tag_length(id, text) {
            self.structure.is_finished(self.grammar, &top).then_some(())?;
            return self.close(top).map(|()| length);
        }
        let parent = self.parent().filter(|_| self.grammar[id].is_value())?;
        self.end_tag_length(parent.element?, text)?;
        self.close(top).map(|()| 0)
    }

    /// `None` unless `text` begins with the end tag of `id`.
    #[inline(always)]
    fn end_tag_length(&self, id: Symbol, text: &str) -> Option<usize> {
        let (own, written) =
            (self.grammar[id].name.as_bytes(), text.as_bytes().strip_prefix(b"</")?);
        let folds = self.grammar.declaration.naming.folds_names;
        let is_it = written.get(own.len()) == Some(&b'>')
            && own.is_ascii()
            && (written.starts_with(own)
                || (folds && written[..own.len()].eq_ignore_ascii_case(own)));
        is_it.then_some(own.len() + "</>".len())
    }

    #[inline(always)]
    fn parent(&self) -> Option<Open> {
        self.structure.open().iter().nth_back(1).copied()
    }

    /// The root and included elements are left to the parser.
    #[inline(always)]
    fn close(&mut self, top: Open) -> Option<()> {
        let closes = !top.is_included && self.parent().is_some() && self.follower.close();
        closes.then(|| self.structure.pop())?.map(drop)
    }
}

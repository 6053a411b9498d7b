//! Checks plain stretches of a document quickly, for a reader that wants no events.
//!
//! It takes text, references to characters, tags without attributes, and the end that a tag implies for an
//! element of nothing but text. At all else it stops, and the parser goes on from there. So it never has a
//! problem to report, and what is reported never depends on how far it came.

use dtd_core::internal::limits::Limit;
use dtd_core::internal::simd::{Block, any_of, equal, one_of};
use foldhash::HashMap;

use super::structure::{Open, Structure};
use crate::grammar::{Grammar, Position, Symbol, TEXT};
use crate::text::reference::{self, Reference};
use crate::text::{Inputs, RECORD_END, RECORD_START};

/// Keeps in step with the elements that are skimmed. Where it says no, nothing changes and skimming stops.
pub trait Follower {
    /// Opens an element that has no attributes. Its `number` is small, and stands for its name.
    fn open(&mut self, number: usize, name: &str) -> bool;
    /// Closes the innermost element.
    fn close(&mut self) -> bool;
}

/// The start tags that have come at each position in each element.
#[derive(Default)]
pub(super) struct Hints(HashMap<(Symbol, Position), Vec<Hint>>);

#[derive(Clone, Copy)]
struct Hint {
    /// It begins with the tag, as it was written.
    block: Block,
    length: usize,
    child: Symbol,
    /// The parent's position after it.
    to: Position,
}

impl Hints {
    const MOST_POSITIONS: usize = 4096;
    const MOST_TAGS: usize = 12;

    /// The step that the tag at the start of `block` takes in `parent`.
    #[inline]
    fn find(&self, parent: (Symbol, Position), block: &Block) -> Option<Hint> {
        let is_it =
            |hint: &&Hint| equal(block, &hint.block).trailing_ones() as usize >= hint.length;
        self.0.get(&parent)?.iter().find(is_it).copied()
    }

    fn add(&mut self, parent: (Symbol, Position), hint: Hint) {
        if self.0.len() == Self::MOST_POSITIONS {
            self.0.clear();
        }
        let hints = self.0.entry(parent).or_default();
        hints.truncate(Self::MOST_TAGS - 1);
        hints.push(hint);
    }
}

/// One stretch.
pub(super) struct Skim<'a, F> {
    pub grammar: &'a Grammar,
    pub structure: &'a mut Structure,
    pub hints: &'a mut Hints,
    pub follower: &'a mut F,
}

impl<F: Follower> Skim<'_, F> {
    pub fn run(mut self, inputs: &mut Inputs) {
        let is_mixed = self.structure.top(self.grammar).is_some_and(|top| top.is_mixed());
        // A record start is text.
        if self.top().is_none() || (is_mixed && inputs.is_at_record_start() && !self.take_text()) {
            return;
        }
        let [deepest, longest_name] =
            [Limit::Depth, Limit::NameSize].map(|limit| inputs.bound(limit).value());
        let ((text, end), mut at, mut latest) = (inputs.whole_tags(), 0, None);
        while at < end && self.structure.open().len() < deepest {
            let Some(length) = self.token(&text[at..], longest_name) else { break };
            (at, latest) = (at + length, Some(at));
        }
        if let Some(start) = latest {
            let ends_line = text[start..at].ends_with('\n');
            inputs.set_at_record_start(ends_line);
            inputs.advance(at);
        }
    }

    /// The innermost element, unless it has short references or no model.
    #[inline(always)]
    fn top(&self) -> Option<(Open, Symbol)> {
        let top = *self.structure.open().last()?;
        let id = top.element.filter(|&id| top.map.is_none() && self.grammar[id].model().is_some());
        Some((top, id?))
    }

    /// Takes what `text` begins with, and gives its length, which is 0 for an implied end.
    #[inline(always)]
    fn token(&mut self, text: &str, longest_name: usize) -> Option<usize> {
        let (top, id) = self.top()?;
        match text.as_bytes() {
            [b'<', b'/', name @ ..] => self.end_tag(name, top, id),
            [b'<', ..] => self.start_tag(text, top, id, longest_name),
            bytes if !self.grammar[id].is_mixed() => {
                let length = bytes.iter().position(|byte| !b" \t\n".contains(byte));
                length.filter(|&length| length > 0)
            }
            [b'&', ..] => match reference::parse(text, &self.grammar.declaration)? {
                (Reference::Character(_), length) => self.take_text().then_some(length),
                _ => None,
            },
            bytes => {
                let length = text_length(bytes).filter(|&length| length > 0)?;
                // Most runs are short, and one comparison shows that they are plain ASCII.
                let is_plain = length <= size_of::<Block>()
                    && bytes.first_chunk().is_some_and(|block| one_of(block, b'~', []) == 0xFFFF);
                let characters = &self.grammar.declaration.characters;
                let is_allowed = is_plain || characters.first_stray(&text[..length]).is_none();
                (is_allowed && self.take_text()).then_some(length)
            }
        }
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
    fn start_tag(
        &mut self,
        text: &str,
        top: Open,
        id: Symbol,
        longest_name: usize,
    ) -> Option<usize> {
        let implies_end = self.grammar[id].is_value();
        let parent = if implies_end { self.parent()? } else { top };
        let (parent, block) = ((parent.element?, parent.position), text.as_bytes().first_chunk()?);
        let hint =
            self.hints.find(parent, block).or_else(|| self.learn(parent, text, longest_name))?;
        if implies_end {
            self.close(top)?;
        }
        if !self.follower.open(hint.child, &self.grammar[hint.child].name) {
            return implies_end.then_some(0);
        }
        self.structure.move_to(hint.to);
        self.structure.push(self.grammar, Some(hint.child), false, false);
        Some(hint.length)
    }

    /// A step is kept only if it depends on nothing but the `parent` and its position.
    #[cold]
    fn learn(
        &mut self,
        parent: (Symbol, Position),
        text: &str,
        longest_name: usize,
    ) -> Option<Hint> {
        let (grammar, block) = (self.grammar, *text.as_bytes().first_chunk::<16>()?);
        let name = grammar.declaration.naming.token(&text[1..]);
        (block.get(1 + name.len()) == Some(&b'>') && name.is_ascii()).then_some(())?;
        let child = grammar.id(name).filter(|_| name.len() <= longest_name)?;
        let model = grammar[parent.0].model().filter(|model| model.flag_count() == 0)?;
        let element = &grammar[child];
        if element.is_an_exception || element.has_current() || element.model().is_none() {
            return None;
        }
        let to = model.enter(model.step(parent.1, &[], child)?, &mut [], child);
        let hint = Hint { block, length: name.len() + "<>".len(), child, to };
        self.hints.add(parent, hint);
        Some(hint)
    }

    /// `name` is what follows the `</`.
    #[inline(always)]
    fn end_tag(&mut self, name: &[u8], top: Open, id: Symbol) -> Option<usize> {
        if self.is_tag_of(id, name) {
            self.structure.is_finished(self.grammar, &top).then_some(())?;
            return self.close(top).map(|()| self.grammar[id].name.len() + "</>".len());
        }
        (self.grammar[id].is_value() && self.is_tag_of(self.parent()?.element?, name))
            .then_some(())?;
        self.close(top).map(|()| 0)
    }

    #[inline(always)]
    fn is_tag_of(&self, id: Symbol, written: &[u8]) -> bool {
        let own = self.grammar[id].name.as_bytes();
        let folds = self.grammar.declaration.naming.folds_names;
        written.get(own.len()) == Some(&b'>')
            && own.is_ascii()
            && (written.starts_with(own)
                || (folds && written[..own.len()].eq_ignore_ascii_case(own)))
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

/// How far it is to the next character that may not be data.
#[inline(always)]
fn text_length(bytes: &[u8]) -> Option<usize> {
    const STOPS: [u8; 5] = [b'<', b'&', b']', RECORD_END as u8, RECORD_START as u8];
    let mut stops = bytes.as_chunks().0.iter().map(|block| any_of(block, STOPS)).enumerate();
    let (index, mask) = stops.find(|&(_, mask)| mask != 0)?;
    Some(index * size_of::<Block>() + mask.trailing_zeros() as usize)
}

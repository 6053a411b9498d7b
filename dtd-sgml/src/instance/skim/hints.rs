//! The start tags that have come at each position in each element.

use dtd_core::internal::simd::{Block, equal};

use crate::grammar::{Content, Grammar, Position, Symbol};

/// An element, and a position in its model.
pub(super) type Place = (Symbol, Position);

#[derive(Default)]
pub(in crate::instance) struct Hints {
    /// By element, and then by position.
    table: Vec<Vec<Vec<Hint>>>,
    /// How many positions it has room for.
    size: usize,
}

/// A step that depends on nothing but its place.
pub(super) struct Hint {
    /// It begins with the tag as it was written, up to the byte after the name.
    block: Block,
    pub length: usize,
    /// Whether that byte ends the tag.
    pub is_bare: bool,
    pub child: Symbol,
    pub holds: Holds,
    /// The parent's position after it.
    pub to: Position,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Holds {
    Nothing,
    /// Only text, without short references of its own.
    Text,
    /// The same, and it needs no end tag.
    Value,
    More,
}

impl Hints {
    const MOST_POSITIONS: usize = 1 << 16;
    const MOST_TAGS: usize = 24;

    /// The step that the tag at the start of `text` is known to take.
    #[inline(always)]
    pub(super) fn find(&self, (parent, position): Place, text: &str) -> Option<&Hint> {
        let block = text.as_bytes().first_chunk()?;
        let is_it =
            |hint: &&Hint| equal(block, &hint.block).trailing_ones() as usize >= hint.length;
        self.table.get(parent)?.get(position.index())?.iter().find(is_it)
    }

    /// Adds the step for a tag that has not come there yet, if it is one that can be kept.
    #[cold]
    pub(super) fn learn(
        &mut self,
        grammar: &Grammar,
        (parent, position): Place,
        text: &str,
        longest_name: usize,
    ) -> Option<()> {
        let block: Block = *text.as_bytes().first_chunk()?;
        let name = grammar.declaration.naming.token(&text[1..]);
        let after = *block.get(1 + name.len()).filter(|byte| b"> \t\n".contains(byte))?;
        let child = grammar.id(name).filter(|_| name.is_ascii() && name.len() <= longest_name)?;
        let element = &grammar[child];
        if element.is_an_exception || element.has_current() {
            return None;
        }
        let holds = match element.content {
            Content::Empty => Holds::Nothing,
            Content::Model(_) | Content::Any if element.map.is_some() => Holds::More,
            Content::Model(_) if element.is_value() => Holds::Value,
            Content::Model(_) if element.holds_only_text() => Holds::Text,
            Content::Model(_) | Content::Any => Holds::More,
            Content::Undeclared | Content::Characters | Content::Replaceable => return None,
        };
        let to = match &grammar[parent].content {
            Content::Model(model) if model.flag_count() == 0 => {
                model.enter(model.step(position, &[], child)?, &mut [], child)
            }
            Content::Any => position,
            _ => return None,
        };
        let hint = Hint { block, length: name.len() + 2, is_bare: after == b'>', child, holds, to };
        self.add((parent, position), hint);
        Some(())
    }

    fn add(&mut self, (parent, position): Place, hint: Hint) {
        if self.size > Self::MOST_POSITIONS {
            *self = Self::default();
        }
        self.table.resize_with(self.table.len().max(parent + 1), Vec::new);
        let positions = &mut self.table[parent];
        let missing = (position.index() + 1).saturating_sub(positions.len());
        positions.resize_with(positions.len() + missing, Vec::new);
        self.size += missing;
        let hints = &mut positions[position.index()];
        hints.truncate(Self::MOST_TAGS - 1);
        hints.push(hint);
    }
}

//! Picks each element's description from the comments that belong to it.

use super::layout::{Block, Gap, Passage};
use super::side::{Side, Style, holds};
use super::wording::Kind;
use crate::model::{Dtd, ElementId};

/// How many blocks above an element can hold its description.
const REACH: usize = 2;

/// The described elements of one file.
pub(super) fn descriptions(passages: &[Passage], dtd: &Dtd) -> Vec<(ElementId, String)> {
    let style = Style::of(passages, dtd);
    let described = passages.iter().enumerate().filter_map(|(index, above)| {
        let (id, below) = (above.element_below()?, &passages[index + 1..]);
        let declaration = Declaration { id, above, below, is_first: index == 0, style, dtd };
        Some((id, declaration.description()?.wording.text().to_owned()))
    });
    described.collect()
}

/// An element's declaration in its file.
struct Declaration<'a> {
    id: ElementId,
    above: &'a Passage,
    /// The rest of the file.
    below: &'a [Passage],
    /// Whether it is the file's first element.
    is_first: bool,
    style: Style,
    dtd: &'a Dtd,
}

impl<'a> Declaration<'a> {
    fn description(&self) -> Option<&'a Block> {
        match self.style {
            Style::AfterDeclarations => self.comment_after().or_else(|| self.comment_before()),
            _ => self.comment_before().or_else(|| self.comment_after()),
        }
    }

    /// The nearest block or, if that is no description, an earlier one that names the element.
    fn comment_before(&self) -> Option<&'a Block> {
        let mut blocks = self.above.blocks.iter().rev().take(REACH).enumerate();
        let found = blocks.find(|&(distance, block)| {
            let wording = &block.wording;
            (distance == 0 || (wording.opens_with(self.name()) && !wording.is_title()))
                && self.style.side(block, self.above, self.dtd) == Some(Side::Below)
                && self.could_describe(block)
                && !self.is_header(block)
                && !self.is_heading(block)
        });
        found.map(|(_, block)| block)
    }

    /// The next block or, if it names the element, one that follows its attribute lists.
    fn comment_after(&self) -> Option<&'a Block> {
        self.own_passages().enumerate().find_map(|(lists, passage)| {
            let block = passage.blocks.first()?;
            let wording = &block.wording;
            let is_named = wording.opens_with(self.name()) && !wording.is_about_attributes();
            let is_heading =
                block.kind == Kind::Banner || wording.is_section_title() || wording.looks_ahead();
            let is_usual = block.hangs || self.style != Style::BeforeDeclarations;
            let is_in_place = match block.above {
                Gap::SameLine => lists == 0,
                Gap::NextLine => !is_heading && (is_named || (lists == 0 && is_usual)),
                Gap::Apart => !is_heading && is_named && wording.leads_with(self.name()),
            };
            let describes = is_in_place
                && self.style.side(block, passage, self.dtd) == Some(Side::Above)
                && self.could_describe(block);
            describes.then_some(block)
        })
    }

    /// Whether nothing says that `block` is about something else.
    fn could_describe(&self, block: &Block) -> bool {
        let wording = &block.wording;
        let is_declared = |name| {
            self.dtd.element(name).is_some()
                || (self.dtd.parameter_entity(name).is_some() && wording.speaks_of_entity())
        };
        let has_other_subject = wording.subject().is_some_and(is_declared)
            || wording.is_about_attributes()
            || wording.quotes_element_declaration();
        block.kind != Kind::Disabled && (!has_other_subject || wording.mentions(self.name()))
    }

    fn is_header(&self, block: &Block) -> bool {
        let wording = &block.wording;
        let (is_at_top, floats) = (self.above.above.is_none(), block.below == Gap::Apart);
        let is_about_element =
            wording.subject() == Some(self.name()) || wording.mentions("root element");
        if !self.is_first || !(is_at_top || floats) || is_about_element {
            return false;
        }
        let stands_alone = is_at_top && (floats || self.style == Style::AfterDeclarations);
        wording.opens_like_header()
            || (!wording.opens_with(self.name()) && (stands_alone || wording.has_header_words()))
    }

    fn is_heading(&self, block: &Block) -> bool {
        let wording = &block.wording;
        let is_mentioned = wording.mentions(self.name());
        let Some(next) = self.next_under(block) else {
            return wording.is_section_title() && !is_mentioned;
        };
        if wording.is_section_title() {
            true
        } else if block.kind == Kind::Banner {
            !wording.has_full_stop() && !wording.leads_with(self.name())
        } else {
            let is_label =
                wording.is_title() || (block.below == Gap::Apart && !wording.has_full_stop());
            let is_for_several = wording.is_plural_title()
                || wording.looks_ahead()
                || (is_label && !holds(self.dtd, self.id, next));
            is_for_several && !is_mentioned
        }
    }

    /// The next element, if `block` would cover it as a heading. Only a banner ends a banner.
    fn next_under(&self, block: &Block) -> Option<ElementId> {
        let ends_it = |next: &Block| match (next.kind, block.kind) {
            (Kind::Banner, _) => true,
            (_, Kind::Banner) => false,
            _ => !next.hangs && self.style != Style::AfterDeclarations,
        };
        let mut covered = self.below.iter().take_while(|next| !next.blocks.iter().any(ends_it));
        covered.find_map(Passage::element_below)
    }

    /// The passages after the declaration and after each of the attribute lists that follow it.
    fn own_passages(&self) -> impl Iterator<Item = &'a Passage> {
        self.below.iter().take_while(|passage| passage.element_above == Some(self.id))
    }

    fn name(&self) -> &'a str {
        &self.dtd[self.id].name
    }
}

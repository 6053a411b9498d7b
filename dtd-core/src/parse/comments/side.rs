//! Whether a comment belongs to what is above it or to what is below.

use std::cmp::Ordering;

use super::Markup;
use super::layout::{Block, Gap, Passage};
use super::wording::{Kind, Wording};
use crate::model::{Dtd, ElementId};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Side {
    Above,
    Below,
}

/// Where a file puts its comments.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Style {
    BeforeDeclarations,
    AfterDeclarations,
    Mixed,
    /// No comment gives a sign.
    Unknown,
}

impl Style {
    /// A style prevails with at least twice the votes of the other.
    pub fn of(passages: &[Passage], dtd: &Dtd) -> Self {
        let (mut before, mut after) = (0_usize, 0_usize);
        for passage in passages {
            let votes_for = |side, block: Option<&Block>| {
                usize::from(block.is_some_and(|block| vote(block, passage, dtd) == Some(side)))
            };
            if passage.element_above.is_some() {
                after += votes_for(Side::Above, passage.blocks.first());
            }
            if passage.element_below().is_some() {
                before += votes_for(Side::Below, passage.blocks.last());
            }
        }
        match (before >= 2 * after, after >= 2 * before) {
            (true, true) => Self::Unknown,
            (true, false) => Self::BeforeDeclarations,
            (false, true) => Self::AfterDeclarations,
            (false, false) => Self::Mixed,
        }
    }

    /// The side that `block` belongs to in a file of this style, unless that is in doubt.
    pub fn side(self, block: &Block, passage: &Passage, dtd: &Dtd) -> Option<Side> {
        let wording = &block.wording;
        named(wording, passage, dtd).or_else(|| nearer(block)).or_else(|| match self {
            Self::AfterDeclarations => Some(Side::Above),
            Self::Unknown if block.above == Gap::SameLine => Some(Side::Above),
            Self::BeforeDeclarations | Self::Unknown if is_indented(block) => {
                hinted(wording, passage, dtd)
            }
            Self::BeforeDeclarations | Self::Unknown => Some(Side::Below),
            Self::Mixed if block.above == Gap::Apart => Some(Side::Below),
            Self::Mixed => hinted(wording, passage, dtd),
        })
    }
}

/// What looks the same in both styles has no vote: headers, headings, remarks at the end of a line
/// and notes under an attribute.
fn vote(block: &Block, passage: &Passage, dtd: &Dtd) -> Option<Side> {
    if block.kind != Kind::Text || block.above == Gap::SameLine {
        return None;
    }
    let wording = &block.wording;
    let is_neutral = match passage.above {
        None => wording.has_header_words(),
        Some(Markup::Attributes) => block.hangs && hinted(wording, passage, dtd).is_none(),
        Some(_) => false,
    };
    if is_neutral || wording.is_section_title() {
        return None;
    }
    named(wording, passage, dtd)
        .or_else(|| nearer(block))
        .or_else(|| hinted(wording, passage, dtd))
        .or_else(|| match (passage.above, passage.below) {
            (None, _) => Some(Side::Below),
            (_, Markup::End) => Some(Side::Above),
            _ => is_indented(block).then_some(Side::Above),
        })
}

fn is_indented(block: &Block) -> bool {
    block.hangs && block.above == Gap::NextLine
}

fn nearer(block: &Block) -> Option<Side> {
    match block.above.cmp(&block.below) {
        Ordering::Less => Some(Side::Above),
        Ordering::Equal => None,
        Ordering::Greater => Some(Side::Below),
    }
}

/// The side whose element is plainly the comment's subject.
fn named(wording: &Wording, passage: &Passage, dtd: &Dtd) -> Option<Side> {
    let subject = wording.subject()?;
    let is_subject = |id: ElementId| dtd[id].name == subject;
    match (passage.element_above, passage.element_below()) {
        (_, Some(below)) if is_subject(below) => Some(Side::Below),
        (_, Some(below)) if wording.opens_with(&dtd[below].name) => None,
        (above, _) => above.is_some_and(is_subject).then_some(Side::Above),
    }
}

/// The one side whose element the comment opens with, perhaps in passing.
fn hinted(wording: &Wording, passage: &Passage, dtd: &Dtd) -> Option<Side> {
    let opening = |id: Option<ElementId>| id.filter(|&id| wording.opens_with(&dtd[id].name));
    match (opening(passage.element_above), opening(passage.element_below())) {
        (None, Some(_)) => Some(Side::Below),
        // "A book's title" names the parent of what it describes.
        (Some(above), None) => {
            let is_parent = passage.element_below().is_some_and(|id| holds(dtd, above, id));
            (!is_parent).then_some(Side::Above)
        }
        _ => None,
    }
}

/// Whether the model of `parent` names `child`.
pub(super) fn holds(dtd: &Dtd, parent: ElementId, child: ElementId) -> bool {
    dtd[parent].content.particle().is_some_and(|model| model.elements().any(|id| id == child))
}

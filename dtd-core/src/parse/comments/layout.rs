//! Groups comments into blocks, and measures how they stand to what is around them.

use super::Markup;
use super::wording::{self, Kind, Wording};
use crate::model::ElementId;

const TAB_WIDTH: usize = 8;

/// How far one thing stands from the one before it.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Gap {
    #[default]
    SameLine,
    NextLine,
    /// Beyond a blank line or a rule, or at an edge of the file.
    Apart,
}

/// The white space before something.
#[derive(Clone, Copy, Default)]
pub(super) struct Spacing {
    gap: Gap,
    indent: usize,
}

impl Spacing {
    pub const APART: Self = Self { gap: Gap::Apart, indent: 0 };

    pub fn of(space: &str) -> Self {
        let mut spacing = Self::default();
        for byte in space.bytes() {
            match (byte, spacing.gap) {
                (b'\n', Gap::SameLine) => spacing = Self { gap: Gap::NextLine, indent: 0 },
                (b'\n', _) => spacing = Self::APART,
                (b'\t', _) => spacing.indent += TAB_WIDTH,
                _ => spacing.indent += 1,
            }
        }
        spacing
    }

    /// Both as one, where what stands between them does not count.
    pub fn then(self, next: Self) -> Self {
        Self { gap: self.gap.max(next.gap), indent: next.indent }
    }
}

pub(super) struct Comment {
    pub text: String,
    pub spacing: Spacing,
}

/// A piece of markup, with the comments between it and the one before.
pub(super) struct Entry {
    pub comments: Vec<Comment>,
    pub spacing: Spacing,
    pub markup: Markup,
}

/// Comments that read as one.
pub(super) struct Block {
    pub wording: Wording,
    pub kind: Kind,
    pub above: Gap,
    pub below: Gap,
    /// Whether it is on the line of the markup above, or indented under it.
    pub hangs: bool,
}

/// What lies between two pieces of markup.
pub(super) struct Passage {
    /// `None` at the top of the file.
    pub above: Option<Markup>,
    /// The element above, looking past attribute lists.
    pub element_above: Option<ElementId>,
    pub blocks: Vec<Block>,
    pub below: Markup,
}

impl Passage {
    pub fn element_below(&self) -> Option<ElementId> {
        match self.below {
            Markup::Element(id) => Some(id),
            _ => None,
        }
    }
}

/// The passages of a file that touch an element or its attribute lists.
pub(super) fn passages(entries: Vec<Entry>) -> Vec<Passage> {
    let (mut above, mut element_above, mut indent_above) = (None, None, 0);
    let mut passages = Vec::new();
    for Entry { mut comments, spacing, markup } in entries {
        if let (None, Some(first)) = (above, comments.first_mut()) {
            first.spacing.gap = Gap::Apart;
        }
        if element_above.is_some() || matches!(markup, Markup::Element(_)) {
            let blocks = blocks(comments, indent_above.max(spacing.indent), spacing.gap);
            passages.push(Passage { above, element_above, blocks, below: markup });
        }
        (above, indent_above) = (Some(markup), spacing.indent);
        element_above = match markup {
            Markup::Element(id) => Some(id),
            Markup::Attributes => element_above,
            Markup::Other | Markup::End => None,
        };
    }
    passages
}

/// `margin` is the indentation of the markup around `comments`, and `last_gap` follows them.
fn blocks(comments: Vec<Comment>, margin: usize, last_gap: Gap) -> Vec<Block> {
    let mut blocks: Vec<Block> = Vec::new();
    let mut gap = Gap::SameLine;
    for Comment { text, spacing } in comments {
        gap = gap.max(spacing.gap);
        let kind = wording::kind(&text);
        let hangs = gap == Gap::SameLine || (gap == Gap::NextLine && spacing.indent > margin);
        match (kind, blocks.last_mut()) {
            (Kind::Aside, _) => continue,
            (Kind::Rule, last) => {
                if let Some(underlined) = last.filter(|last| {
                    last.kind == Kind::Text && last.above == Gap::Apart && gap != Gap::Apart
                }) {
                    underlined.kind = Kind::Banner;
                }
                gap = Gap::Apart;
                continue;
            }
            (Kind::Text, Some(last))
                if last.kind == Kind::Text && gap != Gap::Apart && (hangs || !last.hangs) =>
            {
                last.wording.push_line(&text);
            }
            (_, last) => {
                if let Some(last) = last {
                    last.below = gap;
                }
                let wording = Wording::new(text);
                blocks.push(Block { wording, kind, above: gap, below: Gap::Apart, hangs });
            }
        }
        gap = Gap::SameLine;
    }
    if let Some(last) = blocks.last_mut() {
        last.below = gap.max(last_gap);
    }
    blocks
}

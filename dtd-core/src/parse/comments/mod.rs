//! Decides which element a comment describes. `docs/mapping.md` gives the rules.
//!
//! The answer depends on the style of the whole file, so [`Comments`] only takes notes until the
//! parser is done. A wrong description is worse than none: what is in doubt is dropped.

mod choice;
mod layout;
mod side;
mod wording;

use std::mem;

use crate::model::{Dtd, ElementId};
use crate::text::chars::leading_name;
use layout::{Comment, Entry, Spacing};

/// Anything but a comment that a comment can stand next to.
#[derive(Clone, Copy)]
pub(super) enum Markup {
    /// The first declaration of an element.
    Element(ElementId),
    Attributes,
    Other,
    /// The end of the file.
    End,
}

/// The comments of one subset, and what stands around them.
#[derive(Default)]
pub(super) struct Comments {
    current: File,
    /// The files that are waiting for `current` to end, innermost last.
    outer: Vec<File>,
    /// The files that have ended and that declare an element.
    ended: Vec<Vec<Entry>>,
}

/// A subset, or a parameter entity that holds declarations.
#[derive(Default)]
struct File {
    entries: Vec<Entry>,
    /// The comments since the last entry.
    comments: Vec<Comment>,
    /// The white space since the last entry or comment.
    spacing: Spacing,
    /// The element that the last entry, an ignored section, would have declared.
    ignored_element: Option<String>,
}

impl File {
    fn push(&mut self, markup: Markup) {
        let (comments, spacing) = (mem::take(&mut self.comments), mem::take(&mut self.spacing));
        self.entries.push(Entry { comments, spacing, markup });
        self.ignored_element = None;
    }
}

impl Comments {
    pub fn space(&mut self, space: &str) {
        self.current.spacing = self.current.spacing.then(Spacing::of(space));
    }

    pub fn comment(&mut self, text: &str) {
        let spacing = mem::take(&mut self.current.spacing);
        self.current.comments.push(Comment { text: text.to_owned(), spacing });
    }

    pub fn declaration(&mut self, markup: Markup, dtd: &Dtd) {
        let File { entries, comments, spacing, ignored_element } = &mut self.current;
        // One comment stands over all the alternative declarations of an element.
        if let (Markup::Element(id), Some(section)) = (markup, entries.last_mut())
            && ignored_element.as_ref() == Some(&dtd[id].name)
            && comments.is_empty()
        {
            (section.markup, *ignored_element, *spacing) = (markup, None, Spacing::default());
        } else {
            self.current.push(markup);
        }
    }

    /// `rest` begins with the inside of the section.
    pub fn ignored_section(&mut self, rest: &str) {
        self.current.push(Markup::Other);
        let declaration = rest.trim_ascii_start().strip_prefix("<!ELEMENT");
        let name = declaration.and_then(|rest| leading_name(rest.trim_ascii_start()));
        self.current.ignored_element = name.map(str::to_owned);
    }

    pub fn section_end(&mut self) {
        self.current.push(Markup::Other);
    }

    /// What follows, up to [`Self::leave_entity`], is the text of a parameter entity.
    pub fn enter_entity(&mut self) {
        self.current.push(Markup::Other);
        self.outer.push(mem::take(&mut self.current));
    }

    pub fn leave_entity(&mut self) {
        self.current.spacing = Spacing::APART;
        self.current.push(Markup::End);
        let File { entries, .. } =
            mem::replace(&mut self.current, self.outer.pop().unwrap_or_default());
        if entries.iter().any(|entry| matches!(entry.markup, Markup::Element(_))) {
            self.ended.push(entries);
        }
    }

    /// Each element that a comment describes, with that comment.
    pub fn finish(mut self, dtd: &Dtd) -> Vec<(ElementId, String)> {
        self.leave_entity();
        let files = self.ended.into_iter().map(layout::passages);
        files.flat_map(|passages| choice::descriptions(&passages, dtd)).collect()
    }
}

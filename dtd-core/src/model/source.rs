//! The texts that a DTD was read from.

use std::path::Path;
use std::sync::Arc;

use crate::Location;
use crate::text::mark::Mark;

/// A place in a DTD. [`Dtd::location`](super::Dtd::location) gives its file, line and column.
///
/// What comes from an internal parameter entity has the place of the reference to it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Span {
    pub(crate) source: usize,
    pub(crate) offset: usize,
}

#[derive(Debug)]
pub(crate) struct Source {
    pub file: Option<Arc<Path>>,
    pub text: Arc<str>,
    pub start: Mark,
    pub inclusion: Option<Inclusion>,
}

/// The reference that pulled a file in.
#[derive(Debug)]
pub(crate) struct Inclusion {
    pub name: String,
    pub span: Span,
}

impl Source {
    /// Only the text around a place, and the offset of that.
    pub fn around(location: &Location) -> (Self, usize) {
        let (before, after) = location.source_line();
        let column = location.column().saturating_sub(before.chars().count());
        let start = Mark { offset: 0, line: location.line(), column };
        let (file, text) = (location.file().map(Arc::from), [&*before, &after].concat().into());
        (Self { file, text, start, inclusion: None }, before.len())
    }

    pub fn location(&self, offset: usize) -> Location {
        let Mark { line, column, .. } = self.start.moved_to(offset, &self.text, self.start);
        Location::new(self.file.clone(), (line, column), &self.text, offset)
    }
}

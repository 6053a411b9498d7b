//! An SGML document, in the place of XML's window.

use std::io::Read;
use std::ops::Range;

use dtd_sgml::internal::{Event, Follower, Parser};

use crate::{Error, Location};

/// The parser has the text, and so knows every place.
pub(in crate::read::events) struct SgmlInput {
    parser: Parser,
    /// Where the start tag is that an error may be blamed on.
    tag: Option<Location>,
}

impl SgmlInput {
    pub fn new(parser: Parser) -> Self {
        Self { parser, tag: None }
    }

    #[inline]
    pub(super) fn next(&mut self, source: &mut dyn Read) -> Result<Event, Error> {
        self.parser.next(source)
    }

    #[inline]
    pub(super) fn skim(&mut self, follower: &mut impl Follower) {
        self.parser.skim(follower);
    }

    /// The text of a range in the last event.
    #[inline]
    pub fn text(&self, range: Range<usize>) -> &str {
        self.parser.text(range)
    }

    /// Where the latest token is.
    pub fn location(&self) -> Location {
        self.parser.location()
    }

    /// An error of the parser's own has its place and its entities already.
    pub fn locate(&self, error: Error) -> Error {
        if error.location().is_some() { error } else { self.parser.locate(error) }
    }

    pub fn mark_tag(&mut self) {
        self.tag = Some(self.location());
    }

    pub fn at_marked_tag(&self, error: Error) -> Error {
        self.tag.iter().cloned().fold(error, Error::at)
    }
}

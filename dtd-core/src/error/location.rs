//! A place in a file.

use std::fmt;
use std::path::Path;
use std::sync::Arc;

use super::printable::{is_unprintable, printable};

/// How many bytes of a long line are kept on each side of the place.
const CONTEXT: usize = 80;

/// A line and column in a file, with the text around it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Location {
    file: Option<Arc<Path>>,
    line: usize,
    column: usize,
    excerpt: String,
    split: usize,
}

impl Location {
    pub(crate) fn new(
        file: Option<Arc<Path>>,
        (line, column): (usize, usize),
        text: &str,
        offset: usize,
    ) -> Self {
        let bytes = text.as_bytes();
        let (mut start, mut end) =
            (offset.saturating_sub(CONTEXT), bytes.len().min(offset + CONTEXT));
        start += memchr::memrchr(b'\n', &bytes[start..offset]).map_or(0, |at| at + 1);
        end = memchr::memchr(b'\n', &bytes[offset..end]).map_or(end, |at| offset + at);
        while !text.is_char_boundary(start) {
            start += 1;
        }
        while !text.is_char_boundary(end) {
            end -= 1;
        }
        let (excerpt, split) = (text[start..end].to_owned(), offset - start);
        Self { file, line, column, excerpt, split }
    }

    pub(crate) fn moved_to(self, (line, column): (usize, usize)) -> Self {
        Self { line, column, ..self }
    }

    /// The file, if the input came from one.
    pub fn file(&self) -> Option<&Path> {
        self.file.as_deref()
    }

    /// The line, from 1.
    pub fn line(&self) -> usize {
        self.line
    }

    /// The column in characters, from 1.
    pub fn column(&self) -> usize {
        self.column
    }

    /// The source line before the place and from it on. Long lines are cut, and control
    /// characters are shown as spaces.
    pub fn source_line(&self) -> (String, String) {
        let (before, after) = self.excerpt.split_at(self.split);
        (before.replace(is_unprintable, " "), after.replace(is_unprintable, " "))
    }
}

impl fmt::Display for Location {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(file) = &self.file {
            write!(f, "{}:", printable(&file.to_string_lossy()))?;
        }
        write!(f, "{}:{}", self.line, self.column)
    }
}

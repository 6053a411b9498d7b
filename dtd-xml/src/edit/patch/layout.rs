//! The white space that a document's author used, for new elements to use too.

use std::cell::OnceCell;
use std::ops::Range;

use super::Patch;
use crate::markup::{Markup, scan};
use crate::schema::Holds;

const BLANK: [char; 2] = [' ', '\t'];

pub(super) struct Layout<'a> {
    patch: &'a Patch<'a>,
    unit: OnceCell<Option<&'a str>>,
}

impl<'a> Layout<'a> {
    pub fn new(patch: &'a Patch<'a>) -> Self {
        Self { patch, unit: OnceCell::new() }
    }

    /// What one level adds to the indentation. `None` if no child begins a line.
    pub fn unit(&self) -> Option<&'a str> {
        *self.unit.get_or_init(|| {
            let Patch { old, map, schema, .. } = self.patch;
            let mut units = (0..old.len()).filter_map(|node| {
                let child = old
                    .children(node)
                    .next()
                    .filter(|_| schema.rules(old.id(node)).holds == Holds::Children)?;
                let inner = self.indent_at(map.span(child).start)?;
                Some(inner.strip_prefix(self.indent_of(node)?).unwrap_or_default())
            });
            let first = units.next()?;
            Some([first].into_iter().chain(units).find(|unit| !unit.is_empty()).unwrap_or_default())
        })
    }

    /// That of an element as it was read, if it began a line. The root counts as if it did.
    pub fn indent_of(&self, origin: usize) -> Option<&'a str> {
        self.indent_at(self.patch.map.span(origin).start).or((origin == 0).then_some(""))
    }

    /// What comes before `offset` on its line, if that is blank.
    pub fn indent_at(&self, offset: usize) -> Option<&'a str> {
        let blanks = self.blanks_before(offset);
        self.patch.text[..offset - blanks.len()].ends_with('\n').then_some(blanks)
    }

    pub fn blanks_before(&self, offset: usize) -> &'a str {
        let before = &self.patch.text[..offset];
        &before[before.trim_end_matches(BLANK).len()..]
    }

    /// What goes when the element at `span` does: its line, if it has one to itself.
    pub fn with_its_line(&self, span: Range<usize>) -> Range<usize> {
        let after = self.patch.text[span.end..].trim_start_matches(BLANK);
        let (blanks, end) =
            (self.blanks_before(span.start).len(), self.patch.text.len() - after.len());
        match self.indent_at(span.start) {
            Some(_) if after.starts_with('\n') => span.start - blanks - "\n".len()..end,
            Some(_) => span.start..end,
            None => span.start - blanks..span.end,
        }
    }

    /// The line ends in `gap` that are outside comments, and outside what lenient reading dropped.
    pub fn line_ends(&self, gap: Range<usize>) -> impl Iterator<Item = usize> {
        let (text, mut depth) = (self.patch.text, 0);
        let runs = scan(text, gap).filter(move |&(kind, _)| {
            depth += i64::from(kind == Markup::StartTag) - i64::from(kind == Markup::EndTag);
            kind == Markup::Text && depth == 0
        });
        runs.flat_map(move |(_, run)| {
            text[run.clone()].match_indices('\n').map(move |(at, _)| run.start + at)
        })
    }
}

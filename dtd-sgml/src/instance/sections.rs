//! The open marked sections, and the elements whose content is read as theirs is.

use dtd_core::internal::limits::Limit;
use dtd_core::{Error, Location, Repair};

use super::lexer::Mode;
use super::{Problem, Structure};
use crate::grammar::{Content, Grammar};
use crate::prolog::Status;
use crate::text::Inputs;

#[derive(Default)]
pub(super) struct Sections {
    /// Where each begins.
    open: Vec<Location>,
    /// The innermost one's status if it is `CDATA` or `RCDATA`, and how many entities were open at its start.
    special: Option<(Status, usize)>,
    /// How many entities were open at the latest start tag.
    tag_depth: usize,
}

impl Sections {
    pub fn open(&mut self, status: Status, inputs: &Inputs, at: usize) -> Result<(), Error> {
        if status != Status::Ignore {
            self.open.push(inputs.location(at));
            self.special = (status != Status::Include).then_some((status, inputs.depth()));
        }
        inputs.bound(Limit::SectionDepth).check(self.open.len())
    }

    /// Gives the problem if none is open.
    pub fn close(&mut self) -> Option<Problem> {
        self.special = None;
        let error = || {
            Error::invalid("found `]]>`, but no marked section is open")
                .with_help("write `]]&#62;`")
        };
        self.open.pop().is_none().then(|| Problem::invalid(error(), Repair::Dropped))
    }

    /// Fails if one is still open.
    pub fn finish(&mut self) -> Result<(), Error> {
        let Some(start) = self.open.pop() else { return Ok(()) };
        Err(Error::syntax("this marked section is never closed").with_help("add `]]>`").at(start))
    }

    /// Whether the innermost one is `CDATA` or `RCDATA`.
    #[inline]
    pub fn is_special(&self) -> bool {
        self.special.is_some()
    }

    #[inline]
    pub fn note_start_tag(&mut self, inputs: &Inputs) {
        self.tag_depth = inputs.depth();
    }

    /// What is recognised next. Special content cannot end in an entity that it refers to.
    #[inline]
    pub fn mode<'g>(
        &self,
        grammar: &'g Grammar,
        structure: &Structure,
        inputs: &Inputs,
    ) -> Mode<'g> {
        let (open, element) = (structure.open().last(), structure.top(grammar));
        let content = match element.map(|element| &element.content) {
            Some(Content::Characters) => Status::Characters,
            Some(Content::Replaceable) => Status::Replaceable,
            _ => Status::Include,
        };
        let (status, depth) = self.special.unwrap_or((content, self.tag_depth));
        let (markup, may_end) = (status == Status::Include, inputs.depth() <= depth);
        let end_tags = markup || (may_end && self.special.is_none());
        let map = open.and_then(|open| open.map).map(|map| grammar.maps.get(map));
        Mode {
            declaration: &grammar.declaration,
            markup,
            end_tags,
            null_end_tag: end_tags && structure.has_null_end(),
            references: status != Status::Characters,
            section_end: markup || (may_end && self.special.is_some()),
            map: map.filter(|map| markup && map.is_declared()),
            is_mixed: !markup || element.map_or(open.is_some(), |element| element.is_mixed()),
            is_at_record_start: inputs.is_at_record_start(),
        }
    }
}

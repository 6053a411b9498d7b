//! The stack of open files and parameter entities, and tokens read from it.

use std::sync::Arc;

use super::{DtdParser, Result, mistakes};
use crate::model::Span;
use crate::text::chars::{leading_name, space_length};
use crate::text::markup;

pub(super) struct Frame {
    pub text: Arc<str>,
    pub pos: usize,
    /// Tells this frame from every other, for XML's rules on nesting.
    pub serial: usize,
    pub entity: Option<Arc<str>>,
    /// The file that it reads, or else the reference in the nearest file.
    pub place: Place,
    /// Whether it is, or is inside, the external subset or an external parameter entity.
    pub is_external: bool,
    /// It holds whole declarations, so none may run past its end.
    pub holds_declarations: bool,
    first_token: usize,
}

#[derive(Clone, Copy)]
pub(super) enum Place {
    File(usize),
    Reference(Span),
}

impl DtdParser {
    pub(super) fn frame(&self) -> &Frame {
        &self.frames[self.frames.len() - 1]
    }

    pub(super) fn rest(&self) -> &str {
        let frame = self.frame();
        &frame.text[frame.pos..]
    }

    /// The current frame's text and position, free of the borrow on `self`.
    pub(super) fn detach(&self) -> (Arc<str>, usize) {
        (self.frame().text.clone(), self.frame().pos)
    }

    pub(super) fn advance(&mut self, length: usize) {
        let top = self.frames.len() - 1;
        self.frames[top].pos += length;
    }

    /// Takes `token` if it comes next.
    pub(super) fn eat(&mut self, token: &str) -> bool {
        let is_next = self.rest().starts_with(token);
        if is_next {
            self.advance(token.len());
            self.tokens += 1;
        }
        is_next
    }

    /// Takes `keyword` if it is the whole of the next name.
    pub(super) fn eat_keyword(&mut self, keyword: &str) -> bool {
        leading_name(self.rest()) == Some(keyword) && self.eat(keyword)
    }

    pub(super) fn name(&mut self, what: &str) -> Result<String> {
        let name = leading_name(self.rest()).ok_or_else(|| self.expected(what))?.to_owned();
        self.eat(&name);
        Ok(name)
    }

    /// The length of the inside of the quoted literal that comes next. Stands at that inside.
    pub(super) fn open_literal(&mut self, what: &str) -> Result<usize> {
        let Some(quote) = self.rest().chars().next().filter(|c| matches!(c, '"' | '\'')) else {
            return Err(self.expected(what));
        };
        let length = self.rest()[1..].find(quote);
        let length =
            length.ok_or_else(|| self.fault(markup::unclosed("literal", &quote.to_string())))?;
        self.advance(1);
        Ok(length)
    }

    /// Skips white space inside a declaration, where a parameter entity's edges count as space.
    pub(super) fn skip_space(&mut self) -> Result<bool> {
        let mut skipped = false;
        loop {
            let space = space_length(self.rest());
            self.advance(space);
            skipped |= space > 0;
            if self.rest().is_empty() && !self.frame().holds_declarations {
                self.close_frame();
            } else if self.rest().starts_with('%') && leading_name(&self.rest()[1..]).is_some() {
                self.check_reference_allowed()?;
                self.open_reference(false)?;
            } else {
                return Ok(skipped);
            }
            skipped = true;
        }
    }

    pub(super) fn require_space(&mut self, after: &str) -> Result<()> {
        if self.skip_space()? {
            Ok(())
        } else {
            Err(self.expected(&format!("a space after {after}")))
        }
    }

    pub(super) fn check_reference_allowed(&self) -> Result<()> {
        if self.frame().is_external {
            Ok(())
        } else {
            Err(self.locate(mistakes::reference_in_internal_subset(self.rest())))
        }
    }

    pub(super) fn open_root(&mut self, source: usize, pos: usize, is_external: bool) {
        let text = self.dtd.sources[source].text.clone();
        self.push_frame(text, pos, None, Place::File(source), is_external, true);
    }

    pub(super) fn push_frame(
        &mut self,
        text: Arc<str>,
        pos: usize,
        entity: Option<Arc<str>>,
        place: Place,
        is_external: bool,
        holds_declarations: bool,
    ) {
        self.frames_opened += 1;
        let (serial, first_token) = (self.frames_opened, self.tokens);
        self.frames.push(Frame {
            text,
            pos,
            serial,
            entity,
            place,
            is_external,
            holds_declarations,
            first_token,
        });
    }

    pub(super) fn close_frame(&mut self) {
        if let Some(Frame { entity: Some(name), first_token, holds_declarations: false, .. }) =
            self.frames.pop()
        {
            self.token_entities.insert(first_token..self.tokens, name);
        }
    }

    /// Whether a declaration that begins here is outside the document, for `standalone`.
    pub(super) fn in_external_markup(&self) -> bool {
        self.frame().is_external || self.frames.len() > 1
    }

    pub(super) fn span(&self) -> Span {
        match self.frame().place {
            Place::File(source) => Span { source, offset: self.frame().pos },
            Place::Reference(span) => span,
        }
    }
}

//! From text to the tokens of the document as it is to be read.
//!
//! ```text
//! tokenize ──> lexer (entities, mend) ──> adapter (include, rename) ──> Token
//! ```
//!
//! There is no adapter unless an option asks for one, and `mend` is asked only after an error.

mod adapter;
mod include;
mod lexer;
mod mend;
mod rename;
mod resume;
mod scopes;
mod written;

use std::ops::Range;

use super::inputs::{Inputs, Piece};
use super::tokenize::{Fatal, Token};
use super::{Context, Open, Settings};
use adapter::Adapter;
pub(super) use include::is_xinclude;
use lexer::Lexer;
pub(crate) use mend::Recovery;

type Result<T> = std::result::Result<T, Fatal>;

/// The name of an element or an attribute.
pub(super) struct Name<'s> {
    written: Piece,
    /// The DTD's own name for it, if that is another.
    alias: Option<&'s str>,
    /// Whether the same letters always mean the same, so that the quick path may learn them.
    pub is_predictable: bool,
    /// It declares a namespace, and an option allows that anywhere.
    pub needs_no_declaration: bool,
}

impl<'s> Name<'s> {
    fn as_written(written: Range<usize>) -> Self {
        Self::of_piece(Piece::in_window(written))
    }

    pub fn of_piece(written: Piece) -> Self {
        Self { written, alias: None, is_predictable: true, needs_no_declaration: false }
    }

    pub fn at(&self) -> usize {
        self.written.range().start
    }

    pub fn written<'a>(&self, inputs: &'a Inputs) -> &'a str {
        inputs.text(self.written)
    }

    pub fn text<'a>(&self, inputs: &'a Inputs) -> &'a str
    where
        's: 'a,
    {
        self.alias.unwrap_or_else(|| self.written(inputs))
    }
}

/// What comes next in a start tag.
pub(super) enum Part<'s> {
    Attribute { name: Name<'s>, value: Piece },
    End { is_empty: bool },
}

pub(super) struct Front {
    lexer: Lexer,
    adapter: Option<Box<Adapter>>,
    /// Whether text can go on after what looks like a tag.
    may_join_text: bool,
}

impl Front {
    pub fn new(settings: &Settings) -> Self {
        let adapter = Adapter::new(settings).map(Box::new);
        let may_join_text = adapter.is_some() || settings.recovery.is_some();
        let lexer = Lexer::new(settings.instructions, settings.recovery);
        Self { lexer, adapter, may_join_text }
    }

    /// Another for what follows in the innermost element, if its options allow that.
    pub fn fork(&self) -> Option<Self> {
        let adapter = match &self.adapter {
            Some(adapter) => Some(Box::new(adapter.fork()?)),
            None => None,
        };
        Some(Self { lexer: self.lexer.clone(), adapter, ..*self })
    }

    pub fn is_in_section(&self) -> bool {
        self.lexer.is_in_section()
    }

    /// A later stage takes elements out, and so brings texts together.
    pub fn expect_gaps(&mut self) {
        self.may_join_text = true;
    }

    pub fn epilog(&self) -> &[String] {
        self.lexer.epilog()
    }

    #[inline]
    pub fn may_join_text(&self) -> bool {
        self.may_join_text
    }

    pub fn is_adapted(&self) -> bool {
        self.adapter.is_some()
    }

    /// After a [`Token::StartTag`] come calls of [`element`](Self::element) and of
    /// [`tag_part`](Self::tag_part). After a [`Token::Reference`] comes one of [`expand`](Self::expand).
    #[inline]
    pub fn next(&mut self, context: &mut Context<'_, '_>, open: &impl Open) -> Result<Token> {
        match &mut self.adapter {
            None => self.lexer.next(context, open),
            Some(adapter) => adapter.next(&mut self.lexer, context, open),
        }
    }

    /// The name of the element that is about to open.
    #[inline]
    pub fn element<'s>(
        &mut self,
        context: &Context<'_, 's>,
        open: &impl Open,
        written: Range<usize>,
    ) -> Name<'s> {
        match &mut self.adapter {
            None => Name::as_written(written),
            Some(adapter) => adapter.element(context, open, written),
        }
    }

    /// Takes over the tag of the innermost element, which the quick path has opened.
    pub fn resume_tag(&mut self, context: &mut Context<'_, '_>, open: &impl Open) {
        if let Some(adapter) = &mut self.adapter {
            adapter.resume_tag(context, open);
        }
    }

    #[inline]
    pub fn tag_part<'s>(
        &mut self,
        context: &mut Context<'_, 's>,
        open: &impl Open,
    ) -> Result<Part<'s>> {
        match &mut self.adapter {
            None => self.lexer.tag_part(context, open),
            Some(adapter) => adapter.tag_part(&self.lexer, context, open),
        }
    }

    /// Goes on in the entity that the reference at `at` names or, if it is plain text, gives that.
    #[inline]
    pub fn expand(
        &mut self,
        context: &mut Context<'_, '_>,
        open: &impl Open,
        at: usize,
        name: Range<usize>,
    ) -> Result<Option<Piece>> {
        match &self.adapter {
            None => self.lexer.expand(context, open, at, name),
            Some(adapter) => adapter.expand(&self.lexer, context, open, at, name),
        }
    }

    /// Whether it must see every token of the innermost element's own, and its end.
    #[inline]
    pub fn watches(&self, open: &impl Open) -> bool {
        self.adapter.as_ref().is_some_and(|adapter| adapter.watches(open.depth()))
    }

    /// After an error, goes on at the next record in the innermost element, or at its end. False if
    /// there is none. `has_closed` tells whether elements were given up to get to this one.
    pub fn resume(
        &mut self,
        context: &mut Context<'_, '_>,
        open: &impl Open,
        has_closed: bool,
    ) -> bool {
        let (depth, name) = match &mut self.adapter {
            Some(adapter) => adapter.abandon(context, open),
            None => (open.depth(), open.name().to_owned()),
        };
        while context.inputs.entity_depth().is_some_and(|begun| begun > depth) {
            context.inputs.close_entity();
        }
        // Among other open elements, the same token may do.
        let is_stuck = self.lexer.abandon(context.inputs) && !has_closed;
        resume::skip_to_record(context, &name, is_stuck)
    }
}

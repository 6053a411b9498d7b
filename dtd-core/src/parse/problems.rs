//! Errors in a DTD: where they go, and how they get their place.

use super::cursor::{Frame, Place};
use super::{DtdParser, mistakes};
use crate::check::MOST_REPORTED;
use crate::error::suggest::{found, quoted};
use crate::error::{Error, Fault};
use crate::model::Span;

impl DtdParser {
    /// Notes a validity error at `span`, and goes on.
    pub(super) fn report(&mut self, error: Error, span: Span) {
        if self.dtd.errors.len() < MOST_REPORTED {
            let error = self.locate_at(error, span);
            self.dtd.errors.push(error);
        }
    }

    pub(super) fn report_unclear(&mut self, error: Error, span: Span) {
        if self.unclear.is_none() {
            self.unclear = Some(self.locate_at(error.clone(), span));
        }
        self.report(error, span);
    }

    pub(super) fn report_repeat(&mut self, what: &str, first: Span, again: Span) {
        if self.dtd.errors.len() < MOST_REPORTED {
            let help =
                format!("the declaration at {} is the one in force", self.dtd.location(first));
            self.report(Error::invalid(format!("{what} is declared twice")).with_help(help), again);
        }
    }

    /// Places `error` at `span`, with the parameter entities and modules that lead there.
    pub(super) fn locate_at(&self, mut error: Error, span: Span) -> Error {
        let inside = |frame: &&Frame| matches!(frame.place, Place::Reference(reference) if reference == span);
        for (depth, frame) in self.frames.iter().rev().take_while(inside).enumerate() {
            let Some(entity) =
                frame.entity.as_deref().and_then(|name| self.dtd.parameter_entity(name))
            else {
                continue;
            };
            let rest = &frame.text[frame.pos..];
            let near = if depth == 0 && !rest.is_empty() {
                format!(" at {}", quoted(rest))
            } else {
                String::new()
            };
            let declared = self.dtd.location(entity.span);
            error = error.with_note(format!(
                "in the text of %{};{near}, declared at {declared}",
                entity.name
            ));
        }
        self.dtd.locate(error, span)
    }

    pub(super) fn locate(&self, error: Error) -> Error {
        self.locate_at(error, self.span())
    }

    /// Places a fault in [`rest`](Self::rest).
    pub(super) fn fault(&mut self, fault: Fault) -> Error {
        self.advance(fault.offset);
        self.locate(fault.error)
    }

    /// The error for finding something other than `what`.
    pub(super) fn expected(&self, what: &str) -> Error {
        let found = match (&self.frame().entity, self.rest()) {
            (Some(entity), "") => format!("the end of %{entity};"),
            (_, rest) => found(rest),
        };
        let error = Error::syntax(format!("expected {what}, found {found}"));
        self.locate(error.with_optional_help(mistakes::hint(self.rest())))
    }
}

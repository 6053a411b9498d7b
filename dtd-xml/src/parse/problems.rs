//! Where errors and warnings go, and how they get their place.

use dtd_core::Location;

use super::{AnyParser, FATAL, INVALID, Result, Token};
use crate::Error;

const LENIENT_HELP: &str = "lenient reading, `ReadOptions::lenient(true)`, would pass over this";

/// What lenient reading does with a validity error.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Lenient {
    PassesOver,
    /// It drops the element, which is enough unless that was there in place of a required one.
    IfParentCompletes,
    /// The types cannot hold the result.
    Fails,
}

impl Lenient {
    pub fn unless(is_required: bool) -> Self {
        if is_required { Self::Fails } else { Self::PassesOver }
    }
}

impl AnyParser<'_, '_> {
    /// The token to give for the outcome of a step.
    pub(super) fn settle(&mut self, outcome: Result<Token>) -> Token {
        match outcome {
            Ok(token) if std::mem::take(&mut self.raised) => {
                self.held = token;
                INVALID
            }
            Ok(token) => token,
            Err(error) => {
                self.fatal = Some(error);
                FATAL
            }
        }
    }

    /// Notes a validity error at `at`, and goes on.
    #[cold]
    pub(super) fn report(&mut self, error: Error, at: usize, lenient: Lenient) {
        self.raise(if self.keeps(lenient) { self.locate(error, at) } else { error }, lenient);
    }

    pub(super) fn raise(&mut self, error: Error, lenient: Lenient) {
        self.problem_count += 1;
        if self.is_warning(lenient) {
            return self.warnings.push(error);
        }
        self.raised = true;
        if self.wants_errors() {
            let is_typed = self.settings.roots.is_some();
            if is_typed && lenient == Lenient::IfParentCompletes && self.errors.is_empty() {
                self.lenient_if_completed = Some(self.depth());
            }
            let help = (is_typed && lenient == Lenient::PassesOver).then_some(LENIENT_HELP);
            self.errors.push_back(error.with_optional_help(help));
        }
    }

    /// At the end of an element, tells the first error whether lenient reading would get by.
    pub(super) fn settle_lenient_hint(&mut self, is_complete: bool) {
        let depth = self.depth();
        if self.lenient_if_completed.take_if(|&mut parent| parent == depth).is_some()
            && is_complete
            && let Some(first) = self.errors.pop_front()
        {
            self.errors.push_front(first.with_help(LENIENT_HELP));
        }
    }

    /// The first waiting validity error.
    pub(crate) fn next_error(&mut self) -> Option<Error> {
        self.lenient_if_completed = None;
        self.errors.pop_front()
    }

    fn is_warning(&self, lenient: Lenient) -> bool {
        self.settings.lenient && lenient != Lenient::Fails
    }

    /// Whether such an error is kept, and so worth a place.
    pub(super) fn keeps(&self, lenient: Lenient) -> bool {
        if self.is_warning(lenient) { self.warnings.has_room() } else { self.wants_errors() }
    }

    pub(super) fn wants_errors(&self) -> bool {
        self.errors.len() < self.settings.most_errors
    }

    /// Near names take a search, so only the first problems get them.
    pub(super) fn wants_suggestions(&self) -> bool {
        self.problem_count < 100
    }

    pub(super) fn suggest(&self, search: impl FnOnce() -> Option<String>) -> Option<String> {
        self.wants_suggestions().then(search)?
    }

    /// The place of `at`. In an internal entity, that of the reference in the nearest file.
    pub(super) fn location(&self, at: usize) -> Location {
        match self.entities.iter().rev().take_while(|open| !open.is_file).last() {
            Some(open) => open.outer.location(open.at),
            None => self.input.location(at),
        }
    }

    /// Gives `error` its place, its path and the entities that lead there.
    #[cold]
    pub(super) fn locate(&self, error: Error, at: usize) -> Error {
        let placed = error.at(self.location(at)).with_path(self.trail.steps().path(self.schema));
        self.entities.iter().rev().fold(placed, |error, open| {
            error.with_note(match open.is_file {
                true => format!(
                    "this file is included by &{}; at {}",
                    open.name,
                    open.outer.location(open.at)
                ),
                false => format!("in the text of &{};", open.name),
            })
        })
    }

    /// As [`locate`](Self::locate), for an error that has a place in the current text, which is of
    /// no use if that is an internal entity's.
    pub(super) fn relocate(&self, error: Error) -> Error {
        let in_internal_entity = self.entities.last().is_some_and(|open| !open.is_file);
        let error = match in_internal_entity {
            true => Error::new(error.kind(), error.message()).with_optional_help(error.help()),
            false => error,
        };
        self.locate(error, self.input.pos)
    }
}

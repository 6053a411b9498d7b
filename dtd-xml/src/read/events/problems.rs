//! The record of what is wrong with a document.

use std::collections::VecDeque;

use super::warnings::Warnings;
use crate::Error;

const LENIENT_HELP: &str = "lenient reading, `ReadOptions::lenient(true)`, would pass over this";
/// Near names take a search, so only the first problems get them.
const MOST_SUGGESTIONS: u64 = 100;

/// What becomes of validity errors.
#[derive(Clone, Copy)]
pub(crate) struct Policy {
    /// Whether those that the types can do without are warnings.
    pub is_lenient: bool,
    /// Whether an error says so, if they would be.
    pub offers_lenient: bool,
    pub most_errors: usize,
    pub most_warnings: usize,
}

/// What lenient reading does with a validity error.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Lenient {
    PassesOver,
    /// It drops the element, which is enough unless that was there in place of a required one. The
    /// end of the parent, at this depth, tells.
    IfParentCompletes(usize),
    /// The types cannot hold the result.
    Fails,
}

impl Lenient {
    pub fn unless(is_required: bool) -> Self {
        if is_required { Self::Fails } else { Self::PassesOver }
    }
}

pub(crate) struct Problems {
    policy: Policy,
    errors: VecDeque<Error>,
    warnings: Warnings,
    fatal: Option<Error>,
    /// Validity errors and warnings, kept or not.
    count: u64,
    /// An error has come up since this was last asked.
    is_raised: bool,
    /// The depth of the element whose end tells if lenient reading would pass over the first error.
    awaited_depth: Option<usize>,
    has_standalone_error: bool,
}

/// Recording.
impl Problems {
    pub(super) fn new(policy: Policy) -> Self {
        Self {
            policy,
            errors: VecDeque::new(),
            warnings: Warnings::new(policy.most_warnings),
            fatal: None,
            count: 0,
            is_raised: false,
            awaited_depth: None,
            has_standalone_error: false,
        }
    }

    /// Notes a validity error. Finding its place takes time, so only one that is kept is `placed`.
    #[cold]
    pub(super) fn report(
        &mut self,
        error: Error,
        lenient: Lenient,
        placed: impl FnOnce(Error) -> Error,
    ) {
        self.count += 1;
        if self.policy.is_lenient && lenient != Lenient::Fails {
            let warning = if self.warnings.has_room() { placed(error) } else { error };
            return self.warnings.push(warning);
        }
        self.is_raised = true;
        if !self.wants_errors() {
            return;
        }
        let mut error = placed(error);
        match lenient {
            _ if !self.policy.offers_lenient => {}
            Lenient::PassesOver => error = error.with_help(LENIENT_HELP),
            Lenient::IfParentCompletes(depth) if self.errors.is_empty() => {
                self.awaited_depth = Some(depth)
            }
            _ => {}
        }
        self.errors.push_back(error);
    }

    pub(super) fn set_fatal(&mut self, error: Error) {
        self.fatal = Some(error);
    }

    /// Whether an error has come up since the last call.
    pub(super) fn take_raised(&mut self) -> bool {
        std::mem::take(&mut self.is_raised)
    }

    /// Whether it must be told of the end of the element at `depth`.
    pub(super) fn awaits_end(&self, depth: usize) -> bool {
        self.awaited_depth == Some(depth)
    }

    /// At the end of an element, tells the first error whether lenient reading would get by.
    pub(super) fn note_end(&mut self, depth: usize, is_complete: bool) {
        if self.awaited_depth.take_if(|&mut awaited| awaited == depth).is_some()
            && is_complete
            && let Some(first) = self.errors.pop_front()
        {
            self.errors.push_front(first.with_help(LENIENT_HELP));
        }
    }

    /// True only once: one cure fixes every false `standalone`.
    pub(super) fn is_first_standalone_error(&mut self) -> bool {
        !std::mem::replace(&mut self.has_standalone_error, true)
    }

    #[inline]
    pub(super) fn is_lenient(&self) -> bool {
        self.policy.is_lenient
    }

    pub(super) fn wants_errors(&self) -> bool {
        self.errors.len() < self.policy.most_errors
    }

    pub(super) fn wants_suggestions(&self) -> bool {
        self.count < MOST_SUGGESTIONS
    }

    pub(super) fn suggest(&self, search: impl FnOnce() -> Option<String>) -> Option<String> {
        self.wants_suggestions().then(search)?
    }
}

/// Handing over.
impl Problems {
    pub fn has_errors(&self) -> bool {
        !self.errors.is_empty()
    }

    /// The first validity error that is waiting.
    pub fn next_error(&mut self) -> Option<Error> {
        self.awaited_depth = None;
        self.errors.pop_front()
    }

    /// The error that ended the reading.
    pub fn take_fatal(&mut self) -> Option<Error> {
        self.fatal.take()
    }

    pub fn warnings(&mut self) -> &mut Warnings {
        &mut self.warnings
    }

    /// How many validity errors and warnings there have been, kept or not.
    pub fn count(&self) -> u64 {
        self.count
    }
}

//! The record of what is wrong with a document.

use std::collections::VecDeque;

use super::warnings::Warnings;
use crate::{Error, Repair};

/// Near names take a search, so only the first problems get them.
const MOST_SUGGESTIONS: u64 = 100;

/// What becomes of errors.
#[derive(Clone, Copy)]
pub(crate) struct Policy {
    /// Whether the validity errors that the types can do without are warnings.
    pub is_lenient: bool,
    /// Whether what is not well-formed is mended, where it can be.
    pub recovers: bool,
    /// Whether the sink can do without a moved element that it has been given already.
    pub can_withdraw: bool,
    pub most_errors: usize,
    pub most_warnings: usize,
}

/// What lenient reading does with a validity error.
#[derive(Clone, PartialEq, Eq)]
pub(crate) enum Lenient {
    Repairs(Repair),
    /// The same, but whether that is enough is known only later. An error does not offer it.
    Tries(Repair),
    /// The types cannot hold the result.
    Fails,
}

impl Lenient {
    /// For a bad value of an attribute, which then has its `default` unless it `is_needed`.
    pub fn for_value(default: Option<&str>, is_needed: bool) -> Self {
        match default {
            _ if is_needed => Self::Fails,
            Some(default) => Self::Repairs(Repair::Replaced(default.to_owned())),
            None => Self::Repairs(Repair::Dropped),
        }
    }
}

/// An error or a warning that was kept, to which more can be added until it is handed over.
#[derive(Clone, Copy)]
pub(super) enum Ticket {
    Error(u64),
    Warning(u64),
}

pub(crate) struct Problems {
    policy: Policy,
    /// The elements at which reading can go on after what cannot be mended.
    records: Box<[u32]>,
    errors: VecDeque<Error>,
    /// Validity errors, kept or not, and how many have been handed over.
    error_count: u64,
    handed_over: u64,
    warnings: Warnings,
    fatal: Option<Error>,
    /// An error has come up since this was last asked.
    is_raised: bool,
    /// The ticket of the last problem, if that was kept.
    latest: Option<Ticket>,
    /// For each open element that is dropped if there is an error in it, whether there has been one.
    trials: Vec<bool>,
    has_standalone_error: bool,
    has_mended: bool,
}

/// Recording.
impl Problems {
    pub(super) fn new(policy: Policy) -> Self {
        Self {
            policy,
            records: Box::default(),
            errors: VecDeque::new(),
            error_count: 0,
            handed_over: 0,
            warnings: Warnings::new(policy.most_warnings),
            fatal: None,
            is_raised: false,
            latest: None,
            trials: Vec::new(),
            has_standalone_error: false,
            has_mended: false,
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
        let offer = match (lenient, self.trials.last_mut()) {
            (Lenient::Repairs(repair) | Lenient::Tries(repair), _) if self.policy.is_lenient => {
                return self.warn(error.with_repair(repair), placed);
            }
            (Lenient::Fails, Some(has_failed)) => {
                *has_failed = true;
                return self.warn(error.with_repair(Repair::Dropped), placed);
            }
            (Lenient::Repairs(repair), _) => Some(repair),
            _ => None,
        };
        (self.is_raised, self.latest) = (true, None);
        self.error_count += 1;
        if self.wants_errors() {
            self.latest = Some(Ticket::Error(self.handed_over + self.errors.len() as u64));
            let help = offer.map(|repair| repair.by("lenient"));
            self.errors.push_back(placed(error).with_optional_help(help));
        }
    }

    /// As [`report`](Self::report), for a `warning` that says how the text was mended.
    #[cold]
    pub(super) fn note_mended(&mut self, warning: Error, placed: impl FnOnce(Error) -> Error) {
        self.has_mended = true;
        self.warn(warning, placed);
    }

    fn warn(&mut self, warning: Error, placed: impl FnOnce(Error) -> Error) {
        self.latest = self.warnings.add(|| placed(warning)).map(Ticket::Warning);
    }

    pub(super) fn latest(&self) -> Option<Ticket> {
        self.latest
    }

    pub(super) fn amend(&mut self, ticket: Ticket, change: impl FnOnce(Error) -> Error) {
        let problem = match ticket {
            Ticket::Warning(number) => self.warnings.get_mut(number),
            Ticket::Error(number) => (number.checked_sub(self.handed_over))
                .and_then(|position| self.errors.get_mut(position as usize)),
        };
        if let Some(problem) = problem {
            *problem = change(problem.clone());
        }
    }

    /// Until the trial ends, what would be an error is a warning that it was dropped.
    pub(super) fn begin_trial(&mut self) {
        self.trials.push(false);
    }

    /// Tells whether the trial has failed.
    pub(super) fn end_trial(&mut self) -> bool {
        self.trials.pop().unwrap_or_default()
    }

    pub(super) fn set_fatal(&mut self, error: Error) {
        self.fatal = Some(error);
    }

    /// Whether an error has come up since the last call.
    pub(super) fn take_raised(&mut self) -> bool {
        std::mem::take(&mut self.is_raised)
    }

    /// True only once: one cure fixes every false `standalone`.
    pub(super) fn is_first_standalone_error(&mut self) -> bool {
        !std::mem::replace(&mut self.has_standalone_error, true)
    }

    #[inline]
    pub fn policy(&self) -> &Policy {
        &self.policy
    }

    /// Lets reading that recovers go on at these elements.
    pub fn set_records(&mut self, ids: &[u32]) {
        if self.policy.recovers {
            self.records = ids.into();
        }
    }

    pub(super) fn records(&self) -> &[u32] {
        &self.records
    }

    /// Gives what it was before.
    pub(super) fn set_can_withdraw(&mut self, can_withdraw: bool) -> bool {
        std::mem::replace(&mut self.policy.can_withdraw, can_withdraw)
    }

    pub(super) fn wants_errors(&self) -> bool {
        self.errors.len() < self.policy.most_errors
    }

    pub(super) fn wants_suggestions(&self) -> bool {
        self.error_count + self.warnings.count() < MOST_SUGGESTIONS
    }

    pub(super) fn suggest(&self, search: impl FnOnce() -> Option<String>) -> Option<String> {
        self.wants_suggestions().then(search)?
    }
}

/// Handing over.
impl Problems {
    /// Whether there has been nothing to report, not even a warning.
    pub fn are_none(&self) -> bool {
        self.error_count == 0 && self.warnings.count() == 0 && self.fatal.is_none()
    }

    pub fn has_errors(&self) -> bool {
        !self.errors.is_empty()
    }

    /// The first validity error that is waiting.
    pub fn next_error(&mut self) -> Option<Error> {
        self.errors.pop_front().inspect(|_| self.handed_over += 1)
    }

    /// The error that ended the reading.
    pub fn fatal(&self) -> Option<&Error> {
        self.fatal.as_ref()
    }

    pub fn take_fatal(&mut self) -> Option<Error> {
        self.fatal.take()
    }

    pub fn warnings(&mut self) -> &mut Warnings {
        &mut self.warnings
    }

    /// Whether the text could be read only by mending it.
    pub fn has_mended(&self) -> bool {
        self.has_mended
    }

    /// How many validity errors there have been, kept or not.
    pub fn error_count(&self) -> u64 {
        self.error_count
    }
}

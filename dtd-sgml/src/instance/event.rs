//! What the parser tells of a document.

use std::ops::Range;

use dtd_core::{Error, Repair};

use crate::text::sdata;

/// What comes next, with every tag that was left out. A range is one of [`Parser::text`](super::Parser::text).
///
/// An error here has no place yet: it is that of the [latest token](super::Parser::locate).
#[derive(Debug)]
pub enum Event {
    /// An element opens.
    Start(Start),
    /// A piece of text. Several may follow each other.
    Text(Range<usize>),
    /// The innermost element closes, with the error if it is not complete.
    End(Option<Error>),
    /// Something is wrong, and reading goes on.
    Problem(Problem),
    /// The document is over.
    Finished,
}

/// An element that opens.
#[derive(Debug, Default)]
pub struct Start {
    /// As the DTD spells it, if it is declared.
    pub name: Range<usize>,
    /// The names and values that its tag gives, and the current values that it does not.
    pub attributes: Vec<[Range<usize>; 2]>,
    /// Why it may not come here.
    pub misfit: Option<Error>,
    /// What else is wrong with its tag.
    pub problems: Vec<Problem>,
}

/// What is wrong, and what the parser has made of it.
#[derive(Debug)]
pub struct Problem {
    /// What is wrong.
    pub error: Error,
    /// What has been done.
    pub repair: Repair,
    /// Who may let that pass.
    pub severity: Severity,
}

/// Which way of reading takes a [`Problem`] as a warning.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Severity {
    /// Lenient reading.
    Invalid,
    /// Lenient reading, and recovery.
    Mendable,
    /// Any.
    Warning,
}

impl Problem {
    pub(crate) fn invalid(error: Error, repair: Repair) -> Self {
        Self { error, repair, severity: Severity::Invalid }
    }

    pub(crate) fn mendable(error: Error, repair: Repair) -> Self {
        Self { error, repair, severity: Severity::Mendable }
    }

    pub(crate) fn warning(error: Error, repair: Repair) -> Self {
        Self { error, repair, severity: Severity::Warning }
    }

    /// For what is `written` so, which goes to `out` in its own place.
    pub(crate) fn kept_as_text(error: Error, written: &str, out: &mut String) -> Self {
        out.push_str(written);
        Self::mendable(error, Repair::Kept)
    }

    /// The same, unless it is whole and HTML has an entity of that name.
    pub(crate) fn undeclared_entity(name: &str, written: &str, out: &mut String) -> Self {
        let name_shown = String::from_iter(name.chars().take(64));
        let error = Error::invalid(format!("the entity `{name_shown}` is not declared"))
            .with_help("declare it, or write `&#38;` for an ampersand");
        let Some(text) = sdata::named(name).filter(|_| written.ends_with(';')) else {
            return Self::kept_as_text(error, written, out);
        };
        Self { repair: Repair::Replaced(text.to_owned()), ..Self::kept_as_text(error, text, out) }
    }

    /// Adds to those of one tag, of which a few are enough.
    pub(crate) fn note(problems: &mut Vec<Self>, problem: Self) {
        const MOST: usize = 100;
        if problems.len() < MOST {
            problems.push(problem);
        }
    }
}

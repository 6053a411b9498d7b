//! What the reader and a sink say to each other.

use std::io::Read;

use dtd_core::internal::subset::Instructions;

use super::Events;

/// What comes next in a document. It is well-formed, and in its place unless [`Stop`] says not.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Event {
    /// The element with this id has opened, and [`Events::attributes`] has its attributes.
    Start(u32),
    /// A piece of text, in [`Events::text`]. Several may follow each other.
    Text,
    /// The innermost element has closed.
    End,
    /// As [`End`](Self::End), but lenient reading drops the element after all, for an error in it.
    Withdrawn,
    /// White space that is not data. Only [`Events::next_verbatim`] gives it.
    Space,
    /// A whole processing instruction. Only [`Events::next_verbatim`] gives it.
    Instruction,
    /// The document is over.
    Finished,
}

/// Why a step gave no plain event. The errors wait among the document's problems.
#[derive(Clone, Copy, Debug)]
pub enum Stop {
    /// It found validity errors, and perhaps an event too. Reading can go on.
    Invalid(Option<Event>),
    /// The document cannot be read any further.
    Fatal,
}

/// Where the quick path has left off.
#[derive(Clone, Copy)]
pub(crate) enum Pause {
    BetweenTokens,
    InTag,
}

/// What takes the events of a whole document, for a [`Validator`](crate::Validator).
pub trait Sink {
    /// Whether it wants the instructions outside the root.
    const INSTRUCTIONS: Instructions;

    /// Reads `events` until they are finished or fatally stopped.
    fn drain(&mut self, events: &mut Events<'_>, source: &mut dyn Read);
}

/// Where a sink puts the blame for an error of its own.
#[derive(Clone, Copy)]
pub(crate) enum Blame {
    /// The position that reading has reached.
    Here,
    /// The tag of the element that has just opened.
    StartTag,
    /// The last text, from this many bytes on.
    Text(usize),
    /// The element that has just closed, whose tag was [remembered](Events::remember_tag).
    Closed,
}

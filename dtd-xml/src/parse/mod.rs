//! The one validating reader: it turns a document into tokens that are already checked.
//!
//! `quick` handles the tags that the schema predicts, and changes nothing unless it succeeds.
//! Everything else, and every error, is left to the careful code in the other files, which could
//! read any document alone. After a validity error the parser goes on, so one engine serves strict
//! and lenient reading, streams and `dtd validate`.

mod attributes;
mod careful;
#[cfg(test)]
mod conformance;
mod entities;
mod hints;
mod problems;
mod quick;
mod scan;
mod setup;
mod subset;
mod tags;
mod typed;

use std::cell::Cell;
use std::collections::VecDeque;
use std::io::Read;

use dtd_core::Location;
use dtd_core::internal::{Bound, Expansion, Files, Input, Limit};

use crate::Error;
use crate::check::{Dangling, Ids, Steps, Trail, Warnings};
use crate::schema::{Holds, Rules, Schema, State};
use hints::Hints;
pub(crate) use setup::{Opened, Settings};
pub(crate) use subset::Subset;
use typed::StackWatch;
pub use typed::{Given, Parse};

type Result<T> = std::result::Result<T, Error>;

/// The id of an element that starts, or one of the constants here.
pub type Token = u32;
/// A piece of text. Several may follow each other.
pub const TEXT: Token = u32::MAX - 1;
pub(crate) const END: Token = u32::MAX - 2;
/// The document is over.
pub(crate) const FINISHED: Token = u32::MAX - 3;
/// A validity error is waiting. [`Parser::resume`] goes on.
pub(crate) const INVALID: Token = u32::MAX - 4;
/// The document cannot be read any further.
pub(crate) const FATAL: Token = u32::MAX - 5;
/// The last token has been used, and the next is not read yet.
pub(crate) const USED: Token = u32::MAX - 6;

/// A [`Parser`] over any source. The source is its last field so that `&mut Parser<R>` coerces to
/// this: the code is compiled once, and a parser is still `Send` where its source is.
pub type AnyParser<'s, 'r> = Parser<'s, dyn Read + 'r>;

/// The state of reading one document against the schema `'s`.
pub struct Parser<'s, R: ?Sized> {
    token: Token,
    /// The document, or the innermost open entity.
    input: Input,
    /// The innermost open element.
    top: Frame<'s>,
    outer: Vec<Frame<'s>>,
    trail: Trail,
    hints: Box<Hints<'s>>,
    max_depth: usize,

    /// The current [`TEXT`].
    text: Piece,
    /// The current start tag: where it is, its number, and its attributes by index.
    tag_start: usize,
    tag_number: u64,
    slots: Vec<Slot>,
    has_attributes: bool,
    /// Text and values that are not in the window as they stand.
    spare: String,
    /// Text that is being joined from several pieces.
    joined: String,
    /// Where the CDATA section began that has run past the window.
    open_section: Option<Location>,
    stack: StackWatch,
    /// The memory that a stream's current record takes.
    record_size: Cell<usize>,

    schema: &'s Schema,
    settings: Settings,
    pub(crate) subset: Subset,
    root_seen: bool,
    standalone_reported: bool,
    /// The tag number and depth of the last stray text, to report each run once.
    last_stray: (u64, usize),
    ids: Ids<(Location, Steps)>,
    dangling: Option<Dangling<(Location, Steps)>>,
    entities: Vec<entities::Open>,
    files: Files,
    expansion: Expansion,

    pub(crate) errors: VecDeque<Error>,
    pub(crate) warnings: Warnings,
    pub(crate) fatal: Option<Error>,
    /// The token that [`INVALID`] stands in for.
    held: Token,
    /// An error came up in the current step.
    raised: bool,
    pub(crate) problem_count: u64,
    /// The depth of the element whose end tells if lenient reading would pass over the first error.
    lenient_if_completed: Option<usize>,
    /// The processing instructions after the root.
    pub(crate) epilog: Vec<String>,
    /// If set, what is normally dropped is written here.
    #[cfg(test)]
    dropped: Option<String>,

    source: R,
}

/// An open element. It is copied at every tag, so it is kept to three whole words.
#[derive(Clone, Copy)]
#[repr(C)] // Keeps the pointers apart, or they are loaded as one just after one was stored: a stall.
struct Frame<'s> {
    rules: &'s Rules,
    mode: Mode,
    state: &'s State,
}

/// How a [`Frame`]'s content is read. The quick path handles only the first three.
#[derive(Clone, Copy, PartialEq, Eq)]
#[repr(usize)]
enum Mode {
    SkipSpace,
    TakeText,
    /// Its tag was `<name/>`.
    Close,
    Careful,
    /// Its content went wrong and has not been complete since, so errors of order would cascade.
    Troubled,
    /// It is dropped, but its text counts as its parent's.
    Inlined,
}

impl<'s> Frame<'s> {
    #[inline]
    fn new(rules: &'s Rules, state: &'s State, mode: Mode) -> Self {
        Self { rules, mode, state }
    }

    fn start(rules: &'s Rules, mode: Mode) -> Self {
        Self::new(rules, &rules.states[0], mode)
    }
}

impl Mode {
    #[inline]
    fn of(rules: &Rules) -> Self {
        match rules.holds {
            Holds::Children => Self::SkipSpace,
            Holds::Text | Holds::Anything => Self::TakeText,
            Holds::Nothing | Holds::Unchecked => Self::Careful,
        }
    }
}

/// A range of the window, or of `spare`.
#[derive(Clone, Copy, Default)]
struct Piece {
    start: usize,
    end: usize,
    in_spare: bool,
}

/// An attribute's value, which is current if `tag_number` is the parser's.
#[derive(Clone, Copy, Default)]
struct Slot {
    tag_number: u64,
    value: Piece,
    /// Its place in an enumeration, or [`Slot::REJECTED`].
    variant: u32,
}

impl Slot {
    const REJECTED: u32 = u32::MAX;
}

impl<'s> AnyParser<'s, '_> {
    /// The next token, which stays next until it is [used](Self::consume).
    #[inline]
    pub fn peek(&mut self) -> Token {
        if self.token == USED { self.advance() } else { self.token }
    }

    /// The next token if it has been read, or else [`USED`].
    pub(crate) fn current(&self) -> Token {
        self.token
    }

    #[inline]
    pub(crate) fn consume(&mut self) {
        self.token = USED;
    }

    /// Whether reading has stopped at an error.
    pub(crate) fn is_stopped(&self) -> bool {
        matches!(self.token, INVALID | FATAL)
    }

    /// Goes on after [`INVALID`].
    pub(crate) fn resume(&mut self) {
        if self.token == INVALID {
            self.token = self.held;
        }
    }

    /// Checks on until only `depth` elements are open, or the document is over.
    pub(crate) fn skip_to_depth(&mut self, depth: usize) {
        self.resume();
        while self.depth() > depth && self.token != FATAL {
            self.advance();
        }
        if self.token != FATAL {
            self.consume();
        }
    }

    /// Checks the rest of the document.
    pub(crate) fn skip_to_end(&mut self) {
        self.resume();
        while !matches!(self.token, FINISHED | FATAL) {
            self.token = self.step_to_problem();
            self.resume();
        }
    }

    #[inline]
    fn bound(&self, limit: Limit) -> Bound {
        limit.within(&self.expansion.limits)
    }

    /// Fails, at `at`, if `amount` goes beyond `limit`.
    fn check_limit(&self, limit: Limit, amount: usize, at: usize) -> Result<()> {
        self.bound(limit).check(amount).map_err(|error| self.locate(error, at))
    }

    /// How many elements are open.
    #[inline]
    pub(crate) fn depth(&self) -> usize {
        self.outer.len()
    }

    #[inline(always)]
    fn open(&mut self, parent: Frame<'s>, child: Frame<'s>, tag_start: usize) {
        self.trail.open(child.rules.id);
        self.outer.push(parent);
        self.top = child;
        self.tag_start = tag_start;
        self.tag_number += 1;
        self.has_attributes = false;
    }

    #[inline(always)]
    fn close(&mut self) {
        self.trail.close();
        if let Some(parent) = self.outer.pop() {
            self.top = parent;
        }
    }
}

//! Reads a document's content.
//!
//! ```text
//! inputs ──> [statement] ──> lexer ──> reader ──> builder (structure, lines, attributes) ──> Event
//!    └────────────────────── skim ─────────────────────────────┘
//! ```

mod attributes;
mod builder;
mod event;
mod lexer;
mod lines;
mod reader;
mod sections;
mod skim;
mod statement;
mod strays;
mod structure;

use std::io::Read;
use std::ops::Range;
use std::sync::Arc;

use dtd_core::{Error, Location};
pub use event::{Event, Problem, Severity, Start};
use reader::{Context, Reader};
use skim::Hints;
pub use skim::{Follower, PlainTag};
pub(crate) use structure::{Fit, Structure};

use crate::grammar::Grammar;
use crate::prolog::Prolog;
use crate::text::Inputs;

/// One document, from its DOCTYPE on. The source of its bytes is passed to each step.
pub struct Parser {
    grammar: Arc<Grammar>,
    prolog: Arc<Prolog>,
    reader: Reader,
    hints: Hints,
}

impl Parser {
    pub(crate) fn new(
        inputs: Inputs,
        grammar: Arc<Grammar>,
        prolog: Prolog,
        root: Option<&str>,
    ) -> Self {
        let reader = Reader::new(inputs, &grammar, &prolog, root);
        Self { grammar, prolog: Arc::new(prolog), reader, hints: Hints::default() }
    }

    /// What comes next. After an error, the document cannot be read any further.
    #[inline]
    pub fn next(&mut self, source: &mut dyn Read) -> Result<Event, Error> {
        let (grammar, scope) = (&*self.grammar, self.prolog.scope(&self.grammar));
        self.reader.next(&mut Context { grammar, scope, source })
    }

    /// Checks on for as long as that is quick, and gives no events. Later text may then have a line end
    /// too many or too few.
    #[inline]
    pub fn skim(&mut self, follower: &mut impl Follower) {
        let scope = self.prolog.scope(&self.grammar);
        self.reader.skim(&self.grammar, scope, &mut self.hints, follower);
    }

    /// The text of a range in the last event.
    #[inline]
    pub fn text(&self, range: Range<usize>) -> &str {
        self.reader.text(range)
    }

    /// What stood before the root.
    pub fn prolog(&self) -> &Arc<Prolog> {
        &self.prolog
    }

    /// Where the token is that has caused the last event.
    pub fn location(&self) -> Location {
        self.reader.location()
    }

    /// Gives `error` that place, unless it has one, and the entities that lead there.
    pub fn locate(&self, error: Error) -> Error {
        self.reader.locate(error)
    }
}

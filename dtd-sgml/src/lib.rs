//! SGML (ISO 8879) as a front to the model of `dtd-core` and the events of `dtd-xml`. Use it through the
//! `sgml` feature of `dtd-xml`.
//!
//! ```text
//! text ──> declaration ──> prolog ──> grammar ──> Dtd
//!   └────────────────────> instance <────┴──> write
//! ```
//!
//! A `Dtd` holds what XML can say of the grammar, and allows all that the grammar does. So this crate
//! checks only the rest, and leaves attributes and IDs to the validator that takes its events.

mod declaration;
mod grammar;
mod instance;
mod prolog;
mod text;
mod write;

use std::path::PathBuf;

use dtd_core::internal::dialect::{Request, Syntax};
use dtd_core::internal::files::Files;
use dtd_core::{Dtd, Error};

/// SGML, as the syntax of a DTD or of documents.
///
/// ```
/// let loader = dtd_core::Loader::new().syntax(dtd_sgml::Sgml::new());
/// let dtd = loader.load_str("<!ELEMENT (dt | dd) - O (#PCDATA) -- a term, or what it means -->")?;
/// assert_eq!(dtd.elements().len(), 2);
/// # Ok::<(), dtd_core::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Sgml {
    declaration: Option<PathBuf>,
}

impl Sgml {
    /// Under the SGML declaration that the input begins with, or else a catalog's, or else the default.
    pub fn new() -> Self {
        Self::default()
    }

    /// Uses the SGML declaration in this file, in place of any other.
    pub fn declaration(mut self, path: impl Into<PathBuf>) -> Self {
        self.declaration = Some(path.into());
        self
    }
}

impl Syntax for Sgml {
    fn read(&self, request: Request<'_>) -> Result<(Dtd, Files), Error> {
        prolog::load(self, request)
    }
}

/// For `dtd-xml`. Any release may change it.
#[doc(hidden)]
pub mod internal {
    pub use crate::grammar::Grammar;
    pub use crate::instance::{Event, Follower, Parser, PlainTag, Problem, Severity, Start};
    pub use crate::prolog::{DtdKey, Opened, Prolog, Rules};
    pub use crate::write::{Checker, Writer};
}

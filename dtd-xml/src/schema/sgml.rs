//! The whole of an SGML DTD, of which the tables hold what XML can say.

use std::sync::{Arc, OnceLock};

use dtd_sgml::internal::Grammar;

use super::{Schema, Source};
use crate::Error;

pub(super) struct Whole {
    /// In generated code, its text and its identifier.
    compiled: (&'static str, &'static str),
    grammar: OnceLock<Result<Arc<Grammar>, Error>>,
}

impl Whole {
    pub fn of(source: &Source) -> Option<Self> {
        let Source::Loaded(dtd) = source else { return None };
        Some(Self { compiled: Default::default(), grammar: Ok(Grammar::of(dtd)?).into() })
    }
}

impl Schema {
    /// Gives a compiled DTD its declarations as SGML, and what a DOCTYPE would name it by.
    pub fn with_sgml(self, text: &'static str, identifier: &'static str) -> Self {
        Self {
            sgml: Some(Whole { compiled: (text, identifier), grammar: OnceLock::new() }),
            ..self
        }
    }

    /// A compiled one is parsed when it is first needed.
    pub(crate) fn grammar(&self) -> Result<&Arc<Grammar>, Error> {
        let Some(Whole { compiled: (text, identifier), grammar }) = &self.sgml else {
            return Err(Error::usage("SGML is asked for, and the DTD was read as XML")
                .with_help("load it with `Loader::syntax(Sgml::new())`"));
        };
        grammar
            .get_or_init(|| Grammar::parse(text, identifier).map(Arc::new))
            .as_ref()
            .map_err(Error::clone)
    }
}

//! A DTD under which some documents are valid.
//!
//! ```text
//! survey ──> census ──> attributes, content (learn, widen) ──> write
//! ```
//!
//! The census keeps counts and the distinct sequences of children, and nothing else of a document.

mod align;
mod attributes;
mod census;
mod content;
mod edits;
mod element;
mod groups;
mod learn;
mod links;
mod models;
mod runs;
mod tally;
mod widen;
mod write;

use std::io::Read;
use std::path::Path;

use dtd_xml::{Error, Limits, Report, Validator};

use census::Census;

/// Takes documents one after another.
pub struct Inference<'a> {
    reader: &'a Validator,
    census: Census<'a>,
}

/// What has come of it.
pub struct Inferred {
    /// The DTD, in one piece.
    pub text: String,
    /// How it differs from the base, if there is one.
    pub changes: Vec<Change>,
    /// How many documents were begun.
    pub documents: u64,
    /// How many elements it declares.
    pub elements: usize,
}

/// One difference from the base.
pub struct Change {
    /// In words, such as `made point@order optional`.
    pub what: String,
    /// How many documents are invalid without it.
    pub documents: u64,
}

impl<'a> Inference<'a> {
    /// Documents are read as `reader` would. The DTD that it was given, if any, is the base.
    pub fn new(reader: &'a Validator, limits: &Limits) -> Self {
        Self { reader, census: Census::new(base(reader), limits) }
    }

    /// Takes the documents of one input. Of one that has an error, what came before that counts.
    ///
    /// Fails if they have outgrown a limit, after which there is no DTD to be had.
    pub fn read(&mut self, source: &mut dyn Read, path: Option<&Path>) -> Result<Report, Error> {
        let report = self.reader.survey(source, path, &mut self.census);
        self.census.check().map_err(|error| path.into_iter().fold(error, Error::in_file))?;
        Ok(report)
    }

    /// The DTD for all that has been read.
    pub fn finish(self) -> Inferred {
        let (base, (elements, documents)) = (base(self.reader), self.census.finish());
        let changes = base.iter().flat_map(|_| &elements).flat_map(|it| it.changes(&elements));
        Inferred {
            changes: changes.collect(),
            documents,
            elements: elements.iter().filter(|element| element.content.model().is_some()).count(),
            text: write::dtd(base, &elements),
        }
    }
}

/// An SGML DTD is not widened. What is inferred is an XML DTD, for the documents once they are converted.
fn base(reader: &Validator) -> Option<&dtd_core::Dtd> {
    reader.given_dtd().filter(|dtd| dtd.dialect().is_none())
}

//! Reads a whole document into a value. All but the value itself is done here, whatever its type, so
//! that a user's crate need not compile it.

use std::io::Read;
use std::sync::Arc;

use dtd_core::internal::text::{Origin, Original};

use super::typed::{FINISHED, Purpose, Reader, Trace};
use crate::doctype::Subset;
use crate::edit::{Recorder, Source};
use crate::schema::Schema;
use crate::{ElementRef, Error, ErrorKind, ReadOptions, Repair};

/// The type of the root.
pub(super) struct Root<'a> {
    pub schema: &'static Schema,
    /// The elements that it can be.
    pub ids: &'static [u32],
    /// Reads one and keeps it. False if there is none.
    pub read: &'a mut dyn FnMut(&mut Reader<'_>) -> bool,
}

/// What a document has beside its root and its warnings.
#[derive(Clone, Debug)]
pub(super) struct Around {
    pub omitted_warnings: u64,
    pub subset: Subset,
    pub epilog: Vec<String>,
    pub source: Option<Arc<Source>>,
}

/// A document that has been read, and whose root the caller has.
pub(super) struct Whole {
    warnings: Vec<Error>,
    around: Around,
    /// Its text, if that is to be kept.
    text: Option<(Original, Trace)>,
}

/// For a caller that wants only the root.
pub(super) fn read_root(
    source: &mut dyn Read,
    origin: &Origin,
    root: Root<'_>,
) -> Result<(), Error> {
    let options = ReadOptions::for_xml();
    let events = options.open(source, origin, &root)?;
    build(&mut *options.builder(source, events, Purpose::Document), root)
}

impl Whole {
    pub fn read(
        options: &ReadOptions,
        source: &mut dyn Read,
        origin: &Origin,
        root: Root<'_>,
    ) -> Result<Self, Error> {
        if !options.keeps_source() {
            let events = options.open(source, origin, &root)?;
            return Self::built(&mut *options.builder(source, events, Purpose::Document), root);
        }
        let mut recorder = Recorder::new(source);
        let events = options.open(&mut recorder, origin, &root)?;
        let mut builder = options.builder(&mut recorder, events, Purpose::Document);
        builder.keep_trace();
        let mut whole = Self::built(&mut *builder, root)?;
        match builder.into_trace() {
            Some(trace) => {
                whole.text = Some((options.original(recorder.into_bytes(), origin)?, trace))
            }
            None => whole.warnings.push(source_is_lost()),
        }
        Ok(whole)
    }

    fn built(reader: &mut Reader<'_>, root: Root<'_>) -> Result<Self, Error> {
        build(reader, root)?;
        let events = reader.events_mut();
        let around = Around {
            omitted_warnings: events.problems().warnings().omitted(),
            subset: events.subset().clone(),
            epilog: events.epilog().to_vec(),
            source: None,
        };
        Ok(Self { warnings: events.problems().warnings().take(), around, text: None })
    }

    /// Maps any text that was kept to the `root`. Gives the warnings and the rest.
    pub fn finish(
        self,
        root: ElementRef<'_>,
        options: &ReadOptions,
    ) -> Result<(Vec<Error>, Around), Error> {
        let Self { warnings, mut around, text } = self;
        if let Some((original, trace)) = text {
            around.source =
                Some(Arc::new(Source::new(original, trace, options, &around.subset, root)?));
        }
        Ok((warnings, around))
    }
}

fn build(reader: &mut Reader<'_>, root: Root<'_>) -> Result<(), Error> {
    reader.begin_value();
    let has_root = (root.read)(reader);
    if reader.peek() == FINISHED && has_root { Ok(()) } else { Err(failure(reader)) }
}

fn source_is_lost() -> Error {
    Error::new(ErrorKind::Warning, "the source is not well-formed, and cannot be kept")
        .with_help("saving writes the whole document anew")
        .with_repair(Repair::Dropped)
}

/// Why a read stopped. Validity means nothing for input that is not XML, and an unclosed tag
/// often looks like a misplaced element first, so the rest is checked before answering.
#[cold]
fn failure(reader: &mut Reader<'_>) -> Error {
    reader.stop();
    reader.skip_to_end();
    let problems = reader.events_mut().problems();
    match (problems.take_fatal(), problems.next_error()) {
        (Some(fatal), Some(invalid)) if fatal.kind() != ErrorKind::NotWellFormed => invalid,
        (Some(error), _) | (None, Some(error)) => error,
        (None, None) => unreachable!("a reader stops only with an error"),
    }
}

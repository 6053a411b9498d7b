//! Whole documents that follow each other in one input.

use std::fmt;
use std::io::Read;
use std::iter::FusedIterator;
use std::marker::PhantomData;

use dtd_core::internal::text::{Origin, Splitter};

use crate::{Document, Element, Error, ErrorKind, Limits, ReadOptions};

/// An iterator over documents that follow each other in one input, as in the USPTO's weekly files.
/// Make one with [`Element::documents`] or [`ReadOptions::documents`].
///
/// Each has its own prolog, encoding, entities and IDs, and only one is in memory at a time. A bad
/// one gives one error, and the next is read. An error in reading the input itself is the last item.
///
/// ```
/// use dtd_xml::prelude::*;
/// dtd_xml::dtd!(inline = "<!ELEMENT grant (#PCDATA)>");
///
/// let week = "<?xml version='1.0'?><grant>Hinge</grant>\n<?xml version='1.0'?><grant>Lid</grant>";
/// let grants = Grant::documents(week.as_bytes()).collect::<Result<Vec<_>, _>>()?;
/// assert_eq!(grants[1].root.text, "Lid");
/// # Ok::<(), dtd_xml::Error>(())
/// ```
#[must_use = "documents are read only as they are iterated"]
pub struct Documents<T, R> {
    options: ReadOptions,
    inputs: Sequence<R>,
    root: PhantomData<fn() -> T>,
}

impl<T: Element, R: Read> Documents<T, R> {
    pub(super) fn new(options: ReadOptions, source: R, limits: &Limits) -> Self {
        Self {
            options,
            inputs: Sequence::new(source, Origin::default(), limits),
            root: PhantomData,
        }
    }
}

impl<T: Element, R: Read> Iterator for Documents<T, R> {
    type Item = Result<Document<T>, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        self.inputs.next(|source, origin| Document::read(&self.options, source, origin))
    }
}

impl<T: Element, R: Read> FusedIterator for Documents<T, R> {}

impl<T, R> fmt::Debug for Documents<T, R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Documents").field("options", &self.options).finish_non_exhaustive()
    }
}

/// The documents of one input, for any way of reading one.
pub(crate) struct Sequence<R> {
    splitter: Splitter<R>,
    progress: Progress,
}

#[derive(Clone, Copy)]
enum Progress {
    AtFirst,
    After { was_well_formed: bool },
    Over,
}

impl<R: Read> Sequence<R> {
    pub fn new(source: R, origin: Origin, limits: &Limits) -> Self {
        Self { splitter: Splitter::new(source, origin, limits), progress: Progress::AtFirst }
    }

    /// What `read` makes of the next document.
    pub fn next<T>(
        &mut self,
        read: impl FnOnce(&mut dyn Read, &Origin) -> Result<T, Error>,
    ) -> Option<Result<T, Error>> {
        Some(self.begin()?.and_then(|origin| {
            read(self.source(), &origin).inspect_err(|error| self.note_failure(error))
        }))
    }

    /// Moves on to the next document. An error is the last item.
    pub fn begin(&mut self) -> Option<Result<Origin, Error>> {
        let has_more = match std::mem::replace(&mut self.progress, Progress::Over) {
            Progress::AtFirst => Ok(true),
            Progress::After { was_well_formed } => self.splitter.next_document(was_well_formed),
            Progress::Over => Ok(false),
        };
        let origin = self.splitter.origin().clone();
        match has_more {
            Ok(has_more) => has_more.then(|| {
                self.progress = Progress::After { was_well_formed: true };
                Ok(origin)
            }),
            Err(error) => {
                Some(Err(origin.file.iter().fold(error, |error, file| error.in_file(file))))
            }
        }
    }

    /// The bytes of the document that has begun.
    pub fn source(&mut self) -> &mut dyn Read {
        &mut self.splitter
    }

    /// Takes the `error` that has ended the reading of that document.
    pub fn note_failure(&mut self, error: &Error) {
        self.progress =
            Progress::After { was_well_formed: error.kind() != ErrorKind::NotWellFormed };
    }
}

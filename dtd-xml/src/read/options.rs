//! Options for typed reading.

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use dtd_core::internal::files::{Files, open_file};
use dtd_core::internal::limits::Limit;
use dtd_core::internal::subset::Instructions;
use dtd_core::internal::text::{Origin, Original};

use super::events::{Events, Opened, Policy, Roots, Settings};
use super::typed::{Builder, Purpose};
use crate::edit::Recorder;
use crate::schema::Schema;
use crate::v1::Compiled;
use crate::{Document, Element, Error, ExternalId, Limits, Record, Stream};

/// Options for reading, and the reading methods that give a whole [`Document`].
///
/// The compiled DTD stands in for the document's external subset, which is never opened. The
/// document's internal subset is read. The network is never used.
///
/// ```
/// dtd_xml::dtd!(inline = "<!ELEMENT title (#PCDATA)>");
///
/// let xml = r#"<title new="1">On <em>drift</em></title>"#;
/// let document = dtd_xml::ReadOptions::new().lenient(true).read_str::<Title>(xml)?;
/// assert_eq!(document.root.text, "On drift");
/// assert_eq!(document.warnings.len(), 2);
/// # Ok::<(), dtd_xml::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct ReadOptions {
    lenient: bool,
    entity_codes: bool,
    keep_source: bool,
    max_warnings: Option<usize>,
    limits: Limits,
    files: Files,
}

impl ReadOptions {
    /// Strict reading, with the default limits and no external entities.
    pub fn new() -> Self {
        Self::default()
    }

    /// Turns into warnings the validity errors that the types can do without: undeclared
    /// attributes, undeclared or misplaced elements and text, bad values of optional attributes,
    /// duplicate IDs and dangling IDREFs.
    ///
    /// What is passed over is dropped, except for the text inside a dropped inline element. A
    /// missing required child or attribute is still an error, as is XML that is not well-formed.
    pub fn lenient(mut self, lenient: bool) -> Self {
        self.lenient = lenient;
        self
    }

    /// How many warnings to keep: by default 50,000 for a document, and 1,000 between calls of
    /// [`Stream::take_warnings`]. One of over 1 KiB counts as several. The rest are only counted.
    pub fn max_warnings(mut self, count: usize) -> Self {
        self.max_warnings = Some(count);
        self
    }

    /// Where a `(#PCDATA)` element holds just one entity reference, gives the entity's name and
    /// not its text: `n` for JMdict's `<pos>&n;</pos>`. Such an element is then written with the
    /// name as its text.
    pub fn entity_codes(mut self, enabled: bool) -> Self {
        self.entity_codes = enabled;
        self
    }

    /// Keeps the document's text, so that [saving](Document::save) it changes only what was changed,
    /// and so that it can tell [where](Document::location) an element is. Streams ignore this.
    pub fn keep_source(mut self, enabled: bool) -> Self {
        self.keep_source = enabled;
        self
    }

    /// Lets the document read external entities from regular files under `folder`. Symbolic links
    /// and `..` are resolved first. Call it again for more folders.
    ///
    /// In a document that is not read from a file, relative names start from these folders.
    pub fn allow_files_in(mut self, folder: impl Into<PathBuf>) -> Self {
        self.files.allow(&folder.into());
        self
    }

    /// Says where the DTD's own files are, for the external entities that it declares, and allows
    /// that folder.
    ///
    /// Without it, the DTD is where the document's DOCTYPE says, if that is an allowed file, or else
    /// in the one allowed folder that has a file of its name.
    pub fn dtd_folder(mut self, folder: impl Into<PathBuf>) -> Self {
        let folder = folder.into();
        self.files.set_dtd_folder(&folder);
        self.allow_files_in(folder)
    }

    /// Asks `resolver` for the bytes of each external entity. Where it gives `None`, the allowed
    /// folders are tried.
    pub fn resolver(
        mut self,
        resolver: impl Fn(&ExternalId) -> io::Result<Option<Vec<u8>>> + Send + Sync + 'static,
    ) -> Self {
        self.files.set_resolver(Arc::new(resolver));
        self
    }

    /// Replaces the default limits.
    pub fn limits(mut self, limits: Limits) -> Self {
        self.limits = limits;
        self
    }

    /// Reads a document from a string. Any declared encoding is ignored.
    pub fn read_str<T: Element>(&self, xml: &str) -> Result<Document<T>, Error> {
        self.read(&mut xml.as_bytes(), &Origin::string())
    }

    /// Reads a document from bytes, in the encoding that they declare.
    pub fn read_bytes<T: Element>(&self, xml: &[u8]) -> Result<Document<T>, Error> {
        self.read_from(xml)
    }

    /// Reads a document from a reader, which needs no buffering.
    pub fn read_from<T: Element>(&self, mut reader: impl Read) -> Result<Document<T>, Error> {
        self.read(&mut reader, &Origin::default())
    }

    /// Reads a document from a file.
    pub fn read_file<T: Element>(&self, path: impl AsRef<Path>) -> Result<Document<T>, Error> {
        let path = path.as_ref();
        self.read(&mut open_file(path)?, &Origin::file(path))
    }

    /// Reads the records of type `T` beneath a `Root`, one at a time.
    pub fn stream<Root: Element, T: Record<Root>>(self, reader: impl Read) -> Stream<T, impl Read> {
        Stream::new(self.open::<Root, _>(reader, &Origin::default(), Purpose::Records))
    }

    /// As [`stream`](Self::stream), from a file, which errors then name.
    pub fn stream_file<Root: Element, T: Record<Root>>(
        self,
        path: impl AsRef<Path>,
    ) -> Stream<T, File> {
        let (path, origin) = (path.as_ref(), Origin::file(path.as_ref()));
        Stream::new(
            open_file(path).and_then(|file| self.open::<Root, _>(file, &origin, Purpose::Records)),
        )
    }

    fn read<T: Element>(
        &self,
        source: &mut dyn Read,
        origin: &Origin,
    ) -> Result<Document<T>, Error> {
        let read = |source: &mut dyn Read| {
            Document::<T>::read(&mut *self.open::<T, _>(source, origin, Purpose::Document)?)
        };
        if !self.keep_source {
            return read(source);
        }
        let mut recorder = Recorder::new(source);
        let document = read(&mut recorder)?;
        let original = Original::new(recorder.into_bytes(), origin.clone(), &self.limits)?;
        document.with_source(original, self)
    }

    pub(crate) fn gives_entity_codes(&self) -> bool {
        self.entity_codes
    }

    /// The events of a document that has been read with these options, from its `text`.
    pub(crate) fn events_again(
        &self,
        text: &mut dyn Read,
        origin: &Origin,
        schema: &'static Schema,
    ) -> Result<Events<'static>, Error> {
        // The text can be longer than the bytes that it came from.
        let again =
            self.clone().max_warnings(0).limits(Limit::InputSize.set(self.limits, usize::MAX));
        let origin = Origin { is_string: true, ..origin.clone() };
        again.events(text, &origin, schema, Roots::Any, Purpose::Records)
    }

    fn open<Root: Element, R: Read>(
        &self,
        mut source: R,
        origin: &Origin,
        purpose: Purpose,
    ) -> Result<Box<Builder<R>>, Error> {
        let events = self.events(
            &mut source,
            origin,
            Root::Dtd::schema(),
            Roots::Among(Root::FIRST),
            purpose,
        )?;
        Ok(Box::new(Builder::new(source, events, purpose, self.entity_codes)))
    }

    fn events(
        &self,
        source: &mut dyn Read,
        origin: &Origin,
        schema: &'static Schema,
        roots: Roots,
        purpose: Purpose,
    ) -> Result<Events<'static>, Error> {
        let (instructions, most_warnings) = match purpose {
            Purpose::Document => (Instructions::Keep, 50_000),
            Purpose::Records => (Instructions::Skip, 1000),
        };
        let problems = Policy {
            is_lenient: self.lenient,
            offers_lenient: true,
            most_errors: 1,
            most_warnings: self.max_warnings.unwrap_or(most_warnings),
        };
        let settings = Settings { roots, instructions, problems, limits: self.limits };
        Opened::new(source, origin, self.files.for_document(origin), settings)?
            .with_stand_in(schema)
    }
}

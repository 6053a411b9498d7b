//! Options for typed reading.

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use dtd_core::internal::files::{Files, open_file};
use dtd_core::internal::limits::Limit;
use dtd_core::internal::subset::Instructions;
use dtd_core::internal::text::{Origin, Original};

use super::events::{Events, Opened, Policy, Recovery, Roots, Settings};
use super::modes::{Modes, only_for_xml};
use super::typed::{Builder, Purpose};
use super::whole;
use crate::schema::Schema;
use crate::v1::Compiled;
use crate::{Document, Documents, Element, Error, ExternalId, Limits, Record, Stream};

/// Options for reading, and the reading methods that give a whole [`Document`].
///
/// The compiled DTD stands in for the document's external subset, which is never opened. The
/// document's internal subset is read. The network is never used. For types from an SGML DTD, the
/// input is SGML.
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
    modes: Modes,
    entity_codes: bool,
    keep_source: bool,
    skipped: Vec<&'static str>,
    max_warnings: Option<usize>,
    limits: Limits,
    files: Files,
    /// The input is XML, even for types from an SGML DTD.
    is_xml: bool,
    is_concatenated: bool,
}

impl ReadOptions {
    /// Strict reading, with the default limits and no external entities.
    pub fn new() -> Self {
        Self::default()
    }

    /// Turns into warnings the validity errors that the types can do without, and implies
    /// [`namespaces`](Self::namespaces). Each warning tells its [`repair`](Error::repair).
    ///
    /// A declared child is kept wherever the type has room for it, in whatever order it comes. What is
    /// undeclared or has no room is dropped, except for the text inside an inline element. A missing
    /// required child or attribute is still an error, as is XML that is not well-formed.
    pub fn lenient(mut self, lenient: bool) -> Self {
        self.modes.lenient = lenient;
        self
    }

    /// Where the DTD binds a prefix or the default namespace, by a fixed or default `xmlns` value,
    /// takes any prefix for that namespace as the same: `m:math` for JATS's `mml:math`. Further
    /// `xmlns` attributes are no error, and are not kept.
    pub fn namespaces(mut self, enabled: bool) -> Self {
        self.modes.namespaces = enabled;
        self
    }

    /// Mends input that is not well-formed, with a warning each time: forbidden characters, bad
    /// bytes, a wrong encoding label, a bare `&` or `<`, undeclared entities, surrogate pairs, and
    /// junk before `<?xml` or after the root.
    ///
    /// A stream gives an error for a record that cannot be mended, and goes on at the next.
    pub fn recover(mut self, enabled: bool) -> Self {
        self.modes.recovery = enabled.then(Recovery::new);
        self
    }

    /// Reads bytes in the encoding with this label, whatever the document declares.
    pub fn encoding(mut self, label: impl AsRef<str>) -> Self {
        self.modes.encoding = Some(label.as_ref().into());
        self
    }

    /// Carries out XInclude 1.0 before validating. The files must be
    /// [allowed](Self::allow_files_in), as external entities must.
    pub fn xinclude(mut self, enabled: bool) -> Self {
        self.modes.xinclude = enabled;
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
    /// and so that it can tell [where](Document::location) an element is. Streams ignore this, and
    /// the text of a document that had to be [mended](Self::recover) is not kept.
    pub fn keep_source(mut self, enabled: bool) -> Self {
        self.keep_source = enabled;
        self
    }

    /// Validates the elements of type `E` and does not build them, which saves time and memory. Call
    /// it again for more types.
    ///
    /// An element is built all the same in a parent whose type cannot always do without it. With
    /// [`keep_source`](Self::keep_source) it is an error, as saving would delete them.
    ///
    /// ```
    /// dtd_xml::dtd!(inline = r#"
    ///     <!ELEMENT paper (title, cite*)> <!ELEMENT title (#PCDATA)> <!ELEMENT cite (#PCDATA)>
    /// "#);
    ///
    /// let xml = "<paper><title>On drift</title><cite>A</cite><cite>B</cite></paper>";
    /// let paper = dtd_xml::ReadOptions::new().skip::<Cite>().read_str::<Paper>(xml)?.root;
    /// assert_eq!(paper, Paper::new("On drift"));
    /// # Ok::<(), dtd_xml::Error>(())
    /// ```
    pub fn skip<E: Element>(mut self) -> Self {
        self.skipped.extend(E::FIRST.iter().map(|&id| E::Dtd::schema().name(id)));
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
        Document::read(self, &mut xml.as_bytes(), &Origin::string())
    }

    /// Reads a document from bytes, in the encoding that they declare.
    pub fn read_bytes<T: Element>(&self, xml: &[u8]) -> Result<Document<T>, Error> {
        self.read_from(xml)
    }

    /// Reads a document from a reader, which needs no buffering.
    pub fn read_from<T: Element>(&self, mut reader: impl Read) -> Result<Document<T>, Error> {
        Document::read(self, &mut reader, &Origin::default())
    }

    /// Reads a document from a file.
    pub fn read_file<T: Element>(&self, path: impl AsRef<Path>) -> Result<Document<T>, Error> {
        let path = path.as_ref();
        Document::read(self, &mut open_file(path)?, &Origin::file(path))
    }

    /// Reads the records of type `T` beneath a `Root`, one at a time.
    pub fn stream<Root: Element, T: Record<Root>>(self, reader: impl Read) -> Stream<T, impl Read> {
        Stream::new(self.open_stream::<Root, _>(reader, &Origin::default(), T::FIRST))
    }

    /// As [`stream`](Self::stream), from a file, which errors then name.
    pub fn stream_file<Root: Element, T: Record<Root>>(
        self,
        path: impl AsRef<Path>,
    ) -> Stream<T, File> {
        let (path, origin) = (path.as_ref(), Origin::file(path.as_ref()));
        Stream::new(
            open_file(path).and_then(|file| self.open_stream::<Root, _>(file, &origin, T::FIRST)),
        )
    }

    /// Reads documents that follow each other in one input. See [`Documents`].
    pub fn documents<T: Element>(self, reader: impl Read) -> Documents<T, impl Read> {
        let limits = self.limits;
        Documents::new(Self { is_concatenated: true, ..self }, reader, &limits)
    }

    /// The default options, for the methods that have XML in their names.
    pub(super) fn for_xml() -> Self {
        Self { is_xml: true, ..Self::new() }
    }

    pub(super) fn keeps_source(&self) -> bool {
        self.keep_source
    }

    /// The text of a document that was read from these `bytes`.
    pub(super) fn original(&self, bytes: Vec<u8>, origin: &Origin) -> Result<Original, Error> {
        Original::new(bytes, self.modes.decoding(origin), &self.limits)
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
        let settings = self.modes.settings(Limit::InputSize.set(self.limits, usize::MAX));
        let mut origin = origin.clone();
        origin.is_string = true;
        self.events(text, &origin, schema, settings)
    }

    /// The events of a whole document.
    pub(super) fn open(
        &self,
        source: &mut dyn Read,
        origin: &Origin,
        root: &whole::Root<'_>,
    ) -> Result<Events<'static>, Error> {
        if root.schema.is_sgml() && (self.keep_source || self.is_concatenated) {
            return Err(only_for_xml(if self.keep_source {
                "keeping the source"
            } else {
                "`documents`"
            }));
        }
        if self.keep_source && !self.skipped.is_empty() {
            return Err(Error::usage("saving would delete the elements that are skipped")
                .with_help("use `skip` or `keep_source`, and not both"));
        }
        self.events(source, origin, root.schema, self.settings(Purpose::Document, root.ids))
    }

    fn open_stream<Root: Element, R: Read>(
        &self,
        mut source: R,
        origin: &Origin,
        records: &'static [u32],
    ) -> Result<Box<Builder<R>>, Error> {
        let settings = self.settings(Purpose::Records, Root::FIRST);
        let mut events = self.events(&mut source, origin, Root::Dtd::schema(), settings)?;
        events.problems().set_records(records);
        Ok(self.builder(source, events, Purpose::Records))
    }

    pub(super) fn builder<R>(
        &self,
        source: R,
        events: Events<'static>,
        purpose: Purpose,
    ) -> Box<Builder<R>> {
        Box::new(Builder::new(source, events, purpose, self.entity_codes))
    }

    fn settings(&self, purpose: Purpose, roots: &'static [u32]) -> Settings {
        let (instructions, most_warnings) = match purpose {
            Purpose::Document => (Instructions::Keep, 50_000),
            Purpose::Records => (Instructions::Skip, 1000),
        };
        let plain = self.modes.settings(self.limits);
        let problems = Policy {
            can_withdraw: purpose == Purpose::Document,
            most_warnings: self.max_warnings.unwrap_or(most_warnings),
            ..plain.problems
        };
        Settings { roots: Roots::Among(roots), instructions, problems, ..plain }
    }

    fn events(
        &self,
        source: &mut dyn Read,
        origin: &Origin,
        schema: &'static Schema,
        settings: Settings,
    ) -> Result<Events<'static>, Error> {
        let (files, origin) = (self.files.for_document(origin), self.modes.decoding(origin));
        let mut events = match schema.is_sgml() && !self.is_xml {
            #[cfg(feature = "sgml")]
            true => super::sgml::with_stand_in(source, &origin, files, settings, schema)?,
            _ => Opened::new(source, &origin, files, settings)?.with_stand_in(schema)?,
        };
        if !self.skipped.is_empty() {
            events.omit(self.skipped_ids(schema)?);
        }
        Ok(events)
    }

    fn skipped_ids(&self, schema: &Schema) -> Result<Arc<[u32]>, Error> {
        let id_of = |name: &&str| match schema.element(name) {
            Some(rules) => Ok(rules.id),
            None => Err(Error::usage(format!("<{name}> is to be skipped, but is of another DTD"))
                .with_help("give `skip` a type from the same module as the root's")),
        };
        self.skipped.iter().map(id_of).collect()
    }
}

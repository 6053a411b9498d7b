//! Validation against a DTD that is known only at run time.

use std::cell::OnceCell;
use std::fmt;
use std::io::Read;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use dtd_core::internal::files::{Files, open_file};
use dtd_core::internal::subset::Instructions;
use dtd_core::internal::text::Origin;

use super::documents::Sequence;
use super::events::{Events, Observer, Opened, Policy, Recovery, Settings, Sink};
use super::modes::{Modes, only_for_xml};
#[cfg(feature = "sgml")]
use super::sgml;
use super::subsets::{Compiled, NAME_THE_DTD, Rights, Subsets};
use super::threads::{SharedVerdict, thread_count};
use crate::records::Input;
use crate::schema::Schema;
use crate::{Dtd, Error, Limits, Report};

/// Validates documents without generated types, and goes on after a validity error.
///
/// It follows each document's own DOCTYPE, exactly as XML prescribes, unless it is given a
/// [`dtd`](Self::dtd). A DTD that several documents name, with no internal subset to change it,
/// is compiled once. One validator can serve many threads.
///
/// ```
/// let xml = "<!DOCTYPE a [<!ELEMENT a (b)> <!ELEMENT b EMPTY>]><a x=''></a>";
/// let report = dtd_xml::Validator::new().validate_reader(xml.as_bytes(), None);
/// assert_eq!(report.errors().len(), 2);
/// assert_eq!(report.errors()[1].message(), "found </a>, expected <b>");
/// ```
#[must_use]
pub struct Validator {
    stand_in: Option<Schema>,
    files: Files,
    uses_system_catalogs: bool,
    allows_document_folder: bool,
    limits: Limits,
    max_errors: usize,
    modes: Modes,
    is_concatenated: bool,
    threads: usize,
    subsets: Subsets,
    /// Set if documents are SGML.
    #[cfg(feature = "sgml")]
    sgml: Option<sgml::OwnDtds>,
}

impl Validator {
    /// A validator that reads no other file, with the default limits.
    pub fn new() -> Self {
        Self {
            stand_in: None,
            files: Files::default(),
            uses_system_catalogs: false,
            allows_document_folder: false,
            limits: Limits::new(),
            max_errors: 100,
            modes: Modes::default(),
            is_concatenated: false,
            threads: 1,
            subsets: Subsets::default(),
            #[cfg(feature = "sgml")]
            sgml: None,
        }
    }

    /// Uses `dtd` in place of each document's external subset, as generated types do. If it is
    /// SGML, so are the documents.
    pub fn dtd(mut self, dtd: Dtd) -> Self {
        dtd.folder().inspect(|folder| self.files.set_dtd_folder(folder));
        self.stand_in = Some(Schema::loaded(dtd));
        self
    }

    /// Reads documents as SGML, each under the DTD that its DOCTYPE names.
    ///
    /// ```
    /// let sgml = "<!doctype list [<!element list o o (item+)> <!element item - o (#pcdata)>]><item>A<item>B";
    /// let validator = dtd_xml::Validator::new().sgml(dtd_xml::Sgml::new());
    /// assert!(validator.validate_reader(sgml.as_bytes(), None).is_valid());
    /// ```
    #[cfg(feature = "sgml")]
    pub fn sgml(mut self, options: crate::Sgml) -> Self {
        self.sgml = Some(sgml::OwnDtds::new(options));
        self
    }

    /// Adds an OASIS XML catalog or an SGML Open one. What it maps to may be read, with the modules beside it.
    pub fn catalog(mut self, path: impl AsRef<Path>) -> Result<Self, Error> {
        self.files.add_catalog(path.as_ref()).map(|()| self)
    }

    /// Adds the catalogs in `XML_CATALOG_FILES` or, if that is not set, `/etc/xml/catalog`. For SGML
    /// they are those in `SGML_CATALOG_FILES`, or `/etc/sgml/catalog`.
    pub fn system_catalogs(mut self) -> Self {
        self.uses_system_catalogs = true;
        self.files.add_system_catalogs();
        self
    }

    /// Lets documents read regular files under `folder`.
    pub fn allow_files_in(mut self, folder: impl Into<PathBuf>) -> Self {
        self.files.allow(&folder.into());
        self
    }

    /// Lets each document read regular files under its own folder.
    pub fn allow_document_folder(mut self, allowed: bool) -> Self {
        self.allows_document_folder = allowed;
        self
    }

    /// Replaces the default limits.
    pub fn limits(mut self, limits: Limits) -> Self {
        self.limits = limits;
        self
    }

    /// How many validity errors to keep for an input, and how many warnings. Default 100, and at least 1.
    pub fn max_errors(mut self, count: usize) -> Self {
        self.max_errors = count.max(1);
        self
    }

    /// As [`ReadOptions::lenient`](crate::ReadOptions::lenient).
    pub fn lenient(mut self, lenient: bool) -> Self {
        self.modes.lenient = lenient;
        self
    }

    /// As [`ReadOptions::namespaces`](crate::ReadOptions::namespaces).
    pub fn namespaces(mut self, enabled: bool) -> Self {
        self.modes.namespaces = enabled;
        self
    }

    /// As [`ReadOptions::recover`](crate::ReadOptions::recover).
    pub fn recover(mut self, enabled: bool) -> Self {
        self.modes.recovery = enabled.then(Recovery::new);
        self
    }

    /// As [`ReadOptions::encoding`](crate::ReadOptions::encoding).
    pub fn encoding(mut self, label: impl AsRef<str>) -> Self {
        self.modes.encoding = Some(label.as_ref().into());
        self
    }

    /// As [`ReadOptions::xinclude`](crate::ReadOptions::xinclude).
    pub fn xinclude(mut self, enabled: bool) -> Self {
        self.modes.xinclude = enabled;
        self
    }

    /// Takes an input as [documents that follow each other](crate::Documents), and reports on them all.
    pub fn concatenated(mut self, enabled: bool) -> Self {
        self.is_concatenated = enabled;
        self
    }

    /// Reads each large document of records on this many threads, or with 0 on one for each core. The
    /// default is 1. The report is the same. [`ParMap`](crate::ParMap) tells what can be shared out.
    pub fn threads(mut self, count: usize) -> Self {
        self.threads = thread_count(count);
        self
    }

    /// Validates the document in a file.
    pub fn validate_file(&self, path: impl AsRef<Path>) -> Report {
        let path = path.as_ref();
        match open_file(path) {
            Ok(file) => self.validate_reader(file, Some(path)),
            Err(error) => Report::new(self.max_errors).ended_by(Some(error)),
        }
    }

    /// Validates the document in a reader. `path` names it in errors, and relative references
    /// start from there.
    pub fn validate_reader(&self, mut reader: impl Read, path: Option<&Path>) -> Report {
        match if self.is_sgml() { 1 } else { self.threads } {
            1 => self.validate_into(&mut reader, path, &mut Verdict),
            threads => self.validate_into(&mut reader, path, &mut SharedVerdict { threads }),
        }
    }

    /// As [`validate_reader`](Self::validate_reader), while `sink` takes the events.
    #[doc(hidden)]
    pub fn validate_into<S: Sink>(
        &self,
        source: &mut dyn Read,
        path: Option<&Path>,
        sink: &mut S,
    ) -> Report {
        self.each_document(source, path, &mut |source, origin, report| {
            self.run(source, origin, S::INSTRUCTIONS, report, &mut |events, source| {
                sink.drain(events, source)
            })
        })
    }

    /// Shows `observer` what the input holds, and checks only that it is well-formed. Of a DTD it takes
    /// only the entities and the prefixes, and only of one that it [was given](Self::dtd). SGML cannot be
    /// read without being validated.
    #[doc(hidden)]
    pub fn survey(
        &self,
        source: &mut dyn Read,
        path: Option<&Path>,
        observer: &mut impl Observer,
    ) -> Report {
        #[cfg(feature = "sgml")]
        if self.is_sgml() {
            return self.each_document(source, path, &mut |source, origin, report| {
                self.run(source, origin, Instructions::Skip, report, &mut |events, source| {
                    super::events::observe(events, source, observer)
                })
            });
        }
        let blank = Schema::loaded(Dtd::default());
        let schema = self.stand_in.as_ref().unwrap_or(&blank);
        self.each_document(source, path, &mut |source, origin, report| {
            let opened = Opened::new(source, origin, self.files_for(origin), self.settings())?;
            report.add_problems(&mut opened.survey(schema, source, observer)?)
        })
    }

    /// The DTD that it [was given](Self::dtd).
    #[doc(hidden)]
    pub fn given_dtd(&self) -> Option<&Dtd> {
        self.stand_in.as_ref().map(Schema::entities)
    }

    /// The DTD of the first document in `source`, of which it reads little more than the prolog.
    #[doc(hidden)]
    pub fn dtd_of(&self, source: &mut dyn Read, path: Option<&Path>) -> Result<Dtd, Error> {
        let origin = self.origin(path);
        #[cfg(feature = "sgml")]
        if let Some(own) = &self.sgml {
            return own.open(source, &origin, self.files_for(&origin), self.limits)?.read_dtd();
        }
        let opened = Opened::new(source, &origin, self.files_for(&origin), self.settings())?;
        opened.into_dtd(NAME_THE_DTD)?.ok_or_else(|| {
            let error = Error::usage("the document has no DOCTYPE").with_help(NAME_THE_DTD);
            path.into_iter().fold(error, Error::in_file)
        })
    }

    /// `source`, for [`Records`](crate::internal::Records) to read.
    #[doc(hidden)]
    pub fn input<R: Read>(&self, source: R, path: Option<&Path>) -> Input<R> {
        match self.is_concatenated {
            true => Input::of_documents(Sequence::new(source, self.origin(path), &self.limits)),
            false => Input::of_one(source, self.origin(path)),
        }
    }

    /// The events of one document under the DTD that it was given, for a sink that takes nothing back.
    pub(crate) fn events(
        &self,
        source: &mut dyn Read,
        origin: &Origin,
    ) -> Result<Events<'_>, Error> {
        let schema = self.stand_in.as_ref().ok_or_else(|| Error::usage(NAME_THE_DTD))?;
        let mut settings = self.settings();
        settings.problems.can_withdraw = false;
        self.with_stand_in(source, origin, settings, schema)
    }

    fn with_stand_in<'s>(
        &self,
        source: &mut dyn Read,
        origin: &Origin,
        settings: Settings,
        schema: &'s Schema,
    ) -> Result<Events<'s>, Error> {
        let files = self.files_for(origin);
        match self.is_sgml() {
            #[cfg(feature = "sgml")]
            true => sgml::with_stand_in(source, origin, files, settings, schema),
            _ => Opened::new(source, origin, files, settings)?.with_stand_in(schema),
        }
    }

    /// The document's own DTD goes to `own`.
    fn with_own_dtd<'s>(
        &self,
        source: &mut dyn Read,
        origin: &Origin,
        settings: Settings,
        own: &'s OnceCell<Arc<Compiled>>,
    ) -> Result<Events<'s>, Error> {
        let files = self.files_for(origin);
        #[cfg(feature = "sgml")]
        if let Some(dtds) = &self.sgml {
            let mut opened = dtds.open(source, origin, files, self.limits)?;
            let compiled = dtds.compile(&mut opened)?;
            return sgml::events(opened, settings, &own.get_or_init(|| compiled).schema);
        }
        Opened::new(source, origin, files.clone(), settings)?.with_own_dtd(
            |prolog, declarations| {
                let rights = Rights { common: &self.files, own: &files, limits: self.limits };
                let (compiled, files, expansion) =
                    self.subsets.compile(prolog, declarations, rights)?;
                Ok((&own.get_or_init(|| compiled).schema, files, expansion))
            },
        )
    }

    fn is_sgml(&self) -> bool {
        #[cfg(feature = "sgml")]
        if self.sgml.is_some() {
            return true;
        }
        self.stand_in.as_ref().is_some_and(Schema::is_sgml)
    }

    fn origin(&self, path: Option<&Path>) -> Origin {
        self.modes.decoding(&path.map(Origin::file).unwrap_or_default())
    }

    fn each_document(
        &self,
        source: &mut dyn Read,
        path: Option<&Path>,
        read: &mut ReadOne<'_>,
    ) -> Report {
        let (origin, mut report) = (self.origin(path), Report::new(self.max_errors));
        if self.is_concatenated && self.is_sgml() {
            return report.ended_by(Some(only_for_xml("`concatenated` (`--concatenated`)")));
        }
        if !self.is_concatenated {
            let fatal = read(source, &origin, &mut report).err();
            return report.ended_by(fatal);
        }
        let mut documents = Sequence::new(source, origin, &self.limits);
        while let Some(outcome) = documents.next(|source, origin| read(source, origin, &mut report))
        {
            outcome.unwrap_or_else(|fatal| report.add_error(fatal));
        }
        report
    }

    fn files_for(&self, origin: &Origin) -> Files {
        let mut files = self.files.for_document(origin);
        if self.uses_system_catalogs && self.is_sgml() {
            files.add_system_sgml_catalogs();
        }
        let folder = origin.file.as_deref().and_then(Path::parent);
        folder.filter(|_| self.allows_document_folder).inspect(|folder| files.allow(folder));
        files
    }

    fn settings(&self) -> Settings {
        let (plain, most) = (self.modes.settings(self.limits), self.max_errors);
        Settings {
            problems: Policy { most_errors: most, most_warnings: most, ..plain.problems },
            ..plain
        }
    }

    fn run(
        &self,
        source: &mut dyn Read,
        origin: &Origin,
        instructions: Instructions,
        report: &mut Report,
        drain: &mut dyn FnMut(&mut Events<'_>, &mut dyn Read),
    ) -> Result<(), Error> {
        let (settings, own) = (Settings { instructions, ..self.settings() }, OnceCell::new());
        let mut events = match &self.stand_in {
            Some(schema) => self.with_stand_in(source, origin, settings, schema)?,
            None => self.with_own_dtd(source, origin, settings, &own)?,
        };
        let in_dtd = own.get().into_iter().flat_map(|own| own.schema.entities().errors());
        in_dtd.for_each(|error| report.add_error(error.clone()));
        drain(&mut events, source);
        report.add_problems(events.problems())
    }
}

/// Adds what it finds in one document to a report, and fails with what has ended the reading.
type ReadOne<'a> = dyn FnMut(&mut dyn Read, &Origin, &mut Report) -> Result<(), Error> + 'a;

/// The sink that wants only the verdict.
struct Verdict;

impl Sink for Verdict {
    const INSTRUCTIONS: Instructions = Instructions::Skip;

    fn drain(&mut self, events: &mut Events<'_>, source: &mut dyn Read) {
        events.skip_to_end(source);
    }
}

impl Default for Validator {
    fn default() -> Self {
        Self::new()
    }
}

impl fmt::Debug for Validator {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Validator")
            .field("folders", &self.files.allowed_folders())
            .field("limits", &self.limits)
            .finish_non_exhaustive()
    }
}

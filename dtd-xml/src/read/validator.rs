//! Validation against a DTD that is known only at run time.

use std::cell::OnceCell;
use std::fmt;
use std::io::Read;
use std::path::{Path, PathBuf};

use dtd_core::internal::files::{Files, open_file};
use dtd_core::internal::subset::Instructions;
use dtd_core::internal::text::Origin;

use super::events::{Events, Opened, Policy, Roots, Settings, Sink};
use super::subsets::{Rights, Subsets};
use crate::schema::Schema;
use crate::{Dtd, Error, Limits};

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
    allows_document_folder: bool,
    limits: Limits,
    max_errors: usize,
    subsets: Subsets,
}

/// What a [`Validator`] found in one document.
#[derive(Clone, Debug)]
#[must_use]
pub struct Report {
    errors: Vec<Error>,
    omitted: u64,
}

impl Report {
    /// Whether the document is well-formed and valid.
    pub fn is_valid(&self) -> bool {
        self.errors.is_empty()
    }

    /// The validity errors, in order. An error of any other kind ended the reading, and is last.
    pub fn errors(&self) -> &[Error] {
        &self.errors
    }

    /// How many validity errors there were beyond [`Validator::max_errors`].
    pub fn omitted(&self) -> u64 {
        self.omitted
    }
}

impl Validator {
    /// A validator that reads no other file, with the default limits.
    pub fn new() -> Self {
        Self {
            stand_in: None,
            files: Files::default(),
            allows_document_folder: false,
            limits: Limits::new(),
            max_errors: 100,
            subsets: Subsets::default(),
        }
    }

    /// Uses `dtd` in place of each document's external subset, as generated types do.
    pub fn dtd(mut self, dtd: Dtd) -> Self {
        dtd.folder().inspect(|folder| self.files.set_dtd_folder(folder));
        self.stand_in = Some(Schema::loaded(dtd));
        self
    }

    /// Adds an OASIS XML catalog. What it maps to may be read, with the modules beside it.
    pub fn catalog(mut self, path: impl AsRef<Path>) -> Result<Self, Error> {
        self.files.add_catalog(path.as_ref()).map(|()| self)
    }

    /// Adds the catalogs in `XML_CATALOG_FILES` or, if that is not set, `/etc/xml/catalog`.
    pub fn system_catalogs(mut self) -> Self {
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

    /// How many validity errors to keep for a document. Default 100, and at least 1.
    pub fn max_errors(mut self, count: usize) -> Self {
        self.max_errors = count.max(1);
        self
    }

    /// Validates the document in a file.
    pub fn validate_file(&self, path: impl AsRef<Path>) -> Report {
        let path = path.as_ref();
        match open_file(path) {
            Ok(file) => self.validate_reader(file, Some(path)),
            Err(error) => Report { errors: vec![error], omitted: 0 },
        }
    }

    /// Validates the document in a reader. `path` names it in errors, and relative references
    /// start from there.
    pub fn validate_reader(&self, mut reader: impl Read, path: Option<&Path>) -> Report {
        self.validate_into(&mut reader, path, &mut Verdict)
    }

    /// As [`validate_reader`](Self::validate_reader), while `sink` takes the events.
    #[doc(hidden)]
    pub fn validate_into<S: Sink>(
        &self,
        source: &mut dyn Read,
        path: Option<&Path>,
        sink: &mut S,
    ) -> Report {
        self.run(source, path, S::INSTRUCTIONS, &mut |events, source| sink.drain(events, source))
    }

    fn run(
        &self,
        source: &mut dyn Read,
        path: Option<&Path>,
        instructions: Instructions,
        drain: &mut dyn FnMut(&mut Events<'_>, &mut dyn Read),
    ) -> Report {
        let origin = path.map(Origin::file).unwrap_or_default();
        let mut files = self.files.for_document(&origin);
        if let Some(folder) = path.filter(|_| self.allows_document_folder).and_then(Path::parent) {
            files.allow(folder);
        }
        let problems = Policy {
            is_lenient: false,
            offers_lenient: false,
            most_errors: self.max_errors,
            most_warnings: 0,
        };
        let settings = Settings { roots: Roots::Any, instructions, problems, limits: self.limits };
        let own = OnceCell::new();
        let events = Opened::new(source, &origin, files.clone(), settings).and_then(|opened| {
            if let Some(schema) = &self.stand_in {
                return opened.with_stand_in(schema);
            }
            opened.with_own_dtd(|prolog, declarations| {
                let rights = Rights { common: &self.files, own: &files, limits: self.limits };
                let (compiled, files, expansion) =
                    self.subsets.compile(prolog, declarations, rights)?;
                Ok((&own.get_or_init(|| compiled).schema, files, expansion))
            })
        });

        let mut errors =
            own.get().map(|own| own.schema.entities().errors().to_vec()).unwrap_or_default();
        let mut count = errors.len() as u64;
        let fatal = match events {
            Ok(mut events) => {
                drain(&mut events, source);
                let problems = events.problems();
                count += problems.count();
                errors.extend(std::iter::from_fn(|| problems.next_error()));
                problems.take_fatal()
            }
            Err(error) => Some(error),
        };
        errors.truncate(self.max_errors);
        let omitted = count - errors.len() as u64;
        errors.extend(fatal);
        Report { errors, omitted }
    }
}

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

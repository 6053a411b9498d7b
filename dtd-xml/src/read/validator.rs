//! Validation against a DTD that is known only at run time.

use std::cell::OnceCell;
use std::fmt;
use std::io::Read;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use dtd_core::internal::{DtdParser, Expansion, Files, Origin, Prolog, Version, open_file};
use foldhash::HashMap;

use crate::parse::{AnyParser, Opened, Settings};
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
    shared: Mutex<HashMap<Key, Arc<Shared>>>,
}

/// All that decides what an external subset compiles to.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Key {
    file: PathBuf,
    /// Where its modules are, which for a link is not beside the real file.
    folder: PathBuf,
    /// The folders that a catalog opened by supplying it.
    opened: Vec<PathBuf>,
    version: Version,
}

/// The first thread to need a DTD compiles it, and the others wait. `None` if that failed.
type Shared = OnceLock<Option<Arc<Compiled>>>;

/// A DTD with its tables, and the folders that catalogs opened while it was read.
struct Compiled {
    schema: Schema,
    folders: Vec<PathBuf>,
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
            shared: Mutex::default(),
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
        self.run(&mut reader, path, Settings::DEFAULT, &mut |parser| parser.skip_to_end())
    }

    pub(crate) fn run(
        &self,
        source: &mut dyn Read,
        path: Option<&Path>,
        settings: Settings,
        read: &mut dyn FnMut(&mut AnyParser<'_, '_>),
    ) -> Report {
        let origin = path.map(Origin::file).unwrap_or_default();
        let mut files = self.files.for_document(&origin);
        if let Some(folder) = path.filter(|_| self.allows_document_folder).and_then(Path::parent) {
            files.allow(folder);
        }
        let settings = Settings { most_errors: self.max_errors, ..settings };
        let own = OnceCell::new();
        let parser =
            Opened::new(source, &origin, files.clone(), self.limits, settings.instructions)
                .and_then(|opened| match &self.stand_in {
                    Some(schema) => opened.with_stand_in(schema, settings),
                    None => opened.with_own_dtd(settings, |prolog, declarations| {
                        let (compiled, files, expansion) =
                            self.compile(prolog, declarations, files)?;
                        Ok((&own.get_or_init(|| compiled).schema, files, expansion))
                    }),
                });

        let mut errors =
            own.get().map(|own| own.schema.entities().errors().to_vec()).unwrap_or_default();
        let mut count = errors.len() as u64;
        let fatal = match parser {
            Ok(mut parser) => {
                read(&mut parser);
                count += parser.problem_count;
                errors.extend(parser.errors);
                parser.fatal
            }
            Err(error) => Some(error),
        };
        errors.truncate(self.max_errors);
        let omitted = count - errors.len() as u64;
        errors.extend(fatal);
        Report { errors, omitted }
    }

    fn compile(
        &self,
        prolog: &Prolog,
        mut declarations: DtdParser,
        mut files: Files,
    ) -> Result<(Arc<Compiled>, Files, Expansion), Error> {
        if let Some(shared) =
            declarations.is_blank().then(|| self.shared_dtd(prolog, &mut files)).flatten()
        {
            shared.folders.iter().for_each(|folder| files.allow(folder));
            return Ok((shared, files, Expansion::new(self.limits)));
        }
        if let Some(doctype) = &prolog.doctype {
            declarations.read_external_subset(
                doctype,
                "name a local copy of the DTD with `--dtd FILE` (`Validator::dtd`)",
            )?;
        }
        let (dtd, files, expansion) = declarations.finish();
        Ok((
            Arc::new(Compiled { schema: Schema::loaded(dtd), folders: Vec::new() }),
            files,
            expansion,
        ))
    }

    /// The document's external subset, compiled for all that name it. It is read without any one
    /// document's folder, so that no result depends on which came first. If that fails, the
    /// document reads it itself.
    fn shared_dtd(&self, prolog: &Prolog, files: &mut Files) -> Option<Arc<Compiled>> {
        let own_folders = files.allowed_folders().len();
        let file = files.find(prolog.doctype.as_ref()?.id.as_ref()?, None).ok()?;
        let key = Key {
            file: file.real().to_owned(),
            folder: files.real_folder_of(&file)?,
            opened: files.allowed_folders()[own_folders..].to_vec(),
            version: prolog.version.unwrap_or_default(),
        };
        let cell = self
            .shared
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
            .entry(key.clone())
            .or_default()
            .clone();
        let compile = || {
            let mut common = self.files.clone();
            key.opened.iter().chain([&key.folder]).for_each(|folder| common.allow(folder));
            let first_opened = common.allowed_folders().len();
            let mut declarations = DtdParser::new(common, self.limits);
            declarations.read_shared_subset(&file.in_folder(&key.folder), key.version).ok()?;
            let (dtd, common, _) = declarations.finish();
            let folders = common.allowed_folders()[first_opened..].to_vec();
            Some(Arc::new(Compiled { schema: Schema::loaded(dtd), folders }))
        };
        cell.get_or_init(compile).clone()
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

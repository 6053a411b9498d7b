//! Which external entities may be read, and reading them.

use std::collections::BTreeSet;
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::{fmt, fs};

use super::catalog::{Catalogs, Mapping, Named};
use super::gate::{File, Gate, Miss, first_regular};
use super::{Provenance, uri};
use crate::model::ExternalId;
use crate::text::{Declaration, Input, Origin, Role};
use crate::{Error, ErrorKind, Limits};

/// A caller's own source of external entities.
type Resolver = dyn Fn(&ExternalId) -> io::Result<Option<Vec<u8>>> + Send + Sync;

/// The policy for external entities, and the record of those read under it. The default reads none.
#[derive(Clone, Default)]
pub struct Files {
    /// Any regular file may be read, because the caller chose the DTD.
    is_trusting: bool,
    gate: Gate,
    catalogs: Catalogs,
    resolver: Option<Arc<Resolver>>,
    dtd_folder: Option<PathBuf>,
    /// Where each file that was read really is.
    read: BTreeSet<PathBuf>,
    /// Each path that was read or that a catalog gave, as it was named.
    named: BTreeSet<PathBuf>,
}

impl Files {
    /// For a DTD that the caller chose. One that is not from a file has its modules in `folder`.
    pub(crate) fn trusting(folder: &Path) -> Self {
        let mut files = Self { is_trusting: true, ..Self::default() };
        files.allow(folder);
        files
    }

    /// Lets files under `folder` be read.
    pub fn allow(&mut self, folder: &Path) {
        self.gate.allow(folder);
    }

    /// The folders that are allowed, by the caller or through a catalog.
    pub fn allowed_folders(&self) -> &[PathBuf] {
        self.gate.folders()
    }

    /// Adds a catalog. What it maps to may be read, with the modules beside it.
    pub fn add_catalog(&mut self, path: &Path) -> Result<(), Error> {
        self.catalogs.add(path)
    }

    /// Adds the catalogs in `XML_CATALOG_FILES` or, if that is not set, the system's.
    pub fn add_system_catalogs(&mut self) {
        self.catalogs.add_from_environment();
    }

    /// Adds the catalogs in `SGML_CATALOG_FILES` or, if that is not set, the system's.
    pub fn add_system_sgml_catalogs(&mut self) {
        self.catalogs.add_for_sgml();
    }

    /// The public identifier that a catalog gives to `file`.
    pub fn public_id_of(&self, file: &Path) -> Option<String> {
        self.catalogs.public_id_of(&file.canonicalize().ok()?)
    }

    /// Asks `resolver` before anything else.
    pub fn set_resolver(&mut self, resolver: Arc<Resolver>) {
        self.resolver = Some(resolver);
    }

    /// Says where the DTD that stands in for the external subset is. That allows nothing.
    pub fn set_dtd_folder(&mut self, folder: &Path) {
        self.dtd_folder = Some(folder.to_owned());
    }

    /// A copy of the policy, for a document from `origin`.
    pub fn for_document(&self, origin: &Origin) -> Self {
        let mut files = self.clone();
        if let Some(file) = &origin.file {
            files.gate.start_from(folder_of(Some(file)));
        }
        files
    }

    /// A copy of the policy alone, whose cost does not grow with the files that have been read.
    pub fn policy(&self) -> Self {
        Self {
            is_trusting: self.is_trusting,
            gate: self.gate.clone(),
            catalogs: self.catalogs.clone(),
            resolver: self.resolver.clone(),
            dtd_folder: self.dtd_folder.clone(),
            ..Self::default()
        }
    }

    pub(super) fn dtd_folder(&self) -> Option<&Path> {
        self.dtd_folder.as_deref()
    }

    pub(super) fn document_folder(&self) -> Option<&Path> {
        self.gate.start()
    }

    /// Every path that a result depends on, catalogs included. Some may not exist.
    pub(crate) fn named_paths(&self) -> Vec<PathBuf> {
        self.named.iter().cloned().chain(self.catalogs.paths()).collect()
    }

    /// Reads the whole entity, and stands after its text declaration. Also tells whether this is
    /// the first time: one file under many names is no more input than it is under one.
    ///
    /// `compiled` is for an entity that a compiled DTD declares.
    pub fn read(
        &mut self,
        id: &ExternalId,
        compiled: Option<Provenance<'_>>,
        role: Role,
        limits: &Limits,
    ) -> Result<(Input, bool), Error> {
        let found = self.open(id, compiled)?;
        let is_new = found.is_new;
        Ok((found.read_whole(&Origin::default(), role, limits)?.0, is_new))
    }

    /// As [`read`](Self::read), for a file that was [found](Self::find).
    pub(crate) fn read_file(
        &mut self,
        file: &File,
        role: Role,
        limits: &Limits,
    ) -> Result<(Input, bool), Error> {
        let found = self.open_found(file)?;
        let is_new = found.is_new;
        Ok((found.read_whole(&Origin::default(), role, limits)?.0, is_new))
    }

    /// The bytes for `id`, from the caller's resolver or from a file that may be read.
    pub fn open(
        &mut self,
        id: &ExternalId,
        compiled: Option<Provenance<'_>>,
    ) -> Result<Found, Error> {
        self.open_by(id, |files| files.find(id, compiled))
    }

    /// As [`open`](Self::open), for SGML. There a catalog may know only its name, and an identifier
    /// may say nothing of where it is.
    pub fn open_named(&mut self, id: &ExternalId, named: Named<'_>) -> Result<Found, Error> {
        self.open_by(id, |files| {
            let unplaced = ExternalId::of_parts(id.public_id().map(str::to_owned), None, None);
            match (files.mapped(id, named), id.system_id()) {
                (Some(mapped), _) => mapped,
                // An entry that does not override a system identifier still stands in for a bad one.
                (None, Some(_)) => (files.find(id, None))
                    .or_else(|error| files.mapped(&unplaced, named).unwrap_or(Err(error))),
                (None, None) => Err(no_entry(id, named)),
            }
        })
    }

    /// The SGML declaration that a catalog gives for the DTD with this public identifier.
    pub fn open_declaration(&mut self, public: &str) -> Result<Option<Found>, Error> {
        let file = self.mapped(&ExternalId::of_parts(None, None, None), Named::Declaration(public));
        file.map(|file| self.open_found(&file?)).transpose()
    }

    /// Opens a file that the caller named.
    pub fn open_chosen(&mut self, path: &Path) -> Result<Found, Error> {
        self.named.insert(path.to_owned());
        let (source, name) = (Box::new(open_file(path)?), path.to_owned());
        Ok(Found { source, real: name.clone(), name, is_new: true })
    }

    fn mapped(&mut self, id: &ExternalId, named: Named<'_>) -> Option<Result<File, Error>> {
        let mapping = self.catalogs.resolve(id, Some(named))?;
        Some(self.mapped_file(&mapping).map_err(|why| {
            Error::new(ErrorKind::Refused, format!("{id} is mapped {why}"))
                .with_help("correct the catalog's entry")
        }))
    }

    fn open_by(
        &mut self,
        id: &ExternalId,
        find: impl FnOnce(&mut Self) -> Result<File, Error>,
    ) -> Result<Found, Error> {
        let system = id.system_id().unwrap_or_default();
        let supplied = self.resolver.as_ref().map_or(Ok(None), |resolver| resolver(id));
        let supplied =
            supplied.map_err(|cause| Error::io(&format!("resolve {system:?}"), cause))?;
        let Some(bytes) = supplied else {
            return find(self).and_then(|file| self.open_found(&file));
        };
        let path = uri::readings(system).into_iter().next();
        let name = path.map_or(system.into(), |path| folder_of(id.declared_in()).join(path));
        let (source, is_new) = (Box::new(io::Cursor::new(bytes)), self.read.insert(name.clone()));
        Ok(Found { source, real: name.clone(), name, is_new })
    }

    fn open_found(&mut self, file: &File) -> Result<Found, Error> {
        let (name, real) = (file.name().to_owned(), file.real().to_owned());
        let source = Box::new(fs::File::open(&real).map_err(|cause| cannot_open(&name, cause))?);
        self.named.insert(name.clone());
        Ok(Found { source, name, is_new: self.read.insert(real.clone()), real })
    }

    /// The file for `id`, if it exists and may be read.
    pub fn find(
        &mut self,
        id: &ExternalId,
        compiled: Option<Provenance<'_>>,
    ) -> Result<File, Error> {
        let unusable =
            match self.catalogs.resolve(id, None).map(|mapping| self.mapped_file(&mapping)) {
                Some(Ok(file)) => return Ok(file),
                Some(Err(why)) => Some(why),
                None => None,
            };
        let system = id.system_id().unwrap_or_default();
        let is_relative =
            uri::readings(system).first().is_some_and(|at| Path::new(at).is_relative());
        let found = match compiled.filter(|_| is_relative) {
            Some(compiled) => self.first_file(system, &[&compiled.folder(system, self)?]),
            None if uri::is_remote(system) => Err(self.catalogs.no_entry_for(id)),
            None => self.first_file(system, &self.bases(id)),
        };
        found.map_err(|error| match unusable {
            Some(why) => Error::new(error.kind(), format!("{system:?} is mapped {why}"))
                .with_help("correct the catalog's entry"),
            None => error,
        })
    }

    /// Where the folder that `file` was named in really is, if that is allowed.
    pub fn real_folder_of(&self, file: &File) -> Option<PathBuf> {
        self.gate.admit(folder_of(Some(file.name())))
    }

    /// The file that a catalog gives, or the end of a sentence that says why it is of no use.
    fn mapped_file(&mut self, mapping: &Mapping) -> Result<File, String> {
        let Mapping { paths, confined_to, catalog, entry } = mapping;
        self.named.extend(paths.first().cloned());
        // A catalog vouches for a file that it names, but the document chose the end of a rewritten one.
        let mut gate = Gate::default();
        confined_to.iter().for_each(|folder| gate.allow(folder));
        let is_vouched = self.is_trusting || confined_to.is_none();
        let file = first_regular(paths.iter().cloned(), (!is_vouched).then_some(&gate)).map_err(
            |miss| {
                let (name, what) = match miss {
                    Miss::Outside => {
                        return format!("by {entry} to a place outside the entry's folder");
                    }
                    Miss::Unreadable(name, _) => (name, "does not exist"),
                    Miss::Irregular(name) => (name, "is not a regular file"),
                };
                format!("by {entry} to {}, which {what}", name.display())
            },
        )?;
        // A DTD that a catalog supplies must be able to load its own modules.
        self.gate.allow(confined_to.as_deref().unwrap_or(folder_of(Some(file.name()))));
        let home = folder_of(Some(catalog));
        if Path::new(".").join(home).canonicalize().is_ok_and(|home| file.real().starts_with(home))
        {
            self.gate.allow(home);
        }
        Ok(file)
    }

    /// Where a relative `id` starts. Text that is not from a file has no folder of its own, so the
    /// allowed ones stand in.
    pub(super) fn bases<'a>(&'a self, id: &'a ExternalId) -> Vec<&'a Path> {
        match id.declared_in() {
            Some(file) => vec![folder_of(Some(file))],
            None => self.gate.folders().iter().map(PathBuf::as_path).collect(),
        }
    }

    /// The first file that `system` names from one of the `bases`.
    pub(super) fn first_file(&self, system: &str, bases: &[&Path]) -> Result<File, Error> {
        let readings = uri::readings(system);
        let refused =
            |what: &str| Error::new(ErrorKind::Refused, format!("{system:?} is not {what}"));
        if readings.is_empty() {
            return Err(refused("a path on this machine, and the network is never used"));
        }
        let paths = bases.iter().flat_map(|base| readings.iter().map(|path| base.join(path)));
        first_regular(paths, (!self.is_trusting).then_some(&self.gate)).map_err(|miss| match miss {
            Miss::Outside => refused("in a folder that may be read").with_help(
                "if you trust the document, allow the folder with `allow_files_in` (`--allow-files`)",
            ),
            Miss::Unreadable(name, cause) => cannot_open(&name, cause),
            Miss::Irregular(_) => refused("a regular file"),
        })
    }
}

impl fmt::Debug for Files {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Files").field("folders", &self.gate.folders()).finish_non_exhaustive()
    }
}

pub(super) fn folder_of(file: Option<&Path>) -> &Path {
    file.and_then(Path::parent).unwrap_or(Path::new(""))
}

/// Opens a file that the caller named.
pub fn open_file(path: &Path) -> Result<fs::File, Error> {
    fs::File::open(path).map_err(|cause| Error::io("open the file", cause).in_file(path))
}

fn no_entry(id: &ExternalId, named: Named<'_>) -> Error {
    let entry = match (id.public_id(), named) {
        (Some(public), _) => format!("PUBLIC \"{public}\""),
        (None, Named::Doctype(name)) => format!("DOCTYPE {name}"),
        (None, Named::Entity(name) | Named::Declaration(name)) => format!("ENTITY {name}"),
    };
    Error::new(ErrorKind::Refused, format!("no catalog has a file for {entry}")).with_help(format!(
        "name a catalog (`catalogs`, `--catalog`) that has the line `{entry} \"file\"`"
    ))
}

fn cannot_open(path: &Path, cause: io::Error) -> Error {
    Error::io(&format!("open {}", path.display()), cause)
}

/// An external entity or an included file, opened.
pub struct Found {
    source: Box<dyn Read>,
    name: PathBuf,
    /// What tells it from every other.
    pub real: PathBuf,
    /// Whether it has not been opened before, under any name.
    pub is_new: bool,
}

impl Found {
    /// Reads it, `like` another input but for its name, and stands after its declaration.
    pub fn read_whole(
        mut self,
        like: &Origin,
        role: Role,
        limits: &Limits,
    ) -> Result<(Input, Declaration), Error> {
        let mut origin = like.clone();
        origin.file = Some(self.name.into());
        let (mut input, declaration) = Input::open(&mut self.source, &origin, role, limits)?;
        input.read_to_end(&mut self.source)?;
        Ok((input, declaration))
    }
}

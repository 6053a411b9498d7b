//! Compiles a document's own DTD, once for all documents that name the same and do not change it.

use std::path::PathBuf;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use dtd_core::internal::files::Files;
use dtd_core::internal::limits::Expansion;
use dtd_core::internal::subset::{DtdParser, Prolog};
use dtd_core::internal::text::Version;
use foldhash::HashMap;

use crate::schema::Schema;
use crate::{Dtd, Error, Limits};

pub(super) const NAME_THE_DTD: &str =
    "name a local copy of the DTD with `--dtd FILE` (`Validator::dtd`)";

#[derive(Default)]
pub(super) struct Subsets(Mutex<HashMap<Key, Arc<Shared>>>);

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
pub(super) struct Compiled {
    pub schema: Schema,
    folders: Vec<PathBuf>,
}

impl Compiled {
    /// For one that has opened no folder.
    pub fn of(dtd: Dtd) -> Self {
        Self { schema: Schema::loaded(dtd), folders: Vec::new() }
    }
}

/// The caller's rules for reading a DTD.
#[derive(Clone, Copy)]
pub(super) struct Rights<'a> {
    /// What every document may read, and what this one may.
    pub common: &'a Files,
    pub own: &'a Files,
    pub limits: Limits,
}

impl Subsets {
    /// The document's whole DTD, of which `declarations` holds the internal subset. Also gives the
    /// file policy and the account of expansion as they then stand.
    pub fn compile(
        &self,
        prolog: &Prolog,
        mut declarations: DtdParser,
        rights: Rights<'_>,
    ) -> Result<(Arc<Compiled>, Files, Expansion), Error> {
        let mut files = rights.own.clone();
        if let Some(shared) =
            declarations.is_blank().then(|| self.shared_dtd(prolog, &mut files, rights)).flatten()
        {
            shared.folders.iter().for_each(|folder| files.allow(folder));
            return Ok((shared, files, Expansion::new(rights.limits)));
        }
        if let Some(doctype) = &prolog.doctype {
            declarations.read_external_subset(doctype, NAME_THE_DTD)?;
        }
        let (dtd, files, expansion) = declarations.finish();
        Ok((Arc::new(Compiled::of(dtd)), files, expansion))
    }

    /// The document's external subset, compiled for all that name it. It is read without any one
    /// document's folder, so that no result depends on which came first. If that fails, the
    /// document reads it itself.
    fn shared_dtd(
        &self,
        prolog: &Prolog,
        files: &mut Files,
        rights: Rights<'_>,
    ) -> Option<Arc<Compiled>> {
        let own_folders = files.allowed_folders().len();
        let file = files.find(prolog.doctype.as_ref()?.id.as_ref()?, None).ok()?;
        let key = Key {
            file: file.real().to_owned(),
            folder: files.real_folder_of(&file)?,
            opened: files.allowed_folders()[own_folders..].to_vec(),
            version: prolog.version.unwrap_or_default(),
        };
        let cell = self
            .0
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
            .entry(key.clone())
            .or_default()
            .clone();
        let compile = || {
            let mut common = rights.common.clone();
            key.opened.iter().chain([&key.folder]).for_each(|folder| common.allow(folder));
            let first_opened = common.allowed_folders().len();
            let mut declarations = DtdParser::new(common, rights.limits);
            declarations.read_shared_subset(&file.in_folder(&key.folder), key.version).ok()?;
            let (dtd, common, _) = declarations.finish();
            let folders = common.allowed_folders()[first_opened..].to_vec();
            Some(Arc::new(Compiled { schema: Schema::loaded(dtd), folders }))
        };
        cell.get_or_init(compile).clone()
    }
}

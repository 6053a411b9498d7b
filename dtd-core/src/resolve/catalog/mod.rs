//! Resolution through OASIS XML Catalogs 1.1 (section 7.1), and through SGML Open catalogs.

mod entry;
mod file;
mod identifier;
mod plain;

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use super::uri;
use crate::model::ExternalId;
use crate::{Error, ErrorKind};
use entry::{Entry, Key, Rule};
use identifier::Query;

type Loaded = BTreeMap<PathBuf, Result<Arc<[Entry]>, Error>>;

/// A list of catalogs. Those that they name are read when first needed, and shared by clones.
#[derive(Clone, Default)]
pub(super) struct Catalogs {
    roots: Vec<PathBuf>,
    loaded: Arc<Mutex<Loaded>>,
}

/// What SGML looks up by more than its identifiers.
#[derive(Clone, Copy)]
pub enum Named<'a> {
    /// The DTD for a DOCTYPE of this name.
    Doctype(&'a str),
    /// An entity, whose name begins with `%` if it is a parameter entity.
    Entity(&'a str),
    /// The SGML declaration for the DTD with this public identifier, or for any.
    Declaration(&'a str),
}

/// What a catalog makes of an identifier.
pub(super) struct Mapping {
    /// The paths that it could mean, the likeliest first.
    pub paths: Vec<PathBuf>,
    /// For a rewritten identifier, the folder that the file must be in.
    pub confined_to: Option<PathBuf>,
    pub catalog: PathBuf,
    /// The entry, in words.
    pub entry: String,
}

impl Catalogs {
    /// Adds a catalog that the caller named, which must therefore be readable.
    pub fn add(&mut self, path: &Path) -> Result<(), Error> {
        let entries = file::read(path)?;
        self.loaded().insert(path.to_owned(), Ok(entries.into()));
        self.roots.push(path.to_owned());
        Ok(())
    }

    /// Adds those in `XML_CATALOG_FILES` or, if that is not set, the system's.
    pub fn add_from_environment(&mut self) {
        let Ok(listed) = std::env::var("XML_CATALOG_FILES") else {
            return self
                .roots
                .extend(Some("/etc/xml/catalog".into()).filter(|path: &PathBuf| path.exists()));
        };
        if Path::new(&listed).is_file() {
            return self.roots.push(listed.into());
        }
        let paths = |uri| Vec::from_iter(uri::readings(uri).into_iter().map(PathBuf::from));
        self.roots.extend(listed.split_whitespace().map(paths).filter_map(likeliest));
    }

    /// Adds those in `SGML_CATALOG_FILES` or, if that is not set, the system's.
    pub fn add_for_sgml(&mut self) {
        let listed = std::env::var_os("SGML_CATALOG_FILES").unwrap_or("/etc/sgml/catalog".into());
        self.roots.extend(std::env::split_paths(&listed).filter(|path| path.exists()));
    }

    /// The catalogs that have been read or looked for.
    pub fn paths(&self) -> Vec<PathBuf> {
        self.loaded().keys().cloned().collect()
    }

    /// The public identifier that a catalog gives to the `real` file.
    pub fn public_id_of(&self, real: &Path) -> Option<String> {
        let (mut pending, mut seen) =
            (Vec::from_iter(self.roots.iter().rev().cloned()), BTreeSet::new());
        while let Some(catalog) = pending.pop() {
            if seen.insert(catalog.canonicalize().unwrap_or_else(|_| catalog.clone())) {
                let entries = self.entries(&catalog);
                if let Some(id) = entries.iter().find_map(|entry| entry.public_id_of(real)) {
                    return Some(id.to_owned());
                }
                pending.extend(next_catalogs(&entries));
            }
        }
        None
    }

    pub fn resolve(&self, id: &ExternalId, named: Option<Named<'_>>) -> Option<Mapping> {
        self.roots.first()?;
        let name = named.map(|named| match named {
            Named::Doctype(name) => (Key::Doctype, name.to_owned()),
            Named::Entity(name) => (Key::Entity, name.to_owned()),
            Named::Declaration(public) => (Key::Declaration, public.to_owned()),
        });
        // The standard gives no meaning to an entry for a wrapped identifier, but people write them.
        self.search(Query { name, ..Query::unwrapped(id) })
            .or_else(|| self.search(Query::as_written(id)))
    }

    /// The error for a URL that [`resolve`](Self::resolve) has not found.
    pub fn no_entry_for(&self, id: &ExternalId) -> Error {
        let system = id.system_id().unwrap_or_default();
        let entry = match Query::unwrapped(id).public {
            Some(public) => format!("<public publicId=\"{public}\" uri=\"…\"/>"),
            None => format!("<system systemId={system:?} uri=\"…\"/>"),
        };
        let message =
            format!("{system:?} is a URL with no catalog entry, and the network is never used");
        let error = Error::new(ErrorKind::Refused, message).with_help(format!(
            "map it to a local copy in an XML catalog (`catalogs`, `--catalog`), with `{entry}`"
        ));
        let loaded = self.loaded();
        let unread = loaded.values().filter_map(|entries| entries.as_ref().err());
        unread.map(|why| format!("a catalog was passed over: {why}")).fold(error, Error::with_note)
    }

    fn loaded(&self) -> MutexGuard<'_, Loaded> {
        self.loaded.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// A catalog that cannot be read counts as empty, as the standard asks.
    fn entries(&self, path: &Path) -> Arc<[Entry]> {
        let read = || match path.is_file() {
            true => file::read(path).map(Arc::from),
            false => Err(Error::new(ErrorKind::Io, "there is no such file").in_file(path)),
        };
        self.loaded().entry(path.to_owned()).or_insert_with(read).clone().unwrap_or_default()
    }

    fn search(&self, mut query: Query) -> Option<Mapping> {
        let mut pending: Vec<PathBuf> = self.roots.iter().rev().cloned().collect();
        let mut seen = BTreeSet::new();
        while let Some(catalog) = pending.pop() {
            let real = catalog.canonicalize().unwrap_or_else(|_| catalog.clone());
            if !seen.insert((real, query.clone())) {
                continue;
            }
            let entries = self.entries(&catalog);
            let matching = matching(&entries, &query);
            let Some(best) = matching.first() else {
                pending.extend(next_catalogs(&entries));
                continue;
            };
            let (paths, confined_to) = match best.rule {
                Rule::Delegate => {
                    *if best.key == Key::System { &mut query.public } else { &mut query.system } =
                        None;
                    pending = matching.into_iter().rev().filter_map(catalog_of).collect();
                    continue;
                }
                Rule::Rewrite => {
                    let (paths, folder) = best.rewrite(query.system.as_deref()?);
                    (paths, Some(folder))
                }
                _ => (best.paths(), None),
            };
            return Some(Mapping { paths, confined_to, catalog, entry: best.describe() });
        }
        None
    }
}

/// The entries for the system identifier or, failing those, for the public one or the name. The best is first.
fn matching<'e>(entries: &'e [Entry], query: &Query) -> Vec<&'e Entry> {
    let by = |key: Key, id: Option<&String>| {
        let is_open = |entry: &&Entry| {
            entry.key == key
                && (key == Key::System || entry.prefers_public || query.system.is_none())
        };
        let lengths = |entry: &'e Entry| Some((entry, entry.matched_length(id?)?));
        let mut found: Vec<_> = entries.iter().filter(is_open).filter_map(lengths).collect();
        found.sort_by_key(|&(entry, length)| (entry.rule, Reverse(length)));
        Vec::from_iter(found.into_iter().map(|(entry, _)| entry))
    };
    let name = query.name.as_ref().map(|(key, name)| (*key, Some(name)));
    let keys = [(Key::System, query.system.as_ref()), (Key::Public, query.public.as_ref())];
    let mut each = keys.into_iter().chain(name).map(|(key, id)| by(key, id));
    each.find(|found| !found.is_empty()).unwrap_or_default()
}

/// Those that a catalog goes on to, the last first.
fn next_catalogs(entries: &[Entry]) -> impl Iterator<Item = PathBuf> {
    entries.iter().rev().filter(|entry| entry.rule == Rule::Next).filter_map(catalog_of)
}

fn catalog_of(entry: &Entry) -> Option<PathBuf> {
    likeliest(entry.paths())
}

fn likeliest(paths: Vec<PathBuf>) -> Option<PathBuf> {
    paths.iter().find(|path| path.exists()).or(paths.first()).cloned()
}

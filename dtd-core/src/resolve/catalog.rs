//! Resolution through OASIS XML Catalogs 1.1 (section 7.1).

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use super::catalog_file::{self, Entry, Key, Rule};
use super::files::folder_of;
use super::uri;
use crate::Error;
use crate::model::ExternalId;

type Loaded = BTreeMap<PathBuf, Arc<[Entry]>>;

/// A list of catalogs. Those that they name are read when first needed, and shared by clones.
#[derive(Clone, Default)]
pub struct Catalogs {
    roots: Vec<PathBuf>,
    loaded: Arc<Mutex<Loaded>>,
}

pub(super) struct Found {
    pub file: PathBuf,
    /// The catalog that named the file, if the file is under its folder.
    pub enclosing_catalog: Option<PathBuf>,
}

impl Catalogs {
    /// Adds a catalog that the caller named, which must therefore be readable.
    pub fn add(&mut self, path: &Path) -> Result<(), Error> {
        let entries = catalog_file::read(path)?;
        self.loaded().insert(path.to_owned(), entries.into());
        self.roots.push(path.to_owned());
        Ok(())
    }

    /// Adds those in `XML_CATALOG_FILES` or, if that is not set, the system's.
    pub fn add_from_environment(&mut self) {
        let listed =
            std::env::var("XML_CATALOG_FILES").unwrap_or_else(|_| "/etc/xml/catalog".into());
        let uris = if Path::new(&listed).is_file() {
            vec![&*listed]
        } else {
            listed.split_whitespace().collect()
        };
        self.roots.extend(uris.into_iter().filter_map(|uri| uri::local_path(uri, Path::new(""))));
    }

    /// The catalog files read so far.
    pub(crate) fn files(&self) -> Vec<PathBuf> {
        self.loaded().keys().filter(|path| path.is_file()).cloned().collect()
    }

    fn loaded(&self) -> MutexGuard<'_, Loaded> {
        self.loaded.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// A catalog that cannot be read counts as empty, as the standard asks.
    fn entries(&self, path: &Path) -> Arc<[Entry]> {
        let read =
            || path.is_file().then(|| catalog_file::read(path).ok()).flatten().unwrap_or_default();
        self.loaded().entry(path.to_owned()).or_insert_with(|| read().into()).clone()
    }

    pub(super) fn resolve(&self, id: &ExternalId) -> Option<Found> {
        let (mut public, mut system) = (id.public_id(), id.system_id());
        let mut pending: Vec<PathBuf> = self.roots.iter().rev().cloned().collect();
        let mut seen = BTreeSet::new();
        while let Some(catalog) = pending.pop() {
            if !seen.insert((catalog.canonicalize().ok(), public, system)) {
                continue;
            }
            let entries = self.entries(&catalog);
            let by_system = system.and_then(|id| look_up(&entries, Key::System, id, false));
            let by_public = || look_up(&entries, Key::Public, public?, system.is_some());
            match by_system.or_else(by_public) {
                Some(Outcome::File(file)) => {
                    let encloses = file.starts_with(folder_of(Some(&catalog)));
                    return Some(Found { file, enclosing_catalog: encloses.then_some(catalog) });
                }
                Some(Outcome::Delegate(key, catalogs)) => {
                    (public, system) =
                        if key == Key::System { (None, system) } else { (public, None) };
                    pending = catalogs.into_iter().rev().collect();
                }
                None => {
                    let next = entries.iter().rev().filter(|entry| entry.rule == Rule::Next);
                    pending.extend(next.map(|entry| entry.target.clone()));
                }
            }
        }
        None
    }
}

enum Outcome {
    File(PathBuf),
    Delegate(Key, Vec<PathBuf>),
}

fn look_up(entries: &[Entry], key: Key, id: &str, needs_preference: bool) -> Option<Outcome> {
    let mut matching: Vec<&Entry> = entries
        .iter()
        .filter(|entry| entry.key == key && (entry.prefers_public || !needs_preference))
        .filter(|entry| match entry.rule {
            Rule::Exact => id == entry.pattern,
            // A rewritten identifier must not climb out of the folder that it is mapped to.
            Rule::Rewrite => {
                id.strip_prefix(&entry.pattern).is_some_and(|rest| !rest.contains(".."))
            }
            Rule::Suffix => id.ends_with(&entry.pattern),
            Rule::Delegate => id.starts_with(&entry.pattern),
            Rule::Next => false,
        })
        .collect();
    matching.sort_by_key(|entry| (entry.rule, Reverse(entry.pattern.len())));
    let best = matching.first()?;
    Some(match best.rule {
        Rule::Delegate => {
            Outcome::Delegate(key, matching.iter().map(|entry| entry.target.clone()).collect())
        }
        Rule::Rewrite => {
            let mut file = best.target.clone().into_os_string();
            file.push(&id[best.pattern.len()..]);
            Outcome::File(file.into())
        }
        _ => Outcome::File(best.target.clone()),
    })
}

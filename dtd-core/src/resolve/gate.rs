//! The one check that stands before every file that a document names.

use std::collections::BTreeMap;
use std::io;
use std::path::{Path, PathBuf};

use super::links::follow;

/// The folders in which files may be read. The default has none.
///
/// The folders are the caller's, and are looked at freely. A path from a document is looked at only
/// where it runs inside them, so that nothing that lies elsewhere can change a verdict.
#[derive(Clone, Default)]
pub(super) struct Gate {
    allowed: Vec<PathBuf>,
    /// Where the caller's document is. Paths start there, whether or not it is allowed.
    start: Option<PathBuf>,
}

impl Gate {
    pub fn allow(&mut self, folder: &Path) {
        if !self.allowed.iter().any(|known| known == folder) {
            self.allowed.push(folder.to_owned());
        }
    }

    pub fn start_from(&mut self, folder: &Path) {
        self.start = Some(folder.to_owned());
    }

    pub fn start(&self) -> Option<&Path> {
        self.start.as_deref()
    }

    pub fn folders(&self) -> &[PathBuf] {
        &self.allowed
    }

    /// Where `path` really leads, if that is in an allowed folder. The file need not exist.
    pub fn admit(&self, path: &Path) -> Option<PathBuf> {
        self.allowed.first()?;
        let (roots, real) = self.follow(path, |name| name.read_link().ok())?;
        let root = roots.iter().find(|root| real.starts_with(root))?;
        // The system has the last word: Windows, for one, reads some names as others.
        let Ok(canonical) = real.canonicalize() else { return Some(real) };
        canonical.starts_with(root.canonicalize().ok()?).then_some(canonical)
    }

    /// The allowed folders and `path`, each as it really is.
    fn follow(
        &self,
        path: &Path,
        mut read_link: impl FnMut(&Path) -> Option<PathBuf>,
    ) -> Option<(Vec<PathBuf>, PathBuf)> {
        let mut known_links = BTreeMap::new();
        let mut learn = |folder: &PathBuf| {
            follow(folder, |name| {
                read_link(name)
                    .inspect(|target| _ = known_links.insert(name.to_owned(), target.clone()))
            })
        };
        let roots: Vec<PathBuf> = self.allowed.iter().filter_map(&mut learn).collect();
        self.start.as_ref().and_then(learn);
        let real = follow(path, |name| match roots.iter().any(|root| name.starts_with(root)) {
            true => read_link(name),
            false => known_links.get(name).cloned(),
        })?;
        Some((roots, real))
    }
}

/// A regular file that may be read.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct File {
    name: PathBuf,
    real: PathBuf,
}

impl File {
    /// Its path as it was named. Errors show this, and its own references start from here.
    pub fn name(&self) -> &Path {
        &self.name
    }

    /// Its canonical path, which is the one that is opened.
    pub fn real(&self) -> &Path {
        &self.real
    }

    /// The same file, named from `folder`.
    pub fn in_folder(&self, folder: &Path) -> Self {
        Self {
            name: folder.join(self.name.file_name().unwrap_or_default()),
            real: self.real.clone(),
        }
    }
}

/// Why a path gives no file.
pub(super) enum Miss {
    Outside,
    Unreadable(PathBuf, io::Error),
    Irregular(PathBuf),
}

/// The first of `paths` that is a regular file behind `gate`, or else what is wrong with the first.
/// Only here is a [`File`] made, so nothing is opened that has not come this way.
pub(super) fn first_regular(
    paths: impl Iterator<Item = PathBuf>,
    gate: Option<&Gate>,
) -> Result<File, Miss> {
    let judge = |name: PathBuf| {
        let real = match gate {
            Some(gate) => Ok(gate.admit(&name).ok_or(Miss::Outside)?),
            None => name.canonicalize(),
        };
        match real.and_then(|real| Ok((real.metadata()?, real))) {
            Ok((found, real)) if found.is_file() => Ok(File { name, real }),
            Ok(_) => Err(Miss::Irregular(name)),
            Err(cause) => Err(Miss::Unreadable(name, cause)),
        }
    };
    let mut outcomes = paths.map(judge);
    let first = outcomes.next().unwrap_or(Err(Miss::Outside));
    first.or_else(|miss| outcomes.find_map(Result::ok).ok_or(miss))
}

#[cfg(all(test, unix))]
mod tests {
    use super::*;

    #[test]
    fn looks_only_at_the_allowed_folder_and_the_way_to_it() {
        let mut gate = Gate::default();
        gate.allow(Path::new("/srv/alias"));
        let links = [("/srv/alias", "books"), ("/srv/books/out", "/etc"), ("/back", "/srv/books")];
        for (path, expected) in [
            ("/srv/alias/a", "/srv/books/a"),
            ("/srv/books/../private/exists/../../alias/a", "/srv/books/a"),
            ("/srv/books/out/passwd", "/etc/passwd"),
            ("/back/a", "/back/a"),
        ] {
            let read_link = |name: &Path| {
                let is_on_the_way = Path::new("/srv/alias").starts_with(name);
                assert!(is_on_the_way || name.starts_with("/srv/books"), "looked at {name:?}");
                links.iter().find(|(link, _)| name == Path::new(link)).map(|(_, to)| to.into())
            };
            let (_, real) = gate.follow(Path::new(path), read_link).unwrap();
            assert_eq!(real, Path::new(expected));
        }
    }
}

//! Which external entities may be read, and reading them.

use std::fs::File;
use std::io::{self, Read};
use std::path::{Component, Path, PathBuf};
use std::sync::Arc;

use super::{Catalogs, uri};
use crate::error::suggest::quoted;
use crate::model::ExternalId;
use crate::text::{Input, Origin, Role};
use crate::{Error, ErrorKind};

/// A caller's own source of external entities.
pub type Resolver = dyn Fn(&ExternalId) -> io::Result<Option<Vec<u8>>> + Send + Sync;

/// The policy for external entities. The default reads none.
#[derive(Clone, Default)]
pub struct Files {
    /// Any regular file may be read, because the caller chose the DTD.
    pub anywhere: bool,
    /// Files under these folders may be read.
    pub folders: Vec<PathBuf>,
    /// What these map to may be read, with the modules beside it.
    pub catalogs: Catalogs,
    /// Asked first.
    pub resolver: Option<Arc<Resolver>>,
}

impl Files {
    /// Reads the whole entity, and stands after its text declaration.
    pub fn read(&mut self, id: &ExternalId, role: Role) -> Result<Input, Error> {
        let system = id.system_id().unwrap_or_default();
        if let Some(resolver) = &self.resolver
            && let Some(bytes) = resolver(id)
                .map_err(|cause| Error::io(&format!("resolve {}", quoted(system)), cause))?
        {
            let name = uri::local_path(system, folder_of(id.declared_in()));
            return read_whole(&mut &*bytes, &name.unwrap_or_else(|| system.into()), role);
        }
        read_file(&self.find(id)?, role)
    }

    /// The file for `id`, if it exists and may be read.
    pub fn find(&mut self, id: &ExternalId) -> Result<PathBuf, Error> {
        if let Some(found) = self.catalogs.resolve(id).filter(|found| found.file.is_file()) {
            // A DTD that a catalog supplies must be able to load its own modules.
            let own_folders = [Some(&found.file), found.enclosing_catalog.as_ref()];
            for folder in own_folders.into_iter().flatten().map(|file| folder_of(Some(file))) {
                if !self.folders.iter().any(|known| known == folder) {
                    self.folders.push(folder.to_owned());
                }
            }
            return Ok(found.file);
        }
        let system = id.system_id().unwrap_or_default();
        let Some(path) = self.path_for(system, id.declared_in()) else {
            let entry = match id.public_id() {
                Some(public) => format!("<public publicId=\"{public}\" uri=\"…\"/>"),
                None => format!("<system systemId={system:?} uri=\"…\"/>"),
            };
            let message =
                format!("{system:?} is a URL with no catalog entry, and the network is never used");
            return Err(Error::new(ErrorKind::Refused, message).with_help(format!(
                "download it, and map it in an XML catalog (`catalogs`, `--catalog`) with `{entry}`"
            )));
        };
        if !self.anywhere && !self.allows(&path) {
            let message = format!("{system:?} is not in a folder that may be read");
            return Err(Error::new(ErrorKind::Refused, message).with_help(
                "if you trust the document, allow the folder with `allow_files_in` (`--allow-files`)",
            ));
        }
        if !path.metadata().map_err(|cause| cannot_open(&path, cause))?.is_file() {
            return Err(Error::new(
                ErrorKind::Refused,
                format!("{system:?} is not a regular file"),
            ));
        }
        Ok(path)
    }

    /// Text that is not from a file has no folder of its own, so the allowed ones stand in.
    fn path_for(&self, system: &str, base: Option<&Path>) -> Option<PathBuf> {
        let stand_ins = self.folders.iter().filter(|_| base.is_none());
        let mut paths = stand_ins.filter_map(|folder| uri::local_path(system, folder));
        let existing = paths.clone().find(|path| path.exists());
        existing.or_else(|| paths.next()).or_else(|| uri::local_path(system, folder_of(base)))
    }

    /// A missing file is judged by its nearest existing folder, so that errors do not tell what
    /// exists outside the allowed ones.
    fn allows(&self, path: &Path) -> bool {
        let real = |path: &Path| Path::new(".").join(path).canonicalize().ok();
        let Some((existing, real_path)) =
            path.ancestors().find_map(|part| Some((part, real(part)?)))
        else {
            return false;
        };
        let mut missing = path.components().skip(existing.components().count());
        !missing.any(|part| part == Component::ParentDir)
            && self
                .folders
                .iter()
                .filter_map(|folder| real(folder))
                .any(|folder| real_path.starts_with(folder))
    }
}

pub(super) fn folder_of(file: Option<&Path>) -> &Path {
    file.and_then(Path::parent).unwrap_or(Path::new(""))
}

/// Opens a file that the caller named.
pub fn open_file(path: &Path) -> Result<File, Error> {
    File::open(path).map_err(|cause| Error::io("open the file", cause).in_file(path))
}

pub(crate) fn read_file(path: &Path, role: Role) -> Result<Input, Error> {
    read_whole(&mut File::open(path).map_err(|cause| cannot_open(path, cause))?, path, role)
}

fn cannot_open(path: &Path, cause: io::Error) -> Error {
    Error::io(&format!("open {}", path.display()), cause)
}

fn read_whole(source: &mut dyn Read, name: &Path, role: Role) -> Result<Input, Error> {
    let (mut input, _) = Input::open(source, &Origin::file(name), role)?;
    input.read_to_end(source)?;
    Ok(input)
}

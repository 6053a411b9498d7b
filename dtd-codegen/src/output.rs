//! The generated code, and writing it to a file.

use std::fs;
use std::path::{self, Path, PathBuf};

use dtd_core::internal::files::{links_on_the_way_to, replace_file};
use dtd_core::{Dtd, Error};

use crate::emit::Emitted;

/// The code for one DTD, from [`Config::generate`](crate::Config::generate).
#[derive(Debug)]
pub struct Generated {
    emitted: Emitted,
    dtd: Dtd,
    files: Vec<PathBuf>,
}

impl Generated {
    pub(crate) fn new(emitted: Emitted, dtd: Dtd) -> Self {
        let named = dtd.named_paths().iter().filter(|path| path.is_file());
        let linked = named.filter_map(|path| path::absolute(path).ok());
        let linked = linked.filter(|path| !links_on_the_way_to(path).is_empty());
        let files = dtd.files().iter().cloned().chain(linked).collect();
        Self { emitted, dtd, files }
    }

    /// The Rust source. It depends only on the DTD and the options, and rustfmt leaves it as it is.
    pub fn code(&self) -> &str {
        &self.emitted.code
    }

    /// Every file that was read: the DTD, its modules and entity sets, and catalogs. One that was
    /// named through a symbolic link is there under both paths.
    pub fn files(&self) -> &[PathBuf] {
        &self.files
    }

    /// What `dtd check` would report: the DTD's own validity errors, and what is suspect in it.
    pub fn warnings(&self) -> Vec<Error> {
        self.dtd.errors().iter().cloned().chain(self.dtd.warnings()).collect()
    }

    /// Whether the file at `path` holds this code, with either kind of line end.
    #[doc(hidden)]
    pub fn is_written(&self, path: impl AsRef<Path>) -> bool {
        let path = path.as_ref();
        path.is_file()
            && fs::read_to_string(path).is_ok_and(|text| text.replace("\r\n", "\n") == self.code())
    }

    /// Writes the code to `path`: atomically, only if that would change the file, and keeping its
    /// permissions.
    pub fn write(&self, path: impl AsRef<Path>) -> Result<(), Error> {
        let path = path.as_ref();
        if self.is_written(path) {
            return Ok(());
        }
        replace_file(path, self.code().as_bytes())
            .map_err(|cause| Error::io("write the file", cause).in_file(path))
    }

    #[doc(hidden)]
    pub fn dtd(&self) -> &Dtd {
        &self.dtd
    }

    /// An element's struct and the types of its content, without docs or paths.
    #[doc(hidden)]
    pub fn outline(&self, element: &str) -> Option<String> {
        self.emitted.outline(element)
    }
}

//! The generated code, and writing it to a file.

use std::path::{Path, PathBuf};
use std::{fs, io};

use dtd_core::{Dtd, Error};

use crate::emit::Emitted;

/// The code for one DTD, from [`Config::generate`](crate::Config::generate).
#[derive(Debug)]
pub struct Generated {
    emitted: Emitted,
    dtd: Dtd,
}

impl Generated {
    pub(crate) fn new(emitted: Emitted, dtd: Dtd) -> Self {
        Self { emitted, dtd }
    }

    /// The Rust source. It depends only on the DTD and the options, and rustfmt leaves it as it is.
    pub fn code(&self) -> &str {
        &self.emitted.code
    }

    /// Every file that was read: the DTD, its modules and entity sets, and catalogs.
    pub fn files(&self) -> &[PathBuf] {
        self.dtd.files()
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

    /// Writes the code to `path`: atomically, and only if that would change the file.
    pub fn write(&self, path: impl AsRef<Path>) -> Result<(), Error> {
        let path = path.as_ref();
        if self.is_written(path) {
            return Ok(());
        }
        replace(path, self.code()).map_err(|cause| Error::io("write the file", cause).in_file(path))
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

fn replace(path: &Path, text: &str) -> io::Result<()> {
    // A rename would replace a link or a device, where the user means what it leads to.
    let path = path.canonicalize().unwrap_or_else(|_| path.to_owned());
    if path.exists() && !path.is_file() {
        return fs::write(path, text);
    }
    path.parent().map_or(Ok(()), fs::create_dir_all)?;
    let mut temporary = path.clone().into_os_string();
    temporary.push(format!(".{}.tmp", std::process::id()));
    fs::write(&temporary, text).and_then(|()| fs::rename(&temporary, path)).inspect_err(|_| {
        let _best_effort = fs::remove_file(&temporary);
    })
}

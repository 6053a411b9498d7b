//! The documents, the first of which may have been looked at for its DTD.

use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

use dtd_xml::Error;

use crate::gzip::{Inflating, Source};
use crate::progress::Progress;
use crate::reading::{name, open};

pub struct Inputs<'a> {
    files: &'a [PathBuf],
    progress: &'a Progress,
    inflating: Inflating,
    /// It may be a pipe, which cannot be opened twice.
    first: Mutex<Option<Source>>,
}

impl<'a> Inputs<'a> {
    pub fn new(files: &'a [PathBuf], progress: &'a Progress, inflating: Inflating) -> Self {
        Self { files, progress, inflating, first: Mutex::default() }
    }

    pub fn count(&self) -> usize {
        self.files.len()
    }

    pub fn progress(&self) -> &Progress {
        self.progress
    }

    /// Has `look` read the start of the first, which is then read again from memory.
    pub fn peek_at_first<T>(
        &mut self,
        look: impl FnOnce(&mut dyn Read, &Path) -> Result<T, Error>,
    ) -> Result<T, Error> {
        if self.files.is_empty() {
            return Err(
                Error::usage("there is no DTD").with_help("name a document, or add `--dtd FILE`")
            );
        }
        let (source, path) = self.open(0)?;
        let mut copying = Copying { source, copy: Vec::new() };
        let seen = look(&mut copying, path)?;
        self.first =
            Mutex::new(Some(Box::new(io::Cursor::new(copying.copy).chain(copying.source))));
        Ok(seen)
    }

    /// With what errors call it.
    pub fn open(&self, index: usize) -> Result<(Source, &'a Path), Error> {
        let path = &self.files[index];
        let first = || self.first.lock().unwrap_or_else(PoisonError::into_inner).take();
        let source = (index == 0).then(first).flatten();
        Ok((source.map_or_else(|| open(path, self.progress, self.inflating), Ok)?, name(path)))
    }
}

struct Copying {
    source: Source,
    copy: Vec<u8>,
}

impl Read for Copying {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.source.read(buffer).inspect(|&count| self.copy.extend_from_slice(&buffer[..count]))
    }
}

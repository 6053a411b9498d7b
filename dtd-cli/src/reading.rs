//! Documents on the command line, and the flags that say how to read them.

use std::io;
use std::path::{Path, PathBuf};

use dtd_core::internal::files::open_file;
use dtd_xml::{Error, Loader, Validator};

use crate::flags::Syntax;
use crate::gzip::{self, Inflating, Source};
use crate::limits::LimitFlags;
use crate::progress::Progress;

#[derive(clap::Args)]
pub struct Reading {
    /// The documents, plain or gzip; - is standard input
    #[arg(required = true, value_name = "FILE")]
    pub files: Vec<PathBuf>,
    /// An XML or SGML Open catalog, which maps identifiers and URLs to files (repeatable)
    #[arg(long, value_name = "FILE")]
    catalog: Vec<PathBuf>,
    /// Let documents read files under this folder too (repeatable)
    #[arg(long, value_name = "DIR")]
    allow_files: Vec<PathBuf>,
    /// Make a required attribute (point@order) or child (book/title) of --dtd optional
    #[arg(long, value_name = "KEY", value_delimiter = ',', requires = "dtd")]
    optional: Vec<String>,
    #[command(flatten)]
    pub syntax: Syntax,
    #[command(flatten)]
    pub modes: Modes,
    #[command(flatten)]
    pub limits: LimitFlags,
}

/// The flags for documents that stray.
#[derive(clap::Args, Hash)]
pub struct Modes {
    /// Only warn of what typed reading can do without or put in order; implies --namespaces
    #[arg(long)]
    lenient: bool,
    /// Take any prefix for a namespace that the DTD binds as the DTD's own
    #[arg(long)]
    namespaces: bool,
    /// Mend what is not well-formed, with a warning each time
    #[arg(long)]
    recover: bool,
    /// Read the bytes in this encoding, whatever a document declares
    #[arg(long, value_name = "LABEL")]
    encoding: Option<String>,
    /// Carry out XInclude first
    #[arg(long)]
    xinclude: bool,
    /// Take each file as documents that follow each other
    #[arg(long)]
    concatenated: bool,
}

impl Reading {
    /// One that reads as the flags say, with `dtd` in place of each document's external subset.
    pub fn validator(&self, dtd: Option<&Path>) -> Result<Validator, Error> {
        let (limits, modes) = (self.limits.0, &self.modes);
        let validator = (Validator::new().limits(limits).allow_document_folder(true))
            .lenient(modes.lenient)
            .namespaces(modes.namespaces)
            .recover(modes.recover)
            .xinclude(modes.xinclude)
            .concatenated(modes.concatenated);
        let validator = self.syntax.sgml().into_iter().fold(validator, Validator::sgml);
        let validator = modes.encoding.iter().fold(validator, Validator::encoding);
        let validator =
            self.allow_files.iter().fold(validator.allow_files_in("."), Validator::allow_files_in);
        let validator =
            self.catalog.iter().try_fold(validator, Validator::catalog)?.system_catalogs();
        let Some(dtd) = dtd else { return Ok(validator) };
        let loader = self.syntax.loader().limits(limits).system_catalogs(true);
        let loader = self.catalog.iter().fold(loader, Loader::catalog);
        Ok(validator.dtd(self.optional.iter().fold(loader, Loader::optional).load_file(dtd)?))
    }

    pub fn progress(&self) -> Progress {
        let size = |path: &PathBuf| {
            (!is_stdin(path)).then(|| path.metadata().map_or(0, |file| file.len()))
        };
        Progress::new(self.files.iter().map(size).sum())
    }
}

pub fn is_stdin(path: &Path) -> bool {
    path == Path::new("-")
}

/// What errors call the file.
pub fn name(path: &Path) -> &Path {
    if is_stdin(path) { Path::new("<stdin>") } else { path }
}

pub fn open(path: &Path, progress: &Progress, how: Inflating) -> Result<Source, Error> {
    let source: Source =
        if is_stdin(path) { Box::new(io::stdin()) } else { Box::new(open_file(path)?) };
    gzip::inflated(progress.watch(source), how)
        .map_err(|cause| Error::io("read the file", cause).in_file(name(path)))
}

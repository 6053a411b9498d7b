//! The generated code, as tokens and as a file.

use std::path::{self, Path, PathBuf};
use std::sync::OnceLock;

use dtd_core::internal::files::links_on_the_way_to;
use dtd_core::{Dtd, Error};
use proc_macro2::TokenStream;

use crate::emit::{self, Context, Medium, UserCode};
use crate::options::{Options, Resolved};
use crate::plan;

/// The code for one DTD, from [`Config::generate`](crate::Config::generate).
///
/// The DTD has been loaded and the options checked, so nothing can go wrong in writing the code out.
/// That is done in the form that is asked for, when it is.
#[derive(Debug)]
pub struct Generated {
    dtd: Dtd,
    options: Options,
    files: Vec<PathBuf>,
    /// The DTD's file, for the first line.
    file: Option<PathBuf>,
    code: OnceLock<String>,
}

impl Generated {
    pub(crate) fn new(dtd: Dtd, options: &Options, file: Option<&Path>) -> Result<Self, Error> {
        options.check(&dtd).map_err(|error| file.into_iter().fold(error, Error::in_file))?;
        let named = dtd.named_paths().iter().filter(|path| path.is_file());
        let linked = named.filter_map(|path| path::absolute(path).ok());
        let linked = linked.filter(|path| !links_on_the_way_to(path).is_empty());
        Ok(Self {
            files: dtd.files().iter().cloned().chain(linked).collect(),
            dtd,
            options: options.clone(),
            file: file.map(Path::to_owned),
            code: OnceLock::new(),
        })
    }

    /// The code as tokens, for a procedural macro of your own to return.
    ///
    /// They are those of [`code`](Self::code), less the attributes for rustfmt and rustc's lints,
    /// which a macro's output does not need. Name each of the [`files`](Self::files) in an
    /// `include_bytes!`, so that a change to it rebuilds the crate.
    pub fn tokens(&self) -> TokenStream {
        self.tokens_spelled(&|_| None)
    }

    /// As [`tokens`](Self::tokens). `spelling` gives the user's own tokens for the text of a type, a
    /// derive or the crate's path.
    #[doc(hidden)]
    pub fn tokens_spelled(&self, spelling: &dyn Fn(&str) -> Option<TokenStream>) -> TokenStream {
        self.emit(Medium::Macro, spelling, emit::tokens)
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

    #[doc(hidden)]
    pub fn dtd(&self) -> &Dtd {
        &self.dtd
    }

    /// The Rust source. It depends only on the DTD and the options, and rustfmt leaves it as it is.
    pub fn code(&self) -> &str {
        self.code.get_or_init(|| {
            self.emit(Medium::File, &|_| None, |context| {
                crate::source::source(context, self.file.as_deref())
            })
        })
    }

    /// Whether the file at `path` holds this code, with either kind of line end.
    #[doc(hidden)]
    pub fn is_written(&self, path: impl AsRef<Path>) -> bool {
        let path = path.as_ref();
        path.is_file()
            && std::fs::read_to_string(path)
                .is_ok_and(|text| text.replace("\r\n", "\n") == self.code())
    }

    /// Writes the code to `path`: atomically, only if that would change the file, and keeping its
    /// permissions.
    pub fn write(&self, path: impl AsRef<Path>) -> Result<(), Error> {
        let path = path.as_ref();
        if self.is_written(path) {
            return Ok(());
        }
        dtd_core::internal::files::replace_file(path, &mut |out| {
            out.write_all(self.code().as_bytes())
        })
        .map_err(|cause| Error::io("write the file", cause).in_file(path))
    }

    /// An element's struct and the types of its content, without docs or paths.
    #[doc(hidden)]
    #[cfg(feature = "layout")]
    pub fn outline(&self, element: &str) -> Option<String> {
        self.emit(Medium::File, &|_| None, |context| crate::source::outline(context, element))
    }

    /// Plans the types, and has `write` write them out.
    fn emit<T>(
        &self,
        medium: Medium,
        spelling: &dyn Fn(&str) -> Option<TokenStream>,
        write: impl FnOnce(&Context<'_>) -> T,
    ) -> T {
        let options =
            Resolved::check(&self.options, &self.dtd).expect("`new` has checked the options");
        let plan = plan::plan(&self.dtd, &options);
        write(&Context::new(&plan, UserCode::new(&options, spelling), medium))
    }
}

/// The types that `dtd` gives with no options. There are none if it declares no elements.
pub fn shapes_of(dtd: &Dtd) -> plan::Shapes {
    let options = Options::default();
    let options = Resolved::check(&options, dtd);
    options.map(|options| plan::shapes(&plan::plan(dtd, &options))).unwrap_or_default()
}

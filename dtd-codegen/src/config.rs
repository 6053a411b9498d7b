//! What to generate, and from what.

use std::path::{Path, PathBuf};

use dtd_core::{Error, Limits, Loader};

use crate::Generated;
use crate::options::Options;

/// A DTD and the options for generating its types. Each list option adds to earlier calls.
///
/// ```
/// let generated = dtd_codegen::Config::inline("<!ELEMENT born (#PCDATA)>")
///     .rename([("born", "BirthYear")])
///     .types([("born", "u16")])
///     .derives(["Eq", "Hash"])
///     .generate()?;
/// assert!(generated.code().contains("pub struct BirthYear"));
/// # Ok::<(), dtd_codegen::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Config {
    input: Input,
    loader: Loader,
    options: Options,
    is_sgml: bool,
    sgml_declaration: Option<PathBuf>,
}

#[derive(Clone, Debug)]
enum Input {
    File(PathBuf),
    Inline(String),
}

impl Config {
    /// For the DTD in a file, or the one that a document's DOCTYPE supplies.
    ///
    /// In a build script, relative paths start from the package's `Cargo.toml`.
    pub fn new(path: impl Into<PathBuf>) -> Self {
        Self::of(Input::File(path.into()))
    }

    /// For a DTD given as text.
    pub fn inline(dtd: impl Into<String>) -> Self {
        Self::of(Input::Inline(dtd.into()))
    }

    fn of(input: Input) -> Self {
        Self {
            input,
            loader: Loader::new(),
            options: Options::default(),
            is_sgml: false,
            sgml_declaration: None,
        }
    }

    /// Generates only the elements that these can reach.
    pub fn roots(mut self, elements: impl IntoIterator<Item = impl Into<String>>) -> Self {
        self.options.roots.extend(elements.into_iter().map(Into::into));
        self
    }

    /// OASIS XML catalogs or SGML Open ones, which map public identifiers and URLs to local files.
    pub fn catalogs(mut self, paths: impl IntoIterator<Item = impl Into<PathBuf>>) -> Self {
        self.loader = paths.into_iter().fold(self.loader, Loader::catalog);
        self
    }

    /// Parameter entities and their text, bound before the DTD's own declarations.
    pub fn parameters(
        mut self,
        entities: impl IntoIterator<Item = (impl Into<String>, impl Into<String>)>,
    ) -> Self {
        self.loader = entities
            .into_iter()
            .fold(self.loader, |loader, (name, text)| loader.parameter(name, text));
        self
    }

    /// Required attributes (`"point@order"`) and children (`"book/title"`) to make optional, in the
    /// types and in the DTD that they check.
    pub fn optional(mut self, keys: impl IntoIterator<Item = impl Into<String>>) -> Self {
        self.loader = keys.into_iter().fold(self.loader, Loader::optional);
        self
    }

    /// Rust names for elements (`"PMID"`) and attributes (`"img@src"`).
    pub fn rename(
        mut self,
        names: impl IntoIterator<Item = (impl Into<String>, impl Into<String>)>,
    ) -> Self {
        self.options.rename.extend(owned(names));
        self
    }

    /// Rust types for the text of `(#PCDATA)` elements (`"Year"`) and for attributes
    /// (`"img@width"`).
    ///
    /// A type is written as it would be beside the generated code. It needs `FromStr` and
    /// `Display`, and what every generated type has: `Debug`, `Clone`, `PartialEq`, `Send` and
    /// `Sync`.
    pub fn types(
        mut self,
        types: impl IntoIterator<Item = (impl Into<String>, impl Into<String>)>,
    ) -> Self {
        self.options.types.extend(owned(types));
        self
    }

    /// More derives for every generated type, such as `Eq` and `Hash`.
    pub fn derives(mut self, derives: impl IntoIterator<Item = impl Into<String>>) -> Self {
        self.options.derives.extend(derives.into_iter().map(Into::into));
        self
    }

    /// Implements serde's `Serialize` and `Deserialize`.
    pub fn serde(mut self, enabled: bool) -> Self {
        self.options.serde = enabled;
        self
    }

    /// Reads the DTD as SGML. It needs the feature `sgml`, of this crate and of `dtd-xml`.
    pub fn sgml(mut self, enabled: bool) -> Self {
        self.is_sgml = enabled;
        self
    }

    /// The file of the SGML declaration. It implies [`sgml`](Self::sgml).
    pub fn sgml_declaration(mut self, path: impl Into<PathBuf>) -> Self {
        self.sgml_declaration = Some(path.into());
        self
    }

    /// The path of the `dtd_xml` crate, where it is renamed or re-exported. The macro's `crate`.
    pub fn crate_path(mut self, path: impl Into<String>) -> Self {
        self.options.crate_path = Some(path.into());
        self
    }

    /// The limits for reading the DTD. They have no effect on the generated code.
    pub fn limits(mut self, limits: Limits) -> Self {
        self.loader = self.loader.limits(limits);
        self
    }

    /// Where an inline DTD finds its modules.
    #[doc(hidden)]
    pub fn folder(mut self, folder: &Path) -> Self {
        self.loader = self.loader.folder(folder);
        self
    }

    /// Generates the code.
    pub fn generate(&self) -> Result<Generated, Error> {
        let is_sgml = self.is_sgml || self.sgml_declaration.is_some();
        let loader = if is_sgml { self.sgml_loader()? } else { self.loader.clone() };
        let (dtd, file) = match &self.input {
            Input::File(path) => (loader.load_file(path)?, Some(&**path)),
            Input::Inline(text) => (loader.load_str(text)?, None),
        };
        Generated::new(dtd, &self.options, file)
    }

    #[cfg(feature = "sgml")]
    fn sgml_loader(&self) -> Result<Loader, Error> {
        use dtd_sgml::Sgml;
        Ok(self
            .loader
            .clone()
            .syntax(self.sgml_declaration.iter().fold(Sgml::new(), Sgml::declaration)))
    }

    #[cfg(not(feature = "sgml"))]
    fn sgml_loader(&self) -> Result<Loader, Error> {
        Err(Error::usage("the option `sgml` needs the Cargo feature `sgml`")
            .with_help("add `features = [\"sgml\"]` to `dtd-xml` in Cargo.toml, and to `dtd-codegen` for a build script"))
    }

    /// For build scripts: writes the code to `file_name` in `OUT_DIR`, passes the DTD's warnings
    /// on to Cargo, and tells it to run the script again when any file that was read changes.
    pub fn write_to_out_dir(&self, file_name: impl AsRef<Path>) -> Result<(), Error> {
        crate::cargo::write_to_out_dir(self, file_name.as_ref())
    }
}

fn owned(
    pairs: impl IntoIterator<Item = (impl Into<String>, impl Into<String>)>,
) -> impl Iterator<Item = (String, String)> {
    pairs.into_iter().map(|(key, value)| (key.into(), value.into()))
}

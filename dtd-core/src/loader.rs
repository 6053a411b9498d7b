//! Loads a DTD that the caller chose, from a file or a string.

use std::io::Read;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::dialect::{Request, Syntax};
use crate::error::suggest::did_you_mean;
use crate::parse::{DtdParser, Instructions, Prolog, at_doctype};
use crate::relax::make_optional;
use crate::resolve::{Files, open_file};
use crate::text::chars::leading_name;
use crate::text::{Input, Origin, Role};
use crate::{Dtd, Error, Limits};

/// Options for loading a DTD.
///
/// The input is a DTD, or a document whose DOCTYPE supplies one. It is trusted to name any local
/// file as a module. The network is never used: map URLs to files with a catalog.
///
/// Loading succeeds if the DTD's meaning is clear, even where it breaks one of XML's rules for
/// DTDs. [`Dtd::errors`] lists those.
///
/// ```
/// let text = r#"<!ENTITY % draft "IGNORE"> <![%draft;[ <!ELEMENT todo EMPTY> ]]>"#;
/// let dtd = dtd_core::Loader::new().parameter("draft", "INCLUDE").load_str(text)?;
/// assert!(dtd.element("todo").is_some());
/// # Ok::<(), dtd_core::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Loader {
    catalogs: Vec<PathBuf>,
    system_catalogs: bool,
    parameters: Vec<(String, String)>,
    optional: Vec<String>,
    folder: Option<PathBuf>,
    limits: Limits,
    syntax: Option<Arc<dyn Syntax>>,
}

impl Loader {
    /// No catalogs, no parameters and the default limits.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds an OASIS XML catalog or an SGML Open one, which maps public identifiers and URLs to files.
    #[must_use]
    pub fn catalog(mut self, path: impl Into<PathBuf>) -> Self {
        self.catalogs.push(path.into());
        self
    }

    /// Also uses the catalogs in `XML_CATALOG_FILES` or, if that is not set, `/etc/xml/catalog`.
    #[must_use]
    pub fn system_catalogs(mut self, enabled: bool) -> Self {
        self.system_catalogs = enabled;
        self
    }

    /// Binds a parameter entity to its replacement text, ahead of the DTD's own declaration.
    #[must_use]
    pub fn parameter(mut self, name: impl Into<String>, text: impl Into<String>) -> Self {
        self.parameters.push((name.into(), text.into()));
        self
    }

    /// Makes a required attribute (`"point@order"`) or child (`"book/title"`) optional.
    #[must_use]
    pub fn optional(mut self, key: impl Into<String>) -> Self {
        self.optional.push(key.into());
        self
    }

    /// Where a DTD given as a string finds its modules. By default, the working folder.
    #[must_use]
    pub fn folder(mut self, folder: impl Into<PathBuf>) -> Self {
        self.folder = Some(folder.into());
        self
    }

    /// Replaces the default limits.
    #[must_use]
    pub fn limits(mut self, limits: Limits) -> Self {
        self.limits = limits;
        self
    }

    /// Reads DTDs in another syntax than XML's. There is one: `dtd_xml::Sgml`.
    #[must_use]
    pub fn syntax(mut self, syntax: impl Syntax) -> Self {
        self.syntax = Some(Arc::new(syntax));
        self
    }

    /// Loads the DTD in a file, with its modules.
    pub fn load_file(&self, path: impl AsRef<Path>) -> Result<Dtd, Error> {
        let path = path.as_ref();
        self.load(&mut open_file(path)?, &Origin::file(path))
    }

    /// Loads the DTD in a string, with its modules.
    pub fn load_str(&self, text: &str) -> Result<Dtd, Error> {
        self.load(&mut text.as_bytes(), &Origin::string())
    }

    fn load(&self, source: &mut dyn Read, origin: &Origin) -> Result<Dtd, Error> {
        let request = Request {
            source,
            origin,
            files: self.files()?,
            limits: self.limits,
            uses_system_catalogs: self.system_catalogs,
            parameters: &self.parameters,
            optional: &self.optional,
        };
        let (mut dtd, files) = match &self.syntax {
            Some(syntax) => syntax.read(request)?,
            None => read_xml(request)?,
        };
        dtd.named_paths = origin.file.iter().map(|file| file.to_path_buf()).collect();
        dtd.named_paths.extend(files.named_paths());
        let real = dtd.named_paths.iter().filter_map(|path| path.canonicalize().ok());
        let mut seen = foldhash::HashSet::default();
        dtd.files = real.filter(|real| real.is_file() && seen.insert(real.clone())).collect();
        dtd.main_file = dtd.main_file.or_else(|| origin.file.clone());
        dtd.folder.clone_from(&self.folder);
        Ok(dtd)
    }

    fn files(&self) -> Result<Files, Error> {
        let mut files = Files::trusting(self.folder.as_deref().unwrap_or(Path::new("")));
        self.catalogs.iter().try_for_each(|path| files.add_catalog(path))?;
        if self.system_catalogs {
            files.add_system_catalogs();
        }
        Ok(files)
    }
}

fn read_xml(request: Request<'_>) -> Result<(Dtd, Files), Error> {
    let Request { source, origin, files, limits, parameters, optional, .. } = request;
    let mut parser = DtdParser::new(files, limits).with_comments();
    for (name, text) in parameters {
        parser.bind_parameter(name, text);
    }
    let parsed = parse(source, origin, &mut parser, &limits);
    // An undeclared entity is the cause of whatever went wrong after it.
    parser.unclear().map_or(parsed, Err)?;
    let unused = parser.unused_parameter();
    let (mut dtd, files, _) = parser.finish();
    unused.map_or(Ok(()), |name| Err(unknown_parameter(&name, &dtd)))?;
    optional.iter().try_for_each(|key| make_optional(&mut dtd, key, &limits))?;
    Ok((dtd, files))
}

/// The error for a parameter that the caller has bound, and that `dtd` never mentions.
pub fn unknown_parameter(name: &str, dtd: &Dtd) -> Error {
    let near = did_you_mean(name, dtd.parameter_entities().iter().map(|entity| &*entity.name));
    Error::usage(format!("`parameters` names `{name}`, but the DTD has no such parameter entity"))
        .with_optional_help(near)
}

fn parse(
    source: &mut dyn Read,
    origin: &Origin,
    parser: &mut DtdParser,
    limits: &Limits,
) -> Result<(), Error> {
    let (mut input, declaration) = Input::open(source, origin, Role::Schema, limits)?;
    let start = input.pos;
    Instructions::Skip.read_misc(&mut input, source, limits)?;
    if input.rest().strip_prefix('<').and_then(leading_name).is_some() {
        let error = Error::syntax("expected a DTD, found a document without a DOCTYPE");
        return Err(input.locate(error.with_help("name the DTD's file instead").at_offset(0)));
    }
    let is_document = at_doctype(&mut input, source);
    input.pos = start;
    parser.set_version(declaration.version);
    if is_document {
        let prolog =
            Prolog::read_after(&declaration, &mut input, source, parser, Instructions::Skip)?;
        let cure = "name a local copy of the DTD in place of the document";
        return prolog
            .doctype
            .map_or(Ok(()), |doctype| parser.read_external_subset(&doctype, cure));
    }
    input.read_to_end(source)?;
    parser.read_dtd(&input, true, None)
}

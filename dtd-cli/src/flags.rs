//! Flags that several commands share.

use std::path::PathBuf;

use dtd_codegen::Config;
use dtd_core::internal::wording::did_you_mean;
use dtd_core::model::Element;
use dtd_core::{Dtd, Error, Loader};
use dtd_xml::Sgml;

use crate::limits::LimitFlags;

/// A DTD, and how to load it.
#[derive(clap::Args)]
pub struct Source {
    /// A DTD, or a document whose DOCTYPE supplies one
    pub dtd: PathBuf,
    /// Make a required attribute (point@order) or child (book/title) optional
    #[arg(long, value_name = "KEY", value_delimiter = ',')]
    optional: Vec<String>,
    #[command(flatten)]
    loading: Loading,
}

/// How to load any DTD.
#[derive(clap::Args)]
pub struct Loading {
    /// An XML or SGML Open catalog, for modules named by a URL or a public identifier (repeatable)
    #[arg(long, alias = "catalogs", value_name = "FILE")]
    catalog: Vec<PathBuf>,
    /// Bind a parameter entity before the DTD does (repeatable)
    #[arg(long, alias = "parameters", value_name = "NAME=TEXT", value_parser = pair)]
    parameter: Vec<(String, String)>,
    #[command(flatten)]
    syntax: Syntax,
    #[command(flatten)]
    limits: LimitFlags,
}

/// Whether DTDs and documents are SGML.
#[derive(clap::Args)]
pub struct Syntax {
    /// Read SGML, and not XML
    #[arg(long)]
    sgml: bool,
    /// The SGML declaration, in place of the input's or a catalog's; implies --sgml
    #[arg(long, value_name = "FILE")]
    declaration: Option<PathBuf>,
}

impl Syntax {
    pub fn sgml(&self) -> Option<Sgml> {
        (self.sgml || self.declaration.is_some())
            .then(|| self.declaration.iter().fold(Sgml::new(), Sgml::declaration))
    }

    pub fn loader(&self) -> Loader {
        self.sgml().into_iter().fold(Loader::new(), Loader::syntax)
    }
}

impl Loading {
    pub fn loader(&self) -> Loader {
        let loader =
            self.catalog.iter().fold(self.syntax.loader().limits(self.limits.0), Loader::catalog);
        self.parameter.iter().fold(loader, |loader, (name, text)| loader.parameter(name, text))
    }
}

impl Source {
    pub fn load(&self) -> Result<Dtd, Error> {
        self.optional.iter().fold(self.loading.loader(), Loader::optional).load_file(&self.dtd)
    }

    pub fn config(&self) -> Config {
        let Loading { catalog, parameter, syntax, limits } = &self.loading;
        let config = Config::new(&self.dtd).catalogs(catalog).parameters(parameter.clone());
        let config =
            syntax.declaration.iter().fold(config.sgml(syntax.sgml), Config::sgml_declaration);
        config.optional(&self.optional).limits(limits.0)
    }
}

/// Parses `KEY=VALUE`.
pub fn pair(text: &str) -> Result<(String, String), &'static str> {
    let (key, value) = text.split_once('=').ok_or("expected KEY=VALUE")?;
    Ok((key.to_owned(), value.to_owned()))
}

/// The element that the user named.
pub fn element<'a>(dtd: &'a Dtd, name: &str) -> Result<&'a Element, Error> {
    dtd.element(name).ok_or_else(|| {
        Error::usage(format!("the DTD declares no element `{name}`"))
            .with_optional_help(did_you_mean(name, dtd.elements().map(|element| &*element.name)))
    })
}

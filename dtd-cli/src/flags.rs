//! Flags that several commands share.

use std::path::PathBuf;

use dtd_codegen::Config;
use dtd_core::internal::{Limit, did_you_mean};
use dtd_core::model::Element;
use dtd_core::{Dtd, Error, ErrorKind, Limits, Loader};

/// A DTD, and how to load it.
#[derive(clap::Args)]
pub struct Source {
    /// A DTD, or a document whose DOCTYPE supplies one
    pub dtd: PathBuf,
    /// An OASIS XML catalog, for modules named by a URL (repeatable)
    #[arg(long, alias = "catalogs", value_name = "FILE")]
    catalog: Vec<PathBuf>,
    /// Bind a parameter entity before the DTD does (repeatable)
    #[arg(long, alias = "parameters", value_name = "NAME=TEXT", value_parser = pair)]
    parameter: Vec<(String, String)>,
    #[command(flatten)]
    limits: LimitFlags,
}

impl Source {
    pub fn load(&self) -> Result<Dtd, Error> {
        let loader =
            self.catalog.iter().fold(Loader::new().limits(self.limits.limits()), Loader::catalog);
        self.parameter
            .iter()
            .fold(loader, |loader, (name, text)| loader.parameter(name, text))
            .load_file(&self.dtd)
    }

    pub fn config(&self) -> Config {
        Config::new(&self.dtd)
            .catalogs(&self.catalog)
            .parameters(self.parameter.clone())
            .limits(self.limits.limits())
    }
}

#[derive(clap::Args)]
pub struct LimitFlags {
    /// How deep elements may nest
    #[arg(long, value_name = "N", help_heading = "Limits", default_value_t = default(Limit::Depth))]
    max_depth: usize,
    /// How deep entity references may nest
    #[arg(long, value_name = "N", help_heading = "Limits", default_value_t = default(Limit::EntityDepth))]
    max_entity_depth: usize,
    /// How deep the groups of a content model may nest
    #[arg(long, value_name = "N", help_heading = "Limits", default_value_t = default(Limit::GroupDepth))]
    max_group_depth: usize,
    /// How deep conditional sections may nest
    #[arg(long, value_name = "N", help_heading = "Limits", default_value_t = default(Limit::SectionDepth))]
    max_section_depth: usize,
    /// How many bytes entities and defaults may add for each byte of input
    #[arg(long, value_name = "N", help_heading = "Limits", default_value_t = default(Limit::ExpansionRatio))]
    max_expansion_ratio: usize,
    /// How many steps it may take to compile the content models
    #[arg(long, value_name = "N", help_heading = "Limits", default_value_t = default(Limit::AutomatonSize))]
    max_automaton_size: usize,
}

impl LimitFlags {
    pub fn limits(&self) -> Limits {
        Limits::new()
            .max_depth(self.max_depth)
            .max_entity_depth(self.max_entity_depth)
            .max_group_depth(self.max_group_depth)
            .max_section_depth(self.max_section_depth)
            .max_expansion_ratio(self.max_expansion_ratio)
            .max_automaton_size(self.max_automaton_size)
    }
}

fn default(limit: Limit) -> usize {
    limit.of(&Limits::new())
}

/// Parses `KEY=VALUE`.
pub fn pair(text: &str) -> Result<(String, String), &'static str> {
    let (key, value) = text.split_once('=').ok_or("expected KEY=VALUE")?;
    Ok((key.to_owned(), value.to_owned()))
}

/// The element that the user named.
pub fn element<'a>(dtd: &'a Dtd, name: &str) -> Result<&'a Element, Error> {
    dtd.element(name).ok_or_else(|| {
        Error::new(ErrorKind::Usage, format!("the DTD declares no element `{name}`"))
            .with_optional_help(did_you_mean(name, dtd.elements().map(|element| &*element.name)))
    })
}

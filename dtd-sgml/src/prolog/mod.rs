//! From the start of a document or a DTD to its grammar.

mod attributes;
mod elements;
mod entities;
mod opened;
mod parameters;
mod sections;
mod subset;

use dtd_core::internal::dialect::{Request, unknown_parameter};
use dtd_core::internal::files::Files;
use dtd_core::internal::limits::Limit;
use dtd_core::internal::text::Origin;
use dtd_core::{Dtd, Error, Limits};
pub(crate) use entities::map_name;
pub use opened::{DtdKey, Opened, Prolog, Rules};
pub(crate) use parameters::{Kind, Parameters, Parsed};
pub(crate) use sections::{Status, open_section};
pub(crate) use subset::misplaced_declaration;

use crate::Sgml;
use crate::grammar::{Grammar, lower};

/// Reads a DTD, or a document whose DOCTYPE supplies one.
pub(crate) fn load(sgml: &Sgml, request: Request<'_>) -> Result<(Dtd, Files), Error> {
    let Request { source, origin, mut files, limits, parameters, optional, .. } = request;
    if request.uses_system_catalogs {
        files.add_system_sgml_catalogs();
    }
    // A DTD has no way to declare its encoding, and an old one has Latin-1 in its comments.
    let mut origin = origin.clone();
    origin.is_mended = true;
    let mut opened =
        Opened::with_parameters(source, &origin, files, limits, Rules::Own(sgml), parameters)?;
    let grammar = opened.read_grammar(source)?;
    let dtd = lower(grammar, limits, optional)?;
    match opened.unused_parameter() {
        Some(name) => Err(unknown_parameter(name, &dtd)),
        None => Ok((dtd, opened.into_files())),
    }
}

/// Reads declarations that were written from a grammar that has passed the limits once.
pub(crate) fn parse_flattened(text: &str) -> Result<Grammar, Error> {
    let unlimited = Limit::ALL.iter().fold(Limits::new(), |all, limit| limit.set(all, usize::MAX));
    let (source, sgml) = (&mut text.as_bytes(), Sgml::new());
    Opened::new(source, &Origin::string(), Files::default(), unlimited, Rules::Own(&sgml))?
        .read_grammar(source)
}

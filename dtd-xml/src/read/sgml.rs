//! Opens SGML documents, under a DTD that stands in for their own or under their own.

use std::io::Read;
use std::sync::{Arc, Mutex, PoisonError};

use dtd_core::internal::files::Files;
use dtd_core::internal::text::Origin;
use dtd_sgml::Sgml;
use dtd_sgml::internal::{DtdKey, Opened, Rules};
use foldhash::HashMap;

use super::events::{Events, Roots, Settings};
use super::modes::only_for_xml;
use super::subsets::{Compiled, NAME_THE_DTD};
use crate::schema::Schema;
use crate::{Error, Limits};

/// The events of a document, with `schema` in place of its SGML declaration and external subset.
pub(super) fn with_stand_in<'s>(
    source: &mut dyn Read,
    origin: &Origin,
    files: Files,
    settings: Settings,
    schema: &'s Schema,
) -> Result<Events<'s>, Error> {
    let opened =
        Opened::new(source, origin, files, settings.limits, Rules::Given(schema.grammar()?))?;
    events(opened, settings, schema)
}

pub(super) fn events(
    opened: Opened,
    settings: Settings,
    schema: &Schema,
) -> Result<Events<'_>, Error> {
    if settings.xinclude {
        return Err(only_for_xml("`xinclude` (`--xinclude`)"));
    }
    let root = match settings.roots {
        Roots::Among(&[only]) => Some(schema.name(only)),
        _ => None,
    };
    Ok(Events::of_sgml(schema, opened.into_parser(schema.grammar()?.clone(), root), settings))
}

/// Finds each document's own DTD, and compiles it once for all that name it and do not change it.
pub(super) struct OwnDtds {
    sgml: Sgml,
    compiled: Mutex<HashMap<DtdKey, Arc<Compiled>>>,
}

impl OwnDtds {
    pub fn new(sgml: Sgml) -> Self {
        Self { sgml, compiled: Mutex::default() }
    }

    /// Reads up to the end of the DOCTYPE.
    pub fn open(
        &self,
        source: &mut dyn Read,
        origin: &Origin,
        files: Files,
        limits: Limits,
    ) -> Result<Opened, Error> {
        let opened = Opened::new(source, origin, files, limits, Rules::Own(&self.sgml))?;
        if opened.has_doctype() {
            return Ok(opened);
        }
        let error = Error::invalid(
            "the document has no DOCTYPE, so there is no DTD to validate it against",
        );
        Err(origin
            .file
            .iter()
            .fold(error.with_help(NAME_THE_DTD), |error, file| error.in_file(file)))
    }

    pub fn compile(&self, opened: &mut Opened) -> Result<Arc<Compiled>, Error> {
        let known = || self.compiled.lock().unwrap_or_else(PoisonError::into_inner);
        let key = opened.dtd_key();
        if let Some(compiled) = key.as_ref().and_then(|key| known().get(key).cloned()) {
            return Ok(compiled);
        }
        let compiled = Arc::new(Compiled::of(opened.read_dtd()?));
        known().extend(key.map(|key| (key, compiled.clone())));
        Ok(compiled)
    }
}

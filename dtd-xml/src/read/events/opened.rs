//! From a source of bytes to events that stand at the root element.

use std::io::Read;

use dtd_core::internal::files::Files;
use dtd_core::internal::limits::Expansion;
use dtd_core::internal::subset::{DtdParser, Instructions, Prolog};
use dtd_core::internal::text::{Input, Origin};

use super::survey::Survey;
use super::{Events, Inputs, Observer, Policy, Problems, Recovery, Roots};
use crate::doctype::Subset;
use crate::schema::Schema;
use crate::{Dtd, Error, Limits};

/// How one document is to be read.
#[derive(Clone, Copy)]
pub(crate) struct Settings {
    pub roots: Roots,
    /// Those outside the root.
    pub instructions: Instructions,
    pub problems: Policy,
    pub namespaces: bool,
    pub xinclude: bool,
    pub recovery: Option<Recovery>,
    pub limits: Limits,
}

/// A document whose prolog has been read, and whose schema is still to be chosen.
pub(crate) struct Opened {
    window: Input,
    prolog: Prolog,
    declarations: DtdParser,
    settings: Settings,
}

impl Opened {
    pub fn new(
        source: &mut dyn Read,
        origin: &Origin,
        files: Files,
        settings: Settings,
    ) -> Result<Self, Error> {
        let mut declarations = DtdParser::new(files, settings.limits);
        let (prolog, window) =
            Prolog::read(source, origin, &mut declarations, settings.instructions)?;
        Ok(Self { window, prolog, declarations, settings })
    }

    /// Goes on with `schema` in place of the external subset.
    pub fn with_stand_in(self, schema: &Schema) -> Result<Events<'_>, Error> {
        let settings = self.settings;
        let (subset, inputs) = self.beside(schema)?;
        Ok(Events::new(schema, subset, inputs, settings))
    }

    /// Shows `observer` all of the document. `schema` only gives entities and prefixes.
    pub fn survey(
        self,
        schema: &Schema,
        source: &mut dyn Read,
        observer: &mut impl Observer,
    ) -> Result<Problems, Error> {
        let settings = self.settings;
        let (subset, inputs) = self.beside(schema)?;
        Ok(Survey::new(schema, subset, inputs, &settings).run(source, observer))
    }

    /// Gives the document's own DTD, if it has a DOCTYPE, and reads no further.
    pub fn into_dtd(mut self, without_it: &str) -> Result<Option<Dtd>, Error> {
        let Some(doctype) = &self.prolog.doctype else { return Ok(None) };
        self.declarations.read_external_subset(doctype, without_it)?;
        self.declarations.unclear().map_or(Ok(()), Err)?;
        Ok(Some(self.declarations.finish().0))
    }

    fn beside(self, schema: &Schema) -> Result<(Subset, Inputs), Error> {
        let (subset, files, expansion) =
            Subset::beside_schema(self.prolog, self.declarations, schema)?;
        Ok((subset, Inputs::new(self.window, files, expansion, self.settings.recovery.is_some())))
    }

    /// Goes on with the schema that `schema_of` makes of the document's own DOCTYPE.
    pub fn with_own_dtd<'s>(
        self,
        schema_of: impl FnOnce(&Prolog, DtdParser) -> Result<(&'s Schema, Files, Expansion), Error>,
    ) -> Result<Events<'s>, Error> {
        let Self { window, prolog, declarations, settings } = self;
        let has_external_markup = declarations.has_external_markup();
        let (schema, files, expansion) = schema_of(&prolog, declarations)?;
        let subset = Subset::within_schema(prolog, has_external_markup);
        let inputs = Inputs::new(window, files, expansion, settings.recovery.is_some());
        Ok(Events::new(schema, subset, inputs, settings))
    }
}

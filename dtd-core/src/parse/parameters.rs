//! References to parameter entities, and the modules that they load.

use std::sync::Arc;

use super::cursor::Place;
use super::{DtdParser, Result, mistakes};
use crate::Error;
use crate::error::suggest::did_you_mean;
use crate::model::{EntityValue, ExternalId, Inclusion, Source, Span};
use crate::text::Input;
use crate::text::chars::leading_name;

impl DtdParser {
    /// Takes the `%name;` that comes next, and goes on in the entity's text.
    pub(super) fn open_reference(&mut self, holds_declarations: bool) -> Result<()> {
        let span = self.span();
        let name = leading_name(&self.rest()[1..])
            .filter(|name| self.rest()[1 + name.len()..].starts_with(';'));
        let name: Arc<str> =
            name.ok_or_else(|| self.locate(mistakes::malformed_reference(self.rest())))?.into();
        self.has_external_markup = true;
        self.unused_parameters.retain(|unused| **unused != *name);
        let open = self.frames.iter().filter_map(|frame| frame.entity.as_deref());
        self.expansion.check_nesting(&name, open).map_err(|error| self.locate(error))?;

        let (text, pos, place) =
            match self.dtd.parameter_entity(&name).map(|entity| entity.value.clone()) {
                Some(EntityValue::Internal(text)) => (text, 0, Place::Reference(span)),
                Some(EntityValue::External(id) | EntityValue::Unparsed(id, _)) => {
                    let (source, pos) = self.module(&name, &id, span)?;
                    (self.dtd.sources[source].text.clone(), pos, Place::File(source))
                }
                None => {
                    self.report_undeclared_parameter(&name, span);
                    ("".into(), 0, Place::Reference(span))
                }
            };
        self.expansion.charge_parameter(&text).map_err(|error| self.locate(error))?;
        self.advance(name.len() + 2);
        let is_external = self.frame().is_external || matches!(place, Place::File(_));
        self.push_frame(text, pos, Some(name), place, is_external, holds_declarations);
        Ok(())
    }

    /// Counts `tokens` that the model will keep, if they come from an internal entity.
    pub(super) fn charge_if_expanded(&mut self, tokens: usize) -> Result<()> {
        match self.frame().place {
            Place::File(_) => Ok(()),
            Place::Reference(_) => {
                self.expansion.charge_tokens(tokens).map_err(|error| self.locate(error))
            }
        }
    }

    fn report_undeclared_parameter(&mut self, name: &str, span: Span) {
        let near =
            || did_you_mean(name, self.dtd.parameter_entities().iter().map(|entity| &*entity.name));
        let help = match self.dtd.entity(name) {
            Some(_) => format!(
                "only `&{name};` is declared; a parameter entity is `<!ENTITY % {name} \"…\">`"
            ),
            // Searching for near names every time would take quadratic time.
            None => (self.unclear.is_none().then(near).flatten()).unwrap_or_else(|| {
                "a parameter entity must be declared before it is used".to_owned()
            }),
        };
        let error = Error::invalid(format!("the parameter entity `%{name};` is not declared"));
        self.report_unclear(error.with_help(help), span);
    }

    /// The source number and first offset of an external parameter entity, which is read once.
    fn module(&mut self, name: &str, id: &ExternalId, span: Span) -> Result<(usize, usize)> {
        if let Some(&module) = self.modules.get(name) {
            return Ok(module);
        }
        let read = self.files.read(id, None, self.role, &self.expansion.limits);
        let (input, is_new) = read.map_err(|error| match error.location() {
            Some(_) => error.with_note(format!(
                "this file is included by %{name}; at {}",
                self.dtd.location(span)
            )),
            None => self.locate(error),
        })?;
        let inclusion = Inclusion { name: format!("%{name};"), span };
        let module = (self.add_file(&input, is_new, Some(inclusion))?, input.pos);
        self.modules.insert(name.to_owned(), module);
        Ok(module)
    }

    /// Gives the file's source number. Only a file that `is_new` counts as input.
    pub(super) fn add_file(
        &mut self,
        input: &Input,
        is_new: bool,
        inclusion: Option<Inclusion>,
    ) -> Result<usize> {
        if is_new {
            let counted = self.expansion.add_file(input.text());
            counted.map_err(|error| input.locate(error.at_offset(0)))?;
        }
        let (file, text) = (input.file().cloned(), input.text().into());
        self.dtd.sources.push(Source { file, text, start: input.start(), inclusion });
        Ok(self.dtd.sources.len() - 1)
    }
}

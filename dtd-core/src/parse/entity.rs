//! `<!ENTITY>` and `<!NOTATION>` declarations.

use super::provenance::Copied;
use super::subset::Start;
use super::{DtdParser, Result, mistakes};
use crate::Error;
use crate::model::{Entity, EntityValue, ExternalId, Notation, Span};
use crate::text::chars::{is_public_id_char, leading_name, space_length};
use crate::text::reference::{self, Reference};

impl DtdParser {
    pub(super) fn entity_declaration(&mut self, start: Start) -> Result<()> {
        self.check_space_after_percent()?;
        self.require_space("`<!ENTITY`")?;
        let is_parameter = self.eat("%");
        if is_parameter {
            self.require_space("the `%`")?;
        }
        let name = self.name("an entity name")?;
        if !self.skip_space()? {
            let help = self
                .rest()
                .starts_with(';')
                .then_some("only a reference ends in `;`, not a declaration");
            return Err(self.expected("a space after the entity name").with_optional_help(help));
        }
        let mut copies = Vec::new();
        let value = self.entity_value(start, is_parameter, &mut copies)?;
        if is_parameter && !copies.is_empty() && self.dtd.parameter_entity(&name).is_none() {
            self.copies.insert(name.clone(), copies);
        }
        let table = if is_parameter {
            self.unused_parameters.retain(|unused| *unused != name);
            &mut self.dtd.parameters
        } else {
            &mut self.dtd.entities
        };
        table.bind(&name, |_| Entity {
            name: name.clone(),
            value,
            span: start.span,
            is_external: start.is_external,
        });
        Ok(())
    }

    fn check_space_after_percent(&mut self) -> Result<()> {
        let space = space_length(self.rest());
        let Some(after) = self.rest()[space..].strip_prefix('%') else { return Ok(()) };
        match leading_name(after).filter(|name| !after[name.len()..].starts_with(';')) {
            Some(name) => {
                let error = Error::syntax("expected a space after the `%`").with_help(format!(
                    "declare it as `<!ENTITY % {name} \"…\">`, and use it as `%{name};`"
                ));
                Err(self.fault(error.at_offset(space)))
            }
            None => Ok(()),
        }
    }

    fn entity_value(
        &mut self,
        start: Start,
        is_parameter: bool,
        copies: &mut Vec<Copied>,
    ) -> Result<EntityValue> {
        if self.rest().starts_with(['"', '\'']) {
            return Ok(EntityValue::Internal(self.replacement_text(copies)?.into()));
        }
        let Some(id) = self.external_id(start.span, true)? else {
            let help = self.rest().starts_with("CDATA").then(|| mistakes::sgml("`CDATA` entities"));
            return Err(self
                .expected("a value in quotes, `SYSTEM` or `PUBLIC`")
                .with_optional_help(help));
        };
        if self.skip_space()? && !is_parameter && self.eat_keyword("NDATA") {
            self.require_space("`NDATA`")?;
            return Ok(EntityValue::Unparsed(id, self.name("a notation name")?));
        }
        Ok(EntityValue::External(id))
    }

    /// Reads an entity's literal, expanding character and parameter-entity references (section 4.5).
    fn replacement_text(&mut self, copies: &mut Vec<Copied>) -> Result<String> {
        let length = self.open_literal("a value in quotes")?;
        let (depth, end) = (self.frames.len(), self.frame().pos + length);
        let mut text = String::new();
        loop {
            let in_literal = self.frames.len() == depth;
            let rest =
                if in_literal { &self.rest()[..end - self.frame().pos] } else { self.rest() };
            let (plain, rest) =
                rest.split_at(memchr::memchr2(b'%', b'&', rest.as_bytes()).unwrap_or(rest.len()));
            text.push_str(plain);
            let next = rest.bytes().next();
            self.advance(plain.len());
            match next {
                None if in_literal => break,
                None => {
                    self.close_frame();
                    copies.last_mut().into_iter().for_each(|copy| copy.range.end = text.len());
                }
                Some(b'%') => {
                    self.check_reference_allowed()?;
                    self.open_reference(false)?;
                    let name = self.frame().entity.clone().filter(|_| in_literal);
                    copies.extend(name.map(|name| Copied { name, range: text.len()..text.len() }));
                }
                Some(_) => {
                    let (reference, length) = reference::parse(self.rest(), self.version())
                        .map_err(|error| self.locate(error))?;
                    match reference {
                        Reference::Char(c) => text.push(c),
                        Reference::Entity(_) => text.push_str(&self.rest()[..length]),
                    }
                    self.advance(length);
                }
            }
        }
        self.advance(1);
        Ok(text)
    }

    /// Reads `SYSTEM …` or `PUBLIC …`, if that comes next, in a declaration that began at `start`.
    pub(super) fn external_id(
        &mut self,
        start: Span,
        needs_system: bool,
    ) -> Result<Option<ExternalId>> {
        let base = self.dtd.sources[start.source].file.clone();
        let mut public = None;
        if self.eat_keyword("PUBLIC") {
            self.require_space("`PUBLIC`")?;
            public = Some(self.public_id()?);
            let spaced = self.skip_space()?;
            let has_system = self.rest().starts_with(['"', '\'']);
            if !has_system && !needs_system {
                return Ok(Some(ExternalId { public, system: None, base }));
            }
            if !has_system || !spaced {
                let error = self.expected(
                    "a space and a file name or URL in quotes after the public identifier",
                );
                return Err(error.with_optional_help((!has_system).then_some(format!(
                    "only SGML and HTML may leave it out; {}",
                    mistakes::IF_SGML
                ))));
            }
        } else if self.eat_keyword("SYSTEM") {
            self.require_space("`SYSTEM`")?;
        } else {
            return Ok(None);
        }
        let length = self.open_literal("a file name or URL in quotes")?;
        let system = Some(self.rest()[..length].to_owned());
        self.advance(length + 1);
        Ok(Some(ExternalId { public, system, base }))
    }

    fn public_id(&mut self) -> Result<String> {
        let length = self.open_literal("a public identifier in quotes")?;
        let literal = &self.rest()[..length];
        if let Some((at, c)) = literal.char_indices().find(|&(_, c)| !is_public_id_char(c)) {
            let error = Error::syntax(format!("{c:?} is not allowed in a public identifier"));
            return Err(self.fault(error.at_offset(at)));
        }
        let id = literal.split_ascii_whitespace().collect::<Vec<_>>().join(" ");
        self.advance(length + 1);
        Ok(id)
    }

    pub(super) fn notation_declaration(&mut self, start: Start) -> Result<()> {
        self.require_space("`<!NOTATION`")?;
        let name = self.name("a notation name")?;
        self.require_space("the notation name")?;
        let id = self
            .external_id(start.span, false)?
            .ok_or_else(|| self.expected("`SYSTEM` or `PUBLIC`"))?;
        if let Some(first) = self.dtd.notation(&name) {
            self.report_repeat(&format!("the notation `{name}`"), first.span, start.span);
        }
        self.dtd.notations.bind(&name, |_| Notation { name: name.clone(), id, span: start.span });
        Ok(())
    }
}

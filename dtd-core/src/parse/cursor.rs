//! The stack of open files and parameter entities, and tokens read from it.

use std::sync::Arc;

use super::{DtdParser, Result, mistakes};
use crate::error::suggest::{did_you_mean, found, quoted};
use crate::error::{Error, Fault};
use crate::model::{EntityValue, ExternalId, Inclusion, Source, Span};
use crate::text::chars::{leading_name, space_length};
use crate::text::mark::Mark;
use crate::text::{Input, markup};

pub(super) struct Frame {
    text: Arc<str>,
    pub pos: usize,
    /// Tells this frame from every other, for XML's rules on nesting.
    pub serial: usize,
    pub entity: Option<Arc<str>>,
    /// The file that it reads, or else the reference in the nearest file.
    place: Place,
    /// Whether it is, or is inside, the external subset or an external parameter entity.
    pub is_external: bool,
    /// It holds whole declarations, so none may run past its end.
    pub holds_declarations: bool,
    first_token: usize,
}

#[derive(Clone, Copy)]
enum Place {
    File(usize),
    Reference(Span),
}

impl DtdParser {
    pub(super) fn frame(&self) -> &Frame {
        &self.frames[self.frames.len() - 1]
    }

    pub(super) fn rest(&self) -> &str {
        let frame = self.frame();
        &frame.text[frame.pos..]
    }

    /// The current frame's text and position, free of the borrow on `self`.
    pub(super) fn detach(&self) -> (Arc<str>, usize) {
        (self.frame().text.clone(), self.frame().pos)
    }

    pub(super) fn advance(&mut self, length: usize) {
        let top = self.frames.len() - 1;
        self.frames[top].pos += length;
    }

    /// Takes `token` if it comes next.
    pub(super) fn eat(&mut self, token: &str) -> bool {
        let is_next = self.rest().starts_with(token);
        if is_next {
            self.advance(token.len());
            self.tokens += 1;
        }
        is_next
    }

    /// Takes `keyword` if it is the whole of the next name.
    pub(super) fn eat_keyword(&mut self, keyword: &str) -> bool {
        leading_name(self.rest()) == Some(keyword) && self.eat(keyword)
    }

    pub(super) fn name(&mut self, what: &str) -> Result<String> {
        let name = leading_name(self.rest()).ok_or_else(|| self.expected(what))?.to_owned();
        self.eat(&name);
        Ok(name)
    }

    /// The length of the inside of the quoted literal that comes next. Stands at that inside.
    pub(super) fn open_literal(&mut self, what: &str) -> Result<usize> {
        let Some(quote) = self.rest().chars().next().filter(|c| matches!(c, '"' | '\'')) else {
            return Err(self.expected(what));
        };
        let length = self.rest()[1..].find(quote);
        let length =
            length.ok_or_else(|| self.fault(markup::unclosed("literal", &quote.to_string())))?;
        self.advance(1);
        Ok(length)
    }

    /// Skips white space inside a declaration, where a parameter entity's edges count as space.
    pub(super) fn skip_space(&mut self) -> Result<bool> {
        let mut skipped = false;
        loop {
            let space = space_length(self.rest());
            self.advance(space);
            skipped |= space > 0;
            if self.rest().is_empty() && !self.frame().holds_declarations {
                self.close_frame();
            } else if self.rest().starts_with('%') && leading_name(&self.rest()[1..]).is_some() {
                self.check_reference_allowed()?;
                self.open_reference(false)?;
            } else {
                return Ok(skipped);
            }
            skipped = true;
        }
    }

    pub(super) fn require_space(&mut self, after: &str) -> Result<()> {
        if self.skip_space()? {
            Ok(())
        } else {
            Err(self.expected(&format!("a space after {after}")))
        }
    }

    pub(super) fn check_reference_allowed(&self) -> Result<()> {
        if self.frame().is_external {
            Ok(())
        } else {
            Err(self.locate(mistakes::reference_in_internal_subset(self.rest())))
        }
    }

    pub(super) fn open_root(&mut self, source: usize, pos: usize, is_external: bool) {
        let text = self.dtd.sources[source].text.clone();
        self.push_frame(text, pos, None, Place::File(source), is_external, true);
    }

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
        let input = self.files.read(id, self.role).map_err(|error| match error.location() {
            Some(_) => error.with_note(format!(
                "this file is included by %{name}; at {}",
                self.dtd.location(span)
            )),
            None => self.locate(error),
        })?;
        let module =
            (self.add_file(&input, Some(Inclusion { name: format!("%{name};"), span })), input.pos);
        self.modules.insert(name.to_owned(), module);
        Ok(module)
    }

    pub(super) fn add_file(&mut self, input: &Input, inclusion: Option<Inclusion>) -> usize {
        let file = input.file().cloned();
        // One file under many names is no more input than it is under one.
        let real =
            file.as_deref().map(|file| file.canonicalize().unwrap_or_else(|_| file.to_owned()));
        if real.as_ref().is_none_or(|real| !self.dtd.files.contains(real)) {
            self.expansion.file_bytes += input.end() as u64;
            self.dtd.files.extend(real);
        }
        self.dtd.sources.push(Source {
            file,
            text: input.text().into(),
            start: Mark::START,
            inclusion,
        });
        self.dtd.sources.len() - 1
    }

    fn push_frame(
        &mut self,
        text: Arc<str>,
        pos: usize,
        entity: Option<Arc<str>>,
        place: Place,
        is_external: bool,
        holds_declarations: bool,
    ) {
        self.frames_opened += 1;
        let (serial, first_token) = (self.frames_opened, self.tokens);
        self.frames.push(Frame {
            text,
            pos,
            serial,
            entity,
            place,
            is_external,
            holds_declarations,
            first_token,
        });
    }

    pub(super) fn close_frame(&mut self) {
        if let Some(Frame { entity: Some(name), first_token, holds_declarations: false, .. }) =
            self.frames.pop()
        {
            self.token_entities.insert(first_token..self.tokens, name);
        }
    }

    /// Whether a declaration that begins here is outside the document, for `standalone`.
    pub(super) fn in_external_markup(&self) -> bool {
        self.frame().is_external || self.frames.len() > 1
    }

    pub(super) fn span(&self) -> Span {
        match self.frame().place {
            Place::File(source) => Span { source, offset: self.frame().pos },
            Place::Reference(span) => span,
        }
    }

    /// Places `error` at `span`, with the parameter entities and modules that lead there.
    pub(super) fn locate_at(&self, mut error: Error, span: Span) -> Error {
        let inside = |frame: &&Frame| matches!(frame.place, Place::Reference(reference) if reference == span);
        for (depth, frame) in self.frames.iter().rev().take_while(inside).enumerate() {
            let Some(entity) =
                frame.entity.as_deref().and_then(|name| self.dtd.parameter_entity(name))
            else {
                continue;
            };
            let rest = &frame.text[frame.pos..];
            let near = if depth == 0 && !rest.is_empty() {
                format!(" at {}", quoted(rest))
            } else {
                String::new()
            };
            let declared = self.dtd.location(entity.span);
            error = error.with_note(format!(
                "in the text of %{};{near}, declared at {declared}",
                entity.name
            ));
        }
        self.dtd.locate(error, span)
    }

    pub(super) fn locate(&self, error: Error) -> Error {
        self.locate_at(error, self.span())
    }

    /// Places a fault in [`rest`](Self::rest).
    pub(super) fn fault(&mut self, fault: Fault) -> Error {
        self.advance(fault.offset);
        self.locate(fault.error)
    }

    /// The error for finding something other than `what`.
    pub(super) fn expected(&self, what: &str) -> Error {
        let found = match (&self.frame().entity, self.rest()) {
            (Some(entity), "") => format!("the end of %{entity};"),
            (_, rest) => found(rest),
        };
        let error = Error::syntax(format!("expected {what}, found {found}"));
        self.locate(error.with_optional_help(mistakes::hint(self.rest())))
    }
}

//! References in content, and the stack of open entities.

use dtd_core::internal::reference::{self, Reference};
use dtd_core::internal::{Input, Limit, Role};
use dtd_core::model::{EntityValue, ExternalId};

use super::problems::Lenient;
use super::{AnyParser, Piece, Result, Token, USED};
use crate::schema::Holds;
use crate::{Error, Text};

/// An entity whose text is being read.
pub(super) struct Open {
    pub name: String,
    pub is_file: bool,
    /// The text that holds the reference, and where the reference is in it.
    pub outer: Input,
    pub at: usize,
    /// How many elements were open at the reference.
    depth: usize,
}

impl AnyParser<'_, '_> {
    /// Opening a file takes as long as expanding this many bytes.
    const FILE_COST: usize = 4096;

    pub(super) fn reference(&mut self) -> Result<Token> {
        let at = self.input.pos;
        let bound = self.bound(Limit::NameSize);
        let name_end = self.input.find_name_end(&mut self.source, "&".len(), bound);
        name_end.map_err(|error| self.relocate(error))?;
        let (reference, length) = reference::parse(self.input.rest(), self.subset.version())
            .map_err(|error| self.locate(error, at))?;
        let c = match reference {
            Reference::Char(c) => Some(c),
            Reference::Entity(name) => reference::predefined(name),
        };
        self.input.pos += length;
        self.spare.clear();
        match c {
            Some(c) => {
                let text = self.keep_in_spare(c.encode_utf8(&mut [0; 4]));
                Ok(self.deliver(text, "a character reference", at))
            }
            None => self.entity(at),
        }
    }

    /// The name in the reference from `at` to the position.
    fn referenced_name(&self, at: usize) -> &str {
        &self.input.text()[at + 1..self.input.pos - 1]
    }

    /// If the rest of the element is one reference to a declared entity, takes it and gives its name.
    pub(super) fn entity_code(&mut self) -> Option<Text> {
        self.input.need(&mut self.source, 1);
        self.input.rest().strip_prefix('&')?;
        let bound = self.bound(Limit::NameSize);
        let length = self.input.find_name_end(&mut self.source, "&".len(), bound).ok()? + ";".len();
        self.input.need(&mut self.source, length + "</".len());
        let (reference, after) = self.input.rest().split_at_checked(length)?;
        let name = reference[1..]
            .strip_suffix(';')
            .filter(|name| reference::predefined(name).is_none())?;
        self.subset.entity(name, self.schema).ok()?.filter(|_| after.starts_with("</"))?;
        let name = name.into();
        self.input.pos += length;
        Some(name)
    }

    fn entity(&mut self, at: usize) -> Result<Token> {
        if self.top.rules.holds == Holds::Nothing {
            self.stray("an entity reference", at);
        }
        self.expansion.document_bytes = self.document_bytes();
        let name = self.referenced_name(at);
        let Some(entity) =
            self.subset.entity(name, self.schema).map_err(|error| self.locate(error, at))?
        else {
            let name = name.to_owned();
            return self.undeclared_entity(&name, at).map(|()| USED);
        };
        let open = self.entities.iter().map(|open| &*open.name);
        self.expansion.check_nesting(name, open).map_err(|error| self.locate(error, at))?;
        let (input, is_file) = match &entity.value {
            EntityValue::Internal(text) => {
                self.expansion.charge_entity(text).map_err(|error| self.locate(error, at))?;
                if self.takes_text() && !text.bytes().any(|byte| matches!(byte, b'<' | b'&' | b']'))
                {
                    self.spare.push_str(text);
                    return Ok(self.deliver(
                        Piece { start: 0, end: self.spare.len(), in_spare: true },
                        "",
                        at,
                    ));
                }
                (Input::of_text(text, None), false)
            }
            EntityValue::External(id) => {
                let (name, id) = (name.to_owned(), id.clone());
                (self.read_file(&name, &id).map_err(|error| self.locate(error, at))?, true)
            }
            EntityValue::Unparsed(..) => {
                let error = Error::syntax(format!(
                    "the unparsed entity `{name}` cannot be used in content"
                ));
                return Err(
                    self.locate(error.with_help("name it in an ENTITY attribute instead"), at)
                );
            }
        };
        let (name, depth) = (self.referenced_name(at).to_owned(), self.depth());
        let outer = std::mem::replace(&mut self.input, input);
        self.entities.push(Open { name, is_file, outer, at, depth });
        Ok(USED)
    }

    /// A file counts as input the first time that it is read, and as expansion after that.
    fn read_file(&mut self, name: &str, id: &ExternalId) -> Result<Input> {
        let provenance = self.subset.provenance(name, self.schema);
        let (role, limits) = (Role::Entity(self.subset.version()), &self.expansion.limits);
        let (input, is_new) = self.files.read(id, provenance, role, limits)?;
        let outer = self.entities.iter().map(|open| &open.outer).chain([&self.input]).skip(1);
        self.bound(Limit::EntitySize).check(outer.chain([&input]).map(Input::end).sum())?;
        if is_new {
            self.expansion.add_file(input.text())?;
        } else {
            self.expansion.charge(Self::FILE_COST)?;
            self.expansion.charge_entity(input.text())?;
        }
        Ok(input)
    }

    pub(super) fn close_entity(&mut self) -> Result<()> {
        if self.entities.last().is_some_and(|open| open.depth != self.depth()) {
            let message = format!(
                "<{}> starts in an entity, so it must end in the same one",
                self.open_name()
            );
            return Err(self.locate(Error::syntax(message), self.input.pos));
        }
        if let Some(open) = self.entities.pop() {
            self.input = open.outer;
        }
        Ok(())
    }

    pub(super) fn check_end_tag_in_entity(&self, at: usize) -> Result<()> {
        if self.entities.last().is_some_and(|open| open.depth == self.depth()) {
            let message = format!(
                "<{}> starts outside this entity, so it cannot end in it",
                self.open_name()
            );
            return Err(self.locate(Error::syntax(message), at));
        }
        Ok(())
    }

    pub(super) fn undeclared_entity(&mut self, name: &str, at: usize) -> Result<()> {
        let dtds = [&*self.subset.dtd, self.schema.entities()];
        let fatal = self.subset.prolog.standalone || !self.subset.has_external_markup;
        let is_parameter = dtds.iter().any(|dtd| dtd.parameter_entity(name).is_some());
        let declared = dtds.iter().flat_map(|dtd| dtd.entities()).map(|entity| &*entity.name);
        let error = reference::undeclared(
            name,
            fatal,
            is_parameter,
            declared.take_while(|_| self.wants_suggestions()),
        );
        if fatal {
            return Err(self.locate(error, at));
        }
        self.report(error, at, Lenient::Fails);
        Ok(())
    }

    /// How much of the document itself has been read.
    pub(super) fn document_bytes(&self) -> u64 {
        self.entities.first().map_or(&self.input, |open| &open.outer).consumed()
    }
}

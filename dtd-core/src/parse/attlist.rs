//! `<!ATTLIST>` declarations.

use std::sync::Arc;

use super::subset::Start;
use super::{DtdParser, Result, mistakes};
use crate::Error;
use crate::check::MOST_REPORTED;
use crate::error::suggest::did_you_mean;
use crate::model::{Attribute, AttributeType, Presence};
use crate::text::chars::{leading_name, name_token_length};
use crate::text::{attribute_value, reference};

impl DtdParser {
    pub(super) fn attlist_declaration(&mut self, start: Start) -> Result<()> {
        self.require_space("`<!ATTLIST`")?;
        if self.rest().starts_with('(') {
            let help = mistakes::sgml("attribute lists for several elements at once");
            return Err(self.expected("an element name").with_help(help));
        }
        let element = self.name("an element name")?;
        let id = self.element_id(&element, start.span);
        loop {
            let spaced = self.skip_space()?;
            if self.rest().starts_with('>') {
                return Ok(());
            }
            if !spaced {
                return Err(self.expected("a space or `>`"));
            }
            let attribute = self.attribute(start)?;
            self.element_mut(id).bind_attribute(attribute);
        }
    }

    fn attribute(&mut self, start: Start) -> Result<Attribute> {
        let span = self.span();
        let entities = self.entities_since(start);
        let name = self.name("an attribute name or `>`")?;
        self.charge_if_expanded(3)?;
        self.require_space("the attribute name")?;
        let (type_start, first_token) = (self.start(), self.tokens);
        let kind = self.attribute_type()?;
        let (copied, end) =
            (kind.values().and_then(|_| self.copied_group(type_start)), self.tokens);
        if !self.skip_space()? && !self.rest().starts_with('>') {
            return Err(self.expected("a space after the attribute type"));
        }
        let type_entity: Option<Arc<str>> = kind.values().and_then(|_| {
            [first_token..end, first_token + 1..end - 1]
                .iter()
                .find_map(|tokens| self.token_entities.get(tokens).cloned())
                .or(copied)
        });
        let presence = self.presence(&name, &kind)?;
        Ok(Attribute {
            name,
            kind,
            presence,
            entities,
            type_entity,
            span,
            is_external: start.is_external,
        })
    }

    fn attribute_type(&mut self) -> Result<AttributeType> {
        if self.rest().starts_with('(') {
            return self
                .values(name_token_length, "a value, without quotes")
                .map(AttributeType::Enumeration);
        }
        if self.eat_keyword("NOTATION") {
            self.require_space("`NOTATION`")?;
            let name_length = |text: &str| leading_name(text).map_or(0, str::len);
            return self.values(name_length, "a notation name").map(AttributeType::Notation);
        }
        let known =
            AttributeType::KEYWORDS.into_iter().find(|(keyword, _)| self.eat_keyword(keyword));
        known.map(|(_, kind)| kind).ok_or_else(|| {
            let error = self.expected("an attribute type such as `CDATA`, `ID` or `(a | b)`");
            let word = leading_name(self.rest().trim_start_matches('#'))
                .filter(|_| error.help().is_none());
            let keywords = AttributeType::KEYWORDS.map(|(keyword, _)| keyword);
            error.with_optional_help(word.and_then(|word| did_you_mean(word, keywords)))
        })
    }

    fn values(&mut self, length_of: fn(&str) -> usize, what: &str) -> Result<Vec<String>> {
        if !self.eat("(") {
            return Err(self.expected("`(`"));
        }
        let mut values = Vec::new();
        loop {
            self.skip_space()?;
            let value = self.rest()[..length_of(self.rest())].to_owned();
            if value.is_empty() {
                return Err(self.expected(what));
            }
            self.eat(&value);
            self.charge_if_expanded(1)?;
            values.push(value);
            self.skip_space()?;
            if self.eat(")") {
                return Ok(values);
            }
            if !self.eat("|") {
                return Err(self.expected("`|` or `)`"));
            }
        }
    }

    fn presence(&mut self, name: &str, kind: &AttributeType) -> Result<Presence> {
        if self.eat("#REQUIRED") {
            Ok(Presence::Required)
        } else if self.eat("#IMPLIED") {
            Ok(Presence::Implied)
        } else if self.eat("#FIXED") {
            self.require_space("`#FIXED`")?;
            self.default_value(kind).map(Presence::Fixed)
        } else if self.rest().starts_with(['"', '\'']) {
            self.default_value(kind).map(Presence::Default)
        } else {
            let error = self.expected(&format!("a default for the attribute `{name}`"));
            let help = "add `#REQUIRED`, `#IMPLIED` (optional) or a value in quotes after the type";
            let help = error.help().is_none().then_some(help);
            Err(error.with_optional_help(help))
        }
    }

    fn default_value(&mut self, kind: &AttributeType) -> Result<String> {
        let length = self.open_literal("a value in quotes")?;
        let ((text, pos), span, version) = (self.detach(), self.span(), self.version());
        let in_document = !self.in_external_markup();
        let (standalone, self_contained) =
            (self.standalone && in_document, !self.has_external_markup);
        let wants_more_errors = self.unclear.is_none() || self.dtd.errors.len() < MOST_REPORTED;
        let (dtd, mut undeclared, mut value) = (&self.dtd, None, String::new());
        let lookup = &mut |name: &str| match dtd.entity(name) {
            Some(entity) if standalone && entity.is_external => {
                Err(reference::not_standalone(name))
            }
            None if undeclared.is_none() && wants_more_errors => {
                let (fatal, is_parameter) =
                    (standalone || self_contained, dtd.parameter_entity(name).is_some());
                let error = reference::undeclared(
                    name,
                    fatal,
                    is_parameter,
                    dtd.entities().iter().map(|e| &*e.name),
                );
                if fatal {
                    return Err(error);
                }
                undeclared = Some(error);
                Ok(None)
            }
            entity => Ok::<_, Error>(entity),
        };
        attribute_value::normalize(
            &text[pos..pos + length],
            version,
            &mut self.expansion,
            lookup,
            &mut value,
        )
        .map_err(|fault| self.fault(fault))?;
        if let Some(error) = undeclared {
            self.report_unclear(error, span);
        }
        self.advance(length + 1);
        Ok(attribute_value::collapse(&value)
            .filter(|_| *kind != AttributeType::Cdata)
            .unwrap_or(value))
    }
}

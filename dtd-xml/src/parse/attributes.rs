//! The attributes of a start tag, in full generality.

use std::ops::Range;

use dtd_core::internal::chars::{leading_name, space_length};
use dtd_core::internal::{Limit, attribute_value, found};
use dtd_core::model::AttributeType;
use foldhash::HashSet;

use super::problems::Lenient;
use super::scan::ahead;
use super::{AnyParser, Mode, Piece, Result, Slot};
use crate::check::messages;
use crate::schema::{AttributeRules, Check, Holds};
use crate::{Error, Text};

impl<'s> AnyParser<'s, '_> {
    /// Reads the open element's tag from `pos` on. `required` such attributes came before.
    pub(super) fn rest_of_tag(&mut self, mut pos: usize, mut required: usize) -> Result<()> {
        self.spare.clear();
        let mut undeclared = HashSet::default();
        let self_closing = loop {
            if let Some(end) = self.quick_attribute(pos, &mut required) {
                pos = end;
                continue;
            }
            let space = space_length(&self.input.text()[pos..]);
            pos += space;
            match self.input.text().as_bytes()[pos..] {
                [b'>', ..] => break false,
                [b'/', b'>', ..] => break true,
                _ => {}
            }
            let (name, literal) = self.lex_attribute(pos, space > 0)?;
            pos = literal.end + 1;
            let value = self.normalize(literal)?;
            required += usize::from(self.take_attribute(name, value, &mut undeclared)?);
        };
        required += self.apply_subset_defaults(&undeclared)?;
        self.check_absent(required)?;
        self.check_limit(Limit::IdsSize, self.ids.size(), self.tag_start)?;
        self.input.pos = pos + 1 + usize::from(self_closing);
        if self_closing {
            self.top.mode = Mode::Close;
        }
        Ok(())
    }

    /// The name, and the inside of the quotes, of the attribute at `at`.
    fn lex_attribute(&self, at: usize, after_space: bool) -> Result<(Range<usize>, Range<usize>)> {
        let text = self.input.text();
        let expected = |what: &str, at: usize| {
            self.locate(Error::syntax(format!("expected {what}, found {}", found(&text[at..]))), at)
        };
        let skip_space = |at: usize| at + space_length(&text[at..]);
        let name =
            leading_name(&text[at..]).ok_or_else(|| expected("an attribute, `>` or `/>`", at))?;
        self.check_limit(Limit::NameSize, name.len(), at)?;
        if !after_space {
            return Err(expected("a space between attributes", at));
        }
        let equals = skip_space(at + name.len());
        if !text[equals..].starts_with('=') {
            return Err(expected("`=`", equals)
                .with_help(format!("every attribute needs a value: `{name}=\"…\"`")));
        }
        let open = skip_space(equals + 1);
        let Some(&quote @ (b'"' | b'\'')) = text.as_bytes().get(open) else {
            return Err(expected("a value in quotes", open));
        };
        let close = memchr::memchr2(quote, b'<', &text.as_bytes()[open + 1..])
            .map_or(text.len(), |n| open + 1 + n);
        if text.as_bytes().get(close) != Some(&quote) {
            return Err(self.locate(attribute_value::less_than(), close));
        }
        Ok((at..at + name.len(), open + 1..close))
    }

    fn normalize(&mut self, Range { start, end }: Range<usize>) -> Result<Piece> {
        self.expansion.document_bytes = self.document_bytes();
        let literal = &self.input.text()[start..end];
        if !literal.bytes().any(|byte| byte == b'&' || byte < b' ') {
            return Ok(Piece { start, end, in_spare: false });
        }
        let (subset, schema, first) = (&self.subset, self.schema, self.spare.len());
        let mut undeclared = None;
        let lookup = &mut |name: &str| {
            let entity = subset.entity(name, schema)?;
            if entity.is_none() {
                undeclared.get_or_insert_with(|| name.to_owned());
            }
            Ok(entity)
        };
        attribute_value::normalize(
            literal,
            subset.version(),
            &mut self.expansion,
            lookup,
            &mut self.spare,
        )
        .map_err(|fault| self.locate(fault.error, start + fault.offset))?;
        if let Some(name) = undeclared {
            self.undeclared_entity(&name, start)?;
        }
        Ok(Piece { start: first, end: self.spare.len(), in_spare: true })
    }

    /// Checks and keeps one attribute. True if it is a required one.
    fn take_attribute(
        &mut self,
        name: Range<usize>,
        value: Piece,
        undeclared: &mut HashSet<Text>,
    ) -> Result<bool> {
        let (rules, at) = (self.top.rules, name.start);
        let name = &self.input.text()[name];
        let attribute = rules.attribute(name);
        let is_new = match attribute {
            Some(attribute) => !self.is_given(attribute),
            None => undeclared.insert(name.into()),
        };
        if !is_new {
            return Err(
                self.locate(Error::syntax(format!("the attribute `{name}` is given twice")), at)
            );
        }
        let Some(attribute) = attribute else {
            if rules.holds != Holds::Unchecked {
                let help = self.subset.only_allows_attribute(rules, name);
                let help = help.or_else(|| self.suggest(|| messages::near_attribute(name, rules)));
                self.report(
                    messages::undeclared_attribute(name, rules).with_optional_help(help),
                    at,
                    Lenient::PassesOver,
                );
            }
            return Ok(false);
        };
        if attribute.check != Check::Names
            && !self.settings.always_careful
            && let Some(text) = ahead(self.input.padded().as_bytes(), at - 1)
        {
            self.hints.note_attribute(rules, attribute, text);
        }
        self.take_value(attribute, value, at);
        Ok(attribute.is_required)
    }

    fn is_given(&self, attribute: &AttributeRules) -> bool {
        self.slots[attribute.index].tag_number == self.tag_number
    }

    fn take_value(&mut self, attribute: &'s AttributeRules, mut value: Piece, at: usize) {
        if attribute.check != Check::Nothing
            && let Some(collapsed) = attribute_value::collapse(self.piece(value))
        {
            self.check_standalone_attribute(attribute, "is normalised", at);
            value = self.keep_in_spare(&collapsed);
        }
        let mut variant = attribute.accept(self.piece(value));
        if variant.is_none() {
            let text = self.piece(value);
            let help = self.subset.only_allows_value(self.top.rules, attribute, text);
            let help = help.or_else(|| self.suggest(|| messages::near_value(attribute, text)));
            let error = messages::bad_value(attribute, text).with_optional_help(help);
            self.report(error, at, Lenient::unless(attribute.is_required));
        } else if attribute.check == Check::Names && !self.check_names(attribute, value, at) {
            variant = None;
        }
        self.slots[attribute.index] =
            Slot { tag_number: self.tag_number, value, variant: variant.unwrap_or(Slot::REJECTED) };
        self.has_attributes = true;
    }

    pub(super) fn keep_in_spare(&mut self, text: &str) -> Piece {
        self.spare.push_str(text);
        Piece { start: self.spare.len() - text.len(), end: self.spare.len(), in_spare: true }
    }

    /// Checks the IDs or entities that `value` names. False if the value is of no use.
    fn check_names(&mut self, attribute: &AttributeRules, value: Piece, at: usize) -> bool {
        let text =
            &if value.in_spare { &self.spare } else { self.input.text() }[value.start..value.end];
        match attribute.declared.kind {
            AttributeType::Id if self.ids.define(text) => {}
            AttributeType::Id => self.report(messages::duplicate_id(text), at, Lenient::PassesOver),
            AttributeType::IdRef | AttributeType::IdRefs => {
                // The end of the tag reports the limit.
                let most = self.bound(Limit::IdsSize).value();
                for id in text.split(' ') {
                    if self.ids.size() <= most && self.ids.is_unknown(id) {
                        self.ids.await_id(id, (self.location(at), self.trail.steps()));
                    }
                }
            }
            _ => {
                let is_unknown =
                    |name: &&str| self.subset.unparsed_entity(name, self.schema).is_none();
                if let Some(name) = text.split(' ').find(is_unknown) {
                    let error = messages::not_an_unparsed_entity(attribute, name);
                    self.report(error, at, Lenient::unless(attribute.is_required));
                    return false;
                }
            }
        }
        true
    }

    /// Takes the internal subset's own defaults as if they were written in the tag. Gives how
    /// many of them are for required attributes.
    fn apply_subset_defaults(&mut self, undeclared: &HashSet<Text>) -> Result<usize> {
        let (rules, at) = (self.top.rules, self.tag_start);
        let mut required = 0;
        for position in 0..self.subset.defaults(rules).len() {
            let (name, value) = self.subset.defaults(rules)[position].clone();
            self.charge(name.len() + value.len())?;
            match rules.attribute(&name) {
                Some(attribute) if !self.is_given(attribute) => {
                    let value = self.keep_in_spare(&value);
                    self.take_value(attribute, value, at);
                    required += usize::from(attribute.is_required);
                }
                None if !undeclared.contains(&*name) => {
                    let help = self.subset.only_allows_attribute(rules, &name);
                    let error =
                        messages::undeclared_attribute(&name, rules).with_optional_help(help);
                    self.report(error, at, Lenient::PassesOver);
                }
                _ => {}
            }
        }
        Ok(required)
    }

    /// Checks the attributes that the tag leaves out.
    fn check_absent(&mut self, required: usize) -> Result<()> {
        let (rules, at) = (self.top.rules, self.tag_start);
        if required < rules.required_count && self.wants_errors() {
            for attribute in rules.attributes.iter().filter(|attribute| attribute.is_required) {
                if !self.is_given(attribute) {
                    self.report(messages::missing_attribute(attribute, rules), at, Lenient::Fails);
                }
            }
        }
        if rules.has_active_defaults || self.subset.prolog.standalone {
            self.charge(rules.default_cost)?;
            for attribute in rules.defaulted.iter().map(|&index| &rules.attributes[index]) {
                if self.is_given(attribute) {
                    continue;
                }
                self.check_standalone_attribute(attribute, "gets its default", at);
                if let Some(default) =
                    attribute.default().filter(|_| attribute.check == Check::Names)
                {
                    let value = self.keep_in_spare(default);
                    self.check_names(attribute, value, at);
                }
            }
        }
        Ok(())
    }

    fn charge(&mut self, bytes: usize) -> Result<()> {
        self.expansion.document_bytes = self.document_bytes();
        self.expansion.charge(bytes).map_err(|error| self.locate(error, self.tag_start))
    }
}

//! The attributes of a start tag: their defaults, their checks and namespace scope.

use dtd_core::internal::text::attribute_value::collapse;
use dtd_core::model::AttributeType;

use super::escape::{Context, escape};
use super::writer::Writer;
use crate::Error;
use crate::schema::{AttributeRules, Check, Rules};
use crate::v1::Value;
use crate::validity::messages;

impl Writer {
    /// Writes the given attributes, and the defaults of the rest, in the order of the DTD.
    pub fn attributes(
        &mut self,
        rules: &'static Rules,
        given: &[(usize, Value<'_>)],
    ) -> Result<(), Error> {
        let mut defaulted = &rules.defaulted[..];
        for &(index, value) in given {
            defaulted = self.defaults_before(index, defaulted, rules)?;
            self.attribute(&rules.attributes[index], value)?;
        }
        self.defaults_before(usize::MAX, defaulted, rules).map(drop)
    }

    /// Writes those of `defaulted` that come before `given`, and gives those that come after it.
    #[inline(always)]
    fn defaults_before(
        &mut self,
        given: usize,
        mut defaulted: &'static [usize],
        rules: &'static Rules,
    ) -> Result<&'static [usize], Error> {
        while let Some((&index, rest)) =
            defaulted.split_first().filter(|&(&index, _)| index <= given)
        {
            let attribute = &rules.attributes[index];
            if index < given {
                self.attribute(attribute, Value::Text(attribute.default().unwrap_or_default()))?;
            }
            defaulted = rest;
        }
        Ok(defaulted)
    }

    #[inline]
    fn attribute(
        &mut self,
        attribute: &'static AttributeRules,
        value: Value<'_>,
    ) -> Result<(), Error> {
        let (is_checked, mut text) = (matches!(value, Value::Checked(_)), value.to_cow());
        if !is_checked && attribute.check != Check::Nothing {
            text = collapse(&text).map_or(text, Into::into);
            attribute.accept(&text).ok_or_else(|| messages::bad_value(attribute, &text))?;
        }
        if attribute.check == Check::Names {
            self.check_names(attribute, &text)?;
        }
        if (attribute.declares_namespace || self.options.omit_defaults)
            && self.leaves_out(attribute, &text)
        {
            return Ok(());
        }
        attribute.open.append_to(&mut self.out);
        if is_checked {
            self.out.push_str(&text);
        } else {
            escape(&text, Context::Attribute, self.version, &mut self.out).map_err(|error| {
                Error::invalid(format!(
                    "{}, in the attribute `{}`",
                    error.message(),
                    attribute.name()
                ))
            })?;
        }
        self.out.push('"');
        Ok(())
    }

    /// Whether a reader with the DTD would supply the attribute, and one without it need not see it.
    fn leaves_out(&mut self, attribute: &'static AttributeRules, value: &str) -> bool {
        let is_default = attribute.default() == Some(value);
        if !attribute.declares_namespace {
            return is_default;
        }
        let binding = self.namespaces.iter().rev().find(|(_, name, _)| *name == attribute.name());
        let in_scope = binding.is_some_and(|(.., bound)| bound == value);
        if !in_scope {
            self.namespaces.push((self.depth(), attribute.name(), value.into()));
        }
        is_default && in_scope
    }

    fn check_names(&mut self, attribute: &AttributeRules, value: &str) -> Result<(), Error> {
        for name in value.split(' ') {
            match attribute.declared.kind {
                AttributeType::Id
                    if self.earlier_ids.is_defined(name) || !self.ids.define(name) =>
                {
                    return Err(messages::duplicate_id(name));
                }
                AttributeType::IdRef | AttributeType::IdRefs if self.ids.is_unknown(name) => {
                    self.ids.await_id(name, self.trail.steps());
                }
                AttributeType::Entity | AttributeType::Entities
                    if self.subset.unparsed_entity(name, self.schema).is_none() =>
                {
                    return Err(messages::not_an_unparsed_entity(attribute, name));
                }
                _ => {}
            }
        }
        Ok(())
    }
}

pub(super) fn preserves_space(rules: &Rules, given: &[(usize, Value<'_>)]) -> bool {
    rules.attribute("xml:space").is_some_and(|space| {
        match given.iter().find(|&&(index, _)| index == space.index) {
            Some((_, value)) => value.to_cow() == "preserve",
            None => space.default() == Some("preserve"),
        }
    })
}

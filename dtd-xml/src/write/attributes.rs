//! The attributes of a start tag: their defaults, their checks and their prefixes.

use std::borrow::Cow;

use dtd_core::internal::text::Version;
use dtd_core::internal::text::attribute_value::collapse;
use dtd_core::model::AttributeType;

use super::Namespaces;
use super::escape::{Context, escape};
use crate::Error;
use crate::doctype::Subset;
use crate::schema::{AttributeRules, Check, Rules, Schema};
use crate::v1::Value;
use crate::validity::{Ids, Steps, Trail, messages};

/// Writes the attributes of one document or fragment, and keeps what must hold between its tags.
pub(crate) struct Attributes<'s> {
    schema: &'s Schema,
    subset: Subset,
    version: Version,
    omits_defaults: bool,
    /// For a fragment, the declarations of the element that it is the inside of.
    around_fragment: Option<Namespaces>,
    namespaces: Namespaces,
    /// The bindings that the tag being written needs.
    needed: Vec<&'s str>,
    /// The IDs since the last [`settle`](Self::settle), and those before it.
    ids: Ids<Steps>,
    earlier_ids: Ids<Steps>,
}

/// The start tag that is being written.
pub(crate) struct Tag<'a, 's> {
    pub rules: &'s Rules,
    pub depth: usize,
    pub trail: &'a Trail,
    pub out: &'a mut String,
}

impl<'s> Attributes<'s> {
    pub fn of_document(schema: &'s Schema, subset: Subset, omits_defaults: bool) -> Self {
        Self {
            schema,
            version: subset.version(),
            subset,
            omits_defaults,
            around_fragment: None,
            namespaces: Namespaces::default(),
            needed: Vec::new(),
            ids: Ids::default(),
            earlier_ids: Ids::default(),
        }
    }

    pub fn of_fragment(schema: &'s Schema, around: Namespaces, version: Version) -> Self {
        let plain = Self::of_document(schema, Subset::default(), true);
        Self { around_fragment: Some(around), version, ..plain }
    }

    pub fn subset(&self) -> &Subset {
        &self.subset
    }

    /// Has the next tag declare these `bindings`.
    pub fn need(&mut self, bindings: Vec<&'s str>) {
        self.needed = bindings;
    }

    /// Writes the given attributes, and the defaults of the rest, in the order of the DTD.
    #[inline(always)]
    pub fn write(
        &mut self,
        mut tag: Tag<'_, 's>,
        given: &[(usize, Value<'_>)],
    ) -> Result<(), Error> {
        if !given.is_empty() || !tag.rules.defaulted.is_empty() {
            self.declared(&mut tag, given).inspect_err(|_| self.needed.clear())?;
        }
        if tag.rules.binding.is_some() || !self.needed.is_empty() {
            self.bind_prefixes(&mut tag)?;
        }
        Ok(())
    }

    /// Ends the element at `depth`.
    #[inline]
    pub fn leave(&mut self, depth: usize) {
        self.namespaces.leave(depth);
    }

    /// Keeps or forgets the IDs and references since the last call.
    pub fn settle(&mut self, keeps: bool) {
        let ids = std::mem::take(&mut self.ids);
        if keeps {
            self.earlier_ids.absorb(ids, |steps| steps);
        }
    }

    /// Checks that each IDREF has met its ID.
    pub fn finish(&mut self) -> Result<(), Error> {
        let dangling = self.earlier_ids.dangling().chain(self.ids.dangling()).next();
        dangling.map_or(Ok(()), |(error, steps)| Err(error.with_path(steps.path(self.schema))))
    }

    fn declared(
        &mut self,
        tag: &mut Tag<'_, 's>,
        given: &[(usize, Value<'_>)],
    ) -> Result<(), Error> {
        let mut defaulted = &tag.rules.defaulted[..];
        for &(index, value) in given {
            defaulted = self.defaults_before(tag, index, defaulted)?;
            self.attribute(tag, &tag.rules.attributes[index], value)?;
        }
        self.defaults_before(tag, usize::MAX, defaulted).map(drop)
    }

    /// Writes those of `defaulted` that come before `given`, and gives those that come after it.
    #[inline(always)]
    fn defaults_before(
        &mut self,
        tag: &mut Tag<'_, 's>,
        given: usize,
        mut defaulted: &'s [usize],
    ) -> Result<&'s [usize], Error> {
        while let Some((&index, rest)) =
            defaulted.split_first().filter(|&(&index, _)| index <= given)
        {
            let attribute = &tag.rules.attributes[index];
            if index < given {
                self.attribute(
                    tag,
                    attribute,
                    Value::Text(attribute.default().unwrap_or_default()),
                )?;
            }
            defaulted = rest;
        }
        Ok(defaulted)
    }

    #[inline]
    fn attribute(
        &mut self,
        tag: &mut Tag<'_, 's>,
        attribute: &'s AttributeRules,
        value: Value<'_>,
    ) -> Result<(), Error> {
        let text = checked(attribute, value)?;
        if attribute.check == Check::Names && self.around_fragment.is_none() {
            self.check_names(attribute, &text, tag.trail)?;
        }
        if (attribute.declares_namespace || self.omits_defaults)
            && self.leaves_out(attribute, &text, tag.depth)
        {
            return Ok(());
        }
        if let Some(binding) = &attribute.binding {
            self.needed.push(binding);
        }
        attribute.open.append_to(tag.out);
        match value {
            Value::Checked(_) => tag.out.push_str(&text),
            _ => escape_value(attribute.name(), &text, self.version, tag.out)?,
        }
        tag.out.push('"');
        Ok(())
    }

    /// Whether a reader with the DTD would supply the attribute, and one without it need not see it.
    fn leaves_out(&mut self, attribute: &AttributeRules, value: &str, depth: usize) -> bool {
        let is_default = attribute.default() == Some(value);
        // A fragment declares a prefix only where it is used.
        let waits_for_use =
            is_default && self.around_fragment.is_some() && attribute.name() != "xmlns";
        if !attribute.declares_namespace || waits_for_use {
            return is_default;
        }
        !self.namespaces.bind(depth, attribute.name(), value) && is_default
    }

    /// Declares the prefixes that the tag uses and that are not in scope. In a document it takes
    /// the DTD's leave.
    fn bind_prefixes(&mut self, tag: &mut Tag<'_, 's>) -> Result<(), Error> {
        let Self { schema, namespaces, .. } = self;
        for binding in tag.rules.binding.as_deref().into_iter().chain(self.needed.drain(..)) {
            if namespaces.get(binding).is_some() {
                continue;
            }
            let (declared, around) = (tag.rules.attribute(binding), self.around_fragment.as_ref());
            let value = (declared.and_then(AttributeRules::default))
                .or_else(|| around?.get(binding))
                .or_else(|| {
                    let prefix = binding.strip_prefix("xmlns:")?;
                    (declared.is_some() || around.is_some())
                        .then(|| schema.bindings().namespace(prefix))?
                });
            if let Some(value) = value {
                namespaces.bind(tag.depth, binding, value);
                tag.out.extend([" ", binding, "=\""]);
                escape_value(binding, value, self.version, tag.out)?;
                tag.out.push('"');
            }
        }
        Ok(())
    }

    fn check_names(
        &mut self,
        attribute: &AttributeRules,
        value: &str,
        trail: &Trail,
    ) -> Result<(), Error> {
        for name in value.split(' ') {
            match attribute.declared.kind {
                AttributeType::Id
                    if self.earlier_ids.is_defined(name) || !self.ids.define(name) =>
                {
                    return Err(messages::duplicate_id(name));
                }
                AttributeType::IdRef | AttributeType::IdRefs if self.ids.is_unknown(name) => {
                    self.ids.await_id(name, trail.steps());
                }
                _ => {}
            }
        }
        check_entities(attribute, value, &self.subset, self.schema)
    }
}

/// The text of `value`, if it has the form that `attribute` asks for.
#[inline(always)]
pub(crate) fn checked<'a>(
    attribute: &AttributeRules,
    value: Value<'a>,
) -> Result<Cow<'a, str>, Error> {
    let mut text = value.to_cow();
    if !matches!(value, Value::Checked(_)) && attribute.check != Check::Nothing {
        text = collapse(&text).map_or(text, Into::into);
        attribute.accept(&text).ok_or_else(|| messages::bad_value(attribute, &text))?;
    }
    Ok(text)
}

/// If the attribute names unparsed entities, checks that they are declared.
pub(crate) fn check_entities(
    attribute: &AttributeRules,
    value: &str,
    subset: &Subset,
    schema: &Schema,
) -> Result<(), Error> {
    let names_them =
        matches!(attribute.declared.kind, AttributeType::Entity | AttributeType::Entities);
    let mut names = value.split(' ').take_while(|_| names_them);
    let undeclared = names.find(|name| subset.unparsed_entity(name, schema).is_none());
    undeclared.map_or(Ok(()), |name| Err(messages::not_an_unparsed_entity(attribute, name)))
}

/// Appends the `value` of the attribute `name`, as it stands between double quotes.
#[inline(always)]
pub(crate) fn escape_value(
    name: &str,
    value: &str,
    version: Version,
    out: &mut String,
) -> Result<(), Error> {
    escape(value, Context::Attribute, version, out)
        .map_err(|error| Error::invalid(format!("{}, in the attribute `{name}`", error.message())))
}

pub(crate) fn preserves_space(rules: &Rules, given: &[(usize, Value<'_>)]) -> bool {
    rules.attribute("xml:space").is_some_and(|space| {
        match given.iter().find(|&&(index, _)| index == space.index) {
            Some((_, value)) => value.to_cow() == "preserve",
            None => space.default() == Some("preserve"),
        }
    })
}

//! Start tags: the attributes that have changed in an old one, and all those of a new one.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::ops::Range;
use std::rc::Rc;

use dtd_core::internal::wording::quoted;

use super::Patch;
use super::steps::{Around, Job, Steps};
use crate::Error;
use crate::markup::{self, tag_name};
use crate::schema::{AttributeRules, Rules};
use crate::v1::Value;
use crate::write::{check_entities, checked, escape_value, preserves_space};

type Given<'t> = [(usize, Value<'t>)];

/// Does the `tag` of the element that `job` was, up to the end of its attributes. Gives that
/// offset, and what the element means for its children.
pub(super) fn patch<'t>(
    patch: &Patch<'_>,
    job: &Job<'t>,
    origin: usize,
    tag: Range<usize>,
    given: &Given<'t>,
    steps: &mut Steps<'_, 't>,
) -> Result<(usize, Around), Error> {
    let mut new = NewAttributes::new(patch, job, given);
    let (was, is) = (patch.old.attributes(origin), patch.new.attributes(job.node));
    let lost = was.iter().filter(|print| is.binary_search(print).is_err());
    let gained = is.iter().filter(|print| was.binary_search(print).is_err());
    let mut changes = BTreeMap::new();
    for &(index, _) in lost.chain(gained) {
        changes.insert(index, new.value(&new.rules.attributes[index])?);
    }

    let (mut copied, mut end) =
        (tag.start, tag.start + "<".len() + tag_name(&patch.text[tag.clone()]).len());
    for written in markup::attributes(patch.text, tag.clone()) {
        if !new.rules.attribute(written.name).is_some_and(|it| changes.contains_key(&it.index)) {
            new.note(written.name, &patch.text[written.value]);
        }
    }
    for written in markup::attributes(patch.text, tag) {
        end = written.end();
        (new.space, new.quote) = (&patch.text[written.space.clone()], written.quote);
        let attribute = new.attribute_written_as(written.name);
        match attribute.and_then(|attribute| changes.remove(&attribute.index)) {
            None => {}
            Some(None) => steps.keep(std::mem::replace(&mut copied, end)..written.space.start),
            Some(Some(value)) => {
                steps.keep(std::mem::replace(&mut copied, written.value.end)..written.value.start);
                steps.add(new.escaped(written.name, &value)?)?;
                new.note(written.name, &value);
            }
        }
    }
    steps.keep(copied..end);
    for (index, value) in changes {
        value.map_or(Ok(()), |value| new.append(&new.rules.attributes[index], &value, steps))?;
    }
    Ok((end, new.finish(steps)?))
}

/// Does the tag of a new element, up to the end of its attributes.
pub(super) fn fresh<'t>(
    patch: &Patch<'_>,
    job: &Job<'t>,
    given: &Given<'t>,
    steps: &mut Steps<'_, 't>,
) -> Result<Around, Error> {
    let mut new = NewAttributes::new(patch, job, given);
    let rules = new.rules;
    steps.add("<".to_owned())?;
    steps.add_name(rules.name())?;
    new.needed.extend(rules.binding.as_deref());
    for attribute in &rules.attributes {
        let Some(value) = new.value(attribute)? else { continue };
        let is_supplied = attribute.default() == Some(&value)
            && !new.has_own_default(attribute)
            && !patch.subset.attribute_breaks_standalone(rules, attribute)
            && (attribute.name() != "xmlns" || job.around.namespaces.get("xmlns") == Some(&value));
        if !is_supplied {
            new.append(attribute, &value, steps)?;
        }
    }
    new.finish(steps)
}

/// Writes values in the manner of the attributes before them.
struct NewAttributes<'a, 't> {
    patch: &'a Patch<'a>,
    rules: &'static Rules,
    given: &'a Given<'t>,
    space: &'a str,
    quote: char,
    /// The bindings of the prefixes that have been added.
    needed: Vec<&'static str>,
    inside: Around,
}

impl<'a, 't> NewAttributes<'a, 't> {
    fn new(patch: &'a Patch<'a>, job: &Job<'t>, given: &'a Given<'t>) -> Self {
        let (rules, mut inside) =
            (job.element.rules(), Around { indent: None, ..job.around.clone() });
        inside.preserves_space |= preserves_space(rules, given);
        Self { patch, rules, given, space: " ", quote: '"', needed: Vec::new(), inside }
    }

    /// With the option `namespaces`, a tag may have another prefix than the DTD.
    fn attribute_written_as(&self, name: &str) -> Option<&'static AttributeRules> {
        self.rules.attribute(name).or_else(|| {
            let (prefix, local) = name.split_once(':')?;
            let namespace = self.inside.namespaces.get(&format!("xmlns:{prefix}"))?;
            self.rules.attribute_in(namespace, local, self.patch.schema)
        })
    }

    /// The value that the element has for `attribute`, checked.
    fn value(&self, attribute: &'static AttributeRules) -> Result<Option<Cow<'t, str>>, Error> {
        let Ok(place) = self.given.binary_search_by_key(&attribute.index, |&(index, _)| index)
        else {
            if attribute.default().is_none() && self.has_own_default(attribute) {
                let (name, element) = (quoted(attribute.name()), self.rules.name());
                let message = format!(
                    "<{element}> cannot be without {name}: the internal subset gives it a default"
                );
                return Err(Error::invalid(message).with_help("give it a value"));
            }
            return Ok(attribute.default().map(Cow::from));
        };
        let value = checked(attribute, self.given[place].1)?;
        check_entities(attribute, &value, self.patch.subset, self.patch.schema)?;
        Ok(Some(value))
    }

    /// Whether the document's internal subset has a default that the DTD does not.
    fn has_own_default(&self, attribute: &AttributeRules) -> bool {
        self.patch.subset.defaults(self.rules).iter().any(|(name, _)| name == attribute.name())
    }

    fn escaped(&self, name: &str, value: &str) -> Result<String, Error> {
        let mut markup = String::new();
        escape_value(name, value, self.patch.subset.version(), &mut markup)?;
        Ok(if self.quote == '"' {
            markup
        } else {
            markup.replace("&quot;", "\"").replace('\'', "&apos;")
        })
    }

    /// Takes note of an attribute that the tag spells out.
    fn note(&mut self, name: &str, value: &str) {
        if name.starts_with("xmlns:") {
            Rc::make_mut(&mut self.inside.namespaces).bind(0, name, value);
        }
    }

    fn append(
        &mut self,
        attribute: &'static AttributeRules,
        value: &str,
        steps: &mut Steps<'_, '_>,
    ) -> Result<(), Error> {
        let (name, quote) = (attribute.name(), self.quote);
        steps.add(self.space.to_owned())?;
        steps.add_name(name)?;
        steps.add(format!("={quote}{}{quote}", self.escaped(name, value)?))?;
        self.note(name, value);
        self.needed.extend(attribute.binding.as_deref());
        Ok(())
    }

    /// Declares the new prefixes that are not in scope, where that changes no value.
    fn finish(mut self, steps: &mut Steps<'_, '_>) -> Result<Around, Error> {
        for binding in std::mem::take(&mut self.needed) {
            let attribute = self
                .rules
                .attribute(binding)
                .filter(|_| self.inside.namespaces.get(binding).is_none());
            if let Some(attribute) = attribute
                && let Some(value) = self.value(attribute)?
            {
                self.append(attribute, &value, steps)?;
            }
        }
        if let Some(attribute) = self.rules.attribute("xmlns")
            && let Some(value) = self.value(attribute)?
        {
            Rc::make_mut(&mut self.inside.namespaces).bind(0, attribute.name(), &value);
        }
        Ok(self.inside)
    }
}

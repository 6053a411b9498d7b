//! The attributes of a start tag, each with its name and its normalised value.

use std::borrow::Cow;
use std::ops::Range;

use dtd_core::internal::limits::Limit;
use dtd_core::internal::wording::{did_you_mean, quoted};
use dtd_core::{Error, Repair};
use foldhash::HashMap;

use super::lexer::Written;
use super::{Problem, Start};
use crate::grammar::{Attribute, Element, Preset, Scope};
use crate::text::Inputs;
use crate::text::literal::Literals;

/// A start tag whose element is declared.
pub(super) struct Tag<'a> {
    pub element: &'a Element,
    /// Where it begins in the innermost entity.
    pub at: usize,
    pub written: &'a [Written],
    pub scope: Scope<'a>,
}

/// The values that `#CURRENT` attributes were last given.
#[derive(Default)]
pub(super) struct Currents(HashMap<(usize, Box<str>), String>);

impl Currents {
    /// Adds the attributes of `tag` to `start`, and their text to `out`. Tells whether one is `#CONREF`.
    pub fn read(
        &mut self,
        tag: &Tag<'_>,
        inputs: &mut Inputs,
        start: &mut Start,
        out: &mut String,
    ) -> Result<bool, Error> {
        let (declaration, mut refers_to_content) = (tag.scope.declaration(), false);
        for written in tag.written {
            let text = |range: &Range<usize>| &inputs.text_from(tag.at)[range.clone()];
            let (name, value) = (written.name.as_ref().map(text), text(&written.value));
            let attribute = match name {
                Some(name) => tag.element.attribute(&declaration.naming.fold(name)),
                None => tag.element.attribute_with(&declaration.naming.fold(value)),
            };
            let Some(name) = attribute.map(|it| &*it.name).or(name) else {
                Problem::note(&mut start.problems, nameless(value, tag.element));
                continue;
            };
            if written.lacks_quotes(value, declaration) {
                let error = Error::invalid(format!("the value {} lacks its quotes", quoted(value)));
                Problem::note(&mut start.problems, Problem::invalid(error, Repair::Kept));
            }
            let name = append(name, out);
            if written.needs_expansion(value) {
                let literal = value.to_owned();
                Literals::new(tag.scope, inputs).attribute(&literal, out, &mut start.problems)?;
                inputs.bound(Limit::TagSize).check(out.len())?;
            } else {
                out.push_str(value);
            }
            if let Some(attribute) = attribute {
                self.settle(attribute, tag, name.end, out, &mut start.problems);
                refers_to_content |= matches!(attribute.preset, Preset::ContentReference);
            }
            start.attributes.push([name.clone(), name.end..out.len()]);
        }
        Ok(refers_to_content)
    }

    /// Normalises and checks the value, which is all of `out` from `start` on.
    fn settle(
        &mut self,
        attribute: &Attribute,
        tag: &Tag<'_>,
        start: usize,
        out: &mut String,
        problems: &mut Vec<Problem>,
    ) {
        let naming = &tag.scope.declaration().naming;
        let value = attribute.declared.normalised(&out[start..], naming);
        if let Err(error) = attribute.check(&value, naming) {
            Problem::note(problems, Problem::invalid(error, Repair::Kept));
        }
        if value != out[start..] {
            let value = value.into_owned();
            out.replace_range(start.., &value);
        }
        if let Preset::Current(list) = attribute.preset {
            self.0.insert((list, attribute.folded.clone()), out[start..].to_owned());
        }
    }

    /// Adds to `start` the current values that it lacks.
    #[cold]
    pub fn supply(&self, element: &Element, start: &mut Start, out: &mut String) {
        for attribute in element.attributes() {
            let is_given = |[name, _]: &[Range<usize>; 2]| out[name.clone()] == attribute.name;
            if let Preset::Current(list) = attribute.preset
                && !start.attributes.iter().any(is_given)
                && let Some(value) = self.0.get(&(list, attribute.folded.clone()))
            {
                start.attributes.push([&attribute.name, value].map(|text| append(text, out)));
            }
        }
    }
}

#[inline]
pub(super) fn append(text: &str, out: &mut String) -> Range<usize> {
    out.push_str(text);
    out.len() - text.len()..out.len()
}

fn nameless(value: &str, element: &Element) -> Problem {
    /// Each such mistake takes a search.
    const MOST_COMPARED: usize = 200;
    let groups =
        element.attributes().take(MOST_COMPARED).filter_map(|it| it.declared.kind.values());
    let help = did_you_mean(value, groups.flatten().take(MOST_COMPARED).map(String::as_str))
        .map_or("write it as `name=\"value\"`".into(), Cow::from);
    let message = format!(
        "found {} in a tag, which is not a value of any attribute of <{}>",
        quoted(value),
        element.name
    );
    Problem::invalid(Error::invalid(message).with_help(help), Repair::Dropped)
}

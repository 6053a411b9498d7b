//! What one element comes to: pieces of the document, and children that are still to be done.

use std::ops::Range;
use std::rc::Rc;

use dtd_core::internal::text::Splice;
use dtd_core::model::EntityValue;

use super::Patch;
use crate::edit::expansion::{References, value_of};
use crate::edit::guests::changed_inside;
use crate::markup::{attributes, first_in};
use crate::write::{Context, Namespaces, escape, fit, section, unwritable};
use crate::{ElementRef, Error};

pub(super) enum Step<'t> {
    Splice(Splice),
    Element(Job<'t>),
}

/// An element of the tree `'t`.
#[derive(Clone)]
pub(super) struct Job<'t> {
    pub element: ElementRef<'t>,
    pub node: usize,
    pub around: Around,
}

/// What an element's place means for it.
#[derive(Clone, Default)]
pub(super) struct Around {
    /// Prefixes count only where the document spells out their declaration.
    pub namespaces: Rc<Namespaces>,
    /// That of its line, if it begins one.
    pub indent: Option<Rc<str>>,
    pub preserves_space: bool,
}

pub(super) struct Steps<'a, 't> {
    patch: &'a Patch<'a>,
    steps: Vec<Step<'t>>,
    to_expand: References,
}

impl<'a, 't> Steps<'a, 't> {
    pub fn new(patch: &'a Patch<'a>) -> Self {
        Self { patch, steps: Vec::new(), to_expand: References::new() }
    }

    pub fn keep(&mut self, range: Range<usize>) {
        self.steps.extend((!range.is_empty()).then_some(Step::Splice(Splice::Kept(range))));
    }

    /// Adds whole tags, text that is escaped, or ASCII.
    pub fn add(&mut self, markup: String) -> Result<(), Error> {
        self.steps.push(Step::Splice(Splice::New(fit(markup, self.patch.codec)?)));
        Ok(())
    }

    pub fn add_name(&mut self, name: &str) -> Result<(), Error> {
        match name.chars().find(|&c| !self.patch.codec.has(c)) {
            Some(c) => Err(unwritable(c, name)),
            None => self.add(name.to_owned()),
        }
    }

    pub fn add_text(&mut self, text: &str) -> Result<(), Error> {
        let mut markup = String::new();
        escape(text, Context::Text, self.patch.subset.version(), &mut markup)?;
        if markup.is_empty() { Ok(()) } else { self.add(markup) }
    }

    pub fn add_section(&mut self, text: &str) -> Result<(), Error> {
        let mut markup = String::new();
        section(text, self.patch.subset.version(), &mut markup)?;
        self.add(markup)
    }

    pub fn push(&mut self, step: Step<'t>) {
        self.steps.push(step);
    }

    /// Notes that a change lies inside the entity that this `reference` stands for.
    pub fn expand(&mut self, reference: Range<usize>) -> Result<(), Error> {
        let Patch { text, subset, schema, .. } = self.patch;
        let spelled = &text[reference.clone()];
        if let Some(EntityValue::External(id)) = value_of(spelled, subset, schema) {
            return Err(changed_inside(id.system_id().unwrap_or_default().as_ref()));
        }
        if spelled.starts_with('<') {
            let tag = reference.start..reference.start + first_in(spelled).map_or(0, |it| it.1);
            let href = attributes(text, tag).find(|attribute| attribute.name == "href");
            return Err(changed_inside(href.map_or("", |href| &text[href.value]).as_ref()));
        }
        self.to_expand.insert(reference.start, reference.end);
        Ok(())
    }

    /// The steps since the last call.
    pub fn take(&mut self) -> impl DoubleEndedIterator<Item = Step<'t>> {
        self.steps.drain(..)
    }

    pub fn into_references(self) -> References {
        self.to_expand
    }
}

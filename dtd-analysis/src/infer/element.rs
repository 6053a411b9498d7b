//! All that the documents have said of one element.

use dtd_core::model::{self, AttributeType, Content};
use dtd_xml::Text;
use foldhash::HashMap;

use super::Change;
use super::attributes::Valued;
use super::content::{Between, Held};
use super::tally::Tally;
use super::write::show;

pub(super) struct Element<'a> {
    pub name: String,
    pub base: Option<&'a model::Element>,
    pub content: Held,
    pub attributes: Vec<Valued<'a>>,
    attribute_numbers: HashMap<Text, usize>,
    /// How often it has come, in all and in this document.
    count: u64,
    count_in_document: u64,
    present: Tally,
}

impl<'a> Element<'a> {
    pub fn new(name: &str, base: Option<&'a model::Element>) -> Self {
        let attributes =
            Vec::from_iter(base.iter().flat_map(|it| &it.attributes).map(Valued::declared));
        Self {
            name: name.to_owned(),
            base,
            content: Held::new(base.map_or(Content::Undeclared, |base| base.content.clone())),
            attribute_numbers: attributes.iter().map(|it| Text::from(&*it.name)).zip(0..).collect(),
            attributes,
            count: 0,
            count_in_document: 0,
            present: Tally::default(),
        }
    }

    pub fn is_new(&self) -> bool {
        !self.base.is_some_and(model::Element::is_declared)
    }

    /// Whether the base allows content that ends in `state`, with this much `between` its tags.
    #[inline]
    pub fn fits(&self, state: Option<usize>, between: Option<Between>) -> bool {
        let Some((base, state)) = self.base.zip(state) else { return false };
        match base.content {
            Content::Undeclared => false,
            Content::Empty => between.is_none(),
            Content::Children(_) => {
                between < Some(Between::Text) && base.automaton().states()[state].accepting
            }
            _ => true,
        }
    }

    /// Counts it once more. True the first time in each document.
    #[inline]
    pub fn note_met(&mut self, document: u64) -> bool {
        (self.count, self.count_in_document) = (self.count + 1, self.count_in_document + 1);
        self.present.note(document)
    }

    /// How often the document that has ended had it.
    pub fn take_count(&mut self) -> u64 {
        std::mem::take(&mut self.count_in_document)
    }

    #[inline]
    pub fn attribute_number(&self, name: &str) -> Option<usize> {
        self.attribute_numbers.get(name).copied()
    }

    /// Gives its number.
    pub fn add_attribute(&mut self, name: &str) -> usize {
        let may_be_id =
            name == "xml:id" && self.attributes.iter().all(|it| it.kind != AttributeType::Id);
        self.attribute_numbers.insert(name.into(), self.attributes.len());
        self.attributes.push(Valued::new(name, may_be_id));
        self.attributes.len() - 1
    }

    /// Settles its declarations. `lost_id` are the documents for which some ID is one no longer.
    pub fn finish(&mut self, lost_id: Option<Tally>) {
        let is_new = self.is_new();
        // One that is met only where its document is cut off is declared all the same.
        if is_new && self.count > 0 && self.content.misfits.is_empty() {
            self.content.note(&[], None, 0);
        }
        self.content.settle();
        for attribute in &mut self.attributes {
            if let Some(cause) = lost_id {
                attribute.follow_id(cause);
            }
            if is_new {
                attribute.require_if_always_given(self.count);
            }
        }
    }

    pub fn changes(&self, all: &[Self]) -> Vec<Change> {
        let (name, Some(model)) = (&self.name, self.content.model()) else { return Vec::new() };
        if self.is_new() {
            let what = format!("declared <{name}> as {}", show(model, all));
            return vec![Change { what, documents: self.present.documents }];
        }
        let documents = self.content.misfits.documents;
        let widened = (documents > 0).then(|| Change {
            what: format!("widened <{name}> to {}", show(model, all)),
            documents,
        });
        widened.into_iter().chain(self.attributes.iter().flat_map(|it| it.changes(name))).collect()
    }
}

//! What a sink may ask of the element that an event is about.

use crate::read::events::{Blame, Events, Lenient};
use crate::schema::{AttributeRules, Holds};
use crate::{Error, Repair};

/// The element that has just opened or closed. Only [`reject_text`](Self::reject_text) is for one that
/// has closed.
pub struct Current<'a, 's> {
    events: &'a mut Events<'s>,
    /// How many elements are open around the record.
    around: usize,
}

impl<'a, 's> Current<'a, 's> {
    #[inline]
    pub(super) fn new(events: &'a mut Events<'s>, around: usize) -> Self {
        Self { events, around }
    }

    pub(super) fn events(&self) -> &Events<'s> {
        self.events
    }

    /// Its name.
    pub fn name(&self) -> &'s str {
        self.events.rules().name()
    }

    /// The way to it from the record, as in `body/sec[2]`.
    pub fn path(&self) -> String {
        let whole = self.events.steps().path(self.events.schema());
        whole.splitn(self.around + 3, '/').nth(self.around + 2).unwrap_or_default().to_owned()
    }

    /// Whether its model has children and no text.
    #[inline]
    pub fn holds_only_children(&self) -> bool {
        self.events.rules().holds == Holds::Children
    }

    /// The place of an attribute among those that it declares.
    pub fn attribute_index(&self, name: &str) -> Option<usize> {
        self.events.rules().attribute(name).map(|attribute| attribute.index)
    }

    /// The name of the attribute with this `index`.
    pub fn attribute_name(&self, index: usize) -> &'s str {
        self.events.rules().attributes[index].name()
    }

    /// The value or else the default of the attribute with this `index`.
    #[inline]
    pub fn attribute(&self, index: usize) -> Option<&str> {
        self.given(index).or_else(|| self.events.rules().attributes[index].default())
    }

    /// The indexes and values of the attributes that its tag gives.
    pub fn given_attributes(&self) -> impl Iterator<Item = (usize, &str)> {
        let declared: &[AttributeRules] =
            if self.events.has_attributes() { &self.events.rules().attributes } else { &[] };
        (0..declared.len()).filter_map(|index| Some((index, self.given(index)?)))
    }

    #[inline]
    fn given(&self, index: usize) -> Option<&str> {
        self.events.attribute(index).map(|(text, range, _)| &text[range])
    }

    /// Keeps its place, as its text may be [rejected](Self::reject_text).
    pub fn remember(&mut self) {
        self.events.remember_tag();
    }

    /// Makes the record bad for an attribute's value. Lenient reading only warns that it was dropped.
    pub fn reject_attribute(&mut self, error: Error) {
        self.events.report(error, Blame::StartTag, Lenient::Repairs(Repair::Dropped));
    }

    /// The same for its text.
    pub fn reject_text(&mut self, error: Error) {
        self.events.report(error, Blame::Closed, Lenient::Repairs(Repair::Dropped));
    }
}

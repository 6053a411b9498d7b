//! The attributes of the element just entered.

use crate::Text;
use crate::parse::{AnyParser, Piece, Slot};
use crate::v1::AttributeValue;

/// A valid, normalised attribute value.
#[derive(Clone, Copy)]
pub struct Given<'a> {
    text: &'a str,
    start: usize,
    end: usize,
    variant: u32,
}

impl<'a> Given<'a> {
    pub(crate) fn new(text: &'a str, variant: u32) -> Self {
        Self { text, start: 0, end: text.len(), variant }
    }

    #[inline]
    pub(crate) fn as_str(self) -> &'a str {
        &self.text[self.start..self.end]
    }

    #[inline]
    pub(crate) fn to_text(self) -> Text {
        Text::of_range(self.text, self.start, self.end)
    }

    /// Its place in its enumeration.
    #[inline]
    pub fn variant(self) -> usize {
        self.variant as usize
    }
}

impl AnyParser<'_, '_> {
    #[inline]
    pub(super) fn given(&self, index: usize) -> Option<Given<'_>> {
        let slot = self.slots.get(index).filter(|slot| slot.tag_number == self.tag_number)?;
        let Slot { value: value @ Piece { start, end, .. }, variant, .. } = *slot;
        (variant != Slot::REJECTED).then(|| Given {
            text: self.buffer_of(value),
            start,
            end,
            variant,
        })
    }

    /// An attribute of the element just entered, if the tag gives it.
    #[inline]
    pub fn optional_attribute<T: AttributeValue>(&self, index: usize) -> Option<T> {
        if self.has_attributes { self.given_attribute(index) } else { None }
    }

    #[inline(never)]
    fn given_attribute<T: AttributeValue>(&self, index: usize) -> Option<T> {
        self.given(index).map(|given| self.value(given))
    }

    /// An attribute that is required or has a default.
    #[inline(never)]
    pub fn attribute<T: AttributeValue>(&self, index: usize) -> T {
        self.value(self.given(index).unwrap_or_else(|| self.default(index)))
    }

    #[inline]
    fn value<T: AttributeValue>(&self, given: Given<'_>) -> T {
        self.hold((given.end - given.start) * T::MEMORY_A_BYTE);
        T::read(given)
    }

    fn default(&self, index: usize) -> Given<'_> {
        let attribute = &self.top.rules.attributes[index];
        Given::new(attribute.default().unwrap_or_default(), attribute.default_variant)
    }

    /// Whether the tag gives any of these attributes.
    #[inline]
    pub(crate) fn has_any_attribute(&self, indexes: std::ops::Range<usize>) -> bool {
        self.has_attributes
            && self.slots[indexes].iter().any(|slot| slot.tag_number == self.tag_number)
    }

    /// The names and values of the current tag's attributes, defaults included.
    pub(crate) fn all_attributes(&self) -> Vec<(String, String)> {
        let attributes = self.top.rules.attributes.iter().filter_map(|attribute| {
            let value = self.given(attribute.index).map(Given::as_str).or(attribute.default())?;
            Some((attribute.name().to_owned(), value.to_owned()))
        });
        attributes.collect()
    }
}

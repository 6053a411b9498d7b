//! The attributes of the element just entered.

use std::ops::Range;

use super::{Reader, lists};
use crate::v1::{AttributeValue, SharedAttributes};
use crate::{Sparse, Text};

/// A valid, normalised attribute value.
#[derive(Clone)]
pub struct Given<'a> {
    buffer: &'a str,
    range: Range<usize>,
    variant: u32,
}

impl<'a> Given<'a> {
    pub(crate) fn new(text: &'a str, variant: u32) -> Self {
        Self { buffer: text, range: 0..text.len(), variant }
    }

    /// What the tag gives for the attribute with this index.
    #[inline]
    pub(super) fn in_tag(reader: &'a Reader<'_>, index: usize) -> Option<Self> {
        let (buffer, range, variant) = reader.events().attribute(index)?;
        Some(Self { buffer, range, variant })
    }

    /// The same, or else its default.
    #[inline]
    fn in_tag_or_dtd(reader: &'a Reader<'_>, index: usize) -> Self {
        Self::in_tag(reader, index).unwrap_or_else(|| {
            let attribute = &reader.events().rules().attributes[index];
            Self::new(attribute.default().unwrap_or_default(), attribute.default_variant)
        })
    }

    /// Whether it takes no memory beside a `T` itself.
    #[inline(always)]
    fn is_small<T: AttributeValue>(&self) -> bool {
        self.range.end.wrapping_sub(self.range.start).saturating_mul(T::MEMORY_A_BYTE)
            <= Text::LONGEST_INLINE
    }

    #[inline]
    pub(crate) fn into_str(self) -> &'a str {
        &self.buffer[self.range]
    }

    #[inline(always)]
    pub(crate) fn into_text(self) -> Text {
        Text::of_range(self.buffer, self.range)
    }

    /// Its place in its enumeration.
    #[inline]
    pub fn variant(self) -> usize {
        self.variant as usize
    }
}

/// An attribute that is required or has a default.
#[inline(never)]
pub fn attribute<T: AttributeValue>(reader: &mut Reader<'_>, index: usize) -> T {
    match Given::in_tag(reader, index) {
        Some(given) if given.is_small::<T>() => T::read(given),
        _ => any_attribute(reader, index),
    }
}

/// An `#IMPLIED` attribute.
#[inline]
pub fn optional_attribute<T: AttributeValue>(reader: &mut Reader<'_>, index: usize) -> Option<T> {
    if reader.events().has_attributes() { given_attribute(reader, index) } else { None }
}

#[inline(never)]
fn given_attribute<T: AttributeValue>(reader: &mut Reader<'_>, index: usize) -> Option<T> {
    let given = Given::in_tag(reader, index)?;
    Some(if given.is_small::<T>() { T::read(given) } else { any_attribute(reader, index) })
}

/// A value or a default, of any size.
#[inline(never)]
fn any_attribute<T: AttributeValue>(reader: &mut Reader<'_>, index: usize) -> T {
    let given = Given::in_tag_or_dtd(reader, index);
    let (size, value) = (given.range.len() * T::MEMORY_A_BYTE, T::read(given));
    reader.hold_text(size);
    value
}

/// A struct of shared attributes, the first of which has the index `first`.
#[inline(never)]
pub fn shared<T: SharedAttributes>(reader: &mut Reader<'_>, first: usize) -> Sparse<T> {
    if !reader.events().has_attribute_among(first..first + T::COUNT) {
        return Sparse::default();
    }
    lists::boxed(reader, size_of::<T>());
    T::read(reader, first).map(Sparse::from).unwrap_or_default()
}

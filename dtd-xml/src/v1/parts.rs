//! A typed value taken apart, one level at a time. Writing and searching both work from this, so
//! generated code needs one method for all of them.

use std::borrow::Cow;
use std::fmt::Display;

use super::{AttributeValue, FieldViewer, Item, Object, Parsed, Schema, SharedAttributes};
use crate::{ElementRef, Sparse, Text};

/// Which element of which DTD.
pub(crate) struct Class {
    pub schema: fn() -> &'static Schema,
    pub id: u32,
}

/// Text, or an attribute's value.
#[derive(Clone, Copy)]
pub enum Value<'a> {
    Text(&'a str),
    /// Its type has made sure that it has the right form, and needs no escaping.
    Checked(&'a str),
    Display(&'a dyn Display),
}

impl<'a> Value<'a> {
    #[inline]
    pub(crate) fn to_cow(self) -> Cow<'a, str> {
        match self {
            Self::Text(text) | Self::Checked(text) => text.into(),
            Self::Display(value) => value.to_string().into(),
        }
    }
}

#[derive(Clone, Copy)]
pub(crate) enum Part<'a> {
    Element(ElementRef<'a>),
    Text(Value<'a>),
}

/// Collects attributes, by index and in order, and content.
#[derive(Default)]
pub struct Parts<'a> {
    pub(crate) attributes: Vec<(usize, Value<'a>)>,
    pub(crate) content: Vec<Part<'a>>,
    #[cfg(feature = "sgml")]
    pub(crate) arranging: super::sgml::Arranging<'a>,
}

impl<'a> Parts<'a> {
    pub(crate) fn element(&mut self, object: &'a dyn Object, class: &'static Class) {
        self.content.push(Part::Element(ElementRef { object, class }));
    }
}

impl<'a> FieldViewer<'a> for Parts<'a> {
    #[inline(never)]
    fn attribute<T: AttributeValue>(&mut self, index: usize, value: &'a T) {
        self.attributes.push((index, value.value()));
    }

    #[inline]
    fn optional_attribute<T: AttributeValue>(&mut self, index: usize, value: &'a Option<T>) {
        if let Some(value) = value {
            self.attribute(index, value);
        }
    }

    fn parsed_attribute<T: Parsed>(&mut self, index: usize, value: &'a T) {
        self.attributes.push((index, Value::Display(value)));
    }

    fn optional_parsed_attribute<T: Parsed>(&mut self, index: usize, value: &'a Option<T>) {
        if let Some(value) = value {
            self.parsed_attribute(index, value);
        }
    }

    /// Attributes that were never set are left out: the schema knows their defaults.
    fn shared<T: SharedAttributes>(&mut self, first: usize, shared: &'a Sparse<T>) {
        if let Some(attributes) = Sparse::allocated(shared) {
            attributes.fields(first, self);
        }
    }

    fn text(&mut self, text: &'a Text) {
        self.content.push(Part::Text(Value::Text(text)));
    }

    fn parsed_text<T: Parsed>(&mut self, value: &'a T) {
        self.content.push(Part::Text(Value::Display(value)));
    }

    #[inline(always)]
    fn content<T: Item>(&mut self, content: &'a T) {
        content.parts(self);
    }

    #[cfg(feature = "sgml")]
    fn begin_host(&mut self) {
        self.arranging.begin_host(&self.content);
    }

    #[cfg(feature = "sgml")]
    fn included<T: Item>(&mut self, included: &'a crate::Included<T>) {
        included.iter().for_each(|item| item.parts(self));
        self.arranging
            .place(&mut self.content, included.with_places().map(|(place, _)| place).collect());
    }

    #[cfg(feature = "sgml")]
    fn order(&mut self, order: &'a crate::Order, count: usize) {
        self.arranging.begin_group(order, count);
    }

    #[cfg(feature = "sgml")]
    fn member<T: Item>(&mut self, member: &'a T) {
        let start = self.content.len();
        member.parts(self);
        self.arranging.end_member(&mut self.content, start);
    }
}
